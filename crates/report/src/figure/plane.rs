//! Two objectives.

use nondom_core::Piece;

use super::drawing::{Figure, UNPROVEN};
use crate::band;
use crate::canvas::{DIGIT, GRID, HEIGHT, Place, WIDTH};
use crate::scale::Scale;

/// With more ends than this, their marks would hide the line.
const MOST_MARKED: usize = 200;

pub(super) fn draw(figure: &mut Figure<'_>) {
    let pieces = &figure.front.pieces;
    let [x, y] = [0, 1].map(|k| Scale::of(figure.front, k).padded(0.04));
    let longest = |scale: &Scale<'_>| scale.ticks(6.0).iter().map(|tick| tick.1.len()).max().unwrap_or(0) as f64;
    let (left, right, top, bottom) = (32.0 + DIGIT * longest(&y), WIDTH - 16.0, 16.0, HEIGHT - 44.0);
    let place = |z: &[f64]| [left + x.share(z[0]) * (right - left), bottom - y.share(z[1]) * (bottom - top)];
    for (value, text) in x.ticks((45.0 / longest(&x)).min(6.0)) {
        let [across, _] = place(&[value, 0.0]);
        figure.canvas.path(&[[across, top], [across, bottom]], GRID, 0.5, "");
        figure.canvas.text([across, bottom + 12.0], "middle", &text);
    }
    for (value, text) in y.ticks(6.0) {
        let [_, down] = place(&[0.0, value]);
        figure.canvas.path(&[[left, down], [right, down]], GRID, 0.5, "");
        figure.canvas.text([left - 6.0, down], "end", &text);
    }
    let polygons = band::polygons(figure.front);
    if !polygons.is_empty() {
        let (width, height) = (right - left, bottom - top);
        figure.canvas.add(format_args!(
            "<clipPath id=\"plot\"><rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\"/></clipPath>\n\
             <g class=\"lower-bound\" clip-path=\"url(#plot)\">"
        ));
        for polygon in polygons {
            let places: Vec<Place> = polygon.iter().map(|z| place(z)).collect();
            figure.canvas.path(&places, "none", 0.0, &format!(" fill=\"{}\"", band::COLOUR));
        }
        figure.canvas.add(format_args!("</g>"));
    }
    figure.canvas.path(&[[left, top], [right, top], [right, bottom], [left, bottom], [left, top]], "black", 0.8, "");
    figure.canvas.text([f64::midpoint(left, right), HEIGHT - 12.0], "middle", &x.title());
    figure.canvas.upright_text([11.0, f64::midpoint(top, bottom)], &y.title());

    let ends = |piece: &Piece| [0, piece.vertices.len() - 1].map(|end| place(&piece.vertices[end].z));
    let is_joint = |a: usize, b: usize| pieces[a].vertices.last().map(|end| &end.z) == Some(&pieces[b].vertices[0].z);
    let (indices, colours): (Vec<usize>, _) = ((0..pieces.len()).collect(), figure.colours.clone());
    for run in
        indices.chunk_by(|&a, &b| is_joint(a, b) && (colours[a], pieces[a].proven) == (colours[b], pieces[b].proven))
    {
        let line: Vec<Place> = run.iter().flat_map(|&index| ends(&pieces[index])).collect();
        if pieces[run[0]].vertices.len() > 1 {
            figure.canvas.path(
                &line,
                colours[run[0]],
                1.8,
                if pieces[run[0]].proven { " stroke-linecap=\"round\"" } else { UNPROVEN },
            );
        }
    }
    let runs: Vec<&[usize]> = indices.chunk_by(|&a, &b| is_joint(a, b)).collect();
    for (piece, end) in runs.iter().flat_map(|run| [(run[0], 0), (run[run.len() - 1], 1)]) {
        let vertices = &pieces[piece].vertices;
        if let Some(vertex) = vertices.get(end).filter(|_| vertices.len() == 1 || 2 * runs.len() <= MOST_MARKED) {
            figure.dot(place(&vertex.z), Figure::radius(runs.len()), piece, vertex.open);
        }
    }
}
