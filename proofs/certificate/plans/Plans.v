(** * Finishing a state, and the rules Branch and Sum

    Jobs are known here by their factors 1 + α. A plan gives each machine the
    jobs to put in front of its load, the one that runs last first. *)

From Ptct.basics Require Export Arithmetic.

Fixpoint load_after (load : Q) (jobs : list Q) : Q :=
  match jobs with
  | [] => load
  | a :: earlier => load_after (a * (1 + load)) earlier
  end.

Fixpoint cost (loads : list Q) (plan : list (list Q)) : Q :=
  match loads, plan with
  | load :: others, jobs :: rest => load_after load jobs + cost others rest
  | _, _ => 0
  end.

(** T_r(loads) >= bound, where [jobs] are the r jobs still to place. *)
Definition costs_at_least (jobs loads : list Q) (bound : Q) : Prop :=
  forall plan, length plan = length loads -> Permutation (concat plan) jobs ->
    bound <= cost loads plan.

Notation are_factors := (Forall (Qle 1)).
Notation ascending := (StronglySorted Qle).
Notation descending := (StronglySorted (fun a b : Q => b <= a)).

(** ** Lists *)

Lemma two_ways_to_pick {A} (x y : A) xs ys : Permutation (x :: xs) (y :: ys) ->
  x = y /\ Permutation xs ys \/
  exists rest, Permutation xs (y :: rest) /\ Permutation ys (x :: rest).
Proof.
  intros H. destruct (Permutation_in x H (in_eq _ _)) as [-> | (before & after & ->)%in_split].
  - left. eauto using Permutation_cons_inv.
  - right. exists (before ++ after). rewrite <- Permutation_middle in *. split; [| easy].
    apply (Permutation_cons_inv (a := x)). rewrite H. constructor.
Qed.

Lemma concat_permuted {A} (l l' : list (list A)) :
  Permutation l l' -> Permutation (concat l) (concat l').
