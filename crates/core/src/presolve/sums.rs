//! Quantities of the user's model, from the values of the presolved one. Only the eliminations that they depend on are undone.

use std::collections::BTreeSet;

use super::postsolve::Step;
use crate::instance::Tracker;
use crate::model::{Fnv1a, Quantity, Variable};
use crate::numerics::tidy;

/// Its steps, variables and terms count the columns by their place in `columns`.
pub(crate) struct Sums {
    columns: Vec<usize>,
    variables: Vec<Variable>,
    steps: Vec<Step>,
    quantities: Vec<Quantity>,
}

impl Sums {
    /// For solutions of the model itself.
    pub fn new(quantities: &[Quantity]) -> Self {
        Self::after(quantities, &[], &[])
    }

    pub(super) fn after(quantities: &[Quantity], steps: &[Step], variables: &[Variable]) -> Self {
        let mut needed: BTreeSet<usize> = quantities.iter().flat_map(|own| &own.terms).map(|term| term.0).collect();
        // A step reads only what later ones have set.
        let mut kept = Vec::new();
        for step in steps {
            if step.sets(|column| needed.contains(&column)) {
                let mut step = step.clone();
                step.for_each_column(|column| _ = needed.insert(*column));
                kept.push(step);
            }
        }
        let columns: Vec<usize> = needed.into_iter().collect();
        let renumber = |column: &mut usize| *column = columns.partition_point(|other| other < column);
        kept.iter_mut().for_each(|step| step.for_each_column(renumber));
        let mut quantities = quantities.to_vec();
        quantities.iter_mut().flat_map(|own| &mut own.terms).for_each(|term| renumber(&mut term.0));
        let variables = columns.iter().filter_map(|&column| variables.get(column)).cloned().collect();
        Self { columns, variables, steps: kept, quantities }
    }
}

impl Tracker for Sums {
    fn count(&self) -> usize {
        self.quantities.len()
    }

    fn columns(&self) -> &[usize] {
        &self.columns
    }

    fn values_at(&self, mut values: Vec<f64>) -> Box<[f64]> {
        self.steps.iter().rev().for_each(|step| step.undo(&mut values, &self.variables));
        let sum = |own: &Quantity| own.terms.iter().fold(own.constant, |sum, term| sum + term.1 * values[term.0]);
        self.quantities.iter().map(|own| tidy(sum(own))).collect()
    }

    fn key(&self) -> u64 {
        let mut hash = Fnv1a::new();
        for Quantity { terms, constant, .. } in &self.quantities {
            hash.numbers([terms.len() as f64, *constant]);
            terms.iter().for_each(|&(place, value)| hash.numbers([self.columns[place] as f64, value]));
        }
        hash.0 as u64
    }
}
