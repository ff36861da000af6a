(** * On the manuscript's problem, nothing has changed

    The general specification gives the same schedules the same values, and the
    general algorithm builds the very same layers. *)

From Coq Require Import List Permutation Arith QArith Lia Lqa.
From Ptct.variants Require Export JobOrder Sorting.

Section Agreement.
  Variable I : instance.
  Local Notation V := (as_variant I).

  (** ** The specification *)

  Lemma same_machines_and_rates : machines_and_rates V = on_machines (machines I) (rates I).
  Proof.
    unfold machines_and_rates. cbn [as_variant start_times job_list].
    now rewrite repeat_length, map_map, map_id.
  Qed.

  Lemma same_schedules s : is_schedule V s <-> is_schedule I s.
  Proof. now rewrite same_machines_and_rates. Qed.

  Lemma no_base_times j : base_time V j = 0.
  Proof.
    unfold base_time. cbn [as_variant job_list]. rewrite map_map.
    exact (map_nth (fun _ => 0) (rates I) 0 j).
  Qed.

  Lemma same_duration j start : duration V j start == processing_time (rate I j) start.
  Proof. unfold duration. rewrite no_base_times, same_machines_and_rates. apply Qplus_0_l. Qed.

  Lemma same_start_times : start_times V = map (fun _ => t0 I) (all_machines I).
  Proof.
    unfold all_machines. cbn [as_variant start_times]. generalize 0%nat.
    induction (machines I); intros first; cbn [repeat seq map]; now f_equal.
  Qed.

  Lemma same_machine_value jobs : forall start start', start == start' ->
    machine_value V start jobs == sum (completion_times start' (map (rate I) jobs)).
  Proof.
    unfold machine_value. cbn [goal as_variant]. fold V.
    induction jobs as [| j later IH]; intros start start' Hstart; [easy |].
    assert (Hfinish : start + duration V j start == start' + processing_time (rate I j) start').
    { rewrite same_duration. unfold processing_time. now rewrite Hstart. }
    cbn [finish_times map completion_times]. now rewrite !sum_cons, (IH _ _ Hfinish), Hfinish.
  Qed.

  Lemma same_value s : is_schedule I s -> value V s == total_completion_time I s.
  Proof.
    intros [Hlength _]. unfold total_completion_time. rewrite <- (list_by_positions s []) at 2.
    unfold value. rewrite same_machines_and_rates, Hlength, map_map.
    apply sum_equal. intros i Hi%(in_all_machines I). apply same_machine_value.
    unfold start_time. now rewrite same_start_times, nth_over_machines.
  Qed.

  Lemma same_ratio ratio s : value_within_ratio ratio V s <-> within_ratio ratio I s.
  Proof.
    unfold value_within_ratio, within_ratio. setoid_rewrite same_schedules.
    split; intros [Hs Hratio]; (split; [easy |]); intros other Hother;
      generalize (Hratio other Hother); now rewrite !same_value.
  Qed.

  Hypothesis I_is_valid : valid_instance I.

  Lemma as_variant_is_valid : valid_variant V.
  Proof.
    destruct I_is_valid as (Hmachines & Ht0 & Hrates). repeat split; cbn.
    - destruct (machines I); [lia | easy].
    - apply Forall_forall. intros start ->%repeat_spec. lra.
    - apply Forall_map. revert Hrates. now apply Forall_impl.
  Qed.

  (** ** The algorithm *)

  (** The key is α/(1+2α), which grows with α. *)
  Lemma same_job_order : job_order V = sgr_order I.
  Proof.
    unfold job_order. rewrite same_machines_and_rates. apply sort_by_equivalent_keys. intros j k.
    unfold order_key, delay_cost. rewrite !no_base_times, same_machines_and_rates.
    change (rate (on_machines _ _)) with (rate I). change (counted_weight V _) with 1.
    pose proof (rate_nonneg I I_is_valid j). pose proof (rate_nonneg I I_is_valid k).
    rewrite quotients_compare by lra. lra.
  Qed.

  Lemma same_assign j s k : general_assign V j s k = assign Corrected I (rate I j) s k.
  Proof.
    unfold general_assign, assign. rewrite same_machines_and_rates.
    assert (Hfinish : f k s + duration V j (f k s) == f k s + rate I j * f k s)
      by now rewrite same_duration.
    rewrite (Qred_complete _ _ Hfinish). f_equal. apply Qred_complete.
    now rewrite Qred_correct, <- Hfinish.
  Qed.

  Lemma same_layers epsilon j :
    general_kept V (job_order V) epsilon j = kept Corrected least_h I epsilon j.
  Proof.
    rewrite same_job_order. induction j as [| j IH]; cbn [general_kept kept].
    - unfold general_initial_state. now rewrite same_start_times.
    - unfold general_extend. rewrite IH, same_machines_and_rates.
      erewrite flat_map_ext by (intros s; apply map_ext, same_assign). reflexivity.
  Qed.

  Lemma same_run epsilon : general_A_epsilon V epsilon = A_epsilon I epsilon.
  Proof.
    unfold general_A_epsilon, general_run, general_solution, general_schedule_of.
    now rewrite same_layers, same_job_order, same_machines_and_rates.
  Qed.
End Agreement.
