//! The prices of a model's rows at one point of its front.

use std::collections::HashSet;

use crate::model::Model;

/// Which side of a vertex some prices hold on. The two sides of a vertex have different prices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum DualSide {
    /// Where the capped objectives are a little better than at the vertex.
    Tighter,
    /// Where they are a little worse. It is given only where they cannot be better with these integer values.
    Looser,
}

impl DualSide {
    /// Its name in results.
    pub fn name(self) -> &'static str {
        self.into()
    }
}

/// The duals of a linear program: the best of one objective, with the others capped at a point and the integers fixed.
///
/// Each is the change in that objective's value for a unit rise in a side, a cap or a bound, whether it is minimised or
/// maximised. Gurobi, CPLEX and HiGHS have the same signs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Duals {
    /// The index of that objective.
    pub objective: usize,
    /// One for each of the model's rows.
    pub rows: Vec<f64>,
    /// One for the cap of each objective; 0 for the one that has none.
    pub caps: Vec<f64>,
    /// One for each of the model's variables.
    pub reduced_costs: Vec<f64>,
    /// `None` unless the point is a vertex at which the caps' prices change.
    pub side: Option<DualSide>,
}

impl Duals {
    /// Each cap's dual under its objective's name, and then each row's under its own.
    ///
    /// A row whose name is empty or taken gets its number, as in `co2#7`.
    pub fn by_name(&self, model: &Model) -> Vec<(String, f64)> {
        let caps = model.objectives.iter().zip(&self.caps).enumerate().filter(|(k, _)| *k != self.objective);
        let mut named: Vec<(String, f64)> = caps.map(|(_, (own, &dual))| (own.name.clone(), dual)).collect();
        let mut taken: HashSet<String> = named.iter().map(|own| own.0.clone()).chain([String::new()]).collect();
        for (index, (row, &dual)) in model.constraints.iter().zip(&self.rows).enumerate() {
            let mut name = row.name.clone();
            while !taken.insert(name.clone()) {
                name = format!("{name}#{index}");
            }
            named.push((name, dual));
        }
        named
    }
}
