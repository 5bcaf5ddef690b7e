//! Which quadratic terms a backend takes, and which a model has.

use std::collections::BTreeMap;

use crate::model::{Model, Product, merged_products};
use crate::numerics::DATA;

/// The quadratic models that a [`Backend`](super::Backend) takes. Each kind includes those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Quadratics {
    /// Only linear models.
    #[default]
    None,
    /// Convex objectives, with linear rows and no integers.
    ConvexObjectives,
    /// Any objectives with linear rows, and convex objectives with convex rows; integers too.
    ConvexRows,
    /// All of them.
    Any,
}

impl Quadratics {
    /// The least kind that includes a model.
    pub fn needed_for(model: &Model) -> Self {
        if model.quadratic_part().is_none() {
            return Self::None;
        }
        let model = model.normalized();
        let is_convex =
            model.objectives.iter().all(|objective| is_convex_times(objective.sense.sign(), &objective.products));
        let mut rows = model.constraints.iter().filter(|row| !row.products.is_empty()).peekable();
        if rows.peek().is_none() {
            let is_continuous =
                model.variables.iter().all(|variable| !variable.integer) && model.general_constraints.is_empty();
            return if is_convex && is_continuous { Self::ConvexObjectives } else { Self::ConvexRows };
        }
        let has_convex_rows = rows.all(|row| {
            [(1.0, row.upper), (-1.0, row.lower)]
                .iter()
                .all(|&(sign, side)| side.is_infinite() || is_convex_times(sign, &row.products))
        });
        if is_convex && has_convex_rows { Self::ConvexRows } else { Self::Any }
    }

    /// What such a model has, and the backends of this project that take it.
    pub(crate) fn described(self) -> (&'static str, &'static str) {
        match self {
            Self::None | Self::ConvexObjectives => ("a quadratic objective", "highs, cplex, gurobi and gurobipy"),
            Self::ConvexRows => (
                "quadratic rows, or a quadratic objective that is not convex or comes with integers",
                "cplex, gurobi and gurobipy",
            ),
            Self::Any => ("quadratic rows, and a row or an objective that is not convex", "gurobi and gurobipy"),
        }
    }
}

/// Symmetric elimination: a convex form has no negative pivot, and nothing beside a pivot of 0.
fn is_convex_times(sign: f64, products: &[Product]) -> bool {
    let mut rows: BTreeMap<usize, BTreeMap<usize, f64>> = BTreeMap::new();
    for (first, second, value) in merged_products(products) {
        rows.entry(first).or_default().insert(second, sign * if first == second { value } else { value / 2.0 });
    }
    let diagonal: BTreeMap<usize, f64> = rows.iter().filter_map(|(&j, row)| Some((j, *row.get(&j)?))).collect();
    while let Some((j, mut row)) = rows.pop_first() {
        // A singular covariance matrix has pivots that are 0 but for rounding.
        let pivot = row.remove(&j).unwrap_or(0.0) + DATA * diagonal.get(&j).map_or(0.0, |value| value.abs());
        if pivot <= 0.0 {
            return false;
        }
        for (&a, &left) in &row {
            let target = rows.entry(a).or_default();
            row.range(a..).for_each(|(&b, &right)| *target.entry(b).or_default() -= left * right / pivot);
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn convexity_is_judged_as_eigenvalues_would() {
        let form = |cross: f64| [(0, 0, 1.0), (1, 0, cross), (1, 1, 1.0)];
        assert!([0.0, -1.9, 2.0].into_iter().all(|cross| is_convex_times(1.0, &form(cross))));
        assert!(!is_convex_times(1.0, &form(2.001)) && !is_convex_times(-1.0, &form(0.0)));
        assert!(!is_convex_times(1.0, &[(0, 1, 1.0)]) && !is_convex_times(1.0, &[(0, 0, 1.0), (0, 1, 1.0)]));
    }
}
