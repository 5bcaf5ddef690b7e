//! A mixed-integer program as its author states it.

mod adding;
mod convexity;
mod fingerprint;
mod general;
mod quantity;
mod validation;

use std::borrow::Cow;

use crate::error::ModelError;
pub(crate) use convexity::is_convex_times;
pub(crate) use fingerprint::Fnv1a;
pub use general::{Condition, GeneralConstraint, Rule};
pub use quantity::Quantity;

/// The direction in which an objective improves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Sense {
    /// Less is better.
    Min,
    /// More is better.
    Max,
}

impl Sense {
    /// The factor that turns an objective of this sense into one to minimise.
    pub fn sign(self) -> f64 {
        match self {
            Self::Min => 1.0,
            Self::Max => -1.0,
        }
    }

    /// The opposite direction.
    #[must_use]
    pub fn reversed(self) -> Self {
        match self {
            Self::Min => Self::Max,
            Self::Max => Self::Min,
        }
    }
}

/// A decision variable. A binary is an integer from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Variable {
    /// Unique among the variables.
    pub name: String,
    /// May be negative infinity.
    pub lower: f64,
    /// May be infinity.
    pub upper: f64,
    /// Whether it takes whole values only.
    pub integer: bool,
}

impl Variable {
    /// A variable that takes any value between its bounds.
    pub fn continuous(name: impl Into<String>, lower: f64, upper: f64) -> Self {
        Self { name: name.into(), lower, upper, integer: false }
    }

    /// A variable that takes whole values between its bounds.
    pub fn integer(name: impl Into<String>, lower: f64, upper: f64) -> Self {
        Self { name: name.into(), lower, upper, integer: true }
    }

    /// A variable that is 0 or 1.
    pub fn binary(name: impl Into<String>) -> Self {
        Self::integer(name, 0.0, 1.0)
    }

    /// Whether this is an integer from 0 to 1.
    pub fn is_binary(&self) -> bool {
        self.integer && self.lower == 0.0 && self.upper == 1.0
    }
}

/// The indices of two variables, which may be the same, and the coefficient of their product.
pub type Product = (usize, usize, f64);

/// The row `lower <= terms + products <= upper`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constraint {
    /// Used in messages and by [`Model::add_objective_from`].
    pub name: String,
    /// Pairs of a variable's index and its coefficient. Repeated variables add up.
    pub terms: Vec<(usize, f64)>,
    /// The quadratic terms, which only [`extreme`](crate::extreme) takes.
    pub products: Vec<Product>,
    /// May be negative infinity.
    pub lower: f64,
    /// May be infinity.
    pub upper: f64,
    /// In a program for an oracle, the feasibility tolerance of a row that came from the model.
    pub(crate) tolerance: Option<f64>,
    /// For a row that bounds an objective, and so has no tolerance: the size that its terms stay under.
    pub(crate) size: Option<f64>,
}

impl Constraint {
    /// The row `lower <= terms <= upper`.
    pub fn new(name: impl Into<String>, lower: f64, terms: Vec<(usize, f64)>, upper: f64) -> Self {
        Self { name: name.into(), terms, products: Vec::new(), lower, upper, tolerance: None, size: None }
    }
}

/// A function to minimise or maximise.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Objective {
    /// Unique among the objectives.
    pub name: String,
    /// Its good direction.
    pub sense: Sense,
    /// Pairs of a variable's index and its coefficient. Repeated variables add up.
    pub terms: Vec<(usize, f64)>,
    /// The quadratic terms. Only [`extreme`](crate::extreme), on some backends, takes any that are not convex.
    pub products: Vec<Product>,
    /// Added to the terms.
    pub constant: f64,
    /// Only [`Order::priorities`](crate::Order::priorities) uses it.
    pub priority: Option<Priority>,
}

/// An objective's place in a hierarchy, as LP and MPS files state it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Priority {
    /// A higher one is optimised first. Default: 0.
    pub rank: i32,
    /// Its weight, in its good direction, among the objectives of that rank. Default: 1.
    pub weight: f64,
    /// How much of its optimum later objectives may give up. Default: 0.
    pub absolute_tolerance: f64,
    /// The same, as a share of that optimum. Default: 0.
    pub relative_tolerance: f64,
}

impl Default for Priority {
    fn default() -> Self {
        Self { rank: 0, weight: 1.0, absolute_tolerance: 0.0, relative_tolerance: 0.0 }
    }
}

impl Objective {
    /// Adds a multiple of another's linear terms and constant.
    pub(crate) fn add_multiple(&mut self, other: &Self, weight: f64) {
        self.terms.extend(other.terms.iter().map(|&(column, value)| (column, weight * value)));
        self.constant += weight * other.constant;
    }

    /// Whether its products do not cancel.
    pub fn is_quadratic(&self) -> bool {
        !merged_products(&self.products).is_empty()
    }

    /// An objective whose constant is 0.
    pub fn new(name: impl Into<String>, sense: Sense, terms: Vec<(usize, f64)>) -> Self {
        Self { name: name.into(), sense, terms, products: Vec::new(), constant: 0.0, priority: None }
    }
}

/// A mixed-integer program with any number of objectives. Start from [`Model::default`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Model {
    /// May be empty.
    pub name: String,
    /// Terms refer to these by index.
    pub variables: Vec<Variable>,
    /// The rows.
    pub constraints: Vec<Constraint>,
    /// Ordered sets, indicators and the like.
    pub general_constraints: Vec<GeneralConstraint>,
    /// In the order that results list them.
    pub objectives: Vec<Objective>,
}

