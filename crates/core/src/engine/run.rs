//! What every algorithm is given.

use std::sync::{OnceLock, PoisonError};

use super::{Journal, Trust};
use crate::instance::Instance;
use crate::model::Model;
use crate::oracle::{Backend, Limits};
use crate::settings::{Algorithm, Resolution, Settings};

#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub instance: &'a Instance,
    /// The instance as backends get it.
    pub program: &'a Model,
    pub backend: &'a dyn Backend,
    pub settings: &'a Settings,
    pub limits: &'a Limits,
    pub journal: &'a Journal,
    pub trust: &'a Trust,
    /// Whether the ranges' bad ends are rows of the instance.
    pub has_caps: bool,
    pub bands: &'a Bands,
}

/// An objective, and the ranges in which it should be solved one after another, in the model's units.
pub(crate) type Levels = (usize, Vec<(f64, f64)>);

/// For a method that has one scale for each objective.
#[derive(Default)]
pub(crate) struct Bands {
    /// The objectives of which this run has only one level.
    pub given: Vec<usize>,
    /// For each objective, in the model's units, a range that resolves it finely enough everywhere. Empty for a whole front.
    pub least_ranges: Vec<f64>,
    /// Set by the method if its front is too coarse.
    pub wanted: OnceLock<Levels>,
}

impl Run<'_> {
    /// Tells `verify` how finely a box of objective space is searched.
    pub fn state_resolution(&self, ranges: &[(f64, f64)], slack: &[f64]) {
        let Some(spot_check) = &self.settings.spot_check else { return };
        let origins = self.instance.objectives.iter().map(|own| own.step.is_none().then(|| own.in_model_units(0.0)));
        let mut resolution = Resolution { ranges: Vec::new(), slack: Vec::new(), origins: origins.collect() };
        for ((objective, &range), slack) in self.instance.objectives.iter().zip(ranges).zip(slack) {
            resolution.ranges.push(objective.stated_range(range));
            resolution.slack.push((slack + objective.offset_error()) * objective.factor.abs());
        }
        spot_check.resolutions.lock().unwrap_or_else(PoisonError::into_inner).push(resolution);
    }

    /// The rows and columns.
    pub fn size(&self) -> usize {
        self.program.variables.len() + self.program.constraints.len()
    }

    /// Whether the backend may take over what is hard for the kernel.
    pub fn may_hand_over(&self) -> bool {
        self.settings.algorithm == Algorithm::Auto && !self.backend.capabilities().is_kernel
    }

    /// Whether its linear programs and its solutions take much time and memory.
    pub fn is_large(&self) -> bool {
        self.size() > 10_000
    }
}
