//! Tells the observer how much of the span is proven, and the gap.

use std::sync::Arc;

use parking_lot::Mutex;

use super::open_spans::OpenSpan;
use crate::settings::{Observer, Progress, Settings};

#[derive(Clone)]
pub(crate) struct ProgressMeter<'a> {
    observer: Option<&'a Observer>,
    /// The share of the run that a unit of x is.
    share: f64,
    progress: Arc<Mutex<Progress>>,
}

impl<'a> ProgressMeter<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        Self { observer: settings.observer.as_ref(), share: 0.0, progress: Arc::default() }
    }

    /// For open spans that are this share of the run.
    pub fn part(&self, open_spans: &[OpenSpan], share: f64) -> Self {
        let width: f64 = open_spans.iter().map(|span| span.high - span.low).sum();
        Self { share: if width > 0.0 { share / width } else { 0.0 }, ..self.clone() }
    }

    pub fn advance(&self, proven_width: f64, pieces: usize) {
        self.report(|progress| {
            progress.proven = (progress.proven + self.share * proven_width).min(1.0);
            progress.pieces += pieces;
        });
    }

    /// A gap of 1 is none.
    pub fn narrow(&self, gap: f64) {
        self.report(|progress| progress.gap = Some(progress.gap.unwrap_or(1.0).min(gap)).filter(|&gap| gap < 1.0));
    }

    fn report(&self, change: impl FnOnce(&mut Progress)) {
        let mut progress = self.progress.lock();
        change(&mut progress);
        self.observer.iter().for_each(|observer| observer(*progress));
    }
}
