//! Four or more objectives: a line for each vertex, across an upright axis for each objective. Better is higher.

use super::drawing::{Figure, UNPROVEN};
use crate::canvas::{HEIGHT, Place, WIDTH};
use crate::scale::Scale;

pub(super) fn draw(figure: &mut Figure<'_>) {
    let front = figure.front;
    let scales: Vec<Scale<'_>> = (0..front.objectives.len()).map(|k| figure.scale(k)).collect();
    let (left, right, top, bottom) = (60.0, WIDTH - 40.0, 22.0, HEIGHT - 44.0);
    let place = |(k, &value): (usize, &f64)| {
        [left + (right - left) * k as f64 / (scales.len() - 1) as f64, bottom - scales[k].merit(value) * (bottom - top)]
    };
    let opacity = (8.0 / (front.end_point_count() as f64).sqrt()).clamp(0.05, 0.9);
    for (index, piece) in front.pieces.iter().enumerate() {
        let style = format!(" stroke-opacity=\"{opacity:.2}\"{}", if piece.proven { "" } else { UNPROVEN });
        for vertex in &piece.vertices {
            figure.canvas.path(
                &vertex.z.iter().enumerate().map(place).collect::<Vec<Place>>(),
                figure.colours[index],
                0.8,
                &style,
            );
        }
    }
    for (k, scale) in scales.iter().enumerate() {
        let [x, _] = place((k, &scale.low));
        figure.canvas.path(&[[x, top], [x, bottom]], "black", 0.8, "");
        // With many axes, every other name goes on a second line.
        figure.canvas.text(
            [x, bottom + if scales.len() > 5 && k % 2 == 1 { 32.0 } else { 18.0 }],
            "middle",
            &scale.title,
        );
        figure
            .canvas
            .add(format_args!("<g font-size=\"10\" stroke=\"white\" stroke-width=\"2.5\" paint-order=\"stroke\">"));
        for (value, text) in scale.ticks(5.0) {
            let [_, y] = place((k, &value));
            figure.canvas.path(&[[x - 3.0, y], [x, y]], "black", 0.8, "");
            figure.canvas.text([x - 5.0, y], "end", &text);
        }
        figure.canvas.add(format_args!("</g>"));
    }
}
