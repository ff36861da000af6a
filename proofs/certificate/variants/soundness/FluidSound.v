(** * The fluid rule is sound *)

From Ptct.certificate.variants.program Require Export FluidRule.
From Ptct.certificate.variants.soundness Require Export FluidBound.

(** ** Powers *)

Lemma excess_of_product_is_above (x y : number) first second :
  1 <= first <= 1 + x -> 1 <= second <= 1 + y -> 1 <= first * second <= 1 + excess_of_product x y.
Proof.
  intros Hfirst Hsecond. unfold excess_of_product.
  pose proof (add_above_is_above x y). pose proof (add_above_is_above (add_above x y) (multiply x y)).
  pose proof (round_up_is_above (add_above (add_above x y) (multiply x y))).
  pose proof (value_multiply x y). split; nra.
Qed.

Lemma excess_of_power_is_above base (excess : number) degree : 1 <= base <= 1 + excess ->
  1 <= base ^^ Pos.to_nat degree <= 1 + excess_of_power excess degree.
Proof.
  intros Hbase. induction degree as [half IH | half IH |]; cbn [excess_of_power].
  - replace (Pos.to_nat half~1) with (S (Pos.to_nat half + Pos.to_nat half)) by lia.
    cbn [power]. rewrite power_add. auto using excess_of_product_is_above.
  - replace (Pos.to_nat half~0) with (Pos.to_nat half + Pos.to_nat half)%nat by lia.
    rewrite power_add. now apply excess_of_product_is_above.
  - change (1 <= base * 1 <= 1 + excess). lra.
Qed.

Lemma power_test_is_sound (rise divisor alpha : number) true_rise true_divisor count :
  0 <= true_rise <= rise -> 0 < divisor <= true_divisor -> 0 <= alpha ->
  excess_of_power (divide (multiply rise alpha) divisor) (Z.to_pos (Z.of_nat count)) <= alpha ->
  (1 + true_rise * alpha / true_divisor) ^^ count <= 1 + alpha.
Proof.
  intros Hrise Hdivisor Halpha Htest. set (excess := divide _ _) in Htest.
  set (true_excess := _ / true_divisor).
  assert (true_excess * true_divisor == true_rise * alpha) by (subst true_excess; field; lra).
  assert (0 <= true_excess) by (apply Qle_shift_div_l; nra).
  assert (true_excess <= excess).
  { subst excess. autorewrite with exact. apply Qle_shift_div_l; nra. }
  destruct (excess_of_power_is_above (1 + true_excess) excess (Z.to_pos (Z.of_nat count))); [lra |].
  eapply Qle_trans; [apply (power_le_exponent _ _ (Pos.to_nat (Z.to_pos (Z.of_nat count)))) |];
    [lra | destruct count; cbn; lia | lra].
Qed.

(** ** What a job costs, in terms of the time that it takes *)

