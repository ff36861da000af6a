(** * Theorem 1: the number of states *)

From Ptct.guarantee Require Export Ratio.

Lemma growth_at_most_largest I j : 1 + rate I j <= 1 + alpha_max I.
Proof.
  apply Qplus_le_r. unfold rate, alpha_max. revert j.
  induction (rates I) as [| alpha others IH]; intros [| j]; cbn [nth fold_right]; try lra.
  - apply Q.le_max_l.
  - eapply Qle_trans; [apply IH | apply Q.le_max_r].
Qed.

Lemma growth_at_most_magnitude I j : 1 + rate I j <= magnitude I.
Proof. eapply Qle_trans; [apply growth_at_most_largest | apply Q.le_max_r]. Qed.

Lemma extend_length rule I alpha Y : length (extend rule I alpha Y) = (machines I * length Y)%nat.
Proof.
  unfold extend, all_machines. induction Y; cbn [flat_map length]; [lia |].
  rewrite app_length, map_length, seq_length. lia.
Qed.

Section StateBounds.
  Variables (choose : list state -> state) (I : instance) (epsilon L : Q).
  Hypothesis choose_picks_a_member : picks_a_member choose.
  Hypothesis I_is_valid : valid_instance I.
  Hypothesis epsilon_in_range : 0 < epsilon <= 1.
  Hypothesis L_is_large_enough : log2_at_most (magnitude I) L.

  Local Notation n := (job_count I).
  Local Notation m := (machines I).
  Local Notation delta := (delta I epsilon).
  Local Notation K := (K I epsilon L).
  Local Notation kept := (kept Corrected choose I epsilon).
  Local Notation generated := (generated Corrected choose I epsilon).

  Lemma delta_in_range : 0 < delta <= 1.
  Proof. pose proof (delta_equation I epsilon). pose proof (Qnat_nonneg n). nra. Qed.

  Lemma K_by_delta : K == Qnat (S n) * L / delta + 2.
  Proof.
    unfold Vocabulary.K, Algorithm.delta. rewrite Qnat_succ. cbn [power].
    pose proof (Qnat_nonneg n). field. lra.
  Qed.

  Lemma K_at_least_1 : 1 <= K.
  Proof.
    rewrite K_by_delta. enough (0 <= Qnat (S n) * L / delta) by lra.
    apply Qle_shift_div_l; [apply delta_in_range |].
    pose proof (Qnat_nonneg (S n)). pose proof (log2_nonneg _ _ L_is_large_enough). nra.
  Qed.

  Lemma generated_is_a_layer j : (1 <= j)%nat -> is_layer Corrected I j (generated j).
  Proof. destruct j; [lia | intros _; now apply generated_is_layer]. Qed.

  (** ** Parts of one partition *)

  Lemma magnitude_at_least_1 : 1 <= magnitude I.
  Proof.
    pose proof (growth_at_most_magnitude I 0%nat). pose proof (rate_nonneg I I_is_valid 0%nat). lra.
  Qed.

  (** Measured in units of t0, which therefore leaves no trace in the bounds. *)
  Lemma measures_in_range j x e : (1 <= j <= n)%nat -> is_vector I j x -> In e (measures I) ->
    t0 I <= e (state_of Corrected I x) <= t0 I * magnitude I ^^ S n.
  Proof.
    intros [Hfirst Hlast] Hx He. pose proof (proj1 (proj2 I_is_valid)) as Ht0.
    pose proof (growth_at_most_magnitude I) as Hgrowth. pose proof magnitude_at_least_1 as Hone.
    apply in_measures in He as [-> | (i & Hi & ->)].
    - pose proof (h_at_least_j_t0 I I_is_valid j x Hx). pose proof (Qnat_at_least_1 j Hfirst).
      split; [nra |]. eapply Qle_trans; [now apply (h_at_most I I_is_valid _ Hgrowth j) |].
      assert (Qnat j * magnitude I ^^ j <= magnitude I * magnitude I ^^ n); [| cbn [power]; nra].
      apply product_le; split; [lra | | apply power_nonneg; lra | now apply power_le_exponent].
      eapply Qle_trans; [apply Qnat_le, Hlast | apply Q.le_max_l].
    - split; [now apply (f_at_least_t0 I I_is_valid j) |].
      eapply Qle_trans; [now apply (f_at_most I I_is_valid _ Hgrowth j) |].
      apply Qmult_le_l, power_le_exponent; auto.
  Qed.

  Lemma parts_at_most_K j e :
    (1 <= j <= n)%nat -> In e (measures I) -> size (Partition e delta (generated j)) <= K.
  Proof.
    intros Hj He. rewrite K_by_delta. pose proof delta_in_range. pose proof magnitude_at_least_1.
    apply number_of_parts with (t0 I) (magnitude I ^^ S n); [lra | easy | apply I_is_valid | |].
    - intros s Hs. destruct (generated_is_a_layer j (proj1 Hj) s Hs) as (x & Hx & ->).
      pose proof (measures_in_range j x e Hj Hx He). tauto.
    - apply log2_of_power; [lra | easy].
  Qed.

  (** The manuscript's first bound. The values of h in layer j may pass the largest
      clock, but they are all at least j·t0, which serves as their unit. *)
  Lemma parts_by_largest_clock j e L' : log2_at_most (1 + alpha_max I) L' ->
    (1 <= j <= n)%nat -> In e (measures I) ->
    size (Partition e delta (generated j)) <= Qnat n * L' / delta + 2.
  Proof.
    intros HL' [Hfirst Hlast] He. pose proof (growth_at_most_largest I) as Hgrowth.
    set (a := 1 + alpha_max I) in *. pose proof (proj1 (proj2 I_is_valid)) as Ht0.
    assert (Ha : 1 <= a) by (pose proof (growth_step_in_range I I_is_valid a Hgrowth 0); lra).
    assert (Hunit : exists unit, 0 < unit /\ forall x, is_vector I j x ->
      unit <= e (state_of Corrected I x) <= unit * a ^^ j).
    { apply in_measures in He as [-> | (i & Hi & ->)].
      - exists (Qnat j * t0 I). pose proof (Qnat_at_least_1 j Hfirst). split; [nra |].
        split; [now apply h_at_least_j_t0 | rewrite <- Qmult_assoc; now apply h_at_most].
      - exists (t0 I). repeat split; [easy | now apply (f_at_least_t0 I I_is_valid j) |].
        now apply f_at_most. }
    destruct Hunit as (unit & Hunit & Hrange). pose proof delta_in_range.
    apply number_of_parts with unit (a ^^ n);
      [lra | easy | easy | | apply log2_of_power; [lra | easy]].
    intros s Hs. destruct (generated_is_a_layer j Hfirst s Hs) as (x & Hx & ->).
    specialize (Hrange x Hx). pose proof (power_le_exponent a j n Ha Hlast).
    split; [now right | nra].
  Qed.

  (** ** The manuscript's bound: one state a box *)

  Lemma kept_counts_boxes j :
    (1 <= j < n)%nat -> size (kept j) = size (boxes delta (measures I) (generated j)).
  Proof.
    destruct j; [lia |]. intros [_ Hj%Nat.ltb_lt]. cbn [Algorithm.kept].
    rewrite Hj. unfold size, trim. now rewrite map_length.
  Qed.

  Lemma kept_at_most j : (j < n)%nat -> size (kept j) <= K ^^ (m + 1).
  Proof.
    intros Hj. pose proof K_at_least_1. destruct j; [now apply power_at_least_1 |].
    rewrite kept_counts_boxes by lia. replace (m + 1)%nat with (length (measures I)).
    - apply number_of_boxes; [lra |]. intros e. apply parts_at_most_K. lia.
    - unfold measures, all_machines. now rewrite app_length, map_length, seq_length.
  Qed.

  (** ** The sharper bound

      All states of a layer have the same product of clocks. So once m-1 clocks
      are known within a factor 1+δ each, the remaining one is known within
      (1+δ)^(m-1), and lies in at most m parts. *)

  Definition other_measures : list (state -> Q) := map f (seq 1 (m - 1)) ++ [h].

  Lemma first_machine_apart : all_machines I = 0%nat :: seq 1 (m - 1).
  Proof.
    unfold all_machines. pose proof (proj1 I_is_valid). now replace m with (S (m - 1)) at 1 by lia.
  Qed.

  Lemma first_measure_apart : measures I = f 0 :: other_measures.
  Proof. unfold measures. now rewrite first_machine_apart. Qed.

  Lemma first_clock_is_narrow j Y box s t : is_layer Corrected I j Y ->
    In box (boxes delta other_measures Y) -> In s box -> In t box ->
    f 0 t <= (1 + delta) ^^ (m - 1) * f 0 s.
  Proof.
    intros HY Hbox Hs Ht. set (others u := product (map (fun i => f i u) (seq 1 (m - 1)))).
    assert (Hpositive : forall u i, In u box -> (i < m)%nat -> 0 < f i u).
    { intros u i Hu Hi. destruct (HY u (box_is_included _ _ _ _ Hbox u Hu)) as (x & Hx & ->).
      eapply Qlt_le_trans; [apply I_is_valid | now apply (f_at_least_t0 I I_is_valid j)]. }
    assert (Hsame : f 0 t * others t == f 0 s * others s).
    { destruct (HY s (box_is_included _ _ _ _ Hbox s Hs)) as (x & Hx & ->).
      destruct (HY t (box_is_included _ _ _ _ Hbox t Ht)) as (y & Hy & ->).
      generalize (clock_products_agree (rule := Corrected) I j y x Hy Hx).
      unfold clock_product.
      now rewrite first_machine_apart. }
    assert (Hclose : others s <= (1 + delta) ^^ (m - 1) * others t).
    { rewrite <- (seq_length (m - 1) 1) at 1. apply product_le_termwise. intros i Hi.
      assert (He : In (f i) other_measures) by (apply in_or_app; left; now apply in_map).
      apply in_seq in Hi. split; [apply Hpositive; [easy | lia] |].
      apply (same_box_is_close delta Y (f i) other_measures) with (box := box); try easy.
      - pose proof delta_in_range. lra.
      - apply (measures_nonneg I I_is_valid j Y _ HY). rewrite first_measure_apart. now right. }
    apply (Qmult_le_r _ _ (others t)).
    - apply product_positive. intros i Hi%in_seq. apply Hpositive; [easy | lia].
    - pose proof (Hpositive s 0%nat Hs (proj1 I_is_valid)). nra.
  Qed.

  Lemma kept_at_most_sharp j : (j < n)%nat -> size (kept j) <= Qnat m * K ^^ m.
  Proof.
    intros Hj. pose proof K_at_least_1 as HK. pose proof (proj1 I_is_valid) as Hm.
    pose proof (Qnat_at_least_1 m Hm). pose proof delta_in_range.
    destruct j; [pose proof (power_at_least_1 K m HK); change (size _) with 1; nra |].
    assert (HY : is_layer Corrected I (S j) (generated (S j))) by now apply generated_is_layer.
    rewrite kept_counts_boxes, first_measure_apart by lia. eapply Qle_trans.
    - apply number_of_boxes_with_narrow_measure with (r := (m - 1)%nat); [lra | |].
      + apply (measures_nonneg I I_is_valid _ _ _ HY). rewrite first_measure_apart. now left.
      + intros box s t. now apply (first_clock_is_narrow (S j)).
    - replace (S (m - 1)) with m by lia. apply Qmult_le_l; [lra |].
      replace m with (length other_measures)
        by (unfold other_measures; rewrite app_length, map_length, seq_length; cbn; lia).
      apply number_of_boxes; [lra |]. intros e He.
      apply parts_at_most_K; [lia | rewrite first_measure_apart; now right].
  Qed.

  (** ** All states generated *)

  Lemma states_generated_from_layer_bound bound :
    (forall j, (j < n)%nat -> size (kept j) <= bound) ->
    states_generated Corrected choose I epsilon <= Qnat n * Qnat m * bound.
  Proof.
    intros Hbound. eapply Qle_trans; [apply sum_le with (g := fun _ => Qnat m * bound) |].
    - intros j Hj%in_seq. unfold size, Algorithm.generated. rewrite extend_length, Qnat_mul.
      specialize (Hbound (pred j) ltac:(lia)). unfold size in Hbound.
      pose proof (Qnat_nonneg m). nra.
    - rewrite sum_constant, seq_length. lra.
  Qed.
End StateBounds.
