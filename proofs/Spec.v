(** * The problem  Pm | p_j = α_j·s_j | ΣC_j

    This file says what a schedule is and what it costs. It knows nothing of
    any algorithm, and it imports only Coq's standard library. All numbers
    are exact rationals; [==] is their equality. *)

From Coq Require Export Bool List Permutation Arith ZArith QArith.
Export ListNotations.
Open Scope Q_scope.

(** ** Instances *)

Record instance := {
  machines : nat;   (** m, the number of identical machines *)
  t0 : Q;           (** the time at which all jobs become available *)
  rates : list Q    (** the deterioration rates α, in any order *)
}.

(** Rates may be zero and need not be integers. There may be no jobs. *)
Definition valid_instance (I : instance) : Prop :=
  (1 <= machines I)%nat /\ 0 < t0 I /\ Forall (fun alpha => 0 <= alpha) (rates I).

(** A job is its position in [rates], counted from 0. *)
Definition job := nat.
Definition job_count (I : instance) : nat := length (rates I).
Definition all_jobs (I : instance) : list job := seq 0 (job_count I).
Definition rate (I : instance) (j : job) : Q := nth j (rates I) 0.

(** ** Schedules

    A schedule lists, for each machine, its jobs in running order. Any split
    of the jobs into m sequences, each in any order, is a schedule. A machine
    starts at t0 and never waits: waiting could only delay its later jobs. *)

Definition schedule := list (list job).

Definition is_schedule (I : instance) (s : schedule) : Prop :=
  length s = machines I /\ Permutation (concat s) (all_jobs I).

(** ** Cost *)

Definition sum (terms : list Q) : Q := fold_right Qplus 0 terms.

(** A job of rate α that starts at time s takes p = α·s. *)
Definition processing_time (alpha start : Q) : Q := alpha * start.

(** When jobs of these rates finish, run one after another from [start]. *)
Fixpoint completion_times (start : Q) (alphas : list Q) : list Q :=
  match alphas with
  | [] => []
  | alpha :: later =>
      let completion := start + processing_time alpha start in
      completion :: completion_times completion later
  end.

Definition machine_total (I : instance) (jobs : list job) : Q :=
  sum (completion_times (t0 I) (map (rate I) jobs)).

(** The objective, ΣC_j. *)
Definition total_completion_time (I : instance) (s : schedule) : Q :=
  sum (map (machine_total I) s).

(** ** What it means to solve the problem *)

(** [s] is a schedule, and costs at most [ratio] times any other. *)
Definition within_ratio (ratio : Q) (I : instance) (s : schedule) : Prop :=
  is_schedule I s /\
  forall other, is_schedule I other ->
    total_completion_time I s <= ratio * total_completion_time I other.

Definition optimal (I : instance) (s : schedule) : Prop := within_ratio 1 I s.

(** No schedule costs less than [bound]. *)
Definition is_lower_bound (I : instance) (bound : Q) : Prop :=
  forall s, is_schedule I s -> bound <= total_completion_time I s.
