//! The least sum of the objectives, each with a positive weight in its good direction. Such a point is nondominated.

use super::curved::Objectives;
use super::session::Session;
use crate::engine::{Abort, Termination};
use crate::front::{Front, Piece, Vertex};
use crate::methods::quadratic::minimize;
use crate::model::{Model, Product, merged_products};

pub(super) fn least(session: &Session<'_>, weights: &[f64], front: &mut Front) -> Result<Termination, Abort> {
    let ((gradient, products), known) = (weighted(session.model, weights), session.known_solutions());
    let minimum = minimize(session.problem(&gradient), (&gradient, &products), (&known, true), session.prepared.limits);
    front.stats.add_run(&minimum.stats);
    if let Some((solution, _)) = minimum.best {
        let z = Objectives::of(session.model).at(&solution);
        front.pieces.push(Piece::new(vec![Vertex::new(z, false, 0)], minimum.end.is_ok()));
        front.solutions.push(solution);
    }
    minimum.end.map(|()| Termination::Complete).map_err(|abort| match abort {
        Abort::Unbounded(_) => {
            Abort::Unsupported("there is no best point, because that weighted sum is unbounded".into())
        }
        abort => abort,
    })
}

/// A cost for every column, and the products.
pub(super) fn weighted(model: &Model, weights: &[f64]) -> (Vec<f64>, Vec<Product>) {
    let (mut gradient, mut products) = (vec![0.0; model.variables.len()], Vec::new());
    for (objective, weight) in model.objectives.iter().zip(weights) {
        let weight = weight * objective.sense.sign();
        objective.terms.iter().for_each(|&(column, value)| gradient[column] += weight * value);
        products.extend(objective.products.iter().map(|&(a, b, value)| (a, b, weight * value)));
    }
    (gradient, merged_products(&products).into_owned())
}
