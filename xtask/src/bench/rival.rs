//! The loop that users write today: the ε-constraint method on HiGHS, for ten points or a grid. A *loop* is its time.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use nondom_core::{Axis, Front, Model, Objective, Piece, Status, Vertex};
use nondom_formats::read_model;

use super::arrays::as_arrays;
use crate::nondom::Nondom;
use crate::reference::name_of;
use crate::setup::python;
use crate::shell;

/// How the loop did.
pub struct Loop {
    pub seconds: f64,
    /// What its own bounds prove of its points.
    pub gap: f64,
    /// The distinct points that it found.
    pub points: usize,
    /// That gap in each objective's own units, even if it is over 100%.
    pub absolute_gap: Option<Vec<f64>>,
}

/// How the loop for three objectives did.
pub struct Grid {
    pub seconds: f64,
    /// Its points, with the gap that its own bounds prove.
    pub front: Front,
}

/// HiGHS on one model.
pub struct Rival {
    python: PathBuf,
    arrays: PathBuf,
}

impl Rival {
    pub fn new(nondom: &Nondom, model: &Model) -> Result<Self> {
        let arrays = nondom.scratch("arrays.json");
        std::fs::write(&arrays, as_arrays(model))?;
        Ok(Self { python: python::with_packages(&[python::HIGHSPY])?, arrays })
    }

    /// The task is `first` or `loop`.
    pub fn seconds(&self, task: &str) -> Result<f64> {
        Ok(self.measure(task, None)?.seconds)
    }

    /// By default a MILP has ten seconds.
    pub fn one_loop(&self, seconds_for_a_milp: Option<f64>) -> Result<Loop> {
        self.measure("loop", seconds_for_a_milp)
    }

    fn measure(&self, task: &str, seconds_for_a_milp: Option<f64>) -> Result<Loop> {
        let (seconds, gap, points, absolute_gap) =
            serde_json::from_str(&self.run(task, seconds_for_a_milp.as_slice())?)?;
        Ok(Loop { seconds, gap, points, absolute_gap })
    }

    /// The mean seconds for the least first objective under each of these caps on the second, with no gap; and the share of
    /// those solves that ran out of time.
    pub fn seconds_for_a_point(&self, caps: &[f64]) -> Result<(f64, f64)> {
        Ok(serde_json::from_str(&self.run("caps", caps)?)?)
    }

    /// Five caps on each of the model's second and third objectives.
    pub fn one_grid(&self, model: &Model, seconds_for_a_milp: f64) -> Result<Grid> {
        let printed = shell::read(self.script("grid.py").arg(seconds_for_a_milp.to_string()))?;
        let (seconds, gap, points): (f64, f64, Vec<Vec<f64>>) = serde_json::from_str(&printed)?;
        let axes = model.objectives.iter().map(|objective| Axis::new(&objective.name, objective.sense));
        let mut front = Front::new(Status::Partial, axes.collect());
        let stated = |(value, objective): (f64, &Objective)| objective.sense.sign() * value + objective.constant;
        for point in points {
            let z = point.into_iter().zip(&model.objectives).map(stated).collect();
            front.pieces.push(Piece::new(vec![Vertex::new(z, false, 0)], false));
        }
        front.gap = Some(gap);
        Ok(Grid { seconds, front })
    }

    fn run(&self, task: &str, numbers: &[f64]) -> Result<String> {
        shell::read(self.script("ten_points.py").arg(task).args(numbers.iter().map(f64::to_string)))
    }

    fn script(&self, name: &str) -> Command {
        let mut command = Command::new(&self.python);
        command.arg("-B").arg(shell::root().join("xtask/src/bench").join(name)).arg(&self.arrays);
        command
    }
}

pub fn read(path: &Path) -> Result<Model> {
    Ok(read_model(&std::fs::read(path)?, &name_of(path), None)?.model.normalized())
}
