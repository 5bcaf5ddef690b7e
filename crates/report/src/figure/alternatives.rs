//! A near-optimal space, or some distinct plans.

use nondom_core::{Axis, Content, Front, Sense, SolveError, Status};

use super::frame::{Frame, Ruler};
use crate::canvas::{Canvas, HEIGHT, Place, WIDTH};
use crate::colours::PALETTE;
use crate::scale::Scale;
use crate::view::View;

const COLOUR: &str = PALETTE[0];

/// With more corners than this, their marks would hide the outline.
const MOST_MARKED: usize = 100;

/// The room above the plots, for a line on the slack and the gap.
const CAPTION: f64 = 18.0;

pub(super) fn svg(stated: &Front, view: &View) -> Result<String, SolveError> {
    view.check(stated)?;
    if view.levels.is_some() {
        return Err(SolveError::Settings("levels need a Pareto front, and the result holds alternatives".into()));
    }
    let (front, mut canvas) = (&view.converted(stated.clone()), Canvas::default());
    let count = front.objectives.len() - 1;
    // Each plot has its column, its row, and the objectives on its axes.
    let plots: Vec<([usize; 2], Option<[usize; 2]>)> = match (&view.axes, &front.content) {
        (Some([x, y]), _) => vec![([0, 0], Some([front.objective_named(x)?, front.objective_named(y)?]))],
        (None, Content::Alternatives(_)) if count > 1 => {
            (2..=count).flat_map(|y| (1..y).map(move |x| ([x - 1, y - 2], Some([x, y])))).collect()
        }
        _ => vec![([0, 0], None)],
    };
    for &([column, row], axes) in &plots {
        let [left, top] = [column as f64 * WIDTH, CAPTION + row as f64 * HEIGHT];
        canvas.add(format_args!("<g transform=\"translate({left} {top})\">"));
        match (axes, &front.content) {
            (Some(axes), _) => draw_pair(front, view, axes, &mut canvas),
            (None, Content::Alternatives(_)) => draw_range(front, view, &mut canvas),
            (None, _) => draw_plans(front, view, &mut canvas),
        }
        canvas.add(format_args!("</g>"));
    }
    canvas.text([6.0, CAPTION / 2.0 + 2.0], "start", &caption(stated));
    let side = plots.iter().map(|plot| plot.0[1] + 1).max().unwrap_or(1) as f64;
    Ok(canvas.into_svg([side * WIDTH, CAPTION + side * HEIGHT]))
}

fn caption(front: &Front) -> String {
    let axis = &front.objectives[0];
    let slack = axis.within.map(|own| match own.share > 0.0 {
        true => format!("{} within {}% of its best", axis.name, (100.0 * own.share) as f32),
        false => format!("{} within {} of its best", axis.name, own.amount),
    });
    let gap = front.gap.filter(|&gap| gap < 1.0).map(|gap| format!("gap {}%", (gap * 1e4).ceil() / 100.0));
    let status = gap.or((front.status != Status::Complete).then(|| front.status.name().into()));
    let has_holes = matches!(&front.content, Content::Alternatives(space) if !space.is_reachable);
    let parts = [slack, status, has_holes.then(|| "inner points may have no plan".into())];
    parts.into_iter().flatten().collect::<Vec<String>>().join("; ")
}

/// A quantity has no direction, so its title has none.
fn ruler(front: &Front, view: &View, k: usize, is_upright: bool) -> Ruler {
    let name = &front.objectives[k].name;
    let title = view.unit_of(name).map_or(name.clone(), |unit| format!("{name} ({})", unit.name));
    Ruler::of(Scale { title, ..Scale::of(front, k) }, is_upright)
}

fn framed(x: Ruler, y: Ruler, canvas: &mut Canvas) -> Frame {
    let frame = Frame::new(x, y);
    frame.draw_grid(canvas);
    frame.draw_border(canvas);
    frame
}

fn mark(places: &[Place], canvas: &mut Canvas) {
    places.iter().for_each(|&place| canvas.circle(place, 2.5, COLOUR, false, ""));
}

fn draw_pair(front: &Front, view: &View, [x, y]: [usize; 2], canvas: &mut Canvas) {
    let frame = framed(ruler(front, view, x, false), ruler(front, view, y, true), canvas);
    let place = |piece: usize| frame.place(&[x, y].map(|k| front.pieces[piece].vertices[0].z[k]));
    if matches!(front.content, Content::DistinctPlans(_)) {
        return mark(&(0..front.pieces.len()).map(place).collect::<Vec<Place>>(), canvas);
    }
    let corners: Vec<Place> = front.outline_of(x, y).into_iter().map(place).collect();
    let closed: Vec<Place> = corners.iter().chain(corners.first()).copied().collect();
    canvas.path(&closed, COLOUR, 1.8, &format!(" fill=\"{COLOUR}\" fill-opacity=\"0.2\""));
    mark(if corners.len() <= MOST_MARKED { &corners } else { &[] }, canvas);
}

fn draw_range(front: &Front, view: &View, canvas: &mut Canvas) {
    let blank = Ruler { title: String::new(), low: -1.0, high: 1.0, ticks: Vec::new() };
    let frame = framed(ruler(front, view, 1, false), blank, canvas);
    let ends: Vec<Place> = front.pieces.iter().map(|piece| frame.place(&[piece.vertices[0].z[1], 0.0])).collect();
    canvas.path(&ends, COLOUR, 40.0, " opacity=\"0.3\"");
    mark(&ends, canvas);
}

fn draw_plans(front: &Front, view: &View, canvas: &mut Canvas) {
    let axis = Axis::new("plan", Sense::Min);
    let numbers =
        Scale { title: axis.name.clone(), ..Scale::spanning(&axis, (0..front.pieces.len()).map(|own| own as f64)) };
    let mut across = Ruler::of(numbers, false);
    across.ticks =
        across.ticks.iter().filter(|tick| tick.0.fract() == 0.0).map(|tick| (tick.0, tick.0.to_string())).collect();
    let frame = framed(across, ruler(front, view, 0, true), canvas);
    let place = |number: usize| frame.place(&[number as f64, front.pieces[number].vertices[0].z[0]]);
    mark(&(0..front.pieces.len()).map(place).collect::<Vec<Place>>(), canvas);
}
