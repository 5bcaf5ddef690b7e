//! A triangular factor, and its solves on a vector that is mostly nonzero.
//!
//! Most lines have an entry or two, and a loop over each would spend its time on mispredicted branches. So a run of short
//! lines is one loop over all their entries.

use crate::matrix::compressed::Compressed;

/// From this length on, it pays to see whether a line's multiple is negligible.
const LEAST_LONG: usize = 8;

/// So many entries of a run take the time of one that is written on its own.
const IN_A_RUN_PER_WRITE: usize = 2;

#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub line: u32,
    pub index: u32,
    pub value: f64,
}

/// A triangular matrix with ones on its diagonal, by rows or by columns.
#[derive(Default)]
pub(super) struct Triangle {
    lines: Compressed<Entry>,
    /// A bit for each line that has entries.
    pub occupied: Vec<u64>,
    long: Vec<u64>,
}

impl Triangle {
    pub fn new(size: usize, entries: impl Iterator<Item = Entry> + Clone) -> Self {
        let lines = Compressed::of(size, entries.map(|entry| (entry.line as usize, entry)));
        let [mut occupied, mut long] = [(); 2].map(|()| vec![0; size.div_ceil(64)]);
        for line in 0..size {
            let length = lines.line(line).len();
            occupied[line / 64] |= u64::from(length > 0) << (line % 64);
            long[line / 64] |= u64::from(length >= LEAST_LONG) << (line % 64);
        }
        Self { lines, occupied, long }
    }

    #[inline]
    pub fn line(&self, line: usize) -> &[Entry] {
        self.lines.line(line)
    }

    /// Eliminates the `active` lines from `first` on, which hold only greater indices. Returns its effort, in writes.
    pub fn sweep_forwards(&self, values: &mut [f64], first: usize, active: &[u64], floor: f64) -> usize {
        let (mut next, mut effort) = (first, 0);
        for word in first / 64..active.len() {
            let mut breaks = self.breaks(word, active);
            while breaks != 0 {
                let line = 64 * word + breaks.trailing_zeros() as usize;
                breaks &= breaks - 1;
                if line >= next {
                    effort += eliminate_run(values, self.lines.lines(next..line).iter(), floor);
                    effort += self.eliminate_if_active(values, line, active, floor);
                    next = line + 1;
                }
            }
        }
        effort + eliminate_run(values, self.lines.lines(next..self.lines.count()).iter(), floor)
    }

    /// The same for the lines before `end`, which hold only smaller indices.
    pub fn sweep_backwards(&self, values: &mut [f64], mut end: usize, active: &[u64], floor: f64) -> usize {
        let mut effort = 0;
        for word in (0..end.div_ceil(64)).rev() {
            let mut breaks = self.breaks(word, active);
            while breaks != 0 {
                let line = 64 * word + breaks.ilog2() as usize;
                breaks ^= 1 << (line % 64);
                if line < end {
                    effort += eliminate_run(values, self.lines.lines(line + 1..end).iter().rev(), floor);
                    effort += self.eliminate_if_active(values, line, active, floor);
                    end = line;
                }
            }
        }
        effort + eliminate_run(values, self.lines.lines(0..end).iter().rev(), floor)
    }

    /// A bit for each line that ends a run, because it is long or no longer active.
    #[inline]
    fn breaks(&self, word: usize, active: &[u64]) -> u64 {
        self.long[word] | (self.occupied[word] & !active[word])
    }

    #[inline]
    fn eliminate_if_active(&self, values: &mut [f64], line: usize, active: &[u64], floor: f64) -> usize {
        let multiple = values[line];
        if active[line / 64] >> (line % 64) & 1 == 0 || multiple.abs() <= floor {
            return 0;
        }
        let entries = self.line(line);
        for entry in entries {
            values[entry.index as usize] -= multiple * entry.value;
        }
        entries.len()
    }
}

#[inline]
fn eliminate_run<'a>(values: &mut [f64], entries: impl ExactSizeIterator<Item = &'a Entry>, floor: f64) -> usize {
    let effort = entries.len() / IN_A_RUN_PER_WRITE;
    for entry in entries {
        let multiple = values[entry.line as usize];
        values[entry.index as usize] -= if multiple.abs() > floor { multiple } else { 0.0 } * entry.value;
    }
    effort
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Lines are empty, short or long, and some are dead. Each value gets its terms in the same order, so the bits agree.
    #[test]
    fn a_sweep_from_any_line_agrees_with_one_line_at_a_time() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..200 {
            let (size, is_forwards) = (random.usize(1..200), round % 2 == 0);
            let mut entries = Vec::new();
            for line in 0..size {
                let (others, length) =
                    (if is_forwards { line + 1..size } else { 0..line }, [0, 1, 2, 12][random.usize(..4)]);
                let indices = random.choose_multiple(others, length).into_iter();
                entries.extend(indices.map(|index| Entry { line: line as u32, index: index as u32, value: 0.5 }));
            }
            let triangle = Triangle::new(size, entries.iter().copied());
            let active: Vec<u64> =
                triangle.occupied.iter().map(|word| word & (random.u64(..) | random.u64(..))).collect();
            let mut swept: Vec<f64> = (0..size).map(|_| f64::from(random.i8(-2..=2))).collect();
            let (mut expected, start, floor) = (swept.clone(), random.usize(..size), 0.3);
            let lines: Vec<usize> = if is_forwards { (start..size).collect() } else { (0..=start).rev().collect() };
            for line in lines.into_iter().filter(|line| active[line / 64] >> (line % 64) & 1 == 1) {
                let multiple = expected[line];
                for entry in entries.iter().filter(|entry| entry.line as usize == line && multiple.abs() > floor) {
                    expected[entry.index as usize] -= multiple * entry.value;
                }
            }
            match is_forwards {
                true => triangle.sweep_forwards(&mut swept, start, &active, floor),
                false => triangle.sweep_backwards(&mut swept, start + 1, &active, floor),
            };
            assert_eq!(swept, expected, "round {round}");
        }
    }
}
