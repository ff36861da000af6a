(** * The mathematics of the tiers *)

From Ptct.basics Require Import MergeSort.
From Ptct.certificate.level Require Import Means.
From Ptct.certificate.plans Require Import Plans.
From Ptct.certificate.variants.soundness Require Export Assignments.

(** ** What each machine collects *)

Section Collecting.
  Context {A : Type}.
  Implicit Type items : list (A * nat).

  Fixpoint collected (f : A -> Q) items (i : nat) : Q :=
    match items with [] => 1 | (x, k) :: others => (if i =? k then f x else 1) * collected f others i end.

  Fixpoint held (size : A -> nat) items (i : nat) : nat :=
    match items with [] => 0 | (x, k) :: others => (if i =? k then size x else 0) + held size others i end.

  Lemma collected_app f items others i :
    collected f (items ++ others) i == collected f items i * collected f others i.
  Proof. induction items as [| [x k] items IH]; cbn [app collected]; rewrite ?IH; ring. Qed.

  Lemma collected_nonneg f items i : Forall (fun x => 0 <= f x) (map fst items) -> 0 <= collected f items i.
  Proof.
    induction items as [| [x k] items IH]; [easy |]. cbn [map fst collected].
    intros [? ?%IH]%Forall_cons_iff. destruct (i =? k); nra.
  Qed.

  Lemma all_is_collected pool f items : NoDup pool -> incl (map snd items) pool ->
    product_over pool (collected f items) == product (map f (map fst items)).
  Proof.
    intros Hpool. induction items as [| [x k] items IH]; cbn [map fst snd].
    { intros _. clear. induction pool as [| i pool IH]; [easy |]. cbn [map]. now rewrite product_cons, IH. }
    intros [Hk Hothers]%incl_cons_inv. rewrite product_cons, <- IH, Qmult_comm by easy.
    apply product_changed_once with k; try easy; cbn [collected].
    - rewrite Nat.eqb_refl. ring.
    - intros i _ ->%Nat.eqb_neq. ring.
  Qed.

  Lemma powers_are_collected x size items i :
    collected (fun a => x ^^ size a) items i == x ^^ held size items i.
  Proof.
    induction items as [| [a k] items IH]; [easy |]. cbn [collected held].
    rewrite power_add, IH. now destruct (i =? k).
  Qed.

  Lemma prices_are_collected base price size part items i : 1 <= base ->
    Forall (fun x => 0 <= part x <= 1 /\ base ^^ size x * part x <= price x) (map fst items) ->
    0 <= collected part items i <= 1 /\
    base ^^ held size items i * collected part items i <= collected price items i.
  Proof.
    intros Hbase. induction items as [| [x k] items IH]; cbn [map fst collected held power]; [lra |].
    intros [[? ?] [? ?]%IH]%Forall_cons_iff. rewrite power_add.
    pose proof (power_at_least_1 base (size x) Hbase).
    pose proof (power_at_least_1 base (held size items i) Hbase).
    destruct (i =? k); [split; [nra |] | cbn [power]; lra].
    set (others := base ^^ held size items i * collected part items i).
    eapply Qle_trans; [| apply (product_le (base ^^ size x * part x) _ others)]; subst others; nra.
  Qed.
End Collecting.

Lemma product_of_powers {A} x (degree : A -> nat) l :
  product (map (fun a => x ^^ degree a) l) == x ^^ list_sum (map degree l).
Proof. induction l as [| a l IH]; [easy |]. cbn [map list_sum fold_right]. now rewrite product_cons, power_add, IH. Qed.

(** ** Whole sizes are shared most evenly where no end is more than one step ahead *)

(** A line under log max(t, y·base^d) at all whole d has the slope log [step]. *)
Lemma common_step_exists base ceiling t : 1 <= base -> 0 <= t -> exists step, 1 <= step <= base /\
  forall y, y <= ceiling <= base * y ->
    (step == 1 \/ step * t <= base * y) /\ (step == base \/ y <= step * t).
Proof.
  intros Hbase Ht. destruct (Qlt_le_dec t ceiling); [destruct (Qlt_le_dec ceiling (base * t)) |].
  - assert (0 < t) by nra. pose proof (Qmult_div_r ceiling t ltac:(lra)).
    exists (ceiling / t). split; [split; nra | intros; split; right; lra].
  - exists base. split; [lra | intros; split; [right | left]; lra].
  - exists 1. split; [lra | intros; split; [left | right]; lra].
Qed.

Lemma end_is_above_the_line base step t y lead share k :
  1 <= step <= base -> 0 <= t -> 0 <= lead -> 0 <= y <= lead * base ^^ share ->
  (step == 1 \/ step * t <= base * y) -> (step == base \/ y <= step * t) ->
  Qmax t y * step ^^ k <= Qmax t (lead * base ^^ k) * step ^^ share.
