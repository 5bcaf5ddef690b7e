//! Safe calls on one HiGHS instance. The `highs` crate owns it; `highs-sys` changes it in place.

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::ops::Bound::Included;
use std::ptr::null_mut;

use highs::RowProblem;
use highs_sys::*;
use nondom_core::oracle::{Bounds, Limits, OracleError};
use nondom_core::{Constraint, Model, Product};
use parking_lot::Mutex;

/// The codes of the callbacks that may interrupt the simplex, interior point, mixed-integer and quadratic solvers.
const INTERRUPT_CALLBACKS: [HighsInt; 4] = [1, 2, 6, 11];

/// That of the callback for each new incumbent.
const INCUMBENT_CALLBACK: HighsInt = 4;

/// Only the last so many incumbents are kept.
const MOST_INCUMBENTS: usize = 8;

/// What the callbacks of one run share.
struct Watch<'a> {
    limits: &'a Limits,
    columns: usize,
    incumbents: &'a Incumbents,
}

/// The best comes last.
pub(crate) type Incumbents = Mutex<Vec<Vec<f64>>>;

pub(crate) fn version() -> String {
    // SAFETY: it returns a static string.
    unsafe { CStr::from_ptr(Highs_version()) }.to_string_lossy().into_owned()
}

pub(crate) struct Handle(highs::Model);

// SAFETY: an instance has no tie to a thread between calls. Each thread that runs one gets a scheduler of its own.
unsafe impl Send for Handle {}

fn check(status: HighsInt, action: &str) -> Result<(), OracleError> {
    if status == STATUS_ERROR { Err(OracleError::Failed(format!("HiGHS refused to {action}"))) } else { Ok(()) }
}

type SetBounds = unsafe extern "C" fn(*mut c_void, HighsInt, *const HighsInt, *const f64, *const f64) -> HighsInt;

impl Handle {
    /// With the program's columns, and no rows.
    pub fn new(program: &Model) -> Result<Self, OracleError> {
        let mut problem = RowProblem::default();
        for variable in &program.variables {
            problem.add_column_with_integrality(
                0.0,
                (Included(variable.lower), Included(variable.upper)),
                variable.integer,
            );
        }
        highs::Model::try_new(problem).map(Self).map_err(|_| OracleError::Failed("HiGHS refused the variables".into()))
    }

    /// Returns whether HiGHS knows the option and takes the value.
    pub fn set_option(&mut self, name: &str, value: &str) -> bool {
        let (Ok(name), Ok(value)) = (CString::new(name), CString::new(value)) else { return false };
        // SAFETY: both strings outlive the call. This function parses the text for an option of any type.
        unsafe { Highs_setStringOptionValue(self.0.as_mut_ptr(), name.as_ptr(), value.as_ptr()) != STATUS_ERROR }
    }

    pub fn set_costs(&mut self, costs: &[f64]) -> Result<(), OracleError> {
        let last = costs.len() as HighsInt - 1;
        // SAFETY: there is a cost for each column of the range.
        check(unsafe { Highs_changeColsCostByRange(self.0.as_mut_ptr(), 0, last, costs.as_ptr()) }, "take the costs")
    }

    /// HiGHS takes the lower triangle of the Hessian, column by column.
    pub fn set_products(&mut self, products: &[Product]) -> Result<(), OracleError> {
        const TRIANGULAR: HighsInt = 1;
        let columns = self.0.num_cols();
        let starts: Vec<HighsInt> =
            (0..=columns).map(|j| products.partition_point(|product| product.0 < j) as HighsInt).collect();
        let (rows, values): (Vec<HighsInt>, Vec<f64>) =
            products.iter().map(|&(a, b, value)| (b as HighsInt, if a == b { 2.0 * value } else { value })).unzip();
        let (columns, count) = (columns as HighsInt, rows.len() as HighsInt);
        // SAFETY: there is a start for each column, the other arrays have the stated length, and HiGHS checks the indices.
        let status = unsafe {
            Highs_passHessian(
                self.0.as_mut_ptr(),
                columns,
                count,
                TRIANGULAR,
                starts.as_ptr(),
                rows.as_ptr(),
                values.as_ptr(),
            )
        };
        check(status, "take the quadratic terms")
    }

