(** * A list as a balanced tree, to search it and to combine it by halves *)

From Ptct Require Export Spec.

Inductive tree (A : Type) := Leaf | Node (earlier : tree A) (item : A) (later : tree A).
Arguments Leaf {A}.
Arguments Node {A}.

Section Trees.
  Context {A : Type}.

  (** As many leading items as fit in this height, and the others. *)
  Fixpoint fill (height : nat) (l : list A) : tree A * list A :=
    match height with
    | O => (Leaf, l)
    | S lower =>
        match fill lower l with
        | (earlier, []) => (earlier, [])
        | (earlier, item :: rest) =>
            let (later, others) := fill lower rest in (Node earlier item later, others)
        end
    end.

  (** Doubles the tree until the list is used up. [fuel] bounds the recursion. *)
  Fixpoint grow (fuel : list A) (height : nat) (earlier : tree A) (l : list A) : tree A :=
    match fuel, l with
    | _ :: less, item :: rest =>
        let (later, others) := fill height rest in
        grow less (S height) (Node earlier item later) others
    | _, _ => earlier
    end.

  Definition tree_of (l : list A) : tree A := grow l 0 Leaf l.

  (** The last item that is not past what is sought, or else [below]; and the first that is. *)
  Fixpoint neighbours (not_past : A -> bool) (t : tree A) (below : A) (above : option A)
      : A * option A :=
    match t with
    | Leaf => (below, above)
    | Node earlier here later =>
        if not_past here then neighbours not_past later here above
        else neighbours not_past earlier below (Some here)
    end.

  Fixpoint fold_tree (combine : A -> A -> A) (neutral : A) (t : tree A) : A :=
    match t with
    | Leaf => neutral
    | Node Leaf item Leaf => item
    | Node earlier item later =>
        combine (fold_tree combine neutral earlier) (combine item (fold_tree combine neutral later))
    end.

  (** Long numbers multiply much faster when both are of one size. *)
  Definition fold_by_halves (combine : A -> A -> A) (neutral : A) (l : list A) : A :=
    fold_tree combine neutral (tree_of l).

  (** A list that is searched while it grows at the front. Like a binary
      counter, it has at most one item and tree of each height. *)
  Definition pile := list (Z * A * tree A).

  Fixpoint carry (height : Z) (first : A) (t : tree A) (p : pile) : pile :=
    match p with
    | (height', next, t') :: rest =>
        if (height =? height')%Z then carry (Z.succ height) first (Node t next t') rest
        else (height, first, t) :: p
    | [] => [(height, first, t)]
    end.

  Definition push (item : A) (p : pile) : pile := carry 0 item Leaf p.

  Definition tree_of_pile (p : pile) : tree A :=
    fold_left (fun earlier '(_, item, later) => Node earlier item later) p Leaf.
End Trees.

Arguments pile : clear implicits.

(** ** Look-up by position *)

Fixpoint numbered {A} (first : Z) (l : list A) : list (Z * A) :=
  match l with
  | [] => []
  | item :: rest => (first, item) :: numbered (Z.succ first) rest
  end.

Definition array (A : Type) := tree (Z * A).

Definition array_of {A} (first : Z) (l : list A) : array A := tree_of (numbered first l).

Fixpoint look_up {A} (position : Z) (t : array A) : option A :=
  match t with
  | Leaf => None
  | Node earlier (here, item) later =>
      match (position ?= here)%Z with
      | Lt => look_up position earlier
      | Eq => Some item
      | Gt => look_up position later
      end
  end.

Fixpoint replace {A} (position : Z) (new : A) (t : array A) : array A :=
  match t with
  | Leaf => Leaf
  | Node earlier (here, item) later =>
      match (position ?= here)%Z with
      | Lt => Node (replace position new earlier) (here, item) later
      | Eq => Node earlier (here, new) later
      | Gt => Node earlier (here, item) (replace position new later)
      end
  end.

(** The length, without unary numbers. *)
Definition count_of {A} (l : list A) : Z := fold_left (fun count _ => Z.succ count) l 0%Z.
