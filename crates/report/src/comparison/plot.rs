//! The frame and the grid of one plot.

use crate::canvas::{Canvas, GRID, HEIGHT, Place, WIDTH};

pub(super) const LEFT: f64 = 64.0;
const RIGHT: f64 = WIDTH - 16.0;
const TOP: f64 = 28.0;
const BOTTOM: f64 = HEIGHT - 44.0;

/// Each tick is a share of the axis's length, with its text.
pub(super) struct Axis<'a> {
    pub title: &'a str,
    pub ticks: Vec<(f64, String)>,
}

pub(super) struct Plot {
    offset: f64,
}

impl Plot {
    /// The plots are counted from the left.
    pub fn draw(canvas: &mut Canvas, index: u8, title: &str, [x, y]: [Axis<'_>; 2]) -> Self {
        let plot = Self { offset: f64::from(index) * WIDTH };
        for (share, text) in &x.ticks {
            canvas.path(&[plot.place([*share, 0.0]), plot.place([*share, 1.0])], GRID, 0.5, "");
            canvas.text([plot.place([*share, 0.0])[0], BOTTOM + 12.0], "middle", text);
        }
        for (share, text) in &y.ticks {
            canvas.path(&[plot.place([0.0, *share]), plot.place([1.0, *share])], GRID, 0.5, "");
            canvas.text([plot.offset + LEFT - 6.0, plot.place([0.0, *share])[1]], "end", text);
        }
        let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]];
        canvas.path(&corners.map(|corner| plot.place(corner)), "black", 0.8, "");
        let [across, down] = plot.place([0.5, 0.5]);
        canvas.text([across, TOP - 14.0], "middle", title);
        canvas.text([across, HEIGHT - 12.0], "middle", x.title);
        canvas.upright_text([plot.offset + 11.0, down], y.title);
        plot
    }

    /// From the shares of both axes.
    pub fn place(&self, [x, y]: [f64; 2]) -> Place {
        [self.offset + LEFT + x * (RIGHT - LEFT), BOTTOM - y * (BOTTOM - TOP)]
    }
}