Proof.
  intros Hstep Ht Hlead Hy Hup Hdown.
  assert (Hpowers : forall d, 1 <= step ^^ d <= base ^^ d)
    by (split; [apply power_at_least_1 | apply power_le_base]; lra).
  destruct (le_lt_dec k share) as [Hk | Hk].
  - replace share with (share - k + k)%nat in * by lia. rewrite power_add, Qmult_assoc.
    apply Qmult_le_compat_r; [| specialize (Hpowers k); lra]. rewrite power_add in Hy.
    set (z := lead * base ^^ k). pose proof (Q.le_max_l t z). pose proof (Q.le_max_r t z).
    pose proof (Hpowers (share - k)%nat). apply Q.max_lub; [nra |].
    destruct Hdown as [Hsame | Hdown]; [rewrite Hsame; subst z; nra |].
    destruct (share - k)%nat as [| d]; cbn [power] in *; [subst z; lra |].
    specialize (Hpowers d). assert (step * t <= step * Qmax t z) by nra. assert (0 <= step * Qmax t z) by nra. nra.
  - replace k with (S (k - share - 1) + share)%nat by lia. generalize (k - share - 1)%nat. intros d.
    rewrite !power_add, (Qmult_assoc (Qmax t y)).
    apply Qmult_le_compat_r; [| specialize (Hpowers share); lra].
    pose proof (Hpowers (S d)). assert (Hz : y * base ^^ S d <= lead * (base ^^ S d * base ^^ share)) by nra.
    destruct Hup as [Hone | Hup].
    { rewrite Hone, power_of_1, Qmult_1_r. apply Q.max_le_compat_l. nra. }
    eapply Qle_trans; [| apply Q.le_max_r]. eapply Qle_trans; [| exact Hz].
    specialize (Hpowers d). cbn [power]. rewrite !Qmult_assoc. apply product_le; [| lra].
    destruct (Q.max_spec t y) as [[_ ->] | [_ ->]]; nra.
Qed.

Lemma ends_outweigh_the_even_ones {A} pool (items : list (A * nat)) price size part
    base ceiling (lead even ends : nat -> Q) share t :
  NoDup pool -> incl (map snd items) pool -> 1 <= base -> 0 <= t ->
  Forall (fun x => 0 <= part x <= 1 /\ base ^^ size x * part x <= price x) (map fst items) ->
  (list_sum (map share pool) <= list_sum (map size (map fst items)))%nat ->
  (forall i, In i pool -> 0 <= lead i /\ lead i * collected price items i <= ends i /\
     0 <= even i <= lead i * base ^^ share i /\ even i <= ceiling <= base * even i) ->
  product_over pool (fun i => Qmax t (even i)) * product (map part (map fst items)) <=
  product_over pool (fun i => Qmax t (ends i)).
Proof.
  intros Hpool Hitems Hbase Ht Hparts Hshares Hmachines.
  destruct (common_step_exists base ceiling t Hbase Ht) as (step & Hstep & Hline).
  assert (H : 0 <= product_over pool (fun i => Qmax t (even i) * collected part items i *
                                               collected (fun x => step ^^ size x) items i) <=
              product_over pool (fun i => Qmax t (ends i) * step ^^ share i)).
  { apply products_compare. intros i (Hlead & Hend & Heven & [Hup Hdown]%Hline)%Hmachines.
    destruct (prices_are_collected base price size part items i Hbase Hparts) as [Hpart Hprice].
    rewrite powers_are_collected. set (k := held _ _ _) in *. set (e := collected part _ _) in *.
    pose proof (end_is_above_the_line base step t _ _ _ k Hstep Ht Hlead Heven Hup Hdown) as Hown.
    pose proof (power_at_least_1 step k (proj1 Hstep)).
    pose proof (power_at_least_1 step (share i) (proj1 Hstep)). pose proof (Q.le_max_l t (even i)).
    split; [repeat apply Qmult_le_0_compat; lra |].
    assert (Qmax t (lead i * base ^^ k) * e <= Qmax t (ends i)).
    { pose proof (Q.le_max_l t (ends i)). pose proof (Q.le_max_r t (ends i)).
      destruct (Q.max_spec t (lead i * base ^^ k)) as [[_ ->] | [_ ->]]; nra. }
    apply (Qmult_le_compat_r _ _ e) in Hown; nra. }
  rewrite !product_of_products, !all_is_collected, !product_of_powers in H by easy.
  apply (power_le_exponent step _ _ (proj1 Hstep)) in Hshares.
  pose proof (power_at_least_1 step (list_sum (map share pool)) (proj1 Hstep)).
  assert (0 <= product_over pool (fun i => Qmax t (ends i))).
  { apply product_nonneg. intros i _. pose proof (Q.le_max_l t (ends i)). lra. }
  apply (Qmult_le_r _ _ (step ^^ list_sum (map size (map fst items)))); nra.
