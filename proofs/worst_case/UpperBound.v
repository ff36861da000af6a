(** * The corrected ratio is at most q^(n-3)

    Of the n-1 trimmings, the first three together cost only one factor
    q = 1+δ. Which two are free depends on how many jobs are slow, that is,
    multiply a clock by at most q. *)

From Ptct.partition Require Export SharedParts.
From Ptct.worst_case Require Export Covering.

Section UpperBound.
  Variables (I : instance) (epsilon : Q).
  Hypothesis I_is_valid : valid_instance I.
  Hypothesis epsilon_nonneg : 0 <= epsilon.
  Hypothesis at_least_four_jobs : (4 <= job_count I)%nat.

  Local Notation m := (machines I).
  Local Notation q := (1 + delta I epsilon).
  Local Notation factor j := (1 + sgr_rate I j).
  Local Notation child j := (assign Corrected I (sgr_rate I j)).
  Local Notation state_of := (state_of Corrected I).
  Local Notation kept := (kept Corrected least_h I epsilon).
  Local Notation generated := (generated Corrected least_h I epsilon).
  Local Notation trimming_loses := (trimming_loses I epsilon).
  Local Notation layer_covers := (layer_covers I epsilon).
  Local Hint Resolve least_h_picks_a_member : core.

  Let t0_positive : 0 < t0 I := proj1 (proj2 I_is_valid).
  Let delta_nonneg : 0 <= delta I epsilon := delta_nonneg I epsilon epsilon_nonneg.
  Let rates_nonneg j : 0 <= sgr_rate I j := rate_nonneg I I_is_valid _.

  (** ** Trimmings that are free *)

  (** All vectors of length 1 are renumberings of each other. *)
  Lemma first_trimming_is_free : trimming_loses 0 1.
  Proof.
    apply trimming_loses_by_close_vectors; [easy .. |].
    intros [| a []] [| b []] Hx Hy _ _ _; try discriminate (proj1 Hx); try discriminate (proj1 Hy).
    replace [b] with (map (swap a b) [a]) by (unfold swap; cbn [map]; now rewrite Nat.eqb_refl).
    apply renumbered_vector_covers with 1%nat; try easy.
    apply swap_is_a_renumbering; [exact (Forall_inv (proj2 Hx)) | exact (Forall_inv (proj2 Hy))].
  Qed.

  Lemma trimming_is_free_on_one_machine j : m = 1%nat -> trimming_loses 0 (S j).
  Proof.
    intros Hm. apply trimming_loses_by_close_vectors; [easy .. |].
    assert (Honly : forall x, is_vector I (S j) x -> x = repeat 0%nat (S j)).
    { intros x [<- Hx]. apply Forall_eq_repeat. revert Hx. apply Forall_impl. lia. }
    intros x y ->%Honly ->%Honly _ _ _. apply covers_refl.
  Qed.

  Lemma clocks_after_two_fast_jobs a b i : q < factor 0 -> (i < m)%nat ->
    (i = a \/ i = b) /\ q * t0 I < f i (state_of [a; b]) \/
    i <> a /\ i <> b /\ f i (state_of [a; b]) == t0 I.
  Proof.
    intros Hfast Hi. assert (Hsorted : sgr_rate I 0 <= sgr_rate I 1).
    { apply sorted_by_position; [apply sort_by_sorts | rewrite sgr_order_length; lia]. }
    change (state_of [a; b]) with (child 1 (child 0 (state_of []) a) b).
    pose proof (f_after_assign (rule := Corrected) I (sgr_rate I 0) (state_of []) a i Hi) as Hfirst.
    rewrite f_initially in Hfirst by easy. rewrite f_after_assign by easy.
    assert (q * t0 I < t0 I * factor 0) by nra. assert (0 <= t0 I * factor 0 * sgr_rate I 1).
    { pose proof (rates_nonneg 0). repeat apply Qmult_le_0_compat; lra. }
    destruct (Nat.eqb_spec i a), (Nat.eqb_spec i b); rewrite Hfirst; [left .. | now right];
      (split; [auto | nra]).
  Qed.

  (** Without slow jobs, the vectors of one box of layer 2 use the same machines. *)
  Lemma second_trimming_is_free_without_slow_jobs : q < factor 0 -> trimming_loses 0 2.
  Proof.
    intros Hfast. apply trimming_loses_by_close_vectors; [easy .. |].
    intros [| a [| b []]] [| c [| d []]] Hx Hy _ _ Hclose;
      try discriminate (proj1 Hx); try discriminate (proj1 Hy).
    assert (Hsame : forall i, (i < m)%nat -> (i = a \/ i = b) <-> (i = c \/ i = d)).
    { intros i Hi. destruct (Hclose (f i)); [apply in_measures; eauto |].
      destruct (clocks_after_two_fast_jobs a b i Hfast Hi) as [[] | (? & ? & ?)],
               (clocks_after_two_fast_jobs c d i Hfast Hi) as [[] | (? & ? & ?)];
        [tauto | exfalso; nra .. | tauto]. }
    pose proof (proj2 Hx) as Hab. pose proof (proj2 Hy) as Hcd.
    rewrite !Forall_cons_iff in Hab, Hcd.
    replace [c; d] with (map (swap a c) [a; b]).
    - apply renumbered_vector_covers with 2%nat; try easy. now apply swap_is_a_renumbering.
    - generalize (Hsame a), (Hsame b), (Hsame c), (Hsame d). unfold swap. cbn [map].
      compare_machines; intros; repeat f_equal; lia.
  Qed.

  Lemma children_of_a_single_state j s t : kept j = [s] ->
    In t (generated (S j)) <-> exists k, (k < m)%nat /\ t = child j s k.
  Proof.
    intros Hsingle. rewrite in_generated, Hsingle.
    split; [intros (? & k & [<- | []] & ?) | intros (k & ?); exists s, k]; eauto with datatypes.
  Qed.

  Lemma single_state_is_positive j s :
    kept j = [s] -> 0 <= h s /\ forall i, (i < m)%nat -> 0 < f i s.
  Proof.
    intros Hsingle. destruct (kept_is_layer (rule := Corrected) least_h I epsilon) with j s
      as (x & Hx & ->); [easy | rewrite Hsingle; now left |].
    split; [now apply h_nonneg with j | intros; now apply f_positive with j].
  Qed.

  (** A fast job puts the children of a single state in different boxes. *)
  Lemma trimming_is_free_for_the_first_fast_job j s :
    kept j = [s] -> q < factor j -> trimming_loses 0 (S j).
  Proof.
    intros Hsingle Hfast. apply trimming_loses_by_close_vectors; [easy .. |]. intros x y _ _.
    rewrite !(children_of_a_single_state j s) by easy. intros (a & Ha & ->) (b & Hb & ->) Hclose.
    destruct (Hclose (f a)) as [Hnear _]; [apply in_measures; eauto |].
    rewrite !f_after_assign, Nat.eqb_refl in Hnear by easy.
    destruct (Nat.eqb_spec a b) as [-> |]; [apply covers_refl | exfalso].
    pose proof (proj2 (single_state_is_positive j s Hsingle) a Ha). nra.
  Qed.

  (** ** Slow jobs leave a single state, and each goes to a machine of least clock *)

  Definition balanced (s : state) : Prop :=
    forall i k, (i < m)%nat -> (k < m)%nat -> f i s <= q * f k s.

  Definition is_earliest (k : nat) (s : state) : Prop :=
    (k < m)%nat /\ forall i, (i < m)%nat -> f k s <= f i s.

  Lemma slow_job_makes_one_box j s : kept j = [s] -> balanced s -> factor j <= q ->
    generated (S j) <> [] /\
    boxes (delta I epsilon) (measures I) (generated (S j)) = [generated (S j)].
  Proof.
    intros Hsingle Hbalanced Hslow. pose proof (rates_nonneg j).
    destruct (single_state_is_positive j s Hsingle) as [Hh Hf].
    assert (Hsome : generated (S j) <> []).
    { intros Hnone. apply (@in_nil _ (child j s 0%nat)). rewrite <- Hnone.
      apply (children_of_a_single_state j s); [easy |]. exists 0%nat.
      split; [apply I_is_valid | easy]. }
    split; [easy |]. apply close_states_make_one_box; [easy .. |]. intros e t u.
    rewrite !(children_of_a_single_state j s), in_measures by easy.
    intros [-> | (i & Hi & ->)] (a & Ha & ->) (b & Hb & ->).
    - rewrite !h_after_assign. specialize (Hbalanced b a Hb Ha). specialize (Hf a Ha). split; nra.
    - rewrite !f_after_assign by easy. specialize (Hf i Hi).
      assert (0 <= f i s * sgr_rate I j) by nra. destruct (i =? a), (i =? b); split; nra.
  Qed.

  Lemma slow_job_leaves_a_single_state j s :
    (j < 3)%nat -> kept j = [s] -> balanced s -> factor j <= q ->
    exists k, is_earliest k s /\ kept (S j) = [child j s k] /\ balanced (child j s k).
  Proof.
    intros Hj Hsingle Hbalanced Hslow. pose proof (rates_nonneg j).
    destruct (slow_job_makes_one_box j s) as [Hin%least_h_picks_a_member Hbox]; [easy .. |].
    apply (children_of_a_single_state j s) in Hin as (k & Hk & Hleast); [| easy]. exists k.
    assert (Hearliest : forall i, (i < m)%nat -> f k s <= f i s).
    { intros i Hi. assert (Hh : h (child j s k) <= h (child j s i)).
      { rewrite <- Hleast. apply least_h_is_least, (children_of_a_single_state j s); eauto. }
      rewrite !h_after_assign in Hh. nra. }
    split; [easy | split].
    - rewrite kept_before_the_last by lia. unfold trim. now rewrite Hbox, <- Hleast.
    - intros a b Ha Hb. rewrite !f_after_assign by easy. specialize (Hbalanced a b Ha Hb).
      pose proof (proj2 (single_state_is_positive j s Hsingle) b Hb). specialize (Hearliest b Hb).
      assert (0 <= f b s * sgr_rate I j) by nra.
      destruct (Nat.eqb_spec a k) as [-> |], (b =? k); nra.
  Qed.

  (** ** Three slow jobs *)

  (** The earliest machine is no later than one that the last job did not take. *)
  Lemma earliest_clock_at_most j s last k bound : (2 <= m)%nat ->
    (forall i, (i < m)%nat -> f i s <= bound) -> is_earliest k (child j s last) ->
    f k (child j s last) <= bound.
  Proof.
    intros Hm Hbound [_ Hearliest].
    assert (exists i, (i < m)%nat /\ i <> last) as (i & Hi & Hother).
    { destruct last; [exists 1%nat | exists 0%nat]; lia. }
    eapply Qle_trans; [apply (Hearliest i Hi) |]. rewrite f_after_assign by easy.
    apply Nat.eqb_neq in Hother as ->. auto.
  Qed.

  Lemma three_slow_jobs_end_early a b c
    (first := child 0 (state_of []) a) (second := child 1 first b) (third := child 2 second c) :
    (2 <= m)%nat -> factor 0 <= q -> factor 1 <= q -> factor 2 <= q ->
    (a < m)%nat -> is_earliest b first -> is_earliest c second ->
    h third <= q * (t0 I * (factor 0 + factor 1 + factor 2)) /\
    forall i, (i < m)%nat -> f i third <= q * if i =? c then t0 I * factor 0 else t0 I.
  Proof.
    intros Hm Hslow0 Hslow1 Hslow2 Ha Hb Hc. pose proof (proj1 Hc) as Hmachine.
    pose proof (rates_nonneg 0). pose proof (rates_nonneg 1). pose proof (rates_nonneg 2).
    assert (Hfirst : forall i, (i < m)%nat -> f i first <= t0 I * factor 0).
    { intros i Hi. unfold first. rewrite f_after_assign, f_initially by easy.
      destruct (i =? a); nra. }
    apply (earliest_clock_at_most _ _ _ _ (t0 I)) in Hb;
      [fold first in Hb | easy | intros; rewrite f_initially by easy; lra].
    apply (earliest_clock_at_most _ _ _ _ _ Hm Hfirst) in Hc. fold second in Hc.
    assert (Hsecond : forall i, (i < m)%nat -> f i second <= q * t0 I).
    { intros i Hi. unfold second. rewrite f_after_assign by easy. specialize (Hfirst i Hi).
      destruct (Nat.eqb_spec i b) as [-> |]; nra. }
    assert (0 <= t0 I * factor 0) by nra. split.
    - unfold third, second at 1, first at 1. rewrite !h_after_assign, f_initially by easy.
      change (h (state_of [])) with 0. fold first second. specialize (Hsecond c Hmachine).
      apply (Qmult_le_compat_r _ _ (factor 1)) in Hb; [| lra].
      apply (Qmult_le_compat_r _ _ (factor 2)) in Hsecond; [| lra].
      assert (0 <= delta I epsilon * (t0 I * (factor 0 + factor 1))); [| lra].
      apply Qmult_le_0_compat; [easy | apply Qmult_le_0_compat; lra].
    - intros i Hi. unfold third. rewrite f_after_assign by easy.
      destruct (Nat.eqb_spec i c) as [-> |]; [nra | auto].
  Qed.

  Lemma three_jobs_end_late x : is_vector I 3 x ->
    t0 I * (factor 0 + factor 1 + factor 2) <= h (state_of x) /\
    exists a, (a < m)%nat /\ t0 I * factor 0 <= f a (state_of x).
  Proof.
    intros Hx. destruct x as [| a [| b [| c []]]]; try discriminate (proj1 Hx).
    apply (is_vector_append I 2 [a; b]) in Hx as [Htwo Hc].
    destruct (proj1 (is_vector_append I 1 [a] b) Htwo) as [Hone Hb].
    pose proof (Forall_inv (proj2 Hone)) as Ha. cbn beta in Ha. split.
    - assert (t0 I <= f b (state_of [a])) by now apply f_at_least_t0 with 1%nat.
      assert (t0 I <= f c (state_of [a; b])) by now apply f_at_least_t0 with 2%nat.
      change (state_of [a; b; c]) with (child 2 (state_of [a; b]) c). rewrite h_after_assign.
      change (h (state_of [a; b])) with (h (child 1 (state_of [a]) b)). rewrite h_after_assign.
      change (h (state_of [a])) with (h (child 0 (state_of []) a)).
      rewrite h_after_assign, f_initially by easy. change (h (state_of [])) with 0.
      pose proof (rates_nonneg 1). pose proof (rates_nonneg 2). nra.
    - exists a. split; [easy |].
      eapply Qle_trans; [| now apply (f_never_falls I I_is_valid 2 [a; b])].
      eapply Qle_trans; [| now apply (f_never_falls I I_is_valid 1 [a])].
      change (state_of [a]) with (child 0 (state_of []) a).
      rewrite f_after_assign, Nat.eqb_refl, f_initially by easy. lra.
  Qed.

  (** Match the machine of the third job with the one on which x runs the first. *)
  Lemma three_slow_jobs_cover a b c (first := child 0 (state_of []) a) (second := child 1 first b) :
    (2 <= m)%nat -> factor 0 <= q -> factor 1 <= q -> factor 2 <= q ->
    (a < m)%nat -> is_earliest b first -> is_earliest c second ->
    layer_covers 1 3 [child 2 second c].
  Proof.
    intros Hm ? ? ? Ha Hb Hc x Hx. eexists. split; [now left |].
    destruct (three_slow_jobs_end_early a b c) as [Hh Hf]; [easy .. |]. fold first second in Hh, Hf.
    destruct (three_jobs_end_late x Hx) as (Hhx & k & Hk & Hfx).
    assert (Hswap : renumbering I (swap k c)) by (apply swap_is_a_renumbering; [easy | apply Hc]).
    exists (swap k c). split; [easy |]. cbn [power]. split; [nra |]. intros i Hi.
    eapply Qle_trans; [now apply Hf, Hswap |].
    assert (t0 I <= f i (state_of x)) by now apply f_at_least_t0 with 3%nat.
    unfold swap. destruct (Nat.eqb_spec i k) as [-> |]; [rewrite Nat.eqb_refl; nra |].
    destruct (Nat.eqb_spec i c); compare_machines; (congruence || nra).
  Qed.

  (** ** The cases together *)

  Lemma third_layer_covers_if_a_trimming_is_free :
    trimming_loses 0 2 \/ trimming_loses 0 3 -> layer_covers 1 3 (kept 3).
  Proof.
    assert (Hnext : forall before now j, (j < 3)%nat -> layer_covers before j (kept j) ->
      trimming_loses now (S j) -> layer_covers (now + before) (S j) (kept (S j)))
      by (intros; apply next_layer_covers; (easy || lia)).
    assert (Hfirst : layer_covers 0 1 (kept 1)).
    { apply (Hnext 0 0)%nat; [lia | | apply first_trimming_is_free]. intros [] []; [| easy].
      exists (state_of []). split; [now left | apply covers_refl]. }
    intros [Hfree | Hfree].
    - apply (Hnext 0 1)%nat; [lia | apply (Hnext 0 0)%nat |];
        auto using trimming_loses_at_most_once.
    - apply (Hnext 1 0)%nat; [lia | apply (Hnext 0 1)%nat |];
        auto using trimming_loses_at_most_once.
  Qed.

  Lemma third_layer_covers : layer_covers 1 3 (kept 3).
  Proof.
    pose proof third_layer_covers_if_a_trimming_is_free as Hfree.
    assert (m = 1 \/ 2 <= m)%nat as [| Hm] by (pose proof (proj1 I_is_valid); lia).
    { auto using trimming_is_free_on_one_machine. }
    destruct (Qlt_le_dec q (factor 0)) as [? | Hslow0];
      [auto using second_trimming_is_free_without_slow_jobs |].
    destruct (slow_job_leaves_a_single_state 0 (state_of [])) as (a & [Ha _] & HY1 & Hbalanced1);
      auto.
    { intros i k Hi Hk. rewrite !f_initially by easy. nra. }
    destruct (Qlt_le_dec q (factor 1)) as [? | Hslow1];
      [eauto using trimming_is_free_for_the_first_fast_job |].
    destruct (slow_job_leaves_a_single_state 1) with (2 := HY1) as (b & Hb & HY2 & Hbalanced2);
      auto.
    destruct (Qlt_le_dec q (factor 2)) as [? | Hslow2];
      [eauto using trimming_is_free_for_the_first_fast_job |].
    destruct (slow_job_leaves_a_single_state 2) with (2 := HY2) as (c & Hc & -> & _); auto.
    now apply three_slow_jobs_cover.
  Qed.

  Lemma ratio_at_most_q_to_n_minus_3 :
    within_ratio (q ^^ (job_count I - 3)) I (A_epsilon I epsilon).
  Proof.
    replace (job_count I - 3)%nat with (job_count I - 1 - 3 + 1)%nat by lia.
    now apply ratio_from_an_early_layer, third_layer_covers.
  Qed.
End UpperBound.
