(** * The product rule is sound *)

From Ptct.certificate.level Require Import Means.
From Ptct.certificate.plans Require Import Plans.
From Ptct.certificate.variants.program Require Export ProductRule.
From Ptct.certificate.variants.soundness Require Export TableFacts.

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

  Definition bounds_the_product (shift : Q) (jobs : list job_data) (r : row) : Prop :=
    exists F prices, covers_convexly r F /\ (forall x, 0 <= x -> F x <= 0) /\
      0 <= prices /\ all_prices r <= prices /\
      forall f p, are_clocks f -> assigns pool jobs p ->
        product_over pool (fun i => - F (f i)) * prices <=
        product_over pool (fun i => final f p i + shift).

  Lemma last_row_bounds_the_product shift : 0 <= shift ->
    bounds_the_product shift [] (last_row (of_Q (- shift)) one one).
  Proof.
    intros Hshift. exists (fun x => - (x + shift)), 1. repeat split; try easy.
    - repeat constructor. unfold lies_above. cbn [last_row bounds_at fst snd].
      autorewrite with exact. lra.
    - intros x. exists (- 1). split; intros; lra.
    - intros x y _. cbn [last_row last_fall]. rewrite value_one. lra.
    - intros. lra.
    - intros f p Hf Hp. inversion_clear Hp. rewrite Qmult_1_r. apply products_compare.
      intros i _. specialize (Hf i). cbn [final]. lra.
  Qed.

  Lemma product_row_bounds_the_product shift d jobs (price : number) next samples :
    is_job d -> 0 < price -> bounds_the_product shift jobs next ->
    bounds_the_product shift (d :: jobs) (product_row d price next samples).
  Proof.
    intros Hd Hprice (F & prices & Hnext & Hsign & Hprices & Hrounded & Hends).
    set (best x := Qmax (F x) (F (finish d x) / price)). exists best, (price * prices).
    assert (Hbest : forall x, 0 <= x -> best x <= 0).
    { intros x Hx. pose proof (finish_is_later d x Hd Hx).
      apply Q.max_lub, Qle_shift_div_r; rewrite ?Qmult_0_l; try apply Hsign; lra. }
    split; [now apply product_row_covers |]. repeat split; [easy | nra | |].
    { eapply Qle_trans; [apply round_down_is_below | rewrite value_multiply; nra]. }
    intros f p Hf Hp. inversion_clear Hp as [| ? k ? later _ Hk Hlater].
    eapply Qle_trans; [| apply (Hends (advance f d k) later); auto].
    rewrite Qmult_assoc. apply Qmult_le_compat_r; [| easy].
    rewrite <- (product_changed_once _ (fun i => - best (f i) * if i =? k then price : Q else 1) pool k);
      try easy; [| now rewrite Nat.eqb_refl | intros i _ ->%Nat.eqb_neq; ring].
    apply products_compare. intros i _. specialize (Hbest (f i) (Hf i)). unfold advance.
    destruct (Nat.eqb_spec i k) as [-> |].
    - assert (F (finish d (f k)) / price <= best (f k)) by apply Q.le_max_r.
      pose proof (Qmult_div_r (F (finish d (f k))) price). nra.
    - assert (F (f i) <= best (f i)) by apply Q.le_max_l. lra.
  Qed.

  Lemma least_product_is_below shift f jobs t p : 0 <= shift -> are_clocks f ->
    product_table_is_in_form jobs t = true -> assigns pool jobs p ->
    0 <= least_product_of_ends shift (map f pool) jobs t <=
    product_over pool (fun i => final f p i + shift).
  Proof.
    intros Hshift Hf [_ Hpositive]%andb_prop Hp. unfold least_product_of_ends.
    set (first := hd _ _). rewrite larger_is_max, value_zero. split; [apply Q.le_max_l |].
    assert (bounds_the_product shift jobs first) as (F & prices & Hrow & Hsign & ? & ? & Hends).
    { apply (table_induction (bounds_the_product shift) (fun price => 0 < price));
        eauto using last_row_bounds_the_product, product_row_bounds_the_product,
          assigned_jobs_are_jobs; [easy |].
      rewrite forallb_forall in Hpositive. apply Forall_forall. intros. now apply (less_true zero), Hpositive. }
    eapply Qle_trans; [| now apply Hends]. clear Hends Hp machines_are_distinct.
    rewrite Q.max_lub_iff. induction pool as [| i others [? IH]]; [cbn; lra |].
    cbn [map fold_right]. rewrite product_cons. set (factor := larger _ _).
    assert (0 <= factor <= - F (f i)).
    { subst factor. rewrite larger_is_max, value_negate, value_zero. split; [apply Q.le_max_l |].
      specialize (Hf i). specialize (Hsign _ Hf).
      pose proof (chord_is_above first F (of_Q (f i)) (f i) Hrow) as Hchord.
      rewrite value_of_Q in Hchord. apply Q.max_lub; lra. }
    split; [nra |]. eapply Qle_trans; [apply round_down_is_below | rewrite value_multiply; nra].
  Qed.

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

  Lemma product_rule_is_sound target deadline s jobs head tail root : are_clocks s ->
    check_product u target (map s pool) jobs theta rho head tail root = Accepted ->
    target_is_reached pool u target deadline s jobs.
  Proof.
    unfold check_product. intros Hs H p Hp _. rewrite count_of_is_length, !map_length, map_map in H.
    pose proof (firstn_skipn (length (table_prices head)) jobs) as Hcut.
    set (early := firstn _ _) in *. set (late := skipn _ _) in *. clearbody early late. subst jobs.
    apply assignment_splits in Hp as (first & second & -> & Hfirst & Hsecond).
    destruct (_ && _) eqn:Htables in H; [apply andb_prop in Htables as [Hhead Htail] | easy].
    destruct (_ && _) eqn:Hshifts in H; [rewrite !andb_true_iff, !Qle_bool_iff in Hshifts | easy].
    destruct (_ && _) eqn:Hroot in H; [| easy]. destruct at_most eqn:Hbound in H; [| easy].
    destruct Hshifts as [[[Htheta Hrho] Hearly] Hlate].
    apply andb_prop in Hroot as [Hroot%nonnegative_true Hpower%at_most_true].
    apply (Qle_trans _ _ _ (whole_power_up_is_above _ _ Hroot)) in Hpower.
    rewrite value_multiply, Z_N_nat, Nat2Z.id in Hpower. pose proof (mirror_assigns _ _ _ Hsecond) as Hback.
    apply (least_product_is_below theta s _ _ first) in Hhead; try easy.
    apply (least_product_is_below rho (fun _ => u) _ _ (mirror_assignment second)) in Htail; try easy.
    pose proof (cost_is_above_the_products s _ _ _ _ Hs Hfirst Hsecond Hearly Hlate) as Hcost.
    eapply Qle_trans in Hcost; [| apply (inequality_of_means _ root)].
    - apply at_most_true in Hbound. autorewrite with exact in Hbound. rewrite !sum_cons in Hbound.
      unfold size, Qnat in *. rewrite map_length in Hcost. lra.
    - apply Forall_map, Forall_forall. intros i _.
      pose proof (final_are_clocks _ _ _ s Hfirst Hs i).
      pose proof (final_are_clocks _ _ _ (fun _ => u) Hback (fun _ => u_nonneg) i). nra.
    - rewrite map_length, product_of_products.
      eapply Qle_trans; [exact Hpower | now apply product_le].
  Qed.
End Machines.
