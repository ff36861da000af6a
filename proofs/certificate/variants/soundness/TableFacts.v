(** * Reading a row bounds the function that it tabulates *)

From Ptct.certificate.price Require Export GainSound.
From Ptct.certificate.variants.program Require Export Tables.
From Ptct.certificate.variants.soundness Require Export Assignments.

Implicit Types F G : Q -> Q.

Definition covers (r : row) (F : Q -> Q) : Prop :=
  fst (fst (bounds_at r)) = zero /\ Forall (lies_above F) (points_of (bounds_at r)).

Definition falls_at_least (fall : Q) (F : Q -> Q) : Prop :=
  forall x y, x <= y -> F y <= F x - fall * (y - x).

Definition never_rises (F : Q -> Q) : Prop := forall x y, x <= y -> F y <= F x.

Definition covers_convexly (r : row) (F : Q -> Q) : Prop :=
  covers r F /\ falls_convexly F /\ falls_at_least (last_fall r) F.

Lemma tabulation_covers r F (bound : number -> number) samples : bounds_at r = tabulate bound samples ->
  (forall x : number, 0 <= x -> F x <= bound x) -> covers r F.
Proof.
  unfold covers, points_of. intros -> H. cbn [tabulate fst snd]. rewrite items_of_tree.
  split; [easy | constructor; [now apply H |]].
  apply Forall_map, Forall_forall. intros x [_ Hx%less_true]%filter_In.
  now apply H, Qlt_le_weak.
Qed.

Lemma samples_flank_the_point r F (x : number) : covers r F -> 0 <= x ->
  let (below, above) := samples_around r x in
  (lies_above F below /\ at_most (fst below) x = true) /\
  forall p, above = Some p -> lies_above F p /\ at_most (fst p) x = false.
Proof.
  intros [Hzero [Hfirst Hothers]%Forall_cons_iff] Hx.
  apply (neighbours_are_items _ (fun p => at_most (fst p) x) _ Hothers). repeat split; try easy.
  rewrite Hzero. pose proof value_zero. destruct (at_most_spec zero x); [easy | lra].
Qed.

Lemma step_is_above r F (x : number) later : covers r F -> never_rises F -> 0 <= x <= later ->
  F later <= read_step r x.
Proof.
  intros Hr HF [Hx ?]. apply (samples_flank_the_point r F x Hr) in Hx. unfold read_step.
  destruct samples_around as [below ?], Hx as [[Hbelow ?%at_most_true] _].
  eapply Qle_trans; [apply HF | apply Hbelow]. lra.
Qed.

Lemma chord_falls_at_least F (start stop x y y' : number) : falls_convexly F ->
  start <= x < stop -> F start <= y -> F stop <= y' ->
  let fall := divide (subtract_below y y') (subtract_above stop start) in
  0 < fall -> F x <= y - fall * (x - start).
Proof.
  intros HF Hx Hstart Hstop fall Hfall.
  pose proof (subtract_below_is_below y y'). pose proof (subtract_above_is_above stop start).
  assert (fall * subtract_above stop start == subtract_below y y')
    by (unfold fall; rewrite value_divide; field; lra).
  eapply Qle_trans; [apply (below_the_chord F start stop x y (y - fall * (stop - start))) |];
    try (easy || nra).
  apply Qle_lteq. right. field. lra.
Qed.

Lemma chord_is_above r F (x : number) later : covers_convexly r F -> 0 <= x <= later ->
  F later <= read_chord r x.
Proof.
  intros (Hr & HF & Hlast) [Hx ?]. apply Qle_trans with (F x); [now apply falls |].
  apply (samples_flank_the_point r F x Hr) in Hx. unfold read_chord, lies_above in *.
  destruct samples_around as [[start y] next], Hx as [[Hy Hstart%at_most_true] Hnext].
  cbn [fst snd] in *. pose proof (falls F start x HF Hstart).
  destruct (at_most x start); [lra |]. set (fall := match next with Some _ => _ | _ => _ end).
  destruct (at_most_spec fall zero) as [| Hfall]; [lra | rewrite value_zero in Hfall].
  assert (F x <= y - fall * (x - start)).
  { destruct next as [[stop y'] |]; [| specialize (Hlast start x Hstart); subst fall; lra].
    destruct (Hnext _ eq_refl) as [? Hstop]. cbn [fst snd] in *.
    destruct (at_most_spec stop x); [easy | now apply chord_falls_at_least]. }
  eapply Qle_trans; [| apply subtract_above_is_above]. rewrite value_multiply.
  pose proof (subtract_below_is_below x start). nra.
Qed.

(** ** One more job *)

Lemma taking_a_job_falls_convexly F G d constant slope factor :
  is_job d -> 0 <= slope -> 0 <= factor -> falls_convexly F ->
  (forall x, G x == constant - slope * x + factor * F (finish d x)) -> falls_convexly G.
Proof.
  intros [Hrate _] Hslope Hfactor HF HG x. destruct (HF (finish d x)) as (tangent & ? & Hline).
  exists (factor * (tangent * multiplier d) - slope). split.
  - assert (tangent * multiplier d <= 0) by (unfold multiplier; nra). nra.
  - intros y. rewrite !HG. pose proof (Qmult_le_compat_r _ _ _ (Hline (finish d y)) Hfactor).
    unfold finish in *. lra.
Qed.

Lemma maximum_is_rounded_up (x y : Q) (x' y' : number) :
  x <= x' -> y <= y' -> Qmax x y <= round_up (larger x' y').
Proof.
  intros. eapply Qle_trans; [| apply round_up_is_above]. rewrite larger_is_max.
  now apply Q.max_le_compat.
Qed.

(** ** Whole tables *)

(** The first row speaks of all jobs, the second of all but the first, and so on. *)
Fixpoint row_by_row {R} (holds : list job_data -> R -> Prop) jobs (rows : list R) : Prop :=
  match rows with [] => True | r :: later => holds jobs r /\ row_by_row holds (tl jobs) later end.

Lemma row_by_row_tail {R} (holds : _ -> R -> Prop) d jobs rows :
  row_by_row holds (d :: jobs) rows -> row_by_row holds jobs (tl rows).
Proof. destruct rows; [easy | now intros []]. Qed.

Lemma table_induction (holds : list job_data -> row -> Prop) (is_price : number -> Prop) row_for last :
  is_price one -> holds [] last ->
  (forall d jobs price next samples, is_job d -> is_price price -> holds jobs next ->
     holds (d :: jobs) (row_for d price next samples)) ->
  forall jobs t, Forall is_job jobs -> Forall is_price (table_prices t) ->
  holds jobs (hd last (rows_of row_for last jobs t)) /\
  row_by_row holds jobs (rows_of row_for last jobs t).
Proof.
  intros Hone Hlast Hstep jobs [prices samples] Hjobs. unfold rows_of. cbn [table_prices table_samples].
  revert prices samples. induction Hjobs as [| d jobs Hd _ IH]; intros prices samples Hprices; [easy |].
  destruct (IH (tl prices) (tl samples)); [destruct Hprices; now cbn |].
  cbn [rows_from hd row_by_row tl]. repeat split; try easy; apply Hstep; now destruct Hprices.
Qed.
