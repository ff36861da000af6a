(** * The steps sum, price and fit are sound *)

From Ptct.certificate.variants.soundness Require Export Branching.

Lemma read_all_is_above (read : number -> number) (F : Q -> Q) f clocks pool :
  (forall (x : number) later, 0 <= x <= later -> F later <= read x) -> never_rises F ->
  Forall (Qle 0) (values clocks) -> dealt f (values clocks) pool ->
  sum_over pool (fun i => F (f i)) <= read_all read clocks.
Proof.
  intros Hread HF Hclocks Hdealt.
  assert (Hrounded : forall x : number, 0 <= x -> F x <= round_up (read x)).
  { intros x Hx. eapply Qle_trans; [apply Hread | apply round_up_is_above]. lra. }
  apply Qle_trans with (sum (map F (values clocks))).
  { pose proof (dealt_sums f (fun x => - 1 * F x) (fun x => - 1 * F x) _ _ Hclocks Hdealt) as H.
    cbn beta in H. rewrite !(sum_scaled (- 1)) in H. lapply H; [lra |]. intros ? ? [_ ?%HF]. lra. }
  assert (Hfirst : 0 <= hd zero clocks) by (destruct clocks; [easy | now apply Forall_inv in Hclocks]).
  apply Hrounded in Hfirst. unfold read_all. revert Hfirst. clear Hdealt.
  generalize (hd zero clocks) at 1 3. generalize (round_up (read (hd zero clocks))).
  induction clocks as [| clock later IH]; intros known previous Hknown; [easy |].
  apply Forall_cons_iff in Hclocks as []. cbn [read_all_after map]. set (bound := if equal _ _ then _ else _).
  assert (F clock <= bound).
  { subst bound. destruct equal eqn:Hsame; [apply equal_true in Hsame | auto].
    specialize (HF previous clock). lra. }
  eapply Qle_trans; [apply Qplus_le_compat; eauto | apply add_above_is_above].
Qed.

Lemma urgent_jobs_are_left B jobs : row_by_row (fun jobs d => In d jobs) jobs (most_urgent B jobs).
Proof.
  induction jobs as [| d jobs IH]; [easy |]. split; [| easy].
  destruct Qle_bool; [| now left]. destruct (most_urgent B jobs); [now left | right; apply IH].
Qed.

