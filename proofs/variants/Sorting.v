(** * Two more facts about merge sort *)

From Coq Require Import List Sorted Arith QArith Lia Lqa.
From Ptct.basics Require Export MergeSort.

(** ** It only compares keys *)

Section EquivalentKeys.
  Context {A : Type} (key key' : A -> Q).
  Hypothesis keys_compare_alike : forall x y, key x <= key y <-> key' x <= key' y.

  Lemma merge_by_equivalent_keys xs : forall ys, merge key xs ys = merge key' xs ys.
  Proof.
    induction xs as [| x xs IHx]; [now intros [] |]. induction ys as [| y ys IHy]; [easy |].
    pose proof (keys_compare_alike x y). cbn [merge].
    do 2 destruct Qlt_le_dec; try lra; f_equal; [exact IHy | apply IHx].
  Qed.

  Lemma sort_by_equivalent_keys l : sort_by key l = sort_by key' l.
  Proof.
    unfold sort_by. generalize (length l) as depth. intros depth. revert l.
    induction depth as [| depth IH]; intros l; cbn [sort_to_depth]; [easy |].
    now rewrite !IH, merge_by_equivalent_keys.
  Qed.
End EquivalentKeys.

(** ** It is stable *)

Section Stability.
  Context {A : Type} (key : A -> Q) (tied : Q).
  Local Notation ties := (filter (fun x => Qeq_bool (key x) tied)).

  Lemma no_ties_above l : Forall (fun x => tied < key x) l -> ties l = [].
  Proof.
    induction 1 as [| x l Hx _ IH]; [easy |]. cbn [filter].
    destruct Qeq_bool eqn:Htied; [apply Qeq_bool_iff in Htied; lra | easy].
  Qed.

  Lemma merge_is_stable xs : sorted_by key xs ->
    forall ys, ties (merge key xs ys) = ties xs ++ ties ys.
  Proof.
    induction 1 as [| x xs _ IHx Hx]; [now intros [] |].
    induction ys as [| y ys IHy]; [now rewrite app_nil_r |].
    change (merge key (x :: xs) (y :: ys)) with
      (if Qlt_le_dec (key y) (key x) then y :: merge key (x :: xs) ys
       else x :: merge key xs (y :: ys)).
    destruct Qlt_le_dec.
    - remember (x :: xs) as left. cbn [filter]. rewrite IHy. destruct Qeq_bool eqn:Htied; [| easy].
      apply Qeq_bool_iff in Htied. rewrite (no_ties_above left); [easy |].
      subst left. constructor; [lra |]. revert Hx. apply Forall_impl. intros. lra.
    - remember (y :: ys) as right. cbn [filter]. rewrite IHx. now destruct Qeq_bool.
  Qed.

  Lemma sort_by_is_stable l : ties (sort_by key l) = ties l.
  Proof.
    enough (H : forall depth l, (length l <= depth)%nat ->
                ties (sort_to_depth key depth l) = ties l)
      by now apply H.
    clear l. induction depth as [| depth IH]; intros l Hl; cbn [sort_to_depth]; [easy |].
    destruct (Nat.leb_spec (length l) 1); [easy |].
    destruct (halves_are_shorter l depth); [easy .. |].
    rewrite merge_is_stable by now apply sort_to_depth_sorts.
    now rewrite !IH, <- filter_app, firstn_skipn.
  Qed.
End Stability.
