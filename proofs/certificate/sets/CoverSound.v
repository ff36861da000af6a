(** * A choice of sets that beats the bound survives every node of the tree *)

From Ptct.certificate.sets Require Export Cover BagFacts.
From Ptct.certificate.numbers Require Export NumberFacts.

Notation bag_of_all := (flat_map bag_of).
Notation cost_of_all chosen := (sum (map (fun e => value (set_cost (set_of e))) chosen)).

Section Tree.
  Variables (unit : Z) (listed : array entry).

  Record is_valid (e : entry) : Prop := {
    cost_is_nonnegative : 0 <= set_cost (set_of e);
    bag_is_filled : is_filled (bag_of e);
    units_are_below : inject_Z (units e) * 2 ^ unit <= set_cost (set_of e);
    number_is_its_own : forall other, look_up (set_number e) listed = Some other -> other = e
  }.

  (** The machines left run [chosen], which are just the remaining jobs, for less than B in all. *)
  Record beats (s : situation) (chosen : list entry) : Prop := {
    all_valid : Forall is_valid chosen;
    all_allowed : incl chosen (allowed s);
    machines_suffice : (Z.of_nat (length chosen) <= machines_left s)%Z;
    same_worth : forall price, worth price (bag_of_all chosen) = worth price (remaining s);
    same_jobs : forall kind, jobs_left s kind = jobs_of kind (bag_of_all chosen);
    costs_less : surplus s + cost_of_all chosen < 0
  }.

  Definition is_beaten (s : situation) : Prop := exists chosen, beats s chosen.

  Lemma all_are_filled chosen : Forall is_valid chosen -> is_filled (bag_of_all chosen).
  Proof. intros H. apply Forall_flat_map. revert H. apply Forall_impl, bag_is_filled. Qed.

  Lemma keeping_the_chosen stays s chosen : beats s chosen ->
    (forall e, In e chosen -> stays e = true) -> is_beaten (keep stays s).
  Proof. intros [] ?. exists chosen. split; try easy. intros e ?. apply filter_In. auto. Qed.

  (** ** End *)

  Lemma unmarked_kinds kind entries : forall held,
    look_up kind (fold_left mark_kinds entries held) = Some false ->
    look_up kind held = Some false /\ ~ In kind (map fst (bag_of_all entries)).
  Proof.
    assert (Hbag : forall held, fold_left mark_kinds entries held =
              fold_left (fun held member => replace (fst member) true held)
                        (bag_of_all entries) held).
    { induction entries; intros; cbn [fold_left flat_map]; [| rewrite fold_left_app]; auto. }
    intros held. rewrite Hbag. clear. revert held.
    induction (bag_of_all entries) as [| member b IH]; [now cbn |].
    intros held [[| []]%look_up_replaced ?]%IH; [easy | cbn; intuition].
  Qed.

  Lemma dead_end_is_not_beaten s : is_dead_end s = true -> ~ is_beaten s.
  Proof.
    intros [?%nonnegative_true | ([kind ?] & _ & H)%existsb_exists]%orb_prop
      (chosen & [Hvalid Hallowed Hmachines _ Hjobs Hcost]).
    { enough (0 <= cost_of_all chosen) by lra. clear - Hvalid.
      induction Hvalid as [| ? ? []]; [easy | cbn [map]; rewrite sum_cons; lra]. }
    destruct look_up as [[] |] eqn:Hheld; try easy. apply unmarked_kinds in Hheld as [_ Habsent].
    rewrite Hjobs, jobs_of_an_absent_kind in H; [easy |]. contradict Habsent.
    destruct (Z.ltb_spec 0 (machines_left s)); [| destruct chosen; [easy | cbn in Hmachines; lia]].
    revert Habsent. apply incl_map. intros member (e & ? & ?)%in_flat_map. apply in_flat_map. eauto.
  Qed.

  (** ** Use *)

  Lemma using_a_chosen_set s before e after :
    beats s (before ++ e :: after) -> beats (after_using e s) (before ++ after).
  Proof.
    intros [Hvalid Hallowed Hmachines Hworth Hjobs Hcost].
    assert (Hsplit : forall price, worth price (bag_of_all (before ++ e :: after)) =
              (worth price (bag_of e) + worth price (bag_of_all (before ++ after)))%Z).
    { intros. rewrite !flat_map_app. cbn [flat_map]. rewrite !worth_app. lia. }
    assert (Hleft : forall kind,
              jobs_left (after_using e s) kind = jobs_of kind (bag_of_all (before ++ after))).
    { intros. cbn [after_using jobs_left]. rewrite tabulated, Hjobs. unfold jobs_of.
      rewrite Hsplit. lia. }
    rewrite <- Permutation_middle in Hvalid, Hmachines. apply Forall_inv_tail in Hvalid.
    split; try easy;
      cbn [after_using allowed jobs_left machines_left remaining surplus length] in *.
    - intros other Hin. apply filter_In.
      split; [apply Hallowed; rewrite in_app_iff in *; cbn; tauto |].
      apply forallb_forall. intros [kind copies] ?. apply Z.leb_le. rewrite Hleft.
      apply jobs_of_a_member; [now apply all_are_filled | apply in_flat_map; eauto].
    - lia.
    - intros. rewrite worth_without, <- Hworth, Hsplit. lia.
    - rewrite map_app, sum_app in *. cbn [map] in Hcost. rewrite sum_cons in Hcost.
      rewrite value_add. lra.
  Qed.

  Lemma used_or_not number e s : look_up number listed = Some e -> is_beaten s ->
    is_beaten (after_using e s) \/ is_beaten (keep (fun e => negb (set_number e =? number)%Z) s).
  Proof.
    intros He [chosen H]. destruct (in_dec Z.eq_dec number (map set_number chosen))
      as [(own & <- & (before & after & ->)%in_split)%in_map_iff | Habsent].
    - left. rewrite (number_is_its_own _ (Forall_elt _ _ _ (all_valid _ _ H)) _ He).
      eexists. apply using_a_chosen_set, H.
    - right. apply (keeping_the_chosen _ _ _ H). intros other ?%(in_map set_number).
      apply negb_true_iff, Z.eqb_neq. congruence.
  Qed.

  (** ** Split *)

  Lemma one_job_is_on_one_side kind named s : jobs_left s kind = 1%Z -> is_beaten s ->
    exists side, is_beaten (keep_side kind named side s).
  Proof.
    intros Hone [chosen H]. rewrite (same_jobs _ _ H) in Hone.
    destruct (existsb (fun e => holds kind (bag_of e)) chosen) eqn:Hholder.
    2: { exists true. apply (keeping_the_chosen _ _ _ H). intros e ?.
         destruct (holds kind (bag_of e)) eqn:?; [| easy].
         rewrite (proj2 (existsb_exists _ _)) in Hholder; [easy | now exists e]. }
    apply existsb_exists in Hholder as (e & (before & after & ->)%in_split & He).
    exists (named (set_number e)). apply (keeping_the_chosen _ _ _ H).
    intros other [<- | Hother]%in_elt_inv; [rewrite eqb_reflx; apply orb_true_r |].
    destruct (holds kind (bag_of other)) eqn:Hholds; [exfalso | easy].
    pose proof (all_valid _ _ H) as Hvalid. rewrite <- Permutation_middle in Hvalid.
    apply Forall_cons_iff in Hvalid as [Hfirst%bag_is_filled Hrest%all_are_filled].
    apply (jobs_of_a_held_kind kind) in Hfirst, Hrest; try easy.
    - unfold jobs_of in *. rewrite flat_map_app in *. cbn [flat_map] in Hone.
      rewrite !worth_app in *. lia.
    - apply existsb_exists in Hholds as (member & ? & ?). apply existsb_exists. exists member.
      rewrite in_flat_map. eauto.
  Qed.

  (** ** Prices *)

  Definition units_of_all (chosen : list entry) : Z :=
    fold_right (fun e => Z.add (units e)) 0%Z chosen.

  Lemma units_of_all_app l l' : units_of_all (l ++ l') = (units_of_all l + units_of_all l')%Z.
  Proof. unfold units_of_all. induction l; cbn [app fold_right]; lia. Qed.

  Lemma beats_in_units s chosen :
    beats s chosen -> (units_down unit (surplus s) + units_of_all chosen < 0)%Z.
  Proof.
    intros [Hvalid _ _ _ _ Hcost]. pose proof (units_down_are_below unit (surplus s)).
    assert (inject_Z (units_of_all chosen) * 2 ^ unit <= cost_of_all chosen).
    { clear - Hvalid. induction Hvalid as [| e ? []]; [now rewrite Qmult_0_l |].
      cbn [map units_of_all fold_right]. rewrite sum_cons, inject_Z_plus.
      unfold units_of_all in *. lra. }
    rewrite Zlt_Qlt, inject_Z_plus. apply (Qmult_lt_r _ _ _ (two_power_positive unit)).
    change (inject_Z 0) with 0. lra.
  Qed.

  Lemma gains_add_up price best chosen :
    Forall (fun e => worth price (bag_of e) - units e <= best)%Z chosen ->
    (worth price (bag_of_all chosen) - units_of_all chosen <= Z.of_nat (length chosen) * best)%Z.
  Proof.
    unfold units_of_all. induction 1; [easy |]. cbn [flat_map fold_right length].
    rewrite worth_app. lia.
  Qed.

  Lemma prices_keep_the_chosen price sets_left s children :
    after_prices unit price sets_left s = Some children -> is_beaten s -> Exists is_beaten children.
  Proof.
    unfold after_prices. set (best := fold_right _ _ _). intros Hchildren [chosen H].
    assert (0 <= best /\ Forall (fun e => worth price (bag_of e) - units e <= best) (allowed s))%Z
      as [Hbest Hgains%(incl_Forall (all_allowed _ _ H))].
    { subst best. clear. induction (allowed s) as [| e others [? IH]]; [easy |].
      cbn [map fold_right]. split; [lia | constructor; [lia |]].
      revert IH. apply Forall_impl. lia. }
    pose proof (beats_in_units _ _ H) as Hunits.
    pose proof (Z.mul_le_mono_nonneg_r _ _ _ Hbest (machines_suffice _ _ H)) as Hmachines.
    rewrite <- (same_worth _ _ H) in Hchildren. destruct Z.eqb.
    { apply gains_add_up in Hgains. destruct Z.leb eqn:?; [lia | easy]. }
    destruct Z.leb; [injection Hchildren as <- | easy]. left. exists chosen. destruct H.
    split; try easy. intros e Hin. apply in_map_iff. exists (worth price (bag_of e) - units e, e)%Z.
    split; [easy |]. apply filter_In. split; [apply in_map_iff; eauto | apply Z.ltb_lt].
    apply in_split in Hin as (before & after & ->).
    apply Forall_app in Hgains as [?%gains_add_up ?%Forall_inv_tail%gains_add_up].
    rewrite units_of_all_app in Hunits. rewrite app_length in Hmachines. rewrite flat_map_app.
    change (units_of_all (e :: after)) with (units e + units_of_all after)%Z in Hunits.
    cbn [flat_map length] in *. rewrite !worth_app. lia.
  Qed.

  (** ** The nodes *)

  Lemma some_case_is_beaten s n children :
    cases unit listed s n = Some children -> is_beaten s -> Exists is_beaten children.
  Proof.
    destruct n as [| prices sets_left | number | kind numbers]; cbn [cases].
    - destruct is_dead_end eqn:H; [| easy]. now apply dead_end_is_not_beaten in H.
    - destruct Z.eqb; [apply prices_keep_the_chosen | easy].
    - destruct look_up eqn:Hfound; [| easy]. destruct (_ && _); [| easy].
      intros [= <-] [|]%(used_or_not _ _ _ Hfound); auto.
    - destruct (Z.eqb_spec (jobs_left s kind) 1) as [Hone |]; [| easy].
      intros [= <-] [[] ?]%(one_job_is_on_one_side _ (is_among numbers) _ Hone); auto.
  Qed.

  Lemma accepted_nodes_leave_nothing nodes : forall index pending,
    check_nodes unit listed index pending nodes = Accepted -> ~ Exists is_beaten pending.
  Proof.
    induction nodes as [| n nodes IH]; intros index [| s others]; try easy. cbn [check_nodes].
    destruct cases eqn:Hcases; [intros H%IH | easy]. contradict H.
    apply Exists_app. apply Exists_cons in H as []; eauto using some_case_is_beaten.
  Qed.
End Tree.
