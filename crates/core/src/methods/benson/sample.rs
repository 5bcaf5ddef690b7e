//! Nondominated points all over the front of a large linear program, with the planes that bound it.

use std::sync::Arc;

use super::{Accuracy, Benson, LinearSearch};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Run};
use crate::instance::Point;
use crate::numerics::{ALL_VALUES, dot};
use crate::portfolio::Portfolio;

pub(crate) struct Sample {
    pub ideal: Vec<f64>,
    /// One with the best value of each objective; or near it, if the run was stopped before.
    pub ends: Vec<Arc<Point>>,
    /// The ends too.
    pub points: Vec<Arc<Point>>,
    /// Weights on the objectives, and the least that their sum can be.
    pub planes: Vec<(Vec<f64>, f64)>,
}

impl Sample {
    /// With about `count` points, unless the front has fewer vertices or the run is stopped. `None` if the kernel does not
    /// walk this model, or its arithmetic fails.
    pub fn find(portfolio: &Portfolio, solver: &mut Solver<'_>, count: usize) -> Result<Option<Self>, Abort> {
        let run = &Run { gap: 0.0, ..solver.run };
        if !LinearSearch::can_walk(run, portfolio) {
            return Ok(None);
        }
        let mut search = LinearSearch::for_points(count);
        let scale = search.scale(portfolio, solver)?;
        let Some(walks) = &search.walks else { return Ok(None) };
        let (objectives, mut sums) = (scale.ideal.len(), walks.sums(&scale.range));
        let mut ends: Vec<Arc<Point>> =
            (0..objectives).map_while(|k| sums.end_of(k, &scale.corner_weights(k)).ok()).collect();
        drop(sums);

        let accuracy = Accuracy { error: scale.gain, only_vertices: false, follows_values: false, coarse_first: true };
        let benson = Benson::new(&scale, accuracy, run.limits, &scale.corners, &vec![0.0; objectives]);
        let (image, proof) = search.run(run, portfolio, solver, benson, &vec![ALL_VALUES; objectives]);
        let mut points = proof.nondominated;
        let best = |k: usize| points.iter().min_by(|a, b| a.z[k].total_cmp(&b.z[k])).cloned();
        ends.extend((ends.len()..objectives).filter_map(best));
        points.extend_from_slice(&ends);
        let planes = proof.planes.iter().map(|(weights, level)| {
            let weights = scale.on_objectives(weights);
            let least = level + dot(&weights, &scale.ideal);
            (weights, least)
        });
        let is_sound = matches!(image.abort, None | Some(Abort::Stopped)) && ends.len() == objectives;
        Ok(is_sound.then(|| Self { ideal: scale.ideal.clone(), ends, points, planes: planes.collect() }))
    }
}
