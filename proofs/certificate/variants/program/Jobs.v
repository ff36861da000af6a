(** * What one job does to a clock and to the cost

    From here on, the weight of a job is the one that its objective counts, and
    [u] is the weight of each machine's last clock. *)

From Ptct.certificate.variants Require Export Format.
From Ptct.certificate.variants.program Require Export Sums.

Definition counted (objective : objective) (d : job_data) : job_data :=
  {| job_rate := job_rate d; job_base_time := job_base_time d;
     job_weight := match objective with
                   | TotalCompletion => 1
                   | WeightedCompletion => job_weight d
                   | Makespan | TotalLoad => 0
                   end |}.

Definition load_weight (objective : objective) : Q :=
  match objective with TotalCompletion | WeightedCompletion => 0 | Makespan | TotalLoad => 1 end.

(** a = 1 + α *)
Definition multiplier (d : job_data) : Q := 1 + job_rate d.

(** w·a *)
Definition delay_weight (d : job_data) : Q := job_weight d * multiplier d.

(** φ(f) *)
Definition finish (d : job_data) (clock : Q) : Q := multiplier d * clock + job_base_time d.

Definition finish_exactly (d : job_data) (clock : number) : number :=
  add_reduced (multiply (of_Q (multiplier d)) clock) (of_Q (job_base_time d)).

Definition finish_below (d : job_data) (clock : number) : number :=
  add_below (multiply (of_Q (multiplier d)) clock) (of_Q (job_base_time d)).

(** Started at f, a job adds w·φ(f) + u·(φ(f) − f) to the cost, which is this line in f. *)
Definition cost_slope (u : Q) (d : job_data) : Q := reduced (delay_weight d + u * job_rate d).
Definition cost_offset (u : Q) (d : job_data) : Q := reduced ((job_weight d + u) * job_base_time d).

(** The job of the mirrored problem. *)
Definition mirror (d : job_data) : job_data :=
  {| job_rate := job_rate d; job_base_time := reduced (delay_weight d);
     job_weight := reduced (job_base_time d / multiplier d) |}.

Definition mirrored (jobs : list job_data) : list job_data := rev_append (map mirror jobs) [].

(** The first test that fails gives the verdict. *)
Notation "'require' test 'else' cause ;; rest" := (if test then rest else Rejected cause)
  (at level 200, test at level 100, cause at level 100, right associativity, only parsing).
