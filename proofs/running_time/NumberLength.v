(** * The length of the numbers

    The f and h of one state have a common denominator, the product of those
    in the input. So they stay about as long as the input, although a sum of
    fractions may in general be twice as long as its terms. *)

From Ptct.guarantee Require Export Ratio.
From Ptct.running_time Require Export Cost.

Definition two_to (k : nat) : Z := 2 ^ Z.of_nat k.

Lemma two_to_sum a b : two_to (a + b) = (two_to a * two_to b)%Z.
Proof. unfold two_to. rewrite Nat2Z.inj_add. apply Z.pow_add_r; lia. Qed.

Lemma two_to_rises a b : (a <= b)%nat -> (two_to a <= two_to b)%Z.
Proof. intros. apply Z.pow_le_mono_r; lia. Qed.

Lemma two_to_bits x : exists a b,
  (two_to (bits x) = a * b /\ 2 <= a /\ 2 <= b /\ Z.abs (Qnum x) < a /\ Zpos (Qden x) < b)%Z.
Proof.
  assert (Hdigits : forall z, (0 <= z -> 2 <= 2 ^ (Z.log2 z + 1) /\ z < 2 ^ (Z.log2 z + 1))%Z).
  { intros z Hz. destruct (Z.eq_dec z 0) as [-> |]; [easy |].
    pose proof (Z.log2_spec z ltac:(lia)) as Hlog. unfold Z.succ in Hlog. lia. }
  pose proof (Z.log2_nonneg (Z.abs (Qnum x))). pose proof (Z.log2_nonneg (Zpos (Qden x))).
  unfold two_to, bits. rewrite Z2Nat.id, Z.pow_add_r by lia. eexists _, _. split; [easy |].
  repeat split; apply Hdigits; lia.
Qed.

Lemma bits_at_least_2 x : (2 <= bits x)%nat.
Proof.
  pose proof (Z.log2_nonneg (Z.abs (Qnum x))). pose proof (Z.log2_nonneg (Zpos (Qden x))).
  unfold bits. lia.
Qed.

(** ** Numerator and denominator have at most k digits each *)

Definition fits (k : nat) (x : Q) : Prop :=
  (Z.abs (Qnum x) < two_to k /\ Zpos (Qden x) < two_to k)%Z.

Lemma fits_more k l x : fits k x -> (k <= l)%nat -> fits l x.
Proof. unfold fits. intros Hfits Hkl%two_to_rises. lia. Qed.

Lemma fits_its_bits x : fits (bits x) x.
Proof. destruct (two_to_bits x) as (a & b & ?). split; nia. Qed.

Lemma bits_if_fits k x : fits k x -> (bits x <= 2 * k)%nat.
Proof.
  intros [Hnum Hden%Z.log2_lt_pow2]; [| easy]. pose proof (Z.log2_nonneg (Zpos (Qden x))).
  unfold bits.
  destruct (Z.eq_dec (Qnum x) 0) as [-> |]; [change (Z.log2 (Z.abs 0)) with 0%Z; lia |].
  apply Z.log2_lt_pow2 in Hnum; lia.
Qed.

Lemma product_fits k l x y : fits k x -> fits l y -> fits (k + l) (x * y).
Proof.
  intros [] []. unfold fits. rewrite two_to_sum. cbn [Qmult Qnum Qden].
  rewrite Z.abs_mul, Pos2Z.inj_mul. split; apply Z.mul_lt_mono_nonneg; lia.
Qed.

Lemma sum_fits k l x y : fits k x -> fits l y -> fits (k + l + 1) (x + y).
Proof.
  intros [Hx Hxd] [Hy Hyd]. unfold fits. rewrite !two_to_sum. change (two_to 1) with 2%Z.
  cbn [Qplus Qnum Qden]. split; [| nia]. eapply Z.le_lt_trans; [apply Z.abs_triangle |].
  rewrite !Z.abs_mul. cbn [Z.abs]. pose proof (Z.abs_nonneg (Qnum x)).
  pose proof (Z.abs_nonneg (Qnum y)). nia.
Qed.

