//! Compressed rows or columns.

use std::ops::Range;

#[derive(Default, Clone)]
pub(crate) struct Compressed<Entry = (usize, f64)> {
    starts: Vec<usize>,
    entries: Vec<Entry>,
}

impl Compressed {
    /// From each entry's line, its index in that line, and its value.
    pub fn new(count: usize, entries: impl Iterator<Item = (usize, usize, f64)> + Clone) -> Self {
        Self::of(count, entries.map(|(line, index, value)| (line, (index, value))))
    }
}

impl<Entry: Copy + Default> Compressed<Entry> {
    /// From entries of any kind, each with its line.
    pub fn of(count: usize, entries: impl Iterator<Item = (usize, Entry)> + Clone) -> Self {
        // Each start is stored one place late, and moves up to the next as its line fills.
        let mut starts = vec![0; count + 2];
        entries.clone().for_each(|(line, _)| starts[line + 2] += 1);
        (1..starts.len()).for_each(|line| starts[line] += starts[line - 1]);
        let mut sorted = vec![Entry::default(); starts[count + 1]];
        for (line, entry) in entries {
            sorted[starts[line + 1]] = entry;
            starts[line + 1] += 1;
        }
        Self { starts, entries: sorted }
    }

    #[inline]
    pub fn line(&self, line: usize) -> &[Entry] {
        self.lines(line..line + 1)
    }

    /// Their entries, line after line.
    #[inline]
    pub fn lines(&self, lines: Range<usize>) -> &[Entry] {
        &self.entries[self.starts[lines.start]..self.starts[lines.end]]
    }

    /// The number of lines.
    pub fn count(&self) -> usize {
        self.starts.len().saturating_sub(2)
    }

    pub fn nonzeros(&self) -> usize {
        self.entries.len()
    }
}
