(** * Everything that is proved about the manuscript

    The terms come from Spec.v (the problem), Algorithm.v (the programs) and
    Vocabulary.v. [x ^^ n] is a power and [size] a length. The proofs stand in
    the folders; here they are only cited. *)

From Ptct.guarantee Require Import StateBounds.
From Ptct.worst_case Require Import UpperBound Staircase TwoLevel.
From Ptct.running_time Require Import TotalCost.
From Ptct.runs Require Import Examples.

(** ** The model *)

(** The i-th job of a machine finishes at start · Π (1 + α) over the first i. *)
Theorem completion_time_is_product : forall alphas start i, (i < length alphas)%nat ->
  nth i (completion_times start alphas) 0 ==
  start * product (map (fun alpha => 1 + alpha) (firstn (S i) alphas)).
Proof. exact completion_time_formula. Qed.

Theorem cost_scales_with_t0 : forall m start alphas s,
  total_completion_time {| machines := m; t0 := start; rates := alphas |} s ==
  start * total_completion_time {| machines := m; t0 := 1; rates := alphas |} s.
Proof. exact total_scales_with_t0. Qed.

(** The rates, unlike t0, cannot be scaled to integers. *)
Theorem integer_rates_lose_generality : forall s,
  optimal (on_machines 2 [1; 1; 1; 6]) s -> ~ optimal (on_machines 2 [0.1; 0.1; 0.1; 0.6]) s.
Proof. exact no_schedule_suits_both_scales. Qed.

Theorem optimal_schedule_exists : forall I, valid_instance I -> exists s, optimal I s.
Proof. eauto using zero_epsilon_is_optimal. Qed.

(** Every machine of every optimal schedule runs its jobs by nondecreasing rate. *)
Theorem property_1 : forall I, valid_instance I ->
  forall s jobs, optimal I s -> In jobs s -> sorted_by (rate I) jobs.
Proof. exact optimal_machines_are_sorted. Qed.

(** ** The problem reduces to minimising the corrected h_n over all vectors *)

Theorem corrected_h_is_total_completion_time : forall I x, is_vector I (job_count I) x ->
  is_schedule I (schedule_of I x) /\
  h (state_of Corrected I x) == total_completion_time I (schedule_of I x).
Proof. eauto using schedule_of_is_schedule, h_is_the_total. Qed.

Theorem vectors_suffice : forall I s, valid_instance I -> is_schedule I s ->
  exists x, is_vector I (job_count I) x /\
            total_completion_time I (schedule_of I x) <= total_completion_time I s.
Proof. exact some_vector_is_as_good. Qed.

(** The printed h_n is another function. *)
Theorem printed_h_exceeds_total_completion_time : forall I, valid_instance I ->
  forall x, (2 <= machines I)%nat -> (1 <= job_count I)%nat -> is_vector I (job_count I) x ->
  total_completion_time I (schedule_of I x) < h (state_of AsPrinted I x).
Proof. exact printed_h_exceeds_the_total. Qed.

(** ** Procedure Partition *)

Theorem partition_holds_each_item_once : forall T (e : T -> Q) delta A,
  Permutation (concat (Partition e delta A)) A.
Proof. exact @partition_keeps_items. Qed.

(** The values need not be integers, and δ may exceed 1. *)
Theorem property_2 : forall T (e : T -> Q) delta, 0 <= delta ->
  forall A part x y, (forall z, In z A -> 0 <= e z) ->
  In part (Partition e delta A) -> In x part -> In y part ->
  Qabs (e x - e y) <= delta * Qmin (e x) (e y).
Proof. exact @same_part_differs_little. Qed.

(** k <= log₂(largest)/δ + 2, provided that no value lies strictly between 0 and 1. *)
Theorem property_3 : forall T (e : T -> Q) delta A largest L, 0 < delta <= 1 ->
  (forall x, In x A -> e x == 0 \/ 1 <= e x) ->
  (forall x, In x A -> e x <= largest) -> log2_at_most largest L ->
  size (Partition e delta A) <= L / delta + 2.