Section Prices.
  Variables (lowest : Q) (squares : bool).

  Definition potential (clock : Q) : Q := if squares then (1 # 2) * (clock * clock) else clock.

  Definition first_price (jobs : list job_data) : Q := fold_right (time_price squares) 0 jobs.

  Lemma time_price_cases d next :
    steepness squares d <= 0 /\ time_price squares d next = next \/
    0 < steepness squares d /\ time_price squares d next * steepness squares d == delay_weight d.
  Proof.
    unfold time_price. destruct (Qle_bool_spec (steepness squares d) 0); [now left | right].
    split; [easy | field; lra].
  Qed.

  (** No later job has a higher price, and none has any after a job with α = 0 < b. *)
  Lemma later_prices_are_lower d jobs : is_job d -> Forall is_job jobs -> Forall (precedes d) jobs ->
    steepness squares d * first_price jobs <= delay_weight d /\
    (squares = false -> job_rate d <= 0 -> 0 < job_base_time d -> first_price jobs == 0).
  Proof.
    intros (? & ? & ?). induction 1 as [| e jobs (? & ? & ?) _ IH]; cbn [first_price fold_right].
    { unfold delay_weight, multiplier. split; [nra | easy]. }
    intros [(? & ? & ?) Hlater%IH]%Forall_cons_iff. fold (first_price jobs).
    destruct (time_price_cases e (first_price jobs)) as [[_ ->] | [Hsteep Hprice]]; [easy |].
    split; [| intros ->; cbn [steepness] in *; nra].
    apply (Qmult_le_r _ _ _ Hsteep). rewrite <- Qmult_assoc, Hprice. unfold steepness. destruct squares; lra.
  Qed.

  Lemma job_pays_for_its_time d jobs start : is_job d -> Forall is_job jobs -> Forall (precedes d) jobs ->
    (squares = true -> job_rate d <= 0) -> lowest <= start ->
    let price := time_price squares d (first_price jobs) in
    first_price jobs <= price /\
    price * (potential (finish d start) - potential start) + own_term lowest squares d <=
    job_weight d * finish d start.
  Proof.
    intros Hd Hjobs Hfirst Hfixed Hstart. destruct (later_prices_are_lower d jobs Hd Hjobs Hfirst) as [? Hlast].
    destruct Hd as (? & ? & ?). unfold time_price, own_term, potential, finish, delay_weight, multiplier in *.
    destruct (Qle_bool_spec (steepness squares d) 0);
      (split; [try apply Qle_shift_div_l; lra |]); destruct squares; cbn [steepness] in *.
    - specialize (Hfixed eq_refl). assert (job_rate d == 0) as -> by lra.
      assert (job_base_time d == 0) as -> by lra. nra.
    - assert (job_rate d == 0) as Hrate by lra. rewrite Hrate.
      destruct (Qlt_le_dec 0 (job_base_time d)); [rewrite Hlast by easy; nra |].
      assert (job_base_time d == 0) as -> by lra. nra.
    - specialize (Hfixed eq_refl). assert (job_rate d == 0) as -> by lra.
      apply Qle_lteq. right. field. lra.
    - apply Qle_lteq. right. field. lra.
  Qed.
End Prices.

Section Machines.
  Variables (pool : list nat) (s : nat -> Q).
  Hypothesis machines_are_distinct : NoDup pool.
  Hypothesis starts_nonneg : are_clocks s.
  Hypothesis starts_ascend : sorted_by s pool.

  (** ** The sweep over the start times *)

  Definition splits_the_machines (w : water) (early late : list nat) : Prop :=
    pool = early ++ late /\ waiting w = map s late /\ sorted_by s late /\
    started w = Z.of_nat (length early) /\ start_sum w == sum_over early s /\
    square_sum w == sum_over early (fun i => s i * s i) /\ (forall i, In i early -> s i <= level w).

  Definition is_settled (w : water) : Prop :=
    exists early late, splits_the_machines w early late /\ forall i, In i late -> level w <= s i.

  Lemma level_of_flood new waiting : forall count sum squares,
    level (flood new count sum squares waiting) = new.
  Proof. induction waiting; intros; cbn [flood]; [| destruct at_most]; auto. Qed.

  Lemma flood_settles new late : forall early count sum squares,
    splits_the_machines (Build_water new count sum squares (map s late)) early late ->
    is_settled (flood new count sum squares (map s late)).
  Proof.
    induction late as [| k late IH]; intros early count sum squares H; [now exists early, [] |].
    pose proof H as (Hpool & _ & [Hsorted Hleast]%StronglySorted_inv & Hcount & Hsum & Hsquares & Hearly).
    cbn [flood map level started start_sum square_sum] in *. pose proof (value_of_Q (s k)).
    destruct (at_most_spec new (of_Q (s k))).
    - exists early, (k :: late). split; [easy |]. rewrite Forall_forall in Hleast.
      cbn [level]. intros i [<- | ?%Hleast]; lra.
    - apply (IH (early ++ [k])). unfold splits_the_machines. cbn [level started start_sum square_sum].
      rewrite <- app_assoc, app_length, !map_app, !sum_app. autorewrite with exact.
      cbn [map length Spec.sum fold_right]. repeat split; try (easy || lia || lra).
      intros i [| [<- | []]]%in_app_or; [auto | lra].
  Qed.

  Lemma raising_settles w (new : number) : is_settled w -> level w <= level (raised w new) -> is_settled (raised w new).
  Proof.
    intros (early & late & (? & Hwaiting & ? & ? & ? & ? & Hearly) & _) Hnew. unfold raised in *.
    rewrite level_of_flood in Hnew. rewrite Hwaiting. apply (flood_settles _ _ early). repeat split; eauto using Qle_trans.
  Qed.

  Lemma filled_sum (measure : Q -> Q) (water_level : Q) early late : Proper (Qeq ==> Qeq) measure ->
    pool = early ++ late ->
    (forall i, In i early -> s i <= water_level) -> (forall i, In i late -> water_level <= s i) ->
    sum_over pool (fun i => measure (filled s water_level i)) - sum_over pool (fun i => measure (s i)) ==
    size early * measure water_level - sum_over early (fun i => measure (s i)).
  Proof.
    intros Hmeasure -> Hearly Hlate. rewrite !map_app, !sum_app.
    rewrite (sum_equal _ (fun _ => measure water_level) early), (sum_equal _ (fun i => measure (s i)) late).
    - rewrite sum_constant. unfold size. ring.
    - intros i ?%Hlate. now apply Hmeasure, Q.max_l.
    - intros i ?%Hearly. now apply Hmeasure, Q.max_r.
  Qed.

  Lemma work_is_done (squares : bool) jobs w f : is_settled w -> 0 <= level w -> keeps_up pool s jobs (level w) f ->
    Number.value (if squares then square_work w else work w) <=
    sum_over pool (fun i => potential squares (f i)) - sum_over pool (fun i => potential squares (s i)).
  Proof.
    intros (early & late & (Hpool & _ & _ & Hcount & Hsum & Hsquares & Hearly) & Hlate) Hlevel Hf.
    unfold square_work, work, potential. rewrite Hcount. fold (Qnat (length early)) (size early).
    destruct squares.
    - assert (Hsquare : Proper (Qeq ==> Qeq) (fun x => x * x)) by solve_proper.
      pose proof (filled_sum _ _ _ _ Hsquare Hpool Hearly Hlate) as Hfilled. cbn beta in Hfilled.
      apply lead_in_the_squares in Hf; [| easy]. rewrite !(sum_scaled (1 # 2)), value_multiply, value_of_Q.
      eapply Qle_trans; [apply Qmult_le_l, subtract_below_is_below; easy |]. autorewrite with exact. lra.
    - pose proof (filled_sum (fun x => x) _ _ _ (fun _ _ H => H) Hpool Hearly Hlate) as Hfilled.
      eapply Qle_trans; [apply subtract_below_is_below |]. autorewrite with exact.
      rewrite Hsum, <- Hfilled. apply Qplus_le_l, Hf.
  Qed.

  Lemma allowed_rise_is_a_rise d old new : rise_is_allowed d old new = true -> old <= level new.
  Proof.
    unfold rise_is_allowed. destruct (at_most_spec (level new) old); [apply at_most_true | lra].
  Qed.

  Lemma allowed_rise_is_kept_up d k jobs (old : number) new f :
    is_job d -> In k pool -> Forall (precedes d) jobs -> 0 <= old -> is_settled new ->
    rise_is_allowed d old new = true -> keeps_up pool s (d :: jobs) old f ->
    keeps_up pool s jobs (level new) (advance f d k).
  Proof.
    intros Hd Hk Hfirst Hold (early & late & (Hpool & _ & _ & Hcount & _) & Hlate) H Hf.
    unfold rise_is_allowed in H. rewrite Hcount in H. destruct (at_most_spec (level new) old).
    { apply (later_clocks_keep_up pool s starts_nonneg d jobs old _ f); try easy. intros i.
      apply advance_raises; [easy |]. intros j. eapply Qle_trans; [apply starts_nonneg | apply Hf]. }
    pose proof (subtract_above_is_above (level new) old). pose proof (proj1 Hd).
    pose proof (add_below_is_below (multiply (of_Q (job_rate d)) old) (of_Q (job_base_time d))) as Hdivisor.
    set (divisor := add_below _ _) in *. autorewrite with exact in Hdivisor.
    pose proof value_zero. pose proof (value_of_Q (job_rate d)) as Hrate.
    destruct (at_most_spec divisor zero); [easy |].
    destruct (at_most_spec (of_Q (job_rate d)) zero); apply at_most_true in H.
    - apply rise_by_a_fixed_job with old early late; try (easy || lra).
      autorewrite with exact in H. pose proof (Qnat_nonneg (length early)). unfold size, Qnat in *. nra.
    - apply rise_by_a_growing_job with old early late; try (easy || lra).
      apply (power_test_is_sound _ _ _ (level new - old) (job_rate d * old + job_base_time d)) in H;
        [now rewrite Hrate in H | lra ..].
  Qed.

  (** ** The bound *)

  Section Bound.
    Variables (u lowest : Q) (squares : bool).
    Hypothesis u_nonneg : 0 <= u.
    Hypothesis lowest_start : forall i, In i pool -> lowest <= s i.

    Local Notation terms := (fluid_terms u lowest (add_all_reduced (map s pool)) squares).
    Local Notation progress f := (sum_over pool (fun i => potential squares (f i)) -
                                  sum_over pool (fun i => potential squares (s i))).

    Lemma price_of_the_terms jobs : forall w levels, fst (terms w jobs levels) = first_price squares jobs.
    Proof.
      induction jobs as [| d jobs IH]; intros w levels; [easy |]. cbn [fluid_terms first_price fold_right].
      fold (first_price squares jobs). rewrite <- (IH (next_water lowest w levels) (tl levels)).
      now destruct fluid_terms.
    Qed.

    Lemma terms_are_paid jobs p : assigns pool jobs p -> StronglySorted precedes jobs ->
      (squares = true -> Forall (fun d => job_rate d <= 0) jobs) ->
      forall index w levels f, check_levels lowest index w jobs levels = Accepted ->
      is_settled w -> 0 <= level w -> keeps_up pool s jobs (level w) f ->
      snd (terms w jobs levels) - first_price squares jobs * progress f <= full_cost pool u f p.
    Proof.
      unfold full_cost. induction 1 as [| d k jobs p Hd Hk Hp IH];
        intros Hsorted Hfixed index w levels f Hcheck Hw Hlevel Hf;
        cbn [fluid_terms snd first_price fold_right weighted final].
      { pose proof (work_is_done false _ w f Hw Hlevel Hf : work w <= sum_over pool f - sum_over pool s).
        pose proof (add_below_is_below (add_all_reduced (map s pool)) (work w)) as Hsum.
        rewrite value_add_all_reduced in Hsum. autorewrite with exact. nra. }
      apply StronglySorted_inv in Hsorted as [Hsorted Hfirst]. fold (first_price squares jobs).
      destruct levels as [| listed higher]; [easy |]. cbn [check_levels tl] in *.
      set (new := next_water _ _ _) in *. destruct rise_is_allowed eqn:Hrise; [| easy].
      pose proof (allowed_rise_is_a_rise _ _ _ Hrise) as Hhigher.
      assert (Hnew : is_settled new) by now apply raising_settles.
      assert (Hlevel' : 0 <= level new) by lra.
      pose proof (allowed_rise_is_kept_up d k jobs _ new f Hd Hk Hfirst Hlevel Hnew Hrise Hf) as Hf'.
      specialize (IH Hsorted (fun H => Forall_inv_tail (Hfixed H)) _ _ _ _ Hcheck Hnew Hlevel' Hf').
      pose proof (work_is_done squares _ _ _ Hnew Hlevel' Hf') as Hwork.
      destruct (job_pays_for_its_time lowest squares d jobs (f k)) as [Hfalls Hpaid];
        eauto using assigned_jobs_are_jobs.
      { intros H. exact (Forall_inv (Hfixed H)). } { eapply Qle_trans; [now apply (lowest_start k) | apply Hf]. }
      rewrite (terms_after_advance pool machines_are_distinct (fun _ => potential squares)) in IH, Hwork by easy.
      pose proof (price_of_the_terms jobs new higher) as Hprice.
      destruct (terms new jobs higher) as [next later]. cbn [fst snd] in *. subst next.
      set (shared := multiply _ _). set (own := of_Q (own_term _ _ _)).
      generalize (round_down_is_below (add_below (add_below shared own) later))
        (add_below_is_below (add_below shared own) later) (add_below_is_below shared own).
      subst shared own. autorewrite with exact.
      apply (Qmult_le_compat_r _ _ (time_price squares d (first_price squares jobs) - first_price squares jobs))
        in Hwork; lra.
    Qed.
  End Bound.

  Lemma fluid_rule_is_sound u target deadline jobs levels : 0 <= u -> StronglySorted precedes jobs ->
    check_fluid u target (map s pool) jobs levels = Accepted ->
    target_is_reached pool u target deadline s jobs.
  Proof.
    unfold check_fluid. set (lowest := hd _ _). set (squares := forallb _ _). intros Hu Hsorted H p Hp _.
    assert (0 <= lowest /\ forall i, In i pool -> lowest <= s i) as [Hlowest Hleast].
    { subst lowest. destruct starts_ascend as [| k others _ Hk]; [easy |]. rewrite Forall_forall in Hk.
      split; [apply starts_nonneg | intros i [<- |]; [apply Qle_refl | now apply Hk]]. }
    destruct check_levels eqn:Hlevels; [| easy].
    apply (terms_are_paid u lowest squares Hu Hleast jobs p Hp Hsorted) with (f := s) in Hlevels;
      cbn [level].
    - destruct fluid_terms as [? bound]. cbn [snd] in Hlevels. pose proof (value_of_Q target).
      destruct (at_most_spec (of_Q target) bound); [lra | easy].
    - subst squares. rewrite forallb_forall, Forall_forall. intros Hall d ?%Hall. now apply Qle_bool_iff.
    - exists [], pool. split; [easy | intros; cbn [level]; rewrite value_of_Q; auto].
    - now rewrite value_of_Q.
    - apply starts_keep_up; [easy | intros; rewrite value_of_Q; auto].
  Qed.
End Machines.
