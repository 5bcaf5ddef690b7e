//! The fronts that the program under test finds, read with the solver's own crates.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use nondom_core::{Front, Model};
use nondom_formats::{Format, read_json, read_model};

use crate::nondom::Nondom;
use crate::shell;

impl Nondom {
    /// A model and its complete front, as the result file has it.
    pub fn solve(&self, path: &Path, flags: &str) -> Result<(Model, Front)> {
        let bytes = std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        let model = read_model(&bytes, &path.to_string_lossy(), flags.contains("aira").then_some(Format::Aira))?.model;
        Ok((model, self.answer(&format!("solve {flags}"), path)?))
    }

    /// The complete result of a solving command. It stays in the scratch file `front.json` until the next.
    pub fn answer(&self, words: &str, model: &Path) -> Result<Front> {
        let result = self.scratch("front.json");
        shell::read(self.command(words).arg(model).arg("-o").arg(&result))?;
        Ok(read_json(&std::fs::read(result)?, "front.json")?)
    }
}

/// Fails unless a front has exactly these points, which may repeat.
pub fn check_listed(front: &Front, mut expected: Vec<Vec<f64>>) -> Result<String> {
    let mut found: Vec<Vec<f64>> =
        front.pieces.iter().flat_map(|piece| &piece.vertices).map(|vertex| vertex.z.clone()).collect();
    for points in [&mut found, &mut expected] {
        points.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
    }
    expected.dedup();
    ensure!(found == expected, "the {} points differ from the {} listed", found.len(), expected.len());
    Ok(format!("exactly the {} listed points", found.len()))
}
