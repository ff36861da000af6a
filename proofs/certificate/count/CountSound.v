(** * The program of the count rule proves what it returns *)

From Coq Require Import NArith Nnat.
From Ptct.certificate.count Require Export CountRule CountBound.
From Ptct.certificate.level Require Export LevelSound.

Section Shortfall.
  Variable base : number.
  Hypothesis base_at_least_1 : 1 <= base.

  Definition with_part (job : number * N) : sized Q :=
    let size := N.to_nat (snd job) in
    {| item := value (fst job); whole_size := size; part := Qmin 1 (fst job / base ^^ size) |}.

  Lemma job_has_its_part (job : number * N) :
    0 <= fst job -> has_its_part base (fun a => a) (with_part job).
  Proof.
    intros Ha. pose proof (power_at_least_1 base (N.to_nat (snd job)) base_at_least_1).
    repeat split; cbn [with_part item whole_size part].
    - apply Q.min_glb; [easy | apply Qle_shift_div_l; lra].
    - apply Q.le_min_l.
    - rewrite <- (Qmult_div_r (fst job) (base ^^ N.to_nat (snd job))) at 2 by lra.
      apply Qmult_le_l; [lra | apply Q.le_min_r].
  Qed.

  Lemma shortfall_is_below jobs : Forall (fun job : number * N => 0 <= fst job) jobs ->
    forall before (power so_far : number) exact,
    base ^^ N.to_nat before <= power -> 0 <= exact -> so_far <= exact ->
    shortfall base before power jobs so_far <= exact * product (map part (map with_part jobs)).
  Proof.
    induction 1 as [| [a size] jobs Ha _ IH]; intros before old so_far exact Hold ? ?;
      cbn [shortfall map]; [change (product []) with 1; lra |].
    set (new := match (size ?= before)%N with Eq => _ | _ => _ end).
    assert (Hnew : base ^^ N.to_nat size <= new).
    { subst new. destruct (N.compare_spec size before) as [-> | |];
        [easy | apply whole_power_up_is_above; lra |].
      eapply Qle_trans; [| apply round_up_is_above].
      replace (N.to_nat size) with (N.to_nat before + N.to_nat (size - before))%nat by lia.
      rewrite power_add, value_multiply.
      apply product_le; split; try easy;
        (apply power_nonneg || apply whole_power_up_is_above); lra. }
    destruct (job_has_its_part _ Ha) as [? _]. cbn [fst] in Ha.
    rewrite product_cons, Qmult_assoc. apply IH; [easy | nra |]. cbn [with_part part fst snd].
    pose proof (power_at_least_1 base (N.to_nat size) base_at_least_1).
    destruct (at_most_spec new a).
    { rewrite Q.min_l; [lra | apply Qle_shift_div_l; lra]. }
    eapply Qle_trans; [apply round_down_is_below |]. autorewrite with exact.
    assert (0 <= a / new) by (apply Qle_shift_div_l; lra).
    enough (a / new <= Qmin 1 (a / base ^^ N.to_nat size)) by nra.
    pose proof (Qmult_div_r a new ltac:(lra)).
    apply Q.min_glb; [| apply Qle_shift_div_l]; nra.
  Qed.

  Lemma divided_by_a_power (x : Q) (high limit : number) held : 0 <= x <= high ->
    multiply high (whole_power_up (divide one base) held) <= limit ->
    x <= base ^^ N.to_nat held * limit.
  Proof.
    intros Hx. rewrite value_multiply.
    assert (Hinverse : base * divide one base == 1) by (autorewrite with exact; field; lra).
    assert (Hpositive : 0 <= divide one base) by nra.
    pose proof (whole_power_up_is_above _ held Hpositive).
    pose proof (power_nonneg _ (N.to_nat held) Hpositive).
    pose proof (power_at_least_1 base (N.to_nat held) base_at_least_1). intros Hlimit.
    rewrite <- (Qmult_1_l x), <- (power_of_1 (N.to_nat held)), <- Hinverse, power_of_product.
    rewrite <- Qmult_assoc. apply Qmult_le_l; [lra | nra].
  Qed.

  Lemma size_of_is_the_total jobs : total_size (map with_part jobs) = N.to_nat (size_of jobs).
  Proof.
    induction jobs as [| job jobs IH]; [easy |]. cbn [map size_of fold_right].
    rewrite total_size_cons, IH. cbn [with_part whole_size]. unfold size_of. lia.
  Qed.
End Shortfall.

Lemma value_of_N count : of_N count == Qnat (N.to_nat count).
Proof. unfold of_N, Qnat. now rewrite value_of_Q, N_nat_Z. Qed.

