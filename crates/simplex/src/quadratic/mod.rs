//! The critical line: every turning point of the front of a linear and a convex quadratic objective, over linear rows.
//!
//! The solutions that minimise `quadratic + price * linear` form a line that is straight between its turning points.
//! Lemke's path follows it with one pivot for each. Where the Hessian is singular the price may stand still while the
//! solution moves, and at a corner it is the other way round. Neither needs a case of its own.
//!
//! References: H. M. Markowitz, "The optimization of a quadratic function subject to linear constraints", Naval Research
//! Logistics Quarterly 3(1–2), 111–133, 1956; P. Wolfe, "The simplex method for quadratic programming", Econometrica
//! 27(3), 382–398, 1959.

mod conditions;
mod definite;
mod hessian;
mod path;
mod program;

use crate::halt::{Halt, StopCheck};
use crate::lp::{Lp, Outcome, State, Status};
use conditions::Conditions;
pub use definite::is_positive_definite;
pub use hessian::Hessian;
use path::{Edge, Path};
pub use program::{QuadraticProgram, TurningPoint};

/// The first price, in scaled units. It is near the end of most lines, where few variables are basic.
const FIRST_PRICE: f64 = 1e3;

/// A point is read from fresh values once the pivots may have left this much error. A long step to 0 leaves only error.
const LARGEST_DRIFT: f64 = 1e-14;

/// A smaller change in every column is no move.
const LEAST_MOVE: f64 = 1e-11;

/// The line's end and the linear program's optimum agree to this share of the size of their terms.
const AGREEMENT: f64 = 1e-9;

/// What lies ahead on a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ahead {
    /// It has moved to the next turning point.
    TurningPoint,
    /// It is at the end, and has not moved.
    End,
    /// The line goes on without end, and it has moved some way along that last part.
    Endless,
}

/// An optimal basis and its price, in a byte for each column and row.
#[derive(Clone, Debug)]
pub struct ActiveSet {
    /// `None` for a nonbasic variable that is at 0, between its bounds.
    statuses: Box<[Option<Status>]>,
    price: f64,
}

/// A place on a line with its factors, to which it can come back at once.
#[derive(Default)]
pub struct Place(State);

/// A place on the critical line of one slice.
pub struct CriticalLine {
    program: QuadraticProgram,
    /// The slice with its linear objective alone.
    linear: Lp,
    path: Path,
    /// The bounds of each primal, before any was narrowed.
    bounds: Vec<(f64, f64)>,
    /// Where the price is basic: the edge that leads on.
    edge: Option<Edge>,
    /// The least value of the linear objective, if it is known.
    least: Option<f64>,
}

impl CriticalLine {
    /// For the slice of an assignment, or `None` if that is empty. It must then be [solved](CriticalLine::solve).
    pub fn new(program: &QuadraticProgram, assignment: &[f64], stop: StopCheck) -> Result<Option<Self>, Halt> {
        if !program.parts.admits(assignment) {
            return Ok(None);
        }
        let problem = program.parts.problem(assignment);
        let mut linear = Lp::new(&problem, stop.clone());
        program.parts.set_bounds(&mut linear, assignment);
        // Where data are rounded, this widens the rows that need it.
        if linear.solve()? == Outcome::Infeasible {
            return Ok(None);
        }
        let mut conditions = Conditions::new(program, assignment, &problem, &linear);
        let lp = conditions.load(program, stop);
        let bounds = conditions.sources.iter().map(|&source| linear.bounds(source)).collect();
        let path = Path::new(lp, conditions);
        Ok(Some(Self { program: program.clone(), linear, path, bounds, edge: None, least: None }))
    }

    /// The pivots made so far.
    pub fn pivots(&self) -> u64 {
        self.linear.pivots() + self.path.lp.pivots()
    }

