(** * Covering: being no worse, up to renumbering the machines

    The ratio needs only that each vector has a state that is not much larger,
    on whichever machines. Some trimmings cost nothing in this sense. *)

From Ptct.guarantee Require Export Ratio.

Definition swap (a b i : nat) : nat := if i =? a then b else if i =? b then a else i.

Ltac compare_machines :=
  repeat match goal with |- context [?a =? ?b] => destruct (Nat.eqb_spec a b) end.

Section Covering.
  Variables (I : instance) (epsilon : Q).
  Hypothesis I_is_valid : valid_instance I.
  Hypothesis epsilon_nonneg : 0 <= epsilon.

  Local Notation n := (job_count I).
  Local Notation m := (machines I).
  Local Notation q := (1 + delta I epsilon).
  Local Notation assign := (assign Corrected I).
  Local Notation state_of := (state_of Corrected I).
  Local Notation kept := (kept Corrected least_h I epsilon).
  Local Notation generated := (generated Corrected least_h I epsilon).
  Local Notation trim := (trim least_h I epsilon).
  Local Hint Resolve least_h_picks_a_member : core.

  Definition renumbering (rename : nat -> nat) : Prop :=
    (forall i, i < m -> rename i < m)%nat /\ forall i k, rename i = rename k -> i = k.

  Lemma swap_is_a_renumbering a b : (a < m)%nat -> (b < m)%nat -> renumbering (swap a b).
  Proof. unfold swap. split; intros *; compare_machines; lia. Qed.

  Definition covers_by (rename : nat -> nat) (factor : Q) (t s : state) : Prop :=
    h t <= factor * h s /\ forall i, (i < m)%nat -> f (rename i) t <= factor * f i s.

  (** [t] covers [s], having lost the factor q at most [losses] times. *)
  Definition covers (losses : nat) (t s : state) : Prop :=
    exists rename, renumbering rename /\ covers_by rename (q ^^ losses) t s.

  Lemma losses_are_nonneg losses : 0 <= q ^^ losses.
  Proof. apply power_nonneg. pose proof (delta_nonneg I epsilon epsilon_nonneg). lra. Qed.

  Lemma covers_refl s : covers 0 s s.
  Proof. exists (fun i => i). repeat split; cbn [power]; intros; (easy || lra). Qed.

  Lemma covers_trans a b u t s : covers a u t -> covers b t s -> covers (a + b) u s.
  Proof.
    intros (outer & [] & Hh & Hf) (inner & [Hrange] & Hh' & Hf'). exists (fun i => outer (inner i)).
    pose proof (losses_are_nonneg a). repeat split; auto; [rewrite power_add; nra |].
    intros i Hi. specialize (Hf _ (Hrange i Hi)). specialize (Hf' i Hi). rewrite power_add. nra.
  Qed.

  Lemma matching_machines_keep_the_cover rename factor j t s k :
    renumbering rename -> (k < m)%nat ->
    covers_by rename factor t s ->
    covers_by rename factor (assign (sgr_rate I j) t (rename k)) (assign (sgr_rate I j) s k).
  Proof.
    intros [Hrange Hinjective] Hk [Hh Hf]. assert (0 <= sgr_rate I j) by now apply rate_nonneg.
    split; [rewrite !h_after_assign; specialize (Hf k Hk); nra |].
    intros i Hi. rewrite !f_after_assign by auto. specialize (Hf i Hi).
    destruct (Nat.eqb_spec (rename i) (rename k)) as [Hsame%Hinjective |], (Nat.eqb_spec i k);
      (congruence || nra).
  Qed.

  Lemma renumbered_vector_covers rename j x : renumbering rename -> is_vector I j x ->
    covers 0 (state_of (map rename x)) (state_of x).
  Proof.
    intros Hrename Hx. exists rename. split; [easy |]. cbn [power].
    enough (is_vector I j (map rename x) /\
            covers_by rename 1 (state_of (map rename x)) (state_of x)) by easy.
    revert j x Hx. refine (vector_induction I _ _ _).
    - repeat split; [constructor | easy |]. intros i Hi. cbn [map].
      rewrite !f_initially by (easy || now apply Hrename). lra.
    - intros j x k Hx Hk [Hrenamed IH]. rewrite map_app. cbn [map].
      rewrite is_vector_append, !(state_of_append I j) by easy.
      split; [split; [easy | now apply Hrename] | now apply matching_machines_keep_the_cover].
  Qed.

  (** ** From layer to layer *)

  Definition layer_covers (losses j : nat) (Y : list state) : Prop :=
    forall x, is_vector I j x -> exists t, In t Y /\ covers losses t (state_of x).

  Lemma extending_loses_nothing losses j :
    layer_covers losses j (kept j) -> layer_covers losses (S j) (generated (S j)).
  Proof.
    intros Hcovers x. destruct x as [| k x _] using rev_ind; [now intros [] |].
    intros [Hx Hk]%is_vector_append. destruct (Hcovers x Hx) as (t & Ht & rename & Hrename & Hby).
    exists (assign (sgr_rate I j) t (rename k)). split.
    - apply in_extend. exists t, (rename k). repeat split; [easy | now apply Hrename].
    - exists rename. rewrite (state_of_append I j) by easy.
      auto using matching_machines_keep_the_cover.
  Qed.

  (** Trimming Y'_j costs at most [losses] factors q. *)
  Definition trimming_loses (losses j : nat) : Prop :=
    forall s, In s (generated j) -> exists t, In t (trim (generated j)) /\ covers losses t s.

  Lemma next_layer_covers before now j : (S j < n)%nat -> layer_covers before j (kept j) ->
    trimming_loses now (S j) -> layer_covers (now + before) (S j) (kept (S j)).
  Proof.
    intros Hj Hcovers%extending_loses_nothing Htrim x Hx. rewrite kept_before_the_last by easy.
    destruct (Hcovers x Hx) as (s & (t & Ht & Hts)%Htrim & Hs). eauto using covers_trans.
  Qed.

  (** It is enough to look at the close vector that the box keeps. *)
  Lemma trimming_loses_by_close_vectors losses j :
    (forall x y, is_vector I (S j) x -> is_vector I (S j) y ->
       In (state_of x) (generated (S j)) -> In (state_of y) (generated (S j)) ->
       close I q (state_of x) (state_of y) -> covers losses (state_of y) (state_of x)) ->
    trimming_loses losses (S j).
  Proof.
    intros Hvectors s Hs.
    assert (HY : is_layer Corrected I (S j) (generated (S j))) by now apply generated_is_layer.
    destruct (trim_keeps_a_close_state (rule := Corrected) least_h I epsilon)
      with (4 := HY) (5 := Hs) as (t & Ht & Hclose); auto.
    exists t. split; [easy |]. apply trim_is_included in Ht; [| easy].
    destruct (HY s Hs) as (x & Hx & ->), (HY t Ht) as (y & Hy & ->). auto.
  Qed.

  Lemma trimming_loses_at_most_once j : trimming_loses 1 (S j).
  Proof.
    apply trimming_loses_by_close_vectors. intros x y _ _ _ _ Hclose. exists (fun i => i).
    repeat split; [easy .. | |]; cbn [power]; intros; rewrite Qmult_1_r; apply Hclose, in_measures;
      eauto.
  Qed.

  Lemma ratio_from_an_early_layer losses j : (j < n)%nat -> layer_covers losses j (kept j) ->
    within_ratio (q ^^ (n - 1 - j + losses)) I (A_epsilon I epsilon).
  Proof.
    intros Hj Hcovers.
    assert (Hlater : forall l, (l + j < n)%nat -> layer_covers (l + losses) (l + j) (kept (l + j))).
    { induction l as [| l IH]; intros Hl; [easy |].
      apply (next_layer_covers (l + losses) 1); [easy | apply IH; lia |].
      apply trimming_loses_at_most_once. }
    specialize (Hlater (n - 1 - j)%nat ltac:(lia)). apply extending_loses_nothing in Hlater.
    rewrite <- kept_at_the_last in Hlater by lia.
    replace (S (n - 1 - j + j)) with n in Hlater by lia.
    apply ratio_over_vectors_is_the_ratio; auto using losses_are_nonneg.
    intros x (t & Ht%least_h_is_least & _ & _ & Hh & _)%Hlater. eapply Qle_trans; eassumption.
  Qed.
End Covering.
