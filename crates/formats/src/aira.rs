//! The LP files of moip_aira. The last rows are the objectives, and the right-hand side of the very last counts them.
//! The stated objective gives only their common direction.

use nondom_core::{Model, Objective};

use crate::builder::Parsed;
use crate::error::Fault;

/// The count, if the model has one empty objective and a last row that could be one.
pub(crate) fn objective_count(model: &Model) -> Option<usize> {
    matches!(&model.objectives[..], [only] if only.products.is_empty() && only.terms.iter().all(|term| term.1 == 0.0))
        .then(|| stated_count(model))?
}

fn stated_count(model: &Model) -> Option<usize> {
    let last = model.constraints.last()?;
    let side = if last.upper < Model::INFINITE { last.upper } else { last.lower };
    (side.fract() == 0.0 && (1.0..=model.constraints.len() as f64).contains(&side)).then_some(side as usize)
}

pub(crate) fn read(text: &str) -> Result<Parsed, Fault> {
    let Parsed { mut model, mut notes, mut row_constants } = crate::lp::read(text)?;
    let [stated] = &model.objectives[..] else {
        return Err(Fault::whole("an aira file states one objective, for its direction; this is an lp file"));
    };
    let sense = stated.sense;
    let count = stated_count(&model).ok_or_else(|| {
        Fault::whole("in an aira file, the right-hand side of the last row is the number of rows that are objectives")
    })?;
    if objective_count(&model).is_none() {
        notes.push("the stated objective gives only the direction; to count it, repeat it among the last rows".into());
    }
    model.objectives.clear();
    let first = model.constraints.len() - count;
    for (number, row) in (1..).zip(model.constraints.split_off(first)) {
        let mut objective = Objective::new(format!("z{number}"), sense, row.terms);
        objective.products = row.products;
        model.objectives.push(objective);
    }
    for (row, constant) in row_constants.extract_if(.., |&mut (row, _)| row >= first) {
        model.objectives[row - first].constant = constant;
    }
    Ok(Parsed { model, notes, row_constants })
}
