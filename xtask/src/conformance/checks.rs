//! The checks that every set of models shares, and their count.

use std::path::Path;

use anyhow::{Result, bail};
use nondom_core::Front;
use nondom_testkit::checks::fault;
use nondom_testkit::shape::Shape;

use crate::nondom::Nondom;
use crate::reference::points;

/// A front agrees with a probe if moving it by this share of each objective's range covers the difference.
pub const PROBE_SLACK: f64 = 1e-7;

#[derive(Default)]
pub struct Tally {
    pub passed: usize,
    pub failed: usize,
}

impl Tally {
    pub fn record(&mut self, name: &str, result: Result<String>) {
        *if result.is_ok() { &mut self.passed } else { &mut self.failed } += 1;
        match result {
            Ok(details) => println!("ok    {name}: {details}"),
            Err(error) => println!("FAIL  {name}: {error:#}"),
        }
    }
}

/// A complete front whose every solution meets the model.
pub fn sound_front(nondom: &Nondom, path: &Path, flags: &str) -> Result<Front> {
    let (model, front) = nondom.solve(path, flags)?;
    match fault(&model, &front) {
        Some(fault) => bail!(fault),
        None => Ok(front),
    }
}

pub fn probes(front: &Front, path: &Path) -> Result<String> {
    let (shape, probes) = (Shape::of(front), points(path)?);
    let slack = shape.ranges().map(|range| PROBE_SLACK * range);
    if let Some([x, y]) = probes.iter().find(|&&probe| !shape.agrees_with_probe(probe, slack)) {
        bail!("with z1 at most {x} the least z2 is {y}, and the front has {}", shape.least_y(*x));
    }
    Ok(format!("{} probes agree, {} end points", probes.len(), front.end_point_count()))
}
