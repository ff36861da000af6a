(** * The range of f and h in the general A_ε

    Property 3 needs each value to be 0 or at least some unit. A positive clock is at
    least the least positive start or base time, and h is made of weighted clocks. *)

From Coq Require Import Bool List Arith QArith Qminmax Lia Lqa.
From Ptct.variants Require Export States.

Definition zero_or_from (unit x : Q) : Prop := x == 0 \/ unit <= x.

Lemma below_the_minimum_iff bound first others :
  bound < fold_right Qmin first others <-> Forall (Qlt bound) (first :: others).
Proof.
  induction others as [| next others IH]; cbn [fold_right]; [rewrite Forall_cons_iff; intuition |].
  rewrite Q.min_glb_lt_iff, IH, !Forall_cons_iff. tauto.
Qed.

Lemma least_positive_spec l :
  0 < least_positive l /\ forall x, In x l -> 0 < x -> least_positive l <= x.
Proof.
  unfold least_positive. set (positives := filter _ l).
  assert (Hpositives : forall x, In x positives <-> In x l /\ 0 < x).
  { intros x. unfold positives.
    rewrite filter_In, negb_true_iff, <- not_true_iff_false, Qle_bool_iff. intuition lra. }
  destruct positives as [| first others]; split; [easy | | |].
  - intros x Hx Hpositive. now destruct (proj2 (Hpositives x)).
  - apply below_the_minimum_iff, Forall_forall. apply Hpositives.
  - intros x Hx Hpositive. apply Qnot_lt_le. rewrite below_the_minimum_iff, Forall_forall.
    intros Hbelow. now apply (Qlt_irrefl x), Hbelow, Hpositives.
Qed.

Lemma listed_or_zero_is_in_range l x : 0 <= x -> In x l \/ x = 0 ->
  zero_or_from (least_positive l) x /\ x <= maximum l.
Proof.
  intros Hx [Hin | ->]; [| split; [now left | apply maximum_nonneg]].
  split; [| now apply maximum_is_above].
  destruct (Qlt_le_dec 0 x); [right; now apply least_positive_spec | left; lra].
Qed.

