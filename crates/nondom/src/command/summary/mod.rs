//! A front in a few lines, for a person.

mod alternatives;

use nondom_formats::printable;

use crate::{Axis, Content, ConvexHull, DualSide, Duals, Front, Level, Model, Optimum, Piece, Solution, Status};

use crate::command::text::{aligned, counted, grouped, percentage, rounded_up, short};
pub use alternatives::ranges;

/// A front with no more pieces than this is listed in full.
const MOST_LISTED: usize = 12;

/// A solution is listed up to this many nonzeros.
const MOST_VALUES: usize = 60;

const NO_BOUND: &str = "No bound is known on what is missing.";

pub const NOT_ATTAINED: &str =
    "It is not attained: this point is an open end, and only those beside it are nondominated.";

pub fn summary(front: &Front) -> String {
    let mut lines = match &front.content {
        _ if matches!(front.status, Status::Infeasible | Status::Unbounded) => {
            vec![format!("The model is {}.", front.status.name())]
        }
        Content::Optimum(_) | Content::Lexicographic(_) | Content::IdealAndNadir if front.pieces.is_empty() => {
            let scope = if is_restricted(front) { " in the range" } else { "" };
            vec![format!("No nondominated point was found{scope}.")]
        }
        Content::Optimum(optimum) => best_point(front, &front.pieces[0], optimum),
        Content::Lexicographic(levels) => best_in_order(front, &front.pieces[0], levels),
        Content::IdealAndNadir => ideal_and_nadir(front),
        Content::Alternatives(space) => alternatives::space(front, space),
        Content::DistinctPlans(plans) => alternatives::plans(front, plans),
        _ => whole_front(front),
    };
    let stats = &front.stats;
    let mut work = vec![counted(stats.milp_solves as usize, "MILP"), counted(stats.lp_solves as usize, "LP")];
    let test = if front.objectives.len() > 2 { "cell test" } else { "segment test" };
    let others = [(stats.segment_tests, test), (stats.slice_fronts, "slice front")];
    work.extend(others.into_iter().filter(|other| other.0 > 0).map(|(count, noun)| counted(count as usize, noun)));
    if stats.nodes > 0 {
        work.extend([counted(stats.nodes as usize, "node"), counted(stats.pivots as usize, "pivot")]);
    }
    lines.extend([
        String::new(),
        format!("{} on {}, {:.3} s: {}\n", stats.algorithm, stats.backend, stats.seconds, work.join(", ")),
    ]);
    lines.join("\n")
}

fn whole_front(front: &Front) -> Vec<String> {
    let mut lines = vec![headline(front)];
    lines.extend(front.objectives.iter().filter_map(allowance));
    if !front.pieces.is_empty() {
        lines.extend([String::new(), extent(front)]);
    }
    lines.extend(nondom_report::terminal_plot(front).into_iter().flat_map(|plot| [String::new(), plot]));
    if (1..=MOST_LISTED).contains(&front.pieces.len()) && front.pieces.iter().all(|piece| piece.vertices.len() <= 2) {
        lines.extend([String::new(), listing(front)]);
    }
    lines
}

/// What `--within` came to.
fn allowance(axis: &Axis) -> Option<String> {
    let (within, name) = (axis.within?, printable(&axis.name));
    let size = if within.share > 0.0 { short(100.0 * within.share) + "%" } else { short(within.amount) };
    let best = short(within.best?);
    Some(match within.proven {
        true => format!("Only where {name} is within {size} of its best, {best}."),
        false => format!("Only where {name} is within {size} of {best}, which is not proven to be its best."),
    })
}

/// The best and the worst value of each objective.
pub fn extent(front: &Front) -> String {
    let extreme = |direction: f64| -> Vec<f64> {
        let of_axis = |(k, axis): (usize, &Axis)| {
            let (sign, values) = (direction * axis.sense.sign(), front.pieces.iter().flat_map(|piece| &piece.vertices));
            sign * values.map(|vertex| sign * vertex.z[k]).fold(f64::INFINITY, f64::min)
        };
        front.objectives.iter().enumerate().map(of_axis).collect()
    };
    by_objective(front, &[("best", &extreme(1.0)), ("worst", &extreme(-1.0))])
}

