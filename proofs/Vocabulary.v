(** * The few notions, beyond Spec.v, in which the results are stated *)

From Coq Require Export Sorted Qabs Qminmax.
From Ptct Require Export Spec.

(** A natural number as a rational. *)
Definition Qnat (n : nat) : Q := inject_Z (Z.of_nat n).

Definition product (factors : list Q) : Q := fold_right Qmult 1 factors.

Fixpoint power (base : Q) (exponent : nat) : Q :=
  match exponent with
  | O => 1
  | S smaller => base * power base smaller
  end.
Infix "^^" := power (at level 30, right associativity) : Q_scope.

(** log₂ x <= L, said without real numbers: x <= 2^(a/b) for some a/b <= L. *)
Definition log2_at_most (x L : Q) : Prop :=
  exists a b : nat, (0 < b)%nat /\ x ^^ b <= 2 ^^ a /\ Qnat a <= L * Qnat b.

(** Neither of [u] and [v] exceeds [factor] times the other. *)
Definition within_factor (factor u v : Q) : Prop :=
  u <= factor * v /\ v <= factor * u.

(** The items stand in nondecreasing order of [key]. *)
Definition sorted_by {A : Type} (key : A -> Q) : list A -> Prop :=
  StronglySorted (fun x y => key x <= key y).

(** Some schedule is cheaper than [s] by more than the factor [ratio]. *)
Definition exceeds_ratio (ratio : Q) (I : instance) (s : schedule) : Prop :=
  exists other, is_schedule I other /\
    ratio * total_completion_time I other < total_completion_time I s.

Definition on_machines (m : nat) (alphas : list Q) : instance :=
  {| machines := m; t0 := 1; rates := alphas |}.

Definition is_integer (x : Q) : Prop := exists z, x == inject_Z z.

(** What the manuscript assumes of an instance. *)
Definition integer_instance (I : instance) : Prop :=
  valid_instance I /\ is_integer (t0 I) /\ Forall is_integer (rates I).

(** The number of items, as a rational. *)
Definition size {A : Type} (items : list A) : Q := Qnat (length items).

Definition alpha_max (I : instance) : Q := fold_right Qmax 0 (rates I).

(** The bounds hold for any L >= log₂ of this. The manuscript's L also covers
    1/ε and t0, so it qualifies. *)
Definition magnitude (I : instance) : Q := Qmax (Qnat (job_count I)) (1 + alpha_max I).

(** The manuscript's bound on the parts of one partition: 2(n+1)²L/ε + 2. *)
Definition K (I : instance) (epsilon L : Q) : Q :=
  2 * (Qnat (job_count I) + 1) ^^ 2 * L / epsilon + 2.

(** The manuscript's errors δ_1 = δ and δ_l = δ + δ_(l-1)·(1+δ), from δ_0 = 0. *)
Fixpoint accumulated_error (delta : Q) (l : nat) : Q :=
  match l with
  | O => 0
  | S previous => delta + accumulated_error delta previous * (1 + delta)
  end.