Proof. intros H. rewrite <- (map_id l), <- (map_id l'), <- !flat_map_concat_map. now rewrite H. Qed.

Lemma sum_permuted l l' : Permutation l l' -> sum l == sum l'.
Proof. induction 1; rewrite ?sum_cons; lra. Qed.

Lemma product_permuted l l' : Permutation l l' -> product l == product l'.
Proof. induction 1 as [| ? ? ? ? IH | |]; rewrite ?product_cons, ?IH; lra. Qed.

Lemma product_of_concat plan : product (concat plan) == product (map product plan).
Proof. induction plan as [| ? ? IH]; [easy |]. cbn [concat map]. now rewrite product_app, IH. Qed.

Lemma clock_at_least_1 jobs : are_factors jobs -> 1 <= product jobs.
Proof. induction 1; [easy | rewrite product_cons; nra]. Qed.

(** ** One machine *)

(** The cost is h + f·g. *)
Lemma load_after_is_linear jobs : forall load,
  load_after load jobs == load_after 0 jobs + product jobs * load.
Proof.
  induction jobs as [| a jobs IH]; intros load; cbn [load_after]; [cbn; ring |].
  rewrite (IH (a * (1 + load))), (IH (a * (1 + 0))), product_cons. ring.
Qed.

#[export] Instance load_after_respects_equality : Proper (Qeq ==> eq ==> Qeq) load_after.
Proof.
  intros g g' H jobs ? <-. now rewrite (load_after_is_linear _ g), H, <- load_after_is_linear.
Qed.

Lemma load_after_gains jobs g g' gain : are_factors jobs -> 0 <= gain -> g + gain <= g' ->
  load_after g jobs + gain <= load_after g' jobs.
Proof.
  intros ?%clock_at_least_1 ? ?. rewrite (load_after_is_linear _ g), (load_after_is_linear _ g').
  nra.
Qed.

Lemma load_after_app late early load :
  load_after load (late ++ early) = load_after (load_after load late) early.
Proof. revert load. induction late; cbn; auto. Qed.

Lemma each_job_costs_1 jobs : are_factors jobs -> forall load, 0 <= load ->
  load + size jobs <= load_after load jobs.
Proof.
  unfold size. induction 1 as [| a jobs Ha _ IH]; intros load Hload; cbn [load_after length].
  - change (Qnat 0) with 0. lra.
  - rewrite Qnat_succ. assert (Hnext : 0 <= a * (1 + load)) by nra. apply IH in Hnext. nra.
Qed.

Lemma largest_job_may_run_last a early late : are_factors (late ++ early) ->
  Forall (fun b => b <= a) late ->
  forall load, load_after load (a :: late ++ early) <= load_after load (late ++ a :: early).
Proof.
  induction late as [| b late IH]; intros Hfactors Hlargest load; [apply Qle_refl |].
  apply Forall_cons_iff in Hfactors as [_ Hfactors], Hlargest as [Hb Hlargest].
  eapply Qle_trans; [| apply (IH Hfactors Hlargest)]. cbn [load_after app].
  rewrite <- (Qplus_0_r (load_after _ _)). apply load_after_gains; [easy | easy | lra].
Qed.

(** ** The order of the machines does not matter *)

Lemma plan_follows_loads loads loads' : Permutation loads loads' ->
  forall plan, length plan = length loads ->
  exists plan', length plan' = length loads' /\ Permutation (concat plan') (concat plan) /\
                cost loads' plan' == cost loads plan.
Proof.
  induction 1 as [| g ? ? _ IH | g g' others | ? ? ? _ IH _ IH']; intros plan Hlength.
  - now exists plan.
  - destruct plan as [| jobs plan]; [easy |].
    destruct (IH plan) as (plan' & ? & Hsame & ?); [auto |].
    exists (jobs :: plan'). cbn. rewrite Hsame. repeat split; [lia | easy | lra].
  - destruct plan as [| jobs [| jobs' plan]]; try easy. exists (jobs' :: jobs :: plan). cbn.
    repeat split; [easy | apply Permutation_app_swap_app | lra].
  - destruct (IH plan Hlength) as (middle & Hmiddle & ? & ?).
    destruct (IH' middle Hmiddle) as (plan' & ? & Hsame & ?).
    exists plan'. rewrite Hsame. repeat split; [easy | easy | lra].
Qed.

Lemma bound_permuted jobs loads loads' bound :
  Permutation loads' loads -> costs_at_least jobs loads bound -> costs_at_least jobs loads' bound.
Proof.
  intros Hloads H plan Hlength Hall.
  destruct (plan_follows_loads _ _ Hloads plan Hlength) as (plan' & ? & Hsame & <-).
  apply H; [| rewrite Hsame]; easy.
Qed.

Lemma bound_weakened jobs loads bound lower :
  costs_at_least jobs loads bound -> lower <= bound -> costs_at_least jobs loads lower.
Proof. intros H ? plan ? ?. eapply Qle_trans; eauto. Qed.

Lemma bound_for_equal_load jobs g g' others bound : g == g' ->
  costs_at_least jobs (g :: others) bound -> costs_at_least jobs (g' :: others) bound.
Proof.
  intros Hg H [| first plan] ? ?; [easy |]. cbn [cost]. rewrite <- Hg. now apply (H (_ :: _)).
Qed.

(** The machine that holds job [a] may be named first. *)
Lemma machine_of_job a plan : forall loads, length plan = length loads -> In a (concat plan) ->
  exists load others late early rest,
    Permutation loads (load :: others) /\ length rest = length others /\
    Permutation (concat plan) (a :: (late ++ early) ++ concat rest) /\
    cost loads plan == load_after load (late ++ a :: early) + cost others rest.
Proof.
  induction plan as [| jobs plan IH]; intros [| g loads] Hlength; try easy.
  injection Hlength as Hlength. cbn [concat cost].
  intros [(late & early & ->)%in_split | Hlater]%in_app_or.
  - exists g, loads, late, early, plan. repeat split; try easy.
    now rewrite <- (Permutation_middle late).
  - destruct (IH _ Hlength Hlater)
      as (load & others & late & early & rest & Hloads & ? & Hjobs & ?).
    exists load, (g :: others), late, early, (jobs :: rest). cbn.
    repeat split; [rewrite Hloads; constructor | lia | rewrite Hjobs | lra].
    apply (Permutation_app_swap_app jobs (a :: late ++ early)).
Qed.

(** ** Branch *)

Lemma branch_rule a jobs loads bound : are_factors jobs -> Forall (fun b => b <= a) jobs ->
  (forall load others, Permutation loads (load :: others) ->
     costs_at_least jobs (a * (1 + load) :: others) bound) ->
  costs_at_least (a :: jobs) loads bound.
Proof.
  intros Hfactors Hlargest Hchildren plan Hlength Hall.
  destruct (machine_of_job a plan loads Hlength)
    as (load & others & late & early & rest & Hloads & ? & Hjobs & ->); [rewrite Hall; now left |].
  rewrite Hjobs in Hall. apply Permutation_cons_inv in Hall.
  eapply Qle_trans; [apply (Hchildren _ _ Hloads ((late ++ early) :: rest)); cbn; auto |].
  rewrite <- Hall in Hfactors, Hlargest. rewrite !Forall_app in Hlargest.
  apply Forall_app in Hfactors. now apply Qplus_le_l, largest_job_may_run_last.
Qed.

Lemma equal_loads_are_one_choice jobs a g g' others others' bound :
  Permutation (g :: others) (g' :: others') -> g == g' ->
  costs_at_least jobs (a * (1 + g) :: others) bound ->
  costs_at_least jobs (a * (1 + g') :: others') bound.
Proof.
  intros [[<- Hsame] | (rest & Hothers & Hothers')]%two_ways_to_pick Hequal H.
  - revert H. apply bound_permuted. now rewrite Hsame.
  - apply (bound_for_equal_load _ (a * (1 + g))); [now rewrite Hequal |].
    eapply bound_permuted; [rewrite Hothers'; apply perm_swap |].
    apply (bound_for_equal_load _ g'); [easy |].
    revert H. apply bound_permuted. rewrite Hothers. apply perm_swap.
Qed.

(** If the lighter machine gets a job, the two trade it for job r; if it gets
    none, it takes over all that the heavier one has. *)
Lemma alike_jobs_prefer_the_lighter_machine jobs a light heavy others bound :
  1 <= a -> Forall (Qeq a) jobs -> light <= heavy ->
  costs_at_least jobs (a * (1 + light) :: heavy :: others) bound ->
  costs_at_least jobs (a * (1 + heavy) :: light :: others) bound.
Proof.
  intros Ha Halike Hlighter H [| first [| second plan]] Hlength Hall; try easy.
  rewrite <- Hall in Halike. cbn [concat] in *. rewrite !Forall_app in Halike.
  destruct Halike as (Hfirst & Hsecond & _). destruct Hsecond as [| b second Hb _].
  - specialize (H (first :: [] :: plan) Hlength Hall). cbn [cost load_after] in *.
    enough (load_after (a * (1 + light)) first + (heavy - light) <=
            load_after (a * (1 + heavy)) first) by lra.
    apply load_after_gains; [| lra | nra]. revert Hfirst. apply Forall_impl. intros. lra.
  - eapply Qle_trans; [apply (H (second :: (b :: first) :: plan) Hlength) |].
    + rewrite <- Hall. cbn. rewrite <- !Permutation_middle. constructor.
      apply Permutation_app_swap_app.
    + cbn [cost load_after]. rewrite <- Hb. lra.
Qed.

(** ** Sum *)

Lemma nothing_left_to_place loads : costs_at_least [] loads (sum loads).
Proof.
  intros plan Hlength Hempty%Permutation_sym%Permutation_nil%concat_nil_Forall.
  revert loads Hlength.
  induction Hempty as [| jobs plan -> _ IH]; intros [| g loads] Hlength; try easy.
  rewrite sum_cons. apply Qplus_le_r, IH. auto.
Qed.

Lemma sum_rule jobs : descending jobs -> are_factors jobs ->
  forall loads, Forall (Qle 0) loads -> costs_at_least jobs loads (sum loads + sum jobs).
Proof.
  induction 1 as [| a jobs _ IH Hlargest]; intros Hfactors loads Hloads.
  - eapply bound_weakened; [apply nothing_left_to_place | cbn; lra].
  - apply Forall_cons_iff in Hfactors as [Ha Hfactors]. apply branch_rule; try easy.
    intros load others Hsame. rewrite Hsame in Hloads. apply Forall_cons_iff in Hloads as [].
    eapply bound_weakened; [apply IH; [| constructor]; try easy; nra |].
    rewrite (sum_permuted _ _ Hsame), !sum_cons. nra.
Qed.