fn best_point(front: &Front, piece: &Piece, optimum: &Optimum) -> Vec<String> {
    let (lower, upper) = (short(optimum.lower), short(optimum.upper));
    let mut lines = vec![match front.status {
        Status::Complete if optimum.upper <= optimum.lower => {
            format!("Best nondominated point: the weighted sum is {lower}.")
        }
        Status::Complete => format!("A nondominated point within the gap: the weighted sum is {lower}."),
        _ if piece.proven => format!("Best nondominated point so far: the weighted sum is {lower}."),
        _ => format!("Best point so far, which may be dominated: the weighted sum is {lower}."),
    }];
    lines.push(format!("Bounds on the optimum: {lower} to {upper}."));
    lines.extend((!optimum.attained).then(|| NOT_ATTAINED.into()));
    lines
        .extend([String::new(), by_objective(front, &[("weight", &optimum.weights), ("value", &piece.vertices[0].z)])]);
    lines.extend([String::new(), by_variable(front, &front.solutions[piece.vertices[0].solution])]);
    lines
}

fn best_in_order(front: &Front, piece: &Piece, levels: &[Level]) -> Vec<String> {
    let name = |level: &Level| {
        let members = front.objectives.iter().zip(&level.weights).filter(|member| *member.1 > 0.0);
        members.map(|(axis, _)| printable(&axis.name)).collect::<Vec<String>>().join(" with ")
    };
    let order = levels.iter().map(name).collect::<Vec<String>>().join(", then ");
    let kind = if piece.proven { "Best point" } else { "Best point so far, which may be dominated," };
    let vertex = &piece.vertices[0];
    let values = [by_objective(front, &[("value", &vertex.z)]), by_variable(front, &front.solutions[vertex.solution])];
    vec![format!("{kind} in the order {order}."), String::new(), values.join("\n\n")]
}

/// A row for each nonzero variable.
pub fn by_variable(front: &Front, solution: &Solution) -> String {
    let rows = solution
        .nonzeros()
        .take(MOST_VALUES)
        .map(|(column, value)| vec![front.variables[column].clone(), short(value)]);
    let table: Vec<Vec<String>> = [vec!["variable".into(), "value".into()]].into_iter().chain(rows).collect();
    let has_more = solution.nonzeros().count() > MOST_VALUES;
    aligned(&table, 1..2) + if has_more { "\n  … and more; -o point.json saves them all" } else { "" }
}

/// The duals that are not 0, the caps' first.
pub fn by_row(model: &Model, duals: &Duals) -> String {
    let side = match duals.side {
        Some(DualSide::Tighter) => " At this vertex they are those of the side where the caps are tighter.",
        Some(DualSide::Looser) => " At this vertex they are those of the side where the caps are looser.",
        _ => "",
    };
    let (name, caps) = (printable(&model.objectives[duals.objective].name), model.objectives.len() - 1);
    let named = duals.by_name(model).into_iter().enumerate().filter(|(place, own)| *place < caps || own.1 != 0.0);
    let mut rows = named
        .map(|(place, (row, dual))| vec![if place < caps { format!("the cap on {row}") } else { row }, short(dual)]);
    let table: Vec<Vec<String>> =
        [vec!["row".into(), "dual".into()]].into_iter().chain(rows.by_ref().take(MOST_VALUES)).collect();
    let more = if rows.next().is_some() { "\n  … and more; -o point.json saves them all" } else { "" };
    format!("A dual is the change in {name} for a unit rise in a side.{side}\n\n{}{more}", aligned(&table, 1..2))
}

fn ideal_and_nadir(front: &Front) -> Vec<String> {
    let points = ["ideal", "nadir"].into_iter().zip(front.pieces.iter().map(|piece| &piece.vertices[0].z[..]));
    let headline = match front.status {
        Status::Complete => "The best and the worst value of each objective over the front:",
        _ => "The best and the worst values found so far:",
    };
    vec![headline.into(), String::new(), by_objective(front, &points.collect::<Vec<_>>())]
}

/// A row for each objective, with these columns of numbers.
pub fn by_objective(front: &Front, columns: &[(&str, &[f64])]) -> String {
    let mut table: Vec<Vec<String>> =
        vec![["objective", ""].into_iter().chain(columns.iter().map(|column| column.0)).map(String::from).collect()];
    for (k, axis) in front.objectives.iter().enumerate() {
        let is_quantity = k > 0 && matches!(front.content, Content::Alternatives(_));
        table.push(
            [axis.name.clone(), if is_quantity { String::new() } else { axis.sense.to_string() }]
                .into_iter()
                .chain(columns.iter().map(|column| short(column.1[k])))
                .collect(),
        );
    }
    aligned(&table, 2..2 + columns.len())
}

