//! The legs of a walk, into a checkpoint and out of it.
//!
//! A record has the index of its slice, the least and the greatest price of its leg, then x, y and a flag for each vertex by
//! rising price. The vertices whose flag is 1 have the record's solutions. In a run that tracks values, those follow each
//! flag, and the tracker's key is mixed into the index.

use std::sync::Arc;

use super::Context;
use super::side::{Heading, Leg, Side};
use super::span::Span;
use super::trail::Trail;
use crate::instance::Point;
use crate::settings::Kind;

fn first_word(context: &Context<'_>) -> u64 {
    (context.index as f64).to_bits() ^ context.tracker().map_or(0, |tracker| tracker.key())
}

pub(super) fn keep(context: &Context<'_>, side: &Side, leg: &Leg) {
    let (run, tracker) = (context.run, context.tracker());
    if !run.journal.is_kept() || leg.points.is_empty() {
        return;
    }
    // Its first place has been recorded, with any solution.
    let from = leg.from.as_ref().map(|(point, _)| point.without_solution(tracker));
    let mut points: Vec<&Arc<Point>> = from.iter().chain(leg.points.iter().map(|(_, point)| point)).collect();
    let mut prices = [leg.from.as_ref().map_or(side.price, |from| from.1), side.price];
    if prices[0] > prices[1] {
        prices.reverse();
        points.reverse();
    }
    let vertices = points.iter().flat_map(|point| {
        [point.z[0], point.z[1], f64::from(point.solution.is_whole())].into_iter().chain(point.tracked(tracker))
    });
    let words = [first_word(context)].into_iter().chain(prices.into_iter().chain(vertices).map(f64::to_bits));
    run.journal.write(Kind::Leg, words, points.iter().copied().filter(|point| point.solution.is_whole()));
}

/// A recorded leg.
struct Recalled {
    prices: [f64; 2],
    /// At least one.
    points: Vec<Arc<Point>>,
}

/// Adds what earlier runs walked to the trail. Returns what is left, and the ends that are known.
pub(super) fn resume(context: &Context<'_>, trail: &mut Trail) -> (Vec<Span>, [Option<Arc<Point>>; 2]) {
    let records = context.run.journal.recall_under(Kind::Leg, first_word(context), context.run.instance);
    let mut legs: Vec<Recalled> =
        records.filter_map(|(record, whole)| read(context, &record.numbers(), whole)).collect();
    legs.sort_by(|a, b| a.prices[0].total_cmp(&b.prices[0]));
    let end = |side: usize, price: f64| {
        let at_price = legs.iter().filter(|leg| leg.prices[side] == price);
        let mut points = at_price.map(|leg| &leg.points[side * (leg.points.len() - 1)]);
        points.find(|point| point.solution.is_whole()).cloned()
    };
    let ends = [end(0, 0.0), end(1, f64::INFINITY)];
    let Some(mut last) = ends[0].clone() else { return (Vec::new(), [None, None]) };

    let mut spans = Vec::new();
    let mut price = 0.0;
    for leg in &legs {
        if leg.prices[0] > price {
            let right = Side::recalled(Heading::Left, leg.points[0].clone(), leg.prices[0]);
            spans.push(Span { left: Side::recalled(Heading::Right, last.clone(), price), right: Some(right) });
        }
        if leg.prices[1] > price {
            (last, price) = (leg.points[leg.points.len() - 1].clone(), leg.prices[1]);
        }
    }
    if price < f64::INFINITY {
        spans.push(Span { left: Side::recalled(Heading::Right, last, price), right: None });
    }
    // Where two legs meet, the copy that has the solution stays.
    let mut points: Vec<Arc<Point>> = legs.into_iter().flat_map(|leg| leg.points).collect();
    let key = |point: &Point| (point.xy().map(f64::to_bits), !point.solution.is_whole());
    points.sort_by_key(|point| key(point));
    points.dedup_by(|later, kept| later.z == kept.z);
    trail.extend((1..).zip(points));
    trail.extend(ends.iter().flatten().map(|end| (0, end.clone())));
    (spans, ends)
}

fn read(context: &Context<'_>, numbers: &[f64], whole: Vec<Arc<Point>>) -> Option<Recalled> {
    let (&prices, vertices) = numbers.get(1..)?.split_first_chunk::<2>()?;
    let mut whole = whole.into_iter();
    let point = |vertex: &[f64]| match vertex.split_first_chunk()? {
        (&[x, y, _], _) if !(x + y).is_finite() => None,
        (&[x, y, 0.0], tracked) => Some(Point::unsolved(context.assignment, &[x, y], tracked)),
        (&[x, y, _], _) => Some(whole.next()?.at(&[x, y])),
    };
    let vertices = vertices.chunks_exact(3 + context.tracker().map_or(0, |tracker| tracker.count()));
    let points: Vec<Arc<Point>> = vertices.map(point).collect::<Option<_>>()?;
    (0.0 <= prices[0] && prices[0] <= prices[1] && !points.is_empty()).then_some(Recalled { prices, points })
}