Section Steps.
  Variables (pool : list nat) (u target : Q) (deadline : option Q).
  Hypothesis machines_are_distinct : NoDup pool.
  Hypothesis u_nonneg : 0 <= u.

  (** No way to go on from [s] with these jobs, in time, stays below the target. *)
  Definition is_closed (jobs : list job_data) (s : partial) : Prop :=
    forall f p, are_clocks f -> dealt f (values (clocks_of s)) pool -> assigns pool jobs p ->
      in_time pool deadline f p -> target <= spent s + full_cost pool u f p.

  (** ** What the steps know of the jobs left *)

  Definition describes (o : outlook) (jobs : list job_data) : Prop :=
    slope_left o == sum (map (cost_slope u) jobs) /\ offset_left o == sum (map (cost_offset u) jobs) /\
    row_by_row (fun jobs d => In d jobs) jobs (urgent_jobs o) /\
    row_by_row (bounds_the_gain pool u) jobs (gain_rows o) /\
    match deadline with
    | Some B => row_by_row (bounds_the_fit pool B) jobs (fit_rows o)
    | None => fit_rows o = []
    end.

  Lemma first_outlook_describes jobs price fit :
    Forall is_job jobs -> describes (first_outlook u deadline jobs price fit) jobs.
  Proof.
    intros Hjobs. unfold describes. cbn [first_outlook slope_left offset_left urgent_jobs gain_rows fit_rows].
    assert (Hany : forall prices : list number, Forall (fun _ => True) prices) by (intros; now apply Forall_forall).
    repeat split; try apply value_add_all_reduced.
    - destruct deadline; [apply urgent_jobs_are_left | easy].
    - destruct price; [| easy]. apply (table_induction _ (fun _ => True));
        auto using last_row_bounds_the_gain, gain_row_bounds_the_gain.
    - destruct deadline, fit; try easy. apply (table_induction _ (fun _ => True));
        auto using last_row_bounds_the_fit, fit_row_bounds_the_fit.
  Qed.

  Lemma next_outlook_describes o d jobs : describes o (d :: jobs) -> describes (outlook_after u d o) jobs.
  Proof.
    unfold describes. cbn [outlook_after slope_left offset_left urgent_jobs gain_rows fit_rows map].
    rewrite !sum_cons. autorewrite with exact. intros (? & ? & ? & ? & Hfit).
    repeat split; try lra; try now apply (row_by_row_tail _ d).
    destruct deadline; [now apply (row_by_row_tail _ d) | now rewrite Hfit].
  Qed.

  Lemma cost_so_far_is_below s f : is_in_form s -> dealt f (values (clocks_of s)) pool ->
    cost_so_far u s <= spent s + u * sum_over pool f.
  Proof.
    intros [Hclocks _] Hdealt.
    pose proof (dealt_sums f (fun x => x) (fun x => x) _ _ Hclocks Hdealt (fun _ _ H => proj2 H)) as H.
    rewrite map_id in H. change (sum (values (clocks_of s)) <= sum_over pool f) in H.
    unfold cost_so_far. destruct is_zero eqn:Hzero; [| autorewrite with exact; nra].
    apply is_zero_true in Hzero. rewrite value_of_Q in Hzero. nra.
  Qed.

  (** ** Sum *)

  Lemma no_job_starts_before least jobs p : assigns pool jobs p ->
    forall f, are_clocks f -> (forall i, In i pool -> least <= f i) ->
    u * sum_over pool f + sum (map (cost_slope u) jobs) * least + sum (map (cost_offset u) jobs) <=
      full_cost pool u f p /\
    forall d, In d jobs -> exists i, In i pool /\ finish d least <= final f p i.
  Proof.
    unfold full_cost. induction 1 as [| d k jobs p Hd Hk Hp IH]; intros f Hf Hleast; cbn [weighted final map].
    { change (sum []) with 0. split; [lra | easy]. }
    destruct (IH (advance f d k)) as [Hcost Hends]; eauto using Qle_trans, advance_raises.
    specialize (Hleast k Hk). split.
    - rewrite clocks_after_advance in Hcost by easy. rewrite !sum_cons.
      pose proof (cost_of_a_job u d (f k)). pose proof (cost_slope_nonneg u d u_nonneg Hd). nra.
    - intros e [<- |]; [| auto]. exists k. split; [easy |].
      eapply Qle_trans; [| apply (clocks_only_rise pool jobs); auto].
      rewrite advance_here. now apply finish_is_monotone.
  Qed.

  Lemma late_is_not_in_time (clock : number) f p i :
    is_late deadline clock = true -> In i pool -> clock <= final f p i -> ~ in_time pool deadline f p.
  Proof.
    unfold is_late. destruct deadline as [B |]; [| easy]. intros Hlate%at_most_true Hi ? Htime.
    rewrite value_of_Q in Hlate. specialize (Htime B i eq_refl Hi). lra.
  Qed.

  Lemma first_clock_is_least s f i : is_in_form s -> dealt f (values (clocks_of s)) pool -> In i pool ->
    hd zero (clocks_of s) <= f i.
  Proof.
    intros [_ Hsorted] Hdealt Hi.
    destruct (clock_of_a_machine _ _ _ i Hdealt Hi) as (clock & ? & _ & Hsame & _ & ? & _).
    assert (Hclock : In clock (values (clocks_of s))) by (rewrite Hsame; now left).
    destruct (clocks_of s); [easy |]. apply StronglySorted_inv in Hsorted as [_ Hleast].
    rewrite Forall_forall in Hleast. cbn [hd]. destruct Hclock as [-> | ?%Hleast]; lra.
  Qed.

  Lemma sum_step_is_sound o jobs s : describes o jobs -> is_in_form s ->
    sum_closes u target deadline o s = true -> is_closed jobs s.
  Proof.
    intros (Hslope & Hoffset & Hurgent & _) Hs H f p Hf Hdealt Hp Htime.
    destruct (no_job_starts_before (hd zero (clocks_of s)) jobs p Hp f Hf) as [Hcost Hends].
    { intros. now apply first_clock_is_least. }
    apply orb_prop in H as [[(clock & Hclock & Hlate)%existsb_exists | Hlate]%orb_prop | H%at_most_true].
    - destruct (machine_of_a_clock _ _ _ clock Hdealt) as (i & Hi & ?); [now apply in_map |].
      destruct (late_is_not_in_time clock f p i); eauto using Qle_trans, clocks_only_rise.
    - destruct (urgent_jobs o) as [| d ?]; [easy |]. destruct (Hends d (proj1 Hurgent)) as (i & Hi & ?).
      destruct (late_is_not_in_time _ f p i Hlate); now rewrite ?value_finish_exactly.
    - autorewrite with exact in H. rewrite Hslope, Hoffset in H.
      pose proof (cost_so_far_is_below s f Hs Hdealt). lra.
  Qed.

  (** ** Price and fit *)

  Lemma price_step_is_sound r jobs s : bounds_the_gain pool u jobs r -> is_in_form s ->
    target <= cost_so_far u s + (all_prices r - read_all (read_chord r) (clocks_of s)) -> is_closed jobs s.
  Proof.
    intros (G & Hr & Hcost) Hs H f p _ Hdealt Hp _. specialize (Hcost f p Hp).
    pose proof (cost_so_far_is_below s f Hs Hdealt).
    enough (sum_over pool (fun i => G (f i)) <= read_all (read_chord r) (clocks_of s)) by lra.
    apply read_all_is_above; [intros; now apply chord_is_above | | apply Hs | easy].
    intros x y. apply falls, Hr.
  Qed.

  Lemma fit_step_is_sound B r jobs s : deadline = Some B -> bounds_the_fit pool B jobs r -> is_in_form s ->
    read_all (read_step r) (clocks_of s) < all_prices r -> is_closed jobs s.
  Proof.
    intros Hdeadline (H & Hr & Hfalls & Hprices) Hs Hless f p Hf Hdealt Hp Htime.
    rewrite Hdeadline in Htime. specialize (Hprices f p Hf Hp Htime).
    enough (sum_over pool (fun i => H (f i)) <= read_all (read_step r) (clocks_of s)) by lra.
    apply read_all_is_above; [intros; now apply step_is_above | easy | apply Hs | easy].
  Qed.
End Steps.
