(** * The algorithm as printed has no constant ratio

    Take p+1 low jobs of factor K and p high jobs of factor c·K. The best is to
    give the low jobs one machine, which ends at K^(p+1). But the printed h
    counts that clock again for each high job, so it prefers to end with a high
    job at c·K^(p+1). *)

From Ptct.worst_case Require Export TwoMachines.

Local Notation jobs_of i x := (count_occ Nat.eq_dec x i).

Definition two_level (p : nat) (c K : Q) (j : nat) : Q := if j <=? p then K else c * K.

(** ** The printed h, on any instance with two machines *)

Section PrintedObjective.
  Context {I : instance} {n : nat} {factor : nat -> Q} (I_has_factors : has_factors I n factor).
  Local Notation state_of := (state_of AsPrinted I).
  Let I_is_valid := instance_is_valid I_has_factors.
  Let is_a_machine := is_a_machine I_has_factors.

  Lemma printed_h_of_child j x k (child := state_of (x ++ [k])) : is_vector I j x ->
    h child == h (state_of x) + f 0 child + f 1 child.
  Proof.
    intros Hx. subst child. rewrite (state_of_append I j), printed_h_after_assign by easy.
    unfold clock_sum, all_machines at 1. rewrite (two_machines _ _ _ I_has_factors).
    cbn [seq map sum fold_right]. ring.
  Qed.

  Lemma printed_h_at_most j x : is_vector I j x ->
    h (state_of x) <= Qnat j * (f 0 (state_of x) + f 1 (state_of x)).
  Proof.
    revert j x. refine (vector_induction I _ _ _); [now rewrite Qmult_0_l |].
    intros j x k Hx Hk IH. rewrite (printed_h_of_child j), Qnat_succ by easy.
    pose proof (f_never_falls (rule := AsPrinted) I I_is_valid j x k 0 Hx ltac:(auto)).
    pose proof (f_never_falls (rule := AsPrinted) I I_is_valid j x k 1 Hx ltac:(auto)).
    pose proof (Qnat_nonneg j). nra.
  Qed.

  Lemma printed_h_counts_a_clock_again j x i : is_vector I j x -> (i < 2)%nat ->
    forall l z, is_vector I l z ->
    f i (state_of x) <= f i (state_of (x ++ z)) /\
    Qnat l * f i (state_of x) <= h (state_of (x ++ z)).
  Proof.
    intros Hx Hi. refine (vector_induction I _ _ _).
    { rewrite app_nil_r, Qmult_0_l. split; [lra | now apply h_nonneg with j]. }
    intros l z k Hz Hk [IHf IHh]. pose proof (is_vector_app I j l x z Hx Hz) as Hxz.
    rewrite app_assoc, (printed_h_of_child (j + l)), Qnat_succ by easy.
    pose proof (f_never_falls (rule := AsPrinted) I I_is_valid _ _ k i Hxz ltac:(auto)).
    assert (Hchild : is_vector I (S (j + l)) ((x ++ z) ++ [k])) by now apply is_vector_append.
    pose proof (clock_at_least_1 I_has_factors AsPrinted _ _ 0 Hchild ltac:(lia)).
    pose proof (clock_at_least_1 I_has_factors AsPrinted _ _ 1 Hchild ltac:(lia)).
    destruct i as [| []]; [lra | lra | lia].
  Qed.

  Lemma clock_after_equal_factors rule a j x i : is_vector I j x -> (i < 2)%nat ->
    forall l z, is_vector I l z -> (j + l <= n)%nat ->
    (forall t, (t < l)%nat -> factor (j + t) = a) ->
    f i (Algorithm.state_of rule I (x ++ z)) ==
      f i (Algorithm.state_of rule I x) * a ^^ jobs_of i z.
  Proof.
    intros Hx Hi. refine (vector_induction I _ _ _); [intros; now rewrite app_nil_r, Qmult_1_r |].
    intros l z k Hz Hk IH Hroom Hequal. specialize (IH ltac:(lia) ltac:(auto)).
    rewrite app_assoc, (state_of_append I (j + l)) by now apply is_vector_app.
    rewrite (clock_of_child I_has_factors), Hequal, count_occ_app, power_add by lia.
    cbn [count_occ].
    destruct (Nat.eqb_spec i k), Nat.eq_dec; try congruence; rewrite IH; cbn [power]; ring.
  Qed.

  Lemma jobs_of_both_machines j x : is_vector I j x -> (jobs_of 0 x + jobs_of 1 x = j)%nat.
  Proof.
    intros [<- Hx]. induction Hx as [| k x Hk%(is_one_of_two I_has_factors) _ IH]; [easy |].
    cbn [count_occ length]. do 2 destruct Nat.eq_dec; lia.
  Qed.
End PrintedObjective.

(** ** The family *)

