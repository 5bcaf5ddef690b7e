//! The labels at one end of the diagram, and their passage to its next layer.

use std::cmp::Ordering;
use std::ops::Range;

use super::arcs::{Outlook, Step};
use crate::geometry::dominance::Coordinate;
use crate::methods::enumeration::filter::nondominated;
use crate::methods::enumeration::program::BinaryProgram;
use crate::methods::enumeration::workers::{Setback, Workers};

/// The last item that a label has taken, as an index into [`Layer::links`].
pub(super) type Trail = u32;
const NOTHING_TAKEN: Trail = Trail::MAX;

/// About the nanoseconds for one number of a state or a label, and for a label or a node beside its numbers.
const WORK_OF_A_NUMBER: usize = 1;
const WORK_OF_A_LABEL: usize = 10;

/// A *label* stands for a path from this end: its costs, and then its sums in the open inequalities. A *node* holds the
/// labels with the same sums in the open equalities, which are its *state*. No label of a node dominates another.
pub(super) struct Layer<T> {
    pub outlook: Outlook,
    /// Those of the nodes, in rising order.
    states: Vec<T>,
    /// Where each node's labels begin, and where the last one's end.
    starts: Vec<usize>,
    labels: Vec<T>,
    pub trails: Vec<Trail>,
    /// An item, and the trail before it.
    links: Vec<(u32, Trail)>,
    /// The numbers in a label.
    pub width: usize,
}

/// The next layer, before its dominated labels are dropped.
#[derive(Default)]
struct Candidates<T> {
    states: Vec<T>,
    starts: Vec<usize>,
    labels: Vec<T>,
    /// The trail that each has come by, and whether it has taken the item.
    arrivals: Vec<(Trail, bool)>,
    /// The labels of each node in which one may dominate another.
    contested: Vec<Range<usize>>,
}

impl<T: Coordinate> Layer<T> {
    /// The root or the terminal, with its one label.
    pub fn new(program: &BinaryProgram) -> Self {
        Self {
            outlook: Outlook::new(program),
            states: Vec::new(),
            starts: vec![0, 1],
            labels: vec![T::default(); program.caps.len()],
            trails: vec![NOTHING_TAKEN],
            links: Vec::new(),
            width: program.caps.len(),
        }
    }

    pub fn len(&self) -> usize {
        self.trails.len()
    }

    pub fn nodes(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn state(&self, node: usize) -> &[T] {
        let width = self.outlook.equalities.len();
        &self.states[node * width..][..width]
    }

    pub fn span(&self, node: usize) -> Range<usize> {
        self.starts[node]..self.starts[node + 1]
    }

    pub fn labels(&self, span: Range<usize>) -> &[T] {
        &self.labels[span.start * self.width..span.end * self.width]
    }

    pub fn items_on(&self, trail: Trail) -> impl Iterator<Item = usize> {
        let link = |trail: Trail| self.links.get(trail as usize);
        std::iter::successors(link(trail), move |own| link(own.1)).map(|own| own.0 as usize)
    }

    pub fn bytes(&self) -> usize {
        self.bytes_of_labels() + size_of_val(&self.links[..])
    }

    pub fn bytes_of_labels(&self) -> usize {
        size_of_val(&self.states[..]) + size_of_val(&self.starts[..]) + size_of_val(&self.labels[..]) + 4 * self.len()
    }

    /// Moves on by one item.
    pub fn pass(&mut self, program: &BinaryProgram, item: usize, workers: &Workers<'_>) -> Result<(), Setback> {
        if self.links.len() + 2 * self.len() >= NOTHING_TAKEN as usize {
            return Err(Setback::OutOfMemory);
        }
        let old_width = self.outlook.equalities.len();
        let step = self.outlook.pass(program, &program.items[item]);
        let candidates = self.candidates(&step, old_width);
        let width = step.of_labels.width();
        let work = |count: usize, width: usize| (2 * count * (WORK_OF_A_LABEL + WORK_OF_A_NUMBER * width)) as u64;
        workers.count(work(self.len() + 8, width) + work(self.nodes() + 8, 2 * old_width));

        let contested = &candidates.contested;
        let verdicts = workers.map(contested.len(), candidates.arrivals.len(), |node| {
            let span = &contested[node];
            nondominated(&candidates.labels[span.start * width..span.end * width], width, workers)
        })?;
        let mut is_kept = vec![true; candidates.arrivals.len()];
        for (span, verdicts) in contested.iter().zip(verdicts) {
            is_kept[span.clone()].copy_from_slice(&verdicts);
        }
        self.keep(candidates, &is_kept, width, item as u32);
        Ok(())
    }

    /// An arc adds the same to every state, so it keeps their order, and the nodes of the two arcs merge like sorted lists.
    fn candidates(&self, step: &Step<T>, old_width: usize) -> Candidates<T> {
        let width = step.of_states.width();
        let arrivals = [false, true].map(|is_taken| {
            let mut states = Vec::new();
            let follows = |node: &usize| {
                step.of_states.follow(&self.states[node * old_width..][..old_width], is_taken, &mut states)
            };
            let sources: Vec<usize> = (0..self.nodes()).filter(follows).collect();
            (sources, states)
        });
        let mut candidates = Candidates { starts: vec![0], ..Candidates::default() };
        let mut next = [0, 0];
        loop {
            let head =
                |arc: usize| Some((*arrivals[arc].0.get(next[arc])?, &arrivals[arc].1[next[arc] * width..][..width]));
            let heads = [head(0), head(1)];
            let arcs = match heads {
                [None, None] => return candidates,
                [Some(left), Some(taken)] => match left.1.cmp(taken.1) {
                    Ordering::Less => 0..1,
                    Ordering::Equal => 0..2,
                    Ordering::Greater => 1..2,
                },
                [Some(_), None] => 0..1,
                [None, Some(_)] => 1..2,
            };
            let first = candidates.arrivals.len();
            let mut state: &[T] = &[];
            for (arc, (source, own)) in arcs.clone().filter_map(|arc| Some((arc, heads[arc]?))) {
                let span = self.span(source);
                for (label, &trail) in self.labels(span.clone()).chunks_exact(self.width).zip(&self.trails[span]) {
                    if step.of_labels.follow(label, arc == 1, &mut candidates.labels) {
                        candidates.arrivals.push((trail, arc == 1));
                    }
                }
                next[arc] += 1;
                state = own;
            }
            let span = first..candidates.arrivals.len();
            if !span.is_empty() {
                candidates.states.extend_from_slice(state);
                candidates.starts.push(span.end);
            }
            if span.len() > 1 && (arcs.len() > 1 || step.may_merge_labels) {
                candidates.contested.push(span);
            }
        }
    }

    fn keep(&mut self, candidates: Candidates<T>, is_kept: &[bool], width: usize, item: u32) {
        self.width = width;
        self.states = candidates.states;
        self.labels = candidates.labels;
        self.starts.truncate(1);
        self.trails.clear();
        for span in candidates.starts.windows(2) {
            for index in (span[0]..span[1]).filter(|&index| is_kept[index]) {
                self.labels.copy_within(index * width..(index + 1) * width, self.trails.len() * width);
                let (trail, is_taken) = candidates.arrivals[index];
                self.trails.push(if is_taken { self.links.len() as Trail } else { trail });
                self.links.extend(is_taken.then_some((item, trail)));
            }
            self.starts.push(self.trails.len());
        }
        self.labels.truncate(self.trails.len() * width);
    }
}
