//! What a figure shows of a front, and in which units.

use nondom_core::{Front, ObjectiveRange, Sense, SolveError};

/// In place of an objective, it gives the rates a unit of their own.
pub(crate) const RATE: &str = "rate";

/// The choices for a figure. The default shows every objective, in the model's units.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct View {
    /// The objectives along the foot and up the side. The others are left free.
    pub axes: Option<[String; 2]>,
    /// An objective that is on no axis, with some values. There is a curve for each, on which it is no worse than that.
    pub levels: Option<(String, Vec<f64>)>,
    /// Default: none.
    pub units: Vec<Unit>,
}

/// The unit in which a figure shows an objective.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unit {
    /// The objective's name, or `rate` for the rates.
    pub objective: String,
    /// Such as `M€`.
    pub name: String,
    /// How many of the model's units make one.
    pub size: f64,
}

impl Unit {
    /// A unit from its parts.
    pub fn new(objective: impl Into<String>, name: impl Into<String>, size: f64) -> Self {
        Self { objective: objective.into(), name: name.into(), size }
    }
}

/// A front to draw, with its line in the legend if it is a level curve.
pub type Curve = (Option<String>, Front);

impl View {
    /// Each in the view's units. Only their objectives' values are of use, and they have no lower bound on a level.
    pub fn curves(&self, front: &Front) -> Result<Vec<Curve>, SolveError> {
        self.check(front)?;
        if front.content.is_near_optimal() {
            return Err(SolveError::Stored("the result holds alternatives, which are no curve".into()));
        }
        let front = &*front.with_chords(crate::CHORD_ERROR);
        let Some([x, y]) = self.plane_of(front)? else { return Ok(vec![(None, self.converted(front.clone()))]) };
        let Some((name, values)) = &self.levels else {
            return Ok(vec![(None, self.converted(front.projected(x, y, &[])?))]);
        };
        let is_minimised = front.objectives[front.objective_named(name)?].sense == Sense::Min;
        let curve = |&value: &f64| {
            let (lower, upper) = if is_minimised { (f64::NEG_INFINITY, value) } else { (value, f64::INFINITY) };
            let plane = front.projected(x, y, &[ObjectiveRange::new(name, lower, upper)])?;
            let unit = self.unit_of(name);
            let amount = unit.map_or(value.to_string(), |unit| format!("{} {}", (value / unit.size) as f32, unit.name));
            Ok((Some(format!("{name} {} {amount}", if is_minimised { '≤' } else { '≥' })), self.converted(plane)))
        };
        values.iter().map(curve).collect()
    }

    /// The title of an objective's axis.
    pub fn title(&self, name: &str, sense: Sense) -> String {
        format!("{name} ({})", self.unit_of(name).map_or(sense.to_string(), |unit| unit.name.clone()))
    }

    pub(crate) fn unit_of(&self, objective: &str) -> Option<&Unit> {
        self.units.iter().rfind(|unit| unit.objective == objective)
    }

    pub(crate) fn check(&self, front: &Front) -> Result<(), SolveError> {
        front.validate()?;
        for unit in &self.units {
            if unit.objective != RATE {
                front.objective_named(&unit.objective)?;
            }
            if !(1e-100..1e100).contains(&unit.size) {
                return Err(SolveError::Settings(format!("the unit of `{}` needs a size above 0", unit.objective)));
            }
        }
        Ok(())
    }

    /// With levels and no axes, the first two other objectives.
    fn plane_of<'a>(&'a self, front: &'a Front) -> Result<Option<[&'a str; 2]>, SolveError> {
        let named = self.axes.as_ref().map(|[x, y]| [x.as_str(), y.as_str()]);
        let Some((level, values)) = &self.levels else { return Ok(named) };
        front.objective_named(level)?;
        let mut others = front.objectives.iter().map(|axis| axis.name.as_str()).filter(|name| name != level);
        let plane = named.or_else(|| Some([others.next()?, others.next()?]));
        match plane.filter(|plane| !plane.contains(&level.as_str())) {
            _ if values.is_empty() => Err(SolveError::Settings(format!("`{level}` needs at least one level"))),
            None => Err(SolveError::Settings(format!(
                "levels need an objective that is on no axis, and `{level}` is on one"
            ))),
            plane => Ok(plane),
        }
    }

    pub(crate) fn converted(&self, mut front: Front) -> Front {
        let sizes: Vec<f64> =
            front.objectives.iter().map(|axis| self.unit_of(&axis.name).map_or(1.0, |unit| unit.size)).collect();
        let vertices = front.pieces.iter_mut().flat_map(|piece| &mut piece.vertices).map(|vertex| &mut vertex.z);
        for z in vertices.chain(front.lower_bound.iter_mut().flatten()) {
            z.iter_mut().zip(&sizes).for_each(|(value, size)| *value /= size);
        }
        for (axis, size) in front.objectives.iter_mut().zip(&sizes) {
            axis.range = (axis.range.0 / size, axis.range.1 / size);
        }
        front
    }
}
