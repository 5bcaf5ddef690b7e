//! Joins the labels from the two ends where they meet. The front is the nondominated sums of two labels that fit together.
//!
//! The pairs are far too many to list. So the labels from the terminal are in trees, and a label from the root passes over
//! each branch whose least corner leaves no room in a row, or gives a sum that the front so far dominates.

use super::layer::{Layer, Trail};
use crate::geometry::dominance::{
    Coordinate, Corner, LANES, Lanes, Mask, Tree, in_cell_order, lanes_at_least, lanes_at_most, vectorised,
};
use crate::methods::enumeration::filter::{nondominated, planted};
use crate::methods::enumeration::program::BinaryProgram;
use crate::methods::enumeration::workers::{Setback, Workers};

/// The labels that a thread takes at a time, and the most that a step takes.
const CHUNK: usize = 64;
const LARGEST_BATCH: usize = 2048;

/// Each round takes this many times as many labels as the last, from all over the layer.
const GROWTH: usize = 4;

/// Sums of costs, each with the two trails that give it.
#[derive(Default)]
pub(super) struct Paths<T> {
    costs: Vec<T>,
    pub trails: Vec<[Trail; 2]>,
}

pub(super) struct Coupling<T> {
    objectives: usize,
    /// The greatest sum of two labels in each of their numbers.
    limits: Vec<i64>,
    /// The tree of each node from the terminal that has a partner, and the index of its first label.
    trees: Vec<(Tree<T>, usize)>,
    /// The labels from the root, each with its partner's tree, and how many are done.
    queue: Vec<(u32, u32)>,
    done: usize,
    /// None dominates another.
    pub front: Paths<T>,
    index: Tree<T>,
    /// What the front did not dominate when they were found.
    found: Paths<T>,
}

impl<T: Coordinate> Coupling<T> {
    pub fn new(program: &BinaryProgram, [top, bottom]: &[Layer<T>; 2], workers: &Workers<'_>) -> Result<Self, Setback> {
        let mut trees = Vec::new();
        let mut labels = Vec::new();
        // The states of two partners add up to the limits, so one list is read backwards.
        let mut partners = (0..bottom.nodes()).rev().peekable();
        for node in 0..top.nodes() {
            let excess = |partner: usize| {
                let sums = top.state(node).iter().zip(bottom.state(partner)).map(|(&a, &b)| a.into() + b.into());
                sums.cmp(top.outlook.equalities.iter().map(|&row| program.rows[row].limit))
            };
            while partners.next_if(|&partner| excess(partner).is_gt()).is_some() {}
            if let Some(partner) = partners.next_if(|&partner| excess(partner).is_eq()) {
                workers.check_limits()?;
                let (own, other) = (top.span(node), bottom.span(partner));
                let near_together = in_cell_order(top.labels(own.clone()), top.width);
                labels.extend(near_together.into_iter().map(|index| (own.start as u32 + index, trees.len() as u32)));
                trees.push((planted(bottom.labels(other.clone()), bottom.width, workers), other.start));
            }
        }
        let objectives = program.caps.len();
        let limits = top.outlook.inequalities.iter().map(|&row| program.rows[row].limit);
        Ok(Self {
            objectives,
            limits: program.caps.iter().copied().chain(limits).collect(),
            trees,
            queue: in_rounds(&labels),
            done: 0,
            front: Paths::default(),
            index: Tree::new(&[], objectives),
            found: Paths::default(),
        })
    }

    pub fn share_done(&self) -> f64 {
        if self.done == self.queue.len() { 1.0 } else { self.done as f64 / self.queue.len() as f64 }
    }

    pub fn bytes(&self) -> usize {
        // A new front is made beside the old.
        let paths = self.front.trails.len() + self.found.trails.len();
        size_of_val(&self.queue[..]) + 3 * paths * (size_of::<[Trail; 2]>() + self.objectives * size_of::<T>())
    }

    /// Couples some more labels. Returns whether the front is whole.
    pub fn advance(&mut self, layers: &[Layer<T>; 2], workers: &Workers<'_>) -> Result<bool, Setback> {
        let end = self.queue.len().min(self.done + (self.done / 2).clamp(1, LARGEST_BATCH));
        let chunks: Vec<&[(u32, u32)]> = self.queue[self.done..end].chunks(CHUNK).collect();
        let found = workers.map(chunks.len(), chunks.len() * CHUNK * CHUNK, |chunk| {
            let mut rivals = Rivals::new(&self.index, self.objectives);
            let mut found = Paths::default();
            for &(label, tree) in chunks[chunk] {
                workers.check_limits()?;
                self.couple(layers, label as usize, &self.trees[tree as usize], &mut rivals, &mut found);
            }
            workers.count_blocks::<T>(rivals.blocks, self.objectives);
            Ok(found)
        })?;
        found.into_iter().for_each(|paths| self.found.append(paths));
        self.done = end;
        let is_whole = end == self.queue.len();
        if is_whole || 2 * self.found.trails.len() > self.front.trails.len() {
            self.renew_front(workers)?;
        }
        Ok(is_whole)
    }

