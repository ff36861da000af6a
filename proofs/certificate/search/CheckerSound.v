(** * From the checker's tests to the terms of Spec.v *)

From Ptct.reduction Require Import SingleMachine Vectors.
From Ptct.certificate.search Require Export Checker SearchSound.
From Ptct.certificate.count Require Export CountSound.
From Ptct.certificate.sets Require Export SetSound.

Lemma instance_test_is_sound I : instance_is_valid I = true -> valid_instance I.
Proof.
  unfold instance_is_valid. rewrite !andb_true_iff, Nat.leb_le, forallb_forall.
  intros [[? Hstart] Hrates]. repeat split; [easy | |].
  - apply Qnot_le_lt. rewrite <- Qle_bool_iff. now destruct Qle_bool.
  - apply Forall_forall. intros. now apply Qle_bool_iff, Hrates.
Qed.

(** ** The schedule and its total *)

Lemma jobs_at_all_positions (l : list Q) : forall first,
  map job_at (map fst (numbered (Z.of_nat (S first)) l)) = seq first (length l).
Proof.
  induction l as [| ? l IH]; intros first; [easy |]. cbn [numbered map fst length seq].
  rewrite <- Nat2Z.inj_succ, IH. f_equal. unfold job_at. lia.
Qed.

Lemma schedule_test_is_sound I positions :
  schedule_is_valid I positions = true -> is_schedule I (map (map job_at) positions).
Proof.
  intros [?%Nat.eqb_eq Hall]%andb_prop. destruct list_eq_dec as [Hsorted |]; [| easy].
  split; [now rewrite map_length |].
  rewrite <- concat_map, <- (sort_by_permutes inject_Z (concat positions)), Hsorted.
  now rewrite (jobs_at_all_positions _ 0).
Qed.

Definition load_from (load : Q) (r : stretch) : Q :=
  (inject_Z (slope r) * load + inject_Z (offset r)) / inject_Z (Zpos (scale r)).

Lemma total_from_time_1_is_exact alphas : total_from_time_1 alphas == unit_total alphas.
Proof.
  unfold total_from_time_1. rewrite value_of_Q, Qmake_Qdiv.
  set (whole := fold_by_halves _ _ _).
  transitivity (load_from 0 whole); [unfold load_from; now field |].
  transitivity (fold_right (fun r g => load_from g r) 0 (map single_job alphas)).
  - apply (fold_by_halves_stands_for
             (fun r l => forall g h, g == h ->
               load_from g r == fold_right (fun r g => load_from g r) h l));
      [| | | easy].
    + intros g h Hg. unfold load_from. cbn [empty_stretch slope offset scale fold_right].
      rewrite Hg. field.
    + intros r g h Hg. unfold load_from. cbn [fold_right]. now rewrite Hg.
    + intros early late ? ? Hearly Hlate g h Hg.
      rewrite fold_right_app, <- (Hearly _ _ (Hlate _ _ Hg)).
      unfold load_from. cbn [join slope offset scale].
      rewrite Pos2Z.inj_mul, inject_Z_plus, !inject_Z_mult. now field.
  - clear. induction alphas as [| alpha alphas IH]; [easy |]. cbn [map fold_right unit_total].
    unfold load_from at 1. rewrite IH. unfold single_job. destruct (1 + alpha) as [n d].
    cbn [slope offset scale Qnum Qden]. rewrite (Qmake_Qdiv n). now field.
Qed.

Lemma looked_up_rates I positions : forall found,
  look_up_all (array_of 1 (rates I)) positions = Some found ->
  found = map (rate I) (map job_at positions).
Proof.
  induction positions as [| position rest IH]; cbn [look_up_all map]; [congruence |].
  destruct look_up eqn:Hfound; [| easy]. destruct look_up_all; intros ? [= <-].
  f_equal; [| auto]. symmetry. now apply nth_error_nth, look_up_is_nth.
Qed.

Lemma machine_totals_are_exact I positions : forall totals,
  machine_totals (array_of 1 (rates I)) positions = Some totals ->
  t0 I * sum (values totals) == total_completion_time I (map (map job_at) positions).
Proof.
  unfold total_completion_time.
  induction positions as [| machine others IH]; cbn [machine_totals map].
  { intros ? [= <-]. apply Qmult_0_r. }
  destruct look_up_all eqn:Hfound; [| easy]. destruct machine_totals; intros ? [= <-].
  apply looked_up_rates in Hfound as ->. cbn [map].
  rewrite !sum_cons, <- (IH _ eq_refl), total_from_time_1_is_exact, machine_total_formula. ring.
Qed.

Lemma total_test_is_sound I positions total : total_is_right I positions total = true ->
  total_completion_time I (map (map job_at) positions) == total.
Proof.
  unfold total_is_right. destruct machine_totals eqn:Htotals; [| easy].
  intros [Hbelow%at_most_true Habove%at_most_true]%andb_prop.
  autorewrite with exact in Hbelow, Habove.
  rewrite <- (machine_totals_are_exact _ _ _ Htotals). lra.
Qed.

(** ** Every schedule is a plan for the state of all zeros *)

Definition plan_of (I : instance) (s : schedule) : list (list Q) :=
  map (fun jobs => rev (values (map factor_of (map (rate I) jobs)))) s.

Lemma plan_costs_the_total I s :
  t0 I * cost (repeat 0 (length s)) (plan_of I s) == total_completion_time I s.
Proof.
  unfold total_completion_time. induction s as [| jobs s IH]; [apply Qmult_0_r |].
  cbn [length repeat plan_of map cost]. fold (plan_of I s).
  rewrite sum_cons, <- IH, machine_total_formula.
  enough (H : forall alphas,
            load_after 0 (rev (values (map factor_of alphas))) == unit_total alphas)
    by (rewrite H; ring).
  induction alphas as [| alpha alphas IHalphas]; [easy |]. cbn [map rev unit_total].
  rewrite load_after_app. cbn [load_after]. rewrite IHalphas. unfold factor_of.
  now rewrite value_of_Q.
Qed.

Lemma plan_holds_all_jobs I s : is_schedule I s ->
  Permutation (concat (plan_of I s)) (rev (values (ascending_factors I))).
Proof.
  intros [_ Hall]. unfold ascending_factors.
  rewrite <- Permutation_rev, sort_by_permutes, <- (list_by_positions (rates I) 0).
  change (Permutation (concat (plan_of I s)) (values (map factor_of (map (rate I) (all_jobs I))))).
  rewrite <- Hall. clear. induction s as [| jobs s IH]; [easy |]. cbn [plan_of map concat].
  now rewrite !map_app, <- IH, <- Permutation_rev.
Qed.

Lemma root_bounds_every_schedule I (bound : Q) : valid_instance I ->
  costs_at_least (rev (values (ascending_factors I))) (repeat 0 (machines I)) (bound / t0 I) ->
  is_lower_bound I bound.
Proof.
  intros (_ & Hstart & _) H s Hs. rewrite <- plan_costs_the_total, (proj1 Hs).
  rewrite <- (Qmult_div_r bound (t0 I)) by lra. apply Qmult_le_l; [easy |].
  apply H; [| now apply plan_holds_all_jobs]. unfold plan_of. rewrite map_length, repeat_length.
  apply Hs.
Qed.

(** ** The search starts from sound tables *)

Lemma factors_ascend I : ascending (values (ascending_factors I)).
Proof.
  unfold ascending_factors, factor_of.
  induction (sort_by_sorts (fun alpha => alpha) (rates I)) as [| ? ? _ ? Hleast]; constructor;
    [easy |].
  apply Forall_map, Forall_map. revert Hleast. apply Forall_impl. intros. rewrite !value_of_Q. lra.
Qed.

Lemma factors_are_at_least_1 I : valid_instance I -> are_factors (values (ascending_factors I)).
Proof.
  intros (_ & _ & Hrates). unfold ascending_factors, factor_of.
  rewrite sort_by_permutes, !Forall_map.
  revert Hrates. apply Forall_impl. intros. rewrite value_of_Q. lra.
Qed.

Lemma reversal_descends l : ascending l -> descending (rev l).
Proof.
  induction 1 as [| a l _ IH Hleast%Forall_rev]; [constructor |]. cbn [rev].
  induction IH as [| b rest _ IH Hb]; [repeat constructor |]. apply Forall_cons_iff in Hleast as [].
  constructor; [auto | apply Forall_app; auto].
Qed.

Lemma first_factor_is_least factors :
  ascending (values factors) -> Forall (Qle (hd one factors)) (values factors).
Proof.
  destruct factors; [constructor |]. intros [_ ?]%StronglySorted_inv.
  constructor; [apply Qle_refl | easy].
Qed.

Lemma values_of_zeros m : values (repeat zero m) = repeat 0 m.
Proof. induction m; cbn [repeat map]; now f_equal. Qed.

Lemma zeros_are_a_state m : is_state m (repeat zero m).
Proof.
  unfold is_state. rewrite values_of_zeros, repeat_length.
  induction m as [| m (_ & ? & ?)]; repeat constructor; easy.
Qed.

Lemma root_is_bounded m least_factor bound levels priced layers :
  check_root m least_factor bound levels priced layers = Accepted ->
  tables_are_sound m least_factor levels priced ->
  costs_at_least (jobs_in levels) (repeat 0 (Pos.to_nat m)) bound.
Proof.
  intros H Htables.
  assert (Hlayers : check_layers m least_factor bound levels priced 0 [repeat zero (Pos.to_nat m)]
            layers = Accepted -> costs_at_least (jobs_in levels) (repeat 0 (Pos.to_nat m)) bound).
  { intros Hroot%layers_are_sound%Forall_inv; auto using zeros_are_a_state.
    now rewrite <- values_of_zeros. }
  destruct Htables, layers as [| [| [] [|]] [|]]; try exact (Hlayers H); cbn [check_root] in H.
  - destruct count_holds eqn:Hcount; [| easy]. now apply (count_step_is_sound _ _ _ _ _ Hcount).
  - destruct priced; [| exact (Hlayers H)]. apply (set_step_is_sound _ _ _ _ _ _ H); auto.
Qed.

Lemma lower_bound_test_is_sound c : valid_instance (instance_of c) ->
  check_lower_bound c = Accepted -> is_lower_bound (instance_of c) (lower_bound c).
Proof.
  unfold check_lower_bound. set (I := instance_of c). intros Hvalid H.
  pose proof (factors_are_at_least_1 I Hvalid) as Hfactors.
  pose proof (reversal_descends _ (factors_ascend I)) as Hsorted.
  destruct level_table as [levels |] eqn:Hlevels; [| easy].
  apply level_table_is_sound in Hlevels as [Hlevels Hjobs]; try easy.
  set (root := check_root _ _ _ _ _ _) in H.
  assert (Hroot : root = Accepted)
    by (clearbody root; now destruct price_table, (prices_of c) as [[] | [] []]).
  apply root_is_bounded in Hroot.
  - rewrite Hjobs, Nat2Pos.id in Hroot by (destruct Hvalid; lia).
    apply root_bounds_every_schedule; [easy |].
    eapply bound_weakened; [exact Hroot | rewrite value_of_Q; lra].
  - split; try easy; rewrite Hjobs;
      eauto using Forall_rev, first_factor_is_least, factors_ascend, price_table_is_sound.
Qed.

(** ** Acceptance *)

Lemma acceptance c : check c = Accepted ->
  valid_instance (instance_of c) /\ is_schedule (instance_of c) (schedule_in c) /\
  total_completion_time (instance_of c) (schedule_in c) == total c /\
  gap_is_right c = true /\ is_lower_bound (instance_of c) (lower_bound c).
Proof.
  unfold check.
  destruct instance_is_valid eqn:Hvalid; [apply instance_test_is_sound in Hvalid | easy].
  destruct schedule_is_valid eqn:Hschedule; [apply schedule_test_is_sound in Hschedule | easy].
  destruct total_is_right eqn:Htotal; [apply total_test_is_sound in Htotal | easy].
  destruct gap_is_right; [| easy]. now intros ?%lower_bound_test_is_sound.
Qed.

Lemma accepted_ratio c epsilon : check c = Accepted -> epsilon_of c = Some epsilon ->
  within_ratio (1 + epsilon) (instance_of c) (schedule_in c).
Proof.
  intros (_ & Hschedule & Htotal & Hgap & Hbound)%acceptance Hepsilon. split; [easy |].
  unfold gap_is_right in Hgap. rewrite Hepsilon, andb_true_iff, !Qle_bool_iff in Hgap.
  intros other ?%Hbound. rewrite Htotal. nra.
Qed.
