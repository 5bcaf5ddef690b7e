//! Lower bounds on the objectives' ranges over the front, of which a gap is a share.
//!
//! Some nondominated point is as good as any known one. Where the exclusions keep that from being much better in one
//! objective, they bound the nadir point.

use super::Exclusion;
use crate::geometry::dominance::is_no_worse;

pub(super) struct Ranges {
    /// The least value of each objective at a known point.
    pub best: Vec<f64>,
    /// Some nondominated point is at least this bad, in each objective by itself.
    pub nadir: Vec<f64>,
    /// The known points that are beyond that in some objective, each with what it proves.
    pub outliers: Vec<Outlier>,
}

pub(super) struct Outlier {
    pub z: Box<[f64]>,
    pub nadir: Vec<f64>,
}

impl Ranges {
    pub fn new(count: usize) -> Self {
        Self { best: vec![f64::INFINITY; count], nadir: vec![f64::NEG_INFINITY; count], outliers: Vec::new() }
    }

    pub fn proven(&self) -> Vec<f64> {
        self.nadir.iter().zip(&self.best).map(|(nadir, best)| (nadir - best).max(0.0)).collect()
    }

    /// What the known points suggest.
    pub fn seen(&self, k: usize) -> f64 {
        self.outliers.iter().map(|own| own.z[k]).fold(self.nadir[k], f64::max) - self.best[k]
    }

    pub fn add_point(&mut self, z: &[f64], exclusions: &[Exclusion]) {
        self.best.iter_mut().zip(z).for_each(|(best, &value)| *best = best.min(value));
        self.outliers.retain(|own| !is_no_worse(z, &own.z));
        if !is_no_worse(z, &self.nadir) {
            let mut outlier = Outlier { z: z.into(), nadir: vec![f64::NEG_INFINITY; z.len()] };
            exclusions.iter().for_each(|exclusion| outlier.take_in(exclusion, &mut self.nadir));
            self.outliers.push(outlier);
        }
    }

    pub fn add_nondominated(&mut self, z: &[f64]) {
        self.best.iter_mut().zip(z).for_each(|(best, &value)| *best = best.min(value));
        self.nadir.iter_mut().zip(z).for_each(|(nadir, &value)| *nadir = nadir.max(value));
    }

    pub fn add_exclusion(&mut self, exclusion: &Exclusion) {
        self.outliers.iter_mut().for_each(|outlier| outlier.take_in(exclusion, &mut self.nadir));
        self.outliers.retain(|own| !is_no_worse(&own.z, &self.nadir));
    }
}

impl Outlier {
    fn take_in(&mut self, exclusion: &Exclusion, nadir: &mut [f64]) {
        for (k, nadir) in nadir.iter_mut().enumerate().filter(|(k, nadir)| self.z[*k] > **nadir) {
            self.nadir[k] = self.nadir[k].max(exclusion.least_beside(&self.z, k).min(self.z[k]));
            *nadir = nadir.max(self.nadir[k]);
        }
    }
}
