//! Reads what an LP file says of its variables: their bounds, and which are integers or semi-continuous.

use super::dialect::Dialect;
use super::keywords::{Section, is_infinity};
use super::lexer::{Kind, Relation, Token};
use super::state::Reader;
use crate::builder::check_bounds;
use crate::error::{Fault, quoted};

impl<'a> Reader<'a> {
    pub(super) fn bound(&mut self) -> Result<(), Fault> {
        let line = self.lexer.token.line;
        let leading = if self.bound_starts_with_variable()? { None } else { self.leading_bound() };
        let column = self.declared_variable()?;
        if leading.is_none() && self.lexer.token.is_word("free") {
            self.lexer.advance();
            self.free(column, line);
            return Ok(());
        }
        if leading.is_none() && !matches!(self.lexer.token.kind, Kind::Relation(_)) {
            return Err(self.lexer.token.unexpected("`<=`, `>=`, `=` or `free` in a bound"));
        }
        let bounds = self.all_bounds(leading)?;
        let variable = &mut self.builder.model.variables[column];
        for &(relation, value) in &bounds {
            relation.apply(value, &mut variable.lower, &mut variable.upper);
        }
        check_bounds(&variable.name, variable.lower, variable.upper, line)?;
        let has_only_upper = matches!(bounds[..], [(Relation::AtMost, _)]) && variable.lower == 0.0;
        if has_only_upper && self.dialect == Dialect::OrTools {
            variable.lower = f64::NEG_INFINITY;
            let cause = "has no lower bound, as OR-Tools means it; other readers would give it one of 0. State it to leave no doubt";
            self.builder.note(line, column, cause);
        } else if has_only_upper && variable.upper < 0.0 {
            self.pending.negative_uppers.push((column, line));
        }
        Ok(())
    }

    /// For a variable whose name is a number.
    fn bound_starts_with_variable(&self) -> Result<bool, Fault> {
        let mut ahead = self.lexer;
        let first = ahead.advance();
        if !self.has_number_as_name(first) {
            return Ok(false);
        }
        let relation = ahead.advance();
        let second = ahead.advance();
        let has_second_relation = matches!(ahead.token.kind, Kind::Relation(_));
        if relation.is_word("free") {
            return Ok(true);
        }
        if has_second_relation || (second.kind == Kind::Name && !is_infinity(second.text)) {
            return Ok(false);
        }
        // Gurobi always puts the variable first, and PuLP does so except in a lower bound.
        let may_be_lower = relation.kind == Kind::Relation(Relation::AtMost) && self.dialect != Dialect::Gurobi;
        if may_be_lower && self.has_number_as_name(second) {
            let [first, second] = [first.text, second.text].map(quoted);
            let cause = format!(
                "this is an upper bound on the variable {first}, or a lower bound on the variable {second}; \
                 rename them, or write the model as MPS"
            );
            return Err(Fault::at(relation.line, cause));
        }
        Ok(true)
    }

    /// CBC writes `x <= 4` and then `x Free` for a variable with only an upper bound.
    fn free(&mut self, column: usize, line: usize) {
        let variable = &mut self.builder.model.variables[column];
        variable.lower = f64::NEG_INFINITY;
        if variable.upper.is_finite() {
            let cause = "is free and keeps its upper bound, as in CBC and Gurobi; CPLEX and HiGHS would drop that. State both bounds in one line to leave no doubt";
            self.builder.note(line, column, cause);
        }
    }

    /// The names under the heading `opening`.
    pub(super) fn list(&mut self, opening: Token<'a>, section: Section) -> Result<(), Fault> {
        let mut previous = None;
        while !self.list_ends(opening, previous) {
            let token = self.lexer.token;
            let column = self.declared_variable()?;
            match section {
                Section::SemiContinuous => self.builder.generals.semi_continuous.push(column),
                _ => self.builder.model.variables[column].integer = true,
            }
            if section == Section::Binaries {
                self.pending.binaries.push((column, token.line));
            }
            if token.starts_line {
                previous = Some(token);
            }
        }
        Ok(())
    }

    fn declared_variable(&mut self) -> Result<usize, Fault> {
        let token = self.lexer.advance();
        if token.kind != Kind::Name && !self.has_number_as_name(token) {
            return Err(token.unexpected("a variable"));
        }
        Ok(self.builder.expected_column(token.text, token.line))
    }

    pub(super) fn settle_bounds(&mut self) {
        for &(column, line) in &self.pending.negative_uppers {
            if self.builder.model.variables[column].lower == 0.0 {
                let cause = "has a negative upper bound, and its lower bound is 0 unless one is stated; state it, as -inf if there is none";
                self.builder.note(line, column, cause);
            }
        }
        // Gurobi's rule. CPLEX and HiGHS let wider bounds stand.
        for &(column, line) in &self.pending.binaries {
            let variable = &mut self.builder.model.variables[column];
            let is_wider =
                [variable.lower, variable.upper].iter().any(|bound| bound.is_finite() && !(0.0..=1.0).contains(bound));
            (variable.lower, variable.upper) = (variable.lower.max(0.0), variable.upper.min(1.0));
            if is_wider {
                self.builder.note(
                    line,
                    column,
                    "is binary, so its bounds are cut to 0 and 1; list it under Generals to keep them",
                );
            }
        }
    }
}
