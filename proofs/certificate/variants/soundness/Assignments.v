(** * Jobs that are given to machines in one order

    Every rule is a statement about these. Reduction.v links them to schedules. *)

From Ptct.certificate.variants.soundness Require Export SumFacts.

(** ** Sums and products over the machines *)

Notation sum_over pool f := (sum (map f pool)).
Notation product_over pool f := (product (map f pool)).

Section Families.
  Implicit Types (pool : list nat) (f g : nat -> Q).

  Lemma sum_of_sums pool f g : sum_over pool (fun i => f i + g i) == sum_over pool f + sum_over pool g.
  Proof. induction pool; cbn [map]; rewrite ?sum_cons; [easy | lra]. Qed.

  Lemma product_of_products pool f g :
    product_over pool (fun i => f i * g i) == product_over pool f * product_over pool g.
  Proof. induction pool as [| i pool IH]; [easy |]. cbn [map]. rewrite !product_cons, IH. ring. Qed.

  Lemma products_compare pool f g : (forall i, In i pool -> 0 <= f i <= g i) ->
    0 <= product_over pool f <= product_over pool g.
  Proof.
    induction pool as [| i pool IH]; intros H; [easy |]. cbn [map]. rewrite !product_cons.
    pose proof (H i (in_eq _ _)). specialize (IH (fun k Hk => H k (or_intror Hk))). nra.
  Qed.

  Lemma product_nonneg pool f : (forall i, In i pool -> 0 <= f i) -> 0 <= product_over pool f.
  Proof. intros H. apply (products_compare pool f f). intros i ?%H. lra. Qed.
End Families.

(** ** Assignments *)

(** Each job with its machine. The clocks are a function [f] of the machine. *)
Definition assignment := list (job_data * nat).

Definition advance (f : nat -> Q) (d : job_data) (k : nat) (i : nat) : Q :=
  if i =? k then finish d (f k) else f i.

Fixpoint final (f : nat -> Q) (p : assignment) : nat -> Q :=
  match p with [] => f | (d, k) :: later => final (advance f d k) later end.

(** Σ w·C *)
Fixpoint weighted (f : nat -> Q) (p : assignment) : Q :=
  match p with
  | [] => 0
  | (d, k) :: later => job_weight d * finish d (f k) + weighted (advance f d k) later
  end.

Definition are_clocks (f : nat -> Q) : Prop := forall i, 0 <= f i.

Lemma advance_raises f d k i : is_job d -> are_clocks f -> f i <= advance f d k i.
Proof.
  intros. unfold advance. destruct (Nat.eqb_spec i k) as [-> |]; [now apply finish_is_later | lra].
Qed.

Lemma advance_keeps_clocks f d k : is_job d -> are_clocks f -> are_clocks (advance f d k).
Proof. intros Hd Hf i. eapply Qle_trans; [apply Hf | now apply advance_raises]. Qed.

#[export] Hint Resolve advance_keeps_clocks : core.

Lemma advance_here f d k : advance f d k k = finish d (f k).
Proof. unfold advance. now rewrite Nat.eqb_refl. Qed.

Lemma advance_elsewhere f d k i : i <> k -> advance f d k i = f i.
Proof. unfold advance. now intros ->%Nat.eqb_neq. Qed.

Lemma final_app early late : forall f, final f (early ++ late) = final (final f early) late.
Proof. induction early as [| [d k] early IH]; cbn [app final]; auto. Qed.

Lemma weighted_app early late : forall f,
  weighted f (early ++ late) == weighted f early + weighted (final f early) late.
Proof.
  induction early as [| [d k] early IH]; intros f; cbn [app final weighted]; rewrite ?IH; ring.
Qed.

