//! Keeps the time limit and Ctrl-C in force while a file is read.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::{Duration, Instant};

use crate::Interrupt;

use crate::command::exit::{Code, Failure};

/// A small file is read whatever the limit, so that the run writes its partial result as usual.
const GRACE: Duration = Duration::from_secs(1);
const POLL: Duration = Duration::from_millis(50);

/// How long to wait for a file.
#[derive(Clone, Default)]
pub struct Patience {
    deadline: Option<Instant>,
    interrupt: Option<Interrupt>,
}

impl Patience {
    /// The limit counts from now.
    pub fn new(time_limit: Option<Duration>) -> Self {
        let deadline = time_limit.and_then(|limit| Instant::now().checked_add(limit)?.checked_add(GRACE));
        Self { deadline, interrupt: None }
    }

    /// For a command that already catches signals. Until then they end the process.
    pub fn or_until(mut self, interrupt: &Interrupt) -> Self {
        self.interrupt = Some(interrupt.clone());
        self
    }

    /// A read can block on a pipe, where it could check no flag. So it has a thread, which is left behind if need be.
    pub fn read<T: Send + 'static>(
        &self,
        name: &str,
        read: impl FnOnce() -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        if self.deadline.is_none() && self.interrupt.is_none() {
            return read();
        }
        let (sender, receiver) = channel();
        let thread = thread::Builder::new().spawn(move || drop(sender.send(read())));
        let thread =
            thread.map_err(|error| Failure::failed(format!("cannot start a thread to read {name}: {error}")))?;
        let cause = loop {
            match receiver.recv_timeout(POLL) {
                Ok(result) => {
                    // Signals are set up later, and for that no other thread may be left.
                    drop(thread.join());
                    return result;
                }
                Err(RecvTimeoutError::Disconnected) => return Err(Failure::failed(format!("reading {name} failed"))),
                Err(RecvTimeoutError::Timeout) => {}
            }
            if self.interrupt.as_ref().is_some_and(Interrupt::is_raised) {
                break "interrupted";
            }
            if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                break "the time limit was reached";
            }
        };
        let message = format!("{cause} while reading {name}, so there is no result; give the run more time");
        Err(Failure { code: Code::Stopped, message })
    }
}
