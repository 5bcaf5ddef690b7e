//! A near-optimal space, or some distinct plans, in a few lines.

use nondom_formats::printable;

use crate::command::text::{aligned, counted, grouped, percentage, short};
use crate::{Content, DistinctPlans, Front, Space, Status};

/// No more plans than this are listed.
const MOST_LISTED: usize = 30;

pub fn space(front: &Front, space: &Space) -> Vec<String> {
    let count = front.pieces.len();
    let vertices = format!("{} {}", grouped(count), if count == 1 { "vertex" } else { "vertices" });
    let mut lines = match (front.status, front.gap.filter(|&gap| gap < 1.0)) {
        (Status::Complete, _) => vec![format!("Complete near-optimal space: {vertices}.")],
        (_, Some(gap)) => vec![
            format!("Partial near-optimal space: {vertices}."),
            format!("No plan lies outside their hull by more than {} of each range.", percentage(gap)),
        ],
        (_, None) => {
            vec![format!("Partial near-optimal space: {vertices}."), "No bound is known on what is missing.".into()]
        }
    };
    lines.extend(slack(front));
    if !space.is_reachable {
        lines.push("Each vertex has a plan. The model is not convex, so a point inside the hull may have none.".into());
    }
    lines.extend([String::new(), ranges(front)]);
    lines.extend(nondom_report::terminal_plot(front).into_iter().flat_map(|plot| [String::new(), plot]));
    lines
}

/// The least and the greatest value of each quantity of a near-optimal space.
pub fn ranges(front: &Front) -> String {
    let Content::Alternatives(space) = &front.content else { return String::new() };
    let end = |value: f64| if value.is_finite() { short(value) } else { "not known".into() };
    let rows = front.objectives[1..]
        .iter()
        .zip(&space.ranges)
        .map(|(axis, own)| vec![axis.name.clone(), end(own.0), end(own.1)]);
    let header = ["quantity", "least", "most"].map(String::from).to_vec();
    aligned(&[header].into_iter().chain(rows).collect::<Vec<_>>(), 1..3)
}

pub fn plans(front: &Front, plans: &DistinctPlans) -> Vec<String> {
    let count = counted(front.pieces.len(), "distinct plan");
    let mut lines = vec![match (plans.is_all, front.status) {
        (true, _) => format!("{count}. That is all: there is no other within the slack."),
        (false, Status::Complete) => format!("{count}, each as far as can be from the earlier ones."),
        (false, _) => format!("{count} so far."),
    }];
    lines.extend(slack(front));
    let names = front.objectives.iter().map(|axis| axis.name.clone());
    let mut table =
        vec![["piece".into()].into_iter().chain(names).chain(["differs in".into()]).collect::<Vec<String>>()];
    for (index, (piece, &distance)) in front.pieces.iter().zip(&plans.distances).enumerate().take(MOST_LISTED) {
        let values = piece.vertices[0].z.iter().copied().map(short);
        let distance = if index == 0 { String::new() } else { grouped(distance) };
        let doubt = if piece.proven { "" } else { "not proven" };
        table.push([index.to_string()].into_iter().chain(values).chain([distance, doubt.into()]).collect());
    }
    lines.extend([String::new(), aligned(&table, 1..front.objectives.len() + 2)]);
    lines.extend((front.pieces.len() > MOST_LISTED).then(|| "  … and more".into()));
    lines.push("  A plan differs from the nearest earlier one in so many decisions.".into());
    lines
}

fn slack(front: &Front) -> Option<String> {
    let axis = &front.objectives[0];
    let (within, name) = (axis.within?, printable(&axis.name));
    let (best, limit) = (short(within.best?), short(if axis.sense.sign() > 0.0 { axis.range.1 } else { axis.range.0 }));
    Some(match within.proven {
        true => format!("The best {name} is {best}, and the slack allows {limit}."),
        false => format!("The best {name} so far is {best}, which is not proven, and the slack allows {limit}."),
    })
}
