//! `nondom compare`: models × backends × algorithms, timed, and whether the fronts agree.

mod agreement;
mod models;
mod table;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::{Algorithm, Backend, BackendKind, Front, Settings, Solver, Status, StopCause};

use crate::backends::{compiled_backends, those_that_start};
use crate::command::clashes::Files;
use crate::command::exit::{Code, Failure};
use crate::command::input::Reading;
use crate::command::options::{Solving, parsers};
use crate::command::patience::Patience;
use crate::command::signals::interrupt_on_signals;
use crate::command::text::counted;
use crate::command::{output, progress};
use crate::files::{check_other_path, write_atomically};
use crate::oracle::Limits;
use table::{Row, Style};

#[derive(clap::Args)]
pub struct Args {
    /// Models, and folders to search for them. The models of one folder are a set
    #[arg(required = true, value_name = "MODEL|DIR")]
    models: Vec<PathBuf>,
    /// Default: all that are usable
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = parsers::backend())]
    backends: Vec<BackendKind>,
    /// Default: segment-test for two objectives, and auto for more
    #[arg(long, value_name = "X,Y", value_delimiter = ',', value_parser = parsers::algorithm())]
    algorithms: Vec<Algorithm>,
    /// Also write the table, as .csv or .md. It is written again after each model
    #[arg(short, long = "output", value_name = "FILE")]
    outputs: Vec<PathBuf>,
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

pub fn run(args: &Args, quiet: bool) -> Result<(), Failure> {
    let mut files = Vec::new();
    for path in &args.outputs {
        files.push((path, Style::of_path(path)?));
        check_other_path(path)?;
    }
    let models = models::find(&args.models)?;
    Files::default().reading("the model", &models).writing("the table", &args.outputs).check()?;
    let mut settings = args.solving.settings()?;
    settings.interrupt = interrupt_on_signals()?;
    let limits = Limits::new(None, settings.interrupt.clone());
    let named = |kind: &BackendKind| (kind.name(), kind.usable_within(&limits).map_err(Failure::from));
    let mut contestants: Vec<Contestant> = args.backends.iter().map(named).collect();
    if contestants.is_empty() {
        contestants.extend(those_that_start(compiled_backends(), limits).map(|backend| (backend.name(), Ok(backend))));
    }
    let mut rows = Vec::new();
    for path in models.iter().take_while(|_| !settings.interrupt.is_raised()) {
        rows.extend(compare_on(path, args, &contestants, &settings, quiet));
        for (path, style) in &files {
            write_atomically(path, |out| out.write_all(style.render(&rows).as_bytes()))?;
        }
    }
    output::print(args.table.render(&rows))?;
    match rows.iter().filter(|row| row.is_fault).count() {
        0 if settings.interrupt.is_raised() => Err(Failure {
            code: Code::Stopped,
            message: "interrupted, so the table is partial; compare the other models in a run of their own".into(),
        }),
        0 => Ok(()),
        faults => Err(Failure::failed(format!("{} failed or disagreed", counted(faults, "run")))),
    }
}

fn compare_on(path: &Path, args: &Args, contestants: &[Contestant], settings: &Settings, quiet: bool) -> Vec<Row> {
    let patience = Patience::new(settings.time_limit).or_until(&settings.interrupt);
    let model = args.reading.load_within(path, &patience).map(|file| file.model);
    let mut rows = Vec::new();
    let mut fronts = Vec::new();
    let has_more_than_two = model.as_ref().is_ok_and(|model| model.objectives.len() > 2);
    let usual = [if has_more_than_two { Algorithm::Auto } else { Algorithm::SegmentTest }];
    let algorithms = if args.algorithms.is_empty() { &usual } else { &args.algorithms[..] };
    let runs =
        contestants.iter().flat_map(|contestant| algorithms.iter().map(move |&algorithm| (contestant, algorithm)));
    for ((name, backend), algorithm) in runs.take_while(|_| !settings.interrupt.is_raised()) {
        let mut row = Row::new(path, name, algorithm);
        let mut settings = settings.clone();
        settings.algorithm = algorithm;
        if args.algorithms.is_empty() {
            // A decision diagram would answer for every backend alike.
            settings.diagram_memory = 0;
        }
        settings.observer = progress::observer(quiet, format!("{} {name} {algorithm}: ", row.model));
        let result = match (&model, backend) {
            (Err(failure), _) | (_, Err(failure)) => Err(failure.message.clone()),
            (Ok(model), Ok(backend)) => {
                let solver = Solver::with_settings(settings).custom_backend(backend.clone());
                solver.solve(model).map_err(|error| error.to_string())
            }
        };
        match result {
            Ok(mut front) => {
                row.measure(&front);
                (row.outcome, row.is_fault) = outcome(&front);
                front.solutions = Vec::new();
                fronts.extend((!row.is_fault).then_some((rows.len(), front)));
            }
            Err(cause) => (row.outcome, row.is_fault) = (format!("failed: {cause}"), true),
        }
        tracing::info!("{} {name} {algorithm}: {}", row.model, row.outcome);
        rows.push(row);
    }
    agreement::judge(&mut rows, &fronts);
    rows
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
