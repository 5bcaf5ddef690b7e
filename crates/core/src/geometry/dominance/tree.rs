//! A k-d tree with sixteen branches at each node, over vectors that are all known at the start.
//!
//! The vectors are sorted so that each aligned run of 16, 256, 4096 and so on is a cell of the tree. A node is a block with
//! the least corner of each branch, and one with the greatest, so all its branches are tested at once.

use super::block::{Coordinate, LANES, Lanes, Mask, lanes_at_least, lanes_at_most};

/// Enough for 2³² vectors.
const MOST_LEVELS: usize = 8;

/// The corner of a branch that a search looks at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Corner {
    Least,
    Greatest,
}

pub(crate) struct Tree<T> {
    dimension: usize,
    /// The first holds the vectors themselves, and the last has one node.
    levels: Vec<Level<T>>,
    /// For each *place* in the tree's order, the index that the vector was given with.
    indices: Vec<u32>,
}

struct Level<T> {
    least: Vec<Lanes<T>>,
    /// Empty in the first level.
    greatest: Vec<Lanes<T>>,
    /// For each node, its branches that hold anything.
    live: Vec<Mask>,
}

impl<T: Coordinate> Tree<T> {
    /// The vectors follow each other. The dimension is not 0.
    pub fn new(vectors: &[T], dimension: usize) -> Self {
        let indices = in_cell_order(vectors, dimension);
        let mut level = Level::blank(indices.len(), dimension);
        for (place, &index) in indices.iter().enumerate() {
            let block = &mut level.least[place / LANES * dimension..][..dimension];
            for (lanes, &value) in block.iter_mut().zip(&vectors[index as usize * dimension..]) {
                lanes[place % LANES] = value;
            }
        }
        let mut levels = Vec::new();
        while level.live.len() > 1 {
            let parents = level.parents(dimension);
            levels.push(std::mem::replace(&mut level, parents));
        }
        levels.push(level);
        Self { dimension, levels, indices }
    }

    /// Those that were removed count too.
    pub fn len(&self) -> usize {
        self.indices.len()
    }

    #[inline(always)]
    pub fn index_at(&self, place: usize) -> usize {
        self.indices[place] as usize
    }

    #[inline(always)]
    pub fn vector_at(&self, place: usize) -> impl Iterator<Item = T> {
        let block = &self.levels[0].least[place / LANES * self.dimension..][..self.dimension];
        block.iter().map(move |lanes| lanes[place % LANES])
    }

    /// No search finds it any more. The corners above it stay as they are.
    pub fn remove(&mut self, mut place: usize) {
        for level in &mut self.levels {
            level.live[place / LANES] &= !(1 << (place % LANES));
            place /= LANES;
            if level.live[place] != 0 {
                break;
            }
        }
    }

    /// The place of the first vector at most `limits` that `is_wanted`. `blocks` counts the nodes that it looks at.
    #[inline(always)]
    pub fn find_at_most(&self, limits: &[T], blocks: &mut u64, is_wanted: impl FnMut(usize) -> bool) -> Option<usize> {
        self.search(
            Corner::Least,
            #[inline(always)]
            |block, live, _| {
                *blocks += 1;
                lanes_at_most(block, limits, live)
            },
            is_wanted,
        )
    }

    #[inline(always)]
    pub fn find_at_least(&self, limits: &[T], is_wanted: impl FnMut(usize) -> bool) -> Option<usize> {
        self.search(
            Corner::Greatest,
            #[inline(always)]
            |block, live, _| lanes_at_least(block, limits, live),
            is_wanted,
        )
    }

