(** * Replaying the layers, as a program *)

From Ptct.certificate Require Export LevelRule PriceRule.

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

  Definition step_holds (levels : list level_row) (priced : option (list price_row))
      (open : array state) (loads : state) (s : step) : bool :=
    match s with
    | Sum => at_most bound (add (add_all loads) (add_all (map factor levels)))
    | Price =>
        match priced with
        | Some table => at_most bound (price_bound m table loads)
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
  Fixpoint check_layers (levels : list level_row) (priced : option (list price_row))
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
                check_layers smaller (option_map (@tl _) priced) (Z.succ layer)
                             (flat_map next open) deeper
            end
        end
    end.
End Layers.
