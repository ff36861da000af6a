(** * Sorting by [order_key] meets the exchange condition whenever any order does

    The condition itself cannot drive a sort: two jobs may fail it both ways, and
    a job with α = b = c = 0 ties with all others, so it is not transitive. *)

From Coq Require Import Bool List Sorted Permutation QArith Lia Lqa.
From Ptct.variants Require Export Values.

(** ** Neighbours in a list *)

Section Neighbours.
  Context {A : Type} (before : A -> A -> Prop).

  Lemma sorted_iff_neighbours l :
    Sorted before l <-> forall x y, In (x, y) (combine l (tl l)) -> before x y.
  Proof.
    induction l as [| first [| second l] IH]; try now repeat constructor. split.
    - intros [Hrest Hfirst%HdRel_inv]%Sorted_inv x y [[= <- <-] | Hlater]; [easy | now apply IH].
    - intros H. constructor; [apply IH; intros x y Hxy | constructor];
        apply H; [now right | now left].
  Qed.

  Lemma sorted_items_are_comparable l x y :
    StronglySorted before l -> In x l -> In y l -> x = y \/ before x y \/ before y x.
  Proof.
    induction 1 as [| first l _ IH Hfirst]; [easy |]. rewrite Forall_forall in Hfirst.
    intros [<- | Hx] [<- | Hy]; auto.
  Qed.
End Neighbours.

Lemma quotients_compare u v x y : 0 < v -> 0 < y -> u / v <= x / y <-> u * y <= x * v.
Proof.
  intros Hv Hy. rewrite <- (Qmult_le_r _ _ (v * y)) by nra.
  setoid_replace (u / v * (v * y)) with (u * y) by (field; lra).
  now setoid_replace (x / y * (v * y)) with (x * v) by (field; lra).
Qed.

