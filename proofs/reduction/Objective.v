(** * What the two recursions for h compute

    The corrected h_j is the total completion time of the first j jobs. The
    printed one is larger as soon as there are two machines. *)

From Ptct.reduction Require Export Clocks.

Section Corrected.
  Variable I : instance.
  Local Notation assign := (assign Corrected I).
  Local Notation state_of := (state_of Corrected I).

  Lemma h_after_assign alpha s k : h (assign alpha s k) == h s + f k s * (1 + alpha).
  Proof. cbn [Algorithm.assign h]. rewrite !Qred_correct. ring. Qed.

  Lemma h_is_the_total j x : is_vector I j x -> (j <= job_count I)%nat ->
    h (state_of x) == total_completion_time I (schedule_of I x).
  Proof.
    unfold total_completion_time, schedule_of. revert j x. refine (vector_induction I _ _ _).
    - intros _. rewrite map_map, (sum_equal _ (fun _ => 0)), sum_constant, Qmult_0_r; [easy |].
      intros i _. now rewrite jobs_on_nil.
    - intros j x k Hx Hk IH Hj.
      assert (Hroom : (length x < length (sgr_order I))%nat)
        by now rewrite sgr_order_length, (proj1 Hx).
      rewrite (state_of_append I j), h_after_assign, IH, !map_map by (easy || lia).
      symmetry. apply sum_changed_once with k; [apply seq_NoDup | now apply in_all_machines | |].
      + rewrite jobs_on_append, Nat.eqb_refl, (f_is_the_machine_clock I j) by (easy || lia).
        rewrite !machine_total_formula, map_app. cbn [map].
        rewrite unit_total_after_append, (proj1 Hx). unfold sgr_rate. ring.
      + intros i Hi. rewrite jobs_on_append by easy.
        now destruct (Nat.eqb_spec k i); [congruence |].
  Qed.

  Hypothesis I_is_valid : valid_instance I.

  Lemma h_at_least_j_t0 j x : is_vector I j x -> Qnat j * t0 I <= h (state_of x).
  Proof.
    pose proof (proj1 (proj2 I_is_valid)). revert j x. refine (vector_induction I _ _ _).
    - now rewrite Qmult_0_l.
    - intros j x k Hx Hk IH. rewrite (state_of_append I j), h_after_assign, Qnat_succ by easy.
      assert (t0 I <= f k (state_of x)) by now apply (f_at_least_t0 I I_is_valid j).
      assert (0 <= sgr_rate I j) by now apply rate_nonneg. nra.
  Qed.

  (** [a] is at least 1 + α_max. *)
  Variable a : Q.
  Hypothesis a_bounds_growth : forall j, 1 + rate I j <= a.

  Lemma h_at_most j x : is_vector I j x -> h (state_of x) <= Qnat j * (t0 I * a ^^ j).
  Proof.
    pose proof (proj1 (proj2 I_is_valid)). revert j x. refine (vector_induction I _ _ _).
    - now rewrite Qmult_0_l.
    - intros j x k Hx Hk IH. rewrite (state_of_append I j), h_after_assign, Qnat_succ by easy.
      pose proof (f_at_most (rule := Corrected) I I_is_valid a a_bounds_growth j x Hx k Hk).
      pose proof (f_at_least_t0 (rule := Corrected) I I_is_valid j x Hx k Hk).
      pose proof (growth_step_in_range I I_is_valid a a_bounds_growth j).
      pose proof (Qnat_nonneg j). cbn [power].
      assert (0 <= Qnat j * (t0 I * a ^^ j)) by (apply Qmult_le_0_compat; lra).
      assert (f k (state_of x) * (1 + sgr_rate I j) <= t0 I * a ^^ j * a)
        by (apply product_le; lra).
      nra.
  Qed.
End Corrected.

