(** * What the recursion for f computes

    f_j^i is the time at which machine i becomes free. All of this holds under
    either recursion for h. *)

From Ptct.reduction Require Export Vectors.

Lemma nth_over_machines {T} {default : T} I (value : nat -> T) i :
  (i < machines I)%nat -> nth i (map value (all_machines I)) default = value i.
Proof.
  intros Hi. unfold all_machines.
  rewrite (nth_indep _ default (value 0%nat)) by now rewrite map_length, seq_length.
  now rewrite map_nth, seq_nth.
Qed.

Lemma is_vector_app I j l x y : is_vector I j x -> is_vector I l y -> is_vector I (j + l) (x ++ y).
Proof. intros [<- ?] [<- ?]. split; [apply app_length | now apply Forall_app]. Qed.

Lemma is_vector_repeat I k j : (k < machines I)%nat -> is_vector I j (repeat k j).
Proof. split; [apply repeat_length | apply Forall_forall; now intros ? ->%repeat_spec]. Qed.

Section Clocks.
  Context {rule : recursion} (I : instance).
  Local Notation m := (machines I).
  Local Notation assign := (assign rule I).
  Local Notation state_of := (state_of rule I).

  (** ** One step *)

  Lemma f_initially i : (i < m)%nat -> f i (state_of []) = t0 I.
  Proof. apply (nth_over_machines I (fun _ => t0 I)). Qed.

  Lemma f_after_assign alpha s k i : (i < m)%nat ->
    f i (assign alpha s k) == if i =? k then f i s * (1 + alpha) else f i s.
  Proof.
    intros Hi. unfold f at 1. cbn [Algorithm.assign clocks]. rewrite nth_over_machines by easy.
    destruct (Nat.eqb_spec i k) as [-> |]; [rewrite Qred_correct |]; ring.
  Qed.

  Lemma vector_of_state_of x : vector (state_of x) = x.
  Proof.
    unfold Algorithm.state_of. induction x as [| k x IH] using rev_ind; [easy |].
    rewrite fold_left_app. cbn [fold_left Algorithm.assign vector]. now rewrite IH.
  Qed.

  Lemma state_of_append j x k :
    is_vector I j x -> state_of (x ++ [k]) = assign (sgr_rate I j) (state_of x) k.
  Proof.
    intros [<- _]. unfold Algorithm.state_of at 1. rewrite fold_left_app.
    fold (state_of x). cbn [fold_left]. now rewrite vector_of_state_of.
  Qed.

  (** ** The meaning of f *)

  Lemma f_is_the_machine_clock j x : is_vector I j x -> (j <= job_count I)%nat ->
    forall i, (i < m)%nat ->
    f i (state_of x) == t0 I * growth (map (rate I) (jobs_on (sgr_order I) x i)).
  Proof.
    revert j x. refine (vector_induction I _ _ _).
    - intros _ i Hi. rewrite f_initially, jobs_on_nil by easy. now rewrite Qmult_1_r.
    - intros j x k Hx Hk IH Hj i Hi. specialize (IH ltac:(lia) i Hi).
      rewrite (state_of_append j), f_after_assign by easy. destruct Hx as [<- _].
      rewrite jobs_on_append, Nat.eqb_sym by now rewrite sgr_order_length.
      destruct (k =? i); [| easy].
      rewrite map_app. cbn [map]. rewrite growth_after_append, IH. unfold sgr_rate. ring.
  Qed.

  (** ** The product of the clocks does not depend on the vector *)

  Definition clock_product (s : state) : Q := product (map (fun i => f i s) (all_machines I)).

  Lemma clock_product_after_assign alpha s k :
    (k < m)%nat -> clock_product (assign alpha s k) == clock_product s * (1 + alpha).
  Proof.
    intros Hk. apply product_changed_once with k; [apply seq_NoDup | now apply in_all_machines | |].
    - now rewrite f_after_assign, Nat.eqb_refl.
    - intros i Hi Hother. rewrite f_after_assign by now apply in_all_machines.
      now destruct (Nat.eqb_spec i k).
  Qed.

  Lemma clock_product_formula j x : is_vector I j x ->
    clock_product (state_of x) == clock_product (state_of []) * growth (map (sgr_rate I) (seq 0 j)).
  Proof.
    revert j x. refine (vector_induction I _ _ _); [now rewrite Qmult_1_r |].
    intros j x k Hx Hk IH. rewrite (state_of_append j), clock_product_after_assign, IH by easy.
    rewrite seq_S, map_app. cbn [map Nat.add]. rewrite growth_after_append. ring.
  Qed.

  Lemma clock_products_agree j x y : is_vector I j x -> is_vector I j y ->
    clock_product (state_of x) == clock_product (state_of y).
  Proof. intros Hx Hy. now rewrite (clock_product_formula j x), (clock_product_formula j y). Qed.

  (** ** The range of f *)

  Hypothesis I_is_valid : valid_instance I.

  Lemma f_at_least_t0 j x : is_vector I j x -> forall i, (i < m)%nat -> t0 I <= f i (state_of x).
  Proof.
    pose proof (proj1 (proj2 I_is_valid)). revert j x. refine (vector_induction I _ _ _).
    - intros i Hi. rewrite f_initially by easy. lra.
    - intros j x k Hx Hk IH i Hi. rewrite (state_of_append j), f_after_assign by easy.
      specialize (IH i Hi). assert (0 <= sgr_rate I j) by now apply rate_nonneg.
      destruct (i =? k); nra.
  Qed.

  Lemma f_positive j x i : is_vector I j x -> (i < m)%nat -> 0 < f i (state_of x).
  Proof. intros. eapply Qlt_le_trans; [apply I_is_valid | now apply (f_at_least_t0 j)]. Qed.

  Lemma f_never_falls j x k i : is_vector I j x -> (i < m)%nat ->
    f i (state_of x) <= f i (state_of (x ++ [k])).
  Proof.
    intros Hx Hi. rewrite (state_of_append j), f_after_assign by easy.
    pose proof (f_positive j x i Hx Hi). assert (0 <= sgr_rate I j) by now apply rate_nonneg.
    destruct (i =? k); nra.
  Qed.

  (** [a] is at least 1 + α_max. *)
  Variable a : Q.
  Hypothesis a_bounds_growth : forall j, 1 + rate I j <= a.

  Lemma growth_step_in_range j : 1 <= 1 + sgr_rate I j <= a.
  Proof.
    split; [| apply a_bounds_growth]. assert (0 <= sgr_rate I j) by now apply rate_nonneg. lra.
  Qed.

  Lemma f_at_most j x : is_vector I j x ->
    forall i, (i < m)%nat -> f i (state_of x) <= t0 I * a ^^ j.
  Proof.
    pose proof (proj1 (proj2 I_is_valid)). revert j x. refine (vector_induction I _ _ _).
    - intros i Hi. rewrite f_initially by easy. cbn [power]. lra.
    - intros j x k Hx Hk IH i Hi. rewrite (state_of_append j), f_after_assign by easy.
      specialize (IH i Hi). pose proof (f_at_least_t0 j x Hx i Hi).
      pose proof (growth_step_in_range j). cbn [power]. destruct (i =? k); nra.
  Qed.
End Clocks.
