//! The differences that are only rounding. They grow with the values, where those span many powers of ten.

use super::Ranges;

/// For each objective, the upper ends of its levels from the lowest, each with the noise there. The last has no end.
#[derive(Clone, Debug)]
pub(crate) struct Noise([Vec<(f64, f64)>; 2]);

impl Noise {
    pub fn uniform(noise: [f64; 2]) -> Self {
        Self(noise.map(|own| vec![(f64::INFINITY, own)]))
    }

    /// From the noise in each of some boxes, of which there is at least one.
    pub fn of_bands(bands: impl Iterator<Item = (Ranges, [f64; 2])> + Clone) -> Self {
        Self([0, 1].map(|k| {
            let mut levels: Vec<(f64, f64)> = bands.clone().map(|(ranges, noise)| (ranges[k].1, noise[k])).collect();
            levels.sort_by(|a, b| a.0.total_cmp(&b.0));
            levels.dedup();
            levels.last_mut().into_iter().for_each(|level| level.0 = f64::INFINITY);
            levels
        }))
    }

    #[inline]
    pub fn at(&self, z: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|k| self.0[k].iter().find(|level| z[k] <= level.0).map_or(0.0, |level| level.1))
    }

    pub fn finest(&self) -> [f64; 2] {
        [0, 1].map(|k| self.0[k].iter().map(|level| level.1).fold(f64::INFINITY, f64::min))
    }
}
