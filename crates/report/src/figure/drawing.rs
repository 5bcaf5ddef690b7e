//! A figure in the making, and the marks that can be put on it.

use std::fmt::Write;

use nondom_core::Front;

pub(super) const WIDTH: f64 = 504.0;

pub(super) const HEIGHT: f64 = 360.0;

/// About the width of a digit.
pub(super) const DIGIT: f64 = 7.0;

pub(super) const UNPROVEN: &str = " stroke-dasharray=\"4 3\" opacity=\"0.55\"";

pub(super) type Place = [f64; 2];

pub(super) struct Figure<'a> {
    pub front: &'a Front,
    /// Of each piece.
    pub colours: Vec<&'static str>,
    pub markup: String,
}

impl Figure<'_> {
    pub fn add(&mut self, element: std::fmt::Arguments<'_>) {
        _ = writeln!(self.markup, "{element}");
    }

    pub fn path(&mut self, places: &[Place], stroke: &str, width: f64, more: &str) {
        let mut points: Vec<String> = places.iter().map(|[x, y]| format!("{x:.2},{y:.2}")).collect();
        points.dedup();
        let (points, fill) = (points.join(" "), if more.contains("fill=") { "" } else { " fill=\"none\"" });
        self.add(format_args!(
            "<polyline points=\"{points}\" stroke=\"{stroke}\" stroke-width=\"{width}\"{fill}{more}/>"
        ));
    }

    pub fn dot(&mut self, [x, y]: Place, radius: f64, piece: usize, is_open: bool) {
        let (colour, faint) =
            (self.colours[piece], if self.front.pieces[piece].proven { "" } else { " opacity=\"0.4\"" });
        let fill = if is_open { "white" } else { colour };
        self.add(format_args!(
            "<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius}\" fill=\"{fill}\" stroke=\"{colour}\"{faint}/>"
        ));
    }

    /// Its middle is level with the place.
    pub fn text(&mut self, [x, y]: Place, anchor: &str, text: &str) {
        self.add(format_args!(
            "<text x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\">{}</text>",
            y + 4.0,
            escaped(text)
        ));
    }

    pub fn upright_text(&mut self, [x, y]: Place, text: &str) {
        self.add(format_args!("<g transform=\"rotate(-90 {x:.1} {y:.1})\">"));
        self.text([x, y], "middle", text);
        self.add(format_args!("</g>"));
    }

    /// Smaller, the more there are.
    pub fn radius(count: usize) -> f64 {
        if count > 1500 {
            0.6
        } else if count > 150 {
            1.3
        } else {
            2.5
        }
    }
}

fn escaped(text: &str) -> String {
    let is_illegal = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace(is_illegal, "\u{fffd}").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
