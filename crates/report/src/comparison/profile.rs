//! For each solver and each factor, the share of the models that it finishes within that factor of the fastest.
//!
//! Reference: E. D. Dolan and J. J. Moré, "Benchmarking optimization software with performance profiles", Mathematical
//! Programming 91(2), 201–213, 2002.

use std::collections::HashMap;

use super::plot::{Axis, Plot};
use super::timings::{Series, Timing, distinct};
use crate::canvas::{Canvas, Place};

/// A shorter time counts as this, so that no factor is endless.
const LEAST_SECONDS: f64 = 1e-6;

const MOST_TICKS: usize = 8;

pub(super) fn draw(canvas: &mut Canvas, timings: &[Timing], series: &[Series<'_>]) {
    let models = distinct(timings.iter().map(|timing| timing.model.as_str())).len() as f64;
    let powers = powers_of_two(timings, series);
    let high = powers.iter().flatten().copied().fold(0.0, f64::max).floor() + 1.0;
    let ticks = (0..=high as i32).step_by((high as usize).div_ceil(MOST_TICKS).max(1));
    let ticks = ticks.map(|power| (f64::from(power) / high, 2f64.powi(power).to_string()));
    let x = Axis { title: "factor over the fastest solver's time", ticks: ticks.collect() };
    let ticks = (0..=4).map(|quarter| (f64::from(quarter) / 4.0, format!("{}%", 25 * quarter)));
    let y = Axis { title: "models finished within that factor", ticks: ticks.collect() };
    let plot = Plot::draw(canvas, 1, "Performance profile", [x, y]);
    for (own, powers) in series.iter().zip(&powers) {
        let mut line: Vec<Place> = vec![plot.place([0.0, 0.0])];
        for (before, power) in powers.iter().enumerate() {
            line.extend([before, before + 1].map(|count| plot.place([power / high, count as f64 / models])));
        }
        line.push(plot.place([1.0, powers.len() as f64 / models]));
        canvas.path(&line, own.colour, 1.8, own.dashes);
    }
}

/// For each solver, the logarithms of its factors on the models that it has finished, rising.
fn powers_of_two(timings: &[Timing], series: &[Series<'_>]) -> Vec<Vec<f64>> {
    let power = |run: &Timing| Some(run.seconds.filter(|_| run.is_finished)?.clamp(LEAST_SECONDS, 1e9).log2());
    let mut fastest: HashMap<&str, f64> = HashMap::new();
    for (run, power) in timings.iter().filter_map(|run| Some((run, power(run)?))) {
        let least = fastest.entry(&run.model).or_insert(power);
        *least = least.min(power);
    }
    let of_series = |own: &Series<'_>| {
        let mut powers: Vec<f64> = own.runs.iter().filter_map(|run| Some(power(run)? - fastest[&*run.model])).collect();
        powers.sort_by(f64::total_cmp);
        powers
    };
    series.iter().map(of_series).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_that_did_not_finish_is_neither_counted_nor_the_fastest() {
        let runs = [("m", "a", 8.0, true), ("m", "b", 2.0, true), ("n", "a", 4.0, true), ("n", "b", 1.0, false)];
        let timings = runs.map(|(model, solver, seconds, is_finished)| Timing {
            set: String::new(),
            model: model.into(),
            solver: solver.into(),
            seconds: Some(seconds),
            is_finished,
        });
        let series = ["a", "b"].map(|name| {
            let runs = timings.iter().filter(|timing| timing.solver == name).collect();
            Series { name, runs, colour: "", dashes: "" }
        });
        assert_eq!(powers_of_two(&timings, &series), [vec![0.0, 2.0], vec![0.0]]);
    }
}
