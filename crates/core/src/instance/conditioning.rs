//! Whether a model's numbers are of a kind on which solvers go wrong.

use super::{Instance, ScaledObjective};
use crate::numerics::{DEFAULT_FEASIBILITY_TOLERANCE, RANGE_PER_VALUE};

/// Coefficients this far apart in one row or objective defeat a solver's absolute tolerances.
const WIDE_RATIO: f64 = 1e5;

/// So do coefficients or bounds this far from 1.
const FAR_FROM_ONE: f64 = 1e6;

/// Solvers drop a coefficient that is this many times smaller than its neighbours.
const HUGE_RATIO: f64 = 1e10;

/// Objectives whose angle has a smaller squared sine give a front that is thin beside its values.
const NEARLY_PARALLEL: f64 = 1e-3;

/// A number with this many significant digits has probably been rounded.
const ROUNDED_DIGITS: std::ops::RangeInclusive<usize> = 6..=12;

/// From the most benign.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Conditioning {
    #[default]
    Tame,
    /// Some rows may be feasible only within the feasibility tolerance, on which solvers differ.
    RoundedData,
    /// The numbers span many powers of ten.
    Wide,
}

impl ScaledObjective {
    pub fn has_huge_penalty(&self) -> bool {
        self.coefficient_ratio() > HUGE_RATIO
    }

    fn coefficient_ratio(&self) -> f64 {
        let (least, greatest) = self.coefficient_range();
        greatest / least
    }
}

impl Instance {
    pub fn conditioning(&self) -> Conditioning {
        if self.has_wide_rows() || self.has_wide_objectives() || self.has_parallel_objectives() {
            return Conditioning::Wide;
        }
        let coefficients = self.program.constraints.iter().flat_map(|row| &row.terms).map(|term| term.1);
        let is_rounded = self.feasibility_tolerance > DEFAULT_FEASIBILITY_TOLERANCE
            || coefficients.chain(self.bounds()).any(looks_rounded);
        if is_rounded { Conditioning::RoundedData } else { Conditioning::Tame }
    }

    /// Whether an objective has a penalty so large that only the kernel resolves its other terms.
    pub fn has_huge_penalty(&self) -> bool {
        self.objectives.iter().any(ScaledObjective::has_huge_penalty)
    }

    /// Whether it has such a penalty, or a bound or a coefficient as far from 1.
    pub fn has_huge_numbers(&self) -> bool {
        let mut coefficients = self.program.constraints.iter().flat_map(|row| &row.terms).map(|term| term.1.abs());
        let is_sorted_into_cells = self.continuous.iter().all(|&column| self.objectives[0].costs[column] == 0.0)
            && self.objectives.iter().any(|own| own.step.is_none() && own.coefficient_ratio() > WIDE_RATIO);
        self.has_huge_penalty()
            || is_sorted_into_cells
            || self.bounds().any(|bound| bound.abs() >= HUGE_RATIO)
            || coefficients.any(|size| size * HUGE_RATIO < 1.0)
    }

    /// The finite bounds of the rows and the variables.
    fn bounds(&self) -> impl Iterator<Item = f64> {
        let rows = self.program.constraints.iter().flat_map(|row| [row.lower, row.upper]);
        let columns = self.program.variables.iter().flat_map(|variable| [variable.lower, variable.upper]);
        rows.chain(columns).filter(|bound| bound.is_finite())
    }

    fn has_wide_rows(&self) -> bool {
        let is_wide = |terms: &[(usize, f64)]| {
            let sizes = terms.iter().map(|term| term.1.abs());
            let (least, greatest) = (sizes.clone().fold(f64::INFINITY, f64::min), sizes.fold(0.0, f64::max));
            greatest >= FAR_FROM_ONE.min(WIDE_RATIO * least) || least * WIDE_RATIO <= 10.0
        };
        self.program.constraints.iter().any(|row| is_wide(&row.terms))
            || self
                .bounds()
                .any(|bound| bound.abs() >= FAR_FROM_ONE || (bound != 0.0 && bound.abs() * WIDE_RATIO <= 10.0))
    }

    fn has_wide_objectives(&self) -> bool {
        self.objectives.iter().any(|objective| {
            let (least, greatest) = objective.coefficient_range();
            let is_discrete = objective.terms.iter().all(|term| self.program.variables[term.0].integer);
            let has_wide_values = objective
                .step
                .map_or(is_discrete && greatest > RANGE_PER_VALUE * least, |step| greatest > FAR_FROM_ONE * step);
            greatest >= WIDE_RATIO * least || has_wide_values
        })
    }

    fn has_parallel_objectives(&self) -> bool {
        let product = |a: usize, b: usize| -> f64 {
            self.objectives[a].terms.iter().map(|&(column, value)| value * self.objectives[b].costs[column]).sum()
        };
        let mut pairs = (0..self.objectives.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        pairs.any(|(a, b)| product(a, b).powi(2) > (1.0 - NEARLY_PARALLEL) * product(a, a) * product(b, b))
    }
}

fn looks_rounded(number: f64) -> bool {
    // Most numbers are short, and this spares printing them.
    if (number * 100.0).fract() == 0.0 {
        return false;
    }
    let text = format!("{number:e}");
    let mantissa = text.split('e').next().unwrap_or_default();
    ROUNDED_DIGITS.contains(&mantissa.bytes().filter(u8::is_ascii_digit).count())
}
