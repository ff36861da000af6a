(** * The mathematics of the set rule

    What a machine runs is a subsequence of the descending jobs. Here a job is
    known by its kind, which may be anything that has a factor and a price. *)

From Ptct.certificate.price Require Export PriceBound.

Inductive subsequence {A} : list A -> list A -> Prop :=
  | takes_none l : subsequence [] l
  | takes x s l : subsequence s l -> subsequence (x :: s) (x :: l)
  | skips x s l : subsequence s l -> subsequence s (x :: l).

Section Kinds.
  Context {kind : Type} (factor price : kind -> Q).

  Definition cost_from (load : Q) (s : list kind) : Q := load_after load (map factor s).

  (** μ(S) − c(S), if S is put in front of [load]. *)
  Definition profit (load : Q) (s : list kind) : Q := sum (map price s) - cost_from load s.

  Lemma profit_of_one_more (load next : Q) k s :
    next == factor k * (1 + load) -> profit load (k :: s) == price k + profit next s.
  Proof.
    intros Hnext. unfold profit, cost_from. cbn [map load_after]. rewrite sum_cons, Hnext. ring.
  Qed.

  Definition has_kind (job : offer) (k : kind) : Prop := fst job == factor k /\ snd job == price k.

  Lemma gain_is_the_most jobs kinds : Forall2 has_kind jobs kinds ->
    forall s load, subsequence s kinds -> load + profit load s <= gain jobs load.
  Proof.
    induction 1 as [| [a mu] k jobs kinds [Ha Hmu] _ IH]; intros s load Hs; cbn [gain fst snd] in *.
    { inversion Hs. unfold profit. cbn. lra. }
    apply Q.max_le_iff. inversion Hs as [| ? rest ? Hrest |]; auto using takes_none. right.
    rewrite (profit_of_one_more load (a * (1 + load))) by now rewrite Ha.
    specialize (IH rest (a * (1 + load)) Hrest). unfold taking. lra.
  Qed.

  (** Branching on every job gives each machine a subsequence. *)
  Lemma subsequences_suffice jobs kinds : Forall2 has_kind jobs kinds ->
    descending (map fst jobs) -> are_factors (map fst jobs) -> forall loads bound,
    (forall machines, Permutation (map fst machines) loads ->
       Permutation (concat (map snd machines)) kinds ->
       Forall (fun s => subsequence s kinds) (map snd machines) ->
       bound <= sum (map (fun '(load, s) => cost_from load s) machines)) ->
    costs_at_least (map fst jobs) loads bound.
  Proof.
    induction 1 as [| [a ?] k jobs kinds [Ha _] _ IH]; cbn [map fst] in *.
    { intros _ _ loads bound H. eapply bound_weakened; [apply nothing_left_to_place |].
      specialize (H (map (fun load => (load, [])) loads)). rewrite !map_map in H.
      cbn [fst snd cost_from map load_after] in H. rewrite map_id in H. apply H; [easy | |]; clear;
        induction loads; cbn; auto using takes_none. }
    intros [? ?]%StronglySorted_inv [_ ?]%Forall_cons_iff loads bound Hbound.
    apply branch_rule; try easy. intros load others Hloads. apply IH; try easy.
    intros machines ([| [? s] rest] & [= <- ->] & Hsame)%Permutation_sym%Permutation_map_inv.
    rewrite (sum_permuted _ _ (Permutation_map _ Hsame)).
    rewrite (concat_permuted _ _ (Permutation_map snd Hsame)), Hsame. cbn [map snd concat].
    intros Hall [Hs Hrest]%Forall_cons_iff.
    eapply Qle_trans; [apply (Hbound ((load, k :: s) :: rest)) |]; cbn [map fst snd concat app].
    - easy.
    - now constructor.
    - constructor; [now constructor |]. revert Hrest. apply Forall_impl. now constructor.
    - rewrite !sum_cons. unfold cost_from at 1 3. cbn [map load_after]. rewrite Ha. lra.
  Qed.

  Section Listed.
    (** No set has more profit than [most], and none that is not listed more than [slack]. *)
    Variables (listed : list kind -> Prop) (most slack : Q).

    Definition is_accounted_for (s : list kind) : Prop :=
      profit 0 s <= most /\ (listed s \/ profit 0 s <= slack).

    Lemma listed_or_dear sets : Forall is_accounted_for sets ->
      let profits := sum (map price (concat sets)) - sum (map (cost_from 0) sets) in
      profits <= size sets * most /\
      (Forall listed sets \/ profits <= (size sets - 1) * most + slack).
    Proof.
      unfold size. induction 1 as [| s sets [? Hs] _ [? IH]]; cbn zeta.
      { split; [change (0 - 0 <= 0 * most); lra | now left]. }
      cbn [concat map length]. rewrite map_app, sum_app, sum_cons, Qnat_succ. unfold profit in *.
      split; [lra |]. destruct Hs, IH; auto; right; lra.
    Qed.

    Lemma set_rule jobs kinds m bound : Forall2 has_kind jobs kinds ->
      descending (map fst jobs) -> are_factors (map fst jobs) ->
      (forall s, subsequence s kinds -> is_accounted_for s) ->
      slack <= sum (map snd jobs) - (Qnat m - 1) * most - bound ->
      (forall sets, length sets = m -> Permutation (concat sets) kinds -> Forall listed sets ->
         bound <= sum (map (cost_from 0) sets)) ->
      costs_at_least (map fst jobs) (repeat 0 m) bound.
    Proof.
      intros Hkinds Hsorted Hfactors Haccounted Hslack Hlisted.
      apply (subsequences_suffice _ _ Hkinds Hsorted Hfactors).
      intros machines Hloads%Permutation_repeat Hall Hsets.
      assert (Hm : length (map snd machines) = m)
        by now rewrite map_length, <- (map_length fst), Hloads, repeat_length.
      rewrite (sum_equal _ (fun x => cost_from 0 (snd x))), <- (map_map snd).
      2: { intros [load s] Hin%(in_map fst). rewrite Hloads in Hin.
           now apply repeat_spec in Hin as <-. }
      apply (Forall_impl _ Haccounted), listed_or_dear in Hsets as [_ [| Hdear]]; [auto |].
      unfold size in Hdear. rewrite Hm, (sum_permuted _ _ (Permutation_map _ Hall)) in Hdear.
      enough (sum (map snd jobs) == sum (map price kinds)) by lra.
      clear - Hkinds. induction Hkinds as [| ? ? ? ? []]; cbn [map]; rewrite ?sum_cons; lra.
    Qed.
  End Listed.
End Kinds.
