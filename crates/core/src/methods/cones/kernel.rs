//! The program of every cone, loaded into the kernel once: a row `z_k - R_k t <= g_k` for each objective.
//!
//! From one cone to the next, only the costs and those rows' bounds change. So the basis, the cuts and what the tree has
//! learnt serve them all.

use std::sync::Arc;

use nondom_simplex::{BranchAndBound, Halt, Outcome, Slice, StopCheck};

use super::cone::{Cone, Units};
use super::incumbent::{Goal, Incumbent};
use crate::bounds::space::Exclusion;
use crate::engine::Run;
use crate::instance::{Point, WeightedCosts};
use crate::numerics::dot;

#[derive(Clone)]
pub(super) struct Kernel {
    pub tree: BranchAndBound,
    /// `None` if every column is an integer.
    slice: Option<Slice>,
    pub units: Units,
    /// The last column is t times this, so that its coefficients are near 1.
    excess_unit: f64,
}

/// A plane under the relaxation, with its cuts, that touches it where a cone's height is least.
pub(super) struct Tangent {
    pub height: f64,
    pub normal: Vec<f64>,
    pub exclusion: Exclusion,
}

impl Kernel {
    pub fn load(run: &Run<'_>, units: Units) -> Self {
        let mut problem = run.problem(0);
        let excess_unit =
            (units.ranges.iter().map(|range| range.log2()).sum::<f64>() / units.ranges.len() as f64).exp2();
        let excess = problem.add_column(f64::NEG_INFINITY, f64::INFINITY, 0.0, false);
        for (objective, range) in run.instance.objectives.iter().zip(&units.ranges) {
            let terms = [&objective.terms[..], &[(excess, -range / excess_unit)]].concat();
            problem.add_row(f64::NEG_INFINITY, &terms, f64::INFINITY);
        }
        let slice = (!run.instance.continuous.is_empty()).then(|| Slice::new(&problem, run.limits.stop_check()));
        Self { tree: BranchAndBound::new(&problem, run.limits.stop_check()), slice, units, excess_unit }
    }

    /// The same in other units. It keeps only its basis.
    pub fn in_units(&mut self, run: &Run<'_>, units: Units) -> Self {
        let mut kernel = Self::load(run, units);
        kernel.tree.resume(self.tree.basis());
        kernel
    }

    pub fn set_stop(&mut self, stop: &StopCheck) {
        self.tree.set_stop(stop.clone());
        self.slice.iter_mut().for_each(|slice| slice.set_stop(stop.clone()));
    }

    pub fn pivots(&self) -> u64 {
        self.tree.pivots() + self.slice.as_ref().map_or(0, Slice::pivots)
    }

    /// The objective of the tree and of the slices is then the cone's height, plus its level.
    pub fn aim(&mut self, run: &Run<'_>, cone: &Cone) {
        self.aim_tree(run, cone);
        self.aim_slices(run, cone);
    }

    pub fn aim_tree(&mut self, run: &Run<'_>, cone: &Cone) {
        let (costs, rows) = self.program_of(run, cone);
        self.tree.change(&costs, rows.into_iter());
    }

    pub fn aim_slices(&mut self, run: &Run<'_>, cone: &Cone) {
        let (costs, rows) = self.program_of(run, cone);
        self.slice.iter_mut().for_each(|slice| slice.change(&costs, rows.iter().copied()));
    }

    /// The tree, and a cutoff for it that solves the slices and adds their optima to `points`.
    pub fn with_incumbent<'k>(
        &'k mut self,
        run: &Run<'k>,
        cone: &'k Cone,
        goal: Goal,
        points: &'k mut Vec<Arc<Point>>,
    ) -> (&'k mut BranchAndBound, Incumbent<'k>) {
        let (instance, slice) = (run.instance, &mut self.slice);
        (&mut self.tree, Incumbent { instance, cone, slice, goal, points, best: None, solved: Vec::new() })
    }

    /// The costs, and the objectives' rows with their bounds.
    fn program_of(&self, run: &Run<'_>, cone: &Cone) -> (Vec<f64>, Vec<(usize, f64, f64)>) {
        let program = &run.instance.program;
        let mut costs = WeightedCosts::of_all_columns(run.instance, &cone.weights);
        costs.push(cone.sharpness / self.excess_unit);
        let upper = |value: f64| if cone.sharpness > 0.0 { value } else { f64::INFINITY };
        let rows =
            (program.constraints.len()..).zip(&cone.apex).map(|(row, &value)| (row, f64::NEG_INFINITY, upper(value)));
        (costs, rows.collect())
    }

    /// Solves the relaxation for the cone that it is aimed at. The next slice begins from its basis.
    pub fn tangent(&mut self, run: &Run<'_>, cone: &Cone) -> Result<Tangent, Halt> {
        let (Outcome::Optimal, objective) = self.tree.relax(0.0)? else {
            return Err(Halt::Numerical("a cone's relaxation has no optimum"));
        };
        let (mut normal, mut level) = (cone.weights.clone(), objective);
        for k in cone.sides() {
            let price = (-self.tree.dual(run.instance.program.constraints.len() + k)).max(0.0);
            normal[k] += price;
            level += price * cone.apex[k];
        }
        let exclusion = Exclusion::new([self.units.safe_plane(normal.clone(), level)]);
        if let Some(slice) = &mut self.slice {
            slice.resume(&self.tree.basis());
        }
        Ok(Tangent { height: objective - cone.level, normal, exclusion })
    }

    /// Each objective's value at that optimum, and the size of its terms.
    pub fn relaxed_point(&self, run: &Run<'_>) -> (Vec<f64>, Vec<f64>) {
        let values: Vec<f64> =
            (0..run.instance.program.variables.len()).map(|column| self.tree.value(column)).collect();
        let size = |costs: &[f64]| costs.iter().zip(&values).map(|(cost, value)| (cost * value).abs()).sum::<f64>();
        run.instance.objectives.iter().map(|own| (dot(&own.costs, &values), size(&own.costs))).unzip()
    }
}
