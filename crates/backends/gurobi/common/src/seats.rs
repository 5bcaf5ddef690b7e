//! Shares Gurobi's environments. Each takes a licence seat or a Compute Server job, so a thread has one at most, and
//! hands it on when it is done.
//!
//! A start can wait in a server's queue without end, and cannot be interrupted. So it runs on a thread of its own, and
//! whoever waits for it takes the first environment that comes free.

use std::collections::HashMap;
use std::sync::{Arc, Weak};
use std::thread::{self, ThreadId};
use std::time::Duration;

use nondom_core::Interrupt;
use nondom_core::oracle::{Limits, OracleError};
use parking_lot::{Condvar, Mutex};

const POLL: Duration = Duration::from_millis(20);

/// A started environment.
pub trait Seat: Send + Sync + 'static {
    /// Whether it is worth handing on.
    fn is_alive(&self) -> bool;
}

/// Its limits are reached once nobody wants the seat any more.
type Start<S> = dyn Fn(&Limits) -> Result<S, OracleError> + Send + Sync;

/// The environments of one backend. They end when it and every [`Lease`] have been dropped.
pub struct Seats<S> {
    start: Arc<Start<S>>,
    state: Mutex<State<S>>,
    changed: Condvar,
    has_closed: Interrupt,
}

struct State<S> {
    idle: Vec<S>,
    lent: HashMap<ThreadId, Weak<Lease<S>>>,
    /// Those that are idle or lent.
    started: usize,
    starting: usize,
    waiting: usize,
    /// Why the last start failed. While others have seats, that means that there are no more.
    refusal: Option<OracleError>,
}

/// One thread's seat.
pub struct Lease<S> {
    /// `None` only while it is handed back.
    seat: Option<S>,
    is_alive: fn(&S) -> bool,
    home: Arc<Seats<S>>,
    thread: ThreadId,
}

impl<S: Seat> Seats<S> {
    pub fn new(start: impl Fn(&Limits) -> Result<S, OracleError> + Send + Sync + 'static) -> Arc<Self> {
        let state =
            State { idle: Vec::new(), lent: HashMap::new(), started: 0, starting: 0, waiting: 0, refusal: None };
        let (changed, has_closed) = Default::default();
        Arc::new(Self { start: Arc::new(start), state: Mutex::new(state), changed, has_closed })
    }

    /// The seat that this thread has already, or an idle one, or a new one.
    pub fn take(self: &Arc<Self>, limits: &Limits) -> Result<Arc<Lease<S>>, OracleError> {
        let thread = thread::current().id();
        let mut state = self.state.lock();
        if let Some(lease) = state.lent.get(&thread).and_then(Weak::upgrade) {
            return Ok(lease);
        }
        if state.started + state.waiting == 0 {
            state.refusal = None;
        }
        state.waiting += 1;
        let seat = loop {
            if let Some(seat) = state.idle.pop() {
                break Ok(seat);
            }
            if let Some(refusal) = state.refusal.clone().filter(|_| state.starting == 0) {
                break Err(refusal);
            }
            if limits.are_reached() {
                break Err(OracleError::Stopped);
            }
            if state.refusal.is_none() && state.starting < state.waiting {
                if let Err(error) = self.start_one() {
                    break Err(OracleError::Failed(format!("cannot start a thread for Gurobi: {error}")));
                }
                state.starting += 1;
            }
            self.changed.wait_for(&mut state, POLL);
        };
        state.waiting -= 1;
        let lease = Arc::new(Lease { seat: Some(seat?), is_alive: S::is_alive, home: self.clone(), thread });
        state.lent.insert(thread, Arc::downgrade(&lease));
        Ok(lease)
    }

    fn start_one(self: &Arc<Self>) -> std::io::Result<()> {
        let (start, home) = (self.start.clone(), Arc::downgrade(self));
        let wanted = Limits::new(None, self.has_closed.clone());
        let work = move || {
            let seat = start(&wanted);
            let Some(home) = home.upgrade() else { return };
            let mut state = home.state.lock();
            state.starting -= 1;
            match seat {
                Ok(seat) => {
                    state.idle.push(seat);
                    state.started += 1;
                }
                Err(error) => state.refusal = Some(error),
            }
            home.changed.notify_all();
        };
        thread::Builder::new().spawn(work).map(drop)
    }
}

impl<S> Drop for Seats<S> {
    fn drop(&mut self) {
        self.has_closed.raise();
    }
}

impl<S> std::ops::Deref for Lease<S> {
    type Target = S;

    fn deref(&self) -> &S {
        self.seat.as_ref().expect("a lease has its seat until it is dropped")
    }
}

impl<S> Drop for Lease<S> {
    fn drop(&mut self) {
        let seat = self.seat.take().filter(self.is_alive);
        let mut state = self.home.state.lock();
        state.lent.remove(&self.thread);
        if seat.is_none() {
            state.started -= 1;
            state.refusal = None;
        }
        state.idle.extend(seat);
        self.home.changed.notify_all();
    }
}
