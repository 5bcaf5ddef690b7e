//! Gives turns to the subsolvers of a portfolio, until one has reached the goal.
//!
//! Subsolvers on one side take turns by their shares. The kernel's work is counted, so without a backend the turns are the
//! same in every run. A backend's side gets the time that [`Sharing`] gives it: between the kernel's turns on one thread,
//! and beside them on more.

use std::sync::mpsc;
use std::time::Instant;

use parking_lot::Mutex;

use super::auto::{Entry, Method, Portfolio};
use super::sharing::Sharing;
use super::subsolver::{State, Subsolver};
use crate::engine::solver::Solver;
use crate::engine::{Abort, RaisedOnDrop, Work};
use crate::oracle::Budget;
use crate::oracle::limits::Interrupt;

/// A turn takes a subsolver this far past the next one, or by this share of the work so far if that is more.
const LEAST_LEAD: Work = 0.002;
const LEAD_SHARE: f64 = 0.25;

/// `make` gives the subsolver for a method, or `None` if that has no part in this search. `solver` is the backend's.
pub(crate) fn schedule<'s>(
    portfolio: &Portfolio,
    solver: &mut Solver<'_>,
    mut make: impl FnMut(Method) -> Option<Box<dyn Subsolver + 's>>,
) -> Result<(), Abort> {
    let run = solver.run;
    let [mut own, mut beside] = [&portfolio.own, &portfolio.beside].map(|entries| Side::new(entries, &mut make));
    if !portfolio.is_on_kernel || run.is_on_kernel() {
        return own.finish(solver);
    }
    // A refusal that came at the backend's first turn would waste the kernel's work until then.
    if portfolio.has_backend_in_reserve() {
        solver.check_backend()?;
    }
    let kernel = || Solver::new(&run.on_kernel());
    if beside.slots.is_empty() {
        own.finish(&mut kernel()?)
    } else if run.threads.count() == 1 {
        alternate((&mut own, &mut kernel()?), (&mut beside, solver))
    } else {
        run_side_by_side(&mut own, (&mut beside, solver))
    }
}

type Worker<'w, 's, 'a> = (&'w mut Side<'s>, &'w mut Solver<'a>);

fn alternate((own, kernel): Worker<'_, '_, '_>, (beside, backend): Worker<'_, '_, '_>) -> Result<(), Abort> {
    let mut sharing = Sharing::new(false);
    loop {
        let turn = match sharing.due().filter(|_| beside.has_task()) {
            Some(work) => beside.take_turn(backend, work)?.report_to(|time, gain| sharing.record_backend(time, gain)),
            None => {
                own.take_turn(kernel, sharing.kernel_turn())?.report_to(|time, gain| sharing.record_kernel(time, gain))
            }
        };
        if turn == State::Finished {
            return Ok(());
        }
    }
}

/// The backend stays on this thread, which holds its licence. It starts only between two of the kernel's turns, each of
/// which keeps the threads that it began with.
fn run_side_by_side(own: &mut Side<'_>, (beside, backend): Worker<'_, '_, '_>) -> Result<(), Abort> {
    let run = backend.run;
    let (sharing, kernel_has_ended) = (Mutex::new(Sharing::new(true)), Interrupt::default());
    let (start, starts) = mpsc::channel();
    let kernel_side = || {
        let (start, _ending) = (start, RaisedOnDrop(&kernel_has_ended));
        let mut kernel = Solver::new(&run.on_kernel())?;
        loop {
            let work = sharing.lock().kernel_turn();
            let turn = own.take_turn(&mut kernel, work)?;
            if turn.report_to(|time, gain| sharing.lock().record_kernel(time, gain)) == State::Finished {
                return Ok(());
            }
            if sharing.lock().due().is_some() && !run.threads.is_shared() {
                run.threads.set_shared(true);
                _ = start.send(());
            }
        }
    };
    // `None` if the kernel has ended first.
    let mut backend_side = |backend: &mut Solver<'_>| {
        for () in &starts {
            let due = || sharing.lock().due().filter(|_| !kernel_has_ended.is_raised());
            while let Some(work) = due().filter(|_| beside.has_task()) {
                let turn = beside.take_turn(backend, work);
                match turn.map(|turn| turn.report_to(|time, gain| sharing.lock().record_backend(time, gain))) {
                    Ok(State::Paused | State::Retired) => {}
                    end => return Some(end.map(drop)),
                }
            }
            run.threads.set_shared(false);
        }
        None
    };
    let result = std::thread::scope(|scope| {
        let kernel = std::thread::Builder::new().spawn_scoped(scope, kernel_side);
        let kernel = kernel.map_err(|error| Abort::failed(format!("could not start threads: {error}")))?;
        let dismissal = RaisedOnDrop(run.dismissal);
        let of_backend = backend.within(&Budget::of(&run.limits.until(&kernel_has_ended)), &mut backend_side);
        drop(dismissal);
        match (kernel.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), of_backend) {
            (Err(abort), _) if abort != Abort::Stopped => Err(abort),
            // The kernel's answer may rest on facts of the backend, so it stands only if that has not failed.
            (of_kernel, of_backend) => of_backend.unwrap_or(of_kernel),
        }
    });
    run.dismissal.lower();
    run.threads.set_shared(false);
    result
}

