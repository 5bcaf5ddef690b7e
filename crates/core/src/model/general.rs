//! Constraints that are no rows: special ordered sets, semi-continuous variables, indicators, and some functions.

/// A constraint that is no row. A run replaces it by rows and helper variables, as [`reformulate`](crate::reformulate) does.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GeneralConstraint {
    /// Used in messages.
    pub name: String,
    /// What must hold.
    pub rule: Rule,
}

/// What a [`GeneralConstraint`] says. Variables are given by their indices.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant documents its fields")]
pub enum Rule {
    /// At most one of these is not 0.
    Sos1(Vec<usize>),
    /// At most two of these are not 0, and they are neighbours in this order.
    Sos2(Vec<usize>),
    /// `variable` is 0, or from `lower` to `upper`. Its own bounds hold too, so they should admit 0.
    SemiContinuous { variable: usize, lower: f64, upper: f64 },
    /// If the switch has its value, the row holds.
    Indicator(Condition),
    /// If the row holds, the switch has its value. The row's sum must be whole, or this would be a strict inequality.
    OnlyIf(Condition),
    /// `result` is the greatest of the `operands` and the `constant`.
    Max { result: usize, operands: Vec<usize>, constant: Option<f64> },
    /// `result` is the least of the `operands` and the `constant`.
    Min { result: usize, operands: Vec<usize>, constant: Option<f64> },
    /// `result` is the magnitude of `argument`.
    Abs { result: usize, argument: usize },
    /// `(argument, result)` is on the line through two or more `points`, whose first coordinates do not fall.
    /// A jump has only its two ends. The first and last pieces go on without end, unless they are jumps.
    Piecewise { result: usize, argument: usize, points: Vec<(f64, f64)> },
}

/// A binary variable with one of its values, and the row `lower <= terms <= upper`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Condition {
    /// The binary variable.
    pub switch: usize,
    /// True for 1.
    pub value: bool,
    /// Pairs of a variable's index and its coefficient.
    pub terms: Vec<(usize, f64)>,
    /// May be negative infinity.
    pub lower: f64,
    /// May be infinity.
    pub upper: f64,
}

impl Condition {
    /// A condition from its parts.
    pub fn new(switch: usize, value: bool, lower: f64, terms: Vec<(usize, f64)>, upper: f64) -> Self {
        Self { switch, value, terms, lower, upper }
    }
}

impl Rule {
    /// A set of type 1 or 2, from its members with their weights, which give the order. `None` for any other type.
    pub fn ordered_set(kind: u8, mut members: Vec<(usize, f64)>) -> Option<Self> {
        members.sort_by(|a, b| a.1.total_cmp(&b.1));
        let members = members.into_iter().map(|member| member.0).collect();
        match kind {
            1 => Some(Self::Sos1(members)),
            2 => Some(Self::Sos2(members)),
            _ => None,
        }
    }

    /// Every variable that it names. A result comes last.
    pub fn variables(&self) -> Vec<usize> {
        match self {
            Self::Sos1(members) | Self::Sos2(members) => members.clone(),
            Self::SemiContinuous { variable, .. } => vec![*variable],
            Self::Indicator(own) | Self::OnlyIf(own) => {
                own.terms.iter().map(|term| term.0).chain([own.switch]).collect()
            }
            Self::Max { result, operands, .. } | Self::Min { result, operands, .. } => {
                [operands, &[*result][..]].concat()
            }
            Self::Abs { result, argument } | Self::Piecewise { result, argument, .. } => vec![*argument, *result],
        }
    }

    /// Its kind, in a word or two.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Sos1(_) => "SOS1",
            Self::Sos2(_) => "SOS2",
            Self::SemiContinuous { .. } => "semi-continuous",
            Self::Indicator(_) => "indicator",
            Self::OnlyIf(_) => "only-if indicator",
            Self::Max { .. } => "max",
            Self::Min { .. } => "min",
            Self::Abs { .. } => "abs",
            Self::Piecewise { .. } => "piecewise-linear",
        }
    }

    /// The members of an ordered set, and how many neighbours may differ from 0.
    pub(crate) fn as_set(&self) -> Option<(&[usize], usize)> {
        match self {
            Self::Sos1(members) => Some((members, 1)),
            Self::Sos2(members) => Some((members, 2)),
            _ => None,
        }
    }

    /// Every number in it but its indices.
    pub(super) fn numbers(&self) -> Vec<f64> {
        match self {
            Self::Sos1(_) | Self::Sos2(_) | Self::Abs { .. } => Vec::new(),
            Self::SemiContinuous { lower, upper, .. } => vec![*lower, *upper],
            Self::Indicator(own) | Self::OnlyIf(own) => {
                own.terms.iter().map(|term| term.1).chain([own.value.into(), own.lower, own.upper]).collect()
            }
            Self::Max { constant, .. } | Self::Min { constant, .. } => constant.iter().copied().collect(),
            Self::Piecewise { points, .. } => points.iter().flat_map(|&(x, y)| [x, y]).collect(),
        }
    }
}
