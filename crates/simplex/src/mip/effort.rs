//! What each technique has cost, beside what it has brought. Effort is in about nanoseconds, counted and never timed.

/// The effort to visit one term of a row.
pub(super) const TERM: f64 = 2.0;

/// A technique runs while its balance is not negative. It gets a small share of the search's effort in any case,
/// so that one that has turned itself down is tried again now and then.
#[derive(Clone, Copy, Default)]
pub(super) struct Account {
    balance: f64,
}

impl Account {
    pub fn is_open(self) -> bool {
        self.balance >= 0.0
    }

    pub fn earn(&mut self, effort: f64) {
        self.balance += effort;
    }

    pub fn spend(&mut self, effort: f64) {
        self.balance -= effort;
    }
}

/// Passes over ever more turns of a technique that keeps failing.
#[derive(Clone, Copy, Default)]
pub(super) struct Backoff {
    failures: u32,
    to_skip: u32,
}

impl Backoff {
    const MOST_FAILURES: u32 = 4;

    /// Asking uses up a turn.
    pub fn is_due(&mut self) -> bool {
        let is_due = self.to_skip == 0;
        self.to_skip = self.to_skip.saturating_sub(1);
        is_due
    }

    pub fn record(&mut self, has_paid: bool) {
        self.failures = if has_paid { 0 } else { Self::MOST_FAILURES.min(self.failures + 1) };
        self.to_skip = (1 << self.failures) - 1;
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Accounts {
    /// The effort of the nodes themselves, in all searches so far.
    pub search: f64,
    /// That of a tree lately; 0 before the first with cuts.
    pub usual_tree: f64,
    pub propagation: Account,
    pub strong_branching: Account,
    pub separation: Account,
    pub diving: Account,
    pub neighbourhood: Account,
    pub cores: Account,
}

impl Accounts {
    /// Gives each technique its share of a node's effort.
    pub fn count_node(&mut self, effort: f64) {
        self.search += effort;
        self.propagation.earn(0.02 * effort);
        self.strong_branching.earn(0.1 * effort);
        self.separation.earn(0.04 * effort);
        self.diving.earn(0.02 * effort);
        self.neighbourhood.earn(0.05 * effort);
        self.cores.earn(0.05 * effort);
    }
}

/// What a tree has done in all its searches.
#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub searches: u64,
    pub nodes: u64,
    pub cores: u64,
    /// The offers that have lowered the cutoff.
    pub improvements: u64,
}
