//! The interactive page. Its script draws on a canvas; all that it shows comes from the two data blocks written here.

use std::borrow::Cow;
use std::fmt::Write as _;
use std::io::{self, Write};

use nondom_core::{Content, Front, Piece, Solution};
use serde_json::{Value, json};

use crate::scale::Scale;

const SCRIPTS: [&str; 7] = [
    include_str!("page/data.js"),
    include_str!("page/drawing.js"),
    include_str!("page/plane.js"),
    include_str!("page/space.js"),
    include_str!("page/parallel.js"),
    include_str!("page/panel.js"),
    include_str!("page/main.js"),
];

/// Every so many solutions, one is written whole. The others are changes to the one before.
const WHOLE_EVERY: usize = 64;

/// A page holds every solution up to this many values, which is about 60 MB. Beyond, it holds a few with so many in all.
const MOST_VALUES: usize = 3_000_000;
const VALUES_OF_A_FEW: usize = 300_000;

/// Writes one page that needs no other file and no network.
pub fn write_html(front: &Front, out: &mut dyn Write) -> io::Result<()> {
    crate::check_form(front)?;
    let chords = front.with_chords(crate::CHORD_ERROR);
    let arcs = front.is_curved().then(|| arcs_of(&chords, front));
    let front = &*with_room_for_solutions(&chords);
    // With no `<`, no name can end the block or open a comment.
    let data = data(front, arcs).to_string().replace('<', "\\u003c");
    let (head, style) = (include_str!("page/head.html"), include_str!("page/style.css"));
    write!(out, "{head}<style>\n{style}</style>\n{}", include_str!("page/body.html"))?;
    writeln!(out, "<script type=\"application/json\" id=\"front\">{data}</script>")?;
    write!(out, "<script type=\"text/plain\" id=\"solutions\">")?;
    let mut line = String::new();
    for index in 0..front.solutions.len() {
        line.clear();
        for (variable, value) in changes(front, index) {
            _ = if value.fract() == 0.0 {
                write!(line, "{variable} {value} ")
            } else {
                write!(line, "{variable} {value:.9e} ")
            };
        }
        writeln!(out, "{line}")?;
    }
    writeln!(out, "</script>\n<script type=\"module\">\n{}</script>\n</html>", SCRIPTS.join("\n"))
}

fn changes(front: &Front, index: usize) -> Vec<(usize, f64)> {
    let none = Solution::default();
    front.solutions[index].changes_since(if index.is_multiple_of(WHOLE_EVERY) {
        &none
    } else {
        &front.solutions[index - 1]
    })
}

fn with_room_for_solutions(front: &Front) -> Cow<'_, Front> {
    let mut values = 0;
    let is_too_large = |index: usize| {
        values += changes(front, index).len();
        values > MOST_VALUES
    };
    if !front.lacks_solutions() && !(0..front.solutions.len()).any(is_too_large) {
        return Cow::Borrowed(front);
    }
    let mut thinned = front.clone();
    thinned.thin_solutions(VALUES_OF_A_FEW);
    Cow::Owned(thinned)
}

/// For each chord, the piece that it is a part of.
fn arcs_of(chords: &Front, front: &Front) -> Vec<usize> {
    let mut begun = 0;
    let arc = |chord: &Piece| {
        begun += usize::from(front.pieces.get(begun).is_some_and(|next| next.vertices[0] == chord.vertices[0]));
        begun.saturating_sub(1)
    };
    chords.pieces.iter().map(arc).collect()
}

fn data(front: &Front, arcs: Option<Vec<usize>>) -> Value {
    let objectives = (0..front.objectives.len()).map(|k| Scale::of(front, k)).map(|Scale { axis, low, high, .. }| {
        json!({"name": axis.name, "sense": axis.sense.to_string(), "low": low, "high": high})
    });
    let (palette, colours) = crate::colours::colours(front);
    let pieces = front.pieces.iter().zip(front.integer_solutions()).zip(colours).map(|((piece, group), colour)| {
        let vertices = piece.vertices.iter().map(|vertex| json!([vertex.z, vertex.open, vertex.solution]));
        json!([vertices.collect::<Value>(), piece.proven, group, colour])
    });
    let content = match front.content {
        Content::Optimum(_) | Content::Lexicographic(_) => "best point",
        Content::IdealAndNadir => "ideal and nadir points",
        Content::ExtremePoints(_) => "extreme points",
        _ => "front",
    };
    let is_restricted = front.objectives.iter().any(|axis| axis.range.0.is_finite() || axis.range.1.is_finite());
    let whole = (0..front.solutions.len()).filter(|&index| front.solutions[index].is_whole());
    json!({
        "whole": front.lacks_solutions().then(|| whole.collect::<Value>()),
        "status": front.status.name(), "content": content, "gap": front.gap, "restricted": is_restricted,
        "band": crate::band::polygons(front), "bandColour": crate::band::COLOUR,
        "shard": front.shard.as_ref().map(|part| part.shard.to_string()),
        "objectives": objectives.collect::<Value>(), "pieces": pieces.collect::<Value>(), "palette": palette,
        "variables": front.variables, "integers": front.integers, "wholeEvery": WHOLE_EVERY, "arcs": arcs,
        "method": format!("nondom {}, {} on {}", front.program_version, front.stats.algorithm, front.stats.backend),
    })
}
