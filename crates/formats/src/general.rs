//! General constraints as LP and MPS files state them. They join the model once its bounds are all known.

use nondom_core::{Model, Rule};
use strum::EnumString;

use crate::error::{Fault, quoted};
use crate::number;

/// What a file has said of one.
pub(crate) enum Stated {
    Rule(Rule),
    /// A set of type 1 or 2, and its members with their weights.
    Set(u8, Vec<(usize, f64)>),
    /// `AND` if the flag is set, and otherwise `OR`: the result, and the operands.
    Logical(bool, usize, Vec<usize>),
}

/// 1 for `S1`, and 2 for `S2`.
pub(crate) fn set_type(word: &str) -> Option<u8> {
    ["S1", "S2"].iter().position(|own| own.eq_ignore_ascii_case(word)).map(|place| place as u8 + 1)
}

/// Gurobi's functions of a list of operands.
#[derive(Clone, Copy, EnumString, PartialEq, Eq)]
#[strum(ascii_case_insensitive)]
pub(crate) enum Function {
    Max,
    Min,
    Abs,
    And,
    Or,
    #[strum(serialize = "PWL")]
    Piecewise,
}

impl Function {
    pub fn named(word: &str, line: usize) -> Result<Self, Fault> {
        word.parse().map_err(|_| {
            let cause = format!("the function {} is not supported; MAX, MIN, ABS, AND, OR and PWL are", quoted(word));
            Fault::at(line, cause)
        })
    }

    /// For all but `PWL`.
    pub fn of(self, result: usize, operands: Vec<usize>, constants: &[f64], line: usize) -> Result<Stated, Fault> {
        let constant = |choose: fn(f64, f64) -> f64, none: f64| {
            constants.iter().copied().map(number::bound).reduce(choose).filter(|&value| value != none)
        };
        match (self, &operands[..], constants) {
            (Self::Max, ..) => {
                Ok(Stated::Rule(Rule::Max { result, operands, constant: constant(f64::max, -f64::INFINITY) }))
            }
            (Self::Min, ..) => {
                Ok(Stated::Rule(Rule::Min { result, operands, constant: constant(f64::min, f64::INFINITY) }))
            }
            (Self::Abs, &[argument], []) => Ok(Stated::Rule(Rule::Abs { result, argument })),
            (Self::And | Self::Or, _, []) => Ok(Stated::Logical(self == Self::And, result, operands)),
            (Self::And | Self::Or, ..) => Err(Fault::at(line, "AND and OR take only variables")),
            _ => Err(Fault::at(line, "ABS and PWL take one variable")),
        }
    }
}

/// CPLEX gives the slopes before the first point and after the last. A point further out says the same.
pub(crate) fn with_slopes(mut points: Vec<(f64, f64)>, before: f64, after: f64) -> Vec<(f64, f64)> {
    if let (Some(&first), Some(&last)) = (points.first(), points.last()) {
        // A step of this size is not lost in the digits of the point.
        let step = |(x, y): (f64, f64)| x.abs().max(y.abs()).max(1.0).log2().ceil().exp2();
        points.insert(0, (first.0 - step(first), first.1 - step(first) * before));
        points.push((last.0 + step(last), last.1 + step(last) * after));
    }
    points
}

/// Gurobi's LP files have a term of this name for a piecewise-linear cost.
pub(crate) fn cost_name(variable: &str) -> String {
    format!("__pwl({variable})")
}

#[derive(Default)]
pub(crate) struct Generals {
    /// A name may be empty.
    pub stated: Vec<(String, Stated)>,
    pub semi_continuous: Vec<usize>,
    /// Variables with the points of their piecewise-linear costs.
    pub costs: Vec<(usize, Vec<(f64, f64)>)>,
}

/// Gives each semi-continuous variable the bounds that a file states for it, and returns them. Their constraints go.
pub(crate) fn take_semi_continuous(model: &mut Model) -> Vec<usize> {
    let mut taken = vec![false; model.variables.len()];
    model.general_constraints.retain(|general| {
        let Rule::SemiContinuous { variable, lower, upper } = general.rule else { return true };
        let own = &mut model.variables[variable];
        taken[variable] |= own.lower <= 0.0 && own.upper >= 0.0;
        (own.lower, own.upper) = (own.lower.max(lower), own.upper.min(upper));
        false
    });
    (0..taken.len()).filter(|&column| taken[column]).collect()
}

/// Files hold a condition only if it has one side, or is an equality.
pub(crate) fn with_plain_conditions(model: &mut Model) -> Result<(), String> {
    let mut plain = Vec::new();
    for general in std::mem::take(&mut model.general_constraints) {
        let (Rule::Indicator(own) | Rule::OnlyIf(own)) = &general.rule else {
            plain.push(general);
            continue;
        };
        if own.lower == own.upper || own.lower.is_finite() != own.upper.is_finite() {
            plain.push(general);
            continue;
        }
        if matches!(general.rule, Rule::OnlyIf(_)) {
            return Err(format!("the format cannot hold {}, whose row has two sides or none", quoted(&general.name)));
        }
        for (suffix, lower, upper) in [("_lo", own.lower, f64::INFINITY), ("_hi", f64::NEG_INFINITY, own.upper)] {
            let (mut half, mut side) = (general.clone(), own.clone());
            (side.lower, side.upper) = (lower, upper);
            (half.name, half.rule) = (half.name + suffix, Rule::Indicator(side));
            plain.extend((lower.is_finite() || upper.is_finite()).then_some(half));
        }
    }
    model.general_constraints = plain;
    Ok(())
}

/// Which other solvers read what a model has, if not all do.
pub(crate) fn note_on_readers(model: &Model) -> Option<String> {
    let has = |is_kind: fn(&Rule) -> bool| model.general_constraints.iter().any(|general| is_kind(&general.rule));
    let has_function =
        has(|rule| matches!(rule, Rule::Max { .. } | Rule::Min { .. } | Rule::Abs { .. } | Rule::Piecewise { .. }));
    let readers = match (has_function, has(|rule| matches!(rule, Rule::OnlyIf(_)))) {
        (true, true) => "none reads them all",
        (true, false) => "only Gurobi reads them",
        (false, true) => "only CPLEX reads them",
        _ if has(|rule| !matches!(rule, Rule::SemiContinuous { .. })) => "HiGHS does not read them",
        _ => return None,
    };
    Some(format!("the model has general constraints, and of Gurobi, CPLEX and HiGHS, {readers}"))
}
