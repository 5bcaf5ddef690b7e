//! Safe calls on the quadratic parts of a CPLEX problem.

use std::ffi::{c_char, c_int};
use std::ptr::null;

use cplex_rs::ffi::*;
use nondom_core::oracle::OracleError;
use nondom_core::{Constraint, Product};

use crate::problem::Problem;

impl Problem {
    /// CPLEX takes the whole Hessian, column by column.
    pub fn set_products(&self, products: &[Product]) -> Result<(), OracleError> {
        let mut entries: Vec<Product> =
            products.iter().flat_map(|&(a, b, value)| [(a, b, value), (b, a, value)]).collect();
        entries.sort_by_key(|&(column, row, _)| (column, row));
        entries.dedup_by(|later, kept| (later.0, later.1) == (kept.0, kept.1));
        let starts: Vec<c_int> =
            (0..=self.columns).map(|j| entries.partition_point(|entry| entry.0 < j) as c_int).collect();
        let counts: Vec<c_int> = starts.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let (rows, values): (Vec<c_int>, Vec<f64>) = entries
            .iter()
            .map(|&(column, row, value)| (row as c_int, if column == row { 2.0 * value } else { value }))
            .unzip();
        // SAFETY: there is a start and a count for each column, and they stay within the other two arrays.
        self.call(|env, lp| unsafe {
            CPXcopyquad(env, lp, starts.as_ptr(), counts.as_ptr(), rows.as_ptr(), values.as_ptr())
        })
    }

    pub fn add_quadratic_row(&self, row: &Constraint) -> Result<(), OracleError> {
        let (columns, values): (Vec<c_int>, Vec<f64>) =
            row.terms.iter().map(|&(column, value)| (column as c_int, value)).unzip();
        let (firsts, seconds, factors): (Vec<c_int>, Vec<c_int>, Vec<f64>) =
            row.products.iter().map(|&(a, b, value)| (a as c_int, b as c_int, value)).collect();
        for (sense, side) in [(b'G', row.lower), (b'L', row.upper)].into_iter().filter(|side| side.1.is_finite()) {
            // SAFETY: the arrays of the terms and of the products have their stated lengths, and CPLEX checks the indices.
            self.call(|env, lp| unsafe {
                CPXaddqconstr(
                    env,
                    lp,
                    columns.len() as c_int,
                    firsts.len() as c_int,
                    side,
                    c_int::from(sense as c_char),
                    columns.as_ptr(),
                    values.as_ptr(),
                    firsts.as_ptr(),
                    seconds.as_ptr(),
                    factors.as_ptr(),
                    null(),
                )
            })?;
        }
        Ok(())
    }

    /// Solves, and returns the solution's status; `None` if CPLEX wants leave to solve an objective that is not convex.
    pub fn optimize(&self) -> Result<Option<u32>, OracleError> {
        let method = match self.count(CPXgetprobtype) as u32 {
            CPXPROB_LP => CPXlpopt,
            CPXPROB_QP => CPXqpopt,
            CPXPROB_QCP => CPXbaropt,
            _ => CPXmipopt,
        };
        let mut is_convex = true;
        self.call(|env, lp| {
            // SAFETY: the problem is live.
            let status = unsafe { method(env, lp) };
            is_convex = status != CPXERR_Q_NOT_POS_DEF as c_int;
            if is_convex { status } else { 0 }
        })?;
        Ok(is_convex.then(|| self.count(CPXgetstat) as u32))
    }
}
