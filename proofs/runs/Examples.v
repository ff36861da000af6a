(** * Computed examples and counterexamples *)

From Ptct.reduction Require Export Vectors.
From Ptct.running_time Require Import Program.
From Ptct.runs Require Export Trace.

(** ** Scaling the rates changes which schedules are optimal *)

Lemma no_schedule_suits_both_scales s :
  optimal (on_machines 2 [1; 1; 1; 6]) s -> ~ optimal (on_machines 2 [0.1; 0.1; 0.1; 0.6]) s.
Proof.
  set (whole := on_machines 2 [1; 1; 1; 6]). set (tenths := on_machines 2 [0.1; 0.1; 0.1; 0.6]).
  intros [[Hmachines Hall] Hwhole] [_ Htenths].
  (* The best is to run the large job alone in one case, and two jobs a machine in the other. *)
  specialize (Hwhole [[0; 1; 2]; [3]]%nat ltac:(now split)).
  specialize (Htenths [[0; 1]; [2; 3]]%nat ltac:(now split)).
  destruct (some_vector_has_the_same_machines [0; 1; 2; 3]%nat s) as (x & Hlength & Hx & Hsame);
    [now symmetry |].
  eapply Qle_trans in Hwhole; [| apply (sorting_each_machine_is_as_good whole s x)];
    [| now repeat constructor | easy | exact Hsame].
  eapply Qle_trans in Htenths; [| apply (sorting_each_machine_is_as_good tenths s x)];
    [| now repeat constructor | easy | exact Hsame].
  (* Each of the 16 vectors misses one of the two optima. *)
  rewrite Hmachines in Hx. clear - Hlength Hx Hwhole Htenths.
  destruct x as [| x1 [| x2 [| x3 [| x4 []]]]]; try discriminate.
  rewrite !Forall_cons_iff in Hx. change (machines whole) with 2%nat in Hx.
  destruct x1 as [| []], x2 as [| []], x3 as [| []], x4 as [| []]; try lia;
    vm_compute in Hwhole, Htenths; auto.
Qed.

(** ** The printed recursion misses the bound *)

Definition three_jobs : instance := on_machines 2 [3; 3; 5].

Lemma three_jobs_is_valid : valid_instance three_jobs.
Proof. now repeat constructor. Qed.

(** It picks a schedule of total 32, while this one has total 26. *)
Lemma as_printed_fails_on_three_jobs :
  ~ within_ratio (1 + (1 # 10)) three_jobs (A_epsilon_as_printed three_jobs (1 # 10)).
Proof.
  intros [_ Hratio]. apply (Hratio [[0; 1]; [2]]%nat); [now split | now vm_compute].
Qed.

Lemma as_printed_more_than_doubles (I := on_machines 2 [63; 63; 63; 63; 255; 255; 255]) :
  exceeds_ratio 2 I (A_epsilon_as_printed I 1).
Proof. exists [[0; 1; 2; 3]; [4; 5; 6]]%nat. split; [now split | now vm_compute]. Qed.

(** ** The hypotheses of the theorems can be met *)

Example three_jobs_has_L_3 : log2_at_most (magnitude three_jobs) 3.
Proof. exists 3%nat, 1%nat. now repeat constructor. Qed.

(** ** The timed program runs *)

Example timed_run_on_three_jobs (run := timed_A_epsilon three_jobs (1 # 10)) :
  (result run, steps run, longest_fraction run) = ([[0; 1]; [2]], 1075, 18)%nat.
Proof. now vm_compute. Qed.

(** ** Whole runs: sizes of Y'_j and Y_j, and the totals under both recursions *)

Definition summary (I : instance) (epsilon : Q) : list (nat * nat) * Q * Q :=
  let '(sizes, _, _, total) := trace Corrected I epsilon in
  (sizes, total, snd (trace AsPrinted I epsilon)).

Example run_on_three_jobs : summary three_jobs (1 # 10) = ([(2, 2); (4, 3); (6, 6)]%nat, 26, 32).
Proof. now vm_compute. Qed.

Example run_where_as_printed_nearly_doubles :
  summary (on_machines 2 [1000; 1000; 1995]) (1 # 2) =
  ([(2, 2); (4, 3); (6, 6)]%nat, 1004998, 1999998).
Proof. now vm_compute. Qed.

Example run_on_eight_integers :
  summary (on_machines 2 [1; 2; 3; 4; 5; 6; 7; 8]) 1 =
  ([(2, 2); (4, 4); (8, 8); (16, 16); (32, 26); (52, 45); (90, 74); (148, 148)]%nat, 1375, 1407).
Proof. now vm_compute. Qed.

Example run_on_three_machines :
  summary (on_machines 3 [0.1; 0.2; 0.3; 0.4; 0.5; 0.6; 0.7]) (1 # 2) =
  ([(3, 3); (9, 9); (27, 24); (72, 60); (180, 161); (483, 448); (1344, 1344)]%nat,
   5771 # 500, 5819 # 500).
Proof. now vm_compute. Qed.
