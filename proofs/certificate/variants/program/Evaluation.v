(** * The value of the certificate's schedule, as a program *)

From Ptct.certificate.search Require Export Checker.
From Ptct.certificate.variants.program Require Export Jobs.

(** Started at f, a sequence of jobs ends at (end_slope·f + end_offset) / denominator, and its Σ w·C
    is a line likewise. With one denominator for all four, lengths only add up. *)
Record passage :=
  { end_slope : Z; end_offset : Z; sum_slope : Z; sum_offset : Z; denominator : positive }.

Definition no_passage : passage := Build_passage 1 0 0 0 1.

Definition passage_of (d : job_data) : passage :=
  let '(a, b, w) := (multiplier d, job_base_time d, job_weight d) in
  {| end_slope := Qnum a * QDen b * QDen w; end_offset := Qnum b * QDen a * QDen w;
     sum_slope := Qnum a * QDen b * Qnum w; sum_offset := Qnum b * QDen a * Qnum w;
     denominator := Qden a * Qden b * Qden w |}.

Definition followed_by (early late : passage) : passage :=
  let (below_early, below_late) := (Zpos (denominator early), Zpos (denominator late)) in
  {| end_slope := end_slope late * end_slope early;
     end_offset := end_slope late * end_offset early + end_offset late * below_early;
     sum_slope := sum_slope early * below_late + sum_slope late * end_slope early;
     sum_offset := sum_offset early * below_late + sum_slope late * end_offset early +
                   sum_offset late * below_early;
     denominator := denominator early * denominator late |}.

Definition line_at (slope offset : Z) (denominator : positive) (start : Q) : Q :=
  (inject_Z slope * start + inject_Z offset) * (1 # denominator).

Definition end_from (start : Q) (p : passage) : Q :=
  line_at (end_slope p) (end_offset p) (denominator p) start.

Definition sum_from (start : Q) (p : passage) : Q :=
  line_at (sum_slope p) (sum_offset p) (denominator p) start.

Definition value_of_machine (objective : objective) (start : Q) (jobs : list job_data) : Q :=
  let whole := fold_by_halves followed_by no_passage (map passage_of jobs) in
  match objective, jobs with
  | Makespan, [] => 0
  | (Makespan | TotalLoad), _ => end_from start whole
  | _, _ => sum_from start whole
  end.

Definition counted_jobs (V : variant) : list job_data := map (counted (goal V)) (job_list V).

Fixpoint values_of_machines (objective : objective) (jobs : array job_data) (starts : list Q)
    (positions : list (list Z)) : option (list number) :=
  match starts with
  | [] => Some []
  | start :: others =>
      match look_up_all jobs (hd [] positions) with
      | Some own => option_map (cons (of_Q (value_of_machine objective start own)))
                               (values_of_machines objective jobs others (tl positions))
      | None => None
      end
  end.

Definition value_is (V : variant) (positions : list (list Z)) (stated : Q) : bool :=
  match values_of_machines (goal V) (array_of 1 (counted_jobs V)) (start_times V) positions with
  | Some values =>
      equal (match goal V with Makespan => fold_right larger zero values | _ => add_all values end)
            (of_Q stated)
  | None => false
  end.
