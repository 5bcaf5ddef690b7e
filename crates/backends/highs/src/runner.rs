//! Solves on a thread that can be left behind. In some phases HiGHS looks at neither its clock nor its callbacks for seconds.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use highs_sys::HighsInt;
use nondom_core::oracle::{Limits, OracleError};

use crate::handle::{Handle, Incumbents};

/// After the run's limits, HiGHS has so many polls to hand over its bound.
const POLL: Duration = Duration::from_millis(50);
const POLLS_OF_GRACE: u32 = 6;

/// That of a main thread.
const STACK_BYTES: usize = 8 << 20;

pub(crate) struct Runner {
    here: Option<Handle>,
    /// The solve that was left behind. It frees the instance when it ends, unless that is asked for again.
    away: Option<Receiver<(Handle, HighsInt)>>,
}

impl Runner {
    pub fn new(handle: Handle) -> Self {
        Self { here: Some(handle), away: None }
    }

    /// It waits for a solve that was left behind.
    pub fn handle(&mut self) -> Result<&mut Handle, OracleError> {
        if let Some(away) = self.away.take() {
            self.here = away.recv().ok().map(|(handle, _)| handle);
        }
        self.here.as_mut().ok_or_else(lost)
    }

    /// The status, or `None` if the solve was left behind; and the incumbents on the way.
    pub fn run(
        &mut self,
        limits: &Limits,
        may_be_long: bool,
    ) -> Result<(Option<HighsInt>, Vec<Vec<f64>>), OracleError> {
        let incumbents = Arc::new(Incumbents::default());
        let status = match may_be_long {
            true => self.run_apart(limits, incumbents.clone())?,
            false => Some(self.handle()?.run(limits, &incumbents)),
        };
        Ok((status, std::mem::take(&mut incumbents.lock())))
    }

    fn run_apart(&mut self, limits: &Limits, incumbents: Arc<Incumbents>) -> Result<Option<HighsInt>, OracleError> {
        self.handle()?;
        let (mut handle, own_limits, (sender, receiver)) =
            (self.here.take().ok_or_else(lost)?, limits.clone(), channel());
        let solve = move || {
            let status = handle.run(&own_limits, &incumbents);
            _ = sender.send((handle, status));
        };
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(solve);
        thread.map_err(|error| OracleError::Failed(format!("could not start a thread for HiGHS: {error}")))?;
        let mut late_polls = 0;
        while late_polls < POLLS_OF_GRACE {
            match receiver.recv_timeout(POLL) {
                Ok((handle, status)) => {
                    self.here = Some(handle);
                    return Ok(Some(status));
                }
                Err(RecvTimeoutError::Timeout) => late_polls += u32::from(limits.are_final()),
                Err(RecvTimeoutError::Disconnected) => return Err(lost()),
            }
        }
        self.away = Some(receiver);
        Ok(None)
    }
}

fn lost() -> OracleError {
    OracleError::Failed("the thread of HiGHS has ended without an answer".into())
}
