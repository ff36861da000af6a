(** * What the general recursion computes

    In every state, f^i is the time at which machine i becomes free, and h is the
    value of the jobs placed so far. *)

From Coq Require Import List Permutation Arith QArith Qminmax Lia Lqa.
From Ptct.guarantee Require Export Ratio.
From Ptct.variants Require Export Values.

Section States.
  Variables (V : variant) (order : list job).
  Local Notation n := (job_count V).
  Local Notation m := (machines V).
  Local Notation schedule_of := (general_schedule_of V order).

  (** ** One step *)

  Lemma general_f_after_assign j s k i : (i < m)%nat ->
    f i (general_assign V j s k) == if i =? k then f i s + duration V j (f i s) else f i s.
  Proof.
    intros Hi. unfold f at 1. cbn [general_assign clocks]. rewrite nth_over_machines by easy.
    destruct (Nat.eqb_spec i k) as [-> |]; [apply Qred_correct | easy].
  Qed.

  Lemma general_h_after_assign j s k : h (general_assign V j s k) == next_value V (h s) j (f k s).
  Proof. apply Qred_correct. Qed.

  (** ** The states that Y_j would hold without trimming *)

  Inductive reachable : nat -> state -> Prop :=
  | reached_initially : reachable 0 (general_initial_state V)
  | reached_by_assign j s k : reachable j s -> (k < m)%nat ->
      reachable (S j) (general_assign V (nth j order 0%nat) s k).

  Lemma reachable_has_a_vector j s : reachable j s -> is_vector V j (vector s).
  Proof. induction 1; [now split; cbn | now apply is_vector_append]. Qed.

  Lemma every_vector_is_reachable j x : is_vector V j x -> exists s, reachable j s /\ vector s = x.
  Proof.
    revert j x. refine (vector_induction V _ _ _).
    { exists (general_initial_state V). now split; [constructor |]. }
    intros j x k _ Hk (s & Hs & <-). eexists. split; [now apply (reached_by_assign j s k) | easy].
  Qed.

  Lemma in_general_extend j Y t : In t (general_extend V j Y) <->
    exists s k, In s Y /\ (k < m)%nat /\ t = general_assign V j s k.
  Proof.
    unfold general_extend. rewrite in_flat_map.
    setoid_rewrite in_map_iff. setoid_rewrite in_all_machines.
    split; [intros (s & ? & k & <- & ?) | intros (s & k & ? & ? & ->)]; eauto 6.
  Qed.

  Lemma in_general_generated epsilon j t : In t (general_generated V order epsilon (S j)) <->
    exists s k, In s (general_kept V order epsilon j) /\ (k < m)%nat /\
                t = general_assign V (nth j order 0%nat) s k.
  Proof. exact (in_general_extend (nth j order 0%nat) (general_kept V order epsilon j) t). Qed.

  Lemma kept_is_reachable epsilon j :
    forall s, In s (general_kept V order epsilon j) -> reachable j s.
  Proof.
    induction j as [| j IH]; cbn [general_kept]; [intros s [<- | []]; constructor |].
    intros t Ht. destruct (_ <? _); [apply (trim_is_included _ _ _ least_h_picks_a_member) in Ht |];
      apply in_general_extend in Ht as (s & k & Hs & Hk & ->); constructor; auto.
  Qed.

  Lemma generated_is_reachable epsilon j t :
    In t (general_generated V order epsilon (S j)) -> reachable (S j) t.
  Proof.
    intros (s & k & Hs & Hk & ->)%in_general_generated.
    constructor; [now apply (kept_is_reachable epsilon) | easy].
  Qed.

  (** ** The meaning of f and h *)

  Lemma general_f_is_the_clock j s : reachable j s -> (j <= length order)%nat ->
    forall i, (i < m)%nat -> f i s == last_clock V (start_time V i) (jobs_on order (vector s) i).
  Proof.
    induction 1 as [| j s k Hs IH Hk]; intros Hj i Hi; [now rewrite jobs_on_nil |].
    specialize (IH ltac:(lia) i Hi). destruct (reachable_has_a_vector j s Hs) as [Hlength _].
    rewrite general_f_after_assign by easy. cbn [general_assign vector].
    rewrite jobs_on_append, Nat.eqb_sym, Hlength by lia. destruct (k =? i); [| easy].
    rewrite last_clock_after_append. unfold duration. now rewrite IH.
  Qed.

  Lemma general_h_is_the_value j s :
    reachable j s -> (j <= length order)%nat -> h s == value V (schedule_of (vector s)).
  Proof.
    unfold general_schedule_of. induction 1 as [| j s k Hs IH Hk]; intros Hj.
    - symmetry. apply value_without_jobs. intros i Hi. now rewrite nth_over_machines, jobs_on_nil.
    - destruct (reachable_has_a_vector j s Hs) as [Hlength _].
      rewrite general_h_after_assign, IH, (general_f_is_the_clock j) by (easy || lia).
      rewrite <- (nth_over_machines (default := []) V (jobs_on order (vector s)) k Hk).
      symmetry. apply value_after_append; [easy |]. intros i Hi. cbn [general_assign vector].
      now rewrite !nth_over_machines, jobs_on_append, Hlength by lia.
  Qed.

  (** ** Neither is negative *)

  Hypothesis V_is_valid : valid_variant V.

  Lemma general_f_nonneg j s : reachable j s -> forall i, (i < m)%nat -> 0 <= f i s.
  Proof.
    induction 1 as [| j s k Hs IH Hk]; intros i Hi; [now apply start_time_nonneg |].
    rewrite general_f_after_assign by easy. specialize (IH i Hi).
    pose proof (duration_nonneg V V_is_valid (nth j order 0%nat) _ IH). destruct (i =? k); lra.
  Qed.

  Lemma value_never_falls before j start : 0 <= start -> before <= next_value V before j start.
  Proof.
    intros Hstart. pose proof (duration_nonneg V V_is_valid j start Hstart).
    pose proof (job_data_nonneg V V_is_valid j).
    unfold next_value. destruct (goal V); [lra | nra | apply Q.le_max_l | lra].
  Qed.

  Lemma general_h_nonneg j s : reachable j s -> 0 <= h s.
  Proof.
    induction 1 as [| j s k Hs IH Hk].
    - cbn [general_initial_state h]. destruct (goal V); try easy.
      rewrite Qred_correct. apply sum_nonneg, V_is_valid.
    - rewrite general_h_after_assign. eapply Qle_trans; [exact IH |].
      now apply value_never_falls, (general_f_nonneg j).
  Qed.

  Lemma general_measures_nonneg j s e : reachable j s -> In e (measures V) -> 0 <= e s.
  Proof.
    intros Hs [-> | (i & Hi & ->)]%in_measures; eauto using general_h_nonneg, general_f_nonneg.
  Qed.
End States.
