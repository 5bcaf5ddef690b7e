//! Replaces general constraints by rows and helper variables, with exactly the same solutions.
//!
//! Each is a choice among a few cases. A binary helper stands for a case, and a row is relaxed outside its case by the most
//! that any solution can miss it. So the work is in finding bounds: by propagation, then by trying each case, and then by
//! linear programs. Where there is none, an integer counts how far the row is missed, and branching keeps that at 0.
//!
//! A checkpoint holds for the rows that this gives, so a change here needs a migration.

mod cases;
mod encoding;
mod extents;
mod probing;
mod propagation;
mod sum;

use std::borrow::Cow;

use crate::error::ModelError;
use crate::front::Front;
use crate::instance::settle_sides;
use crate::model::{Constraint, Model, Rule};
use crate::numerics::DEFAULT_FEASIBILITY_TOLERANCE;
use crate::oracle::Limits;
pub(crate) use cases::rows_of_cases;
use encoding::{Encoder, Reformulated};
use extents::Extents;

/// A block is so many times the largest bound or side of the model, where that counts as at least 1 and at most the second
/// number. Any size is right, but a large one takes digits, and a round one would meet vertices of the model.
const SIDES_IN_A_BLOCK: f64 = 16.37;
const LARGEST_SIDE: f64 = 1e6;

/// The same model with rows in place of its general constraints. Its further variables and rows follow the model's own.
///
/// Where no row can do, for want of a bound, it has a set of type 1 on two further integers. A piecewise-linear function
/// needs bounds, and the error names its variable if none follows from the model.
pub fn reformulate(model: &Model) -> Result<Model, ModelError> {
    reformulate_within(model, &Limits::default()).map(|plain| plain.model.into_owned())
}

/// Once the limits are reached, a bound may be missed that more time would have found.
pub(crate) fn reformulate_within<'a>(model: &'a Model, limits: &Limits) -> Result<Reformulated<'a>, ModelError> {
    if model.general_constraints.is_empty() {
        return Ok(Reformulated { model: Cow::Borrowed(model), checkpoint_name: None, lack: None });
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
    let (mut extents, mut block) = (Extents::new(model, limits), None);
    loop {
        let mut encoder = Encoder::new(model, &mut extents, block);
        match model.general_constraints.iter().try_for_each(|general| encoder.add(general)) {
            Ok(()) => return Ok(encoder.finish()),
            Err(_) if block.is_none() && extents.find_more() => {}
            Err(_) if block.is_none() && !limits.are_reached() => block = Some(block_of(model)),
            Err(error) => return Err(error),
        }
    }
}

fn block_of(model: &Model) -> f64 {
    let bounds = model.variables.iter().flat_map(|variable| [variable.lower, variable.upper]);
    let sides = model.constraints.iter().flat_map(|row| [row.lower, row.upper]);
    SIDES_IN_A_BLOCK
        * bounds.chain(sides).map(f64::abs).filter(|size| size.is_finite()).fold(1.0, f64::max).min(LARGEST_SIDE)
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
