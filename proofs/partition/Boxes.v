(** * Boxes: the intersections of parts *)

From Ptct.partition Require Export PartitionFacts.

Lemma nonempty_spec {T} (l : list T) : nonempty l = true <-> exists x, In x l.
Proof. destruct l as [| x]; split; [easy | now intros [] | exists x; now left | easy]. Qed.

Lemma in_intersect s box part : In s (intersect box part) <-> In s box /\ In s part.
Proof. unfold intersect. rewrite filter_In. now destruct in_dec. Qed.

Lemma size_flat_map_le {A B} (g : A -> list B) bound l :
  (forall x, In x l -> size (g x) <= bound) -> size (flat_map g l) <= bound * size l.
Proof.
  unfold size. induction l as [| x l IH]; intros H; [now rewrite Qmult_0_r |].
  cbn [flat_map length]. rewrite app_length, Qnat_add, Qnat_succ.
  specialize (IH (fun x Hx => H x (or_intror Hx))). specialize (H x (in_eq _ _)). lra.
Qed.

Lemma split_box_length parts box :
  length (split_box parts box) = length (filter (fun part => nonempty (intersect box part)) parts).
Proof. unfold split_box. induction parts; cbn [map filter]; [| destruct nonempty; cbn]; auto. Qed.

Section Boxes.
  Variables (delta : Q) (Y : list state).

  Lemma in_boxes e others box : In box (boxes delta (e :: others) Y) <->
    exists coarse part, In coarse (boxes delta others Y) /\ In part (Partition e delta Y) /\
                        box = intersect coarse part /\ nonempty box = true.
  Proof.
    cbn [boxes]. rewrite in_flat_map. unfold split_box.
    setoid_rewrite filter_In. setoid_rewrite in_map_iff. split.
    - intros (coarse & ? & (part & <- & ?) & ?). now exists coarse, part.
    - intros (coarse & part & ? & ? & -> & ?). eauto 6.
  Qed.

  (** ** The boxes are nonempty subsets that cover the layer *)

  Lemma box_is_nonempty measures box : In box (boxes delta measures Y) -> box <> [].
  Proof.
    destruct measures; intros Hbox ->.
    - now apply filter_In in Hbox.
    - now apply in_boxes in Hbox as (? & ? & ?).
  Qed.

  Lemma box_is_included measures : forall box, In box (boxes delta measures Y) -> incl box Y.
  Proof.
    induction measures as [| e others IH]; intros box Hbox s Hs.
    - now apply filter_In in Hbox as [[<- | []] _].
    - apply in_boxes in Hbox as (coarse & part & Hcoarse & _ & -> & _).
      apply in_intersect in Hs. now apply (IH coarse).
  Qed.

  Lemma boxes_cover measures s : In s Y -> exists box, In box (boxes delta measures Y) /\ In s box.
  Proof.
    intros Hs. induction measures as [| e others (coarse & Hcoarse & Hin)].
    - exists Y. split; [| easy]. apply filter_In. split; [now left | apply nonempty_spec; eauto].
    - apply (in_partition e delta) in Hs as (part & Hpart & Hs).
      assert (In s (intersect coarse part)) by now apply in_intersect.
      exists (intersect coarse part). split; [| easy].
      apply in_boxes. exists coarse, part. rewrite nonempty_spec. eauto 6.
  Qed.

  (** ** States of one box are close in every measure *)

  Lemma same_box_is_close e measures : 0 <= delta -> (forall s, In s Y -> 0 <= e s) ->
    In e measures -> forall box s t, In box (boxes delta measures Y) -> In s box -> In t box ->
    within_factor (1 + delta) (e s) (e t).
  Proof.
    intros Hdelta Hnonneg. induction measures as [| first others IH]; [easy |].
    intros He box s t Hbox. apply in_boxes in Hbox as (coarse & part & Hcoarse & Hpart & -> & _).
    rewrite !in_intersect. intros [] []. destruct He as [-> | He].
    - now apply (same_part_is_close e delta Hdelta Y part).
    - now apply (IH He coarse).
  Qed.

  (** ** Counting boxes *)

  Lemma number_of_boxes measures bound : 0 <= bound ->
    (forall e, In e measures -> size (Partition e delta Y) <= bound) ->
    size (boxes delta measures Y) <= bound ^^ length measures.
  Proof.
    intros Hbound. induction measures as [| e others IH]; intros Hparts; [now destruct Y |].
    specialize (IH (fun e He => Hparts e (or_intror He))). cbn [boxes length power].
    eapply Qle_trans; [apply size_flat_map_le with (bound := bound) | nra].
    intros box _. eapply Qle_trans; [| apply (Hparts e); now left].
    apply Qnat_le. rewrite split_box_length.
    induction (Partition e delta Y); cbn [filter]; [| destruct nonempty]; cbn; lia.
  Qed.

  (** A measure that varies little inside each box splits it into few pieces. *)
  Lemma number_of_boxes_with_narrow_measure e others r :
    0 <= delta -> (forall s, In s Y -> 0 <= e s) ->
    (forall box s t, In box (boxes delta others Y) -> In s box -> In t box ->
                     e t <= (1 + delta) ^^ r * e s) ->
    size (boxes delta (e :: others) Y) <= Qnat (S r) * size (boxes delta others Y).
  Proof.
    intros Hdelta Hnonneg Hnarrow. apply size_flat_map_le. intros box Hbox.
    apply Qnat_le. rewrite split_box_length.
    apply (parts_met_by_narrow_set e delta Hdelta (fun s => In s box)).
    - intros part Hmeets. apply nonempty_spec in Hmeets as [s Hs].
      apply in_intersect in Hs. now exists s.
    - now apply partition_is_well_cut.
    - intros s Hs. now apply Hnonneg, (box_is_included others box).
    - intros s t. now apply Hnarrow.
  Qed.
End Boxes.

(** ** The state of least h *)

Lemma better_spec s t :
  (better s t = s \/ better s t = t) /\ h (better s t) <= h s /\ h (better s t) <= h t.
Proof.
  unfold better. destruct (Qcompare_spec (h s) (h t)); [destruct lexicographically_before | |];
    (split; [auto | lra]).
Qed.

Lemma least_h_spec others : forall first,
  In (least_h (first :: others)) (first :: others) /\
  forall s, In s (first :: others) -> h (least_h (first :: others)) <= h s.
Proof.
  cbn [least_h]. induction others as [| next others IH]; intros first; cbn [fold_left].
  - split; [now left | intros s [<- | []]; lra].
  - destruct (IH (better first next)) as [Hin Hleast].
    destruct (better_spec first next) as (Hone & Hfirst & Hnext). split.
    + destruct Hin as [<- | Hin]; [destruct Hone as [-> | ->] |]; auto with datatypes.
    + pose proof (Hleast _ (in_eq _ _)).
      intros s [<- | [<- | Hs]]; [lra | lra | auto with datatypes].
Qed.

Lemma least_h_picks_a_member : picks_a_member least_h.
Proof. intros [| first others] H; [easy | apply least_h_spec]. Qed.

Lemma least_h_is_least states s : In s states -> h (least_h states) <= h s.
Proof. destruct states; [easy | apply least_h_spec]. Qed.
