(** * Dominance: give the latest clock to the smallest load, and sum by parts *)

From Ptct.basics Require Import MergeSort.
From Ptct.certificate.plans Require Export Plans.

Fixpoint prefix_sums_within (slack : Q) (better worse : list Q) : Prop :=
  match better, worse with
  | [], [] => True
  | x :: better, y :: worse =>
      exists rest, 0 <= rest <= slack + y - x /\ prefix_sums_within rest better worse
  | _, _ => False
  end.

Lemma prefix_sums_same_length better : forall slack worse,
  prefix_sums_within slack better worse -> length better = length worse.
Proof. induction better; intros slack [| y worse]; try easy. intros (? & _ & ?). cbn. eauto. Qed.

Definition earliness (jobs : list Q) : Q := - product jobs.

Lemma trading_with_the_least_load least early late after : product early <= product late ->
  forall before loads, Forall (Qle least) loads ->
  length (before ++ late :: after) = length loads ->
  cost (least :: loads) (late :: before ++ early :: after) <=
  cost (least :: loads) (early :: before ++ late :: after).
Proof.
  intros Hlater. induction before as [| jobs before IH]; intros ? [| g loads Hg Hloads] Hlength;
    try easy; injection Hlength as Hlength; cbn [cost app] in *.
  - rewrite !(load_after_is_linear _ g), !(load_after_is_linear _ least). nra.
  - specialize (IH loads Hloads Hlength). lra.
Qed.

Lemma rearrangement sorted : sorted_by earliness sorted -> forall loads plan,
  ascending loads -> length plan = length loads -> Permutation sorted plan ->
  cost loads sorted <= cost loads plan.
Proof.
  induction 1 as [| late sorted _ IH Hlatest]; intros loads plan Hloads Hlength Hsame.
  { apply Permutation_nil in Hsame as ->. lra. }
  destruct Hloads as [| least loads Hloads Hleast]; [easy |].
  destruct (in_split late plan) as (before & after & ->); [rewrite <- Hsame; now left |].
  apply Permutation_cons_app_inv in Hsame.
  destruct before as [| early before]; injection Hlength as Hlength.
  - now apply Qplus_le_r, IH.
  - rewrite Hsame in Hlatest. apply Forall_inv in Hlatest. unfold earliness in Hlatest.
    eapply Qle_trans; [| apply trading_with_the_least_load; [lra | easy | easy]].
    apply Qplus_le_r, IH; [easy | now rewrite app_length in * |].
    rewrite Hsame. apply Permutation_middle.
Qed.

Lemma summation_by_parts plan : sorted_by earliness plan -> are_factors (concat plan) ->
  forall better worse slack latest, prefix_sums_within slack better worse -> 0 <= slack ->
  0 <= latest -> Forall (fun jobs => product jobs <= latest) plan ->
  cost better plan <= cost worse plan + latest * slack.
Proof.
  induction 1 as [| jobs plan _ IH Hsorted];
    intros Hfactors [| x better] [| y worse] slack latest Hwithin ? ? Hlatest;
    cbn [cost]; try easy; try nra.
  destruct Hwithin as (rest & [Hrest ?] & Hwithin). apply Forall_inv in Hlatest.
  apply Forall_app in Hfactors as [?%clock_at_least_1 Hfactors].
  assert (cost better plan <= cost worse plan + product jobs * rest).
  { apply IH; try easy; [lra |]. revert Hsorted. apply Forall_impl. unfold earliness. intros. lra. }
  rewrite (load_after_is_linear _ x), (load_after_is_linear _ y). nra.
Qed.

Lemma dominance_rule jobs better worse bound :
  are_factors jobs -> ascending worse -> prefix_sums_within 0 better worse ->
  costs_at_least jobs better bound -> costs_at_least jobs worse bound.
Proof.
  intros Hfactors Hworse Hwithin H plan Hlength Hall.
  pose proof (sort_by_permutes earliness plan) as Hsame.
  pose proof (sort_by_sorts earliness plan) as Hsorted.
  rewrite <- (concat_permuted _ _ Hsame) in Hall. rewrite <- Hall in Hfactors.
  eapply Qle_trans; [| now apply (rearrangement _ Hsorted)].
  eapply Qle_trans; [apply H; [| exact Hall] |].
  { now rewrite Hsame, (prefix_sums_same_length _ _ _ Hwithin). }
  set (sorted := sort_by earliness plan) in *.
  assert (exists latest, 0 <= latest /\ Forall (fun jobs => product jobs <= latest) sorted)
    as (latest & ? & ?).
  { clear. induction sorted as [| jobs ? (latest & ? & Hlatest)]; [now exists 0 |].
    exists (Qmax (product jobs) latest). rewrite Q.max_le_iff. split; [auto |].
    constructor; [apply Q.le_max_l |]. revert Hlatest. apply Forall_impl. intros.
    apply Q.max_le_iff. auto. }
  eapply Qle_trans; [now apply (summation_by_parts _ Hsorted Hfactors _ _ 0 latest Hwithin) | lra].
Qed.

(** ** Mixtures: each plan's cost is linear in the loads *)

Inductive is_mixture (weight : Q) : list Q -> list Q -> list Q -> Prop :=
  | no_loads : is_mixture weight [] [] []
  | mixed x y z first second mixture : z == x + weight * (y - x) ->
      is_mixture weight first second mixture ->
      is_mixture weight (x :: first) (y :: second) (z :: mixture).

Lemma mixture_rule jobs weight first second mixture bound :
  0 <= weight <= 1 -> is_mixture weight first second mixture ->
  costs_at_least jobs first bound -> costs_at_least jobs second bound ->
  costs_at_least jobs mixture bound.
Proof.
  intros Hweight Hmixture Hfirst Hsecond plan Hlength Hall.
  assert (length first = length mixture /\ length second = length mixture) as []
    by (clear - Hmixture; induction Hmixture; cbn; lia).
  specialize (Hfirst plan ltac:(lia) Hall). specialize (Hsecond plan ltac:(lia) Hall).
  enough (cost mixture plan == cost first plan + weight * (cost second plan - cost first plan))
    by nra.
  clear - Hmixture. revert plan.
  induction Hmixture as [| x y z ? ? ? Hz _ IH]; intros [| jobs plan]; cbn [cost]; try ring.
  rewrite IH, (load_after_is_linear _ x), (load_after_is_linear _ y),
    (load_after_is_linear _ z), Hz. ring.
Qed.
