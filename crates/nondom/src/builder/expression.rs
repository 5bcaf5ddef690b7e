//! Linear expressions, and their arithmetic.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use nondom_core::Quantity;

use super::Var;

/// A sum of variables times numbers, plus a constant. The default is 0.
///
/// ```
/// # use nondom::{Expression, ModelBuilder};
/// # let mut builder = ModelBuilder::default();
/// # let [x, y] = ["x", "y"].map(|name| builder.binary(name));
/// let mut cost = x + 2.0 * y - 1.0;
/// cost += -(x - y) / 4.0;
/// let count: Expression = [x, y].iter().sum();
/// let both = &cost + &count; // references leave the operands for further use
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Expression {
    /// A variable may come more than once: adding is then only appending.
    pub(crate) terms: Vec<(Var, f64)>,
    pub(crate) constant: f64,
}

impl Expression {
    /// The same sum under a name, to be [tracked](crate::Solver::track) or [evaluated](crate::Front::evaluate) in the model
    /// of its builder.
    pub fn named(&self, name: impl Into<String>) -> Quantity {
        Quantity::new(name, self.terms.iter().map(|&(var, value)| (var.index(), value)).collect(), self.constant)
    }
}

impl From<f64> for Expression {
    fn from(constant: f64) -> Self {
        Self { terms: Vec::new(), constant }
    }
}

impl From<Var> for Expression {
    fn from(var: Var) -> Self {
        Self { terms: vec![(var, 1.0)], constant: 0.0 }
    }
}

impl From<&Var> for Expression {
    fn from(var: &Var) -> Self {
        Self::from(*var)
    }
}

impl From<&Expression> for Expression {
    fn from(expression: &Expression) -> Self {
        expression.clone()
    }
}

impl<T: Into<Expression>> AddAssign<T> for Expression {
    fn add_assign(&mut self, other: T) {
        let other = other.into();
        self.terms.extend(other.terms);
        self.constant += other.constant;
    }
}

impl<T: Into<Expression>> SubAssign<T> for Expression {
    fn sub_assign(&mut self, other: T) {
        self.add_assign(-other.into());
    }
}

impl MulAssign<f64> for Expression {
    fn mul_assign(&mut self, factor: f64) {
        for (_, coefficient) in &mut self.terms {
            *coefficient *= factor;
        }
        self.constant *= factor;
    }
}

impl DivAssign<f64> for Expression {
    fn div_assign(&mut self, divisor: f64) {
        for (_, coefficient) in &mut self.terms {
            *coefficient /= divisor;
        }
        self.constant /= divisor;
    }
}

impl<T: Into<Expression>> Sum<T> for Expression {
    fn sum<I: Iterator<Item = T>>(parts: I) -> Self {
        let mut sum = Self::default();
        for part in parts {
            sum += part;
        }
        sum
    }
}

/// The operators of a type that turns into an expression, each by way of its assigning form.
macro_rules! operators {
    ($operand:ty) => {
        impl<T: Into<Expression>> Add<T> for $operand {
            type Output = Expression;

            fn add(self, other: T) -> Expression {
                let mut sum = Expression::from(self);
                sum += other;
                sum
            }
        }

        impl<T: Into<Expression>> Sub<T> for $operand {
            type Output = Expression;

            fn sub(self, other: T) -> Expression {
                let mut difference = Expression::from(self);
                difference -= other;
                difference
            }
        }

        impl Mul<f64> for $operand {
            type Output = Expression;

            fn mul(self, factor: f64) -> Expression {
                let mut product = Expression::from(self);
                product *= factor;
                product
            }
        }

        impl Div<f64> for $operand {
            type Output = Expression;

            fn div(self, divisor: f64) -> Expression {
                let mut quotient = Expression::from(self);
                quotient /= divisor;
                quotient
            }
        }

        impl Neg for $operand {
            type Output = Expression;

            fn neg(self) -> Expression {
                self * -1.0
            }
        }

        impl Add<$operand> for f64 {
            type Output = Expression;

            fn add(self, other: $operand) -> Expression {
                other + self
            }
        }

        impl Sub<$operand> for f64 {
            type Output = Expression;

            fn sub(self, other: $operand) -> Expression {
                -other + self
            }
        }

        impl Mul<$operand> for f64 {
            type Output = Expression;

            fn mul(self, other: $operand) -> Expression {
                other * self
            }
        }
    };
}

operators!(Var);
operators!(&Var);
operators!(Expression);
operators!(&Expression);
