//! The ends of the linear relaxation, which give the first exclusions and the first guess at the ranges.

use nondom_simplex::{Halt, StopCheck};

use super::cone::{Cone, Units};
use super::kernel::Kernel;
use crate::bounds::space::Exclusion;
use crate::engine::Run;
use crate::numerics::{DATA, UNSEEN_RANGE};

/// Solves for the least value of each objective. It fails if the relaxation is infeasible or unbounded.
pub(super) fn survey(run: &Run<'_>, stop: &StopCheck) -> Result<(Kernel, Vec<Exclusion>), Halt> {
    let count = run.instance.objectives.len();
    let ones = Units { ranges: vec![1.0; count], magnitudes: vec![0.0; count] };
    let mut kernel = Kernel::load(run, ones.clone());
    kernel.set_stop(stop);
    let optimum = |kernel: &mut Kernel, cone: &Cone| {
        kernel.aim(run, cone);
        kernel.tangent(run, cone).map(|_| kernel.relaxed_point(run))
    };
    let (mut ends, mut kernels) = (Vec::new(), Vec::new());
    for k in 0..count {
        ends.push(optimum(&mut kernel, &Cone::half_space(&ones.leaning_to(k, 1.0), &ones))?);
        kernels.push(kernel.clone());
    }
    let least: Vec<f64> = (0..count).map(|k| ends[k].0[k]).collect();
    // The optimum of one objective can be as bad as it likes in the others.
    let first_guess = units_of(run, &least, &ends);
    let mut corners = Vec::new();
    for (k, mut own) in kernels.into_iter().enumerate() {
        let cone = Cone::half_space(&first_guess.leaning_to(k, 1.0), &first_guess).augmented();
        corners.push(optimum(&mut own, &cone)?);
    }
    let units = units_of(run, &least, &corners);
    let exclusions = (0..count).map(|k| Exclusion::new([units.safe_plane(ones.leaning_to(k, 1.0), least[k])]));
    let exclusions = exclusions.collect();
    Ok((kernel.in_units(run, units), exclusions))
}

/// From some points, each with its values and the sizes of their terms.
fn units_of(run: &Run<'_>, least: &[f64], points: &[(Vec<f64>, Vec<f64>)]) -> Units {
    let unit = |k: usize| {
        // Objectives are scaled to coefficients near 1.
        let magnitude = points.iter().map(|point| point.1[k]).fold(1.0, f64::max);
        let seen = points.iter().map(|point| point.0[k] - least[k]).fold(0.0, f64::max);
        let range = if seen > 1e3 * DATA * magnitude { seen } else { UNSEEN_RANGE * magnitude };
        (range.max(run.instance.objectives[k].step.unwrap_or(0.0)), magnitude)
    };
    let (ranges, magnitudes) = (0..least.len()).map(unit).unzip();
    Units { ranges, magnitudes }
}
