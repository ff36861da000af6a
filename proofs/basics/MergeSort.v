(** * Merge sort by a rational key

    Coq's own merge sort is a functor, so it cannot take the key as an
    argument. Items of equal key keep their order. *)

From Coq Require Import Lia Lqa.
From Ptct Require Export Vocabulary.

Section MergeSort.
  Context {A : Type} (key : A -> Q).

  Fixpoint merge (xs : list A) : list A -> list A :=
    fix merge_with ys :=
      match xs, ys with
      | [], _ => ys
      | _, [] => xs
      | x :: xs', y :: ys' =>
          if Qlt_le_dec (key y) (key x) then y :: merge_with ys' else x :: merge xs' ys
      end.

  (** [depth] bounds the recursion; the length of the list is always enough. *)
  Fixpoint sort_to_depth (depth : nat) (l : list A) : list A :=
    match depth with
    | O => l
    | S less =>
        if length l <=? 1 then l
        else let half := Nat.div2 (length l) in
             merge (sort_to_depth less (firstn half l)) (sort_to_depth less (skipn half l))
    end.

  Definition sort_by (l : list A) : list A := sort_to_depth (length l) l.

  Lemma merge_permutes xs ys : Permutation (merge xs ys) (xs ++ ys).
  Proof.
    revert ys. induction xs as [| x xs IHx]; [now destruct ys |].
    induction ys as [| y ys IHy]; [now rewrite app_nil_r |].
    cbn [merge]. destruct Qlt_le_dec.
    - rewrite <- Permutation_middle. now constructor.
    - constructor. apply IHx.
  Qed.

  Lemma merge_sorts xs ys : sorted_by key xs -> sorted_by key ys -> sorted_by key (merge xs ys).
  Proof.
    intros Hxs. revert ys. induction Hxs as [| x xs Hxs IHx Hx]; [now destruct ys |].
    induction 1 as [| y ys Hys IHy Hy]; [now constructor |].
    cbn [merge]. destruct Qlt_le_dec; constructor.
    - exact IHy.
    - apply (Permutation_Forall (Permutation_sym (merge_permutes (x :: xs) ys))).
      apply Forall_app. split; [constructor; [lra |] | easy].
      revert Hx. apply Forall_impl. intros. lra.
    - apply IHx. now constructor.
    - rewrite merge_permutes. apply Forall_app. split; [easy | constructor; [easy |]].
      revert Hy. apply Forall_impl. intros. lra.
  Qed.

  Lemma sort_by_permutes l : Permutation (sort_by l) l.
  Proof.
    unfold sort_by. generalize (length l) as depth. intros depth. revert l.
    induction depth as [| depth IH]; intros l; cbn [sort_to_depth]; [easy |].
    destruct (_ <=? _); [easy |]. now rewrite merge_permutes, !IH, firstn_skipn.
  Qed.

  Lemma short_list_is_sorted l : (length l <= 1)%nat -> sorted_by key l.
  Proof. destruct l as [| ? []]; cbn; repeat constructor; lia. Qed.

  Lemma halves_are_shorter (l : list A) depth (half := Nat.div2 (length l)) :
    (1 < length l <= S depth)%nat ->
    (length (firstn half l) <= depth /\ length (skipn half l) <= depth)%nat.
  Proof.
    pose proof (Nat.div2_odd (length l)) as Hhalf. rewrite firstn_length, skipn_length.
    destruct Nat.odd; cbn [Nat.b2n] in Hhalf; lia.
  Qed.

  Lemma sort_to_depth_sorts depth : forall l,
    (length l <= depth)%nat -> sorted_by key (sort_to_depth depth l).
  Proof.
    induction depth as [| depth IH]; intros l Hl; cbn [sort_to_depth].
    - apply short_list_is_sorted. lia.
    - destruct (Nat.leb_spec (length l) 1); [now apply short_list_is_sorted |].
      apply merge_sorts; now apply IH, halves_are_shorter.
  Qed.

  Lemma sort_by_sorts l : sorted_by key (sort_by l).
  Proof. now apply sort_to_depth_sorts. Qed.

  Lemma sorted_by_position l default : sorted_by key l <->
    forall i j, (i < j < length l)%nat -> key (nth i l default) <= key (nth j l default).
  Proof.
    split.
    - induction 1 as [| x l _ IH Hx]; intros [| i] [| j]; cbn [length nth]; try lia.
      + intros Hj. apply (Forall_nth (fun y => key x <= key y)); [easy | lia].
      + intros Hj. apply IH. lia.
    - induction l as [| x l IH]; cbn [length]; intros H; constructor.
      + apply IH. intros i j Hj. apply (H (S i) (S j)). lia.
      + apply Forall_forall. intros y (j & Hj & <-)%(In_nth _ _ default). apply (H O (S j)). lia.
  Qed.

  Lemma merge_of_sorted_halves xs ys : sorted_by key (xs ++ ys) ->
    sorted_by key xs /\ sorted_by key ys /\ merge xs ys = xs ++ ys.
  Proof.
    induction xs as [| x xs IH]; intros Hsorted.
    { repeat split; [constructor | easy | now destruct ys]. }
    apply StronglySorted_inv in Hsorted as [(Hxs & Hys & Hmerge)%IH [Hx Hy]%Forall_app].
    repeat split; [now constructor | easy |].
    destruct Hy as [| y ys Hy _]; [now rewrite app_nil_r |].
    cbn [merge]. destruct Qlt_le_dec; [lra | now rewrite Hmerge].
  Qed.

  Lemma sort_by_leaves_sorted_lists l : sorted_by key l -> sort_by l = l.
  Proof.
    unfold sort_by. generalize (length l) as depth. intros depth. revert l.
    induction depth as [| depth IH]; intros l Hsorted; cbn [sort_to_depth]; [easy |].
    destruct (_ <=? _); [easy |]. rewrite <- (firstn_skipn (Nat.div2 (length l))) in Hsorted.
    apply merge_of_sorted_halves in Hsorted as (Hxs & Hys & Hmerge).
    now rewrite !IH, Hmerge, firstn_skipn.
  Qed.
End MergeSort.