    fn couple(
        &self,
        [top, bottom]: &[Layer<T>; 2],
        index: usize,
        (tree, first): &(Tree<T>, usize),
        rivals: &mut Rivals<'_, T>,
        found: &mut Paths<T>,
    ) {
        let label = top.labels(index..index + 1);
        let costs = &label[..self.objectives];
        let room: Vec<T> = self.limits.iter().zip(label).map(|(limit, &own)| T::nearest(limit - own.into())).collect();
        vectorised(
            #[inline(always)]
            || {
                tree.search(
                    Corner::Least,
                    #[inline(always)]
                    |block, live, _| rivals.undominated(costs, block, lanes_at_most(block, &room, live)),
                    |place| {
                        found.costs.extend(costs.iter().zip(tree.vector_at(place)).map(|(&a, b)| a + b));
                        found.trails.push([top.trails[index], bottom.trails[first + tree.index_at(place)]]);
                        false
                    },
                )
            },
        );
    }

    fn renew_front(&mut self, workers: &Workers<'_>) -> Result<(), Setback> {
        let all = [&self.front.costs[..], &self.found.costs].concat();
        let is_kept = nondominated(&all, self.objectives, workers)?;
        let trails = std::mem::take(&mut self.front).trails.into_iter().chain(std::mem::take(&mut self.found).trails);
        for ((costs, trails), _) in all.chunks_exact(self.objectives).zip(trails).zip(is_kept).filter(|own| own.1) {
            self.front.costs.extend_from_slice(costs);
            self.front.trails.push(trails);
        }
        self.index = planted(&self.front.costs, self.objectives, workers);
        Ok(())
    }
}

impl<T> Paths<T> {
    fn append(&mut self, other: Self) {
        self.costs.extend(other.costs);
        self.trails.extend(other.trails);
    }
}

/// A thin sample first, and then ever finer ones, so that the front so far is soon a good one. Each keeps the list's order.
fn in_rounds<Label: Copy>(labels: &[Label]) -> Vec<Label> {
    let mut stride = GROWTH.pow(labels.len().max(1).ilog(GROWTH));
    let mut queue: Vec<Label> = labels.iter().step_by(stride).copied().collect();
    while stride > 1 {
        stride /= GROWTH;
        queue.extend(
            labels.iter().step_by(stride).enumerate().filter(|(index, _)| index % GROWTH != 0).map(|own| *own.1),
        );
    }
    queue
}

/// The front so far, and a block of its points that have lately dominated a sum. The next sum is near that one.
struct Rivals<'a, T> {
    front: &'a Tree<T>,
    recent: Vec<Lanes<T>>,
    live: Mask,
    oldest: usize,
    scratch: Vec<T>,
    blocks: u64,
}

impl<'a, T: Coordinate> Rivals<'a, T> {
    fn new(front: &'a Tree<T>, objectives: usize) -> Self {
        let (recent, scratch) = (vec![[T::default(); LANES]; objectives], vec![T::default(); objectives]);
        Self { front, recent, live: 0, oldest: 0, scratch, blocks: 0 }
    }

    /// Those of some lanes whose sum with these costs no point of the front is at most.
    #[inline(always)]
    fn undominated(&mut self, costs: &[T], block: &[Lanes<T>], mut waiting: Mask) -> Mask {
        let mut undominated = 0;
        self.blocks += 1;
        while waiting != 0 {
            let lane = waiting.trailing_zeros() as usize % LANES;
            for ((sum, &cost), lanes) in self.scratch.iter_mut().zip(costs).zip(block) {
                *sum = cost + lanes[lane];
            }
            self.blocks += 3;
            let Some(rival) = self.rival_of_scratch() else {
                undominated |= 1 << lane;
                waiting &= waiting - 1;
                continue;
            };
            for ((limit, &cost), lanes) in self.scratch.iter_mut().zip(costs).zip(&self.recent) {
                *limit = lanes[rival % LANES] - cost;
            }
            waiting &= !lanes_at_least(block, &self.scratch, waiting);
        }
        undominated
    }

    /// The lane of a recent point that is at most the scratch vector.
    #[inline(always)]
    fn rival_of_scratch(&mut self) -> Option<usize> {
        let rivals = lanes_at_most(&self.recent, &self.scratch, self.live);
        if rivals != 0 {
            return Some(rivals.trailing_zeros() as usize);
        }
        let place = self.front.find_at_most(&self.scratch, &mut self.blocks, |_| true)?;
        let lane = self.oldest;
        self.oldest = (lane + 1) % LANES;
        self.live |= 1 << lane;
        self.recent.iter_mut().zip(self.front.vector_at(place)).for_each(|(lanes, value)| lanes[lane] = value);
        Some(lane)
    }
}
