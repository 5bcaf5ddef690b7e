//! Writes a front as JSON, a piece or a solution to a line. It streams: solutions can run to a hundred megabytes.

use std::io::{self, Write};

use nondom_core::{Axis, Content, Front, HalfSpace, ModelSource, Optimum, Piece, Sense, Settings, Status, StopCause};
use serde_json::{Value, json};

use super::{FORMAT, VERSION};
use crate::number::Exact;

const FAILURE: &str = "failure";

/// Writes the whole result. [`read_json`](crate::read_json) gives it back exactly.
pub fn write_json(front: &Front, out: &mut dyn Write) -> io::Result<()> {
    // A reader of version 1 would take any other cause for a failure.
    let has_new_cause = matches!(front.stop_cause, Some(StopCause::Gap | StopCause::Points | StopCause::SolverLimit));
    let is_new = front.lacks_solutions() || has_new_cause || matches!(front.content, Content::Lexicographic(_));
    let version = if is_new { VERSION } else { 1 };
    writeln!(out, "{{\n  \"format\": \"{FORMAT}\", \"version\": {version},")?;
    for (key, value) in summary(front) {
        writeln!(out, "  \"{key}\": {value},")?;
    }
    list(out, "objectives", &front.objectives, |line, axis| line.push_str(&objective(axis)))?;
    list(out, "pieces", &front.pieces, |line, piece| push_piece(line, piece, front.status == Status::Partial))?;
    if !front.lower_bound.is_empty() {
        list(out, "lower_bound", &front.lower_bound, |line, points| line.push_str(&json!(points).to_string()))?;
    }
    if let Content::ExtremePoints(hull) = &front.content {
        list(out, "facets", &hull.facets, |line, facet| {
            line.push_str(&json!({"a": facet.a, "b": facet.b}).to_string())
        })?;
        list(out, "supports", &hull.supports, |line, support| {
            line.push_str(&json!({"weights": support.weights, "facets": support.facets}).to_string());
        })?;
    }
    let names: Vec<String> = front.variables.iter().map(|name| json!(name).to_string()).collect();
    let mut buffer = ryu::Buffer::new();
    list(out, "solutions", &front.solutions, |line, solution| {
        line.push('{');
        for (index, (variable, value)) in solution.nonzeros().enumerate() {
            line.extend([if index > 0 { ", " } else { "" }, &names[variable], ": ", Exact(value).text(&mut buffer)]);
        }
        line.push('}');
    })?;
    if front.lacks_solutions() {
        let lacking = (0..front.solutions.len()).filter(|&index| !front.solutions[index].is_whole());
        writeln!(out, "  \"integers_only\": {},", lacking.collect::<Value>())?;
    }
    writeln!(out, "  \"variables\": [{}],", names.join(", "))?;
    let integers: Vec<&str> = front.integers.iter().map(|&variable| names[variable].as_str()).collect();
    writeln!(out, "  \"integers\": [{}],", integers.join(", "))?;
    let stats = &front.stats;
    let corrections =
        if stats.corrections > 0 { format!(" \"corrections\": {},", stats.corrections) } else { String::new() };
    writeln!(
        out,
        "  \"stats\": {{\"backend\": {}, \"algorithm\": {}, \"milp_solves\": {}, \"lp_solves\": {}, \
         \"segment_tests\": {}, \"slice_fronts\": {}, \
         \"nodes\": {}, \"pivots\": {},{corrections} \"milp_seconds\": {}, \"lp_seconds\": {}, \"seconds\": {}}}\n}}",
        json!(stats.backend),
        json!(stats.algorithm),
        stats.milp_solves,
        stats.lp_solves,
        stats.segment_tests,
        stats.slice_fronts,
        stats.nodes,
        stats.pivots,
        Exact(stats.milp_seconds),
        Exact(stats.lp_seconds),
        Exact(stats.seconds)
    )
}

