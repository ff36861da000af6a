(** * Everything that is proved about the variants

    The terms come from Spec.v (the problem) and Algorithm.v (the program) in this
    folder, and from the files of the same names and Vocabulary.v above it. None
    of this is claimed by the manuscript. *)

From Coq Require Import List Permutation Arith QArith Lia Lqa.
From Ptct.variants Require Import Agreement Examples Ratio StateBounds.

(** ** The ratio *)

(** Any order that meets the exchange condition will do. *)
Theorem general_ratio_for_any_order : forall V order epsilon,
  valid_variant V -> 0 < epsilon <= 1 -> is_exchange_order V order ->
  value_within_ratio ((1 + delta V epsilon) ^^ (job_count V - 1)) V (general_run V order epsilon) /\
  value_within_ratio (1 + epsilon) V (general_run V order epsilon).
Proof.
  intros. split; apply general_run_within; try (easy || lra).
  apply growth_stays_within_epsilon; [lra | lia].
Qed.

Theorem general_sharp_ratio : forall V epsilon,
  valid_variant V -> 0 < epsilon <= 1 -> first_conflict V = None ->
  value_within_ratio ((1 + delta V epsilon) ^^ (job_count V - 1)) V (general_A_epsilon V epsilon).
Proof. intros. now apply general_ratio_for_any_order, job_order_suits_without_conflict. Qed.

Theorem general_ratio : forall V epsilon,
  valid_variant V -> 0 < epsilon <= 1 -> first_conflict V = None ->
  value_within_ratio (1 + epsilon) V (general_A_epsilon V epsilon).
Proof. intros. now apply general_ratio_for_any_order, job_order_suits_without_conflict. Qed.

(** At ε = 0 the run is exact, so searching the vectors loses nothing. *)
Theorem general_zero_epsilon_is_optimal : forall V, valid_variant V -> first_conflict V = None ->
  value_within_ratio 1 V (general_A_epsilon V 0).
Proof.
  intros. apply general_run_within; auto using job_order_suits_without_conflict; [easy |].
  apply (growth_stays_within_epsilon V 0); [easy | lia].
Qed.

(** ** The order of the jobs *)

Theorem job_order_suits_if_any_does : forall V order, valid_variant V ->
  is_exchange_order V order -> is_exchange_order V (job_order V).
Proof. eauto using job_order_suits_without_conflict, no_conflict_if_some_order_suits. Qed.

Theorem no_conflict_iff_some_order_suits : forall V, valid_variant V ->
  first_conflict V = None <-> exists order, is_exchange_order V order.
Proof.
  intros V Hvalid. split; [| intros []];
    eauto using job_order_suits_without_conflict, no_conflict_if_some_order_suits.
Qed.

Theorem conflict_is_mutual : forall V, valid_variant V ->
  forall j k, first_conflict V = Some (j, k) ->
  In j (all_jobs V) /\ In k (all_jobs V) /\ ~ may_precede V j k /\ ~ may_precede V k j.
Proof. exact first_conflict_is_mutual. Qed.

(** Jobs of one key stand in input order. *)
Theorem job_order_is_stable : forall V key,
  let has_key j := Qeq_bool (order_key V j) key in
  filter has_key (job_order V) = filter has_key (all_jobs V).
Proof. intros. apply sort_by_is_stable. Qed.

(** ** The variants

    Each holds for any start times, and for every objective unless it names some. *)

Section Variants.
  Variables (V : variant) (epsilon : Q).
  Hypothesis V_is_valid : valid_variant V.
  Hypothesis epsilon_in_range : 0 < epsilon <= 1.

  Local Notation guarantee :=
    (first_conflict V = None /\ value_within_ratio (1 + epsilon) V (general_A_epsilon V epsilon)).
  Local Hint Resolve general_ratio : core.

  (** p = α·s, with any weights. *)
  Theorem ratio_without_base_times : (forall j, base_time V j == 0) -> guarantee.
  Proof. auto using no_conflict_without_base_times. Qed.

  (** p = b + α·s, with any base times. *)
  Theorem ratio_for_makespan_and_total_load : goal V = Makespan \/ goal V = TotalLoad -> guarantee.
  Proof. auto using no_conflict_for_makespan_and_total_load. Qed.

  (** p = r·(A + B·s), where only r depends on the job. *)
  Theorem ratio_for_proportional_times : forall A B, 0 <= A -> 0 <= B ->
    (forall j, exists r, forall s, duration V j s == r * (A + B * s)) -> guarantee.
  Proof.
    intros A B HA HB Hform.
    pose proof (no_conflict_for_proportional_times V V_is_valid A B HA HB Hform). auto.
  Qed.

  (** p = b, which is classical scheduling. *)
  Theorem ratio_without_deterioration : (forall j, rate V j == 0) -> guarantee.
  Proof. auto using no_conflict_without_deterioration. Qed.
