//! The nodes that wait their turn: a stack for the present plunge, and a heap by bound for the rest.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::Span;
use super::branching::Branch;
use crate::halt::Halt;
use crate::lp::{Basis, DualBound, Lp, State};

/// Beyond this, a node keeps only its basis and its bounds, and the rest is computed again.
const LARGEST_WHOLE_BYTES: usize = 48 << 20;

/// Beyond this, no node goes to the heap: the search is depth first until the heap has shrunk.
const LARGEST_HEAP_BYTES: usize = 128 << 20;

/// Only a dive that does not end can fill this.
const LARGEST_TREE_BYTES: usize = 1 << 30;

/// A node, apart from the state of its linear program.
#[derive(Clone, Copy)]
pub(super) struct Node {
    /// The values of the parameter at which it may still lie under the ceiling.
    pub span: Span,
    /// The branch that made it, until its linear program has been solved.
    pub branch: Option<Branch>,
    /// Its own bound from then on, and its parent's before.
    pub dual_bound: DualBound,
    pub depth: usize,
}

impl Node {
    pub fn child(self, branch: Branch) -> Self {
        Self { branch: Some(branch), depth: self.depth + 1, ..self }
    }
}

#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "the large one is the common one")]
enum Saved {
    /// With the number of rows that the program had.
    Whole(State, usize),
    /// With the bounds of each integer.
    Thin(Basis, Vec<(f64, f64)>),
}

impl Saved {
    fn thin(lp: &Lp, state: &State, integers: &[usize]) -> Self {
        let unit = &lp.matrix.unit;
        let bounds = integers.iter().map(|&j| (state.lower[j] * unit[j], state.upper[j] * unit[j]));
        Self::Thin(lp.basis_of(state), bounds.collect())
    }

    /// Those of a whole state, and all.
    fn bytes(&self) -> (usize, usize) {
        match self {
            Self::Whole(state, _) => (state.bytes(), state.bytes()),
            Self::Thin(start, bounds) => (0, start.columns.len() + start.rows.len() + size_of_val(&bounds[..])),
        }
    }
}

#[derive(Clone)]
struct Shelved {
    promise: f64,
    node: Node,
    saved: Box<Saved>,
}

