//! The page's blocks of values. Each has a line for each solution: the index and the value of all that differs from the
//! line before.

use std::borrow::Cow;
use std::fmt::Write as _;
use std::io::{self, Write};

use nondom_core::{Front, Solution};

/// Every so many lines, one holds all its nonzero values.
pub(crate) const WHOLE_EVERY: usize = 64;

/// A block holds up to this many values, which is about 60 MB.
const MOST_VALUES: usize = 2_600_000;

/// If the solutions have more, the page holds a few, with so many values in all.
const VALUES_OF_A_FEW: usize = 300_000;

type Changes = Vec<(usize, f64)>;

/// The same front, with no more whole solutions than a page has room for.
pub(crate) fn thinned(front: &Front) -> Cow<'_, Front> {
    let mut values = 0;
    let is_too_large = |index: usize| {
        values += changed_variables(front, index).len();
        values > MOST_VALUES
    };
    if !front.lacks_solutions() && !(0..front.solutions.len()).any(is_too_large) {
        return Cow::Borrowed(front);
    }
    let mut thinned = front.clone();
    thinned.thin_solutions(VALUES_OF_A_FEW);
    Cow::Owned(thinned)
}

/// How many of the first tracked values a page has room for.
pub(crate) fn tracked_count(front: &Front) -> usize {
    front.tracked.len().min(MOST_VALUES / front.solutions.len().max(1))
}

/// Writes the blocks `solutions` and `tracked`.
pub(crate) fn write(front: &Front, out: &mut dyn Write) -> io::Result<()> {
    let indices = || 0..front.solutions.len();
    write_block("solutions", indices().map(|index| changed_variables(front, index)), out)?;
    let count = tracked_count(front);
    write_block("tracked", indices().filter(|_| count > 0).map(|index| changed_tracked(front, index, count)), out)
}

/// Every digit is kept, so that a downloaded plan is as feasible as the result's.
fn write_block(id: &str, lines: impl Iterator<Item = Changes>, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "<script type=\"text/plain\" id=\"{id}\">")?;
    let mut line = String::new();
    for changes in lines {
        line.clear();
        for (index, value) in changes {
            _ = if value.fract() == 0.0 {
                write!(line, "{index} {value} ")
            } else {
                write!(line, "{index} {value:?} ")
            };
        }
        writeln!(out, "{line}")?;
    }
    writeln!(out, "</script>")
}

fn solution_before(front: &Front, index: usize) -> Option<&Solution> {
    (!index.is_multiple_of(WHOLE_EVERY)).then(|| &front.solutions[index - 1])
}

fn changed_variables(front: &Front, index: usize) -> Changes {
    front.solutions[index].changes_since(solution_before(front, index).unwrap_or(&Solution::default()))
}

fn changed_tracked(front: &Front, index: usize, count: usize) -> Changes {
    let before = solution_before(front, index).map_or(&[][..], Solution::tracked);
    let values = front.solutions[index].tracked().iter().copied().enumerate().take(count);
    values.filter(|&(own, value)| value != before.get(own).copied().unwrap_or(0.0)).collect()
}
