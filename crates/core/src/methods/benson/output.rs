//! A run of `extreme`, and its result in the model's units.

use super::plane::walked_hull;
use super::quadratic::QuadraticSums;
use super::{Accuracy, Benson, LinearSearch, ModelSums, Scale, UpperImage};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Run, Termination, with_helpers};
use crate::front::{Content, ConvexHull, Front, HalfSpace, Support};
use crate::geometry::hull::Plane;
use crate::numerics::{ALL_VALUES, CURVED, is_within, tidy};
use crate::oracle::Budget;
use crate::portfolio::{Portfolio, run_programs};

/// A curved front has endless vertices, so it gets this error unless another is asked for.
const CURVED_EPSILON: f64 = 1e-3;

pub(crate) fn extreme_points(run: &Run<'_>, portfolio: &Portfolio, front: &mut Front) -> Result<Termination, Abort> {
    let instance = run.instance;
    let is_linear = instance.is_linear();
    let epsilon = match run.settings.epsilon {
        _ if is_linear || instance.continuous.is_empty() => run.settings.epsilon.unwrap_or(0.0),
        Some(epsilon) if epsilon < CURVED => {
            return Err(Abort::Unsupported(format!(
                "a quadratic model with continuous variables needs an epsilon of at least {CURVED:e}"
            )));
        }
        asked => asked.unwrap_or(CURVED_EPSILON),
    };
    front.content = Content::ExtremePoints(ConvexHull { epsilon, error: 1.0, ..ConvexHull::default() });
    let (scale, mut image) = if is_linear {
        let solver = &mut Solver::new(run).map_err(Abort::Unloaded)?;
        if let Some(end) = (epsilon == 0.0).then(|| walked_hull(portfolio, solver, front)).flatten() {
            return end;
        }
        linear(portfolio, solver, epsilon, front)?
    } else {
        quadratic(run, epsilon)?
    };
    if image.abort.is_none() && image.shape.facets.iter().any(|facet| facet.plane.gap() > epsilon.max(scale.gain)) {
        let name = run.backend.name();
        image.abort = Some(Abort::failed(format!(
            "the bounds of {name} are too loose for this error; a larger --epsilon may help"
        )));
    }
    write(run, &scale, &image, epsilon, front);
    image.abort.map_or(Ok(Termination::Complete), Err)
}

fn blank<'a>(run: &Run<'a>, scale: &'a Scale, epsilon: f64) -> Benson<'a> {
    let is_approximate = epsilon > scale.gain;
    let accuracy = Accuracy {
        error: epsilon.max(scale.gain),
        only_vertices: is_approximate,
        follows_values: !is_approximate && run.instance.quadratic_rows.is_empty(),
        // A mixed-integer program gains little from the last one's basis.
        coarse_first: is_approximate || run.limits.remaining().is_some() || !run.instance.integers.is_empty(),
    };
    Benson::new(scale, accuracy, run.limits, &scale.corners, &vec![0.0; scale.ideal.len()])
}

fn start<'a>(run: &Run<'a>, scale: &'a Scale, epsilon: f64) -> Benson<'a> {
    let mut benson = blank(run, scale, epsilon);
    benson.observer = run.settings.observer.as_ref();
    benson.resume(run);
    benson
}

fn linear(
    portfolio: &Portfolio,
    solver: &mut Solver<'_>,
    epsilon: f64,
    front: &Front,
) -> Result<(Scale, UpperImage), Abort> {
    let run = &solver.run.clone();
    if run.instance.integers.is_empty() {
        let mut search = LinearSearch::default();
        let mut scale = search.scale(portfolio, solver)?;
        scale.refine_for_small_values(run, &front.objectives);
        let everything = vec![ALL_VALUES; scale.ideal.len()];
        let (image, _) =
            search.run(&Run { gap: 0.0, ..*run }, portfolio, solver, blank(run, &scale, epsilon), &everything);
        return Ok((scale, image));
    }
    let mut scale = run_programs(portfolio, solver, |solver| ModelSums::scale(portfolio, solver))?;
    scale.refine_for_small_values(run, &front.objectives);
    let image = start(run, &scale, epsilon).on_threads(portfolio, solver);
    Ok((scale, image))
}

fn quadratic(run: &Run<'_>, epsilon: f64) -> Result<(Scale, UpperImage), Abort> {
    let mut sums = QuadraticSums::new(run).map_err(Abort::Unloaded)?;
    let scale = sums.scale()?;
    let (benson, budget) = (start(run, &scale, epsilon), Budget::of(run.limits));
    let help = || QuadraticSums::new(run).map(|mut sums| _ = benson.work(&budget, &mut sums));
    with_helpers(run, || _ = benson.work(&budget, &mut sums), help);
    let image = benson.finish();
    Ok((scale, image))
}

fn write(
    run: &Run<'_>,
    scale: &Scale,
    UpperImage { shape, points, abort, .. }: &UpperImage,
    epsilon: f64,
    front: &mut Front,
) {
    let objectives = &run.instance.objectives;
    // On the model's own values, with the sign of each objective's sense, and magnitudes that add up to 1.
    let in_model_units = |weights: &[f64]| {
        let normal = scale.on_stated_objectives(run, weights);
        let total: f64 = normal.iter().map(|value| value.abs()).sum();
        (normal.iter().map(|value| tidy(value / total) + 0.0).collect::<Vec<f64>>(), total)
    };
    let facet = |Plane { weights, level, .. }: &Plane| {
        let (a, total) = in_model_units(weights);
        let at_ideal: f64 = (0..a.len()).map(|k| a[k] * objectives[k].in_model_units(scale.ideal[k])).sum();
        HalfSpace::new(a, tidy(at_ideal + level / total), false)
    };
    let is_sound = !matches!(abort, Some(Abort::Failed(_)));
    let error = shape.facets.iter().map(|facet| facet.plane.gap()).fold(0.0, f64::max);
    let error = if is_sound { error.min(1.0) } else { 1.0 };
    let facets = shape.facets.iter().map(|own| facet(&own.plane)).collect();
    let mut hull = ConvexHull { epsilon, error, facets, supports: Vec::new() };
    let ranges: Vec<(f64, f64)> = front.objectives.iter().map(|axis| axis.range).collect();
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_by(|&a, &b| points[a].z.partial_cmp(&points[b].z).unwrap_or(a.cmp(&b)));
    for (point, vertex) in order.into_iter().map(|index| (&points[index], &shape.vertices[index])) {
        if is_within(&run.instance.values_of(point), &ranges) {
            let is_settled = epsilon > scale.gain
                || vertex.facets.iter().all(|&facet| shape.facets[facet].plane.gap() <= scale.gain);
            front.push_point(run.instance, point, abort.is_none() || (is_sound && is_settled));
            let weights = in_model_units(&vertex.weights).0.into_iter().map(f64::abs).collect();
            hull.supports.push(Support::new(weights, vertex.facets.clone()));
        }
    }
    // For the quadratic fronts that are made of hulls.
    let amounts = objectives.iter().zip(&scale.range).map(|(objective, range)| error * range * objective.factor.abs());
    front.absolute_gap = (error < 1.0 && !run.instance.is_linear()).then(|| amounts.collect());
    front.gap = (abort.is_some() || epsilon > scale.gain).then_some(error);
    front.content = Content::ExtremePoints(hull);
}
