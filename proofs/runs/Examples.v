(** * Computed examples and counterexamples *)

From Ptct.basics Require Export Arithmetic.
From Ptct.runs Require Export Trace.

Definition on_machines (m : nat) (alphas : list Q) : instance :=
  {| machines := m; t0 := 1; rates := alphas |}.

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

(** ** The hypotheses of the theorems can be met *)

Example three_jobs_has_L_3 : log2_at_most (magnitude three_jobs) 3.
Proof. exists 3%nat, 1%nat. now repeat constructor. Qed.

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