Section TwoLevel.
  Variables (I : instance) (p : nat) (c K epsilon : Q).
  Hypothesis I_has_factors : has_factors I (S p + p) (two_level p c K).
  Hypothesis epsilon_in_range : 0 <= epsilon <= 1.
  Hypothesis c_at_least_2 : 2 <= c.
  Hypothesis K_at_least_1 : 1 <= K.
  (** Counting a clock p more times outweighs both c and the trimming. *)
  Hypothesis p_is_large : 2 * (c + 1) < Qnat p.
  (** Clocks of machines with at most p jobs hardly matter. *)
  Hypothesis K_is_large : (4 * Qnat p + 1) * (c * K) ^^ p <= K ^^ S p.

  Let I_is_valid := instance_is_valid I_has_factors.
  Let is_a_machine := is_a_machine I_has_factors.
  Local Hint Resolve least_h_picks_a_member is_vector_repeat : core.

  Lemma clock_by_counts rule low high l i :
    is_vector I (S p) low -> is_vector I l high -> (l <= p)%nat -> (i < 2)%nat ->
    f i (state_of rule I (low ++ high)) == K ^^ jobs_of i low * (c * K) ^^ jobs_of i high.
  Proof.
    intros Hlow Hhigh Hl Hi.
    rewrite (clock_after_equal_factors I_has_factors rule (c * K) (S p) low i Hlow Hi l),
      (clock_after_equal_factors I_has_factors rule K 0 [] i ltac:(easy) Hi (S p) low Hlow
       : _ -> _ -> f i (state_of rule I low) == _), (clock_initially I_has_factors);
      try easy; try lia; [ring | ..]; intros t Ht; unfold two_level.
    - destruct (Nat.leb_spec (0 + t) p); [easy | lia].
    - destruct (Nat.leb_spec (S p + t) p); [lia | easy].
  Qed.

  Ltac count_jobs :=
    rewrite ?count_occ_app, ?count_occ_repeat_eq, ?count_occ_repeat_neq by easy.

  (** Keep the last job for a machine with p low ones. *)
  Lemma some_printed_h_is_small :
    exists y, is_vector I (S p + p) y /\ h (state_of AsPrinted I y) <= (c + 1) * K ^^ S p.
  Proof.
    assert (exists l, p = S l) as [l Hp].
    { destruct p; [change (Qnat 0) with 0 in *; lra | eauto]. }
    set (low := repeat 0%nat p ++ [1%nat]). set (y := low ++ repeat 1%nat l).
    assert (Hlow : is_vector I (S p) low) by (apply is_vector_append; split; auto).
    assert (Hy : is_vector I (S p + l) y) by (apply is_vector_app; auto).
    exists (y ++ [0%nat]). split; [replace (S p + p)%nat with (S (S p + l)) by lia |].
    { apply is_vector_append. split; auto. }
    assert (f 0 (state_of AsPrinted I y) == K ^^ p /\
            f 1 (state_of AsPrinted I y) == K * (c * K) ^^ l)
      as [Hfirst Hsecond].
    { unfold y. rewrite !(clock_by_counts _ _ _ l) by (auto; lia). unfold low.
      split; do 2 count_jobs; rewrite power_add; cbn; ring. }
    pose proof (printed_h_at_most I_has_factors _ y Hy) as Hbefore.
    rewrite (printed_h_of_child I_has_factors _ _ _ Hy), (state_of_append I _ _ _ Hy).
    rewrite !(clock_of_child I_has_factors) by lia. unfold two_level. cbn [Nat.eqb].
    destruct (Nat.leb_spec (S p + l) p); [lia |]. rewrite Hfirst, Hsecond in *.
    replace (S p + l)%nat with (p + p)%nat in Hbefore by lia. rewrite Qnat_add in Hbefore.
    assert (K ^^ p <= (c * K) ^^ p) by (apply power_le_base; nra).
    assert (K * (c * K) ^^ l <= (c * K) ^^ p).
    { rewrite Hp. apply Qmult_le_compat_r; [| apply power_nonneg]; nra. }
    pose proof (Qnat_nonneg p). cbn [power] in *. nra.
  Qed.

  Lemma small_printed_h_ends_late x : is_vector I (S p + p) x ->
    h (state_of AsPrinted I x) < Qnat p * K ^^ S p ->
    exists i, (i < 2)%nat /\ c * K ^^ S p <= f i (state_of Corrected I x).
  Proof.
    intros [Hlength Hx]. rewrite <- (firstn_skipn (S p) x) in Hx |- *. apply Forall_app in Hx as [].
    assert (Hlow : is_vector I (S p) (firstn (S p) x))
      by (split; [rewrite firstn_length; lia | easy]).
    assert (Hhigh : is_vector I p (skipn (S p) x)) by (split; [rewrite skipn_length; lia | easy]).
    revert Hlow Hhigh. generalize (firstn (S p) x) (skipn (S p) x).
    intros low high Hlow Hhigh Hsmall.
    assert (Hsplit : forall i, (i < 2)%nat -> jobs_of i low <> S p).
    { intros i Hi Hall. pose proof (clock_by_counts AsPrinted low [] 0 i Hlow) as Hclock.
      rewrite app_nil_r, Hall, Qmult_1_r in Hclock.
      destruct (printed_h_counts_a_clock_again I_has_factors _ low i Hlow Hi p high Hhigh)
        as [_ Hh].
      rewrite Hclock in Hh by (easy || lia). lra. }
    assert (exists i, i < 2 /\ 1 <= jobs_of i high /\ S p <= jobs_of i low + jobs_of i high)%nat
      as (i & Hi & Hsome & Hmany).
    { apply (jobs_of_both_machines I_has_factors) in Hlow, Hhigh.
      generalize (Hsplit 0%nat), (Hsplit 1%nat).
      destruct (le_lt_dec (S p) (jobs_of 0%nat low + jobs_of 0%nat high));
        [exists 0%nat | exists 1%nat]; lia. }
    exists i. split; [easy |]. rewrite (clock_by_counts _ _ _ p), power_of_product by easy.
    apply (power_le_exponent c) in Hsome; [| lra]. apply (power_le_exponent K) in Hmany; [| easy].
    pose proof (power_at_least_1 K (S p) K_at_least_1). rewrite power_add in Hmany.
    change (c ^^ 1) with (c * 1) in Hsome. nra.
  Qed.

  Lemma printed_total_is_large :
    (c - 1) * K ^^ S p <= total_completion_time I (A_epsilon_as_printed I epsilon).
  Proof.
    pose proof (has_n_jobs _ _ _ I_has_factors) as Hn.
    pose proof (power_at_least_1 K (S p) K_at_least_1).
    unfold A_epsilon_as_printed. rewrite run_costs_corrected_h by easy.
    destruct (@solution_is_a_vector AsPrinted least_h I epsilon) as [Hx Hstate]; try easy.
    destruct some_printed_h_is_small as (y & Hy & Hsmall). rewrite Hn in Hx.
    assert (Hnear : h (solution AsPrinted least_h I epsilon) <=
      (1 + epsilon) * h (state_of AsPrinted I y))
      by (apply solution_h_within_epsilon; now rewrite ?Hn).
    set (x := vector _) in *. rewrite Hstate in Hnear.
    destruct (small_printed_h_ends_late x Hx) as (i & Hi & Hlate).
    { pose proof (h_nonneg I I_is_valid AsPrinted _ y Hy). nra. }
    destruct (total_is_near_the_clocks I_has_factors _ x Hx (le_n _)) as [Htotal _].
    pose proof (clock_at_least_1 I_has_factors Corrected _ x 0 Hx ltac:(lia)).
    pose proof (clock_at_least_1 I_has_factors Corrected _ x 1 Hx ltac:(lia)).
    destruct i as [| []]; [lra | lra | lia].
  Qed.

  Lemma two_level_exceeds ratio :
    4 * ratio < c - 1 -> exceeds_ratio ratio I (A_epsilon_as_printed I epsilon).
  Proof.
    intros Hratio. set (best := repeat 0%nat (S p) ++ repeat 1%nat p).
    assert (Hbest : is_vector I (S p + p) best) by (apply is_vector_app; auto).
    pose proof (power_at_least_1 K (S p) K_at_least_1).
    apply (exceeds_ratio_by_a_vector I_has_factors _ _ best (4 * K ^^ S p) ((c - 1) * K ^^ S p));
      [easy | | split; [nra | apply printed_total_is_large] | nra].
    eapply Qle_trans; [now apply (total_is_near_the_clocks I_has_factors _ _ Hbest) |].
    unfold best. rewrite !(clock_by_counts _ _ _ p) by auto. do 2 count_jobs.
    assert (0 <= (c * K) ^^ p) by (apply power_nonneg; nra). pose proof (Qnat_nonneg p).
    cbn [power] in *. nra.
  Qed.
