(** * One run of the general A_ε, in the form that is compared with the Rust code

    [general_kept j] builds all earlier layers afresh. [general_trace] builds
    each layer once, and is proved to report the same figures. *)

From Coq Require Import List Arith QArith.
From Ptct.variants Require Export Algorithm.

Section Trace.
  Variables (V : variant) (epsilon : Q).
  Local Notation order := (job_order V).
  Local Notation Y := (general_kept V order epsilon).
  Local Notation Y' := (general_generated V order epsilon).

  (** The sizes of Y'_1, Y_1, ..., Y'_j, Y_j, and the set Y_j. *)
  Fixpoint general_layers_up_to (j : nat) : list (nat * nat) * list state :=
    match j with
    | O => ([], [general_initial_state V])
    | S previous =>
        let (sizes, layer) := general_layers_up_to previous in
        let extended := general_extend V (nth previous order 0%nat) layer in
        let next := if j <? job_count V then trim least_h V epsilon extended else extended in
        (sizes ++ [(length extended, length next)], next)
    end.

  Definition general_layer_sizes (j : nat) : list (nat * nat) :=
    map (fun j => (length (Y' j), length (Y j))) (seq 1 j).

  Lemma general_layers_up_to_spec j : general_layers_up_to j = (general_layer_sizes j, Y j).
  Proof.
    induction j as [| j IH]; [easy |]. unfold general_layer_sizes in *.
    rewrite seq_S, map_app. cbn [general_layers_up_to]. now rewrite IH.
  Qed.

  (** Layer sizes, vector, schedule and value. *)
  Definition general_trace : list (nat * nat) * list nat * schedule * Q :=
    let (sizes, layer) := general_layers_up_to (job_count V) in
    let x := vector (least_h layer) in
    let s := general_schedule_of V order x in
    (sizes, x, s, Qred (value V s)).

  Lemma general_trace_spec :
    general_trace = (general_layer_sizes (job_count V), vector (general_solution V order epsilon),
                     general_A_epsilon V epsilon, Qred (value V (general_A_epsilon V epsilon))).
  Proof. unfold general_trace. now rewrite general_layers_up_to_spec. Qed.
End Trace.
