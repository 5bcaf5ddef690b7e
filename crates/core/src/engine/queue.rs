//! The work queue of every method that gives tasks to several threads.
//!
//! A method supplies an [`Agenda`], and says how to take a task from it and how to do one. The queue decides when a
//! thread waits and when it leaves. A thread whose budget is spent leaves alone, so the work can go on in a later turn.

use parking_lot::{Condvar, MappedMutexGuard, Mutex, MutexGuard};

use super::Abort;
use crate::oracle::Budget;

/// What a method's threads share: the open tasks, and whatever the tasks read and change.
pub(crate) trait Agenda {
    /// Whether any task is open. A running task may open more.
    fn has_tasks(&self) -> bool;
}

/// What an agenda has for a thread.
pub(crate) enum Next<Task> {
    Task(Task),
    /// It has dealt with a task by itself, and should be asked again.
    Again,
    /// Every open task must wait for a running one.
    Wait,
}

pub(crate) struct WorkQueue<A> {
    shared: Mutex<Shared<A>>,
    /// Signals that a task or the whole work has ended.
    changed: Condvar,
}

struct Shared<A> {
    agenda: A,
    running: usize,
    abort: Option<Abort>,
}

impl<A: Agenda> WorkQueue<A> {
    pub fn new(agenda: A) -> Self {
        Self { shared: Mutex::new(Shared { agenda, running: 0, abort: None }), changed: Condvar::new() }
    }

    /// Does tasks until none is left, the budget is spent, or one fails on any thread. Returns whether it did any.
    ///
    /// `take` runs under the lock, and `perform` does not. A task that is stopped must open itself again.
    pub fn work<Task>(
        &self,
        budget: &Budget,
        mut take: impl FnMut(&mut A) -> Result<Next<Task>, Abort>,
        mut perform: impl FnMut(Task) -> Result<(), Abort>,
    ) -> bool {
        let mut has_worked = false;
        while let Some(task) = self.next_task(budget, &mut take) {
            has_worked = true;
            let _running = Running(self);
            match perform(task) {
                Ok(()) => {}
                Err(Abort::Stopped) if budget.explains_a_stop() => break,
                Err(abort) => self.end(abort),
            }
        }
        has_worked
    }

    fn next_task<Task>(
        &self,
        budget: &Budget,
        take: &mut impl FnMut(&mut A) -> Result<Next<Task>, Abort>,
    ) -> Option<Task> {
        let mut shared = self.shared.lock();
        while shared.abort.is_none() && !budget.is_spent() {
            match if shared.agenda.has_tasks() { take(&mut shared.agenda) } else { Ok(Next::Wait) } {
                Ok(Next::Task(task)) => {
                    shared.running += 1;
                    return Some(task);
                }
                Ok(Next::Again) => {}
                Ok(Next::Wait) if shared.running == 0 => break,
                Ok(Next::Wait) => self.changed.wait(&mut shared),
                Err(abort) => abort.record_in(&mut shared.abort),
            }
        }
        self.changed.notify_all();
        None
    }

    /// `Ok` once every task is done.
    pub fn result(&self) -> Result<(), Abort> {
        let shared = self.shared.lock();
        let is_open = shared.agenda.has_tasks() || shared.running > 0;
        shared.abort.clone().or(is_open.then_some(Abort::Stopped)).map_or(Ok(()), Err)
    }

    /// The agenda, and why the work ended early if it did.
    pub fn finish(self) -> (A, Option<Abort>) {
        let abort = self.result().err();
        (self.shared.into_inner().agenda, abort)
    }
}

impl<A> WorkQueue<A> {
    /// Makes every thread leave after its present task.
    pub fn end(&self, abort: Abort) {
        abort.record_in(&mut self.shared.lock().abort);
        self.changed.notify_all();
    }

    pub fn has_ended_early(&self) -> bool {
        self.shared.lock().abort.is_some()
    }

    /// The agenda, for one thread at a time.
    pub fn lock(&self) -> MappedMutexGuard<'_, A> {
        self.lock_and_count().0
    }

    /// The same, with the number of tasks that have been taken and have not ended, the caller's included.
    pub fn lock_and_count(&self) -> (MappedMutexGuard<'_, A>, usize) {
        let shared = self.shared.lock();
        let running = shared.running;
        (MutexGuard::map(shared, |shared| &mut shared.agenda), running)
    }
}

/// Ends a task when it is dropped, so that even a panic leaves no thread waiting for it.
struct Running<'q, A>(&'q WorkQueue<A>);

impl<A> Drop for Running<'_, A> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.end(Abort::failed("a thread panicked"));
        }
        self.0.shared.lock().running -= 1;
        self.0.changed.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::oracle::Limits;
    use crate::oracle::limits::Interrupt;

    /// A task of depth `n` opens two of depth `n - 1`.
    struct Tree {
        open: Vec<u32>,
        done: usize,
    }

    impl Agenda for Tree {
        fn has_tasks(&self) -> bool {
            !self.open.is_empty()
        }
    }

    /// `each` is told how many tasks are done.
    fn grow(limits: &Limits, each: impl Fn(usize) -> Result<(), Abort> + Sync) -> (Tree, Option<Abort>) {
        let queue = WorkQueue::new(Tree { open: vec![9], done: 0 });
        let take = |tree: &mut Tree| Ok(tree.open.pop().map_or(Next::Wait, Next::Task));
        let perform = |depth: u32| {
            let mut tree = queue.lock();
            tree.open.extend(depth.checked_sub(1).into_iter().flat_map(|less| [less; 2]));
            tree.done += 1;
            each(tree.done)
        };
        std::thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| queue.work(&Budget::of(limits), take, perform));
            }
        });
        queue.finish()
    }

    #[test]
    fn threads_wait_for_the_tasks_that_others_open() {
        let (tree, abort) = grow(&Limits::default(), |_| Ok(()));
        assert_eq!((tree.done, tree.open.len(), abort), (1023, 0, None));
    }

    #[test]
    fn no_task_begins_after_a_limit_and_the_rest_stay_open() {
        for (last, expected) in [(100, Some(Abort::Stopped)), (1023, None)] {
            let interrupt = Interrupt::default();
            let (tree, abort) = grow(&Limits::new(None, interrupt.clone()), |done| {
                if done == last {
                    interrupt.raise();
                }
                Ok(())
            });
            assert!((last..last + 4).contains(&tree.done));
            assert_eq!((tree.open.is_empty(), abort), (expected.is_none(), expected));
        }
    }

    #[test]
    fn a_failure_or_a_panic_ends_every_thread() {
        let failure = Abort::failed("no");
        let (tree, abort) = grow(&Limits::default(), |done| if done >= 10 { Err(failure.clone()) } else { Ok(()) });
        assert_eq!((tree.done < 14, abort), (true, Some(failure)));
        assert!(std::panic::catch_unwind(|| grow(&Limits::default(), |_| panic!("in the first task"))).is_err());
    }
}
