(** * The program of the tiers proves what it returns *)

From Coq Require Import NArith Nnat.
From Ptct.certificate.count Require Import CountSound.
From Ptct.certificate.variants.program Require Export Tiers.
From Ptct.certificate.variants.soundness Require Export TierBound.

Lemma product_down_is_below (start : number) factors exact : Forall (Qle 0) (values factors) ->
  start <= exact -> product_down start factors <= product (values factors) * exact.
Proof.
  intros Hfactors Hstart. induction factors as [| x factors IH]; [cbn; lra |].
  apply Forall_cons_iff in Hfactors as [? ?%IH]. cbn [product_down fold_right map]. rewrite product_cons.
  eapply Qle_trans; [apply round_down_is_below |]. rewrite value_multiply. unfold product_down in *. nra.
Qed.

Lemma smaller_is_min (x y : number) : smaller x y == Qmin x y.
Proof. unfold smaller. destruct (at_most_spec x y), (Q.min_spec x y); lra. Qed.

Lemma smallest_is_below (l : list number) : Forall (Qle 0) (values l) ->
  forall start : number, 0 <= start -> let least := fold_right smaller start l in
  0 <= least /\ forall x : number, In x l -> least <= x.
Proof.
  induction l as [| y l IH]; [easy |]. intros [Hy Hl]%Forall_cons_iff start Hstart. cbn [fold_right].
  destruct (IH Hl start Hstart) as [? Hleast]. split; [| intros x [<- | ?%Hleast]];
    rewrite smaller_is_min; destruct (Q.min_spec y (fold_right smaller start l)); lra.
Qed.

Lemma rounded_within (x : number) exact : 0 <= x <= exact -> 0 <= larger zero (round_down x) <= exact.
Proof.
  intros. rewrite larger_is_max, value_zero. pose proof (round_down_is_below x).
  destruct (Q.max_spec 0 (round_down x)); lra.
Qed.

Lemma power_down_is_below (base : number) degree : 0 <= base ->
  0 <= power_down base degree <= base ^^ Pos.to_nat degree.
Proof.
  intros Hbase. induction degree as [half IH | half IH |]; cbn [power_down]; apply rounded_within;
    rewrite ?value_multiply, ?Pos2Nat.inj_xI, ?Pos2Nat.inj_xO, ?Pos2Nat.inj_1; cbn [Nat.mul power];
    rewrite ?Nat.add_0_r, ?power_add; [| nra | lra].
  pose proof (product_le _ _ _ _ IH IH). assert (0 <= power_down base half * power_down base half) by nra. nra.
Qed.

Lemma grown_is_below (base lead : number) share : 1 <= base -> 0 <= lead ->
  0 <= grown base lead share <= lead * base ^^ N.to_nat share.
Proof.
  intros Hbase Hlead. apply rounded_within. destruct share as [| k]; cbn [N.to_nat power]; [lra |].
  rewrite value_multiply. pose proof (power_down_is_below base k ltac:(lra)). nra.
Qed.

Lemma whole_sum_is_exact terms : N.to_nat (whole_sum terms) = list_sum (map N.to_nat terms).
Proof. induction terms as [| x terms IH]; [easy |]. cbn in *. unfold whole_sum, list_sum in *. lia. Qed.

Lemma list_as_a_function {A} (default : A) pool : NoDup pool -> forall l, length l = length pool ->
  exists f : nat -> A, l = map f pool.
Proof.
  induction 1 as [| k pool Hk _ IH]; intros [| x l]; try easy; [now exists (fun _ => default) |].
  intros [= [f ->]%IH]. exists (fun i => if i =? k then x else f i). cbn [map]. rewrite Nat.eqb_refl.
  f_equal. apply map_ext_in. intros i ?. now destruct (Nat.eqb_spec i k) as [-> |].
Qed.

Lemma parts_of_pairs {A B} (l : list A) : forall l' : list B, length l = length l' ->
  map fst (combine l l') = l /\ map snd (combine l l') = l'.
