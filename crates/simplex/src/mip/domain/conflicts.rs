//! Sets of bounds that cannot all hold, as conflict analysis has learnt them. Each is watched by two of its bounds.

/// A pool forgets the less useful half of its conflicts beyond this number.
const MOST_CONFLICTS: usize = 2000;

/// A column is at most a value, or at least that.
#[derive(Clone, Copy, Debug)]
pub(in crate::mip) struct Bound {
    pub column: usize,
    pub is_upper: bool,
    pub value: f64,
}

impl Bound {
    pub fn holds(self, lower: &[f64], upper: &[f64]) -> bool {
        if self.is_upper { upper[self.column] <= self.value } else { lower[self.column] >= self.value }
    }

    pub(super) fn line(self) -> usize {
        2 * self.column + usize::from(self.is_upper)
    }
}

#[derive(Clone, Debug)]
pub(in crate::mip) struct Conflict {
    /// The first two are watched. A cap on the parameter is one of them, so the conflict holds for the whole front.
    pub bounds: Vec<Bound>,
    /// It holds for the solutions that cost at most this.
    pub cutoff: f64,
    /// Whether it rests on the costs or on a row whose bounds may move.
    pub is_passing: bool,
    /// The count of conflicts learnt when it was last of use.
    pub(super) last_use: u64,
}

#[derive(Clone, Default)]
pub(super) struct Conflicts {
    pub all: Vec<Conflict>,
    /// For each bound of each column. It is empty until there is a conflict.
    pub watches: Vec<Vec<u32>>,
    pub learnt: u64,
}

impl Conflicts {
    pub fn add(&mut self, conflict: Conflict, columns: usize) {
        self.watches.resize(2 * columns, Vec::new());
        conflict.bounds.iter().take(2).for_each(|bound| self.watches[bound.line()].push(self.all.len() as u32));
        self.all.push(conflict);
    }

    /// It can make room only while no bound on the trail rests on a conflict.
    pub fn is_full(&self) -> bool {
        self.all.len() >= 2 * MOST_CONFLICTS
    }

    pub fn make_room(&mut self) {
        if self.all.len() > MOST_CONFLICTS {
            self.all.sort_by_key(|conflict| std::cmp::Reverse(conflict.last_use));
            self.all.truncate(MOST_CONFLICTS / 2);
            self.retain(|_| true);
        }
    }

    pub fn retain(&mut self, keeps: impl Fn(&Conflict) -> bool) {
        let columns = self.watches.len() / 2;
        self.watches.iter_mut().for_each(Vec::clear);
        std::mem::take(&mut self.all).into_iter().filter(keeps).for_each(|conflict| self.add(conflict, columns));
    }
}
