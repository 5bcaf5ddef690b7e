//! Reads the sections of ordered sets, general constraints and piecewise-linear functions.

use nondom_core::Rule;

use super::keywords::Statement;
use super::state::Reader;
use super::words::Words;
use crate::error::Fault;
use crate::general::{Function, Stated, set_type, with_slopes};

/// The type of the set whose `S1::` or `S2::` is so many words ahead.
fn set_ahead(words: &Words<'_>, ahead: usize) -> Option<u8> {
    set_type(words.peek(ahead)).filter(|_| words.peek(ahead + 1) == ":" && words.peek(ahead + 2) == ":")
}

impl<'a> Reader<'a> {
    pub(super) fn statements(&mut self, kind: Statement) -> Result<(), Fault> {
        let (mut words, length) = Words::of(self.lexer.here, self.lexer.token.line, &self.builder);
        if length > 0 {
            self.lexer.skip_lines(length);
        }
        while !words.peek(0).is_empty() {
            if kind == Statement::PiecewiseCost {
                let column = self.variable(&mut words)?;
                words.mark(":")?;
                self.builder.generals.costs.push((column, words.points()?));
                continue;
            }
            let name = words.label();
            let stated =
                if kind == Statement::OrderedSet { self.set(&mut words) } else { self.definition(kind, &mut words) };
            self.builder.generals.stated.push((name.into(), stated?));
        }
        Ok(())
    }

    fn variable(&mut self, words: &mut Words<'a>) -> Result<usize, Fault> {
        let name = words.name("a variable")?;
        Ok(self.builder.expected_column(name, words.line))
    }

    /// `S2:: x:1 y:2 z:3`.
    fn set(&mut self, words: &mut Words<'a>) -> Result<Stated, Fault> {
        let kind = set_ahead(words, 0).ok_or_else(|| words.unexpected("`S1::` or `S2::`"))?;
        words.name("a type").and_then(|_| words.mark(":")).and_then(|()| words.mark(":"))?;
        let mut members = Vec::new();
        while !words.peek(0).is_empty()
            && set_ahead(words, 0).or(set_ahead(words, 2).filter(|_| words.peek(1) == ":")).is_none()
        {
            let column = self.variable(words)?;
            words.mark(":")?;
            members.push((column, words.number()?));
        }
        Ok(Stated::Set(kind, members))
    }

    /// `y = MAX ( a , b , 2 )`, `y = PWL ( x ) : (0, 0) (1, 2)`, or CPLEX's `y = x 0.5 (0, 0) (1, 2) 3`.
    fn definition(&mut self, kind: Statement, words: &mut Words<'a>) -> Result<Stated, Fault> {
        let result = self.variable(words)?;
        words.mark("=")?;
        if kind == Statement::Piecewise {
            let (argument, before, points) = (self.variable(words)?, words.number()?, words.points()?);
            let points = with_slopes(points, before, words.number()?);
            return Ok(Stated::Rule(Rule::Piecewise { result, argument, points }));
        }
        let function = Function::named(words.name("a function")?, words.line)?;
        words.mark("(")?;
        let (mut operands, mut constants) = (Vec::new(), Vec::new());
        while !words.take_if(")") {
            if operands.len() + constants.len() > 0 && !words.take_if(",") {
                return Err(words.unexpected("`,` or `)`"));
            }
            if self.builder.find(words.peek(0)).is_none() && words.peek(0).parse::<f64>().is_ok() {
                constants.push(words.number()?);
            } else {
                operands.push(self.variable(words)?);
            }
        }
        match (function, &operands[..], &constants[..]) {
            (Function::Piecewise, &[argument], []) => {
                words.mark(":")?;
                Ok(Stated::Rule(Rule::Piecewise { result, argument, points: words.points()? }))
            }
            _ => function.of(result, operands, &constants, words.line),
        }
    }
}
