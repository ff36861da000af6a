(** * How the value of a schedule depends on its machines *)

From Coq Require Import List Arith QArith Qminmax Lia Lqa Morphisms.
From Ptct.reduction Require Export Clocks.
From Ptct.variants Require Export Algorithm.

(** ** Maxima *)

Lemma maximum_cons x l : maximum (x :: l) = Qmax x (maximum l).
Proof. reflexivity. Qed.

Lemma maximum_nonneg l : 0 <= maximum l.
Proof. induction l; [easy | rewrite maximum_cons; apply Q.max_le_iff; auto]. Qed.

Lemma maximum_is_above x l : In x l -> x <= maximum l.
Proof.
  induction l as [| y l IH]; [easy |]. rewrite maximum_cons, Q.max_le_iff.
  intros [-> | Hx]; [left; lra | auto].
Qed.

Lemma maximum_after_append l x : maximum (l ++ [x]) == Qmax (maximum l) x.
Proof.
  induction l as [| y l IH]; [apply Q.max_comm |].
  cbn [app]. now rewrite !maximum_cons, IH, Q.max_assoc.
Qed.

Lemma maximum_at_most {A} (g : A -> Q) l bound :
  0 <= bound -> (forall i, In i l -> g i <= bound) -> maximum (map g l) <= bound.
Proof. intros Hbound. induction l; intros H; [easy | apply Q.max_lub; auto with datatypes]. Qed.

