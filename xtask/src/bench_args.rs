//! The parts of the benchmarks, and the flags.

use std::path::{Path, PathBuf};

use crate::reference::name_of;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Part {
    /// The sweep on the published C20 to C320, beside Gurobi's time for a point
    Sweep,
    /// The same on generated models with other seeds, densities and general integers
    HeldOut,
    /// The chord test on each backend and published set, beside the segment test. It takes over an hour
    Backends,
    /// The chord test on all published sets, with gurobipy on two threads
    Hour,
    /// A generated C640, solved and verified
    C640,
    /// Two threads beside one, on a knapsack with three objectives
    Threads,
    /// The default beside the best of the papers' methods on another solver, on a C320. It takes several minutes
    Papers,
    /// auto beside each single method, on three families
    Auto,
    /// The default build beside the segment test on HiGHS, on the facility models
    Facility,
    /// Reading and solving a sparse model with 50,000 rows and columns
    Large,
    /// Taking in a linopy model from Python, beside linopy's own writer
    Linopy,
    /// Energy systems with no integers, beside a loop of ten points on HiGHS
    Energy,
    /// The same for a year of hours, with a plan picked from its result. It takes about a quarter of an hour
    Year,
    /// Every command on small and large linear programs, in units of the whole front
    Commands,
    /// The example with an energy paper's figures, tracking, duals and a hypervolume, beside that loop
    AfterSolve,
    /// Quadratic fronts, beside cvxcla and Gurobi
    Portfolios,
    /// Near-optimal spaces of PyPSA's networks, beside one loaded HiGHS model that is solved for many directions
    Alternatives,
    /// The Netlib programs beside that loop, checked against their probes
    Netlib,
    /// The first linear program of two degenerate models, beside HiGHS
    FirstLp,
    /// Lot sizing, networks and unit commitment, beside that loop. It takes about a quarter of an hour
    Weak,
    /// The first end of four such models, beside HiGHS
    FirstEnd,
    /// Such models with each technique of branch and cut turned off
    Techniques,
    /// The gap in the time of that loop, on builtin and with HiGHS. It takes about an hour
    Anytime,
    /// The same on models from the field, and with HiGHS on two threads. The loop has 3 s for a MILP
    Field,
    /// The gap on those models after a few seconds, with each of their techniques turned off
    FieldTechniques,
    /// Three to five objectives, in the time of a 5 by 5 grid on HiGHS. It takes about twenty minutes
    Three,
    /// What a gap of 1% saves
    Gap,
    /// C160, C320, Kirlik and Sayın's models, and those of energy, weak, many and polytope, in turns with the program that --beside names
    Beside,
    /// Three discrete objectives: the default beside the same method on other solvers
    Discrete,
    /// The longest integer fronts, checked against their listings
    Long,
    /// Five to ten discrete objectives, checked against their listings
    Many,
    /// Extreme points with ten to 22 objectives, checked against their listings
    Hulls,
    /// Large combinatorial models with two objectives, beside a loop over all their points on HiGHS
    Combinatorial,
    /// The three methods of `optimize`, and the effect of its gap
    Optimize,
    /// Extreme points of linear programs, beside bensolve
    Extreme,
    /// Mixed models with three objectives: time, pieces and memory against size
    Polytope,
}

#[derive(clap::Args)]
pub struct Args {
    /// The reference data. Default: ../shared/data
    pub dir: Option<PathBuf>,
    /// Default: all but beside; with --beside, only that
    #[arg(long, value_delimiter = ',')]
    only: Vec<Part>,
    /// Another nondom program, such as the release build of an earlier commit
    #[arg(long, value_name = "PROGRAM")]
    pub beside: Option<PathBuf>,
    /// Each short time is the median of this many runs
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..))]
    pub runs: u8,
    /// For commands, weak, anytime, field, field-techniques, three, beside, hulls and combinatorial: only the models whose names begin with one of these
    #[arg(long, value_delimiter = ',')]
    models: Vec<String>,
    /// For backends: only these
    #[arg(long, value_delimiter = ',', default_value = "gurobipy,cplex,highs,cbc,builtin")]
    pub backends: Vec<String>,
}

impl Args {
    pub fn includes(&self, part: Part) -> bool {
        match self.only.is_empty() {
            true => self.beside.is_some() == (part == Part::Beside),
            false => self.only.contains(&part),
        }
    }

    pub fn wants(&self, model: &Path) -> bool {
        self.models.is_empty() || self.models.iter().any(|start| name_of(model).starts_with(start))
    }
}
