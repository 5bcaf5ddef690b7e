//! The interactive page. All that its script shows comes from the data blocks written here.

use std::io::{self, Write};

use nondom_core::{Content, Front, HalfSpace, Piece, Sense};
use serde_json::{Value, json};

use crate::colours::{DARK_PALETTE, DARK_RAMP, PALETTE, RAMP};
use crate::scale::Scale;
use crate::{band, page_values};

/// They share one scope. While it loads, each uses only those before it.
const SCRIPTS: &[&str] = &[
    include_str!("page/support.js"),
    include_str!("page/front/data.js"),
    include_str!("page/front/spots.js"),
    include_str!("page/front/clipping.js"),
    include_str!("page/front/polytopes.js"),
    include_str!("page/front/pick.js"),
    include_str!("page/front/projection.js"),
    include_str!("page/front/rates.js"),
    include_str!("page/front/solutions.js"),
    include_str!("page/front/groups.js"),
    include_str!("page/front/differences.js"),
    include_str!("page/text/numbers.js"),
    include_str!("page/text/trade-offs.js"),
    include_str!("page/text/command.js"),
    include_str!("page/text/files.js"),
    include_str!("page/state.js"),
    include_str!("page/address.js"),
    include_str!("page/plots/theme.js"),
    include_str!("page/plots/drawing.js"),
    include_str!("page/plots/pointing.js"),
    include_str!("page/plots/frame.js"),
    include_str!("page/plots/plane.js"),
    include_str!("page/plots/surface.js"),
    include_str!("page/plots/map.js"),
    include_str!("page/plots/space.js"),
    include_str!("page/plots/parallel.js"),
    include_str!("page/plots/along.js"),
    include_str!("page/plots/abatement.js"),
    include_str!("page/plots/values.js"),
    include_str!("page/plots/alternatives.js"),
    include_str!("page/plots/controls.js"),
    include_str!("page/plots/stage.js"),
    include_str!("page/panels/summary.js"),
    include_str!("page/panels/bounds.js"),
    include_str!("page/panels/choices.js"),
    include_str!("page/panels/target.js"),
    include_str!("page/panels/distinct.js"),
    include_str!("page/panels/plans.js"),
    include_str!("page/panels/comparison.js"),
    include_str!("page/panels/variables.js"),
    include_str!("page/main.js"),
];

/// Stands for infinity in the band, because JSON has none. It is beyond any value of a valid front.
const ENDLESS: f64 = 1e200;

/// Writes one page that needs no other file and no network.
pub fn write_html(front: &Front, out: &mut dyn Write) -> io::Result<()> {
    crate::check_form(front)?;
    let front = &*page_values::thinned(front);
    // With no `<`, no name can end the block or open a comment.
    let data = data(front).to_string().replace('<', "\\u003c");
    let (head, style) = (include_str!("page/head.html"), include_str!("page/style.css"));
    write!(out, "{head}<style>\n{style}</style>\n{}", include_str!("page/body.html"))?;
    writeln!(out, "<script type=\"application/json\" id=\"front\">{data}</script>")?;
    page_values::write(front, out)?;
    writeln!(out, "<script type=\"module\">\n{}</script>\n</html>", SCRIPTS.join("\n"))
}

/// `page/front/data.js` has its type.
fn data(front: &Front) -> Value {
    let objectives = (0..front.objectives.len()).map(|k| {
        let (Scale { axis, low, high, .. }, view) = (Scale::of(front, k), Scale::with_band(&[front], k));
        json!({"name": axis.name, "sense": axis.sense.to_string(), "low": low, "high": high, "view": [view.low, view.high]})
    });
    let pieces = front.pieces.iter().zip(front.integer_solutions()).map(|(piece, group)| {
        let vertices = piece.vertices.iter().map(|vertex| json!([vertex.z, vertex.open, vertex.solution]));
        json!([vertices.collect::<Value>(), piece.proven, group])
    });
    let middles = front.pieces.iter().map(|piece| json!(piece.middles));
    let has_open_sides = front.pieces.iter().any(|piece| !piece.minus.is_empty());
    let content = match front.content {
        Content::Optimum(_) | Content::Lexicographic(_) => "best point",
        Content::IdealAndNadir => "ideal and nadir points",
        Content::ExtremePoints(_) => "extreme points",
        Content::Alternatives(_) => "alternatives",
        Content::DistinctPlans(_) => "distinct plans",
        _ => "front",
    };
    let is_restricted = front.objectives.iter().any(|axis| axis.range.0.is_finite() || axis.range.1.is_finite());
    let whole = (0..front.solutions.len()).filter(|&index| front.solutions[index].is_whole());
    let worst = [0, 1].map(|k| front.objectives.get(k).map_or(0.0, |axis| axis.sense.sign() * ENDLESS));
    json!({
        "status": front.status.name(), "content": content, "restricted": is_restricted,
        "space": front.content.is_near_optimal().then(|| space(front)),
        "shard": front.shard.as_ref().map(|part| part.shard.to_string()),
        "gap": front.gap, "absoluteGap": front.absolute_gap, "band": band::polygons(front, worst),
        "objectives": objectives.collect::<Value>(), "pieces": pieces.collect::<Value>(),
        "middles": front.is_curved().then(|| middles.collect::<Value>()),
        "minus": has_open_sides.then(|| front.pieces.iter().map(open_sides).collect::<Value>()),
        "variables": front.variables, "integers": front.integers,
        "tracked": front.tracked[..page_values::tracked_count(front)], "trackedInAll": front.tracked.len(),
        "whole": front.lacks_solutions().then(|| whole.collect::<Value>()), "wholeEvery": page_values::WHOLE_EVERY,
        "colours": {"light": {"palette": PALETTE, "ramp": RAMP}, "dark": {"palette": DARK_PALETTE, "ramp": DARK_RAMP}},
        "method": format!("nondom {}, {} on {}", front.program_version, front.stats.algorithm, front.stats.backend),
    })
}

/// What a result with alternatives has beside its plans. An infinite number becomes `null`.
fn space(front: &Front) -> Value {
    let objective = &front.objectives[0];
    let (ranges, is_reachable, is_all) = match &front.content {
        Content::Alternatives(space) => (&space.ranges[..], space.is_reachable, false),
        other => (&[][..], false, matches!(other, Content::DistinctPlans(plans) if plans.is_all)),
    };
    let pairs = (1..=ranges.len()).flat_map(|x| (x + 1..=ranges.len()).map(move |y| (x, y)));
    let outlines = pairs.map(|(x, y)| json!({"x": x, "y": y, "pieces": front.outline_of(x, y)}));
    json!({
        "best": objective.within.and_then(|within| within.best),
        "limit": if objective.sense == Sense::Min { objective.range.1 } else { objective.range.0 },
        "reachable": is_reachable, "isAll": is_all, "ranges": ranges, "outlines": outlines.collect::<Value>(),
    })
}

fn open_sides(piece: &Piece) -> Value {
    let half = |HalfSpace { a, b, strict, .. }: &HalfSpace| json!({"a": a, "b": b, "strict": strict});
    piece.minus.iter().map(|region| region.iter().map(half).collect::<Value>()).collect()
}
