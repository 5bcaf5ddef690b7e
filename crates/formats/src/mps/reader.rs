//! Reads an MPS file. Where solvers differ, it does as CPLEX and Gurobi both do.

use nondom_core::{Constraint, Sense};

use super::comments::before_comment;
use super::fields::{Layout, Matrix, Section, heading};
use super::header::Header;
use super::state::{Reader, Row, Sides};
use crate::builder::{Parsed, check_bounds};
use crate::error::{Fault, quoted};
use crate::lp::sense_of;
use crate::number;
use crate::text::numbered_lines;

/// Nearly every fixed file is also a free one. If neither layout fits, the one that got further names the fault.
pub(crate) fn read(text: &str) -> Result<Parsed, Fault> {
    Reader::default().read(text, Layout::Free).or_else(|free| {
        Reader::default().read(text, Layout::Fixed).map_err(|fixed| if fixed.line > free.line { fixed } else { free })
    })
}

impl<'a> Reader<'a> {
    fn read(mut self, text: &'a str, layout: Layout) -> Result<Parsed, Fault> {
        self.text = text;
        self.header = Header::of(text);
        self.maximize = self.header.maximize;
        let mut section = None;
        let mut lines = numbered_lines(text).filter(|(_, line)| !line.trim().is_empty() && !line.starts_with('*'));
        while let Some((number, line)) = lines.next() {
            self.line = number;
            if let Some((new, rest)) = heading(line).filter(|_| !self.is_entry(line, section)) {
                self.close_general()?;
                (section, self.set) = (Some(new), None);
                match new {
                    Section::Name => self.builder.model.name = rest.into(),
                    Section::Sense if !rest.is_empty() => self.sense(rest)?,
                    Section::ObjectiveName => self.chosen = Some(rest),
                    Section::Products(_) => self.choose_owner(rest)?,
                    Section::End => return self.finish(lines),
                    _ => {}
                }
                continue;
            }
            if self.is_comment(line, section, layout) {
                continue;
            }
            let fields = || layout.split(line).ok_or_else(|| Fault::at(number, "a field is outside its columns"));
            match section {
                Some(Section::Sense) => self.sense(line.trim())?,
                Some(Section::ObjectiveName) => self.chosen = Some(line.trim()),
                Some(Section::Unsupported(what)) => return Err(Fault::unsupported(number, what)),
                Some(Section::General(kind)) => self.general(kind, &fields()?)?,
                Some(Section::Rows) => self.row(&fields()?)?,
                Some(Section::Columns) => self.column(&fields()?)?,
                Some(Section::RightSides) => self.sides(&fields()?, false)?,
                Some(Section::Ranges) => self.sides(&fields()?, true)?,
                Some(Section::Bounds) => self.bound(&fields()?)?,
                Some(Section::Products(matrix)) => self.product(&fields()?, matrix)?,
                None | Some(Section::Name | Section::End) => {
                    return Err(self.expected("a section such as ROWS", &[line.trim()]));
                }
            }
        }
        Err(Fault::at(self.line.max(1), "the file ends before ENDATA, and may be cut short"))
    }

    pub fn expected(&self, what: &str, fields: &[&str]) -> Fault {
        Fault::at(self.line, format!("expected {what}, found {}", quoted(&fields.join(" "))))
    }

    fn sense(&mut self, text: &str) -> Result<(), Fault> {
        let word = text.split('$').next().unwrap_or(text).trim();
        self.maximize = sense_of(word).ok_or_else(|| self.expected("MIN or MAX", &[word]))? == Sense::Max;
        Ok(())
    }

