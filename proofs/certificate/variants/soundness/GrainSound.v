(** * A bound may be rounded up to the grain *)

From Ptct.certificate.variants.program Require Export Checker.
From Ptct.certificate.variants.soundness Require Export EvaluationSound.

Definition is_multiple (unit x : Q) : Prop := exists count, x == inject_Z count * unit.

Lemma zero_is_a_multiple unit : is_multiple unit 0.
Proof. exists 0%Z. ring. Qed.

Lemma multiples_add unit x y : is_multiple unit x -> is_multiple unit y -> is_multiple unit (x + y).
Proof. intros [a Ha] [b Hb]. exists (a + b)%Z. rewrite inject_Z_plus. lra. Qed.

Lemma multiples_multiply unit r q x y z : unit == r * q -> z == x * y ->
  is_multiple r x -> is_multiple q y -> is_multiple unit z.
Proof. intros Hunit Hz [a Ha] [b Hb]. exists (a * b)%Z. rewrite inject_Z_mult, Hunit, Hz, Ha, Hb. ring. Qed.

Lemma divides_is_sound unit x : 0 < unit -> divides unit x = true -> is_multiple unit x.
Proof.
  intros Hunit [count Hcount]%Z.eqb_eq%Z.mod_divide; [| easy]. exists count.
  setoid_replace (inject_Z count) with (x / unit); [field; lra |].
  unfold Qeq. cbn [inject_Z Qnum Qden]. lia.
Qed.

Lemma is_positive_true x : is_positive x = true -> 0 < x.
Proof. unfold is_positive. now destruct (Qle_bool_spec x 0). Qed.

Section Grain.
  Variables (V : variant) (q r : Q).
  Hypothesis V_is_valid : valid_variant V.

  Definition has_the_grain (j : job) : Prop :=
    is_multiple 1 (rate V j) /\ is_multiple q (base_time V j) /\ is_multiple r (counted_weight V j).

  Lemma figures_have_the_grain jobs : Forall has_the_grain jobs -> forall start, is_multiple q start ->
    is_multiple q (last_clock V start jobs) /\ is_multiple (q * r) (weighted_sum V start jobs).
  Proof.
    induction 1 as [| j jobs (Hrate & Hbase & Hweight) _ IH]; intros start Hstart;
      cbn [last_clock weighted_sum]; [auto using zero_is_a_multiple |].
    assert (Hfinish : is_multiple q (start + duration V j start)).
    { repeat apply multiples_add; try easy. now apply (multiples_multiply q 1 q (rate V j) start); try ring. }
    destruct (IH _ Hfinish). split; [easy | apply multiples_add; [| easy]].
    now eapply (multiples_multiply _ r q); [ring | reflexivity | |].
  Qed.

  Hypothesis load_weight_has_the_grain : is_multiple r (load_weight (goal V)).

  Lemma machine_value_has_the_grain start jobs : 0 <= start -> is_multiple q start ->
    Forall has_the_grain jobs -> is_multiple (q * r) (machine_value V start jobs).
  Proof.
    intros Hsign Hstart Hjobs. destruct (figures_have_the_grain jobs Hjobs start Hstart) as [Hlast Hsum].
    assert (Hload : load_weight (goal V) == 1 -> is_multiple (q * r) (last_clock V start jobs)).
    { intros Hone. eapply (multiples_multiply _ r q); [ring | | eassumption | exact Hlast]. rewrite Hone. ring. }
    destruct jobs.
    - unfold machine_value. destruct (goal V); try apply zero_is_a_multiple. now apply Hload.
    - unfold is_multiple. setoid_rewrite machine_value_by_figures; try easy.
      destruct (goal V); easy || now apply Hload.
  Qed.

  Lemma value_has_the_grain s : is_schedule V s -> (forall j, In j (all_jobs V) -> has_the_grain j) ->
    (forall start, In start (start_times V) -> is_multiple q start) -> is_multiple (q * r) (value V s).
  Proof.
    intros [Hlength Hall] Hjobs Hstarts. unfold value. set (parts := map _ _).
    assert (Hparts : Forall (is_multiple (q * r)) parts).
    { apply Forall_map, Forall_forall. intros i [_ Hi]%in_seq.
      apply machine_value_has_the_grain; [now apply start_time_nonneg | now apply Hstarts, nth_In |].
      apply Forall_forall. intros j Hj. apply Hjobs. rewrite <- Hall. apply in_concat.
      eexists. split; [apply nth_In | exact Hj]. lia. }
    enough (is_multiple (q * r) (sum parts) /\ is_multiple (q * r) (maximum parts)) by now destruct (goal V).
    clearbody parts. induction Hparts as [| x parts Hx _ []]; [split; apply zero_is_a_multiple |].
    split; [now apply multiples_add |]. rewrite maximum_cons. unfold Qmax, GenericMinMax.gmax.
    now destruct Qcompare.
  Qed.
End Grain.

Lemma counted_jobs_hold_all (V : variant) j : In j (all_jobs V) -> In (data_of V j) (counted_jobs V).
Proof.
  intros [_ Hj]%in_seq. unfold job_count in Hj. cbn in Hj. rewrite map_length in Hj.
  destruct (nth_error (job_list V) j) as [d |] eqn:Hd; [| apply nth_error_None in Hd; lia].
  rewrite (data_at_a_position V j d Hd). now apply in_map, (nth_error_In _ j).
Qed.

Lemma grain_test_is_sound V claim g : valid_variant V -> grain_is_right V claim g = true ->
  value_at_least V (proved_bound g) -> value_at_least V claim.
Proof.
  destruct g as [q r bound]. unfold grain_is_right. cbn [time_grain weight_grain proved_bound].
  rewrite !andb_true_iff, !forallb_forall, Qle_bool_iff.
  intros Hvalid [[[[[Hq%is_positive_true Hr%is_positive_true] Hstarts] Hload] Hjobs] Hclaim] Hbound s Hs.
  destruct (value_has_the_grain V q r Hvalid) with (s := s) as [count Hcount]; auto using divides_is_sound.
  { intros j [[? ?]%andb_prop ?]%counted_jobs_hold_all%Hjobs%andb_prop. now repeat split; apply divides_is_sound. }
  specialize (Hbound s Hs). rewrite Hcount in *. assert (0 < q * r) by nra.
  eapply Qle_trans; [exact Hclaim | apply Qmult_le_r; [easy |]].
  rewrite <- Zle_Qle, <- (Qceiling_Z count). now apply Qceiling_resp_le, Qle_shift_div_r.
Qed.
