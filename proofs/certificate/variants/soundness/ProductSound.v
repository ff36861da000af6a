(** * The product rule is sound *)

From Ptct.certificate.plans Require Import Plans.
From Ptct.certificate.variants.program Require Export ProductRule.
From Ptct.certificate.variants.soundness Require Export TableFacts TierSound.

(** ** The table, whose function F is −U *)

Lemma product_row_covers d (price : number) next samples F : is_job d -> 0 < price ->
  covers_convexly next F ->
  covers_convexly (product_row d price next samples) (fun x => Qmax (F x) (F (finish d x) / price)).
Proof.
  intros Hd Hprice Hnext. pose proof (Qinv_lt_0_compat _ Hprice) as Hinverse. split; [| split].
  - eapply tabulation_covers; [reflexivity |]. intros x Hx.
    apply maximum_is_rounded_up; [apply chord_is_above; [easy | lra] |]. rewrite value_divide.
    now apply Qmult_le_r, chord_is_above, finish_below_is_below.
  - apply maximum_falls_convexly; [apply Hnext |].
    apply (taking_a_job_falls_convexly F _ d 0 0 (/ price));
      [easy | easy | lra | apply Hnext | intros; unfold Qdiv; ring].
  - destruct Hnext as (_ & _ & Hfall). intros x y Hxy. set (fall := last_fall _).
    assert (fall <= last_fall next /\ fall <= last_fall next * multiplier d / price) as [Hleft Htaken].
    { subst fall. cbn [product_row last_fall]. set (steep := divide _ _).
      assert (steep == last_fall next * multiplier d / price) by (subst steep; now autorewrite with exact).
      pose proof (round_down_is_below steep). destruct (at_most_spec (last_fall next) steep); lra. }
    pose proof (Q.le_max_l (F x) (F (finish d x) / price)).
    pose proof (Q.le_max_r (F x) (F (finish d x) / price)).
    apply Q.max_lub; [specialize (Hfall x y Hxy); nra |].
    specialize (Hfall _ _ (finish_is_monotone d x y Hd Hxy)).
    apply (Qmult_le_r _ _ _ Hinverse) in Hfall.
    apply (Qmult_le_compat_r _ _ (y - x)) in Htaken; unfold finish, Qdiv in *; lra.
Qed.

