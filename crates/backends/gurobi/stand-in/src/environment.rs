//! Parameters and licence seats.

use std::collections::HashMap;
use std::ffi::CString;
use std::sync::Arc;

use parking_lot::{Condvar, Mutex};

use crate::{Refusal, log, order};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Integer,
    Number,
    Text,
}

const PARAMETERS: [(Kind, &str); 3] = [
    (Kind::Integer, "outputflag logtoconsole threads presolve numericfocus solutionnumber mipfocus"),
    (Kind::Number, "cutoff mipgap mipgapabs intfeastol feasibilitytol optimalitytol barqcpconvtol nodelimit worklimit"),
    (Kind::Text, "logfile"),
];

static TAKEN: Mutex<usize> = Mutex::new(0);
static FREED: Condvar = Condvar::new();

/// A model has a copy of the environment that made it.
#[derive(Clone, Default)]
pub struct Environment {
    parameters: HashMap<String, f64>,
    pub message: CString,
    /// Shared with its copies.
    pub seat: Option<Arc<Seat>>,
}

pub struct Seat;

impl Environment {
    pub fn start(&mut self) -> Result<(), Refusal> {
        let is_full = |taken: &mut usize| *taken >= order("SEATS").unwrap_or(usize::MAX);
        let is_queue = order::<String>("QUEUE").is_some();
        let mut taken = TAKEN.lock();
        FREED.wait_while(&mut taken, |taken| is_queue && is_full(taken));
        if is_full(&mut taken) {
            return Err((10009, "Use limit of the stand-in's licence reached".into()));
        }
        *taken += 1;
        log("start");
        self.seat = Some(Arc::new(Seat));
        Ok(())
    }

    pub fn set(&mut self, name: &str, kind: Kind, value: f64) -> Result<(), Refusal> {
        let name = name.to_lowercase();
        if !PARAMETERS.iter().any(|(own, names)| *own == kind && names.split(' ').any(|known| known == name)) {
            return Err((10007, format!("Unknown parameter '{name}'")));
        }
        self.parameters.insert(name, value);
        Ok(())
    }

    pub fn get(&self, name: &str) -> Option<f64> {
        self.parameters.get(name).copied()
    }

    /// The code that an entry point returns.
    pub fn code(&mut self, result: Result<(), Refusal>) -> i32 {
        let Err((code, message)) = result else { return 0 };
        self.message = CString::new(message).unwrap();
        code
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        log("end");
        *TAKEN.lock() -= 1;
        FREED.notify_all();
    }
}
