(** * The tree of the set rule, as a program

    Prices and costs are weighed in whole units, each a power of two. *)

From Ptct.basics Require Import MergeSort.
From Ptct.certificate.sets Require Export Listing.

Local Open Scope Z_scope.

(** A listed set, its number, and its cost in units, rounded down. *)
Record entry := { set_number : Z; set_of : set; units : Z }.

Definition bag_of (e : entry) : bag := members (set_of e).

Record situation := {
  remaining : bag;
  jobs_left : Z -> Z;  (** of each kind, as in [remaining] *)
  machines_left : Z;
  surplus : number;    (** the cost paid, less B *)
  allowed : list entry
}.

Definition keep (stays : entry -> bool) (s : situation) : situation :=
  {| remaining := remaining s; jobs_left := jobs_left s; machines_left := machines_left s;
     surplus := surplus s; allowed := filter stays (allowed s) |}.

(** ** End *)

Definition mark_kinds (held : array bool) (e : entry) : array bool :=
  fold_left (fun held member => replace (fst member) true held) (bag_of e) held.

Definition is_dead_end (s : situation) : bool :=
  nonnegative (surplus s) ||
  let none := array_of 0 (map (fun _ => false) (remaining s)) in
  let held := fold_left mark_kinds (if 0 <? machines_left s then allowed s else []) none in
  let is_stranded '(kind, _) :=
    match look_up kind held with Some false => 0 <? jobs_left s kind | _ => false end in
  existsb is_stranded (remaining s).

(** ** Use *)

Definition fits (jobs_left : Z -> Z) (e : entry) : bool :=
  forallb (fun '(kind, copies) => copies <=? jobs_left kind) (bag_of e).

Definition after_using (e : entry) (s : situation) : situation :=
  let before := jobs_left s in
  let after := tabulate (remaining s) (fun kind => before kind - jobs_of kind (bag_of e)) in
  {| remaining := without (bag_of e) (remaining s);
     jobs_left := after;
     machines_left := machines_left s - 1;
     surplus := add (surplus s) (set_cost (set_of e));
     allowed := filter (fits after) (allowed s) |}.

(** ** Split *)

Definition is_among (numbers : list Z) : Z -> bool :=
  let table := tree_of (map (fun number => (number, tt)) (sort_by inject_Z numbers)) in
  fun number => if look_up number table then true else false.

Definition keep_side (kind : Z) (named : Z -> bool) (side : bool) : situation -> situation :=
  keep (fun e => negb (holds kind (bag_of e)) || Bool.eqb (named (set_number e)) side).

Section Tree.
  Variables (unit : Z) (listed : array entry).

  (** ** Prices *)

  Definition price_in (prices : list number) : Z -> Z :=
    let table := array_of 0 (map (units_down unit) prices) in
    fun kind => match look_up kind table with Some price => price | None => 0 end.

  Definition after_prices (price : Z -> Z) (sets_left : Z) (s : situation)
      : option (list situation) :=
    let gaining := map (fun e => (worth price (bag_of e) - units e, e)) (allowed s) in
    let best := fold_right (fun '(gain, _) => Z.max gain) 0 gaining in
    let margin :=
      units_down unit (surplus s) + worth price (remaining s) - machines_left s * best in
    if sets_left =? 0 then (if 0 <=? margin then Some [] else None) else
    let too_low := margin + best in
    let kept := map snd (filter (fun '(gain, _) => too_low <? gain) gaining) in
    if count_of kept <=? sets_left
    then Some [{| remaining := remaining s; jobs_left := jobs_left s; surplus := surplus s;
                  machines_left := machines_left s; allowed := kept |}]
    else None.

  (** ** The nodes *)

  Definition cases (s : situation) (n : node) : option (list situation) :=
    match n with
    | DeadEnd => if is_dead_end s then Some [] else None
    | Prices prices sets_left =>
        if count_of prices =? count_of (remaining s) then after_prices (price_in prices) sets_left s
        else None
    | Use number =>
        match look_up number listed with
        | Some e =>
            if fits (jobs_left s) e && (0 <? machines_left s)
            then Some [after_using e s; keep (fun other => negb (set_number other =? number)) s]
            else None
        | None => None
        end
    | Split kind numbers =>
        if jobs_left s kind =? 1
        then let side := keep_side kind (is_among numbers) in Some [side true s; side false s]
        else None
    end.

  Fixpoint check_nodes (index : Z) (pending : list situation) (nodes : list node) : verdict :=
    match nodes, pending with
    | [], [] => Accepted
    | n :: later, s :: others =>
        match cases s n with
        | Some children => check_nodes (Z.succ index) (children ++ others) later
        | None => Rejected (BadNode index)
        end
    | _, _ => Rejected (BadNode index)
    end.
End Tree.
