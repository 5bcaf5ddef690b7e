//! The oracle. Changes wait for the next solve, so that each solve is one exchange.

use nondom_core::oracle::{Answer, Bounds, Oracle, OracleError, Request, Verdict};
use nondom_core::{Constraint, Model, Product};

use crate::rows::{INFINITE, Rows};
use crate::transport::{Attribute, Change, Sum, Transport};

/// A `gurobi.env` file may have set any of these.
const EXACT: [(&str, &str); 7] = [
    ("Cutoff", "1e100"),
    ("Threads", "1"),
    ("MIPGap", "0"),
    ("MIPGapAbs", "0"),
    ("IntFeasTol", "1e-9"),
    ("FeasibilityTol", "1e-9"),
    ("OptimalityTol", "1e-7"),
];

/// Each with its usual value, then its cautious one.
const CAUTION: [(&str, [&str; 2]); 3] =
    [("Presolve", ["-1", "0"]), ("NumericFocus", ["0", "3"]), ("BarQCPConvTol", ["1e-9", "1e-7"])];

/// Branching on continuous variables never closes a gap entirely.
const IF_QUADRATIC: [(&str, &str); 2] = [("MIPGapAbs", "1e-8"), ("BarQCPConvTol", "1e-9")];
const QUADRATIC_GAP: f64 = 1e-8;

/// A start with this value gives none.
const UNDEFINED: f64 = 1e101;

/// The environment is silent, and then writes no log file either.
const IF_LOGGED: [(&str, &str); 2] = [("LogToConsole", "0"), ("OutputFlag", "1")];

/// Gurobi passes over case and underscores.
fn is_named(parameter: &str, name: &str) -> bool {
    parameter.replace('_', "").eq_ignore_ascii_case(name)
}

/// As [`Backend::is_cutoff`](nondom_core::Backend::is_cutoff).
pub fn is_cutoff(option: &str) -> bool {
    ["Cutoff", "BestObjStop", "BestBdStop"].iter().any(|name| is_named(option, name))
}

/// Loads a program through a transport, as [`Backend::load`](nondom_core::Backend::load) does.
pub fn load(
    transport: impl Transport + 'static,
    program: &Model,
    options: &[(String, String)],
) -> Result<Box<dyn Oracle>, OracleError> {
    let columns = program.variables.len();
    let mut loaded = Loaded {
        transport,
        changes: vec![Change::AddColumns { count: columns }],
        columns,
        rows: Rows::default(),
        integers: (0..columns).filter(|&column| program.variables[column].integer).collect(),
        pairs: program.exclusive_pairs().collect(),
        options: options.to_vec(),
        is_mip: false,
        is_cautious: false,
        budget: (0.0, None),
        costs: vec![0.0; columns],
        is_quadratic: false,
    };
    if options.iter().any(|(name, _)| is_named(name, "LogFile")) {
        loaded.set_parameters(IF_LOGGED);
    }
    loaded.set_parameters(EXACT);
    options.iter().for_each(|(name, value)| loaded.set_parameter(name, value));
    let bounds = program.variables.iter().enumerate().map(|(index, variable)| Bounds {
        index,
        lower: variable.lower,
        upper: variable.upper,
    });
    loaded.set_column_bounds(&bounds.collect::<Vec<Bounds>>())?;
    let (linear, quadratic) =
        program.constraints.split_at(program.constraints.partition_point(|row| row.products.is_empty()));
    loaded.add_rows(linear);
    quadratic.iter().for_each(|row| loaded.add_quadratic_row(row));
    loaded.transport.apply(std::mem::take(&mut loaded.changes))?;
    Ok(Box::new(loaded))
}

struct Loaded<T> {
    transport: T,
    changes: Vec<Change>,
    columns: usize,
    rows: Rows,
    integers: Vec<usize>,
    pairs: Vec<[usize; 2]>,
    options: Vec<(String, String)>,
    is_mip: bool,
    is_cautious: bool,
    /// The gap and the nodes of the last request.
    budget: (f64, Option<u64>),
    costs: Vec<f64>,
    is_quadratic: bool,
}

impl<T> Loaded<T> {
    fn set_parameter(&mut self, name: &str, value: &str) {
        self.changes.push(Change::SetParameter { name: name.into(), value: value.into() });
    }

    /// Each gets the user's value instead, if there is one.
    fn set_parameters<'a>(&mut self, parameters: impl IntoIterator<Item = (&'a str, &'a str)>) {
        for (name, usual) in parameters {
            let own = self.options.iter().rfind(|option| is_named(&option.0, name)).map(|option| option.1.clone());
            self.set_parameter(name, own.as_deref().unwrap_or(usual));
        }
    }

    /// The safest settings do not give way to the options that led to a wrong answer.
    fn set_caution(&mut self, is_cautious: bool) {
        if is_cautious {
            CAUTION.iter().for_each(|(name, [_, cautious])| self.set_parameter(name, cautious));
        } else {
            self.set_parameters(CAUTION.map(|(name, [usual, _])| (name, usual)));
        }
    }

    fn set_all_columns(&mut self, attribute: Attribute, values: Vec<f64>) {
        self.changes.push(Change::SetColumns { attribute, columns: None, values });
    }

    fn become_quadratic(&mut self) {
        if !std::mem::replace(&mut self.is_quadratic, true) {
            self.set_parameters(IF_QUADRATIC);
        }
    }

    fn add_quadratic_row(&mut self, row: &Constraint) {
        self.become_quadratic();
        let sides =
            if row.lower == row.upper { vec![('=', row.lower)] } else { vec![('>', row.lower), ('<', row.upper)] };
        for (sense, side) in sides.into_iter().filter(|side| side.1.is_finite()) {
            let sum = Sum { terms: row.terms.clone(), products: row.products.clone() };
            self.changes.push(Change::AddQuadraticRow { sum, sense, side });
        }
    }

    fn add_rows(&mut self, rows: &[Constraint]) {
        let bounds =
            (self.rows.len()..).zip(rows).map(|(index, row)| Bounds { index, lower: row.lower, upper: row.upper });
        let bounds: Vec<Bounds> = bounds.collect();
        rows.iter().for_each(|row| self.rows.add(row, &mut self.changes));
        self.rows.set_bounds(&bounds, &mut self.changes);
    }
}

