//! Reads indicator constraints, which stand among the rows: `b = 1 -> x + y <= 4`. CPLEX also has `<-` and `<->`.

use nondom_core::{Condition, Constraint, Rule};

use super::state::Reader;
use crate::error::Fault;
use crate::general::Stated;

impl Reader<'_> {
    /// Reads the rest, if an arrow follows what looked like a row. Returns whether one did.
    pub(super) fn indicator(&mut self, label: Option<&str>, premise: &Constraint) -> Result<bool, Fault> {
        let Some(arrow) = ["<->", "->", "<-"].into_iter().find(|arrow| self.lexer.here.starts_with(arrow)) else {
            return Ok(false);
        };
        let line = self.lexer.token.line;
        let is_plain =
            premise.products.is_empty() && premise.lower == premise.upper && [0.0, 1.0].contains(&premise.lower);
        let (&[(switch, 1.0)], true) = (&premise.terms[..], is_plain) else {
            return Err(Fault::at(line, format!("expected a binary variable and `= 0` or `= 1` before `{arrow}`")));
        };
        self.lexer.skip(arrow.len());
        let (row, _) = self.comparison(premise.name.clone())?;
        self.end_row(&row.name)?;
        if !row.products.is_empty() {
            return Err(Fault::unsupported(line, "indicator constraints with quadratic terms"));
        }
        let condition = Condition::new(switch, premise.lower == 1.0, row.lower, row.terms, row.upper);
        let forward = arrow.ends_with('>').then(|| Rule::Indicator(condition.clone()));
        for rule in forward.into_iter().chain(arrow.starts_with('<').then_some(Rule::OnlyIf(condition))) {
            self.builder.generals.stated.push((label.unwrap_or("").into(), Stated::Rule(rule)));
        }
        Ok(true)
    }
}
