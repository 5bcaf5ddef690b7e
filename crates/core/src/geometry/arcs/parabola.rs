//! One falling piece of a curve, and curves as lists of them.
//!
//! A *curve* runs from left to right with no gap in x, and ends with a level piece. So it bounds all that it dominates.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Parabola {
    pub from: [f64; 2],
    /// Its x is infinite for a level piece.
    pub to: [f64; 2],
    /// At the share `t` of the way, it lies `t (1 - t)` times this under its chord.
    pub bend: f64,
    /// The rounding error of each coordinate.
    pub noise: [f64; 2],
}

/// `value + slope * step + curvature * step^2`.
#[derive(Clone, Copy)]
pub(super) struct Quadratic {
    pub value: f64,
    pub slope: f64,
    pub curvature: f64,
}

impl Quadratic {
    pub fn less(self, other: Self) -> Self {
        Self {
            value: self.value - other.value,
            slope: self.slope - other.slope,
            curvature: self.curvature - other.curvature,
        }
    }

    fn at(self, step: f64) -> f64 {
        if step.is_finite() { self.value + step * (self.slope + step * self.curvature) } else { self.value }
    }

    /// They rise, and one that it lacks is NaN or infinite.
    fn roots(self) -> [f64; 2] {
        let root = (self.slope * self.slope - 4.0 * self.curvature * self.value).sqrt();
        let half = -(self.slope + root.copysign(self.slope)) / 2.0;
        let [a, b] = [self.value / half, half / self.curvature];
        if b < a { [b, a] } else { [a, b] }
    }

    /// Each span of steps from 0 to `width` on which it is positive, with the place and the value of its peak there.
    pub fn positive_spans(self, width: f64) -> impl Iterator<Item = ([f64; 2], f64, f64)> {
        let ends = self.roots().into_iter().filter(move |&root| root > 0.0 && root < width).chain([width]);
        let spans = ends.scan(0.0, |start, end| Some([std::mem::replace(start, end), end]));
        spans.filter(move |span| self.at(span[0].midpoint(span[1])) > 0.0).map(move |span| {
            let top = (-self.slope / (2.0 * self.curvature)).max(span[0]).min(span[1]);
            let higher = |best: f64, other: f64| if self.at(other) > self.at(best) { other } else { best };
            let peak = [top, span[1]].into_iter().fold(span[0], higher);
            (span, peak, self.at(peak))
        })
    }
}

impl Parabola {
    pub fn level(from: [f64; 2], noise: [f64; 2]) -> Self {
        Self { from, to: [f64::INFINITY, from[1]], bend: 0.0, noise }
    }

    pub fn is_level(&self) -> bool {
        self.to[0].is_infinite()
    }

    /// How far along it an x lies, from 0 to 1.
    pub fn share_at(&self, x: f64) -> f64 {
        if self.is_level() { 0.0 } else { ((x - self.from[0]) / (self.to[0] - self.from[0])).clamp(0.0, 1.0) }
    }

    pub fn at(&self, x: f64) -> f64 {
        let share = self.share_at(x);
        crate::numerics::mixed(self.from[1], self.to[1], [1.0 - share, share]) - self.bend * share * (1.0 - share)
    }

    pub fn slope_at(&self, x: f64) -> f64 {
        (self.to[1] - self.from[1] + self.bend * (2.0 * self.share_at(x) - 1.0)) / (self.to[0] - self.from[0])
    }

    pub(super) fn around(&self, x: f64) -> Quadratic {
        let curvature = self.bend / (self.to[0] - self.from[0]).powi(2);
        Quadratic { value: self.at(x), slope: self.slope_at(x), curvature }
    }

    /// The least x at which it is no higher than `y`, if there is one.
    pub fn first_at_most(&self, y: f64) -> Option<f64> {
        if self.from[1] <= y || self.to[1] > y {
            return (self.from[1] <= y).then_some(self.from[0]);
        }
        // From the lower end, where the slope may vanish, nothing cancels.
        let (rise, slope) = (y - self.to[1], (self.from[1] - self.to[1] - self.bend).max(0.0));
        let back = 2.0 * rise / (slope + (slope * slope + 4.0 * self.bend * rise).sqrt()).max(f64::MIN_POSITIVE);
        Some((self.to[0] - back * (self.to[0] - self.from[0])).max(self.from[0]))
    }

    /// Its part between two values of x, which differ.
    pub fn between(&self, left: f64, right: f64) -> Self {
        let share = self.share_at(right) - self.share_at(left);
        let [from, to] = [left, right].map(|x| [x, self.at(x)]);
        Self { from, to, bend: self.bend * share * share, noise: self.noise }
    }

    /// The corners of a line under it that is nowhere farther from it than `error`, without its right end.
    pub fn line_under(&self, error: f64) -> impl Iterator<Item = [f64; 2]> {
        let parts = (self.bend / (4.0 * error)).sqrt().ceil().min(1000.0);
        // The tangents at the ends of each part meet half way between them.
        let corners = (0..parts as usize).map(move |part| {
            let x = self.from[0] + (part as f64 + 0.5) / parts * (self.to[0] - self.from[0]);
            [x, self.at(x) - self.bend / (4.0 * parts * parts)]
        });
        [self.from].into_iter().chain(corners)
    }
}

/// The least x at which a curve is no higher than `y`; infinite if there is none.
pub(crate) fn first_at_most(curve: &[Parabola], y: f64) -> f64 {
    curve.iter().find_map(|piece| piece.first_at_most(y)).unwrap_or(f64::INFINITY)
}

/// The curve of what a curve has within a span of x, which it reaches.
pub(crate) fn clipped(curve: &[Parabola], (left, right): (f64, f64)) -> Vec<Parabola> {
    let mut inside = Vec::new();
    for piece in curve.iter().filter(|piece| piece.to[0] > left && piece.from[0] <= right) {
        let (from, to) = (piece.from[0].max(left), piece.to[0].min(right));
        if from < to && !piece.is_level() {
            inside.push(piece.between(from, to));
        }
        if piece.to[0] > right || piece.is_level() {
            inside.push(Parabola::level([if piece.is_level() { from } else { to }, piece.at(to)], piece.noise));
        }
    }
    inside
}
