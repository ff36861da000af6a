(** * A bag is known by its worth at all prices *)

From Coq Require Import Lia.
From Ptct.certificate.sets Require Export Bag.
From Ptct.certificate.numbers Require Export TreeFacts.

Local Open Scope Z_scope.

Notation is_filled := (Forall (fun member : Z * Z => 0 < snd member)).

Lemma worth_app price b b' : worth price (b ++ b') = worth price b + worth price b'.
Proof. induction b as [| [] b IH]; cbn [app worth]; lia. Qed.

Lemma worth_of_put price kind b : worth price (put kind b) = price kind + worth price b.
Proof.
  destruct b as [| [first copies] b]; cbn [put]; [| destruct (Z.eqb_spec first kind) as [-> |]];
    cbn [worth]; lia.
Qed.

Lemma put_is_filled kind b : is_filled b -> is_filled (put kind b).
Proof.
  destruct 1 as [| [first copies] b]; cbn [put]; [| destruct Z.eqb]; repeat constructor;
    cbn [snd] in *; easy || lia.
Qed.

Lemma worth_without price taken b :
  worth price (without taken b) = worth price b - worth price taken.
Proof.
  induction taken as [| [kind copies] taken IH]; cbn [without fold_right worth]; [lia |].
  fold (without taken b). rewrite Z.add_comm, Z.sub_add_distr, <- IH. clear.
  induction (without taken b) as [| [first present] rest IH]; cbn [take_out];
    [| destruct (Z.eqb_spec first kind) as [-> |]]; cbn [worth]; lia.
Qed.

Lemma jobs_of_a_member kind b : is_filled b ->
  0 <= jobs_of kind b /\ forall copies, In (kind, copies) b -> 0 < copies <= jobs_of kind b.
Proof.
  unfold jobs_of. induction 1 as [| [first present] b Hfirst _ [? IH]]; [easy |].
  cbn [worth snd] in *. destruct (Z.eqb_spec first kind); (split; [lia |]);
    intros copies [[= -> ->] | ?%IH]; lia.
Qed.

Lemma jobs_of_a_held_kind kind b : is_filled b -> holds kind b = true -> 0 < jobs_of kind b.
Proof.
  intros Hb ([? copies] & Hin & <-%Z.eqb_eq)%existsb_exists.
  apply (jobs_of_a_member _ _ Hb) in Hin. cbn [fst]. lia.
Qed.

Lemma jobs_of_an_absent_kind kind b : ~ In kind (map fst b) -> jobs_of kind b = 0.
Proof.
  unfold jobs_of. induction b as [| [first ?] b IH]; [easy |]. cbn [worth map fst In]. intros.
  rewrite IH by tauto. destruct (Z.eqb_spec first kind); [tauto | lia].
Qed.

Lemma tabulated {A} (l : list A) f kind : tabulate l f kind = f kind.
Proof.
  unfold tabulate. destruct look_up eqn:H; [apply look_up_finds_an_item in H | easy].
  rewrite items_of_tree in H. now apply in_map_iff in H as ([] & [= -> <-] & _).
Qed.