End Variants.

(** The manuscript's jobs and objective, on machines that start at different times. *)
Theorem ratio_with_start_times : forall I starts epsilon,
  let V := {| goal := TotalCompletion; start_times := starts;
              job_list := job_list (as_variant I) |} in
  valid_variant V -> 0 < epsilon <= 1 ->
  value_within_ratio (1 + epsilon) V (general_A_epsilon V epsilon).
Proof.
  intros. apply ratio_without_base_times; [easy .. |]. intros j. now rewrite <- (no_base_times I j).
Qed.

(** ** Total completion time with arbitrary base times is not among them

    [conflicting_pair start] has one machine, and jobs that take 5 + s and 1 + 2s. *)

Theorem no_order_suits_every_start : forall order,
  ~ (value_within_ratio 1 (conflicting_pair 1) [order] /\
     value_within_ratio 1 (conflicting_pair 20) [order]).
Proof. exact neither_order_is_always_best. Qed.

Theorem general_ratio_needs_no_conflict : exists V epsilon, valid_variant V /\ 0 < epsilon <= 1 /\
  ~ value_within_ratio (1 + epsilon) V (general_A_epsilon V epsilon).
Proof.
  exists (conflicting_pair 20), (1 # 100).
  split; [now repeat constructor | split; [easy | exact conflict_breaks_the_ratio]].
Qed.

(** ** The number of states *)

Section Bounds.
  Variables (V : variant) (order : list job) (epsilon L : Q).
  Hypothesis V_is_valid : valid_variant V.
  Hypothesis epsilon_in_range : 0 < epsilon <= 1.
  Hypothesis L_is_large_enough : log2_at_most (value_range V) L.

  Local Notation n := (job_count V).
  Local Notation m := (machines V).
  Local Notation K := (general_K V epsilon L).  (** 2(n+1)L/ε + 2 *)
  Local Notation Y := (general_kept V order epsilon).
  Local Notation Y' := (general_generated V order epsilon).

  Theorem general_parts_bound : forall j e, (1 <= j <= n)%nat -> In e (measures V) ->
    size (Partition e (delta V epsilon) (Y' j)) <= K.
  Proof. now apply general_parts_at_most_K. Qed.

  Theorem general_layer_size_bound : forall j, (j < n)%nat -> size (Y j) <= K ^^ (m + 1).
  Proof. now apply general_kept_at_most. Qed.

  Theorem general_generated_states_bound :
    general_states_generated V order epsilon <= Qnat n * Qnat m * K ^^ (m + 1).
  Proof. now apply general_generated_at_most. Qed.
End Bounds.

(** ** The manuscript's problem is the variant [as_variant I] *)

Theorem specifications_agree : forall I,
  (valid_instance I -> valid_variant (as_variant I)) /\
  (forall s, is_schedule (as_variant I) s <-> is_schedule I s) /\
  (forall s, is_schedule I s -> value (as_variant I) s == total_completion_time I s) /\
  (forall ratio s, value_within_ratio ratio (as_variant I) s <-> within_ratio ratio I s).
Proof. auto using as_variant_is_valid, same_schedules, same_value, same_ratio. Qed.

Theorem job_orders_agree : forall I, valid_instance I -> job_order (as_variant I) = sgr_order I.
Proof. exact same_job_order. Qed.

(** The same layers, state for state, and the same schedule. *)
Theorem algorithms_agree : forall I epsilon, valid_instance I ->
  let V := as_variant I in
  (forall j, general_kept V (job_order V) epsilon j = kept Corrected least_h I epsilon j) /\
  general_A_epsilon V epsilon = A_epsilon I epsilon.
Proof. split; [now apply same_layers | now apply same_run]. Qed.

(** ** The trace is that of the function of these theorems *)

Theorem general_trace_reports_the_run : forall V epsilon,
  general_trace V epsilon =
  (general_layer_sizes V epsilon (job_count V), vector (general_solution V (job_order V) epsilon),
   general_A_epsilon V epsilon, Qred (value V (general_A_epsilon V epsilon))).
Proof. exact general_trace_spec. Qed.
