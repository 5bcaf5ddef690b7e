//! All that is within a slack of a small model's optimum, by enumerating the vertices of each slice in exact rationals.

use std::collections::{BTreeMap, BTreeSet};

use dashu_ratio::RBig;
use nondom_core::{Model, Solution, Status};

use crate::brute_force::{Slice, slices};
use crate::exact_lp::{Polyhedron, dot, exact};

/// The model's first objective has the slack, and the others are the quantities. Every variable has finite bounds.
pub struct NearOptimal {
    /// Those that have a solution within the slack. The last row of each polyhedron is the cap.
    slices: Vec<Slice>,
    signs: Vec<RBig>,
    /// Of the first objective, as it is minimised.
    best: RBig,
    cap: RBig,
}

fn float(value: &RBig) -> f64 {
    value.to_f64().value()
}

fn negated(values: &[RBig]) -> Vec<RBig> {
    values.iter().map(|value| -value).collect()
}

/// The least first objective of a slice under further rows.
fn least(slice: &Slice, rows: &[(Vec<RBig>, RBig)]) -> Option<RBig> {
    let (costs, constant) = &slice.objectives[0];
    let polyhedron = Polyhedron { rows: [&slice.polyhedron.rows[..], rows].concat(), ..slice.polyhedron.clone() };
    Some(dot(costs, &polyhedron.tableau()?.minimize(&[costs]).expect("finite bounds")) + constant)
}

impl NearOptimal {
    /// The slack is an amount, or a share of the optimum's size.
    pub fn of(model: &Model, amount: f64, share: f64) -> Result<Self, Status> {
        let mut slices = slices(model);
        let best = slices.iter().filter_map(|slice| least(slice, &[])).min().ok_or(Status::Infeasible)?;
        let cap = &best + exact(amount) + exact(share) * best.clone().max(-&best);
        for Slice { polyhedron, objectives, .. } in &mut slices {
            polyhedron.rows.push((objectives[0].0.clone(), &cap - &objectives[0].1));
        }
        slices.retain(|slice| least(slice, &[]).is_some());
        Ok(Self { slices, signs: model.objectives.iter().map(|own| exact(own.sense.sign())).collect(), best, cap })
    }

    /// The optimum.
    pub fn best(&self) -> f64 {
        float(&(&self.best * &self.signs[0]))
    }

    /// The quantities at every vertex of every slice.
    fn points(&self) -> BTreeSet<Vec<RBig>> {
        let quantities = |slice: &Slice, values: &[RBig]| {
            let signed = slice.objectives.iter().zip(&self.signs).skip(1);
            signed.map(|((costs, constant), sign)| (dot(costs, values) + constant) * sign).collect()
        };
        let of_slice = |slice| corners(slice).into_iter().map(move |values| quantities(slice, &values));
        self.slices.iter().flat_map(of_slice).collect()
    }

    /// The vertices of the hull of the quantities.
    pub fn vertices(&self) -> Vec<Vec<f64>> {
        let mut left = self.points();
        for z in left.clone() {
            let beats = |other: &Vec<RBig>| (z.iter().zip(other).map(|(own, other)| own - other).collect(), -RBig::ONE);
            let rows = left.iter().filter(|&other| *other != z).map(beats).collect();
            if (Polyhedron { variables: z.len(), rows }).tableau().is_none() {
                left.remove(&z);
            }
        }
        left.iter().map(|z| z.iter().map(float).collect()).collect()
    }

