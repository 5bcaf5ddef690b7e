//! The models with many objectives, and the large combinatorial ones.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use nondom_core::Front;

use super::checks::{Tally, sound_front};
use crate::fronts::check_listed;
use crate::nondom::Nondom;
use crate::reference::rows;

/// Those with five or more discrete objectives, each with the seconds of its best peer where one was measured.
pub const DISCRETE: [(&str, Option<f64>); 7] = [
    ("knapsack-p6-n15", Some(0.12)),
    ("knapsack-p6-n25", Some(0.13)),
    ("knapsack-p6-n30", None),
    ("knapsack-p8-n15", None),
    ("knapsack-p10-n10", Some(0.002)),
    ("assignment-p9-n5", None),
    ("packing-p5-n100", Some(0.44)),
];

/// The fronts of which only the number of points is published.
const COUNTS: [(&str, usize); 2] = [("facility-p2-F53-56", 318), ("knapsack-p2-near-equal", 28)];

/// A listed vertex is within this of a true one in every objective.
const VERTEX_SLACK: f64 = 1e-6;

pub(super) fn run(nondom: &Nondom, data: &Path, tally: &mut Tally) {
    for name in DISCRETE.map(|own| own.0).into_iter().chain(COUNTS.map(|own| own.0)).chain(["packing-p2-n200"]) {
        let front = sound_front(nondom, &file_of(data, name, "lp.gz"), "");
        tally.record(name, front.and_then(|front| check_points(&front, data, name)));
    }
    for name in ["22-22-88-a", "22-22-88-e", "19-376-1917-a"] {
        let front = nondom.answer("extreme", &file_of(data, name, "vlp.gz"));
        tally.record(name, front.and_then(|front| check_vertices(&front, data, name)));
    }
    println!("skipped  the slow models of many-objectives: `cargo xtask bench --only hulls,combinatorial` checks them");
}

pub fn file_of(data: &Path, name: &str, ending: &str) -> PathBuf {
    data.join(format!("many-objectives/{name}.{ending}"))
}

pub fn has_reference(data: &Path, name: &str) -> bool {
    COUNTS.iter().any(|own| own.0 == name) || file_of(data, name, "front.csv").exists()
}

pub fn check_points(front: &Front, data: &Path, name: &str) -> Result<String> {
    let Some(&(_, count)) = COUNTS.iter().find(|own| own.0 == name) else {
        return check_listed(front, rows(&file_of(data, name, "front.csv"))?);
    };
    ensure!(front.pieces.len() == count, "{} points, and not the published {count}", front.pieces.len());
    Ok(format!("the published {count} points"))
}

pub fn check_vertices(front: &Front, data: &Path, name: &str) -> Result<String> {
    let mut found: Vec<&[f64]> = front.pieces.iter().map(|piece| &piece.vertices[0].z[..]).collect();
    for listed in rows(&file_of(data, name, "vertices.csv"))? {
        let place = found.iter().position(|z| z.iter().zip(&listed).all(|(a, b)| (a - b).abs() <= VERTEX_SLACK));
        found.swap_remove(place.with_context(|| format!("the listed vertex {listed:?} is missing"))?);
    }
    ensure!(found.is_empty(), "{} vertices are not listed", found.len());
    Ok(format!("exactly the {} listed vertices", front.pieces.len()))
}
