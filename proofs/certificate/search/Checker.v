(** * The checker

    This file and those it imports hold the whole program. Results.v says
    what its acceptance means. *)

From Ptct.basics Require Export MergeSort.
From Ptct.certificate.count Require Export CountRule.
From Ptct.certificate.sets Require Export SetRule.
From Ptct.certificate.search Require Export Search.

Definition instance_is_valid (I : instance) : bool :=
  (1 <=? machines I) && negb (Qle_bool (t0 I) 0) && forallb (Qle_bool 0) (rates I).

(** ** The schedule and its total *)

Definition schedule_is_valid (I : instance) (positions : list (list Z)) : bool :=
  (length positions =? machines I) &&
  if list_eq_dec Z.eq_dec (sort_by inject_Z (concat positions)) (map fst (numbered 1 (rates I)))
  then true else false.

(** What a stretch of jobs does to a load g behind it: (slope·g + offset) / scale. *)
Record stretch := { slope : Z; offset : Z; scale : positive }.

Definition empty_stretch : stretch := {| slope := 1; offset := 0; scale := 1 |}.

Definition single_job (alpha : Q) : stretch :=
  let a := 1 + alpha in {| slope := Qnum a; offset := Qnum a; scale := Qden a |}.

Definition join (early late : stretch) : stretch :=
  {| slope := slope early * slope late;
     offset := slope early * offset late + offset early * Zpos (scale late);
     scale := scale early * scale late |}.

Definition total_from_time_1 (alphas : list Q) : number :=
  let whole := fold_by_halves join empty_stretch (map single_job alphas) in
  of_Q (offset whole # scale whole).

Fixpoint look_up_all {A} (table : array A) (positions : list Z) : option (list A) :=
  match positions with
  | [] => Some []
  | position :: rest =>
      match look_up position table with
      | Some item => option_map (cons item) (look_up_all table rest)
      | None => None
      end
  end.

Fixpoint machine_totals (alphas : array Q) (positions : list (list Z)) : option (list number) :=
  match positions with
  | [] => Some []
  | machine :: others =>
      match look_up_all alphas machine with
      | Some found => option_map (cons (total_from_time_1 found)) (machine_totals alphas others)
      | None => None
      end
  end.

Definition total_is_right (I : instance) (positions : list (list Z)) (total : Q) : bool :=
  match machine_totals (array_of 1 (rates I)) positions with
  | Some totals =>
      let computed := multiply (of_Q (t0 I)) (add_all totals) in
      at_most computed (of_Q total) && at_most (of_Q total) computed
  | None => false
  end.

Definition gap_is_right (c : certificate) : bool :=
  match epsilon_of c with
  | Some epsilon => Qle_bool 0 epsilon && Qle_bool (total c) ((1 + epsilon) * lower_bound c)
  | None => true
  end.

(** ** The lower bound *)

Definition factor_of (alpha : Q) : number := of_Q (1 + alpha).

Definition ascending_factors (I : instance) : list number :=
  map factor_of (sort_by (fun alpha => alpha) (rates I)).

Definition check_root (m : positive) (least_factor bound : number) (levels : list level_row)
    (priced : option pricing) (layers : list (list step)) : verdict :=
  match layers, priced with
  | [[Count sizes stages]], _ =>
      if count_holds m bound levels sizes stages then Accepted else Rejected (BadStep 0 0)
  | [[Sets sets nodes]], Some table => check_sets m bound table sets nodes
  | _, _ => check_layers m least_factor bound levels priced 0 [repeat zero (Pos.to_nat m)] layers
  end.

Definition check_lower_bound (c : certificate) : verdict :=
  let I := instance_of c in
  let m := Pos.of_nat (machines I) in
  let factors := ascending_factors I in
  match level_table m factors (roots c) with
  | None => Rejected BadRoots
  | Some levels =>
      let priced := price_table factors (prices_of c) in
      match priced, prices_of c with
      | Some _, _ | None, (Runs [] | JobPrices [] []) =>
          check_root m (hd one factors) (of_Q (lower_bound c / t0 I)) levels priced (layers c)
      | None, _ => Rejected BadPrices
      end
  end.

Definition check (c : certificate) : verdict :=
  let I := instance_of c in
  if negb (instance_is_valid I) then Rejected BadInstance
  else if negb (schedule_is_valid I (positions c)) then Rejected BadSchedule
  else if negb (total_is_right I (positions c) (total c)) then Rejected BadTotal
  else if negb (gap_is_right c) then Rejected BadEpsilon
  else check_lower_bound c.
