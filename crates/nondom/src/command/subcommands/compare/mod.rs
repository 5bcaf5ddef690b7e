//! `nondom compare`: models × backends × algorithms, timed, and whether the fronts agree.

mod agreement;
mod models;
mod outputs;
mod saved;
mod table;

use std::path::PathBuf;
use std::sync::Arc;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::{Algorithm, Backend, BackendKind, Front, Model, Settings, Solver, Status, StopCause};

use crate::backends::{compiled_backends, those_that_start};
use crate::command::clashes::Files;
use crate::command::exit::{Code, Failure};
use crate::command::input::Reading;
use crate::command::options::{Solving, parsers};
use crate::command::patience::Patience;
use crate::command::signals::interrupt_on_signals;
use crate::command::text::counted;
use crate::command::{output, progress};
use crate::oracle::Limits;
use crate::solver::NOTE;
use models::Entry;
use outputs::Outputs;
use saved::SavedRuns;
use table::{Row, Style};

const SETS: [&str; 5] = ["C20", "C40", "C80", "C160", "C320"];

#[derive(clap::Args)]
pub struct Args {
    /// Models, and folders to search for them. The models of one folder are a set
    #[arg(required_unless_present = "generated", value_name = "MODEL|DIR")]
    models: Vec<PathBuf>,
    /// Also five generated models like those of each of these published sets, or of all
    #[arg(long, value_name = "SETS", num_args = 0..=1, value_delimiter = ',', default_missing_values = SETS)]
    #[arg(value_parser = PossibleValuesParser::new(SETS).try_map(|name| name[1..].parse::<usize>()))]
    generated: Vec<usize>,
    /// Default: all that are usable
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = parsers::backend())]
    backends: Vec<BackendKind>,
    /// Default: chord-test for two objectives, and auto for more
    #[arg(long, value_name = "X,Y", value_delimiter = ',', value_parser = parsers::algorithm())]
    algorithms: Vec<Algorithm>,
    /// Also write the table as .csv or .md, its plots as .svg, or both as .html. It is written again after each run
    #[arg(short, long = "output", value_name = "FILE")]
    outputs: Vec<PathBuf>,
    /// Keep each run's result in this folder, and repeat no run that is there. Default: beside the first output, until the end
    #[arg(long, value_name = "DIR")]
    runs: Option<PathBuf>,
    /// How to print the table
    #[arg(long, value_name = "STYLE", default_value = "text")]
    table: Style,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    solving: Solving,
}

/// A backend's name, and the backend or why it is not usable.
type Contestant = (&'static str, Result<Arc<dyn Backend>, Failure>);

struct Comparison<'a> {
    args: &'a Args,
    settings: Settings,
    contestants: Vec<Contestant>,
    outputs: Outputs<'a>,
    saved: SavedRuns,
    quiet: bool,
    rows: Vec<Row>,
    /// The rows that it will have.
    total: usize,
}

pub fn run(args: &Args, quiet: bool) -> Result<(), Failure> {
    let outputs = Outputs::prepare(&args.outputs)?;
    let files = models::find(&args.models)?;
    Files::default().reading("the model", &files).writing("the table", &args.outputs).check()?;
    let generated = args.generated.iter().flat_map(|&size| Entry::generated(size));
    let entries: Vec<Entry> = files.into_iter().map(Entry::of_file).chain(generated).collect();
    let mut settings = args.solving.settings()?;
    settings.interrupt = interrupt_on_signals()?;
    let contestants = contestants(&args.backends, Limits::new(None, settings.interrupt.clone()));
    let saved = SavedRuns::open(args.runs.as_deref(), args.outputs.first(), &args.solving)?;
    let total = entries.len() * contestants.len() * args.algorithms.len().max(1);
    let mut comparison = Comparison { args, settings, contestants, outputs, saved, quiet, rows: Vec::new(), total };
    entries.iter().try_for_each(|entry| comparison.compare_on(entry))?;
    comparison.finish()
}

fn contestants(named: &[BackendKind], limits: Limits) -> Vec<Contestant> {
    if named.is_empty() {
        return those_that_start(compiled_backends(), limits).map(|backend| (backend.name(), Ok(backend))).collect();
    }
    named.iter().map(|kind| (kind.name(), kind.usable_within(&limits).map_err(Failure::from))).collect()
}

