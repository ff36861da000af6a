(** * Sums, products and powers of rationals *)

From Coq Require Export Lia Lqa Morphisms.
From Ptct Require Export Vocabulary.

(** ** Natural numbers as rationals *)

Lemma Qnat_succ n : Qnat (S n) == Qnat n + 1.
Proof. unfold Qnat. rewrite Nat2Z.inj_succ. unfold Z.succ. now rewrite inject_Z_plus. Qed.

Lemma Qnat_add a b : Qnat (a + b) == Qnat a + Qnat b.
Proof. unfold Qnat. now rewrite Nat2Z.inj_add, inject_Z_plus. Qed.

Lemma Qnat_mul a b : Qnat (a * b) == Qnat a * Qnat b.
Proof. unfold Qnat. now rewrite Nat2Z.inj_mul, inject_Z_mult. Qed.

Lemma Qnat_le a b : (a <= b)%nat -> Qnat a <= Qnat b.
Proof. unfold Qnat. rewrite <- Zle_Qle. lia. Qed.

Lemma Qnat_nonneg n : 0 <= Qnat n.
Proof. apply (Qnat_le 0). lia. Qed.

Lemma Qnat_at_least_1 n : (1 <= n)%nat -> 1 <= Qnat n.
Proof. apply (Qnat_le 1). Qed.

Lemma product_le a b c d : 0 <= a <= b -> 0 <= c <= d -> a * c <= b * d.
Proof. nra. Qed.

(** ** Powers *)

#[export] Instance power_respects_equality : Proper (Qeq ==> eq ==> Qeq) power.
Proof. intros x y Hxy n ? <-. induction n; cbn [power]; [easy | now rewrite IHn, Hxy]. Qed.

Lemma power_nonneg x n : 0 <= x -> 0 <= x ^^ n.
Proof. induction n; cbn [power]; nra. Qed.

Lemma power_at_least_1 x n : 1 <= x -> 1 <= x ^^ n.
Proof. induction n; cbn [power]; nra. Qed.

Lemma power_of_1 n : 1 ^^ n == 1.
Proof. induction n; cbn [power]; lra. Qed.

Lemma power_add x a b : x ^^ (a + b) == x ^^ a * x ^^ b.
Proof. induction a; cbn [power Nat.add]; [| rewrite IHa]; ring. Qed.

Lemma power_of_product x y n : (x * y) ^^ n == x ^^ n * y ^^ n.
Proof. induction n; cbn [power]; [| rewrite IHn]; ring. Qed.

Lemma power_of_power x a b : (x ^^ a) ^^ b == x ^^ (a * b).
Proof.
  induction a; cbn [power Nat.mul]; [apply power_of_1 |].
  now rewrite power_of_product, power_add, IHa.
Qed.

Lemma power_le_base x y n : 0 <= x <= y -> x ^^ n <= y ^^ n.
Proof.
  intros H. induction n; cbn [power]; [lra |].
  apply product_le; [easy | split; [now apply power_nonneg | easy]].
Qed.

Lemma power_le_exponent x a b : 1 <= x -> (a <= b)%nat -> x ^^ a <= x ^^ b.
Proof.
  intros Hx. induction 1 as [| b]; cbn [power]; [lra |].
  pose proof (power_at_least_1 x b Hx). nra.
Qed.

(** While l·δ <= 1/2, compound growth is at most twice simple growth. *)
Lemma power_at_most_linear delta l :
  0 <= delta -> 2 * Qnat l * delta <= 1 -> (1 + delta) ^^ l <= 1 + 2 * Qnat l * delta.
Proof.
  intros Hdelta. induction l as [| l IH]; cbn [power].
  - change (Qnat 0) with 0. lra.
  - rewrite Qnat_succ. intros Hsmall.
    assert (Hl : 2 * Qnat l * delta <= 1) by lra. specialize (IH Hl). nra.
Qed.

(** ** Sums and products *)

Lemma sum_cons x l : sum (x :: l) = x + sum l.
Proof. reflexivity. Qed.

Lemma product_cons x l : product (x :: l) = x * product l.
Proof. reflexivity. Qed.

Lemma sum_app l l' : sum (l ++ l') == sum l + sum l'.
Proof. unfold sum. induction l; cbn [app fold_right]; lra. Qed.

Lemma product_app l l' : product (l ++ l') == product l * product l'.
Proof. unfold product. induction l; cbn [app fold_right]; [| rewrite IHl]; ring. Qed.

