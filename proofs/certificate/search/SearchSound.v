(** * Accepted layers bound all their states *)

From Ptct.certificate.search Require Export ChildrenSound.
From Ptct.certificate.level Require Export LevelSound.
From Ptct.certificate.plans Require Export Dominance.

Lemma dominates_is_sound better : forall slack worse, dominates slack better worse = true ->
  prefix_sums_within slack (values better) (values worse).
Proof.
  induction better as [| x better IH]; intros slack [| y worse]; try easy.
  intros [H%nonnegative_true Hrest]%andb_prop. eexists. split; [| exact (IH _ _ Hrest)].
  autorewrite with exact in *. lra.
Qed.

Lemma mixture_is_sound jobs least first second better bound :
  mixture least first second = Some better ->
  costs_at_least jobs (values first) bound -> costs_at_least jobs (values second) bound ->
  costs_at_least jobs (values better) bound.
Proof.
  unfold mixture. generalize (divide (subtract least (hd zero first))
                                     (subtract (hd zero second) (hd zero first))).
  intros weight. destruct (_ && _) eqn:Htests; [intros [= <-] | easy].
  rewrite !andb_true_iff, Nat.eqb_eq in Htests.
  destruct Htests as [[[_ ?%nonnegative_true] ?%at_most_true] Hlength].
  apply (mixture_rule _ weight); [easy |]. clear - Hlength. revert second Hlength.
  induction first; intros [| ? ?] [=]; constructor; [now autorewrite with exact | auto].
Qed.

Lemma checked_steps_hold holds layer states : forall index steps,
  check_steps holds layer index states steps = Accepted ->
  forall loads s, In (loads, s) (combine states steps) -> holds loads s = true.
Proof.
  induction states as [| first states IH]; intros index [| s steps]; try easy. cbn.
  destruct (holds first s) eqn:?; [| easy]. intros H ? ? [[= <- <-] | ?]; eauto.
Qed.

Lemma in_open_states open states : forall steps, In open (open_states states steps) <->
  In (open, Branch) (combine states steps) \/
  exists loads, In (loads, Lower open) (combine states steps).
Proof.
  induction states as [| first states IH]; intros [| s steps]; try (cbn; now firstorder).
  specialize (IH steps). split.
  - destruct s; cbn; rewrite IH; intros H; decompose [or ex] H; subst; eauto.
  - intros [[[= -> ->] | ?] | (? & [[= -> ->] | ?])]; try (now left);
      destruct s; cbn; rewrite IH; eauto.
Qed.

Lemma every_state_has_a_step (loads : state) states : forall steps : list step,
  length states = length steps -> In loads states -> exists s, In (loads, s) (combine states steps).
Proof.
  induction states as [| first states IH]; intros [| s steps]; try easy. intros [= Hlength].
  cbn. intros [-> | Hlater]; [| destruct (IH _ Hlength Hlater)]; eauto.
Qed.