    /// Goes to some point of the line from no basis, with narrower bounds on some columns. It is unbounded only if the
    /// quadratic objective is.
    pub fn solve(&mut self, narrowed: &[(usize, f64, f64)]) -> Result<Outcome, Halt> {
        let Some(bounds) = self.load_bounds(narrowed) else { return Ok(Outcome::Infeasible) };
        let conditions = self.path.conditions.clone();
        conditions.sources.iter().zip(bounds).for_each(|(&source, own)| self.linear.set_bounds(source, own.0, own.1));
        let outcome = self.linear.solve()?;
        if outcome == Outcome::Infeasible {
            return Ok(outcome);
        }
        let status = |&source: &usize| status_in(&self.linear, source);
        let price = if outcome == Outcome::Optimal { FIRST_PRICE } else { 0.0 };
        self.load_statuses(&ActiveSet { statuses: conditions.sources.iter().map(status).collect(), price })?;
        let values = conditions.values(&self.path.lp);
        let least = values.iter().zip(self.program.costs.iter()).map(|(value, cost)| value * cost).sum();
        self.least = (outcome == Outcome::Optimal).then_some(least);
        Ok(if self.path.optimize()? { Outcome::Optimal } else { Outcome::Unbounded })
    }

    /// Goes to a basis that was optimal under these bounds.
    pub fn resume(&mut self, narrowed: &[(usize, f64, f64)], start: &ActiveSet) -> Result<(), Halt> {
        self.load_bounds(narrowed);
        self.load_statuses(start)
    }

    /// The basis, before any [`CriticalLine::advance`].
    pub fn active_set(&self) -> ActiveSet {
        let Path { lp, conditions, .. } = &self.path;
        let statuses = conditions.pairs.iter().map(|&[primal, _]| status_in(lp, primal)).collect();
        ActiveSet { statuses, price: lp.state.value[conditions.price] }
    }

    /// Remembers where it is, before any [`CriticalLine::advance`].
    pub fn save(&self, place: &mut Place) {
        place.0.copy_from(&self.path.lp.state);
    }

    /// Goes back to a place, with the bounds that it had there.
    pub fn restore(&mut self, place: &Place) {
        self.path.lp.state.copy_from(&place.0);
        self.edge = None;
    }

    /// Narrows a column's bounds, and stays at its price. After `false`, only a new solve can say whether anything is left.
    pub fn narrow(&mut self, column: usize, lower: f64, upper: f64) -> Result<bool, Halt> {
        self.least = None;
        let conditions = self.path.conditions.clone();
        let Ok(own) = conditions.columns.binary_search(&column) else {
            return Ok((lower..=upper).contains(&conditions.values(&self.path.lp)[column]));
        };
        let old = self.path.lp.bounds(conditions.pairs[own][0]);
        let new = (old.0.max(conditions.scale(own, lower)), old.1.min(conditions.scale(own, upper)));
        Ok(new.0 <= new.1 && self.path.narrow(conditions.pairs[own], new)?)
    }

    /// Goes along the line to a price, before any [`CriticalLine::advance`]. Returns `false` if the sum is unbounded there.
    pub fn move_to(&mut self, price: f64) -> Result<bool, Halt> {
        let (variable, target) = (self.path.conditions.price, price / self.path.conditions.price_unit);
        let value = self.path.lp.state.value[variable];
        self.path.lp.set_bounds(
            variable,
            if target < value { target } else { 0.0 },
            if target < value { f64::MAX } else { target },
        );
        Ok(target == value || self.path.follow((variable, (target - value).signum()), &[variable])?)
    }

    /// Goes on as the price rises (`sign` 1) or falls (-1). It can turn round only by [`CriticalLine::restore`].
    pub fn advance(&mut self, sign: f64) -> Result<Ahead, Halt> {
        let price = self.path.conditions.price;
        self.path.lp.set_bounds(price, 0.0, f64::INFINITY);
        let mut edge = self.edge.unwrap_or((price, sign));
        for _ in 0..self.path.lp.pivot_budget() {
            let stop = self.path.step(&mut edge, &[price])?;
            let entries = self.path.lp.column_entries().filter(|entry| self.path.is_a_column(entry.0));
            let speed = entries.fold(0.0, |speed, entry| entry.1.abs().max(speed));
            self.edge = stop.is_none_or(|stop| stop.variable != price).then_some(edge);
            match stop {
                Some(stop) if stop.length * speed > LEAST_MOVE => return Ok(Ahead::TurningPoint),
                Some(stop) if stop.variable == price => {
                    return Ok(if stop.length > 0.0 { Ahead::TurningPoint } else { Ahead::End });
                }
                Some(_) => {}
                None => return self.past_the_last_point(edge, speed),
            }
        }
        Err(Halt::Numerical("the critical line did not get past a turning point"))
    }

