//! What some writers of MPS say only in the comments at the top.

/// What the comments at the top say.
#[derive(Clone, Copy, Default)]
pub(super) struct Header {
    /// PuLP's `*SENSE:Maximize`.
    pub maximize: bool,
    /// From PuLP 4 on, the objective under that comment is written with its signs turned.
    pub is_negated: bool,
    /// GLPK writes the objective's constant with its own sign, where all others write its negative.
    pub is_glpk: bool,
}

impl Header {
    pub fn of(text: &str) -> Self {
        let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
        let comments = lines.map_while(|line| line.strip_prefix('*'));
        let comments: Vec<String> = comments.take(20).map(|comment| comment.trim().to_ascii_lowercase()).collect();
        let has = |start: &str| comments.iter().any(|comment| comment.starts_with(start));
        Self {
            maximize: has("sense:max"),
            is_negated: has("sense:max") && is_from_pulp_4(text),
            is_glpk: ["problem:", "class:", "non-zeros:", "format:"].into_iter().all(has),
        }
    }
}

/// Its numbers are like `3.000000000000e0`. Earlier releases write `3.000000000000e+00`.
fn is_from_pulp_4(text: &str) -> bool {
    let entries =
        text.lines().skip_while(|line| line.trim() != "COLUMNS").filter_map(|line| line.split_whitespace().nth(2));
    let exponents =
        entries.filter_map(|number| number.split_once('.')?.1.split_once('e')).filter(|parts| parts.0.len() == 12);
    // Both write `e-10` alike.
    let mut telling =
        exponents.map(|parts| parts.1).filter(|exponent| !matches!(exponent.as_bytes(), [b'-', b'1'..=b'9', _]));
    telling.next().is_some_and(|exponent| !exponent.starts_with('+') && !exponent.starts_with("-0"))
}
