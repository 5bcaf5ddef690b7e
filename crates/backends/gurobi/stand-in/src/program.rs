//! A model and its attributes. As in Gurobi, a change waits for an update.

use std::sync::mpsc::channel;
use std::time::{Duration, Instant};

use nondom_core::oracle::{Answer, Backend, Limits, OracleError, Request, Verdict};
use nondom_core::{Constraint, Interrupt, Model, Product, Rule, Variable};

use crate::environment::Environment;
use crate::{Refusal, log, order, version};

#[derive(Clone, Default)]
pub struct Data {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub quadratic_rows: Vec<Row>,
    pub products: Vec<Product>,
    /// All of type 1.
    pub sets: Vec<Vec<usize>>,
}

#[derive(Clone)]
pub struct Column {
    pub variable: Variable,
    pub cost: f64,
    pub start: f64,
}

#[derive(Clone)]
pub struct Row {
    pub terms: Vec<(usize, f64)>,
    pub products: Vec<Product>,
    pub sense: u8,
    pub side: f64,
}

pub fn bound(value: f64) -> f64 {
    if value.abs() >= 1e30 { value * f64::INFINITY } else { value }
}

impl Row {
    fn constraint(&self) -> Constraint {
        let lower = if self.sense == b'<' { f64::NEG_INFINITY } else { bound(self.side) };
        let upper = if self.sense == b'>' { f64::INFINITY } else { bound(self.side) };
        let mut row = Constraint::new("", lower, self.terms.clone(), upper);
        row.products.clone_from(&self.products);
        row
    }
}

#[derive(Default)]
pub struct Program {
    pub environment: Environment,
    pub pending: Data,
    pub removed_rows: Vec<usize>,
    data: Data,
    /// The last status and answer, and their seconds.
    pub result: Option<(i32, Answer, f64)>,
}

fn unavailable(name: &str) -> Refusal {
    (10005, format!("Unable to retrieve attribute '{name}'"))
}

impl Program {
    pub fn update(&mut self) {
        self.removed_rows.sort_unstable();
        while let Some(row) = self.removed_rows.pop() {
            self.pending.rows.remove(row);
        }
        self.data = self.pending.clone();
    }

    /// A letter is given as its code.
    pub fn set(&mut self, name: &str, index: usize, value: f64) -> Result<(), Refusal> {
        let count = if matches!(name, "RHS" | "Sense") { self.data.rows.len() } else { self.data.columns.len() };
        if index >= count {
            return Err((10006, format!("Index out of range for attribute '{name}'")));
        }
        let Data { columns, rows, .. } = &mut self.pending;
        match name {
            "LB" => columns[index].variable.lower = bound(value),
            "UB" => columns[index].variable.upper = bound(value),
            "Obj" => columns[index].cost = value,
            "Start" => columns[index].start = value,
            "VType" => columns[index].variable.integer = value == f64::from(b'I'),
            "RHS" => rows[index].side = value,
            "Sense" => rows[index].sense = value as u8,
            _ => return Err((10004, format!("Unknown attribute '{name}'"))),
        }
        Ok(())
    }

    fn is_mip(&self) -> bool {
        self.data.columns.iter().any(|column| column.variable.integer) || !self.data.sets.is_empty()
    }

    pub fn get(&self, name: &str) -> Result<f64, Refusal> {
        let count = match name {
            "NumVars" => self.data.columns.len(),
            "NumConstrs" => self.data.rows.len(),
            "NumQConstrs" => self.data.quadratic_rows.len(),
            "NumSOS" => self.data.sets.len(),
            "NumGenConstrs" => 0,
            _ => return self.get_of_result(name),
        };
        Ok(count as f64)
    }

