(** * The exact operations are exact, and the others round the way they say *)

From Coq Require Import Qpower.
From Ptct.basics Require Export Arithmetic.
From Ptct.certificate.numbers Require Export Number TreeFacts.

Notation values := (map value).

(** ** Powers of two *)

Lemma two_power_positive e : 0 < 2 ^ e.
Proof. now apply Qpower_0_lt. Qed.

Lemma two_power_split e lower : 2 ^ e == 2 ^ (e - lower) * 2 ^ lower.
Proof. rewrite <- Qpower_plus by easy. now rewrite Z.sub_add. Qed.

Lemma shift_left_is_exact z k : (0 <= k)%Z -> inject_Z (Z.shiftl z k) == inject_Z z * 2 ^ k.
Proof. intros Hk. now rewrite Z.shiftl_mul_pow2, inject_Z_mult, Zpower_Qpower. Qed.

Lemma below_shift_right u v k : (0 <= k)%Z ->
  (u <= Z.shiftr v k)%Z <-> inject_Z u * 2 ^ k <= inject_Z v.
Proof.
  intros Hk. rewrite <- shift_left_is_exact, <- Zle_Qle by easy.
  rewrite Z.shiftr_div_pow2, Z.shiftl_mul_pow2 by easy.
  assert (Hpower : (0 < 2 ^ k)%Z) by now apply Z.pow_pos_nonneg.
  pose proof (Z.mul_div_le v _ Hpower). split; [nia |].
  intros. apply Z.div_le_lower_bound; lia.
Qed.

Lemma shift_rounds_down z k : inject_Z (Z.shiftl z k) <= inject_Z z * 2 ^ k.
Proof.
  destruct (Z.le_ge_cases 0 k) as [Hk | Hk]; [rewrite shift_left_is_exact by easy; lra |].
  assert (H : inject_Z (Z.shiftl z k) * 2 ^ (- k) <= inject_Z z).
  { apply below_shift_right; [lia | now rewrite Z.shiftr_opp_r]. }
  pose proof (two_power_split 0 k) as Hinverse. change (1 == 2 ^ (- k) * 2 ^ k) in Hinverse.
  apply (Qmult_le_r _ _ _ (two_power_positive k)) in H.
  now rewrite <- Qmult_assoc, <- Hinverse, Qmult_1_r in H.
Qed.

(** ** Exact operations *)

Lemma value_of_Q q : of_Q q == q.
Proof. apply Qmult_1_r. Qed.

Lemma value_zero : zero == 0.
Proof. easy. Qed.

Lemma value_one : one == 1.
Proof. easy. Qed.

Lemma mantissa_at_is_exact lower x :
  (lower <= exponent x)%Z -> mantissa_at lower x * 2 ^ lower == x.
Proof.
  destruct x as [[n d] e]. unfold value, mantissa_at. cbn [mantissa exponent Qnum Qden]. intros H.
  rewrite (Qmake_Qdiv n), (Qmake_Qdiv (Z.shiftl _ _)), shift_left_is_exact by lia.
  rewrite (two_power_split e lower). unfold Qdiv. ring.
Qed.

Lemma times_is_exact z d : times z d = (z * Zpos d)%Z.
Proof. unfold times. destruct (Z.eqb_spec (Zpos d) 1); nia. Qed.

Lemma add_fractions_is_exact p q : add_fractions p q == p + q.
Proof.
  unfold add_fractions. rewrite !times_is_exact.
  destruct (Z.eqb_spec (QDen p) (QDen q)) as [[= Hsame] |]; [| easy].
  unfold Qeq, Qplus. cbn [Qnum Qden]. rewrite Hsame. lia.
Qed.

Lemma is_zero_true x : is_zero x = true -> x == 0.
Proof.
  intros H%Z.eqb_eq. unfold value. setoid_replace (mantissa x) with 0; [ring |].
  unfold Qeq. now rewrite H.
Qed.

