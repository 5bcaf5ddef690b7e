//! Safe calls on one CPLEX problem.

use std::ffi::{c_char, c_int};
use std::ptr::{null, null_mut};

use cplex_rs::ffi::*;
use nondom_core::Constraint;
use nondom_core::oracle::{Bounds, OracleError};

use crate::environment::Environment;

type Done = Result<(), OracleError>;

const INFINITE: f64 = 1e20;

pub(crate) struct Problem {
    pub environment: Environment,
    raw: *mut cpxlp,
    pub columns: usize,
}

/// A row's sense, right-hand side and range. A free row must be empty: to CPLEX, even 1e20 is a finite side.
fn side(lower: f64, upper: f64) -> (c_char, f64, f64) {
    let (sense, right, range) = match (lower.is_finite(), upper.is_finite()) {
        _ if lower == upper => (b'E', lower, 0.0),
        (true, true) => (b'R', lower, upper - lower),
        (true, false) => (b'G', lower, 0.0),
        (false, true) => (b'L', upper, 0.0),
        (false, false) => (b'L', 1.0, 0.0),
    };
    (sense as c_char, right, range)
}

impl Problem {
    /// With this many continuous columns, and no rows.
    pub fn new(environment: Environment, columns: usize) -> Result<Self, OracleError> {
        let mut status = 0;
        // SAFETY: the name and the status outlive the call.
        let raw = unsafe { CPXcreateprob(environment.raw, &raw mut status, c"nondom".as_ptr()) };
        environment.check(status)?;
        let problem = Self { environment, raw, columns };
        // SAFETY: null arrays mean defaults.
        problem.call(|env, lp| unsafe {
            CPXnewcols(env, lp, columns as c_int, null(), null(), null(), null(), null_mut())
        })?;
        Ok(problem)
    }

    pub fn call(&self, function: impl FnOnce(*mut cpxenv, *mut cpxlp) -> c_int) -> Done {
        self.environment.check(function(self.environment.raw, self.raw))
    }

    pub fn count(&self, function: unsafe extern "C" fn(*const cpxenv, *const cpxlp) -> c_int) -> c_int {
        // SAFETY: the problem is live.
        unsafe { function(self.environment.raw, self.raw) }
    }

    fn all_columns(&self) -> Vec<c_int> {
        (0..self.columns as c_int).collect()
    }

    /// With a type for every column it is a mixed-integer program, and with none a linear one.
    pub fn set_types(&self, integers: Option<&[bool]>) -> Done {
        let types = integers.map(|integers| {
            (0..self.columns).map(|j| if integers[j] { b'I' } else { b'C' } as c_char).collect::<Vec<_>>()
        });
        // SAFETY: there is a type for every column.
        self.call(|env, lp| unsafe {
            match &types {
                Some(types) => CPXcopyctype(env, lp, types.as_ptr()),
                None => CPXchgprobtype(env, lp, CPXPROB_LP as c_int),
            }
        })
    }

    /// As an ordered set of type 1.
    pub fn add_pair(&self, pair: [usize; 2]) -> Done {
        let (kind, columns, weights) = (b'1' as c_char, pair.map(|column| column as c_int), [1.0, 2.0]);
        // SAFETY: there is one set, whose two arrays have the stated length.
        self.call(|env, lp| unsafe {
            CPXaddsos(env, lp, 1, 2, &raw const kind, &0, columns.as_ptr(), weights.as_ptr(), null_mut())
        })
    }

    pub fn set_costs(&self, costs: &[f64]) -> Done {
        let (columns, costs) = (self.all_columns(), &costs[..self.columns]);
        // SAFETY: both arrays have the stated length.
        self.call(|env, lp| unsafe { CPXchgobj(env, lp, columns.len() as c_int, columns.as_ptr(), costs.as_ptr()) })
    }

    pub fn set_column_bounds(&self, bounds: &[Bounds]) -> Done {
        let sides = bounds
            .iter()
            .flat_map(|bounds| [(b'L', bounds.lower), (b'U', bounds.upper)].map(|side| (bounds.index, side)));
        let (columns, (kinds, values)): (Vec<c_int>, (Vec<c_char>, Vec<f64>)) = sides
            .map(|(index, (kind, value))| (index as c_int, (kind as c_char, value.clamp(-INFINITE, INFINITE))))
            .unzip();
        // SAFETY: the three arrays have the stated length, and CPLEX checks the indices.
        self.call(|env, lp| unsafe {
            CPXchgbds(env, lp, columns.len() as c_int, columns.as_ptr(), kinds.as_ptr(), values.as_ptr())
        })
    }

    pub fn set_row_bounds(&self, bounds: &[Bounds]) -> Done {
        let (senses, rights, ranges): (Vec<c_char>, Vec<f64>, Vec<f64>) =
            bounds.iter().map(|bounds| side(bounds.lower, bounds.upper)).collect();
        let rows: Vec<c_int> = bounds.iter().map(|bounds| bounds.index as c_int).collect();
        let count = rows.len() as c_int;
        // SAFETY: every array has the stated length, and CPLEX checks the indices.
        unsafe {
            self.call(|env, lp| CPXchgsense(env, lp, count, rows.as_ptr(), senses.as_ptr()))?;
            self.call(|env, lp| CPXchgrhs(env, lp, count, rows.as_ptr(), rights.as_ptr()))?;
            let mut ranged = rows.iter().zip(&ranges).filter(|(_, range)| **range != 0.0);
            ranged.try_for_each(|(row, range)| self.call(|env, lp| CPXchgrngval(env, lp, 1, row, range)))
        }
    }

