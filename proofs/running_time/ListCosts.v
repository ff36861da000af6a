(** * Counting steps, and what lists and sorting cost *)

From Ptct.running_time Require Export NumberLength Program.

Local Open Scope nat_scope.

(** After [spent] steps, [program] gives [value] by step [total], and the numerators and
    denominators that it computes have at most [width] digits. *)
Record finishes {A} (width spent : nat) (program : timed A) (value : A) (total : nat) : Prop := {
  gives_the_value : result program = value;
  stays_in_time : spent + steps program <= total;
  stays_short : longest_fraction program <= 2 * width
}.

Notation computes width := (finishes width 0).

Lemma multiple_is_no_smaller a b : 1 <= a -> b <= a * b.
Proof. nia. Qed.

Section Rules.
  Context {A B : Type} (width spent total : nat).

  Lemma ret_rule (x y : A) : x = y -> spent <= total -> finishes width spent (ret x) y total.
  Proof. split; cbn; (easy || lia). Qed.

  Lemma bind_rule (first : timed A) (rest : A -> timed B) x y cost :
    computes width first x cost -> finishes width (spent + cost) (rest x) y total ->
    finishes width spent (bind first rest) y total.
  Proof. intros [<-] []. split; cbn [bind result steps longest_fraction]; (easy || lia). Qed.

  Lemma last_call_rule (program : timed A) x y cost :
    computes width program x cost -> x = y -> spent + cost <= total ->
    finishes width spent program y total.
  Proof. intros [] <-. split; (easy || lia). Qed.
End Rules.

Lemma step_cost {A} width (x : A) : computes width (step x) x 1.
Proof. split; cbn; (easy || lia). Qed.

Lemma arithmetic_cost width x : fits width x -> computes width (arithmetic x) x 1.
Proof. split; [easy .. | now apply bits_if_fits]. Qed.

(** Goes past the next call, whose cost [lemma] gives. *)
Tactic Notation "call" uconstr(lemma) :=
  lazymatch goal with
  | |- finishes _ _ (bind _ _) _ _ => eapply bind_rule; [eapply lemma | cbv beta]
  | |- _ => eapply last_call_rule; [eapply lemma | try reflexivity |]
  end.

(** Goes past ticks and comparisons. *)
Ltac take_steps :=
  unfold tick, less, compare_fractions, same, at_most, halve;
  repeat lazymatch goal with |- finishes _ _ (bind (step _) _) _ _ => call @step_cost end.

Ltac finish := apply ret_rule; [try reflexivity | cbn [length]; try lia].

Section Lists.
  Context {A B : Type} (width : nat).
  Implicit Type items : list A.

  Lemma length_cost items : computes width (timed_length items) (length items) (S (length items)).
  Proof.
    unfold timed_length.
    induction items as [| x rest IH]; cbn [timed_fold]; take_steps; [| call IH]; finish.
  Qed.

  Lemma append_cost (front back : list B) :
    computes width (timed_append front back) (front ++ back) (S (length front)).
  Proof.
    unfold timed_append.
    induction front as [| x rest IH]; cbn [timed_fold]; take_steps; [| call IH]; finish.
  Qed.

  Lemma uneven_map_cost timed_g (g : A -> B) cost items :
    (forall x, In x items -> computes width (timed_g x) (g x) (cost x)) ->
    computes width (timed_map timed_g items) (map g items)
             (list_sum (map cost items) + length items + 1).
  Proof.
    unfold timed_map, list_sum.
    induction items as [| x rest IH]; intros Hg; cbn [timed_fold map fold_right]; take_steps;
      [finish |].
    call IH; [auto with datatypes |]. call Hg; [now left | finish].
  Qed.

  Lemma sum_of_equal_costs cost items : list_sum (map (fun _ => cost) items) = cost * length items.
  Proof. unfold list_sum. induction items; cbn [map fold_right length]; lia. Qed.

  Lemma map_cost timed_g (g : A -> B) cost items :
    (forall x, In x items -> computes width (timed_g x) (g x) cost) ->
    computes width (timed_map timed_g items) (map g items) (S cost * length items + 1).
  Proof. intros Hg. call uneven_map_cost; [exact Hg | rewrite sum_of_equal_costs; lia]. Qed.

  Lemma flat_map_cost timed_g (g : A -> list B) cost items :
    (forall x, In x items -> computes width (timed_g x) (g x) (cost x)) ->
    computes width (timed_flat_map timed_g items) (flat_map g items)
             (list_sum (map cost items) + length (flat_map g items) + 2 * length items + 1).
  Proof.
    unfold timed_flat_map, list_sum.
    induction items as [| x rest IH]; intros Hg; cbn [timed_fold map fold_right]; take_steps;
      [finish |].
    call IH; [auto with datatypes |]. call Hg; [now left |]. call append_cost.
    cbn [flat_map length]. rewrite app_length. lia.
  Qed.

  Lemma filter_cost timed_test test cost items :
    (forall x, In x items -> computes width (timed_test x) (test x) cost) ->
    computes width (timed_filter timed_test items) (filter test items) (S cost * length items + 1).
  Proof.
    unfold timed_filter.
    induction items as [| x rest IH]; intros Htest; cbn [timed_fold]; take_steps; [finish |].
    call IH; [auto with datatypes |]. call Htest; [now left | finish].
  Qed.

  Lemma nth_cost default items : forall i,
    computes width (timed_nth i items default) (nth i items default) (S (Nat.min i (length items))).
  Proof.
    induction items as [| x rest IH]; intros [| i]; cbn [timed_nth]; take_steps; [finish .. |].
    call IH. cbn [length]. lia.
  Qed.

  Lemma seq_cost count :
    forall start, computes width (timed_seq start count) (seq start count) (S count).
  Proof.
    induction count as [| count IH]; intros; cbn [timed_seq]; take_steps; [| call IH]; finish.
  Qed.

  Lemma split_cost count : forall items,
    computes width (timed_split count items) (firstn count items, skipn count items) (S count).
  Proof.
    induction count as [| count IH]; intros [| x rest]; cbn [timed_split]; take_steps;
      [.. | call IH]; finish.
  Qed.
