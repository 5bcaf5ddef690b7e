//! The search region: all that no known point dominates, as the boxes below its *local upper bounds*.
//!
//! A proof is a corner below which there is no solution. A box inside one is dropped, now or when it is made. These are
//! the reductions of Tamby and Vanderpooten, and they leave about two programs for each point with three objectives.
//!
//! Reference: K. Klamroth, R. Lacour and D. Vanderpooten, "On the representation of the search region in multi-objective
//! optimization", European Journal of Operational Research 245(3), 767–778, 2015.

/// Whether `a` is at most `b` everywhere.
#[inline]
pub(crate) fn is_at_most(a: &[i64], b: &[i64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

/// Whether `a` is below `b` everywhere.
#[inline]
pub(crate) fn is_below(a: &[i64], b: &[i64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a < b)
}

pub(crate) struct Region {
    /// None is inside another, or inside a proof.
    pub bounds: Vec<Box<[i64]>>,
    /// The corners, one after another.
    proofs: Vec<i64>,
    /// Only points at or above this are asked for.
    least: Box<[i64]>,
}

impl Region {
    pub fn below(bound: &[i64]) -> Self {
        Self::between(&vec![i64::MIN; bound.len()], bound)
    }

    /// It keeps the boxes that reach `least`: they hold each point at or above that, and whatever dominates one.
    pub fn between(least: &[i64], bound: &[i64]) -> Self {
        let bounds = is_below(least, bound).then(|| bound.into()).into_iter().collect();
        Self { bounds, proofs: Vec::new(), least: least.into() }
    }

    pub fn contains(&self, point: &[i64]) -> bool {
        self.bounds.iter().any(|bound| is_below(point, bound))
    }

    pub fn is_asked(&self, point: &[i64]) -> bool {
        is_at_most(&self.least, point)
    }

    pub fn proofs(&self) -> impl DoubleEndedIterator<Item = &[i64]> {
        self.proofs.chunks_exact(self.least.len())
    }

    /// Takes out what a point dominates. Returns whether it was in the region.
    pub fn insert(&mut self, point: &[i64]) -> bool {
        let split: Vec<Box<[i64]>> = self.bounds.extract_if(.., |bound| is_below(point, bound)).collect();
        for (objective, &value) in
            point.iter().enumerate().filter(|&(objective, &value)| value >= self.least[objective])
        {
            let mut children = split.clone();
            children.iter_mut().for_each(|child| child[objective] = value);
            // Descending, so that a child comes after any that holds it. An older box can hold one only if it ties here.
            children.sort_unstable_by(|a, b| b.cmp(a));
            let mut rivals: Vec<usize> =
                (0..self.bounds.len()).filter(|&index| self.bounds[index][objective] == value).collect();
            for child in children {
                let is_held = rivals.iter().any(|&index| is_at_most(&child, &self.bounds[index]));
                if !is_held && !self.proofs().rev().any(|corner| is_at_most(&child, corner)) {
                    rivals.push(self.bounds.len());
                    self.bounds.push(child);
                }
            }
        }
        !split.is_empty()
    }

    /// Records that no solution is below a corner.
    pub fn prove(&mut self, corner: &[i64]) {
        self.bounds.retain(|bound| !is_at_most(bound, corner));
        self.proofs.extend_from_slice(corner);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_holds_just_the_points_that_nothing_dominates_with_no_box_inside_another() {
        for seed in 0..200 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let mut region = Region::below(&[6; 4]);
            let mut known = Vec::new();
            for _ in 0..40 {
                let point = [(); 4].map(|()| random.i64(0..6));
                assert_eq!(region.insert(&point), !known.iter().any(|other: &[i64; 4]| is_at_most(other, &point)));
                known.push(point);
                let holders = |bound: &[i64]| region.bounds.iter().filter(|other| is_at_most(bound, other)).count();
                assert!(region.bounds.iter().all(|bound| holders(bound) == 1));
            }
        }
    }
}
