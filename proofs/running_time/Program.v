(** * The corrected A_ε as a timed program

    This is Algorithm.v again, with every operation paid for. To see that no
    work is hidden, check two things: each [Fixpoint] begins with [tick], and
    nothing is called but [ret], the operations of Cost.v, the functions of this
    file, and the fields of pairs, instances and states.

    There is one change of method. A state is found to lie in a part by
    comparing its value with the part's range, not by searching the part. *)

From Ptct Require Export Algorithm.
From Ptct.running_time Require Export Cost.

(** ** Lists, which are linked: reaching the i-th item takes i+1 steps *)

Fixpoint timed_fold {A B} (body : A -> B -> timed B) (last : B) (items : list A) : timed B :=
  tick match items with
       | [] => ret last
       | x :: rest => later <- timed_fold body last rest ;; body x later
       end.

Definition timed_length {A} : list A -> timed nat := timed_fold (fun _ count => ret (S count)) O.

Definition timed_append {A} (front back : list A) : timed (list A) :=
  timed_fold (fun x later => ret (x :: later)) back front.

Definition timed_map {A B} (g : A -> timed B) : list A -> timed (list B) :=
  timed_fold (fun x later => y <- g x ;; ret (y :: later)) [].

Definition timed_flat_map {A B} (g : A -> timed (list B)) : list A -> timed (list B) :=
  timed_fold (fun x later => ys <- g x ;; timed_append ys later) [].

Definition timed_filter {A} (test : A -> timed bool) : list A -> timed (list A) :=
  timed_fold (fun x later => keep <- test x ;; ret (if keep then x :: later else later)) [].

Fixpoint timed_nth {A} (i : nat) (items : list A) (default : A) : timed A :=
  tick match i, items with
       | _, [] => ret default
       | O, x :: _ => ret x
       | S earlier, _ :: rest => timed_nth earlier rest default
       end.

Fixpoint timed_seq (start count : nat) : timed (list nat) :=
  tick match count with
       | O => ret []
       | S fewer => rest <- timed_seq (S start) fewer ;; ret (start :: rest)
       end.

Fixpoint timed_split {A} (count : nat) (items : list A) : timed (list A * list A) :=
  tick match count, items with
       | S fewer, x :: rest => halves <- timed_split fewer rest ;; ret (x :: fst halves, snd halves)
       | _, _ => ret ([], items)
       end.

(** ** Merge sort and Partition, by the value [e]; [q] is 1+δ *)

Section Partition.
  Context {A : Type} (e : A -> timed Q) (q : Q).

  Fixpoint timed_merge (xs : list A) : list A -> timed (list A) :=
    fix merge_with ys :=
      tick match xs, ys with
           | [], _ => ret ys
           | _, [] => ret xs
           | x :: xs', y :: ys' =>
               u <- e x ;; v <- e y ;; y_first <- less v u ;;
               if y_first then rest <- merge_with ys' ;; ret (y :: rest)
               else rest <- timed_merge xs' ys ;; ret (x :: rest)
           end.

  Fixpoint timed_sort_to_depth (depth : nat) (items : list A) : timed (list A) :=
    tick match depth with
         | O => ret items
         | S shallower =>
             count <- timed_length items ;; short <- at_most count 1 ;;
             if short then ret items else
             half <- halve count ;; halves <- timed_split half items ;;
             xs <- timed_sort_to_depth shallower (fst halves) ;;
             ys <- timed_sort_to_depth shallower (snd halves) ;; timed_merge xs ys
         end.

  Definition timed_sort (items : list A) : timed (list A) :=
    count <- timed_length items ;; timed_sort_to_depth count items.

  Fixpoint timed_cut (limit : Q) (sorted : list A) : timed (list A * list (list A)) :=
    tick match sorted with
         | [] => ret ([], [])
         | x :: rest =>
             v <- e x ;; opens_a_part <- less limit v ;;
             if opens_a_part
             then next <- multiply q v ;; later <- timed_cut next rest ;;
                  ret ([], (x :: fst later) :: snd later)
             else later <- timed_cut limit rest ;; ret (x :: fst later, snd later)
         end.

  Definition timed_partition (items : list A) : timed (list (list A)) :=
    sorted <- timed_sort items ;;
    match sorted with
    | [] => ret []
    | x :: rest => v <- e x ;; limit <- multiply q v ;; later <- timed_cut limit rest ;;
                   ret ((x :: fst later) :: snd later)
    end.

  Definition timed_intersect (box part : list A) : timed (list A) :=
    match part with
    | [] => ret []
    | leader :: _ =>
        low <- e leader ;; high <- multiply q low ;;
        timed_filter (fun x => v <- e x ;; below <- less v low ;; above <- less high v ;;
                               ret (if below then false else if above then false else true)) box
    end.

  Definition timed_split_box (parts : list (list A)) (box : list A) : timed (list (list A)) :=
    pieces <- timed_map (timed_intersect box) parts ;;
    timed_filter (fun piece => ret match piece with [] => false | _ => true end) pieces.

  (** Splits each box by the parts of the whole layer [Y]. *)
  Definition timed_refine (Y : list A) (coarse : list (list A)) : timed (list (list A)) :=
    parts <- timed_partition Y ;; timed_flat_map (timed_split_box parts) coarse.
End Partition.

(** ** The state of least h *)

Fixpoint timed_before (x y : list nat) : timed bool :=
  tick match x, y with
       | a :: x', b :: y' =>
           smaller <- at_most (S a) b ;; equal <- same a b ;;
           if smaller then ret true else if equal then timed_before x' y' else ret false
       | _, _ => ret false
       end.

Definition timed_better (s t : state) : timed state :=
  order <- compare_fractions (h s) (h t) ;;
  match order with
  | Lt => ret s
  | Gt => ret t
  | Eq => t_first <- timed_before (vector t) (vector s) ;; ret (if t_first then t else s)
  end.

Fixpoint timed_best (best : state) (others : list state) : timed state :=
  tick match others with
       | [] => ret best
       | s :: rest => new_best <- timed_better best s ;; timed_best new_best rest
       end.

Definition timed_least_h (states : list state) : timed state :=
  match states with
  | [] => ret {| vector := []; clocks := []; h := 0 |}
  | first :: others => timed_best first others
  end.

(** ** Step 2 *)

Definition timed_f (i : nat) (s : state) : timed Q := timed_nth i (clocks s) 0.
Definition timed_rate (I : instance) (j : job) : timed Q := timed_nth j (rates I) 0.

Section Layers.
  Variables (I : instance) (n : nat) (q : Q) (machine_list : list nat) (order : list job).

  (** The vector is copied whole. *)
  Definition timed_assign (alpha : Q) (s : state) (k : nat) : timed state :=
    start <- timed_f k s ;; duration <- multiply alpha start ;;
    finish <- add start duration ;; completion <- lowest_terms finish ;;
    let new_clock i := chosen <- same i k ;; if chosen then ret completion else timed_f i s in
    new_clocks <- timed_map new_clock machine_list ;;
    total <- add (h s) completion ;; new_h <- lowest_terms total ;;
    new_vector <- timed_append (vector s) [k] ;;
    ret {| vector := new_vector; clocks := new_clocks; h := new_h |}.

  Definition timed_extend (alpha : Q) : list state -> timed (list state) :=
    timed_flat_map (fun s => timed_map (timed_assign alpha s) machine_list).

  Definition timed_trim (Y : list state) : timed (list state) :=
    by_h <- timed_refine (fun s => ret (h s)) q Y [Y] ;;
    by_all <- timed_fold (fun i => timed_refine (timed_f i) q Y) by_h machine_list ;;
    timed_map timed_least_h by_all.

  Fixpoint timed_kept (initial : state) (j : nat) : timed (list state) :=
    tick match j with
         | O => ret [initial]
         | S previous =>
             Y <- timed_kept initial previous ;;
             next_job <- timed_nth previous order O ;; alpha <- timed_rate I next_job ;;
             Y' <- timed_extend alpha Y ;; more_follow <- at_most (S j) n ;;
             if more_follow then timed_trim Y' else ret Y'
         end.
End Layers.

(** ** The whole algorithm *)

Fixpoint timed_jobs_on (order : list job) (x : list nat) (i : nat) : timed (list job) :=
  tick match order, x with
       | j :: order', k :: x' =>
           here <- same k i ;; later <- timed_jobs_on order' x' i ;;
           ret (if here then j :: later else later)
       | _, _ => ret []
       end.

Definition timed_q (n : nat) (epsilon : Q) : timed Q :=
  jobs <- as_fraction n ;; one_more <- add jobs 1 ;; twice <- multiply 2 one_more ;;
  small <- divide epsilon twice ;; add 1 small.

Definition timed_A_epsilon (I : instance) (epsilon : Q) : timed schedule :=
  n <- timed_length (rates I) ;; q <- timed_q n epsilon ;;
  machine_list <- timed_seq 0 (machines I) ;; jobs <- timed_seq 0 n ;;
  order <- timed_sort (timed_rate I) jobs ;;
  starts <- timed_map (fun _ => ret (t0 I)) machine_list ;;
  let initial := {| vector := []; clocks := starts; h := 0 |} in
  last_layer <- timed_kept I n q machine_list order initial n ;;
  best <- timed_least_h last_layer ;;
  timed_map (timed_jobs_on order (vector best)) machine_list.