Lemma quotient_fits k l x y : fits k x -> fits l y -> fits (k + l) (x / y).
Proof.
  intros Hx Hy. apply product_fits; [easy |]. unfold fits, Qinv in *.
  destruct (Qnum y); cbn [Qnum Qden]; lia.
Qed.

Lemma lowest_terms_fit k x : fits k x -> fits k (Qred x).
Proof.
  destruct x as [a b]. unfold fits, Qred. cbn [Qnum Qden].
  generalize (Z.ggcd_gcd a (Zpos b)), (Z.gcd_nonneg a (Zpos b)),
    (Z.ggcd_correct_divisors a (Zpos b)).
  destruct Z.ggcd as (g & a' & b'). cbn [fst snd Qnum Qden]. intros <- Hg [-> Hb].
  assert (0 < g /\ 0 < b')%Z by (destruct g, b'; (lia || discriminate)).
  rewrite Z2Pos.id, Z.abs_mul by easy. nia.
Qed.

Lemma natural_fits n k : (n < k)%nat -> fits k (Qnat n).
Proof.
  intros Hk. pose proof (Z.pow_gt_lin_r 2 (Z.of_nat k)). unfold fits, two_to.
  cbn [Qnat inject_Z Qnum Qden].
  lia.
Qed.

(** ** A common denominator *)

Definition over (denominator : positive) (k : nat) (x : Q) : Prop :=
  exists numerator, (Z.abs numerator < two_to k)%Z /\ x == numerator # denominator.

#[export] Instance over_respects_equality d k : Proper (Qeq ==> iff) (over d k).
Proof. intros x y Hxy. unfold over. now setoid_rewrite Hxy. Qed.

Lemma zero_is_over d k : over d k 0.
Proof. exists 0%Z. split; [apply Z.pow_pos_nonneg; lia | easy]. Qed.

Lemma one_job_later_is_over d k x y alpha :
  over d k x -> over d k y -> over (d * Qden alpha) (k + bits alpha) (x + y * (1 + alpha)).