fn summary(front: &Front) -> Vec<(&'static str, Value)> {
    let mut fields = vec![("status", json!(front.status.name()))];
    match &front.content {
        Content::Optimum(Optimum { weights, lower, upper, attained, .. }) => {
            // An infinite bound becomes null.
            let optimum = json!({"weights": weights, "lower": lower, "upper": upper, "attained": attained});
            fields.extend([("content", json!("optimum")), ("optimum", optimum)]);
        }
        Content::Lexicographic(levels) => {
            let order =
                levels.iter().map(|own| json!({"weights": own.weights, "amount": own.amount, "share": own.share}));
            fields.extend([("content", json!("lexicographic")), ("order", order.collect())]);
        }
        Content::IdealAndNadir => fields.push(("content", json!("ideal_and_nadir"))),
        Content::ExtremePoints(hull) => {
            fields.extend([
                ("content", json!("extreme_points")),
                ("epsilon", json!(hull.epsilon)),
                ("error", json!(hull.error)),
            ]);
        }
        _ => {}
    }
    if let Some(part) = &front.shard {
        let mut shard = json!({"index": part.shard.index(), "count": part.shard.count()});
        if let Some((axis, lower, upper)) = part.span {
            (shard["objective"], shard["span"]) = (json!(front.objectives[axis].name), json!([lower, upper]));
        }
        if let Some(source) = &part.source {
            shard["model"] = model(source);
        }
        fields.push(("shard", shard));
    }
    fields.extend(front.gap.map(|gap| ("gap", json!(gap))));
    if let Some(cause) = &front.stop_cause {
        fields.push(("stopped_by", json!(stop_word(cause))));
        fields.extend((stop_word(cause) == FAILURE).then(|| ("failure", json!(cause.to_string()))));
    }
    let unbounded = front.unbounded_objective.and_then(|index| front.objectives.get(index));
    fields.extend(unbounded.map(|axis| ("unbounded_objective", json!(axis.name))));
    fields.extend([
        ("fingerprint", json!(front.fingerprint)),
        ("tolerance", json!(front.tolerance)),
        ("program_version", json!(front.program_version)),
    ]);
    if front.feasibility_tolerance != Settings::DEFAULT_FEASIBILITY_TOLERANCE {
        fields.push(("feasibility_tolerance", json!(front.feasibility_tolerance)));
    }
    fields.extend(front.has_general_constraints.then_some(("has_general_constraints", json!(true))));
    if !front.missed_rows.is_empty() {
        let rows = front.missed_rows.iter().map(|missed| json!({"row": missed.row, "amount": missed.amount}));
        fields.push(("missed_rows", rows.collect()));
    }
    fields
}

fn model(source: &ModelSource) -> Value {
    let objectives = source.objectives.iter().map(|(name, sense)| json!({"name": name, "sense": sense.to_string()}));
    json!({
        "file": source.file.to_string_lossy(),
        "format": source.format,
        "objectives": objectives.collect::<Value>(),
        "senses": source.senses.iter().map(Sense::to_string).collect::<Value>(),
    })
}

fn list<T>(out: &mut dyn Write, key: &str, items: &[T], mut push: impl FnMut(&mut String, &T)) -> io::Result<()> {
    write!(out, "  \"{key}\": [")?;
    let mut line = String::new();
    for (index, item) in items.iter().enumerate() {
        line.replace_range(.., if index > 0 { ",\n    " } else { "\n    " });
        push(&mut line, item);
        out.write_all(line.as_bytes())?;
    }
    writeln!(out, "{}],", if items.is_empty() { "" } else { "\n  " })
}

fn objective(axis: &Axis) -> String {
    // An infinite end becomes null.
    let (lower, upper) = axis.range;
    let restricted = lower.is_finite() || upper.is_finite();
    let range = if restricted { format!(", \"range\": [{}, {}]", json!(lower), json!(upper)) } else { String::new() };
    format!("{{\"name\": {}, \"sense\": \"{}\"{range}}}", json!(axis.name), axis.sense)
}

fn push_piece(line: &mut String, piece: &Piece, with_proof: bool) {
    let vertices = piece.vertices.iter().map(|vertex| {
        let z: Vec<String> = vertex.z.iter().map(|&value| Exact(value).to_string()).collect();
        format!("{{\"z\": [{}], \"open\": {}, \"solution\": {}}}", z.join(", "), vertex.open, vertex.solution)
    });
    let region = |sides: &Vec<HalfSpace>| {
        sides.iter().map(|side| json!({"a": side.a, "b": side.b, "strict": side.strict})).collect::<Value>()
    };
    let minus = if piece.minus.is_empty() {
        String::new()
    } else {
        format!(", \"minus\": {}", piece.minus.iter().map(region).collect::<Value>())
    };
    let proven = if with_proof { format!(", \"proven\": {}", piece.proven) } else { String::new() };
    line.extend(["{\"vertices\": [", &vertices.collect::<Vec<String>>().join(", "), "]", &minus, &proven, "}"]);
}

/// The value of `stopped_by` in a JSON result.
pub fn stop_word(cause: &StopCause) -> &'static str {
    match cause {
        StopCause::TimeLimit => "time_limit",
        StopCause::Interrupted => "interrupt",
        StopCause::SolverLimit => "solver_limit",
        StopCause::Gap => "gap",
        StopCause::Points => "points",
        StopCause::Inexact => "inexact_algorithm",
        _ => FAILURE,
    }
}
