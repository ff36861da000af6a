(** * What the certificate of a variant holds

    The fields are those of docs/variant-certificates.md. The theorems speak only
    of the first six; the others are hints, which may be anything. *)

From Ptct.certificate Require Export Format.
From Ptct.variants Require Export Spec.

Record grain := { time_grain : Q; weight_grain : Q; proved_bound : Q }.

Record table := { table_prices : list number; table_samples : list (list number) }.

Record tier := { tier_machines : N; tier_base : number; tier_clock : number }.

Record counting := { job_sizes : list N; machine_shares : list N; tiers_of : list tier }.

Inductive search_step := BySum | ByPrice | ByFit | ByBranching | CoveredBy (index : Z).

Inductive rule :=
  | FluidRule (levels : list number)
  | ProductRule (time_shift weight_shift : Q) (head tail : table) (root : number) (count : option counting)
  | SearchRule (backward : bool) (price fit : option table) (layers : list (list search_step)).

Record variant_certificate := {
  variant_of : variant;
  stated_positions : list (list Z);  (** the key "schedule", which counts jobs from 1 *)
  stated_total : Q;
  stated_value : Q;
  stated_bound : Q;                  (** the key "lower_bound" *)
  stated_epsilon : option Q;
  grain_of : option grain;
  order_of : list Z;
  rule_of : rule
}.

Definition stated_schedule (c : variant_certificate) : schedule :=
  map (map job_at) (stated_positions c).

(** The same machines and jobs. Under this objective, a value is the plain sum of completion times. *)
Definition for_total_completion (V : variant) : variant :=
  {| goal := TotalCompletion; start_times := start_times V; job_list := job_list V |}.