impl Ord for Shelved {
    /// In a tie the shallower goes first, so that an endless dive on an unbounded integer cannot starve the rest.
    fn cmp(&self, other: &Self) -> Ordering {
        self.promise.total_cmp(&other.promise).then(other.node.depth.cmp(&self.node.depth))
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
pub(super) struct OpenNodes {
    /// Each with its place on the domain's trail.
    stack: Vec<(Node, Saved, usize)>,
    heap: BinaryHeap<Shelved>,
    /// The count of the ceiling's falls for which the heap is in order.
    improvements: u64,
    spare: Vec<State>,
    whole_bytes: usize,
    bytes: usize,
}

impl OpenNodes {
    /// Saves a node to be taken next.
    pub fn push(&mut self, node: Node, mark: usize, lp: &Lp, integers: &[usize]) -> Result<(), Halt> {
        if self.total_bytes() > LARGEST_TREE_BYTES {
            return Err(Halt::TooLarge(
                "the search tree outgrew 1 GB; tighter bounds on the integer variables may help",
            ));
        }
        let saved = if self.whole_bytes > LARGEST_WHOLE_BYTES {
            Saved::thin(lp, &lp.state, integers)
        } else {
            let mut state = self.spare.pop().unwrap_or_default();
            state.copy_from(&lp.state);
            Saved::Whole(state, lp.rows())
        };
        self.count(&saved);
        self.stack.push((node, saved, mark));
        Ok(())
    }

    /// The node that was saved last, with its place on the trail.
    pub fn last(&self) -> Option<(Node, usize)> {
        self.stack.last().map(|&(node, _, mark)| (node, mark))
    }

    /// Takes that node away, and loads its state.
    pub fn load_last(&mut self, lp: &mut Lp, integers: &[usize]) -> Result<(), Halt> {
        self.stack.pop().map_or(Ok(()), |(_, saved, _)| self.load(saved, lp, integers))
    }

    /// Whether the stack may go to the heap.
    pub fn has_room(&self) -> bool {
        self.total_bytes() < LARGEST_HEAP_BYTES
    }

    /// Moves the stack to the heap, and drops the nodes with no `promise`. That is asked again of the whole heap when
    /// the ceiling has fallen, which `improvements` counts.
    pub fn shelve(&mut self, lp: &Lp, integers: &[usize], improvements: u64, promise: impl Fn(&Node) -> Option<f64>) {
        let mut nodes: Vec<(Node, Box<Saved>)> = self.stack.drain(..).map(|open| (open.0, Box::new(open.1))).collect();
        if std::mem::replace(&mut self.improvements, improvements) != improvements {
            nodes.extend(self.heap.drain().map(|shelved| (shelved.node, shelved.saved)));
        }
        for (node, mut saved) in nodes {
            let Some(promise) = promise(&node) else {
                self.discard(*saved);
                continue;
            };
            // Half of the room for whole states is left to the next plunge.
            if let Saved::Whole(state, _) = &*saved
                && self.whole_bytes > LARGEST_WHOLE_BYTES / 2
            {
                let thin = Saved::thin(lp, state, integers);
                self.count(&thin);
                self.discard(std::mem::replace(&mut saved, thin));
            }
            self.heap.push(Shelved { promise, node, saved });
        }
    }

    /// The most promising node of the heap.
    pub fn best(&self) -> Option<Node> {
        self.heap.peek().map(|shelved| shelved.node)
    }

    /// Takes that node away, and loads its state.
    pub fn load_best(&mut self, lp: &mut Lp, integers: &[usize]) -> Result<(), Halt> {
        self.heap.pop().map_or(Ok(()), |shelved| self.load(*shelved.saved, lp, integers))
    }

    fn load(&mut self, saved: Saved, lp: &mut Lp, integers: &[usize]) -> Result<(), Halt> {
        self.uncount(&saved);
        match saved {
            Saved::Whole(state, rows) if rows == lp.rows() => self.spare.push(std::mem::replace(&mut lp.state, state)),
            Saved::Whole(state, _) => {
                let thin = Saved::thin(lp, &state, integers);
                self.count(&thin);
                return self.load(thin, lp, integers);
            }
            Saved::Thin(start, bounds) => {
                integers
                    .iter()
                    .zip(bounds)
                    .for_each(|(&variable, (lower, upper))| lp.set_bounds(variable, lower, upper));
                lp.resume(&start)?;
                lp.refresh()?;
            }
        }
        Ok(())
    }

    pub fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.stack.iter().map(|open| &open.0).chain(self.heap.iter().map(|shelved| &shelved.node))
    }

    /// The share of the tree that is left, if each branch halves it.
    pub fn share_left(&self) -> f64 {
        self.nodes().map(|node| (-(node.depth as f64)).exp2()).sum()
    }

    pub fn clear_stack(&mut self) {
        while let Some((_, saved, _)) = self.stack.pop() {
            self.discard(saved);
        }
    }

    pub fn clear(&mut self) {
        self.clear_stack();
        self.heap.clear();
        (self.whole_bytes, self.bytes) = (0, 0);
    }

    fn total_bytes(&self) -> usize {
        self.bytes + (self.stack.len() + self.heap.len()) * size_of::<(Node, Saved)>()
    }

    fn count(&mut self, saved: &Saved) {
        let (whole, all) = saved.bytes();
        self.whole_bytes += whole;
        self.bytes += all;
    }

    fn uncount(&mut self, saved: &Saved) {
        let (whole, all) = saved.bytes();
        self.whole_bytes -= whole;
        self.bytes -= all;
    }

    fn discard(&mut self, saved: Saved) {
        self.uncount(&saved);
        if let Saved::Whole(state, _) = saved {
            self.spare.push(state);
        }
    }
}
