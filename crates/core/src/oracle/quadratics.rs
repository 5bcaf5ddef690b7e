//! Which quadratic terms a backend takes, and which a model has.

use crate::model::{Model, is_convex_times, merged_products};

/// The quadratic models that a [`Backend`](super::Backend) takes. Each kind includes those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Quadratics {
    /// Only linear models.
    #[default]
    None,
    /// Convex objectives, with linear rows and no integers.
    ConvexObjectives,
    /// Those with integers too.
    ConvexWithIntegers,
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
        let is_convex =
            model.objectives.iter().all(|objective| is_convex_times(objective.sense.sign(), &objective.products));
        let mut rows = model.constraints.iter().filter(|row| !merged_products(&row.products).is_empty()).peekable();
        if rows.peek().is_none() {
            let is_continuous =
                model.variables.iter().all(|variable| !variable.integer) && model.general_constraints.is_empty();
            return match (is_convex, is_continuous) {
                (true, true) => Self::ConvexObjectives,
                (true, false) => Self::ConvexWithIntegers,
                (false, _) => Self::ConvexRows,
            };
        }
        let has_convex_rows = rows.all(|row| {
            [(1.0, row.upper), (-1.0, row.lower)]
                .iter()
                .all(|&(sign, side)| side.abs() >= Model::INFINITE || is_convex_times(sign, &row.products))
        });
        if is_convex && has_convex_rows { Self::ConvexRows } else { Self::Any }
    }

    /// What such a model has, and the backends of this project that take it.
    pub(crate) fn described(self) -> (&'static str, &'static str) {
        match self {
            Self::None | Self::ConvexObjectives => {
                ("a quadratic objective", "builtin, highs, cplex, gurobi and gurobipy")
            }
            Self::ConvexWithIntegers => ("a quadratic objective and integers", "builtin, cplex, gurobi and gurobipy"),
            Self::ConvexRows => {
                ("quadratic rows, or a quadratic objective that is not convex", "cplex, gurobi and gurobipy")
            }
            Self::Any => ("quadratic rows, and a row or an objective that is not convex", "gurobi and gurobipy"),
        }
    }
}
