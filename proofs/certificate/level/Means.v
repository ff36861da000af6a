(** * The inequality of arithmetic and geometric means, without roots *)

From Ptct.basics Require Export Arithmetic.

(** The graph of x^(n+1) lies above its tangent at [at_point]. *)
Lemma power_above_tangent at_point x n : 0 <= at_point -> 0 <= x ->
  at_point ^^ n * ((Qnat n + 1) * x - Qnat n * at_point) <= x ^^ S n.
Proof.
  intros Hpoint Hx. induction n as [| n IH]; cbn [power] in *; [change (Qnat 0) with 0; lra |].
  rewrite Qnat_succ. pose proof (power_nonneg at_point n Hpoint). pose proof (Qnat_nonneg n).
  assert (0 <= at_point ^^ n * (Qnat n + 1) * ((x - at_point) * (x - at_point))).
  { apply Qmult_le_0_compat; [| generalize (x - at_point); intros]; nra. }
  apply (fun H => Qmult_le_compat_r _ _ x H Hx) in IH. lra.
Qed.

Lemma sum_nonneg terms : Forall (Qle 0) terms -> 0 <= sum terms.
Proof. induction 1; [easy | rewrite sum_cons; lra]. Qed.

Lemma mean_exists terms :
  Forall (Qle 0) terms -> exists mean, 0 <= mean /\ sum terms == size terms * mean.
Proof.
  intros Hterms. pose proof (sum_nonneg terms Hterms).
  destruct terms as [| x rest]; [now exists 0 |].
  assert (1 <= size (x :: rest)) by (apply Qnat_at_least_1; cbn; lia).
  exists (sum (x :: rest) / size (x :: rest)). split; [apply Qle_shift_div_l | field]; lra.
Qed.

Lemma product_at_most_power_of_mean terms : Forall (Qle 0) terms ->
  forall mean, 0 <= mean -> sum terms == size terms * mean -> product terms <= mean ^^ length terms.
Proof.
  induction 1 as [| x rest Hx Hrest IH]; intros mean Hmean Hsum; [easy |].
  destruct (mean_exists rest Hrest) as (others & Hothers & Hsum'). specialize (IH _ Hothers Hsum').
  unfold size in *. cbn [length] in *. rewrite sum_cons, Qnat_succ in Hsum.
  eapply Qle_trans; [| now apply (power_above_tangent others)].
  rewrite product_cons, <- Hsum, Hsum'. nra.
Qed.

Lemma power_lt_base x y n : 0 <= x < y -> x ^^ S n < y ^^ S n.
Proof.
  intros H. induction n as [| n IH]; [cbn; lra |].
  pose proof (power_nonneg x (S n) (proj1 H)). cbn [power] in *. nra.
Qed.

Lemma inequality_of_means terms root : Forall (Qle 0) terms ->
  root ^^ length terms <= product terms -> size terms * root <= sum terms.
Proof.
  intros Hterms Hroot. destruct (mean_exists terms Hterms) as (mean & Hmean & Hsum).
  pose proof (product_at_most_power_of_mean terms Hterms mean Hmean Hsum).
  rewrite Hsum. unfold size. destruct (length terms) as [| n]; [change (Qnat 0) with 0; lra |].
  pose proof (Qnat_nonneg (S n)). destruct (Qlt_le_dec mean root) as [Hless |]; [| nra].
  pose proof (power_lt_base mean root n (conj Hmean Hless)). lra.
Qed.
