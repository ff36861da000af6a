//! `ptct._native`, the private module under the Python package in python/ptct.
//!
//! It converts values and keeps Python responsive. Defaults, documentation and result classes are
//! in the package, and python/ptct/_native.pyi gives the types.

mod draft;
mod function;
mod instance;
mod number;
mod schedule;
mod solving;
mod sources;
mod studies;
mod work;

use std::ffi::OsString;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

type Object<'a, 'py> = &'a Bound<'py, PyAny>;

/// Runs the command line, which takes over the process's signals.
#[pyfunction]
fn command_line(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| crate::cli::run(arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::command_line;
    #[pymodule_export]
    use super::instance::Instance;
    #[pymodule_export]
    use super::number::{brief, exact};
    #[pymodule_export]
    use super::solving::{check, gantt, grade, read_certificate, solve, write_file};
    #[pymodule_export]
    use super::sources::{generate, read_instance};
    #[pymodule_export]
    use super::studies::{report, study, worst_case};
    #[pymodule_export]
    use super::work::Limits;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

fn bad_value(cause: impl ToString) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

fn type_name(value: &Bound<'_, PyAny>) -> String {
    let name = value.get_type().name();
    name.map_or_else(|_| "object".to_owned(), |name| name.to_string())
}
