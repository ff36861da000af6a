(** * A tree holds the items of its list, in order *)

From Coq Require Import Lia.
From Ptct.certificate Require Export Tree.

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

Lemma look_up_is_nth {A} position first l (item : A) :
  look_up position (array_of first l) = Some item ->
  nth_error l (Z.to_nat (position - first)) = Some item.
Proof.
  intros H%look_up_finds_an_item. unfold array_of in H. rewrite items_of_tree in H.
  now apply numbered_position.
Qed.
