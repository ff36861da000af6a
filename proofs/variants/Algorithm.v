(** * A_ε for every variant

    Only definitions stand here. Three things differ from the manuscript's
    algorithm: the order of the jobs, the first state, and the recursion. States,
    δ, Partition, the boxes and the rule for ties are those of ../Algorithm.v. *)

From Coq Require Import Bool List Sorted Permutation Arith QArith Qminmax.
From Ptct Require Export Algorithm.
From Ptct.variants Require Export Spec.

(** ** Step 1: the order of the jobs *)

Section Order.
  Variable V : variant.

  (** The factor with which a job's finish time enters a sum. *)
  Definition counted_weight (j : job) : Q :=
    match goal V with
    | TotalCompletion => 1
    | WeightedCompletion => weight V j
    | Makespan | TotalLoad => 0
    end.

  (** What the job's own term of that sum grows by, if it starts one unit later. *)
  Definition delay_cost (j : job) : Q := counted_weight j * (1 + rate V j).

  Local Notation alpha := (rate V).
  Local Notation b := (base_time V).
  Local Notation c := delay_cost.

  (** The exchange condition. Run j then k, in place of k then j, from any time s.
      By the first inequality the machine is free no later. By the other two,
      the pair's weighted sum, which is linear in s, is no larger. *)
  Definition may_precede (j k : job) : Prop :=
    b j * alpha k <= b k * alpha j /\ alpha j * c k <= alpha k * c j /\ b j * c k <= b k * c j.

  (** [order] holds each job once, and each may precede all later ones. *)
  Definition is_exchange_order (order : list job) : Prop :=
    Permutation order (all_jobs V) /\ StronglySorted may_precede order.

  (** The numerator of key(k) - key(j) adds up the slacks of the three inequalities,
      the last one twice. A job with α = b = c = 0 gets the key 0, as x/0 = 0 in Coq. *)
  Definition order_key (j : job) : Q := (alpha j + 2 * b j) / (c j + alpha j + b j).

  (** Equal keys stay in input order. *)
  Definition job_order : list job := sort_by order_key (all_jobs V).

  Definition may_precede_test (j k : job) : bool :=
    Qle_bool (b j * alpha k) (b k * alpha j) && Qle_bool (alpha j * c k) (alpha k * c j) &&
    Qle_bool (b j * c k) (b k * c j).

  (** The first neighbours in [job_order] that fail the condition, if there are any. *)
  Definition first_conflict : option (job * job) :=
    find (fun '(j, k) => negb (may_precede_test j k)) (combine job_order (tl job_order)).
End Order.

(** ** Steps 2 and 3 *)

Section Algorithm.
  Variables (V : variant) (order : list job) (epsilon : Q).

  (** In every state, h is the value of the jobs placed so far. *)
  Definition general_initial_state : state :=
    {| vector := []; clocks := start_times V;
       h := match goal V with TotalLoad => Qred (sum (start_times V)) | _ => 0 end |}.

  (** The value after job [j] is started at [start], if it was [before]. *)
  Definition next_value (before : Q) (j : job) (start : Q) : Q :=
    let finish := start + duration V j start in
    match goal V with
    | TotalCompletion => before + finish
    | WeightedCompletion => before + weight V j * finish
    | Makespan => Qmax before finish
    | TotalLoad => before + duration V j start
    end.

  (** Job [j] goes to machine [k]. [Qred] only puts a fraction in lowest terms. *)
  Definition general_assign (j : job) (s : state) (k : nat) : state :=
    let finish := Qred (f k s + duration V j (f k s)) in
    {| vector := vector s ++ [k];
       clocks := map (fun i => if i =? k then finish else f i s) (all_machines V);
       h := Qred (next_value (h s) j (f k s)) |}.

  Definition general_extend (j : job) (Y : list state) : list state :=
    flat_map (fun s => map (general_assign j s) (all_machines V)) Y.

  (** The set Y_j. The last layer is not trimmed. *)
  Fixpoint general_kept (j : nat) : list state :=
    match j with
    | O => [general_initial_state]
    | S previous =>
        let Y' := general_extend (nth previous order 0%nat) (general_kept previous) in
        if j <? job_count V then trim least_h V epsilon Y' else Y'
    end.

  (** The set Y'_j, for j >= 1. *)
  Definition general_generated (j : nat) : list state :=
    general_extend (nth (pred j) order 0%nat) (general_kept (pred j)).

  Definition general_solution : state := least_h (general_kept (job_count V)).

  Definition general_schedule_of (x : list nat) : schedule :=
    map (jobs_on order x) (all_machines V).

  Definition general_run : schedule := general_schedule_of (vector general_solution).
End Algorithm.

Definition general_A_epsilon (V : variant) (epsilon : Q) : schedule :=
  general_run V (job_order V) epsilon.

(** ** Names used only in stating the number of states *)

(** The least positive one of [values], or 1 if none is positive. *)
Definition least_positive (values : list Q) : Q :=
  match filter (fun x => negb (Qle_bool x 0)) values with
  | [] => 1
  | first :: others => fold_right Qmin first others
  end.

Definition spread (values : list Q) : Q := maximum values / least_positive values.

Definition given_times (V : variant) : list Q := start_times V ++ map job_base_time (job_list V).
Definition given_weights (V : variant) : list Q := 1 :: map (counted_weight V) (all_jobs V).

(** No f or h of a run exceeds this multiple of a positive one. *)
Definition value_range (V : variant) : Q :=
  let n := job_count V in
  spread (given_times V) * spread (given_weights V) *
  (Qnat (machines V + n) * Qnat (n + 1) * (1 + alpha_max V) ^^ n).

(** The bound on the parts of one partition, for L >= log₂ [value_range]: 2(n+1)L/ε + 2. *)
Definition general_K (V : variant) (epsilon L : Q) : Q :=
  2 * (Qnat (job_count V) + 1) * L / epsilon + 2.

(** |Y'_1| + ... + |Y'_n|. *)
Definition general_states_generated (V : variant) (order : list job) (epsilon : Q) : Q :=
  sum (map (fun j => size (general_generated V order epsilon j)) (seq 1 (job_count V))).
