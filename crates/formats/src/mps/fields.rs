//! Tells an MPS file's headings from its data, and splits its lines into fields.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Section {
    Name,
    Sense,
    /// Picks one `N` row for a solver that takes one objective.
    ObjectiveName,
    Rows,
    Columns,
    RightSides,
    Ranges,
    Bounds,
    Products(Matrix),
    General(General),
    /// Holds the plural of what it would declare.
    Unsupported(&'static str),
    End,
}

/// The sections of general constraints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum General {
    OrderedSets,
    Indicators,
    /// Gurobi's.
    Functions,
    PiecewiseCosts,
    /// CPLEX's piecewise-linear constraints, and their points.
    PiecewiseNames,
    PiecewisePoints,
}

/// How a section lists quadratic terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Matrix {
    /// One triangle of Q in `x'Qx / 2`.
    Triangle,
    /// All of that Q.
    Halved,
    /// All of Q in `x'Qx`.
    Whole,
}

/// The section that this line opens, and the rest of the line.
pub(super) fn heading(line: &str) -> Option<(Section, &str)> {
    let (word, rest) = line.trim().split_once([' ', '\t']).unwrap_or((line.trim(), ""));
    let (rest, indented) = (rest.trim(), line.starts_with([' ', '\t']));
    // In `RHS $ row 1`, with an indent, the `$` may be a row's name.
    let has_comment = !indented && (rest == "$" || rest.starts_with("$ "));
    let rest = if has_comment { "" } else { rest };
    // A set of right-hand sides is often named RHS, and in free MPS data need no indent.
    let words = rest.split_whitespace().count();
    if words > 1 && (indented || !word.eq_ignore_ascii_case("NAME") && !word.eq_ignore_ascii_case("CSECTION")) {
        return None;
    }
    let section = match word.to_ascii_uppercase().as_str() {
        "NAME" => Section::Name,
        "OBJSENSE" | "OBJSEN" | "OBJSENS" => Section::Sense,
        "OBJNAME" => Section::ObjectiveName,
        "ROWS" | "LAZYCONS" | "USERCUTS" => Section::Rows,
        "COLUMNS" => Section::Columns,
        "RHS" => Section::RightSides,
        "RANGES" => Section::Ranges,
        "BOUNDS" => Section::Bounds,
        "SOS" | "SETS" => Section::General(General::OrderedSets),
        "QUADOBJ" | "QSECTION" => Section::Products(Matrix::Triangle),
        "QMATRIX" => Section::Products(Matrix::Halved),
        "QCMATRIX" => Section::Products(Matrix::Whole),
        "INDICATORS" => Section::General(General::Indicators),
        "GENCONS" => Section::General(General::Functions),
        "PWLOBJ" => Section::General(General::PiecewiseCosts),
        "PWLNAM" => Section::General(General::PiecewiseNames),
        "PWLCON" => Section::General(General::PiecewisePoints),
        "CSECTION" => Section::Unsupported("cones"),
        "SCENARIOS" => Section::Unsupported("scenarios"),
        "ENDATA" => Section::End,
        _ => return None,
    };
    Some((section, rest))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// Blanks separate the fields.
    Free,
    /// Fields have their columns, so names may hold blanks.
    Fixed,
}

impl Layout {
    /// The fields that are not blank, or `None` if the line does not have this layout.
    pub fn split(self, line: &str) -> Option<Vec<&str>> {
        if self == Self::Free {
            return Some(line.split_whitespace().collect());
        }
        const FIELDS: [(usize, usize); 6] = [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)];
        let offset = |column: usize| line.char_indices().nth(column).map_or(line.len(), |(at, _)| at);
        // A comment starts in the third or the fifth field.
        let comment = [FIELDS[2].0, FIELDS[4].0].map(offset).into_iter().find(|&at| line[at..].starts_with("$ "));
        let end_of_data = comment.unwrap_or(line.len());
        let offset = |column: usize| offset(column).min(end_of_data);
        let mut fields = Vec::new();
        let mut previous_end = 0;
        for (start, end) in FIELDS.map(|(start, end)| (offset(start), offset(end))) {
            if !line[previous_end..start].trim().is_empty() {
                return None;
            }
            fields.extend(Some(line[start..end].trim()).filter(|field| !field.is_empty()));
            previous_end = end;
        }
        (line[previous_end..end_of_data].trim().is_empty() && !fields.is_empty()).then_some(fields)
    }
}
