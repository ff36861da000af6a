(** * Every schedule is matched or beaten by an assignment of the listed jobs *)

From Ptct.certificate.variants.soundness Require Export Assignments.
From Ptct.variants Require Export Exchange.

Section Reduction.
  Variable V : variant.

  Definition data_of (j : job) : job_data :=
    {| job_rate := rate V j; job_base_time := base_time V j; job_weight := counted_weight V j |}.

  Lemma finish_of_data j start : finish (data_of j) start == start + duration V j start.
  Proof. unfold finish, multiplier, duration. cbn [data_of job_rate job_base_time]. ring. Qed.

  Hypothesis V_is_valid : valid_variant V.

  Lemma data_is_a_job j : is_job (data_of j).
  Proof. repeat split; try apply (job_data_nonneg V V_is_valid). now apply counted_weight_nonneg. Qed.

  (** ** One machine: leave jobs out, and sort the others *)

  Lemma job_may_be_left_out j jobs others : no_worse V jobs others -> no_worse V jobs (j :: others).
  Proof.
    intros H early late Hstarts. pose proof (duration_nonneg V V_is_valid j late).
    pose proof (counted_weight_nonneg V V_is_valid j).
    specialize (H early (late + duration V j late)). cbn [last_clock weighted_sum]. nra.
  Qed.

  Lemma jobs_may_be_left_out jobs : forall chosen, NoDup chosen -> incl chosen jobs ->
    exists kept, Permutation chosen kept /\ no_worse V kept jobs.
  Proof.
    induction jobs as [| j jobs IH]; intros chosen Hdistinct Hamong.
    { apply incl_l_nil in Hamong as ->. exists []. auto using no_worse_refl. }
    destruct (in_dec Nat.eq_dec j chosen) as [(before & after & ->)%in_split | Hj].
    - apply NoDup_remove in Hdistinct as [Hdistinct Hj]. destruct (IH _ Hdistinct) as (kept & Hsame & ?).
      { intros k Hk. destruct (Hamong k) as [<- |]; [rewrite <- Permutation_middle; now right | easy ..]. }
      exists (j :: kept). rewrite <- Permutation_middle, Hsame. auto using no_worse_cons.
    - destruct (IH _ Hdistinct) as (kept & ? & ?); [intros k Hk; now destruct (Hamong k Hk) as [<- |] |].
      exists kept. auto using job_may_be_left_out.
  Qed.

  Lemma listed_jobs_are_no_worse chosen jobs :
    StronglySorted (may_precede V) chosen -> NoDup chosen -> incl chosen jobs -> no_worse V chosen jobs.
  Proof.
    intros Hsorted Hdistinct (kept & Hsame & Hkept)%(jobs_may_be_left_out _ _ Hdistinct).
    eapply no_worse_trans; [| exact Hkept]. now apply exchange_order_is_no_worse.
  Qed.

  (** ** All machines *)

  Variable pool : list nat.
  Hypothesis machines_are_distinct : NoDup pool.

  Lemma assignment_by_machines order vector : Forall2 (fun _ k => In k pool) order vector ->
    let p := combine (map data_of order) vector in
    assigns pool (map data_of order) p /\
    forall f g : nat -> Q, (forall i, f i == g i) ->
      (forall i, final f p i == last_clock V (g i) (jobs_on order vector i)) /\
      weighted f p == sum_over pool (fun i => weighted_sum V (g i) (jobs_on order vector i)).
  Proof.
    induction 1 as [| j k order vector Hk _ [Hassigns IH]]; cbn [map combine weighted final].
    { split; [constructor | split; [easy |]]. cbn. now rewrite sum_constant, Qmult_0_r. }
    split; [auto using assigns, data_is_a_job |]. intros f g Hsame.
    assert (Hfinish : finish (data_of j) (f k) == g k + duration V j (g k)).
    { rewrite <- finish_of_data. unfold finish. now rewrite Hsame. }
    destruct (IH (advance f (data_of j) k) (fun i => if k =? i then g i + duration V j (g i) else g i))
      as [Hends Hsum].
    { intros i. unfold advance. rewrite (Nat.eqb_sym i k). now destruct (Nat.eqb_spec k i) as [<- |]. }
    split; [intros i; rewrite Hends, jobs_on_cons; now destruct (k =? i) |].
    rewrite Hsum, Hfinish, Qplus_comm. symmetry. apply sum_changed_once with k; try easy.
    - rewrite jobs_on_cons, Nat.eqb_refl. apply Qplus_comm.
    - intros i Hi. rewrite jobs_on_cons. now destruct (Nat.eqb_spec k i) as [<- |].
  Qed.

  Lemma vector_of_a_schedule (s : schedule) order : NoDup order -> incl order (concat s) ->
    (forall j k, In j (nth k s []) -> In k pool) ->
    exists vector, Forall2 (fun _ k => In k pool) order vector /\
      forall i, NoDup (jobs_on order vector i) /\ incl (jobs_on order vector i) (nth i s []).
  Proof.
    intros Hdistinct Hamong Hused. induction Hdistinct as [| j order Hnew _ IH].
    { exists []. repeat constructor. easy. }
    apply incl_cons_inv in Hamong as [(own & Hown & Hj)%in_concat (vector & Hpool & Hvector)%IH].
    apply (In_nth _ _ []) in Hown as (k & _ & <-). exists (k :: vector). split; [eauto |].
    intros i. rewrite jobs_on_cons. destruct (Hvector i), (Nat.eqb_spec k i) as [<- |]; [| easy].
    split; [constructor; [now intros ?%jobs_on_included | easy] | now apply incl_cons].
  Qed.

  Lemma some_assignment_is_no_worse (s : schedule) order u : 0 <= u ->
    StronglySorted (may_precede V) order -> NoDup order -> incl order (concat s) ->
    (forall j k, In j (nth k s []) -> In k pool) ->
    let ending i := last_clock V (start_time V i) (nth i s []) in
    exists p, assigns pool (map data_of order) p /\ (forall i, final (start_time V) p i <= ending i) /\
      full_cost pool u (start_time V) p <=
      sum_over pool (fun i => weighted_sum V (start_time V i) (nth i s []) + u * ending i).
  Proof.
    intros Hu Hsorted Hdistinct Hamong Hused ending.
    destruct (vector_of_a_schedule s order) as (vector & Hpool & Hvector); try easy.
    destruct (assignment_by_machines order vector Hpool) as [Hassigns Hfigures].
    destruct (Hfigures (start_time V) (start_time V)) as [Hends Hsum]; [easy |].
    assert (Hbetter := fun i => listed_jobs_are_no_worse _ _ (jobs_on_sorted _ order i Hsorted vector)
              (proj1 (Hvector i)) (proj2 (Hvector i)) _ _
              (conj (start_time_nonneg V V_is_valid i) (Qle_refl _))).
    eexists. split; [exact Hassigns | split; [intros i; rewrite Hends; apply Hbetter |]].
    unfold full_cost. rewrite Hsum, <- sum_scaled, <- sum_of_sums. apply sum_le. intros i _.
    rewrite Hends. specialize (Hbetter i). unfold ending. nra.
  Qed.
End Reduction.
