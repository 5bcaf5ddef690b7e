//! A CPLEX environment: its parameters, its errors, and the flag that stops it.

use std::ffi::{CStr, CString, c_char, c_int};
use std::ptr::null;
use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering};
use std::time::Duration;

use cplex_rs::ffi::*;
use nondom_core::oracle::{Limits, OracleError};
use parking_lot::Mutex;

const RESTRICTED_VERSION: c_int = 1016;
const POLL: Duration = Duration::from_millis(25);

pub(crate) struct Environment {
    pub raw: *mut cpxenv,
    alarm: Arc<Alarm>,
}

/// CPLEX polls a flag. A thread raises it when the running solve's limits are reached.
#[derive(Default)]
struct Alarm {
    limits: Mutex<Limits>,
    flag: AtomicI32,
}

impl Alarm {
    fn update(&self, new: Option<&Limits>) {
        let mut limits = self.limits.lock();
        if let Some(new) = new {
            limits.clone_from(new);
        }
        self.flag.store(limits.are_reached().into(), Ordering::Relaxed);
    }
}

fn describe(environment: *const cpxenv, status: c_int) -> String {
    let mut buffer = [0 as c_char; CPXMESSAGEBUFSIZE as usize];
    // SAFETY: the buffer has the size that CPLEX asks for, and stays an empty string if the code is unknown.
    let text = unsafe {
        CPXgeterrorstring(environment, status, buffer.as_mut_ptr());
        CStr::from_ptr(buffer.as_ptr()).to_string_lossy().split_whitespace().collect::<Vec<&str>>().join(" ")
    };
    if text.is_empty() { format!("CPLEX error {status}") } else { text }
}

impl Environment {
    pub fn open() -> Result<Self, OracleError> {
        let mut status = 0;
        // SAFETY: the status outlives the call.
        let raw = unsafe { CPXopenCPLEX(&raw mut status) };
        if raw.is_null() {
            let cause = describe(null(), status);
            return Err(OracleError::Unavailable(format!(
                "{cause}; set CPLEX_PATH to a licensed CPLEX Studio's cplex folder, and build again"
            )));
        }
        let environment = Self { raw, alarm: Arc::default() };
        // SAFETY: the flag outlives the environment, which `drop` closes first.
        environment.check(unsafe { CPXsetterminate(raw, environment.alarm.flag.as_ptr()) })?;
        let alarm = Arc::downgrade(&environment.alarm);
        let watch = move || {
            while alarm.upgrade().map(|alarm| alarm.update(None)).is_some() {
                std::thread::sleep(POLL);
            }
        };
        std::thread::Builder::new()
            .spawn(watch)
            .map_err(|error| OracleError::Failed(format!("cannot start a thread: {error}")))?;
        Ok(environment)
    }

    pub fn version(&self) -> String {
        // SAFETY: a live environment has a version string.
        unsafe { CStr::from_ptr(CPXversion(self.raw)) }.to_string_lossy().into_owned()
    }

    /// Makes these the limits of the solves that follow.
    pub fn watch(&self, limits: &Limits) {
        self.alarm.update(Some(limits));
    }

    pub fn check(&self, status: c_int) -> Result<(), OracleError> {
        match status {
            0 => Ok(()),
            RESTRICTED_VERSION => Err(OracleError::SizeLimit(
                "the model is over the size limit of CPLEX's free Community Edition, 1,000 variables and 1,000 rows; \
                 use a licensed CPLEX or another backend"
                    .into(),
            )),
            _ => Err(OracleError::Failed(describe(self.raw, status))),
        }
    }

    /// The name may leave out `CPXPARAM_`. `LogFile` is no parameter of CPLEX's, but works as Gurobi's does.
    pub fn set(&self, name: &str, value: &str) -> Result<(), OracleError> {
        let is_set = [name.into(), format!("CPXPARAM_{name}")].iter().any(|name| self.try_set(name, value) == Some(0));
        if is_set {
            Ok(())
        } else {
            Err(OracleError::BadOption(format!("CPLEX has no parameter `{name}` that takes `{value}`")))
        }
    }

    fn try_set(&self, name: &str, value: &str) -> Option<c_int> {
        if name == "LogFile" {
            let path = CString::new(value).ok()?;
            // SAFETY: both strings outlive the call.
            return Some(unsafe { CPXsetlogfilename(self.raw, path.as_ptr(), c"a".as_ptr()) });
        }
        let (name, text, mut number, mut kind) = (CString::new(name).ok()?, CString::new(value).ok()?, 0, 0);
        // SAFETY: the strings and the outputs outlive the calls, and each setter gets its own type.
        unsafe {
            if CPXgetparamnum(self.raw, name.as_ptr(), &raw mut number) != 0
                || CPXgetparamtype(self.raw, number, &raw mut kind) != 0
            {
                return None;
            }
            Some(match kind as u32 {
                CPX_PARAMTYPE_DOUBLE => CPXsetdblparam(self.raw, number, value.parse().ok()?),
                CPX_PARAMTYPE_STRING => CPXsetstrparam(self.raw, number, text.as_ptr()),
                _ => CPXsetlongparam(self.raw, number, value.parse().ok()?),
            })
        }
    }
}

impl Drop for Environment {
    fn drop(&mut self) {
        // SAFETY: the environment is live, and is not used again.
        unsafe { CPXcloseCPLEX(&raw mut self.raw) };
    }
}
