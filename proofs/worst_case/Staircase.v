(** * On two machines the ratio comes as close to q^(n-3) as one likes

    On the staircase of Stairs.v, the best is to run the last job after one
    other, the smallest. But each trimming exchanges a job that runs alone for
    the next, q times as large, because that lowers h for the moment. *)

From Ptct.worst_case Require Export Exchange Stairs.

Section Staircase.
  Variables (I : instance) (epsilon K : Q) (top : nat).
  Local Notation q := (1 + delta I epsilon).
  Local Notation stair := (stair K q).
  Local Notation all_clock := (all_clock K q).
  Local Notation all_total := (all_total K q).
  Local Notation state_of := (state_of Corrected I).
  Local Notation child j := (assign Corrected I (sgr_rate I j)).
  Local Notation kept := (kept Corrected least_h I epsilon).
  Local Notation generated := (generated Corrected least_h I epsilon).

  Hypothesis I_has_factors : has_factors I (S (S top)) (staircase K q top).
  Hypothesis epsilon_in_range : 0 < epsilon <= 1.
  Hypothesis K_is_large : 64 <= K.

  Let I_is_valid := instance_is_valid I_has_factors.
  Let job_count_is := has_n_jobs _ _ _ I_has_factors.
  Local Hint Resolve least_h_picks_a_member : core.

  Lemma staircase_delta : 0 < delta I epsilon <= 1.
  Proof. pose proof (delta_equation I epsilon). pose proof (Qnat_nonneg (job_count I)). nra. Qed.

  Lemma stair_is_near_K j : (j <= top)%nat -> K <= stair j <= 2 * K.
  Proof.
    intros Hj. pose proof staircase_delta. split; [apply (stairs_rise K q) with j; (lra || easy) |].
    pose proof (growth_stays_within_epsilon I epsilon (pred j) ltac:(lra) ltac:(lia)).
    unfold Stairs.stair. nra.
  Qed.

  Lemma clock_after_a_stair j s k i : (j <= top)%nat -> (i < 2)%nat ->
    f i (child j s k) == if i =? k then f i s * stair j else f i s.
  Proof.
    intros Hj Hi. rewrite (clock_of_child I_has_factors) by lia. unfold staircase.
    now apply Nat.leb_le in Hj as ->.
  Qed.

  Lemma h_after_a_stair j s k : (j <= top)%nat -> h (child j s k) == h s + f k s * stair j.
  Proof.
    intros Hj. rewrite (h_of_child I_has_factors) by lia. unfold staircase.
    now apply Nat.leb_le in Hj as ->.
  Qed.

  Lemma clocks_multiply j x : is_vector I j x -> (j <= S top)%nat -> forall i, (i < 2)%nat ->
    f i (state_of x) * f (1 - i) (state_of x) == all_clock j.
  Proof.
    revert j x. refine (vector_induction I _ _ _).
    - intros _ i Hi. now rewrite !(clock_initially I_has_factors) by lia.
    - intros j x k Hx Hk%(is_one_of_two I_has_factors) IH Hj i Hi. cbn [Stairs.all_clock].
      rewrite (state_of_append I j), !clock_after_a_stair, <- (IH ltac:(lia) i Hi) by (easy || lia).
      destruct (Nat.eqb_spec i k), (Nat.eqb_spec (1 - i) k); (lia || ring).
  Qed.

  (** ** The kinds of states, as seen from machine i *)

  Definition idle (j i : nat) (s : state) : Prop := f i s == 1 /\ h s == all_total j.
  Definition busy (i : nat) (s : state) : Prop := K * K <= f i s.
  (** In layer j+1, machine i runs only the latest job. *)
  Definition fresh (j i : nat) (s : state) : Prop :=
    f i s == stair j /\ h s == all_total j + stair j.
  (** In layer j+2, it runs only the job before the latest. *)
  Definition stale (j i : nat) (s : state) : Prop :=
    f i s == stair j /\ h s == all_total j + stair j + all_clock j * stair (S j).

  Definition none_stale (j i : nat) (Y : list state) : Prop :=
    (exists s, In s Y /\ idle (S j) i s) /\
    forall s, In s Y -> idle (S j) i s \/ fresh j i s \/ busy i s.

  Lemma children_of_idle j i s k : (j <= top)%nat -> (i < 2)%nat -> (k < 2)%nat -> In s (kept j) ->
    idle j i s -> if i =? k then fresh j i (child j s k) else idle (S j) i (child j s k).
  Proof.
    intros Hj Hi Hk (x & Hx & ->)%kept_is_layer [Hf Hh]; [| easy].
    pose proof (clocks_multiply j x Hx ltac:(lia) i Hi) as Hother. rewrite Hf, Qmult_1_l in Hother.
    pose proof (clock_after_a_stair j (state_of x) k i Hj Hi) as Hclock. unfold fresh, idle.
    destruct (Nat.eqb_spec i k) as [<- |]; rewrite Hclock, h_after_a_stair, Hh, Hf by easy.
    - split; ring.
    - replace k with (1 - i)%nat by lia. now rewrite Hother.
  Qed.

  Lemma kinds_before_trimming j i :
    (S j <= top)%nat -> (i < 2)%nat -> none_stale j i (kept (S j)) ->
    forall t, In t (generated (S (S j))) ->
    idle (S (S j)) i t \/ fresh (S j) i t \/ stale j i t \/ busy i t.
  Proof.
    intros Hj Hi [_ Hkinds] t (s & k & Hs & Hk%(is_one_of_two I_has_factors) & ->)%in_generated.
    pose proof (clock_after_a_stair (S j) s k i Hj Hi) as Hclock.
    pose proof (stair_is_near_K j ltac:(lia)). pose proof (stair_is_near_K (S j) Hj).
    destruct (Hkinds s Hs) as [Hidle | [[Hf Hh] | Hbusy]]; unfold busy in *.
    - apply (children_of_idle _ _ _ k) in Hidle; [| easy ..]. destruct (i =? k); auto.
    - do 2 right. destruct (Nat.eqb_spec i k); [right; nra | left]. split; [lra |].
      apply kept_is_layer in Hs as (x & Hx & ->); [| easy].
      pose proof (clocks_multiply _ x Hx ltac:(lia) i Hi) as Hother.
      cbn [Stairs.all_clock] in Hother. rewrite Hf, Qmult_comm in Hother.
      apply Qmult_inj_r in Hother; [| lra]. replace k with (1 - i)%nat by lia.
      now rewrite h_after_a_stair, Hh, Hother.
    - do 3 right. assert (0 <= f i s) by nra. destruct (i =? k); nra.
  Qed.

  Lemma idle_has_both_children j i : (j <= top)%nat -> (i < 2)%nat ->
    (exists s, In s (kept j) /\ idle j i s) ->
    (exists t, In t (generated (S j)) /\ idle (S j) i t) /\
    (exists t, In t (generated (S j)) /\ fresh j i t).
  Proof.
    intros Hj Hi (s & Hs & Hidle). pose proof (two_machines _ _ _ I_has_factors).
    split; [exists (child j s (1 - i)%nat) | exists (child j s i)];
      (split; [apply in_generated; eexists s, _; repeat split; [easy | lia] |]).
    - apply (children_of_idle _ _ _ (1 - i)) in Hidle; try (easy || lia).
      now destruct (Nat.eqb_spec i (1 - i)); [lia |].
    - apply (children_of_idle _ _ _ i) in Hidle; try easy. now rewrite Nat.eqb_refl in Hidle.
  Qed.

  (** ** Trimming keeps an idle state and drops the stale ones *)

  Lemma trimming_keeps_an_idle_state j i : (j <= top)%nat -> (i < 2)%nat ->
    (exists s, In s (kept j) /\ idle j i s) ->
    (forall t, In t (kept (S j)) -> idle (S j) i t \/ fresh j i t \/ busy i t) ->
    none_stale j i (kept (S j)).
  Proof.
    intros Hj Hi Hidle Hkinds. split; [| easy]. rewrite kept_before_the_last in * by lia.
    apply idle_has_both_children in Hidle as [(s & Hs & Hf & _) _]; [| easy ..].
    destruct (trim_keeps_a_close_state (rule := Corrected) least_h I epsilon)
      with (j := S j) (5 := Hs) as (t & Ht & Hclose); auto using generated_is_layer; [lra |].
    exists t. split; [easy |]. destruct (Hclose (f i)) as [_ Hnear].
    { apply in_measures. eauto using (is_a_machine I_has_factors). }
    pose proof staircase_delta. pose proof (stair_is_near_K j Hj). rewrite Hf in Hnear.
    destruct (Hkinds t Ht) as [| [[] | Hbusy]]; [easy | lra | unfold busy in Hbusy; nra].
  Qed.

  Lemma trimming_drops_stale_states j i t : (1 <= j < top)%nat -> (i < 2)%nat ->
    (forall k, (k < 2)%nat -> none_stale j k (kept (S j))) -> In t (kept (S (S j))) ->
    ~ stale j i t.
  Proof.
    intros Hj Hi Hbefore. rewrite kept_before_the_last by lia. intros Ht Hstale.
    set (Y := generated (S (S j))) in *. assert (Hin : In t Y) by now apply trim_is_included in Ht.
    assert (HY : is_layer Corrected I (S (S j)) Y) by now apply generated_is_layer.
    destruct (idle_has_both_children (S j) i) as [_ (u & Hu & Hfresh)];
      [lia | easy | now apply Hbefore |].
    pose proof staircase_delta. pose proof (stair_is_near_K j ltac:(lia)).
    pose proof (all_clock_at_least_K K q ltac:(lra) ltac:(lra) j (proj1 Hj)).
    assert (Hnext : stair (S j) == q * stair j)
      by (destruct j; [lia | unfold Stairs.stair; cbn; ring]).
    apply in_map_iff in Ht as (box & Hkept & Hbox). revert Hkept.
    apply (stale_is_not_kept (delta I epsilon) K (stair j) (all_clock j * stair j)
      (all_total j) Y i) with (fresh := u) (measures := measures I); try easy.
    - nra.
    - apply all_total_nonneg; lra.
    - intros s k Hs Hk. assert (0 <= q * stair j) by nra.
      assert (1 <= all_clock j * stair j) by nra.
      destruct (kinds_before_trimming j k) with s as [[? Hh] | [[? Hh] | [[? Hh] | ?]]];
        try (easy || lia); [apply Hbefore; lia | ..]; try tauto;
        cbn [Stairs.all_total Stairs.all_clock] in Hh; rewrite Hnext in Hh;
        [left; split; [easy | nra] | lra | lra].
    - intros s (x & Hx & ->)%HY. rewrite (clocks_multiply _ x Hx) by lia. cbn [Stairs.all_clock].
      destruct (total_is_near_the_clocks I_has_factors _ x Hx); [lia |].
      split; [rewrite Hnext; ring | destruct i as [| []]; cbn [Nat.sub]; (lia || lra)].
    - destruct Hfresh as [? Hh]. cbn [Stairs.all_total Stairs.all_clock] in Hh. split; [easy | lra].
    - destruct Hstale as [? Hh]. rewrite Hnext in Hh. split; [easy | lra].
    - intros e He. split; [now apply (measures_nonneg I I_is_valid _ _ _ HY) |].
      apply in_measures in He as [| (k & Hk%(is_one_of_two I_has_factors) & ->)]; [auto |].
      assert (k = i \/ k = 1 - i)%nat as [-> | ->] by lia; auto.
  Qed.

  Lemma no_layer_has_stale_states j :
    (j <= top)%nat -> forall i, (i < 2)%nat -> none_stale j i (kept (S j)).
  Proof.
    induction j as [| j IH]; intros Hj i Hi.
    - assert (Hidle : idle 0 i (state_of []))
        by (split; [now apply (clock_initially I_has_factors) | easy]).
      apply trimming_keeps_an_idle_state;
        [easy .. | exists (state_of []); split; [now left | easy] |].
      rewrite kept_before_the_last by lia. intros t Ht%trim_is_included; [| easy].
      apply in_generated in Ht as (s & k & [<- | []] & Hk%(is_one_of_two I_has_factors) & ->).
      apply (children_of_idle _ _ _ k) in Hidle; [| easy .. | now left]. destruct (i =? k); auto.
    - specialize (IH ltac:(lia)). apply trimming_keeps_an_idle_state; [easy .. | now apply IH |].
      intros t Ht.
      destruct (kinds_before_trimming j i Hj Hi (IH i Hi) t) as [| [| [Hstale |]]]; auto.
      { rewrite kept_before_the_last in Ht by lia. now apply trim_is_included in Ht. }
      destruct j; [| exfalso; revert Hstale; apply trimming_drops_stale_states; (easy || lia)].
      (* The first two stairs are equal, so here stale and fresh are the same. *)
      right. left. destruct Hstale as [Hf Hh]. split; [exact Hf | rewrite Hh].
      cbn [Stairs.all_total Stairs.all_clock]. change (stair 1) with (stair 0). ring.
  Qed.

  (** ** The ratio *)

  Hypothesis at_least_four_jobs : (2 <= top)%nat.

  Lemma h_after_the_last_job s k : h (child (S top) s k) == h s + f k s * all_clock top.
  Proof.
    rewrite (h_of_child I_has_factors) by lia. unfold staircase.
    now destruct (Nat.leb_spec (S top) top); [lia |].
  Qed.

  Lemma last_factor_is_large : K <= all_clock top.
  Proof. pose proof staircase_delta. apply all_clock_at_least_K; (lra || lia). Qed.

  Lemma staircase_total_is_large :
    all_clock top * stair top <= total_completion_time I (A_epsilon I epsilon).
  Proof.
    assert (Hepsilon : 0 <= epsilon) by lra. unfold A_epsilon. rewrite run_costs_h by easy.
    pose proof (@solution_is_kept Corrected least_h I epsilon ltac:(easy) I_is_valid Hepsilon)
      as Hin.
    rewrite (kept_at_the_last _ _ _ (S top)) in Hin by easy.
    apply in_generated in Hin as (s & k & Hs & Hk%(is_one_of_two I_has_factors) & ->).
    assert (0 <= h s) by (apply kept_is_layer in Hs as (x & ? & ->); eauto using h_nonneg).
    pose proof last_factor_is_large. pose proof (stair_is_near_K top (le_n _)).
    pose proof staircase_delta.
    pose proof (all_total_nonneg K q ltac:(lra) ltac:(lra) top). rewrite h_after_the_last_job.
    destruct (proj2 (no_layer_has_stale_states top (le_n _) k Hk) s Hs)
      as [[-> ->] | [[-> _] | Hbusy]].
    - cbn [Stairs.all_total Stairs.all_clock]. lra.
    - lra.
    - unfold busy in Hbusy. assert (stair top <= f k s) by nra. nra.
  Qed.

  Lemma first_job_alone j : (j <= top)%nat ->
    is_vector I (S j) (O :: repeat 1%nat j) /\ f 0 (state_of (O :: repeat 1%nat j)) == K.
  Proof.
    pose proof (is_a_machine I_has_factors). induction j as [| j IH]; intros Hj.
    - split; [repeat constructor; auto |]. change (state_of _) with (child 0 (state_of []) O).
      rewrite clock_after_a_stair by lia. cbn [Nat.eqb].
      rewrite (clock_initially I_has_factors) by lia. unfold Stairs.stair. cbn [pred power]. ring.
    - destruct IH as [Hx Hf]; [lia |]. cbn [repeat]. rewrite repeat_cons, app_comm_cons.
      rewrite is_vector_append, (state_of_append I _ _ _ Hx), clock_after_a_stair by lia. auto.
  Qed.

  Lemma staircase_exceeds ratio :
    ratio * (K + 6) < stair top -> exceeds_ratio ratio I (A_epsilon I epsilon).
  Proof.
    intros Hratio. destruct (first_job_alone top (le_n _)) as [Hx Hfirst]. set (x := O :: _) in *.
    pose proof last_factor_is_large. pose proof (stair_is_near_K top (le_n _)).
    apply (exceeds_ratio_by_a_vector I_has_factors _ _ (x ++ [O]) ((K + 6) * all_clock top)
             (all_clock top * stair top));
      [| | split; [nra | apply staircase_total_is_large] | nra].
    { apply is_vector_append. auto using (is_a_machine I_has_factors). }
    pose proof (clocks_multiply _ x Hx (le_n _) 0 ltac:(lia)) as Hproduct.
    cbn [Nat.sub Stairs.all_clock] in Hproduct. rewrite Hfirst in Hproduct.
    assert (f 1 (state_of x) <= 2 * all_clock top) by (apply (Qmult_le_l _ _ K); nra).
    destruct (total_is_near_the_clocks I_has_factors _ x Hx); [lia |].
    rewrite (state_of_append I _ _ _ Hx), h_after_the_last_job, Hfirst. lra.
  Qed.
