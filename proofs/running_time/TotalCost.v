(** * Theorem 1: the running time

    A layer has at most m²·K^m states, which is a factor of order K fewer than
    the manuscript allows. So each state can afford K steps: enough to copy its
    vector, to take part in sorting, and to be compared with every part. *)

From Ptct.guarantee Require Export StateBounds.
From Ptct.running_time Require Export TrimmingCost.

Local Open Scope nat_scope.

Lemma jobs_on_cost width i order : forall x,
  computes width (timed_jobs_on order x i) (jobs_on order x i) (2 * length order + 1).
Proof.
  induction order as [| j order IH]; intros [| k x]; cbn [timed_jobs_on]; take_steps; [finish .. |].
  call IH. rewrite jobs_on_cons. finish.
Qed.

Section AnyBounds.
  Variables (I : instance) (epsilon : Q) (most_states most_parts : nat).
  Local Notation m := (machines I).
  Local Notation n := (job_count I).
  Local Notation q := (1 + delta I epsilon)%Q.
  Local Notation kept := (kept Corrected least_h I epsilon).
  Local Notation generated := (generated Corrected least_h I epsilon).
  Local Notation input := (input_bits I epsilon).
  Local Notation width := (5 * input).
  Local Notation is_layer := (is_layer Corrected I).
  Local Hint Resolve least_h_picks_a_member : core.

  Hypothesis I_is_valid : valid_instance I.
  Hypothesis epsilon_nonneg : (0 <= epsilon)%Q.
  Hypothesis bounds_are_large : n < most_parts <= most_states.
  Hypothesis states_are_few : forall j, j < n -> length (generated (S j)) <= most_states.
  Hypothesis parts_are_few : forall j e, j < n -> In e (measures I) ->
    length (Partition e (delta I epsilon) (generated (S j))) <= most_parts.

  Let some_machine : 1 <= m := proj1 I_is_valid.
  Let input_is_long : n + 4 <= input := job_count_is_short I epsilon.

  (** ** The numbers that the program computes are short *)

  Lemma epsilon_fits : fits input epsilon.
  Proof. eapply fits_more; [apply fits_its_bits | unfold input_bits; lia]. Qed.

  Lemma jobs_fit : fits input (Qnat n).
  Proof. apply natural_fits. lia. Qed.

  Lemma one_fits : fits 1 1%Q.
  Proof. easy. Qed.

  Lemma two_fits : fits 2 2%Q.
  Proof. easy. Qed.

  (** Bounds the length of an expression by those of its operands. *)
  Ltac by_operands :=
    eapply fits_more;
    [repeat lazymatch goal with
            | |- fits _ (_ + _)%Q => eapply sum_fits
            | |- fits _ (_ * _)%Q => eapply product_fits
            | |- fits _ (_ / _)%Q => eapply quotient_fits
            | |- fits _ (Qred _) => eapply lowest_terms_fit
            | |- fits _ 1%Q => exact one_fits
            | |- fits _ 2%Q => exact two_fits
            | |- fits _ (Qnat _) => exact jobs_fit
            | |- fits _ epsilon => exact epsilon_fits
            | |- _ => eassumption
            end
    | lia].

  Lemma q_cost : computes width (timed_q n epsilon) q 5.
  Proof. unfold timed_q. do 5 (call arithmetic_cost; [by_operands |]). easy. Qed.

  Lemma layer_fits j Y e s :
    is_layer j Y -> j <= n -> In e (measures I) -> In s Y -> fits input (e s).
  Proof. intros HY Hj He (x & Hx & ->)%HY. now apply state_fits with j. Qed.

  Lemma vector_length_in_layer j Y s : is_layer j Y -> In s Y -> length (vector s) = j.
  Proof. intros HY (x & [Hx _] & ->)%HY. now rewrite vector_of_state_of. Qed.

  (** ** One layer *)

  Lemma machine_count : length (all_machines I) = m.
  Proof. apply seq_length. Qed.

  Lemma assign_cost j s k : j < n -> In s (kept j) -> k < m ->
    computes width (timed_assign (all_machines I) (sgr_rate I j) s k)
             (assign Corrected I (sgr_rate I j) s k) (11 * (m * m * most_parts)).
  Proof.
    intros Hj Hs Hk. assert (HY : is_layer j (kept j)) by now apply kept_is_layer.
    assert (fits input (f k s))
      by (apply (layer_fits j _ _ _ HY); [lia | apply in_measures; eauto | easy]).
    assert (fits input (h s))
      by (apply (layer_fits j _ _ _ HY); [lia | apply in_measures; auto | easy]).
    pose proof (rate_fits I epsilon j Hj). unfold timed_assign, assign.
    call (clock_cost _ m _ _ Hk). do 3 (call arithmetic_cost; [by_operands |]).
    set (completion := Qred _).
    call (map_cost _ _ (fun i => if i =? k then completion else f i s) (S m)).
    { intros i Hi%in_all_machines. take_steps. destruct (i =? k); [finish |].
      call (clock_cost _ m _ _ Hi). lia. }
    subst completion. do 2 (call arithmetic_cost; [by_operands |]). call @append_cost. finish.
    rewrite machine_count, (vector_length_in_layer j _ s HY Hs).
    pose proof (multiple_is_no_smaller m m some_machine).
    pose proof (multiple_is_no_smaller most_parts (m * m) ltac:(lia)).
    pose proof (multiple_is_no_smaller (m * m) most_parts ltac:(lia)). lia.
  Qed.

  Lemma extend_cost j : j < n ->
    computes width (timed_extend (all_machines I) (sgr_rate I j) (kept j)) (generated (S j))
             (17 * (m * m * most_parts * most_states)).
  Proof.
    intros Hj. unfold timed_extend. set (one_state := m * m * most_parts).
    call (flat_map_cost _ _ (fun s => map (assign Corrected I (sgr_rate I j) s) (all_machines I))
                        (fun _ => S (11 * one_state) * length (all_machines I) + 1)).
    { intros s Hs. apply map_cost. intros k Hk%in_all_machines. now apply assign_cost. }
    fold (extend Corrected I (sgr_rate I j) (kept j)). specialize (states_are_few j Hj) as Hfew.
    unfold Algorithm.generated in Hfew. cbn [pred] in Hfew.
    rewrite sum_of_equal_costs, machine_count, extend_length in *.
    pose proof (Nat.mul_le_mono_l _ _ one_state Hfew).
    assert (1 <= one_state /\ length (kept j) <= m * length (kept j)) as [Hone]
      by (clear - some_machine bounds_are_large; nia).
    apply (Nat.mul_le_mono_r _ _ most_states) in Hone. lia.
  Qed.

  (** This bounds the depth of the sorting. *)
  Lemma layers_grow_at_most_exponentially j :
    length (kept j) <= 2 ^ (m * j) /\ length (generated (S j)) <= 2 ^ (m * S j).
  Proof.
    assert (Hgrow : forall j, length (kept j) <= 2 ^ (m * j) ->
                              length (generated (S j)) <= 2 ^ (m * S j)).
    { intros l Hl. unfold Algorithm.generated. cbn [pred].
      rewrite extend_length, Nat.mul_succ_r, Nat.pow_add_r, Nat.mul_comm.
      apply Nat.mul_le_mono; [easy | apply Nat.lt_le_incl, Nat.pow_gt_lin_r; lia]. }
    enough (length (kept j) <= 2 ^ (m * j)) by auto.
    induction j as [| j IH]; [now rewrite Nat.mul_0_r |]. rewrite <- (Hgrow j IH).
    cbn [Algorithm.kept]. destruct (_ <? _); [| easy]. unfold trim. rewrite map_length.
    destruct (boxes_hold_no_more (delta I epsilon) (generated (S j)) (measures I))
      as [Hboxes Hstates].
    - now apply delta_nonneg.
    - intros e s He. eapply (measures_nonneg I I_is_valid); [now apply generated_is_layer | easy].
    - exact (Nat.le_trans _ _ _ Hboxes Hstates).
  Qed.

  Local Notation layer_work := (m * (m * m * most_parts * most_states)).

  Lemma trim_layer_cost j : j < n ->
    computes width (timed_trim q (all_machines I) (generated (S j)))
             (trim least_h I epsilon (generated (S j))) (82 * layer_work).
  Proof.
    intros Hj. assert (HY : is_layer (S j) (generated (S j))) by now apply generated_is_layer.
    apply trim_cost; [now apply delta_nonneg | lia | split; [auto |] | | auto |].
    - rewrite (proj2 (layers_grow_at_most_exponentially j)).
      apply Nat.pow_le_mono_r, Nat.mul_le_mono_l; easy.
    - intros s Hs. now rewrite (vector_length_in_layer _ _ s HY Hs).
    - intros e s He Hs. split; [now apply (measures_nonneg I I_is_valid _ _ _ HY) |].
      pose proof (layer_fits _ _ e s HY Hj He Hs). unfold delta. by_operands.
  Qed.

  (** ** All layers *)

  Lemma layer_work_is_large :
    m * most_parts <= layer_work /\ most_parts * most_states <= layer_work /\
    m * m * most_parts * most_states <= layer_work /\ most_parts <= layer_work /\ m <= layer_work.
  Proof.
    pose proof multiple_is_no_smaller as Hgrow.
    pose proof (Hgrow m (most_parts * most_states) some_machine).
    pose proof (Hgrow m (m * (most_parts * most_states)) some_machine).
    pose proof (Hgrow m (m * (m * (most_parts * most_states))) some_machine).
    pose proof (Hgrow most_states (m * most_parts) ltac:(lia)).
    pose proof (Hgrow most_parts m ltac:(lia)). pose proof (Hgrow m most_parts some_machine). lia.
  Qed.

  Lemma rate_cost j : computes width (timed_rate I j) (rate I j) (S n).
  Proof. unfold timed_rate. call @nth_cost. unfold job_count. lia. Qed.

  Lemma kept_cost j : j <= n ->
    computes width (timed_kept I n q (all_machines I) (sgr_order I) (initial_state I) j) (kept j)
             (103 * layer_work * j + 1).
  Proof.
    pose proof layer_work_is_large.
    induction j as [| j IH]; intros Hj; cbn [timed_kept Algorithm.kept]; take_steps; [finish |].
    call IH; [lia |]. call @nth_cost. call rate_cost. call (extend_cost j Hj). take_steps.
    unfold Nat.ltb. destruct (_ <=? _); [call (trim_layer_cost j Hj); lia | finish].
  Qed.

  Lemma last_layer_is_small : length (kept n) <= most_states.
  Proof.
    destruct (Nat.eq_dec n 0) as [-> | Hsome]; [cbn; lia |].
    rewrite (kept_at_the_last _ _ _ (pred n)) by lia. apply states_are_few. lia.
  Qed.

  Lemma whole_cost :
    computes width (timed_A_epsilon I epsilon) (A_epsilon I epsilon) (120 * S n * layer_work).
  Proof.
    unfold timed_A_epsilon. call @length_cost. fold n. call q_cost. call seq_cost. call seq_cost.
    call (sort_cost _ _ _ _ rate_cost _ (S n) n); rewrite ?seq_length;
      [lia | lia | apply Nat.lt_le_incl, Nat.pow_gt_lin_r; lia |].
    call (map_cost _ _ (fun _ => t0 I) 0); [intros; finish |]. call (kept_cost n (le_n _)).
    call (least_h_cost _ n).
    { intros s Hs. now rewrite (vector_length_in_layer n (kept n) s); [| apply kept_is_layer |]. }
    call @map_cost; [intros; apply jobs_on_cost |].
    fold (all_jobs I) (sgr_order I). rewrite sgr_order_length, seq_length.
    pose proof layer_work_is_large. pose proof last_layer_is_small.
    assert (Hsort : S n * S n <= layer_work)
      by (transitivity (most_parts * most_states); [apply Nat.mul_le_mono |]; lia).
    pose proof (Nat.mul_le_mono_l _ _ (S n) Hsort).
    pose proof (Nat.mul_le_mono (S n) most_parts (length (kept n)) most_states
      ltac:(lia) ltac:(lia)).
    pose proof (Nat.mul_le_mono_l (S n) most_parts m ltac:(lia)). lia.
  Qed.
