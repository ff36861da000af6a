(** * Everything that is proved about the paper *)

From Coq Require Import Lqa.
From Ptct Require Import Spec.

Theorem one_job_completion : forall start alpha,
  sum (completion_times start [alpha]) == start * (1 + alpha).
Proof. intros. cbn. unfold processing_time. lra. Qed.
