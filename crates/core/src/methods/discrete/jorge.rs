//! Jorge's method: one growing MILP for the best sum that no known point dominates.
//!
//! Problem class: a linear function over the nondominated set of discrete objectives, each with a bounded worst value M_k.
//! Each known point n adds a binary b_k for each objective, and the rows
//!
//! ```text
//! z_k(v) <= (n_k - step_k) b_k + M_k (1 - b_k),    Σ b_k = 1
//! ```
//!
//! Reference: Jorge (2009), as the paper on DSA describes it.

use std::sync::Arc;

use nondom_simplex::{Lp, Outcome};

use super::optimum_bounds::OptimumBounds;
use crate::bounds::discrete::{Lattice, LatticePoint};
use crate::engine::solver::{Query, Solver};
use crate::engine::{Abort, Run};
use crate::geometry::dominance::is_at_most;
use crate::instance::{Instance, Point, Strictness};
use crate::model::{Constraint, Model, Variable};
use crate::numerics::OPTIMALITY;

pub(super) fn jorge(search: &mut OptimumBounds<'_>, solver: &mut Solver<'_>, posed: &Model) -> Result<(), Abort> {
    let lattice = search.lattice;
    let loss = search.loss;
    let worst =
        (0..loss).map(|objective| worst_value(lattice.run, objective, posed)).collect::<Result<Vec<f64>, Abort>>()?;
    let mut model = posed.clone();
    let mut known = Vec::<LatticePoint>::new();
    while let Some(point) = least_loss(lattice.run, &model, loss)? {
        let next = lattice.outcome(point);
        if known.iter().any(|outcome| is_at_most(&outcome.at, &next.at)) {
            return Err(Abort::numerical(
                "numerical trouble: jorge's big-M rows let a dominated point through; dsa has none",
            ));
        }
        search.raise(next.point.z[loss]);
        let found = search.check(solver, &next, &vec![1.0; loss])?;
        if search.is_closed() {
            return Ok(());
        }
        shut_out(&mut model, lattice, &found, &worst);
        known.push(found);
    }
    if known.is_empty() {
        return Err(solver.changed_its_mind());
    }
    search.raise(f64::INFINITY);
    Ok(())
}

/// The big M of an objective: its greatest value in the relaxation.
fn worst_value(run: &Run<'_>, objective: usize, model: &Model) -> Result<f64, Abort> {
    let mut lp = Lp::new(&run.instance.problem(objective), run.limits.stop_check());
    lp.set_costs(&run.instance.objectives[objective].costs.iter().map(|cost| -cost).collect::<Vec<f64>>());
    match lp.solve()? {
        Outcome::Optimal => Ok(-lp.objective() + OPTIMALITY * lp.objective().abs() + 1.0),
        _ => Err(Abort::Unsupported(format!(
            "jorge needs a bound on the worst value of `{}`; dsa and dsa-m need none",
            model.objectives[objective].name
        ))),
    }
}

/// Makes some objective beat an outcome's: a binary for each says which.
fn shut_out(model: &mut Model, lattice: &Lattice<'_>, outcome: &LatticePoint, worst: &[f64]) {
    let mut choice = Vec::new();
    for (objective, &worst) in worst.iter().enumerate() {
        let chosen = model.add_variable(Variable::binary(""));
        let big = worst - lattice.cap(objective, outcome.at[objective]);
        let terms = [&lattice.run.instance.objectives[objective].terms[..], &[(chosen, big)]].concat();
        model.constraints.push(Constraint::new("", f64::NEG_INFINITY, terms, worst));
        choice.push((chosen, 1.0));
    }
    model.constraints.push(Constraint::new("", 1.0, choice, 1.0));
}

/// An oracle cannot take new columns, so the grown model is loaded afresh.
fn least_loss(run: &Run<'_>, model: &Model, loss: usize) -> Result<Option<Arc<Point>>, Abort> {
    let instance = Instance::new(model, run.settings.feasibility_tolerance);
    let Some(program) = instance.strengthened() else { return Ok(None) };
    let mut solver = Solver::new(&Run { instance: &instance, program: &program, ..*run })?;
    let Some(best) = solver.minimize(&Query::only(loss, loss + 1), None)? else { return Ok(None) };
    let point = Point::rounded(run.instance, &instance.dense(best.nonzeros()), Strictness::Sound);
    point.map(Some).ok_or_else(|| solver.changed_its_mind())
}