End Lists.

Section Sorting.
  Context {A : Type} (width : nat) (timed_e : A -> timed Q) (e : A -> Q) (look_up : nat).
  Hypothesis e_cost : forall x, computes width (timed_e x) (e x) look_up.

  Lemma merge_cost xs : forall ys, computes width (timed_merge timed_e xs ys) (merge e xs ys)
                                            ((2 * look_up + 2) * (length xs + length ys) + 1).
  Proof.
    induction xs as [| x xs IHx]; [intros []; cbn [timed_merge]; take_steps; finish |].
    induction ys as [| y ys IHy]; cbn [timed_merge merge]; take_steps; [finish |].
    call e_cost. call e_cost. take_steps. destruct Qlt_le_dec; [call IHy | call IHx]; finish.
  Qed.

  Lemma sort_to_depth_length depth :
    forall items, length (sort_to_depth e depth items) = length items.
  Proof.
    induction depth as [| depth IH]; intros items; cbn [sort_to_depth]; [easy |].
    destruct (_ <=? _); [easy |].
    now rewrite merge_permutes, app_length, !IH, <- app_length, firstn_skipn.
  Qed.

  (** The list is halved at most [halvings] times, and each round takes linear time. *)
  Lemma sort_to_depth_cost depth : forall items halvings, 1 <= length items <= 2 ^ halvings ->
    computes width (timed_sort_to_depth timed_e depth items) (sort_to_depth e depth items)
             ((2 * look_up + 7) * length items * S halvings).
  Proof.
    induction depth as [| depth IH]; intros items halvings Hlength;
      cbn [timed_sort_to_depth sort_to_depth]; take_steps; [finish; nia |].
    call @length_cost. take_steps. destruct (Nat.leb_spec (length items) 1); [finish; nia |].
    destruct halvings as [| halvings]; cbn [Nat.pow] in Hlength; [lia |].
    take_steps. call @split_cost. cbn [fst snd]. set (half := Nat.div2 (length items)).
    assert (Hhalf : 2 * half <= length items <= 2 * half + 1).
    { pose proof (Nat.div2_odd (length items)) as Hodd.
      destruct Nat.odd; cbn [Nat.b2n] in Hodd; lia. }
    assert (Hfront : length (firstn half items) = half) by (rewrite firstn_length; lia).
    assert (Hback : length items = half + length (skipn half items)) by (rewrite skipn_length; lia).
    call (IH _ halvings); [lia |]. call (IH _ halvings); [lia |]. call merge_cost.
    rewrite !sort_to_depth_length, Hfront, Hback. lia.
  Qed.

  Lemma sort_cost items most halvings :
    1 <= most -> length items <= most -> length items <= 2 ^ halvings ->
    computes width (timed_sort timed_e items) (sort_by e items)
             ((2 * look_up + 9) * most * S halvings).
  Proof.
    intros Hsome Hmost Hhalvings. unfold timed_sort, sort_by. call @length_cost.
    destruct (length items) as [| count] eqn:Hcount.
    - cbn [timed_sort_to_depth]. take_steps. finish; nia.
    - call (sort_to_depth_cost _ _ halvings); [lia |]. rewrite Hcount.
      apply (Nat.mul_le_mono_l _ _ ((2 * look_up + 9) * S halvings)) in Hmost. nia.
  Qed.
End Sorting.
