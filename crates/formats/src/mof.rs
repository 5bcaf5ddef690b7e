//! MathOptFormat, the JSON that JuMP writes. A variable is free unless a constraint on it says otherwise.

use std::collections::HashMap;

use nondom_core::{Condition, Constraint, Model, Objective, Product, Rule, Sense, Variable};
use serde::Deserialize;
use serde_json::Value;

use crate::builder::Parsed;
use crate::error::{Fault, quoted};

const NONE: f64 = f64::INFINITY;

/// Each row of a vector has a copy of its name, so a long one would take far more memory than the file.
const LONGEST_STEM: usize = 255;

#[derive(Deserialize)]
struct File {
    version: Version,
    #[serde(default)]
    name: String,
    variables: Vec<Named>,
    objective: StoredObjective,
    #[serde(default)]
    constraints: Vec<StoredConstraint>,
}

#[derive(Deserialize)]
struct Version {
    major: u32,
}

#[derive(Deserialize)]
struct Named {
    name: String,
}

#[derive(Deserialize)]
struct StoredObjective {
    sense: String,
    function: Option<Function>,
}

#[derive(Deserialize)]
struct StoredConstraint {
    name: Option<String>,
    function: Function,
    set: Set,
}

/// The fields of every linear and quadratic kind of function.
#[derive(Deserialize)]
struct Function {
    #[serde(rename = "type", alias = "head")]
    kind: String,
    #[serde(alias = "variable")]
    name: Option<String>,
    #[serde(default)]
    variables: Vec<String>,
    #[serde(default)]
    terms: Vec<Term>,
    affine_terms: Option<Vec<Term>>,
    quadratic_terms: Option<Vec<Term<QuadraticTerm>>>,
    constant: Option<f64>,
    #[serde(default)]
    constants: Vec<f64>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Term<Scalar = ScalarTerm> {
    Scalar(Scalar),
    Vector { output_index: usize, scalar_term: Scalar },
}

impl<Scalar> Term<Scalar> {
    /// The term itself, and the sum that it belongs to.
    fn place<'s>(&self, sums: &'s mut [Sum]) -> Result<(&Scalar, &'s mut Sum), String> {
        let (output, term) = match self {
            Self::Scalar(term) => (1, term),
            Self::Vector { output_index, scalar_term } => (*output_index, scalar_term),
        };
        let sum = sums.get_mut(output.wrapping_sub(1)).ok_or_else(|| format!("output {output} has no constant"))?;
        Ok((term, sum))
    }
}

/// An entry of the symmetric Q in `x'Qx / 2`, which stands for its mirror image too.
#[derive(Deserialize)]
struct QuadraticTerm {
    coefficient: f64,
    variable_1: String,
    variable_2: String,
}

#[derive(Deserialize)]
struct ScalarTerm {
    coefficient: f64,
    variable: String,
}

#[derive(Deserialize)]
struct Set {
    #[serde(rename = "type", alias = "head")]
    kind: String,
    lower: Option<Value>,
    upper: Option<Value>,
    value: Option<Value>,
    weights: Option<Vec<f64>>,
    /// What an indicator asks for, and when.
    set: Option<Box<Set>>,
    activate_on: Option<String>,
}

#[derive(Default)]
struct Sum {
    terms: Vec<(usize, f64)>,
    products: Vec<Product>,
    constant: f64,
}

