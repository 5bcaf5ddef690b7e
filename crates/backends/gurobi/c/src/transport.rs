//! Carries changes to a model of the C library. It mirrors `worker.py` of the gurobipy backend.

use std::ffi::{CStr, CString, c_char, c_int};
use std::ptr::{null, null_mut};
use std::sync::Arc;

use nondom_core::oracle::{Limits, OracleError};
use nondom_gurobi_common::{Attribute, Change, Lease, MOST_POOLED, Report, Sum, Transport};

use crate::environment::Environment;
use crate::library::{Data, Library, Model};

const OPTIMAL: c_int = 2;
const SOS_TYPE1: c_int = 1;

type Outcome<T = ()> = Result<T, OracleError>;

/// One model. It has a copy of its environment's parameters.
pub(crate) struct Handle {
    library: &'static Library,
    raw: Model,
    columns: usize,
    rows: usize,
    sets: usize,
    _lease: Arc<Lease<Environment>>,
}

/// Calls an entry point that takes the model first, and checks its code.
macro_rules! call {
    ($handle:expr, $entry:ident($($argument:expr),*)) => {
        // SAFETY: the model is live, each array outlives the call and has the length that is passed with it, and Gurobi
        // checks the indices.
        unsafe {
            let code = ($handle.library.$entry)($handle.raw, $($argument),*);
            $handle.library.check(($handle.library.environment_of)($handle.raw), code)
        }
    };
}

fn indices(list: impl IntoIterator<Item = usize>) -> Vec<c_int> {
    list.into_iter().map(|index| index as c_int).collect()
}

/// A sum as the arrays that Gurobi takes.
struct Arrays {
    columns: Vec<c_int>,
    values: Vec<f64>,
    firsts: Vec<c_int>,
    seconds: Vec<c_int>,
    factors: Vec<f64>,
}

impl From<Sum> for Arrays {
    fn from(Sum { terms, products }: Sum) -> Self {
        let (columns, values) = terms.iter().map(|&(column, value)| (column as c_int, value)).unzip();
        let (firsts, seconds, factors) =
            products.iter().map(|&(a, b, value)| (a as c_int, b as c_int, value)).collect();
        Self { columns, values, firsts, seconds, factors }
    }
}

impl Handle {
    pub fn new(lease: Arc<Lease<Environment>>) -> Outcome<Self> {
        let (library, environment, mut raw) = (lease.library, lease.raw, null_mut());
        // SAFETY: the environment is live, and with no columns every array may be null.
        unsafe {
            let name = c"nondom".as_ptr();
            let code = (library.new_model)(environment, &raw mut raw, name, 0, null(), null(), null(), null(), null());
            library.check(environment, code)?;
        }
        Ok(Self { library, raw, columns: 0, rows: 0, sets: 0, _lease: lease })
    }

    /// Gurobi keeps changes pending, and the indices of rows shift only when it takes them in.
    fn update(&self) -> Outcome {
        call!(self, update())
    }

    fn change(&mut self, change: Change) -> Outcome {
        match change {
            Change::AddColumns { count } => {
                for _ in 0..count {
                    call!(self, add_column(0, null(), null(), 0.0, 0.0, 0.0, b'C' as c_char, null()))?;
                }
                self.columns += count;
                self.update()
            }
            Change::SetColumns { attribute, columns, values } => {
                let name = match attribute {
                    Attribute::LB => c"LB",
                    Attribute::UB => c"UB",
                    Attribute::Obj => c"Obj",
                    Attribute::Start => c"Start",
                };
                self.set_numbers(name, &columns.map_or_else(|| indices(0..self.columns), indices), &values)
            }
            Change::SetTypes { columns, kind } => {
                self.set_letters(c"VType", &indices(columns), std::iter::repeat(kind))
            }
            Change::SetPairs { pairs } => self.set_pairs(&pairs),
            Change::AddRow { columns, values } => {
                let (count, columns) = (columns.len().min(values.len()) as c_int, indices(columns));
                self.rows += 1;
                call!(self, add_row(count, columns.as_ptr(), values.as_ptr(), b'<' as c_char, 0.0, null()))
            }
            Change::SetRows { rows, senses, sides } => {
                let rows = indices(rows);
                self.update()?;
                self.set_letters(c"Sense", &rows, senses.into_iter())?;
                self.set_numbers(c"RHS", &rows, &sides)
            }
            Change::SetObjective(sum) => self.set_objective(&sum.into()),
            Change::AddQuadraticRow { sum, sense, side } => self.add_quadratic_row(&sum.into(), sense, side),
            Change::RemoveRows { rows } if rows.is_empty() => Ok(()),
            Change::RemoveRows { rows } => {
                let rows = indices(rows);
                self.update()?;
                call!(self, remove_rows(rows.len() as c_int, rows.as_ptr()))?;
                self.rows -= rows.len();
                self.update()
            }
            Change::SetParameter { name, value } => self.set_parameter(&name, &value),
            Change::Reset => self.update().and_then(|()| call!(self, reset(0))),
        }
    }

    fn set_numbers(&self, name: &CStr, places: &[c_int], values: &[f64]) -> Outcome {
        match places.len().min(values.len()) {
            0 => Ok(()),
            count => call!(self, set_numbers(name.as_ptr(), count as c_int, places.as_ptr(), values.as_ptr())),
        }
    }

    fn set_letters(&self, name: &CStr, places: &[c_int], letters: impl Iterator<Item = char>) -> Outcome {
        let letters: Vec<c_char> = letters.take(places.len()).map(|letter| letter as c_char).collect();
        match letters.len() {
            0 => Ok(()),
            count => call!(self, set_letters(name.as_ptr(), count as c_int, places.as_ptr(), letters.as_ptr())),
        }
    }

