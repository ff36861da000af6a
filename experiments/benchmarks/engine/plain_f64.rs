//! The baseline: A_ε on `f64`, inexact, on one thread, sorting every coordinate in every layer.
//!
//! It is plain but not careless: flat arrays, back-pointers, sorts on integer keys, and no stored
//! last layer. It serves while totals fit an `f64` and the m+1 part numbers fit 64 bits.

use ptct::{Instance, Rational};

pub struct Answer {
    pub total: f64,
    /// The machine of each job, smallest rate first.
    pub vector: Vec<usize>,
    pub generated: usize,
}

pub fn solve(instance: &Instance, epsilon: &Rational) -> Answer {
    let (n, m) = (instance.jobs(), instance.machines());
    let mut factors: Vec<f64> = instance.rates().iter().map(|a| 1.0 + a.to_f64()).collect();
    factors.sort_by(f64::total_cmp);
    let growth = 1.0 + epsilon.to_f64() / (2 * (n + 1)) as f64;

    // A row is f^1, …, f^m and h.
    let mut kept = vec![instance.t0().to_f64(); m];
    kept.push(0.0);
    let (mut children, mut boxes, mut sorted) = (Vec::new(), Vec::new(), Vec::new());
    let (mut history, mut generated) = (Vec::new(), 0);
    for factor in &factors[..n - 1] {
        children.clear();
        for parent in kept.chunks_exact(m + 1) {
            for k in 0..m {
                let at = children.len();
                children.extend_from_slice(parent);
                children[at + k] *= factor;
                children[at + m] += children[at + k];
            }
        }
        name_boxes(&children, m + 1, growth, &mut boxes, &mut sorted);
        generated += boxes.len();
        let survivors = one_per_box(&boxes, |child| children[child * (m + 1) + m], &mut sorted);
        kept.clear();
        for &child in &survivors {
            kept.extend_from_slice(&children[child as usize * (m + 1)..][..m + 1]);
        }
        history.push(survivors);
    }

    let last = factors[n - 1];
    let rows = kept.chunks_exact(m + 1);
    let totals = rows.flat_map(|row| row[..m].iter().map(move |f| row[m] + f * last));
    let best = totals.enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
    let (mut child, total) = best.expect("a layer is never empty");
    let mut vector = vec![child % m];
    for survivors in history.iter().rev() {
        child = survivors[child / m] as usize;
        vector.push(child % m);
    }
    vector.reverse();
    Answer {
        total,
        vector,
        generated: generated + kept.len() / (m + 1) * m,
    }
}

/// Partitions by each column, and packs each row's part numbers into one integer.
fn name_boxes(
    rows: &[f64],
    width: usize,
    growth: f64,
    boxes: &mut Vec<u64>,
    sorted: &mut Vec<(u64, u32)>,
) {
    boxes.clear();
    boxes.resize(rows.len() / width, 0);
    let mut place = 1u64;
    for column in 0..width {
        // Positive floats sort as their bits do.
        let values = rows.chunks_exact(width).map(|row| row[column].to_bits());
        sort_with_positions(values, sorted);
        let (mut parts, mut limit) = (0, 0.0);
        for &(bits, row) in sorted.iter() {
            if f64::from_bits(bits) > limit {
                limit = f64::from_bits(bits) * growth;
                parts += 1;
            }
            boxes[row as usize] += (parts - 1) * place;
        }
        place = place.checked_mul(parts).expect("box names fit 64 bits");
    }
}

fn one_per_box(boxes: &[u64], h: impl Fn(usize) -> f64, sorted: &mut Vec<(u64, u32)>) -> Vec<u32> {
    sort_with_positions(boxes.iter().copied(), sorted);
    let rank = |row: &u32| (h(*row as usize).to_bits(), *row);
    let same_box = sorted.chunk_by(|a, b| a.0 == b.0);
    same_box
        .filter_map(|members| members.iter().map(|member| member.1).min_by_key(rank))
        .collect()
}

fn sort_with_positions(keys: impl Iterator<Item = u64>, sorted: &mut Vec<(u64, u32)>) {
    sorted.clear();
    sorted.extend(keys.zip(0..));
    sorted.sort_unstable_by_key(|pair| pair.0);
}
