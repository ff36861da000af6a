(** * A tree holds the items of its list, in order *)

From Coq Require Import Lia.
From Ptct.certificate.numbers Require Export Tree.

Section Trees.
  Context {A : Type}.

  Fixpoint items (t : tree A) : list A :=
    match t with
    | Leaf => []
    | Node earlier item later => items earlier ++ item :: items later
    end.

  Lemma fill_splits height : forall l, items (fst (fill height l)) ++ snd (fill height l) = l.
  Proof.
    induction height as [| height IH]; intros l; [easy |]. cbn [fill].
    rewrite <- (IH l) at 3. destruct (fill height l) as [earlier [| item rest]]; [easy |].
    specialize (IH rest). destruct (fill height rest) as [later others].
    cbn in *. now rewrite <- app_assoc, <- IH.
  Qed.

  Lemma grow_appends fuel : forall height earlier l, (length l <= length fuel)%nat ->
    items (grow fuel height earlier l) = items earlier ++ l.
  Proof.
    induction fuel as [| ? fuel IH]; intros height earlier [| item rest]; cbn; intros Hfuel;
      rewrite ?app_nil_r; try easy.
    pose proof (fill_splits height rest) as Hsplit.
    destruct (fill height rest) as [later others]. cbn in Hsplit. subst rest.
    rewrite app_length in Hfuel. rewrite IH by lia. cbn. now rewrite <- app_assoc.
  Qed.

  Lemma items_of_tree l : items (tree_of l) = l.
  Proof. unfold tree_of. now rewrite grow_appends. Qed.

  Lemma items_of_push item p : items (tree_of_pile (push item p)) = item :: items (tree_of_pile p).
  Proof.
    set (piled := flat_map (fun '((_, item, t) : Z * A * tree A) => item :: items t)).
    assert (Hitems : forall p, items (tree_of_pile p) = piled p).
    { clear. intros p. unfold tree_of_pile. change (piled p) with (items Leaf ++ piled p).
      generalize (@Leaf A). induction p as [| [[? item] t] p IH]; intros earlier; cbn.
      - now rewrite app_nil_r.
      - rewrite IH. cbn. now rewrite <- app_assoc. }
    rewrite !Hitems. unfold push. change (item :: piled p) with (item :: items Leaf ++ piled p).
    generalize (@Leaf A), 0%Z. induction p as [| [[? next] t'] p IH]; intros t height; [easy |].
    cbn [carry]. destruct Z.eqb; [| easy]. rewrite IH. cbn. now rewrite <- app_assoc.
  Qed.

  Lemma neighbours_are_items (P : A -> Prop) not_past t : Forall P (items t) ->
    let flank below above := (P below /\ not_past below = true) /\
                             forall item, above = Some item -> P item /\ not_past item = false in
    forall below above, flank below above ->
    let (below, above) := neighbours not_past t below above in flank below above.
  Proof.
    induction t as [| earlier IHearlier here later IHlater]; cbn [neighbours items]; [easy |].
    intros [? []%Forall_cons_iff]%Forall_app below above [].
    destruct (not_past here) eqn:?; [now apply IHlater | apply IHearlier; [easy |]].
    split; [easy | now intros ? [= <-]].
  Qed.

  (** [stands_for x l]: x is what combining the list l should give. *)
  Lemma fold_by_halves_stands_for (stands_for : A -> list A -> Prop) combine neutral :
    stands_for neutral [] -> (forall x, stands_for x [x]) ->
    (forall x y l l', stands_for x l -> stands_for y l' -> stands_for (combine x y) (l ++ l')) ->
    forall l, stands_for (fold_by_halves combine neutral l) l.
  Proof.
    intros Hnone Hone Hjoin l. rewrite <- (items_of_tree l) at 2. unfold fold_by_halves.
    induction (tree_of l) as [| earlier Hearlier item later Hlater]; [easy |].
    pose proof (Hjoin _ _ _ _ Hearlier (Hjoin _ _ _ _ (Hone item) Hlater)).
    destruct earlier, later; try easy. apply Hone.
  Qed.
End Trees.

Lemma look_up_finds_an_item {A} position (t : array A) item :
  look_up position t = Some item -> In (position, item) (items t).
Proof.
  induction t as [| earlier ? [here found] later ?]; [easy |]. cbn. rewrite in_app_iff. cbn.
  destruct (Z.compare_spec position here) as [-> | |]; auto. intros [= ->]. auto.
Qed.

Lemma numbered_position {A} position (item : A) l : forall first,
  In (position, item) (numbered first l) ->
  (first <= position)%Z /\ nth_error l (Z.to_nat (position - first)) = Some item.
Proof.
  induction l as [| head l IH]; [easy |]. intros first [[= -> ->] | Hlater].
  - now rewrite Z.sub_diag.
  - apply IH in Hlater as [? Hnth]. split; [lia |].
    now replace (Z.to_nat (position - first)) with (S (Z.to_nat (position - Z.succ first))) by lia.
Qed.

Lemma item_has_a_position {A} (item : A) l : forall first,
  In item l -> exists position, In (position, item) (numbered first l).
Proof.
  induction l as [| head l IH]; [easy |]. cbn.
  intros first [-> | [position ?]%(IH (Z.succ first))]; eauto.
Qed.

Lemma look_up_is_nth {A} position first l (item : A) :
  look_up position (array_of first l) = Some item ->
  nth_error l (Z.to_nat (position - first)) = Some item.
Proof.
  intros H%look_up_finds_an_item. unfold array_of in H. rewrite items_of_tree in H.
  now apply numbered_position.
Qed.

Lemma look_up_replaced {A} position other (new item : A) t :
  look_up position (replace other new t) = Some item ->
  item = new \/ position <> other /\ look_up position t = Some item.
Proof.
  induction t as [| earlier ? [here old] later ?]; [easy |]. cbn [replace look_up].
  destruct (Z.compare_spec other here); cbn [look_up]; destruct (Z.compare_spec position here);
    auto; try (right; split; [lia | easy]).
  intros [= ->]. auto.
Qed.

Lemma count_of_is_length {A} (l : list A) : count_of l = Z.of_nat (length l).
Proof.
  unfold count_of. induction l as [| ? l IH] using rev_ind; [easy |].
  rewrite fold_left_app, IH, app_length. cbn. lia.
Qed.
