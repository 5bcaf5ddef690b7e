//! What the two methods that stop at a gap share.

use super::session::Session;
use crate::api::caps::cap_row;
use crate::engine::{Abort, Termination};
use crate::front::{Axis, Front, Piece, Solution, Vertex};
use crate::model::{Model, Objective};
use crate::numerics::{spread, tidy};
use crate::settings::Settings;

/// Evaluates a model's objectives.
pub(super) struct Objectives<'a>(&'a Model);

impl<'a> Objectives<'a> {
    pub fn of(model: &'a Model) -> Self {
        Self(model)
    }

    pub fn at(&self, solution: &Solution) -> Vec<f64> {
        let mut values = vec![0.0; self.0.variables.len()];
        solution.nonzeros().for_each(|(column, value)| values[column] = value);
        let value = |Objective { terms, products, constant, .. }: &Objective| {
            let linear: f64 = terms.iter().map(|&(column, factor)| factor * values[column]).sum();
            let quadratic: f64 = products.iter().map(|&(a, b, factor)| factor * values[a] * values[b]).sum();
            tidy(linear + quadratic + constant) + 0.0
        };
        self.0.objectives.iter().map(value).collect()
    }

    /// Cuts segments in the plane into parts that are no longer than these steps, with the true values at their ends.
    pub fn cut_into_steps(&self, front: &mut Front, steps: [f64; 2]) {
        let count = |piece: &Piece| {
            (0..2).map(|k| ((piece.vertices[0].z[k] - piece.vertices[1].z[k]) / steps[k]).abs()).fold(1.0, f64::max)
        };
        *front = front.cut(count, true);
        let values: Vec<Vec<f64>> = front.solutions.iter().map(|solution| self.at(solution)).collect();
        let vertices = front.pieces.iter_mut().flat_map(|piece| &mut piece.vertices);
        vertices.for_each(|vertex| vertex.z.clone_from(&values[vertex.solution]));
    }

    /// Gives each piece the objectives at the even mix of each pair of its solutions.
    fn add_middles(&self, front: &mut Front) {
        let Front { pieces, solutions, .. } = front;
        pieces.iter_mut().for_each(|piece| {
            let mix =
                |pair: [usize; 2]| Solution::mix(&pair.map(|end| (&solutions[piece.vertices[end].solution], 0.5)));
            piece.middles = piece.pairs().map(|pair| self.at(&mix(pair))).collect();
        });
    }
}

/// The model with a row for each range, and the settings for a run on that.
pub(super) fn restricted(session: &Session<'_>, axes: &[Axis]) -> Result<(Model, Settings), Abort> {
    let mut model = session.model.clone();
    for (k, axis) in axes.iter().enumerate() {
        let (best, worst) = axis.minimised(axis.range);
        if axis.within.is_some() || best.is_finite() || (worst.is_finite() && model.objectives[k].is_quadratic()) {
            return Err(Abort::Unsupported(format!(
                "with two quadratic objectives, or three objectives, only a range on the bad side of a linear one can \
                 restrict the front; leave out that of `{}`",
                axis.name
            )));
        }
        if worst.is_finite() {
            let row = cap_row(&model, k, axis.sense.sign() * worst);
            model.constraints.push(row);
        }
    }
    let settings = Settings {
        algorithm: Default::default(),
        time_limit: session.prepared.limits.remaining(),
        gap: 0.0,
        points: None,
        ranges: Vec::new(),
        starts: Vec::new(),
        track: Vec::new(),
        solutions: None,
        ..session.settings.clone()
    };
    Ok((model, settings))
}

/// Keeps only the points that were asked for, or else gives the pieces their middles. `ranges` are those of the gap.
pub(super) fn conclude(
    session: &Session<'_>,
    end: Result<Termination, Abort>,
    ranges: &[f64],
    front: &mut Front,
) -> Result<Termination, Abort> {
    let Some(count) = session.settings.points.filter(|_| end.is_ok() && !front.pieces.is_empty()) else {
        Objectives::of(session.model).add_middles(front);
        return end;
    };
    keep_points(front, count);
    front.gap = Some(front.gap_for(ranges));
    Ok(Termination::Points)
}

/// Keeps so many vertices: the best in each objective, and then each time the farthest from those so far.
fn keep_points(front: &mut Front, count: usize) {
    let ranges: Vec<f64> =
        (0..front.objectives.len()).map(|k| spread(front.values_in(k)).max(f64::MIN_POSITIVE)).collect();
    let signs: Vec<f64> = front.objectives.iter().map(|axis| axis.sense.sign()).collect();
    let lag = |from: &Vertex, to: &Vertex| {
        (0..ranges.len()).map(|k| signs[k] * (from.z[k] - to.z[k]) / ranges[k]).fold(0.0, f64::max)
    };
    let vertices: Vec<&Vertex> = front.vertices().collect();
    let (mut lags, mut kept) = (vec![f64::INFINITY; vertices.len()], Vec::<Vertex>::new());
    for round in 0..count {
        let key = |index: &usize| signs.get(round).map_or(lags[*index], |sign| -sign * vertices[*index].z[round]);
        let open = (0..vertices.len()).filter(|&index| lags[index] > 0.0);
        let Some(next) = open.max_by(|a, b| key(a).total_cmp(&key(b))) else { break };
        lags.iter_mut().zip(&vertices).for_each(|(own, vertex)| *own = own.min(lag(vertices[next], vertex)));
        kept.push(vertices[next].clone());
    }
    // Each point of a piece is no better than the best values of its vertices together.
    let ideal = |piece: &Piece| {
        let best = |k: usize| piece.vertices.iter().map(|own| signs[k] * own.z[k]).fold(f64::MAX, f64::min) * signs[k];
        Vertex::new((0..signs.len()).map(best).collect(), false, 0)
    };
    let nearest = |ideal: Vertex| kept.iter().map(|point| lag(point, &ideal)).fold(f64::MAX, f64::min);
    let share = front.pieces.iter().map(ideal).map(nearest).fold(0.0, f64::max);
    front.absolute_gap.iter_mut().flatten().zip(&ranges).for_each(|(amount, range)| *amount += share * range);
    kept.sort_by(|a, b| (signs[0] * a.z[0]).total_cmp(&(signs[0] * b.z[0])));
    let solutions = kept.iter().map(|vertex| front.solutions[vertex.solution].clone()).collect();
    front.pieces =
        (0..).zip(kept).map(|(index, own)| Piece::new(vec![Vertex::new(own.z, false, index)], false)).collect();
    front.solutions = solutions;
}