Definition mirror_assignment (p : assignment) : assignment :=
  rev (map (fun '(d, k) => (mirror d, k)) p).

Section Machines.
  (** The machines that may be used. *)
  Variable pool : list nat.

  Inductive assigns : list job_data -> assignment -> Prop :=
    | no_jobs : assigns [] []
    | first_job d k jobs p :
        is_job d -> In k pool -> assigns jobs p -> assigns (d :: jobs) ((d, k) :: p).

  Definition full_cost (u : Q) (f : nat -> Q) (p : assignment) : Q :=
    weighted f p + u * sum_over pool (final f p).

  Definition in_time (deadline : option Q) (f : nat -> Q) (p : assignment) : Prop :=
    forall B i, deadline = Some B -> In i pool -> final f p i < B.

  (** What each rule shows of machines that start at [s]. *)
  Definition target_is_reached u target deadline (s : nat -> Q) (jobs : list job_data) : Prop :=
    forall p, assigns jobs p -> in_time deadline s p -> target <= full_cost u s p.

  Lemma assigned_jobs_are_jobs jobs p : assigns jobs p -> Forall is_job jobs.
  Proof. induction 1; auto. Qed.

  Lemma clocks_only_rise jobs p : assigns jobs p -> forall f i, are_clocks f -> f i <= final f p i.
  Proof.
    induction 1 as [| d k jobs p Hd _ _ IH]; intros f i Hf; cbn [final]; [lra |].
    eapply Qle_trans; [apply (advance_raises f d k) | apply IH]; auto.
  Qed.

  Lemma final_are_clocks jobs p f : assigns jobs p -> are_clocks f -> are_clocks (final f p).
  Proof. intros Hp Hf i. eapply Qle_trans; [apply Hf | now apply (clocks_only_rise jobs)]. Qed.

  Lemma assigns_app early late p q : assigns early p -> assigns late q -> assigns (early ++ late) (p ++ q).
  Proof. induction 1; cbn [app]; auto using assigns. Qed.

  Lemma assignment_splits early late : forall p, assigns (early ++ late) p ->
    exists first second, p = first ++ second /\ assigns early first /\ assigns late second.
  Proof.
    induction early as [| d early IH]; intros p Hp; [exists [], p; auto using assigns |].
    inversion_clear Hp as [| ? k ? ? ? ? Hlater].
    destruct (IH _ Hlater) as (first & second & -> & ? & ?).
    exists ((d, k) :: first), second. auto using assigns.
  Qed.

  Lemma mirror_assigns jobs p : assigns jobs p -> assigns (mirrored jobs) (mirror_assignment p).
  Proof.
    unfold mirrored. rewrite <- rev_alt.
    induction 1; [constructor | apply assigns_app; auto using assigns, mirror_is_a_job].
  Qed.

  (** ** One job changes one term of a sum *)

  Hypothesis machines_are_distinct : NoDup pool.

  Lemma terms_after_advance (term : nat -> Q -> Q) f d k : In k pool ->
    sum_over pool (fun i => term i (advance f d k i)) ==
    sum_over pool (fun i => term i (f i)) + (term k (finish d (f k)) - term k (f k)).
  Proof.
    intros Hk. apply sum_changed_once with k; try easy.
    - rewrite advance_here. ring.
    - intros i Hi. now rewrite advance_elsewhere.
  Qed.

  Lemma clocks_after_advance f d k : In k pool ->
    sum_over pool (advance f d k) == sum_over pool f + (finish d (f k) - f k).
  Proof. apply (terms_after_advance (fun _ clock => clock)). Qed.

  (** ** The mirrored problem has the same costs *)

  Lemma mirror_keeps_the_cost jobs p : assigns jobs p -> forall f g,
    weighted f p + sum_over pool (fun i => g i * final f p i) ==
    weighted g (mirror_assignment p) + sum_over pool (fun i => f i * final g (mirror_assignment p) i).
  Proof.
    induction 1 as [| d k jobs p Hd Hk _ IH]; intros f g.
    { apply Qplus_comp, sum_equal; [easy | intros; apply Qmult_comm]. }
    change (mirror_assignment ((d, k) :: p)) with (mirror_assignment p ++ [(mirror d, k)]).
    rewrite weighted_app, final_app. cbn [weighted final]. rewrite <- Qplus_assoc, IH.
    set (loads := final g (mirror_assignment p)).
    rewrite (terms_after_advance (fun i clock => clock * loads i)) by easy.
    rewrite (terms_after_advance (fun i load => f i * load)) by easy.
    rewrite mirrored_cost, mirrored_finish by easy. unfold finish. ring.
  Qed.
End Machines.
