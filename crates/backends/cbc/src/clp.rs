//! Linear programs, through Clp's C interface: CBC's gives no duals and no warm start.
#![allow(unsafe_code, reason = "no crate binds Clp")]

use std::ffi::{c_int, c_void};
use std::ptr::null;

use nondom_core::oracle::{Answer, Mirror, Request, Verdict};

use crate::arrays::{Matrix, Sides};

#[link(name = "Clp")]
unsafe extern "C" {
    fn Clp_newModel() -> *mut c_void;
    fn Clp_deleteModel(model: *mut c_void);
    fn Clp_loadProblem(
        model: *mut c_void,
        columns: c_int,
        rows: c_int,
        starts: *const c_int,
        indices: *const c_int,
        values: *const f64,
        column_lower: *const f64,
        column_upper: *const f64,
        costs: *const f64,
        row_lower: *const f64,
        row_upper: *const f64,
    );
    fn Clp_setLogLevel(model: *mut c_void, level: c_int);
    fn Clp_setPrimalTolerance(model: *mut c_void, tolerance: f64);
    fn Clp_setMaximumIterations(model: *mut c_void, count: c_int);
    fn Clp_scaling(model: *mut c_void, mode: c_int);
    fn Clp_chgObjCoefficients(model: *mut c_void, costs: *const f64);
    fn Clp_chgColumnLower(model: *mut c_void, bounds: *const f64);
    fn Clp_chgColumnUpper(model: *mut c_void, bounds: *const f64);
    fn Clp_chgRowLower(model: *mut c_void, bounds: *const f64);
    fn Clp_chgRowUpper(model: *mut c_void, bounds: *const f64);
    fn Clp_primal(model: *mut c_void, values_pass: c_int) -> c_int;
    fn Clp_dual(model: *mut c_void, values_pass: c_int) -> c_int;
    fn Clp_secondaryStatus(model: *mut c_void) -> c_int;
    fn Clp_objectiveValue(model: *mut c_void) -> f64;
    fn Clp_getColSolution(model: *mut c_void) -> *const f64;
    fn Clp_getRowPrice(model: *mut c_void) -> *const f64;
}

const OPTIMAL: c_int = 0;
const PRIMAL_INFEASIBLE: c_int = 1;
const DUAL_INFEASIBLE: c_int = 2;
const ITERATION_LIMIT: c_int = 3;

/// The secondary statuses that say "optimal only as scaled".
const ONLY_AS_SCALED: std::ops::RangeInclusive<c_int> = 2..=4;

/// Its C interface has no interrupt, so it works in bursts of this many pivots.
const BURST: c_int = 2000;

pub(crate) struct Clp {
    model: *mut c_void,
    costs: Vec<f64>,
}

impl Clp {
    pub fn new(program: &Mirror) -> Self {
        let (matrix, columns, rows) =
            (Matrix::of(program), program.columns.len() as c_int, program.rows.len() as c_int);
        // SAFETY: the matrix is consistent with the sizes, and Clp copies it; null arrays mean defaults.
        unsafe {
            let model = Clp_newModel();
            Clp_setLogLevel(model, 0);
            Clp_setPrimalTolerance(model, 1e-9);
            Clp_setMaximumIterations(model, BURST);
            let (starts, indices, values) = (matrix.starts.as_ptr(), matrix.rows.as_ptr(), matrix.values.as_ptr());
            Clp_loadProblem(model, columns, rows, starts, indices, values, null(), null(), null(), null(), null());
            Self { model, costs: Vec::new() }
        }
    }

    /// The program has the rows and columns that were loaded.
    pub fn solve(&mut self, program: &Mirror, request: &Request<'_>) -> Answer {
        let (model, sides) = (self.model, Sides::of(program));
        // SAFETY: each array has a value for every column or row, and Clp copies it.
        unsafe {
            Clp_chgObjCoefficients(model, program.costs.as_ptr());
            Clp_chgColumnLower(model, sides.columns.0.as_ptr());
            Clp_chgColumnUpper(model, sides.columns.1.as_ptr());
            Clp_chgRowLower(model, sides.rows.0.as_ptr());
            Clp_chgRowUpper(model, sides.rows.1.as_ptr());
            Clp_scaling(model, if request.cautious { 0 } else { 3 });
        }
        let same_costs = std::mem::replace(&mut self.costs, program.costs.clone()) == program.costs;
        let mut status = self.run(if same_costs { Clp_dual } else { Clp_primal }, request);
        // SAFETY: the model is live.
        if status == OPTIMAL && ONLY_AS_SCALED.contains(&unsafe { Clp_secondaryStatus(model) }) {
            // SAFETY: the model is live.
            unsafe { Clp_scaling(model, 0) };
            status = self.run(Clp_primal, request);
        }
        if status == OPTIMAL && !same_costs {
            // The primal method leaves variables 1e-12 off their bounds, and the dual method puts them back.
            status = self.run(Clp_dual, request);
        }
        match status {
            // SAFETY: after a solve, Clp holds a value for every column and a price for every row.
            OPTIMAL => unsafe {
                let copy = |array: *const f64, length: usize| (0..length).map(|index| *array.add(index)).collect();
                let mut answer =
                    Answer::optimal(copy(Clp_getColSolution(model), program.columns.len()), Clp_objectiveValue(model));
                answer.duals = copy(Clp_getRowPrice(model), program.rows.len());
                answer
            },
            PRIMAL_INFEASIBLE => Answer::new(Verdict::Infeasible),
            DUAL_INFEASIBLE => Answer::new(Verdict::UnboundedIfFeasible),
            ITERATION_LIMIT => Answer::new(Verdict::Stopped),
            _ => Answer::new(Verdict::Unsure),
        }
    }

    fn run(&mut self, method: unsafe extern "C" fn(*mut c_void, c_int) -> c_int, request: &Request<'_>) -> c_int {
        let mut status = ITERATION_LIMIT;
        while status == ITERATION_LIMIT && !request.limits.are_reached() {
            // SAFETY: the model is live.
            status = unsafe { method(self.model, 0) };
        }
        status
    }
}

impl Drop for Clp {
    fn drop(&mut self) {
        // SAFETY: the model is live, and is not used again.
        unsafe { Clp_deleteModel(self.model) };
    }
}
