(** * The number of states of the general A_ε

    The bounds hold for every order of the jobs, and whether or not two conflict. *)

From Coq Require Import List Arith QArith Lia Lqa.
From Ptct.guarantee Require Import StateBounds.
From Ptct.variants Require Export Ranges.

Section StateBounds.
  Variables (V : variant) (order : list job) (epsilon L : Q).
  Hypothesis V_is_valid : valid_variant V.
  Hypothesis epsilon_in_range : 0 < epsilon <= 1.
  Hypothesis L_is_large_enough : log2_at_most (value_range V) L.

  Local Notation n := (job_count V).
  Local Notation m := (machines V).
  Local Notation delta := (delta V epsilon).
  Local Notation K := (general_K V epsilon L).
  Local Notation kept := (general_kept V order epsilon).
  Local Notation generated := (general_generated V order epsilon).

  Lemma general_K_by_delta : K == L / delta + 2.
  Proof. unfold general_K, Ptct.Algorithm.delta. pose proof (Qnat_nonneg n). field. lra. Qed.

  Lemma general_K_at_least_1 : 1 <= K.
  Proof.
    rewrite general_K_by_delta. enough (0 <= L / delta) by lra.
    apply Qle_shift_div_l; [now apply delta_in_range |].
    pose proof (log2_nonneg _ _ L_is_large_enough). lra.
  Qed.

  Lemma general_parts_at_most_K j e :
    (1 <= j <= n)%nat -> In e (measures V) -> size (Partition e delta (generated j)) <= K.
  Proof.
    intros Hj He. destruct j; [lia |]. rewrite general_K_by_delta.
    pose proof (delta_in_range V epsilon epsilon_in_range).
    eapply number_of_parts; [lra | easy | apply (unit_in_range V) | | exact L_is_large_enough].
    intros s Hs%generated_is_reachable.
    now apply (general_measures_in_range V order V_is_valid (S j)).
  Qed.

  Lemma general_kept_at_most j : (j < n)%nat -> size (kept j) <= K ^^ (m + 1).
  Proof.
    intros Hj. pose proof general_K_at_least_1. destruct j; [now apply power_at_least_1 |].
    cbn [general_kept]. rewrite (proj2 (Nat.ltb_lt _ _) Hj). unfold size, trim. rewrite map_length.
    replace (m + 1)%nat with (length (measures V)).
    - apply number_of_boxes; [lra |]. intros e. apply (general_parts_at_most_K (S j)). lia.
    - unfold measures, all_machines. now rewrite app_length, map_length, seq_length.
  Qed.

  Lemma general_generated_at_most :
    general_states_generated V order epsilon <= Qnat n * Qnat m * K ^^ (m + 1).
  Proof.
    eapply Qle_trans; [apply sum_le with (g := fun _ => Qnat m * K ^^ (m + 1)) |].
    - intros j Hj%in_seq. eapply Qle_trans; [apply size_flat_map_le with (bound := Qnat m) |].
      + intros s _. unfold size, all_machines. rewrite map_length, seq_length. lra.
      + pose proof (general_kept_at_most (pred j) ltac:(lia)). pose proof (Qnat_nonneg m). nra.
    - rewrite sum_constant, seq_length. lra.
  Qed.
End StateBounds.
