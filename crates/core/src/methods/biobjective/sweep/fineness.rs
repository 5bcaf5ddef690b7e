//! How finely a sweep searches.

use crate::engine::Run;
use crate::instance::Tolerances;

#[derive(Clone, Copy)]
pub(crate) struct Sweep<'a> {
    pub run: &'a Run<'a>,
    pub(super) tolerances: Tolerances,
    /// That of each objective, if it has one that the tolerances resolve.
    steps: [Option<f64>; 2],
    /// Traces pass over vertices that are this close in x. It is 0 unless the search is gap-limited.
    pub(super) spacing: f64,
}

impl<'a> Sweep<'a> {
    pub fn new(run: &'a Run<'a>, tolerances: Tolerances) -> Self {
        let steps = tolerances.steps(run.instance);
        Self { run, tolerances, steps, spacing: 0.0 }
    }

    /// The least t that admits the same solutions. Where x has a step, the relaxation is tighter there.
    #[inline]
    pub(super) fn round_down(&self, t: f64) -> f64 {
        let noise = self.tolerances.noise[0];
        self.steps[0].map_or(t, |step| t.min(((t + noise) / step).floor() * step + noise))
    }
}
