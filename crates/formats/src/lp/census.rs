//! Counts the words of an LP file that may be names though they do not look it, and where each stands.

use std::collections::BTreeMap;

use super::dialect::Dialect;
use super::keywords::{Section, section_named};
use super::lexer::number_length;
use crate::text::numbered_lines;

const OPERATORS: [char; 12] = ['+', '-', '*', '^', '<', '>', '=', ':', '≤', '≥', '–', '\\'];
const RELATION_ENDS: [char; 5] = ['<', '>', '=', '≤', '≥'];

/// What else a word could be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Look<'a> {
    /// `12` or `inf`.
    Number,
    /// `2030_coal`: a coefficient, and this variable.
    Product(&'a str),
    /// `-x` or `*x`: an operator, and this variable.
    Signed(&'a str),
    /// `(a,b)` or `at_12:00`, which have no other meaning where they stand.
    Nothing,
}

/// How a file uses a word.
pub(super) struct Uses<'a> {
    pub look: Look<'a>,
    pub first_line: usize,
    pub count: usize,
    /// It stands where only a variable can: after a coefficient, between two bounds, or in a list of integers.
    pub is_declared: bool,
    pub is_in_row: bool,
    pub is_in_bound: bool,
}

/// A label is counted with its colon, and so apart from a variable.
pub(super) fn count_odd_words(text: &str, dialect: Dialect) -> BTreeMap<&str, Uses<'_>> {
    let mut census = Census { dialect, section: None, in_brackets: false, words: BTreeMap::new() };
    let mut words = Vec::new();
    for (number, line) in numbered_lines(text) {
        let line = without_comment(line, dialect);
        match section_named(line.trim()) {
            Some(section) if !line.starts_with(' ') || !dialect.has_any_names() => census.section = Some(section),
            _ => {}
        }
        if matches!(census.section, Some(Section::End | Section::Statements(_))) {
            continue;
        }
        words.clear();
        words.extend(line.split_ascii_whitespace());
        census.count_line(number, &words);
    }
    census.words
}

fn without_comment(line: &str, dialect: Dialect) -> &str {
    let is_within_word = |at: usize| {
        let start = line[..at].rsplit([' ', '\t', '\\']).next().unwrap_or("");
        !start.is_empty() && !is_number(start) && line[at + 1..].starts_with(|c: char| !c.is_whitespace())
    };
    let mut backslashes = line.match_indices('\\').map(|(at, _)| at);
    let start = backslashes.find(|&at| !(dialect.has_any_names() && is_within_word(at)));
    &line[..start.unwrap_or(line.len())]
}

struct Census<'a> {
    dialect: Dialect,
    section: Option<Section>,
    /// Among quadratic terms.
    in_brackets: bool,
    words: BTreeMap<&'a str, Uses<'a>>,
}

