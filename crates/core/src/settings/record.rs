//! The records of a checkpoint, as bytes. Later releases must read these: docs/long-runs.md has the layout.

use crate::front::{Solution, push_number, take_number};

/// What a record says. Its number is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
pub(crate) enum Kind {
    /// A run began, on this subject.
    Start = 0,
    /// That run failed, so its proofs are void.
    Failure = 1,
    /// The optimum of a program, or that it has none.
    Answer = 2,
    /// Edges in the plane, and a span over which nothing is under them.
    Edges = 3,
    /// A corner with no solution below it, and the point that was found beside it.
    Corner = 4,
    /// A bound on a weighted sum.
    SumBound = 5,
    /// A vertex of the hull.
    Vertex = 6,
    /// A cell with no solution under it.
    Cell = 7,
    /// A solution of a slice that matters.
    Slice = 8,
    /// The vertices of a linear program between two prices.
    Leg = 9,
    /// Segments in the plane, of four numbers each, with no solution under them.
    Bound = 10,
    /// The open nodes of the search for a quadratic front.
    Tree = 11,
    /// The vertices of a near-optimal polygon between two directions.
    Tour = 12,
    /// One of some distinct plans, or that there is no further one.
    Plan = 13,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Record {
    pub kind: Kind,
    /// What is proven. With none, the solutions are only known to exist.
    pub words: Vec<u64>,
    pub solutions: Vec<Solution>,
}

impl Record {
    pub fn numbers(&self) -> Vec<f64> {
        self.words.iter().copied().map(f64::from_bits).collect()
    }

    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = vec![self.kind as u8];
        push_number(&mut bytes, self.words.len() as u64);
        self.words.iter().for_each(|word| bytes.extend(word.to_le_bytes()));
        Solution::pack(&self.solutions, &mut bytes);
        bytes
    }

    /// Takes one off the front of the bytes.
    pub fn decode(bytes: &mut &[u8]) -> Option<Self> {
        let kind = Kind::from_repr(take_number(bytes)?.try_into().ok()?)?;
        let length = usize::try_from(take_number(bytes)?).ok()?.checked_mul(8)?;
        let words = bytes.split_off(..length)?.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect();
        Some(Self { kind, words, solutions: Solution::unpack(bytes)? })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_record_reads_back_exactly_and_no_part_of_it_reads_at_all() {
        let random = &mut fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let mut solution = || Solution::new((0..20).map(|j| (j * j, [0.0, 1.0, -random.f64()][random.usize(..3)])));
            let solutions = vec![solution(), solution(), Solution::default(), solution()];
            let record = Record { kind: Kind::Edges, words: vec![0, u64::MAX, random.u64(..)], solutions };
            let bytes = record.encode();
            assert_eq!(Record::decode(&mut &bytes[..]), Some(record));
            assert!((0..bytes.len()).all(|end| Record::decode(&mut &bytes[..end]).is_none()));
        }
    }
}
