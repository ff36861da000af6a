(** * What one trimming costs

    Each of the m+1 measures sorts the layer once, and then compares each state
    with the range of each part. *)

From Ptct.partition Require Export SharedParts.
From Ptct.running_time Require Export ListCosts.

Local Open Scope nat_scope.

(** ** The boxes hold no more states than the layer *)

Lemma filter_length_of_disjoint_tests {T} (first second both : T -> bool) l :
  (forall x, Nat.b2n (first x) + Nat.b2n (second x) <= Nat.b2n (both x)) ->
  length (filter first l) + length (filter second l) <= length (filter both l).
Proof.
  intros Htests. induction l as [| x l IH]; [easy |]. specialize (Htests x). cbn [filter].
  destruct (first x), (second x), (both x); cbn in *; lia.
Qed.

Lemma filter_is_no_longer {T} (test : T -> bool) l : length (filter test l) <= length l.
Proof. induction l; cbn [filter]; [| destruct test]; cbn; lia. Qed.

Lemma split_box_holds_no_more e delta parts box :
  well_cut e delta parts -> length (concat (split_box parts box)) <= length box.
Proof.
  intros Hcut. transitivity (length (intersect box (concat parts))); [| apply filter_is_no_longer].
  induction Hcut as [| leader members later Hrange Hlater _ IH]; [cbn; lia |].
  transitivity (length (intersect box (leader :: members)) + length (intersect box (concat later))).
  - unfold split_box in *. cbn [map filter].
    destruct nonempty; cbn [concat]; rewrite ?app_length; lia.
  - apply filter_length_of_disjoint_tests. intros s. rewrite concat_cons.
    destruct (in_dec _ s (_ ++ _)) as [_ | Hneither].
    + destruct in_dec as [Hs%Hrange |], in_dec as [Hs'%Hlater |]; cbn; (lia || lra).
    + rewrite in_app_iff in Hneither. do 2 destruct in_dec; cbn; (lia || tauto).
Qed.

Lemma boxes_hold_no_more delta Y measures : (0 <= delta)%Q ->
  (forall e s, In e measures -> In s Y -> 0 <= e s)%Q ->
  length (boxes delta measures Y) <= length (concat (boxes delta measures Y)) <= length Y.
Proof.
  intros Hdelta Hnonneg. split.
  - pose proof (box_is_nonempty delta Y measures) as Hsome.
    induction boxes as [| box others IH]; [easy |].
    specialize (IH (fun box Hbox => Hsome box (or_intror Hbox))). cbn [concat length].
    rewrite app_length.
    destruct box; [now destruct (Hsome [] (in_eq _ _)) | cbn [length]; lia].
  - induction measures as [| e others IH]; [destruct Y; cbn; now rewrite ?app_nil_r |].
    rewrite <- IH by eauto with datatypes. clear IH. cbn [boxes].
    induction boxes as [| box later IH]; [easy |]. cbn [flat_map concat].
    rewrite concat_app, !app_length. apply Nat.add_le_mono; [| easy].
    apply (split_box_holds_no_more e delta), partition_is_well_cut; eauto with datatypes.
Qed.

Lemma sum_over_boxes {T} cost (boxes : list (list T)) :
  list_sum (map (fun box => cost * S (length box)) boxes) =
  cost * (length (concat boxes) + length boxes).
Proof.
  unfold list_sum. induction boxes; cbn [map fold_right concat length]; rewrite ?app_length; lia.
Qed.

(** ** One measure *)

Section OneMeasure.
  Variables (width look_up : nat) (timed_e : state -> timed Q) (e : state -> Q).
  Variables (delta : Q) (Y : list state).
  Local Notation q := (1 + delta)%Q.

  Hypothesis e_cost : forall s, computes width (timed_e s) (e s) look_up.
  Hypothesis delta_nonneg : (0 <= delta)%Q.
  Hypothesis values_nonneg : forall s, In s Y -> (0 <= e s)%Q.
  Hypothesis limits_fit : forall s, In s Y -> fits width (q * e s).

  Lemma cut_cost sorted : incl sorted Y -> forall limit,
    computes width (timed_cut timed_e q limit sorted) (cut e delta limit sorted)
             ((look_up + 3) * length sorted + 1).
  Proof.
    induction sorted as [| s rest IH]; intros Hincl limit; cbn [timed_cut cut]; take_steps;
      [finish |].
    apply incl_cons_inv in Hincl as [Hs Hrest]. call e_cost. take_steps.
    destruct Qlt_le_dec; [call arithmetic_cost; [auto |] |]; call (IH Hrest); destruct cut; finish.
  Qed.

  Variables most_states most_parts halvings : nat.
  Hypothesis bounds_are_positive : 1 <= most_states /\ 1 <= most_parts.
  Hypothesis layer_is_small : length Y <= most_states /\ length Y <= 2 ^ halvings.
  Hypothesis parts_are_few : length (Partition e delta Y) <= most_parts.

  Lemma partition_cost : computes width (timed_partition timed_e q Y) (Partition e delta Y)
                                  ((3 * look_up + 13) * most_states * S halvings).
  Proof.
    unfold timed_partition, Partition.
    call (sort_cost _ _ _ _ e_cost Y most_states halvings); try easy.
    pose proof (sort_by_permutes e Y) as Hsame. destruct sort_by as [| s rest]; [finish; nia |].
    assert (Hincl : incl (s :: rest) Y) by (intros t; now rewrite Hsame).
    apply incl_cons_inv in Hincl as [Hs Hrest]. call e_cost. call arithmetic_cost; [auto |].
    call (cut_cost _ Hrest). destruct cut. finish.
    apply Permutation_length in Hsame. cbn [length] in Hsame.
    assert (S (length rest) <= most_states * S halvings) by nia. clear - H. nia.
  Qed.

  Lemma intersect_cost box part : incl box Y -> In part (Partition e delta Y) ->
    computes width (timed_intersect timed_e q box part) (intersect box part)
             ((look_up + 3) * S (length box)).
  Proof.
    intros Hbox (leader & others & -> & Hleader & Hrange)%part_is_a_range; [| easy ..].
    unfold timed_intersect, intersect. call e_cost. call arithmetic_cost; [auto |].
    call (filter_cost _ _ _ (look_up + 2)); [| lia]. intros s Hs%Hbox%Hrange.
    call e_cost. take_steps. finish. destruct in_dec as [Hin%Hs | Hout].
    - do 2 (destruct Qlt_le_dec; [lra |]). easy.
    - do 2 (destruct Qlt_le_dec; [easy |]). tauto.
  Qed.

  Lemma split_box_cost box : incl box Y ->
    computes width (timed_split_box timed_e q (Partition e delta Y) box)
             (split_box (Partition e delta Y) box) ((look_up + 7) * most_parts * S (length box)).
  Proof.
    intros Hbox. unfold timed_split_box, split_box.
    call @map_cost; [intros part; now apply intersect_cost |].
    call (filter_cost _ _ nonempty 0); [intros; finish |]. rewrite map_length.
    apply (Nat.mul_le_mono_l _ _ ((look_up + 3) * S (length box) + 2)) in parts_are_few as Hfew.
    nia.
  Qed.

  Lemma refine_cost coarse (fine := flat_map (split_box (Partition e delta Y)) coarse) :
    (forall box, In box coarse -> incl box Y) ->
    length coarse <= most_states -> length (concat coarse) <= most_states ->
    length fine <= most_states ->
    computes width (timed_refine timed_e q Y coarse) fine
             (((3 * look_up + 13) * S halvings + (2 * look_up + 18) * most_parts) * most_states).
  Proof.
    intros Hincl Hboxes Hstates Hfine. unfold timed_refine. call partition_cost.
    call (flat_map_cost _ _ _ (fun box => (look_up + 7) * most_parts * S (length box))).
    { intros box Hbox%Hincl. now apply split_box_cost. }
    rewrite sum_over_boxes. fold fine.
    pose proof (Nat.mul_le_mono_l _ _ ((look_up + 7) * most_parts)
      (Nat.add_le_mono _ _ _ _ Hstates Hboxes)).
    assert (most_states <= most_parts * most_states) by (clear - bounds_are_positive; nia). lia.
  Qed.
End OneMeasure.

(** ** The state of least h, among vectors of at most n jobs *)

Section LeastH.
  Variables width n : nat.

  Lemma before_cost x : forall y,
    computes width (timed_before x y) (lexicographically_before x y) (3 * length x + 1).
  Proof.
    induction x as [| a x IH]; intros [| b y]; cbn [timed_before lexicographically_before];
      take_steps; [finish .. |].
    unfold Nat.ltb. destruct (S a <=? b); [finish |]. destruct (a =? b); [| finish].
    call IH. cbn [length]. lia.
  Qed.

  Lemma better_cost s t :
    length (vector t) <= n -> computes width (timed_better s t) (better s t) (3 * n + 2).
  Proof.
    intros Ht. unfold timed_better, better. take_steps.
    destruct Qcompare; [call before_cost | ..]; finish.
  Qed.

  Lemma least_h_cost states : (forall s, In s states -> length (vector s) <= n) ->
    computes width (timed_least_h states) (least_h states) (3 * S n * S (length states)).
  Proof.
    destruct states as [| best others]; cbn [timed_least_h least_h length]; [intros; finish |].
    intros Hshort%Forall_forall%Forall_inv_tail. revert best.
    induction Hshort as [| s rest Hs _ IH]; intros best; cbn [timed_best]; take_steps; [finish |].
    call (better_cost _ _ Hs). call IH. cbn [length]. lia.
  Qed.
End LeastH.

(** ** All measures *)

Lemma clock_cost width m i s : i < m -> computes width (timed_f i s) (f i s) m.
Proof. intros Hi. unfold timed_f. call @nth_cost. lia. Qed.

Section Trimming.
  Variables (I : instance) (epsilon : Q) (Y : list state) (width most_states most_parts : nat).
  Local Notation m := (machines I).
  Local Notation n := (job_count I).
  Local Notation delta := (delta I epsilon).
  Local Notation q := (1 + delta)%Q.
  Local Notation one_measure := (36 * (m * m * most_parts * most_states)).

  Hypothesis delta_nonneg : (0 <= delta)%Q.
  Hypothesis bounds_are_large : 1 <= m /\ 1 <= most_states /\ n < most_parts.
  Hypothesis layer_is_small : length Y <= most_states /\ length Y <= 2 ^ (m * n).
  Hypothesis vectors_are_short : forall s, In s Y -> length (vector s) <= n.
  Hypothesis parts_are_few :
    forall e, In e (measures I) -> length (Partition e delta Y) <= most_parts.
  Hypothesis values_are_tame : forall e s, In e (measures I) -> In s Y ->
    (0 <= e s)%Q /\ fits width (q * e s).

  Lemma boxes_are_small some : incl some (measures I) ->
    length (boxes delta some Y) <= most_states /\
    length (concat (boxes delta some Y)) <= most_states.
  Proof.
    intros Hsome. destruct (boxes_hold_no_more delta Y some); [easy | | lia].
    intros. apply values_are_tame; auto.
  Qed.

  Lemma one_measure_cost timed_e e others coarse : incl (e :: others) (measures I) ->
    (forall s, computes width (timed_e s) (e s) m) ->
    coarse = boxes delta others Y \/ others = [] /\ coarse = [Y] ->
    computes width (timed_refine timed_e q Y coarse) (boxes delta (e :: others) Y) one_measure.
  Proof.
    intros Hall Hcost Hcoarse. destruct (incl_cons_inv Hall) as [He Hothers].
    assert (Hfine : flat_map (split_box (Partition e delta Y)) coarse =
                    boxes delta (e :: others) Y).
    { destruct Hcoarse as [-> | [-> ->]]; [easy | now destruct Y]. }
    assert (Hsmall : (forall box, In box coarse -> incl box Y) /\
                     length coarse <= most_states /\ length (concat coarse) <= most_states).
    { destruct Hcoarse as [-> | [_ ->]];
        [split; [apply box_is_included | now apply boxes_are_small] |].
      split; [now intros ? [<- | []] | cbn; rewrite app_nil_r; lia]. }
    pose proof (fun s Hs => proj1 (values_are_tame e s He Hs)) as Hnonneg.
    pose proof (fun s Hs => proj2 (values_are_tame e s He Hs)) as Hfit.
    call (refine_cost _ _ _ _ _ _ Hcost delta_nonneg Hnonneg Hfit most_states most_parts (m * n));
      auto; try easy; [lia | |].
    - rewrite Hfine. now apply boxes_are_small.
    - assert ((3 * m + 13) * S (m * n) <= 16 * m * (m * most_parts))
        by (apply Nat.mul_le_mono; nia).
      assert ((2 * m + 18) * most_parts <= 20 * m * m * most_parts) by (apply Nat.mul_le_mono; nia).
      rewrite Nat.add_0_l, (Nat.mul_assoc 36). apply Nat.mul_le_mono_r. lia.
  Qed.

  Lemma all_clocks_cost some : incl some (all_machines I) ->
    computes width (timed_fold (fun i => timed_refine (timed_f i) q Y) (boxes delta [h] Y) some)
             (boxes delta (map f some ++ [h]) Y) (S one_measure * length some + 1).
  Proof.
    induction some as [| i others IH]; intros Hsome; cbn [timed_fold]; take_steps; [finish |].
    destruct (incl_cons_inv Hsome) as [Hi%in_all_machines Hothers]. call (IH Hothers).
    call (one_measure_cost _ (f i) (map f others ++ [h]));
      [| auto using clock_cost .. | cbn [length]; lia].
    now apply (incl_app_app (incl_map f Hsome)).
  Qed.

  Lemma trim_cost : computes width (timed_trim q (all_machines I) Y) (trim least_h I epsilon Y)
                             (82 * (m * (m * m * most_parts * most_states))).
  Proof.
    unfold timed_trim, trim.
    call (one_measure_cost _ h []); [now apply incl_appr | intros; finish | auto |].
    call all_clocks_cost; [easy |]. fold (measures I).
    call (uneven_map_cost _ _ _ (fun box => 3 * S n * S (length box))).
    { intros box Hbox%box_is_included. apply least_h_cost. auto. }
    destruct (boxes_are_small (measures I)) as [Hboxes Hstates]; [easy |].
    rewrite sum_over_boxes. unfold all_machines at 1. rewrite seq_length.
    pose proof (Nat.mul_le_mono (S n) most_parts _ _ ltac:(lia)
      (Nat.add_le_mono _ _ _ _ Hstates Hboxes)).
    pose proof (multiple_is_no_smaller most_parts most_states ltac:(lia)).
    pose proof (multiple_is_no_smaller (m * m) (most_parts * most_states) ltac:(lia)).
    pose proof (multiple_is_no_smaller m (m * m * most_parts * most_states) ltac:(lia)).
    pose proof (multiple_is_no_smaller (m * m * most_parts * most_states) m ltac:(lia)). lia.
  Qed.
End Trimming.
