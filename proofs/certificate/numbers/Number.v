(** * The checker's arithmetic

    A number keeps its power of two apart, so that a rounded one is short
    however large it is. Fractions are never reduced. Only the operations
    named "down" and "up" round. *)

From Ptct Require Export Vocabulary.
From Ptct.certificate Require Export Format.
From Ptct.certificate.numbers Require Export Tree.

Definition value (x : number) : Q := mantissa x * 2 ^ exponent x.
Coercion value : number >-> Q.

Definition of_Q (q : Q) : number := {| mantissa := q; exponent := 0 |}.
Definition zero : number := of_Q 0.
Definition one : number := of_Q 1.

(** ** Exact operations *)

(** The mantissa of [x] for an exponent that is no higher than its own. *)
Definition mantissa_at (lower : Z) (x : number) : Q :=
  Z.shiftl (Qnum (mantissa x)) (exponent x - lower) # Qden (mantissa x).

Definition is_zero (x : number) : bool := (Qnum (mantissa x) =? 0)%Z.

(** Most denominators are 1, and a product with 1 would copy a long numerator. *)
Definition times (z : Z) (d : positive) : Z := if (Zpos d =? 1)%Z then z else (z * Zpos d)%Z.

Definition add_fractions (p q : Q) : Q :=
  if (QDen p =? QDen q)%Z then (Qnum p + Qnum q) # Qden p
  else (times (Qnum p) (Qden q) + times (Qnum q) (Qden p)) # (Qden p * Qden q).

Definition add (x y : number) : number :=
  if is_zero x then y else if is_zero y then x else
  let lower := Z.min (exponent x) (exponent y) in
  {| mantissa := add_fractions (mantissa_at lower x) (mantissa_at lower y); exponent := lower |}.

Definition negate (x : number) : number := {| mantissa := - mantissa x; exponent := exponent x |}.

Definition subtract (x y : number) : number := add x (negate y).

Definition multiply (x y : number) : number :=
  {| mantissa := mantissa x * mantissa y; exponent := exponent x + exponent y |}.

Definition divide (x y : number) : number :=
  {| mantissa := mantissa x / mantissa y; exponent := exponent x - exponent y |}.

Definition add_all : list number -> number := fold_by_halves add zero.
Definition multiply_all : list number -> number := fold_by_halves multiply one.

(** x <= y. It shifts only to the right, so distant exponents cost nothing. *)
Definition at_most (x y : number) : bool :=
  let u := times (Qnum (mantissa x)) (Qden (mantissa y)) in
  let v := times (Qnum (mantissa y)) (Qden (mantissa x)) in
  if (exponent y <=? exponent x)%Z
  then (u <=? Z.shiftr v (exponent x - exponent y))%Z
  else (- v <=? Z.shiftr (- u) (exponent y - exponent x))%Z.

Definition nonnegative (x : number) : bool := at_most zero x.

Definition less (x y : number) : bool := negb (at_most y x).

Definition equal (x y : number) : bool := at_most x y && at_most y x.

Definition larger (x y : number) : number := if at_most x y then y else x.

Fixpoint neighbours_satisfy (test : number -> number -> bool) (l : list number) : bool :=
  match l with
  | x :: (y :: _) as rest => test x y && neighbours_satisfy test rest
  | _ => true
  end.

(** ** Rounding *)

(** More than the 128 bits that the format promises. *)
Definition precision : Z := 160.

Definition powers_of_two (count : nat) : list Z :=
  map (fun k => Z.shiftl 1 (Z.of_nat k)) (rev (seq 0 count)).
Definition long_widths : list Z := powers_of_two 30.
Definition short_widths : list Z := powers_of_two 9.

(** log₂ |z| by bisection, as [Z.log2] takes one bit at a time. It only
    chooses where to round, so no proof depends on it. *)
Definition logarithm (z : Z) : Z :=
  let fix bisect widths z found :=
    match widths with
    | [] => found
    | width :: smaller =>
        let high := Z.shiftr z width in
        if (high =? 0)%Z then bisect smaller z found else bisect smaller high (found + width)%Z
    end in
  let size := Z.abs z in
  if (size =? 1)%Z then 0%Z
  else bisect (if (Z.shiftr size 512 =? 0)%Z then short_widths else long_widths) size 0%Z.

(** How many times 2^unit goes into [x]. *)
Definition units_down (unit : Z) (x : number) : Z :=
  (Z.shiftl (Qnum (mantissa x)) (exponent x - unit) / QDen (mantissa x))%Z.

Definition round_down (x : number) : number :=
  let size := (logarithm (Qnum (mantissa x)) - logarithm (QDen (mantissa x)))%Z in
  let unit := (exponent x + size - precision)%Z in
  {| mantissa := inject_Z (units_down unit x); exponent := unit |}.

Definition round_up (x : number) : number := negate (round_down (negate x)).

Definition tiny : number := {| mantissa := 1; exponent := -2 * precision |}.

Definition negligible (x beside : number) : bool :=
  nonnegative x && at_most x (multiply tiny beside).

Definition add_down (x y : number) : number :=
  round_down (if negligible y x then x else if negligible x y then y else add x y).

(** At least the sum, and short however far apart the two are. *)
Definition add_up (x y : number) : number :=
  if is_zero x || is_zero y then add x y
  else add (larger x (multiply tiny y)) (larger y (multiply tiny x)).

Fixpoint power_up (base : number) (degree : positive) : number :=
  match degree with
  | xH => round_up base
  | xO half => let root := power_up base half in round_up (multiply root root)
  | xI half => let root := power_up base half in round_up (multiply base (multiply root root))
  end.

Definition whole_power_up (base : number) (degree : N) : number :=
  match degree with N0 => one | Npos degree => power_up base degree end.
