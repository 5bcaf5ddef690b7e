//! The count of a run's work.

/// The work that a run did.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Stats {
    /// The backend's name.
    pub backend: String,
    /// The algorithm that ran, or those that did, joined by `+`; never `auto`.
    pub algorithm: String,
    /// Mixed-integer programs given to the backend.
    pub milp_solves: u64,
    /// Linear programs solved or traced with the integers fixed.
    pub lp_solves: u64,
    /// Segments or cells that the backend was asked to prove or improve.
    pub segment_tests: u64,
    /// Linear programs with several objectives: the fronts of slices, or of parts of them, on the backend.
    pub slice_fronts: u64,
    /// Branch-and-bound nodes of the kernel, and those that the backend tells of.
    pub nodes: u64,
    /// Simplex pivots, likewise.
    pub pivots: u64,
    /// Answers of the backend that proved wrong, and were replaced.
    pub corrections: u64,
    /// The backend's time on the mixed-integer programs, summed over threads.
    pub milp_seconds: f64,
    /// The backend's time on the linear programs, summed over threads.
    pub lp_seconds: f64,
    /// Wall-clock time.
    pub seconds: f64,
}

impl Stats {
    pub(crate) fn count_solve(&mut self, is_linear: bool, seconds: f64) {
        *if is_linear { &mut self.lp_solves } else { &mut self.milp_solves } += 1;
        *if is_linear { &mut self.lp_seconds } else { &mut self.milp_seconds } += seconds;
    }

    /// Counts all the work of another run too.
    pub(crate) fn add_run(&mut self, other: &Self) {
        self.milp_solves = self.milp_solves.saturating_add(other.milp_solves);
        self.milp_seconds += other.milp_seconds;
        self.lp_solves = self.lp_solves.saturating_add(other.lp_solves);
        self.lp_seconds += other.lp_seconds;
        self.segment_tests = self.segment_tests.saturating_add(other.segment_tests);
        self.slice_fronts = self.slice_fronts.saturating_add(other.slice_fronts);
        self.nodes = self.nodes.saturating_add(other.nodes);
        self.pivots = self.pivots.saturating_add(other.pivots);
        self.corrections = self.corrections.saturating_add(other.corrections);
        self.seconds += other.seconds;
    }
}
