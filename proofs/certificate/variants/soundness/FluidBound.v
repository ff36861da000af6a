(** * No assignment falls behind the levels of the fluid rule *)

From Ptct.certificate.level Require Import Means.
From Ptct.certificate.variants.soundness Require Export Assignments.

(** ** Two consequences of the inequality of means *)

Section Means.
  Variables (pool : list nat) (r : nat -> Q).
  Hypothesis ratios_nonneg : forall i, In i pool -> 0 <= r i.

  Lemma mean_is_at_least_1 : 1 <= product_over pool r -> size pool <= sum_over pool r.
  Proof.
    intros H. unfold size. rewrite <- (map_length r), <- (Qmult_1_r (Qnat _)).
    apply inequality_of_means; [now apply Forall_map, Forall_forall | now rewrite power_of_1].
  Qed.

  Lemma mean_is_above_1 : 1 < product_over pool r -> size pool < sum_over pool r.
  Proof.
    intros H. destruct (Qle_lt_or_eq _ _ (mean_is_at_least_1 (Qlt_le_weak _ _ H))) as [| Hequal];
      [easy |]. apply Qlt_not_le in H as []. rewrite <- (power_of_1 (length (map r pool))).
    apply product_at_most_power_of_mean; [now apply Forall_map, Forall_forall | easy |].
    unfold size in *. rewrite map_length. lra.
  Qed.
End Means.

(** Superadditivity of the geometric mean. If the blends g had a product below 1, then 1/g would
    have a mean above 1 and r/g a mean of at least 1. But these two blend to 1. *)
Lemma blending_with_1_keeps_the_product pool (r : nat -> Q) share : 0 <= share < 1 ->
  (forall i, In i pool -> 0 <= r i) -> 1 <= product_over pool r ->
  1 <= product_over pool (fun i => share * r i + (1 - share)).
Proof.
  intros Hshare Hr Hproduct. set (g i := share * r i + (1 - share)).
  assert (Hg : forall i, In i pool -> 0 < g i) by (intros i ?%Hr; unfold g; nra).
  assert (Hinverse : forall i, In i pool -> 0 <= / g i) by auto using Qinv_le_0_compat, Qlt_le_weak.
  pose proof (product_positive g pool Hg). apply Qnot_lt_le. intros Hless.
  assert (product_over pool g * product_over pool (fun i => / g i) == 1).
  { rewrite <- product_of_products. clear - Hg. induction pool as [| i pool IH]; [easy |].
    cbn [map]. rewrite product_cons, IH by auto with datatypes.
    specialize (Hg i (in_eq _ _)). field. lra. }
  assert (1 < product_over pool (fun i => / g i)) as Hlarge by nra.
  pose proof (mean_is_above_1 pool _ Hinverse Hlarge).
  assert (size pool <= sum_over pool (fun i => r i * / g i)).
  { apply mean_is_at_least_1; [auto using Qmult_le_0_compat | rewrite product_of_products; nra]. }
  enough (share * sum_over pool (fun i => r i * / g i) +
          (1 - share) * sum_over pool (fun i => / g i) == size pool * 1) by nra.
  unfold size. rewrite <- !sum_scaled, <- sum_of_sums, <- sum_constant. apply sum_equal.
  intros i ?%Hg. unfold g in *. field. lra.
Qed.

(** θ *)
Definition shift_of (d : job_data) : Q := job_base_time d / job_rate d.

(** The exchange condition. *)
Definition precedes (d e : job_data) : Prop :=
  job_base_time d * job_rate e <= job_base_time e * job_rate d /\
  job_rate d * delay_weight e <= job_rate e * delay_weight d /\
  job_base_time d * delay_weight e <= job_base_time e * delay_weight d.

Lemma shift_facts d : is_job d -> 0 < job_rate d ->
  0 <= shift_of d /\ job_rate d * shift_of d == job_base_time d.
Proof. unfold is_job, shift_of. split; [apply Qle_shift_div_l | field]; lra. Qed.