impl Comparison<'_> {
    fn compare_on(&mut self, entry: &Entry) -> Result<(), Failure> {
        let interrupt = self.settings.interrupt.clone();
        if interrupt.is_raised() {
            return Ok(());
        }
        let model = entry.load(&self.args.reading, &Patience::new(self.settings.time_limit).or_until(&interrupt));
        let has_more_than_two = model.as_ref().is_ok_and(|model| model.objectives.len() > 2);
        let usual = [if has_more_than_two { Algorithm::Auto } else { Algorithm::ChordTest }];
        let algorithms = if self.args.algorithms.is_empty() { &usual } else { &self.args.algorithms[..] };
        let runs = (0..self.contestants.len()).flat_map(|index| algorithms.iter().map(move |&own| (index, own)));
        let mut fronts = Vec::new();
        for (index, algorithm) in runs.take_while(|_| !interrupt.is_raised()) {
            let (name, backend) = &self.contestants[index];
            let mut row = Row::new(entry, name, algorithm);
            let label = format!("{} of {}, {}: ", self.rows.len() + 1, self.total, row.label());
            let mut is_recalled = false;
            let result = match (&model, backend) {
                (Err(failure), _) | (_, Err(failure)) => Err(failure.message.clone()),
                (Ok(model), Ok(backend)) => {
                    let settings = self.settings_for(algorithm);
                    let file = self.saved.file_of(entry, model, &**backend, &settings);
                    let recalled = file.as_deref().and_then(saved::recall);
                    is_recalled = recalled.is_some();
                    recalled.map_or_else(|| self.solve(model, backend, settings, &label), Ok).map(|front| (front, file))
                }
            };
            match result {
                Ok((front, file)) => {
                    row.measure(&front);
                    (row.outcome, row.is_fault) = outcome(&front);
                    let is_whole_run = !row.is_fault && front.stop_cause != Some(StopCause::Interrupted);
                    if let Some(file) = file.filter(|_| is_whole_run) {
                        self.saved.keep(file, (!is_recalled).then_some(&front))?;
                    }
                    fronts.extend((!row.is_fault).then_some((self.rows.len(), front)));
                }
                Err(cause) => (row.outcome, row.is_fault) = (format!("failed: {cause}"), true),
            }
            let time = row.seconds().map_or(String::new(), |seconds| format!(", {seconds:.2} s"));
            tracing::info!(target: NOTE, "{label}{}{time}{}", row.outcome, if is_recalled { ", as saved" } else { "" });
            self.rows.push(row);
            agreement::judge(&mut self.rows, &fronts);
            if !is_recalled {
                self.outputs.write(&self.rows)?;
            }
        }
        Ok(())
    }

    fn settings_for(&self, algorithm: Algorithm) -> Settings {
        let mut settings = self.settings.clone();
        settings.algorithm = algorithm;
        if self.args.algorithms.is_empty() {
            // A decision diagram would answer for every backend alike.
            settings.diagram_memory = 0;
        }
        settings
    }

    fn solve(
        &self,
        model: &Model,
        backend: &Arc<dyn Backend>,
        mut settings: Settings,
        label: &str,
    ) -> Result<Front, String> {
        settings.observer = progress::observer(self.quiet, label.into());
        let solver = Solver::with_settings(settings).custom_backend(backend.clone());
        let mut front = solver.solve(model).map_err(|error| error.to_string())?;
        front.thin_solutions(0);
        Ok(front)
    }

    fn finish(self) -> Result<(), Failure> {
        self.outputs.write(&self.rows)?;
        output::print(self.args.table.render(&self.rows))?;
        let (is_interrupted, is_saved) = (self.settings.interrupt.is_raised(), self.saved.has_folder());
        if !is_interrupted {
            self.saved.close();
        }
        let advice = if is_saved { "the same command goes on from here" } else { "with -o, a comparison can go on" };
        match self.rows.iter().filter(|row| row.is_fault).count() {
            0 if is_interrupted => {
                Err(Failure { code: Code::Stopped, message: format!("interrupted, so the table is partial; {advice}") })
            }
            0 => Ok(()),
            faults => Err(Failure::failed(format!("{} failed or disagreed", counted(faults, "run")))),
        }
    }
}

/// How a run ended, and whether that is a fault.
fn outcome(front: &Front) -> (String, bool) {
    let gap = crate::command::summary::gap(front).unwrap_or("unknown".into());
    match (&front.stop_cause, front.status) {
        (Some(StopCause::TimeLimit), _) => (format!("time limit, gap {gap}"), false),
        (Some(StopCause::Interrupted), _) => (format!("interrupted, gap {gap}"), false),
        (Some(StopCause::SolverLimit), _) => (format!("solver's limit, gap {gap}"), false),
        (Some(StopCause::Inexact), _) => (format!("inexact, gap {gap}"), false),
        (Some(cause), _) => (format!("failed: {cause}"), true),
        (None, status) => (status.name().into(), status == Status::Partial),
    }
}
