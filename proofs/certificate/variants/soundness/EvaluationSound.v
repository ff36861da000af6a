(** * The checker computes the value of Spec.v *)

From Ptct.certificate.variants.program Require Export Evaluation.
From Ptct.certificate.variants.soundness Require Export Reduction.

Lemma line_as_a_quotient slope offset denominator start : line_at slope offset denominator start ==
  (inject_Z slope * start + inject_Z offset) / inject_Z (Zpos denominator).
Proof. reflexivity. Qed.

Lemma passage_of_one_job d start :
  end_from start (passage_of d) == finish d start /\
  sum_from start (passage_of d) == job_weight d * finish d start.
Proof.
  unfold end_from, sum_from, passage_of, finish. rewrite !line_as_a_quotient.
  destruct (multiplier d) as [a a'], (job_base_time d) as [b b'], (job_weight d) as [w w'].
  cbn [end_slope end_offset sum_slope sum_offset denominator Qnum Qden].
  rewrite (Qmake_Qdiv a), (Qmake_Qdiv b), (Qmake_Qdiv w), !Pos2Z.inj_mul, !inject_Z_mult.
  split; now field.
Qed.

Lemma passages_compose early late start :
  end_from start (followed_by early late) == end_from (end_from start early) late /\
  sum_from start (followed_by early late) == sum_from start early + sum_from (end_from start early) late.
Proof.
  unfold end_from, sum_from. rewrite !(line_as_a_quotient _ _ (denominator late)), !line_as_a_quotient.
  cbn [followed_by end_slope end_offset sum_slope sum_offset denominator].
  rewrite Pos2Z.inj_mul, !inject_Z_plus, !inject_Z_mult. split; now field.
Qed.

Section Evaluation.
  Variable V : variant.

  Lemma figures_of_two_stretches early late : forall start,
    last_clock V start (early ++ late) = last_clock V (last_clock V start early) late /\
    weighted_sum V start (early ++ late) ==
    weighted_sum V start early + weighted_sum V (last_clock V start early) late.
  Proof.
    induction early as [| j early IH]; intros start; cbn [app last_clock weighted_sum];
      [| destruct (IH (start + duration V j start))]; split; easy || lra.
  Qed.

  Definition describes_the_jobs (whole : passage) (parts : list passage) : Prop :=
    forall jobs, map (fun j => passage_of (data_of V j)) jobs = parts -> forall start same, start == same ->
      end_from start whole == last_clock V same jobs /\ sum_from start whole == weighted_sum V same jobs.

  Lemma halves_describe_the_jobs parts : describes_the_jobs (fold_by_halves followed_by no_passage parts) parts.
  Proof.
    apply fold_by_halves_stands_for.
    - intros jobs ->%map_eq_nil start same Hsame. unfold end_from, sum_from, line_at.
      cbn [no_passage end_slope end_offset sum_slope sum_offset denominator last_clock weighted_sum].
      unfold inject_Z. split; lra.
    - intros ? [| j [|]] [= <-] start same Hsame. destruct (passage_of_one_job (data_of V j) start) as [-> ->].
      rewrite finish_of_data. cbn [last_clock weighted_sum data_of job_weight]. unfold duration.
      rewrite Hsame. split; ring.
    - intros early late ? ? Hearly Hlate ? (first & second & -> & Hfirst & Hsecond)%map_eq_app start same Hsame.
      destruct (passages_compose early late start) as [-> ->].
      destruct (figures_of_two_stretches first second same) as [-> ->].
      destruct (Hearly _ Hfirst _ _ Hsame) as [Hmiddle ?], (Hlate _ Hsecond _ _ Hmiddle). split; lra.
  Qed.

  Lemma data_at_a_position j d : nth_error (job_list V) j = Some d -> data_of V j = counted (goal V) d.
  Proof.
    intros Hd. unfold data_of, counted_weight, rate, base_time, weight. cbn [rates machines_and_rates].
    now rewrite !(nth_error_nth _ _ 0 (map_nth_error _ _ _ Hd)).
  Qed.

  Lemma looked_up_jobs positions : forall found,
    look_up_all (array_of 1 (counted_jobs V)) positions = Some found ->
    found = map (data_of V) (map job_at positions) /\
    Forall (fun position => (1 <= position)%Z /\ In (job_at position) (all_jobs V)) positions.
  Proof.
    induction positions as [| position rest IH]; cbn [look_up_all map]; [now intros ? [= <-] |].
    destruct look_up as [d |] eqn:Hfound; [| easy]. destruct look_up_all; intros ? [= <-].
    destruct (IH _ eq_refl) as [-> ?]. apply look_up_finds_an_item in Hfound.
    unfold array_of in Hfound. rewrite items_of_tree in Hfound. apply numbered_position in Hfound as [? Hnth].
    fold (job_at position) in Hnth. unfold counted_jobs in Hnth. rewrite nth_error_map in Hnth.
    destruct nth_error as [given |] eqn:Hgiven; [injection Hnth as <- | easy]. split.
    - now rewrite (data_at_a_position _ _ Hgiven).
    - constructor; [split; [easy |] | easy]. apply in_seq. unfold job_count. cbn [rates machines_and_rates].
      rewrite map_length. split; [lia | apply nth_error_Some; congruence].
  Qed.

  Hypothesis V_is_valid : valid_variant V.

  Lemma value_of_machine_is_exact start jobs : 0 <= start ->
    value_of_machine (goal V) start (map (data_of V) jobs) == machine_value V start jobs.
  Proof.
    intros Hstart. unfold value_of_machine. rewrite map_map.
    destruct (halves_describe_the_jobs _ jobs eq_refl start start (Qeq_refl _)) as [Hend Hsum].
    destruct jobs; [unfold machine_value | rewrite machine_value_by_figures by easy]; now destruct (goal V).
  Qed.

  Lemma values_of_machines_are_exact starts : Forall (fun start => 0 <= start) starts ->
    forall positions found,
    values_of_machines (goal V) (array_of 1 (counted_jobs V)) starts positions = Some found ->
    Forall2 (fun (x : number) y => x == y) found
      (map (fun i => machine_value V (nth i starts 0) (nth i (map (map job_at) positions) []))
           (seq 0 (length starts))).
  Proof.
    induction 1 as [| start starts Hstart _ IH]; intros positions; cbn [values_of_machines].
    { intros ? [= <-]. constructor. }
    destruct look_up_all eqn:Hown; [apply looked_up_jobs in Hown as [-> _] | easy].
    destruct values_of_machines eqn:Hothers; intros ? [= <-]. apply IH in Hothers.
    cbn [length seq map]. rewrite <- seq_shift, (map_map S). constructor.
    - rewrite value_of_Q, value_of_machine_is_exact by easy. now destruct positions.
    - erewrite map_ext; [exact Hothers |]. intros i. now destruct positions, i.
  Qed.

  Lemma value_test_is_sound positions stated :
    value_is V positions stated = true -> value V (map (map job_at) positions) == stated.
  Proof.
    unfold value_is, value. destruct values_of_machines as [found |] eqn:Hfound; [| easy].
    apply values_of_machines_are_exact in Hfound; [| apply V_is_valid].
    intros H%equal_true. rewrite value_of_Q in H. rewrite <- H. clear H.
    unfold start_time. cbn [machines machines_and_rates].
    destruct (goal V); rewrite ?value_add_all; induction Hfound as [| x y ? ? Hsame _ IH]; try easy;
      cbn [map fold_right]; now rewrite ?sum_cons, ?maximum_cons, ?larger_is_max, IH, Hsame.
  Qed.
End Evaluation.
