(** * Replaying the layers, as a program *)

From Ptct.certificate.level Require Export LevelRule.
From Ptct.certificate.price Require Export PriceRule.

(** The m loads, ascending. *)
Definition state := list number.

(** ** Children *)

Fixpoint insert (load : number) (loads : state) : state :=
  match loads with
  | first :: rest => if at_most load first then load :: loads else first :: insert load rest
  | [] => [load]
  end.

(** Each distinct load, with the loads of the other machines. *)
Fixpoint choices (loads : state) : list (number * state) :=
  match loads with
  | [] => []
  | first :: rest =>
      let later := map (fun '(load, others) => (load, first :: others)) (choices rest) in
      match rest with
      | second :: _ => if at_most second first then later else (first, rest) :: later
      | [] => [(first, [])]
      end
  end.

Definition children (alike : bool) (a : number) (loads : state) : list state :=
  match alike, loads with
  | true, least :: others => [insert (place a least) others]
  | _, _ => map (fun '(load, others) => insert (place a load) others) (choices loads)
  end.

(** ** Dominance *)

(** No prefix sum of [better] exceeds that of [worse] by more than [slack]. *)
Fixpoint dominates (slack : number) (better worse : state) : bool :=
  match better, worse with
  | [], [] => true
  | x :: better, y :: worse =>
      let slack := add slack (subtract y x) in nonnegative slack && dominates slack better worse
  | _, _ => false
  end.

(** The mixture of two states whose least load is [least]. *)
Definition mixture (least : number) (first second : state) : option state :=
  let (start, stop) := (hd zero first, hd zero second) in
  let weight := divide (subtract least start) (subtract stop start) in
  if less start stop && nonnegative weight && at_most weight one && (length first =? length second)
  then Some (map (fun '(x, y) => add x (multiply weight (subtract y x))) (combine first second))
  else None.

(** ** Steps and layers *)

Fixpoint open_states (states : list state) (steps : list step) : list state :=
  match states, steps with
  | loads :: states, Branch :: steps => loads :: open_states states steps
  | _ :: states, Lower loads :: steps => loads :: open_states states steps
  | _ :: states, _ :: steps => open_states states steps
  | _, _ => []
  end.

Section Layers.
  (** The number of machines, a_1 and B. *)
  Variables (m : positive) (least_factor bound : number).

  Definition step_holds (levels : list level_row) (priced : option pricing)
      (open : array state) (loads : state) (s : step) : bool :=
    match s with
    | Sum => at_most bound (add (add_all loads) (add_all (map factor levels)))
    | Price =>
        match priced with
        | Some table => at_most bound (price_bound table loads)
        | None => false
        end
    | Level stages =>
        match level_bound m levels loads stages zero with
        | Some proved => at_most bound proved
        | None => false
        end
    | Branch => true
    | Lower better => neighbours_satisfy at_most (zero :: better) && dominates zero better loads
    | Covered index =>
        match look_up index open with Some better => dominates zero better loads | None => false end
    | Between first second =>
        match look_up first open, look_up second open with
        | Some first, Some second =>
            match mixture (hd zero loads) first second with
            | Some better => dominates zero better loads
            | None => false
            end
        | _, _ => false
        end
    | Count _ _ | Sets _ _ => false  (* They stand only at the root, where Checker.v sees them. *)
    end.

  Fixpoint check_steps (holds : state -> step -> bool) (layer index : Z)
      (states : list state) (steps : list step) : verdict :=
    match states, steps with
    | loads :: states, s :: steps =>
        if holds loads s then check_steps holds layer (Z.succ index) states steps
        else Rejected (BadStep layer index)
    | _, _ => Accepted
    end.

  (** Both tables lose a row with each layer, so they hold the jobs still to place. *)
  Fixpoint check_layers (levels : list level_row) (priced : option pricing)
      (layer : Z) (states : list state) (layers : list (list step)) {struct layers} : verdict :=
    match layers with
    | [] => Rejected (BadLayer layer)
    | steps :: deeper =>
        if negb (length states =? length steps) then Rejected (BadLayer layer) else
        let open := open_states states steps in
        match check_steps (step_holds levels priced (array_of 0 open)) layer 0 states steps with
        | Rejected cause => Rejected cause
        | Accepted =>
            match open, levels with
            | [], _ => match deeper with [] => Accepted | _ => Rejected BadEnding end
            | _, [] => Rejected BadEnding
            | _, row :: smaller =>
                let next := children (at_most (factor row) least_factor) (factor row) in
                check_layers smaller (option_map drop_last_job priced) (Z.succ layer)
                             (flat_map next open) deeper
            end
        end
    end.
End Layers.
