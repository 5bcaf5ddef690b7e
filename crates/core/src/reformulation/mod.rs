//! Replaces general constraints by rows and helper variables, with exactly the same solutions.
//!
//! Each is a choice among a few cases. A binary helper stands for a case, and a row is relaxed outside its case by the most
//! that any solution can miss it. So the work is in finding bounds: by propagation, then by trying each case, and then by
//! linear programs. A checkpoint holds for the rows that this gives, so a change here needs a migration.

mod encoding;
mod extents;
mod probing;
mod propagation;

use std::borrow::Cow;

use crate::error::ModelError;
use crate::front::Front;
use crate::instance::settle_sides;
use crate::model::{Constraint, GeneralConstraint, Model, Rule};
use crate::numerics::DEFAULT_FEASIBILITY_TOLERANCE;
use crate::oracle::Limits;
use encoding::{Encoder, Reformulated};
use extents::{Extents, Unbounded};

/// The same model with no general constraints. Its further variables and rows follow the model's own.
///
/// The error names a variable if a bound on it is needed, and none follows from the model.
pub fn reformulate(model: &Model) -> Result<Model, ModelError> {
    reformulate_within(model, &Limits::default()).map(|plain| plain.model.into_owned())
}

/// Once the limits are reached, a bound may be missed that more time would have found.
pub(crate) fn reformulate_within<'a>(model: &'a Model, limits: &Limits) -> Result<Reformulated<'a>, ModelError> {
    if model.general_constraints.is_empty() {
        return Ok(Reformulated { model: Cow::Borrowed(model), checkpoint_name: None });
    }
    model.validate()?;
    let stated = model.normalized();
    let meant = with_settled_conditions(&stated);
    let mut plain = encode(&meant, limits)?;
    // A checkpoint knows the model by the rows for its numbers as they are stated.
    if meant.general_constraints != stated.general_constraints
        && let Ok(as_stated) = encode(&stated, limits)
    {
        plain.checkpoint_name = Some(as_stated.checkpoint_name.unwrap_or_else(|| as_stated.model.fingerprint()));
    }
    Ok(plain)
}

/// A side that was computed must be read before a big M is added to it.
fn with_settled_conditions(model: &Model) -> Model {
    let mut model = model.clone();
    for general in &mut model.general_constraints {
        if let Rule::Indicator(own) | Rule::OnlyIf(own) = &mut general.rule {
            let mut row = Constraint::new("", own.lower, own.terms.clone(), own.upper);
            settle_sides(&mut row, &model.variables, DEFAULT_FEASIBILITY_TOLERANCE);
            (own.lower, own.upper) = (row.lower, row.upper);
        }
    }
    model
}

fn encode(model: &Model, limits: &Limits) -> Result<Reformulated<'static>, ModelError> {
    let mut extents = Extents::new(model, limits);
    loop {
        let mut encoder = Encoder::new(model, &mut extents);
        let mut generals = model.general_constraints.iter();
        match generals.try_for_each(|general| encoder.add(general).map_err(|lack| needs_bound(model, general, lack))) {
            Ok(()) => return Ok(encoder.finish()),
            Err(error) if !extents.find_more() => return Err(error),
            Err(_) => {}
        }
    }
}

fn needs_bound(model: &Model, general: &GeneralConstraint, Unbounded { column, is_above }: Unbounded) -> ModelError {
    ModelError::NeedsBound {
        kind: general.rule.kind(),
        owner: general.name.clone(),
        side: if is_above { "an upper" } else { "a lower" },
        variable: model.variables[column].name.clone(),
    }
}

/// Makes a result of the reformulated model one of this model.
pub(crate) fn remove_helpers(model: &Model, front: &mut Front) {
    if model.general_constraints.is_empty() {
        return;
    }
    front.keep_variables(model.variables.len());
    front.fingerprint = model.fingerprint();
    front.has_general_constraints = true;
}
