//! The frontiers of Chang, Meade, Beasley and Sharaiha.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use nondom_core::{Front, ObjectiveRange, Preference};

use super::checks::Tally;
use crate::nondom::Nondom;

/// The published variances have ten decimals, and agree with ours to this share.
const SLACK: f64 = 1e-6;

/// A published return may be off by its last decimal.
const LAST_DECIMAL: f64 = 1e-10;

pub(super) fn run(nondom: &Nondom, data: &Path, tally: &mut Tally) {
    for name in ["port1-qp", "port2-qp", "port5-qp"] {
        let [model, points] = ["lp.gz", "front.txt"].map(|ending| data.join(format!("portfolios/{name}.{ending}")));
        tally.record(name, nondom.answer("solve", &model).and_then(|front| published(&front, &points)));
    }
}

fn published(front: &Front, path: &Path) -> Result<String> {
    let numbers: Vec<f64> =
        std::fs::read_to_string(path)?.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
    let (points, mut worst) = (numbers.as_chunks().0, 0.0);
    for &[gain, variance] in points {
        let least = |gain: f64| {
            let bound = ObjectiveRange::new("neg_return", f64::NEG_INFINITY, -gain);
            Ok::<_, anyhow::Error>(
                front.pick(&[bound], &Preference::Best("variance".into()))?.map(|choice| choice.z[1]),
            )
        };
        let low = least(gain - LAST_DECIMAL)?.with_context(|| format!("no portfolio returns {gain}"))?;
        let miss = (low - variance).max(variance - least(gain)?.unwrap_or(low)) / variance;
        ensure!(miss <= SLACK, "at the return {gain} the variance is {variance}, and the front has {low}");
        worst = miss.max(worst);
    }
    Ok(format!("{} points agree to {worst:.1e}, {} arcs", points.len(), front.pieces.len()))
}
