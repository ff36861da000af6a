(** * From schedules to vectors

    Each vector stands for a schedule, and each schedule is matched or beaten
    by that of some vector. So it is enough to search the vectors. *)

From Ptct Require Export Algorithm.
From Ptct.reduction Require Export SingleMachine.

Lemma in_all_machines I i : In i (all_machines I) <-> (i < machines I)%nat.
Proof. unfold all_machines. rewrite in_seq. lia. Qed.

Lemma sgr_order_length I : length (sgr_order I) = job_count I.
Proof. unfold sgr_order. rewrite sort_by_permutes. apply seq_length. Qed.

(** Vectors grow at the end, one job at a time. *)
Lemma is_vector_append I j x k :
  is_vector I (S j) (x ++ [k]) <-> is_vector I j x /\ (k < machines I)%nat.
Proof.
  unfold is_vector. rewrite last_length, Forall_app, Forall_cons_iff. intuition.
Qed.

Lemma vector_induction I (P : nat -> list nat -> Prop) :
  P 0%nat [] ->
  (forall j x k, is_vector I j x -> (k < machines I)%nat -> P j x -> P (S j) (x ++ [k])) ->
  forall j x, is_vector I j x -> P j x.
Proof.
  intros Hempty Hstep j x. revert j.
  induction x as [| k x IH] using rev_ind; intros j Hx; destruct (proj1 Hx); [easy |].
  rewrite last_length in *. apply is_vector_append in Hx as []. auto.
Qed.

(** ** The jobs of one machine *)

Lemma jobs_on_cons j order k x i :
  jobs_on (j :: order) (k :: x) i = if k =? i then j :: jobs_on order x i else jobs_on order x i.
Proof. unfold jobs_on. cbn. now destruct (k =? i). Qed.

Lemma jobs_on_nil order i : jobs_on order [] i = [].
Proof. now destruct order. Qed.

Lemma jobs_on_append k i x : forall order, (length x < length order)%nat ->
  jobs_on order (x ++ [k]) i =
  if k =? i then jobs_on order x i ++ [nth (length x) order 0%nat] else jobs_on order x i.
Proof.
  induction x as [| first x IH]; intros [| j order]; cbn [length app nth]; intros H; try lia.
  - now rewrite jobs_on_cons, !jobs_on_nil.
  - rewrite !jobs_on_cons, IH by lia. now destruct (first =? i), (k =? i).
Qed.

Lemma jobs_on_included order x i : incl (jobs_on order x i) order.
Proof.
  intros j Hj. apply in_map_iff in Hj as ([? k] & <- & Hj).
  apply filter_In in Hj as [Hj _]. exact (in_combine_l _ _ _ _ Hj).
Qed.

Lemma jobs_on_sorted before order i :
  StronglySorted before order -> forall x, StronglySorted before (jobs_on order x i).
Proof.
  induction 1 as [| j order _ IH Hj]; intros [| k x]; try now constructor.
  rewrite jobs_on_cons. destruct (k =? i); [constructor |]; try apply IH.
  exact (incl_Forall (jobs_on_included order x i) Hj).
Qed.

(** ** Each vector stands for a schedule *)

Lemma placing_one_job j order k x machine_list : NoDup machine_list -> In k machine_list ->
  Permutation (concat (map (jobs_on (j :: order) (k :: x)) machine_list))
              (j :: concat (map (jobs_on order x) machine_list)).
Proof.
  induction 1 as [| i others Hi _ IH]; intros Hk; [easy |].
  cbn [map concat]. rewrite jobs_on_cons. destruct (Nat.eqb_spec k i) as [-> | Hother].
  - rewrite (map_ext_in _ (jobs_on order x)); [easy |].
    intros k Hin. rewrite jobs_on_cons. destruct (Nat.eqb_spec i k); congruence.
  - rewrite IH, Permutation_middle; [easy | destruct Hk; congruence].
Qed.

Lemma placing_all_jobs I order x : Permutation order (all_jobs I) -> is_vector I (job_count I) x ->
  is_schedule I (map (jobs_on order x) (all_machines I)).
