(** * Theorem 1: the ratio

    Every vector has a close state in every layer. Assigning a job keeps two
    states as close as they were, and trimming costs one factor 1+δ. *)

From Ptct.partition Require Export Boxes.
From Ptct.reduction Require Export Objective.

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

Definition is_layer (rule : recursion) (I : instance) (j : nat) (Y : list state) : Prop :=
  forall s, In s Y -> exists x, is_vector I j x /\ s = state_of rule I x.

Section EitherRecursion.
  Context {rule : recursion} (choose : list state -> state) (I : instance) (epsilon : Q).
  (** The argument never asks which state of a box is kept. *)
  Hypothesis choose_picks_a_member : picks_a_member choose.
  Hypothesis I_is_valid : valid_instance I.
  Hypothesis epsilon_nonneg : 0 <= epsilon.

  Local Notation n := (job_count I).
  Local Notation delta := (delta I epsilon).
  Local Notation state_of := (state_of rule I).
  Local Notation kept := (kept rule choose I epsilon).
  Local Notation generated := (generated rule choose I epsilon).
  Local Notation trim := (trim choose I epsilon).

  (** ** Each state of a layer holds the true f and h of its vector *)

  Local Notation is_layer := (is_layer rule I).

  Lemma in_extend alpha Y t : In t (extend rule I alpha Y) <->
    exists s k, In s Y /\ (k < machines I)%nat /\ t = assign rule I alpha s k.
  Proof.
    unfold extend. rewrite in_flat_map. setoid_rewrite in_map_iff. setoid_rewrite in_all_machines.
    split; [intros (s & ? & k & <- & ?) | intros (s & k & ? & ? & ->)]; eauto 6.
  Qed.

  Lemma in_generated j t : In t (generated (S j)) <->
    exists s k, In s (kept j) /\ (k < machines I)%nat /\ t = assign rule I (sgr_rate I j) s k.
  Proof. exact (in_extend (sgr_rate I j) (kept j) t). Qed.

  Lemma extend_gives_layer j Y :
    is_layer j Y -> is_layer (S j) (extend rule I (sgr_rate I j) Y).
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

  Lemma kept_before_the_last j : (S j < n)%nat -> kept (S j) = trim (generated (S j)).
  Proof. intros Hj%Nat.ltb_lt. cbn [Algorithm.kept]. now rewrite Hj. Qed.

  Lemma kept_at_the_last j : S j = n -> kept n = generated (S j).
  Proof. intros Hj. rewrite <- Hj. cbn [Algorithm.kept]. now rewrite <- Hj, Nat.ltb_irrefl. Qed.

  Lemma measures_nonneg j Y e : is_layer j Y -> In e (measures I) -> forall s, In s Y -> 0 <= e s.
  Proof.
    intros HY He s Hs. destruct (HY s Hs) as (x & Hx & ->).
    apply in_measures in He as [-> | (i & Hi & ->)]; [now apply (h_nonneg I I_is_valid rule j) |].
    now apply Qlt_le_weak, (f_positive I I_is_valid j).
  Qed.

  (** ** The invariant *)

  Definition close (factor : Q) (s t : state) : Prop :=
    forall e, In e (measures I) -> within_factor factor (e s) (e t).

  Lemma assign_keeps_close factor alpha s t k : 0 <= alpha -> (k < machines I)%nat ->
    close factor s t -> close factor (assign rule I alpha s k) (assign rule I alpha t k).
  Proof.
    intros Halpha Hk Hclose.
    assert (Hclocks : forall i, (i < machines I)%nat ->
      within_factor factor (f i (assign rule I alpha s k)) (f i (assign rule I alpha t k))).
    { intros i Hi. rewrite !f_after_assign by easy.
      destruct (Hclose (f i)); [apply in_measures; eauto |]. destruct (i =? k); split; nra. }
    intros e [-> | (i & Hi & ->)]%in_measures; [| auto].
    destruct (Hclose h); [apply in_measures; auto |]. destruct rule.
    - destruct (Hclose (f k)); [apply in_measures; eauto |]. rewrite !h_after_assign. split; nra.
    - rewrite !printed_h_after_assign. unfold clock_sum.
      split; rewrite Qmult_plus_distr_r, <- sum_scaled; (apply Qplus_le_compat; [easy |]);
        apply sum_le; intros i Hi%in_all_machines; now apply Hclocks.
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
    set (child := assign rule I (sgr_rate I j) s k) in *.
    assert (Hchild : In child (generated (S j))) by (apply in_extend; eauto).
    cbn [Algorithm.kept]. destruct (Nat.ltb_spec (S j) n).
    - destruct (trim_keeps_a_close_state _ _ _ (generated_is_layer j) Hchild) as (t & Ht & Hnear).
      exists t. split; [easy |]. intros e He.
      replace (Nat.min (S j) (n - 1)) with (S (Nat.min j (n - 1))) by lia.
      apply within_factor_trans with (e child); [apply power_nonneg; lra | lra | auto ..].
    - exists child. now replace (Nat.min (S j) (n - 1)) with (Nat.min j (n - 1)) by lia.
  Qed.

  (** ** The vector found has nearly the least h_n *)

  Local Notation solution := (solution rule choose I epsilon).

  Lemma solution_is_kept : In solution (kept n).
  Proof.
    destruct (every_vector_has_a_close_state n (repeat 0%nat n)) as (s & Hs & _).
    { apply is_vector_repeat, I_is_valid. }
    apply least_h_picks_a_member. intros Hempty. now rewrite Hempty in Hs.
  Qed.

  Lemma solution_is_a_vector :
    is_vector I n (vector solution) /\ solution = state_of (vector solution).
  Proof.
    destruct (kept_is_layer n _ solution_is_kept) as (x & Hx & ->). now rewrite vector_of_state_of.
  Qed.

  Lemma solution_has_nearly_least_h x :
    is_vector I n x -> h solution <= (1 + delta) ^^ (n - 1) * h (state_of x).
  Proof.
    intros Hx. destruct (every_vector_has_a_close_state n x Hx) as (s & Hs & Hclose).
    destruct (Hclose h) as [_ Hh]; [apply in_measures; now left |].
    rewrite Nat.min_r in Hh by lia. eapply Qle_trans; [apply least_h_is_least, Hs | easy].
  Qed.

  Lemma solution_h_within_epsilon x :
    epsilon <= 1 -> is_vector I n x -> h solution <= (1 + epsilon) * h (state_of x).
  Proof.
    intros Hepsilon Hx. eapply Qle_trans; [apply solution_has_nearly_least_h, Hx |].
    apply Qmult_le_compat_r; [apply growth_stays_within_epsilon; [lra | lia] |].
    now apply (h_nonneg I I_is_valid rule n).
  Qed.

  Local Notation run := (run rule choose I epsilon).

  Lemma run_costs_corrected_h :
    total_completion_time I run == h (Algorithm.state_of Corrected I (vector solution)).
  Proof. symmetry. apply (h_is_the_total I n); [apply solution_is_a_vector | easy]. Qed.
