(** * The children of a state are states, and stand for all its branches *)

From Ptct.certificate.search Require Export Search.
From Ptct.certificate.price Require Export PriceSound.

Definition is_state (m : nat) (loads : state) : Prop :=
  length (values loads) = m /\ Forall (Qle 0) (values loads) /\ ascending (values loads).

Lemma insert_permutes load loads :
  Permutation (values (insert load loads)) (value load :: values loads).
Proof.
  induction loads as [| first rest IH]; [easy |]. cbn [insert]. destruct at_most; [easy |].
  cbn [map]. rewrite IH. constructor.
Qed.

Lemma insert_ascends load loads :
  ascending (values loads) -> ascending (values (insert load loads)).
Proof.
  induction loads as [| first rest IH]; [repeat constructor |]. intros H. cbn [insert].
  destruct (StronglySorted_inv H) as [Hrest Hfirst].
  destruct (at_most_spec load first); constructor; auto.
  - constructor; [easy |]. revert Hfirst. apply Forall_impl. intros. lra.
  - fold (values (insert load rest)). rewrite insert_permutes. constructor; [lra | easy].
Qed.

Lemma choices_split_the_state loads : ascending (values loads) -> forall load others,
  In (load, others) (choices loads) ->
  Permutation (values loads) (value load :: values others) /\ ascending (values others).
Proof.
  induction loads as [| first rest IH]; [easy |].
  intros [Hrest Hfirst]%StronglySorted_inv load others H.
  assert (Hcases : (first, rest) = (load, others) \/
            In (load, others) (map (fun '(load, others) => (load, first :: others))
              (choices rest))).
  { cbn [choices] in H. destruct rest; [easy | destruct at_most; auto]. }
  destruct Hcases as [[= -> ->] | ([? fewer] & [= -> <-] & Hin)%in_map_iff]; [easy |].
  destruct (IH Hrest _ _ Hin) as [Hsame ?]. fold (values rest) in *. cbn [map].
  rewrite Hsame in *. split; constructor; [easy | now apply Forall_inv_tail in Hfirst].
Qed.

Lemma choices_have_every_load loads : ascending (values loads) -> forall g, In g (values loads) ->
  exists load others, In (load, others) (choices loads) /\ load == g.
Proof.
  induction loads as [| first rest IH]; [easy |]. intros [Hrest Hfirst]%StronglySorted_inv g Hg.
  assert (Hlater : forall g, In g (values rest) ->
            exists load others, In (load, others) (choices (first :: rest)) /\ load == g).
  { intros h Hh. destruct (IH Hrest h Hh) as (load & others & Hin & ?).
    exists load, (first :: others).
    apply (in_map (fun '(load, others) => (load, first :: others))) in Hin.
    cbn [choices]. destruct rest; [easy | destruct at_most; auto with datatypes]. }
  destruct Hg as [<- | Hg]; [| auto].
  destruct rest as [| second rest]; [exists first, []; split; [now left | easy] |].
  destruct (at_most second first) eqn:Hequal.
  - destruct (Hlater second (in_eq _ _)) as (load & others & ? & ?). exists load, others.
    apply at_most_true in Hequal. apply Forall_inv in Hfirst. split; [easy | lra].
  - exists first, (second :: rest). cbn [choices]. rewrite Hequal. split; [now left | easy].
Qed.

Lemma children_are_states m alike (a : number) loads child : 1 <= a -> is_state m loads ->
  In child (children alike a loads) -> is_state m child.
Proof.
  intros Ha (Hm & Hloads & Hsorted) Hchild.
  assert (exists load others, child = insert (place a load) others /\
            Permutation (values loads) (value load :: values others) /\ ascending (values others))
    as (load & others & -> & Hsame & Hothers).
  { destruct alike.
    - destruct loads as [| least others]; [easy |]. destruct Hchild as [<- | []].
      exists least, others. now apply StronglySorted_inv in Hsorted.
    - apply in_map_iff in Hchild as ([load others] & <- & ?). eauto using choices_split_the_state. }
  rewrite Hsame in Hm, Hloads. apply Forall_cons_iff in Hloads as [].
  repeat split; [| | now apply insert_ascends]; rewrite insert_permutes; [easy |].
  constructor; [rewrite value_place; nra | easy].
Qed.

Lemma child_as_a_branch jobs a load others bound :
  costs_at_least jobs (values (insert (place a load) others)) bound ->
  costs_at_least jobs (a * (1 + load) :: values others) bound.
Proof.
  intros H. apply (bound_for_equal_load _ _ _ _ _ (value_place a load)).
  revert H. apply bound_permuted. now rewrite insert_permutes.
Qed.

Lemma children_cover_the_branches alike (a : number) jobs loads bound :
  1 <= a -> ascending (values loads) -> (alike = true -> Forall (Qeq a) jobs) ->
  (forall child, In child (children alike a loads) -> costs_at_least jobs (values child) bound) ->
  forall g rest, Permutation (values loads) (g :: rest) ->
  costs_at_least jobs (a * (1 + g) :: rest) bound.
Proof.
  intros Ha Hsorted Halike Hchildren g rest Hsame. destruct alike.
  - destruct loads as [| least others]; [now apply Permutation_nil in Hsame |].
    pose proof (child_as_a_branch _ _ _ _ _ (Hchildren _ (in_eq _ _))) as H.
    apply two_ways_to_pick in Hsame as [[<- Hsame] | (fewer & Hothers & Hrest)].
    { revert H. apply bound_permuted. now constructor. }
    apply StronglySorted_inv in Hsorted as [_ Hleast]. rewrite Hothers in Hleast.
    apply Forall_inv in Hleast.
    eapply bound_permuted; [apply perm_skip, Hrest |].
    apply alike_jobs_prefer_the_lighter_machine; auto.
    revert H. apply bound_permuted. now constructor.
  - destruct (choices_have_every_load loads Hsorted g) as (load & others & Hin & Hequal).
    { rewrite Hsame. now left. }
    rewrite (proj1 (choices_split_the_state _ Hsorted _ _ Hin)) in Hsame.
    apply (equal_loads_are_one_choice _ _ _ _ _ _ _ Hsame Hequal), child_as_a_branch, Hchildren.
    apply in_map_iff. now exists (load, others).
Qed.
