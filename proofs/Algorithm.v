(** * Procedure Partition and algorithm A_ε, as programs

    Only definitions stand here. They follow the manuscript step by step and
    can be run with [Compute]. Jobs and machines are counted from 0. *)

From Ptct.basics Require Export MergeSort.

(** ** Partition(A, e, δ) *)

Section Partition.
  Context {T : Type} (e : T -> Q) (delta : Q).

  (** Step 2. Returns the items that still fit the current part, whose values
      may reach [limit], and the parts that follow it. *)
  Fixpoint cut (limit : Q) (sorted : list T) : list T * list (list T) :=
    match sorted with
    | [] => ([], [])
    | x :: rest =>
        if Qlt_le_dec limit (e x)
        then let (part, parts) := cut ((1 + delta) * e x) rest in ([], (x :: part) :: parts)
        else let (part, parts) := cut limit rest in (x :: part, parts)
    end.

  Definition Partition (A : list T) : list (list T) :=
    match sort_by e A with
    | [] => []
    | x :: rest => let (part, parts) := cut ((1 + delta) * e x) rest in (x :: part) :: parts
    end.
End Partition.

(** ** States *)

(** A vector (x_1, ..., x_j) of machines, with its f_j^1, ..., f_j^m and h_j. *)
Record state := { vector : list nat; clocks : list Q; h : Q }.

Definition f (i : nat) (s : state) : Q := nth i (clocks s) 0.

Definition state_eq_dec (s t : state) : {s = t} + {s <> t}.
Proof. repeat decide equality. Defined.

(** The manuscript adds every machine's clock to h at each step. Total
    completion time adds only the clock of the machine that took the job. *)
Inductive recursion := Corrected | AsPrinted.

(** ** Boxes and their representatives *)

Definition intersect (box part : list state) : list state :=
  filter (fun s => if in_dec state_eq_dec s part then true else false) box.

Definition nonempty {T : Type} (l : list T) : bool := match l with [] => false | _ => true end.

Definition split_box (parts : list (list state)) (box : list state) : list (list state) :=
  filter nonempty (map (intersect box) parts).

(** The nonempty intersections of one part of Partition(Y, e, δ) for each [e]. *)
Fixpoint boxes (delta : Q) (measures : list (state -> Q)) (Y : list state) : list (list state) :=
  match measures with
  | [] => filter nonempty [Y]
  | e :: others => flat_map (split_box (Partition e delta Y)) (boxes delta others Y)
  end.

Fixpoint lexicographically_before (x y : list nat) : bool :=
  match x, y with
  | a :: x', b :: y' => (a <? b) || (a =? b) && lexicographically_before x' y'
  | _, _ => false
  end.

(** The manuscript leaves ties in h open; the smaller vector wins them here. *)
Definition better (s t : state) : state :=
  match h s ?= h t with
  | Lt => s
  | Gt => t
  | Eq => if lexicographically_before (vector t) (vector s) then t else s
  end.

Definition least_h (states : list state) : state :=
  match states with
  | [] => {| vector := []; clocks := []; h := 0 |}  (* no box or layer is empty *)
  | first :: others => fold_left better others first
  end.

(** ** Algorithm A_ε *)

Section Algorithm.
  Variable rule : recursion.
  (** Picks the representative of a box. The manuscript takes [least_h]. *)
  Variable choose : list state -> state.
  Variable I : instance.
  Variable epsilon : Q.

  Definition all_machines : list nat := seq 0 (machines I).

  (** Step 1: the jobs by smallest growth rate; equal rates stay in input order. *)
  Definition sgr_order : list job := sort_by (rate I) (all_jobs I).
  Definition sgr_rate (j : nat) : Q := rate I (nth j sgr_order 0%nat).

  Definition initial_state : state :=
    {| vector := []; clocks := map (fun _ => t0 I) all_machines; h := 0 |}.

  (** Equation (1): the next job, of rate [alpha], goes to machine [k].
      [Qred] only puts a fraction in lowest terms. *)
  Definition assign (alpha : Q) (s : state) (k : nat) : state :=
    let completion := Qred (f k s + alpha * f k s) in
    let clocks' := map (fun i => if i =? k then completion else f i s) all_machines in
    let increase := match rule with Corrected => completion | AsPrinted => sum clocks' end in
    {| vector := vector s ++ [k]; clocks := clocks'; h := Qred (h s + increase) |}.

  Definition extend (alpha : Q) (Y : list state) : list state :=
    flat_map (fun s => map (assign alpha s) all_machines) Y.

  Definition delta : Q := epsilon / (2 * (Qnat (job_count I) + 1)).

  (** The m+1 functions by which a layer is partitioned. *)
  Definition measures : list (state -> Q) := map f all_machines ++ [h].

  Definition trim (Y' : list state) : list state := map choose (boxes delta measures Y').

  (** Step 2: the set Y_j. The last layer is not trimmed. *)
  Fixpoint kept (j : nat) : list state :=
    match j with
    | O => [initial_state]
    | S previous =>
        let Y' := extend (sgr_rate previous) (kept previous) in
        if j <? job_count I then trim Y' else Y'
    end.

  (** The set Y'_j, for j >= 1. *)
  Definition generated (j : nat) : list state := extend (sgr_rate (pred j)) (kept (pred j)).

  (** Step 3. *)
  Definition solution : state := least_h (kept (job_count I)).

  (** The jobs that the vector [x] sends to machine [i]. *)
  Definition jobs_on (order : list job) (x : list nat) (i : nat) : list job :=
    map fst (filter (fun placed => snd placed =? i) (combine order x)).

  Definition schedule_of (x : list nat) : schedule := map (jobs_on sgr_order x) all_machines.

  Definition run : schedule := schedule_of (vector solution).

  (** *** Names used only in stating results *)

  (** [x] places the first [j] jobs. *)
  Definition is_vector (j : nat) (x : list nat) : Prop :=
    length x = j /\ Forall (fun k => (k < machines I)%nat) x.

  (** The functions f and h of any vector, whether or not A_ε visits it. *)
  Definition state_of (x : list nat) : state :=
    fold_left (fun s k => assign (sgr_rate (length (vector s))) s k) x initial_state.

  (** |Y'_1| + ... + |Y'_n|. *)
  Definition states_generated : Q :=
    sum (map (fun j => size (generated j)) (seq 1 (job_count I))).
End Algorithm.

Definition picks_a_member (choose : list state -> state) : Prop :=
  forall box, box <> [] -> In (choose box) box.

Definition A_epsilon : instance -> Q -> schedule := run Corrected least_h.
Definition A_epsilon_as_printed : instance -> Q -> schedule := run AsPrinted least_h.