/// Subsolvers that take turns on one solver.
struct Side<'s> {
    slots: Vec<Slot<'s>>,
}

struct Slot<'s> {
    entry: Entry,
    subsolver: Box<dyn Subsolver + 's>,
    spent: Work,
    /// Its work beyond its head start, divided by its share. The subsolver that is furthest behind goes next.
    place: Work,
}

struct Turn {
    seconds: f64,
    gain: f64,
    state: State,
}

impl Turn {
    fn report_to(self, record: impl FnOnce(f64, f64)) -> State {
        record(self.seconds, self.gain);
        self.state
    }
}

impl<'s> Side<'s> {
    fn new(entries: &[Entry], make: &mut impl FnMut(Method) -> Option<Box<dyn Subsolver + 's>>) -> Self {
        let slot = |&entry: &Entry| {
            Some(Slot { entry, subsolver: make(entry.method)?, spent: 0.0, place: -entry.head_start / entry.share })
        };
        Self { slots: entries.iter().filter_map(slot).collect() }
    }

    fn has_task(&self) -> bool {
        self.slots.iter().any(|slot| slot.subsolver.has_task())
    }

    fn finish(&mut self, solver: &mut Solver<'_>) -> Result<(), Abort> {
        while self.take_turn(solver, Work::INFINITY)?.state != State::Finished {}
        Ok(())
    }

    /// A turn of at most about so much work. It ends the search if no subsolver is left, or the run is over.
    fn take_turn(&mut self, solver: &mut Solver<'_>, most: Work) -> Result<Turn, Abort> {
        let (mut ready, waiting): (Vec<usize>, Vec<usize>) =
            (0..self.slots.len()).partition(|&index| self.slots[index].subsolver.has_task());
        ready.sort_by(|&a, &b| self.slots[a].place.total_cmp(&self.slots[b].place));
        let &index = ready.first().ok_or(Abort::Stopped)?;
        let next = ready.get(1).map_or(Work::INFINITY, |&next| self.slots[next].place);
        let slot = &mut self.slots[index];
        let share = slot.entry.share * slot.subsolver.pace();
        let work = share * (next - slot.place + LEAST_LEAD.max(LEAD_SHARE * slot.place));
        let started = Instant::now();
        let was_serial = std::mem::replace(&mut solver.is_serial, slot.entry.is_serial);
        let report = slot.subsolver.take_turn(solver, work.min(most).min(slot.entry.most - slot.spent));
        solver.is_serial = was_serial;
        let report = report?;
        let seconds = started.elapsed().as_secs_f64();
        tracing::debug!(method = ?slot.entry.method, seconds, report.work, report.gain, ?report.state, "had a turn");

        slot.spent += report.work;
        slot.place += report.work / share;
        let (place, is_spent) = (slot.place, slot.spent >= slot.entry.most);
        // One that waits for a task does not save up work meanwhile.
        waiting.into_iter().for_each(|other| self.slots[other].place = self.slots[other].place.max(place));
        if report.state == State::Retired || is_spent {
            self.slots.remove(index);
        }
        if report.state != State::Finished && solver.run.is_over() {
            return Err(Abort::Stopped);
        }
        Ok(Turn { seconds, gain: report.gain, state: report.state })
    }
}
