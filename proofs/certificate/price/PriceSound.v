(** * The program of the price rule proves what it returns *)

From Ptct.certificate.price Require Export PriceRule GainSound.

Definition offers_in (rows : list price_row) : list offer :=
  map (fun row => (value (job_factor row), value (job_price row))) rows.

Fixpoint rows_are_sound (rows : list price_row) : Prop :=
  bounds (gains_in rows) (gain (offers_in rows)) /\
  match rows with [] => True | _ :: smaller => rows_are_sound smaller end.

Lemma first_row rows : rows_are_sound rows -> bounds (gains_in rows) (gain (offers_in rows)).
Proof. now destruct rows as [| ? ?]; intros []. Qed.

Record prices_fit (jobs : list Q) (table : pricing) : Prop := {
  priced_jobs : map fst (offers_in (rows table)) = jobs;
  priced_factors : are_factors jobs;
  paid_is_the_sum : paid table == sum (map snd (offers_in (rows table)));
  sound_rows : rows_are_sound (rows table)
}.

Lemma no_prices_fit : prices_fit [] no_jobs.
Proof. repeat split; easy. Qed.

Lemma lower_prices_fit a jobs table :
  prices_fit (a :: jobs) table -> prices_fit jobs (drop_last_job table).
Proof.
  unfold drop_last_job. intros [Hjobs ?%Forall_inv_tail Hpaid Hrows].
  destruct (rows table) as [| row smaller]; [easy |]. injection Hjobs as _ Hjobs.
  split; try easy; [| apply Hrows]. cbn [paid rows]. rewrite value_subtract, Hpaid.
  cbn [offers_in map snd]. rewrite sum_cons. unfold offers_in. lra.
Qed.

Lemma price_bound_is_sound jobs table loads : prices_fit jobs table -> descending jobs ->
  Forall (Qle 0) (values loads) -> costs_at_least jobs (values loads) (price_bound table loads).
Proof.
  intros [<- Hfactors Hpaid Hbounds%first_row] Hsorted Hloads.
  eapply bound_weakened; [now apply price_rule |]. unfold price_bound. autorewrite with exact.
  rewrite Hpaid, !(map_map _ _ loads). apply Qplus_le_r, sum_le. intros load Hin.
  rewrite Forall_map, Forall_forall in Hloads. specialize (Hbounds load (Hloads _ Hin)).
  rewrite value_subtract. lra.
Qed.

(** ** The jobs of a run *)

Section Run.
  Variables (before offers line : polyline) (single_job : bool).
  Hypothesis closed : are_closed before single_job (points_of offers) (points_of line).
  Hypothesis from_zero : start_of line == 0.

  Local Notation gain_in table := (gain (offers_in (rows table))).

  (** A job between two offers gains no more than the better of them. *)
  Lemma the_table_covers_a_job f (a : number) (price : Q) :
    is_gain before single_job f -> start_of offers <= a -> price <= value_at offers a ->
    Forall (lies_above f) (points_of line) ->
    Forall (lies_above (fun load => Qmax (f load) (taking f load a price))) (points_of line).
  Proof.
    intros Hf Ha Hprice Habove. destruct closed as [Hloads Hcovers].
    generalize (Forall_and Hloads (Forall_and Habove (Hcovers f Hf Habove))). apply Forall_impl.
    intros [load bound] ([Hload _] & Hskip & Hoffers). apply Q.max_lub; [easy |].
    cbn [fst snd] in *.
    enough (taking f load a 0 <= bound + -1 * value_at offers a) by (unfold taking in *; lra).
    apply (value_at_keeps_a_bound (fun a => taking f load a 0)); [| | easy].
    - now apply taking_is_convex_in_the_factor; [apply Hf |].
    - revert Hoffers. apply Forall_impl. unfold taking. cbn [fst snd]. intros. lra.
  Qed.

  Lemma added_job_is_sound jobs table (a : number) :
    let longer := add_job offers line table a in
    prices_fit jobs table -> 1 <= a -> start_of offers <= a ->
    (single_job = true -> bounds before (gain_in table)) ->
    Forall (lies_above (gain_in table)) (points_of line) ->
    prices_fit (value a :: jobs) longer /\ Forall (lies_above (gain_in longer)) (points_of line).
  Proof.
    intros longer [<- Hfactors Hpaid Hrows] Ha Hoffered Hbefore Habove.
    assert (Hlonger : Forall (lies_above (gain_in longer)) (points_of line)).
    { apply the_table_covers_a_job; [| easy | apply round_down_is_below | easy].
      split; [now apply gain_falls_convexly | easy]. }
    repeat split; try easy; [now constructor | |].
    - unfold longer, add_job. cbn [paid]. now rewrite value_add, Hpaid.
    - intros load ?. apply (value_at_is_above _ line); [| easy | lra].
      apply gain_falls_convexly. now constructor.
  Qed.

  Lemma added_jobs_are_sound factors : forall jobs table,
    prices_fit jobs table -> Forall (fun a : number => 1 <= a /\ start_of offers <= a) factors ->
    (single_job = true -> factors = [] \/ tl factors = [] /\ bounds before (gain_in table)) ->
    Forall (lies_above (gain_in table)) (points_of line) ->
    prices_fit (rev (values factors) ++ jobs) (fold_left (add_job offers line) factors table).
  Proof.
    induction factors as [| a factors IH]; [easy |].
    intros jobs table Hfit [[] ?]%Forall_cons_iff Hsingle Habove.
    destruct (added_job_is_sound jobs table a); try easy; [now intros [| []]%Hsingle |].
    cbn [map rev fold_left]. rewrite <- app_assoc. apply IH; try easy.
    intros [| []]%Hsingle; [easy | now left].
  Qed.