Section AsPrinted.
  Variable I : instance.
  Local Notation m := (machines I).

  Definition clock_sum (s : state) : Q := sum (map (fun i => f i s) (all_machines I)).

  Lemma printed_h_after_assign alpha s k (child := assign AsPrinted I alpha s k) :
    h child == h s + clock_sum child.
  Proof.
    subst child. unfold clock_sum, f. cbn [assign h clocks]. rewrite Qred_correct.
    apply Qplus_inj_l, sum_equal. intros i Hi%in_all_machines. now rewrite nth_over_machines.
  Qed.

  Lemma clocks_ignore_the_rule j x : is_vector I j x ->
    forall i, (i < m)%nat -> f i (state_of AsPrinted I x) == f i (state_of Corrected I x).
  Proof.
    revert j x. refine (vector_induction I _ _ _); [easy |]. intros j x k Hx Hk IH i Hi.
    rewrite !(state_of_append I j), !f_after_assign by easy. destruct (i =? k); now rewrite IH.
  Qed.

  Hypothesis I_is_valid : valid_instance I.

  (** Every machine but [k] has a clock of at least t0. *)
  Lemma clock_sum_at_least rule j x k : is_vector I j x -> (k < m)%nat ->
    f k (state_of rule I x) + (Qnat m - 1) * t0 I <= clock_sum (state_of rule I x).
  Proof.
    intros Hx Hk. set (s := state_of rule I x).
    apply Qle_trans with (sum (map (fun i => if i =? k then f k s else t0 I) (all_machines I))).
    - rewrite (sum_changed_once (fun _ => t0 I) _ _ k (f k s - t0 I)).
      + rewrite sum_constant. unfold all_machines. rewrite seq_length. lra.
      + apply seq_NoDup.
      + now apply in_all_machines.
      + rewrite Nat.eqb_refl. ring.
      + now intros i ->%Nat.eqb_neq.
    - apply sum_le. intros i Hi%in_all_machines.
      destruct (Nat.eqb_spec i k) as [-> |]; [lra | now apply (f_at_least_t0 I I_is_valid j)].
  Qed.

  Lemma printed_h_counts_idle_machines j x : is_vector I j x ->
    h (state_of Corrected I x) + Qnat j * ((Qnat m - 1) * t0 I) <= h (state_of AsPrinted I x).
  Proof.
    revert j x. refine (vector_induction I _ _ _); [now rewrite Qmult_0_l |].
    intros j x k Hx Hk IH.
    pose proof (clock_sum_at_least AsPrinted (S j) (x ++ [k]) k) as Hsum.
    rewrite is_vector_append, (state_of_append I j), f_after_assign, Nat.eqb_refl in Hsum by easy.
    rewrite (clocks_ignore_the_rule j) in Hsum by easy. specialize (Hsum (conj Hx Hk) Hk).
    rewrite !(state_of_append I j), printed_h_after_assign, h_after_assign, Qnat_succ by easy. lra.
  Qed.

  Lemma printed_h_exceeds_the_total x : (2 <= m)%nat -> (1 <= job_count I)%nat ->
    is_vector I (job_count I) x ->
    total_completion_time I (schedule_of I x) < h (state_of AsPrinted I x).
  Proof.
    intros Hm%Qnat_le Hn%Qnat_at_least_1 Hx. change (Qnat 2) with 2 in Hm.
    rewrite <- (h_is_the_total I _ x Hx) by easy.
    pose proof (printed_h_counts_idle_machines _ x Hx).
    assert (0 < (Qnat m - 1) * t0 I) by (pose proof (proj1 (proj2 I_is_valid)); nra). nra.
  Qed.

  Lemma h_nonneg rule j x : is_vector I j x -> 0 <= h (state_of rule I x).
  Proof.
    intros Hx. pose proof (h_at_least_j_t0 I I_is_valid j x Hx). pose proof (Qnat_nonneg j).
    pose proof (printed_h_counts_idle_machines j x Hx). destruct I_is_valid as (Hm & Ht0 & _).
    apply Qnat_at_least_1 in Hm. assert (0 <= (Qnat m - 1) * t0 I) by nra. destruct rule; nra.
  Qed.
End AsPrinted.
