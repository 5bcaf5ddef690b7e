//! The abatement curve: a step for each segment of a front, and a dotted one for each jump.

use nondom_core::{Axis, Front, ObjectiveRange, Rate, Sense, SolveError};

use super::drawing::UNPROVEN;
use super::frame::{Frame, Ruler, Sample};
use crate::canvas::{Canvas, Place};
use crate::colours::PALETTE;
use crate::scale::Scale;
use crate::view::{RATE, View};

const JUMP: &str = " stroke-dasharray=\"1 3\" stroke-linecap=\"round\"";

/// Rates that differ by more than this factor get a logarithmic axis.
const WIDEST_LINEAR: f64 = 1e3;

/// The steps of an abatement curve, in the units of a view.
pub struct Steps {
    /// Each one's rate is its size, and its ends keep the model's units in the first objective.
    pub rates: Vec<Rate>,
    /// Those of the second objective, and of the rate.
    pub titles: [String; 2],
    /// Whether the rates differ so much that they need such an axis.
    pub is_logarithmic: bool,
}

impl Steps {
    /// From [`Front::rates`]. A jump that gains nothing has no step.
    pub fn new(
        front: &Front,
        [first, second]: [&str; 2],
        bounds: &[ObjectiveRange],
        view: &View,
    ) -> Result<Self, SolveError> {
        view.check(front)?;
        let mut rates = front.with_chords(crate::CHORD_ERROR).rates(first, second, bounds)?;
        let [paid, gained] = [first, second].map(|name| view.unit_of(name).map_or(1.0, |unit| unit.size));
        let size = view.unit_of(RATE).map_or(paid / gained, |unit| unit.size);
        rates.retain(|own| own.rate.is_finite());
        for own in &mut rates {
            own.rate = own.rate.abs() / size;
            (own.from[1], own.to[1]) = (own.from[1] / gained, own.to[1] / gained);
        }
        let positive = rates.iter().map(|own| own.rate).filter(|&rate| rate > 0.0);
        let is_logarithmic = positive.clone().fold(0.0, f64::max) > WIDEST_LINEAR * positive.fold(f64::MAX, f64::min);
        rates.retain(|own| !is_logarithmic || own.rate > 0.0);
        let across = view.title(second, front.objectives[front.objective_named(second)?].sense);
        Ok(Self { rates, titles: [across, title_of_rates(first, second, view)], is_logarithmic })
    }
}

fn title_of_rates(first: &str, second: &str, view: &View) -> String {
    match [RATE, first, second].map(|name| view.unit_of(name).map(|unit| unit.name.as_str())) {
        [Some(own), ..] => format!("marginal {first} ({own})"),
        [_, Some(paid), Some(gained)] => format!("marginal {first} ({paid}/{gained})"),
        [_, Some(paid), None] => format!("{first} in {paid} per unit of {second}"),
        [_, None, gained] => format!("{first} per {} of {second}", gained.unwrap_or("unit")),
    }
}

pub(super) fn draw(steps: &Steps, second: &Axis, canvas: &mut Canvas) {
    let height = |own: &Rate| if steps.is_logarithmic { own.rate.log10() } else { own.rate };
    let across = Scale::spanning(second, steps.rates.iter().flat_map(|own| [own.from[1], own.to[1]]));
    let floor = (!steps.is_logarithmic).then_some(0.0);
    let mut up = Ruler::of(Scale::spanning(second, steps.rates.iter().map(height).chain(floor)), true);
    if steps.is_logarithmic {
        let stride = ((up.high - up.low) / 8.0).ceil() as usize;
        let powers = (up.low.ceil() as i32..=up.high.floor() as i32).step_by(stride);
        let text = |power: i32| if power.abs() < 5 { 10f32.powi(power).to_string() } else { format!("1e{power}") };
        up.ticks = powers.map(|power| (power.into(), text(power))).collect();
    }
    let [x, y] = steps.titles.clone();
    let frame = Frame::new(Ruler { title: x, ..Ruler::of(across, false) }, Ruler { title: y, ..up });
    frame.draw_grid(canvas);
    frame.draw_border(canvas);
    let style = |own: &Rate| match (own.is_jump, own.proven) {
        (true, _) => JUMP,
        (_, true) => "",
        _ => UNPROVEN,
    };
    for run in steps.rates.chunk_by(|a, b| style(a) == style(b) && a.to == b.from && !a.is_jump) {
        let corners = |own: &Rate| [own.from[1], own.to[1]].map(|value| frame.place(&[value, height(own)]));
        canvas.path(&run.iter().flat_map(corners).collect::<Vec<Place>>(), PALETTE[0], 1.8, style(&run[0]));
    }
    let kinds = [(JUMP, "a jump, at its mean rate"), (UNPROVEN, "not proven")].into_iter();
    let shown = kinds.filter(|kind| steps.rates.iter().any(|own| style(own) == kind.0));
    let legend: Vec<_> = shown.map(|(style, text)| (Sample::Line(PALETTE[0], style), text.into())).collect();
    frame.draw_legend(canvas, &legend, [second.sense == Sense::Min, true]);
}
