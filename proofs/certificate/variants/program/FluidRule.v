(** * The fluid rule, as a program *)

From Ptct.certificate.variants.program Require Export Jobs.

(** ** Powers, as their excess over 1 *)

Definition excess_of_product (x y : number) : number :=
  round_up (add_above (add_above x y) (multiply x y)).

(** At least (1 + excess)^degree − 1. *)
Fixpoint excess_of_power (excess : number) (degree : positive) : number :=
  match degree with
  | xH => excess
  | xO half => let root := excess_of_power excess half in excess_of_product root root
  | xI half => let root := excess_of_power excess half in
               excess_of_product excess (excess_of_product root root)
  end.

(** ** Levels *)

(** A level, with the number of machines that start before it, and the starts of the others. *)
Record water := {
  level : number;
  started : Z;
  start_sum : number;
  square_sum : number;
  waiting : list Q
}.

Fixpoint flood (level : number) (started : Z) (start_sum square_sum : number) (waiting : list Q)
    : water :=
  let settled := Build_water level started start_sum square_sum waiting in
  match waiting with
  | start :: later =>
      if at_most level (of_Q start) then settled
      else flood level (Z.succ started) (add_reduced start_sum (of_Q start))
                 (add_reduced square_sum (of_Q (start * start))) later
  | [] => settled
  end.

Definition raised (w : water) (level : number) : water :=
  flood level (started w) (start_sum w) (square_sum w) (waiting w).

(** W, and Q/2. *)
Definition work (w : water) : number :=
  subtract_below (multiply (of_Q (inject_Z (started w))) (level w)) (start_sum w).

Definition square_work (w : water) : number :=
  multiply (of_Q (1 # 2))
    (subtract_below (multiply (of_Q (inject_Z (started w))) (multiply (level w) (level w)))
                    (square_sum w)).

Definition rise_is_allowed (d : job_data) (old : number) (new : water) : bool :=
  let (alpha, b) := (of_Q (job_rate d), of_Q (job_base_time d)) in
  let rise := subtract_above (level new) old in
  let divisor := add_below (multiply alpha old) b in
  if at_most (level new) old then at_most old (level new)
  else if at_most divisor zero then false
  else if at_most alpha zero then at_most (multiply (of_Q (inject_Z (started new))) rise) b
  else at_most (excess_of_power (divide (multiply rise alpha) divisor) (Z.to_pos (started new)))
               alpha.

Section Rule.
  (** [lowest] is ℓ_0. [squares] chooses the bound for jobs that do not deteriorate. *)
  Variables (u lowest : Q) (all_starts : number) (squares : bool).

  Definition next_water (w : water) (levels : list number) : water :=
    raised w (larger (hd zero levels) (of_Q lowest)).

  Fixpoint check_levels (index : Z) (w : water) (jobs : list job_data) (levels : list number)
      : verdict :=
    match jobs, levels with
    | [], [] => Accepted
    | d :: later, _ :: higher =>
        let new := next_water w levels in
        require rise_is_allowed d (level w) new else BadLevel index;;
        check_levels (Z.succ index) new later higher
    | _, _ => Rejected (BadLevel index)
    end.

  (** ** The bound *)

  Definition steepness (d : job_data) : Q := if squares then job_base_time d else job_rate d.

  (** ρ_j or σ_j, from that of the next job. *)
  Definition time_price (d : job_data) (next : Q) : Q :=
    if Qle_bool (steepness d) 0 then next else delay_weight d / steepness d.

  Definition own_term (d : job_data) : Q :=
    job_weight d * if Qle_bool (steepness d) 0 then lowest + job_base_time d
                   else if squares then job_base_time d / 2 else - (job_base_time d / job_rate d).

  (** The first job's [time_price], and the terms of these jobs and of the last level. *)
  Fixpoint fluid_terms (w : water) (jobs : list job_data) (levels : list number) : Q * number :=
    match jobs with
    | [] => (0, multiply (of_Q u) (add_below all_starts (work w)))
    | d :: later =>
        let new := next_water w levels in
        let (next, terms) := fluid_terms new later (tl levels) in
        let price := time_price d next in
        let shared := multiply (of_Q (price - next)) (if squares then square_work new else work new) in
        (price, round_down (add_below (add_below shared (of_Q (own_term d))) terms))
    end.
End Rule.

(** [starts] ascend. *)
Definition check_fluid (u target : Q) (starts : list Q) (jobs : list job_data)
    (levels : list number) : verdict :=
  let lowest := hd 0 starts in
  let dry := Build_water (of_Q lowest) 0 zero zero starts in
  let squares := forallb (fun d => Qle_bool (job_rate d) 0) jobs in
  match check_levels lowest 1 dry jobs levels with
  | Accepted =>
      let (_, bound) := fluid_terms u lowest (add_all_reduced starts) squares dry jobs levels in
      require at_most (of_Q target) bound else BadBound;; Accepted
  | rejection => rejection
  end.