    fn get_of_result(&self, name: &str) -> Result<f64, Refusal> {
        let (status, answer, seconds) = self.result.as_ref().ok_or_else(|| unavailable(name))?;
        Ok(match name {
            "Status" => (*status).into(),
            "Runtime" => *seconds,
            "IsMIP" => self.is_mip().into(),
            "IsQP" => (!self.data.products.is_empty()).into(),
            "IsQCP" => (!self.data.quadratic_rows.is_empty()).into(),
            "SolCount" if answer.values.is_empty() => 0.0,
            "SolCount" => 1.0 + answer.pool.len() as f64,
            "ObjBound" if self.is_mip() => answer.bound.max(-1e100),
            "ObjVal" if answer.verdict == Verdict::Optimal => answer.bound,
            _ => return Err(unavailable(name)),
        })
    }

    pub fn get_all(&self, name: &str) -> Result<&[f64], Refusal> {
        let (_, answer, _) = self.result.as_ref().ok_or_else(|| unavailable(name))?;
        let number = self.environment.get("solutionnumber").unwrap_or(0.0) as usize;
        let values = match name {
            "X" => Some(&answer.values),
            "Pi" if !self.is_mip() => Some(&answer.duals),
            "PoolNX" if version() < 13 => None,
            "Xn" | "PoolNX" if self.is_mip() => [&answer.values].into_iter().chain(&answer.pool).nth(number),
            _ => None,
        };
        values.map(Vec::as_slice).ok_or_else(|| unavailable(name))
    }

    /// Calls back every few milliseconds, on this thread.
    pub fn solve(&self, stop: &Interrupt, call_back: impl Fn()) -> Result<(i32, Answer, f64), Refusal> {
        log("solve");
        if let Some(status) = order("STATUS").filter(|_| self.is_mip()) {
            return Ok((status, Answer::new(Verdict::Unsure), 0.0));
        }
        let (started, (sender, receiver)) = (Instant::now(), channel());
        call_back();
        let answer = std::thread::scope(|scope| {
            scope.spawn(move || sender.send(self.answer(stop)));
            loop {
                match receiver.recv_timeout(Duration::from_millis(5)) {
                    Ok(answer) => return answer,
                    Err(_) => call_back(),
                }
            }
        });
        let answer = answer.map_err(|error| (20003, error.to_string()))?;
        let status = match answer.verdict {
            Verdict::Optimal => 2,
            Verdict::Infeasible => 3,
            Verdict::UnboundedIfFeasible => 4,
            Verdict::Stopped if stop.is_raised() => 11,
            Verdict::Stopped => 8,
            _ => 12,
        };
        Ok((status, answer, started.elapsed().as_secs_f64()))
    }

    fn answer(&self, stop: &Interrupt) -> Result<Answer, OracleError> {
        let Data { columns, rows, quadratic_rows, products, sets } = &self.data;
        let mut model = Model::default();
        model.variables.extend(columns.iter().map(|column| column.variable.clone()));
        model.constraints.extend(rows.iter().chain(quadratic_rows).map(Row::constraint));
        sets.iter().for_each(|members| model.add_general("", Rule::Sos1(members.clone())));
        let mut oracle = solver(!products.is_empty() || !quadratic_rows.is_empty()).load(&model, &[])?;
        oracle.set_objective(&columns.iter().map(|column| column.cost).collect::<Vec<f64>>())?;
        oracle.set_products(products)?;
        let start: Vec<f64> = columns.iter().map(|column| column.start).collect();
        let mut request = Request::default();
        request.start = Some(&start[..]).filter(|start| self.is_mip() && start.iter().all(|&value| value < 1e100));
        request.gap = bound(self.environment.get("mipgapabs").unwrap_or(0.0));
        request.most_nodes = self.environment.get("nodelimit").filter(|&nodes| nodes < 1e100).map(|nodes| nodes as u64);
        request.cautious = self.environment.get("numericfocus") == Some(3.0);
        request.limits = Limits::new(None, stop.clone());
        oracle.solve(&request)
    }
}

fn solver(is_quadratic: bool) -> &'static dyn Backend {
    #[cfg(feature = "quadratic")]
    if is_quadratic {
        return &nondom_cplex::Cplex;
    }
    assert!(!is_quadratic, "the stand-in was built without its feature `quadratic`");
    &nondom_core::Builtin
}