impl Model {
    /// A bound of this magnitude or more means "none", as in CPLEX, Gurobi and HiGHS.
    /// A coefficient this large is an error.
    pub const INFINITE: f64 = 1e20;

    /// Appends a variable and returns its index.
    pub fn add_variable(&mut self, variable: Variable) -> usize {
        self.variables.push(variable);
        self.variables.len() - 1
    }

    /// The sets of type 1 that have two integers, neither of which is negative. They are all that
    /// [`reformulate`](crate::reformulate) leaves.
    pub fn exclusive_pairs(&self) -> impl Iterator<Item = [usize; 2]> {
        let is_count = |column: usize| self.variables.get(column).is_some_and(|own| own.integer && own.lower >= 0.0);
        self.general_constraints.iter().filter_map(move |general| match general.rule {
            Rule::Sos1(ref members) => {
                members[..].try_into().ok().filter(|&[a, b]: &[usize; 2]| a != b && is_count(a) && is_count(b))
            }
            _ => None,
        })
    }

    /// For each variable, the rows in which it has a linear term.
    pub(crate) fn rows_of_columns(&self) -> Vec<Vec<usize>> {
        let mut rows_of = vec![Vec::new(); self.variables.len()];
        for (index, row) in self.constraints.iter().enumerate() {
            row.terms.iter().for_each(|&(column, _)| rows_of[column].push(index));
        }
        rows_of
    }

    /// Makes the row, or else the variable, of this name a further objective.
    /// A row so named stops being a constraint.
    pub fn add_objective_from(&mut self, name: &str, sense: Sense) -> Result<(), ModelError> {
        if self.objectives.iter().any(|objective| objective.name == name) {
            return Err(ModelError::AlreadyObjective(name.into()));
        }
        let (terms, products) = if let Some(row) = self.constraints.iter().position(|row| row.name == name) {
            let row = self.constraints.remove(row);
            (row.terms, row.products)
        } else if let Some(column) = self.variables.iter().position(|column| column.name == name) {
            (vec![(column, 1.0)], Vec::new())
        } else {
            return Err(ModelError::UnknownName(name.into()));
        };
        self.objectives.push(Objective { products, ..Objective::new(name, sense, terms) });
        Ok(())
    }

    /// The name of the first objective or row with quadratic terms.
    pub fn quadratic_part(&self) -> Option<&str> {
        let objectives = self.objectives.iter().map(|objective| (&objective.name, &objective.products));
        let mut sums = objectives.chain(self.constraints.iter().map(|row| (&row.name, &row.products)));
        sums.find(|(_, products)| !merged_products(products).is_empty()).map(|(name, _)| name.as_str())
    }

    /// The first objective with a continuous variable that is not fixed. If there is none, the front is a set of points.
    pub fn continuous_objective(&self) -> Option<&Objective> {
        let is_continuous = |&(column, value): &(usize, f64)| {
            value != 0.0 && self.variables.get(column).is_some_and(|own| !own.integer && own.lower != own.upper)
        };
        self.objectives.iter().find(|objective| objective.terms.iter().any(is_continuous))
    }

    /// The same model in a regular form: a missing bound is an infinity, and each sum has its variables once,
    /// in order, with no zeros.
    #[must_use]
    pub fn normalized(&self) -> Self {
        let bound = |value: &mut f64| *value *= if value.abs() >= Self::INFINITE { f64::INFINITY } else { 1.0 };
        let mut model = self.clone();
        model.variables.iter_mut().flat_map(|variable| [&mut variable.lower, &mut variable.upper]).for_each(bound);
        model.constraints.iter_mut().flat_map(|row| [&mut row.lower, &mut row.upper]).for_each(bound);
        let objectives = model.objectives.iter_mut().map(|objective| (&mut objective.terms, &mut objective.products));
        for (terms, products) in
            objectives.chain(model.constraints.iter_mut().map(|row| (&mut row.terms, &mut row.products)))
        {
            *terms = merged_terms(terms);
            *products = merged_products(products).into_owned();
        }
        for general in &mut model.general_constraints {
            match &mut general.rule {
                Rule::SemiContinuous { lower, upper, .. } => [lower, upper].into_iter().for_each(bound),
                Rule::Indicator(own) | Rule::OnlyIf(own) => {
                    [&mut own.lower, &mut own.upper].into_iter().for_each(bound);
                    own.terms = merged_terms(&own.terms);
                }
                _ => {}
            }
        }
        model
    }
}

/// The same sum with each variable once, in order, and no zeros.
pub(crate) fn merged_terms<Index: Copy + Ord>(terms: &[(Index, f64)]) -> Vec<(Index, f64)> {
    let mut merged = terms.to_vec();
    merged.sort_by_key(|&(index, _)| index);
    merged.dedup_by(|later, kept| {
        let repeated = later.0 == kept.0;
        if repeated {
            kept.1 += later.1;
        }
        repeated
    });
    merged.retain(|&(_, value)| value != 0.0);
    merged
}

/// The same sum with each pair once, its lesser index first, in order, and no zeros.
pub(crate) fn merged_products(products: &[Product]) -> Cow<'_, [Product]> {
    let is_merged = products.iter().all(|&(first, second, value)| first <= second && value != 0.0)
        && products.is_sorted_by(|a, b| (a.0, a.1) < (b.0, b.1));
    if is_merged {
        return products.into();
    }
    let pairs: Vec<_> = products.iter().map(|&(a, b, value)| ((a.min(b), a.max(b)), value)).collect();
    merged_terms(&pairs).into_iter().map(|((first, second), value)| (first, second, value)).collect()
}
