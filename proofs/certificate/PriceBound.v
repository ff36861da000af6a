(** * The mathematics of the price rule *)

From Ptct.certificate Require Export Plans.

(** A job's factor and its price. *)
Notation offer := (Q * Q)%type (only parsing).

(** V_r(load), for the offers of jobs r down to 1. *)
Fixpoint payment (offers : list offer) (load : Q) : Q :=
  match offers with
  | [] => load
  | (a, price) :: smaller => Qmin (payment smaller load + price) (payment smaller (a * (1 + load)))
  end.

(** V_r is a minimum of lines of slope at least 1, so one of them touches it at any load. *)
Lemma payment_has_a_tangent offers : are_factors (map fst offers) -> forall load,
  exists slope, 1 <= slope /\ forall x,
    payment offers x <= payment offers load + slope * (x - load).
Proof.
  induction offers as [| [a price] smaller IH]; cbn [payment map fst]; intros Hfactors load.
  { exists 1. split; intros; lra. }
  apply Forall_cons_iff in Hfactors as [Ha Hfactors].
  destruct (Q.min_spec (payment smaller load + price) (payment smaller (a * (1 + load))))
    as [[_ Hleast] | [_ Hleast]].
  - destruct (IH Hfactors load) as (slope & ? & Hline). exists slope. split; [easy |].
    intros x. rewrite Hleast. apply Q.min_le_iff. left. specialize (Hline x). lra.
  - destruct (IH Hfactors (a * (1 + load))) as (slope & ? & Hline). exists (slope * a).
    split; [nra |].
    intros x. rewrite Hleast. apply Q.min_le_iff. right. specialize (Hline (a * (1 + x))). lra.
Qed.

Section Interpolation.
  Variables (offers : list offer) (start low load : Q).
  Hypothesis factors : are_factors (map fst offers).
  Hypothesis start_is_below : start <= load.
  Hypothesis low_is_a_bound : low <= payment offers start.

  Lemma payment_above_slope_1 : low + (load - start) <= payment offers load.
  Proof.
    destruct (payment_has_a_tangent offers factors load) as (slope & ? & Hline).
    specialize (Hline start). nra.
  Qed.

  Lemma payment_above_chord stop high : load < stop -> high <= payment offers stop ->
    low + (load - start) * (high - low) / (stop - start) <= payment offers load.
  Proof.
    intros Hstop Hhigh. destruct (payment_has_a_tangent offers factors load) as (slope & _ & Hline).
    pose proof (Qle_trans _ _ _ low_is_a_bound (Hline start)) as Hleft.
    pose proof (Qle_trans _ _ _ Hhigh (Hline stop)) as Hright.
    apply (fun H => Qmult_le_compat_r _ _ (stop - load) H ltac:(lra)) in Hleft.
    apply (fun H => Qmult_le_compat_r _ _ (load - start) H ltac:(lra)) in Hright.
    enough ((load - start) * (high - low) / (stop - start) <= payment offers load - low) by lra.
    apply Qle_shift_div_r; lra.
  Qed.
End Interpolation.

Lemma payment_at_least_load offers :
  are_factors (map fst offers) -> Forall (Qle 0) (map snd offers) ->
  forall load, 0 <= load -> load <= payment offers load.
Proof.
  induction offers as [| [a price] smaller IH]; cbn [payment map fst snd]; [intros; lra |].
  intros [? Hfactors]%Forall_cons_iff [? Hprices]%Forall_cons_iff load Hload.
  specialize (IH Hfactors Hprices). apply Q.min_glb.
  - specialize (IH load). lra.
  - eapply Qle_trans; [| apply IH]; nra.
Qed.

(** One machine takes job r, and the other m − 1 skip it. *)
Lemma price_rule offers : descending (map fst offers) -> are_factors (map fst offers) ->
  forall loads, costs_at_least (map fst offers) loads
    (sum (map (payment offers) loads) - (size loads - 1) * sum (map snd offers)).
Proof.
  induction offers as [| [a price] smaller IH]; cbn [map fst snd].
  { intros _ _ loads. eapply bound_weakened; [apply nothing_left_to_place |].
    cbn [payment]. rewrite map_id. change (sum []) with 0. lra. }
  intros [Hsorted Hlargest]%StronglySorted_inv [Ha Hfactors]%Forall_cons_iff loads.
  apply branch_rule; try easy. intros load others Hsame.
  eapply bound_weakened; [now apply IH |]. set (V := payment ((a, price) :: smaller)).
  assert (Htake : V load <= payment smaller (a * (1 + load))) by apply Q.le_min_r.
  assert (Hskip : sum (map V others) <= sum (map (payment smaller) others) + size others * price).
  { clear. unfold size.
    induction others as [| g others IH]; cbn [map length]; [change (Qnat 0) with 0; lra |].
    assert (V g <= payment smaller g + price) by apply Q.le_min_l. rewrite !sum_cons, Qnat_succ.
    lra. }
  unfold size in *.
  rewrite (sum_permuted _ _ (Permutation_map V Hsame)), (Permutation_length Hsame).
  cbn [map length]. rewrite !sum_cons, Qnat_succ. lra.
Qed.