Lemma value_add x y : add x y == x + y.
Proof.
  unfold add. destruct (is_zero x) eqn:Hx; [apply is_zero_true in Hx; lra |].
  destruct (is_zero y) eqn:Hy; [apply is_zero_true in Hy; lra |].
  unfold value at 1. cbn [mantissa exponent].
  now rewrite add_fractions_is_exact, Qmult_plus_distr_l, !mantissa_at_is_exact by lia.
Qed.

Lemma value_negate x : negate x == - x.
Proof. unfold value. cbn [negate mantissa exponent]. ring. Qed.

Lemma value_subtract x y : subtract x y == x - y.
Proof. unfold subtract. now rewrite value_add, value_negate. Qed.

Lemma value_multiply x y : multiply x y == x * y.
Proof. unfold value. cbn [multiply mantissa exponent]. rewrite Qpower_plus by easy. ring. Qed.

Lemma value_divide x y : divide x y == x / y.
Proof.
  unfold value. cbn [divide mantissa exponent]. unfold Qdiv, Z.sub.
  rewrite Qpower_plus, Qpower_opp, Qinv_mult_distr by easy. ring.
Qed.

Lemma value_add_all l : add_all l == sum (values l).
Proof.
  apply (fold_by_halves_stands_for (fun (x : number) l => x == sum (values l))); [easy | |].
  - intros x. symmetry. apply Qplus_0_r.
  - intros x y ? ? Hx Hy. now rewrite value_add, map_app, sum_app, Hx, Hy.
Qed.

Lemma value_multiply_all l : multiply_all l == product (values l).
Proof.
  apply (fold_by_halves_stands_for (fun (x : number) l => x == product (values l))); [easy | |].
  - intros x. symmetry. apply Qmult_1_r.
  - intros x y ? ? Hx Hy. now rewrite value_multiply, map_app, product_app, Hx, Hy.
Qed.

#[export] Hint Rewrite value_of_Q value_zero value_one value_add value_negate value_subtract
  value_multiply value_divide value_add_all value_multiply_all : exact.

(** ** Comparison *)

Lemma cross_multiplied (p q c d : Q) :
  p * c <= q * d <-> inject_Z (Qnum p * QDen q) * c <= inject_Z (Qnum q * QDen p) * d.
