//! A decision diagram, which grows from both ends, a step at a time, within its memory.
//!
//! Problem class: any number of objectives, over bounded integers alone. Each layer of the diagram decides one item, a node
//! is a state of the rows, and a path from the root to the terminal is a solution. With ND for the nondominated vectors of a
//! set,
//!
//! ```text
//! labels(node) = ND { label + costs(arc) : arc enters node, label in labels(tail of arc) }
//! front        = ND { a + b : a from the root, b from the terminal, and the two fit together }
//! ```
//!
//! A label also dominates those of other states that leave no more room in any inequality. Each end makes its own nodes as
//! its labels reach them, and the smaller end moves next, so neither half of the diagram is built from the far side.
//!
//! Reference: D. Bergman, M. Bodur, C. Cardonha and A. A. Cire, "Network models for multiobjective discrete optimization",
//! INFORMS Journal on Computing 34(2), 990–1005, 2022.

mod arcs;
mod coupling;
mod layer;
mod order;

use super::listing::Listing;
use super::program::BinaryProgram;
use super::workers::{Setback, Workers};
use crate::engine::Run;
use crate::geometry::dominance::Coordinate;
use crate::settings::Algorithm;
use coupling::Coupling;
use layer::Layer;
use order::arrange;

/// While a layer moves on, it and twice as many candidates are there at once, with their tree.
const PEAK_PER_LAYER: usize = 7;

/// Below so many bytes, the size of the layers says nothing of what is to come.
const LEAST_TELLING: usize = 1 << 20;

/// About the nanoseconds for a coefficient that the order reads.
const WORK_OF_A_READ: u64 = 2;

/// With the narrowest numbers that hold every sum.
pub(super) fn begin<'a>(run: &Run<'a>, mut program: BinaryProgram) -> Box<dyn Listing + 'a> {
    let workers = Workers::new(run);
    workers.count(WORK_OF_A_READ * arrange(&mut program) as u64);
    let most_bytes = usize::try_from(run.settings.diagram_memory.saturating_mul(1_000_000)).unwrap_or(usize::MAX);
    match program.widest_span() {
        ..0x7fff => Box::new(Diagram::<i16>::new(program, workers, most_bytes)),
        0x7fff..0x7fff_ffff => Box::new(Diagram::<i32>::new(program, workers, most_bytes)),
        _ => Box::new(Diagram::<i64>::new(program, workers, most_bytes)),
    }
}

struct Diagram<'a, T> {
    program: BinaryProgram,
    has_impossible_row: bool,
    workers: Workers<'a>,
    most_bytes: usize,
    /// From the root, and from the terminal.
    layers: [Layer<T>; 2],
    /// The items between them.
    between: std::ops::Range<usize>,
    coupling: Option<Coupling<T>>,
}

impl<'a, T: Coordinate> Diagram<'a, T> {
    fn new(program: BinaryProgram, workers: Workers<'a>, most_bytes: usize) -> Self {
        let layers = [Layer::new(&program), Layer::new(&program)];
        let has_impossible_row = program.has_impossible_row();
        Self {
            between: 0..program.items.len(),
            program,
            has_impossible_row,
            workers,
            most_bytes,
            layers,
            coupling: None,
        }
    }

    fn share_passed(&self) -> f64 {
        1.0 - self.between.len() as f64 / self.program.items.len().max(1) as f64
    }

    /// The end that moves next.
    fn smaller_end(&self) -> usize {
        usize::from(self.layers[1].bytes_of_labels() < self.layers[0].bytes_of_labels())
    }

    fn peak_bytes(&self) -> usize {
        let kept: usize = self.layers.iter().map(Layer::bytes).sum();
        kept + match &self.coupling {
            None => (PEAK_PER_LAYER - 1) * self.layers[self.smaller_end()].bytes_of_labels(),
            Some(coupling) => 2 * self.layers[1].bytes_of_labels() + coupling.bytes(),
        }
    }
}

impl<T: Coordinate> Listing for Diagram<'_, T> {
    fn algorithm(&self) -> Algorithm {
        Algorithm::Diagram
    }

    fn advance(&mut self) -> Result<bool, Setback> {
        self.workers.check_limits()?;
        if self.has_impossible_row || self.layers.iter().any(|layer| layer.len() == 0) {
            return Ok(true);
        } else if self.peak_bytes() > self.most_bytes {
            return Err(Setback::OutOfMemory);
        }
        let end = self.smaller_end();
        if let Some(item) = if end == 0 { self.between.next() } else { self.between.next_back() } {
            self.layers[end].pass(&self.program, item, &self.workers)?;
            let (nodes, labels) = (self.layers[end].nodes(), self.layers[end].len());
            tracing::debug!(end, item, nodes, labels, work = self.work(), "the diagram passed an item");
        } else if let Some(coupling) = &mut self.coupling {
            return coupling.advance(&self.layers, &self.workers);
        } else {
            self.coupling = Some(Coupling::new(&self.program, &self.layers, &self.workers)?);
        }
        Ok(false)
    }

    fn work(&self) -> u64 {
        self.workers.work()
    }

    /// Whether it would outgrow its memory if its layers grew with the cube of their depth, which is slow for them.
    fn is_hopeless(&self) -> bool {
        let bytes = self.peak_bytes();
        bytes > LEAST_TELLING && bytes as f64 > self.most_bytes as f64 * self.share_passed().powi(3)
    }

    fn progress(&self) -> (f64, usize) {
        let passed = self.share_passed().powi(4) / 2.0;
        self.coupling.as_ref().map_or((passed, 0), |own| (passed + own.share_done() / 2.0, own.front.trails.len()))
    }

    fn solutions(&self) -> Box<dyn Iterator<Item = Vec<f64>> + '_> {
        Box::new(self.coupling.iter().flat_map(|coupling| &coupling.front.trails).map(|trails| {
            self.program.values_with(self.layers.iter().zip(trails).flat_map(|(layer, &trail)| layer.items_on(trail)))
        }))
    }
}
