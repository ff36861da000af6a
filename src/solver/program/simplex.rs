//! A small simplex method that is quick to re-solve after columns, costs or demands change.
//!
//! It minimises the cost of columns x ≥ 0 that add up to the demands. Each row's dual value is held
//! in a box by two columns of its own, so there is always a solution. Nothing here is trusted: any
//! duals are valid prices.

/// Smaller values, reduced costs and pivots count as 0.
const FEASIBILITY: f64 = 1e-9;
const OPTIMALITY: f64 = 1e-11;
const LEAST_PIVOT: f64 = 1e-7;

#[derive(Clone)]
struct Column {
    /// Where its rows and coefficients are in `entries`.
    start: u32,
    end: u32,
    /// The caller's name for it.
    tag: Option<u32>,
    is_basic: bool,
    /// It must stay at 0, and goes once it has left the basis.
    is_banned: bool,
    cost: f64,
    reduced_cost: f64,
    /// The Devex estimate of its edge's squared length.
    weight: f64,
}

#[derive(Clone)]
pub struct Simplex {
    demands: Vec<f64>,
    /// Columns 2i and 2i + 1 are the box of row i.
    columns: Vec<Column>,
    entries: Vec<(u32, f64)>,
    basis: Vec<usize>,
    /// The inverse of the basis, row by row.
    inverse: Vec<f64>,
    values: Vec<f64>,
    duals: Vec<f64>,
    pivots_since_inversion: usize,
    /// Multiplications done, roughly.
    pub work: usize,
}

impl Simplex {
    /// The demands are not negative. Every box starts as the point 0.
    pub fn new(demands: Vec<f64>) -> Self {
        let rows = demands.len();
        let mut simplex = Self {
            columns: Vec::new(),
            entries: Vec::new(),
            basis: Vec::new(),
            inverse: vec![0.0; rows * rows],
            values: vec![0.0; rows],
            duals: vec![0.0; rows],
            demands,
            pivots_since_inversion: 0,
            work: 0,
        };
        for row in 0..rows {
            simplex.add(None, 0.0, [(row, 1.0)]);
            simplex.add(None, 0.0, [(row, -1.0)]);
        }
        simplex.invert();
        simplex
    }

    pub fn add(
        &mut self,
        tag: Option<u32>,
        cost: f64,
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) {
        let start = self.entries.len() as u32;
        self.entries
            .extend(entries.into_iter().map(|(row, value)| (row as u32, value)));
        let end = self.entries.len() as u32;
        let (is_basic, is_banned) = (false, false);
        self.columns.push(Column {
            start,
            end,
            tag,
            is_basic,
            is_banned,
            cost,
            reduced_cost: 0.0,
            weight: 1.0,
        });
    }

    pub fn set_box(&mut self, row: usize, low: f64, high: f64) {
        (self.columns[2 * row].cost, self.columns[2 * row + 1].cost) = (high, -low);
    }

    pub fn demands(&self) -> &[f64] {
        &self.demands
    }

    pub fn set_demand(&mut self, row: usize, demand: f64) {
        self.demands[row] = demand;
    }

    /// Bans each column that `is_allowed` refuses, given its tag and its reduced cost.
    pub fn restrict(&mut self, mut is_allowed: impl FnMut(u32, f64) -> bool) {
        let (mut entries, mut places) = (Vec::new(), Vec::with_capacity(self.columns.len()));
        let mut kept = 0;
        self.work += 4 * self.entries.len();
        self.columns.retain_mut(|column| {
            column.is_banned |= column
                .tag
                .is_some_and(|tag| !is_allowed(tag, column.reduced_cost));
            places.push(kept);
            let stays = column.is_basic || !column.is_banned;
            if stays {
                let own = &self.entries[column.start as usize..column.end as usize];
                (column.start, column.end) =
                    (entries.len() as u32, (entries.len() + own.len()) as u32);
                entries.extend_from_slice(own);
                kept += 1;
            }
            stays
        });
        self.entries = entries;
        self.basis
            .iter_mut()
            .for_each(|column| *column = places[*column]);
    }

    /// The tags of the columns that are not banned, with their reduced costs.
    pub fn allowed(&self) -> impl Iterator<Item = (u32, f64)> {
        let allowed = self.columns.iter().filter(|column| !column.is_banned);
        allowed.filter_map(|column| Some((column.tag?, column.reduced_cost)))
    }

    /// The tagged columns of the solution, with their values.
    pub fn solution(&self) -> impl Iterator<Item = (u32, f64)> {
        let basic = self
            .basis
            .iter()
            .map(|&column| &self.columns[column])
            .zip(&self.values);
        let used = basic.filter(|&(column, &value)| value > 1e3 * FEASIBILITY && !column.is_banned);
        used.filter_map(|(column, &value)| Some((column.tag?, value)))
    }

