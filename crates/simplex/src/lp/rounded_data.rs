//! Rows that no point meets exactly, because their data are rounded.
//!
//! Three shares of at most 0.33333333 cannot add up to 1. The dual method ends with a proof of that, in which each row
//! has a multiplier. If one of those rows can take up the whole shortfall within its tolerance, it is widened by just that.

use std::iter::once;

use super::Lp;
use super::thresholds::NOISE;
use crate::halt::Halt;
use crate::problem::allowed_miss;
use crate::vector::Vector;

/// No row's tolerance explains a larger violation.
const LARGEST_SHORTFALL: f64 = 0.1;

impl Lp {
    /// For a basic variable that is trapped outside a bound, with its row loaded. Returns whether it is now inside.
    pub(super) fn widen_a_row(&mut self, trapped: usize, side: f64, violation: f64) -> Result<bool, Halt> {
        if violation > LARGEST_SHORTFALL {
            return Ok(false);
        }
        let width = self.matrix.width;
        let noise = NOISE * self.work.row_accuracy.norm + self.work.row_accuracy.residual;
        let mut moves = Vec::new();
        for (row, stated) in self.stated_rows.iter().enumerate() {
            let effect = if width + row == trapped { -1.0 } else { self.work.row[width + row] };
            match stated.tolerance {
                _ if effect.abs() <= noise => {}
                Some(tolerance) => moves.push((row, tolerance, -side * violation / effect)),
                // The shortfall is that of a cap, and is no fault of the data.
                None => return Ok(false),
            }
        }
        let shares =
            moves.into_iter().map(|(row, tolerance, step)| (self.share_spent(row, tolerance, step), row, step));
        let Some((_, row, step)) = shares.filter(|least| least.0 <= 0.5).min_by(|a, b| a.0.total_cmp(&b.0)) else {
            return Ok(false);
        };

        let logical = width + row;
        let state = &mut self.state;
        let bound = if step > 0.0 { &mut state.upper[logical] } else { &mut state.lower[logical] };
        *bound += step;
        state.value[logical] = *bound;
        self.compute_values()?;
        Ok(true)
    }

    /// The share of a row's tolerance that is spent if its bound moves out by a step.
    fn share_spent(&self, row: usize, tolerance: f64, step: f64) -> f64 {
        let logical = self.matrix.width + row;
        let unit = self.matrix.unit[logical];
        let stated = self.stated_rows[row];
        let bound = (self.state.bound_towards(logical, step) + step) * unit;
        let miss = (bound - stated.upper).max(stated.lower - bound);
        if !(0.0..=tolerance).contains(&miss) {
            return f64::INFINITY;
        }
        let mut entries = Vector::zeros(self.matrix.width);
        self.matrix.add_rows(&mut entries, once((row, unit)), &mut Vec::new());
        let size = entries.iter().zip(self.state.value.iter()).map(|(entry, value)| (entry * value).abs()).sum();
        miss / allowed_miss(tolerance, size)
    }
}
