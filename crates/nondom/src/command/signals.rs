//! The signals that stop a run.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::Interrupt;
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::command::exit::Failure;

/// From now on Ctrl-C and SIGTERM stop the run, and no longer kill it. Call it before any thread is started.
///
/// A repeat changes nothing: `timeout` and some shells send one signal twice, and the result must still be written.
pub fn interrupt_on_signals() -> Result<Interrupt, Failure> {
    catch().map_err(|error| Failure::failed(format!("cannot catch signals: {error}")))
}

fn catch() -> io::Result<Interrupt> {
    let flag = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, flag.clone())?;
    }
    let interrupt = Interrupt::from(flag);
    #[cfg(unix)]
    keep_ctrl_c_from_solvers(interrupt.clone())?;
    Ok(interrupt)
}

/// A solver's library may swap in a handler of its own, which swallows Ctrl-C. No handler sees a blocked signal,
/// so this thread and all that it starts block it, and one of them waits for it.
#[cfg(unix)]
fn keep_ctrl_c_from_solvers(interrupt: Interrupt) -> io::Result<()> {
    use nix::sys::signal::{SigSet, Signal};

    let ctrl_c = SigSet::from(Signal::SIGINT);
    ctrl_c.thread_block()?;
    let wait = move || {
        while ctrl_c.wait().is_ok() {
            interrupt.raise();
        }
    };
    // Without a thread to wait for it, the handler is the best that there is.
    if std::thread::Builder::new().spawn(wait).is_err() {
        ctrl_c.thread_unblock()?;
    }
    Ok(())
}