End Staircase.

Lemma ratio_approaches_q_to_n_minus_3 n epsilon ratio : (4 <= n)%nat -> 0 < epsilon <= 1 ->
  ratio < (1 + epsilon / (2 * (Qnat n + 1))) ^^ (n - 3) ->
  exists I, integer_instance I /\ machines I = 2%nat /\ job_count I = n /\
            exceeds_ratio ratio I (A_epsilon I epsilon).
Proof.
  intros Hn Hepsilon. set (delta := epsilon / _). set (top := (n - 2)%nat).
  replace (n - 3)%nat with (pred top) by lia. set (limit := _ ^^ _). intros Hratio.
  assert (Hdelta : 2 * (Qnat n + 1) * delta == epsilon /\ 0 <= delta).
  { pose proof (Qnat_nonneg n).
    assert (2 * (Qnat n + 1) * delta == epsilon) by (apply Qmult_div_r; lra). nra. }
  destruct (some_large_K_clears_denominators (1 + delta)
              (Qmax 64 (6 * ratio / (limit - ratio))) top)
    as (K & [HK Hmargin]%Q.max_lub_lt_iff & _ & Hinteger).
  destruct (some_instance_is_a_staircase K (1 + delta) top) as [I HI]; [lia | lra | lra | | easy |].
  { pose proof (Qnat_le (pred top) n ltac:(lia)).
    eapply Qle_trans; [apply power_at_most_linear |]; nra. }
  assert (Hcount : job_count I = n) by (rewrite (has_n_jobs _ _ _ HI); lia).
  exists I. split; [apply HI | split; [apply HI | split; [easy |]]].
  apply (staircase_exceeds I epsilon K top); unfold Algorithm.delta; rewrite ?Hcount;
    [exact HI | easy | lra | lia |].
  apply (Qmult_lt_l _ _ (limit - ratio)) in Hmargin; [| lra]. rewrite Qmult_div_r in Hmargin by lra.
  unfold stair. fold delta limit. lra.
Qed.