Section Ranges.
  Variables (V : variant) (order : list job).
  Hypothesis V_is_valid : valid_variant V.

  Local Notation m := (machines V).
  Local Notation reachable := (reachable V order).
  Local Notation least_time := (least_positive (given_times V)).
  Local Notation largest_time := (maximum (given_times V)).
  Local Notation least_weight := (least_positive (given_weights V)).
  Local Notation largest_weight := (maximum (given_weights V)).
  Local Notation growth := (1 + alpha_max V).

  (** ** The given numbers *)

  Lemma start_time_in_range i :
    zero_or_from least_time (start_time V i) /\ start_time V i <= largest_time.
  Proof.
    apply listed_or_zero_is_in_range; [now apply start_time_nonneg |].
    destruct (nth_in_or_default i (start_times V) 0); [left; apply in_or_app |]; auto.
  Qed.

  Lemma base_time_in_range j :
    zero_or_from least_time (base_time V j) /\ base_time V j <= largest_time.
  Proof.
    apply listed_or_zero_is_in_range; [now apply job_data_nonneg |].
    destruct (nth_in_or_default j (map job_base_time (job_list V)) 0);
      [left; apply in_or_app |]; auto.
  Qed.

  Lemma counted_weight_in_range j :
    zero_or_from least_weight (counted_weight V j) /\ counted_weight V j <= largest_weight.
  Proof.
    apply listed_or_zero_is_in_range; [now apply counted_weight_nonneg |].
    destruct (Nat.lt_ge_cases j (job_count V)) as [Hj | Hj].
    - left. right. apply in_map, in_seq. lia.
    - unfold counted_weight at 1 2. destruct (goal V); auto; [now do 2 left | right].
      apply nth_overflow. revert Hj. unfold job_count. cbn [rates machines_and_rates].
      now rewrite !map_length.
  Qed.

  Lemma weights_surround_1 : 0 < least_weight <= 1 /\ 1 <= largest_weight.
  Proof.
    destruct (least_positive_spec (given_weights V)) as [Hpositive Hleast].
    repeat split; [easy | apply Hleast; [now left | easy] | apply maximum_is_above; now left].
  Qed.

  Lemma rate_in_range j : 0 <= rate V j <= alpha_max V.
  Proof.
    pose proof (proj1 (job_data_nonneg V V_is_valid j)) as Hrate. split; [easy |].
    apply (listed_or_zero_is_in_range (rates V)); [easy |].
    destruct (nth_in_or_default j (rates V) 0); auto.
  Qed.

  (** ** Positive values are not small *)

  Lemma finish_is_not_small j start :
    zero_or_from least_time start -> zero_or_from least_time (start + duration V j start).
  Proof.
    pose proof (base_time_in_range j). pose proof (rate_in_range j).
    pose proof (proj1 (least_positive_spec (given_times V))). unfold zero_or_from, duration in *.
    intros [-> | Hstart]; [lra | right; nra].
  Qed.

  Lemma f_is_not_small j s :
    reachable j s -> forall i, (i < m)%nat -> zero_or_from least_time (f i s).
  Proof.
    induction 1 as [| j s k _ IH Hk]; intros i Hi; [apply start_time_in_range |].
    unfold zero_or_from. rewrite general_f_after_assign by easy.
    destruct (i =? k); [apply finish_is_not_small |]; now apply IH.
  Qed.

  Lemma initial_load : goal V = TotalLoad ->
    h (general_initial_state V) == sum (map (start_time V) (all_machines V)).
  Proof.
    intros Hgoal. unfold start_time. cbn [general_initial_state h].
    now rewrite Hgoal, Qred_correct, (list_by_positions (start_times V)).
  Qed.

  Lemma total_load_covers_each_clock j s : goal V = TotalLoad -> reachable j s ->
    forall i, (i < m)%nat -> f i s <= h s.
  Proof.
    intros Hgoal. induction 1 as [| j s k Hs IH Hk]; intros i Hi.
    - rewrite initial_load by easy. change (f i _) with (start_time V i).
      apply (in_all_machines V), in_split in Hi as (before & after & ->).
      assert (Hsum : forall l, 0 <= sum (map (start_time V) l)).
      { intros l. apply sum_nonneg, Forall_map, Forall_forall. auto using start_time_nonneg. }
      rewrite map_app, sum_app, map_cons, sum_cons.
      pose proof (Hsum before). pose proof (Hsum after). lra.
    - rewrite general_h_after_assign, general_f_after_assign by easy. unfold next_value.
      rewrite Hgoal. specialize (IH i Hi). destruct (Nat.eqb_spec i k) as [-> |]; [lra |].
      assert (0 <= duration V (nth j order 0%nat) (f k s)); [| lra].
      now apply duration_nonneg, (general_f_nonneg V order V_is_valid j).
  Qed.

  Local Notation unit := (least_time * least_weight).

  Lemma unit_in_range : 0 < unit <= least_time.
  Proof.
    pose proof weights_surround_1. pose proof (proj1 (least_positive_spec (given_times V))). nra.
  Qed.

  Lemma next_value_is_not_small before j start : (goal V = TotalLoad -> start <= before) ->
    zero_or_from unit before -> zero_or_from least_time start ->
    zero_or_from unit (next_value V before j start).
  Proof.
    intros Hload Hbefore Hstart. pose proof (finish_is_not_small j start Hstart) as Hfinish.
    pose proof unit_in_range. pose proof (proj1 (counted_weight_in_range j)) as Hweight.
    pose proof (duration_nonneg V V_is_valid j start). pose proof weights_surround_1.
    unfold counted_weight in Hweight at 1. unfold next_value, zero_or_from in *.
    destruct (goal V); [lra | | | specialize (Hload eq_refl); lra].
    - set (finish := start + duration V j start) in *.
      enough (weight V j * finish == 0 \/ unit <= weight V j * finish) by lra.
      destruct Hweight as [-> | Hweight], Hfinish as [-> | Hfinish]; [lra .. | right; nra].
    - destruct (Q.max_spec before (start + duration V j start)) as [[_ ->] | [_ ->]]; lra.
  Qed.

  Lemma h_is_not_small j s : reachable j s -> zero_or_from unit (h s).
  Proof.
    unfold zero_or_from. induction 1 as [| j s k Hs IH Hk].
    - destruct (goal V) eqn:Hgoal; try (left; cbn [general_initial_state h]; now rewrite Hgoal).
      rewrite initial_load by easy. induction (all_machines V) as [| i others IH]; [now left |].
      rewrite map_cons, sum_cons. pose proof unit_in_range.
      destruct (start_time_in_range i) as [[] _]; lra.
    - rewrite general_h_after_assign.
      apply next_value_is_not_small; eauto using total_load_covers_each_clock, f_is_not_small.
  Qed.

  (** ** No value is large *)

  Definition clock_limit (j : nat) : Q := largest_time * Qnat (S j) * growth ^^ j.

  Lemma finish_is_not_large j job start : 0 <= start <= clock_limit j ->
    start + duration V job start <= clock_limit (S j).
  Proof.
    intros Hstart. pose proof (rate_in_range job). destruct (base_time_in_range job) as [_ Hbase].
    assert (1 <= growth ^^ S j) by (apply power_at_least_1; lra).
    pose proof (maximum_nonneg (given_times V)).
    setoid_replace (clock_limit (S j)) with (growth * clock_limit j + largest_time * growth ^^ S j)
      by (unfold clock_limit; rewrite (Qnat_succ (S j)); cbn [power]; ring).
    unfold duration. nra.
  Qed.

  Lemma clock_limit_grows j l : (j <= l)%nat -> 0 <= clock_limit j <= clock_limit l.
  Proof.
    intros Hjl. pose proof (rate_in_range 0%nat). pose proof (maximum_nonneg (given_times V)).
    pose proof (Qnat_nonneg (S j)). pose proof (Qnat_le (S j) (S l) ltac:(lia)).
    assert (0 <= growth ^^ j) by (apply power_nonneg; lra).
    unfold clock_limit. split; [auto using Qmult_le_0_compat |].
    apply product_le; split; [nra | nra | easy | apply power_le_exponent; [lra | easy]].
  Qed.

  Lemma f_is_not_large j s : reachable j s -> forall i, (i < m)%nat -> f i s <= clock_limit j.
  Proof.
    induction 1 as [| j s k Hs IH Hk]; intros i Hi.
    - unfold clock_limit. rewrite !Qmult_1_r. apply start_time_in_range.
    - rewrite general_f_after_assign by easy. specialize (IH i Hi). destruct (i =? k).
      + apply finish_is_not_large.
        split; [now apply (general_f_nonneg V order V_is_valid j) | easy].
      + pose proof (clock_limit_grows j (S j) ltac:(lia)). lra.
  Qed.

  Lemma next_value_is_not_large before j start : 0 <= before -> 0 <= start ->
    next_value V before j start <= before + largest_weight * (start + duration V j start).
  Proof.
    intros Hbefore Hstart. pose proof (duration_nonneg V V_is_valid j start Hstart).
    pose proof (proj2 weights_surround_1).
    pose proof (proj2 (counted_weight_in_range j)) as Hweight.
    unfold counted_weight in Hweight at 1. unfold next_value.
    destruct (goal V); [| | apply Q.max_lub |]; nra.
  Qed.

  Lemma h_is_not_large j s :
    reachable j s -> h s <= Qnat (m + j) * (largest_weight * clock_limit j).
  Proof.
    pose proof (proj2 weights_surround_1). induction 1 as [| j s k Hs IH Hk].
    - pose proof (clock_limit_grows 0 0 (le_n _)). pose proof (Qnat_nonneg m). rewrite Nat.add_0_r.
      destruct (goal V) eqn:Hgoal.
      1-3: cbn [general_initial_state h]; rewrite Hgoal; apply Qmult_le_0_compat; nra.
      rewrite initial_load, <- (seq_length m 0), <- sum_constant by easy.
      apply sum_le. intros i Hi%in_all_machines.
      pose proof (f_is_not_large 0 _ (reached_initially V order) i Hi) as Hstart.
      change (f i _) with (start_time V i) in Hstart. nra.
    - pose proof (general_f_nonneg V order V_is_valid j s Hs k Hk) as Hstart.
      pose proof (f_is_not_large j s Hs k Hk) as Hlimit.
      pose proof (finish_is_not_large j (nth j order 0%nat) _ (conj Hstart Hlimit)).
      rewrite general_h_after_assign, Nat.add_succ_r, Qnat_succ. eapply Qle_trans.
      { apply next_value_is_not_large; [now apply (general_h_nonneg V order V_is_valid j) | easy]. }
      pose proof (clock_limit_grows j (S j) ltac:(lia)). pose proof (Qnat_nonneg (m + j)).
      assert (largest_weight * clock_limit j <= largest_weight * clock_limit (S j)) by nra. nra.
  Qed.

  (** ** The range of every f and h *)

  Local Notation n := (job_count V).

  Lemma unit_times_value_range :
    unit * value_range V == Qnat (m + n) * (largest_weight * clock_limit n).
  Proof.
    unfold value_range, spread, clock_limit. rewrite Nat.add_1_r.
    pose proof unit_in_range. pose proof weights_surround_1. field. lra.
  Qed.

  Lemma general_measures_in_range j s e : (j <= n)%nat -> reachable j s -> In e (measures V) ->
    zero_or_from unit (e s) /\ e s <= unit * value_range V.
  Proof.
    intros Hj Hs He. rewrite unit_times_value_range. pose proof (proj2 weights_surround_1).
    pose proof (clock_limit_grows j n Hj). apply in_measures in He as [-> | (i & Hi & ->)].
    - split; [now apply (h_is_not_small j) |]. eapply Qle_trans; [now apply (h_is_not_large j) |].
      apply product_le; split; [apply Qnat_nonneg | apply Qnat_le; lia | nra ..].
    - pose proof unit_in_range.
      split; [destruct (f_is_not_small j s Hs i Hi); [left | right]; lra |].
      pose proof (f_is_not_large j s Hs i Hi). pose proof (Qnat_at_least_1 (m + n) ltac:(lia)).
      assert (clock_limit n <= largest_weight * clock_limit n) by nra. nra.
  Qed.
End Ranges.