pub(crate) fn read(text: &str) -> Result<Parsed, Fault> {
    let file: File = serde_json::from_str(text).map_err(|error| match text.contains("\"nondom-front\"") {
        true => Fault::whole("this is a result of nondom, where a model is needed"),
        false => Fault::at(error.line(), format!("not a MathOptFormat model: {error}")),
    })?;
    if file.version.major > 1 {
        return Err(Fault::whole(format!("version {} of MathOptFormat is not supported", file.version.major)));
    }
    let columns: HashMap<&str, usize> = file.variables.iter().map(|variable| variable.name.as_str()).zip(0..).collect();
    let mut model = Model::default();
    model.name.clone_from(&file.name);
    model.variables.extend(file.variables.iter().map(|variable| Variable::continuous(&variable.name, -NONE, NONE)));
    let sense = match file.objective.sense.as_str() {
        "min" | "feasibility" => Sense::Min,
        "max" => Sense::Max,
        other => return Err(Fault::whole(format!("{} is not a sense", quoted(other)))),
    };
    let sums = file.objective.function.as_ref().map_or(Ok(Vec::new()), |function| function.sums(&columns));
    for (number, sum) in (1..).zip(sums.map_err(|cause| Fault::whole(format!("the objective: {cause}")))?) {
        let mut objective = Objective::new(format!("z{number}"), sense, sum.terms);
        objective.products = sum.products;
        objective.constant = sum.constant;
        model.objectives.push(objective);
    }
    let mut parsed = Parsed::new(model, Vec::new());
    for (number, constraint) in (1..).zip(&file.constraints) {
        let name = constraint.name.clone().filter(|name| !name.is_empty()).unwrap_or_else(|| format!("c{number}"));
        constraint
            .add_to(&mut parsed, &name, &columns)
            .map_err(|cause| Fault::whole(format!("constraint {}: {cause}", quoted(&name))))?;
    }
    Ok(parsed)
}

impl Function {
    fn is_variable(&self) -> bool {
        matches!(self.kind.as_str(), "Variable" | "SingleVariable")
    }

    /// One for each output.
    fn sums(&self, columns: &HashMap<&str, usize>) -> Result<Vec<Sum>, String> {
        let column =
            |name: &str| columns.get(name).copied().ok_or_else(|| format!("there is no variable {}", quoted(name)));
        let alone = |name: &String| Ok(Sum { terms: vec![(column(name)?, 1.0)], ..Sum::default() });
        let empty = |constant: f64| Sum { constant, ..Sum::default() };
        let mut sums: Vec<Sum> = match self.kind.as_str() {
            _ if self.is_variable() => return Ok(vec![alone(self.name.as_ref().ok_or("its variable has no name")?)?]),
            "VectorOfVariables" => return self.variables.iter().map(alone).collect(),
            "ScalarAffineFunction" | "ScalarQuadraticFunction" => vec![empty(self.constant.unwrap_or(0.0))],
            "VectorAffineFunction" | "VectorQuadraticFunction" => self.constants.iter().copied().map(empty).collect(),
            other => return Err(format!("functions of the type {} are not supported", quoted(other))),
        };
        let (linear, quadratic) = match (&self.affine_terms, &self.quadratic_terms) {
            _ if self.kind.ends_with("AffineFunction") => (&self.terms[..], &[][..]),
            (Some(linear), Some(quadratic)) => (&linear[..], &quadratic[..]),
            _ => return Err(format!("a {} needs `affine_terms` and `quadratic_terms`", quoted(&self.kind))),
        };
        for term in linear {
            let (term, sum) = term.place(&mut sums)?;
            sum.terms.push((column(&term.variable)?, term.coefficient));
        }
        for term in quadratic {
            let (term, sum) = term.place(&mut sums)?;
            let first = column(&term.variable_1)?;
            let second = column(&term.variable_2)?;
            let value = if first == second { term.coefficient / 2.0 } else { term.coefficient };
            sum.products.push((first, second, value));
        }
        Ok(sums)
    }
}

impl StoredConstraint {
    fn add_to(&self, parsed: &mut Parsed, name: &str, columns: &HashMap<&str, usize>) -> Result<(), String> {
        let sums = self.function.sums(columns)?;
        if let Some(rule) = self.rule(&sums)? {
            if let Rule::SemiContinuous { variable, lower, upper } = rule {
                let own = &mut parsed.model.variables[variable];
                (own.lower, own.upper) = (own.lower.max(lower.min(0.0)), own.upper.min(upper.max(0.0)));
                own.integer |= self.set.kind == "Semiinteger";
            }
            parsed.model.add_general(name, rule);
            return Ok(());
        }
        let count = sums.len();
        let stem: String = name.chars().take(LONGEST_STEM).collect();
        let model = &mut parsed.model;
        for (index, Sum { terms, products, constant }) in sums.into_iter().enumerate() {
            let (lower, upper) = self.bounds(&self.set, index, count)?;
            if self.function.is_variable() {
                let variable = &mut model.variables[terms[0].0];
                (variable.lower, variable.upper) = (variable.lower.max(lower), variable.upper.min(upper));
                variable.integer |= matches!(self.set.kind.as_str(), "ZeroOne" | "Integer");
                continue;
            }
            if constant != 0.0 {
                parsed.row_constants.push((model.constraints.len(), constant));
            }
            let name = if count > 1 { format!("{stem}[{}]", index + 1) } else { name.into() };
            let mut row = Constraint::new(name, lower - constant, terms, upper - constant);
            row.products = products;
            model.constraints.push(row);
        }
        Ok(())
    }

