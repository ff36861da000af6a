(** * The checker for the variants

    This file and those it imports hold the whole program. ../Results.v says
    what its acceptance means. *)

From Coq Require Export Qround.
From Ptct.certificate.variants.program Require Export Evaluation FluidRule ProductRule SearchRule.

Definition is_positive (x : Q) : bool := negb (Qle_bool x 0).

Definition job_is_valid (d : job_data) : bool :=
  Qle_bool 0 (job_rate d) && Qle_bool 0 (job_base_time d) && Qle_bool 0 (job_weight d).

(** The proofs do not need the last test. It refuses what the Rust program refuses. *)
Definition variant_is_valid (V : variant) : bool :=
  (1 <=? length (start_times V)) && (1 <=? length (job_list V)) &&
  forallb (Qle_bool 0) (start_times V) && forallb job_is_valid (job_list V) &&
  (forallb is_positive (start_times V) || existsb is_positive (map job_base_time (job_list V))).

Definition gap_is_kept (c : variant_certificate) : bool :=
  match stated_epsilon c with
  | Some epsilon => Qle_bool 0 epsilon && Qle_bool (stated_value c) ((1 + epsilon) * stated_bound c)
  | None => true
  end.

(** ** Grain *)

Definition divides (unit x : Q) : bool := let q := x / unit in (Qnum q mod QDen q =? 0)%Z.

Definition grain_is_right (V : variant) (claim : Q) (g : grain) : bool :=
  let (q, r) := (time_grain g, weight_grain g) in
  is_positive q && is_positive r &&
  forallb (divides q) (start_times V) && divides r (load_weight (goal V)) &&
  forallb (fun d => divides 1 (job_rate d) && divides q (job_base_time d) && divides r (job_weight d))
          (counted_jobs V) &&
  Qle_bool claim (inject_Z (Qceiling (proved_bound g / (q * r))) * (q * r)).

(** ** Order *)

Definition key_of (d : job_data) : Q :=
  (job_rate d + 2 * job_base_time d) / (delay_weight d + job_rate d + job_base_time d).

Definition may_follow (d e : job_data) : bool :=
  Qle_bool (key_of d) (key_of e) &&
  (Qle_bool (job_base_time d * job_rate e) (job_base_time e * job_rate d) &&
   Qle_bool (job_rate d * delay_weight e) (job_rate e * delay_weight d) &&
   Qle_bool (job_base_time d * delay_weight e) (job_base_time e * delay_weight d)).

Definition all_neighbours {A} (test : A -> A -> bool) (l : list A) : bool :=
  forallb (fun '(x, y) => test x y) (combine l (tl l)).

Definition ordered_jobs (V : variant) (order : list Z) : option (list job_data) :=
  match look_up_all (array_of 1 (counted_jobs V)) order with
  | Some jobs =>
      if all_neighbours Z.ltb (sort_by inject_Z order) && all_neighbours may_follow jobs
      then Some jobs else None
  | None => None
  end.

(** ** The lower bound *)

Definition check_rule (u target : Q) (deadline : option Q) (starts : list Q) (jobs : list job_data)
    (r : rule) : verdict :=
  match r with
  | FluidRule levels => check_fluid u target starts jobs levels
  | ProductRule theta rho head tail root count =>
      check_product u target deadline starts jobs theta rho head tail root count
  | SearchRule false price fit layers => search_forward u target deadline starts jobs price fit layers
  | SearchRule true price fit layers => search_backward u target deadline starts jobs price fit layers
  end.

Definition deadline_for (objective : objective) (bound : Q) : option Q :=
  match objective with Makespan => Some bound | _ => None end.

Definition is_before (deadline : option Q) (time : Q) : bool :=
  match deadline with Some B => negb (Qle_bool B time) | None => true end.

Definition check_bound (V : variant) (bound : Q) (jobs : list job_data) (r : rule) : verdict :=
  let deadline := deadline_for (goal V) bound in
  let starts := sort_by (fun start => start) (filter (is_before deadline) (start_times V)) in
  let target := match deadline with Some B => inject_Z (count_of starts) * B | None => bound end in
  if Qle_bool bound 0 || (count_of starts =? 0)%Z then Accepted
  else check_rule (load_weight (goal V)) target deadline starts jobs r.

Definition check_claim (c : variant_certificate) : verdict :=
  let V := variant_of c in
  require match grain_of c with Some g => grain_is_right V (stated_bound c) g | None => true end
    else BadGrain;;
  let bound := match grain_of c with Some g => proved_bound g | None => stated_bound c end in
  match ordered_jobs V (order_of c) with
  | Some jobs => check_bound V bound jobs (rule_of c)
  | None => Rejected BadOrder
  end.

Definition check_variant (c : variant_certificate) : verdict :=
  let (V, positions) := (variant_of c, stated_positions c) in
  require variant_is_valid V else BadInstance;;
  require schedule_is_valid V positions else BadSchedule;;
  require value_is (for_total_completion V) positions (stated_total c) else BadTotal;;
  require value_is V positions (stated_value c) else BadValue;;
  require gap_is_kept c else BadEpsilon;;
  check_claim c.
