(** * Convex functions that do not rise *)

From Ptct.basics Require Export Arithmetic.

(** At each point a line that does not rise touches [f] from below. *)
Definition falls_convexly (f : Q -> Q) : Prop :=
  forall x, exists slope, slope <= 0 /\ forall y, f x + slope * (y - x) <= f y.

Lemma falls f x y : falls_convexly f -> x <= y -> f y <= f x.
Proof. intros Hf ?. destruct (Hf y) as (slope & ? & Hline). specialize (Hline x). nra. Qed.

Lemma equal_arguments f x y : falls_convexly f -> x == y -> f x == f y.
Proof. intros Hf ?. apply Qle_antisym; apply (falls f); easy || lra. Qed.

Lemma below_the_chord f start stop x y y' : falls_convexly f -> start <= x < stop ->
  f start <= y -> f stop <= y' -> f x <= y + (x - start) * (y' - y) / (stop - start).
Proof.
  intros Hf Hx Hstart Hstop. destruct (Hf x) as (slope & _ & Hline).
  pose proof (Qle_trans _ _ _ (Hline start) Hstart) as Hleft.
  pose proof (Qle_trans _ _ _ (Hline stop) Hstop) as Hright.
  apply (fun H => Qmult_le_compat_r _ _ (stop - x) H ltac:(lra)) in Hleft.
  apply (fun H => Qmult_le_compat_r _ _ (x - start) H ltac:(lra)) in Hright.
  enough (f x - y <= (x - start) * (y' - y) / (stop - start)) by lra.
  apply Qle_shift_div_l; lra.
Qed.

Lemma maximum_falls_convexly f g :
  falls_convexly f -> falls_convexly g -> falls_convexly (fun x => Qmax (f x) (g x)).
Proof.
  intros Hf Hg x. destruct (Q.max_spec (f x) (g x)) as [[_ Hmax] | [_ Hmax]];
    [destruct (Hg x) as (slope & ? & Hline) | destruct (Hf x) as (slope & ? & Hline)];
    exists slope; (split; [easy |]); intros y; rewrite Hmax; apply Q.max_le_iff; auto.
Qed.