End TwoLevel.

Lemma printed_ratio_is_unbounded epsilon ratio : 0 <= epsilon <= 1 ->
  exists I, integer_instance I /\ machines I = 2%nat /\
            exceeds_ratio ratio I (A_epsilon_as_printed I epsilon).
Proof.
  intros Hepsilon. destruct (some_natural_is_above (4 * Qabs ratio + 2)) as [c Hc].
  destruct (some_natural_is_above (2 * (Qnat c + 1))) as [p Hp].
  pose proof (Qabs_nonneg ratio). pose proof (Qle_Qabs ratio).
  set (K := Qnat (4 * p + 1) * Qnat c ^^ p).
  assert (HK : K == (4 * Qnat p + 1) * Qnat c ^^ p) by (unfold K; now rewrite Qnat_add, Qnat_mul).
  assert (2 <= K) by (pose proof (power_at_least_1 (Qnat c) p); nra).
  assert (is_integer K) by (apply integer_product, integer_power; apply Qnat_is_integer).
  destruct (some_instance_has_factors (S p + p) (two_level p (Qnat c) K)) as [I HI];
    unfold two_level.
  - intros j _. destruct (j <=? p); split; auto using integer_product, Qnat_is_integer. nra.
  - intros i j Hij. destruct (Nat.leb_spec i p), (Nat.leb_spec j p); (lia || nra).
  - exists I. split; [apply HI | split; [apply HI |]].
    apply (two_level_exceeds I p (Qnat c) K); try easy; try lra.
    rewrite power_of_product, Qmult_assoc, <- HK. apply Qle_refl.
Qed.
