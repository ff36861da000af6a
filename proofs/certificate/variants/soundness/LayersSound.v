(** * The search is sound: from the last layer up, every state is closed *)

From Ptct.certificate.variants.soundness Require Export StepsSound.

Lemma branching_states_are_states states : forall steps, incl (branching states steps) states.
Proof.
  induction states as [| s states IH]; intros [| [] steps]; cbn [branching]; auto with datatypes; easy.
Qed.

Lemma each_state_has_a_step closes layer states : forall index steps,
  check_layer closes layer index states steps = Accepted ->
  forall s, In s states ->
    In s (branching states steps) \/ exists step, step <> ByBranching /\ closes s step = true.
Proof.
  induction states as [| first states IH]; intros index [| step steps]; try easy. cbn [check_layer].
  destruct closes eqn:Hcloses; [| easy]. intros H s [<- | [? | ?]%(IH _ _ H)]; [| left | now right].
  - destruct step; try (right; eexists; split; [| exact Hcloses]; easy). now left; left.
  - destruct step; cbn [branching]; auto with datatypes.
Qed.

Section Layers.
  Variables (pool : list nat) (u target : Q) (deadline : option Q).
  Hypothesis machines_are_distinct : NoDup pool.
  Hypothesis u_nonneg : 0 <= u.

  Local Notation is_closed := (is_closed pool u target deadline).
  Local Notation describes := (describes pool u deadline).

  Lemma branch_step_is_sound d jobs s : is_in_form s ->
    (forall child, In child (next_states d s) -> is_closed jobs child) -> is_closed (d :: jobs) s.
  Proof.
    intros Hs Hchildren f p Hf Hdealt Hp. inversion_clear Hp as [| ? k ? later Hd Hk Hlater]. intros Htime.
    destruct (some_child_stands_for_the_choice pool f d k s) as (child & Hchild & Hdealt' & ?); try easy.
    specialize (Hchildren child Hchild (advance f d k) later ltac:(auto) Hdealt' Hlater Htime).
    unfold full_cost in *. cbn [weighted final]. lra.
  Qed.

  Lemma closing_step_is_sound o jobs open s step : describes o jobs -> is_in_form s ->
    (forall other, In other open -> is_closed jobs other) -> step <> ByBranching ->
    step_closes u target deadline o (array_of 0 open) s step = true -> is_closed jobs s.
  Proof.
    intros Ho Hs Hopen Hstep H. pose proof Ho as (_ & _ & _ & Hgain & Hfit).
    destruct step; cbn [step_closes] in H; [| | | easy |].
    - now apply sum_step_is_sound with o.
    - destruct (gain_rows o) as [| r ?]; [easy |]. apply price_step_is_sound with r; try easy; [apply Hgain |].
      apply at_most_true in H. rewrite value_of_Q in H. eapply Qle_trans; [exact H |].
      eapply Qle_trans; [apply add_below_is_below | apply Qplus_le_r, subtract_below_is_below].
    - destruct (fit_rows o) as [| r ?]; [easy |]. destruct deadline as [B |]; [| easy].
      apply fit_step_is_sound with B r; [easy | apply Hfit | easy | now apply less_true].
    - destruct look_up as [better |] eqn:Hbetter; [| easy].
      apply look_up_is_nth, nth_error_In, Hopen in Hbetter. apply andb_prop in H as [?%at_most_true Hclocks].
      intros f p Hf Hdealt%(dealt_no_later _ _ _ _ Hclocks) Hp Htime.
      specialize (Hbetter f p Hf Hdealt Hp Htime). lra.
  Qed.

  Lemma replay_closes_all_states layers : forall jobs o layer states,
    replay u target deadline jobs o layer states layers = Accepted ->
    Forall is_job jobs -> describes o jobs -> (forall s, In s states -> is_in_form s) ->
    forall s, In s states -> is_closed jobs s.
  Proof.
    induction layers as [| steps deeper IH]; intros jobs o layer states H Hjobs Ho Hform; [easy |].
    cbn [replay] in H. destruct check_layer eqn:Hlayer; [| easy].
    assert (Hopen : forall s, In s (branching states steps) -> is_closed jobs s).
    { pose proof (branching_states_are_states states steps) as Hamong.
      destruct (branching states steps) as [| first open]; [easy |].
      destruct Hjobs as [| d later Hd Hjobs]; [easy |].
      intros s Hs. apply branch_step_is_sound; [auto |]. intros child Hchild.
      apply (IH _ _ _ _ H Hjobs); [now apply next_outlook_describes | | apply in_flat_map; eauto].
      intros other (parent & ? & ?)%in_flat_map. apply (next_states_are_in_form d parent); auto. }
    intros s Hs. destruct (each_state_has_a_step _ _ _ _ _ Hlayer s Hs) as [| (step & ? & Hcloses)]; [auto |].
    apply (closing_step_is_sound _ _ _ _ _ Ho) in Hcloses; auto.
  Qed.

  Lemma forward_search_is_sound s jobs price fit layers : are_clocks s -> sorted_by s pool ->
    search_forward u target deadline (map s pool) jobs price fit layers = Accepted ->
    target_is_reached pool u target deadline s jobs.
  Proof.
    unfold search_forward. intros Hs Hsorted H p Hp Htime. destruct (_ && _); [| easy].
    pose proof (assigned_jobs_are_jobs _ _ _ Hp) as Hjobs. set (root := Build_partial _ _) in H.
    assert (Hroot : is_closed jobs root).
    { apply (replay_closes_all_states _ _ _ _ _ H Hjobs); [now apply first_outlook_describes | | now left].
      intros ? [<- | []]. split; cbn [root clocks_of]; rewrite !map_map.
      - apply Forall_map, Forall_forall. intros. now rewrite value_of_Q.
      - clear - Hsorted. induction Hsorted as [| ? ? _ ? Hleast]; constructor; [easy |].
        apply Forall_map. revert Hleast. apply Forall_impl. intros. now rewrite !value_of_Q. }
    rewrite <- (Qplus_0_l (full_cost _ _ _ _)), <- value_zero. apply Hroot; try easy.
    exists pool. split; [easy |]. cbn [root clocks_of]. clear.
    induction pool; constructor; [rewrite value_of_Q; lra | easy].
  Qed.
End Layers.

Lemma backward_search_is_sound pool u target deadline s jobs price fit layers :
  NoDup pool -> 0 <= u -> are_clocks s ->
  search_backward u target deadline (map s pool) jobs price fit layers = Accepted ->
  target_is_reached pool u target deadline s jobs.
Proof.
  unfold search_backward. set (start := hd _ _). intros Hdistinct Hu Hs H p Hp _.
  destruct deadline; [easy |]. destruct forallb eqn:Hcommon; [rewrite forallb_forall in Hcommon | easy].
  assert (0 <= start) by (subst start; destruct pool; [easy | apply Hs]).
  rewrite map_map in H. apply forward_search_is_sound in H; try easy.
  2: { clear. induction pool; constructor; [easy | apply Forall_forall; intros; lra]. }
  eapply Qle_trans; [apply (H (mirror_assignment p)); [now apply mirror_assigns | easy] |].
  unfold full_cost. rewrite <- !sum_scaled, (mirror_keeps_the_cost pool Hdistinct jobs p Hp s (fun _ => u)).
  apply Qplus_le_r, sum_le. intros i Hi%(in_map s)%Hcommon%Qeq_bool_iff. rewrite Hi. lra.
Qed.
