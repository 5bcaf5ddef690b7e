//! The axes, the grid and the legend of a plot in the plane.

use crate::canvas::{Canvas, DIGIT, GRID, HEIGHT, Place, WIDTH};
use crate::scale::Scale;

const LINE_HEIGHT: f64 = 15.0;

/// One axis.
pub(super) struct Ruler {
    pub title: String,
    pub low: f64,
    pub high: f64,
    pub ticks: Vec<(f64, String)>,
}

impl Ruler {
    /// Along the foot, longer numbers leave room for fewer ticks.
    pub fn of(scale: Scale<'_>, is_upright: bool) -> Self {
        let scale = scale.padded(0.04);
        let count = if is_upright { 6.0 } else { (45.0 / longest(&scale.ticks(6.0))).min(6.0) };
        Self { ticks: scale.ticks(count), low: scale.low, high: scale.high, title: scale.title }
    }
}

fn longest(ticks: &[(f64, String)]) -> f64 {
    ticks.iter().map(|tick| tick.1.len()).max().unwrap_or(0) as f64
}

/// How a legend shows an entry.
pub(super) enum Sample {
    /// A colour, and further attributes.
    Line(&'static str, &'static str),
    Area(&'static str),
    OpenEnd,
    Nothing,
}

pub(super) struct Frame {
    rulers: [Ruler; 2],
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
}

impl Frame {
    pub fn new(x: Ruler, y: Ruler) -> Self {
        Self {
            left: 32.0 + DIGIT * longest(&y.ticks),
            right: WIDTH - 16.0,
            top: 16.0,
            bottom: HEIGHT - 44.0,
            rulers: [x, y],
        }
    }

    pub fn place(&self, z: &[f64]) -> Place {
        let [across, up] = [0, 1].map(|k| (z[k] - self.rulers[k].low) / (self.rulers[k].high - self.rulers[k].low));
        [self.left + across * (self.right - self.left), self.bottom - up * (self.bottom - self.top)]
    }

    pub fn draw_grid(&self, canvas: &mut Canvas) {
        for (value, text) in &self.rulers[0].ticks {
            let [across, _] = self.place(&[*value, 0.0]);
            canvas.path(&[[across, self.top], [across, self.bottom]], GRID, 0.5, "");
            canvas.text([across, self.bottom + 12.0], "middle", text);
        }
        for (value, text) in &self.rulers[1].ticks {
            let [_, down] = self.place(&[0.0, *value]);
            canvas.path(&[[self.left, down], [self.right, down]], GRID, 0.5, "");
            canvas.text([self.left - 6.0, down], "end", text);
        }
    }

    pub fn draw_border(&self, canvas: &mut Canvas) {
        let &Self { left, right, top, bottom, .. } = self;
        canvas.path(&[[left, top], [right, top], [right, bottom], [left, bottom], [left, top]], "black", 0.8, "");
        canvas.text([f64::midpoint(left, right), HEIGHT - 12.0], "middle", &self.rulers[0].title);
        canvas.upright_text([11.0, f64::midpoint(top, bottom)], &self.rulers[1].title);
    }

    /// In the corner that is right or left, and high or low.
    pub fn draw_legend(&self, canvas: &mut Canvas, entries: &[(Sample, String)], [is_right, is_high]: [bool; 2]) {
        let Some(longest) = entries.iter().map(|entry| entry.1.chars().count()).max() else { return };
        let (width, height) = (38.0 + 0.85 * DIGIT * longest as f64, 6.0 + LINE_HEIGHT * entries.len() as f64);
        let x = if is_right { self.right - 6.0 - width } else { self.left + 6.0 }.max(self.left);
        let y = if is_high { self.top + 6.0 } else { self.bottom - 6.0 - height };
        canvas.add(format_args!(
            "<g class=\"legend\" font-size=\"11\">\n\
             <rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height}\" fill=\"white\" fill-opacity=\"0.85\"/>"
        ));
        for (row, (sample, text)) in entries.iter().enumerate() {
            let middle = y + 3.0 + LINE_HEIGHT * (row as f64 + 0.5);
            let line = [[x + 6.0, middle], [x + 26.0, middle]];
            match *sample {
                Sample::Line(colour, more) => canvas.path(&line, colour, 1.8, more),
                Sample::Area(colour) => canvas.path(&line, colour, 9.0, ""),
                // Every circle of a figure is a vertex.
                Sample::OpenEnd => canvas.add(format_args!(
                    "<ellipse cx=\"{:.1}\" cy=\"{middle:.1}\" rx=\"2.5\" ry=\"2.5\" fill=\"white\" stroke=\"black\"/>",
                    x + 16.0
                )),
                Sample::Nothing => {}
            }
            canvas.text([x + 32.0, middle], "start", text);
        }
        canvas.add(format_args!("</g>"));
    }
}
