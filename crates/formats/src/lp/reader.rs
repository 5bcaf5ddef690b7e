//! Reads an LP file, section by section.

use nondom_core::{Constraint, Sense};

use super::dialect::{Dialect, commented_constant, model_name, refuse_lp_solve};
use super::keywords::{Section, heading_at, is_infinity, phrase_length};
use super::lexer::{Kind, Lexer, Relation, Token};
use super::odd_names::OddNames;
use super::state::{Pending, Reader};
use super::sums::Expression;
use crate::builder::{Builder, Parsed, check_bounds};
use crate::error::{Fault, quoted};
use crate::notes::Notes;
use crate::number;

pub(crate) fn read(text: &str) -> Result<Parsed, Fault> {
    let dialect = Dialect::of(text);
    let mut notes = Notes::default();
    let odd_names = OddNames::of(text, dialect, &mut notes);
    let mut reader = Reader {
        lexer: Lexer::new(text, dialect, &odd_names.words),
        builder: Builder::default(),
        dialect,
        odd_names: &odd_names,
        pending: Pending::default(),
        in_objectives: true,
        section_start: None,
        sum_start: None,
    };
    reader.builder.notes = notes;
    reader.sections().map_err(|fault| refuse_lp_solve(text).unwrap_or(fault))?;
    reader.settle_bounds();
    if dialect == Dialect::Glpk {
        reader.add_commented_constant(text)?;
    }
    reader.builder.model.name = model_name(text).unwrap_or_default().into();
    Ok(reader.builder.finish())
}

impl<'a> Reader<'a> {
    fn sections(&mut self) -> Result<(), Fault> {
        if !matches!(self.heading(), Some((Section::Objectives(_), _))) {
            return Err(self.lexer.token.unexpected("`Minimize` or `Maximize`"));
        }
        loop {
            let opening = self.lexer.token;
            let Some((section, length)) = self.heading() else { return Err(self.lexer.token.unexpected("`End`")) };
            let lazy = opening.is_word("lazy");
            self.lexer.skip(length);
            // A colon may follow a heading, and Gurobi's level of laziness does not change the model.
            let token = self.lexer.token;
            if !token.starts_line && (token.kind == Kind::Colon || (lazy && token.kind == Kind::Number)) {
                self.lexer.advance();
            }
            self.in_objectives = matches!(section, Section::Objectives(_));
            match section {
                Section::Objectives(sense) => self.objectives(sense)?,
                Section::Rows => self.repeat(Self::row)?,
                Section::Bounds => self.repeat(Self::bound)?,
                Section::Binaries | Section::Generals | Section::SemiContinuous => self.list(opening, section)?,
                Section::Statements(kind) => self.statements(kind)?,
                Section::Unsupported(what) => self.repeat(|_| Err(Fault::unsupported(opening.line, what)))?,
                Section::End => return self.pass_over_rest(),
            }
        }
    }

    /// Solvers ignore what follows `End`. If that looks like more of the model, the `End` is misplaced.
    fn pass_over_rest(&mut self) -> Result<(), Fault> {
        let token = self.lexer.token;
        if token.kind == Kind::EndOfFile {
            return Ok(());
        }
        let is_model = |line: &str| {
            let line = line.split('\\').next().unwrap_or(line);
            heading_at(line).is_some()
                || line.contains("<=")
                || line.contains(">=")
                || line.contains('=') && line.contains('+')
        };
        if self.lexer.here.lines().any(is_model) {
            return Err(token.unexpected("nothing after `End`"));
        }
        self.builder
            .notes
            .add("rest", || format!("line {}: the text after `End` is ignored; move it up, or delete it", token.line));
        Ok(())
    }

    fn add_commented_constant(&mut self, text: &str) -> Result<(), Fault> {
        let Some((line, constant)) = commented_constant(text) else { return Ok(()) };
        // If the objective has a constant, someone has put it back.
        if let Some(objective) = self.builder.model.objectives.first_mut().filter(|first| first.constant == 0.0) {
            objective.constant = number::coefficient(number::parse(constant, line)?, line)?;
            let note = || {
                format!(
                    "line {line}: the constant in GLPK's comment counts; other readers would drop it. Add it to the objective to leave no doubt"
                )
            };
            self.builder.notes.add("constant", note);
        }
        Ok(())
    }

    /// Whether this token looks like a number, and is also the name of a variable.
    pub fn has_number_as_name(&self, token: Token<'_>) -> bool {
        self.odd_names.numbers.contains(token.text)
    }

    fn repeat(&mut self, mut statement: impl FnMut(&mut Self) -> Result<(), Fault>) -> Result<(), Fault> {
        while !self.section_ends() {
            statement(self)?;
        }
        Ok(())
    }

    fn section_ends(&self) -> bool {
        self.lexer.token.kind == Kind::EndOfFile || self.heading().is_some()
    }

