//! The table of runs, with the means of each set.

use std::path::PathBuf;

use nondom_formats::{csv_text, printable};
use nondom_report::Timing;

use crate::{Algorithm, Front, Status, StopCause};

use super::models::Entry;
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
pub const NUMBERS: std::ops::Range<usize> = 4..12;
const COUNTS: usize = 5;

/// The place of the wall-clock time among them.
const SECONDS: usize = COUNTS;

type Measures = [f64; NUMBERS.end - NUMBERS.start];

pub struct Row {
    folder: PathBuf,
    model: String,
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
    pub fn new(entry: &Entry, backend: &'static str, algorithm: Algorithm) -> Self {
        let (folder, model) = (entry.folder.clone(), entry.name.clone());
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

    /// What progress messages call the run.
    pub fn label(&self) -> String {
        format!("{} {} {}", self.model, self.backend, self.algorithm)
    }

    pub fn seconds(&self) -> Option<f64> {
        self.measures.map(|measures| measures[SECONDS])
    }

    fn set(&self) -> String {
        self.folder.file_name().unwrap_or_default().to_string_lossy().into()
    }

    fn cells(&self, model: &str, measures: Option<Measures>, decimals: usize, verdicts: [String; 2]) -> Vec<String> {
        let numbers = (0..NUMBERS.len()).map(|index| (index, if index < COUNTS { decimals } else { 3 }));
        let numbers = numbers.map(|(index, decimals)| {
            measures.map_or(String::new(), |measures| format!("{:.decimals$}", measures[index]))
        });
        [self.set(), model.into(), self.backend.into(), self.algorithm.to_string()]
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

/// A run that disagrees has not finished the job.
pub fn timings(rows: &[Row]) -> Vec<Timing> {
    let has_one_algorithm = rows.iter().all(|row| row.algorithm == rows[0].algorithm);
    let timing = |row: &Row| Timing {
        set: row.set(),
        model: row.folder.join(&row.model).to_string_lossy().into(),
        solver: if has_one_algorithm { row.backend.into() } else { format!("{} {}", row.backend, row.algorithm) },
        seconds: row.seconds(),
        is_finished: row.is_finished && !row.is_fault,
    };
    rows.iter().map(timing).collect()
}

/// The headings, and then each set's runs and their means.
pub fn cells(rows: &[Row]) -> Vec<Vec<String>> {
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
