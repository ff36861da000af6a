(** * A state stands for all clocks that are no earlier than its own

    So covering needs no argument, and the order of the machines does not matter. *)

From Ptct.certificate.search Require Export ChildrenSound.
From Ptct.certificate.variants.program Require Export SearchRule.
From Ptct.certificate.variants.soundness Require Export PriceRows.

(** The [clocks] can be dealt to the machines so that none is later than that machine's in [f]. *)
Definition dealt (f : nat -> Q) (clocks : list Q) (pool : list nat) : Prop :=
  exists ordered, Permutation pool ordered /\ Forall2 (fun clock i => clock <= f i) clocks ordered.

Section Dealing.
  Variable f : nat -> Q.

  Lemma dealt_permuted clocks clocks' pool :
    Permutation clocks clocks' -> dealt f clocks pool -> dealt f clocks' pool.
  Proof.
    intros Hsame (ordered & Hpool & (other & ? & ?)%(Permutation_Forall2 Hsame)).
    exists other. now rewrite Hpool.
  Qed.

  Lemma dealt_cons clock clocks k others pool : Permutation pool (k :: others) ->
    clock <= f k -> dealt f clocks others -> dealt f (clock :: clocks) pool.
  Proof. intros Hpool ? (ordered & ? & ?). exists (k :: ordered). rewrite Hpool. auto. Qed.

  Lemma clock_of_a_machine clocks pool k : dealt f clocks pool -> In k pool ->
    exists clock rest others, Permutation clocks (clock :: rest) /\ Permutation pool (k :: others) /\
                              clock <= f k /\ dealt f rest others.
  Proof.
    intros (ordered & Hpool & H) Hk. rewrite Hpool in Hk. apply in_split in Hk as (before & after & ->).
    apply Forall2_app_inv_r in H as (early & late & Hearly & Hlate & ->).
    inversion_clear Hlate as [| clock ? rest]. exists clock, (early ++ rest), (before ++ after).
    rewrite Hpool, <- !Permutation_middle. repeat split; try easy.
    exists (before ++ after). auto using Forall2_app.
  Qed.

  Lemma machine_of_a_clock clocks pool clock : dealt f clocks pool -> In clock clocks ->
    exists i, In i pool /\ clock <= f i.
  Proof.
    intros (ordered & Hpool & H). setoid_rewrite Hpool. clear Hpool. induction H; [easy |].
    intros [<- | (i & ? & ?)%IHForall2]; eauto with datatypes.
  Qed.

  Lemma dealt_earlier (early late : Q) clocks pool :
    early <= late -> dealt f (late :: clocks) pool -> dealt f (early :: clocks) pool.
  Proof.
    intros ? (ordered & Hpool & H). exists ordered. split; [easy |].
    inversion_clear H. constructor; [lra | easy].
  Qed.

  Lemma dealt_no_later better worse pool :
    no_later better worse = true -> dealt f (values worse) pool -> dealt f (values better) pool.
  Proof.
    intros H (ordered & Hpool & Hworse). exists ordered. split; [easy |]. clear Hpool.
    revert worse ordered H Hworse. induction better as [| x better IH]; intros [| y worse]; try easy.
    intros ordered [?%at_most_true ?]%andb_prop Hworse. inversion_clear Hworse. constructor; [lra | eauto].
  Qed.

  Lemma dealt_sums (own other : Q -> Q) clocks pool : Forall (Qle 0) clocks -> dealt f clocks pool ->
    (forall clock later, 0 <= clock <= later -> own clock <= other later) ->
    sum (map own clocks) <= sum_over pool (fun i => other (f i)).
  Proof.
    intros Hclocks (ordered & Hpool & H) Hcompare.
    rewrite (sum_permuted _ _ (Permutation_map _ Hpool)). clear Hpool.
    induction H; [easy |]. apply Forall_cons_iff in Hclocks as []. apply Qplus_le_compat; auto.
  Qed.
End Dealing.

Lemma dealt_elsewhere f d k clocks others :
  ~ In k others -> dealt f clocks others -> dealt (advance f d k) clocks others.
Proof.
  intros Hk (ordered & Hpool & H). exists ordered. split; [easy |]. rewrite Hpool in Hk. clear Hpool.
  induction H; [easy |]. apply not_in_cons in Hk as []. constructor; [rewrite advance_elsewhere |]; auto.
Qed.

(** ** Children *)

Definition is_in_form (s : partial) : Prop :=
  Forall (Qle 0) (values (clocks_of s)) /\ ascending (values (clocks_of s)).

Lemma next_states_are_in_form d s child :
  is_job d -> is_in_form s -> In child (next_states d s) -> is_in_form child.
Proof.
  intros Hd [Hclocks Hsorted] ([clock others] & <- & Hchoice)%in_map_iff.
  apply choices_split_the_state in Hchoice as [Hsame ?]; [| easy].
  rewrite Hsame in Hclocks. apply Forall_cons_iff in Hclocks as [Hclock ?].
  split; cbn [clocks_of]; [| now apply insert_ascends]. rewrite insert_permutes.
  constructor; [| easy]. rewrite value_finish_exactly. pose proof (finish_is_later d clock Hd Hclock). lra.
Qed.

Lemma some_child_stands_for_the_choice pool f d k s : NoDup pool -> is_job d -> In k pool ->
  is_in_form s -> dealt f (values (clocks_of s)) pool ->
  exists child, In child (next_states d s) /\ dealt (advance f d k) (values (clocks_of child)) pool /\
                spent child <= spent s + job_weight d * finish d (f k).
Proof.
  intros Hdistinct Hd Hk [_ Hsorted] Hdealt.
  destruct (clock_of_a_machine _ _ _ k Hdealt Hk) as (own & rest & others & Hclocks & Hpool & Hown & Hrest).
  destruct (choices_have_every_load _ Hsorted own) as (clock & kept & Hchoice & Hequal).
  { rewrite Hclocks. now left. }
  assert (Hkept : dealt f (values kept) others).
  { rewrite (proj1 (choices_split_the_state _ Hsorted _ _ Hchoice)) in Hclocks.
    apply two_ways_to_pick in Hclocks as [[_ Hsame] | (fewer & Hkept & Hsame)].
    - now apply (dealt_permuted f rest).
    - apply (dealt_permuted f (own :: fewer)); [easy |].
      apply (dealt_earlier f own clock); [lra | now apply (dealt_permuted f rest)]. }
  assert (Hending : finish_exactly d clock <= finish d (f k)).
  { rewrite value_finish_exactly. apply finish_is_monotone; [easy | lra]. }
  eexists. split; [exact (in_map _ _ _ Hchoice) | cbn [clocks_of spent]; split].
  - eapply dealt_permuted; [symmetry; apply insert_permutes |].
    apply (dealt_cons _ _ _ k others); [easy | now rewrite advance_here |].
    rewrite Hpool in Hdistinct. apply NoDup_cons_iff in Hdistinct as []. now apply dealt_elsewhere.
  - autorewrite with exact. destruct Hd as (_ & _ & ?). nra.
Qed.
