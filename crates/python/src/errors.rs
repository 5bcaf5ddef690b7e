//! The package's exceptions, and which one each refusal becomes.

use nondom::formats::printable;
use nondom::{Error, SolveError};
use pyo3::{PyErr, import_exception};

import_exception!(nondom.errors, BackendError);
import_exception!(nondom.errors, FileError);
import_exception!(nondom.errors, InputError);
import_exception!(nondom.errors, NondomError);
import_exception!(nondom.errors, OptionError);

/// What the solver's messages say of the command, and the same for Python.
const SPELLINGS: [(&str, &str); 7] = [
    ("`pick --model`", "pick()"),
    ("`--solutions all`", "solutions=\"all\""),
    ("any --sense and --objective", "sense= and objectives="),
    ("; --diagram-memory", "; diagram_memory="),
    ("; --epsilon", "; epsilon="),
    ("larger --epsilon", "larger epsilon="),
    ("larger --tolerance", "larger tolerance="),
];

/// A message of the solver, fit for a terminal and with keywords in place of flags.
pub fn in_keywords(message: &str) -> String {
    SPELLINGS.iter().fold(printable(message), |text, (flag, keyword)| text.replace(flag, keyword))
}

pub fn raised(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    let text = in_keywords(&error.to_string());
    match error {
        Error::Read { .. } | Error::Write { .. } => FileError::new_err(text),
        Error::BackendUnusable { .. } | Error::Solve(SolveError::Backend(_)) => BackendError::new_err(text),
        Error::Solve(SolveError::Stopped(_)) => NondomError::new_err(text),
        Error::Solve(SolveError::TooFewObjectives(_)) => {
            InputError::new_err(format!("{text}; name them, as in objectives={{\"cost\": ..., \"co2\": ...}}"))
        }
        _ => InputError::new_err(text),
    }
}