    /// Sets the coefficients of a row's terms, to these values times `factor`.
    pub fn set_terms(&self, row: usize, terms: &[(usize, f64)], factor: f64) -> Done {
        let (columns, values): (Vec<c_int>, Vec<f64>) =
            terms.iter().map(|&(column, value)| (column as c_int, factor * value)).unzip();
        let rows = vec![row as c_int; terms.len()];
        // SAFETY: the three arrays have the stated length, and CPLEX checks the indices.
        self.call(|env, lp| unsafe {
            CPXchgcoeflist(env, lp, rows.len() as c_int, rows.as_ptr(), columns.as_ptr(), values.as_ptr())
        })
    }

    pub fn add_row(&self, row: &Constraint) -> Done {
        let (columns, values): (Vec<c_int>, Vec<f64>) =
            row.terms.iter().map(|&(column, value)| (column as c_int, value)).unzip();
        let (index, count) = (self.count(CPXgetnumrows) as usize, columns.len() as c_int);
        // SAFETY: there is one row, whose two arrays have the stated length; null arrays mean defaults.
        self.call(|env, lp| unsafe {
            CPXaddrows(
                env,
                lp,
                0,
                1,
                count,
                null(),
                null(),
                &0,
                columns.as_ptr(),
                values.as_ptr(),
                null_mut(),
                null_mut(),
            )
        })?;
        self.set_row_bounds(&[Bounds { index, lower: row.lower, upper: row.upper }])
    }

    fn delete_from(
        &self,
        first: c_int,
        count: c_int,
        delete: unsafe extern "C" fn(*const cpxenv, *mut cpxlp, c_int, c_int) -> c_int,
    ) -> Done {
        // SAFETY: the range exists.
        if first < count { self.call(|env, lp| unsafe { delete(env, lp, first, count - 1) }) } else { Ok(()) }
    }

    pub fn truncate_rows(&self, count: usize) -> Done {
        self.delete_from(count as c_int, self.count(CPXgetnumrows), CPXdelrows)
    }

    /// Starts and pool entries would otherwise pile up, and each be tried again at every solve.
    pub fn replace_starts(&self, start: Option<&[f64]>) -> Done {
        self.delete_from(0, self.count(CPXgetsolnpoolnumsolns), CPXdelsolnpoolsolns)?;
        self.delete_from(0, self.count(CPXgetnummipstarts), CPXdelmipstarts)?;
        let (columns, Some(values)) = (self.all_columns(), start.map(|start| &start[..self.columns])) else {
            return Ok(());
        };
        let (count, effort) = (columns.len() as c_int, CPX_MIPSTART_SOLVEFIXED as c_int);
        // SAFETY: there is one start, whose two arrays have the stated length.
        self.call(|env, lp| unsafe {
            CPXaddmipstarts(env, lp, 1, count, &0, columns.as_ptr(), values.as_ptr(), &raw const effort, null_mut())
        })
    }

    /// Reads an array of `length` values, given its buffer and its last index.
    fn array(
        &self,
        length: usize,
        read: impl FnOnce(*mut cpxenv, *mut cpxlp, *mut f64, c_int) -> c_int,
    ) -> Result<Vec<f64>, OracleError> {
        let mut values = vec![0.0; length];
        if length > 0 {
            self.call(|env, lp| read(env, lp, values.as_mut_ptr(), length as c_int - 1))?;
        }
        Ok(values)
    }

    pub fn values(&self) -> Result<Vec<f64>, OracleError> {
        // SAFETY: the buffer holds the range.
        self.array(self.columns, |env, lp, buffer, last| unsafe { CPXgetx(env, lp, buffer, 0, last) })
    }

    pub fn duals(&self) -> Result<Vec<f64>, OracleError> {
        // SAFETY: the buffer holds the range.
        self.array(self.count(CPXgetnumrows) as usize, |env, lp, buffer, last| unsafe {
            CPXgetpi(env, lp, buffer, 0, last)
        })
    }

    pub fn pool(&self) -> Result<Vec<Vec<f64>>, OracleError> {
        let entry = |index| {
            // SAFETY: the buffer holds the range.
            self.array(self.columns, |env, lp, buffer, last| unsafe {
                CPXgetsolnpoolx(env, lp, index, buffer, 0, last)
            })
        };
        (0..self.count(CPXgetsolnpoolnumsolns)).map(entry).collect()
    }

    pub fn bound(&self, is_mip: bool) -> Result<f64, OracleError> {
        let read = if is_mip { CPXgetbestobjval } else { CPXgetobjval };
        // SAFETY: the buffer holds one value.
        Ok(self.array(1, |env, lp, buffer, _| unsafe { read(env, lp, buffer) })?[0])
    }
}

impl Drop for Problem {
    fn drop(&mut self) {
        // SAFETY: the problem is live, and its environment is dropped after it.
        unsafe { CPXfreeprob(self.environment.raw, &raw mut self.raw) };
    }
}