Proof. induction l as [| x l IH]; intros [| y l']; try easy. intros [= []%IH]. cbn. split; congruence. Qed.

Lemma pairs_app {A B} (l more : list A) : forall l' more' : list B, length l = length l' ->
  combine (l ++ more) (l' ++ more') = combine l l' ++ combine more more'.
Proof. induction l as [| x l IH]; intros [| y l'] more'; try easy. intros [= ?]. cbn. now rewrite IH. Qed.

Section Tiers.
  (** The job of each price runs on the machine at the same place of [places]. *)
  Variables (pool places : list nat) (lead : nat -> number) (prices : list number) (ends : nat -> Q).
  Hypothesis machines_are_distinct : NoDup pool.
  Hypothesis places_are_machines : incl places pool.
  Hypothesis prices_have_places : length prices = length places.
  Hypothesis prices_nonneg : Forall (Qle 0) (values prices).
  Hypothesis leads_nonneg : forall i, 0 <= lead i.
  Hypothesis ends_hold_their_prices : forall i, lead i * collected value (combine prices places) i <= ends i.

  Local Notation leads := (map lead pool).

  Lemma least_ends_nonneg i : 0 <= lead i * collected value (combine prices places) i.
  Proof.
    apply Qmult_le_0_compat, collected_nonneg; [easy |].
    rewrite (proj1 (parts_of_pairs _ _ prices_have_places)). now apply Forall_map.
  Qed.

  Lemma ends_nonneg : Forall (Qle 0) (map ends pool).
  Proof. apply Forall_map, Forall_forall. intros i _. eapply Qle_trans; [apply least_ends_nonneg | easy]. Qed.

  Lemma whole_product_is_below : product_down one (leads ++ prices) <= product_over pool ends.
  Proof.
    eapply Qle_trans; [apply (product_down_is_below _ _ 1); [| easy] |]; rewrite map_app, map_map.
    { apply Forall_app. split; [apply Forall_map, Forall_forall |]; auto. }
    destruct (parts_of_pairs _ _ prices_have_places) as [Hprices Hplaces].
    rewrite Qmult_1_r, product_app, <- Hprices, <- (all_is_collected pool), <- product_of_products;
      [| easy | now rewrite Hplaces].
    apply products_compare. auto using least_ends_nonneg.
  Qed.

  Variable count : counting.

  Lemma heavy_product_is_below (base : number) heavy : count_is_in_form leads prices count = true ->
    1 <= base -> (N.to_nat heavy <= length pool)%nat ->
    heavy_at_least (map ends pool) (N.to_nat heavy) (heavy_product leads prices count base heavy).
  Proof.
    unfold count_is_in_form, heavy_product. rewrite !andb_true_iff, !Nat.eqb_eq, N.leb_le, map_length.
    intros [[Hsizes (share & ->)%(list_as_a_function 0%N pool machines_are_distinct)] Hshares] Hbase Hheavy.
    replace (map _ (combine leads _)) with (map (fun i => grown base (lead i) (share i)) pool)
      by (clear; induction pool; cbn; congruence).
    set (even := map (fun i => grown _ _ _) pool). set (ceiling := multiply base _).
    set (jobs := combine prices _). set (sorted := sort_by _ _).
    assert (Hgrown := fun i => grown_is_below base (lead i) (share i) Hbase (leads_nonneg i)).
    assert (Heven : Forall (Qle 0) (values even)) by (apply Forall_map, Forall_map, Forall_forall; intros; apply Hgrown).
    destruct (smallest_is_below even Heven (hd zero even)) as [Hleast Hsmallest]; [now destruct even; [| inversion Heven] |].
    set (own i := smaller ceiling (grown base (lead i) (share i)) : Q).
    assert (Hown : forall i, In i pool -> 0 <= own i <= lead i * base ^^ N.to_nat (share i) /\
                                          own i <= ceiling <= base * own i).
    { intros i ?%(in_map (fun i => grown base (lead i) (share i)))%Hsmallest. specialize (Hgrown i).
      unfold own. rewrite smaller_is_min.
      assert (ceiling == base * fold_right smaller (hd zero even) even) by apply value_multiply.
      assert (0 <= ceiling) by nra.
      destruct (Q.min_spec ceiling (grown base (lead i) (share i))) as [[? ->] | [? ->]]; nra. }
    assert (Hsame : Permutation (values sorted) (map own pool))
      by (unfold sorted, even; now rewrite sort_by_permutes, !map_map).
    assert (Hnonneg : Forall (Qle 0) (values (firstn (N.to_nat heavy) sorted ++ skipn (N.to_nat heavy) sorted))).
    { rewrite firstn_skipn, Hsame. apply Forall_map, Forall_forall. intros. now apply Hown. }
    rewrite map_app in Hnonneg. apply Forall_app in Hnonneg as [Hnonneg _].
    pose proof (any_are_heavy_enough _ (values (skipn (N.to_nat heavy) sorted)) Hnonneg) as Hsome.
    rewrite <- map_app, firstn_skipn, map_length, firstn_length_le in Hsome
      by (apply Permutation_length in Hsame; rewrite !map_length in Hsame; lia).
    apply (heavy_at_least_permuted _ _ _ _ Hsame) in Hsome.
    destruct (parts_of_pairs prices (job_sizes count) (eq_sym Hsizes)) as [Hprices Hjob_sizes].
    fold jobs in Hprices, Hjob_sizes.
    assert (Hjobs : Forall (fun job : number * N => 0 <= fst job) jobs)
      by (apply (Forall_map fst (fun x : number => 0 <= x)); rewrite Hprices; now apply Forall_map).
    pose proof (shortfall_is_below base Hbase jobs Hjobs 0%N one one 1 ltac:(easy) ltac:(easy) ltac:(easy)) as Hshort.
    rewrite Qmult_1_l, map_map in Hshort.
    eapply heavy_at_least_less; [| apply product_down_is_below; [easy | exact Hshort]].
    intros t Ht. specialize (Hsome t Ht). rewrite map_length, map_map in *.
    destruct (parts_of_pairs jobs places) as [Hitems Hplaces]; [unfold jobs; rewrite combine_length; lia |].
    assert (Hparts : Forall (fun job => has_its_part base (fun a => a) (with_part base job)) jobs)
      by (revert Hjobs; now apply Forall_impl, job_has_its_part).
    eapply Qle_trans; [| apply (ends_outweigh_the_even_ones pool (combine jobs places) (fun job => value (fst job))
      (fun job => N.to_nat (snd job)) (fun job => part (with_part base job)) base ceiling lead own ends
      (fun i => N.to_nat (share i)))]; rewrite ?Hitems, ?Hplaces; try easy.
    - assert (0 <= product (map (fun job => part (with_part base job)) jobs)); [| nra].
      clear - Hparts. induction Hparts as [| ? ? [? _]]; [easy |]. cbn [map]. rewrite product_cons. nra.
    - rewrite <- (map_map share), <- (map_map snd), Hjob_sizes, <- !whole_sum_is_exact. lia.
    - intros i ?%Hown. repeat split; try easy. eapply Qle_trans; [| apply ends_hold_their_prices].
      rewrite <- Hprices. apply Qle_lteq. right. apply Qmult_comp; [easy |]. clear. generalize places.
      induction jobs as [| job jobs IH]; intros [| k others]; try easy. cbn [map combine collected]. now rewrite IH.
  Qed.

  Variable root : number.

  Lemma tier_sum_is_sound tiers : tiers = [] \/ count_is_in_form leads prices count = true ->
    forall heavy (before ceiling total : number) exact, 0 < exact <= before -> (N.to_nat heavy <= length pool)%nat ->
    tier_sum leads prices count root heavy before ceiling tiers = inl total ->
    0 < product_over pool ends /\ tiered (map ends pool) (N.to_nat heavy) exact ceiling total.
  Proof.
    assert (Hpower : forall (before clock : number) exact k, 0 < exact <= before -> 0 < clock ->
      0 < exact * clock ^^ N.to_nat k <= round_up (multiply before (whole_power_up clock k))).
    { intros before clock exact k ? Hclock. pose proof (power_positive clock (N.to_nat k) Hclock).
      pose proof (whole_power_up_is_above clock k ltac:(lra)).
      split; [| eapply Qle_trans; [| apply round_up_is_above]; rewrite value_multiply]; nra. }
    induction tiers as [| t tiers IH]; intros Hform heavy before ceiling total exact Hexact Hheavy H;
      cbn [tier_sum] in H; rewrite count_of_is_length, map_length in H;
      (destruct (less zero _ && _) eqn:Hclock in H; [cbn [negb] in H | easy]);
      apply andb_prop in Hclock as [Hclock%less_true Hceiling%at_most_true]; rewrite value_zero in Hclock.
    - destruct at_most eqn:Hall in H; [injection H as <- | easy]. apply at_most_true in Hall.
      set (k := (_ - heavy)%N) in *. specialize (Hpower before root exact k Hexact Hclock).
      pose proof whole_product_is_below. split; [lra |].
      assert (Hk : (N.to_nat heavy + N.to_nat k)%nat = length (map ends pool)) by (rewrite map_length; lia).
      apply (first_tier _ _ _ _ (N.to_nat k) root 0); rewrite ?Hk; [easy | | now constructor |].
      + pose proof (any_are_heavy_enough _ [] ends_nonneg) as Hends. rewrite app_nil_r in Hends.
        apply (heavy_at_least_less _ _ _ _ Hends). lra.
      + rewrite value_multiply, value_of_N. lra.
    - destruct Hform as [| Hform]; [easy |]. destruct (_ && _) eqn:Htier in H; [| easy].
      rewrite !andb_true_iff, N.leb_le in Htier. destruct Htier as [[? Hbase%(at_most_true one)] ?%at_most_true].
      destruct tier_sum as [others |] eqn:Hlater in H; [injection H as <- | easy].
      specialize (Hpower before _ exact (tier_machines t) Hexact Hclock).
      eapply IH in Hlater as [? Hlater]; [| auto | exact Hpower | lia]. split; [easy |].
      apply (first_tier _ _ _ _ (N.to_nat (tier_machines t)) (tier_clock t) others); rewrite <- ?N2Nat.inj_add; try easy.
      + eapply heavy_at_least_less; [apply (heavy_product_is_below (tier_base t)); easy || lia | lra].
      + eapply Qle_trans; [apply add_below_is_below |]. rewrite value_multiply, value_of_N. lra.
  Qed.

  Hypothesis count_fits : tiers_of count = [] \/ count_is_in_form leads prices count = true.
  Variable total : number.
  Hypothesis tiers_hold : clock_sum leads prices count root = inl total.

  Lemma ends_are_positive : Forall (Qlt 0) (map ends pool).
  Proof.
    destruct (tier_sum_is_sound _ count_fits 0%N one _ _ 1 ltac:(easy) ltac:(cbn; lia) tiers_hold) as [H _].
    pose proof ends_nonneg as Hends. revert H.
    induction Hends as [| x l Hx Hl IH]; intros Hproduct; constructor; rewrite product_cons in Hproduct; [| apply IH].
    - apply Qle_lteq in Hx as [| Hzero]; [easy | rewrite <- Hzero in Hproduct; lra].
    - nra.
  Qed.

  Lemma clock_sum_is_below : total <= sum_over pool ends.
  Proof.
    destruct (tier_sum_is_sound _ count_fits 0%N one _ _ 1 ltac:(easy) ltac:(cbn; lia) tiers_hold) as [_ H].
    apply (ends_outweigh_their_tiers _ (top_clock count root)); [apply ends_are_positive | | easy].
    unfold clock_sum, top_clock in *. destruct (tiers_of count); cbn [tier_sum map hd] in *;
      (destruct less eqn:Hclock in tiers_hold; [apply less_true in Hclock; now apply Qlt_le_weak | easy]).
  Qed.

  Lemma first_clock_is_reached t later limit : tiers_of count = t :: later -> (0 < tier_machines t)%N ->
    (forall i, In i pool -> ends i <= limit) -> tier_clock t <= limit.
  Proof.
    intros Htiers Hsome Hlimit. pose proof ends_are_positive as Hpositive.
    unfold clock_sum in tiers_hold. rewrite Htiers in *. destruct count_fits as [| Hform]; [easy |].
    cbn [tier_sum] in tiers_hold. rewrite count_of_is_length, map_length in tiers_hold.
    destruct less eqn:Hclock in tiers_hold; [apply less_true in Hclock; rewrite value_zero in Hclock | easy].
    destruct negb in tiers_hold; [easy |]. destruct (_ && _) eqn:Htier in tiers_hold; [| easy].
    rewrite !andb_true_iff, N.leb_le, N.add_0_l in Htier.
    destruct Htier as [[Hfit Hbase%(at_most_true one)] Hpower%at_most_true].
    apply (some_end_reaches_its_clock (map ends pool) (N.to_nat (tier_machines t))).
    - clear - Hfit Hsome Hlimit Hpositive. destruct pool as [| i ?]; [cbn in Hfit; lia |].
      apply Forall_inv in Hpositive. specialize (Hlimit i (in_eq _ _)). lra.
    - rewrite map_length. lia.
    - eapply heavy_at_least_less; [apply (heavy_product_is_below (tier_base t)); easy || lia |].
      eapply Qle_trans, Qle_trans, Hpower; [| apply round_up_is_above].
      rewrite value_multiply, value_one, Qmult_1_l. apply whole_power_up_is_above. lra.
    - now apply Forall_map, Forall_forall.
  Qed.
End Tiers.