Section JobOrder.
  Variable V : variant.
  Hypothesis V_is_valid : valid_variant V.

  Local Notation alpha := (rate V).
  Local Notation b := (base_time V).
  Local Notation c := (delay_cost V).
  Local Notation key := (order_key V).
  Local Notation may_precede := (may_precede V).

  Lemma signs j : 0 <= alpha j /\ 0 <= b j /\ 0 <= c j.
  Proof.
    pose proof (job_data_nonneg V V_is_valid j). pose proof (counted_weight_nonneg V V_is_valid j).
    unfold delay_cost. nra.
  Qed.

  (** ** The key and the condition *)

  Definition takes_no_time (j : job) : Prop := alpha j == 0 /\ b j == 0.

  Lemma key_is_zero_or_positive j :
    takes_no_time j /\ key j == 0 \/ 0 < alpha j + b j /\ 0 < key j.
  Proof.
    pose proof (signs j). unfold takes_no_time, order_key.
    destruct (Qlt_le_dec 0 (alpha j + b j)); [right | left]; (split; [lra |]).
    - apply Qlt_shift_div_l; lra.
    - setoid_replace (alpha j + 2 * b j) with 0 by lra. apply Qmult_0_l.
  Qed.

  Lemma instant_job_may_precede j k : takes_no_time j -> may_precede j k.
  Proof.
    intros [Halpha Hb]. pose proof (signs j). pose proof (signs k).
    unfold Algorithm.may_precede. rewrite Halpha, Hb. nra.
  Qed.

  (** If k may precede j, no slack of theirs is negative. If also key(j) <= key(k),
      the slacks add up to at most 0, so all vanish. *)
  Lemma key_picks_a_good_direction j k : key j <= key k -> may_precede k j -> may_precede j k.
  Proof.
    intros Hkeys (Hclock & Hslope & Hconstant).
    destruct (key_is_zero_or_positive j) as [[Hj _] | Hj]; [now apply instant_job_may_precede |].
    destruct (key_is_zero_or_positive k) as [[_ Hk] | Hk]; [lra |].
    pose proof (signs j). pose proof (signs k).
    unfold order_key in Hkeys. rewrite quotients_compare in Hkeys by lra. repeat split; lra.
  Qed.

  (** Each inequality compares two ratios, and passes through a job unless the
      job's ratio is 0/0. Then its third number is positive and settles the matter. *)
  Lemma ratios_chain (x y : job -> Q) i j k :
    0 <= x i -> 0 <= y i -> 0 <= x k -> 0 <= y k -> 0 < x j + y j ->
    x i * y j <= x j * y i -> x j * y k <= x k * y j -> x i * y k <= x k * y i.
  Proof.
    intros Hxi Hyi Hxk Hyk Hj Hij Hjk. apply (Qmult_le_r _ _ _ Hj).
    pose proof (Qmult_le_compat_r _ _ _ Hij Hxk). pose proof (Qmult_le_compat_r _ _ _ Hij Hyk).
    pose proof (Qmult_le_compat_r _ _ _ Hjk Hxi). pose proof (Qmult_le_compat_r _ _ _ Hjk Hyi). lra.
  Qed.

  Lemma condition_passes_through j i k :
    0 < alpha j + b j -> may_precede i j -> may_precede j k -> may_precede i k.
  Proof.
    intros Hj (Hij1 & Hij2 & Hij3) (Hjk1 & Hjk2 & Hjk3).
    pose proof (signs i). pose proof (signs j). pose proof (signs k).
    repeat split.
    - apply (ratios_chain b alpha i j k); lra.
    - destruct (Qlt_le_dec 0 (alpha j + c j)); [apply (ratios_chain alpha c i j k); lra |].
      assert (Hc : c j == 0) by lra. rewrite Hc in Hjk3. assert (c k == 0) as ->.
      { apply Qle_antisym, signs. apply (Qmult_le_l _ _ (b j)); lra. }
      rewrite Qmult_0_r. now apply Qmult_le_0_compat.
    - destruct (Qlt_le_dec 0 (b j + c j)); [apply (ratios_chain b c i j k); lra |].
      assert (Hb : b j == 0) by lra. rewrite Hb in Hij1. assert (b i == 0) as ->.
      { apply Qle_antisym, signs. apply (Qmult_le_r _ _ (alpha j)); lra. }
      rewrite Qmult_0_l. now apply Qmult_le_0_compat.
  Qed.

  Definition in_order (j k : job) : Prop := key j <= key k /\ may_precede j k.

  Lemma in_order_trans i j k : in_order i j -> in_order j k -> in_order i k.
  Proof.
    intros [Hkey_ij Hij] [Hkey_jk Hjk]. split; [lra |].
    destruct (key_is_zero_or_positive i) as [[Hi _] | Hi]; [now apply instant_job_may_precede |].
    destruct (key_is_zero_or_positive j) as [[_ Hj] | Hj]; [lra |].
    now apply (condition_passes_through j).
  Qed.

  (** ** The test of neighbours decides whether any order meets the condition *)

  Local Notation order := (job_order V).

  Lemma may_precede_test_spec j k : may_precede_test V j k = true <-> may_precede j k.
  Proof.
    unfold may_precede_test, Algorithm.may_precede. rewrite !andb_true_iff, !Qle_bool_iff. tauto.
  Qed.

  Lemma neighbours_have_rising_keys j k : In (j, k) (combine order (tl order)) -> key j <= key k.
  Proof. revert j k. apply sorted_iff_neighbours, StronglySorted_Sorted, sort_by_sorts. Qed.

  Lemma job_order_suits_without_conflict : first_conflict V = None -> is_exchange_order V order.
  Proof.
    intros Hnone. split; [apply sort_by_permutes |].
    assert (Hsorted : StronglySorted in_order order).
    { apply Sorted_StronglySorted; [exact in_order_trans |]. apply sorted_iff_neighbours.
      intros j k Hjk. split; [now apply neighbours_have_rising_keys |].
      now apply (find_none _ _ Hnone), negb_false_iff, may_precede_test_spec in Hjk. }
    clear Hnone. induction Hsorted as [| j later _ IH Hj]; constructor; [easy |].
    revert Hj. apply Forall_impl. now intros k [].
  Qed.

  Lemma first_conflict_is_mutual j k : first_conflict V = Some (j, k) ->
    In j (all_jobs V) /\ In k (all_jobs V) /\ ~ may_precede j k /\ ~ may_precede k j.
  Proof.
    intros [Hjk Hfails]%find_some.
    rewrite negb_true_iff, <- not_true_iff_false, may_precede_test_spec in Hfails.
    rewrite <- (sort_by_permutes key (all_jobs V)). fold order. repeat split; [| | easy |].
    - exact (in_combine_l _ _ _ _ Hjk).
    - apply in_combine_r in Hjk. destruct order; [easy | now right].
    - auto using key_picks_a_good_direction, neighbours_have_rising_keys.
  Qed.

  Lemma no_conflict_among_comparable_jobs :
    (forall j k, In j (all_jobs V) -> In k (all_jobs V) -> may_precede j k \/ may_precede k j) ->
    first_conflict V = None.
  Proof.
    intros Hcomparable. destruct (first_conflict V) as [[j k] |] eqn:Hconflict; [| easy].
    apply first_conflict_is_mutual in Hconflict. specialize (Hcomparable j k). tauto.
  Qed.

  Lemma no_conflict_if_some_order_suits other :
    is_exchange_order V other -> first_conflict V = None.
  Proof.
    intros [Hall Hsorted]. apply no_conflict_among_comparable_jobs. intros j k.
    rewrite <- Hall. intros Hj Hk.
    destruct (sorted_items_are_comparable _ _ j k Hsorted Hj Hk) as [-> |]; [left | easy].
    repeat split; lra.
  Qed.

  (** ** Variants in which no two jobs conflict *)

  (** With [r] the jobs' own factors, p = r·(A + B·s). The order is by r/c. *)
  Lemma no_conflict_for_proportional_times A B : 0 <= A -> 0 <= B ->
    (forall j, exists r, forall s, duration V j s == r * (A + B * s)) -> first_conflict V = None.
  Proof.
    intros HA HB Hform. apply no_conflict_among_comparable_jobs. intros j k _ _.
    assert (Hdata : forall l, exists r, b l == r * A /\ alpha l == r * B).
    { intros l. destruct (Hform l) as [r Hr]. exists r. unfold duration in Hr.
      pose proof (Hr 0). pose proof (Hr 1). lra. }
    destruct (Hdata j) as (r & Hbj & Halphaj), (Hdata k) as (r' & Hbk & Halphak).
    unfold Algorithm.may_precede. rewrite Hbj, Halphaj, Hbk, Halphak.
    destruct (Qlt_le_dec (r * c k) (r' * c j)); [left | right]; repeat split; nra.
  Qed.

  Lemma no_conflict_without_base_times : (forall j, b j == 0) -> first_conflict V = None.
  Proof.
    intros Hb. apply (no_conflict_for_proportional_times 0 1); [easy .. |].
    intros j. exists (alpha j). intros s. unfold duration. rewrite Hb. ring.
  Qed.

  Lemma no_conflict_without_deterioration : (forall j, alpha j == 0) -> first_conflict V = None.
  Proof.
    intros Halpha. apply (no_conflict_for_proportional_times 1 0); [easy .. |].
    intros j. exists (b j). intros s. unfold duration. rewrite Halpha. ring.
  Qed.

  (** Here c = 0, and the order is by b/α. *)
  Lemma no_conflict_for_makespan_and_total_load :
    goal V = Makespan \/ goal V = TotalLoad -> first_conflict V = None.
  Proof.
    intros Hgoal. apply no_conflict_among_comparable_jobs. intros j k _ _.
    unfold Algorithm.may_precede, delay_cost, counted_weight.
    destruct Hgoal as [-> | ->], (Qlt_le_dec (b j * alpha k) (b k * alpha j)); lra.
  Qed.
End JobOrder.