    fn row(&mut self, fields: &[&'a str]) -> Result<(), Fault> {
        let fields = before_comment(fields, 2, |_| false);
        let kind = match fields[0].as_bytes() {
            [kind] => kind.to_ascii_uppercase(),
            _ => 0,
        };
        let (name, row) = match (kind, fields) {
            (b'N', [_, name, attributes @ ..]) if matches!(attributes.len(), 0 | 4) => {
                let index = self.builder.add_objective(name, Sense::Min, self.line)?;
                if let [a, b, c, d] = attributes {
                    let [a, b, c, d] = [a, b, c, d].map(|text| number::parse(text, self.line));
                    self.builder.apply_attributes(index, [a?, b?, c?, d?]);
                }
                (name, Row::Objective(index))
            }
            (b'L' | b'G' | b'E', [_, name]) => {
                self.builder.model.constraints.push(Constraint::new(*name, 0.0, Vec::new(), 0.0));
                self.sides.push(Sides { kind, right: 0.0, range: None });
                (name, Row::Constraint(self.sides.len() - 1))
            }
            _ => return Err(self.expected("a row's type (N, L, G or E) and its name", fields)),
        };
        match self.rows.insert(name, row) {
            Some(_) => Err(Fault::at(self.line, format!("two rows are named {}", quoted(name)))),
            None => Ok(()),
        }
    }

    /// Pairs of a row and a number.
    pub fn entries(&self, fields: &[&str]) -> Result<Vec<(Row, f64)>, Fault> {
        let (pairs, []) = fields.as_chunks() else { return Err(self.expected("pairs of a row and a number", fields)) };
        let entry = |[name, value]: &[&str; 2]| Ok((self.row_named(name)?, number::parse(value, self.line)?));
        pairs.iter().map(entry).collect()
    }

    fn column(&mut self, fields: &[&'a str]) -> Result<(), Fault> {
        if let [before @ .., marker, kind] = before_comment(fields, 2, |_| false)
            && marker.eq_ignore_ascii_case("'MARKER'")
        {
            self.in_integers = match kind.to_ascii_uppercase().as_str() {
                "'INTORG'" => true,
                "'INTEND'" => false,
                "'SOSORG'" => return self.open_marked_set(before),
                "'SOSEND'" => return self.close_general(),
                _ => return Err(self.expected("'INTORG' or 'INTEND'", &[kind])),
            };
            return Ok(());
        }
        let [name, entries @ ..] = self.without_comment(fields) else { return Ok(()) };
        if entries.is_empty() {
            return Err(self.expected("a section, or a column with a row and a number", fields));
        }
        let column = self.builder.column(name);
        self.stated.resize(self.builder.model.variables.len(), (false, false));
        self.builder.model.variables[column].integer |= self.in_integers;
        self.join_marked_set(column);
        for (row, value) in self.entries(entries)? {
            let terms = match row {
                Row::Objective(index) => &mut self.builder.model.objectives[index].terms,
                Row::Constraint(index) => &mut self.builder.model.constraints[index].terms,
            };
            if terms.last().is_some_and(|term| term.0 == column) {
                return Err(Fault::at(self.line, format!("{} has two entries in one row", quoted(name))));
            }
            terms.push((column, number::coefficient(value, self.line)?));
        }
        Ok(())
    }

    /// Some solvers would use only the first of several sets, and others all of them.
    pub fn check_set(&mut self, name: &'a str) -> Result<(), Fault> {
        match *self.set.get_or_insert(name) {
            first if first == name => Ok(()),
            first => {
                Err(Fault::at(self.line, format!("{} is a second set after {}; keep one", quoted(name), quoted(first))))
            }
        }
    }

    fn sides(&mut self, fields: &[&'a str], are_ranges: bool) -> Result<(), Fault> {
        let fields = self.without_comment(fields);
        let (set, entries) = fields.split_at(fields.len() % 2);
        if entries.is_empty() {
            return Err(self.expected("a section, or a row and a number", fields));
        }
        let entries = self.entries(entries)?;
        set.iter().try_for_each(|name| self.check_set(name))?;
        for (row, value) in entries {
            match row {
                Row::Objective(_) if are_ranges => return Err(Fault::at(self.line, "an N row cannot have a range")),
                Row::Objective(index) => self.constant(index, number::coefficient(value, self.line)?),
                Row::Constraint(index) => {
                    let sides = &mut self.sides[index];
                    if are_ranges {
                        sides.range = Some(number::bound(value));
                    } else {
                        sides.right = number::bound(value);
                    }
                    let (lower, upper) = sides.bounds();
                    check_bounds(&self.builder.model.constraints[index].name, lower, upper, self.line)?;
                }
            }
        }
        Ok(())
    }

    fn constant(&mut self, objective: usize, right_side: f64) {
        let keeps_sign = self.header.is_glpk && right_side != 0.0;
        self.builder.model.objectives[objective].constant = if keeps_sign { right_side } else { 0.0 - right_side };
        if keeps_sign {
            let line = self.line;
            let note = || {
                format!(
                    "line {line}: the constant has the sign that GLPK means; other readers would negate it. If you have edited it, check its sign"
                )
            };
            self.builder.notes.add("constant", note);
        }
    }

    /// A section that names no row is for the objective.
    fn choose_owner(&mut self, name: &str) -> Result<(), Fault> {
        let first = self.builder.model.objectives.first().map(|objective| objective.name.as_str());
        let name = Some(name).filter(|name| !name.is_empty()).or(self.chosen).or(first).unwrap_or("the objective");
        self.owner = Some(self.row_named(name)?);
        self.pairs.clear();
        Ok(())
    }

    fn product(&mut self, fields: &[&'a str], matrix: Matrix) -> Result<(), Fault> {
        let fields = before_comment(fields, 3, |_| false);
        let (&[first, second, value], Some(owner)) = (fields, self.owner) else {
            return Err(self.expected("a section, or two columns and a number", fields));
        };
        let (a, b) = (self.column_named(first)?, self.column_named(second)?);
        if !self.pairs.insert(if matrix == Matrix::Triangle { (a.min(b), a.max(b)) } else { (a, b) }) {
            let hint =
                if matrix == Matrix::Triangle { "; this section takes one triangle, and QMATRIX both" } else { "" };
            return Err(Fault::at(
                self.line,
                format!("{} and {} have a second entry{hint}", quoted(first), quoted(second)),
            ));
        }
        let is_halved = matrix == Matrix::Halved || (matrix == Matrix::Triangle && a == b);
        let value =
            number::coefficient(number::parse(value, self.line)?, self.line)? / if is_halved { 2.0 } else { 1.0 };
        match owner {
            Row::Objective(index) => self.builder.model.objectives[index].products.push((a, b, value)),
            Row::Constraint(index) => self.builder.model.constraints[index].products.push((a, b, value)),
        }
        Ok(())
    }

    pub fn row_named(&self, name: &str) -> Result<Row, Fault> {
        self.rows.get(name).copied().ok_or_else(|| Fault::at(self.line, format!("{} is not in ROWS", quoted(name))))
    }

    pub fn column_named(&self, name: &str) -> Result<usize, Fault> {
        self.builder.find(name).ok_or_else(|| Fault::at(self.line, format!("{} is not in COLUMNS", quoted(name))))
    }

    /// Solvers ignore what follows ENDATA. If that has a section, part of the model would be lost.
    fn pass_over(&mut self, rest: impl Iterator<Item = (usize, &'a str)>) -> Result<(), Fault> {
        let mut first_line = None;
        for (number, line) in rest {
            if heading(line).is_some_and(|(section, _)| !matches!(section, Section::Name | Section::End)) {
                return Err(Fault::at(number, format!("expected nothing after ENDATA, found {}", quoted(line.trim()))));
            }
            first_line = first_line.or(Some(number));
        }
        if let Some(line) = first_line {
            self.builder
                .notes
                .add("rest", || format!("line {line}: the text after ENDATA is ignored; move it up, or delete it"));
        }
        Ok(())
    }

    fn finish(mut self, rest: impl Iterator<Item = (usize, &'a str)>) -> Result<Parsed, Fault> {
        self.pass_over(rest)?;
        for (row, sides) in self.builder.model.constraints.iter_mut().zip(&self.sides) {
            (row.lower, row.upper) = sides.bounds();
        }
        self.complete_generals()?;
        for objective in self.builder.model.objectives.iter_mut().filter(|_| self.maximize) {
            objective.sense = objective.sense.reversed();
            if self.header.is_negated {
                objective.terms.iter_mut().for_each(|term| term.1 = -term.1);
            }
        }
        for (column, &(has_bound, _)) in self.stated.iter().enumerate() {
            if self.builder.model.variables[column].integer && !has_bound {
                self.builder.model.variables[column].upper = 1.0;
                self.builder.note(
                    self.line,
                    column,
                    "is an integer that BOUNDS does not mention, which makes it binary; state its bounds, with BV, UP or PL",
                );
            }
        }
        Ok(self.builder.finish())
    }
}
