//! Tells an MPS file's comments from its data.

use std::collections::HashSet;

use super::fields::{Layout, Section};
use super::state::Reader;
use crate::error::quoted;
use crate::number;

impl<'a> Reader<'a> {
    /// Only a `*` in the first column is sure to start a comment. Further on it may start a name, as Xpress's `*RHS*`.
    pub(super) fn is_comment(&mut self, line: &'a str, section: Option<Section>, layout: Layout) -> bool {
        let text = line.trim_start();
        if !text.starts_with(['*', '$']) {
            return false;
        }
        let Some(fields) = layout.split(line) else { return true };
        if text.starts_with('$') {
            let has_number = fields.iter().skip(1).take(2).any(|field| number::parse(field, 0).is_ok());
            let starts_with_name = matches!(
                section,
                Some(Section::Columns | Section::RightSides | Section::Ranges | Section::Products(_))
            );
            return !(self.is_data(&fields, section) || (starts_with_name && has_number && fields[0] != "$"));
        }
        if !self.is_data(&fields, section) {
            return true;
        }
        let name = fields[0];
        if name.len() > 1 && name.ends_with('*') || self.builder.find(name).is_some() || self.rows.contains_key(name) {
            return false;
        }
        // With its star taken off, a line that was struck out names what other lines name.
        let is_struck_out = name == "*" || self.first_words().contains(&name[1..]);
        let readings = ["a comment", "a name"];
        let (taken, other) = if is_struck_out { (readings[0], readings[1]) } else { (readings[1], readings[0]) };
        let line = self.line;
        self.builder.notes.add("star", || {
            let name = quoted(name);
            format!("line {line}: {name} is read as {taken}, but could be {other}; a comment's `*` belongs in column 1")
        });
        is_struck_out
    }

    /// Whether these fields would be a valid line of the section.
    fn is_data(&self, fields: &[&'a str], section: Option<Section>) -> bool {
        let are_entries = |fields: &[&str]| !fields.is_empty() && self.entries(fields).is_ok();
        match section {
            Some(Section::Columns) => {
                let is_marker = matches!(fields, [_, marker, _] if marker.eq_ignore_ascii_case("'MARKER'"));
                is_marker || are_entries(&self.without_comment(fields)[1..])
            }
            Some(Section::RightSides | Section::Ranges) => {
                let fields = self.without_comment(fields);
                are_entries(&fields[fields.len() % 2..])
            }
            Some(Section::Products(_)) => fields.len() >= 3 && self.builder.find(fields[0]).is_some(),
            _ => false,
        }
    }

    fn first_words(&mut self) -> &HashSet<&'a str> {
        let text = self.text;
        self.first_words.get_or_insert_with(|| text.lines().filter_map(|line| line.split_whitespace().next()).collect())
    }

    /// A field that starts with `$` begins a comment, unless it names a row.
    pub(super) fn without_comment<'f>(&self, fields: &'f [&'a str]) -> &'f [&'a str] {
        let names_row = |at: usize| {
            let has_number = fields.get(at + 1).is_some_and(|field| number::parse(field, 0).is_ok());
            has_number && self.rows.contains_key(fields[at])
        };
        before_comment(fields, 1, names_row)
    }
}

/// The fields before the first that starts with `$`, from the index `first` on, and is no name.
pub(super) fn before_comment<'f, 'a>(
    fields: &'f [&'a str],
    first: usize,
    is_name: impl Fn(usize) -> bool,
) -> &'f [&'a str] {
    let comment = (first..fields.len()).find(|&at| fields[at].starts_with('$') && !is_name(at));
    &fields[..comment.unwrap_or(fields.len())]
}
