//! A tabu search for heavy packings. A move puts one vertex in, and takes its neighbours out for a while.

use super::graph::Graph;
use super::set::Set;

/// A vertex that has left stays out for so many moves.
const TENURE: std::ops::Range<u64> = 4..14;

/// One move in so many is random.
const RANDOM_ONE_IN: u32 = 200;

pub(super) struct Tabu<const WORDS: usize> {
    pub packing: Set<WORDS>,
    /// What it adds to each objective.
    pub costs: Vec<i64>,
    /// Each vertex's weight, less that of its neighbours in the packing.
    gains: Vec<i32>,
    /// The first move at which each may enter; never, while it is in the packing.
    free_from: Vec<u64>,
    moves: u64,
    /// In about nanoseconds.
    pub work: u64,
}

impl<const WORDS: usize> Tabu<WORDS> {
    pub fn new(graph: &Graph<WORDS>, weights: &[i32], start: Set<WORDS>) -> Self {
        let mut tabu = Self {
            packing: Set::EMPTY,
            costs: vec![0; graph.base.len()],
            gains: weights.into(),
            free_from: vec![0; graph.len()],
            moves: 0,
            work: 0,
        };
        start.vertices().for_each(|vertex| tabu.put_in(graph, weights, vertex));
        tabu
    }

    pub fn step(&mut self, graph: &Graph<WORDS>, weights: &[i32], random: &mut fastrand::Rng) {
        self.moves += 1;
        self.work += 50 + graph.len() as u64;
        let is_free = |&vertex: &usize| self.free_from[vertex] <= self.moves;
        let entering = match random.u32(..RANDOM_ONE_IN) {
            0 => random.choice(0..graph.len()).filter(is_free),
            _ => (0..graph.len()).filter(is_free).max_by_key(|&vertex| self.gains[vertex]),
        };
        let Some(entering) = entering else { return };
        for leaving in self.packing.and(&graph.neighbours[entering]).vertices() {
            self.packing.remove(leaving);
            self.free_from[leaving] = self.moves + random.u64(TENURE);
            self.count(graph, weights, leaving, -1);
        }
        self.put_in(graph, weights, entering);
    }

    fn put_in(&mut self, graph: &Graph<WORDS>, weights: &[i32], vertex: usize) {
        self.packing.insert(vertex);
        self.free_from[vertex] = u64::MAX;
        self.count(graph, weights, vertex, 1);
    }

    /// A vertex has entered, or with the sign -1 has left.
    fn count(&mut self, graph: &Graph<WORDS>, weights: &[i32], vertex: usize, sign: i32) {
        graph.neighbours[vertex].vertices().for_each(|other| self.gains[other] -= sign * weights[vertex]);
        self.costs.iter_mut().zip(&graph.costs[vertex]).for_each(|(sum, cost)| *sum += i64::from(sign) * cost);
        self.work += 2 * graph.neighbours[vertex].len() as u64;
    }
}
