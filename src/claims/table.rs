//! The claims, in the order of the paper, then our sharper ones, then those about our own code.

use super::findings::Check::*;
use super::verdict::Claim;
use super::verdict::Evidence::{Holds, Refuted, Repaired};

pub(super) const CLAIMS: &[Claim] = &[
    Claim {
        name: "Product formula",
        statement: "a job ends at t0·Π(1+α) over the jobs up to it",
        evidence: Holds(ProductFormula),
        theorems: "completion_time_is_product",
    },
    Claim {
        name: "Scaling by t0",
        statement: "t0 multiplies every total and changes no choice",
        evidence: Holds(ScalesWithT0),
        theorems: "cost_scales_with_t0",
    },
    Claim {
        name: "Integer rates lose no generality",
        statement: "scaling the rates to integers keeps an optimal schedule",
        evidence: Refuted(RatesCanBeScaled),
        theorems: "",
    },
    Claim {
        name: "Property 1",
        statement: "every optimal schedule runs each machine's jobs by rising rate",
        evidence: Holds(Property1),
        theorems: "property_1",
    },
    Claim {
        name: "h_n as printed",
        statement: "with h_j = h_(j−1) + Σ_i f^i, h_n is the total completion time",
        evidence: Refuted(PrintedObjective),
        theorems: "",
    },
    Claim {
        name: "h_n corrected",
        statement: "with h_j = h_(j−1) + f^k for x_j = k, h_n is the total completion time",
        evidence: Repaired(PrintedObjective, CorrectedObjective),
        theorems: "corrected_h_is_total_completion_time",
    },
    Claim {
        name: "Property 2",
        statement: "two values of a part differ by at most δ times the smaller",
        evidence: Holds(Property2),
        theorems: "property_2",
    },
    Claim {
        name: "Property 3",
        statement: "integer values make at most log₂(largest)/δ + 2 parts",
        evidence: Holds(Property3),
        theorems: "property_3",
    },
    Claim {
        name: "Property 3 with ln",
        statement: "the same with the natural logarithm; the manuscript names no base",
        evidence: Refuted(Property3NaturalLog),
        theorems: "property_3_needs_base_2",
    },
    Claim {
        name: "Property 3 with fractions below 1",
        statement: "the same for any values, which fractional t0 would need",
        evidence: Refuted(Property3BelowOne),
        theorems: "property_3_needs_values_from_1",
    },
    Claim {
        name: "Property 3 with t0 scaled out",
        statement: "the same for fractions, each of them 0 or at least 1",
        evidence: Repaired(Property3BelowOne, Property3Fractional),
        theorems: "property_3",
    },
    Claim {
        name: "Layer invariant",
        statement: "after l trims a survivor is within δ_l of the optimal prefix in every f^i and h",
        evidence: Holds(LayerInvariant),
        theorems: "layer_invariant",
    },
    Claim {
        name: "δ_l chain",
        statement: "δ_n = (1+δ)^n − 1, and each link from there up to ε",
        evidence: Holds(DeltaChain),
        theorems: "delta_chain",
    },
    Claim {
        name: "Theorem 1 as printed",
        statement: "the printed algorithm's total is at most 1+ε times the optimum",
        evidence: Refuted(PrintedRatio),
        theorems: "as_printed_breaks_ratio",
    },
    Claim {
        name: "Theorem 1 as printed, at ε = 1",
        statement: "the printed algorithm's total is at most twice the optimum",
        evidence: Refuted(PrintedRatioAtEpsilonOne),
        theorems: "",
    },
    Claim {
        name: "Theorem 1 for the printed h alone",
        statement: "the printed h_n, which is not the total, is within 1+ε of its own minimum",
        evidence: Holds(RatioOfPrintedObjective),
        theorems: "",
    },
    Claim {
        name: "Theorem 1 corrected",
        statement: "with h corrected, the total is at most 1+ε times the optimum",
        evidence: Repaired(PrintedRatio, Ratio),
        theorems: "theorem_1_ratio",
    },
    Claim {
        name: "Growth of a layer",
        statement: "|Y'_(j+1)| = m·|Y_j|, where the manuscript has at most 2·|Y_j|",
        evidence: Repaired(LayersDouble, LayersGrowByM),
        theorems: "generated_is_m_times_kept",
    },
    Claim {
        name: "Parts, by the largest clock",
        statement: "each k_f, and k_h too, is at most n·log₂(1+α_max)/δ + 2",
        evidence: Holds(PartsByLargestClock),
        theorems: "",
    },
    Claim {
        name: "Parts, by L",
        statement: "each k_f and k_h is at most K = 2(n+1)²L/ε + 2, L = log₂ max(n, 1+α_max)",
        evidence: Holds(PartsBound),
        theorems: "parts_bound",
    },
    Claim {
        name: "States in a layer",
        statement: "|Y_j| ≤ K^(m+1) for j < n",
        evidence: Holds(LayerBound),
        theorems: "layer_size_bound",
    },
    Claim {
        name: "States in all",
        statement: "Σ|Y'_j| ≤ n·m·K^(m+1)",
        evidence: Holds(StatesBound),
        theorems: "generated_states_bound",
    },
    Claim {
        name: "Sharper: ratio",
        statement: "the total is at most (1+δ)^(n−1) times the optimum",
        evidence: Holds(SharpRatio),
        theorems: "theorem_1_sharp_ratio",
    },
    Claim {
        name: "Sharper: any vector of a box",
        statement: "that ratio holds even if each box keeps its largest h",
        evidence: Holds(AnyRepresentative),
        theorems: "theorem_1_any_representative",
    },
    Claim {
        name: "Sharper: product of the clocks",
        statement: "Π f^i is the same throughout a layer",
        evidence: Holds(ClockProduct),
        theorems: "clock_product_is_constant",
    },
    Claim {
        name: "Sharper: states in a layer",
        statement: "|Y_j| ≤ m·K^m for j < n",
        evidence: Holds(SharpLayerBound),
        theorems: "sharp_layer_size_bound",
    },
    Claim {
        name: "Sharper: states in all",
        statement: "Σ|Y'_j| ≤ n·m²·K^m",
        evidence: Holds(SharpStatesBound),
        theorems: "sharp_generated_states_bound",
    },
    Claim {
        name: "Our code: Partition",
        statement: "each part is the longest run within 1+δ of its first value",
        evidence: Holds(PartitionDefinition),
        theorems: "",
    },
    Claim {
        name: "Our code: Steps 1 to 3",
        statement: "each layer has the vectors, values and survivors that the text defines",
        evidence: Holds(StepDefinitions),
        theorems: "",
    },
    Claim {
        name: "Our code: fast engine",
        statement: "it gives the reference's schedule, layer sizes and part counts",
        evidence: Holds(EngineAgrees),
        theorems: "",
    },
];
