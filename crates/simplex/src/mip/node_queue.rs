//! The nodes that wait their turn: a stack for the present plunge, and a heap by bound for the rest.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;

use super::cutoff::Cutoff;
use super::node::Node;
use super::node_store::{NodeStore, Saved};
use super::relaxation::Relaxation;
use crate::halt::Halt;

/// Beyond this, no node goes to the heap: the search is depth first until the heap has shrunk.
const LARGEST_HEAP_BYTES: usize = 128 << 20;

/// Only a dive that does not end can fill this.
const LARGEST_TREE_BYTES: usize = 1 << 30;

#[derive(Clone)]
struct Shelved {
    promise: OrderedFloat<f64>,
    node: Node,
    saved: Box<Saved>,
}

impl Ord for Shelved {
    /// In a tie the shallower goes first, so that an endless dive on an unbounded integer cannot starve the rest.
    fn cmp(&self, other: &Self) -> Ordering {
        (self.promise, Reverse(self.node.depth)).cmp(&(other.promise, Reverse(other.node.depth)))
    }
}

impl PartialOrd for Shelved {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Shelved {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Shelved {}

#[derive(Clone, Default)]
pub(super) struct NodeQueue {
    /// The node in hand, or one above it.
    pub current: Option<Node>,
    /// Each with its place on the domain's trail.
    stack: Vec<(Node, Saved, usize)>,
    heap: BinaryHeap<Shelved>,
    /// The count of the cutoff's falls for which the heap is in order.
    improvements: u64,
    store: NodeStore,
}

impl NodeQueue {
    /// Saves a node, with the state that is loaded, to be taken next.
    pub fn push(&mut self, node: Node, mark: usize, relaxation: &Relaxation) -> Result<(), Halt> {
        if self.bytes() > LARGEST_TREE_BYTES {
            return Err(Halt::TooLarge(
                "the search tree outgrew 1 GB; tighter bounds on the integer variables may help",
            ));
        }
        self.stack.push((node, self.store.save(relaxation), mark));
        Ok(())
    }

    /// The node that was saved last, with its place on the trail.
    pub fn last(&self) -> Option<(Node, usize)> {
        self.stack.last().map(|&(node, _, mark)| (node, mark))
    }

    /// Takes that node away, and loads its state.
    pub fn load_last(&mut self, relaxation: &mut Relaxation) -> Result<(), Halt> {
        self.stack.pop().map_or(Ok(()), |(_, saved, _)| self.store.load(saved, relaxation))
    }

    /// Whether the stack may go to the heap.
    pub fn has_room(&self) -> bool {
        self.bytes() < LARGEST_HEAP_BYTES
    }

    /// Moves the stack to the heap, in the order of the room under the cutoff, and drops the nodes with none. The whole
    /// heap is put in order again when the cutoff has fallen, which `improvements` counts.
    pub fn shelve(&mut self, relaxation: &Relaxation, improvements: u64, cutoff: &impl Cutoff) {
        let mut nodes: Vec<(Node, Box<Saved>)> = self.stack.drain(..).map(|open| (open.0, Box::new(open.1))).collect();
        if std::mem::replace(&mut self.improvements, improvements) != improvements {
            nodes.extend(self.heap.drain().map(|shelved| (shelved.node, shelved.saved)));
        }
        for (node, mut saved) in nodes {
            let Some(span) = cutoff.narrow(node.dual_bound, node.span) else {
                self.store.discard(*saved);
                continue;
            };
            let headroom = cutoff.headroom(node.dual_bound, span);
            let promise = if headroom.is_finite() { headroom } else { -node.dual_bound.at(node.span.high) };
            self.store.shrink(&mut saved, relaxation);
            self.heap.push(Shelved { promise: OrderedFloat(promise), node, saved });
        }
    }

    /// The most promising node of the heap.
    pub fn best(&self) -> Option<Node> {
        self.heap.peek().map(|shelved| shelved.node)
    }