    /// The least and the greatest value of each quantity.
    pub fn ranges(&self) -> Vec<(f64, f64)> {
        let points = self.points();
        let range = |k: usize| {
            let values = points.iter().map(|z| float(&z[k]));
            (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max))
        };
        (0..self.signs.len() - 1).map(range).collect()
    }

    /// The best value of the objective where the first quantity has this one, if that is within the slack.
    pub fn best_with_first_quantity(&self, value: f64) -> Option<f64> {
        let best_in = |slice: &Slice| {
            let (costs, constant) = &slice.objectives[1];
            let side = exact(value) * &self.signs[1] - constant;
            least(slice, &[(costs.clone(), side.clone()), (negated(costs), -side)])
        };
        self.slices.iter().filter_map(best_in).min().map(|best| float(&(best * &self.signs[0])))
    }

    /// The values that some integer variables can take, each with the best objective there.
    pub fn decisions(&self, columns: &[usize]) -> BTreeMap<Vec<i64>, f64> {
        let mut values: Vec<(RBig, &Slice)> =
            self.slices.iter().filter_map(|own| Some((least(own, &[])?, own))).collect();
        values.sort_by(|a, b| b.0.cmp(&a.0));
        let key = |slice: &Slice| columns.iter().map(|&column| float(&slice.assignment[column]) as i64).collect();
        values.into_iter().map(|(value, slice)| (key(slice), float(&(value * &self.signs[0])))).collect()
    }

    /// Why a solution is no plan within the slack that has these objectives, if it is not.
    pub fn fault(&self, model: &Model, solution: &Solution, z: &[f64]) -> Option<String> {
        let sum = |terms: &[(usize, f64)]| terms.iter().map(|term| term.1 * solution.value(term.0)).sum::<f64>();
        let is_within = |value: f64, lower: f64, upper: f64| (lower - 1e-7..=upper + 1e-7).contains(&value);
        let bounds = model.variables.iter().enumerate().map(|(column, own)| {
            let value = solution.value(column);
            (&own.name, is_within(value, own.lower, own.upper) && (!own.integer || value.fract() == 0.0))
        });
        let rows = model.constraints.iter().map(|row| (&row.name, is_within(sum(&row.terms), row.lower, row.upper)));
        let objectives = model
            .objectives
            .iter()
            .zip(z)
            .map(|(own, &z)| (&own.name, is_within(sum(&own.terms) + own.constant, z, z)));
        let slack = (&model.objectives[0].name, is_within(z[0] * float(&self.signs[0]), f64::MIN, float(&self.cap)));
        let mut checks = bounds.chain(rows).chain(objectives).chain([slack]);
        checks.find(|check| !check.1).map(|(name, _)| format!("{solution:?} at {z:?} misses `{name}`"))
    }

    /// How far a point is from the hull of some others, in the coordinate in which that takes most of these units.
    pub fn distance(z: &[f64], hull: &[Vec<f64>], units: &[f64]) -> f64 {
        // By duality, the most by which a sum of weight 1 separates them. The variables are weights, their sizes, and that.
        let count = z.len();
        let row = |entries: &[(usize, RBig)], side: RBig| {
            let mut row = vec![RBig::ZERO; 2 * count + 1];
            entries.iter().for_each(|(place, entry)| row[*place] = entry.clone());
            (row, side)
        };
        let separates = |other: &Vec<f64>| {
            let lags = (0..count).map(|k| (k, exact(other[k]) - exact(z[k])));
            row(&lags.chain([(2 * count, RBig::ONE)]).collect::<Vec<_>>(), RBig::ZERO)
        };
        let sizes = (0..count)
            .flat_map(|k| [RBig::ONE, -RBig::ONE].map(|sign| row(&[(k, sign), (count + k, -RBig::ONE)], RBig::ZERO)));
        let total = row(&(0..count).map(|k| (count + k, exact(units[k]))).collect::<Vec<_>>(), RBig::ONE);
        let rows = hull.iter().map(separates).chain(sizes).chain([total]).collect();
        let mut tableau = Polyhedron { variables: 2 * count + 1, rows }.tableau().expect("0 is feasible");
        float(&tableau.minimize(&[&row(&[(2 * count, -RBig::ONE)], RBig::ZERO).0]).expect("a hull")[2 * count])
    }
}

/// Every point at which as many independent rows are tight as there are variables.
fn corners(slice: &Slice) -> Vec<Vec<RBig>> {
    let Polyhedron { variables, rows } = &slice.polyhedron;
    // Each has its rows in reduced echelon form, with the place of each pivot; and the next row that may join.
    type Echelon = Vec<(usize, Vec<RBig>)>;
    let (mut open, mut corners): (Vec<(Echelon, usize)>, _) = (vec![(Vec::new(), 0)], Vec::new());
    let clear = |row: &mut Vec<RBig>, (pivot, by): &(usize, Vec<RBig>)| {
        let factor = row[*pivot].clone();
        row.iter_mut().zip(by).for_each(|(own, by)| *own -= &factor * by);
    };
    while let Some((mut tight, next)) = open.pop() {
        if tight.len() == *variables {
            tight.sort_by_key(|own| own.0);
            let values: Vec<RBig> = tight.iter().map(|own| own.1[*variables].clone()).collect();
            corners.extend(rows.iter().all(|(row, side)| dot(row, &values) <= *side).then_some(values));
            continue;
        }
        for (index, (row, side)) in rows.iter().enumerate().skip(next) {
            let mut row = [&row[..], std::slice::from_ref(side)].concat();
            tight.iter().for_each(|by| clear(&mut row, by));
            let Some(pivot) = row[..*variables].iter().position(|entry| !entry.is_zero()) else { continue };
            let (new, mut longer) = ((pivot, row.iter().map(|entry| entry / &row[pivot]).collect()), tight.clone());
            longer.iter_mut().for_each(|own| clear(&mut own.1, &new));
            longer.push(new);
            open.push((longer, index + 1));
        }
    }
    corners
}