fn hull_headline(front: &Front, hull: &ConvexHull) -> String {
    let contents = format!(
        "{}, on a hull with {}",
        counted(front.pieces.len(), "extreme point"),
        counted(hull.facets.len(), "facet")
    );
    let error = if hull.error < 1.0 {
        format!("No solution lies beyond it by more than {:.2e} of each range.", hull.error * 1.005)
    } else {
        NO_BOUND.into()
    };
    match front.status {
        Status::Complete if front.gap.is_none() => format!("Complete: {contents}."),
        Status::Complete => format!("An approximation: {contents}.\n{error}"),
        _ => format!("Partial: {contents}.\n{error}"),
    }
}

fn headline(front: &Front) -> String {
    if let Content::ExtremePoints(hull) = &front.content {
        return hull_headline(front, hull);
    }
    let shard = front.shard.as_ref().map_or(String::new(), |part| format!(" of shard {}", part.shard));
    let scope = shard + if is_restricted(front) { " within the range" } else { "" };
    let points = front.pieces.iter().filter(|piece| piece.vertices.len() == 1).count();
    let segments = front.pieces.iter().filter(|piece| piece.vertices.len() == 2).count();
    let faces =
        (front.pieces.len() - points - segments, if front.objectives.len() == 3 { "polygon" } else { "polytope" });
    let counts = [faces, (segments, if front.is_curved() { "arc" } else { "segment" }), (points, "point")];
    let counts: Vec<String> =
        counts.into_iter().filter(|&(count, _)| count > 0).map(|(count, noun)| counted(count, noun)).collect();
    let mut contents = if counts.is_empty() { "no points".into() } else { counts.join(", ") };
    if let Some(last) = contents.rfind(", ") {
        contents.replace_range(last..last + 2, " and ");
    }
    if points < front.pieces.len() {
        contents += &format!(", with {}", counted(front.end_point_count(), "end point"));
        if let Some(last) = front.integer_solutions().into_iter().max().filter(|_| !front.integers.is_empty()) {
            contents += &format!(" and {}", counted(last + 1, "integer solution"));
        }
    }
    if front.status == Status::Complete {
        return format!("Complete front{scope}: {contents}.");
    }
    let proven = grouped(front.pieces.iter().filter(|piece| piece.proven).count());
    let bound = match (gap(front), absolute_gap(front)) {
        (Some(gap), None) => format!("No missing point is better by more than {gap} of each range."),
        (Some(gap), Some(amounts)) => {
            format!("No missing point is better by more than {gap} of each range.\nThat is at most {amounts}.")
        }
        (None, Some(amounts)) => format!("No missing point is better by more than {amounts}."),
        (None, None) => NO_BOUND.into(),
    };
    format!("Partial front{scope}: {contents}.\nProven pieces: {proven}. {bound}")
}

/// Whether a range was asked for.
pub fn is_restricted(front: &Front) -> bool {
    front.objectives.iter().any(|axis| axis.range.0.is_finite() || axis.range.1.is_finite())
}

/// A partial front's gap as a percentage, rounded up. `None` unless it is a bound: 1 stands for "1 or more, or unknown".
pub fn gap(front: &Front) -> Option<String> {
    front.gap.filter(|&gap| gap < 1.0).map(percentage)
}

/// A partial front's absolute gap, such as "12.5 in cost and 3 in co2".
pub fn absolute_gap(front: &Front) -> Option<String> {
    let amount = |(axis, &gap): (&Axis, &f64)| format!("{} in {}", rounded_up(gap), printable(&axis.name));
    let amounts: Vec<String> = front.objectives.iter().zip(front.absolute_gap.as_ref()?).map(amount).collect();
    let (last, others) = amounts.split_last()?;
    Some(format!("{} and {last}", others.join(", ")))
}

fn listing(front: &Front) -> String {
    let names = front.objectives.iter().map(|axis| axis.name.clone());
    let mut table = vec![["piece".into()].into_iter().chain(names).collect::<Vec<String>>()];
    for (index, piece) in front.pieces.iter().enumerate() {
        let values = |k: usize| {
            let ends = piece.vertices.iter().map(|vertex| short(vertex.z[k]) + if vertex.open { "*" } else { "" });
            ends.collect::<Vec<String>>().join(" to ")
        };
        table.push([index.to_string()].into_iter().chain((0..front.objectives.len()).map(values)).collect());
    }
    let any_open = front.pieces.iter().flat_map(|piece| &piece.vertices).any(|vertex| vertex.open);
    aligned(&table, 0..0) + if any_open { "\n  * an open end: that very point is dominated" } else { "" }
}