    /// `None` if it is no general constraint.
    fn rule(&self, sums: &[Sum]) -> Result<Option<Rule>, String> {
        let set = &self.set;
        let alone = |sum: &Sum| match (&sum.terms[..], sum.products.is_empty() && sum.constant == 0.0) {
            (&[(column, 1.0)], true) => Ok(column),
            _ => Err(format!("its set {} needs a variable where it has a sum", quoted(&set.kind))),
        };
        Ok(match (set.kind.as_str(), sums) {
            (kind @ ("SOS1" | "SOS2"), _) => {
                let weights = set.weights.as_ref().filter(|weights| weights.len() == sums.len());
                let weights = weights.ok_or("its set needs a weight for each variable")?;
                let members = sums.iter().zip(weights).map(|(sum, &weight)| Ok((alone(sum)?, weight)));
                Rule::ordered_set(if kind == "SOS1" { 1 } else { 2 }, members.collect::<Result<_, String>>()?)
            }
            ("Semicontinuous" | "Semiinteger", [sum]) => {
                let side =
                    |field: &Option<Value>| field.as_ref().and_then(Value::as_f64).ok_or("its set lacks a number");
                Some(Rule::SemiContinuous { variable: alone(sum)?, lower: side(&set.lower)?, upper: side(&set.upper)? })
            }
            ("Indicator" | "IndicatorSet", [switch, row]) if row.products.is_empty() => {
                let value = match set.activate_on.as_deref() {
                    Some("one") => true,
                    Some("zero") => false,
                    _ => return Err("its set needs `activate_on`, as `one` or `zero`".into()),
                };
                let (lower, upper) = self.bounds(set.set.as_ref().ok_or("its set lacks the row's own")?, 0, 1)?;
                let (lower, upper) = (lower - row.constant, upper - row.constant);
                Some(Rule::Indicator(Condition::new(alone(switch)?, value, lower, row.terms.clone(), upper)))
            }
            _ => None,
        })
    }

    /// Those of one of the function's `count` outputs.
    fn bounds(&self, set: &Set, index: usize, count: usize) -> Result<(f64, f64), String> {
        let lacking = || format!("its set {} lacks a number", quoted(&set.kind));
        let number = |field: &Option<Value>| field.as_ref().and_then(Value::as_f64).ok_or_else(lacking);
        // JSON has no infinity, so a side that is open is `null`.
        let side = |field: &Option<Value>, open: f64| {
            let sides = field.as_ref().and_then(Value::as_array).filter(|sides| sides.len() == count);
            let sides = sides.ok_or_else(|| format!("its set needs {count} lower and {count} upper bounds"))?;
            if sides[index].is_null() { Ok(open) } else { sides[index].as_f64().ok_or_else(lacking) }
        };
        Ok(match set.kind.as_str() {
            "LessThan" => (-NONE, number(&set.upper)?),
            "GreaterThan" => (number(&set.lower)?, NONE),
            "Interval" => (number(&set.lower)?, number(&set.upper)?),
            "EqualTo" | "Parameter" => (number(&set.value)?, number(&set.value)?),
            "HyperRectangle" => (side(&set.lower, -NONE)?, side(&set.upper, NONE)?),
            "Nonnegatives" => (0.0, NONE),
            "Nonpositives" => (-NONE, 0.0),
            "Zeros" => (0.0, 0.0),
            "Reals" => (-NONE, NONE),
            "ZeroOne" if self.function.is_variable() => (0.0, 1.0),
            "Integer" if self.function.is_variable() => (-NONE, NONE),
            other => {
                return Err(format!(
                    "the set {} is not supported for a {}",
                    quoted(other),
                    quoted(&self.function.kind)
                ));
            }
        })
    }
}
