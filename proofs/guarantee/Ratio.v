(** * Theorem 1: the ratio

    Every vector has a close state in every layer. Assigning a job keeps two
    states as close as they were, and trimming costs one factor 1+δ. *)

From Ptct.partition Require Export Boxes.
From Ptct.reduction Require Export Recursion.

(** ** The chain δ_1, δ_2, ... *)

Lemma accumulated_error_formula delta l : accumulated_error delta l == (1 + delta) ^^ l - 1.
Proof. induction l; cbn [accumulated_error power]; [| rewrite IHl]; ring. Qed.

Lemma delta_equation I epsilon : 2 * (Qnat (job_count I) + 1) * delta I epsilon == epsilon.
Proof. unfold delta. apply Qmult_div_r. pose proof (Qnat_nonneg (job_count I)). lra. Qed.

Lemma delta_nonneg I epsilon : 0 <= epsilon -> 0 <= delta I epsilon.
Proof. pose proof (delta_equation I epsilon). pose proof (Qnat_nonneg (job_count I)). nra. Qed.

Lemma growth_stays_within_epsilon I epsilon l :
  0 <= epsilon <= 1 -> (l <= job_count I + 1)%nat -> (1 + delta I epsilon) ^^ l <= 1 + epsilon.
Proof.
  intros Hepsilon Hl. pose proof (delta_nonneg I epsilon (proj1 Hepsilon)) as Hdelta.
  pose proof (delta_equation I epsilon). rewrite Nat.add_1_r in Hl.
  apply Qnat_le in Hl. rewrite Qnat_succ in Hl.
  assert (2 * Qnat l * delta I epsilon <= epsilon) by nra.
  pose proof (power_at_most_linear _ l Hdelta). lra.
Qed.

Lemma in_measures I e : In e (measures I) <-> e = h \/ exists i, (i < machines I)%nat /\ e = f i.
Proof.
  unfold measures. rewrite in_app_iff, in_map_iff. setoid_rewrite in_all_machines.
  cbn [In]. firstorder congruence.
Qed.