Section Count.
  Variable m : positive.
  Local Notation machines := (Pos.to_nat m).

  (** [jobs] descend, and the program reads them in reverse. *)
  Lemma stage_is_sound jobs (least_product : number) s plan :
    let factors := values (map fst jobs) in
    stage_holds m (rev jobs) least_product s = true -> least_product <= product factors ->
    are_factors factors -> length plan = machines -> outweigh (concat plan) factors ->
    stage_earning m s <= sum (map product plan).
  Proof.
    intros factors. unfold stage_holds. rewrite !andb_true_iff, !N.leb_le.
    intros [[[[[[_ Hq] Hbase%(at_most_true one)] Hlow%nonnegative_true] Hhigh%at_most_true]
      Hheavy%at_most_true] Hall%at_most_true] Hproduct Hfactors Hm Hplan.
    unfold factors in Hfactors. rewrite !Forall_map in Hfactors.
    apply (Forall_impl (fun job : number * N => 0 <= fst job)) in Hfactors; [| intros; lra].
    assert (Hitems : map item (map (with_part (base s)) jobs) = factors)
      by (unfold factors; now rewrite !map_map).
    pose proof (whole_power_up_is_above (high s) (heavy s) ltac:(lra)) as Hpower.
    pose proof (power_nonneg (high s) (N.to_nat (heavy s)) ltac:(lra)) as Hpositive.
    unfold stage_earning. autorewrite with exact. rewrite !value_of_N.
    assert (Hlight : N.to_nat (Npos m - heavy s) = (length plan - N.to_nat (heavy s))%nat) by lia.
    set (size := size_of (rev jobs)) in *. rewrite Hlight.
    apply (count_stage_earns (base s) Hbase (map (with_part (base s)) jobs) plan _
             (N.to_nat (size / Npos m)) (N.to_nat (size mod Npos m))); rewrite ?Hitems;
      [| easy | lia | | easy | |].
    - apply Forall_map. revert Hfactors. now apply Forall_impl, job_has_its_part.
    - unfold total_size. rewrite (Permutation_rev jobs).
      fold (@total_size Q (map (with_part (base s)) (rev jobs))).
      rewrite size_of_is_the_total. fold size. rewrite (N.div_mod' size (Npos m)) at 1. lia.
    - apply (divided_by_a_power _ Hbase _ _ _ _ (conj Hpositive Hpower)) in Hheavy.
      eapply Qle_trans; [exact Hheavy |].
      rewrite N2Nat.inj_add, N2Nat.inj_mul, N2Nat.inj_min.
      apply Qmult_le_l; [eapply Qlt_le_trans, power_at_least_1; easy |].
      rewrite <- (Qmult_1_l (product _)).
      rewrite (product_permuted _ _ (Permutation_map _ (Permutation_map _ (Permutation_rev jobs)))).
      now apply shortfall_is_below; [| apply Forall_rev | | |].
    - rewrite value_multiply in Hall. rewrite <- Hlight.
      pose proof (whole_power_up_is_above (low s) (Npos m - heavy s) Hlow).
      pose proof (power_nonneg (low s) (N.to_nat (Npos m - heavy s)) Hlow). nra.
  Qed.

  Lemma count_bound_is_sound stages : forall table sizes proved,
    count_bound m table sizes stages = Some proved ->
    levels_are_sound m table -> descending (jobs_in table) -> are_factors (jobs_in table) ->
    level_holds (jobs_in table) (repeat 0 machines) proved.
  Proof.
    induction stages as [| s stages IH]; intros table sizes proved H Htable Hsorted Hfactors;
      cbn [count_bound] in H; destruct (first_level _ _ Htable) as [Hproduct Htotal].
    { now injection H as <-. }
    destruct (_ && _) eqn:Htests; [| easy]. destruct count_bound eqn:Hlater; [| easy].
    injection H as <-. rewrite !andb_true_iff, Nat.eqb_eq, <- rev_alt in Htests.
    destruct Htests as [[Hleft%has_at_least_true Hsizes] Hstage].
    assert (Hjobs : map fst (combine (map factor table) sizes) = map factor table).
    { clear - Hsizes. revert sizes Hsizes.
      induction table; intros [| ? ?] [=]; cbn; f_equal; auto. }
    eapply level_weakened; [| rewrite value_add; apply Qle_refl].
    apply level_of_last_jobs; [easy | unfold jobs_in; now rewrite !map_length | |].
    - intros plan ? ?. apply (stage_is_sound _ _ _ _ Hstage); rewrite ?Hjobs; easy.
    - rewrite <- jobs_in_skipn. apply (IH _ _ _ Hlater); [now apply lower_levels | |];
        rewrite jobs_in_skipn; rewrite <- (firstn_skipn machines (jobs_in table)) in *.
      + rewrite firstn_skipn. exact (descending_suffix _ _ Hsorted).
      + rewrite firstn_skipn. now apply Forall_app in Hfactors.
  Qed.

  Lemma count_step_is_sound bound table sizes stages :
    count_holds m bound table sizes stages = true ->
    levels_are_sound m table -> descending (jobs_in table) -> are_factors (jobs_in table) ->
    costs_at_least (jobs_in table) (repeat 0 machines) bound.
  Proof.
    unfold count_holds. destruct count_bound eqn:Hproved; [| easy].
    intros [_ Hbound%at_most_true]%andb_prop ? ? ?. eapply bound_weakened; [| exact Hbound].
    now apply level_rule, (count_bound_is_sound _ _ _ _ Hproved).
  Qed.
End Count.