Section Machines.
  Variable pool : list nat.
  Hypothesis machines_are_distinct : NoDup pool.

  Definition bounds_the_ends (shift : Q) (jobs : list job_data) (prices : list number) (r : row) : Prop :=
    exists F, covers_convexly r F /\ (forall x, 0 <= x -> F x <= 0) /\
      forall f p i, are_clocks f -> assigns pool jobs p ->
        - F (f i) * collected value (combine prices (map snd p)) i <= final f p i + shift.

  Lemma last_row_bounds_the_ends shift : 0 <= shift ->
    bounds_the_ends shift [] [] (last_row (of_Q (- shift)) one zero).
  Proof.
    intros Hshift. exists (fun x => - (x + shift)). repeat split; try easy.
    - repeat constructor. unfold lies_above. cbn [last_row bounds_at fst snd].
      autorewrite with exact. lra.
    - intros x. exists (- 1). split; intros; lra.
    - intros x y _. cbn [last_row last_fall]. rewrite value_one. lra.
    - intros. lra.
    - intros f p i Hf Hp. inversion_clear Hp. cbn [final combine collected]. lra.
  Qed.

  Lemma collected_prices_nonneg prices i : Forall (Qle 0) (values prices) ->
    forall places, 0 <= collected value (combine prices places) i.
  Proof.
    induction prices as [| price prices IH]; [easy |]. intros [? Hprices]%Forall_cons_iff [| k places]; [easy |].
    cbn [combine collected]. specialize (IH Hprices places). destruct (i =? k); nra.
  Qed.

  Lemma product_row_bounds_the_ends shift d jobs (price : number) prices next samples :
    is_job d -> 0 < price -> Forall (Qle 0) (values prices) -> bounds_the_ends shift jobs prices next ->
    bounds_the_ends shift (d :: jobs) (price :: prices) (product_row d price next samples).
  Proof.
    intros Hd Hprice Hprices (F & Hnext & Hsign & Hends).
    set (best x := Qmax (F x) (F (finish d x) / price)). exists best.
    split; [now apply product_row_covers | split].
    { intros x Hx. pose proof (finish_is_later d x Hd Hx).
      apply Q.max_lub, Qle_shift_div_r; rewrite ?Qmult_0_l; try apply Hsign; lra. }
    intros f p i Hf Hp. inversion_clear Hp as [| ? k ? later _ Hk Hlater].
    eapply Qle_trans; [| apply (Hends (advance f d k) later); auto]. cbn [map snd combine collected].
    rewrite Qmult_assoc. apply Qmult_le_compat_r; [| now apply collected_prices_nonneg].
    unfold advance. destruct (Nat.eqb_spec i k) as [-> |].
    - assert (F (finish d (f k)) / price <= best (f k)) by apply Q.le_max_r.
      pose proof (Qmult_div_r (F (finish d (f k))) price). nra.
    - assert (F (f i) <= best (f i)) by apply Q.le_max_l. lra.
  Qed.

  Lemma prices_are_in_form jobs t : product_table_is_in_form jobs t = true ->
    length (table_prices t) = length jobs /\ Forall (Qlt 0) (values (table_prices t)).
  Proof.
    unfold product_table_is_in_form, table_is_in_form.
    rewrite !andb_true_iff, !Z.eqb_eq, !count_of_is_length, (forallb_forall (less zero)).
    intros [[[? _] _] Hpositive]. split; [lia |]. apply Forall_map, Forall_forall.
    intros. now apply (less_true zero), Hpositive.
  Qed.

  Lemma lead_is_below shift f jobs t p i : 0 <= shift -> are_clocks f ->
    product_table_is_in_form jobs t = true -> assigns pool jobs p ->
    0 <= lead_from shift jobs t (f i) /\
    0 <= lead_from shift jobs t (f i) * collected value (combine (table_prices t) (map snd p)) i <=
    final f p i + shift.
  Proof.
    intros Hshift Hf [Hlength Hprices]%prices_are_in_form Hp. unfold lead_from. set (first := hd _ _).
    assert (bounds_the_ends shift jobs (table_prices t) first) as (F & Hrow & Hsign & Hends).
    { apply assigned_jobs_are_jobs in Hp. subst first. destruct t as [prices samples]. unfold rows_of.
      cbn [table_prices table_samples] in *. revert prices samples Hlength Hprices.
      induction Hp as [| d jobs Hd _ IH]; intros [| price prices] samples; try easy.
      - intros. now apply last_row_bounds_the_ends.
      - intros [= ?] [? Hprices]%Forall_cons_iff. cbn [rows_from hd tl].
        apply product_row_bounds_the_ends; auto. revert Hprices. apply Forall_impl, Qlt_le_weak. }
    specialize (Hends f p i Hf Hp). specialize (Hf i). specialize (Hsign _ Hf).
    pose proof (collected_prices_nonneg _ i (Forall_impl _ (Qlt_le_weak 0) Hprices) (map snd p)).
    pose proof (chord_is_above first F (of_Q (f i)) (f i) Hrow) as Hchord. rewrite value_of_Q in Hchord.
    rewrite larger_is_max, value_negate, value_zero. specialize (Hchord ltac:(lra)).
    destruct (Q.max_spec 0 (- read_chord first (of_Q (f i)))) as [[? ->] | [? ->]]; nra.
  Qed.

  Lemma places_of_the_jobs jobs p : assigns pool jobs p -> length (map snd p) = length jobs /\ incl (map snd p) pool.
  Proof. induction 1 as [| ? ? ? ? ? ? ? []]; cbn; split; auto using incl_cons; easy. Qed.

  (** ** From the products to the cost *)

  (** If each job pays [rate] for the time it takes, short of [allowance], then so do all. *)
  Lemma time_is_paid_for rate allowance jobs p : assigns pool jobs p ->
    (forall d start, In d jobs -> 0 <= start ->
       rate * (finish d start - start) <= job_weight d * finish d start + allowance d) ->
    forall f, are_clocks f ->
    rate * (sum_over pool (final f p) - sum_over pool f) <= weighted f p + sum (map allowance jobs).
  Proof.
    induction 1 as [| d k jobs p Hd Hk _ IH]; intros Hjobs f Hf; cbn [final weighted map].
    { change (sum []) with 0. lra. }
    specialize (IH (fun e start He => Hjobs e start (or_intror He)) (advance f d k) ltac:(auto)).
    rewrite clocks_after_advance in IH by easy. rewrite sum_cons.
    specialize (Hjobs d (f k) (in_eq _ _) (Hf k)). lra.
  Qed.

  Variables (u theta rho : Q).
  Hypothesis u_nonneg : 0 <= u.

  Lemma cost_of_the_head early p f : assigns pool early p -> are_clocks f ->
    forallb (suits_the_head theta rho) early = true ->
    rho * (sum_over pool (final f p) - sum_over pool f) <=
    weighted f p + theta * sum (map job_weight early).
  Proof.
    intros Hp Hf Hsuit. rewrite <- (sum_scaled theta). apply time_is_paid_for; try easy.
    rewrite forallb_forall in Hsuit. intros d start [Hslope Hoffset]%Hsuit%andb_prop Hstart.
    apply Qle_bool_iff in Hslope, Hoffset. apply (Qmult_le_compat_r _ _ start) in Hslope; [| easy].
    unfold finish, delay_weight, multiplier in *. lra.
  Qed.

  (** The tail is a head of the mirrored problem. *)
  Lemma cost_of_the_tail late p : assigns pool late p -> forallb (suits_the_tail theta) late = true ->
    theta * (sum_over pool (final (fun _ => u) (mirror_assignment p)) - size pool * u) <=
    weighted (fun _ => u) (mirror_assignment p) + theta * sum (map job_weight late).
  Proof.
    intros Hp Hsuit. pose proof (assigned_jobs_are_jobs _ _ _ Hp) as Hjobs.
    set (allowance e := theta * (job_base_time e / multiplier e)).
    assert (Hsame : forall d, In d late -> allowance (mirror d) == theta * job_weight d).
    { rewrite Forall_forall in Hjobs. intros d [? _]%Hjobs. unfold allowance, multiplier.
      cbn [mirror job_base_time job_rate]. rewrite reduced_is_equal. unfold delay_weight, multiplier.
      field. lra. }
    rewrite <- (sum_scaled theta), <- (sum_equal _ _ _ Hsame), <- (map_map mirror allowance).
    rewrite (sum_permuted _ _ (Permutation_map allowance (Permutation_rev _))), rev_alt.
    unfold size. rewrite <- sum_constant. apply time_is_paid_for; [now apply mirror_assigns | | easy].
    rewrite <- rev_alt. rewrite forallb_forall in Hsuit. rewrite Forall_forall in Hjobs.
    intros ? load (d & <- & Hd)%in_rev%in_map_iff Hload.
    rewrite Hsame, mirrored_cost, mirrored_finish by auto. destruct (Hjobs d Hd) as (_ & _ & ?).
    apply Hsuit, Qle_bool_iff in Hd. unfold multiplier. nra.
  Qed.

  Lemma cost_is_above_the_products s early late head tail : are_clocks s ->
    assigns pool early head -> assigns pool late tail ->
    forallb (suits_the_head theta rho) early = true -> forallb (suits_the_tail theta) late = true ->
    sum_over pool (fun i => (final s head i + theta) *
                            (final (fun _ => u) (mirror_assignment tail) i + rho)) <=
    full_cost pool u s (head ++ tail) + theta * (size pool * u + sum (map job_weight (early ++ late))) +
    rho * (size pool * theta + sum_over pool s).
  Proof.
    intros Hs Hhead Htail Hearly Hlate.
    pose proof (cost_of_the_head _ _ s Hhead Hs Hearly). pose proof (cost_of_the_tail _ _ Htail Hlate).
    pose proof (mirror_keeps_the_cost pool machines_are_distinct _ _ Htail (final s head) (fun _ => u))
      as Hmirror. cbn beta in Hmirror. rewrite sum_scaled in Hmirror.
    unfold full_cost. rewrite weighted_app, final_app, map_app, sum_app.
    set (f := final s head) in *. set (g := final _ (mirror_assignment tail)) in *.
    rewrite (sum_equal _ (fun i => f i * g i + (rho * f i + (theta * g i + theta * rho))))
      by (intros; ring).
    rewrite !sum_of_sums, sum_constant, (sum_scaled rho), (sum_scaled theta). unfold size in *. lra.
  Qed.

  Lemma product_rule_is_sound target deadline s jobs head tail root given : are_clocks s ->
    check_product u target deadline (map s pool) jobs theta rho head tail root given = Accepted ->
    target_is_reached pool u target deadline s jobs.
  Proof.
    unfold check_product. intros Hs H p Hp Hin_time. rewrite count_of_is_length, !map_length, map_map in H.
    pose proof (firstn_skipn (length (table_prices head)) jobs) as Hcut.
    set (early := firstn _ _) in *. set (late := skipn _ _) in *. clearbody early late. subst jobs.
    apply assignment_splits in Hp as (first & second & -> & Hfirst & Hsecond).
    destruct (_ && _) eqn:Htables in H; [apply andb_prop in Htables as [Hhead Htail] | easy].
    destruct (_ && _) eqn:Hshifts in H; [rewrite !andb_true_iff, !Qle_bool_iff in Hshifts | easy].
    destruct Hshifts as [[[Htheta Hrho] Hearly] Hlate]. pose proof (mirror_assigns _ _ _ Hsecond) as Hback.
    set (lead i := multiply (lead_from theta early head (s i)) (lead_from rho (mirrored late) tail u)).
    set (ends i := (final s first i + theta) * (final (fun _ => u) (mirror_assignment second) i + rho)).
    set (places := map snd first ++ map snd (mirror_assignment second)).
    fold lead in H. set (prices := table_prices head ++ _) in H.
    set (count := match given with Some _ => _ | _ => no_count end) in H.
    assert (Hform : tiers_of count = [] \/ count_is_in_form (map lead pool) prices count = true).
    { destruct given; [right; subst count; now destruct count_is_in_form | now left]. }
    destruct (match given with Some _ => _ | _ => true end) in H; [| easy].
    destruct clock_sum as [clocks |] eqn:Hclocks in H; [| easy]. destruct (_ || _) eqn:Hbound in H; [clear H | easy].
    pose proof (fun i => lead_is_below theta s _ _ first i Htheta Hs Hhead Hfirst) as Hof_head.
    pose proof (fun i => lead_is_below rho (fun _ => u) _ _ _ i Hrho (fun _ => u_nonneg) Htail Hback) as Hof_tail.
    apply prices_are_in_form in Hhead as [? ?], Htail as [? ?].
    destruct (places_of_the_jobs _ _ Hfirst), (places_of_the_jobs _ _ Hback).
    assert (incl places pool) by now apply incl_app.
    assert (length prices = length places) by (unfold prices, places; rewrite !app_length; lia).
    assert (Forall (Qle 0) (values prices)).
    { apply (Forall_impl _ (Qlt_le_weak 0)). unfold prices. rewrite map_app. now apply Forall_app. }
    assert (forall i, 0 <= lead i).
    { intros i. unfold lead. rewrite value_multiply. apply Qmult_le_0_compat; [apply Hof_head | apply (Hof_tail i)]. }
    assert (forall i, lead i * collected value (combine prices places) i <= ends i).
    { intros i. eapply Qle_trans; [| apply product_le; [apply Hof_head | apply Hof_tail]].
      unfold lead, prices, places. rewrite pairs_app, collected_app, value_multiply by congruence. lra. }
    apply orb_prop in Hbound as [Hbound%at_most_true | Hoverrun].
    - apply (clock_sum_is_below pool places lead prices ends) in Hclocks; try easy.
      pose proof (cost_is_above_the_products s _ _ _ _ Hs Hfirst Hsecond Hearly Hlate) as Hcost.
      autorewrite with exact in Hbound. rewrite !sum_cons in Hbound. unfold size, Qnat, ends in *. lra.
    - exfalso. unfold overruns in Hoverrun.
      destruct deadline as [B |], Hsecond, (tiers_of count) as [| t later] eqn:Htiers; try easy.
      apply andb_prop in Hoverrun as [?%N.ltb_lt Hoverrun%less_true]. rewrite value_of_Q in Hoverrun.
      rewrite <- Htiers in Hform. apply Qlt_not_le in Hoverrun. apply Hoverrun.
      apply (first_clock_is_reached pool places lead prices ends) with count root clocks later; try easy.
      intros i Hi. specialize (Hin_time B i eq_refl Hi). rewrite app_nil_r in Hin_time. unfold ends. cbn. nra.
  Qed.
End Machines.
