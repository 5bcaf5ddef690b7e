//! The layout of the reference data.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

/// The sizes of the Mavrotas–Diakoulaki sets, of five instances each.
pub const SIZES: [usize; 5] = [20, 40, 80, 160, 320];

/// One of the 25 published instances.
pub struct Published {
    pub size: usize,
    /// From 1, through all sets.
    pub number: usize,
    folder: PathBuf,
}

impl Published {
    pub fn all(data: &Path) -> impl Iterator<Item = Self> {
        (0..25).map(|index| {
            let size = SIZES[index / 5];
            Self { size, number: index + 1, folder: data.join(format!("mavrotas-diakoulaki/C{size}")) }
        })
    }

    /// Its file with this ending, such as `dat.txt`.
    pub fn file(&self, ending: &str) -> PathBuf {
        self.folder.join(format!("{}{ending}", self.number))
    }
}

/// The numbers of each line that holds only numbers, at least two.
pub fn rows(path: &Path) -> Result<Vec<Vec<f64>>> {
    let text = std::fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    let row = |line: &str| {
        let words = line.split([',', ' ', '\t']).filter(|word| !word.is_empty());
        words.map(|word| word.parse().ok()).collect::<Option<Vec<f64>>>().filter(|row| row.len() >= 2)
    };
    let rows: Vec<Vec<f64>> = text.lines().filter_map(row).collect();
    ensure!(!rows.is_empty(), "{} holds no points", path.display());
    Ok(rows)
}

/// The first two of each.
pub fn points(path: &Path) -> Result<Vec<[f64; 2]>> {
    Ok(rows(path)?.into_iter().map(|row| [row[0], row[1]]).collect())
}

/// Whether an integer model's front is too long for every run of the checks.
pub fn is_long(model: &Path) -> bool {
    rows(&model.with_extension("front.csv")).is_ok_and(|rows| rows.len() > 2000)
}

/// The files in a folder whose names start and end like this, in order. There must be some.
pub fn files(folder: &Path, start: &str, end: &str) -> Result<Vec<PathBuf>> {
    let entries = std::fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<PathBuf>>>()?;
    paths.retain(|path| name_of(path).starts_with(start) && name_of(path).ends_with(end));
    paths.sort();
    ensure!(!paths.is_empty(), "{} holds no {start}*{end}", folder.display());
    Ok(paths)
}

pub fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// The probes beside a model, whose name may end in `.lp.gz`.
pub fn probes_of(model: &Path) -> PathBuf {
    model.with_file_name(format!("{}.probes.csv", name_of(model).trim_end_matches(".gz").trim_end_matches(".lp")))
}
