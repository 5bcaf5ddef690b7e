//! Tells a heading from a variable or a row that has a keyword as its name.

use super::dialect::Dialect;
use super::keywords::{Section, heading_at, phrase_length};
use super::lexer::{Kind, Lexer, Token};
use super::state::Reader;
use crate::error::quoted;

impl<'a> Reader<'a> {
    /// The heading that starts here, and its length.
    pub(super) fn heading(&self) -> Option<(Section, usize)> {
        let token = self.lexer.token;
        if token.kind != Kind::Name || !token.starts_line {
            return None;
        }
        let (section, length) = heading_at(self.lexer.here)?;
        let mut after = self.lexer;
        after.skip(length);
        let is_one_word = length <= token.text.len();
        if token.after_space && self.builder.find(token.text).is_some() {
            return None;
        }
        if is_one_word && self.in_objectives && self.is_part_of_objective(section, after) {
            return None;
        }
        let is_heading = match (section, after.token.kind) {
            (_, Kind::Relation(_)) if is_one_word => false,
            (Section::Binaries | Section::Generals | Section::End, Kind::Sign(_)) if self.in_objectives => false,
            _ if after.token.starts_line => true,
            (Section::Objectives(_), Kind::Colon) => {
                self.in_objectives && !(token.after_space && self.has_objectives())
            }
            (Section::Objectives(_), _) => self.in_objectives,
            (Section::Rows, _) if !is_one_word => true,
            (_, Kind::Colon) => !token.after_space && after.peek().starts_line && !self.continues_row(after),
            (Section::Rows, _) => self.in_objectives,
            (Section::Bounds, Kind::Sign(_)) => self.builder.find(token.text).is_none(),
            (_, Kind::Sign(_) | Kind::Relation(_)) => false,
            _ => !after.token.is_word("free"),
        };
        is_heading.then_some((section, length))
    }

    /// Whether the keyword here is an objective's name, or a variable that the file has not named before.
    fn is_part_of_objective(&self, section: Section, after: Lexer<'a>) -> bool {
        let is_indented = self.lexer.token.after_space;
        let opens_section = self.section_start == Some(self.lexer.here.len());
        let opens_sum = opens_section || self.sum_start == Some(self.lexer.here.len());
        if is_indented && self.dialect == Dialect::Gurobi && self.section_start.is_some() {
            return true;
        }
        match after.token.kind {
            Kind::Colon => {
                let has_terms = heading_at(after.ahead().here).is_none() && !after.ahead().has_label();
                let has_attributes = after.peek().is_word("priority") && self.section_start.is_some();
                (opens_section && has_terms && (section != Section::Rows || !after.peek().starts_line))
                    || has_attributes
            }
            Kind::Sign(_) if !after.token.starts_line => opens_sum && is_indented,
            _ => {
                let precedes_rows = phrase_length(after.here, "subject to").is_some();
                let declares = !matches!(section, Section::Objectives(_) | Section::Rows);
                opens_sum && is_indented && (precedes_rows || (declares && after.has_label()))
            }
        }
    }

    fn has_objectives(&self) -> bool {
        !self.builder.model.objectives.is_empty()
    }

    /// Whether a colon belongs to a row's label, with the terms on the next line, as Pyomo writes them.
    fn continues_row(&self, colon: Lexer<'_>) -> bool {
        !self.in_objectives && colon.peek().text == "+"
    }

    /// Whether a list of integers ends here. PuLP, CBC and Xpress do not indent its names, so `gen` may be one.
    pub(super) fn list_ends(&mut self, opening: Token<'a>, previous: Option<Token<'a>>) -> bool {
        let token = self.lexer.token;
        if token.kind == Kind::EndOfFile {
            return true;
        }
        let Some((section, length)) = self.heading() else {
            let is_like_heading = token.starts_line && opening.after_space && is_same_style(token.text, opening.text);
            if is_like_heading && heading_at(self.lexer.here).is_some() {
                self.note_both_readings(false);
            }
            return false;
        };
        if length > token.text.len() || self.builder.find(token.text).is_none() {
            return true;
        }
        let next = self.lexer.peek();
        if section == Section::End {
            return !self.lexer.here[length..].lines().any(|line| line.trim().eq_ignore_ascii_case("end"));
        }
        let is_indented = |name: Token<'_>| name.starts_line && name.after_space;
        if self.dialect == Dialect::Highs || previous.is_some_and(is_indented) || is_indented(next) {
            return true;
        }
        let is_open_already = heading_at(opening.text).is_some_and(|own| own.0 == section);
        if is_open_already || matches!(section, Section::Objectives(_)) {
            return false;
        }
        if self.dialect == Dialect::Pulp && token.text != "Binaries" {
            return false;
        }
        // Of two such words in a row, one is the variable, and a list is seldom empty.
        let is_first_of_two = next.text == token.text && previous.is_none();
        let is_heading = is_same_style(token.text, opening.text) && !is_first_of_two;
        self.note_both_readings(is_heading);
        is_heading
    }

    fn note_both_readings(&mut self, is_heading: bool) {
        let Token { line, text, .. } = self.lexer.token;
        let readings = ["a heading", "the variable of that name"];
        let (taken, other) = if is_heading { (readings[0], readings[1]) } else { (readings[1], readings[0]) };
        let note = || format!("line {line}: {} is read as {taken}, but could be {other}; rename it", quoted(text));
        self.builder.notes.add("keyword", note);
    }
}

/// A file spells its headings alike: `bin` and `gen`, or `Binaries` and `Generals`.
fn is_same_style(first: &str, second: &str) -> bool {
    let style = |word: &str| {
        let capitals = word.chars().take(2).filter(char::is_ascii_uppercase).count();
        (capitals, word.len() <= "semi".len())
    };
    style(first) == style(second)
}
