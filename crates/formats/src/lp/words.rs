//! Splits the sections whose lines are no sums. A name may hold their punctuation, as `flow(a,b)` does, so the
//! variables that are known decide.

use super::keywords::heading_at;
use crate::builder::Builder;
use crate::error::{Fault, quoted};
use crate::number;

const MARKS: [char; 5] = ['(', ')', ',', ':', '='];

/// Gurobi's and CPLEX's limit.
const LONGEST_NAME: usize = 255;

pub(super) struct Words<'a> {
    /// Each with its line, from the last.
    rest: Vec<(&'a str, usize)>,
    /// That of the word that was taken last.
    pub line: usize,
}

impl<'a> Words<'a> {
    /// Those up to the next heading, and the length of their text.
    pub fn of(text: &'a str, first_line: usize, builder: &Builder<'_>) -> (Self, usize) {
        let (mut words, mut length) = (Vec::new(), 0);
        for (number, line) in (first_line..).zip(text.split('\n')) {
            let content = line.split('\\').next().unwrap_or(line);
            if is_heading(content, builder) {
                break;
            }
            length += line.len() + usize::from(number > first_line);
            for (place, word) in content.split_ascii_whitespace().enumerate() {
                let label =
                    word.strip_suffix(':').filter(|name| place == 0 && !name.is_empty() && !name.contains([':', '=']));
                match label.filter(|name| !name.starts_with(MARKS)) {
                    Some(name) => words.extend([(name, number), (":", number)]),
                    None => split(word, builder, |part| words.push((part, number))),
                }
            }
        }
        words.reverse();
        (Self { rest: words, line: first_line }, length)
    }

    /// Empty past the end.
    pub fn peek(&self, ahead: usize) -> &'a str {
        self.rest.iter().rev().nth(ahead).map_or("", |word| word.0)
    }

    fn take(&mut self) -> &'a str {
        let (word, line) = self.rest.pop().unwrap_or(("", self.line));
        self.line = line;
        word
    }

    pub fn take_if(&mut self, mark: &str) -> bool {
        self.peek(0) == mark && self.take() == mark
    }

    pub fn unexpected(&mut self, expected: &str) -> Fault {
        let found = Some(self.take()).filter(|word| !word.is_empty()).map_or("the end of the section".into(), quoted);
        Fault::at(self.line, format!("expected {expected}, found {found}"))
    }

    pub fn mark(&mut self, mark: &str) -> Result<(), Fault> {
        if self.take_if(mark) { Ok(()) } else { Err(self.unexpected(&format!("`{mark}`"))) }
    }

    pub fn name(&mut self, expected: &str) -> Result<&'a str, Fault> {
        let is_mark = self.peek(0).len() == 1 && self.peek(0).starts_with(MARKS);
        if is_mark || self.peek(0).is_empty() { Err(self.unexpected(expected)) } else { Ok(self.take()) }
    }

    pub fn number(&mut self) -> Result<f64, Fault> {
        let text = self.name("a number")?;
        number::parse(text, self.line)
    }

    /// Empty if there is none.
    pub fn label(&mut self) -> &'a str {
        if self.peek(1) != ":" || self.peek(2) == ":" {
            return "";
        }
        (self.take(), self.take()).0
    }

    /// `(1, 2) (3, 4)`.
    pub fn points(&mut self) -> Result<Vec<(f64, f64)>, Fault> {
        let mut points = Vec::new();
        while self.take_if("(") {
            let x = self.number()?;
            self.mark(",")?;
            points.push((x, self.number()?));
            self.mark(")")?;
        }
        if points.is_empty() { Err(self.unexpected("a point such as `(0, 1)`")) } else { Ok(points) }
    }
}

/// A keyword may also be a label, a member of a set, or the result or an operand of a function.
fn is_heading(line: &str, builder: &Builder<'_>) -> bool {
    let text = line.trim();
    let Some((_, length)) = heading_at(text) else { return false };
    let (word, rest) = (&text[..length], text[length..].trim_start());
    let is_variable = builder.find(word).is_some() && line.starts_with([' ', '\t']);
    !is_variable && (rest == ":" || !rest.starts_with(MARKS))
}

fn split<'a>(mut word: &'a str, builder: &Builder<'_>, mut take: impl FnMut(&'a str)) {
    while !word.is_empty() {
        let marks = word.match_indices(MARKS).map(|(at, _)| at);
        let ends = marks.take_while(|&at| at <= LONGEST_NAME).chain([word.len()]);
        let known = ends.filter(|&end| end > 0 && builder.find(&word[..end]).is_some()).last();
        let (part, rest) = word.split_at(known.unwrap_or_else(|| new_name_length(word)));
        take(part);
        word = rest;
    }
}

/// Up to the first mark outside square brackets, or that mark if it comes first.
fn new_name_length(word: &str) -> usize {
    let mut depth = 0usize;
    let is_end = |c: char| {
        depth = if c == '[' { depth + 1 } else { depth.saturating_sub(usize::from(c == ']')) };
        depth == 0 && MARKS.contains(&c)
    };
    word.find(is_end).map_or(word.len(), |at| at.max(1))
}
