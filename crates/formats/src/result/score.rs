//! The indicators of some points.

use std::io::{self, Write};

use nondom_core::Score;
use serde::Serialize;

use super::layout::write_lines;

#[derive(Serialize)]
struct StoredScore<'a> {
    hypervolume_ratio: f64,
    igd: f64,
    igd_plus: f64,
    epsilon: f64,
    beyond: Vec<&'a Vec<f64>>,
    beyond_rows: &'a [usize],
    reference: &'a [f64],
}

/// Writes the score of these points as JSON.
pub fn write_score(score: &Score, points: &[Vec<f64>], out: &mut dyn Write) -> io::Result<()> {
    let &Score { hypervolume_ratio, igd, igd_plus, epsilon, beyond: ref beyond_rows, ref reference, .. } = score;
    let beyond = beyond_rows.iter().filter_map(|&row| points.get(row)).collect();
    write_lines(&StoredScore { hypervolume_ratio, igd, igd_plus, epsilon, beyond, beyond_rows, reference }, out)
}
