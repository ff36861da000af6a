(** * One machine: the product formula and Property 1 *)

From Ptct.basics Require Export Arithmetic.

(** ** The product formula *)

Definition growth (alphas : list Q) : Q := product (map (fun alpha => 1 + alpha) alphas).

Lemma growth_cons alpha later : growth (alpha :: later) = (1 + alpha) * growth later.
Proof. reflexivity. Qed.

Lemma completion_time_formula alphas : forall start i, (i < length alphas)%nat ->
  nth i (completion_times start alphas) 0 == start * growth (firstn (S i) alphas).
Proof.
  induction alphas as [| alpha later IH]; cbn [length]; intros start i Hi; [lia |].
  rewrite firstn_cons, growth_cons. destruct i; cbn [completion_times nth].
  - change (growth _) with 1. unfold processing_time. ring.
  - rewrite IH by lia. unfold processing_time. ring.
Qed.

(** The total completion time from a start at time 1, by Horner's rule. *)
Fixpoint unit_total (alphas : list Q) : Q :=
  match alphas with
  | [] => 0
  | alpha :: later => (1 + alpha) * (1 + unit_total later)
  end.

Lemma total_is_proportional_to_start alphas : forall start,
  sum (completion_times start alphas) == start * unit_total alphas.
Proof.
  induction alphas as [| alpha later IH]; intros start; cbn [completion_times unit_total].
  - now rewrite Qmult_0_r.
  - rewrite sum_cons, IH. unfold processing_time. ring.
Qed.

Lemma machine_total_formula I jobs : machine_total I jobs == t0 I * unit_total (map (rate I) jobs).
Proof. apply total_is_proportional_to_start. Qed.

Lemma total_scales_with_t0 m start alphas s :
  total_completion_time {| machines := m; t0 := start; rates := alphas |} s ==
  start * total_completion_time {| machines := m; t0 := 1; rates := alphas |} s.
Proof.
  unfold total_completion_time. rewrite <- sum_scaled. apply sum_equal. intros jobs _.
  rewrite !machine_total_formula. unfold rate. cbn [t0 rates]. ring.
Qed.

Lemma growth_after_append alphas alpha : growth (alphas ++ [alpha]) == growth alphas * (1 + alpha).
Proof. unfold growth. rewrite map_app, product_app. cbn [map product fold_right]. ring. Qed.

Lemma unit_total_after_append alphas alpha :
  unit_total (alphas ++ [alpha]) == unit_total alphas + growth alphas * (1 + alpha).
Proof.
  induction alphas as [| first later IH]; cbn [app unit_total].
  - change (growth []) with 1. ring.
  - rewrite IH, growth_cons. ring.
Qed.

(** ** Smallest growth rate first *)

Section SmallestRateFirst.
  Variable I : instance.
  Hypothesis I_is_valid : valid_instance I.

  Local Notation cost jobs := (unit_total (map (rate I) jobs)).

  Lemma rate_nonneg j : 0 <= rate I j.
  Proof.
    destruct I_is_valid as (_ & _ & Hrates). rewrite Forall_forall in Hrates.
    unfold rate. destruct (nth_in_or_default j (rates I) 0) as [| ->]; [auto | lra].
  Qed.

  Lemma machine_total_nonneg jobs : 0 <= machine_total I jobs.
  Proof.
    rewrite machine_total_formula. destruct I_is_valid as (_ & Ht0 & _).
    enough (0 <= cost jobs) by nra.
    induction jobs as [| j]; cbn [map unit_total]; [| pose proof (rate_nonneg j)]; nra.
  Qed.

  Lemma total_nonneg s : 0 <= total_completion_time I s.
  Proof.
    unfold total_completion_time. induction s as [| jobs s]; [easy |].
    cbn [map]. rewrite sum_cons. pose proof (machine_total_nonneg jobs). lra.
  Qed.

  (** Exchanging two neighbours changes the cost by the difference of their rates. *)
  Lemma smallest_rate_may_go_first j before after :
    (forall i, In i before -> rate I j <= rate I i) ->
    cost (j :: before ++ after) <= cost (before ++ j :: after).
  Proof.
    induction before as [| i before IH]; intros Hsmallest; [apply Qle_refl |].
    specialize (IH (fun i Hi => Hsmallest i (or_intror Hi))).
    specialize (Hsmallest i (in_eq _ _)). pose proof (rate_nonneg i).
    cbn [app map unit_total] in *. nra.
  Qed.

  Lemma sorted_order_is_cheapest sorted jobs :
    sorted_by (rate I) sorted -> Permutation sorted jobs ->
    machine_total I sorted <= machine_total I jobs.
  Proof.
    intros Hsorted Hsame. rewrite !machine_total_formula.
    apply Qmult_le_l; [apply I_is_valid |]. revert jobs Hsame.
    induction Hsorted as [| j later _ IH Hj]; intros jobs Hsame.
    - now rewrite (Permutation_nil Hsame).
    - destruct (in_split j jobs) as (before & after & ->); [rewrite <- Hsame; now left |].
      apply Permutation_cons_app_inv in Hsame.
      rewrite Hsame, Forall_app, Forall_forall in Hj.
      eapply Qle_trans; [| now apply smallest_rate_may_go_first].
      specialize (IH _ Hsame). pose proof (rate_nonneg j). cbn [map unit_total]. nra.
  Qed.

  Lemma unsorted_order_can_be_improved jobs :
    Sorted (fun i j => rate I i <= rate I j) jobs \/
    exists cheaper, Permutation cheaper jobs /\ cost cheaper < cost jobs.
  Proof.
    induction jobs as [| i later [Hsorted | (cheaper & Hsame & Hless)]]; [now left | |].
    - destruct later as [| j later]; [left; repeat constructor |].
      destruct (Qlt_le_dec (rate I j) (rate I i)); [right | left; auto].
      exists (j :: i :: later). split; [constructor | cbn [map unit_total]; lra].
    - right. exists (i :: cheaper). split; [now constructor |].
      pose proof (rate_nonneg i). cbn [map unit_total]. nra.
  Qed.

  Lemma optimal_machines_are_sorted s jobs : optimal I s -> In jobs s -> sorted_by (rate I) jobs.
  Proof.
    intros [[Hlength Hall] Hbest] Hin. apply in_split in Hin as (before & after & ->).
    destruct (unsorted_order_can_be_improved jobs) as [Hsorted | (cheaper & Hsame & Hless)].
    { apply Sorted_StronglySorted; [intros ? ? ?; apply Qle_trans | easy]. }
    assert (Hother : is_schedule I (before ++ cheaper :: after)).
    { split; [now rewrite app_length in * |].
      rewrite <- Hall, !concat_app. cbn [concat]. now rewrite Hsame. }
    specialize (Hbest _ Hother). unfold total_completion_time in Hbest.
    rewrite !map_app, !sum_app in Hbest. cbn [map] in Hbest.
    rewrite !sum_cons, !machine_total_formula in Hbest.
    destruct I_is_valid as (_ & Ht0 & _). exfalso. nra.
  Qed.
End SmallestRateFirst.