    /// Takes that node away, and loads its state.
    pub fn load_best(&mut self, relaxation: &mut Relaxation) -> Result<(), Halt> {
        self.heap.pop().map_or(Ok(()), |shelved| self.store.load(*shelved.saved, relaxation))
    }

    /// Drops every second node of the heap, by their promise: the best and so on if `parity` is 0, and otherwise the rest.
    pub fn drop_half(&mut self, parity: usize) {
        for (rank, shelved) in std::mem::take(&mut self.heap).into_sorted_vec().into_iter().rev().enumerate() {
            if rank % 2 == parity { self.store.discard(*shelved.saved) } else { self.heap.push(shelved) }
        }
    }

    pub fn shelved(&self) -> usize {
        self.heap.len()
    }

    /// Those that wait, without the one in hand.
    pub fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.stack.iter().map(|open| &open.0).chain(self.heap.iter().map(|shelved| &shelved.node))
    }

    /// The share of the tree that is left, if each branch halves it.
    pub fn share_left(&self) -> f64 {
        self.nodes().map(|node| (-(node.depth as f64)).exp2()).sum()
    }

    pub fn clear_stack(&mut self) {
        while let Some((_, saved, _)) = self.stack.pop() {
            self.store.discard(saved);
        }
    }

    pub fn clear(&mut self) {
        self.clear_stack();
        self.heap.clear();
        self.store.clear();
        self.current = None;
    }

    /// Frees the memory that no node is in, and returns the bytes of the rest.
    pub fn rest(&mut self) -> usize {
        self.store.drop_spares();
        self.bytes()
    }

    fn bytes(&self) -> usize {
        self.store.bytes() + (self.stack.len() + self.heap.len()) * size_of::<(Node, Saved)>()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::lp::DualBound;
    use crate::mip::cutoff::Span;
    use crate::problem::Problem;

    /// A binary switches on each flow. Snapshots of all its bounds and statuses would fill the queue within 200 nodes.
    #[test]
    fn a_large_model_keeps_thousands_of_nodes_and_gets_each_back() {
        const ROWS: usize = 42_000;
        const NODES: usize = 2000;
        let mut problem = Problem::default();
        for _ in 0..ROWS {
            let [on, flow] = [problem.add_column(0.0, 1.0, 1.0, true), problem.add_column(0.0, 1.0, -3.0, false)];
            problem.add_row(f64::NEG_INFINITY, &[(on, -2.0), (flow, 1.0)], 0.0);
        }
        let mut relaxation = Relaxation::new(&problem, Arc::new(|| false));
        relaxation.solve_root(0.0).unwrap();
        let mut queue = NodeQueue::default();
        for depth in 0..NODES {
            let node = Node { span: Span::point(0.0), branch: None, dual_bound: DualBound::default(), depth };
            queue.push(node, 0, &relaxation).unwrap();
            let value = (depth % 2) as f64;
            relaxation.lp.narrow_bounds(relaxation.integers[depth], value, value);
            relaxation.resolve().unwrap();
        }
        assert!(queue.has_room(), "{} bytes", queue.bytes());

        for depth in (0..NODES).rev() {
            if !depth.is_multiple_of(199) {
                let (_, saved, _) = queue.stack.pop().unwrap();
                queue.store.discard(saved);
                continue;
            }
            queue.load_last(&mut relaxation).unwrap();
            let pivots = relaxation.lp.pivots();
            relaxation.resolve().unwrap();
            // A free switch is half on and gains 2.5, one that is on gains 2, and one that is off gains nothing.
            let gain = 2.5 * (ROWS - depth) as f64 + 2.0 * (depth / 2) as f64;
            assert_eq!((relaxation.lp.objective(), relaxation.lp.pivots()), (-gain, pivots), "depth {depth}");
        }
        assert_eq!(queue.bytes(), 0);
    }
}
