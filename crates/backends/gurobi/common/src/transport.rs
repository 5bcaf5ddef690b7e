//! What passes between the oracle and Gurobi.

use nondom_core::Product;
use nondom_core::oracle::{Limits, OracleError};
use serde::{Deserialize, Serialize};

use crate::packed;

/// A report holds no more than this many solutions.
pub const MOST_POOLED: usize = 10;

/// One Gurobi model, which starts empty.
pub trait Transport {
    /// Makes the changes, in order.
    fn apply(&mut self, changes: Vec<Change>) -> Result<(), OracleError>;

    /// Makes the changes, then optimises until that ends or the limits are reached.
    fn optimize(&mut self, changes: Vec<Change>, limits: &Limits) -> Result<Report, OracleError>;
}

/// A column's attribute, by Gurobi's name for it.
#[derive(Clone, Copy, Debug, Serialize)]
pub enum Attribute {
    LB,
    UB,
    Obj,
    Start,
}

/// Senses and types are Gurobi's letters. Every number is finite.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "change", rename_all = "snake_case")]
pub enum Change {
    AddColumns {
        count: usize,
    },
    SetColumns {
        attribute: Attribute,
        /// `None` for all, in order.
        columns: Option<Vec<usize>>,
        #[serde(serialize_with = "packed::write")]
        values: Vec<f64>,
    },
    SetTypes {
        columns: Vec<usize>,
        kind: char,
    },
    /// Replaces every ordered set by one of type 1 for each pair of columns.
    SetPairs {
        pairs: Vec<[usize; 2]>,
    },
    AddRow {
        columns: Vec<usize>,
        values: Vec<f64>,
    },
    SetRows {
        rows: Vec<usize>,
        senses: Vec<char>,
        sides: Vec<f64>,
    },
    /// Replaces the whole objective.
    SetObjective(Sum),
    AddQuadraticRow {
        #[serde(flatten)]
        sum: Sum,
        sense: char,
        side: f64,
    },
    /// By rising index.
    RemoveRows {
        rows: Vec<usize>,
    },
    /// The transport parses the value as the parameter's type.
    SetParameter {
        name: String,
        value: String,
    },
    /// Forgets the basis and the solutions.
    Reset,
}

/// Linear terms, and products of two columns.
#[derive(Clone, Debug, Serialize)]
pub struct Sum {
    pub terms: Vec<(usize, f64)>,
    pub products: Vec<Product>,
}

#[derive(Clone, Debug, Default, Deserialize)]
pub struct Report {
    /// Gurobi's code.
    pub status: i32,
    pub seconds: f64,
    /// The best comes first.
    #[serde(deserialize_with = "packed::read_each")]
    pub solutions: Vec<Vec<f64>>,
    /// Given if there is a solution and a bound.
    pub bound: Option<f64>,
    /// Given for the optimum of a linear program.
    #[serde(deserialize_with = "packed::read")]
    pub duals: Vec<f64>,
}

/// An error from Gurobi's code and message. `remedy` says how to get a licence for this transport.
pub fn error_of(code: i32, message: &str, remedy: &str) -> OracleError {
    const UNKNOWN_PARAMETER: i32 = 10007;
    const NO_LICENSE: i32 = 10009;
    const SIZE_LIMIT_EXCEEDED: i32 = 10010;
    const NETWORK: i32 = 10022;
    const JOB_REJECTED: i32 = 10023;
    let message = message.trim().trim_end_matches('.');
    match code {
        UNKNOWN_PARAMETER => OracleError::BadOption(message.into()),
        NO_LICENSE | NETWORK | JOB_REJECTED => {
            OracleError::Unavailable(format!("Gurobi has no usable licence ({message}); {remedy}"))
        }
        SIZE_LIMIT_EXCEEDED => OracleError::SizeLimit(
            "the model is over the size limit of Gurobi's free licence, 2,000 variables and 2,000 rows \
             (200 variables with quadratic terms); use a full licence or another backend"
                .into(),
        ),
        _ => OracleError::Failed(format!("Gurobi error {code}: {message}")),
    }
}
