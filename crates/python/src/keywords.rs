//! Reads keywords into the command's own options, with an error that names the keyword at fault.

use std::fmt::Display;

use nondom::formats::printable;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict};
use pythonize::depythonize;
use serde::de::DeserializeOwned;

use crate::errors::OptionError;

/// Every field of `T` must be optional.
pub fn read_all<T: DeserializeOwned>(keywords: &Bound<'_, PyDict>) -> PyResult<T> {
    // serde does not say which field an error is from, so each is first read alone.
    for (name, value) in keywords {
        let alone = [(&name, &value)].into_py_dict(keywords.py())?;
        depythonize::<T>(&alone).map_err(|cause| refusal(&name, &value, cause))?;
    }
    Ok(depythonize(keywords)?)
}

pub fn read<T: DeserializeOwned>(name: &str, value: &Bound<'_, PyAny>) -> PyResult<T> {
    depythonize(value).map_err(|cause| refusal(name, value, cause))
}

fn refusal(name: impl Display, value: &Bound<'_, PyAny>, cause: impl Display) -> PyErr {
    let shown = value.repr().map_or_else(|_| "...".into(), |text| text.to_string());
    OptionError::new_err(printable(&format!("{name}={shown}: {cause}")))
}
