//! Optima that outlast a turn or a run. A method that begins again asks the same questions, and has their answers at once.

use std::sync::Arc;

use super::{Query, Solver};
use crate::engine::Abort;
use crate::instance::Point;
use crate::settings::Kind;

type Optimum = Result<Option<Arc<Point>>, Abort>;

impl Solver<'_> {
    /// Records each optimum that `work` asks for, and solves none that is on record.
    pub fn recalling<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.recalls, true);
        let result = work(self);
        self.recalls = before;
        result
    }

    pub(super) fn recall_or(
        &mut self,
        query: &Query,
        is_proof: bool,
        solve: impl FnOnce(&mut Self) -> Optimum,
    ) -> Optimum {
        if !self.recalls {
            return solve(self);
        }
        let journal = self.run.journal;
        let key = journal.key(Kind::Answer, query.numbers().chain([f64::from(is_proof)]));
        if let Some(optimum) = self.answers.get(&key).cloned().or_else(|| journal.answer(key, self.instance)) {
            self.pool.clear();
            self.found.extend(optimum.clone());
            return Ok(optimum);
        }
        let optimum = solve(self)?;
        journal.write(Kind::Answer, key, &optimum);
        self.answers.insert(key, optimum.clone());
        Ok(optimum)
    }
}
