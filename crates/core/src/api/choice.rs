//! Whether a named algorithm, and the other settings, fit a question about a model.

use super::Backends;
use crate::error::SolveError;
use crate::instance::ScaledObjective;
use crate::model::{Model, Objective, Sense, is_convex_times, merged_products, merged_terms};
use crate::oracle::Quadratics;
use crate::portfolio::{Question, default_algorithm};
use crate::settings::{Algorithm, Settings};

pub(super) fn choose_algorithm(
    model: &Model,
    (settings, backends): (&Settings, &Backends<'_>),
    (question, quadratics): (Question, Quadratics),
) -> Result<Algorithm, SolveError> {
    if settings.shard.is_some() && question != Question::Front {
        return Err(SolveError::Unsupported("only `solve` can be cut into shards".into()));
    }
    if !settings.within.is_empty() && !matches!(question, Question::Front | Question::Alternatives) {
        return Err(SolveError::Unsupported("only `solve` takes `within`".into()));
    }
    if !settings.track.is_empty() && question != Question::Front && !question.is_hull() {
        return Err(SolveError::Unsupported("only `solve`, `extreme` and `alternatives` take `track`".into()));
    }
    // Nothing computes the solution of a quadratic model again.
    let is_listing = question == Question::Front || (question.is_hull() && quadratics == Quadratics::None);
    if settings.solutions.is_some() && !is_listing {
        let cause = "only `solve`, and `extreme` on a linear model, have a choice of the solutions to keep";
        return Err(SolveError::Unsupported(cause.into()));
    }
    if quadratics != Quadratics::None && question != Question::ExtremePoints {
        let algorithm = for_quadratic_front(model, settings, backends, quadratics).map_err(SolveError::Unsupported)?;
        return check_goal(&Settings { algorithm: Algorithm::Auto, ..settings.clone() }, question).map(|()| algorithm);
    }
    let asked = settings.algorithm;
    check_goal(settings, question)?;
    let fits = |algorithm: &Algorithm| misfit(*algorithm, model, question).is_none();
    if asked == Algorithm::Auto {
        return Ok(default_algorithm(question, model, has_fine_step(model)));
    }
    let is_plane_method = asked.takes_continuous() && asked.is_exact() && fits(&asked);
    if is_plane_method && fits(&Algorithm::Boxes) && !fits(&Algorithm::Dsa) && has_fine_step(model) {
        tracing::warn!(
            "{asked} would lose points, because an objective's step is so fine; boxes takes its place; name it, or auto, to avoid this warning"
        );
        return Ok(Algorithm::Boxes);
    }
    misfit(asked, model, question).map_or(Ok(asked), |reason| {
        let names: Vec<&str> = Algorithm::ALL.iter().copied().filter(fits).map(Algorithm::name).collect();
        Err(SolveError::Unsupported(format!("{asked} {reason}; choose from {}", names.join(", "))))
    })
}

/// The error says why there is none.
fn for_quadratic_front(
    model: &Model,
    settings: &Settings,
    backends: &Backends<'_>,
    quadratics: Quadratics,
) -> Result<Algorithm, String> {
    const ELSEWHERE: &str = "only `extreme` takes that, on cplex or gurobi";
    if let Some(row) = model.constraints.iter().find(|row| !merged_products(&row.products).is_empty()) {
        return Err(format!("the row `{}` has quadratic terms; {ELSEWHERE}", row.name));
    }
    let mut objectives = model.objectives.iter().filter(|_| quadratics > Quadratics::ConvexWithIntegers);
    if let Some(Objective { name, sense, .. }) =
        objectives.find(|own| !is_convex_times(own.sense.sign(), &own.products))
    {
        let shape = if *sense == Sense::Min { "minimised, and is not convex" } else { "maximised, and is not concave" };
        return Err(format!(
            "the objective `{name}` is {shape}; {ELSEWHERE}. A singular covariance matrix needs about ten digits to stay \
             convex, or a little more on its diagonal"
        ));
    }
    if settings.shard.is_some() {
        return Err("a model with a quadratic objective cannot be cut into shards".into());
    }
    let is_a_curve =
        model.objectives.len() == 2 && model.objectives.iter().filter(|own| own.is_quadratic()).count() == 1;
    let fitting = if is_a_curve { Algorithm::CriticalLine } else { Algorithm::DualBenson };
    if ![Algorithm::Auto, fitting].contains(&settings.algorithm) {
        return Err(format!("{} does not fit this quadratic model; choose from auto, {fitting}", settings.algorithm));
    }
    let needs_kernel = backends.is_named && (is_a_curve || quadratics != Quadratics::ConvexObjectives);
    match backends.in_order.first().filter(|own| needs_kernel && !own.capabilities().is_kernel) {
        Some(named) => {
            Err(format!("the front of this quadratic model needs the backend builtin, and not {}", named.name()))
        }
        None => Ok(fitting),
    }
}

/// Refuses a gap, a number of points or a method that the question has no use for.
fn check_goal(settings: &Settings, question: Question) -> Result<(), SolveError> {
    let asked = settings.algorithm;
    let can_stop_early = matches!(asked, Algorithm::Auto | Algorithm::Sweep | Algorithm::Boxes | Algorithm::Polytope);
    let cause = match question {
        Question::Lexicographic if asked != Algorithm::Auto => {
            format!("an order needs no method, and {asked} was named")
        }
        Question::Front if settings.points.is_some() && settings.shard.is_some() => {
            "a number of points cannot be cut into shards".into()
        }
        Question::Front if settings.points.is_some() && !can_stop_early => {
            format!("{asked} takes no number of points; auto does")
        }
        Question::Front if settings.gap > 0.0 && !can_stop_early => format!("{asked} takes no gap; auto does"),
        Question::Front if !settings.within.is_empty() && asked == Algorithm::Packing => {
            format!("{asked} takes no `within`; auto does")
        }
        Question::Front => return Ok(()),
        _ if settings.points.is_some() => "only `solve` takes a number of points".into(),
        _ => return Ok(()),
    };
    Err(SolveError::Unsupported(cause))
}

/// Only a method that counts in whole steps can tell every value of such an objective apart.
pub(super) fn has_fine_step(model: &Model) -> bool {
    model.continuous_objective().is_none()
        && model.objectives.iter().any(|objective| {
            let merged = Objective { terms: merged_terms(&objective.terms), ..objective.clone() };
            ScaledObjective::new(&merged, &model.variables).has_fine_step
        })
}

fn misfit(algorithm: Algorithm, model: &Model, question: Question) -> Option<String> {
    let count = model.objectives.len();
    match (algorithm, model.continuous_objective()) {
        (Algorithm::Auto, _) => None,
        (Algorithm::CriticalLine, _) => Some("finds the front of a quadratic model".into()),
        (Algorithm::DualBenson, _) => (!question.is_hull()).then(|| "finds only extreme points, for `extreme`".into()),
        _ if question.is_hull() => Some("does not find extreme points".into()),
        (Algorithm::Polytope, _) => None,
        _ if algorithm.only_optimizes() && question != Question::Optimum => {
            Some("finds one point, for `optimize`".into())
        }
        (_, Some(objective)) if !algorithm.takes_continuous() => {
            Some(format!("needs discrete objectives, and `{}` has continuous variables", objective.name))
        }
        _ if algorithm.takes_continuous() && count > 2 => {
            Some(format!("takes two objectives, and the model has {count}"))
        }
        _ => None,
    }
}
