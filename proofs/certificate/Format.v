(** * What a certificate holds

    The fields are those of docs/certificates.md. The theorems speak only of
    the first five; the others are hints, which may be anything. *)

From Coq Require Export BinNat.
From Ptct Require Export Spec.

(** mantissa · 2^exponent. A dyadic "MpE" has the whole mantissa M. *)
Record number := { mantissa : Q; exponent : Z }.

Record stage := { stage_root : number; waiting_shares : list number }.

Record count_stage := { heavy : N; base : number; high : number; low : number }.

Inductive node :=
  | DeadEnd  (** "end" *)
  | Prices (of_kinds : list number) (sets_left : Z)
  | Use (set : Z)
  | Split (kind : Z) (sets : list Z).

Inductive step :=
  | Sum
  | Price
  | Level (stages : list stage)
  | Branch
  | Lower (loads : list number)
  | Covered (index : Z)
  | Between (first second : Z)
  | Count (sizes : list N) (stages : list count_stage)
  | Sets (sets : list (Z * Z)) (nodes : list node).

Record run := { run_jobs : Z; run_offers : list (number * number); run_samples : list number }.

Inductive price_list :=
  | Runs (runs : list run)
  | JobPrices (prices : list number) (samples : list (list number)).  (** version 1 *)

Record certificate := {
  instance_of : instance;
  positions : list (list Z);  (** the key "schedule", which counts jobs from 1 *)
  total : Q;
  lower_bound : Q;
  epsilon_of : option Q;
  roots : list number;
  prices_of : price_list;
  layers : list (list step)
}.

Definition job_at (position : Z) : job := Z.to_nat (position - 1).

Definition schedule_in (c : certificate) : schedule := map (map job_at) (positions c).

Inductive fault :=
  | BadInstance
  | BadSchedule
  | BadTotal
  | BadEpsilon
  | BadRoots
  | BadPrices
  | BadLayer (layer : Z)        (** not one step for each state *)
  | BadStep (layer index : Z)
  | BadSets                     (** the list of the step "sets" *)
  | BadNode (index : Z)
  | BadEnding                   (** a state is left open, or a layer left over *)
  (* The others are for the variants. *)
  | BadValue
  | BadGrain
  | BadOrder
  | BadLevel (index : Z)        (** of the fluid rule *)
  | BadTable
  | BadShifts
  | BadRoot                     (** of the product rule *)
  | BadCount                    (** its sizes, shares or tiers *)
  | BadDirection
  | BadBound.                   (** the fluid or product rule falls short *)

Inductive verdict := Accepted | Rejected (cause : fault).