impl<T: Transport> Oracle for Loaded<T> {
    fn set_objective(&mut self, costs: &[f64]) -> Result<(), OracleError> {
        self.costs = costs.to_vec();
        self.set_all_columns(Attribute::Obj, costs.to_vec());
        Ok(())
    }

    fn set_products(&mut self, products: &[Product]) -> Result<(), OracleError> {
        self.become_quadratic();
        let terms = self.costs.iter().copied().enumerate().collect();
        self.changes.push(Change::SetObjective(Sum { terms, products: products.into() }));
        Ok(())
    }

    fn set_column_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        let sides = bounds.iter().map(|bounds| (bounds.index, bounds.lower.max(-INFINITE), bounds.upper.min(INFINITE)));
        let (columns, lower, upper): (Vec<usize>, Vec<f64>, Vec<f64>) = sides.collect();
        self.changes.push(Change::SetColumns {
            attribute: Attribute::LB,
            columns: Some(columns.clone()),
            values: lower,
        });
        self.changes.push(Change::SetColumns { attribute: Attribute::UB, columns: Some(columns), values: upper });
        Ok(())
    }

    fn set_row_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.rows.set_bounds(bounds, &mut self.changes);
        Ok(())
    }

    fn add_row(&mut self, row: &Constraint) -> Result<(), OracleError> {
        self.add_rows(std::slice::from_ref(row));
        Ok(())
    }

    fn truncate_rows(&mut self, count: usize) -> Result<(), OracleError> {
        self.rows.truncate(count, &mut self.changes);
        Ok(())
    }

    fn solve(&mut self, request: &Request<'_>) -> Result<Answer, OracleError> {
        if std::mem::replace(&mut self.is_cautious, request.cautious) != request.cautious {
            self.set_caution(request.cautious);
        }
        if std::mem::replace(&mut self.budget, (request.gap, request.most_nodes)) != self.budget {
            let gap = format!("{:e}", request.gap.clamp(if self.is_quadratic { QUADRATIC_GAP } else { 0.0 }, INFINITE));
            let nodes = format!("{:e}", request.most_nodes.map_or(INFINITE, |nodes| nodes as f64));
            self.set_parameters([("MIPGapAbs", gap.as_str()), ("NodeLimit", nodes.as_str())]);
        }
        let is_mip = !request.relaxed && !self.integers.is_empty();
        if std::mem::replace(&mut self.is_mip, is_mip) != is_mip {
            self.changes
                .push(Change::SetTypes { columns: self.integers.clone(), kind: if is_mip { 'I' } else { 'C' } });
            if !self.pairs.is_empty() {
                self.changes.push(Change::SetPairs { pairs: if is_mip { self.pairs.clone() } else { Vec::new() } });
            }
        }
        self.changes.extend(request.cautious.then_some(Change::Reset));
        if is_mip {
            self.set_all_columns(
                Attribute::Start,
                request.start.map_or_else(|| vec![UNDEFINED; self.columns], <[f64]>::to_vec),
            );
        }
        let report = self.transport.optimize(std::mem::take(&mut self.changes), &request.limits)?;
        let mut answer = Answer::new(verdict_of(report.status)?);
        let mut solutions = report.solutions.into_iter();
        (answer.values, answer.pool) = (solutions.next().unwrap_or_default(), solutions.collect());
        (answer.bound, answer.seconds) = (report.bound.unwrap_or(f64::NEG_INFINITY), Some(report.seconds));
        answer.duals = self.rows.duals(&report.duals);
        Ok(answer)
    }
}

fn verdict_of(status: i32) -> Result<Verdict, OracleError> {
    match status {
        2 => Ok(Verdict::Optimal),
        3 => Ok(Verdict::Infeasible),
        4 | 5 => Ok(Verdict::UnboundedIfFeasible),
        // The limits on iterations, nodes, time and solutions; an interrupt; the limits on the objective and on work.
        7..=11 | 15 | 16 => Ok(Verdict::Stopped),
        12 | 13 => Ok(Verdict::Unsure),
        6 => Err(OracleError::Failed("Gurobi stopped at a cutoff, which proves nothing".into())),
        17 => Err(OracleError::Failed("Gurobi reached its memory limit".into())),
        18 | 19 => {
            Err(OracleError::Failed(format!("Gurobi's answer is only local (status {status}), and proves nothing")))
        }
        _ => Err(OracleError::Failed(format!("Gurobi ended with status {status}, which proves nothing"))),
    }
}
