//! Reads the sections of an MPS file that hold ordered sets, indicators and functions.

use nondom_core::{Condition, Rule};

use super::comments::before_comment;
use super::fields::{General, Section};
use super::state::{Indicator, Open, Reader, Row, Sloped};
use crate::error::{Fault, quoted};
use crate::general::{Function, Stated, set_type, with_slopes};
use crate::number;

impl<'a> Reader<'a> {
    /// Here a line may hold only a variable, and that may be named like a section.
    pub(super) fn is_entry(&self, line: &str, section: Option<Section>) -> bool {
        matches!(section, Some(Section::General(_)))
            && line.starts_with([' ', '\t'])
            && line.split_whitespace().next().is_some_and(|word| self.builder.find(word).is_some())
    }

    pub(super) fn general(&mut self, kind: General, fields: &[&'a str]) -> Result<(), Fault> {
        let fields = before_comment(fields, 1, |at| self.builder.find(fields[at]).is_some());
        match (kind, fields) {
            (General::OrderedSets, _) => self.set_line(fields),
            (General::Functions, _) => self.function_line(fields),
            (General::Indicators, &[kind, row, switch, value]) => self.indicator(kind, row, switch, value),
            (General::Indicators, _) => Err(self.expected("IF, a row, a binary column, and 0 or 1", fields)),
            (General::PiecewiseCosts, &[name, x, y]) => {
                let (column, point) = (self.column_named(name)?, self.point(x, y)?);
                let costs = &mut self.builder.generals.costs;
                match costs.last_mut().filter(|last| last.0 == column) {
                    Some(last) => last.1.push(point),
                    None => costs.push((column, vec![point])),
                }
                Ok(())
            }
            (General::PiecewiseNames, &[name, result, argument, before, after]) => {
                let (result, argument) = (self.column_named(result)?, self.column_named(argument)?);
                let slopes = self.point(before, after)?.into();
                self.pending.places.insert(name, self.pending.sloped.len());
                self.pending.sloped.push(Sloped { name, result, argument, slopes, points: Vec::new() });
                Ok(())
            }
            (General::PiecewiseNames, _) => Err(self.expected("a name, two columns and two slopes", fields)),
            (General::PiecewisePoints, &[name, x, y]) => {
                let unknown = || Fault::at(self.line, format!("{} is not in PWLNAM", quoted(name)));
                let (place, point) = (*self.pending.places.get(name).ok_or_else(unknown)?, self.point(x, y)?);
                self.pending.sloped[place].points.push(point);
                Ok(())
            }
            _ => Err(self.expected("a name and two numbers", fields)),
        }
    }

    fn point(&self, x: &str, y: &str) -> Result<(f64, f64), Fault> {
        Ok((number::parse(x, self.line)?, number::parse(y, self.line)?))
    }

    fn open(&mut self, name: &'a str, open: Open) -> Result<(), Fault> {
        self.close_general()?;
        self.pending.open = Some((name, self.line, open));
        Ok(())
    }

    /// `S2 name` opens a set, and `column weight` is a member. Some put `SOS` or the set's name before those.
    fn set_line(&mut self, fields: &[&'a str]) -> Result<(), Fault> {
        let member = match *fields {
            [name, weight] | [_, name, weight] => Some((name, weight)),
            [joined] => joined.rsplit_once(':'),
            _ => None,
        };
        let is_member =
            member.is_some_and(|(name, weight)| self.builder.find(name).is_some() && weight.parse::<f64>().is_ok());
        let is_in_named_set = self.pending.open.as_ref().is_some_and(|open| open.0 == fields[0]);
        if let Some(kind) = set_type(fields[0]).filter(|_| !is_member || (fields.len() == 3 && !is_in_named_set)) {
            let has_keyword = fields.len() > 2 && fields[1].eq_ignore_ascii_case("SOS");
            return self.open(fields.get(1 + usize::from(has_keyword)).unwrap_or(&""), Open::Set(kind, Vec::new()));
        }
        let (name, weight) = member.ok_or_else(|| self.expected("S1, S2, or a column and its weight", fields))?;
        let member = (self.column_named(name)?, number::parse(weight, self.line)?);
        let Some((_, _, Open::Set(_, members))) = &mut self.pending.open else {
            return Err(self.expected("S1 or S2 before the members of a set", fields));
        };
        members.push(member);
        Ok(())
    }

    /// In COLUMNS, `S2 name 'MARKER' 'SOSORG'` opens a set of the columns that follow.
    pub(super) fn open_marked_set(&mut self, fields: &[&'a str]) -> Result<(), Fault> {
        let kind = fields.first().and_then(|word| set_type(word)).unwrap_or(1);
        self.open(fields.last().unwrap_or(&""), Open::Set(kind, Vec::new()))
    }

    pub(super) fn join_marked_set(&mut self, column: usize) {
        if let Some((_, _, Open::Set(_, members))) = &mut self.pending.open
            && members.last().is_none_or(|last| last.0 != column)
        {
            members.push((column, members.len() as f64));
        }
    }

    /// `MAX name` opens a function. Its result follows, and then each operand on a line.
    /// `PWL` has its argument and its result on one line, and then its points.
    fn function_line(&mut self, fields: &[&'a str]) -> Result<(), Fault> {
        let line = self.line;
        let (column, value) = (self.builder.find(fields[0]), fields[0].parse::<f64>().ok());
        let second = fields.get(1).and_then(|name| self.builder.find(name));
        match (&mut self.pending.open, fields) {
            (Some((_, _, Open::Function(Function::Piecewise, columns, ..))), [_, _]) if columns.is_empty() => {
                let (Some(argument), Some(result)) = (column, second) else {
                    return Err(self.expected("two columns", fields));
                };
                columns.extend([result, argument]);
            }
            (Some((_, _, Open::Function(Function::Piecewise, _, _, points))), [x, y]) if value.is_some() => {
                points.push((number::parse(x, line)?, number::parse(y, line)?));
            }
            (Some((_, _, Open::Function(_, columns, ..))), [_]) if column.is_some() => columns.extend(column),
            (Some((_, _, Open::Function(_, _, constants, _))), [text]) if value.is_some() => {
                constants.push(number::parse(text, line)?);
            }
            (Some(_), [name]) if Function::named(name, line).is_err() => return self.column_named(name).map(drop),
            _ => {
                let function = Open::Function(Function::named(fields[0], line)?, Vec::new(), Vec::new(), Vec::new());
                self.open(fields.get(1).unwrap_or(&""), function)?;
            }
        }
        Ok(())
    }

    pub(super) fn close_general(&mut self) -> Result<(), Fault> {
        let Some((name, line, open)) = self.pending.open.take() else { return Ok(()) };
        let stated = match open {
            Open::Set(kind, members) => Stated::Set(kind, members),
            Open::Function(function, columns, constants, points) => match (function, &columns[..], &constants[..]) {
                (_, [], _) => return Err(Fault::at(line, "the function lacks the column that is its result")),
                (Function::Piecewise, &[result, argument], []) => {
                    Stated::Rule(Rule::Piecewise { result, argument, points })
                }
                (_, [result, operands @ ..], _) => function.of(*result, operands.into(), &constants, line)?,
            },
        };
        self.builder.generals.stated.push((name.into(), stated));
        Ok(())
    }

    fn indicator(&mut self, kind: &str, row: &str, switch: &str, value: &str) -> Result<(), Fault> {
        let directions = match kind.to_ascii_uppercase().as_str() {
            "IF" => [true, false],
            "OI" => [false, true],
            "FF" => [true, true],
            _ => return Err(self.expected("IF, OI or FF", &[kind])),
        };
        let Row::Constraint(row) = self.row_named(row)? else {
            return Err(self.expected("a row that is no objective", &[row]));
        };
        let value = match value.parse() {
            Ok(0.0) => false,
            Ok(1.0) => true,
            _ => return Err(self.expected("0 or 1", &[value])),
        };
        let switch = self.column_named(switch)?;
        self.pending.indicators.push(Indicator { line: self.line, row, switch, value, directions });
        Ok(())
    }

    /// At the end of the file, once the rows have their bounds and the functions their points.
    pub(super) fn complete_generals(&mut self) -> Result<(), Fault> {
        let (rows, stated) = (&mut self.builder.model.constraints, &mut self.builder.generals.stated);
        let mut is_conditional = vec![false; rows.len()];
        for Indicator { line, row, switch, value, directions: [forward, backward] } in self.pending.indicators.drain(..)
        {
            is_conditional[row] = true;
            let row = &rows[row];
            if !row.products.is_empty() {
                return Err(Fault::unsupported(line, "indicator constraints with quadratic terms"));
            }
            let condition = Condition::new(switch, value, row.lower, row.terms.clone(), row.upper);
            let rules =
                [forward.then(|| Rule::Indicator(condition.clone())), backward.then_some(Rule::OnlyIf(condition))];
            stated.extend(rules.into_iter().flatten().map(|rule| (row.name.clone(), Stated::Rule(rule))));
        }
        let mut is_conditional = is_conditional.into_iter();
        rows.retain(|_| is_conditional.next() != Some(true));
        for Sloped { name, result, argument, slopes: [before, after], points } in self.pending.sloped.drain(..) {
            let points = with_slopes(points, before, after);
            stated.push((name.into(), Stated::Rule(Rule::Piecewise { result, argument, points })));
        }
        Ok(())
    }
}