Qed.

(** ** From the products of the greatest ends to the sum of all *)

(** The [q] greatest of [ends] multiply to at least [least]. This form needs no sorting. *)
Definition heavy_at_least (ends : list Q) (q : nat) (least : Q) : Prop :=
  forall t, 0 <= t -> least * t ^^ (length ends - q) <= product (map (Qmax t) ends).

Lemma any_are_heavy_enough some others : Forall (Qle 0) some ->
  heavy_at_least (some ++ others) (length some) (product some).
Proof.
  intros Hsome t Ht. rewrite app_length, Nat.add_comm, Nat.add_sub, map_app, product_app. apply product_le.
  - induction Hsome as [| x l ? _ IH]; [easy |]. cbn [map]. rewrite !product_cons.
    pose proof (Q.le_max_r t x). nra.
  - induction others as [| x l IH]; [easy |]. cbn [map length power]. rewrite product_cons.
    pose proof (Q.le_max_l t x). nra.
Qed.

Lemma heavy_at_least_permuted ends others q least :
  Permutation ends others -> heavy_at_least ends q least -> heavy_at_least others q least.
Proof.
  intros Hsame H t Ht.
  rewrite <- (Permutation_length Hsame), <- (product_permuted _ _ (Permutation_map _ Hsame)). auto.
Qed.

Lemma heavy_at_least_less ends q least less :
  heavy_at_least ends q least -> less <= least -> heavy_at_least ends q less.
Proof. intros H ? t Ht. specialize (H t Ht). pose proof (power_nonneg t (length ends - q) Ht). nra. Qed.

Lemma all_below t l : Forall (fun x => x <= t) l -> product (map (Qmax t) l) == t ^^ length l.
Proof. induction 1 as [| x l ? _ IH]; [easy |]. cbn [map]. now rewrite product_cons, IH, Q.max_l. Qed.

Lemma all_above t l : Forall (Qle t) l -> product (map (Qmax t) l) == product l.
Proof. induction 1 as [| x l ? _ IH]; [easy |]. cbn [map]. now rewrite !product_cons, IH, Q.max_r. Qed.

Lemma power_positive x n : 0 < x -> 0 < x ^^ n.
Proof. intros. induction n; cbn [power]; nra. Qed.

Lemma first_ends_are_heavy first rest least :
  sorted_by Qopp (first ++ rest) -> Forall (Qlt 0) (first ++ rest) ->
  heavy_at_least (first ++ rest) (length first) least -> least <= product first.
Proof.
  intros Hsorted [Hfirst Hrest]%Forall_app H. unfold heavy_at_least in H.
  rewrite app_length, Nat.add_comm, Nat.add_sub in H. destruct Hrest as [| t rest Ht _].
  { specialize (H 0 ltac:(easy)). rewrite app_nil_r, all_above in H; [cbn in H; lra |].
    revert Hfirst. apply Forall_impl. intros. lra. }
  assert (Forall (Qle t) first /\ Forall (fun x => x <= t) (t :: rest)) as [Habove Hbelow].
  { clear - Hsorted. induction first as [| x first IH]; apply StronglySorted_inv in Hsorted as [Hrest Hall].
    - repeat constructor; [lra |]. revert Hall. apply Forall_impl. intros. lra.
    - destruct (IH Hrest). apply Forall_app in Hall as [_ ?%Forall_inv]. split; [constructor |]; easy || lra. }
  specialize (H t ltac:(lra)). rewrite map_app, product_app, all_above, all_below in H by easy.
  now apply (Qmult_le_r _ _ _ (power_positive t (length (t :: rest)) Ht)).
Qed.

(** After the first [q] machines, whose clocks multiply to [before], come tiers of clocks that fall
    from [ceiling] on and add up to at least [total]. *)
Inductive tiered (ends : list Q) : nat -> Q -> Q -> Q -> Prop :=
  | no_tier before ceiling total : total <= 0 -> tiered ends (length ends) before ceiling total
  | first_tier q before ceiling k clock others total :
      0 < clock <= ceiling -> heavy_at_least ends (q + k) (before * clock ^^ k) ->
      tiered ends (q + k) (before * clock ^^ k) clock others -> total <= Qnat k * clock + others ->
      tiered ends q before ceiling total.

Lemma tiers_fit ends q before ceiling total : tiered ends q before ceiling total -> (q <= length ends)%nat.
Proof. induction 1; lia. Qed.

Lemma ends_over_a_clock clock own : 0 < clock -> Forall (Qlt 0) own ->
  let ratios := map (fun x => x / clock) own in
  Forall (Qle 0) ratios /\ clock * sum ratios == sum own /\ clock ^^ length own * product ratios == product own.
