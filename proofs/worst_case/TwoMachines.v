(** * Instances on two machines, given by the factors 1+α of their jobs *)

From Ptct.guarantee Require Export Ratio.

(** [I] has two machines and n jobs, and job j of Step 1 multiplies a clock by [factor j]. *)
Record has_factors (I : instance) (n : nat) (factor : nat -> Q) : Prop := {
  is_an_integer_instance : integer_instance I;
  two_machines : machines I = 2%nat;
  starts_at_1 : t0 I = 1;
  has_n_jobs : job_count I = n;
  factor_of_job : forall j, (j < n)%nat -> 1 + sgr_rate I j == factor j;
  factors_double : forall j, (j < n)%nat -> 2 <= factor j
}.

Lemma some_instance_has_factors n factor :
  (forall j, (j < n)%nat -> 2 <= factor j /\ is_integer (factor j)) ->
  (forall i j, (i < j < n)%nat -> factor i <= factor j) -> exists I, has_factors I n factor.
Proof.
  intros Hfactors Hrising. set (I := on_machines 2 (map (fun j => factor j - 1) (seq 0 n))).
  assert (Hcount : job_count I = n) by (unfold job_count; cbn; now rewrite map_length, seq_length).
  assert (Hrate : forall j, (j < n)%nat -> rate I j = factor j - 1).
  { intros j Hj. unfold rate. rewrite (nth_indep _ 0 (factor O - 1)) by now rewrite <- Hcount in Hj.
    cbn [I on_machines rates]. now rewrite (map_nth (fun j => factor j - 1)), seq_nth. }
  exists I. split; [| easy .. | | apply Hfactors].
  - repeat split; [cbn; lia | | now exists 1%Z |]; apply Forall_map, Forall_forall;
      intros j [_ Hj]%in_seq; destruct (Hfactors j Hj) as [Htwo [z Hz]]; [lra |].
    exists (z + -1)%Z. now rewrite inject_Z_plus, Hz.
  - intros j Hj. unfold sgr_rate, sgr_order, all_jobs. rewrite Hcount, sort_by_leaves_sorted_lists.
    + rewrite seq_nth, Hrate by easy. cbn [Nat.add]. ring.
    + apply (sorted_by_position _ _ O). rewrite seq_length. intros a b Hab.
      rewrite !seq_nth, !Hrate by lia. specialize (Hrising a b Hab). cbn [Nat.add]. lra.
Qed.

Section TwoMachines.
  Context {I : instance} {n : nat} {factor : nat -> Q} (I_has_factors : has_factors I n factor).

  Lemma instance_is_valid : valid_instance I.
  Proof. apply I_has_factors. Qed.

  Lemma is_a_machine i : (i < 2)%nat -> (i < machines I)%nat.
  Proof. now rewrite (two_machines _ _ _ I_has_factors). Qed.

  Lemma is_one_of_two i : (i < machines I)%nat -> (i < 2)%nat.
  Proof. now rewrite (two_machines _ _ _ I_has_factors). Qed.

  Lemma clock_initially rule i : (i < 2)%nat -> f i (state_of rule I []) == 1.
  Proof. intros Hi%is_a_machine. now rewrite f_initially, (starts_at_1 _ _ _ I_has_factors). Qed.

  Lemma clock_at_least_1 rule j x i :
    is_vector I j x -> (i < 2)%nat -> 1 <= f i (state_of rule I x).
  Proof.
    intros Hx Hi%is_a_machine. rewrite <- (starts_at_1 _ _ _ I_has_factors).
    now apply (f_at_least_t0 I instance_is_valid j).
  Qed.

  Lemma clock_of_child rule j s k i : (j < n)%nat -> (i < 2)%nat ->
    f i (assign rule I (sgr_rate I j) s k) == if i =? k then f i s * factor j else f i s.
  Proof.
    intros Hj Hi%is_a_machine. rewrite f_after_assign by easy.
    destruct (i =? k); now rewrite ?(factor_of_job _ _ _ I_has_factors).
  Qed.

  Lemma h_of_child j s k : (j < n)%nat ->
    h (assign Corrected I (sgr_rate I j) s k) == h s + f k s * factor j.
  Proof. intros Hj. now rewrite h_after_assign, (factor_of_job _ _ _ I_has_factors). Qed.

  (** Each job at least doubles a clock, so the last jobs make up most of the total. *)
  Lemma total_is_near_the_clocks j x : is_vector I j x -> (j <= n)%nat ->
    let s := state_of Corrected I x in f 0 s + f 1 s - 2 <= h s <= 2 * (f 0 s + f 1 s).
  Proof.
    revert j x. refine (vector_induction I _ _ _); cbv zeta.
    - intros _. now rewrite !clock_initially by lia.
    - intros j x k Hx Hk%is_one_of_two IH Hj. specialize (IH ltac:(lia)).
      rewrite (state_of_append I j), h_of_child, !clock_of_child by (easy || lia).
      pose proof (factors_double _ _ _ I_has_factors j Hj).
      pose proof (clock_at_least_1 Corrected j x k Hx Hk).
      destruct k as [| []]; cbn [Nat.eqb]; [nra | nra | lia].
  Qed.

  Lemma exceeds_ratio_by_a_vector ratio s x upper lower : is_vector I n x ->
    h (state_of Corrected I x) <= upper -> 0 < lower <= total_completion_time I s ->
    ratio * upper < lower -> exceeds_ratio ratio I s.
  Proof.
    rewrite <- (has_n_jobs _ _ _ I_has_factors). intros Hx Hupper Hlower Hratio.
    exists (schedule_of I x). split; [now apply schedule_of_is_schedule |].
    rewrite <- (h_is_the_total I _ x Hx) by easy.
    pose proof (h_nonneg I instance_is_valid Corrected _ x Hx). destruct (Qlt_le_dec ratio 0); nra.
  Qed.
End TwoMachines.
