(** * The mathematics of the level rule

    A stage takes away whichever jobs run last, so the jobs that stay are not
    the smallest. They still outweigh the smallest, and that is enough. *)

From Ptct.certificate.plans Require Export Plans.
From Ptct.certificate.level Require Export Means.

(** Each of [smallest] is matched by a job of its own that is no smaller. *)
Fixpoint outweigh (jobs smallest : list Q) : Prop :=
  match smallest with
  | [] => are_factors jobs
  | a :: smaller =>
      exists b rest, Permutation jobs (b :: rest) /\ 1 <= a <= b /\ outweigh rest smaller
  end.

Lemma outweigh_permuted jobs jobs' smallest :
  Permutation jobs jobs' -> outweigh jobs smallest -> outweigh jobs' smallest.
Proof. intros H. destruct smallest; cbn; now setoid_rewrite H. Qed.

Lemma outweigh_itself jobs : are_factors jobs -> outweigh jobs jobs.
Proof. induction 1 as [| a jobs]; [constructor |]. exists a, jobs. repeat split; easy || lra. Qed.

Lemma outweigh_factors smallest : forall jobs, outweigh jobs smallest -> are_factors jobs.
Proof.
  induction smallest; [easy |]. intros jobs (b & rest & -> & ? & ?). constructor; [lra | auto].
Qed.

Lemma outweigh_product smallest : forall jobs, outweigh jobs smallest ->
  1 <= product smallest <= product jobs.
Proof.
  induction smallest as [| a smaller IH]; [now intros jobs ?%clock_at_least_1 |].
  intros jobs (b & rest & ->%product_permuted & ? & ?%IH). rewrite !product_cons. split; nra.
Qed.

Lemma outweigh_without_one smallest : descending smallest -> forall x jobs,
  outweigh (x :: jobs) smallest -> outweigh jobs (tl smallest).
Proof.
  induction 1 as [| a smaller _ IH Ha]; intros x jobs; [apply Forall_inv_tail |].
  intros (b & rest & [[-> Hsame] | (others & Hjobs & Hrest)]%two_ways_to_pick & Hb & Hsmaller).
  - now apply (outweigh_permuted rest).
  - apply (outweigh_permuted (b :: others)); [easy |].
    pose proof (IH _ _ (outweigh_permuted _ _ _ Hrest Hsmaller)).
    destruct Ha; [constructor; [lra | easy] |]. destruct Hsmaller as (? & ? & _ & ? & _).
    exists b, others. repeat split; easy || lra.
Qed.

Lemma outweigh_without_some count : forall smallest removed jobs,
  descending smallest -> (length removed <= count)%nat ->
  outweigh (removed ++ jobs) smallest -> outweigh jobs (skipn count smallest).
Proof.
  induction count as [| count IH]; intros smallest removed jobs Hsorted Hcount H.
  { now destruct removed. }
  replace (skipn (S count) smallest) with (skipn count (tl smallest))
    by now destruct smallest, count.
  assert (descending (tl smallest)) by (destruct Hsorted; [constructor | easy]).
  destruct removed as [| x removed]; cbn in Hcount.
  - apply (IH _ []); [easy | cbn; lia |]. apply (outweigh_without_one _ Hsorted 1). clear - H.
    cbn in *. revert jobs H.
    induction smallest as [| a smaller IH]; intros jobs; [now constructor |].
    intros (b & rest & Hsame & ? & ?%IH). exists b, (1 :: rest). rewrite Hsame.
    now split; [constructor |].
  - apply (IH _ removed); [easy | lia | now apply (outweigh_without_one _ Hsorted x)].
Qed.

(** Jobs that outweigh [smallest] cost at least [bound], and 1 more for each
    job to spare. In the terms of docs/certificates.md: X + t + Σ (w_i − 1) >= bound. *)
Definition level_holds (smallest loads : list Q) (bound : Q) : Prop :=
  forall plan, length plan = length loads -> outweigh (concat plan) smallest ->
    bound + size (concat plan) - size smallest <= cost loads plan.

Lemma level_weakened smallest loads bound lower :
  level_holds smallest loads bound -> lower <= bound -> level_holds smallest loads lower.
Proof. intros H ? plan Hlength Hjobs. specialize (H plan Hlength Hjobs). lra. Qed.

Lemma level_rule jobs loads bound :
  are_factors jobs -> level_holds jobs loads bound -> costs_at_least jobs loads bound.
Proof.
  intros Hfactors%outweigh_itself H plan Hlength Hall.
  specialize (H plan Hlength (outweigh_permuted _ _ _ (Permutation_sym Hall) Hfactors)).
  unfold size in H. rewrite (Permutation_length Hall) in H. lra.
Qed.

Lemma size_app {A} (l l' : list A) : size (l ++ l') == size l + size l'.
Proof. unfold size. rewrite app_length. apply Qnat_add. Qed.

