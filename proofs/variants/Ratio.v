(** * The ratio of the general A_ε

    As in the manuscript, trimming costs one factor 1+δ a layer. A base time only
    helps: it is added to both states alike, and so does not grow with the factor. *)

From Coq Require Import List Permutation Arith QArith Qminmax Lia Lqa.
From Ptct.variants Require Export Exchange States.

Section Ratio.
  Variables (V : variant) (order : list job) (epsilon : Q).
  Hypothesis V_is_valid : valid_variant V.
  Hypothesis epsilon_nonneg : 0 <= epsilon.

  Local Notation n := (job_count V).
  Local Notation delta := (delta V epsilon).
  Local Notation reachable := (reachable V order).
  Local Notation kept := (general_kept V order epsilon).
  Local Notation generated := (general_generated V order epsilon).

  (** ** The invariant *)

  (** No f or h of [t] exceeds [factor] times that of [s]. *)
  Definition stands_in (factor : Q) (t s : state) : Prop :=
    forall e, In e (measures V) -> e t <= factor * e s.

  Lemma duration_keeps_factor factor j start start' : 1 <= factor ->
    start' <= factor * start -> duration V j start' <= factor * duration V j start.
  Proof. unfold duration. pose proof (job_data_nonneg V V_is_valid j). nra. Qed.

  Lemma next_value_keeps_factor factor j before before' start start' : 1 <= factor ->
    before' <= factor * before -> start' <= factor * start ->
    next_value V before' j start' <= factor * next_value V before j start.
  Proof.
    intros Hfactor Hbefore Hstart. pose proof (duration_keeps_factor _ j _ _ Hfactor Hstart).
    unfold next_value. destruct (goal V); [lra | | | lra].
    - destruct (job_data_nonneg V V_is_valid j) as (_ & _ & Hweight). nra.
    - pose proof (Q.le_max_l before (start + duration V j start)).
      pose proof (Q.le_max_r before (start + duration V j start)). apply Q.max_lub; nra.
  Qed.

  Lemma assign_keeps_factor factor j t s k : 1 <= factor -> (k < machines V)%nat ->
    stands_in factor t s -> stands_in factor (general_assign V j t k) (general_assign V j s k).
  Proof.
    intros Hfactor Hk Hstands e He. pose proof (Hstands e He) as Hbefore.
    apply in_measures in He as [-> | (i & Hi & ->)].
    - rewrite !general_h_after_assign. apply next_value_keeps_factor; [easy .. |].
      apply Hstands, in_measures. eauto.
    - rewrite !general_f_after_assign by easy.
      pose proof (duration_keeps_factor _ j _ _ Hfactor Hbefore). destruct (i =? k); lra.
  Qed.

  Lemma trim_keeps_a_stand_in j s : In s (generated (S j)) ->
    exists t, In t (trim least_h V epsilon (generated (S j))) /\ stands_in (1 + delta) t s.
  Proof.
    intros Hs. destruct (boxes_cover delta _ (measures V) s Hs) as (box & Hbox & Hin).
    exists (least_h box). split; [now apply in_map |]. intros e He.
    apply (same_box_is_close delta (generated (S j)) e (measures V)) with (box := box);
      auto using delta_nonneg.
    - intros t Ht%generated_is_reachable.
      now apply (general_measures_nonneg V order V_is_valid (S j)).
    - eapply least_h_picks_a_member, box_is_nonempty, Hbox.
  Qed.

  (** Up to layer j, trimming has happened min(j, n-1) times. *)
  Lemma every_state_has_a_stand_in j s : reachable j s ->
    exists t, In t (kept j) /\ stands_in ((1 + delta) ^^ Nat.min j (n - 1)) t s.
  Proof.
    pose proof (delta_nonneg V epsilon epsilon_nonneg) as Hdelta.
    induction 1 as [| j s k _ (t & Ht & Hstands) Hk].
    { eexists. split; [now left |]. intros e _. cbn [Nat.min power]. lra. }
    apply (assign_keeps_factor _ (nth j order 0%nat) _ _ k) in Hstands;
      [| apply power_at_least_1; lra | easy].
    set (child := general_assign V (nth j order 0%nat) t k) in *.
    assert (Hchild : In child (generated (S j))) by (apply in_general_generated; eauto).
    cbn [general_kept]. destruct (Nat.ltb_spec (S j) n).
    - destruct (trim_keeps_a_stand_in j child Hchild) as (u & Hu & Hnear).
      exists u. split; [easy |]. intros e He. specialize (Hstands e He). specialize (Hnear e He).
      replace (Nat.min (S j) (n - 1)) with (S (Nat.min j (n - 1))) by lia. cbn [power]. nra.
    - exists child. now replace (Nat.min (S j) (n - 1)) with (Nat.min j (n - 1)) by lia.
  Qed.

  (** ** The ratio *)

  Local Notation solution := (general_solution V order epsilon).
  Local Notation run := (general_run V order epsilon).

  Lemma solution_is_reachable : reachable n solution.
  Proof.
    destruct (every_vector_is_reachable V order n (repeat 0%nat n)) as (s & Hs & _).
    { now apply is_vector_repeat, some_machine_exists. }
    apply every_state_has_a_stand_in in Hs as (t & Ht & _).
    apply (kept_is_reachable V order epsilon), least_h_picks_a_member.
    intros Hempty. now rewrite Hempty in Ht.
  Qed.

  Hypothesis order_meets_the_condition : is_exchange_order V order.

  Lemma last_h_is_the_value s :
    reachable n s -> h s == value V (general_schedule_of V order (vector s)).
  Proof.
    intros Hs. apply (general_h_is_the_value V order n s Hs).
    rewrite (proj1 order_meets_the_condition). unfold all_jobs. now rewrite seq_length.
  Qed.

  (** The bound is stated for any larger [ratio] too, which covers 1+ε. *)
  Lemma general_run_within ratio :
    (1 + delta) ^^ (n - 1) <= ratio -> value_within_ratio ratio V run.
  Proof.
    intros Hratio. pose proof solution_is_reachable as Hsolution. split.
    { apply placing_all_jobs; [apply order_meets_the_condition |].
      now apply (reachable_has_a_vector V order). }
    intros other Hother.
    destruct (some_vector_has_no_greater_value V V_is_valid order other) as (x & Hx & Hgood);
      [easy .. |].
    destruct (every_vector_is_reachable V order n x Hx) as (s & Hs & <-).
    destruct (every_state_has_a_stand_in n s Hs) as (t & Ht%least_h_is_least & Hstands).
    specialize (Hstands h ltac:(apply in_measures; now left)). rewrite Nat.min_r in Hstands by lia.
    unfold general_run. rewrite <- last_h_is_the_value in * by easy. fold solution in Ht.
    enough ((1 + delta) ^^ (n - 1) * h s <= ratio * value V other) by lra.
    apply product_le; (split; [| easy]); [| now apply (general_h_nonneg V order V_is_valid n)].
    apply power_nonneg. pose proof (delta_nonneg V epsilon epsilon_nonneg). lra.
  Qed.
End Ratio.