    /// The solution where it stands, which is checked to be optimal.
    pub fn point(&mut self) -> Result<TurningPoint, Halt> {
        let certified = |line: &Self| {
            Some(line.unchecked_point())
                .filter(|point| line.path.conditions.certify(&line.program, &line.path.lp, point))
        };
        if let Some(point) = (self.path.lp.state.health.drift <= LARGEST_DRIFT).then(|| certified(self)).flatten() {
            return Ok(point);
        }
        self.path.lp.refresh_values()?;
        certified(self).ok_or(Halt::Numerical("a point of the critical line is not optimal"))
    }

    /// The same for a guess, which proves nothing.
    pub fn unchecked_point(&self) -> TurningPoint {
        let Path { lp, conditions, .. } = &self.path;
        conditions.point(&self.program, lp)
    }

    /// `speed` is the largest change in a column along the endless edge.
    fn past_the_last_point(&mut self, edge: Edge, speed: f64) -> Result<Ahead, Halt> {
        let lp = &mut self.path.lp;
        let is_endless = speed > AGREEMENT * lp.work.column_accuracy.norm;
        if is_endless {
            let primals = self.path.conditions.pairs.iter().map(|pair| lp.state.value[pair[0]].abs());
            lp.go_along_edge(edge.1 * primals.fold(1.0, f64::max) / speed);
            return Ok(Ahead::Endless);
        }
        let end = self.unchecked_point();
        match self.least {
            Some(least) if end.z[0] - least > AGREEMENT * (end.sizes[0] + least.abs() + self.linear_unit()) => {
                Err(Halt::Numerical("the critical line ends short of the linear objective's best value"))
            }
            _ => Ok(Ahead::End),
        }
    }

    fn linear_unit(&self) -> f64 {
        self.path.conditions.objective_unit / self.path.conditions.price_unit
    }

    /// Returns the bounds of each primal, unless two cross.
    fn load_bounds(&mut self, narrowed: &[(usize, f64, f64)]) -> Option<Vec<(f64, f64)>> {
        let (mut bounds, conditions) = (self.bounds.clone(), &self.path.conditions);
        for &(column, lower, upper) in narrowed {
            match conditions.columns.binary_search(&column) {
                Ok(own) => bounds[own] = (bounds[own].0.max(lower), bounds[own].1.min(upper)),
                Err(_) => (lower..=upper).contains(&conditions.values(&self.path.lp)[column]).then_some(())?,
            }
        }
        for (own, (&[primal, _], &(lower, upper))) in conditions.pairs.iter().zip(&bounds).enumerate() {
            self.path.lp.set_bounds(primal, conditions.scale(own, lower), conditions.scale(own, upper));
        }
        bounds.iter().all(|own| own.0 <= own.1).then_some(bounds)
    }

    fn load_statuses(&mut self, ActiveSet { statuses, price }: &ActiveSet) -> Result<(), Halt> {
        let conditions = self.path.conditions.clone();
        // A logical that pads the matrix stays basic.
        let mut basic: Vec<bool> =
            (0..self.path.lp.matrix.size()).map(|own| own >= self.path.lp.matrix.width).collect();
        for (own, (&pair @ [primal, dual], &status)) in conditions.pairs.iter().zip(statuses).enumerate() {
            let state = &mut self.path.lp.state;
            state.value[primal] = match status {
                Some(Status::Low) => state.lower[primal],
                Some(Status::High) => state.upper[primal],
                _ => conditions.scale(own, 0.0),
            };
            state.value[dual] = 0.0;
            (basic[primal], basic[dual]) = (status == Some(Status::Basic), status != Some(Status::Basic));
            self.path.bound_dual(pair);
        }
        self.path.lp.state.value[conditions.price] = *price;
        (self.edge, self.least) = (None, None);
        self.path.lp.load_basis(&basic)
    }
}

fn status_in(lp: &Lp, variable: usize) -> Option<Status> {
    let state = &lp.state;
    match state.value[variable] {
        _ if state.basis.is_basic(variable) => Some(Status::Basic),
        value if value <= state.lower[variable] => Some(Status::Low),
        value if value >= state.upper[variable] => Some(Status::High),
        _ => None,
    }
}