Lemma size_cons {A} (x : A) l : size (x :: l) == size l + 1.
Proof. apply Qnat_succ. Qed.

(** ** L_0 = 0, L_t >= L_(t-1) + a_t, and the end of the stages *)

Lemma level_of_no_jobs m : level_holds [] (repeat 0 m) 0.
Proof.
  intros plan. rewrite repeat_length. intros <-. change (size []) with 0. cbn [outweigh].
  induction plan as [| jobs plan IH]; [easy |]. cbn [concat length repeat cost].
  intros [Hjobs ?%IH]%Forall_app. pose proof (each_job_costs_1 jobs Hjobs 0 (Qle_refl 0)).
  rewrite size_app. lra.
Qed.

Lemma level_of_one_more_job m a smaller bound :
  level_holds smaller (repeat 0 m) bound -> level_holds (a :: smaller) (repeat 0 m) (a + bound).
Proof.
  intros H plan Hlength (b & kept & Hall & Hb & Hkept).
  destruct (machine_of_job b plan _ Hlength)
    as (load & others & late & early & rest & Hloads & ? & Hjobs & ->); [rewrite Hall; now left |].
  apply Permutation_sym, Permutation_repeat in Hloads.
  assert (load = 0) as -> by (destruct m; now inversion Hloads). rewrite <- Hloads in H.
  rewrite Hall in Hjobs. apply Permutation_cons_inv in Hjobs.
  apply (outweigh_permuted _ _ _ Hjobs) in Hkept.
  specialize (H ((late ++ early) :: rest) ltac:(cbn; lia) Hkept). cbn [concat cost] in H.
  apply outweigh_factors in Hkept. rewrite !Forall_app in Hkept.
  destruct Hkept as [[Hlate Hearly] _].
  assert (load_after 0 (late ++ early) + b <= load_after 0 (late ++ b :: early)).
  { rewrite !load_after_app. pose proof (each_job_costs_1 late Hlate 0 (Qle_refl 0)).
    pose proof (Qnat_nonneg (length late)). unfold size in *. cbn [load_after].
    apply load_after_gains; [easy | lra | nra]. }
  unfold size in *. rewrite (Permutation_length Hall). cbn [length].
  rewrite (Permutation_length Hjobs), !Qnat_succ. lra.
Qed.

Lemma level_with_loads smallest loads bound : Forall (Qle 0) loads ->
  level_holds smallest (repeat 0 (length loads)) bound ->
  level_holds smallest loads (sum loads + bound).
Proof.
  intros Hloads H plan Hlength Hjobs. specialize (H plan). rewrite repeat_length in H.
  specialize (H Hlength Hjobs). apply outweigh_factors in Hjobs.
  enough (cost (repeat 0 (length loads)) plan + sum loads <= cost loads plan) by lra.
  clear H. revert plan Hlength Hjobs.
  induction Hloads as [| g loads Hg _ IH]; intros [| jobs plan]; try easy. intros [= Hlength].
  intros [Hjobs Hrest]%Forall_app. specialize (IH plan Hlength Hrest).
  pose proof (load_after_gains jobs 0 g g Hjobs Hg). cbn [length repeat cost]. rewrite sum_cons.
  lra.
Qed.

(** ** A stage *)

