(** * Sums that stay short

    Two things make a sum long: terms whose exponents lie far apart, and
    denominators that multiply up. *)

From Ptct.certificate.numbers Require Export Number.

(** ** Distant exponents *)

Definition absolute (x : number) : number := larger x (negate x).

(** At most [x], and either zero or not much smaller in size than [beside]. *)
Definition lowered (x beside : number) : number :=
  let least := multiply tiny (absolute beside) in
  if at_most (absolute x) least then (if nonnegative x then zero else negate least) else x.

(** The sum, of any signs. It is exact unless one term is 2³²⁰ times smaller than the other. *)
Definition add_below (x y : number) : number :=
  if (Z.abs (exponent x - exponent y) <=? 1024)%Z || is_zero x || is_zero y then add x y
  else add (lowered x y) (lowered y x).

Definition add_above (x y : number) : number := negate (add_below (negate x) (negate y)).

Definition subtract_below (x y : number) : number := add_below x (negate y).
Definition subtract_above (x y : number) : number := add_above x (negate y).

(** ** Common denominators *)

(** Euclid's algorithm, which gives up after [rounds]. No proof depends on what it returns. *)
Fixpoint euclid (rounds : nat) (x y : Z) : Z :=
  match rounds with
  | O => 1
  | S fewer => if (y =? 0)%Z then x else euclid fewer y (x mod y)
  end.

Definition most_rounds : nat := 512.
Definition common_factor : Z -> Z -> Z := euclid most_rounds.

Definition widen (factor : positive) (x : number) : number :=
  {| mantissa := times (Qnum (mantissa x)) factor # (Qden (mantissa x) * factor);
     exponent := exponent x |}.

(** The exact sum, over the least common denominator if that is quickly found. *)
Definition add_reduced (x y : number) : number :=
  let (p, q) := (QDen (mantissa x), QDen (mantissa y)) in
  if (p =? q)%Z then add x y else
  let factor := common_factor p q in
  add (widen (Z.to_pos (q / factor)) x) (widen (Z.to_pos (p / factor)) y).

Definition add_all_reduced (terms : list Q) : number :=
  fold_by_halves add_reduced zero (map of_Q terms).

(** Like [Qred], whose extracted form takes one bit at a time. *)
Definition reduced (q : Q) : Q :=
  let factor := common_factor (Z.abs (Qnum q)) (QDen q) in
  let short := (Qnum q / factor)%Z # Z.to_pos (QDen q / factor) in
  if Qeq_bool short q then short else q.
