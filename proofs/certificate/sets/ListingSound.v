(** * Every set is in an accepted list, or has too little profit *)

From Ptct.certificate.sets Require Export Listing SetBound.
From Ptct.certificate.price Require Export PriceSound.

Notation cost_of_kinds := (cost_from (fun k => value (kind_factor k))).
Notation profit_of_kinds :=
  (profit (fun k => value (kind_factor k)) (fun k => value (kind_price k))).
Notation is_of_kind := (has_kind (fun k => value (kind_factor k)) (fun k => value (kind_price k))).

(** ** The stock *)

Definition bounds_the_profit (jobs : stock) : Prop :=
  forall s (load : number), subsequence s (kinds_in jobs) -> 0 <= load ->
    load + profit_of_kinds load s <= value_at (line_in jobs) load.

(** A set that has a job of the greatest kind may as well have the first. *)
Fixpoint stock_is_sound (jobs : stock) : Prop :=
  bounds_the_profit jobs /\
  match jobs with
  | Empty => True
  | Job k _ smaller other_kinds =>
      1 <= kind_factor k /\ stock_is_sound smaller /\ stock_is_sound other_kinds /\
      forall s, subsequence s (k :: kinds_in smaller) ->
        (exists rest, s = k :: rest /\ subsequence rest (kinds_in smaller)) \/
        subsequence s (kinds_in other_kinds)
  end.

Lemma first_job jobs : stock_is_sound jobs -> bounds_the_profit jobs.
Proof. now destruct jobs; intros []. Qed.

Lemma stock_of_is_sound rows : forall jobs, stock_of rows = Some jobs ->
  rows_are_sound rows -> are_factors (map fst (offers_in rows)) ->
  Forall2 is_of_kind (offers_in rows) (kinds_in jobs) /\ stock_is_sound jobs.
Proof.
  assert (Hprofit : forall rows jobs, Forall2 is_of_kind (offers_in rows) (kinds_in jobs) ->
            rows_are_sound rows -> line_in jobs = gains_in rows -> bounds_the_profit jobs).
  { intros ? jobs Hkinds Hbounds%first_row Hline s load Hs ?%Hbounds. rewrite Hline.
    pose proof (gain_is_the_most _ _ _ _ Hkinds s load Hs). lra. }
  induction rows as [| row rows IH]; cbn [stock_of].
  { intros ? [= <-] ? _. repeat split; [constructor | now apply (Hprofit []); [constructor | |]]. }
  destruct stock_of as [smaller |]; [| easy]. intros jobs H Hrows [Ha Hfactors]%Forall_cons_iff.
  destruct (IH _ eq_refl (proj2 Hrows) Hfactors) as [Hkinds Hsmaller]. cbn [fst] in Ha.
  assert (Hcases : exists k others, jobs = Job k (gains row) smaller others /\
            is_of_kind (value (job_factor row), value (job_price row)) k /\
            (others = smaller \/ exists line rest, smaller = Job k line rest others)).
  { unfold add_to_stock in H. destruct smaller as [| k]; [| destruct equal eqn:Hfactor];
      try (injection H as <-; do 2 eexists; split; [reflexivity | split; [easy | auto]]).
    destruct (equal (job_price row) _) eqn:Hprice; [injection H as <- | easy].
    apply equal_true in Hfactor, Hprice.
    do 2 eexists. split; [reflexivity | split; [easy | eauto]]. }
  destruct Hcases as (k & others & -> & Hk & Hothers).
  assert (Hall : Forall2 is_of_kind (offers_in (row :: rows)) (k :: kinds_in smaller))
    by now constructor.
  repeat split; [easy | now apply (Hprofit (row :: rows)) | now rewrite <- (proj1 Hk) | easy | |].
  - destruct Hothers as [-> | (? & ? & ->)]; apply Hsmaller.
  - intros s Hs. inversion Hs as [| | ? ? ? Hskipped]; eauto using takes_none.
    destruct Hothers as [-> | (? & ? & ->)]; [auto |].
    apply Hsmaller in Hskipped as [(rest & -> & ?) |]; [left; exists rest | auto].
    split; [easy | now constructor].
Qed.

Lemma stock_has_factors jobs : stock_is_sound jobs ->
  Forall (fun k => 1 <= kind_factor k) (kinds_in jobs).
