//! The band between a partial front of two objectives and its lower bound, in which every missing point lies.

use nondom_core::Front;

pub(crate) const COLOUR: &str = "#dbe4f0";

/// A polygon for each line of the bound, in the model's units.
pub(crate) fn polygons(front: &Front) -> Vec<Vec<[f64; 2]>> {
    let [first, second] = &front.objectives[..] else { return Vec::new() };
    // It is its own inverse.
    let minimised = |z: &[f64]| [first.sense.sign() * z[0], second.sense.sign() * z[1]];
    let mut steps: Vec<[f64; 2]> = Vec::new();
    for piece in &front.pieces {
        let start = piece.vertices.first().map(|vertex| minimised(&vertex.z));
        steps.extend(steps.last().zip(start).map(|(last, start)| [start[0], last[1]]));
        steps.extend(piece.vertices.iter().map(|vertex| minimised(&vertex.z)));
    }
    let polygon = |line: &Vec<Vec<f64>>| {
        let mut corners: Vec<[f64; 2]> = line.iter().filter(|z| z.len() == 2).map(|z| minimised(z)).collect();
        let (from, to) = (*corners.first()?, *corners.last()?);
        let [low, high] = [from, to].map(|end| steps.partition_point(|step| step[0] < end[0]));
        // Left of the first piece, the band is cut off at that piece's height.
        let top = |index: usize, x: f64| match (steps[..index].last(), steps.get(index)) {
            (Some(before), Some(after)) => {
                Some(before[1] + (x - before[0]) / (after[0] - before[0]) * (after[1] - before[1]))
            }
            (before, after) => before.or(after).map(|step| step[1]),
        };
        corners.push([to[0], top(high, to[0])?.max(to[1])]);
        corners.extend(steps.get(low..high)?.iter().rev());
        corners.push([from[0], top(low, from[0])?.max(from[1])]);
        Some(corners.iter().map(|z| minimised(z)).collect())
    };
    front.lower_bound.iter().filter_map(polygon).collect()
}
