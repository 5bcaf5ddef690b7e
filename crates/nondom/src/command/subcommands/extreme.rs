//! `nondom extreme`, and the files that PaMILO's users expect of it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::{Backend, Question, Settings, write_atomically};

use super::solve::{self, Session};
use crate::command::exit::Failure;
use crate::command::{earlier, summary};
use crate::files::check_other_path;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Stop once no solution lies further beyond the points' hull than this share of each objective's range.
    /// Default: 0, or 1e-3 for a quadratic model with continuous variables
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    epsilon: Option<f64>,
    /// Also write PaMILO's files: NAME_sol.json, NAME_log, and the solver's log in NAME_gurobi or NAME_cplex
    #[arg(long, value_name = "NAME")]
    pamilo: Option<PathBuf>,
    #[command(flatten)]
    common: solve::Args,
}

pub fn run(args: &Args, session: Session) -> Result<(), Failure> {
    let names = |name| ["_sol.json", "_log", "_gurobi", "_cplex"].map(|end| with_ending(name, end));
    let files: Vec<PathBuf> = args.pamilo.as_deref().into_iter().flat_map(names).collect();
    for path in &files {
        check_other_path(path)?;
    }
    let epsilon = args.epsilon;
    let pamilo = args.pamilo.clone();
    let own_flags = move |backend: &dyn Backend, settings: &mut Settings| {
        settings.epsilon = epsilon;
        if let Some(name) = &pamilo {
            settings.solver_options.extend(log_options(name, backend));
        }
    };
    let front = solve::answer(&args.common, &Question::ExtremePoints, &files, own_flags, session)?;
    let ending = Failure::of(&front);
    if let [solutions, log, ..] = &files[..] {
        let cause = ending.as_ref().map_or(String::new(), |failure| format!("{}\n", failure.message));
        let text = format!("nondom {}\n{}{cause}", front.program_version, summary::summary(&front));
        write_atomically(log, |out| out.write_all(text.as_bytes()))?;
        if !front.pieces.is_empty() || !solutions.exists() {
            if ending.is_some() && earlier::has_content(solutions) {
                earlier::keep_copies(&[solutions], &[])?;
            }
            write_atomically(solutions, |out| crate::formats::write_pamilo(&front, out))?;
        }
    }
    ending.map_or(Ok(()), Err)
}

fn with_ending(name: &Path, ending: &str) -> PathBuf {
    [name.as_os_str(), ending.as_ref()].into_iter().collect::<OsString>().into()
}

/// Both solvers append to the file.
fn log_options(name: &Path, backend: &dyn Backend) -> Vec<(String, String)> {
    let (ending, switches): (_, &[_]) = match backend.name() {
        "gurobi" | "gurobipy" => ("_gurobi", &[("LogToConsole", "0"), ("OutputFlag", "1")]),
        "cplex" => ("_cplex", &[]),
        _ => return Vec::new(),
    };
    let file = ("LogFile".into(), with_ending(name, ending).to_string_lossy().into_owned());
    switches.iter().map(|&(key, value)| (key.into(), value.into())).chain([file]).collect()
}