Proof. induction jobs; [constructor | intros (_ & ? & ? & _); constructor; auto]. Qed.

(** ** Reading the list *)

Definition with_jobs (kinds : list kind) (s : set) : set :=
  fold_left (fun s k => with_job k s) kinds s.

Lemma excuse_is_sound jobs slack (load : number) s :
  is_excused (line_in jobs) slack load = true -> stock_is_sound jobs -> 0 <= load ->
  subsequence s (kinds_in jobs) -> profit_of_kinds load s <= slack.
Proof.
  intros H%at_most_true Hjobs%first_job Hload Hs. rewrite value_add in H.
  specialize (Hjobs s load Hs Hload). lra.
Qed.

Lemma reading_keeps_the_sets jobs : forall parent s slack excused r r',
  read_sets jobs parent s slack excused r = Some r' -> incl (found r) (found r').
Proof.
  induction jobs as [| k line smaller IHsmaller others IHothers];
    intros parent s slack excused r r'; cbn [read_sets]; [now intros [= <-] |].
  destruct hd, (_ && _).
  - destruct (read_sets smaller) eqn:Hchild; [apply IHsmaller in Hchild | easy].
    intros Hrest%IHothers x ?. apply Hrest, Hchild. now right.
  - destruct (_ || _); [destruct Z.eqb | destruct is_excused]; eauto; now intros [= <-].
Qed.

Lemma reading_misses_no_set jobs : stock_is_sound jobs -> forall parent s slack r r',
  read_sets jobs parent s slack false r = Some r' -> 0 <= set_cost s ->
  forall kinds, subsequence kinds (kinds_in jobs) ->
  kinds = [] \/ In (with_jobs kinds s) (found r') \/ profit_of_kinds (set_cost s) kinds <= slack.
Proof.
  induction jobs as [| k line smaller IHsmaller others IHothers];
    intros Hjobs parent s slack r r' H Hcost kinds Hkinds; [inversion Hkinds; auto |].
  cbn [read_sets orb] in H. destruct (is_excused line _ _) eqn:Hexcused.
  { right. right. now apply (excuse_is_sound (Job k line smaller others)). }
  destruct Hjobs as (_ & Hk & Hsmaller & Hothers & Hcases).
  pose proof (value_place (kind_factor k) (set_cost s)) as Hplace.
  assert (Hchild : 0 <= set_cost (with_job k s)) by (cbn [with_job set_cost]; nra).
  assert (Hdear : forall rest, profit_of_kinds (set_cost (with_job k s)) rest <=
            subtract slack (kind_price k) -> profit_of_kinds (set_cost s) (k :: rest) <= slack).
  { intros rest. rewrite value_subtract, (profit_of_one_more _ _ _ _ k rest Hplace).
    cbn [with_job set_cost]. lra. }
  destruct hd, (_ && _).
  - destruct (read_sets smaller) eqn:Hread; [| easy].
    destruct (Hcases _ Hkinds) as [(rest & -> & Hrest) |]; [right | eauto].
    apply reading_keeps_the_sets in H.
    destruct (IHsmaller Hsmaller _ _ _ _ _ Hread Hchild _ Hrest) as [-> | [|]]; auto.
    left. apply H, (reading_keeps_the_sets _ _ _ _ _ _ _ Hread). now left.
  - destruct (is_excused (line_in smaller) _ _) eqn:Hexcuse; [| easy].
    destruct (Hcases _ Hkinds) as [(rest & -> & Hrest) |]; [right; right | eauto].
    now apply Hdear, (excuse_is_sound smaller).
Qed.

Definition empty_set : set := {| members := []; set_cost := zero |}.

Lemma complete_list_is_complete jobs slack entries sets kinds :
  complete_list jobs slack entries = Some sets -> stock_is_sound jobs ->
  subsequence kinds (kinds_in jobs) ->
  kinds = [] \/ In (with_jobs kinds empty_set) sets \/ profit_of_kinds 0 kinds <= slack.
Proof.
  unfold complete_list. destruct read_sets as [[[|] ? read] |] eqn:Hread; try easy.
  intros [= <-] Hjobs. rewrite <- rev_alt, <- in_rev.
  now apply (reading_misses_no_set _ Hjobs _ _ _ _ _ Hread).
Qed.
