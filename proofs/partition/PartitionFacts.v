(** * Procedure Partition: Properties 2 and 3 *)

From Ptct Require Export Algorithm.
From Ptct.basics Require Export Logarithm.

Section PartitionFacts.
  Context {T : Type} (e : T -> Q) (delta : Q).

  (** ** The parts hold every item once *)

  Lemma cut_keeps_items sorted : forall limit,
    fst (cut e delta limit sorted) ++ concat (snd (cut e delta limit sorted)) = sorted.
  Proof.
    induction sorted as [| x rest IH]; intros limit; cbn [cut]; [easy |].
    destruct Qlt_le_dec; [specialize (IH ((1 + delta) * e x)) | specialize (IH limit)];
      destruct cut; cbn in *; now rewrite IH.
  Qed.

  Lemma partition_keeps_items A : Permutation (concat (Partition e delta A)) A.
  Proof.
    rewrite <- (sort_by_permutes e A) at 2. unfold Partition.
    destruct sort_by as [| x rest]; [easy |].
    pose proof (cut_keeps_items rest ((1 + delta) * e x)) as H.
    destruct cut. cbn in *. now rewrite H.
  Qed.

  Lemma in_partition A x : In x A <-> exists part, In part (Partition e delta A) /\ In x part.
  Proof. now rewrite <- in_concat, partition_keeps_items. Qed.

  (** ** The shape of the parts

      Each part starts with a leader, holds values up to 1+δ times the
      leader's, and is followed only by larger ones. Nothing else about the
      procedure is used below. *)

  Inductive well_cut : list (list T) -> Prop :=
  | no_parts : well_cut []
  | one_more_part leader part later :
      (forall x, In x (leader :: part) -> e leader <= e x <= (1 + delta) * e leader) ->
      (forall y, In y (concat later) -> (1 + delta) * e leader < e y) ->
      well_cut later -> well_cut ((leader :: part) :: later).

  Hypothesis delta_nonneg : 0 <= delta.

  Definition cut_at (limit : Q) (result : list T * list (list T)) : Prop :=
    (forall x, In x (fst result) -> e x <= limit) /\
    (forall y, In y (concat (snd result)) -> limit < e y) /\ well_cut (snd result).

  Lemma opening_a_part x rest (result := cut e delta ((1 + delta) * e x) rest) :
    0 <= e x -> Forall (fun y => e x <= e y) rest -> cut_at ((1 + delta) * e x) result ->
    well_cut ((x :: fst result) :: snd result).
  Proof.
    intros Hx Hrest (Hpart & Hlater & Hcut). constructor; [| easy ..].
    rewrite <- (cut_keeps_items rest ((1 + delta) * e x)), Forall_app, Forall_forall in Hrest.
    intros y [<- | Hy]; [nra | split; [now apply Hrest | auto]].
  Qed.

  Lemma cut_respects_limit sorted : sorted_by e sorted -> Forall (fun x => 0 <= e x) sorted ->
    forall limit, cut_at limit (cut e delta limit sorted).
  Proof.
    induction 1 as [| x rest _ IH Hx]; intros Hnonneg limit; [now repeat constructor |].
    apply Forall_cons_iff in Hnonneg as [Hx0 Hnonneg]. specialize (IH Hnonneg).
    cbn [cut]. destruct Qlt_le_dec as [Hover | Hfits].
    - pose proof (opening_a_part x rest Hx0 Hx (IH _)) as Hcut.
      pose proof (cut_keeps_items rest ((1 + delta) * e x)) as Hitems.
      destruct cut as [part parts]. repeat split; [easy | | easy].
      cbn in *. rewrite Hitems. rewrite Forall_forall in Hx.
      intros y [<- | Hy]; [| specialize (Hx y Hy)]; lra.
    - destruct (IH limit) as (Hpart & Hlater & Hcut). destruct cut as [part parts].
      repeat split; [| easy ..]. intros y [<- | Hy]; auto.
  Qed.

  Lemma partition_is_well_cut A : (forall x, In x A -> 0 <= e x) -> well_cut (Partition e delta A).
  Proof.
    rewrite <- Forall_forall. intros Hnonneg. rewrite <- (sort_by_permutes e A) in Hnonneg.
    unfold Partition. destruct (sort_by_sorts e A) as [| x rest Hsorted Hx]; [constructor |].
    apply Forall_cons_iff in Hnonneg as [Hx0 Hnonneg].
    pose proof (opening_a_part x rest Hx0 Hx (cut_respects_limit rest Hsorted Hnonneg _)).
    now destruct cut.
  Qed.

  (** ** Property 2 *)

  Lemma same_part_is_close A part x y :
    (forall x, In x A -> 0 <= e x) -> In part (Partition e delta A) -> In x part -> In y part ->
    within_factor (1 + delta) (e x) (e y).
  Proof.
    intros Hnonneg Hpart Hx Hy.
    induction (partition_is_well_cut A Hnonneg) as [| leader others later Hrange _ _ IH]; [easy |].
    destruct Hpart as [<- | Hpart]; [| auto].
    pose proof (Hrange x Hx). pose proof (Hrange y Hy). split; nra.
  Qed.

  Lemma same_part_differs_little A part x y :
    (forall x, In x A -> 0 <= e x) -> In part (Partition e delta A) -> In x part -> In y part ->
    Qabs (e x - e y) <= delta * Qmin (e x) (e y).
  Proof.
    intros Hnonneg Hpart Hx Hy.
    apply within_factor_as_difference; [easy | | | now apply (same_part_is_close A part)];
      apply Hnonneg, in_partition; eauto.
  Qed.

  (** ** Property 3 *)

  Lemma leaders_grow_geometrically parts : well_cut parts -> forall low high,
    parts <> [] -> (forall x, In x (concat parts) -> low <= e x <= high) ->
    low * (1 + delta) ^^ pred (length parts) <= high.
  Proof.
    induction 1 as [| leader part later _ Hlater _ IH]; intros low high Hsome Hrange; [easy |].
    pose proof (Hrange leader (or_introl eq_refl)) as Hleader.
    destruct later as [| next later]; cbn [length pred power] in *; [lra |].
    enough (low * (1 + delta) * (1 + delta) ^^ length later <= high) by lra.
    apply IH; [easy |]. intros y Hy. specialize (Hlater y Hy).
    split; [nra | apply Hrange, in_or_app; now right].
  Qed.

  (** Property 3 with values measured in a [unit]; the manuscript has unit = 1.
      The first part is set aside, as it may hold the zeros. *)
  Lemma number_of_parts A unit top L : 0 < delta <= 1 -> 0 < unit ->
    (forall x, In x A -> (e x == 0 \/ unit <= e x) /\ e x <= unit * top) ->
    log2_at_most top L -> size (Partition e delta A) <= L / delta + 2.
  Proof.
    intros Hdelta Hunit Hrange HL.
    enough (Hsteps : Qnat (length (Partition e delta A) - 2) * delta <= L).
    { apply Qle_shift_div_l in Hsteps; [| easy]. unfold size.
      apply Qle_trans with (Qnat (length (Partition e delta A) - 2 + 2)); [apply Qnat_le; lia |].
      rewrite Qnat_add. change (Qnat 2) with 2. lra. }
    assert (Hnonneg : forall x, In x A -> 0 <= e x) by (intros x Hx; specialize (Hrange x Hx); lra).
    pose proof (partition_is_well_cut A Hnonneg) as Hcut.
    setoid_rewrite <- (partition_keeps_items A) in Hrange.
    destruct Hcut as [| leader part [| second later] _ Hlater Hcut];
      try (rewrite Qmult_0_l; exact (log2_nonneg _ _ HL)).
    cbn [length Nat.sub]. rewrite Nat.sub_0_r.
    apply steps_at_most_log2, log2_of_smaller with top; [lra | | easy].
    split; [apply power_nonneg; lra |]. apply (Qmult_le_l _ _ unit Hunit).
    apply (leaders_grow_geometrically _ Hcut); [easy |]. intros y Hy.
    assert (0 <= e leader) by (specialize (Hrange leader (or_introl eq_refl)); lra).
    specialize (Hlater y Hy). specialize (Hrange y (in_or_app _ _ _ (or_intror Hy))). nra.
  Qed.

  (** ** A narrow set meets few parts *)

  Variables (marked : T -> Prop) (meets : list T -> bool).
  Hypothesis meets_finds_a_mark : forall part, meets part = true -> exists x, In x part /\ marked x.

  Lemma parts_met_above parts : well_cut parts -> forall low r, 0 <= low ->
    (forall x, In x (concat parts) -> low < e x) ->
    (forall x, marked x -> e x <= (1 + delta) ^^ r * low) ->
    (length (filter meets parts) <= r)%nat.
  Proof.
    induction 1 as [| leader part later _ Hlater _ IH]; intros low r Hlow Habove Hmarked;
      cbn [filter]; [cbn; lia |].
    destruct (meets _) eqn:Hmeets; [| apply (IH low); auto; intros; apply Habove, in_or_app; auto].
    destruct r as [| r]; cbn [power length] in *.
    - destruct (meets_finds_a_mark _ Hmeets) as (x & Hx & Hmark). exfalso.
      specialize (Habove x (in_or_app _ _ _ (or_introl Hx))). specialize (Hmarked x Hmark). lra.
    - specialize (Habove leader (or_introl eq_refl)).
      apply le_n_S, (IH ((1 + delta) * low)); [nra | |].
      + intros y Hy. specialize (Hlater y Hy). nra.
      + intros y Hy. specialize (Hmarked y Hy). lra.
  Qed.

  (** Values within a factor (1+δ)^r of each other lie in at most r+1 parts. *)
  Lemma parts_met_by_narrow_set parts r : well_cut parts ->
    (forall x, marked x -> 0 <= e x) ->
    (forall x y, marked x -> marked y -> e y <= (1 + delta) ^^ r * e x) ->
    (length (filter meets parts) <= S r)%nat.
  Proof.
    intros Hcut Hnonneg Hnarrow.
    induction Hcut as [| leader part later Hrange Hlater Hcut IH]; cbn [filter]; [cbn; lia |].
    destruct (meets _) eqn:Hmeets; [| easy].
    destruct (meets_finds_a_mark _ Hmeets) as (x & Hx & Hmark).
    apply le_n_S, (parts_met_above later Hcut (e x)); auto.
    intros y Hy. specialize (Hlater y Hy). specialize (Hrange x Hx). lra.
  Qed.
End PartitionFacts.
