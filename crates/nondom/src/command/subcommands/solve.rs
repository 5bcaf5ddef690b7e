//! `nondom solve`, `optimize`, `nadir` and `alternatives`, which differ only in the question.

use std::path::PathBuf;
use std::time::Instant;

use crate::{Content, Front, Question, Settings, Solutions, Solver, Status, read_start};

use crate::command::clashes::Files;
use crate::command::exit::Failure;
use crate::command::input::ModelArgs;
use crate::command::options::{Goal, Options};
use crate::command::patience::Patience;
use crate::command::results::{OutputArgs, rescue};
use crate::command::signals::interrupt_on_signals;
use crate::command::{advice, output, progress};

#[derive(clap::Args)]
pub struct Args<G: Goal> {
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    pub options: Options<G>,
    #[command(flatten)]
    model: ModelArgs,
}

/// What the whole process knows.
#[derive(Clone, Copy)]
pub struct Session {
    pub started: Instant,
    pub quiet: bool,
}

pub fn run(args: &Args<impl Goal>, session: Session) -> Result<(), Failure> {
    let front = answer(args, &[], Solver::with_settings, session)?;
    Failure::of(&front).map_or(Ok(()), Err)
}

/// Solves, and gives the user the result, however the run ended.
///
/// `own_files` are what one command alone writes, and `solver_with` lets it add to the settings.
pub fn answer(
    args: &Args<impl Goal>,
    own_files: &[PathBuf],
    solver_with: impl FnOnce(Settings) -> Solver,
    session: Session,
) -> Result<Front, Failure> {
    let (options, outputs) = (&args.options, &args.output.outputs);
    let question = options.goal.question();
    let mut settings = options.settings()?;
    let others = Files::default()
        .reading("the model", [&args.model.model])
        .reading("a start", options.goal.start_files())
        .writing("the checkpoint", &options.checkpoint)
        .writing("a file of PaMILO", own_files);
    let files = args.output.prepare(others)?;
    let checkpoint = options.open_checkpoint()?;
    let reading = args.model.reading.over(options.goal.quantities());
    let model = reading.load_within(&args.model.model, &Patience::new(settings.time_limit))?.model;
    if matches!(question, Question::Alternatives(_)) && model.objectives.len() < 2 {
        return Err(Failure::bad_input("name a quantity with --over NAME, or ask for plans with --distinct N"));
    }
    for path in options.goal.start_files() {
        settings.starts.push(read_start(path, &model)?);
    }
    settings.interrupt = interrupt_on_signals()?;
    // A checkpoint may be resumed for another kind of file.
    let is_listing = match &question {
        Question::ExtremePoints => model.quadratic_part().is_none(),
        other => matches!(other, Question::Front | Question::Alternatives(_)),
    };
    let needs_none = is_listing && checkpoint.is_none() && own_files.is_empty() && !args.output.holds_solutions();
    settings.solutions = settings.solutions.or(needs_none.then_some(Solutions::None));
    // The time limit counts from the start of the process.
    settings.time_limit = settings.time_limit.map(|limit| limit.saturating_sub(session.started.elapsed()));
    settings.observer = progress::observer(session.quiet, String::new());
    if model.variables.iter().any(|variable| variable.integer) && advice::has_only_builtin() {
        advice::if_stuck(&mut settings);
    }

    let mut solver = solver_with(settings);
    if let Some(kind) = options.backend {
        solver = solver.backend(kind);
    }
    if let Some(file) = checkpoint {
        solver = solver.checkpoint(file);
    }
    let outcome = solver.run(&model, &question)?;
    // This clears the progress bar.
    drop(solver);
    let mut front = outcome.front;
    if let Some(part) = &mut front.shard {
        part.source = args.output.stored().and_then(|result| args.model.source(result));
    }

    let has_front = matches!(front.status, Status::Complete | Status::Partial);
    files
        .deliver_run(&front, has_front && (!session.quiet || outputs.is_empty()))
        .map_err(|failure| rescue(&front, failure))?;
    if outputs.is_empty() && !front.pieces.is_empty() {
        output::print(match &front.content {
            Content::Front | Content::ExtremePoints(_) => {
                "Add -o front.json to save the front with its solutions, or -o front.html to explore it.\n"
            }
            other if other.is_near_optimal() => {
                "Add -o plans.json to save the plans, or -o plans.html to explore them.\n"
            }
            _ => "",
        })?;
    }
    match outcome.checkpoint_error {
        Some(error) => Err(error.into()),
        None => Ok(front),
    }
}
