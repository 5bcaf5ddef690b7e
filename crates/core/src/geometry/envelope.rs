//! The least weighted sum over an intersection of half-spaces `w_i · z >= h_i`, with `0 <= z <= caps`.
//!
//! By duality it is the best mix of the half-spaces,
//!
//! ```text
//! max { Σ λ_i h_i - μ · caps : Σ λ_i w_i - μ <= weights, λ >= 0, μ >= 0 }
//! ```
//!
//! a linear program with a row for each objective. Any mix gives a bound, which is computed from the mix alone. So rounding in
//! the pivots can make it weaker, but not wrong.

use crate::numerics::{ROUNDING, dot};

/// The price of a row whose side is 0. No column with an entry there can enter.
const PROHIBITIVE: f64 = 1e100;

const LEAST_PIVOT: f64 = 1e-9;

pub(crate) struct Envelope {
    caps: Vec<f64>,
    /// Each has its entries, and then its gain. The slacks come first, then those of the finite caps, then the half-spaces.
    columns: Vec<f64>,
    first_plane: usize,
}

impl Envelope {
    /// A cap may be infinite.
    pub fn new(caps: Vec<f64>) -> Self {
        let count = caps.len();
        let axis = |own: usize, entry: f64, gain: f64| {
            (0..count).map(move |k| if k == own { entry } else { 0.0 }).chain([gain])
        };
        let capped = (0..count).filter(|&k| caps[k].is_finite()).flat_map(|k| axis(k, -1.0, -caps[k]));
        let columns: Vec<f64> = (0..count).flat_map(|k| axis(k, 1.0, 0.0)).chain(capped).collect();
        Self { first_plane: columns.len() / (count + 1), columns, caps }
    }

    /// A weight may be negative only where there is a cap.
    pub fn add(&mut self, weights: &[f64], level: f64) {
        self.columns.extend(weights.iter().chain([&level]));
    }

    /// The weights and the level of each half-space, in the order in which they came.
    pub fn planes(&self) -> impl ExactSizeIterator<Item = (&[f64], f64)> {
        self.columns().skip(self.first_plane)
    }

    fn columns(&self) -> impl ExactSizeIterator<Item = (&[f64], f64)> {
        let count = self.caps.len();
        self.columns.chunks_exact(count + 1).map(move |column| (&column[..count], column[count]))
    }

    fn column(&self, index: usize) -> (&[f64], f64) {
        let count = self.caps.len();
        let column = &self.columns[index * (count + 1)..];
        (&column[..count], column[count])
    }

    /// A lower bound on the sum. It is the least sum, unless that is above `enough`.
    pub fn least(&self, weights: &[f64], enough: f64) -> f64 {
        let count = weights.len();
        // The basic columns with their values, and the rows of the basis's inverse.
        let mut mix: Vec<(usize, f64)> = weights.iter().copied().enumerate().collect();
        let mut inverse: Vec<Vec<f64>> = (0..count).map(|k| self.column(k).0.to_vec()).collect();
        for _ in 0..10 * count {
            let price = |k: usize| match weights[k] == 0.0 && self.caps[k].is_infinite() {
                true => PROHIBITIVE,
                false => mix.iter().zip(&inverse).map(|(own, row)| self.column(own.0).1 * row[k]).sum(),
            };
            let prices: Vec<f64> = (0..count).map(price).collect();
            let gains = self.columns().map(|(entries, gain)| gain - dot(entries, &prices)).enumerate();
            let (entering, gain) = gains.fold((0, 0.0), |best, own| if own.1 > best.1 { own } else { best });
            let lack = enough - mix.iter().map(|own| own.1 * self.column(own.0).1).sum::<f64>();
            if gain <= ROUNDING || lack < 0.0 {
                break;
            }
            let column: Vec<f64> = inverse.iter().map(|row| dot(row, self.column(entering).0)).collect();
            let ratios = (0..count).filter(|&k| column[k] > LEAST_PIVOT).map(|k| (k, mix[k].1 / column[k]));
            let leaving = ratios.min_by(|a, b| a.1.total_cmp(&b.1));
            // With no ratio, the half-spaces leave nothing under the caps.
            let step = leaving.map_or(2.0 * lack / gain, |own| own.1);
            mix.iter_mut().zip(&column).for_each(|(own, entry)| own.1 = (own.1 - step * entry).max(0.0));
            let Some((leaving, _)) = leaving else {
                mix.push((entering, step));
                break;
            };
            mix[leaving] = (entering, step);
            let pivot_row: Vec<f64> = inverse[leaving].iter().map(|entry| entry / column[leaving]).collect();
            for (row, factor) in inverse.iter_mut().zip(&column) {
                row.iter_mut().zip(&pivot_row).for_each(|(entry, own)| *entry -= factor * own);
            }
            inverse[leaving] = pivot_row;
        }
        self.bound_from(&mix, weights)
    }

    /// Where the mix has more weight than the sum, a cap pays for that, or else the mix shrinks.
    fn bound_from(&self, mix: &[(usize, f64)], weights: &[f64]) -> f64 {
        let planes = || mix.iter().filter(|own| own.0 >= self.first_plane).map(|own| (self.column(own.0), own.1));
        let mixed = |k: usize| planes().map(|(plane, share)| share * plane.0[k]).sum::<f64>();
        let (capped, free): (Vec<usize>, Vec<usize>) = (0..weights.len()).partition(|&k| self.caps[k].is_finite());
        let over = free.into_iter().filter(|&k| mixed(k) > weights[k]);
        let shrink = over.map(|k| weights[k] / mixed(k)).fold(1.0, f64::min);
        let paid: f64 = capped.into_iter().map(|k| (shrink * mixed(k) - weights[k]).max(0.0) * self.caps[k]).sum();
        shrink * planes().map(|(plane, share)| share * plane.1).sum::<f64>() - paid
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const NONE: f64 = f64::INFINITY;

    fn corner(caps: [f64; 3]) -> Envelope {
        let mut envelope = Envelope::new(caps.into());
        [[0.5, 0.5, 0.0], [0.0, 0.5, 0.5], [0.5, 0.0, 0.5]].iter().for_each(|weights| envelope.add(weights, 1.0));
        envelope
    }

    #[test]
    fn it_mixes_planes_and_caps() {
        let third = [1.0 / 3.0; 3];
        assert!((corner([NONE; 3]).least(&third, 9.0) - 1.0).abs() < 1e-12);
        assert_eq!(corner([NONE; 3]).least(&[1.0, 0.0, 0.0], 9.0), 0.0);
        assert!((corner([NONE, 0.5, NONE]).least(&[1.0, 0.0, 0.0], 9.0) - 1.5).abs() < 1e-12);
        assert!(corner([0.5, 0.5, NONE]).least(&third, 9.0) >= 9.0);
    }
}
