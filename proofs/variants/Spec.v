(** * Variants of the problem: p_j = b_j + α_j·s_j, under four objectives

    This file says what a variant is and what a schedule of it is worth. It
    knows nothing of any algorithm. From the Spec.v of the manuscript's problem
    it takes the numbering of jobs, [rate], [is_schedule] and [sum]. *)

From Coq Require Import List QArith Qminmax.
From Ptct Require Export Spec.

(** ** Instances *)

Inductive objective := TotalCompletion | WeightedCompletion | Makespan | TotalLoad.

(** α, b and w. Only [WeightedCompletion] looks at w. *)
Record job_data := { job_rate : Q; job_base_time : Q; job_weight : Q }.

Record variant := {
  goal : objective;
  start_times : list Q;      (** one for each machine *)
  job_list : list job_data   (** in any order; a job is its position here *)
}.

(** Any of the numbers may be zero. There may be no jobs. *)
Definition valid_variant (V : variant) : Prop :=
  start_times V <> [] /\ Forall (fun start => 0 <= start) (start_times V) /\
  Forall (fun d => 0 <= job_rate d /\ 0 <= job_base_time d /\ 0 <= job_weight d) (job_list V).

(** This lets us write [machines V], [job_count V], [rate V j] and
    [is_schedule V s]: any split of the jobs into m sequences, each in any
    order, is a schedule. Nothing uses the t0 given here. *)
Coercion machines_and_rates (V : variant) : instance :=
  {| machines := length (start_times V); t0 := 1; rates := map job_rate (job_list V) |}.

Definition base_time (V : variant) (j : job) : Q := nth j (map job_base_time (job_list V)) 0.
Definition weight (V : variant) (j : job) : Q := nth j (map job_weight (job_list V)) 0.
Definition start_time (V : variant) (i : nat) : Q := nth i (start_times V) 0.

(** ** The value of a schedule *)

Definition duration (V : variant) (j : job) (start : Q) : Q := base_time V j + rate V j * start.

(** When these jobs finish, run one after another from [start] without waiting. *)
Fixpoint finish_times (V : variant) (start : Q) (jobs : list job) : list Q :=
  match jobs with
  | [] => []
  | j :: later => let finish := start + duration V j start in finish :: finish_times V finish later
  end.

Definition maximum (values : list Q) : Q := fold_right Qmax 0 values.

(** An unused machine adds nothing to the makespan, and its start time to the total load. *)
Definition machine_value (V : variant) (start : Q) (jobs : list job) : Q :=
  let times := finish_times V start jobs in
  match goal V with
  | TotalCompletion => sum times
  | WeightedCompletion => sum (map (fun '(j, time) => weight V j * time) (combine jobs times))
  | Makespan => maximum times
  | TotalLoad => last times start
  end.

Definition value (V : variant) (s : schedule) : Q :=
  let of_machine i := machine_value V (start_time V i) (nth i s []) in
  let values := map of_machine (seq 0 (machines V)) in
  match goal V with Makespan => maximum values | _ => sum values end.

(** ** What it means to solve a variant *)

(** [s] is a schedule, and its value is at most [ratio] times that of any other. *)
Definition value_within_ratio (ratio : Q) (V : variant) (s : schedule) : Prop :=
  is_schedule V s /\ forall other, is_schedule V other -> value V s <= ratio * value V other.

(** No schedule has a value below [bound]. *)
Definition value_at_least (V : variant) (bound : Q) : Prop :=
  forall s, is_schedule V s -> bound <= value V s.

(** ** The manuscript's problem as a variant *)

Definition as_variant (I : instance) : variant :=
  {| goal := TotalCompletion;
     start_times := repeat (t0 I) (machines I);
     job_list := map (fun alpha => Build_job_data alpha 0 1) (rates I) |}.