Section Ratio.
  Variables (choose : list state -> state) (I : instance) (epsilon : Q).
  (** The argument never asks which state of a box is kept. *)
  Hypothesis choose_picks_a_member : picks_a_member choose.
  Hypothesis I_is_valid : valid_instance I.
  Hypothesis epsilon_nonneg : 0 <= epsilon.

  Local Notation n := (job_count I).
  Local Notation delta := (delta I epsilon).
  Local Notation state_of := (state_of Corrected I).
  Local Notation kept := (kept Corrected choose I epsilon).
  Local Notation generated := (generated Corrected choose I epsilon).
  Local Notation trim := (trim choose I epsilon).

  (** ** Each state of a layer holds the true f and h of its vector *)

  Definition is_layer (j : nat) (Y : list state) : Prop :=
    forall s, In s Y -> exists x, is_vector I j x /\ s = state_of x.

  Lemma in_extend alpha Y t : In t (extend Corrected I alpha Y) <->
    exists s k, In s Y /\ (k < machines I)%nat /\ t = assign Corrected I alpha s k.
  Proof.
    unfold extend. rewrite in_flat_map. setoid_rewrite in_map_iff. setoid_rewrite in_all_machines.
    split; [intros (s & ? & k & <- & ?) | intros (s & k & ? & ? & ->)]; eauto 6.
  Qed.

  Lemma extend_gives_layer j Y :
    is_layer j Y -> is_layer (S j) (extend Corrected I (sgr_rate I j) Y).
  Proof.
    intros HY t Ht. apply in_extend in Ht as (s & k & Hs & Hk & ->).
    destruct (HY s Hs) as (x & Hx & ->). exists (x ++ [k]).
    now rewrite is_vector_append, (state_of_append I j).
  Qed.

  Lemma trim_is_included Y : incl (trim Y) Y.
  Proof.
    intros s Hs. apply in_map_iff in Hs as (box & <- & Hbox).
    eapply box_is_included, choose_picks_a_member, box_is_nonempty; exact Hbox.
  Qed.

  Lemma kept_is_layer j : is_layer j (kept j).
  Proof.
    induction j as [| j IH]; cbn [Algorithm.kept].
    - intros s [<- | []]. now exists [].
    - apply extend_gives_layer in IH. destruct (_ <? _); [| easy].
      intros s Hs. now apply IH, trim_is_included.
  Qed.

  Lemma generated_is_layer j : is_layer (S j) (generated (S j)).
  Proof. apply extend_gives_layer, kept_is_layer. Qed.

  Lemma measures_nonneg j Y e : is_layer j Y -> In e (measures I) -> forall s, In s Y -> 0 <= e s.
  Proof.
    intros HY He s Hs. destruct (HY s Hs) as (x & Hx & ->). pose proof (proj1 (proj2 I_is_valid)).
    apply in_measures in He as [-> | (i & Hi & ->)].
    - pose proof (h_at_least_j_t0 I I_is_valid j x Hx). pose proof (Qnat_nonneg j). nra.
    - pose proof (f_at_least_t0 I I_is_valid j x Hx i Hi). lra.
  Qed.

  (** ** The invariant *)

  Definition close (factor : Q) (s t : state) : Prop :=
    forall e, In e (measures I) -> within_factor factor (e s) (e t).

  Lemma assign_keeps_close factor alpha s t k : 0 <= alpha -> (k < machines I)%nat ->
    close factor s t -> close factor (assign Corrected I alpha s k) (assign Corrected I alpha t k).
  Proof.
    intros Halpha Hk Hclose e He. pose proof (Hclose e He) as Hbefore.
    apply in_measures in He as [-> | (i & Hi & ->)].
    - destruct (Hclose (f k)); [apply in_measures; eauto |].
      rewrite !h_after_assign. destruct Hbefore. split; nra.
    - rewrite !f_after_assign by easy. destruct Hbefore, (i =? k); split; nra.
  Qed.

  Lemma trim_keeps_a_close_state j Y s :
    is_layer j Y -> In s Y -> exists t, In t (trim Y) /\ close (1 + delta) s t.
  Proof.
    intros HY Hs. destruct (boxes_cover delta Y (measures I) s Hs) as (box & Hbox & Hin).
    exists (choose box). split; [now apply in_map |]. intros e He.
    apply (same_box_is_close delta Y e (measures I)) with box; auto using delta_nonneg.
    - now apply (measures_nonneg j).
    - eapply choose_picks_a_member, box_is_nonempty, Hbox.
  Qed.

  (** Up to layer j, trimming has happened min(j, n-1) times. *)
  Lemma every_vector_has_a_close_state j x : is_vector I j x ->
    exists s, In s (kept j) /\ close ((1 + delta) ^^ Nat.min j (n - 1)) (state_of x) s.
  Proof.
    pose proof (delta_nonneg I epsilon epsilon_nonneg) as Hdelta.
    revert j x. refine (vector_induction I _ _ _).
    { exists (state_of []). split; [now left |]. intros e _. cbn [Nat.min power]. split; lra. }
    intros j x k Hx Hk (s & Hs & Hclose). rewrite (state_of_append I j) by easy.
    apply (assign_keeps_close _ (sgr_rate I j) _ _ k) in Hclose; [| now apply rate_nonneg | easy].
    set (child := assign Corrected I (sgr_rate I j) s k) in *.
    assert (Hchild : In child (generated (S j))) by (apply in_extend; eauto).
    cbn [Algorithm.kept]. destruct (Nat.ltb_spec (S j) n).
    - destruct (trim_keeps_a_close_state _ _ _ (generated_is_layer j) Hchild) as (t & Ht & Hnear).
      exists t. split; [easy |]. intros e He.
      replace (Nat.min (S j) (n - 1)) with (S (Nat.min j (n - 1))) by lia.
      apply within_factor_trans with (e child); [apply power_nonneg; lra | lra | auto ..].
    - exists child. now replace (Nat.min (S j) (n - 1)) with (Nat.min j (n - 1)) by lia.
  Qed.

  (** ** The ratio *)

  Local Notation solution := (solution Corrected choose I epsilon).
  Local Notation run := (run Corrected choose I epsilon).

  Lemma solution_is_a_vector : exists x, is_vector I n x /\ solution = state_of x.
  Proof.
    destruct (every_vector_has_a_close_state n (repeat 0%nat n)) as (s & Hs & _).
    { split; [apply repeat_length |]. apply Forall_forall.
      intros k ->%repeat_spec. apply I_is_valid. }
    apply kept_is_layer, least_h_picks_a_member. intros Hempty. now rewrite Hempty in Hs.
  Qed.

  Lemma run_costs_h : total_completion_time I run == h solution.
  Proof.
    unfold Algorithm.run. destruct solution_is_a_vector as (x & Hx & ->).
    now rewrite vector_of_state_of, (h_is_the_total I n).
  Qed.

  Lemma run_within_sharp_ratio : within_ratio ((1 + delta) ^^ (n - 1)) I run.
  Proof.
    split.
    { unfold Algorithm.run. destruct solution_is_a_vector as (x & Hx & ->).
      rewrite vector_of_state_of. now apply schedule_of_is_schedule. }
    intros other Hother.
    destruct (some_vector_is_as_good I other I_is_valid Hother) as (x & Hx & Hgood).
    destruct (every_vector_has_a_close_state n x Hx) as (s & Hs & Hclose).
    destruct (Hclose h) as [_ Hh]; [apply in_measures; now left |].
    rewrite Nat.min_r, (h_is_the_total I n) in Hh by (easy || lia).
    apply least_h_is_least in Hs. fold solution in Hs. rewrite run_costs_h.
    assert (0 <= (1 + delta) ^^ (n - 1)); [| nra].
    apply power_nonneg. pose proof (delta_nonneg I epsilon epsilon_nonneg). lra.
  Qed.

  Lemma run_within_epsilon : epsilon <= 1 -> within_ratio (1 + epsilon) I run.
  Proof.
    intros Hepsilon. destruct run_within_sharp_ratio as [Hschedule Hratio]. split; [easy |].
    intros other Hother. specialize (Hratio other Hother).
    assert ((1 + delta) ^^ (n - 1) <= 1 + epsilon)
      by (apply growth_stays_within_epsilon; [lra | lia]).
    pose proof (total_nonneg I I_is_valid other). nra.
  Qed.
End Ratio.

(** With ε = 0 only equal states share a box, so nothing is lost. *)
Lemma zero_epsilon_is_optimal I : valid_instance I -> optimal I (A_epsilon I 0).
Proof.
  intros Hvalid. destruct (run_within_epsilon least_h I 0) as [Hschedule Hratio];
    auto using least_h_picks_a_member; try easy.
Qed.