impl<'a> Census<'a> {
    fn count_line(&mut self, line: usize, words: &[&'a str]) {
        let in_bounds = self.section == Some(Section::Bounds);
        let in_list = matches!(self.section, Some(Section::Binaries | Section::Generals | Section::SemiContinuous))
            && !words.iter().any(|word| is_sign(word) || word.ends_with(RELATION_ENDS));
        for (at, &word) in words.iter().enumerate() {
            self.in_brackets = word.ends_with('[') || (self.in_brackets && !word.starts_with(']'));
            if let Some(label) = word.strip_suffix(':') {
                if at == 0 && self.look_of(label, true).is_some_and(|look| look != Look::Number) {
                    self.uses_of(word, Look::Nothing, line);
                }
                continue;
            }
            let Some(look) = self.look_of(word, at > 0 || in_list) else { continue };
            let before = |steps: usize| at.checked_sub(steps).map_or("", |index| words[index]);
            let next = words.get(at + 1).copied().unwrap_or("");
            let is_declared = if in_bounds {
                let is_between = words.len() == 5 && at == 2 && before(1).ends_with(RELATION_ENDS);
                // PuLP's `0 <= 12` has the variable on the right.
                let has_one_bound = words.len() == 3 && is_number(words[2]) && self.dialect != Dialect::Pulp;
                let opens_bound = next.eq_ignore_ascii_case("free") || (look == Look::Number && has_one_bound);
                is_between || (at == 0 && opens_bound)
            } else {
                let starts_term = at == 1 || is_sign(before(2)) || before(2).ends_with(':') || before(2) == "[";
                let has_own_sign = before(1).starts_with(['+', '-']) && !before(2).ends_with(RELATION_ENDS);
                let follows_coefficient = is_number(before(1)) && (starts_term || has_own_sign);
                let ends_term = look != Look::Number || ends_term(next);
                let is_right_side = before(3).ends_with(RELATION_ENDS) && is_sign(before(2));
                in_list || (follows_coefficient && ends_term && !is_right_side)
            };
            let is_whole_term = (at == 0 || is_sign(before(1)) || before(1).ends_with(':')) && ends_term(next);
            let may_be_variable = is_whole_term && !in_bounds && self.dialect.has_any_names();
            if look == Look::Number && !is_declared && !may_be_variable {
                continue;
            }
            let is_in_row = self.section == Some(Section::Rows);
            let uses = self.uses_of(word, look, line);
            uses.is_declared |= is_declared;
            uses.is_in_row |= is_in_row;
            uses.is_in_bound |= in_bounds;
        }
    }

    fn uses_of(&mut self, word: &'a str, look: Look<'a>, first_line: usize) -> &mut Uses<'a> {
        let unused = Uses { look, first_line, count: 0, is_declared: false, is_in_row: false, is_in_bound: false };
        let uses = self.words.entry(word).or_insert(unused);
        uses.count += 1;
        uses
    }

    /// `None` for a plain name, and for what cannot be a name. At the start of a line `c:x` is a label and a variable.
    fn look_of(&self, word: &'a str, may_hold_colon: bool) -> Option<Look<'a>> {
        let is_gurobi = self.dialect == Dialect::Gurobi;
        let is_one_word = |text: &str| is_gurobi || !text.contains(OPERATORS);
        let starts_name = |text: &str| text.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let may_hold_operator = self.dialect.has_any_names() && !self.in_brackets;
        match word.as_bytes() {
            [] => None,
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => match &word[number_length(word.as_bytes())..] {
                "" => Some(Look::Number),
                rest if rest.starts_with(['*', '<', '>', '=', '[', ']']) => None,
                rest if starts_name(rest) && is_one_word(rest) => Some(Look::Product(rest)),
                rest if rest.starts_with(':') => (may_hold_operator && may_hold_colon).then_some(Look::Nothing),
                rest if rest.starts_with(',') => None,
                rest => is_one_word(rest).then_some(Look::Product(rest)),
            },
            [b'i' | b'I' | b'n' | b'N', ..] if is_number(word) => Some(Look::Number),
            [b'+' | b'-', ..] => {
                let is_name = is_gurobi && starts_name(&word[1..]) && !is_number(word);
                is_name.then(|| Look::Signed(&word[1..]))
            }
            [b'*', ..] => (may_hold_operator && starts_name(&word[1..])).then(|| Look::Signed(&word[1..])),
            [b'(', ..] => (is_one_word(word) && word.contains(')')).then_some(Look::Nothing),
            [b'[', ..] => {
                (!word.contains(['*', '^']) && is_one_word(word) && word.contains(']')).then_some(Look::Nothing)
            }
            [b'.' | b'/', ..] => (starts_name(&word[1..]) && is_one_word(word)).then_some(Look::Nothing),
            [b'<' | b'>' | b'=' | b':' | b']'] => None,
            _ if may_hold_operator && !word.contains(RELATION_ENDS) => {
                let has_operator = word.contains(['*', '\\']) || (may_hold_colon && word.contains(':'));
                let has_sign = !is_gurobi && word.contains(['+', '-', '[']);
                (has_operator && !has_sign).then_some(Look::Nothing)
            }
            _ => None,
        }
    }
}

fn is_number(word: &str) -> bool {
    word.parse::<f64>().is_ok()
}

fn is_sign(word: &str) -> bool {
    word == "+" || word == "-"
}

/// Whether the word before this one is the last of its term.
fn ends_term(next: &str) -> bool {
    next.is_empty() || next.starts_with(['+', '-']) || next.starts_with(RELATION_ENDS)
}
