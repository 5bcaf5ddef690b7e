//! `nondom extreme`, and the files that PaMILO's users expect of it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::{Backend, BackendKind, Solutions, Solver};

use super::solve::{self, Session};
use crate::command::exit::Failure;
use crate::command::options::ExtremeGoal;
use crate::command::{earlier, summary};
use crate::files::{check_other_path, write_atomically};

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Also write PaMILO's files: NAME_sol.json, NAME_log, and the solver's log in NAME_gurobi or NAME_cplex
    #[arg(long, value_name = "NAME")]
    pamilo: Option<PathBuf>,
    #[command(flatten)]
    common: solve::Args<ExtremeGoal>,
}

pub fn run(args: &Args, session: Session) -> Result<(), Failure> {
    let names = |name| ["_sol.json", "_log", "_gurobi", "_cplex"].map(|end| with_ending(name, end));
    let files: Vec<PathBuf> = args.pamilo.as_deref().into_iter().flat_map(names).collect();
    if args.pamilo.is_some() && args.common.options.settings()?.solutions.is_some_and(|kept| kept != Solutions::All) {
        return Err(Failure::bad_input("--pamilo needs every solution, so leave out --solutions"));
    }
    for path in &files {
        check_other_path(path)?;
    }
    let solver_with = |settings| match args.pamilo.clone() {
        Some(name) => Solver::with_settings(settings).options_for(move |backend| log_options(&name, backend)),
        None => Solver::with_settings(settings),
    };
    let front = solve::answer(&args.common, &files, solver_with, session)?;
    let ending = Failure::of(&front);
    if let [solutions, log, ..] = &files[..] {
        let cause = ending.as_ref().map_or(String::new(), |failure| format!("{}\n", failure.message));
        let text = format!("nondom {}\n{}{cause}", front.program_version, summary::summary(&front));
        write_atomically(log, |out| out.write_all(text.as_bytes()))?;
        if !front.pieces.is_empty() || !solutions.exists() {
            if ending.is_some() && earlier::has_content(solutions) {
                earlier::keep_copies(&[solutions], &[])?;
            }
            write_atomically(solutions, |out| nondom_formats::write_pamilo(&front, out))?;
        }
    }
    ending.map_or(Ok(()), Err)
}

fn with_ending(name: &Path, ending: &str) -> PathBuf {
    [name.as_os_str(), ending.as_ref()].into_iter().collect::<OsString>().into()
}

/// Both solvers append to the file.
fn log_options(name: &Path, backend: &dyn Backend) -> Vec<(String, String)> {
    let (ending, switches): (_, &[_]) = match backend.name().parse() {
        Ok(BackendKind::Gurobi | BackendKind::Gurobipy) => ("_gurobi", &[("LogToConsole", "0"), ("OutputFlag", "1")]),
        Ok(BackendKind::Cplex) => ("_cplex", &[]),
        _ => return Vec::new(),
    };
    let file = ("LogFile".into(), with_ending(name, ending).to_string_lossy().into_owned());
    switches.iter().map(|&(key, value)| (key.into(), value.into())).chain([file]).collect()
}