Section Families.
  Context {A : Type}.
  Implicit Types (f g : A -> Q) (l : list A).

  Lemma sum_le f g l : (forall i, In i l -> f i <= g i) -> sum (map f l) <= sum (map g l).
  Proof.
    induction l; cbn [map]; intros H; [lra |].
    rewrite !sum_cons. apply Qplus_le_compat; auto with datatypes.
  Qed.

  Lemma sum_equal f g l : (forall i, In i l -> f i == g i) -> sum (map f l) == sum (map g l).
  Proof. intros H. apply Qle_antisym; apply sum_le; intros i Hi; rewrite (H i Hi); lra. Qed.

  Lemma sum_scaled c f l : sum (map (fun i => c * f i) l) == c * sum (map f l).
  Proof. unfold sum. induction l; cbn [map fold_right]; lra. Qed.

  Lemma sum_constant c l : sum (map (fun _ => c) l) == Qnat (length l) * c.
  Proof.
    induction l; cbn [map length]; [now rewrite Qmult_0_l |].
    rewrite sum_cons, Qnat_succ. lra.
  Qed.

  Lemma product_equal f g l :
    (forall i, In i l -> f i == g i) -> product (map f l) == product (map g l).
  Proof.
    induction l; cbn [map]; intros H; [easy |].
    rewrite !product_cons, IHl, H; auto with datatypes. easy.
  Qed.

  Lemma product_positive f l : (forall i, In i l -> 0 < f i) -> 0 < product (map f l).
  Proof.
    induction l; cbn [map]; intros H; [easy |].
    rewrite product_cons. apply Qmult_lt_0_compat; auto with datatypes.
  Qed.

  Lemma product_le_termwise c f g l :
    (forall i, In i l -> 0 < f i /\ f i <= c * g i) ->
    product (map f l) <= c ^^ length l * product (map g l).
  Proof.
    induction l as [| i l IH]; cbn [map length power]; intros H; [easy |].
    rewrite !product_cons. destruct (H i (in_eq _ _)).
    assert (0 < product (map f l)) by (apply product_positive; intros; apply H; now right).
    specialize (IH (fun i Hi => H i (or_intror Hi))). nra.
  Qed.

  (** Two families that differ at the index [k] only. *)
  Lemma sum_changed_once f g l k increase :
    NoDup l -> In k l -> g k == f k + increase -> (forall i, i <> k -> g i == f i) ->
    sum (map g l) == sum (map f l) + increase.
  Proof.
    intros Hdistinct Hk Hat Helse. induction Hdistinct as [| i l Hi _ IH]; [easy |].
    cbn [map]. rewrite !sum_cons. destruct Hk as [-> | Hk].
    - rewrite (sum_equal g f); [lra |]. intros. apply Helse. congruence.
    - rewrite (IH Hk), Helse by congruence. ring.
  Qed.

  Lemma product_changed_once f g l k factor :
    NoDup l -> In k l -> g k == f k * factor -> (forall i, In i l -> i <> k -> g i == f i) ->
    product (map g l) == product (map f l) * factor.
  Proof.
    intros Hdistinct Hk Hat Helse. induction Hdistinct as [| i l Hi _ IH]; [easy |].
    cbn [map]. rewrite !product_cons. destruct Hk as [-> | Hk].
    - rewrite Hat, (product_equal g f); [ring |]. intros. apply Helse; [now right | congruence].
    - rewrite (IH Hk), Helse; auto with datatypes; [ring | congruence].
  Qed.
End Families.

(** ** Closeness *)

#[export] Instance within_factor_respects_equality :
  Proper (Qeq ==> Qeq ==> Qeq ==> iff) within_factor.
Proof. unfold within_factor. intros ? ? Hc ? ? Hu ? ? Hv. now rewrite Hc, Hu, Hv. Qed.

Lemma within_factor_trans c d u v w :
  0 <= c -> 0 <= d -> within_factor c u v -> within_factor d v w -> within_factor (d * c) u w.
Proof. unfold within_factor. intros Hc Hd [] []. split; nra. Qed.

(** The paper's way to write closeness. *)
Lemma within_factor_as_difference delta u v :
  0 <= delta -> 0 <= u -> 0 <= v ->
  within_factor (1 + delta) u v -> Qabs (u - v) <= delta * Qmin u v.
Proof.
  intros Hdelta Hu Hv []. apply Qabs_Qle_condition.
  destruct (Q.min_spec u v) as [[? ->] | [? ->]]; split; nra.
Qed.

(** ** Integers *)

#[export] Instance is_integer_respects_equality : Proper (Qeq ==> iff) is_integer.
Proof. intros x y Hxy. unfold is_integer. now setoid_rewrite Hxy. Qed.

Lemma Qnat_is_integer n : is_integer (Qnat n).
Proof. now exists (Z.of_nat n). Qed.

Lemma integer_product x y : is_integer x -> is_integer y -> is_integer (x * y).
Proof. intros [a Ha] [b Hb]. exists (a * b)%Z. now rewrite inject_Z_mult, Ha, Hb. Qed.

Lemma integer_power x n : is_integer x -> is_integer (x ^^ n).
Proof. intros Hx. induction n; [now exists 1%Z | now apply integer_product]. Qed.

Lemma some_natural_is_above x : exists n, x < Qnat n.
Proof.
  destruct (Qarchimedean x) as [p Hp]. exists (Pos.to_nat p). unfold Qnat.
  now rewrite positive_nat_Z.
Qed.
