//! A started environment, which holds a licence.

use std::ffi::{CStr, c_int};

use nondom_core::oracle::OracleError;
use nondom_gurobi_common::{Seat, error_of};

use crate::library::{EmptyEnvironment, Env, Library};

const REMEDY: &str = "set GRB_LICENSE_FILE to a full licence, or use the backend gurobipy, which the licence from pip \
                      covers; `--features gurobipy` and `--features gurobi` both build it";

pub(crate) struct Environment {
    pub library: &'static Library,
    pub raw: Env,
}

// SAFETY: Gurobi lets an environment pass between threads, and `Seats` lends it to one at a time.
unsafe impl Send for Environment {}
// SAFETY: as above.
unsafe impl Sync for Environment {}

impl Environment {
    /// It begins empty, so that it writes neither a banner nor `gurobi.log`.
    pub fn start(library: &'static Library) -> Result<Self, OracleError> {
        let mut own = Self { library, raw: std::ptr::null_mut() };
        let [major, minor, patch] = library.version;
        // SAFETY: the first call fills in the pointer, and the others follow only if it has succeeded.
        unsafe {
            let code = match library.empty_environment {
                EmptyEnvironment::Plain(empty) => empty(&raw mut own.raw),
                EmptyEnvironment::Versioned(empty) => empty(&raw mut own.raw, major, minor, patch),
            };
            library.check(own.raw, code)?;
            library.check(own.raw, (library.set_integer_parameter)(own.raw, c"OutputFlag".as_ptr(), 0))?;
            library.check(own.raw, (library.start_environment)(own.raw))?;
        }
        Ok(own)
    }
}

impl Library {
    /// The error that a call's code stands for.
    ///
    /// # Safety
    /// The environment is that of the call, and is live or null.
    pub unsafe fn check(&self, environment: Env, code: c_int) -> Result<(), OracleError> {
        if code == 0 {
            return Ok(());
        }
        // SAFETY: a live environment has a null or a terminated message.
        let message = unsafe {
            let text = if environment.is_null() { std::ptr::null() } else { (self.error_message)(environment) };
            if text.is_null() { "no message".into() } else { CStr::from_ptr(text).to_string_lossy() }
        };
        Err(error_of(code, &message, REMEDY))
    }
}

impl Seat for Environment {
    fn is_alive(&self) -> bool {
        true
    }
}

impl Drop for Environment {
    fn drop(&mut self) {
        if !self.raw.is_null() {
            // SAFETY: each of its models held a lease on it, and so has been freed.
            unsafe { (self.library.free_environment)(self.raw) };
        }
    }
}
