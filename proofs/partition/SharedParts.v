(** * When two items must share a part

    Property 2 says that the items of one part are close. Worst cases and the
    running time need the converse: which close items do end up together. *)

From Ptct.partition Require Export Boxes.

Definition share_a_part {T} (e : T -> Q) (delta : Q) (A : list T) (x y : T) : Prop :=
  exists part, In part (Partition e delta A) /\ In x part /\ In y part.

Lemma share_a_part_sym {T} (e : T -> Q) delta A x y :
  share_a_part e delta A x y -> share_a_part e delta A y x.
Proof. intros (part & ? & ? & ?). now exists part. Qed.

Section Parts.
  Context {T : Type} (e : T -> Q) (delta : Q) (A : list T).
  Hypothesis delta_nonneg : 0 <= delta.
  Hypothesis values_nonneg : forall x, In x A -> 0 <= e x.

  Local Notation parts_are_well_cut := (partition_is_well_cut e delta delta_nonneg A values_nonneg).

  (** A part holds exactly the items with values from its leader's to 1+δ times that. *)
  Lemma part_is_a_range part : In part (Partition e delta A) ->
    exists leader others, part = leader :: others /\ In leader A /\
      forall x, In x A -> In x part <-> e leader <= e x <= (1 + delta) * e leader.
  Proof.
    assert (Hitems : forall x, In x A <-> In x (concat (Partition e delta A)))
      by (intros x; now rewrite partition_keeps_items).
    setoid_rewrite Hitems. clear Hitems.
    induction parts_are_well_cut as [| first members later Hrange Hlater _ IH]; [easy |].
    cbn [concat]. setoid_rewrite in_app_iff. intros [<- | Hpart].
    - exists first, members. split; [easy | split; [now left; left |]].
      intros x Hx. split; [apply Hrange |]. destruct Hx as [| Hx%Hlater]; [easy | lra].
    - destruct (IH Hpart) as (leader & others & Hshape & Hleader & Hmembers).
      exists leader, others. split; [easy | split; [now right |]].
      intros x [Hx%Hrange | Hx]; [| auto]. specialize (Hlater leader Hleader) as Habove.
      split; [intros Hin | lra]. apply Hmembers; [apply in_concat; eauto | easy].
  Qed.

  Lemma parts_are_disjoint part other x : In part (Partition e delta A) ->
    In other (Partition e delta A) -> In x part -> In x other -> part = other.
  Proof.
    induction parts_are_well_cut as [| leader members later Hrange Hlater _ IH]; [easy |].
    assert (Hapart : forall p, In p later -> In x p -> ~ In x (leader :: members)).
    { intros p Hp Hx Hfirst%Hrange. specialize (Hlater x ltac:(apply in_concat; eauto)). lra. }
    intros [<- | Hpart] [<- | Hother] Hx Hx'; [easy | | | auto]; now edestruct Hapart; eauto.
  Qed.

  (** If no value lies in [v/(1+δ), v), a part starts at v and reaches to (1+δ)·v. *)
  Lemma part_starts_after_a_gap x y : In x A -> In y A ->
    (forall z, In z A -> e x <= e z \/ (1 + delta) * e z < e x) ->
    e x <= e y <= (1 + delta) * e x -> share_a_part e delta A x y.
  Proof.
    intros Hx Hy Hgap Hclose.
    destruct (proj1 (in_partition e delta A x) Hx) as (part & Hpart & Hin).
    exists part. repeat split; [easy .. |].
    destruct (part_is_a_range part Hpart) as (leader & others & _ & Hleader & Hmembers).
    apply Hmembers in Hin; [| easy]. apply Hmembers; [easy |]. destruct (Hgap leader Hleader); nra.
  Qed.

  Lemma close_items_make_one_part : A <> [] ->
    (forall x y, In x A -> In y A -> e y <= (1 + delta) * e x) ->
    exists part, Partition e delta A = [part] /\ incl A part.
  Proof.
    intros Hsome Hclose. pose proof (partition_keeps_items e delta A) as Hitems.
    destruct parts_are_well_cut as [| leader members later _ Hlater Hcut].
    { now apply Permutation_nil in Hitems. }
    destruct Hcut as [| second others].
    - eexists. split; [easy |]. intros x. rewrite <- Hitems. cbn [concat]. now rewrite app_nil_r.
    - exfalso. apply (Qlt_not_le _ _ (Hlater second (or_introl eq_refl))).
      apply Hclose; rewrite <- Hitems; [now left | apply in_or_app; right; now left].
  Qed.
End Parts.

Lemma filter_keeps_all {T} (test : T -> bool) l :
  (forall x, In x l -> test x = true) -> filter test l = l.
Proof. induction l; cbn [filter]; intros H; [easy |]. rewrite H, IHl; auto with datatypes. Qed.

Section SharedBoxes.
  Variables (delta : Q) (Y : list state).
  Hypothesis delta_nonneg : 0 <= delta.

  Lemma sharing_all_parts_is_sharing_a_box measures s t : In t Y ->
    (forall e, In e measures -> (forall u, In u Y -> 0 <= e u) /\ share_a_part e delta Y s t) ->
    forall box, In box (boxes delta measures Y) -> In s box -> In t box.
  Proof.
    intros Ht. induction measures as [| e others IH]; intros Hshared box Hbox.
    - now apply filter_In in Hbox as [[<- | []] _].
    - apply in_boxes in Hbox as (coarse & part & Hcoarse & Hpart & -> & _).
      rewrite !in_intersect. intros []. split; [auto with datatypes |].
      destruct (Hshared e (in_eq _ _)) as (Hnonneg & shared & ? & ? & ?).
      now rewrite (parts_are_disjoint e delta Y delta_nonneg Hnonneg part shared s).
  Qed.

  Lemma close_states_make_one_box measures : Y <> [] ->
    (forall e s t, In e measures -> In s Y -> In t Y -> 0 <= e s /\ e t <= (1 + delta) * e s) ->
    boxes delta measures Y = [Y].
  Proof.
    intros Hsome. induction measures as [| e others IH]; intros Hclose; [now destruct Y |].
    cbn [boxes]. rewrite IH by auto with datatypes.
    destruct (close_items_make_one_part e delta Y) as (part & -> & Hall); [easy | | easy | |].
    - intros s Hs. now apply (Hclose e s s); [left | |].
    - intros s t Hs Ht. now apply (Hclose e s t); [left | |].
    - unfold split_box, intersect. cbn [flat_map map]. rewrite (filter_keeps_all _ Y).
      + now destruct Y.
      + intros s Hs%Hall. now destruct in_dec.
  Qed.
End SharedBoxes.
