//! What a part measures, and what it concludes.

use anyhow::Result;
use nondom_core::{Front, Status};

/// Whether each target was met, and the target.
pub type Verdicts = Vec<(bool, String)>;

/// The number before a noun in a summary, or 0. A child's peak memory starts from this process's size,
/// so this one must not load a large result.
pub fn count_in(summary: &str, noun: &str) -> u64 {
    let words: Vec<&str> = summary.split_whitespace().collect();
    let counts = words.windows(2).filter(|pair| pair[1].starts_with(noun));
    counts.into_iter().find_map(|pair| pair[0].replace(',', "").parse().ok()).unwrap_or(0)
}

pub fn median(runs: u8, mut measure: impl FnMut() -> Result<f64>) -> Result<f64> {
    (0..runs).map(|_| measure()).collect::<Result<_>>().map(middle)
}

pub fn middle(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

/// 1 if none is known.
pub fn gap_of(front: &Front) -> f64 {
    front.gap.unwrap_or(if front.status == Status::Complete { 0.0 } else { 1.0 }).min(1.0)
}

pub fn percentage(gap: f64) -> String {
    if gap < 1.0 { format!("{:.1}%", 100.0 * gap) } else { "none".into() }
}

/// A run's gap or its time, and its pieces.
pub fn cell(seconds: f64, front: &Front) -> String {
    match front.status {
        Status::Complete => format!("exact in {seconds:.1} s ({})", front.pieces.len()),
        _ => format!("{} ({})", percentage(gap_of(front)), front.pieces.len()),
    }
}
