//! `nondom score`.

use std::path::PathBuf;

use crate::command::exit::Failure;
use crate::command::input::load_result;
use crate::command::options::parsers;
use crate::command::output;
use crate::command::text::{aligned, counted, short};
use crate::{Front, Score, Scoring, Status};

/// The summary lists so many of the points that lie beyond the front.
const MOST_LISTED: usize = 10;

#[derive(clap::Args)]
pub struct Args {
    /// A .json result
    result: PathBuf,
    /// A table with a row for each point, and a column for each objective: by name in a header, or else in their order
    points: PathBuf,
    /// The corner of the hypervolumes. Default: each objective's worst value, made worse by a tenth of its range
    #[arg(long, value_name = "Z,Z,…", value_delimiter = ',', value_parser = parsers::finite, allow_hyphen_values = true)]
    reference: Option<Vec<f64>>,
    /// Measure distances in shares of each objective's range, and not in its own units
    #[arg(long)]
    scaled: bool,
    /// Print JSON in place of the table
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let front = load_result(&args.result)?;
    let points = crate::read_points(&args.points, &front)?;
    let mut scoring = Scoring::default();
    (scoring.reference, scoring.is_scaled) = (args.reference.clone(), args.scaled);
    let score = front.score(&points, &scoring)?;
    if !args.json {
        return output::print(summary(&front, &points, &score));
    }
    let mut json = Vec::new();
    nondom_formats::write_score(&score, &points, &mut json).map_err(Failure::failed)?;
    output::print(String::from_utf8_lossy(&json))
}

fn summary(front: &Front, points: &[Vec<f64>], score: &Score) -> String {
    let listed = |z: &[f64]| z.iter().copied().map(short).collect::<Vec<String>>().join(", ");
    let rows = [
        ("hypervolume_ratio", short(score.hypervolume_ratio)),
        ("igd", short(score.igd)),
        ("igd_plus", short(score.igd_plus)),
        ("epsilon", short(score.epsilon)),
        ("beyond", score.beyond.len().to_string()),
    ];
    let table = aligned(&rows.map(|(name, value)| vec![name.into(), value]), 0..0);
    let (count, reference) = (counted(points.len(), "point"), listed(&score.reference));
    let mut text = format!("{count}, with the reference ({reference}).\n\n{table}\n");
    if !score.beyond.is_empty() {
        text += match front.status {
            Status::Complete => "\nThe front holds nothing as good as these, so check that they are feasible:\n",
            _ => "\nThese are better than what the partial front has found:\n",
        };
        text.extend(score.beyond.iter().take(MOST_LISTED).map(|&index| format!("  ({})\n", listed(&points[index]))));
        text += if score.beyond.len() > MOST_LISTED { "  … and more; --json lists them all\n" } else { "" };
    }
    text
}
