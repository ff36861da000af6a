(** * A run's table covers the table before it, and every offer *)

From Ptct.certificate.price Require Export GainTable PriceBound.
From Ptct.certificate.numbers Require Export NumberFacts.

(** ** Polylines *)

Definition points_of (line : polyline) : list point := fst line :: items (snd line).

Definition start_of (line : polyline) : Q := fst (fst line).

(** With [sign] 1 this serves the tables, and with −1 the offers. *)
Lemma value_at_keeps_a_bound f level sign line (x : number) : falls_convexly f ->
  Forall (fun p : point => f (fst p) <= level + sign * snd p) (points_of line) ->
  start_of line <= x -> f x <= level + sign * value_at line x.
Proof.
  intros Hf [Hfirst Hothers]%Forall_cons_iff Hx. unfold value_at.
  apply (neighbours_are_items _ (fun p => at_most (fst p) x)) with (below := fst line)
    (above := None) in Hothers.
  2: { split; [split |]; try easy. destruct (at_most_spec (fst (fst line)) x); [easy |].
       unfold start_of in Hx. lra. }
  destruct neighbours as [[start y] [[stop y'] |]];
    destruct Hothers as [[Hy Hstart%at_most_true] Habove]; cbn [fst snd] in *.
  - destruct (Habove _ eq_refl) as [Hy' Hstop]. cbn [fst snd] in *.
    destruct (at_most_spec stop x); [easy |].
    eapply Qle_trans; [eapply (below_the_chord f start stop x); eauto |].
    autorewrite with exact. unfold Qdiv. lra.
  - pose proof (falls f start x Hf Hstart). lra.
Qed.

Definition lies_above (f : Q -> Q) (p : point) : Prop := f (fst p) <= snd p.

Lemma value_at_is_above f line (x : number) : falls_convexly f ->
  Forall (lies_above f) (points_of line) -> start_of line <= x -> f x <= value_at line x.
Proof.
  intros Hf Hpoints Hx. enough (f x <= 0 + 1 * value_at line x) by lra.
  apply value_at_keeps_a_bound; try easy. revert Hpoints. apply Forall_impl.
  unfold lies_above. intros. lra.
Qed.

Definition bounds (line : polyline) (f : Q -> Q) : Prop :=
  forall load : number, 0 <= load -> f load <= value_at line load.

Lemma value_place a load : place a load == a * (1 + load).
Proof. unfold place. now autorewrite with exact. Qed.

Lemma least_rise_is_below short (a load : number) : 1 <= a -> 0 <= load ->
  0 < least_rise short a load <= a * (1 + load) - load.
Proof.
  intros Ha Hload. unfold least_rise. destruct (_ && _) eqn:Hsmall; autorewrite with exact; [| nra].
  apply andb_prop in Hsmall as [_ [_ Hsmall%at_most_true]%andb_prop].
  autorewrite with exact in Hsmall. assert (0 < tiny) by easy. nra.
Qed.

Lemma add_gains_is_above short (x y : number) : x + y <= add_gains short x y.
Proof. destruct short; cbn [add_gains]; [apply add_up_is_above | rewrite value_add; lra]. Qed.

(** ** The table *)

Section Run.
  Variables (round : number -> number -> number) (short : bool) (before : polyline).
  Variables (single_job : bool) (offers : list point).
  Hypothesis rounds_up : forall load gain : number, gain <= round load gain.
  Hypothesis offers_are_factors : Forall (fun offer : point => 1 <= fst offer) offers.

  (** [f] is the gain before some job of the run. *)
  Definition is_gain (f : Q -> Q) : Prop :=
    falls_convexly f /\ (single_job = true -> bounds before f).

  Lemma demand_covers_the_offer f later (load : number) (offer : point) demanded (bound : Q) :
    demand short before single_job later load offer = Some demanded ->
    is_gain f -> 0 <= load -> 1 <= fst offer ->
    (forall line, later = Some line -> Forall (lies_above f) (points_of line)) ->
    f load <= bound -> demanded <= bound -> taking f load (fst offer) (snd offer) <= bound.
  Proof.
    destruct offer as [a price]. unfold demand. cbn [fst snd].
    intros H [Hf Hbefore] Hload Ha Hlater Hhere Hbound.
    pose proof (least_rise_is_below short a load Ha Hload) as Hrise.
    set (rise := least_rise short a load) in *.
    pose proof (value_add load rise) as Htaken. set (taken := add load rise) in *.
    enough (price - rise + f taken <= bound)
      by (pose proof (falls f taken (a * (1 + load)) Hf); unfold taking; lra).
    destruct (at_most_spec price rise); [pose proof (falls f load taken Hf); lra |].
    set (profit := if short && negligible rise price then _ else _) in H.
    assert (price - rise <= profit)
      by (subst profit; destruct (_ && _); rewrite ?value_subtract; lra).
    destruct single_job.
    { injection H as <-. apply (Qle_trans _ _ _ (add_gains_is_above _ _ _)) in Hbound.
      specialize (Hbefore eq_refl taken). lra. }
    destruct later as [[[next next_gain] others] |]; [specialize (Hlater _ eq_refl) | easy].
    destruct (at_most_spec next taken) as [Hfar | Hnear]; injection H as <-;
      apply (Qle_trans _ _ _ (add_gains_is_above _ _ _)) in Hbound.
    - pose proof (value_at_is_above f _ taken Hf Hlater Hfar). lra.
    - apply Forall_inv in Hlater. autorewrite with exact in Hbound.
      rewrite (equal_arguments f _ _ Hf Htaken).
      enough (profit + f (load + rise) <= bound) by lra.
      apply (offer_before_the_next_sample f load rise profit next next_gain); easy || lra.
  Qed.

  Lemma demands_are_met later load : forall offers (so_far met : number),
    meet_demands short before single_job later load offers so_far = Some met ->
    so_far <= met /\
    Forall (fun offer => exists demanded : number,
      demand short before single_job later load offer = Some demanded /\ demanded <= met) offers.
  Proof.
    clear. intros offers. induction offers as [| offer others IH]; intros so_far met;
      cbn [meet_demands]; [intros [= <-]; split; [lra | easy] |].
    destruct demand as [demanded |] eqn:Hdemand; [intros [? ?]%IH | easy].
    destruct (larger_is_above so_far demanded).
    split; [lra | constructor; [exists demanded; split; [easy | lra] | easy]].
  Qed.

  Definition covers_offers (f : Q -> Q) (p : point) : Prop :=
    Forall (fun offer : point => taking f (fst p) (fst offer) (snd offer) <= snd p) offers.

  (** What the points of a table promise, from some sample on. *)
  Definition are_closed (points : list point) : Prop :=
    Forall (fun p : point => 0 <= fst p /\ value_at before (fst p) <= snd p) points /\
    forall f, is_gain f -> Forall (lies_above f) points -> Forall (covers_offers f) points.

  Lemma sample_keeps_them_closed later (load : number) new :
    let points := match later with Some line => points_of line | None => [] end in
    sample round short before single_job offers later load = Some new -> 0 <= load ->
    are_closed points -> are_closed (new :: points).
  Proof.
    intros points. unfold sample. destruct meet_demands as [met |] eqn:Hmet; [| easy].
    apply demands_are_met in Hmet as [Hbefore Hmet]. pose proof (rounds_up load met).
    intros [= <-] Hload [Hpoints Hclosed]. split; [constructor; [cbn [fst snd]; lra | easy] |].
    intros f Hf [Hhere Hlater]%Forall_cons_iff. constructor; [| auto].
    generalize (Forall_and Hmet offers_are_factors). apply Forall_impl.
    intros offer [(demanded & Hdemand & ?) ?]. cbn [fst snd].
    apply (demand_covers_the_offer _ _ _ _ _ _ Hdemand); try easy; [now intros ? -> | lra].
  Qed.

  Lemma added_samples_are_closed loads : forall first others line,
    add_samples round short before single_job offers first others loads = Some line ->
    are_closed (points_of (first, tree_of_pile others)) ->
    are_closed (points_of line) /\ start_of line == 0.
  Proof.
    induction loads as [| load smaller IH]; intros first others line; cbn [add_samples].
    { destruct equal eqn:Hzero; [apply equal_true in Hzero | easy]. now intros [= <-]. }
    destruct (_ && _) eqn:Htests; [apply andb_prop in Htests as [_ ?%nonnegative_true] | easy].
    destruct sample eqn:Hnew; [| easy]. intros Hline Hclosed. apply (IH _ _ _ Hline).
    unfold points_of. cbn [fst snd]. rewrite items_of_push.
    now apply (sample_keeps_them_closed _ _ _ Hnew).
  Qed.

  Lemma gain_table_is_closed samples line :
    gain_table round short before single_job offers samples = Some line ->
    are_closed (points_of line) /\ start_of line == 0.
  Proof.
    unfold gain_table. destruct rev_append as [| last smaller]; [easy |].
    destruct nonnegative eqn:Hlast; [apply nonnegative_true in Hlast | easy].
    destruct sample eqn:Hfirst; [| easy]. intros Hline.
    now apply (added_samples_are_closed _ _ _ _ Hline), (sample_keeps_them_closed _ _ _ Hfirst).
  Qed.
End Run.
