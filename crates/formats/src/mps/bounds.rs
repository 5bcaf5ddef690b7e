//! Reads the BOUNDS section of an MPS file.

use super::comments::before_comment;
use super::state::Reader;
use crate::builder::check_bounds;
use crate::error::Fault;
use crate::number;

/// OR-Tools' name for its set of bounds.
const OR_TOOLS_SET: &str = "BOUND";

impl<'a> Reader<'a> {
    pub(super) fn bound(&mut self, fields: &[&'a str]) -> Result<(), Fault> {
        // Only the set's name comes before the column's.
        let is_name = |at: usize| match at {
            1 => fields.len() > 2 || self.builder.find(fields[1]).is_some(),
            2 => fields[1] == OR_TOOLS_SET || self.builder.find(fields[2]).is_some(),
            _ => false,
        };
        let fields = before_comment(fields, 1, is_name);
        let kind = fields[0].to_ascii_uppercase();
        let needs_value = match kind.as_str() {
            "UP" | "LO" | "FX" | "UI" | "LI" => true,
            "FR" | "MI" | "PL" | "BV" => false,
            "SC" | "SI" => fields.len() > 3 || fields.last().is_some_and(|last| self.builder.find(last).is_none()),
            _ => return Err(self.expected("a section, or a type of bound such as UP", &fields[..1])),
        };
        let (set, name, value) = match fields[1..] {
            [set, name, value] => (Some(set), name, Some(value)),
            [set, name] if !needs_value && self.builder.find(name).is_some() => (Some(set), name, None),
            [name, value] if needs_value || self.builder.find(name).is_some() => (None, name, Some(value)),
            [set, name] if !needs_value => (Some(set), name, None),
            [name] if !needs_value => (None, name, None),
            _ => return Err(self.expected("a type of bound, a set, a column and a number", fields)),
        };
        let is_semi = matches!(kind.as_str(), "SC" | "SI");
        let value = value.map_or(Ok(f64::INFINITY), |text| number::parse(text, self.line).map(number::bound))?;
        let column = self.bounded_column(name, set, &kind)?;
        set.map_or(Ok(()), |name| self.check_set(name))?;
        let (mut lower, upper) = match kind.as_str() {
            "UP" | "UI" | "SC" | "SI" => (None, Some(value)),
            "LO" | "LI" => (Some(value), None),
            "FX" => (Some(value), Some(value)),
            "FR" => (Some(f64::NEG_INFINITY), Some(f64::INFINITY)),
            "MI" => (Some(f64::NEG_INFINITY), None),
            "PL" => (None, Some(f64::INFINITY)),
            _ => (Some(0.0), Some(1.0)),
        };
        if kind == "FR" && self.builder.model.variables[column].upper.is_finite() {
            self.builder.note(
                self.line,
                column,
                "is free, and loses its earlier bounds; Gurobi and HiGHS would keep them. Delete the line that you do not mean",
            );
        }
        if kind == "SC" && self.builder.model.variables[column].integer {
            let cause = "is semi-integer, as in Gurobi and CPLEX; HiGHS would make it semi-continuous. \
                         If you mean that, move it out of the integer markers; if not, write SI for SC";
            self.builder.note(self.line, column, cause);
        }
        let had_lower = self.stated[column].1;
        if lower.is_none() && !is_semi && !had_lower && upper.is_some_and(|upper| upper < 0.0) {
            lower = Some(f64::NEG_INFINITY);
            self.builder.note(
                self.line,
                column,
                "has a negative upper bound, so it has no lower bound unless one is stated; state it with LO or MI",
            );
        }
        self.stated[column] = (true, had_lower || lower.is_some());
        self.builder.generals.semi_continuous.extend(is_semi.then_some(column));
        let variable = &mut self.builder.model.variables[column];
        variable.integer |= matches!(kind.as_str(), "UI" | "LI" | "BV" | "SI");
        (variable.lower, variable.upper) = (lower.unwrap_or(variable.lower), upper.unwrap_or(variable.upper));
        check_bounds(name, variable.lower, variable.upper, self.line)
    }

    /// OR-Tools names a variable that is in no row only here. Elsewhere that is a misspelling, which would lose a bound.
    fn bounded_column(&mut self, name: &'a str, set: Option<&str>, kind: &str) -> Result<usize, Fault> {
        let may_be_new = set == Some(OR_TOOLS_SET) || kind == "PL";
        if !may_be_new || self.builder.find(name).is_some() {
            return self.column_named(name);
        }
        self.stated.push((false, false));
        Ok(self.builder.expected_column(name, self.line))
    }
}