Proof.
  intros Hclock. induction 1 as [| x own ? _ (? & Hsum & Hproduct)]; cbn [map length power].
  { repeat split; [constructor | cbn; ring]. }
  rewrite !sum_cons, !product_cons, <- Hsum, <- Hproduct.
  repeat split; [constructor; [apply Qle_shift_div_l |] | field ..]; easy || lra.
Qed.

(** The first ends over their clocks are [ratios]. By AM–GM these add up to at least their number,
    and the excess is worth more in an earlier tier than in a later one. *)
Lemma tiers_are_outweighed ends sorted q before ceiling total :
  Permutation ends sorted -> sorted_by Qopp sorted -> Forall (Qlt 0) sorted ->
  tiered ends q before ceiling total -> forall first rest ratios,
  sorted = first ++ rest -> length first = q -> length ratios = q -> Forall (Qle 0) ratios ->
  0 < before -> 0 <= ceiling -> before * product ratios == product first -> Qnat q <= sum ratios ->
  total <= sum rest + ceiling * (sum ratios - Qnat q).
Proof.
  intros Hsame Hsorted Hpositive. pose proof (Permutation_length Hsame) as Hlength.
  induction 1 as [| q before ceiling k clock others total Hclock Hheavy Hlater IH Htotal];
    intros first rest ratios -> Hfirst Hratios Hnonneg Hbefore Hceiling Hproduct Hexcess; rewrite app_length in Hlength.
  { destruct rest; [change (sum []) with 0; nra | cbn [length] in *; lia]. }
  apply tiers_fit in Hlater. pose proof (firstn_skipn k rest) as Hcut.
  assert (Hown : length (firstn k rest) = k) by (apply firstn_length_le; lia).
  revert Hcut Hown. generalize (firstn k rest), (skipn k rest). intros own later <- Hown.
  rewrite app_assoc in *.
  destruct (ends_over_a_clock clock own) as (Hown_nonneg & Hown_sum & Hown_product);
    [easy | now rewrite !Forall_app in Hpositive |].
  set (more := ratios ++ map (fun x => x / clock) own). rewrite Hown in Hown_product.
  assert (Hcount : length (first ++ own) = (q + k)%nat) by (rewrite app_length; lia).
  assert (Hmore : length more = (q + k)%nat) by (unfold more; rewrite app_length, map_length; lia).
  assert (Hmore_nonneg : Forall (Qle 0) more) by now apply Forall_app.
  assert (Hall : before * clock ^^ k * product more == product (first ++ own))
    by (unfold more; rewrite !product_app, <- Hproduct, <- Hown_product; ring).
  assert (Hnext : 0 < before * clock ^^ k) by (pose proof (power_positive clock k); nra).
  rewrite <- Hcount in Hheavy.
  apply (heavy_at_least_permuted _ _ _ _ Hsame), first_ends_are_heavy in Hheavy; try easy.
  assert (Hmean : size more * 1 <= sum more)
    by (apply inequality_of_means; [easy | rewrite power_of_1; nra]).
  unfold size in Hmean. rewrite Hmore in Hmean.
  specialize (IH _ _ more eq_refl Hcount Hmore Hmore_nonneg Hnext ltac:(lra) Hall ltac:(lra)).
  unfold more in IH. rewrite sum_app, Qnat_add in IH. rewrite sum_app. nra.
Qed.

Lemma ends_outweigh_their_tiers ends ceiling total :
  Forall (Qlt 0) ends -> 0 <= ceiling -> tiered ends 0 1 ceiling total -> total <= sum ends.
Proof.
  intros Hpositive Hceiling H. pose proof (Permutation_sym (sort_by_permutes Qopp ends)) as Hsame.
  rewrite (sum_permuted _ _ Hsame). rewrite Hsame in Hpositive.
  eapply Qle_trans.
  - now apply (tiers_are_outweighed _ _ _ _ _ _ Hsame (sort_by_sorts _ _) Hpositive H [] (sort_by Qopp ends) []).
  - change (sum [] - Qnat 0) with 0. lra.
Qed.

Lemma some_end_reaches_its_clock ends k clock limit : 0 < limit -> (1 <= k <= length ends)%nat ->
  heavy_at_least ends k (clock ^^ k) -> Forall (fun x => x <= limit) ends -> clock <= limit.
Proof.
  intros Hlimit Hk H Hbelow. specialize (H limit ltac:(lra)). rewrite all_below in H by easy.
  replace (length ends) with (k + (length ends - k))%nat in H at 2 by lia. rewrite power_add in H.
  apply Qmult_le_r in H; [| now apply power_positive]. apply Qnot_lt_le. intros Hlate.
  destruct k; [lia |]. pose proof (power_lt_base limit clock k). lra.
Qed.