    pub fn set_column_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.set_bounds(Highs_changeColsBoundsBySet, bounds)
    }

    pub fn set_row_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.set_bounds(Highs_changeRowsBoundsBySet, bounds)
    }

    fn set_bounds(&mut self, set: SetBounds, bounds: &[Bounds]) -> Result<(), OracleError> {
        let (indices, (lower, upper)): (Vec<HighsInt>, (Vec<f64>, Vec<f64>)) =
            bounds.iter().map(|bounds| (bounds.index as HighsInt, (bounds.lower, bounds.upper))).unzip();
        // SAFETY: the three arrays have the stated length, and HiGHS checks the indices.
        let status = unsafe {
            set(self.0.as_mut_ptr(), indices.len() as HighsInt, indices.as_ptr(), lower.as_ptr(), upper.as_ptr())
        };
        check(status, "take some bounds")
    }

    pub fn add_row(&mut self, row: &Constraint) -> Result<(), OracleError> {
        let (columns, values): (Vec<HighsInt>, Vec<f64>) =
            row.terms.iter().map(|&(column, value)| (column as HighsInt, value)).unzip();
        let count = columns.len() as HighsInt;
        // SAFETY: both arrays have the stated length, and HiGHS checks the indices.
        let status = unsafe {
            Highs_addRow(self.0.as_mut_ptr(), row.lower, row.upper, count, columns.as_ptr(), values.as_ptr())
        };
        check(status, &format!("take the row `{}`; no coefficient may reach 1e15", row.name))
    }

    pub fn truncate_rows(&mut self, count: usize) -> Result<(), OracleError> {
        let (first, last) = (count as HighsInt, self.0.num_rows() as HighsInt - 1);
        if first > last {
            return Ok(());
        }
        // SAFETY: the instance is live, and HiGHS checks the range.
        check(unsafe { Highs_deleteRowsByRange(self.0.as_mut_ptr(), first, last) }, "remove rows")
    }

    /// Forgets the basis and the last solution.
    pub fn clear(&mut self) {
        // SAFETY: the instance is live.
        unsafe { Highs_clearSolver(self.0.as_mut_ptr()) };
    }

    /// A start that HiGHS rejects is no fault.
    pub fn set_start(&mut self, values: &[f64]) {
        let _ = self.0.try_set_solution(Some(values), None, None, None);
    }

    /// Solves, and returns the model's status.
    pub fn run(&mut self, limits: &Limits, incumbents: &Incumbents) -> HighsInt {
        let mut watch = Watch { limits, columns: self.0.num_cols(), incumbents };
        let highs = self.0.as_mut_ptr();
        // SAFETY: `watch` outlives the run, which is the only time that the callback is called.
        unsafe {
            Highs_setCallback(highs, Some(on_event), (&raw mut watch).cast());
            for callback in INTERRUPT_CALLBACKS.into_iter().chain([INCUMBENT_CALLBACK]) {
                Highs_startCallback(highs, callback);
            }
            // The clock that `time_limit` reads would otherwise add up over solves.
            Highs_zeroAllClocks(highs);
            Highs_run(highs);
            Highs_getModelStatus(highs)
        }
    }

    /// The columns' values and the rows' duals, if there is a solution.
    pub fn solution(&self) -> Option<(Vec<f64>, Vec<f64>)> {
        let (mut values, mut duals, mut status) = (vec![0.0; self.0.num_cols()], vec![0.0; self.0.num_rows()], 0);
        // SAFETY: the arrays have room for every column and row, and HiGHS skips null ones.
        unsafe {
            Highs_getIntInfoValue(self.0.as_ptr(), c"primal_solution_status".as_ptr(), &raw mut status);
            Highs_getSolution(self.0.as_ptr(), values.as_mut_ptr(), null_mut(), null_mut(), duals.as_mut_ptr());
        }
        (status != SOLUTION_STATUS_NONE).then_some((values, duals))
    }

    pub fn info(&self, name: &CStr) -> f64 {
        let mut value = f64::NEG_INFINITY;
        // SAFETY: the name and the value outlive the call.
        unsafe { Highs_getDoubleInfoValue(self.0.as_ptr(), name.as_ptr(), &raw mut value) };
        value
    }
}

unsafe extern "C" fn on_event(
    event: c_int,
    _: *const c_char,
    news: *const HighsCallbackDataOut,
    reply: *mut HighsCallbackDataIn,
    watch: *mut c_void,
) {
    // SAFETY: `run` passes a live watch to one thread, and HiGHS live or null news and reply.
    let (Some(watch), news, reply) = (unsafe { (watch.cast::<Watch<'_>>().as_mut(), news.as_ref(), reply.as_mut()) })
    else {
        return;
    };
    if event != INCUMBENT_CALLBACK {
        reply.into_iter().for_each(|reply| reply.user_interrupt = c_int::from(watch.limits.are_reached()));
    } else if let Some(news) =
        news.filter(|news| !news.mip_solution.is_null() && news.mip_solution_size as usize == watch.columns)
    {
        let mut incumbents = watch.incumbents.lock();
        if incumbents.len() > MOST_INCUMBENTS {
            incumbents.remove(0);
        }
        // SAFETY: HiGHS has stated the solution's length.
        incumbents.push(unsafe { std::slice::from_raw_parts(news.mip_solution, watch.columns) }.into());
    }
}