Proof.
  intros. apply number_of_parts with 1 largest; try easy; [lra |].
  intros. rewrite Qmult_1_l. auto.
Qed.

(** The manuscript names no base, and the natural logarithm would not do: these are
    seven parts, although ln 127 + 2 < 7, since 8/3 is below Euler's number. *)
Theorem property_3_needs_base_2 :
  size (Partition (fun x => x) 1 [1; 3; 7; 15; 31; 63; 127]) == 7 /\ 127 < (8 # 3) ^^ 5.
Proof. now vm_compute. Qed.

(** The manuscript asks for integer values. Fractions below 1 would not do: these are
    three parts, although log 1 + 2 = 2. *)
Theorem property_3_needs_values_from_1 : size (Partition (fun x => x) 1 [1 # 7; 1 # 3; 1]) == 3.
Proof. now vm_compute. Qed.

(** ** Theorem 1: the ratio

    [run Corrected choose] is A_ε keeping the state [choose box] of each box. *)

(** Each vector has a state in Y_j whose f^1, ..., f^m and h are close to its own. *)
Theorem layer_invariant : forall choose I epsilon,
  picks_a_member choose -> valid_instance I -> 0 <= epsilon ->
  forall j x, is_vector I j x ->
  exists s, In s (kept Corrected choose I epsilon j) /\
    forall e, In e (measures I) ->
      within_factor ((1 + delta I epsilon) ^^ Nat.min j (job_count I - 1))
                    (e (state_of Corrected I x)) (e s).
Proof. exact (@every_vector_has_a_close_state Corrected). Qed.

(** δ_l = (1+δ)^l - 1 <= ε. *)
Theorem delta_chain : forall I epsilon l, 0 < epsilon <= 1 -> (l <= job_count I + 1)%nat ->
  accumulated_error (delta I epsilon) l == (1 + delta I epsilon) ^^ l - 1 /\
  accumulated_error (delta I epsilon) l <= epsilon.
Proof.
  intros I epsilon l Hepsilon Hl. rewrite accumulated_error_formula.
  pose proof (growth_stays_within_epsilon I epsilon l ltac:(lra) Hl). lra.
Qed.

Theorem theorem_1_any_representative : forall choose I epsilon,
  picks_a_member choose -> valid_instance I -> 0 < epsilon <= 1 ->
  within_ratio ((1 + delta I epsilon) ^^ (job_count I - 1)) I (run Corrected choose I epsilon) /\
  within_ratio (1 + epsilon) I (run Corrected choose I epsilon).
Proof. split; [apply run_within_sharp_ratio | apply run_within_epsilon]; (easy || lra). Qed.

Theorem theorem_1_sharp_ratio : forall I epsilon, valid_instance I -> 0 < epsilon <= 1 ->
  within_ratio ((1 + delta I epsilon) ^^ (job_count I - 1)) I (A_epsilon I epsilon).
Proof. intros. now apply theorem_1_any_representative; [apply least_h_picks_a_member | |]. Qed.

Theorem theorem_1_ratio : forall I epsilon, valid_instance I -> 0 < epsilon <= 1 ->
  within_ratio (1 + epsilon) I (A_epsilon I epsilon).
Proof. intros. now apply theorem_1_any_representative; [apply least_h_picks_a_member | |]. Qed.

(** With h as the manuscript prints it, the inequality of its Theorem 1 is true. *)
Theorem theorem_1_for_printed_h : forall I epsilon, valid_instance I -> 0 < epsilon <= 1 ->
  let found := vector (solution AsPrinted least_h I epsilon) in
  is_vector I (job_count I) found /\
  forall x, is_vector I (job_count I) x ->
    h (state_of AsPrinted I found) <= (1 + epsilon) * h (state_of AsPrinted I x).
Proof.
  intros I epsilon Hvalid [Hpositive%Qlt_le_weak Hsmall]. pose proof least_h_picks_a_member.
  destruct (@solution_is_a_vector AsPrinted least_h I epsilon) as [Hvector Hstate]; try easy.
  split; [easy |]. rewrite <- Hstate. intros x. now apply solution_h_within_epsilon.
Qed.

(** But it gives no such bound on the total completion time. *)
Theorem as_printed_breaks_ratio : exists I epsilon, valid_instance I /\ 0 < epsilon <= 1 /\
  ~ within_ratio (1 + epsilon) I (A_epsilon_as_printed I epsilon).
Proof.
  exists three_jobs, (1 # 10).
  split; [exact three_jobs_is_valid | split; [easy | exact as_printed_fails_on_three_jobs]].
Qed.

Theorem as_printed_breaks_ratio_at_epsilon_1 :
  let I := on_machines 2 [63; 63; 63; 63; 255; 255; 255] in
  exceeds_ratio 2 I (A_epsilon_as_printed I 1).
Proof. exact as_printed_more_than_doubles. Qed.

(** ** The real worst case *)

Theorem worst_case_upper_bound : forall I epsilon,
  valid_instance I -> 0 < epsilon <= 1 -> (4 <= job_count I)%nat ->
  within_ratio ((1 + delta I epsilon) ^^ (job_count I - 3)) I (A_epsilon I epsilon).
Proof. intros. apply ratio_at_most_q_to_n_minus_3; (easy || lra). Qed.

(** No smaller ratio holds, even on two machines and with integer rates. *)
Theorem worst_case_is_tight : forall n epsilon r, (4 <= n)%nat -> 0 < epsilon <= 1 ->
  r < (1 + epsilon / (2 * (Qnat n + 1))) ^^ (n - 3) ->
  exists I, integer_instance I /\ machines I = 2%nat /\ job_count I = n /\
            exceeds_ratio r I (A_epsilon I epsilon).
Proof. exact ratio_approaches_q_to_n_minus_3. Qed.

Theorem as_printed_is_unbounded : forall epsilon r, 0 < epsilon <= 1 ->
  exists I, integer_instance I /\ machines I = 2%nat /\
            exceeds_ratio r I (A_epsilon_as_printed I epsilon).
Proof. intros. apply printed_ratio_is_unbounded. lra. Qed.

(** ** Theorem 1: the number of states *)

(** The manuscript has 2 in place of m. *)
Theorem generated_is_m_times_kept : forall rule choose I epsilon j,
  length (generated rule choose I epsilon (S j)) =
  (machines I * length (kept rule choose I epsilon j))%nat.
Proof. intros. apply extend_length. Qed.

(** The reason for the sharper bounds. *)
Theorem clock_product_is_constant : forall I j x y, is_vector I j x -> is_vector I j y ->
  product (map (fun i => f i (state_of Corrected I x)) (all_machines I)) ==
  product (map (fun i => f i (state_of Corrected I y)) (all_machines I)).
Proof. exact (@clock_products_agree Corrected). Qed.

(** Here L >= log₂ (1 + α_max). The manuscript adds log t0, which is not needed. *)
Theorem parts_bound_by_largest_clock : forall I epsilon L j e,
  valid_instance I -> 0 < epsilon <= 1 -> log2_at_most (1 + alpha_max I) L ->
  (1 <= j <= job_count I)%nat -> In e (measures I) ->
  size (Partition e (delta I epsilon) (generated Corrected least_h I epsilon j)) <=
  Qnat (job_count I) * L / delta I epsilon + 2.
Proof. auto using parts_by_largest_clock, least_h_picks_a_member. Qed.

Section Bounds.
  Variables (I : instance) (epsilon L : Q).
  Hypothesis I_is_valid : valid_instance I.
  Hypothesis epsilon_in_range : 0 < epsilon <= 1.
  (** L >= log₂ max(n, 1 + α_max) *)
  Hypothesis L_is_large_enough : log2_at_most (magnitude I) L.

  Local Notation n := (job_count I).
  Local Notation m := (machines I).
  Local Notation K := (K I epsilon L).  (** 2(n+1)²L/ε + 2 *)
  Local Notation Y := (kept Corrected least_h I epsilon).
  Local Notation Y' := (generated Corrected least_h I epsilon).
  Local Notation all_states := (states_generated Corrected least_h I epsilon).
  Local Hint Resolve least_h_picks_a_member : core.

  Theorem parts_bound : forall j e, (1 <= j <= n)%nat -> In e (measures I) ->
    size (Partition e (delta I epsilon) (Y' j)) <= K.
  Proof. now apply parts_at_most_K. Qed.

  (** Y_n is Y'_n, which is m times as large as Y_(n-1). *)
  Theorem layer_size_bound : forall j, (j < n)%nat -> size (Y j) <= K ^^ (m + 1).
  Proof. now apply kept_at_most. Qed.

  Theorem generated_states_bound : all_states <= Qnat n * Qnat m * K ^^ (m + 1).
  Proof. apply states_generated_from_layer_bound, layer_size_bound. Qed.

  Theorem sharp_layer_size_bound : forall j, (j < n)%nat -> size (Y j) <= Qnat m * K ^^ m.
  Proof. now apply kept_at_most_sharp. Qed.

  Theorem sharp_generated_states_bound : all_states <= Qnat n * Qnat m * (Qnat m * K ^^ m).
  Proof. apply states_generated_from_layer_bound, sharp_layer_size_bound. Qed.
End Bounds.

(** ** Theorem 1: the running time

    running_time/Cost.v says what a step is, and running_time/Program.v holds
    [timed_A_epsilon]. *)

Section RunningTime.
  Variables (I : instance) (epsilon L : Q).
  Hypothesis I_is_valid : valid_instance I.
  Hypothesis epsilon_in_range : 0 < epsilon <= 1.
  (** L >= log₂ max(n, 1 + α_max), as the manuscript's L is. *)
  Hypothesis L_is_large_enough : log2_at_most (magnitude I) L.

  Local Notation n := (Qnat (job_count I)).
  Local Notation m := (machines I).
  Local Notation program := (timed_A_epsilon I epsilon).

  (** This has one factor L fewer than the manuscript's bound. *)
  Theorem sharp_running_time :
    result program = A_epsilon I epsilon /\
    Qnat (steps program) <= 120 * Qnat m ^^ 5 * (n + 1) * K I epsilon L ^^ (m + 1).
  Proof. split; now apply (program_is_right_and_fast I epsilon L). Qed.

  (** The manuscript's O(n^(2m+3)·L^(m+2)/ε^(m+1)), with its constant. *)
  Theorem running_time : (1 <= job_count I)%nat -> 1 <= L ->
    result program = A_epsilon I epsilon /\
    Qnat (steps program) <=
    240 * Qnat m ^^ 5 * 10 ^^ (m + 1) * (n ^^ (2 * m + 3) * L ^^ (m + 2) / epsilon ^^ (m + 1)).
  Proof.
    split; [apply sharp_running_time |]. eapply Qle_trans; [apply sharp_running_time |].
    now apply sharp_bound_is_within_the_manuscripts.
  Qed.
End RunningTime.

(** So each step takes time polynomial in the input, for fractional rates too. *)
Theorem number_length_bound : forall I epsilon, valid_instance I -> 0 < epsilon <= 1 ->
  (longest_fraction (timed_A_epsilon I epsilon) <= 10 * input_bits I epsilon)%nat.
Proof.
  intros I epsilon ? ?. destruct (some_log2_bound (magnitude I)) as [L HL].
  now apply (program_is_right_and_fast I epsilon L).
Qed.

(** ** What the Rust code is compared with is the function of the theorems *)

Theorem trace_reports_the_run : forall rule I epsilon,
  trace rule I epsilon =
  (layer_sizes rule I epsilon (job_count I), vector (solution rule least_h I epsilon),
   run rule least_h I epsilon, Qred (total_completion_time I (run rule least_h I epsilon))).
Proof. exact trace_spec. Qed.
