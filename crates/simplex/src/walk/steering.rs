//! A walk with more than two objectives, which goes from the optimum of one weighted sum to that of another.
//!
//! Costs are on the continuous columns, in their order.

use super::Walk;
use crate::halt::Halt;
use crate::lp::{Basis, Outcome};

impl Walk {
    /// Replaces the objectives, at an optimum of the first. [`Walk::advance`] then leads to an optimum of the second.
    pub fn head(&mut self, objectives: [&[f64]; 2]) {
        for (k, costs) in objectives.into_iter().enumerate() {
            let (scaled, unit) = self.lp.scaled_costs(costs);
            (self.objectives[k], self.scaled[k], self.units[k]) = (costs.into(), scaled.into(), unit);
        }
        (self.price, self.edge_price, self.ties, self.recoveries) = (0.0, None, 0, 0);
        self.load_objectives();
    }

    /// Goes to the optimum of other costs by the primal method, and returns their sum there. It then needs [`Walk::head`].
    pub fn jump_to(&mut self, costs: &[f64]) -> Result<f64, Halt> {
        let outcome = self.lp.change_costs(costs)?;
        self.optimum(outcome)
    }

    /// The same from a basis that is optimal for them, or all but optimal.
    pub fn return_to(&mut self, basis: &Basis, costs: &[f64]) -> Result<f64, Halt> {
        self.lp.resume(basis)?;
        let outcome = self.lp.settle_at(costs)?;
        self.optimum(outcome)
    }

    /// The present one, in a byte for each variable.
    pub fn basis(&self) -> Basis {
        self.lp.basis_of(&self.lp.state)
    }

    fn optimum(&self, outcome: Outcome) -> Result<f64, Halt> {
        match outcome {
            Outcome::Optimal => Ok(self.lp.objective()),
            _ => Err(Halt::Numerical("a walk lost its optimum when its costs changed")),
        }
    }
}
