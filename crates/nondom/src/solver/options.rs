//! The options of a run.

use std::sync::Arc;
use std::time::Duration;

use nondom_core::oracle::Limits;
use nondom_core::{Algorithm, Allowance, Backend, Interrupt, ObjectiveRange, Progress, Settings, Shard, Start, Track};

use crate::backend_kind::BackendKind;
use crate::backends::compiled_backends;
use crate::checkpoint::CheckpointFile;
use crate::error::Result;

type OptionsFor = Arc<dyn Fn(&dyn Backend) -> Vec<(String, String)> + Send + Sync>;

/// The options of a run, and the methods that start one. It can be used again, and from several threads.
///
/// ```
/// use std::time::Duration;
///
/// use nondom::{BackendKind, Solver};
///
/// let solver = Solver::new().backend(BackendKind::Builtin).threads(2).time_limit(Duration::from_secs(60));
/// ```
///
/// Unless a backend is named, the strongest usable one is taken. If that refuses the model, as at a
/// licence's size limit, the next takes over.
#[derive(Clone, Default)]
#[must_use]
pub struct Solver {
    pub(super) settings: Settings,
    backends: Backends,
    pub(super) checkpoint: Option<CheckpointFile>,
    pub(super) options_for: Option<OptionsFor>,
}

/// The backends that a run may use.
#[derive(Clone, Default)]
enum Backends {
    #[default]
    AllUsable,
    Candidates(Vec<Arc<dyn Backend>>),
    Named(BackendKind),
    Custom(Arc<dyn Backend>),
}

impl Solver {
    /// With every default.
    pub fn new() -> Self {
        Self::default()
    }

    /// With these settings in place of the defaults.
    pub fn with_settings(settings: Settings) -> Self {
        Self { settings, ..Self::default() }
    }

    /// Uses this backend and no other. If it is not usable, a run is an [`Error::BackendUnusable`].
    ///
    /// [`Error::BackendUnusable`]: crate::Error::BackendUnusable
    pub fn backend(mut self, kind: BackendKind) -> Self {
        self.backends = Backends::Named(kind);
        self
    }

    /// Uses a backend of your own, and no other.
    pub fn custom_backend(mut self, backend: Arc<dyn Backend>) -> Self {
        self.backends = Backends::Custom(backend);
        self
    }

    /// Chooses among these backends, the strongest first, in place of all usable ones. The builtin one follows them.
    /// One that does not start is passed over, with a warning.
    #[doc(hidden)]
    pub fn candidates(mut self, backends: impl IntoIterator<Item = Arc<dyn Backend>>) -> Self {
        self.backends = Backends::Candidates(backends.into_iter().collect());
        self
    }

    /// Names the method. Default: [`Algorithm::Auto`].
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.settings.algorithm = algorithm;
        self
    }

    /// Sets the number of threads. Default: every core. The front does not depend on it.
    pub fn threads(mut self, threads: usize) -> Self {
        self.settings.threads = Some(threads);
        self
    }

    /// Stops a run after this time, with a partial front. Time spent on a backend that fails counts too.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.settings.time_limit = Some(limit);
        self
    }

    /// Sets [`Settings::gap`]: a front is enough once no missing point is better by more than this share of each range.
    pub fn gap(mut self, gap: f64) -> Self {
        self.settings.gap = gap;
        self
    }

    /// Asks for only so many nondominated points, chosen to make the gap small.
    pub fn points(mut self, count: usize) -> Self {
        self.settings.points = Some(count);
        self
    }

    /// Sets [`Settings::tolerance`], the share of each objective's range by which a point may be missed.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.settings.tolerance = tolerance;
        self
    }

    /// Sets [`Settings::feasibility_tolerance`], by which a row with rounded data may be missed.
    pub fn feasibility_tolerance(mut self, tolerance: f64) -> Self {
        self.settings.feasibility_tolerance = tolerance;
        self
    }

    /// Asks for only the part of the front in this range. Several ranges all apply.
    pub fn range(mut self, range: ObjectiveRange) -> Self {
        self.settings.ranges.push(range);
        self
    }

    /// Asks for only the part of the front that is this close to an objective's best value. The gap then refers to that part.
    pub fn within(mut self, allowance: Allowance) -> Self {
        self.settings.within.push(allowance);
        self
    }

    /// Adds a known solution. With `auto`, a partial front is at least as good as each that is feasible.
    pub fn start(mut self, start: Start) -> Self {
        self.settings.starts.push(start);
        self
    }

    /// Makes every vertex keep some values, whichever solutions are dropped: those of the variables that fit a pattern such as
    /// `"p_nom*"`, or that of a [`Quantity`](crate::Quantity).
    pub fn track(mut self, track: impl Into<Track>) -> Self {
        self.settings.track.push(track.into());
        self
    }

    /// Asks for only this part of the front; [`merge`](crate::merge) joins the parts.
    pub fn shard(mut self, shard: Shard) -> Self {
        self.settings.shard = Some(shard);
        self
    }

    /// Adds an option for the backend, such as `presolve` and `off` for HiGHS.
    pub fn solver_option(mut self, key: impl Into<String>, value: impl Into<String>) -> Self {
        self.settings.solver_options.push((key.into(), value.into()));
        self
    }

    /// Stops a run, with a partial front, when a clone of this is raised.
    pub fn interrupt(mut self, interrupt: Interrupt) -> Self {
        self.settings.interrupt = interrupt;
        self
    }

    /// Calls this as a run goes on, often and from any thread. It should return quickly.
    pub fn on_progress(mut self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.settings.observer = Some(Arc::new(observer));
        self
    }

    /// Goes on from this file, and saves the progress in it during a run and at its end.
    pub fn checkpoint(mut self, file: CheckpointFile) -> Self {
        self.settings.checkpoint = Some(file.checkpoint());
        self.checkpoint = Some(file);
        self
    }

    /// Adds options that only some backends know.
    #[cfg(feature = "command")]
    pub(crate) fn options_for(
        mut self,
        options: impl Fn(&dyn Backend) -> Vec<(String, String)> + Send + Sync + 'static,
    ) -> Self {
        self.options_for = Some(Arc::new(options));
        self
    }

    /// Those of a run that begins now.
    fn limits(&self) -> Limits {
        Limits::new(self.settings.time_limit, self.settings.interrupt.clone())
    }

    /// The one backend to use, if the caller gave one.
    pub(super) fn named_backend(&self) -> Result<Option<Arc<dyn Backend>>> {
        match &self.backends {
            Backends::Named(kind) => kind.usable_within(&self.limits()).map(Some),
            Backends::Custom(backend) => Ok(Some(backend.clone())),
            Backends::AllUsable | Backends::Candidates(_) => Ok(None),
        }
    }

    /// Those to choose from if none is named, the strongest first.
    pub(super) fn candidate_backends(&self) -> Vec<Arc<dyn Backend>> {
        match &self.backends {
            Backends::Candidates(candidates) => candidates.clone(),
            _ => compiled_backends().collect(),
        }
    }
}
