//! A list of solutions as bytes, each as its changes to the one before. Checkpoints and pickles hold these, so later releases
//! must read them: docs/long-runs.md has the layout.

use super::Solution;

impl Solution {
    /// Appends the values of some solutions to the bytes.
    #[doc(hidden)]
    pub fn pack(solutions: &[Self], bytes: &mut Vec<u8>) {
        push_number(bytes, solutions.len() as u64);
        let mut last = &Self::default();
        for solution in solutions {
            let changes = solution.changes_since(last);
            let mut next = 0;
            push_number(bytes, changes.len() as u64);
            for (index, value) in changes {
                push_number(bytes, (index - next) as u64);
                // Round numbers end in zero bytes, which this order drops.
                push_number(bytes, value.to_bits().swap_bytes());
                next = index + 1;
            }
            last = solution;
        }
    }

    /// Takes such a list off the front of the bytes.
    #[doc(hidden)]
    pub fn unpack(bytes: &mut &[u8]) -> Option<Vec<Self>> {
        let mut solutions = Vec::new();
        let mut last = Self::default();
        for _ in 0..take_number(bytes)? {
            let mut changes = Vec::new();
            let mut next = 0usize;
            for _ in 0..take_number(bytes)? {
                let index = next.checked_add(usize::try_from(take_number(bytes)?).ok()?)?;
                changes.push((index, f64::from_bits(take_number(bytes)?.swap_bytes())));
                next = index.checked_add(1)?;
            }
            last = last.changed(&changes);
            solutions.push(last.clone());
        }
        Some(solutions)
    }
}

pub(crate) fn push_number(bytes: &mut Vec<u8>, number: u64) {
    // A vector takes any write.
    _ = leb128::write::unsigned(bytes, number);
}

pub(crate) fn take_number(bytes: &mut &[u8]) -> Option<u64> {
    leb128::read::unsigned(bytes).ok()
}
