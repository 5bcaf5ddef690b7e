//! One mixed-integer program, on a new CBC model: one that is changed and solved again gives wrong answers.

use std::ffi::CString;
use std::time::Duration;

use coin_cbc::raw::{Model, Status};
use nondom_core::oracle::{Answer, Limits, Mirror, OracleError, Request, Verdict};
use parking_lot::{Mutex, MutexGuard};

use crate::arrays::{Matrix, Sides};
use crate::options::Options;
use crate::watch::{Ending, Watch};

const EXACT: [(&str, &str); 7] = [
    ("slogLevel", "0"),
    // With preprocessing, CBC proves wrong optima on about one tiny model in 500.
    ("preprocess", "off"),
    ("ratioGap", "0"),
    ("increment", "1e-9"),
    ("integerTolerance", "1e-9"),
    ("primalTolerance", "1e-9"),
    ("timeMode", "elapsed"),
];

/// The safest settings, and on a small program also the fastest.
const PLAIN: [(&str, &str); 2] = [("cuts", "off"), ("heuristics", "off")];
const MOST_PLAIN_COLUMNS: usize = 400;

/// The greatest values that CBC takes.
const LARGEST_GAP: f64 = 1e19;
const MOST_NODES: u64 = 2_147_483_647;

const POLL: Duration = Duration::from_millis(1);

pub(crate) fn solve(program: &Mirror, options: &Options, request: &Request<'_>) -> Result<Answer, OracleError> {
    let Some(_turn) = wait_for_turn(&request.limits) else { return Ok(Answer::new(Verdict::Stopped)) };
    let is_plain = request.cautious || program.columns.len() <= MOST_PLAIN_COLUMNS;
    let own = EXACT.into_iter().chain(PLAIN.into_iter().filter(|_| is_plain));
    let mut parameters: Vec<(&str, String)> = own.map(|(name, value)| (name, value.into())).collect();
    parameters.push(("allowableGap", format!("{:e}", request.gap.min(LARGEST_GAP))));
    parameters.extend(request.most_nodes.map(|nodes| ("maxNodes", nodes.min(MOST_NODES).to_string())));
    // The safest settings must not give way to the options that led to a wrong answer.
    let is_harmless = |name: &str| matches!(name, "logLevel" | "maxNodes");
    parameters.extend(options.0.iter().filter(|option| !request.cautious || is_harmless(option.0)).cloned());
    parameters.extend(request.cautious.then(|| ("scaling", "off".into())));
    // A start makes CBC trust values that it has not checked; a cutoff saves as much.
    parameters.extend(request.cutoff.map(|cutoff| ("cutoff", format!("{cutoff:e}"))));
    parameters.extend(request.limits.remaining().map(|left| ("seconds", left.as_secs_f64().min(1e9).to_string())));

    // CBC recurses deeply, so it gets a thread with a large stack.
    std::thread::scope(|scope| {
        let run = || {
            Watch::solve(load(program, &parameters), &request.limits, |model, ending| read(model, ending, request.gap))
        };
        let thread = std::thread::Builder::new().stack_size(64 << 20).spawn_scoped(scope, run);
        let thread = thread.map_err(|error| OracleError::Failed(format!("cannot start a thread for CBC: {error}")))?;
        thread.join().map_err(|_| OracleError::Failed("CBC ended without an answer".into()))
    })
}

/// CBC has global state. The lock that `coin_cbc` has for it would not give way to the limits.
fn wait_for_turn(limits: &Limits) -> Option<MutexGuard<'static, ()>> {
    static TURN: Mutex<()> = Mutex::new(());
    while !limits.are_reached() {
        if let Some(turn) = TURN.try_lock_for(POLL) {
            return Some(turn);
        }
    }
    None
}

fn load(program: &Mirror, parameters: &[(&str, String)]) -> Model {
    let (matrix, sides, mut model) = (Matrix::of(program), Sides::of(program), Model::new());
    model.load_problem(
        program.columns.len(),
        program.rows.len(),
        &matrix.starts,
        &matrix.rows,
        &matrix.values,
        Some(&sides.columns.0),
        Some(&sides.columns.1),
        Some(&program.costs),
        Some(&sides.rows.0),
        Some(&sides.rows.1),
    );
    (0..program.columns.len())
        .filter(|&column| program.columns[column].integer)
        .for_each(|column| model.set_integer(column));
    model.set_log_level(0);
    for (name, value) in parameters {
        if let (Ok(name), Ok(value)) = (CString::new(*name), CString::new(value.as_str())) {
            model.set_parameter(&name, &value);
        }
    }
    model
}

fn read(model: &Model, ending: Ending, gap: f64) -> Answer {
    let is_stopped = matches!(model.status(), Status::Stopped | Status::UserEvent);
    // CBC may take a search that was cut short for a finished one, and then its bound is false too.
    if ending == Ending::Aborted || (ending == Ending::Stopped && !is_stopped) {
        return Answer::new(Verdict::Stopped);
    }
    // A run that a limit ends before the root is solved also calls itself proven infeasible.
    let mut answer = Answer::new(match () {
        _ if is_stopped => Verdict::Stopped,
        _ if model.is_continuous_unbounded() => Verdict::UnboundedIfFeasible,
        _ if model.is_proven_optimal() => Verdict::Optimal,
        _ if model.is_proven_infeasible() => Verdict::Infeasible,
        _ => Verdict::Unsure,
    });
    if matches!(answer.verdict, Verdict::Optimal | Verdict::Stopped) && model.obj_value() < NO_SOLUTION {
        answer.values = model.col_solution().to_vec();
        let is_exact = answer.verdict == Verdict::Optimal && gap == 0.0;
        // It prunes by the gap, and then reports the bound of what is left.
        answer.bound =
            if is_exact { model.obj_value() } else { model.best_possible_value().min(model.obj_value() - gap) };
    }
    answer
}

/// CBC's objective value while it has no solution is 1e50.
const NO_SOLUTION: f64 = 1e40;