Lemma maximum_le {A} (g g' : A -> Q) l :
  (forall i, In i l -> g i <= g' i) -> maximum (map g l) <= maximum (map g' l).
Proof.
  intros H. apply maximum_at_most; [apply maximum_nonneg |]. intros i Hi.
  eapply Qle_trans; [now apply H | now apply maximum_is_above, in_map].
Qed.

Lemma maximum_changed_once (g g' : nat -> Q) l k x :
  In k l -> g' k == Qmax (g k) x -> (forall i, i <> k -> g' i == g i) ->
  maximum (map g' l) == Qmax (maximum (map g l)) x.
Proof.
  intros Hk Hat Helse. apply Qle_antisym; [apply maximum_at_most | apply Q.max_lub].
  - apply Q.max_le_iff. left. apply maximum_nonneg.
  - intros i Hi%(in_map g)%maximum_is_above. destruct (Nat.eq_dec i k) as [-> | Hother].
    + rewrite Hat. now apply Q.max_le_compat_r.
    + rewrite Helse by easy. apply Q.max_le_iff. now left.
  - apply maximum_le. intros i _. destruct (Nat.eq_dec i k) as [-> | Hother].
    + rewrite Hat. apply Q.le_max_l.
    + rewrite Helse by easy. lra.
  - apply (in_map g'), maximum_is_above in Hk. rewrite Hat in Hk. now apply Q.max_lub_r in Hk.
Qed.

(** ** The numbers of a valid variant *)

Lemma nth_nonneg l i : Forall (fun x => 0 <= x) l -> 0 <= nth i l 0.
Proof. rewrite Forall_forall. destruct (nth_in_or_default i l 0) as [| ->]; [auto | easy]. Qed.

Lemma sum_nonneg l : Forall (fun x => 0 <= x) l -> 0 <= sum l.
Proof. induction 1; [easy | rewrite sum_cons; lra]. Qed.

Section Signs.
  Variable V : variant.
  Hypothesis V_is_valid : valid_variant V.

  Lemma some_machine_exists : (1 <= machines V)%nat.
  Proof. destruct V_is_valid as [Hsome _]. cbn. destruct (start_times V); [easy | cbn; lia]. Qed.

  Lemma start_time_nonneg i : 0 <= start_time V i.
  Proof. apply nth_nonneg, V_is_valid. Qed.

  Lemma job_data_nonneg j : 0 <= rate V j /\ 0 <= base_time V j /\ 0 <= weight V j.
  Proof.
    destruct V_is_valid as (_ & _ & Hjobs).
    repeat split; apply nth_nonneg, Forall_map; revert Hjobs; apply Forall_impl; tauto.
  Qed.

  Lemma counted_weight_nonneg j : 0 <= counted_weight V j.
  Proof. unfold counted_weight. destruct (goal V); try easy. apply job_data_nonneg. Qed.

  Lemma duration_nonneg j start : 0 <= start -> 0 <= duration V j start.
  Proof. unfold duration. pose proof (job_data_nonneg j). nra. Qed.
End Signs.

(** ** One more job *)

#[export] Instance next_value_respects_equality V :
  Proper (Qeq ==> eq ==> Qeq ==> Qeq) (next_value V).
Proof.
  intros ? ? Hvalue j ? <- ? ? Hstart. unfold next_value, duration.
  destruct (goal V); now rewrite Hvalue, Hstart.
Qed.

Section Values.
  Variable V : variant.

  Fixpoint last_clock (start : Q) (jobs : list job) : Q :=
    match jobs with
    | [] => start
    | j :: later => last_clock (start + duration V j start) later
    end.

  Lemma last_clock_after_append j jobs : forall start,
    last_clock start (jobs ++ [j]) = last_clock start jobs + duration V j (last_clock start jobs).
  Proof. induction jobs; cbn [app last_clock]; auto. Qed.

  Lemma finish_times_after_append j jobs : forall start,
    finish_times V start (jobs ++ [j]) =
    finish_times V start jobs ++ [last_clock start (jobs ++ [j])].
  Proof. induction jobs as [| k jobs IH]; intros; cbn [app finish_times]; now rewrite ?IH. Qed.

  Lemma last_finish_time start jobs :
    last (finish_times V start jobs) start = last_clock start jobs.
  Proof.
    destruct jobs using rev_ind; [easy |]. now rewrite finish_times_after_append, last_last.
  Qed.

  Lemma machine_value_after_append j jobs start :
    machine_value V start (jobs ++ [j]) ==
    next_value V (machine_value V start jobs) j (last_clock start jobs).
  Proof.
    unfold machine_value, next_value. destruct (goal V).
    - rewrite finish_times_after_append, last_clock_after_append, sum_app.
      cbn [sum fold_right]. ring.
    - revert start. induction jobs as [| k jobs IH]; intros start;
        cbn [app finish_times combine map last_clock]; rewrite !sum_cons, ?IH; ring.
    - now rewrite finish_times_after_append, last_clock_after_append, maximum_after_append.
    - now rewrite !last_finish_time, last_clock_after_append.
  Qed.

  (** ** All machines *)

  Local Notation m := (machines V).

  Lemma value_le_machinewise s s' :
    (forall i, (i < m)%nat -> machine_value V (start_time V i) (nth i s []) <=
                              machine_value V (start_time V i) (nth i s' [])) ->
    value V s <= value V s'.
  Proof.
    intros H. unfold value.
    destruct (goal V); (apply maximum_le || apply sum_le); intros i Hi%(in_all_machines V); auto.
  Qed.

  Lemma value_after_append s s' j k : (k < m)%nat ->
    (forall i, (i < m)%nat -> nth i s' [] = if k =? i then nth i s [] ++ [j] else nth i s []) ->
    value V s' == next_value V (value V s) j (last_clock (start_time V k) (nth k s [])).
  Proof.
    intros Hk Hs'. set (on_machine s i := machine_value V (start_time V i) (nth i s [])).
    set (changed i := if k =? i then machine_value V (start_time V i) (nth i s [] ++ [j])
                      else on_machine s i).
    assert (Hat : changed k ==
                  next_value V (on_machine s k) j (last_clock (start_time V k) (nth k s []))).
    { unfold changed. rewrite Nat.eqb_refl. apply machine_value_after_append. }
    assert (Helse : forall i, i <> k -> changed i == on_machine s i).
    { intros i Hi. unfold changed. now destruct (Nat.eqb_spec k i); [congruence |]. }
    unfold value at 1. rewrite (map_ext_in _ changed).
    - apply in_all_machines in Hk. unfold value, next_value in *.
      destruct (goal V); (apply maximum_changed_once with k || apply sum_changed_once with k);
        auto using seq_NoDup.
    - intros i Hi%(in_all_machines V). unfold changed. rewrite Hs' by easy. now destruct (k =? i).
  Qed.

  Lemma value_without_jobs s :
    (forall i, (i < m)%nat -> nth i s [] = []) -> value V s == h (general_initial_state V).
  Proof.
    intros Hempty. unfold value.
    erewrite map_ext_in by (intros i Hi%(in_all_machines V); now rewrite Hempty).
    unfold machine_value. cbn [general_initial_state h finish_times combine map last].
    destruct (goal V); try (rewrite sum_constant; apply Qmult_0_r).
    - apply Qle_antisym; [now apply maximum_at_most | apply maximum_nonneg].
    - unfold start_time. now rewrite Qred_correct, (list_by_positions (start_times V)).
  Qed.
End Values.
