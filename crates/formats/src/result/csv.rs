//! A front as a table, with a row for each vertex.

use std::io::{self, Write};

use nondom_core::{Front, Piece, Rate, Vertex};

use super::values::tracked_at;
use crate::number::Exact;

/// The open sides of its piece that a vertex is on, as `s0 s2`. With a letter, a lone number stays text like the lists.
pub fn open_sides_text(piece: &Piece, vertex: &Vertex) -> String {
    piece.open_sides_at(vertex).map(|side| format!("s{side}")).collect::<Vec<String>>().join(" ")
}

/// Writes the columns `piece`, `open`, and one for each objective and each tracked value.
///
/// If any piece is an arc, a further column `NAME_middle` for each objective has its value at the middle of the piece.
/// If any piece has a [`minus`](nondom_core::Piece::minus), a last column `open_sides` names the sides that each vertex is on.
pub fn write_csv(front: &Front, out: &mut dyn Write) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    let names = front.objectives.iter().map(|axis| &axis.name).chain(&front.tracked).map(|name| csv_text(name));
    let has_open_sides = front.pieces.iter().any(|piece| !piece.minus.is_empty());
    let has_arcs = front.has_arcs();
    let middles = front.objectives.iter().filter(|_| has_arcs).map(|axis| csv_text(&format!("{}_middle", axis.name)));
    let last = has_open_sides.then(|| "open_sides".into());
    table.write_record(["piece".into(), "open".into()].into_iter().chain(names).chain(middles).chain(last))?;
    let mut buffer = ryu::Buffer::new();
    for (index, piece) in front.pieces.iter().enumerate() {
        let index = index.to_string();
        for vertex in &piece.vertices {
            table.write_field(&index)?;
            table.write_field(if vertex.open { "1" } else { "0" })?;
            let middle = piece.middles.first().unwrap_or(&vertex.z).iter().filter(|_| has_arcs);
            for &value in vertex.z.iter().chain(tracked_at(front, vertex)).chain(middle) {
                table.write_field(Exact(value).text(&mut buffer))?;
            }
            if has_open_sides {
                table.write_field(open_sides_text(piece, vertex))?;
            }
            table.write_record(None::<&[u8]>)?;
        }
    }
    table.flush()
}

/// Writes a row for each rate: `jump`, both objectives at each of its two ends, `rate` and `proven`.
pub fn write_rates([first, second]: [&str; 2], rates: &[Rate], out: &mut dyn Write) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    let ends =
        ["from", "to"].into_iter().flat_map(|end| [first, second].map(|name| csv_text(&format!("{name}_{end}"))));
    table.write_record(["jump".into()].into_iter().chain(ends).chain(["rate".into(), "proven".into()]))?;
    for &Rate { from, to, rate, is_jump, proven, .. } in rates {
        let row = [is_jump.into(), from[0], from[1], to[0], to[1], rate, proven.into()];
        table.write_record(row.map(|value| Exact(value).to_string()))?;
    }
    table.flush()
}

/// A name for a cell, in a form that a spreadsheet does not run as a formula.
pub fn csv_text(name: &str) -> String {
    if name.starts_with(['=', '+', '-', '@', '\t', '\r']) { format!("'{name}") } else { name.into() }
}
