//! The words that open a section, in any case.

use nondom_core::Sense;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Section {
    Objectives(Sense),
    Rows,
    Bounds,
    Binaries,
    Generals,
    SemiContinuous,
    /// One whose lines are no sums.
    Statements(Statement),
    /// Holds the plural of what it would declare. An empty one is harmless.
    Unsupported(&'static str),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Statement {
    OrderedSet,
    /// Gurobi's general constraints.
    Function,
    /// CPLEX's, with their slopes.
    Piecewise,
    PiecewiseCost,
}

/// Where one phrase begins with another, the longer comes first.
const HEADINGS: &[(&[&str], Section)] = &[
    (&["min", "minimize", "minimise", "minimum"], Section::Objectives(Sense::Min)),
    (&["max", "maximize", "maximise", "maximum"], Section::Objectives(Sense::Max)),
    (&["subject to", "such that", "st", "s.t.", "st.", "lazy constraints", "user cuts"], Section::Rows),
    (&["bounds", "bound"], Section::Bounds),
    (&["binaries", "binary", "bin"], Section::Binaries),
    (
        &[
            "general constraints",
            "general constraint",
            "general constrs",
            "general constr",
            "gen cons",
            "gencons",
            "g.c.",
        ],
        Section::Statements(Statement::Function),
    ),
    (&["generals", "general", "gen", "integers", "integer", "int"], Section::Generals),
    (&["semi-continuous", "semis", "semi"], Section::SemiContinuous),
    (&["sos", "sos1", "sos2"], Section::Statements(Statement::OrderedSet)),
    (&["pwlobj"], Section::Statements(Statement::PiecewiseCost)),
    (&["pwl"], Section::Statements(Statement::Piecewise)),
    (&["scenario"], Section::Unsupported("scenarios")),
    (&["end"], Section::End),
];

/// The heading that `text` starts with, and its length.
pub(super) fn heading_at(text: &str) -> Option<(Section, usize)> {
    let phrases = HEADINGS.iter().flat_map(|&(phrases, section)| phrases.iter().map(move |phrase| (section, phrase)));
    // Every line of a file is asked about, and its first letters rule out most phrases.
    let start =
        text.trim_start_matches([' ', '\t']).as_bytes().first_chunk::<2>()?.map(|byte| byte.to_ascii_lowercase());
    let mut likely = phrases.filter(|(_, phrase)| phrase.as_bytes().starts_with(&start));
    likely.find_map(|(section, phrase)| Some((section, phrase_length(text, phrase)?)))
}

/// The section whose heading is all of `text`.
pub(super) fn section_named(text: &str) -> Option<Section> {
    const LONGEST: usize = 40;
    if text.len() > LONGEST || !text.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return None;
    }
    heading_at(text).filter(|&(_, length)| length == text.len()).map(|(section, _)| section)
}

/// The length of `phrase` at the start of `text`, in any case, with any blanks between its words.
pub(super) fn phrase_length(text: &str, phrase: &str) -> Option<usize> {
    let mut rest = text;
    for word in phrase.split(' ') {
        let (start, after) = rest.trim_start_matches([' ', '\t']).split_at_checked(word.len())?;
        let ends = after.chars().next().is_none_or(|c| c.is_ascii_whitespace() || c == ':' || c == '\\');
        if !(ends && start.eq_ignore_ascii_case(word)) {
            return None;
        }
        rest = after;
    }
    Some(text.len() - rest.len())
}

pub(crate) fn sense_of(word: &str) -> Option<Sense> {
    HEADINGS.iter().find_map(|&(phrases, section)| match section {
        Section::Objectives(sense) if is_one_of(word, phrases) => Some(sense),
        _ => None,
    })
}

pub(super) fn is_infinity(word: &str) -> bool {
    is_one_of(word, &["inf", "infinity"])
}

/// Whether a variable of this name could be taken for part of the syntax.
pub(super) fn is_reserved(word: &str) -> bool {
    let phrases = HEADINGS.iter().flat_map(|(phrases, _)| *phrases).chain(&["free", "inf", "infinity"]);
    phrases.filter_map(|phrase| phrase.split(' ').next()).any(|first| first.eq_ignore_ascii_case(word))
}

fn is_one_of(word: &str, words: &[&str]) -> bool {
    words.iter().any(|known| known.eq_ignore_ascii_case(word))
}
