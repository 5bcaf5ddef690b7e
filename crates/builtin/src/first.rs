//! The builtin backend while it is quick, and a heavier one for the programs on which it is not.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use nondom_core::oracle::kernel::KernelOracle;
use nondom_core::oracle::{
    Answer, Backend, Bounds, Capabilities, Limits, Oracle, OracleError, Request, Reservation, Verdict,
};
use nondom_core::{Constraint, Model};

use crate::Builtin;

/// The budget for one program, at first. It follows the heavier backend's time from then on, and never falls below this.
const LEAST_NODES: u64 = 50_000;

/// Gives each program to the builtin backend with a budget of nodes, and to another if that runs out.
/// It takes the other's name once it has needed it. Options are for the other.
pub struct BuiltinFirst {
    heavier: Arc<dyn Backend>,
    was_needed: Arc<AtomicBool>,
    has_checked_options: AtomicBool,
}

impl BuiltinFirst {
    /// With this backend in reserve.
    pub fn new(heavier: Arc<dyn Backend>) -> Self {
        Self { heavier, was_needed: Arc::default(), has_checked_options: false.into() }
    }

    fn in_use(&self) -> &dyn Backend {
        if self.was_needed.load(Ordering::Relaxed) { self.heavier.as_ref() } else { &Builtin }
    }
}

impl Backend for BuiltinFirst {
    fn name(&self) -> &'static str {
        self.in_use().name()
    }

    fn version(&self) -> Option<String> {
        self.in_use().version()
    }

    /// The heavier backend may still be waiting for a licence, and so must not be asked about its options.
    fn reserve(&self, limits: &Limits) -> Result<Reservation, OracleError> {
        if limits.are_reached() { Err(OracleError::Stopped) } else { Ok(Reservation::default()) }
    }

    fn is_cutoff(&self, option: &str) -> bool {
        self.heavier.is_cutoff(option)
    }

    /// Threads that need a backend which cannot run twice at once take turns inside it.
    fn capabilities(&self) -> Capabilities {
        let mut capabilities = Capabilities::CONCURRENT;
        let in_use = self.in_use().capabilities();
        capabilities.is_kernel = in_use.is_kernel;
        capabilities.is_precise = in_use.is_precise;
        capabilities.is_trusted = in_use.is_trusted;
        capabilities
    }

    fn load(&self, program: &Model, options: &[(String, String)]) -> Result<Box<dyn Oracle>, OracleError> {
        // Once is enough to refuse a wrong option, and another thread may have to wait for a licence.
        if !options.is_empty() && !self.has_checked_options.load(Ordering::Relaxed) {
            self.heavier.load(program, options)?;
            self.has_checked_options.store(true, Ordering::Relaxed);
        }
        let mut light = KernelOracle::new(program);
        light.most_nodes = LEAST_NODES;
        let reserve = Self { was_needed: self.was_needed.clone(), ..Self::new(self.heavier.clone()) };
        Ok(Box::new(Both { light, reserve, options: options.into() }))
    }
}

struct Both {
    light: KernelOracle,
    reserve: BuiltinFirst,
    options: Vec<(String, String)>,
}

impl Both {
    /// A program this hard takes far longer to solve than to load.
    fn solve_heavily(&self, request: &Request<'_>) -> Result<Answer, OracleError> {
        static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());
        let _turn = (!self.reserve.heavier.capabilities().concurrent).then(|| TURN.lock());
        let _reservation = self.reserve.heavier.reserve(&request.limits)?;
        let mut program = Model::default();
        program.variables = self.light.program.columns.clone();
        program.constraints = self.light.program.rows.clone();
        let mut oracle = self.reserve.heavier.load(&program, &self.options)?;
        oracle.set_objective(&self.light.program.costs)?;
        let answer = oracle.solve(request)?;
        if matches!(answer.verdict, Verdict::Optimal | Verdict::Stopped) || request.cautious {
            return Ok(answer);
        }
        // The caller may take this for the kernel's word, which it does not ask for twice.
        let mut again = request.clone();
        again.cautious = true;
        oracle.solve(&again)
    }
}

impl Oracle for Both {
    fn set_objective(&mut self, costs: &[f64]) -> Result<(), OracleError> {
        self.light.set_objective(costs)
    }

    fn set_column_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.light.set_column_bounds(bounds)
    }

    fn set_row_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.light.set_row_bounds(bounds)
    }

    fn add_row(&mut self, row: &Constraint) -> Result<(), OracleError> {
        self.light.add_row(row)
    }

    fn truncate_rows(&mut self, count: usize) -> Result<(), OracleError> {
        self.light.truncate_rows(count)
    }

    fn solve(&mut self, request: &Request<'_>) -> Result<Answer, OracleError> {
        let started = Instant::now();
        let first = self.light.solve(request);
        if request.limits.are_reached() || first.as_ref().is_ok_and(|answer| answer.verdict != Verdict::Stopped) {
            return first;
        }
        let wasted = started.elapsed();
        let mut with_incumbent = request.clone();
        with_incumbent.start =
            first.as_ref().ok().map(|answer| &answer.values[..]).filter(|values| !values.is_empty()).or(request.start);
        match self.solve_heavily(&with_incumbent) {
            Ok(mut answer) => {
                self.reserve.was_needed.store(true, Ordering::Relaxed);
                // From now on the builtin backend may take about as long as the other did.
                let ratio = (started.elapsed() - wasted).div_duration_f64(wasted).clamp(0.5, 4.0);
                self.light.most_nodes = ((self.light.most_nodes as f64 * ratio) as u64).max(LEAST_NODES);
                answer.seconds = None;
                Ok(answer)
            }
            Err(OracleError::SizeLimit(_) | OracleError::Unavailable(_)) if first.is_ok() => {
                self.light.most_nodes = u64::MAX;
                self.light.solve(request)
            }
            Err(OracleError::Stopped) => first,
            Err(error) => Err(error),
        }
    }
}
