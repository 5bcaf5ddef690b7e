//! Every vertex of the polygon of two quantities of a linear program, by a walk around it.
//!
//! A *bearing* names a weighted sum. From 0 to 4 it turns from the least first quantity to the least second, the greatest
//! first, the greatest second, and back. One walk goes up from 0. With two threads, another comes down from 4 to meet it.
//!
//! A record has the bearing at which its leg begins. For each vertex there follow its bearing, its objectives, a flag and its tracked
//! values. The vertices whose flag is 1 have the record's solutions.

use std::sync::Arc;

use parking_lot::Mutex;
use rayon::prelude::*;

use crate::engine::{Abort, Run};
use crate::instance::{Assignment, Point, Tracker};
use crate::methods::benson::room::Room;
use crate::methods::benson::walks::Walks;
use crate::methods::benson::{Optimum, WeightedSums};
use crate::settings::Kind;

const FULL_TURN: f64 = 4.0;
const OBJECTIVES: usize = 5;

const VERTICES_OF_A_LEG: usize = 64;

/// A vertex, and a bearing at which it is optimal.
type Visit = (f64, Arc<Point>);

pub(super) struct Tour {
    visits: Vec<Visit>,
    /// `Ok` if it has gone all the way around.
    pub end: Result<(), Abort>,
}

/// What the walks share.
struct Trail<'r> {
    run: &'r Run<'r>,
    /// The bearings up to the first, and down to the second, have been walked.
    reached: [f64; 2],
    visits: Vec<Visit>,
    /// Every so many vertices keep their solution. It doubles whenever their values outgrow the room.
    stride: usize,
    values: usize,
    room: usize,
}

impl Tour {
    pub fn walk(run: &Run<'_>, walks: &Walks<'_>) -> Self {
        let room = Room::new(run).most;
        let mut trail = Trail { run, reached: [0.0, FULL_TURN], visits: Vec::new(), stride: 1, values: 0, room };
        trail.resume();
        let trail = Mutex::new(trail);
        let sides = 0..run.threads.available(true).min(2);
        let ends = run.threads.install(|| sides.into_par_iter().map(|side| walk(&trail, walks, side)).collect());
        let end = ends.and_then(|ends: Vec<Result<(), Abort>>| Abort::gravest(ends));
        let trail = trail.into_inner();
        Self { end: if trail.is_closed() { Ok(()) } else { end }, visits: trail.visits }
    }

    pub fn vertices(&self) -> impl Iterator<Item = &Arc<Point>> {
        self.visits.iter().map(|visit| &visit.1)
    }

    /// The optimum of each objective but the first, if it has come by that.
    pub fn ends(&self) -> [Option<Arc<Point>>; 4] {
        let end = |bearing: f64| self.visits.iter().find(|visit| visit.0 % FULL_TURN == bearing);
        [0.0, 1.0, 2.0, 3.0].map(|bearing| end(bearing).map(|visit| visit.1.clone()))
    }

    /// About so many, evenly spread.
    pub fn some_optima(&self, count: usize) -> Vec<Optimum> {
        let optimum = |(bearing, point): &Visit| Optimum { weights: weights_at(*bearing), point: point.clone() };
        self.visits.iter().rev().step_by(1 + self.visits.len() / count).map(optimum).collect()
    }
}

fn weights_at(bearing: f64) -> Vec<f64> {
    let mut weights = vec![0.0; OBJECTIVES];
    weights[1 + bearing as usize % 4] = 1.0 - bearing.fract();
    weights[1 + (bearing as usize + 1) % 4] = bearing.fract();
    weights
}

/// The optimum of each objective always does.
fn keeps_solution(index: usize, stride: usize, bearing: f64) -> bool {
    index.is_multiple_of(stride) || bearing.fract() == 0.0
}

