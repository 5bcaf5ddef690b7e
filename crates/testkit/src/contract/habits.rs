//! Models as practitioners write them, through every command, against exact fronts.

use fastrand::Rng;
use nondom_core::{Algorithm, Backend, Front, Settings, Status, extreme, nadir, solve, verify};

use crate::habits::{Case, Habit};
use crate::shape::Shape;
use crate::{as_text, seeds};

impl Case {
    /// What the docs promise at a point: the tolerance times the range, or times 1000 times the values if that is less.
    fn slack(&self, z: [f64; 2]) -> [f64; 2] {
        let is_discrete = self.model.continuous_objective().is_none();
        [0, 1].map(|k| {
            let value = (z[k] - self.model.objectives[k].constant).abs();
            let promised = if is_discrete { 0.0 } else { 1e-8 * self.front.ranges()[k].min(1e3 * value.max(1.0)) };
            promised + self.data_error * value + 1e-14 * z[k].abs()
        })
    }

    /// An end or a middle of one shape that the other does not reach.
    fn uncovered(&self, shape: &Shape, by: &Shape) -> Option<[f64; 2]> {
        let middles = shape.0.iter().map(|piece| [0, 1].map(|k| f64::midpoint(piece.ends[0][k], piece.ends[1][k])));
        shape.points().chain(middles).find(|&z| !by.covers(z, self.slack(z)))
    }

    fn check_front(&self, front: &Front) -> Result<(), String> {
        let shape = Shape::of(complete(front)?);
        match (self.uncovered(&self.front, &shape), self.uncovered(&shape, &self.front)) {
            (Some(z), _) => Err(format!("{z:?} is missing")),
            (_, Some(z)) => Err(format!("{z:?} is not reached by any solution")),
            _ => Ok(()),
        }
    }

    /// The chords between the extreme points lie under the whole front.
    fn check_extreme_points(&self, front: &Front) -> Result<(), String> {
        let points = Shape::of(complete(front)?);
        let mut hull = points.clone();
        hull.0.iter_mut().zip(&points.0[1..]).for_each(|(own, next)| own.ends[1] = next.ends[0]);
        // A hull has no steps, so it is exact only to the tolerance.
        let slack = |z: [f64; 2]| {
            [0, 1].map(|k| {
                self.slack(z)[k].max(if self.model.continuous_objective().is_none() {
                    1e-8 * self.front.ranges()[k].max(1e-4 * z[k].abs())
                } else {
                    0.0
                })
            })
        };
        match self.front.points().find(|&z| !hull.covers(z, slack(z))).or(self.uncovered(&points, &self.front)) {
            Some(z) => Err(format!("the hull is wrong at {z:?}")),
            None => Ok(()),
        }
    }

    fn check_nadir(&self, front: &Front) -> Result<(), String> {
        let (left, right) = (self.front.points().next().unwrap(), self.front.points().last().unwrap());
        let expected = [[left[0], right[1]], [right[0], left[1]]];
        let is_right = Shape::of(complete(front)?)
            .0
            .iter()
            .zip(expected)
            .all(|(piece, z)| (0..2).all(|k| (piece.ends[0][k] - z[k]).abs() <= self.slack(z)[k]));
        if is_right { Ok(()) } else { Err(format!("the ideal and the nadir point are not {expected:?}")) }
    }

    /// It passes the right front, and fails one that has lost a piece.
    fn check_verify(
        &self,
        front: &Front,
        backend: &dyn Backend,
        settings: &Settings,
        random: &mut Rng,
    ) -> Result<(), String> {
        let judge = |front: &Front| verify(&self.model, front, backend, settings, u64::MAX).unwrap();
        let whole = judge(front);
        if whole.faults().next().is_some() || !whole.is_exhaustive {
            return Err(format!("verify fails the right front: {whole:?}"));
        }
        let mut holed = front.clone();
        let lost = holed.pieces.remove(random.usize(..front.pieces.len()));
        let rest = Shape::of(&holed);
        let middle = [0, 1].map(|k| f64::midpoint(lost.vertices[0].z[k], lost.vertices.last().unwrap().z[k]));
        let is_plain = !rest.0.is_empty() && !rest.covers(middle, self.slack(middle).map(|slack| 10.0 * slack));
        if is_plain && judge(&holed).faults().next().is_none() {
            Err(format!("verify misses {middle:?}"))
        } else {
            Ok(())
        }
    }
}

fn complete(front: &Front) -> Result<&Front, String> {
    if front.status == Status::Complete {
        Ok(front)
    } else {
        Err(format!("{:?}: {:?}", front.status, front.stop_cause))
    }
}

/// `solve` by two methods, `extreme`, `nadir` and `verify`, for every [`Habit`].
pub fn practitioners_habits_give_right_answers(backend: &dyn Backend) {
    let mut faults = Vec::new();
    for (habit, seed) in Habit::ALL.into_iter().flat_map(|habit| seeds(4).map(move |seed| (habit, seed))) {
        let random = &mut Rng::with_seed(seed + 1000 * habit as u64);
        let case = habit.case(random);
        let mut settings = crate::without_diagram();
        settings.threads = Some(1);
        let by = |algorithm: Algorithm| {
            let mut settings = settings.clone();
            settings.algorithm = algorithm;
            case.check_front(&solve(&case.model, backend, &settings).unwrap())
        };
        let front = solve(&case.model, backend, &settings).unwrap();
        let results = [
            ("solve", case.check_front(&front).and_then(|()| case.check_verify(&front, backend, &settings, random))),
            ("segment-test", by(Algorithm::SegmentTest)),
            ("chord-test", by(Algorithm::ChordTest)),
            ("extreme", case.check_extreme_points(&extreme(&case.model, backend, &settings).unwrap())),
            ("nadir", case.check_nadir(&nadir(&case.model, backend, &settings).unwrap())),
        ];
        for (command, fault) in results.into_iter().filter_map(|(command, result)| Some((command, result.err()?))) {
            faults.push(format!("{habit:?}, seed {seed}, {command}: {fault}\n{}", as_text(&case.model)));
        }
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}
