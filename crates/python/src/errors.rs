//! The package's exceptions, and which one each refusal becomes.

use nondom::formats::printable;
use nondom::{Error, SolveError};
use pyo3::{PyErr, import_exception};

import_exception!(nondom.errors, BackendError);
import_exception!(nondom.errors, FileError);
import_exception!(nondom.errors, InputError);
import_exception!(nondom.errors, OptionError);

pub fn raised(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    let text = printable(&error.to_string());
    match error {
        Error::Read { .. } | Error::Write { .. } => FileError::new_err(text),
        Error::BackendUnusable { .. } | Error::Solve(SolveError::Backend(_)) => BackendError::new_err(text),
        Error::Solve(SolveError::TooFewObjectives(_)) => {
            InputError::new_err(format!("{text}; name them, as in objectives={{\"cost\": ..., \"co2\": ...}}"))
        }
        _ => InputError::new_err(text),
    }
}
