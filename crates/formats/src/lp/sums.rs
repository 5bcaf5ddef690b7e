//! Reads the sums of an LP file: linear terms, constants, and quadratic terms in brackets.

use nondom_core::Product;

use super::keywords::is_infinity;
use super::lexer::Kind;
use super::state::Reader;
use crate::error::{Fault, quoted};
use crate::number;

#[derive(Default)]
pub(super) struct Expression {
    pub terms: Vec<(usize, f64)>,
    pub products: Vec<Product>,
    pub constant: f64,
}

impl Reader<'_> {
    /// A sum, which may be empty. It ends before the first token that cannot go on with it.
    pub(super) fn expression(&mut self) -> Result<Expression, Fault> {
        let mut expression = Expression::default();
        let mut first = true;
        loop {
            let line = self.lexer.token.line;
            let sign = self.signs();
            let is_quadratic = self.lexer.token.kind == Kind::OpenBracket;
            if sign.is_none() && !(first && (is_quadratic || self.term_starts())) {
                return Ok(expression);
            }
            first = false;
            let mut value = sign.unwrap_or(1.0);
            if is_quadratic {
                expression.products.extend(self.products(value)?);
                continue;
            }
            if self.coefficient_starts() {
                let coefficient = self.lexer.advance().text;
                value *= number::coefficient(number::parse(coefficient, line)?, line)?;
                if self.lexer.token.kind == Kind::Times {
                    self.lexer.advance();
                } else if !self.variable_starts() {
                    expression.constant += value;
                    continue;
                }
                self.note_joined_underscore(coefficient);
            }
            let token = self.lexer.token;
            if !self.variable_starts() {
                return Err(token.unexpected("a number or a variable"));
            }
            if (is_infinity(token.text) || token.is_word("nan")) && !self.has_number_as_name(token) {
                return Err(token.unexpected("a finite coefficient"));
            }
            expression.terms.push((self.builder.column(self.lexer.advance().text), value));
            if self.lexer.token.kind == Kind::Times {
                return Err(Fault::at(
                    line,
                    "a factor comes before its variable, and quadratic terms stand in brackets: `[ 2 x * y ]`",
                ));
            }
        }
    }

    /// `[ 2 x ^ 2 - x * y ]`, times a sign. In an objective `/ 2` follows, as CPLEX and Gurobi demand.
    fn products(&mut self, sign: f64) -> Result<Vec<Product>, Fault> {
        let mut products = Vec::new();
        self.lexer.advance();
        while self.lexer.token.text != "]" {
            let (line, own_sign) = (self.lexer.token.line, self.signs());
            if own_sign.is_none() && !products.is_empty() {
                return Err(self.lexer.token.unexpected("`+`, `-` or `]`"));
            }
            let mut value = sign * own_sign.unwrap_or(1.0);
            let is_factor = self.has_number_as_name(self.lexer.token)
                && matches!(self.lexer.peek().kind, Kind::Times | Kind::Power);
            if self.lexer.token.kind == Kind::Number && !is_factor {
                value *= number::coefficient(number::parse(self.lexer.advance().text, line)?, line)?;
            }
            let first = self.factor()?;
            let second = match self.lexer.advance() {
                token if token.kind == Kind::Times => self.factor()?,
                token if token.kind == Kind::Power => self.two("the exponent 2").map(|()| first)?,
                token => return Err(token.unexpected("`^ 2` or `*` in a quadratic term")),
            };
            products.push((first, second, value));
        }
        self.lexer.advance();
        if self.lexer.token.text == "/" {
            self.lexer.advance();
            self.two("the divisor 2")?;
            products.iter_mut().for_each(|product| product.2 /= 2.0);
        } else if self.in_objectives {
            return Err(self.lexer.token.unexpected("`/ 2` after the quadratic terms of an objective"));
        }
        Ok(products)
    }

    fn factor(&mut self) -> Result<usize, Fault> {
        let token = self.lexer.advance();
        if token.kind == Kind::Name || self.has_number_as_name(token) {
            Ok(self.builder.column(token.text))
        } else {
            Err(token.unexpected("a variable in a quadratic term"))
        }
    }

    fn two(&mut self, expected: &str) -> Result<(), Fault> {
        let token = self.lexer.advance();
        if token.text.parse() == Ok(2.0) { Ok(()) } else { Err(token.unexpected(expected)) }
    }

    /// A number that is also a variable's name is a coefficient only if another variable follows on its line.
    fn coefficient_starts(&self) -> bool {
        let token = self.lexer.token;
        if token.kind != Kind::Number {
            return false;
        }
        if !self.has_number_as_name(token) {
            return true;
        }
        let next = self.lexer.peek();
        !next.starts_line && matches!(next.kind, Kind::Name | Kind::Number | Kind::Times)
    }

    fn variable_starts(&self) -> bool {
        let token = self.lexer.token;
        (token.kind == Kind::Name || self.has_number_as_name(token)) && self.term_starts()
    }

    /// `2030_coal` is a product to CPLEX, but hardly to whoever typed it.
    fn note_joined_underscore(&mut self, coefficient: &str) {
        let token = self.lexer.token;
        if token.text.starts_with('_') && !token.after_space && !token.starts_line {
            self.builder.notes.add("underscore", || {
                let [word, name] = [quoted(&format!("{coefficient}{}", token.text)), quoted(token.text)];
                format!(
                    "line {}: {word} is read as a multiple of {name}; if it is a name, put blanks around it",
                    token.line
                )
            });
        }
    }

    fn term_starts(&self) -> bool {
        matches!(self.lexer.token.kind, Kind::Name | Kind::Number)
            && !self.lexer.has_label()
            && self.heading().is_none()
    }

    /// The product of the signs here, if there are any.
    fn signs(&mut self) -> Option<f64> {
        let mut product = None;
        while let Kind::Sign(sign) = self.lexer.token.kind {
            product = Some(product.unwrap_or(1.0) * sign);
            self.lexer.advance();
        }
        product
    }

    pub(super) fn signed_number(&mut self) -> Result<f64, Fault> {
        let sign = self.signs().unwrap_or(1.0);
        let token = self.lexer.token;
        if token.kind != Kind::Number && !is_infinity(token.text) {
            return Err(token.unexpected("a number"));
        }
        Ok(sign * number::bound(number::parse(self.lexer.advance().text, token.line)?))
    }
}
