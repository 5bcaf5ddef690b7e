//! Compressed rows or columns.

#[derive(Default, Clone)]
pub(crate) struct Compressed {
    starts: Vec<usize>,
    entries: Vec<(usize, f64)>,
}

impl Compressed {
    /// From each entry's line, its index in that line, and its value.
    pub fn new(count: usize, entries: impl Iterator<Item = (usize, usize, f64)> + Clone) -> Self {
        // Each start is stored one place late, and moves up to the next as its line fills.
        let mut starts = vec![0; count + 2];
        entries.clone().for_each(|(line, ..)| starts[line + 2] += 1);
        (1..starts.len()).for_each(|line| starts[line] += starts[line - 1]);
        let mut sorted = vec![(0, 0.0); starts[count + 1]];
        for (line, index, value) in entries {
            sorted[starts[line + 1]] = (index, value);
            starts[line + 1] += 1;
        }
        Self { starts, entries: sorted }
    }

    #[inline]
    pub fn line(&self, line: usize) -> &[(usize, f64)] {
        &self.entries[self.starts[line]..self.starts[line + 1]]
    }

    pub fn nonzeros(&self) -> usize {
        self.entries.len()
    }
}