    /// Depth first. `enter` is given a node's corners, its live lanes and its level, and says which lanes to go on with.
    #[inline(always)]
    pub fn search(
        &self,
        corner: Corner,
        mut enter: impl FnMut(&[Lanes<T>], Mask, usize) -> Mask,
        mut is_wanted: impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        let top = self.levels.len() - 1;
        let mut waiting: [Mask; MOST_LEVELS] = [0; MOST_LEVELS];
        let mut height = top;
        let mut node = 0;
        loop {
            let level = &self.levels[height];
            let corners = if corner == Corner::Greatest && height > 0 { &level.greatest } else { &level.least };
            let mut lanes = enter(&corners[node * self.dimension..][..self.dimension], level.live[node], height);
            while height == 0 && lanes != 0 {
                let place = node * LANES + lanes.trailing_zeros() as usize;
                if is_wanted(place) {
                    return Some(place);
                }
                lanes &= lanes - 1;
            }
            while lanes == 0 {
                if height == top {
                    return None;
                }
                height += 1;
                node /= LANES;
                lanes = waiting[height];
            }
            waiting[height] = lanes & (lanes - 1);
            height -= 1;
            node = node * LANES + lanes.trailing_zeros() as usize;
        }
    }

    /// Whether another vector dominates the one at a place, or equals it and was given before it.
    #[inline(always)]
    pub fn is_covered(&self, place: usize, vector: &[T], blocks: &mut u64) -> bool {
        let covers = |other: usize| {
            other != place
                && (self.indices[other] < self.indices[place] || !self.vector_at(other).eq(vector.iter().copied()))
        };
        self.find_at_most(vector, blocks, covers).is_some()
    }
}

impl<T: Coordinate> Level<T> {
    fn blank(branches: usize, dimension: usize) -> Self {
        let nodes = branches.div_ceil(LANES).max(1);
        let live = (0..nodes).map(|node| ((1u32 << (branches - node * LANES).min(LANES)) - 1) as Mask).collect();
        Self { least: vec![[T::default(); LANES]; nodes * dimension], greatest: Vec::new(), live }
    }

    fn parents(&self, dimension: usize) -> Self {
        let mut parents = Self::blank(self.live.len(), dimension);
        parents.greatest = parents.least.clone();
        let greatest = if self.greatest.is_empty() { &self.least } else { &self.greatest };
        for (node, live) in self.live.iter().enumerate() {
            let count = live.count_ones() as usize;
            for axis in 0..dimension {
                let (own, parent) = (node * dimension + axis, node / LANES * dimension + axis);
                parents.least[parent][node % LANES] = self.least[own][..count].iter().copied().fold(T::MAX, T::min);
                parents.greatest[parent][node % LANES] = greatest[own][..count].iter().copied().fold(T::MIN, T::max);
            }
        }
        parents
    }
}

/// The indices of the vectors, with near ones together.
pub(crate) fn in_cell_order<T: Coordinate>(vectors: &[T], dimension: usize) -> Vec<u32> {
    let mut keyed: Vec<(T, u32)> = (0..(vectors.len() / dimension) as u32).map(|index| (T::default(), index)).collect();
    split(&mut keyed, vectors, dimension, 0);
    keyed.into_iter().map(|(_, index)| index).collect()
}

/// Halves a cell along each axis in turn. That needs no scale, which bounds that stand for infinity would spoil.
fn split<T: Coordinate>(cell: &mut [(T, u32)], vectors: &[T], dimension: usize, first_axis: usize) {
    if cell.len() <= LANES {
        return;
    }
    let run = LANES.pow((cell.len() - 1).ilog(LANES));
    let middle = cell.len().div_ceil(run) / 2 * run;
    for axis in (first_axis..first_axis + dimension).map(|axis| axis % dimension) {
        for (key, index) in cell.iter_mut() {
            *key = vectors[*index as usize * dimension + axis];
        }
        if cell.iter().any(|own| own.0 != cell[0].0) {
            cell.select_nth_unstable_by_key(middle, |own| own.0);
            let (low, high) = cell.split_at_mut(middle);
            split(low, vectors, dimension, axis + 1);
            split(high, vectors, dimension, axis + 1);
            return;
        }
    }
}