/// Side 0 goes up, and side 1 down.
fn walk(trail: &Mutex<Trail<'_>>, walks: &Walks<'_>, side: usize) -> Result<(), Abort> {
    if trail.lock().is_closed() {
        return Ok(());
    }
    let (mut sums, mut bearing) = (walks.sums(&[]), trail.lock().reached[side]);
    let first = sums.minimize(&weights_at(bearing), None)?.0;
    let mut leg = Leg { from: bearing, visits: vec![trail.lock().add(side, (bearing, first))] };
    let mut result = Ok(true);
    while result == Ok(true) {
        let next = if side == 0 { bearing.floor() + 1.0 } else { bearing.ceil() - 1.0 };
        result = sums.trace(&weights_at(next), |share, sums| {
            let here = next + (1.0 - share) * (bearing - next);
            let is_whole = trail.lock().next_keeps_solution(here);
            let point = if is_whole { sums.point()? } else { sums.bare_point() };
            let mut trail = trail.lock();
            leg.visits.push(trail.add(side, (here, point)));
            if leg.visits.len() == VERTICES_OF_A_LEG {
                trail.keep(&mut leg);
            }
            let left = (trail.reached[1] - trail.reached[0]).max(0.0) / FULL_TURN;
            trail.run.report(1.0 - left, trail.visits.len());
            Ok(!trail.is_closed())
        });
        bearing = next;
    }
    trail.lock().keep(&mut leg);
    result.map(drop)
}

/// What one walk has not yet recorded.
struct Leg {
    from: f64,
    visits: Vec<Visit>,
}

impl Trail<'_> {
    fn is_closed(&self) -> bool {
        self.reached[0] >= self.reached[1]
    }

    fn tracker(&self) -> Option<&dyn Tracker> {
        self.run.instance.tracker.as_deref()
    }

    /// The vertices that keep none are checked by those that do, and by the kernel whenever it factorises.
    fn next_keeps_solution(&self, bearing: f64) -> bool {
        keeps_solution(self.visits.len(), self.stride, bearing)
    }

    /// Returns the visit as it is kept.
    fn add(&mut self, side: usize, (bearing, point): Visit) -> Visit {
        self.reached[side] = bearing;
        self.visits.push((bearing, point));
        self.thin_from(self.visits.len() - 1);
        if self.values > self.room && self.stride < self.visits.len() {
            (self.stride, self.values) = (2 * self.stride, 0);
            self.thin_from(0);
        }
        self.visits[self.visits.len() - 1].clone()
    }

    fn thin_from(&mut self, first: usize) {
        let tracker = self.run.instance.tracker.as_deref();
        for (index, (bearing, point)) in self.visits.iter_mut().enumerate().skip(first) {
            if keeps_solution(index, self.stride, *bearing) {
                self.values += point.solution.count_of_nonzeros();
            } else {
                *point = point.without_solution(tracker);
            }
        }
    }

    /// Tells the records of one tracker from those of another.
    fn first_word(&self) -> u64 {
        self.tracker().map_or(0, Tracker::key)
    }

    fn keep(&self, leg: &mut Leg) {
        let Some(&(to, _)) = leg.visits.last() else { return };
        let Leg { from, visits } = std::mem::replace(leg, Leg { from: to, visits: Vec::new() });
        let numbers = visits.iter().flat_map(|(bearing, point)| {
            let flag = f64::from(point.solution.is_whole());
            [*bearing].into_iter().chain(point.z.iter().copied()).chain([flag]).chain(point.tracked(self.tracker()))
        });
        let words = [self.first_word()].into_iter().chain([from].into_iter().chain(numbers).map(f64::to_bits));
        let whole = visits.iter().map(|visit| &visit.1).filter(|point| point.solution.is_whole());
        self.run.journal.write(Kind::Tour, words, whole);
    }

    /// Takes each leg that goes on from where a walk has reached.
    fn resume(&mut self) {
        let run = self.run;
        for (record, whole) in run.journal.recall_under(Kind::Tour, self.first_word(), run.instance) {
            let numbers = record.numbers();
            let Some((&[_, from], vertices)) = numbers.split_first_chunk() else { continue };
            let side = self.reached.iter().position(|&reached| reached == from);
            if let Some((side, visits)) = side.zip(self.read(vertices, whole)) {
                visits.into_iter().for_each(|visit| _ = self.add(side, visit));
            }
        }
    }

    fn read(&self, numbers: &[f64], whole: Vec<Arc<Point>>) -> Option<Vec<Visit>> {
        let (assignment, mut whole) = (Assignment::new(self.run.instance, &[]), whole.into_iter());
        let visit = |vertex: &[f64]| {
            let (&[bearing, ref z @ .., flag], tracked) = vertex.split_first_chunk::<{ OBJECTIVES + 2 }>()?;
            ((0.0..=FULL_TURN).contains(&bearing) && z.iter().all(|value| value.is_finite())).then_some(())?;
            Some((bearing, if flag == 0.0 { Point::unsolved(&assignment, z, tracked) } else { whole.next()? }))
        };
        numbers.chunks_exact(OBJECTIVES + 2 + self.tracker().map_or(0, Tracker::count)).map(visit).collect()
    }
}
