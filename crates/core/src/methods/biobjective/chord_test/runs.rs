//! Which segments of the cutoff one chord spans.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;

use crate::geometry::plane::CutoffSegment;
use crate::methods::biobjective::Incumbent;

pub(super) struct Runs<'i, 'a> {
    incumbent: &'i Incumbent<'a>,
    /// The places at which runs have been divided, from left to right.
    divisions: Mutex<Vec<f64>>,
    is_all_divided: AtomicBool,
}

impl<'i, 'a> Runs<'i, 'a> {
    pub fn new(incumbent: &'i Incumbent<'a>) -> Self {
        Self { incumbent, divisions: Mutex::default(), is_all_divided: false.into() }
    }

    /// The run that holds a segment, as far as the nearest divisions.
    pub fn around(&self, segments: &[CutoffSegment], index: usize) -> Range<usize> {
        let alone = index..index + 1;
        if self.is_all_divided.load(Ordering::Relaxed) {
            return alone;
        }
        let (upper_set, divisions) = (self.incumbent.upper_set(), self.divisions.lock());
        let group = |segment: &CutoffSegment| {
            let middle = f64::midpoint(segment.from, segment.to);
            let cell = upper_set.cell_at(middle + self.incumbent.tolerances.gain[0]);
            (cell.map(|cell| cell.edge.assignment()), divisions.partition_point(|&division| division < middle))
        };
        let own = group(&segments[index]);
        let before = segments[..index].iter().rev().take_while(|segment| group(segment) == own).count();
        let after = segments[index..].iter().take_while(|segment| group(segment) == own).count();
        let run = index - before..index + after;
        if self.joints(&segments[run.clone()]).is_empty() { alone } else { run }
    }

    /// Divides a run at the joint that is nearest to a solution under its chord, so that neither part's chord is much above
    /// that. If the solution ties with the run, no chord would be clear of it, so every segment is set apart.
    pub fn divide(&self, run: &[CutoffSegment], z: [f64; 2]) {
        let mut joints = self.joints(run);
        let tolerances = self.incumbent.tolerances;
        let [left, down] = [0, 1].map(|k| tolerances.gain[k] + tolerances.noise[k]);
        if self.incumbent.upper_set().y_at(z[0] - left) < z[1] - down {
            joints.sort_by(|a, b| (a - z[0]).abs().total_cmp(&(b - z[0]).abs()));
            joints.truncate(1);
        }
        let mut divisions = self.divisions.lock();
        divisions.extend(joints);
        divisions.sort_by(f64::total_cmp);
    }

    pub fn divide_all(&self) {
        self.is_all_divided.store(true, Ordering::Relaxed);
    }

    /// Where each segment but the last ends, of those that are more than rounding.
    fn joints(&self, run: &[CutoffSegment]) -> Vec<f64> {
        let wide = run.iter().filter(|segment| segment.to - segment.from > self.incumbent.tolerances.noise[0]);
        let mut ends: Vec<f64> = wide.map(|segment| segment.to).collect();
        ends.pop();
        ends
    }
}
