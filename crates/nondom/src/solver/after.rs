//! Questions about a result that need its model.

use nondom_core::{Builtin, Choice, Duals, Front, Model, Quantity};

use super::Solver;
use crate::error::Result;

impl Solver {
    /// Gives a choice its whole solution, if the front kept only its integer values. The model is the front's own.
    pub fn recompute(&self, model: &Model, front: &Front, choice: &Choice) -> Result<Choice> {
        // The integers are fixed, so the builtin backend is enough.
        let named = self.named_backend()?;
        Ok(nondom_core::recompute(model, front, choice, named.as_deref().unwrap_or(&Builtin), &self.settings)?)
    }

    /// [`Front::evaluate`] for any front: it computes again the solutions that were not kept. The model is the front's own.
    pub fn evaluate(&self, model: &Model, front: &Front, quantities: &[Quantity]) -> Result<Vec<Vec<f64>>> {
        let named = self.named_backend()?;
        Ok(nondom_core::evaluate(model, front, quantities, named.as_deref().unwrap_or(&Builtin), &self.settings)?)
    }

    /// The duals of the best value of an objective, with the others capped at a choice and its integers fixed. The model is
    /// the front's own, and the builtin backend solves it.
    pub fn duals(&self, model: &Model, front: &Front, choice: &Choice, objective: &str) -> Result<Duals> {
        Ok(nondom_core::duals(model, front, choice, objective, &self.settings)?)
    }
}
