//! The usual indicators of some points, such as those of an evolutionary algorithm, against a front.

use super::cells::cells;
use super::epsilon::epsilon;
use super::sample::spread;
use crate::analysis::locate::{Locator, Place};
use crate::analysis::malformed;
use crate::analysis::scales::Scales;
use crate::error::SolveError;
use crate::front::Front;
use crate::geometry::nearest::BoxTree;
use crate::geometry::point_volume::volume_of_points;
use crate::numerics::OPTIMALITY;

/// The distances are averaged over so many points of the front for each point that is scored, within these bounds.
const SAMPLES_PER_POINT: usize = 50;
const SAMPLES: std::ops::RangeInclusive<usize> = 50_000..=500_000;

/// The choices for [`Front::score`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Scoring {
    /// For the hypervolumes. Default: [`Front::reference_point`].
    pub reference: Option<Vec<f64>>,
    /// Whether distances are shares of each objective's range over the front. Default: `false`, for the objectives' own units.
    pub is_scaled: bool,
}

/// How close some points come to a front.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Score {
    /// Their hypervolume, as a share of the front's.
    pub hypervolume_ratio: f64,
    /// The mean, over the front, of the distance to the nearest of the points.
    pub igd: f64,
    /// The same, where a point's distance counts only the objectives in which it is worse.
    pub igd_plus: f64,
    /// The least amount by which they must all improve, in every objective, to be as good as each point of the front.
    pub epsilon: f64,
    /// The indices of the points that the front does not match. Beyond a complete front there is no solution.
    pub beyond: Vec<usize>,
    /// That of the hypervolumes.
    pub reference: Vec<f64>,
}

impl Front {
    /// Scores some points, each with a value for every objective in the model's units.
    pub fn score(&self, points: &[Vec<f64>], scoring: &Scoring) -> Result<Score, SolveError> {
        let default = self.reference_point()?;
        let reference = self.checked_reference(Some(scoring.reference.as_ref().unwrap_or(&default)))?;
        self.check_points(points)?;
        let whole = self.hypervolume(Some(&reference))?;
        if whole <= 0.0 {
            return Err(SolveError::Settings(
                "no point of the front is better than the reference in every objective".into(),
            ));
        }
        let scales = Scales::of(&[self]);
        let shares: Vec<Vec<f64>> = points.iter().map(|z| scales.of_point(z)).collect();
        let volume = volume_of_points(shares.iter().map(Vec::as_slice), &scales.of_point(&reference));

        let measured = |z: &[f64]| match scoring.is_scaled {
            true => scales.of_point(z),
            false => z.iter().zip(&self.objectives).map(|(value, axis)| axis.sense.sign() * value).collect(),
        };
        let own: Vec<Vec<f64>> = points.iter().map(|z| measured(z)).collect();
        let outline = self.outline(OPTIMALITY);
        let (tree, cells) = (BoxTree::new(own.iter().map(Vec::as_slice).collect()), cells(&outline, &scales));
        let count = (SAMPLES_PER_POINT * points.len()).clamp(*SAMPLES.start(), *SAMPLES.end());
        let sample: Vec<Vec<f64>> = spread(&cells, count).iter().map(|z| measured(z)).collect();
        let simplices = cells.iter().map(|cell| cell.corners.iter().map(|corner| measured(&corner.z)).collect());

        let locator = Locator::new(self).ok_or_else(malformed)?;
        Ok(Score {
            hypervolume_ratio: volume * scales.unit_volume() / whole,
            igd: mean_distance(&tree, &sample, |low, high, aim| (low - aim).max(aim - high)),
            igd_plus: mean_distance(&tree, &sample, |low, _, aim| low - aim),
            epsilon: epsilon(&tree, simplices.collect()),
            beyond: (0..points.len()).filter(|&index| locator.locate(&points[index]) == Some(Place::Beyond)).collect(),
            reference,
        })
    }

    fn check_points(&self, points: &[Vec<f64>]) -> Result<(), SolveError> {
        let count = self.objectives.len();
        let cause = match points.iter().position(|z| !self.has_one_for_each_objective(z)) {
            _ if points.is_empty() => "there is no point to score".into(),
            Some(index) => {
                format!("point {index} is {:?}, and needs a finite value for each of {count} objectives", points[index])
            }
            None => return Ok(()),
        };
        Err(SolveError::Settings(cause))
    }
}

/// `gap` gives how far an interval is from a value of the sample, or less than 0 if that counts as no distance.
fn mean_distance(points: &BoxTree<'_>, sample: &[Vec<f64>], gap: impl Fn(f64, f64, f64) -> f64) -> f64 {
    let square = |z: &[f64], low: &[f64], high: &[f64]| {
        (0..z.len()).map(|k| gap(low[k], high[k], z[k]).max(0.0).powi(2)).sum::<f64>()
    };
    sample.iter().map(|z| points.least(|low, high| square(z, low, high)).sqrt()).sum::<f64>() / sample.len() as f64
}
