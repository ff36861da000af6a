(** * One run of A_ε, in the form that is compared with the Rust code

    [kept j] builds all earlier layers afresh. [trace] builds each layer once,
    and is proved to report the same figures. *)

From Ptct Require Export Algorithm.

Section Trace.
  Variables (rule : recursion) (I : instance) (epsilon : Q).
  Local Notation kept := (kept rule least_h I epsilon).
  Local Notation generated := (generated rule least_h I epsilon).

  (** The sizes of Y'_1, Y_1, ..., Y'_j, Y_j, and the set Y_j. *)
  Fixpoint layers_up_to (j : nat) : list (nat * nat) * list state :=
    match j with
    | O => ([], [initial_state I])
    | S previous =>
        let (sizes, Y) := layers_up_to previous in
        let Y' := extend rule I (sgr_rate I previous) Y in
        let next := if j <? job_count I then trim least_h I epsilon Y' else Y' in
        (sizes ++ [(length Y', length next)], next)
    end.

  Definition layer_sizes (j : nat) : list (nat * nat) :=
    map (fun j => (length (generated j), length (kept j))) (seq 1 j).

  Lemma layers_up_to_spec j : layers_up_to j = (layer_sizes j, kept j).
  Proof.
    induction j as [| j IH]; [easy |].
    unfold layer_sizes in *. rewrite seq_S, map_app. cbn [layers_up_to]. now rewrite IH.
  Qed.

  (** Layer sizes, vector, schedule and total completion time. *)
  Definition trace : list (nat * nat) * list nat * schedule * Q :=
    let (sizes, Y) := layers_up_to (job_count I) in
    let x := vector (least_h Y) in
    (sizes, x, schedule_of I x, Qred (total_completion_time I (schedule_of I x))).

  Lemma trace_spec :
    trace = (layer_sizes (job_count I), vector (solution rule least_h I epsilon),
             run rule least_h I epsilon,
             Qred (total_completion_time I (run rule least_h I epsilon))).
  Proof. unfold trace. now rewrite layers_up_to_spec. Qed.
End Trace.