Proof.
  intros (u & Hu & ->) (v & Hv & ->). destruct (two_to_bits alpha) as (a & b & Hbits).
  destruct alpha as [top bottom]. cbn [Qnum Qden] in *.
  exists (u * Zpos bottom + v * (Zpos bottom + top))%Z. split.
  - assert (Hroom : (Zpos bottom + Z.abs (Zpos bottom + top) < two_to (bits (top # bottom)))%Z)
      by nia.
    rewrite two_to_sum. eapply Z.le_lt_trans; [apply Z.abs_triangle |]. rewrite !Z.abs_mul.
    cbn [Z.abs]. clear Hbits. pose proof (Z.abs_nonneg u).
    pose proof (Z.abs_nonneg (Zpos bottom + top)). nia.
  - unfold Qeq. cbn [Qplus Qmult Qnum Qden]. rewrite !Pos2Z.inj_mul. ring.
Qed.

Lemma over_fits d k x : (Zpos d < two_to k)%Z -> over d k (Qred x) -> fits k (Qred x).
Proof.
  intros Hd (numerator & Hnumerator & Hx). rewrite Qred_correct in Hx.
  rewrite (Qred_complete _ _ Hx). now apply lowest_terms_fit.
Qed.

Section States.
  Variables (I : instance) (epsilon : Q).
  Local Notation state_of := (state_of Corrected I).

  (** The length of t0 and of the first j rates. *)
  Definition bits_read (j : nat) : nat :=
    bits (t0 I) + list_sum (map (fun l => bits (sgr_rate I l)) (seq 0 j)).

  Lemma bits_read_next j : bits_read (S j) = (bits_read j + bits (sgr_rate I j))%nat.
  Proof. unfold bits_read. rewrite seq_S, map_app, list_sum_app. cbn. lia. Qed.

  Lemma bits_read_at_most j : (j <= job_count I)%nat -> (bits_read j <= input_bits I epsilon)%nat.
  Proof.
    intros Hj. transitivity (bits_read (job_count I)).
    { induction Hj; rewrite ?bits_read_next; lia. }
    unfold bits_read, input_bits, sgr_rate.
    rewrite <- sgr_order_length, <- (map_map (fun l => nth l _ O) (fun j => bits (rate I j))).
    rewrite list_by_positions. unfold sgr_order. rewrite sort_by_permutes, <- map_map.
    unfold rate, all_jobs, job_count. rewrite list_by_positions. lia.
  Qed.

  Lemma job_count_is_short : (job_count I + 4 <= input_bits I epsilon)%nat.
  Proof.
    pose proof (bits_at_least_2 epsilon). pose proof (bits_at_least_2 (t0 I)).
    unfold job_count, input_bits.
    induction (rates I) as [| alpha]; cbn [length map list_sum fold_right]; [lia |].
    pose proof (bits_at_least_2 alpha). unfold list_sum in *. lia.
  Qed.

  Lemma rate_fits j : (j < job_count I)%nat -> fits (input_bits I epsilon) (sgr_rate I j).
  Proof.
    intros Hj%bits_read_at_most. rewrite bits_read_next in Hj.
    eapply fits_more; [apply fits_its_bits | lia].
  Qed.

  Lemma state_has_a_common_denominator j x : is_vector I j x ->
    exists d, (Zpos d < two_to (bits_read j))%Z /\
              forall e, In e (measures I) -> over d (bits_read j) (e (state_of x)).
  Proof.
    revert j x. refine (vector_induction I _ _ _).
    - exists (Qden (t0 I)).
      replace (bits_read 0) with (bits (t0 I)) by (unfold bits_read; now rewrite Nat.add_0_r).
      destruct (fits_its_bits (t0 I)). split; [easy |].
      intros e [-> | (i & Hi & ->)]%in_measures; [apply zero_is_over |].
      rewrite f_initially by easy. now exists (Qnum (t0 I)).
    - intros j x k Hx Hk (d & Hd & IH). exists (d * Qden (sgr_rate I j))%positive.
      rewrite bits_read_next, (state_of_append I j) by easy. split.
      { destruct (fits_its_bits (sgr_rate I j)). rewrite two_to_sum. nia. }
      intros e He. specialize (IH e He) as Hbefore. apply in_measures in He as [-> | (i & Hi & ->)].
      + rewrite h_after_assign. apply one_job_later_is_over; [easy | apply IH, in_measures; eauto].
      + rewrite f_after_assign by easy. destruct (i =? k).
        * rewrite <- (Qplus_0_l (_ * _)). now apply one_job_later_is_over; [apply zero_is_over |].
        * rewrite <- (Qplus_0_r (f i _)), <- (Qmult_0_l (1 + sgr_rate I j)).
          now apply one_job_later_is_over, zero_is_over.
  Qed.

  Lemma state_fits j x : is_vector I j x -> (j <= job_count I)%nat ->
    forall e, In e (measures I) -> fits (input_bits I epsilon) (e (state_of x)).
  Proof.
    revert j x. refine (vector_induction I _ _ _).
    - intros _ e [-> | (i & Hi & ->)]%in_measures.
      + apply (natural_fits 0). pose proof job_count_is_short. lia.
      + rewrite f_initially by easy.
        eapply fits_more; [apply fits_its_bits | unfold input_bits; lia].
    - intros j x k Hx Hk IH Hj e He. specialize (IH ltac:(lia) e He).
      destruct (state_has_a_common_denominator (S j) (x ++ [k])) as (d & Hd & Hover);
        [now apply is_vector_append |].
      specialize (Hover e He). rewrite (state_of_append I j) in * by easy.
      assert (Hnew : forall y, over d (bits_read (S j)) (Qred y) ->
                               fits (input_bits I epsilon) (Qred y))
        by eauto using fits_more, over_fits, bits_read_at_most.
      apply in_measures in He as [-> | (i & Hi & ->)]; [exact (Hnew _ Hover) |].
      revert Hover. unfold f at 1 2. cbn [assign clocks]. rewrite nth_over_machines by easy.
      destruct (i =? k); auto.
  Qed.
End States.