End EitherRecursion.

(** ** With h corrected, that is the ratio *)

Section Ratio.
  Variables (choose : list state -> state) (I : instance) (epsilon : Q).
  Hypothesis choose_picks_a_member : picks_a_member choose.
  Hypothesis I_is_valid : valid_instance I.
  Hypothesis epsilon_nonneg : 0 <= epsilon.

  Local Notation n := (job_count I).
  Local Notation delta := (delta I epsilon).
  Local Notation solution := (solution Corrected choose I epsilon).
  Local Notation run := (run Corrected choose I epsilon).

  Lemma run_costs_h : total_completion_time I run == h solution.
  Proof.
    destruct (solution_is_a_vector (rule := Corrected) choose I epsilon) as [_ Hstate]; try easy.
    now rewrite run_costs_corrected_h, <- Hstate.
  Qed.

  Lemma ratio_over_vectors_is_the_ratio ratio : 0 <= ratio ->
    (forall x, is_vector I n x -> h solution <= ratio * h (state_of Corrected I x)) ->
    within_ratio ratio I run.
  Proof.
    intros Hratio Hvectors. split; [now apply schedule_of_is_schedule, solution_is_a_vector |].
    intros other Hother.
    destruct (some_vector_is_as_good I other I_is_valid Hother) as (x & Hx & Hgood).
    specialize (Hvectors x Hx). rewrite (h_is_the_total I n x) in Hvectors by easy.
    rewrite run_costs_h. nra.
  Qed.

  Lemma run_within_sharp_ratio : within_ratio ((1 + delta) ^^ (n - 1)) I run.
  Proof.
    apply ratio_over_vectors_is_the_ratio; [| now apply solution_has_nearly_least_h].
    apply power_nonneg. pose proof (delta_nonneg I epsilon epsilon_nonneg). lra.
  Qed.

  Lemma run_within_epsilon : epsilon <= 1 -> within_ratio (1 + epsilon) I run.
  Proof.
    intros Hepsilon. apply ratio_over_vectors_is_the_ratio; [lra |].
    intros x. now apply solution_h_within_epsilon.
  Qed.
End Ratio.

(** With ε = 0 only equal states share a box, so nothing is lost. *)
Lemma zero_epsilon_is_optimal I : valid_instance I -> optimal I (A_epsilon I 0).
Proof.
  intros Hvalid. destruct (run_within_epsilon least_h I 0) as [Hschedule Hratio];
    auto using least_h_picks_a_member; try easy.
Qed.
