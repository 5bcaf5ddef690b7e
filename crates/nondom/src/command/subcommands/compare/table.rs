//! The table of runs, with the means of each set.

use std::path::{Path, PathBuf};

use nondom_formats::{csv_text, printable};

use crate::{Algorithm, Front, Status, StopCause};

use crate::command::exit::Failure;
use crate::command::text::aligned;

const HEADINGS: [&str; 14] = [
    "set",
    "model",
    "backend",
    "algorithm",
    "MILPs",
    "LPs",
    "BOLPs",
    "tests",
    "end points",
    "seconds",
    "MILP s",
    "LP s",
    "agrees",
    "outcome",
];

/// The columns that hold numbers: counts, and then times.
const NUMBERS: std::ops::Range<usize> = 4..12;
const COUNTS: usize = 5;

type Measures = [f64; NUMBERS.end - NUMBERS.start];

pub struct Row {
    folder: PathBuf,
    pub model: String,
    backend: &'static str,
    algorithm: Algorithm,
    /// The backend's seconds are summed over threads.
    measures: Option<Measures>,
    is_finished: bool,
    pub outcome: String,
    pub agreement: String,
    pub is_fault: bool,
}

impl Row {
    pub fn new(path: &Path, backend: &'static str, algorithm: Algorithm) -> Self {
        let folder =
            std::path::absolute(path).ok().and_then(|path| path.parent()?.canonicalize().ok()).unwrap_or_default();
        let model = path.file_name().unwrap_or_default().to_string_lossy().into();
        let (outcome, agreement) = (String::new(), "-".into());
        Self {
            folder,
            model,
            backend,
            algorithm,
            measures: None,
            is_finished: false,
            outcome,
            agreement,
            is_fault: false,
        }
    }

    pub fn measure(&mut self, front: &Front) {
        let stats = &front.stats;
        self.measures = Some([
            stats.milp_solves as f64,
            stats.lp_solves as f64,
            stats.slice_fronts as f64,
            stats.segment_tests as f64,
            front.end_point_count() as f64,
            stats.seconds,
            stats.milp_seconds,
            stats.lp_seconds,
        ]);
        self.is_finished = front.status != Status::Partial || front.stop_cause == Some(StopCause::Inexact);
    }

    fn cells(&self, model: &str, measures: Option<Measures>, decimals: usize, verdicts: [String; 2]) -> Vec<String> {
        let set = self.folder.file_name().unwrap_or_default().to_string_lossy().into();
        let numbers = (0..NUMBERS.len()).map(|index| (index, if index < COUNTS { decimals } else { 3 }));
        let numbers = numbers.map(|(index, decimals)| {
            measures.map_or(String::new(), |measures| format!("{:.decimals$}", measures[index]))
        });
        [set, model.into(), self.backend.into(), self.algorithm.to_string()]
            .into_iter()
            .chain(numbers)
            .chain(verdicts)
            .collect()
    }
}

/// The mean of the runs of one backend and algorithm, finished or not.
fn mean(runs: &[&Row]) -> Vec<String> {
    let measured: Vec<Measures> = runs.iter().filter_map(|row| row.measures).collect();
    let means = std::array::from_fn(|index| {
        measured.iter().map(|measures| measures[index]).sum::<f64>() / measured.len() as f64
    });
    let worst = ["NO", "so far", "yes", "reference"]
        .into_iter()
        .find(|word| runs.iter().any(|row| row.agreement.starts_with(word)));
    let finished = format!("{} of {} finished", runs.iter().filter(|row| row.is_finished).count(), runs.len());
    runs[0].cells("mean", (!measured.is_empty()).then_some(means), 1, [worst.unwrap_or("-").into(), finished])
}

fn cells(rows: &[Row]) -> Vec<Vec<String>> {
    let mut table = vec![HEADINGS.map(String::from).to_vec()];
    for set in rows.chunk_by(|a, b| a.folder == b.folder) {
        table.extend(
            set.iter().map(|row| row.cells(&row.model, row.measures, 0, [row.agreement.clone(), row.outcome.clone()])),
        );
        for (index, row) in set.iter().enumerate() {
            let is_alike = |other: &&Row| (other.backend, other.algorithm) == (row.backend, row.algorithm);
            let runs: Vec<&Row> = set.iter().filter(is_alike).collect();
            if runs.len() > 1 && !set[..index].iter().any(|other| is_alike(&other)) {
                table.push(mean(&runs));
            }
        }
    }
    table
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Style {
    Text,
    Csv,
    Markdown,
}

impl Style {
    pub fn of_path(path: &Path) -> Result<Self, Failure> {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "csv" => Ok(Self::Csv),
            "md" => Ok(Self::Markdown),
            _ => Err(Failure::bad_input(format!("-o {}: the name must end in .csv or .md", path.display()))),
        }
    }

    pub fn render(self, rows: &[Row]) -> String {
        let mut table = cells(rows);
        match self {
            Self::Text => aligned(&table, NUMBERS) + "\n",
            Self::Csv => {
                let mut text = csv::Writer::from_writer(Vec::new());
                // The first two are the names of a folder and a file.
                table.iter_mut().flat_map(|row| &mut row[..2]).for_each(|name| *name = csv_text(name));
                // Writing to memory cannot fail.
                table.iter().for_each(|row| drop(text.write_record(row)));
                String::from_utf8_lossy(&text.into_inner().unwrap_or_default()).into()
            }
            Self::Markdown => {
                table.insert(
                    1,
                    (0..HEADINGS.len())
                        .map(|column| if NUMBERS.contains(&column) { "--:" } else { "---" }.into())
                        .collect(),
                );
                let line = |row: &Vec<String>| {
                    row.iter().map(|cell| format!("| {} ", printable(cell).replace('|', "\\|"))).collect::<String>()
                        + "|\n"
                };
                table.iter().map(line).collect()
            }
        }
    }
}
