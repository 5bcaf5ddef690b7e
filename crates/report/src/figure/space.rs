//! Three objectives. Each gets better towards the viewer or upwards, so the front is a dome that hides little of itself.

use super::drawing::{Figure, UNPROVEN};
use crate::canvas::{HEIGHT, Place, WIDTH};
use crate::scale::Scale;

const YAW: f64 = 0.7;
const PITCH: f64 = 0.42;
const SIDE: f64 = 205.0;

/// The place and the nearness of a point of the unit cube.
fn project(merits: [f64; 3]) -> (Place, f64) {
    let [a, b, c] = merits.map(|merit| merit - 0.5);
    let (across, near) = (b * YAW.cos() - a * YAW.sin(), a * YAW.cos() + b * YAW.sin());
    let up = c * PITCH.cos() - near * PITCH.sin();
    ([WIDTH / 2.0 + 14.0 + SIDE * across, HEIGHT / 2.0 - 14.0 - SIDE * up], near * PITCH.cos() + c * PITCH.sin())
}

pub(super) fn draw(figure: &mut Figure<'_>) {
    let scales = [0, 1, 2].map(|k| figure.scale(k).padded(0.03));
    scales.iter().enumerate().for_each(|(k, scale)| draw_axis(figure, k, scale));
    let pieces = &figure.front.pieces;
    let corners = |index: usize| {
        pieces[index].vertices.iter().map(|vertex| project([0, 1, 2].map(|k| scales[k].merit(vertex.z[k]))))
    };
    let nearness = |index: usize| corners(index).map(|corner| corner.1).sum::<f64>() / corners(index).len() as f64;
    let mut order: Vec<(f64, usize)> = (0..pieces.len()).map(|index| (nearness(index), index)).collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (_, index) in order {
        let (mut places, colour): (Vec<Place>, _) =
            (corners(index).map(|corner| corner.0).collect(), figure.colours[index]);
        let proof = if pieces[index].proven { "" } else { UNPROVEN };
        match places[..] {
            [only] => figure.dot(only, Figure::radius(pieces.len()), index, false),
            [_, _] => figure.canvas.path(&places, colour, 1.8, proof),
            _ => {
                places.push(places[0]);
                figure.canvas.path(&places, colour, 0.4, &format!(" fill=\"{colour}\" fill-opacity=\"0.6\"{proof}"));
            }
        }
    }
}

/// Its grid lines on two back walls, and its labels along a front edge.
fn draw_axis(figure: &mut Figure<'_>, k: usize, scale: &Scale<'_>) {
    let outwards = usize::from(k == 0);
    let at = |along: f64, out: f64, aside: f64| {
        let mut merits = [aside; 3];
        (merits[k], merits[outwards]) = (along, out);
        project(merits).0
    };
    let anchor = if k == 0 { "start" } else { "end" };
    for (value, text) in scale.ticks(4.0) {
        let along = scale.merit(value);
        figure.canvas.path(&[at(along, 1.03, 0.0), at(along, 0.0, 0.0), at(along, 0.0, 1.0)], "#d9d9d9", 0.5, "");
        let [x, y] = at(along, 1.06, 0.0);
        figure.canvas.text([x, y + if k == 2 { 0.0 } else { 4.0 }], anchor, &text);
    }
    figure.canvas.path(&[at(0.0, 0.0, 0.0), at(1.0, 0.0, 0.0)], "#aaaaaa", 0.5, "");
    figure.canvas.path(&[at(0.0, 1.0, 0.0), at(1.0, 1.0, 0.0)], "black", 0.8, "");
    let [x, y] = at(0.5, 1.4, 0.0);
    if k == 2 {
        figure.canvas.upright_text([x - 18.0, y - 26.0], &scale.title)
    } else {
        figure.canvas.text([x, y + 14.0], anchor, &scale.title)
    }
}