    fn set_pairs(&mut self, pairs: &[[usize; 2]]) -> Outcome {
        let old = indices(0..std::mem::replace(&mut self.sets, pairs.len()));
        self.update()?;
        if !old.is_empty() {
            call!(self, remove_sets(old.len() as c_int, old.as_ptr()))?;
        }
        pairs.iter().try_for_each(|pair| {
            let (columns, weights) = (indices(*pair), [1.0, 2.0]);
            call!(self, add_sets(1, 2, &SOS_TYPE1, &0, columns.as_ptr(), weights.as_ptr()))
        })
    }

    /// The sum has a term for every column.
    fn set_objective(&self, Arrays { columns, values, firsts, seconds, factors }: &Arrays) -> Outcome {
        self.update()?;
        call!(self, remove_products())?;
        self.update()?;
        self.set_numbers(c"Obj", columns, values)?;
        match factors.len() {
            0 => Ok(()),
            count => call!(self, add_products(count as c_int, firsts.as_ptr(), seconds.as_ptr(), factors.as_ptr())),
        }
    }

    fn add_quadratic_row(&self, sum: &Arrays, sense: char, side: f64) -> Outcome {
        let (terms, columns, values) = (sum.values.len() as c_int, sum.columns.as_ptr(), sum.values.as_ptr());
        let (products, factors) = (sum.factors.len() as c_int, sum.factors.as_ptr());
        let (firsts, seconds, sense) = (sum.firsts.as_ptr(), sum.seconds.as_ptr(), sense as c_char);
        call!(self, add_quadratic_row(terms, columns, values, products, firsts, seconds, factors, sense, side, null()))
    }

    /// Gurobi refuses a value of the wrong type, so each type that the text can be is tried.
    fn set_parameter(&self, name: &str, value: &str) -> Outcome {
        let refusal = || OracleError::BadOption(format!("Gurobi has no parameter `{name}` that takes `{value}`"));
        let (Ok(name), Ok(text)) = (CString::new(name), CString::new(value)) else { return Err(refusal()) };
        let (library, name) = (self.library, name.as_ptr());
        // SAFETY: the model's environment lives as long as the model, and both strings outlive the calls.
        let is_set = unsafe {
            let own = (library.environment_of)(self.raw);
            value.parse().is_ok_and(|value| (library.set_integer_parameter)(own, name, value) == 0)
                || value.parse().is_ok_and(|value| (library.set_number_parameter)(own, name, value) == 0)
                || (library.set_text_parameter)(own, name, text.as_ptr()) == 0
        };
        if is_set { Ok(()) } else { Err(refusal()) }
    }

    fn integer(&self, name: &CStr) -> Outcome<c_int> {
        let mut value = 0;
        call!(self, get_integer(name.as_ptr(), &raw mut value)).map(|()| value)
    }

    fn number(&self, name: &CStr) -> Outcome<f64> {
        let mut value = 0.0;
        call!(self, get_number(name.as_ptr(), &raw mut value)).map(|()| value)
    }

    fn numbers(&self, name: &CStr, count: usize) -> Outcome<Vec<f64>> {
        let mut values = vec![0.0; count];
        if count > 0 {
            call!(self, get_numbers(name.as_ptr(), 0, count as c_int, values.as_mut_ptr()))?;
        }
        Ok(values)
    }

    fn report(&self) -> Outcome<Report> {
        let status = self.integer(c"Status")?;
        let mut report = Report { status, seconds: self.number(c"Runtime")?, ..Report::default() };
        if self.integer(c"IsMIP")? != 0 {
            let pooled = if self.library.version[0] >= 13 { c"PoolNX" } else { c"Xn" };
            for number in 0..self.integer(c"SolCount")?.min(MOST_POOLED as c_int) {
                self.set_parameter("SolutionNumber", &number.to_string())?;
                report.solutions.push(self.numbers(pooled, self.columns)?);
            }
            report.bound = self.number(c"ObjBound").ok().filter(|bound| bound.abs() < 1e100);
        } else if status == OPTIMAL {
            report.solutions.push(self.numbers(c"X", self.columns)?);
            report.bound = Some(self.number(c"ObjVal")?);
            if self.integer(c"IsQP")? + self.integer(c"IsQCP")? == 0 {
                report.duals = self.numbers(c"Pi", self.rows)?;
            }
        }
        Ok(report)
    }
}

/// What the callback of one solve needs.
struct Watch<'a> {
    library: &'static Library,
    limits: &'a Limits,
}

unsafe extern "system" fn stop_at_limits(model: Model, _: Data, _: c_int, watch: Data) -> c_int {
    // SAFETY: `optimize` passes a watch that outlives the solve, and Gurobi the model that it is solving.
    unsafe {
        let watch = &*watch.cast::<Watch<'_>>();
        if watch.limits.are_reached() {
            (watch.library.terminate)(model);
        }
    }
    0
}

impl Transport for Handle {
    fn apply(&mut self, changes: Vec<Change>) -> Outcome {
        changes.into_iter().try_for_each(|change| self.change(change))?;
        self.update()
    }

    fn optimize(&mut self, changes: Vec<Change>, limits: &Limits) -> Outcome<Report> {
        self.apply(changes)?;
        let mut watch = Watch { library: self.library, limits };
        call!(self, set_callback(Some(stop_at_limits), (&raw mut watch).cast()))?;
        let solved = call!(self, optimize());
        call!(self, set_callback(None, null_mut()))?;
        solved.and_then(|()| self.report())
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        // SAFETY: the model is live, and its environment is too until the lease is dropped after this.
        unsafe { (self.library.free_model)(self.raw) };
    }
}
