//! The bases that a walk leaves behind it, and the way from one of them to a point whose solution was not kept.

use std::sync::Arc;

use nondom_simplex::{Halt, Outcome, Stride, Walk};

use super::side::{Heading, Place, blank_of};
use crate::engine::{Abort, Run};
use crate::front::KeptBasis;
use crate::instance::{Assignment, Point};
use crate::numerics::weights_at_zero;
use crate::oracle::Limits;

/// Beyond this many, every second one goes.
const MOST_BASES: usize = 256;

/// At first they are so many passes over the program apart, which is about what it takes to load one.
const PASSES_BETWEEN_BASES: u64 = 8;

pub(super) struct Bases {
    places: Vec<Place>,
    /// The effort that a side walks between two.
    pub spacing: u64,
}

impl Bases {
    pub fn new(run: &Run<'_>) -> Self {
        Self { places: Vec::new(), spacing: PASSES_BETWEEN_BASES * run.effort_of_a_pass() }
    }

    pub fn add(&mut self, place: Place) {
        self.places.insert(self.places.partition_point(|other| other.price < place.price), place);
        if self.places.len() > MOST_BASES {
            let mut is_kept = [true, false].into_iter().cycle();
            self.places.retain(|_| is_kept.next() == Some(true));
            self.spacing *= 2;
        }
    }

    /// From left to right.
    pub fn into_kept(self, run: &Run<'_>) -> Vec<KeptBasis> {
        let mut before = Vec::new();
        let kept = |Place { z, price, basis }| {
            let letters = basis.letters();
            let changes = KeptBasis::changes_between(&before, &letters);
            before = letters;
            KeptBasis::new([0, 1].map(|k| run.instance.objectives[k].in_model_units(z[k])), price, changes)
        };
        self.places.into_iter().map(kept).collect()
    }
}

/// Finds the solutions of points on the front of a linear program.
pub(crate) struct Revisit<'a> {
    run: Run<'a>,
    bases: &'a [KeptBasis],
    assignment: Arc<Assignment>,
    walk: Walk,
}

impl<'a> Revisit<'a> {
    /// `None` if there are no bases to start from.
    pub fn new(run: &Run<'a>, bases: &'a [KeptBasis]) -> Option<Self> {
        (!bases.is_empty() && run.instance.integers.is_empty() && run.instance.objectives.len() == 2).then_some(())?;
        let assignment = Assignment::new(run.instance, &[]);
        Some(Self { run: *run, bases, walk: blank_of(run, &assignment, Heading::Right).ok()?, assignment })
    }

    /// The point of the front at `z`; or if the run is stopped, the vertex that it has reached on its way there.
    /// `None` if the bases are of another program, or the arithmetic fails.
    pub fn point_at(&mut self, z: [f64; 2]) -> Option<Arc<Point>> {
        let pivots = self.walk.pivots();
        let point = self.load_before(z).and_then(|()| self.walk_to(z));
        self.run.stats.lock().pivots += self.walk.pivots() - pivots;
        let point = point.inspect_err(|abort| tracing::info!(?abort, "a kept basis did not lead to the point")).ok()?;
        point.violation(self.run.instance).is_none().then_some(point)
    }

    fn load_before(&mut self, z: [f64; 2]) -> Result<(), Abort> {
        let scaled = |basis: &KeptBasis, k: usize| self.run.instance.objectives[k].scaled(basis.z[k]);
        let is_before =
            |basis: &KeptBasis| basis.price.is_finite() && scaled(basis, 0) <= z[0] && scaled(basis, 1) >= z[1];
        let bases = &self.bases[..=self.bases.iter().rposition(is_before).unwrap_or(0)];
        let basis = KeptBasis::letters_of_last(bases).and_then(|letters| self.walk.basis_from(&letters));
        let price = bases[bases.len() - 1].price;
        let basis = basis.filter(|_| (0.0..f64::INFINITY).contains(&price));
        // It takes a moment, and even a stopped run must give solutions.
        self.walk.set_stop(Limits::default().stop_check());
        match self.walk.solve_from(&basis.ok_or_else(|| Abort::failed("it is of another program"))?, price)? {
            Outcome::Optimal => Ok(()),
            _ => Err(Abort::numerical("it has no optimum")),
        }
    }

    fn walk_to(&mut self, z: [f64; 2]) -> Result<Arc<Point>, Abort> {
        self.walk.set_stop(self.run.limits.stop_check());
        let point =
            |values: Vec<(usize, f64)>| Point::new(self.run.instance, &self.assignment, values.into_iter(), None);
        let has_passed = |walk: &Walk| matches!(walk.objectives(), [x, y] if x >= z[0] && y <= z[1]);
        let mut last = self.walk.values();
        while !has_passed(&self.walk) {
            match self.walk.advance() {
                Ok(Stride::Vertex) if !has_passed(&self.walk) => last = self.walk.values(),
                Ok(Stride::Vertex | Stride::End) => break,
                Ok(Stride::Unbounded) => return Err(Abort::Unbounded(1)),
                Err(Halt::Stopped) => return Ok(point(last)),
                Err(halt) => return Err(halt.into()),
            }
        }
        let (left, right) = (point(last), point(self.walk.values()));
        // The objective that changes in more of its digits places the point best.
        let change = |k: usize| (right.z[k] - left.z[k]).abs() / right.z[k].abs().max(left.z[k].abs());
        let k = usize::from(change(1) > change(0) || left.z[0] == right.z[0]);
        Ok(match weights_at_zero(left.z[k] - z[k], right.z[k] - z[k]) {
            [own, other] if own > 0.0 && other > 0.0 => Point::mix(self.run.instance, &[(&left, own), (&right, other)]),
            [own, _] if own > 0.0 => left,
            _ => right,
        })
    }
}