Section Layers.
  Variables (m : positive) (least_factor bound : number).
  Local Notation machines := (Pos.to_nat m).

  Record tables_are_sound (levels : list level_row) (priced : option pricing) : Prop := {
    jobs_descend : descending (jobs_in levels);
    jobs_are_factors : are_factors (jobs_in levels);
    least_is_least : Forall (Qle least_factor) (jobs_in levels);
    sound_levels : levels_are_sound m levels;
    sound_prices : forall table, priced = Some table -> prices_fit (jobs_in levels) table
  }.

  Definition is_bounded (levels : list level_row) (loads : state) : Prop :=
    costs_at_least (jobs_in levels) (values loads) bound.

  Lemma smaller_tables_are_sound row levels priced :
    tables_are_sound (row :: levels) priced ->
    tables_are_sound levels (option_map drop_last_job priced).
  Proof.
    intros [[]%StronglySorted_inv ?%Forall_inv_tail ?%Forall_inv_tail (_ & _ & ?) Hprices].
    split; try easy. destruct priced; intros ? [= <-]. eapply lower_prices_fit, Hprices, eq_refl.
  Qed.

  Lemma lowered_state_is_a_state levels priced open loads better : is_state machines loads ->
    step_holds m bound levels priced open loads (Lower better) = true -> is_state machines better.
  Proof.
    intros [Hm _] [Hsorted Hdominates%dominates_is_sound%prefix_sums_same_length]%andb_prop.
    apply (neighbours_ascend _ _ at_most_true), StronglySorted_inv in Hsorted as [].
    repeat split; [lia | easy | easy].
  Qed.

  Lemma step_is_sound levels priced open loads s :
    tables_are_sound levels priced -> is_state machines loads ->
    step_holds m bound levels priced (array_of 0 open) loads s = true ->
    (forall better, In better open -> is_bounded levels better) ->
    (s = Branch -> In loads open) -> (forall better, s = Lower better -> In better open) ->
    is_bounded levels loads.
  Proof.
    intros [Hjobs Hfactors _ Hlevels Hprices] (Hm & Hloads & Hsorted) H Hopen Hbranch Hlower.
    assert (Hdominated : forall better, is_bounded levels better ->
                           dominates zero better loads = true -> is_bounded levels loads).
    { intros better ? ?%dominates_is_sound. now apply (dominance_rule _ (values better)). }
    assert (Hnamed : forall index better,
                       look_up index (array_of 0 open) = Some better -> is_bounded levels better)
      by eauto using nth_error_In, look_up_is_nth.
    destruct s as [| | stages | | better | index | first second | |]; cbn [step_holds] in H;
      try easy.
    - apply at_most_true in H. autorewrite with exact in H.
      eapply bound_weakened; [now apply sum_rule | easy].
    - destruct priced as [table |]; [apply at_most_true in H | easy].
      eapply bound_weakened; [apply price_bound_is_sound | exact H]; auto.
    - destruct level_bound as [proved |] eqn:Hproved; [apply at_most_true in H | easy].
      eapply bound_weakened; [now apply level_rule, (level_bound_is_sound _ _ _ _ _ _ Hproved) |].
      rewrite value_zero. lra.
    - auto.
    - apply andb_prop in H as []. eauto.
    - destruct look_up eqn:Hfound; [| easy]. eauto.
    - destruct (look_up first _) eqn:Hfirst; [| easy].
      destruct (look_up second _) eqn:Hsecond; [| easy].
      destruct mixture as [better |] eqn:Hmixture; [| easy]. apply (Hdominated better); [| easy].
      apply (mixture_is_sound _ _ _ _ _ _ Hmixture); eapply Hnamed; eassumption.
  Qed.

  Lemma layer_is_sound levels priced layer states steps : let open := open_states states steps in
    tables_are_sound levels priced -> Forall (is_state machines) states ->
    length states = length steps ->
    check_steps (step_holds m bound levels priced (array_of 0 open)) layer 0 states steps
      = Accepted ->
    (Forall (is_state machines) open -> Forall (is_bounded levels) open) ->
    Forall (is_bounded levels) states.
  Proof.
    intros open. rewrite !Forall_forall. intros Htables Hstates Hlength Haccepted Hopen loads Hin.
    pose proof (checked_steps_hold _ _ _ _ _ Haccepted) as Hsteps.
    destruct (every_state_has_a_step loads states steps Hlength Hin) as [s Hs].
    apply (step_is_sound levels priced open loads s); auto.
    - apply Hopen. intros better [? | [worse ?]]%in_open_states; [eauto using in_combine_l |].
      eapply (lowered_state_is_a_state _ _ _ worse); eauto using in_combine_l.
    - intros ->. apply in_open_states. auto.
    - intros ? ->. apply in_open_states. eauto.
  Qed.

  Lemma open_states_are_bounded row levels priced open :
    let next := flat_map (children (at_most (factor row) least_factor) (factor row)) open in
    tables_are_sound (row :: levels) priced ->
    (Forall (is_state machines) next -> Forall (is_bounded levels) next) ->
    Forall (is_state machines) open -> Forall (is_bounded (row :: levels)) open.
  Proof.
    intros next [[_ Hlargest]%StronglySorted_inv [Ha ?]%Forall_cons_iff Hleast%Forall_inv_tail _ _].
    subst next. rewrite !Forall_flat_map, !Forall_forall. intros Hnext Hopen loads Hin.
    apply branch_rule; try easy.
    apply (children_cover_the_branches (at_most (factor row) least_factor));
      [easy | now apply Hopen | |].
    - intros ?%at_most_true. generalize (Forall_and Hleast Hlargest). apply Forall_impl. intros.
      lra.
    - apply Forall_forall, Hnext; [| easy]. intros parent ?%Hopen. apply Forall_forall.
      intros child. now apply children_are_states.
  Qed.

  Lemma layers_are_sound layers : forall levels priced layer states,
    check_layers m least_factor bound levels priced layer states layers = Accepted ->
    tables_are_sound levels priced -> Forall (is_state machines) states ->
    Forall (is_bounded levels) states.
  Proof.
    induction layers as [| steps deeper IH]; [easy |].
    intros levels priced layer states H Htables Hstates.
    cbn [check_layers] in H. destruct (Nat.eqb_spec (length states) (length steps)); [| easy].
    destruct check_steps eqn:Hsteps; [| easy].
    apply (layer_is_sound levels priced layer _ steps); try easy.
    destruct (open_states states steps); [constructor |].
    destruct levels as [| row levels]; [easy |].
    apply (open_states_are_bounded _ _ _ _ Htables), (IH _ _ _ _ H),
      (smaller_tables_are_sound row), Htables.
  Qed.
End Layers.