Proof.
  intros Horder [Hlength Hx]. split; [rewrite map_length; apply seq_length |].
  rewrite <- (seq_length (job_count I) 0) in Hlength. fold (all_jobs I) in Hlength.
  rewrite <- Horder in *. clear Horder. revert order Hlength.
  induction Hx as [| k x Hk _ IH]; intros [| j order] Hlength; try discriminate.
  - now induction (all_machines I).
  - rewrite placing_one_job; [auto | apply seq_NoDup | now apply in_all_machines].
Qed.

Lemma schedule_of_is_schedule I x : is_vector I (job_count I) x -> is_schedule I (schedule_of I x).
Proof. apply placing_all_jobs, sort_by_permutes. Qed.

(** ** Each schedule is matched or beaten by a vector *)

Lemma nth_apart_from_middle {T} (before after : list T) u v default i : i <> length before ->
  nth i (before ++ u :: after) default = nth i (before ++ v :: after) default.
Proof.
  revert i. induction before as [| first before IH]; intros [| i] Hi; try easy.
  apply IH. cbn in Hi. lia.
Qed.

Lemma some_vector_has_the_same_machines order : forall s : schedule,
  Permutation order (concat s) ->
  exists x, length x = length order /\ Forall (fun k => (k < length s)%nat) x /\
            forall i, Permutation (jobs_on order x i) (nth i s []).
Proof.
  induction order as [| j order IH]; intros s Hall.
  - exists []. repeat split; [easy |]. intros i.
    apply Permutation_nil, concat_nil_Forall in Hall. rewrite Forall_forall in Hall.
    destruct (nth_in_or_default i s []) as [Hin | ->]; [now rewrite (Hall _ Hin) | easy].
  - assert (Hj : In j (concat s)) by (rewrite <- Hall; now left).
    apply in_concat in Hj as (jobs & Hjobs & Hj).
    apply in_split in Hjobs as (before & after & ->). apply in_split in Hj as (early & late & ->).
    destruct (IH (before ++ (early ++ late) :: after)) as (x & Hlength & Hrange & Hsame).
    { apply (Permutation_cons_inv (a := j)). rewrite Hall, !concat_app. cbn [concat].
      rewrite <- (Permutation_middle early). symmetry. apply Permutation_middle. }
    exists (length before :: x). repeat split; [cbn; lia | |].
    + rewrite app_length in *. constructor; [cbn; lia | easy].
    + intros i. rewrite jobs_on_cons. destruct (Nat.eqb_spec (length before) i) as [<- | Hi].
      * rewrite Hsame, !nth_middle. apply Permutation_middle.
      * rewrite Hsame. erewrite nth_apart_from_middle; auto.
Qed.

Lemma list_by_positions {T} (l : list T) default :
  map (fun i => nth i l default) (seq 0 (length l)) = l.
Proof. induction l; [easy |]. cbn [length seq map]. rewrite <- seq_shift, map_map. now f_equal. Qed.

Lemma sorting_each_machine_is_as_good I s x : valid_instance I -> length s = machines I ->
  (forall i, Permutation (jobs_on (sgr_order I) x i) (nth i s [])) ->
  total_completion_time I (schedule_of I x) <= total_completion_time I s.
Proof.
  intros Hvalid Hmachines Hsame. rewrite <- (list_by_positions s []), Hmachines.
  unfold total_completion_time, schedule_of. rewrite !map_map. apply sum_le. intros i _.
  apply sorted_order_is_cheapest; [easy | apply jobs_on_sorted, sort_by_sorts | apply Hsame].
Qed.

Lemma some_vector_is_as_good I s : valid_instance I -> is_schedule I s ->
  exists x, is_vector I (job_count I) x /\
            total_completion_time I (schedule_of I x) <= total_completion_time I s.
Proof.
  intros Hvalid [Hmachines Hall].
  destruct (some_vector_has_the_same_machines (sgr_order I) s) as (x & Hlength & Hrange & Hsame).
  { rewrite Hall. apply sort_by_permutes. }
  exists x. split; [split; [now rewrite <- sgr_order_length | now rewrite <- Hmachines] |].
  now apply sorting_each_machine_is_as_good.
Qed.