End Run.

Lemma added_run_is_sound round short jobs table factors r longer :
  add_run round short table factors r = Some longer ->
  (forall load gain : number, gain <= round load gain) ->
  prices_fit jobs table -> prices_fit (rev (values factors) ++ jobs) longer.
Proof.
  unfold add_run. destruct (run_offers r) as [| first others]; [easy |].
  destruct factors as [| a larger] eqn:Hfactors; [easy |]. rewrite <- Hfactors.
  destruct (_ && _) eqn:Htests; [rewrite !andb_true_iff, !forallb_forall in Htests | easy].
  destruct Htests as [[Hoffers _] Hleast]. destruct gain_table as [line |] eqn:Hline; [| easy].
  intros [= <-] Hround Hfit. pose proof (first_row _ (sound_rows _ _ Hfit)) as Hbefore.
  apply gain_table_is_closed in Hline as [Hclosed Hzero]; [| easy |].
  2: { apply Forall_forall. intros offer ?. now apply (at_most_true one), Hoffers, in_map. }
  rewrite <- (items_of_tree others) in Hclosed.
  apply (added_jobs_are_sound _ (first, tree_of others) _ _ Hclosed Hzero); [easy | | |].
  - apply Forall_forall. intros b ?%Hleast%at_most_true. split; [| easy].
    eapply Qle_trans; [apply (at_most_true one), Hoffers, in_eq | easy].
  - subst factors. destruct larger; [now right | easy].
  - generalize (proj1 Hclosed). apply Forall_impl. intros p [?%Hbefore ?].
    unfold lies_above. lra.
Qed.

(** ** All the runs *)

Lemma split_at_splits {A} (l : list A) : forall count first others,
  split_at count l = Some (first, others) -> l = first ++ others.
Proof.
  induction l as [| item l IH]; intros count first others; cbn [split_at];
    (destruct Z.eqb; [now intros [= <- <-] |]); [easy |].
  destruct split_at as [[] |] eqn:Hrest; [| easy]. intros [= <- <-]. now rewrite (IH _ _ _ Hrest).
Qed.

Lemma added_runs_are_sound (round : rounding) short runs :
  (forall before r (load gain : number), gain <= round before r load gain) ->
  forall jobs table factors full, add_runs round short table factors runs = Some full ->
  prices_fit jobs table -> prices_fit (rev (values factors) ++ jobs) full.
Proof.
  intros Hround. induction runs as [| r later IH]; intros jobs table factors full; cbn [add_runs].
  { destruct factors; [now intros [= <-] | easy]. }
  destruct split_at as [[own larger] |] eqn:Hsplit; [apply split_at_splits in Hsplit as -> | easy].
  destruct add_run eqn:Hrun; [| easy]. intros Hfull Hfit.
  rewrite map_app, rev_app_distr, <- app_assoc.
  apply (IH _ _ _ _ Hfull), (added_run_is_sound _ _ _ _ _ _ _ Hrun); auto.
Qed.

Lemma price_table_is_sound factors listed table :
  price_table factors listed = Some table -> prices_fit (rev (values factors)) table.
Proof.
  rewrite <- (app_nil_r (rev _)). destruct listed; cbn [price_table]; [| destruct (_ && _)];
    try easy; intros H; refine (added_runs_are_sound _ _ _ _ _ _ _ _ H no_prices_fit);
    intros before r load gain; [apply round_up_is_above |].
  unfold round_the_payment. set (all := add load _).
  pose proof (round_down_is_below (subtract all gain)). rewrite value_subtract in *. lra.
Qed.
