(** * The program of the level rule proves what it returns *)

From Ptct.certificate.level Require Export LevelRule LevelBound.
From Ptct.certificate.numbers Require Export NumberFacts.

Definition jobs_in (table : list level_row) : list Q := values (map factor table).

Lemma jobs_in_skipn count table : jobs_in (skipn count table) = skipn count (jobs_in table).
Proof. unfold jobs_in. now rewrite !skipn_map. Qed.

Lemma has_at_least_true {A} count : forall l : list A,
  has_at_least count l = true -> (count <= length l)%nat.
Proof. induction count as [| count IH]; intros [| ? l]; cbn; try lia. intros ?%IH. lia. Qed.

Lemma share_out_is_a_stage loads : forall advancing waiting, (advancing <= length loads)%nat ->
  let outcome := share_out advancing loads waiting in
  is_stage advancing (values loads) (values (map fst outcome)) (values (map snd outcome)).
Proof.
  induction loads as [| load loads IH]; intros [| fewer] waiting H; cbn in *; try lia;
    constructor; try (apply IH; lia); now autorewrite with exact.
Qed.

Section Table.
  Variable m : positive.
  Local Notation machines := (Pos.to_nat m).

  (** Every row of the table holds lower bounds for A_t and L_t. *)
  Fixpoint levels_are_sound (table : list level_row) : Prop :=
    product_in table <= product (jobs_in table) /\
    level_holds (jobs_in table) (repeat 0 machines) (total_in table) /\
    match table with [] => True | _ :: smaller => levels_are_sound smaller end.

  Lemma no_levels_are_sound : levels_are_sound [].
  Proof. repeat split; [easy | apply level_of_no_jobs]. Qed.

  Lemma first_level table : levels_are_sound table ->
    product_in table <= product (jobs_in table) /\
    level_holds (jobs_in table) (repeat 0 machines) (total_in table).
  Proof. destruct table; cbn [levels_are_sound]; tauto. Qed.

  Lemma lower_levels count :
    forall table, levels_are_sound table -> levels_are_sound (skipn count table).
  Proof. induction count as [| count IH]; intros [| row table] H; try easy. apply IH, H. Qed.

  Lemma earning_is_sound root limit earned : earning m root limit = Some earned ->
    root ^^ machines <= limit /\ earned == Qnat machines * root.
  Proof.
    unfold earning. destruct (_ && _) eqn:H; [| easy]. intros [= <-].
    apply andb_prop in H as [Hroot%nonnegative_true ?%at_most_true].
    split; [pose proof (power_up_is_above root m Hroot); lra |].
    autorewrite with exact. unfold Qnat. now rewrite positive_nat_Z.
  Qed.

  Lemma plain_row_is_sound table (a : number) :
    1 <= a -> levels_are_sound table -> levels_are_sound (plain_row table a :: table).
  Proof.
    intros Ha H. destruct (first_level _ H) as [Hproduct Htotal]. repeat split; [| | easy].
    - eapply Qle_trans; [apply round_down_is_below |]. rewrite value_multiply.
      change (a * product_in table <= a * product (jobs_in table)). nra.
    - eapply level_weakened; [apply level_of_one_more_job, Htotal | apply add_down_is_below].
  Qed.

  (** m·ρ_t + L_(t−m) is one stage in which all machines advance. *)
  Lemma raised_row_is_sound row table root earned :
    levels_are_sound (row :: table) -> descending (jobs_in (row :: table)) ->
    (machines <= S (length table))%nat -> earning m root (least_product row) = Some earned ->
    levels_are_sound (raise_total row
      (add_down earned (total_in (skipn machines (row :: table)))) :: table).
  Proof.
    intros H Hsorted Henough [Hroot Hearned]%earning_is_sound. unfold raise_total.
    destruct at_most; [easy |]. repeat split; try apply H.
    destruct (first_level _ (lower_levels machines _ H)) as [_ Hbelow].
    rewrite jobs_in_skipn in Hbelow.
    eapply level_weakened.
    - eapply (level_of_stage _ _ _ _ _ root _ (all_machines_advance machines) Hsorted);
        [| | | exact Hbelow].
      + unfold jobs_in. now rewrite !map_length.
      + apply Forall_forall. now intros ? ->%repeat_spec.
      + assert (product (repeat 1 machines) == 1) as ->.
        { clear. induction machines; [easy |]. cbn [repeat]. rewrite product_cons. lra. }
        rewrite repeat_length, Qmult_1_r. eapply Qle_trans; [exact Hroot | apply H].
    - unfold size. rewrite repeat_length, <- Hearned. apply add_down_is_below.
  Qed.

  (** The queue holds L_(t−age+1), L_(t−age+2), …, where the table ends at t. *)
  Fixpoint queue_lags (age : nat) (table : list level_row) (queue : list number) : Prop :=
    match queue, age with
    | [], _ => True
    | oldest :: newer, S younger =>
        oldest = total_in (skipn younger table) /\ queue_lags younger table newer
    | _, O => False
    end.

  Lemma queue_ages row table queue : forall age,
    queue_lags age table queue -> queue_lags (S age) (row :: table) queue.
  Proof. induction queue as [| ? ? IH]; intros [| age]; try easy. intros [-> ?%IH]. easy. Qed.

  Lemma recent_totals_lag table count : forall age queue, queue_lags age table queue ->
    queue_lags (count + age) table (recent_totals count (skipn age table) queue).
  Proof.
    induction count as [| count IH]; intros age queue H; [easy |].
    cbn [recent_totals]. rewrite Nat.add_succ_comm.
    replace (tl (skipn age table)) with (skipn (S age) table); [now apply IH |].
    clear. revert table. induction age as [| age IH]; intros [| ? table]; try easy. apply IH.
  Qed.

  Lemma jobs_in_raised row other table :
    jobs_in (raise_total row other :: table) = jobs_in (row :: table).
  Proof. unfold raise_total. now destruct at_most. Qed.

  Lemma descending_suffix (larger smaller : list Q) :
    descending (larger ++ smaller) -> descending smaller.
  Proof. induction larger; [easy |]. intros [? _]%StronglySorted_inv. auto. Qed.

  Lemma rooted_rows_are_sound factors : forall table queue roots full,
    add_rooted_rows m table queue factors roots = Some full ->
    levels_are_sound table -> queue_lags machines table queue ->
    (factors = [] \/ machines <= S (length table))%nat ->
    are_factors (values factors) -> descending (rev (values factors) ++ jobs_in table) ->
    levels_are_sound full /\ jobs_in full = rev (values factors) ++ jobs_in table.
  Proof.
    induction factors as [| a factors IH]; intros table queue [| root roots] full; try easy.
    { now intros [= <-]. }
    cbn [add_rooted_rows map rev]. rewrite <- app_assoc.
    set (refilled := match queue with [] => _ | _ => _ end).
    intros Hfull Htable Hqueue [| Henough] [Ha Hfactors]%Forall_cons_iff Hsorted; [easy |].
    assert (Hlags : queue_lags machines table refilled).
    { destruct queue; [| easy]. rewrite <- (Nat.add_0_r machines).
      now apply (recent_totals_lag _ _ 0). }
    destruct earning as [earned |] eqn:Hearned, refilled as [| below newer]; try easy.
    destruct (Pos2Nat.is_succ m) as [age Hage]. rewrite Hage in Hlags. destruct Hlags as [-> Hlags].
    apply IH in Hfull; rewrite ?jobs_in_raised in *; try easy.
    - change (skipn age table) with (skipn (S age) (plain_row table a :: table)). rewrite <- Hage.
      apply (raised_row_is_sound _ _ root);
        [now apply plain_row_is_sound | exact (descending_suffix _ _ Hsorted) | exact Henough
          | exact Hearned].
    - rewrite Hage. now apply queue_ages.
    - cbn [length]. lia.
  Qed.

  Lemma plain_rows_are_sound factors : are_factors (values factors) ->
    let table := fold_left (fun table a => plain_row table a :: table) factors [] in
    levels_are_sound table /\ jobs_in table = rev (values factors) /\ length table = length factors.
  Proof.
    induction factors as [| a factors IH] using rev_ind;
      [split; [apply no_levels_are_sound | easy] |].
    rewrite map_app, fold_left_app, rev_app_distr, app_length.
    intros [Hfactors Ha%Forall_inv]%Forall_app. destruct (IH Hfactors) as (? & <- & <-).
    split; [now apply plain_row_is_sound | split; [easy | cbn; lia]].
  Qed.

  Lemma level_table_is_sound factors roots table : level_table m factors roots = Some table ->
    are_factors (values factors) -> descending (rev (values factors)) ->
    levels_are_sound table /\ jobs_in table = rev (values factors).
  Proof.
    unfold level_table. intros H. rewrite <- (firstn_skipn (pred machines) factors).
    rewrite map_app, rev_app_distr. intros [Hfirst Hrest]%Forall_app.
    destruct (plain_rows_are_sound _ Hfirst) as (Hsound & <- & Hlength).
    apply (rooted_rows_are_sound _ _ _ _ _ H); try easy; [now destruct machines |].
    rewrite Hlength, firstn_length, <- length_zero_iff_nil, skipn_length. lia.
  Qed.

  Lemma level_bound_is_sound stages : forall table loads so_far proved,
    level_bound m table loads stages so_far = Some proved ->
    levels_are_sound table -> descending (jobs_in table) -> length (values loads) = machines ->
    level_holds (jobs_in table) (values loads) (proved - so_far).
  Proof.
    induction stages as [| [root waiting] stages IH];
      intros table loads so_far proved H Htable Hsorted Hm;
      cbn [level_bound] in H; destruct (first_level _ Htable) as [Hproduct Htotal].
    { destruct forallb eqn:Hloads; [injection H as <- | easy]. rewrite <- Hm in Htotal.
      eapply level_weakened; [apply level_with_loads; [now apply all_nonnegative | exact Htotal] |].
      autorewrite with exact. lra. }
    set (advancing := (length loads - length waiting)%nat) in *.
    pose proof (share_out_is_a_stage loads advancing waiting ltac:(lia)) as Hstage.
    destruct (_ && _) eqn:Htests; [| easy]. destruct earning as [earned |] eqn:Hroot; [| easy].
    rewrite !andb_true_iff in Htests.
    destruct Htests as [[_ Hleft%has_at_least_true] Hshares%all_nonnegative].
    apply earning_is_sound in Hroot as [Hroot Hearned]. autorewrite with exact in Hroot.
    apply IH in H; rewrite ?jobs_in_skipn in *.
    - eapply level_weakened; [eapply (level_of_stage _ _ _ _ _ root _ Hstage); try eassumption |].
      + unfold jobs_in. now rewrite !map_length.
      + rewrite Hm. eapply Qle_trans; [exact Hroot | apply Qmult_le_compat_r; [easy |]].
        clear - Hshares. induction Hshares; [easy | rewrite product_cons; nra].
      + unfold size. rewrite Hm, value_add. lra.
    - now apply lower_levels.
    - apply (descending_suffix (firstn advancing (jobs_in table))). now rewrite firstn_skipn.
    - apply stage_has_a_share_each in Hstage. lia.
  Qed.
End Table.