    fn label(&mut self) -> Option<&'a str> {
        self.lexer.has_label().then(|| {
            let name = self.lexer.advance().text;
            self.lexer.advance();
            name
        })
    }

    fn objectives(&mut self, sense: Sense) -> Result<(), Fault> {
        if let Some(length) =
            ["multi-objectives", "multi-objective"].iter().find_map(|word| phrase_length(self.lexer.here, word))
        {
            self.lexer.skip(length);
        }
        self.section_start = Some(self.lexer.here.len());
        let first = self.builder.model.objectives.len();
        self.repeat(|reader| {
            let (token, index) = (reader.lexer.token, reader.builder.model.objectives.len());
            let name = match reader.label() {
                Some(name) => name.to_owned(),
                None if index == first => format!("z{}", index + 1),
                None => return Err(token.unexpected("`+`, `-`, another named objective or `Subject To`")),
            };
            reader.builder.add_objective(&name, sense, token.line)?;
            let attributes = reader.attributes()?;
            reader.builder.apply_attributes(index, attributes);
            reader.sum_start = Some(reader.lexer.here.len());
            let Expression { terms, products, constant } = reader.expression()?;
            let objective = &mut reader.builder.model.objectives[index];
            (objective.terms, objective.products, objective.constant) = (terms, products, constant);
            Ok(())
        })
    }

    fn attributes(&mut self) -> Result<[f64; 4], Fault> {
        let mut attributes = [0.0, 1.0, 0.0, 0.0];
        // Where Gurobi's spacing holds, `Weight=1` would be one name.
        while let Some((index, length)) =
            ["priority", "weight", "abstol", "reltol"].iter().enumerate().find_map(|(index, word)| {
                let rest = self
                    .lexer
                    .here
                    .get(..word.len())
                    .filter(|start| start.eq_ignore_ascii_case(word))
                    .map(|_| &self.lexer.here[word.len()..])?;
                Some((index, self.lexer.here.len() - rest.trim_start_matches([' ', '\t']).strip_prefix('=')?.len()))
            })
        {
            self.lexer.skip(length);
            attributes[index] = self.signed_number()?;
        }
        Ok(attributes)
    }

    fn relation(&mut self) -> Result<Relation, Fault> {
        let Kind::Relation(relation) = self.lexer.token.kind else {
            return Err(self.lexer.token.unexpected("`+`, `-`, `<=`, `>=` or `=`"));
        };
        self.lexer.advance();
        Ok(relation)
    }

    /// Takes `NUMBER RELATION`, if that is how the statement starts. The relation is given as seen from the right.
    pub fn leading_bound(&mut self) -> Option<(Relation, f64)> {
        let start = self.lexer;
        let is_number = matches!(start.token.kind, Kind::Sign(_) | Kind::Number) || is_infinity(start.token.text);
        let value = is_number.then(|| self.signed_number().ok()).flatten();
        if let (Some(value), Kind::Relation(relation)) = (value, self.lexer.token.kind) {
            self.lexer.advance();
            return Some((relation.mirrored(), value));
        }
        self.lexer = start;
        None
    }

    /// The bounds on either side of something, once that has been read.
    pub fn all_bounds(&mut self, leading: Option<(Relation, f64)>) -> Result<Vec<(Relation, f64)>, Fault> {
        let line = self.lexer.token.line;
        if leading.is_some() && !matches!(self.lexer.token.kind, Kind::Relation(_)) {
            return Ok(leading.into_iter().collect());
        }
        let trailing = (self.relation()?, self.signed_number()?);
        if leading.is_some_and(|(relation, _)| relation == Relation::Equal || relation != trailing.0.mirrored()) {
            return Err(Fault::at(line, "a range needs `<=` on both sides, or `>=` on both"));
        }
        Ok(leading.into_iter().chain([trailing]).collect())
    }

    /// In `- 12 <= 6`, the `12` is no bound if it names a variable.
    fn starts_with_number_as_name(&self) -> bool {
        let has_sign = matches!(self.lexer.token.kind, Kind::Sign(_));
        self.has_number_as_name(if has_sign { self.lexer.peek() } else { self.lexer.token })
    }

    fn row(&mut self) -> Result<(), Fault> {
        let label = self.label();
        let name = label.map_or_else(|| format!("R{}", self.builder.model.constraints.len() + 1), str::to_owned);
        let (row, constant) = self.comparison(name)?;
        if self.indicator(label, &row)? {
            return Ok(());
        }
        self.end_row(&row.name)?;
        if constant != 0.0 {
            self.builder.row_constants.push((self.builder.model.constraints.len(), constant));
        }
        self.builder.model.constraints.push(row);
        Ok(())
    }

    /// A row after its label, and the constant among its terms.
    pub fn comparison(&mut self, name: String) -> Result<(Constraint, f64), Fault> {
        let line = self.lexer.token.line;
        let leading = if self.starts_with_number_as_name() { None } else { self.leading_bound() };
        let Expression { terms, products, constant } = self.expression()?;
        let mut row = Constraint::new(name, f64::NEG_INFINITY, terms, f64::INFINITY);
        row.products = products;
        for (relation, value) in self.all_bounds(leading)? {
            relation.apply(value - constant, &mut row.lower, &mut row.upper);
        }
        check_bounds(&row.name, row.lower, row.upper, line).map(|()| (row, constant))
    }

    /// What follows on this line would otherwise pass for the start of the next row.
    pub fn end_row(&self, name: &str) -> Result<(), Fault> {
        if self.lexer.token.starts_line || self.lexer.has_label() {
            return Ok(());
        }
        Err(self.lexer.token.unexpected(&format!("the row {} to end after one number on its right", quoted(name))))
    }
}
