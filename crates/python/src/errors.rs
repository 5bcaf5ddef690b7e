//! The package's exceptions, and which one each refusal becomes.

use nondom::{Error, SolveError};
use pyo3::{PyErr, import_exception};

import_exception!(nondom.errors, BackendError);
import_exception!(nondom.errors, FileError);
import_exception!(nondom.errors, InputError);
import_exception!(nondom.errors, OptionError);

pub fn raised(error: impl Into<Error>) -> PyErr {
    match error.into() {
        error @ (Error::Read { .. } | Error::Write { .. }) => FileError::new_err(error.to_string()),
        error @ (Error::BackendUnusable { .. } | Error::Solve(SolveError::Backend(_))) => {
            BackendError::new_err(error.to_string())
        }
        error @ Error::Solve(SolveError::TooFewObjectives(_)) => {
            InputError::new_err(format!("{error}; name them, as in objectives={{\"cost\": ..., \"co2\": ...}}"))
        }
        error => InputError::new_err(error.to_string()),
    }
}
