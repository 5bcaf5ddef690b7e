//! What the LP and MPS readers share while they put a model together.

use std::collections::{HashMap, HashSet};

use nondom_core::{Model, Objective, Priority, Rule, Sense, Variable};

use crate::error::{Fault, quoted};
use crate::general::{Generals, Stated, cost_name};
use crate::notes::Notes;

/// A model, and what its reader knows beyond it.
pub(crate) struct Parsed {
    pub model: Model,
    /// What the user should be told.
    pub notes: Vec<String>,
    /// See [`ModelFile::row_constants`](crate::ModelFile::row_constants).
    pub row_constants: Vec<(usize, f64)>,
}

impl Parsed {
    pub fn new(model: Model, notes: Vec<String>) -> Self {
        Self { model, notes, row_constants: Vec::new() }
    }
}

#[derive(Default)]
pub(crate) struct Builder<'a> {
    pub model: Model,
    pub notes: Notes,
    pub row_constants: Vec<(usize, f64)>,
    pub generals: Generals,
    columns: HashMap<&'a str, usize>,
    objectives: HashSet<String>,
}

impl<'a> Builder<'a> {
    pub fn find(&self, name: &str) -> Option<usize> {
        self.columns.get(name).copied()
    }

    /// The variable of this name; a new one is continuous and not negative.
    pub fn column(&mut self, name: &'a str) -> usize {
        *self
            .columns
            .entry(name)
            .or_insert_with(|| self.model.add_variable(Variable::continuous(name, 0.0, f64::INFINITY)))
    }

    /// The same after the rows and objectives, where a new name may be a misspelling.
    pub fn expected_column(&mut self, name: &'a str, line: usize) -> usize {
        self.find(name).unwrap_or_else(|| {
            let column = self.column(name);
            self.note(line, column, "is in no row or objective; check its spelling");
            column
        })
    }

    pub fn add_objective(&mut self, name: &str, sense: Sense, line: usize) -> Result<usize, Fault> {
        if !self.objectives.insert(name.into()) {
            return Err(Fault::at(line, format!("two objectives are named {}", quoted(name))));
        }
        self.model.objectives.push(Objective::new(name, sense, Vec::new()));
        Ok(self.model.objectives.len() - 1)
    }

    /// Takes an objective's priority, weight, and absolute and relative tolerances. Only the weight's sign changes a front.
    pub fn apply_attributes(&mut self, objective: usize, [priority, weight, absolute, relative]: [f64; 4]) {
        const GUROBI_ABSOLUTE: f64 = 1e-6;
        if weight < 0.0 {
            let objective = &mut self.model.objectives[objective];
            objective.sense = objective.sense.reversed();
        }
        let usual = priority == 0.0 && weight.abs() == 1.0 && absolute <= GUROBI_ABSOLUTE && relative == 0.0;
        if !usual {
            let text = "the objectives' priorities, weights and tolerances do not change a front, and are ignored \
                        unless an optimum is asked for in their order";
            let mut own = Priority::default();
            (own.rank, own.weight) = (priority as i32, weight.abs());
            (own.absolute_tolerance, own.relative_tolerance) = (absolute, relative);
            self.model.objectives[objective].priority = Some(own);
            self.notes.add_once(text);
        }
    }

    /// Notes something about a variable. Each `cause` is spelled out once.
    pub fn note(&mut self, line: usize, column: usize, cause: &'static str) {
        let name = &self.model.variables[column].name;
        self.notes.add(cause, || format!("line {line}: {} {cause}", quoted(name)));
    }

    pub fn finish(mut self) -> Parsed {
        self.add_generals();
        Parsed { model: self.model, notes: self.notes.finish(), row_constants: self.row_constants }
    }

    fn add_generals(&mut self) {
        let Generals { stated, mut semi_continuous, costs } = std::mem::take(&mut self.generals);
        semi_continuous.sort_unstable();
        semi_continuous.dedup();
        semi_continuous.into_iter().for_each(|column| self.model.make_semi_continuous(column));
        for (number, (name, own)) in (1..).zip(stated) {
            let name = if name.is_empty() { format!("GC{number}") } else { name };
            match own {
                Stated::Rule(rule) => self.model.add_general(name, rule),
                Stated::Set(kind, members) => {
                    Rule::ordered_set(kind, members).into_iter().for_each(|rule| self.model.add_general(&name, rule));
                }
                Stated::Logical(needs_all, result, operands) => {
                    self.model.add_logical(name, result, operands, needs_all)
                }
            }
        }
        costs.into_iter().for_each(|(argument, points)| self.add_cost(argument, points));
    }

    /// It takes the place of the variable's linear cost in the first objective.
    fn add_cost(&mut self, argument: usize, points: Vec<(f64, f64)>) {
        let name = cost_name(&self.model.variables[argument].name);
        let free = Variable::continuous(&name, f64::NEG_INFINITY, f64::INFINITY);
        let result = self.find(&name).unwrap_or_else(|| self.model.add_variable(free.clone()));
        self.model.variables[result] = free;
        if let Some(objective) = self.model.objectives.first_mut() {
            objective.terms.retain(|term| term.0 != argument && term.0 != result);
            objective.terms.push((result, 1.0));
        }
        self.model.add_general(name, Rule::Piecewise { result, argument, points });
    }
}

/// Refuses bounds that say "at least infinity" or "at most minus infinity".
pub(crate) fn check_bounds(name: &str, lower: f64, upper: f64, line: usize) -> Result<(), Fault> {
    if lower < Model::INFINITE && upper > -Model::INFINITE {
        Ok(())
    } else {
        Err(Fault::at(
            line,
            format!("{} has an infinite bound on the wrong side; 1e20 and more is infinite", quoted(name)),
        ))
    }
}
