//! `nondom solve`, `optimize` and `nadir`, which differ only in the question.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Instant;

use crate::{
    Algorithm, Backend, BackendKind, Content, Front, Order, Question, Settings, Shard, Solutions, Solver, Status,
};

use crate::command::checkpoint::CheckpointArgs;
use crate::command::clashes::Files;
use crate::command::exit::Failure;
use crate::command::input::ModelArgs;
use crate::command::patience::Patience;
use crate::command::results::{OutputArgs, rescue};
use crate::command::signals::interrupt_on_signals;
use crate::command::solving::{SolvingArgs, algorithm_parser, backend_parser, parse_share};
use crate::command::{advice, output, progress};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    output: OutputArgs,
    /// The solver. Default: the strongest that is compiled in and usable
    #[arg(long, value_name = "NAME", value_parser = backend_parser())]
    backend: Option<BackendKind>,
    /// The method
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = algorithm_parser())]
    algorithm: Algorithm,
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    solving: SolvingArgs,
    #[command(flatten)]
    checkpoint: CheckpointArgs,
    /// For solve: only the I-th of N parts of the front, counted from 1; `merge` joins them
    #[arg(long, value_name = "I/N", help_heading = "Long runs")]
    shard: Option<Shard>,
    /// For solve: which vertices keep their whole solution; each keeps its integer values. Default: all, up to 1 GB, and then some
    #[arg(long, value_name = "all|some|none")]
    solutions: Option<Solutions>,
}

#[derive(clap::Args)]
pub struct FrontArgs {
    /// Stop once no missing point can be better by more than this share of each objective's range, such as 0.01 or 1%
    #[arg(long, value_name = "G", default_value = "0", value_parser = parse_share, allow_negative_numbers = true)]
    gap: f64,
    /// Only so many nondominated points, chosen to make the gap small. With --gap, each need only be within that of the front
    #[arg(long, value_name = "N")]
    points: Option<NonZeroUsize>,
    #[command(flatten)]
    common: Args,
}

#[derive(clap::Args)]
pub struct OptimizeArgs {
    /// One for each objective, on its value as the model states it; the sum is maximised
    #[arg(
        long,
        required_unless_present = "order",
        value_name = "W,W,…",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    weights: Vec<f64>,
    /// The lexicographic optimum, such as cost,co2. With cost:1% or cost:50, later objectives may give up that much of it.
    /// The word `priorities` takes the file's own
    #[arg(long, value_name = "NAME[:T],…", conflicts_with_all = ["weights", "gap"])]
    order: Option<Order>,
    /// Stop once no nondominated point can be better by more than this share of the sum; from 0 to 1
    #[arg(long, value_name = "G", default_value = "0", value_parser = parse_share, allow_negative_numbers = true)]
    gap: f64,
    #[command(flatten)]
    common: Args,
}

/// What the whole process knows.
#[derive(Clone, Copy)]
pub struct Session {
    pub started: Instant,
    pub quiet: bool,
}

pub fn solve(args: &FrontArgs, session: Session) -> Result<(), Failure> {
    let asked = (args.gap, args.points.map(usize::from));
    let front = answer(
        &args.common,
        &Question::Front,
        &[],
        move |_, settings| (settings.gap, settings.points) = asked,
        session,
    )?;
    Failure::of(&front).map_or(Ok(()), Err)
}

pub fn optimize(args: &OptimizeArgs, session: Session) -> Result<(), Failure> {
    let gap = args.gap;
    let question = args.order.clone().map_or_else(|| Question::Optimum(args.weights.clone()), Question::Lexicographic);
    let front = answer(&args.common, &question, &[], move |_, settings| settings.gap = gap, session)?;
    Failure::of(&front).map_or(Ok(()), Err)
}

pub fn run(args: &Args, question: &Question, session: Session) -> Result<(), Failure> {
    let front = answer(args, question, &[], |_, _| {}, session)?;
    Failure::of(&front).map_or(Ok(()), Err)
}

/// Solves, and gives the user the result, however the run ended.
///
/// `own_files` are what one command alone writes, and `own_flags` applies its flags.
pub fn answer(
    args: &Args,
    question: &Question,
    own_files: &[PathBuf],
    own_flags: impl Fn(&dyn Backend, &mut Settings) + Send + Sync + 'static,
    session: Session,
) -> Result<Front, Failure> {
    let outputs = &args.output.outputs;
    let others = Files::default()
        .reading("the model", [&args.model.model])
        .writing("the checkpoint", &args.checkpoint.checkpoint)
        .writing("a file of PaMILO", own_files);
    let files = args.output.prepare(others)?;
    let checkpoint = args.checkpoint.open()?;
    let mut settings = args.solving.settings(args.algorithm);
    let model = args.model.load_within(&Patience::new(settings.time_limit))?.model;
    settings.interrupt = interrupt_on_signals()?;
    settings.shard = args.shard;
    // A checkpoint may be resumed for another kind of file.
    let needs_none = *question == Question::Front && checkpoint.is_none() && !args.output.holds_solutions();
    settings.solutions = args.solutions.or(needs_none.then_some(Solutions::None));
    // The time limit counts from the start of the process.
    settings.time_limit = settings.time_limit.map(|limit| limit.saturating_sub(session.started.elapsed()));

    let has_integers = model.variables.iter().any(|variable| variable.integer);
    let mut solver = Solver::with_settings(settings).before_attempt(move |backend, settings| {
        own_flags(backend, settings);
        // Each attempt has its own bar, which is gone before a warning about the next backend.
        settings.observer = progress::observer(session.quiet, String::new());
        if has_integers && advice::has_only_builtin() {
            advice::if_stuck(settings);
        }
    });
    if let Some(kind) = args.backend {
        solver = solver.backend(kind);
    }
    if let Some(file) = checkpoint {
        solver = solver.checkpoint(file);
    }
    let outcome = solver.run(&model, question)?;
    let mut front = outcome.front;
    if let Some(part) = &mut front.shard {
        part.source = args.output.stored().and_then(|result| args.model.source(result));
    }

    let has_front = matches!(front.status, Status::Complete | Status::Partial);
    files
        .deliver_run(&front, has_front && (!session.quiet || outputs.is_empty()))
        .map_err(|failure| rescue(&front, failure))?;
    if outputs.is_empty()
        && !front.pieces.is_empty()
        && matches!(front.content, Content::Front | Content::ExtremePoints(_))
    {
        output::print("Add -o front.json to save the front with its solutions, or -o front.html to explore it.\n")?;
    }
    match outcome.checkpoint_error {
        Some(error) => Err(error.into()),
        None => Ok(front),
    }
}