End AnyBounds.

(** ** With the bounds of Theorem 1 *)

Local Close Scope nat_scope.

Lemma rounding_down x : 0 <= x -> exists k, Qnat k <= x /\ forall l, Qnat l <= x -> (l <= k)%nat.
Proof.
  intros Hx. destruct (some_natural_is_above x) as [k Habove].
  induction k as [| k IH]; [change (Qnat 0) with 0 in Habove; lra |].
  destruct (Qlt_le_dec x (Qnat k)); [auto |]. exists k. split; [easy |].
  intros l Hl. destruct (le_lt_dec l k) as [| Hmore%Qnat_le]; [easy | lra].
Qed.

Section RunningTime.
  Variables (I : instance) (epsilon L : Q).
  Hypothesis I_is_valid : valid_instance I.
  Hypothesis epsilon_in_range : 0 < epsilon <= 1.
  Hypothesis L_is_large_enough : log2_at_most (magnitude I) L.

  Local Notation m := (machines I).
  Local Notation n := (job_count I).
  Local Notation K := (K I epsilon L).
  Local Notation program := (timed_A_epsilon I epsilon).
  Local Hint Resolve least_h_picks_a_member : core.

  Lemma K_exceeds_n : Qnat (S n) <= K.
  Proof.
    rewrite K_by_delta by easy. pose proof (delta_in_range I epsilon epsilon_in_range).
    pose proof (log2_nonneg _ _ L_is_large_enough). pose proof (Qnat_nonneg (S n)).
    assert (Qnat (S n) * L <= Qnat (S n) * L / delta I epsilon).
    { assert (0 <= Qnat (S n) * L) by nra. apply Qle_shift_div_l; nra. }
    destruct (le_lt_dec (S n) 2) as [Hfew%Qnat_le | Hmany]; [change (Qnat 2) with 2 in Hfew; nra |].
    enough (Qnat 1 * 1 <= L) by (change (Qnat 1) with 1 in *; nra).
    apply steps_at_most_log2, log2_of_smaller with (magnitude I); [lra | split; [easy |] | easy].
    eapply Qle_trans; [apply (Qnat_le 2 n); lia | apply Q.le_max_l].
  Qed.

  Lemma program_is_right_and_fast :
    result program = A_epsilon I epsilon /\
    Qnat (steps program) <= 120 * Qnat m ^^ 5 * (Qnat n + 1) * K ^^ (m + 1) /\
    (longest_fraction program <= 10 * input_bits I epsilon)%nat.
  Proof.
    assert (HK : 1 <= K) by now apply K_at_least_1. pose proof (proj1 I_is_valid) as Hsome.
    pose proof (Qnat_at_least_1 m Hsome) as Hm.
    pose proof (power_le_exponent K 1 m HK Hsome) as Hpower.
    change (K ^^ 1) with (K * 1) in Hpower. assert (K <= Qnat m * K ^^ m) by nra.
    destruct (rounding_down K) as (parts & Hparts & Hfew_parts); [lra |].
    destruct (rounding_down (Qnat m * (Qnat m * K ^^ m))) as (states & Hstates & Hfew_states);
      [nra |].
    destruct (whole_cost I epsilon states parts) as [Hresult Hsteps%Qnat_le Hshort];
      [easy | lra | ..].
    - split; [apply Hfew_parts, K_exceeds_n | apply Hfew_states; nra].
    - intros j Hj. apply Hfew_states. unfold generated. rewrite extend_length, Qnat_mul.
      apply Qmult_le_l; [lra | now apply kept_at_most_sharp].
    - intros j e Hj He. apply Hfew_parts, parts_at_most_K; (easy || lia).
    - split; [easy | split; [| lia]]. eapply Qle_trans; [exact Hsteps |].
      rewrite !Qnat_mul, (Qnat_succ n), power_add. change (Qnat 120) with 120. cbn [power].
      pose proof (product_le _ _ _ _ (conj (Qnat_nonneg _) Hparts) (conj (Qnat_nonneg _) Hstates))
        as Hwork.
      apply (Qmult_le_compat_r _ _ ((Qnat n + 1) * Qnat m ^^ 3)) in Hwork;
        [cbn [power] in Hwork; lra |].
      apply Qmult_le_0_compat; [pose proof (Qnat_nonneg n) | apply power_nonneg]; lra.
  Qed.

  Lemma sharp_bound_is_within_the_manuscripts : (1 <= n)%nat -> 1 <= L ->
    120 * Qnat m ^^ 5 * (Qnat n + 1) * K ^^ (m + 1) <=
    240 * Qnat m ^^ 5 * 10 ^^ (m + 1) * (Qnat n ^^ (2 * m + 3) * L ^^ (m + 2) / epsilon ^^ (m + 1)).
  Proof.
    intros Hn%Qnat_at_least_1 HL. assert (HK : 1 <= K) by now apply K_at_least_1.
    assert (Hscaled : K * epsilon <= 10 * Qnat n ^^ 2 * L).
    { setoid_replace (K * epsilon) with (2 * (Qnat n + 1) ^^ 2 * L + 2 * epsilon)
        by (unfold Vocabulary.K; field; lra).
      cbn [power]. assert (2 * (Qnat n + 1) * (Qnat n + 1) + 2 <= 10 * Qnat n * Qnat n) by nra.
      nra. }
    assert (Hpower : (K * epsilon) ^^ (m + 1) <= (10 * Qnat n ^^ 2 * L) ^^ (m + 1))
      by (apply power_le_base; split; [nra | easy]).
    assert (Hpositive : 0 < epsilon ^^ (m + 1))
      by (generalize (m + 1)%nat; intros l; induction l; cbn [power]; nra).
    assert (Hlayers : Qnat n + 1 <= 2 * Qnat n * L) by nra.
    assert (Hboth : (Qnat n + 1) * (K * epsilon) ^^ (m + 1) <=
      2 * Qnat n * L * (10 * Qnat n ^^ 2 * L) ^^ (m + 1)).
    { apply product_le; split; [lra | easy | apply power_nonneg; nra | easy]. }
    apply (Qmult_le_compat_r _ _ (Qnat m ^^ 5)) in Hboth; [| apply power_nonneg, Qnat_nonneg].
    rewrite !power_of_product, power_of_power in Hboth.
    replace (2 * m + 3)%nat with (S (2 * (m + 1))) by lia.
    replace (m + 2)%nat with (S (m + 1)) by lia.
    unfold Qdiv. rewrite Qmult_assoc. apply Qle_shift_div_l; [easy |]. cbn [power] in *. lra.
  Qed.
End RunningTime.
