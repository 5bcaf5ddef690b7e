//! Each solver's mean time on each set, on a logarithmic scale.

use super::plot::{Axis, Plot};
use super::timings::{Series, Timing, distinct};
use crate::canvas::{Canvas, Place};

/// A shorter time is drawn as this.
const LEAST_SECONDS: f64 = 1e-4;

/// The characters that the names of all sets have room for.
const ROOM: usize = 56;

pub(super) fn draw(canvas: &mut Canvas, timings: &[Timing], series: &[Series<'_>]) {
    let sets = distinct(timings.iter().map(|timing| timing.set.as_str()));
    let means: Vec<Vec<Option<Mean>>> =
        series.iter().map(|own| sets.iter().map(|set| Mean::of(own, set)).collect()).collect();
    let powers = || means.iter().flatten().flatten().map(|mean| mean.power);
    let low = powers().reduce(f64::min).unwrap_or(0.0).floor();
    let high = powers().fold(low, f64::max).floor() + 1.0;
    let across = |index: usize| (index as f64 + 0.5) / sets.len() as f64;
    let up = |power: f64| (power - low) / (high - low);

    let name = |set: &str| set.chars().take((ROOM / sets.len()).max(1)).collect();
    let x =
        Axis { title: "set", ticks: sets.iter().enumerate().map(|(index, set)| (across(index), name(set))).collect() };
    let tick = |power: i32| (up(power.into()), format!("{:.*}", (-power).max(0) as usize, 10f64.powi(power)));
    let y = Axis { title: "mean seconds", ticks: (low as i32..=high as i32).map(tick).collect() };
    let plot = Plot::draw(canvas, 0, "Time by set (hollow: a run did not finish)", [x, y]);
    for (own, means) in series.iter().zip(&means) {
        let marks = means.iter().enumerate().filter_map(|(index, mean)| Some((index, mean.as_ref()?)));
        let marks: Vec<(Place, bool)> =
            marks.map(|(index, mean)| (plot.place([across(index), up(mean.power)]), mean.is_finished)).collect();
        canvas.path(&marks.iter().map(|mark| mark.0).collect::<Vec<Place>>(), own.colour, 1.8, own.dashes);
        marks.into_iter().for_each(|(place, is_finished)| canvas.circle(place, 3.5, own.colour, !is_finished, ""));
    }
}

struct Mean {
    /// The logarithm of the seconds.
    power: f64,
    is_finished: bool,
}

impl Mean {
    /// `None` if every run failed.
    fn of(series: &Series<'_>, set: &str) -> Option<Self> {
        let runs = || series.runs.iter().filter(|run| run.set == set);
        let times: Vec<f64> = runs().filter_map(|run| run.seconds).collect();
        let mean = (!times.is_empty()).then(|| times.iter().sum::<f64>() / times.len() as f64)?;
        Some(Self { power: mean.clamp(LEAST_SECONDS, 1e9).log10(), is_finished: runs().all(|run| run.is_finished) })
    }
}
