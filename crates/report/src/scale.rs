//! One objective as an axis.

use nondom_core::{Axis, Front, Sense};

use crate::band;
use crate::view::View;

pub(crate) struct Scale<'a> {
    pub axis: &'a Axis,
    pub low: f64,
    pub high: f64,
    pub title: String,
}

impl<'a> Scale<'a> {
    /// From its least value on the front to its greatest. They always differ.
    pub fn of(front: &'a Front, objective: usize) -> Self {
        Self::over(&[front], objective)
    }

    /// The same over one or more fronts.
    pub fn over(fronts: &[&'a Front], objective: usize) -> Self {
        let vertices = fronts.iter().flat_map(|front| &front.pieces).flat_map(|piece| &piece.vertices);
        Self::spanning(&fronts[0].objectives[objective], vertices.map(|vertex| vertex.z[objective]))
    }

    /// The same, with room for the first front's band.
    pub fn with_band(fronts: &[&'a Front], objective: usize) -> Self {
        let vertices = fronts.iter().flat_map(|front| &front.pieces).flat_map(|piece| &piece.vertices);
        let values = vertices.map(|vertex| vertex.z[objective]).chain(band::values_to_show(fronts[0], objective));
        Self::spanning(&fronts[0].objectives[objective], values)
    }

    pub fn spanning(axis: &'a Axis, values: impl Iterator<Item = f64>) -> Self {
        let (low, high) = values.map(|z| (z, z)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
        let room = if high - low > 1e-12 * high.abs().max(1e-100) { 0.0 } else { (high.abs() / 100.0).max(1.0) };
        Self { axis, low: low - room, high: high + room, title: View::default().title(&axis.name, axis.sense) }
    }

    /// With its unit in its title.
    pub fn in_view(self, view: &View) -> Self {
        Self { title: view.title(&self.axis.name, self.axis.sense), ..self }
    }

    /// With this share of its length added at each end.
    pub fn padded(self, share: f64) -> Self {
        let room = share * (self.high - self.low);
        Self { low: self.low - room, high: self.high + room, ..self }
    }

    /// 0 at its low end, and 1 at its high one.
    pub fn share(&self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }

    /// 0 at its worst end, and 1 at its best.
    pub fn merit(&self, value: f64) -> f64 {
        if self.axis.sense == Sense::Max { self.share(value) } else { 1.0 - self.share(value) }
    }

    /// About this many round values, each with its text.
    pub fn ticks(&self, count: f64) -> Vec<(f64, String)> {
        let rough = (self.high - self.low) / count;
        let unit = 10f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().find(|factor| 1.5 * factor * unit >= rough).unwrap_or(10.0) * unit;
        let values = (0..32).map(|index| ((self.low / step).ceil() + f64::from(index)) * step + 0.0);
        values.take_while(|&value| value <= self.high).map(|value| (value, self.text(value, step))).collect()
    }

    /// With the digits that tell values a step apart.
    pub fn text(&self, value: f64, step: f64) -> String {
        let (last, first) = ((step.log10() + 1e-9).floor(), self.low.abs().max(self.high.abs()).log10().floor());
        match value {
            0.0 => "0".into(),
            _ if first < -4.0 || last > 5.0 => format!("{value:.0$e}", (first - last).clamp(0.0, 16.0) as usize),
            _ => format!("{value:.0$}", (-last).clamp(0.0, 20.0) as usize),
        }
    }
}
