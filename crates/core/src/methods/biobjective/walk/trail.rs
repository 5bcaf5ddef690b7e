//! The vertices that a walk has found, with as many of their solutions as there is room for.

use std::sync::Arc;

use super::is_long_walk;
use crate::engine::Run;
use crate::instance::{Point, Tracker};
use crate::numerics::spread;
use crate::settings::Solutions;

/// Seldom more slices than this are walked far.
const LONG_SLICES: usize = 8;

pub(super) struct Trail {
    /// Each with its number on its side's way.
    points: Vec<(usize, Arc<Point>)>,
    /// A vertex keeps its solution if its number is a multiple of this.
    stride: usize,
    bytes: usize,
    room: usize,
    room_for_some: usize,
    bytes_per_value: usize,
    tracker: Option<Arc<dyn Tracker>>,
}

impl Trail {
    /// For one of so many slices.
    pub fn new(run: &Run<'_>, slices: usize) -> Self {
        let room_for_some = Solutions::ROOM_FOR_SOME / slices.min(LONG_SLICES);
        // A few points get their solutions from the bases that are kept.
        let has_few_points = run.settings.points.is_some() && is_long_walk(run);
        let (stride, room) = match if has_few_points { Some(Solutions::None) } else { run.settings.solutions } {
            None => (1, Solutions::LARGEST_DEFAULT),
            Some(Solutions::All) => (1, usize::MAX),
            Some(Solutions::Some) => (1, room_for_some),
            // Only whole solutions show which rows are missed.
            Some(Solutions::None) if run.instance.has_tolerated() => (1, room_for_some),
            Some(Solutions::None) => (0, usize::MAX),
        };
        let bytes_per_value = Solutions::bytes_per_value(run.instance.program.variables.iter().map(|own| &own.name));
        Self {
            points: Vec::new(),
            stride,
            bytes: 0,
            room,
            room_for_some,
            bytes_per_value,
            tracker: run.instance.tracker.clone(),
        }
    }

    pub fn stride(&self) -> usize {
        self.stride
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// For the solutions of the slices before it.
    pub fn leave_room_for(&mut self, bytes: usize) {
        self.room = self.room.saturating_sub(bytes).max(self.room_for_some);
    }

    fn bytes_of(&self, point: &Point) -> usize {
        if point.solution.is_whole() { self.bytes_per_value * point.solution.count_of_nonzeros() } else { 0 }
    }

    pub fn extend(&mut self, points: impl IntoIterator<Item = (usize, Arc<Point>)>) {
        for (number, point) in points {
            self.bytes += self.bytes_of(&point);
            self.points.push((number, point));
        }
    }

    /// Once they have no room, drops every second solution until they fit that of a result that keeps some.
    pub fn thin(&mut self) {
        if self.bytes <= self.room {
            return;
        }
        self.room = self.room_for_some;
        while self.bytes > self.room && self.stride <= self.points.len() {
            self.stride *= 2;
            for (number, point) in &mut self.points {
                if !number.is_multiple_of(self.stride) && point.solution.is_whole() {
                    *point = point.without_solution(self.tracker.as_deref());
                }
            }
            self.bytes = self.points.iter().map(|(_, point)| self.bytes_of(point)).sum();
        }
    }

    /// From left to right. Both objectives count, so that noise cannot reorder the ends of a steep or a level edge.
    pub fn points(&self) -> Vec<Arc<Point>> {
        let mut points: Vec<Arc<Point>> = self.points.iter().map(|(_, point)| point.clone()).collect();
        let [width, height] =
            [0, 1].map(|k| spread(points.iter().map(|point| point.z[k])).max(f64::MIN_POSITIVE.sqrt()));
        let along = |point: &Point| point.z[0] / width - point.z[1] / height;
        points.sort_by(|a, b| along(a).total_cmp(&along(b)));
        points
    }
}
