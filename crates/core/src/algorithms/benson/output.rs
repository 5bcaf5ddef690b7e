//! A run of `extreme`, and its result in the model's units.

use super::quadratic::QuadraticSums;
use super::{Accuracy, Benson, ModelSums, Scale, UpperImage};
use crate::engine::solver::Solver;
use crate::engine::threads::with_helpers;
use crate::engine::{Abort, Run};
use crate::geometry::hull::Plane;
use crate::numerics::{CURVED, tidy};
use crate::result::{Content, ConvexHull, Front, HalfSpace, Support};

/// A curved front has endless vertices, so it gets this error unless another is asked for.
const CURVED_EPSILON: f64 = 1e-3;

pub(crate) fn extreme_points(run: &Run<'_>, front: &mut Front) -> Result<(), Abort> {
    let instance = run.instance;
    let is_linear =
        instance.quadratic_rows.is_empty() && instance.objectives.iter().all(|objective| objective.products.is_empty());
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
    let (scale, mut image) = if is_linear { linear(run, epsilon, front) } else { quadratic(run, epsilon, front) }?;
    if image.abort.is_none() && image.shape.facets.iter().any(|facet| facet.plane.gap() > epsilon.max(scale.gain)) {
        let name = run.backend.name();
        image.abort = Some(Abort::failed(format!(
            "the bounds of {name} are too loose for this error; a larger --epsilon may help"
        )));
    }
    write(run, &scale, &image, epsilon, front);
    image.abort.map_or(Ok(()), Err)
}

fn start<'a>(run: &Run<'a>, scale: &'a Scale, epsilon: f64) -> Benson<'a> {
    let is_rough = epsilon > scale.gain;
    let accuracy = Accuracy {
        error: epsilon.max(scale.gain),
        only_vertices: is_rough,
        follows_values: !is_rough && run.instance.quadratic_rows.is_empty(),
        // A mixed-integer program gains little from the last one's basis.
        coarse_first: is_rough || run.limits.remaining().is_some() || !run.instance.integers.is_empty(),
    };
    let mut benson = Benson::new(scale, accuracy, run.limits, &scale.corners, &vec![0.0; scale.ideal.len()]);
    benson.observer = run.settings.observer.as_ref();
    benson.resume(run);
    benson
}

fn linear(run: &Run<'_>, epsilon: f64, front: &mut Front) -> Result<(Scale, UpperImage), Abort> {
    Solver::during(run, front, |solver, front| {
        let mut scale = solver.recalling(|solver| ModelSums::new(run, solver).scale(run))?;
        scale.refine_for_small_values(run, &front.objectives);
        let image = start(run, &scale, epsilon).on_threads(run, solver, &mut front.stats);
        Ok((scale, image))
    })
}

fn quadratic(run: &Run<'_>, epsilon: f64, front: &mut Front) -> Result<(Scale, UpperImage), Abort> {
    let mut sums = QuadraticSums::new(run).map_err(Abort::Unloaded)?;
    let result = sums.scale().map(|scale| {
        let benson = start(run, &scale, epsilon);
        let help = || QuadraticSums::new(run).map(|mut sums| (benson.work(&mut sums), sums.work).1);
        with_helpers(run, || _ = benson.work(&mut sums), help).iter().for_each(|work| front.stats.add_solves(work));
        let image = benson.finish();
        (scale, image)
    });
    front.stats.add_solves(&sums.work);
    result
}

fn write(
    run: &Run<'_>,
    scale: &Scale,
    UpperImage { shape, points, abort }: &UpperImage,
    epsilon: f64,
    front: &mut Front,
) {
    let objectives = &run.instance.objectives;
    // On the model's own values, with the sign of each objective's sense, and magnitudes that add up to 1.
    let in_model_units = |weights: &[f64]| {
        let normal: Vec<f64> = scale
            .on_objectives(weights)
            .iter()
            .zip(objectives)
            .map(|(weight, objective)| weight / objective.factor)
            .collect();
        let total: f64 = normal.iter().map(|value| value.abs()).sum();
        (normal.iter().map(|value| tidy(value / total) + 0.0).collect::<Vec<f64>>(), total)
    };
    let facet = |Plane { weights, level, .. }: &Plane| {
        let (a, total) = in_model_units(weights);
        let at_ideal: f64 = a
            .iter()
            .zip(objectives)
            .zip(&scale.ideal)
            .map(|((a, objective), &ideal)| a * objective.in_model_units(ideal))
            .sum();
        HalfSpace::new(a, tidy(at_ideal + level / total), false)
    };
    let is_sound = !matches!(abort, Some(Abort::Failed(_)));
    let error = shape.facets.iter().map(|facet| facet.plane.gap()).fold(0.0, f64::max);
    let error = if is_sound { error.min(1.0) } else { 1.0 };
    let facets = shape.facets.iter().map(|own| facet(&own.plane)).collect();
    let mut hull = ConvexHull { epsilon, error, facets, supports: Vec::new() };
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_by(|&a, &b| points[a].z.partial_cmp(&points[b].z).unwrap_or(a.cmp(&b)));
    for (point, vertex) in order.into_iter().map(|index| (&points[index], &shape.vertices[index])) {
        if run
            .instance
            .values_of(point)
            .iter()
            .zip(&front.objectives)
            .all(|(value, axis)| (axis.range.0..=axis.range.1).contains(value))
        {
            let is_settled = epsilon > scale.gain
                || vertex.facets.iter().all(|&facet| shape.facets[facet].plane.gap() <= scale.gain);
            front.push_point(run.instance, point, abort.is_none() || (is_sound && is_settled));
            let weights = in_model_units(&vertex.weights).0.into_iter().map(f64::abs).collect();
            hull.supports.push(Support::new(weights, vertex.facets.clone()));
        }
    }
    front.gap = (abort.is_some() || epsilon > scale.gain).then_some(error);
    front.content = Content::ExtremePoints(hull);
}
