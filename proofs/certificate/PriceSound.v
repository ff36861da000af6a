(** * The program of the price rule proves what it returns *)

From Ptct.certificate Require Export PriceRule NumberFacts PriceBound.

Definition lies_below (offers : list offer) (p : point) : Prop := snd p <= payment offers (fst p).

Fixpoint prices_are_sound (offers : list offer) (table : list price_row) : Prop :=
  are_factors (map fst offers) /\ Forall (Qle 0) (map snd offers) /\
  paid_in table == sum (map snd offers) /\ Forall (lies_below offers) (items (points_in table)) /\
  match offers with [] => True | _ :: smaller => prices_are_sound smaller (tl table) end.

Lemma first_prices offers table : prices_are_sound offers table ->
  are_factors (map fst offers) /\ Forall (Qle 0) (map snd offers) /\
  paid_in table == sum (map snd offers) /\ Forall (lies_below offers) (items (points_in table)).
Proof. destruct offers; cbn [prices_are_sound]; tauto. Qed.

Lemma value_place a load : place a load == a * (1 + load).
Proof. unfold place. now autorewrite with exact. Qed.

Lemma between_neighbours_is_sound offers (load : number) t :
  are_factors (map fst offers) -> Forall (lies_below offers) (items t) ->
  forall below above, lies_below offers below -> fst below <= load ->
  (forall p, above = Some p -> lies_below offers p /\ load < fst p) ->
  between_neighbours load t below above <= payment offers load.
Proof.
  intros Hfactors.
  induction t as [| earlier IHearlier here later IHlater]; cbn [between_neighbours items].
  - intros _ [start low] [[stop high] |] ? ? Habove; cbn [interpolate]; autorewrite with exact.
    + destruct (Habove _ eq_refl). now apply payment_above_chord.
    + now apply payment_above_slope_1.
  - intros [? []%Forall_cons_iff]%Forall_app below above ? ? ?.
    destruct (at_most_spec (fst here) load); [now apply IHlater |].
    apply IHearlier; try easy. now intros ? [= <-].
Qed.

Lemma estimate_is_sound offers table (load : number) : prices_are_sound offers table -> 0 <= load ->
  estimate table load <= payment offers load.
Proof.
  intros (? & ? & _ & ?)%first_prices ?.
  apply between_neighbours_is_sound; try easy; [now apply payment_at_least_load | apply Qle_refl].
Qed.

Lemma sample_is_sound offers table (a price load : number) :
  prices_are_sound offers table -> 1 <= a -> 0 <= load ->
  lies_below ((value a, value price) :: offers) (sample table a price load).
Proof.
  intros H Ha Hload. pose proof (estimate_is_sound _ _ load H Hload) as Hskip.
  assert (Htake : estimate table (place a load) <= payment offers (a * (1 + load))).
  { eapply Qle_trans; [apply (estimate_is_sound _ _ _ H); rewrite value_place; nra |].
    destruct (payment_has_a_tangent offers (proj1 (first_prices _ _ H)) (a * (1 + load)))
      as (slope & _ & Hline).
    eapply Qle_trans; [apply Hline |]. rewrite value_place. lra. }
  eapply Qle_trans; [apply round_down_is_below |]. cbn [payment sample fst].
  pose proof (value_add (estimate table load) price).
  destruct (at_most_spec (add (estimate table load) price) (estimate table (place a load)));
    apply Q.min_glb; lra.
Qed.

Lemma neighbours_ascend test l : (forall x y : number, test x y = true -> x <= y) ->
  neighbours_satisfy test l = true -> ascending (values l).
Proof.
  intros Htest H. apply Sorted_StronglySorted; [exact Qle_trans |].
  induction l as [| x [| y l] IH]; [constructor | repeat constructor |].
  apply andb_prop in H as []. constructor; [auto | constructor; auto].
Qed.

Lemma samples_are_nonnegative loads :
  ascend_from_zero loads = true -> Forall (Qle 0) (values loads).
Proof.
  destruct loads as [| first later]; [easy |]. unfold ascend_from_zero. rewrite !andb_true_iff.
  intros [[Hfirst%nonnegative_true _] H]. apply neighbours_ascend in H.
  - apply StronglySorted_inv in H as [_ H]. constructor; [easy |].
    revert H. apply Forall_impl. intros. lra.
  - intros x y. destruct (at_most_spec y x); [easy | lra].
Qed.

(** Some prices for these jobs make the table sound. *)
Definition prices_fit (jobs : list Q) (table : list price_row) : Prop :=
  exists offers, map fst offers = jobs /\ prices_are_sound offers table.

Lemma no_prices_fit : prices_fit [] [].
Proof. exists []. now repeat constructor. Qed.

Lemma lower_prices_fit a jobs table : prices_fit (a :: jobs) table -> prices_fit jobs (tl table).
Proof. intros ([| ? offers] & [= _ <-] & H). exists offers. split; [easy | apply H]. Qed.

Lemma price_rows_are_sound factors : forall jobs table prices samples full,
  add_price_rows table factors prices samples = Some full ->
  are_factors (values factors) -> prices_fit jobs table ->
  prices_fit (rev (values factors) ++ jobs) full.
Proof.
  induction factors as [| a factors IH]; intros jobs table [| price prices] [| loads samples] full;
    try easy; [now intros [= <-] |].
  cbn [add_price_rows map rev]. destruct (_ && _) eqn:Htests; [| easy].
  apply andb_prop in Htests as [?%nonnegative_true Hloads%samples_are_nonnegative].
  intros Hfull [Ha Hfactors]%Forall_cons_iff (offers & <- & Hsound).
  rewrite <- app_assoc. apply (IH _ _ _ _ _ Hfull Hfactors).
  exists ((value a, value price) :: offers). split; [easy |].
  destruct (first_prices _ _ Hsound) as (? & ? & Hpaid & _).
  repeat split; [now constructor | now constructor | | | easy]; cbn [paid_in paid points_in points].
  - now rewrite value_add, Hpaid.
  - rewrite items_of_tree. rewrite Forall_map in *. revert Hloads. apply Forall_impl.
    intros load. now apply sample_is_sound.
Qed.

Lemma price_bound_is_sound m jobs table loads : prices_fit jobs table -> descending jobs ->
  length (values loads) = Pos.to_nat m -> Forall (Qle 0) (values loads) ->
  costs_at_least jobs (values loads) (price_bound m table loads).
Proof.
  intros (offers & <- & Hsound) Hsorted Hm Hloads.
  destruct (first_prices _ _ Hsound) as (Hfactors & _ & Hpaid & _).
  eapply bound_weakened; [now apply price_rule |]. unfold price_bound. autorewrite with exact.
  assert (size (values loads) - 1 == Z.pred (Zpos m) # 1) as ->.
  { unfold size, Qnat. rewrite Hm, positive_nat_Z. unfold Qeq, Qminus, Qplus.
    cbn [Qnum Qden inject_Z Qopp]. lia. }
  rewrite Hpaid, !map_map. apply Qplus_le_l, sum_le. intros load Hin.
  apply estimate_is_sound; [easy |]. rewrite Forall_map, Forall_forall in Hloads. auto.
Qed.
