//! A small plot in braille dots.

use std::borrow::Cow;

use nondom_core::{Content, Front, Piece, Vertex};

use crate::scale::Scale;

const COLUMNS: usize = 56;
const ROWS: usize = 10;

/// The bit of each dot in a character, by row and column.
const DOTS: [[u32; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

/// The second objective against the first, or the first two quantities of a near-optimal space, in lines of under 80 columns. `None` if there is too little to draw.
pub fn terminal_plot(front: &Front) -> Option<String> {
    (front.validate().is_ok() && (front.end_point_count() > 2 || front.is_curved())).then_some(())?;
    let front =
        &*if front.content.is_near_optimal() { Cow::Owned(polygon_of(front)?) } else { front.with_chords(1e-3) };
    let ([x, y], mut cells) = ([0, 1].map(|k| Scale::of(front, k)), [[0; COLUMNS]; ROWS]);
    let place = |z: &[f64]| [x.share(z[0]) * (2 * COLUMNS - 1) as f64, (1.0 - y.share(z[1])) * (4 * ROWS - 1) as f64];
    for piece in &front.pieces {
        for (from, to) in piece.vertices.iter().zip(piece.vertices.iter().cycle().skip(1)) {
            let (from, to) = (place(&from.z), place(&to.z));
            let steps = (to[0] - from[0]).abs().max((to[1] - from[1]).abs()).ceil().max(1.0);
            for step in 0..=steps as usize {
                let [across, down] =
                    [0, 1].map(|k| (from[k] + (to[k] - from[k]) * step as f64 / steps).round() as usize);
                cells[down / 4][across / 2] |= DOTS[down % 4][across % 2];
            }
        }
    }
    let ends =
        |scale: &Scale<'_>| [scale.low, scale.high].map(|value| scale.text(value, (scale.high - scale.low) / 100.0));
    let name = |scale: &Scale<'_>| {
        scale.axis.name.chars().take(16).map(|c| if c.is_control() { ' ' } else { c }).collect::<String>()
    };
    let ([left, right], [bottom, top]) = (ends(&x), ends(&y));
    let mut labels = vec![String::new(); ROWS];
    (labels[0], labels[ROWS / 2 - 1], labels[ROWS - 1]) = (top, name(&y), bottom);
    let width = 2 + labels.iter().map(|label| label.chars().count()).max()?;
    let dots = |&bits: &u32| char::from_u32(0x2800 + bits).filter(|_| bits != 0).unwrap_or(' ');
    let rows = labels
        .iter()
        .zip(&cells)
        .map(|(label, row)| format!("{label:>width$} │{}", row.iter().map(dots).collect::<String>().trim_end()));
    let between = COLUMNS.saturating_sub(left.len() + right.len());
    let foot = [
        format!("{:width$} └{}", "", "─".repeat(COLUMNS)),
        format!("{:width$}  {left}{:^between$}{right}", "", name(&x)),
    ];
    Some(rows.chain(foot).collect::<Vec<String>>().join("\n"))
}

/// The first two quantities of a near-optimal space, as one piece.
fn polygon_of(front: &Front) -> Option<Front> {
    let axes = front.objectives.get(1..3).filter(|_| matches!(front.content, Content::Alternatives(_)))?;
    let corner = |piece: usize| Vertex::new(front.pieces[piece].vertices[0].z[1..3].into(), false, 0);
    let mut polygon = Front::new(front.status, axes.into());
    polygon.pieces.push(Piece::new(front.outline_of(1, 2).into_iter().map(corner).collect(), true));
    Some(polygon)
}