(** [is_stage q loads shares after]: q machines advance, and the others wait. *)
Inductive is_stage : nat -> list Q -> list Q -> list Q -> Prop :=
  | no_machine : is_stage 0 [] [] []
  | advances q g s g' loads shares after : s == 1 + g -> g' == 0 ->
      is_stage q loads shares after -> is_stage (S q) (g :: loads) (s :: shares) (g' :: after)
  | waits q g s g' loads shares after : g' == g - s ->
      is_stage q loads shares after -> is_stage q (g :: loads) (s :: shares) (g' :: after).

Lemma stage_has_a_share_each q loads shares after :
  is_stage q loads shares after -> length shares = length loads /\ length after = length loads.
Proof. induction 1; cbn; lia. Qed.

(** The terms s_i·f_i. *)
Fixpoint shared_clocks (shares : list Q) (plan : list (list Q)) : list Q :=
  match shares, plan with
  | s :: shares, jobs :: plan => s * product jobs :: shared_clocks shares plan
  | _, _ => []
  end.

Lemma shared_clocks_multiply shares : Forall (Qle 0) shares ->
  forall plan, length plan = length shares -> are_factors (concat plan) ->
  let terms := shared_clocks shares plan in
  length terms = length shares /\ Forall (Qle 0) terms /\
  product terms == product (concat plan) * product shares /\ 0 <= product shares.
Proof.
  induction 1 as [| s shares Hs _ IH]; intros [| jobs plan] Hlength; try easy; [now cbn |].
  injection Hlength as Hlength.
  intros [?%clock_at_least_1 Hrest]%Forall_app.
  destruct (IH plan Hlength Hrest) as (? & ? & Hproduct & ?).
  cbn [shared_clocks concat length]. rewrite !product_cons, product_app, Hproduct.
  repeat split; [lia | constructor; [nra | easy] | ring | nra].
Qed.

Lemma stage_lowers_the_cost q loads shares after : is_stage q loads shares after ->
  forall plan, length plan = length loads ->
  exists plan' removed,
    length plan' = length after /\ (length removed <= q)%nat /\
    Permutation (concat plan) (removed ++ concat plan') /\
    cost loads plan + Qnat q - size removed == cost after plan' + sum (shared_clocks shares plan).
Proof.
  induction 1 as [| ? g s g' ? ? ? Hs Hg' _ IH | ? g s g' ? ? ? Hg' _ IH];
    intros [| jobs plan] Hlength; try easy; [now exists [], [] | |];
    destruct (IH plan (eq_add_S _ _ Hlength)) as (plan' & removed & ? & ? & Hsame & Hcost);
    [destruct jobs as [| a jobs] |].
  - exists ([] :: plan'), removed. cbn [length concat cost shared_clocks load_after app].
    rewrite sum_cons, Qnat_succ. change (product []) with 1. repeat split; [lia | lia | easy | lra].
  - exists (jobs :: plan'), (a :: removed). cbn [length concat cost shared_clocks load_after app].
    rewrite sum_cons, Qnat_succ, size_cons, product_cons, Hsame, Hs, Hg',
      (load_after_is_linear _ (a * _)).
    repeat split; [lia | lia | constructor; apply Permutation_app_swap_app | lra].
  - exists (jobs :: plan'), removed. cbn [length concat cost shared_clocks].
    rewrite sum_cons, Hsame, (load_after_is_linear _ g), (load_after_is_linear _ g'), Hg'.
    repeat split; [lia | lia | apply Permutation_app_swap_app | lra].
Qed.

Lemma level_of_earning q loads shares after smallest earned bound :
  is_stage q loads shares after -> descending smallest -> (q <= length smallest)%nat ->
  (forall plan, length plan = length loads -> outweigh (concat plan) smallest ->
     earned <= sum (shared_clocks shares plan)) ->
  level_holds (skipn q smallest) after bound -> level_holds smallest loads (earned + bound).
Proof.
  intros Hstage Hsorted Hq Hearned H plan Hlength Hjobs. specialize (Hearned plan Hlength Hjobs).
  destruct (stage_lowers_the_cost _ _ _ _ Hstage plan Hlength)
    as (plan' & removed & Hlength' & Hremoved & Hsame & Hcost).
  apply (outweigh_permuted _ _ _ Hsame), (outweigh_without_some q) in Hjobs; try easy.
  specialize (H plan' Hlength' Hjobs). unfold size in *.
  rewrite (Permutation_length Hsame), app_length, Qnat_add.
  replace (length smallest) with (q + length (skipn q smallest))%nat by (rewrite skipn_length; lia).
  rewrite Qnat_add. lra.
Qed.

Lemma level_of_stage q loads shares after smallest root bound :
  is_stage q loads shares after -> descending smallest -> (q <= length smallest)%nat ->
  Forall (Qle 0) shares -> root ^^ length loads <= product smallest * product shares ->
  level_holds (skipn q smallest) after bound ->
  level_holds smallest loads (size loads * root + bound).
Proof.
  intros Hstage Hsorted Hq Hshares Hroot. apply (level_of_earning _ _ _ _ _ _ _ Hstage Hsorted Hq).
  intros plan Hlength Hjobs. destruct (stage_has_a_share_each _ _ _ _ Hstage) as [Hcount _].
  destruct (shared_clocks_multiply shares Hshares plan) as (Hterms & ? & Hproduct & ?);
    [lia | now apply (outweigh_factors smallest) |].
  unfold size. rewrite <- Hcount, <- Hterms in *. apply inequality_of_means; [easy |].
  rewrite Hproduct. apply outweigh_product in Hjobs. nra.
Qed.

Lemma all_machines_advance m : is_stage m (repeat 0 m) (repeat 1 m) (repeat 0 m).
Proof. induction m; now constructor. Qed.

(** A stage from no loads in which nobody waits earns any bound on the sum of the clocks. *)
Lemma level_of_last_jobs m smallest earned bound :
  descending smallest -> (m <= length smallest)%nat ->
  (forall plan, length plan = m -> outweigh (concat plan) smallest ->
     earned <= sum (map product plan)) ->
  level_holds (skipn m smallest) (repeat 0 m) bound ->
  level_holds smallest (repeat 0 m) (earned + bound).
Proof.
  intros Hsorted Hm Hearned.
  apply (level_of_earning _ _ _ _ _ _ _ (all_machines_advance m) Hsorted Hm).
  rewrite repeat_length. intros plan <- ?. eapply Qle_trans; [now apply (Hearned plan) |].
  clear. induction plan; [easy |]. cbn [map length repeat shared_clocks]. rewrite !sum_cons. lra.
Qed.