    /// The rows whose dual would go further without its box.
    pub fn boxed_rows(&self) -> impl Iterator<Item = usize> {
        let basic = self.basis.iter().zip(&self.values);
        let used =
            basic.filter(|&(&column, &value)| column < 2 * self.rows() && value > FEASIBILITY);
        used.map(|(column, _)| column / 2)
    }

    pub fn duals(&self) -> &[f64] {
        &self.duals
    }

    pub fn objective(&self) -> f64 {
        dot(&self.duals, &self.demands)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.inverse[..])
            + size_of_val(&self.columns[..])
            + size_of_val(&self.entries[..])
    }

    /// Pivots until the solution is optimal or seems to stall, calling `check` now and then.
    pub fn solve<Stop>(&mut self, check: impl Fn() -> Result<(), Stop>) -> Result<(), Stop> {
        self.refresh();
        let mut is_feasible = false;
        for step in 0..1000 + 50 * self.rows() {
            if step % 32 == 0 {
                check()?;
            }
            if self.pivots_since_inversion > 100 + 2 * self.rows() {
                self.invert();
                self.refresh();
                is_feasible = false;
            }
            is_feasible = is_feasible || !self.dual_step();
            if is_feasible && !self.primal_step() {
                break;
            }
        }
        Ok(())
    }

    /// Repairs the value that is furthest from feasible, if there is one.
    fn dual_step(&mut self) -> bool {
        let steepness = |row: usize| {
            let value = self.values[row];
            let error = if self.columns[self.basis[row]].is_banned {
                value.abs()
            } else {
                -value
            };
            let length = || dot(self.inverse_row(row), self.inverse_row(row));
            (error > FEASIBILITY).then(|| (row, error * error / length()))
        };
        let Some(row) = greatest((0..self.rows()).filter_map(steepness)) else {
            return false;
        };
        let (along, sign) = (self.along(row), self.values[row].signum());
        let candidates = self.columns.iter().zip(&along).enumerate();
        let candidates =
            candidates.filter(|(_, (column, _))| !column.is_basic && !column.is_banned);
        let slacks =
            candidates.map(|(at, (column, &pivot))| (at, column.reduced_cost, sign * pivot));
        let Some(column) = first_to_block(slacks, OPTIMALITY) else {
            return false;
        };
        self.pivot(row, column, &self.direction(column), &along);
        true
    }

    /// Brings in the most promising column, if there is one.
    fn primal_step(&mut self) -> bool {
        let promise = |(at, column): (usize, &Column)| {
            let gains = column.reduced_cost < -OPTIMALITY && !column.is_basic && !column.is_banned;
            gains.then(|| {
                (
                    at,
                    column.reduced_cost * column.reduced_cost / column.weight,
                )
            })
        };
        let Some(column) = greatest(self.columns.iter().enumerate().filter_map(promise)) else {
            return false;
        };
        let direction = self.direction(column);
        let slacks = direction.iter().enumerate().map(|(row, &pivot)| {
            let is_banned = self.columns[self.basis[row]].is_banned;
            (
                row,
                self.values[row],
                if is_banned { pivot.abs() } else { pivot },
            )
        });
        let Some(row) = first_to_block(slacks, FEASIBILITY) else {
            return false;
        };
        self.pivot(row, column, &direction, &self.along(row));
        true
    }

    fn pivot(&mut self, row: usize, entering: usize, direction: &[f64], along: &[f64]) {
        let (rows, pivot) = (self.rows(), direction[row]);
        let Column {
            reduced_cost,
            weight,
            ..
        } = self.columns[entering];
        let (shift, step) = (reduced_cost / pivot, self.values[row] / pivot);
        let stretch = weight.min(1e6) / (pivot * pivot);
        for (column, &along) in self.columns.iter_mut().zip(along) {
            column.reduced_cost -= shift * along;
            column.weight = column.weight.max(along * along * stretch);
        }
        self.columns[self.basis[row]].weight = stretch.max(1.0);
        add_multiple(&mut self.duals, shift, &self.inverse[row * rows..][..rows]);
        add_multiple(&mut self.values, -step, direction);
        self.values[row] = step;
        self.exchange(row, entering, direction);
        self.work += 4 * self.entries.len() + 8 * self.columns.len();
        self.pivots_since_inversion += 1;
    }

    /// Puts `entering` into the basis at `row`, and updates the inverse.
    fn exchange(&mut self, row: usize, entering: usize, direction: &[f64]) {
        let rows = self.rows();
        let scaled: Vec<f64> = self
            .inverse_row(row)
            .iter()
            .map(|x| x / direction[row])
            .collect();
        for (other, &share) in self.inverse.chunks_exact_mut(rows).zip(direction) {
            if share.abs() > 1e-14 {
                add_multiple(other, -share, &scaled);
                self.work += rows;
            }
        }
        self.inverse[row * rows..][..rows].copy_from_slice(&scaled);
        self.columns[self.basis[row]].is_basic = false;
        (self.basis[row], self.columns[entering].is_basic) = (entering, true);
    }

    /// Builds the inverse anew. A column that has become dependent gives way to a box.
    fn invert(&mut self) {
        let rows = self.rows();
        let mut wanted = std::mem::replace(&mut self.basis, (0..rows).map(|row| 2 * row).collect());
        wanted
            .iter()
            .for_each(|&column| self.columns[column].is_basic = false);
        self.inverse.fill(0.0);
        for row in 0..rows {
            (
                self.inverse[row * rows + row],
                self.columns[2 * row].is_basic,
            ) = (1.0, true);
        }
        // Short columns first keep the inverse sparse for longer.
        wanted.sort_by_key(|&column| self.entries_of(&self.columns[column]).len());
        let mut is_taken = vec![false; rows];
        for column in wanted {
            let direction = self.direction(column);
            let free =
                (0..rows).filter(|&row| !is_taken[row] && direction[row].abs() > LEAST_PIVOT);
            if let Some(row) = greatest(free.map(|row| (row, direction[row].abs()))) {
                self.exchange(row, column, &direction);
                is_taken[row] = true;
            }
        }
        self.pivots_since_inversion = 0;
    }

    /// Computes values, duals and reduced costs from the inverse.
    fn refresh(&mut self) {
        let rows = self.rows();
        self.duals.fill(0.0);
        for (row, inverse) in self.inverse.chunks_exact(rows).enumerate() {
            self.values[row] = dot(inverse, &self.demands);
            add_multiple(&mut self.duals, self.columns[self.basis[row]].cost, inverse);
        }
        for at in 0..self.columns.len() {
            let earned = self.product(&self.columns[at], &self.duals);
            let column = &mut self.columns[at];
            (column.reduced_cost, column.weight) = (column.cost - earned, 1.0);
        }
        self.work += 3 * rows * rows + 4 * self.entries.len();
    }

    /// How the basic values fall for each unit of `column`.
    fn direction(&self, column: usize) -> Vec<f64> {
        let rows = self.inverse.chunks_exact(self.rows());
        rows.map(|row| self.product(&self.columns[column], row))
            .collect()
    }

    /// How the basic value of `row` falls for a unit of each column.
    fn along(&self, row: usize) -> Vec<f64> {
        let row = self.inverse_row(row);
        self.columns
            .iter()
            .map(|column| self.product(column, row))
            .collect()
    }

    #[inline]
    fn product(&self, column: &Column, row: &[f64]) -> f64 {
        self.entries_of(column)
            .iter()
            .map(|&(at, value)| value * row[at as usize])
            .sum()
    }

    #[inline]
    fn entries_of(&self, column: &Column) -> &[(u32, f64)] {
        &self.entries[column.start as usize..column.end as usize]
    }

    fn inverse_row(&self, row: usize) -> &[f64] {
        &self.inverse[row * self.rows()..][..self.rows()]
    }

    fn rows(&self) -> usize {
        self.demands.len()
    }
}

/// Harris's ratio test on (name, slack, rate of fall): the largest pivot among the near ties.
fn first_to_block(
    all: impl Iterator<Item = (usize, f64, f64)> + Clone,
    tolerance: f64,
) -> Option<usize> {
    let falling = all.filter(|&(_, _, rate)| rate > LEAST_PIVOT);
    let steps = falling
        .clone()
        .map(|(_, slack, rate)| (slack.max(0.0) + tolerance) / rate);
    let longest = steps.fold(f64::INFINITY, f64::min);
    let tied = falling.filter(|&(_, slack, rate)| slack <= longest * rate);
    greatest(tied.map(|(name, _, rate)| (name, rate)))
}

fn greatest(scores: impl Iterator<Item = (usize, f64)>) -> Option<usize> {
    let best = scores.reduce(|best, next| if next.1 > best.1 { next } else { best });
    best.map(|(name, _)| name)
}

pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

pub fn add_multiple(target: &mut [f64], multiple: f64, source: &[f64]) {
    target
        .iter_mut()
        .zip(source)
        .for_each(|(own, other)| *own += multiple * other);
}
