//! `nondom._core`: the crate `nondom`, as the Python package needs it. `_core.pyi` has the types.
//!
//! Long calls release the GIL, and no solver thread ever takes it: Python polls for the progress and the log.

mod arrays;
mod backends;
mod choice;
mod errors;
mod front;
mod general;
mod keywords;
mod log;
mod products;
mod program;
mod run;
mod tables;

use pyo3::prelude::*;

#[pymodule]
mod _core {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::backends::usable_backends;
    #[pymodule_export]
    use crate::choice::{Duals, Point, Wish};
    #[pymodule_export]
    use crate::front::{Front, check_front_path, merge};
    #[pymodule_export]
    use crate::log::{set_log_level, take_log};
    #[pymodule_export]
    use crate::program::Program;
    #[pymodule_export]
    use crate::run::Run;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const HAS_HIGHS: bool = cfg!(feature = "with-highs");

    /// Runs the command line, and returns its exit code.
    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| nondom::command::run(arguments))
    }
}
