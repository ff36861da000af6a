(** * The exchange argument

    An order that meets the exchange condition is best on every machine, from
    every start time. So it is enough to search the vectors. *)

From Coq Require Import List Sorted Permutation Arith QArith Qminmax Lia Lqa.
From Ptct.variants Require Export Values.

Section Exchange.
  Variable V : variant.
  Hypothesis V_is_valid : valid_variant V.

  (** ** Every objective follows one of two figures of a machine *)

  Fixpoint weighted_sum (start : Q) (jobs : list job) : Q :=
    match jobs with
    | [] => 0
    | j :: later =>
        let finish := start + duration V j start in
        counted_weight V j * finish + weighted_sum finish later
    end.

  Lemma latest_finish_is_last later : forall j start, 0 <= start ->
    maximum (finish_times V start (j :: later)) == last_clock V start (j :: later).
  Proof.
    induction later as [| k later IH]; intros j start Hstart;
      pose proof (duration_nonneg V V_is_valid j start Hstart).
    - cbn [finish_times last_clock maximum fold_right]. apply Q.max_l. lra.
    - set (finish := start + duration V j start).
      assert (Hfinish : 0 <= finish) by (subst finish; lra).
      etransitivity; [apply Q.max_r | now apply (IH k finish)].
      apply Q.max_le_iff. left. pose proof (duration_nonneg V V_is_valid k finish Hfinish).
      fold finish. lra.
  Qed.

  Lemma machine_value_by_figures start jobs : 0 <= start -> jobs <> [] ->
    machine_value V start jobs ==
    match goal V with
    | TotalCompletion | WeightedCompletion => weighted_sum start jobs
    | Makespan | TotalLoad => last_clock V start jobs
    end.
  Proof.
    intros Hstart Hsome. unfold machine_value. destruct (goal V) eqn:Hgoal.
    1, 2: clear Hstart Hsome; revert start;
      induction jobs as [| j later IH]; intros start; [easy |];
      cbn [finish_times combine map weighted_sum]; unfold counted_weight;
      rewrite sum_cons, IH, Hgoal; ring.
    - destruct jobs; [easy | now apply latest_finish_is_last].
    - now rewrite last_finish_time.
  Qed.

  (** ** Comparing two sequences *)

  (** From a start that is no later, [jobs] is no worse than [others] in both figures. *)
  Definition no_worse (jobs others : list job) : Prop :=
    forall early late, 0 <= early <= late ->
      last_clock V early jobs <= last_clock V late others /\
      weighted_sum early jobs <= weighted_sum late others.

  Lemma no_worse_trans first second third :
    no_worse first second -> no_worse second third -> no_worse first third.
  Proof.
    intros Hfirst Hsecond early late Hstarts.
    specialize (Hfirst early late Hstarts). specialize (Hsecond late late). lra.
  Qed.

  Lemma no_worse_cons j jobs others : no_worse jobs others -> no_worse (j :: jobs) (j :: others).
  Proof.
    intros Hrest early late Hstarts. cbn [last_clock weighted_sum].
    assert (Hfinish : 0 <= early + duration V j early <= late + duration V j late).
    { unfold duration. pose proof (job_data_nonneg V V_is_valid j). nra. }
    specialize (Hrest _ _ Hfinish). pose proof (counted_weight_nonneg V V_is_valid j). nra.
  Qed.

  Lemma no_worse_refl jobs : no_worse jobs jobs.
  Proof. induction jobs; [intros early late; cbn; lra | now apply no_worse_cons]. Qed.

  Lemma exchanging_neighbours j k later :
    may_precede V j k -> no_worse (j :: k :: later) (k :: j :: later).
  Proof.
    intros (Hclock & Hslope & Hconstant) early late Hstarts.
    destruct (no_worse_refl (k :: j :: later) early late Hstarts) as [Hlast Hsum].
    cbn [last_clock weighted_sum] in *.
    set (after_j := early + duration V j early) in *.
    set (after_k := early + duration V k early) in *.
    assert (Hpair : 0 <= after_j + duration V k after_j <= after_k + duration V j after_k).
    { pose proof (duration_nonneg V V_is_valid j early).
      pose proof (duration_nonneg V V_is_valid k after_j).
      unfold after_j, after_k, duration in *. lra. }
    destruct (no_worse_refl later _ _ Hpair). split; [lra |].
    apply (Qmult_le_compat_r _ _ early) in Hslope; [| easy].
    unfold after_j, after_k, delay_cost, duration in *. lra.
  Qed.

  Lemma job_may_go_first j before after : Forall (may_precede V j) before ->
    no_worse (j :: before ++ after) (before ++ j :: after).
  Proof.
    induction 1 as [| k before Hk _ IH]; [apply no_worse_refl |].
    eapply no_worse_trans; [now apply exchanging_neighbours | now apply no_worse_cons].
  Qed.

  Lemma exchange_order_is_no_worse sorted : StronglySorted (may_precede V) sorted ->
    forall jobs, Permutation sorted jobs -> no_worse sorted jobs.
  Proof.
    induction 1 as [| j later _ IH Hj]; intros jobs Hsame.
    - rewrite (Permutation_nil Hsame). apply no_worse_refl.
    - destruct (in_split j jobs) as (before & after & ->); [rewrite <- Hsame; now left |].
      apply Permutation_cons_app_inv in Hsame. rewrite Hsame, Forall_app in Hj.
      eapply no_worse_trans; [apply no_worse_cons, IH, Hsame | now apply job_may_go_first].
  Qed.

  Lemma exchange_order_is_best start sorted jobs :
    0 <= start -> StronglySorted (may_precede V) sorted -> Permutation sorted jobs ->
    machine_value V start sorted <= machine_value V start jobs.
  Proof.
    intros Hstart Hsorted Hsame.
    destruct (exchange_order_is_no_worse sorted Hsorted jobs Hsame start start); [lra |].
    apply Permutation_length in Hsame. destruct sorted, jobs; try discriminate; [lra |].
    rewrite !machine_value_by_figures by easy. now destruct (goal V).
  Qed.

  (** ** Each schedule is matched or beaten by a vector *)

  Lemma some_vector_has_no_greater_value order s : is_exchange_order V order -> is_schedule V s ->
    exists x, is_vector V (job_count V) x /\ value V (general_schedule_of V order x) <= value V s.
  Proof.
    intros [Horder Hsorted] [Hmachines Hall].
    destruct (some_vector_has_the_same_machines order s) as (x & Hlength & Hrange & Hsame).
    { now rewrite Hall. }
    exists x.
    split; [split; [rewrite Hlength, Horder; apply seq_length | now rewrite <- Hmachines] |].
    apply value_le_machinewise. intros i Hi. unfold general_schedule_of.
    rewrite nth_over_machines by easy.
    apply exchange_order_is_best; auto using start_time_nonneg, jobs_on_sorted.
  Qed.
End Exchange.
