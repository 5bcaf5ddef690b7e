//! Kernels that have worked at places along the front. A task copies the nearest, with its basis, cuts and experience.

use std::sync::OnceLock;

use super::kernel::Kernel;
use crate::engine::Run;
use crate::instance::Tolerances;

/// Beyond this, of the two that are closest the older goes.
const MOST_WARM_STARTS: usize = 12;

#[derive(Default)]
pub(crate) struct WarmStarts {
    /// Each with its x. The newest comes last.
    placed: Vec<(f64, Kernel)>,
    fresh: OnceLock<Kernel>,
    /// The size of x that they are scaled for; `None` for its largest values.
    size: Option<f64>,
}

impl WarmStarts {
    /// Starts afresh for another band, if x has a penalty: no one scaling suits all its values.
    pub fn scale_for(&mut self, run: &Run<'_>, tolerances: &Tolerances) {
        let size = Some(tolerances.magnitude[0]);
        let is_alike = self.size.is_some_and(|own| (0.1..10.0).contains(&(own / tolerances.magnitude[0])));
        if !is_alike && self.fresh(run).tree.depends_on_caps() {
            *self = Self { size, ..Self::default() };
        }
    }

    pub fn reload(&self, run: &Run<'_>) -> Kernel {
        Kernel::load(run, self.size)
    }

    fn fresh(&self, run: &Run<'_>) -> &Kernel {
        self.fresh.get_or_init(|| self.reload(run))
    }

    pub fn nearest(&self, run: &Run<'_>, x: f64) -> &Kernel {
        let nearest = self.placed.iter().rev().min_by(|a, b| (a.0 - x).abs().total_cmp(&(b.0 - x).abs()));
        nearest.map_or_else(|| self.fresh(run), |warm_start| &warm_start.1)
    }

    /// Forgets those in a span, for newer ones.
    pub fn clear(&mut self, low: f64, high: f64) {
        self.placed.retain(|warm_start| !(low..=high).contains(&warm_start.0));
    }

    pub fn add(&mut self, warm_starts: Vec<(f64, Kernel)>) {
        for (x, mut kernel) in warm_starts {
            kernel.rest();
            self.placed.push((x, kernel));
            let to_a_newer = |&index: &usize| {
                let newer = self.placed[index + 1..].iter();
                newer.map(|other| (other.0 - self.placed[index].0).abs()).fold(f64::INFINITY, f64::min)
            };
            let closest = (0..self.placed.len()).min_by(|a, b| to_a_newer(a).total_cmp(&to_a_newer(b)));
            if let Some(index) = closest.filter(|_| self.placed.len() > MOST_WARM_STARTS) {
                self.placed.remove(index);
            }
        }
    }
}
