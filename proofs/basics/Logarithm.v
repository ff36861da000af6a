(** * Base-2 logarithms, without real numbers

    The fact behind Property 3 is log₂(1+δ) >= δ for 0 <= δ <= 1. *)

From Ptct.basics Require Export Arithmetic.

(** (1+δ)^r lies above each chord of 2^x between neighbouring integers,
    taken at x = r·δ. *)
Lemma growth_above_chords delta r : 0 <= delta <= 1 ->
  forall a, 2 ^^ a * (1 + Qnat r * delta - Qnat a) <= (1 + delta) ^^ r.
Proof.
  intros Hdelta. induction r as [| r IH]; intros a.
  - change (Qnat 0) with 0. destruct a as [| a]; cbn [power]; [change (Qnat 0) with 0; lra |].
    rewrite Qnat_succ. pose proof (Qnat_nonneg a). pose proof (power_nonneg 2 a). nra.
  - cbn [power]. rewrite Qnat_succ. destruct a as [| a].
    + specialize (IH 0%nat). cbn [power] in *. change (Qnat 0) with 0 in *.
      assert (0 <= Qnat r * delta) by (pose proof (Qnat_nonneg r); nra). nra.
    + (* The chord at a+1 follows from those at a and a+1, weighted 2δ and 1-δ. *)
      pose proof (IH a) as Hbelow. pose proof (IH (S a)) as Hat.
      cbn [power] in *. rewrite Qnat_succ in *.
      apply (Qmult_le_compat_r _ _ (2 * delta)) in Hbelow; [| lra].
      apply (Qmult_le_compat_r _ _ (1 - delta)) in Hat; lra.
Qed.

(** If r steps of growth by 1+δ stay below 2^L, then r·δ <= L. *)
Lemma steps_at_most_log2 delta r L :
  0 <= delta <= 1 -> log2_at_most ((1 + delta) ^^ r) L -> Qnat r * delta <= L.
Proof.
  intros Hdelta (a & b & Hb & Hpower & HL). rewrite power_of_power in Hpower.
  pose proof (growth_above_chords delta (r * b) Hdelta a) as Hchord.
  rewrite Qnat_mul in Hchord.
  assert (1 <= 2 ^^ a) by now apply power_at_least_1.
  assert (Qnat r * Qnat b * delta <= Qnat a) by nra.
  pose proof (Qnat_at_least_1 b Hb). nra.
Qed.

Lemma log2_nonneg x L : log2_at_most x L -> 0 <= L.
Proof.
  intros (a & b & Hb & _ & HL).
  pose proof (Qnat_at_least_1 b Hb). pose proof (Qnat_nonneg a). nra.
Qed.

Lemma some_log2_bound x : exists L, log2_at_most x L.
Proof.
  destruct (some_natural_is_above x) as [a Ha]. exists (Qnat a), a, 1%nat.
  assert (Qnat a <= 2 ^^ a).
  { clear. induction a as [| a]; [easy |]. pose proof (power_at_least_1 2 a).
    rewrite Qnat_succ. cbn [power]. lra. }
  change (Qnat 1) with 1. cbn [power]. repeat split; (lia || lra).
Qed.

Lemma log2_of_smaller x y L : 0 <= x <= y -> log2_at_most y L -> log2_at_most x L.
Proof.
  intros Hxy (a & b & Hb & Hpower & HL). exists a, b.
  pose proof (power_le_base x y b Hxy). repeat split; [easy | lra | easy].
Qed.

Lemma log2_of_power x L n : 0 <= x -> log2_at_most x L -> log2_at_most (x ^^ n) (Qnat n * L).
Proof.
  intros Hx (a & b & Hb & Hpower & HL). exists (a * n)%nat, b. repeat split; [easy | |].
  - rewrite power_of_power, Nat.mul_comm, <- !power_of_power.
    apply power_le_base. split; [now apply power_nonneg | easy].
  - rewrite Qnat_mul. pose proof (Qnat_nonneg n). nra.
Qed.