Section Levels.
  Variables (pool : list nat) (s : nat -> Q).
  Hypothesis machines_are_distinct : NoDup pool.
  Hypothesis starts_nonneg : are_clocks s.

  (** y *)
  Definition filled (level : Q) (i : nat) : Q := Qmax (s i) level.

  Lemma filled_cases level i :
    s i <= level /\ filled level i == level \/ level <= s i /\ filled level i == s i.
  Proof. unfold filled. destruct (Q.max_spec (s i) level); lra. Qed.

  Definition product_leads (theta level : Q) (f : nat -> Q) : Prop :=
    product_over pool (fun i => filled level i + theta) <= product_over pool (fun i => f i + theta).

  Definition sum_leads (level : Q) (f : nat -> Q) : Prop :=
    sum_over pool (filled level) <= sum_over pool f.

  (** ** A lead in one product gives a lead in the sum, and for every larger θ *)

  Section Lead.
    Variables (theta level : Q) (f : nat -> Q).
    Hypothesis theta_nonneg : 0 <= theta.
    Hypothesis shifted_level_positive : 0 < level + theta.
    Hypothesis clocks_have_started : forall i, s i <= f i.
    Hypothesis lead : product_leads theta level f.

    Let r i := (f i + theta) / (filled level i + theta).

    Lemma ratio_facts i : r i * (filled level i + theta) == f i + theta /\ 0 <= r i /\
      level <= filled level i /\ (1 <= r i \/ filled level i == level).
    Proof.
      pose proof (filled_cases level i). pose proof (starts_nonneg i).
      pose proof (clocks_have_started i).
      assert (r i * (filled level i + theta) == f i + theta) by (unfold r; field; lra).
      repeat split; [easy | nra | lra |]. destruct (filled_cases level i); [right | left]; nra.
    Qed.

    Lemma product_of_ratios : 1 <= product_over pool r.
    Proof.
      unfold product_leads in lead.
      rewrite <- (product_equal _ _ pool (fun i _ => proj1 (ratio_facts i))), product_of_products in lead.
      enough (0 < product_over pool (fun i => filled level i + theta)) by nra.
      apply product_positive. intros i _. pose proof (filled_cases level i). lra.
    Qed.

    Lemma lead_in_the_sum : sum_leads level f.
    Proof.
      pose proof (mean_is_at_least_1 pool r (fun i _ => proj1 (proj2 (ratio_facts i))) product_of_ratios).
      assert (Hterms : sum_over pool (fun i => filled level i + (level + theta) * r i) <=
                       sum_over pool (fun i => f i + (level + theta))).
      { apply sum_le. intros i _. destruct (ratio_facts i) as (? & ? & ? & [|]); nra. }
      rewrite sum_of_sums, (sum_of_sums pool f), sum_scaled, sum_constant in Hterms.
      unfold sum_leads, size in *. nra.
    Qed.

    Lemma lead_for_a_larger_shift larger : theta < larger -> product_leads larger level f.
    Proof.
      intros Hlarger. set (share := (level + theta) / (level + larger)).
      assert (Hshare : share * (level + larger) == level + theta) by (unfold share; field; lra).
      assert (Hrange : 0 <= share < 1) by (split; nra).
      pose proof (blending_with_1_keeps_the_product pool r share Hrange
                    (fun i _ => proj1 (proj2 (ratio_facts i))) product_of_ratios).
      apply Qle_trans with
        (product_over pool (fun i => (filled level i + larger) * (share * r i + (1 - share)))).
      - rewrite product_of_products.
        enough (0 <= product_over pool (fun i => filled level i + larger)) by nra.
        apply product_nonneg. intros i _. pose proof (filled_cases level i). lra.
      - apply products_compare. intros i _. destruct (ratio_facts i) as (? & ? & ? & Hcases).
        split; [apply Qmult_le_0_compat; nra |].
        assert (0 <= (filled level i - level) * (r i - 1)) by (destruct Hcases; nra).
        assert (share * (level + larger) * r i == (level + theta) * r i) by now rewrite Hshare.
        nra.
    Qed.
  End Lead.

  (** ** The invariant *)

  Definition keeps_up (jobs : list job_data) (level : Q) (f : nat -> Q) : Prop :=
    (forall i, s i <= f i) /\ sum_leads level f /\
    forall e, In e jobs -> is_job e -> 0 < job_rate e -> product_leads (shift_of e) level f.

  Lemma starts_keep_up jobs level : (forall i, In i pool -> level <= s i) -> keeps_up jobs level s.
  Proof.
    intros Hlevel. split; [intros; lra | split].
    - apply sum_le. intros i ?%Hlevel. pose proof (filled_cases level i). lra.
    - intros e _ He Hrate. destruct (shift_facts e He Hrate). apply products_compare.
      intros i ?%Hlevel. pose proof (filled_cases level i). pose proof (starts_nonneg i). lra.
  Qed.

  Lemma later_clocks_keep_up d jobs level level' f f' : level' <= level -> (forall i, f i <= f' i) ->
    keeps_up (d :: jobs) level f -> keeps_up jobs level' f'.
  Proof.
    intros Hlevel Hf (Hstarted & Hsum & Hproducts).
    assert (Hfilled : forall i, s i <= filled level' i <= filled level i).
    { intros i. pose proof (filled_cases level i). pose proof (filled_cases level' i). lra. }
    split; [eauto using Qle_trans | split].
    - eapply Qle_trans; [| eapply Qle_trans; [exact Hsum |]]; apply sum_le; intros i _;
        [apply Hfilled | apply Hf].
    - intros e Hin He Hrate. destruct (shift_facts e He Hrate).
      eapply Qle_trans; [| eapply Qle_trans; [apply (Hproducts e); auto with datatypes |]];
        apply products_compare; intros i _; generalize (Hfilled i) (Hf i) (Hstarted i) (starts_nonneg i); lra.
  Qed.

  (** ** A rise of the level, which reaches only the machines [early] *)

  Section Rise.
    Variables (d : job_data) (k : nat) (jobs : list job_data) (old new : Q) (f : nat -> Q).
    Variables early late : list nat.
    Hypothesis d_is_a_job : is_job d.
    Hypothesis k_is_a_machine : In k pool.
    Hypothesis d_comes_first : Forall (precedes d) jobs.
    Hypothesis level_rises : 0 <= old <= new.
    Hypothesis job_takes_time : 0 < job_rate d * old + job_base_time d.
    Hypothesis machines_split : pool = early ++ late.
    Hypothesis late_machines_wait : forall i, In i late -> new <= s i.
    Hypothesis kept_up : keeps_up (d :: jobs) old f.

    Lemma clocks_stay_started i : s i <= advance f d k i.
    Proof.
      destruct kept_up as [Hstarted _]. eapply Qle_trans; [apply Hstarted | apply advance_raises; [easy |]].
      intros j. eapply Qle_trans; [apply starts_nonneg | apply Hstarted].
    Qed.

    Lemma rise_by_a_fixed_job : job_rate d == 0 -> size early * (new - old) <= job_base_time d ->
      keeps_up jobs new (advance f d k).
    Proof.
      intros Hrate Hrise. split; [apply clocks_stay_started | split].
      - destruct kept_up as (_ & Hsum & _). unfold sum_leads in *. rewrite clocks_after_advance by easy.
        unfold finish, multiplier. rewrite Hrate.
        enough (sum_over pool (filled new) <= sum_over pool (filled old) + size early * (new - old)) by lra.
        rewrite machines_split, !map_app, !sum_app. unfold size. rewrite <- sum_constant.
        enough (sum_over early (filled new) <= sum_over early (fun i => filled old i + (new - old)) /\
                sum_over late (filled new) <= sum_over late (filled old)) as [H ?]
          by (rewrite sum_of_sums in H; lra).
        split; apply sum_le; intros i Hi; try apply late_machines_wait in Hi;
          generalize (filled_cases new i) (filled_cases old i); lra.
      - rewrite Forall_forall in d_comes_first. intros e [Horder _]%d_comes_first _ He.
        rewrite Hrate in Horder, job_takes_time. nra.
    Qed.

    Lemma product_rises_by_a_power theta factor : 0 < old + theta -> factor * (old + theta) == new + theta ->
      product_over pool (fun i => filled new i + theta) <=
      factor ^^ length early * product_over pool (fun i => filled old i + theta).
    Proof.
      intros Hpositive Hfactor. assert (1 <= factor) by nra.
      rewrite machines_split, !map_app, !product_app, Qmult_assoc. apply product_le; [split |].
      - apply product_nonneg. intros i _. generalize (filled_cases new i). lra.
      - apply product_le_termwise. intros i _.
        destruct (filled_cases new i), (filled_cases old i); split; nra.
      - apply products_compare. intros i ?%late_machines_wait.
        generalize (filled_cases new i) (filled_cases old i). lra.
    Qed.

    Lemma rise_by_a_growing_job : 0 < job_rate d ->
      (1 + (new - old) * job_rate d / (job_rate d * old + job_base_time d)) ^^ length early <= multiplier d ->
      keeps_up jobs new (advance f d k).
    Proof.
      intros Hrate Hrise. destruct (shift_facts d d_is_a_job Hrate) as [Htheta Hbase].
      assert (Hpositive : 0 < old + shift_of d) by nra. pose proof clocks_stay_started.
      assert (Hlead : product_leads (shift_of d) new (advance f d k)).
      { eapply Qle_trans; [eapply Qle_trans; [apply product_rises_by_a_power |] |]; [easy | | |].
        2: { apply product_le; split; [| exact Hrise | | now apply kept_up; auto with datatypes].
             - apply power_nonneg. enough (0 <= (new - old) * job_rate d / (job_rate d * old + job_base_time d)) by lra.
               apply Qle_shift_div_l; nra.
             - apply product_nonneg. intros i _. generalize (filled_cases old i). lra. }
        - unfold shift_of. field. lra.
        - rewrite Qmult_comm. apply Qle_lteq. right. symmetry. apply product_changed_once with k; try easy.
          + rewrite advance_here. unfold finish, multiplier. lra.
          + intros. now rewrite advance_elsewhere. }
      split; [easy | split; [apply (lead_in_the_sum (shift_of d)); easy || lra |]].
      rewrite Forall_forall in d_comes_first. intros e [Horder _]%d_comes_first He Hrate'.
      destruct (shift_facts e He Hrate') as [_ Hbase']. rewrite <- Hbase, <- Hbase' in Horder.
      destruct (Qlt_le_dec (shift_of d) (shift_of e)); [apply (lead_for_a_larger_shift (shift_of d)); easy || lra |].
      assert (Hsame : shift_of e == shift_of d) by (assert (0 < job_rate d * job_rate e) by nra; nra).
      eapply Qle_trans; [| eapply Qle_trans; [exact Hlead |]]; apply Qle_lteq; right;
        apply product_equal; intros; lra.
    Qed.
  End Rise.

  (** ** Squares *)

  Lemma lead_in_the_squares jobs level f : 0 <= level -> keeps_up jobs level f ->
    sum_over pool (fun i => filled level i * filled level i) <= sum_over pool (fun i => f i * f i).
  Proof.
    intros Hlevel (Hstarted & Hsum & _).
    assert (Hterms : sum_over pool (fun i => filled level i * filled level i + 2 * level * f i) <=
                     sum_over pool (fun i => f i * f i + 2 * level * filled level i)).
    { apply sum_le. intros i _. specialize (Hstarted i).
      assert (0 <= (f i - level) * (f i - level)) by (generalize (f i - level); intros; nra).
      destruct (filled_cases level i) as [[? ->] | [? ->]]; nra. }
    rewrite !sum_of_sums, !(sum_scaled (2 * level)) in Hterms. unfold sum_leads in Hsum. nra.
  Qed.
End Levels.