Proof.
  destruct p as [n k], q as [n' k']. cbn [Qnum Qden].
  rewrite <- (Qmult_le_l _ _ (inject_Z (Zpos k * Zpos k'))) by easy. rewrite !Qmult_assoc.
  apply Qle_comp; apply Qmult_comp; try easy; unfold Qeq; cbn [Qnum Qden Qmult inject_Z]; lia.
Qed.

Lemma at_most_spec (x y : number) : BoolSpec (x <= y) (y < x) (at_most x y).
Proof.
  enough (H : at_most x y = true <-> x <= y).
  { destruct (at_most x y); constructor; [tauto | apply Qnot_le_lt; now rewrite <- H]. }
  unfold at_most, value. rewrite !times_is_exact, cross_multiplied.
  destruct (Z.leb_spec (exponent y) (exponent x)); rewrite Z.leb_le, below_shift_right by lia.
  - rewrite (two_power_split (exponent x) (exponent y)), Qmult_assoc.
    now rewrite Qmult_le_r by apply two_power_positive.
  - rewrite (two_power_split (exponent y) (exponent x)), Qmult_assoc, !inject_Z_opp.
    rewrite Qmult_le_r by apply two_power_positive. split; lra.
Qed.

Lemma at_most_true x y : at_most x y = true -> x <= y.
Proof. now destruct (at_most_spec x y). Qed.

Lemma nonnegative_true x : nonnegative x = true -> 0 <= x.
Proof. apply (at_most_true zero). Qed.

Lemma all_nonnegative l : forallb nonnegative l = true -> Forall (Qle 0) (values l).
Proof. rewrite forallb_forall, Forall_map, Forall_forall. auto using nonnegative_true. Qed.

Lemma less_true x y : less x y = true -> x < y.
Proof. unfold less. now destruct (at_most_spec y x). Qed.

Lemma equal_true x y : equal x y = true -> x == y.
Proof. intros [?%at_most_true ?%at_most_true]%andb_prop. lra. Qed.

Lemma larger_is_above (x y : number) : x <= larger x y /\ y <= larger x y.
Proof. unfold larger. destruct (at_most_spec x y); lra. Qed.

Lemma neighbours_ascend test l : (forall x y : number, test x y = true -> x <= y) ->
  neighbours_satisfy test l = true -> StronglySorted Qle (values l).
Proof.
  intros Htest H. apply Sorted_StronglySorted; [exact Qle_trans |].
  induction l as [| x [| y l] IH]; [constructor | repeat constructor |].
  apply andb_prop in H as []. constructor; [auto | constructor; auto].
Qed.

(** ** Rounding *)

Lemma units_down_are_below unit x : inject_Z (units_down unit x) * 2 ^ unit <= x.
Proof.
  destruct x as [[n d] e]. unfold units_down, value. cbn [mantissa exponent Qnum Qden].
  rewrite (two_power_split e unit), Qmult_assoc. apply Qmult_le_r; [apply two_power_positive |].
  generalize (e - unit)%Z. intros shift.
  setoid_replace ((n # d) * 2 ^ shift) with (inject_Z n * 2 ^ shift / inject_Z (Zpos d))
    by (rewrite (Qmake_Qdiv n); unfold Qdiv; ring).
  apply Qle_shift_div_l; [easy |]. eapply Qle_trans; [| apply shift_rounds_down].
  rewrite <- inject_Z_mult, <- Zle_Qle, Z.mul_comm. now apply Z.mul_div_le.
Qed.

Lemma round_down_is_below x : round_down x <= x.
Proof. apply units_down_are_below. Qed.

Lemma round_up_is_above (x : number) : x <= round_up x.
Proof.
  pose proof (round_down_is_below (negate x)) as H. unfold round_up.
  rewrite value_negate in *. lra.
Qed.

Lemma add_down_is_below x y : add_down x y <= x + y.
Proof.
  eapply Qle_trans; [apply round_down_is_below |].
  destruct (negligible y x) eqn:Hy; [apply andb_prop in Hy as [?%nonnegative_true _]; lra |].
  destruct (negligible x y) eqn:Hx; [apply andb_prop in Hx as [?%nonnegative_true _]; lra |].
  rewrite value_add. lra.
Qed.

Lemma add_up_is_above (x y : number) : x + y <= add_up x y.
Proof.
  destruct (larger_is_above x (multiply tiny y)), (larger_is_above y (multiply tiny x)).
  unfold add_up. destruct (_ || _); rewrite value_add; lra.
Qed.

Lemma power_up_is_above (base : number) degree :
  0 <= base -> base ^^ Pos.to_nat degree <= power_up base degree.
Proof.
  intros Hbase. induction degree as [half IH | half IH |]; cbn [power_up];
    (eapply Qle_trans; [| apply round_up_is_above]); rewrite ?value_multiply.
  - replace (Pos.to_nat half~1) with (S (Pos.to_nat half + Pos.to_nat half)) by lia.
    cbn [power]. rewrite power_add. pose proof (power_nonneg base (Pos.to_nat half) Hbase).
    apply product_le; split; nra.
  - replace (Pos.to_nat half~0) with (Pos.to_nat half + Pos.to_nat half)%nat by lia.
    rewrite power_add. pose proof (power_nonneg base (Pos.to_nat half) Hbase). nra.
  - change (base * 1 <= base). lra.
Qed.

Lemma whole_power_up_is_above (base : number) degree :
  0 <= base -> base ^^ N.to_nat degree <= whole_power_up base degree.
Proof. destruct degree; [easy | apply power_up_is_above]. Qed.

(** From here on, numbers are known only by these facts. *)
#[global] Opaque value add negate subtract multiply divide add_all multiply_all at_most
  units_down round_down round_up add_down add_up power_up.
