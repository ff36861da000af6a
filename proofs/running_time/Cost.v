(** * The cost model

    A timed program is its result, the steps it takes, and the length of the
    longest fraction it computes. A step is an arithmetic operation, a
    comparison, or a call of a recursive function.

    What is free is to build or take apart one list cell, pair or record, to
    add or subtract 1 on a counter, and to call a function that is not
    recursive. Program.v does a bounded amount of that between two steps. *)

From Ptct Require Export Vocabulary.

(** The binary digits of the numerator and of the denominator. *)
Definition bits (x : Q) : nat :=
  Z.to_nat (Z.log2 (Z.abs (Qnum x)) + 1 + (Z.log2 (Zpos (Qden x)) + 1)).

Definition input_bits (I : instance) (epsilon : Q) : nat :=
  bits epsilon + bits (t0 I) + list_sum (map bits (rates I)).

Record timed (A : Type) := { result : A; steps : nat; longest_fraction : nat }.
Arguments result {A}.
Arguments steps {A}.
Arguments longest_fraction {A}.

Definition ret {A} (x : A) : timed A := {| result := x; steps := 0; longest_fraction := 0 |}.

(** [x <- first ;; rest] runs [first], calls its result [x], and runs [rest]. *)
Definition bind {A B} (first : timed A) (rest : A -> timed B) : timed B :=
  let second := rest (result first) in
  {| result := result second;
     steps := steps first + steps second;
     longest_fraction := Nat.max (longest_fraction first) (longest_fraction second) |}.
Notation "x <- first ;; rest" := (bind first (fun x => rest))
  (at level 61, first at next level, right associativity).

Definition step {A} (x : A) : timed A := {| result := x; steps := 1; longest_fraction := 0 |}.
Definition arithmetic (x : Q) : timed Q :=
  {| result := x; steps := 1; longest_fraction := bits x |}.

(** Every recursive function begins with this. *)
Definition tick {A} (body : timed A) : timed A := _ <- step tt ;; body.

(** ** The operations on fractions *)

Definition add (x y : Q) := arithmetic (x + y).
Definition multiply (x y : Q) := arithmetic (x * y).
Definition divide (x y : Q) := arithmetic (x / y).
Definition lowest_terms (x : Q) := arithmetic (Qred x).
Definition as_fraction (n : nat) := arithmetic (Qnat n).
Definition less (x y : Q) := step (if Qlt_le_dec x y then true else false).
Definition compare_fractions (x y : Q) := step (x ?= y).

(** ** The operations on counters: numbers of jobs and machines, and lengths of lists *)

Definition same (a b : nat) := step (a =? b).
Definition at_most (a b : nat) := step (a <=? b).
Definition halve (a : nat) := step (Nat.div2 a).
