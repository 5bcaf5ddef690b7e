//! The builtin backend while it is quick, and a heavier one for the programs on which it is not.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use nondom_core::oracle::{
    Answer, Backend, Bounds, Capabilities, Limits, Mirror, Oracle, OracleError, Request, Reservation,
};
use nondom_core::{Constraint, Model};

use crate::Builtin;

/// The budget for one program, at first. It follows the heavier backend's time from then on, and never falls below this.
const LEAST_NODES: u64 = 50_000;

/// Gives each program to the builtin backend with a budget of nodes, and to another if that runs out.
/// It takes the other's name once it has needed it. Options are for the other.
pub struct BuiltinFirst {
    heavier: Arc<dyn Backend>,
    nodes: u64,
    was_needed: Arc<AtomicBool>,
    has_checked_options: AtomicBool,
}

impl BuiltinFirst {
    /// With this backend in reserve.
    pub fn new(heavier: Arc<dyn Backend>) -> Self {
        Self { heavier, nodes: LEAST_NODES, was_needed: Arc::default(), has_checked_options: false.into() }
    }

    /// With another least budget of nodes.
    #[must_use]
    pub fn after_nodes(self, nodes: u64) -> Self {
        Self { nodes, ..self }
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
        capabilities.after_kernel_nodes = Some(self.nodes);
        capabilities
    }

    fn load(&self, program: &Model, options: &[(String, String)]) -> Result<Box<dyn Oracle>, OracleError> {
        // Once is enough to refuse a wrong option, and another thread may have to wait for a licence.
        if !options.is_empty() && !self.has_checked_options.load(Ordering::Relaxed) {
            self.heavier.load(program, options)?;
            self.has_checked_options.store(true, Ordering::Relaxed);
        }
        let backend = Self { was_needed: self.was_needed.clone(), ..Self::new(self.heavier.clone()) };
        Ok(Box::new(OnDemand { program: Mirror::new(program), backend, options: options.into() }))
    }
}

/// The heavier backend, loaded for each program that it gets. One this hard takes far longer to solve than to load.
struct OnDemand {
    program: Mirror,
    backend: BuiltinFirst,
    options: Vec<(String, String)>,
}

impl Oracle for OnDemand {
    fn set_objective(&mut self, costs: &[f64]) -> Result<(), OracleError> {
        self.program.costs.copy_from_slice(costs);
        Ok(())
    }

    fn set_column_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.program.set_column_bounds(bounds);
        Ok(())
    }

    fn set_row_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.program.set_row_bounds(bounds);
        Ok(())
    }

    fn add_row(&mut self, row: &Constraint) -> Result<(), OracleError> {
        self.program.rows.push(row.clone());
        Ok(())
    }

    fn truncate_rows(&mut self, count: usize) -> Result<(), OracleError> {
        self.program.rows.truncate(count);
        Ok(())
    }

    fn solve(&mut self, request: &Request<'_>) -> Result<Answer, OracleError> {
        static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());
        let heavier = &self.backend.heavier;
        let _turn = (!heavier.capabilities().concurrent).then(|| TURN.lock());
        let _reservation = heavier.reserve(&request.limits)?;
        let mut program = Model::default();
        program.variables = self.program.columns.clone();
        program.constraints = self.program.rows.clone();
        let mut oracle = heavier.load(&program, &self.options)?;
        oracle.set_objective(&self.program.costs)?;
        let mut answer = oracle.solve(request)?;
        self.backend.was_needed.store(true, Ordering::Relaxed);
        answer.seconds = None;
        Ok(answer)
    }
}
