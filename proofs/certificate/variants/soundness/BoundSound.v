(** * From a rule's target to a bound on the value of every schedule *)

From Ptct.certificate.variants.soundness Require Export FluidSound ProductSound LayersSound GrainSound.
From Ptct.variants Require Export Spec.

Lemma every_rule_is_sound pool u target deadline s jobs r :
  NoDup pool -> 0 <= u -> are_clocks s -> sorted_by s pool -> StronglySorted precedes jobs ->
  check_rule u target deadline (map s pool) jobs r = Accepted -> target_is_reached pool u target deadline s jobs.
Proof.
  intros ? ? ? ? ?. destruct r as [| | []]; cbn [check_rule].
  - now apply fluid_rule_is_sound.
  - now apply product_rule_is_sound.
  - now apply backward_search_is_sound.
  - now apply forward_search_is_sound.
Qed.

Lemma sorted_images {A B} (before : B -> B -> Prop) (g : A -> B) l :
  StronglySorted before (map g l) <-> StronglySorted (fun x y => before (g x) (g y)) l.
Proof.
  induction l as [| x l IH]; [split; constructor |].
  split; intros [Hrest%IH Hfirst]%StronglySorted_inv; constructor; try easy;
    now apply (Forall_map g (before (g x))).
Qed.

Section Bound.
  Variable V : variant.
  Hypothesis V_is_valid : valid_variant V.

  Local Notation start := (start_time V).
  Local Notation u := (load_weight (goal V)).
  Local Notation ending s i := (last_clock V (start i) (nth i s [])).

  (** The machines that start before the deadline, by their start times. *)
  Lemma machines_before deadline : exists pool,
    sort_by (fun time => time) (filter (is_before deadline) (start_times V)) = map start pool /\
    sorted_by start pool /\
    Permutation (filter (fun i => is_before deadline (start i)) (all_machines V)) pool.
  Proof.
    set (kept := filter _ (start_times V)). pose proof (sort_by_sorts (fun time => time) kept) as Hsorted.
    assert (Hkept : kept = map start (filter (fun i => is_before deadline (start i)) (all_machines V))).
    { subst kept. rewrite <- (list_by_positions (start_times V) 0) at 1.
      change (map _ (seq _ _)) with (map start (all_machines V)).
      induction (all_machines V) as [| i ? IH]; cbn [map filter]; [easy |]. rewrite IH. now destruct is_before. }
    pose proof (sort_by_permutes (fun time => time) kept) as Hsame. rewrite Hkept in Hsame at 2.
    apply Permutation_map_inv in Hsame as (pool & Hpool & Hsame). exists pool.
    rewrite Hpool in Hsorted. now apply (sorted_images Qle start) in Hsorted.
  Qed.

  (** ** The objectives as one sum *)

  Lemma figures_are_not_below_the_start time jobs : 0 <= time ->
    time <= last_clock V time jobs /\ 0 <= weighted_sum V time jobs.
  Proof.
    intros. apply (listed_jobs_are_no_worse V V_is_valid [] jobs); try constructor; easy || lra.
  Qed.

  Lemma clocks_are_not_weighted jobs : u == 1 -> forall time, weighted_sum V time jobs == 0.
  Proof.
    intros Hu. induction jobs as [| j jobs IH]; intros time; [easy |]. cbn [weighted_sum].
    rewrite IH. unfold counted_weight. destruct (goal V); try easy; ring.
  Qed.

  Lemma value_as_one_sum s : goal V <> Makespan ->
    value V s == sum_over (all_machines V) (fun i => weighted_sum V (start i) (nth i s []) + u * ending s i).
  Proof.
    intros Hgoal. transitivity (sum_over (all_machines V) (fun i => machine_value V (start i) (nth i s []))).
    { unfold value. now destruct (goal V). }
    apply sum_equal. intros i _. pose proof (fun H => clocks_are_not_weighted (nth i s []) H (start i)) as Hzero.
    destruct (nth i s []); [unfold machine_value | rewrite machine_value_by_figures; auto using start_time_nonneg; [| easy]].
    - destruct (goal V); try easy; cbn; lra.
    - destruct (goal V); try easy; cbn [load_weight] in *; lra.
  Qed.

  Lemma value_nonneg s : 0 <= value V s.
  Proof.
    destruct (goal V) eqn:Hgoal; try (unfold value; rewrite Hgoal; apply maximum_nonneg);
      rewrite value_as_one_sum by congruence; apply sum_nonneg, Forall_map, Forall_forall; intros i _;
      pose proof (start_time_nonneg V V_is_valid i) as Hstart;
      destruct (figures_are_not_below_the_start _ (nth i s []) Hstart); rewrite Hgoal; cbn [load_weight]; lra.
  Qed.

  Lemma used_machine_exists (s : schedule) j k : is_schedule V s -> In j (nth k s []) -> In k (all_machines V).
  Proof.
    intros [Hlength _] Hj. apply in_all_machines. rewrite <- Hlength.
    destruct (le_lt_dec (length s) k); [now rewrite nth_overflow in Hj | easy].
  Qed.

  Lemma used_machine_ends_by_the_makespan s j k : goal V = Makespan -> is_schedule V s ->
    In j (nth k s []) -> start k <= ending s k <= value V s.
  Proof.
    intros Hgoal Hs Hj. pose proof (start_time_nonneg V V_is_valid k) as Hstart.
    split; [now apply figures_are_not_below_the_start |].
    pose proof (machine_value_by_figures V V_is_valid _ (nth k s []) Hstart) as Hlast.
    unfold value. rewrite Hgoal in *. rewrite <- Hlast by now destruct (nth k s []).
    now apply maximum_is_above, (in_map (fun i => machine_value V (start i) (nth i s []))), (used_machine_exists s j).
  Qed.

  (** ** The two goals *)

  Variable order : list job.
  Hypothesis order_is_sorted : StronglySorted (may_precede V) order.
  Hypothesis order_has_no_repeats : NoDup order.
  Hypothesis order_has_only_jobs : incl order (all_jobs V).

  Lemma load_weight_nonneg : 0 <= u.
  Proof. now destruct (goal V). Qed.

  Lemma order_is_scheduled s : is_schedule V s -> incl order (concat s).
  Proof. intros [_ Hall] j Hj. rewrite Hall. auto. Qed.

  Lemma target_bounds_a_sum pool bound : goal V <> Makespan -> Permutation (all_machines V) pool ->
    target_is_reached pool u bound None start (map (data_of V) order) -> value_at_least V bound.
  Proof.
    intros Hgoal Hpool Hreached s Hs.
    destruct (some_assignment_is_no_worse V V_is_valid pool) with s order u as (p & Hp & _ & Hcost);
      auto using load_weight_nonneg, order_is_scheduled.
    - rewrite <- Hpool. apply seq_NoDup.
    - intros j k Hj. rewrite <- Hpool. now apply (used_machine_exists s j).
    - rewrite value_as_one_sum, (sum_permuted _ _ (Permutation_map _ Hpool)) by easy.
      eapply Qle_trans; [now apply (Hreached p) | exact Hcost].
  Qed.

  Lemma target_bounds_the_makespan pool B : goal V = Makespan -> job_list V <> [] -> NoDup pool ->
    (forall i, In i pool <-> In i (all_machines V) /\ start i < B) ->
    (pool <> [] -> target_is_reached pool u (size pool * B) (Some B) start (map (data_of V) order)) ->
    value_at_least V B.
  Proof.
    intros Hgoal Hsome Hdistinct Hpool Hreached s Hs. apply Qnot_lt_le. intros Hearly.
    assert (Hused : forall j k, In j (nth k s []) -> In k pool).
    { intros j k Hj. pose proof (used_machine_ends_by_the_makespan s j k Hgoal Hs Hj).
      apply Hpool. split; [now apply (used_machine_exists s j) | lra]. }
    assert (Hends : forall i, In i pool -> ending s i < B).
    { intros i [_ ?]%Hpool. pose proof (fun j => used_machine_ends_by_the_makespan s j i Hgoal Hs) as Hend.
      destruct (nth i s []) as [| j ?]; [easy |]. specialize (Hend j (in_eq _ _)). lra. }
    assert (exists k, In k pool) as [k Hk].
    { assert (In 0%nat (concat s)) as (own & (k & _ & <-)%(In_nth _ _ []) & ?)%in_concat; [| eauto].
      rewrite (proj2 Hs). unfold all_jobs, job_count. cbn. destruct (job_list V); [easy | now left]. }
    destruct (some_assignment_is_no_worse V V_is_valid pool) with s order u as (p & Hp & Hfinal & Hcost);
      auto using load_weight_nonneg, order_is_scheduled.
    eapply Qle_trans in Hcost; [| apply Hreached; [now intros -> | easy |]].
    2: { intros ? i [= <-] ?%Hends. specialize (Hfinal i). lra. }
    rewrite (sum_equal _ (fun i => ending s i)) in Hcost
      by (intros; rewrite clocks_are_not_weighted; rewrite Hgoal; cbn [load_weight]; ring).
    destruct pool as [| first others]; [easy |]. pose proof (Hends first (in_eq _ _)).
    assert (Hothers : sum_over others (fun i => ending s i) <= sum_over others (fun _ => B))
      by (apply sum_le; auto using Qlt_le_weak with datatypes).
    unfold size in Hcost. cbn [map length] in Hcost. rewrite sum_cons, Qnat_succ in Hcost.
    rewrite sum_constant in Hothers. lra.
  Qed.

  Lemma bound_test_is_sound bound r : job_list V <> [] ->
    check_bound V bound (map (data_of V) order) r = Accepted -> value_at_least V bound.
  Proof.
    unfold check_bound. intros Hsome H. destruct (Qle_bool_spec bound 0).
    { intros s _. pose proof (value_nonneg s). lra. }
    destruct (machines_before (deadline_for (goal V) bound)) as (pool & Hstarts & Hsorted & Hpool).
    rewrite Hstarts, count_of_is_length, map_length in H. set (target := match deadline_for _ _ with Some _ => _ | _ => _ end) in H.
    assert (Hdistinct : NoDup pool) by (rewrite <- Hpool; apply NoDup_filter, seq_NoDup).
    assert (Hreached : pool <> [] ->
              target_is_reached pool u target (deadline_for (goal V) bound) start (map (data_of V) order)).
    { intros Hmachine. apply (every_rule_is_sound _ _ _ _ _ _ r Hdistinct load_weight_nonneg);
        [exact (start_time_nonneg V V_is_valid) | easy | now apply sorted_images | now destruct pool]. }
    assert (goal V = Makespan \/ goal V <> Makespan /\ deadline_for (goal V) bound = None)
      as [Hgoal | [Hgoal Hnone]] by (clear; destruct (goal V); auto; now right); subst target.
    - apply (target_bounds_the_makespan pool); try easy; [| now rewrite Hgoal in *].
      intros i. rewrite <- Hpool, filter_In, Hgoal. cbn [deadline_for is_before].
      destruct (Qle_bool_spec bound (start i)); intuition (easy || lra).
    - rewrite Hnone in *. assert (Hall : Permutation (all_machines V) pool).
      { rewrite <- Hpool. clear. induction (all_machines V); now constructor. }
      apply (target_bounds_a_sum pool), Hreached; try easy. intros ->. apply Permutation_length in Hall.
      unfold all_machines in Hall. rewrite seq_length in Hall. pose proof (some_machine_exists V V_is_valid).
      cbn [length] in Hall. lia.
  Qed.
End Bound.
