(** * From the checker's tests to the terms of the variants' Spec.v *)

From Ptct.certificate.search Require Import CheckerSound.
From Ptct.variants Require Import JobOrder.
From Ptct.certificate.variants.soundness Require Export BoundSound.

Lemma variant_test_is_sound V : variant_is_valid V = true -> valid_variant V /\ job_list V <> [].
Proof.
  unfold variant_is_valid, job_is_valid, valid_variant. rewrite !andb_true_iff, !forallb_forall, !Forall_forall.
  setoid_rewrite andb_true_iff. setoid_rewrite andb_true_iff. setoid_rewrite Qle_bool_iff.
  intros [[[[? ?] ?] Hjobs] _]. split; [split; [| split] |].
  - now destruct (start_times V).
  - easy.
  - intros d ?%Hjobs. tauto.
  - now destruct (job_list V).
Qed.

(** ** The order *)

Lemma neighbour_test_sorts {A} test (before : A -> A -> Prop) l :
  (forall x y, test x y = true -> before x y) -> all_neighbours test l = true -> Sorted before l.
Proof.
  unfold all_neighbours. rewrite forallb_forall. intros Htest H. apply sorted_iff_neighbours.
  intros x y ?%H. auto.
Qed.

Lemma test_for_repeats_is_sound order : all_neighbours Z.ltb (sort_by inject_Z order) = true -> NoDup order.
Proof.
  intros H%(neighbour_test_sorts _ Z.lt); [| apply Z.ltb_lt]. rewrite <- (sort_by_permutes inject_Z order).
  apply Sorted_StronglySorted in H; [| exact Z.lt_trans]. induction H as [| x l _ IH Hx]; constructor; [| easy].
  rewrite Forall_forall in Hx. intros ?%Hx. lia.
Qed.

Lemma test_of_neighbours_is_sound V order : valid_variant V ->
  all_neighbours may_follow (map (data_of V) order) = true -> StronglySorted (may_precede V) order.
Proof.
  intros Hvalid H. assert (Hsorted : StronglySorted (in_order V) order).
  { apply Sorted_StronglySorted; [exact (in_order_trans V Hvalid) |].
    induction order as [| j [| k later] IH]; [constructor | repeat constructor |].
    apply andb_prop in H as [[Hkeys Hcondition]%andb_prop Hlater]. constructor; [auto | constructor].
    split; [now apply Qle_bool_iff | now apply may_precede_test_spec]. }
  clear H. induction Hsorted as [| j later _ IH Hj]; constructor; [easy |].
  revert Hj. apply Forall_impl. now intros k [].
Qed.

Lemma order_test_is_sound V positions jobs : valid_variant V -> ordered_jobs V positions = Some jobs ->
  exists order, jobs = map (data_of V) order /\
    StronglySorted (may_precede V) order /\ NoDup order /\ incl order (all_jobs V).
Proof.
  unfold ordered_jobs. intros Hvalid. destruct look_up_all eqn:Hfound; [| easy].
  apply looked_up_jobs in Hfound as [-> Hrange]. rewrite Forall_forall in Hrange.
  destruct (_ && _) eqn:Htests; intros [= <-]. apply andb_prop in Htests as [Hdistinct Hsorted].
  exists (map job_at positions). repeat split; [now apply test_of_neighbours_is_sound | |].
  - apply (NoDup_map_inv (fun j => Z.of_nat j + 1)%Z). rewrite map_map, (map_ext_in _ (fun x => x)), map_id.
    + now apply test_for_repeats_is_sound.
    + intros position [? _]%Hrange. unfold job_at. lia.
  - now intros j (position & <- & ?%Hrange)%in_map_iff.
Qed.

(** ** Acceptance *)

Lemma claim_test_is_sound c : valid_variant (variant_of c) -> job_list (variant_of c) <> [] ->
  check_claim c = Accepted -> value_at_least (variant_of c) (stated_bound c).
Proof.
  unfold check_claim. intros Hvalid Hsome H.
  destruct (match grain_of c with Some g => grain_is_right _ _ g | None => true end) eqn:Hgrain; [| easy].
  destruct ordered_jobs eqn:Horder; [| easy].
  apply order_test_is_sound in Horder as (order & -> & ? & ? & ?); [| easy].
  apply bound_test_is_sound in H; try easy.
  destruct (grain_of c) as [g |]; [now apply grain_test_is_sound with g | easy].
Qed.

Lemma variant_acceptance c : check_variant c = Accepted ->
  let (V, s) := (variant_of c, stated_schedule c) in
  (valid_variant V /\ is_schedule V s /\
   value V s == stated_value c /\ value (for_total_completion V) s == stated_total c) /\
  value_at_least V (stated_bound c) /\ gap_is_kept c = true.
Proof.
  unfold check_variant.
  destruct variant_is_valid eqn:Hvalid; [apply variant_test_is_sound in Hvalid as [] | easy].
  destruct schedule_is_valid eqn:Hschedule; [apply schedule_test_is_sound in Hschedule | easy].
  destruct value_is eqn:Htotal; [apply value_test_is_sound in Htotal; [| easy] | easy].
  destruct value_is eqn:Hvalue; [apply value_test_is_sound in Hvalue; [| easy] | easy].
  destruct gap_is_kept; [| easy]. intros Hclaim. now apply claim_test_is_sound in Hclaim.
Qed.

Lemma accepted_variant_ratio c epsilon : check_variant c = Accepted -> stated_epsilon c = Some epsilon ->
  value_within_ratio (1 + epsilon) (variant_of c) (stated_schedule c).
Proof.
  intros ((_ & Hschedule & Hvalue & _) & Hbound & Hgap)%variant_acceptance Hepsilon. split; [easy |].
  unfold gap_is_kept in Hgap. rewrite Hepsilon, andb_true_iff, !Qle_bool_iff in Hgap.
  intros other ?%Hbound. rewrite Hvalue. nra.
Qed.
