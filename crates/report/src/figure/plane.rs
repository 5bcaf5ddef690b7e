//! Two objectives: one front, or several level curves.

use nondom_core::{Front, Piece, Sense};

use super::drawing::{Figure, UNPROVEN};
use super::frame::{Frame, Ruler, Sample};
use crate::band;
use crate::canvas::{Canvas, Place};
use crate::colours::PALETTE;
use crate::scale::Scale;
use crate::view::{Curve, View};

/// With more ends than this, their marks would hide the line.
const MOST_MARKED: usize = 200;

/// There is at least one curve.
pub(super) fn draw(curves: &[Curve], view: &View, canvas: &mut Canvas) {
    let fronts: Vec<&Front> = curves.iter().map(|curve| &curve.1).collect();
    let [x, y] = [0, 1].map(|k| Ruler::of(Scale::with_band(&fronts, k).in_view(view), k == 1));
    let worst = [(0, &x), (1, &y)].map(|(k, ruler)| match fronts[0].objectives[k].sense {
        Sense::Min => ruler.high,
        Sense::Max => ruler.low,
    });
    let frame = Frame::new(x, y);
    frame.draw_grid(canvas);
    let has_band = draw_band(&band::polygons(fronts[0], worst), &frame, canvas);
    frame.draw_border(canvas);
    let mut legend = Vec::new();
    let mut has_open_end = false;
    for ((label, front), &colour) in curves.iter().zip(PALETTE.iter().cycle()) {
        let mut figure = Figure::new(front, view, canvas);
        match label {
            Some(label) => {
                figure.colours.fill(colour);
                legend.push((Sample::Line(colour, ""), label.clone()));
            }
            None => legend.extend(slices_of(front)),
        }
        has_open_end |= draw_pieces(&mut figure, &frame);
    }
    let is_unproven = fronts.iter().flat_map(|front| &front.pieces).any(|piece| !piece.proven);
    legend.extend(is_unproven.then(|| (Sample::Line("black", UNPROVEN), "not proven".into())));
    legend.extend(has_band.then(|| (Sample::Area(band::COLOUR), "down to the lower bound".into())));
    legend.extend(has_open_end.then(|| (Sample::OpenEnd, "open end".into())));
    // The corner of the worst values is the farthest from the front.
    frame.draw_legend(canvas, &legend, [0, 1].map(|k| fronts[0].objectives[k].sense == Sense::Min));
}

/// What the colours of one front stand for, if it has several.
fn slices_of(front: &Front) -> Vec<(Sample, String)> {
    let has_segments = front.pieces.iter().any(|piece| piece.vertices.len() > 1);
    match front.integer_solutions().into_iter().max().filter(|_| has_segments).map_or(1, |last| last + 1) {
        1 => Vec::new(),
        count if count > PALETTE.len() => vec![(Sample::Nothing, format!("{count} integer solutions, by colour"))],
        count => {
            (0..count).map(|own| (Sample::Line(PALETTE[own], ""), format!("integer solution {}", own + 1))).collect()
        }
    }
}

/// Returns whether there is one.
fn draw_band(polygons: &[Vec<[f64; 2]>], frame: &Frame, canvas: &mut Canvas) -> bool {
    if polygons.is_empty() {
        return false;
    }
    let (left, top, width, height) = (frame.left, frame.top, frame.right - frame.left, frame.bottom - frame.top);
    canvas.add(format_args!(
        "<clipPath id=\"plot\"><rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\"/></clipPath>\n\
         <g class=\"lower-bound\" clip-path=\"url(#plot)\">"
    ));
    for polygon in polygons {
        let places: Vec<Place> = polygon.iter().map(|z| frame.place(z)).collect();
        // The outline shows a part that has no width.
        canvas.path(&places, band::COLOUR, 1.0, &format!(" fill=\"{}\"", band::COLOUR));
    }
    canvas.add(format_args!("</g>"));
    true
}

/// Returns whether it has marked an open end.
fn draw_pieces(figure: &mut Figure<'_>, frame: &Frame) -> bool {
    let pieces = &figure.front.pieces;
    let ends = |piece: &Piece| [0, piece.vertices.len() - 1].map(|end| frame.place(&piece.vertices[end].z));
    let is_joint = |a: usize, b: usize| pieces[a].vertices.last().map(|end| &end.z) == Some(&pieces[b].vertices[0].z);
    let (indices, colours): (Vec<usize>, _) = ((0..pieces.len()).collect(), figure.colours.clone());
    let is_alike = |a: usize, b: usize| (colours[a], pieces[a].proven) == (colours[b], pieces[b].proven);
    for run in indices.chunk_by(|&a, &b| is_joint(a, b) && is_alike(a, b)) {
        let line: Vec<Place> = run.iter().flat_map(|&index| ends(&pieces[index])).collect();
        if pieces[run[0]].vertices.len() > 1 {
            let style = if pieces[run[0]].proven { " stroke-linecap=\"round\"" } else { UNPROVEN };
            figure.canvas.path(&line, colours[run[0]], 1.8, style);
        }
    }
    let runs: Vec<&[usize]> = indices.chunk_by(|&a, &b| is_joint(a, b)).collect();
    let mut has_open_end = false;
    for (piece, end) in runs.iter().flat_map(|run| [(run[0], 0), (run[run.len() - 1], 1)]) {
        let vertices = &pieces[piece].vertices;
        if let Some(vertex) = vertices.get(end).filter(|_| vertices.len() == 1 || 2 * runs.len() <= MOST_MARKED) {
            figure.dot(frame.place(&vertex.z), Figure::radius(runs.len()), piece, vertex.open);
            has_open_end |= vertex.open;
        }
    }
    has_open_end
}
