(** * Computed examples *)

From Coq Require Import List Permutation QArith.
From Ptct.variants Require Export Trace.

(** ** The hypotheses of the theorems can be met, with zeros among the numbers *)

Definition four_jobs (objective : objective) : variant :=
  {| goal := objective; start_times := [0; 3 # 2];
     job_list := [Build_job_data 1 5 3; Build_job_data 2 1 40;
                  Build_job_data 0 0 0; Build_job_data 0 2 0] |}.

Example four_jobs_is_valid objective : valid_variant (four_jobs objective).
Proof. now repeat constructor. Qed.

Example four_jobs_has_L_20 : log2_at_most (value_range (four_jobs WeightedCompletion)) 20.
Proof. exists 20%nat, 1%nat. now repeat constructor. Qed.

(** These weights remove the conflict that the plain sum has. *)
Example conflicts_of_four_jobs :
  map (fun objective => first_conflict (four_jobs objective))
      [TotalCompletion; WeightedCompletion; Makespan; TotalLoad] =
  [Some (1, 3)%nat; None; None; None].
Proof. now vm_compute. Qed.

Example values_of_four_jobs :
  map (fun objective => snd (general_trace (four_jobs objective) (1 # 2)))
      [WeightedCompletion; Makespan; TotalLoad] = [61; 7; 21 # 2].
Proof. now vm_compute. Qed.

(** ** Two jobs whose best order depends on the start time *)

Definition conflicting_pair (start : Q) : variant :=
  {| goal := TotalCompletion; start_times := [start];
     job_list := [Build_job_data 1 5 1; Build_job_data 2 1 1] |}.

(** From time s, the order 0, 1 has the value 8s + 21, and the order 1, 0 has 9s + 8. *)
Lemma neither_order_is_always_best order :
  ~ (value_within_ratio 1 (conflicting_pair 1) [order] /\
     value_within_ratio 1 (conflicting_pair 20) [order]).
Proof.
  intros [[[_ Horder] Hearly] [_ Hlate]]. cbn in Horder. rewrite app_nil_r in Horder.
  apply Permutation_sym, Permutation_length_2_inv in Horder as [-> | ->].
  - apply (Hearly [[1; 0]]%nat); [split; [easy | apply perm_swap] | now vm_compute].
  - apply (Hlate [[0; 1]]%nat); [now split | now vm_compute].
Qed.

(** Run on them regardless, A_ε gives 188 where 181 is possible. *)
Lemma conflict_breaks_the_ratio :
  ~ value_within_ratio (1 + (1 # 100)) (conflicting_pair 20)
                       (general_A_epsilon (conflicting_pair 20) (1 # 100)).
Proof. intros [_ Hratio]. apply (Hratio [[0; 1]]%nat); [now split | now vm_compute]. Qed.
