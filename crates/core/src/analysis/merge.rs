//! Joins the results of shards into the front that one run would have given.

use super::absolute_gap::largest_absolute_gap;
use super::malformed;
use super::parts::align_best_values;
use super::scales::Scales;
use crate::error::SolveError;
use crate::front::{Front, Piece, ShardPart, Solution, Status, StopCause, Vertex};

/// Joins one result of each shard, in any order. Errors cite the name beside a result.
///
/// The front is partial if any shard is. A missing, repeated or foreign shard is an error.
pub fn merge(mut results: Vec<(String, Front)>) -> Result<Front, SolveError> {
    results.sort_by_key(|(_, front)| front.shard.as_ref().map(|part| part.shard.index()));
    align_best_values(&mut results);
    check(&results).map_err(SolveError::Stored)?;
    let absolute_gap = largest_absolute_gap(results.iter().map(|(_, front)| front));
    let uncarved: Vec<bool> = results.iter().map(|(_, front)| front.may_be_uncarved()).collect();
    let mut fronts = results.into_iter().map(|(_, front)| front);
    let mut whole = fronts.next().ok_or_else(malformed)?;
    // Where the solutions of each further shard begin.
    let mut starts = Vec::new();
    for mut front in fronts {
        if whole.status == Status::Partial && front.has_no_front() {
            std::mem::swap(&mut whole, &mut front);
        }
        whole.stats.add_run(&front.stats);
        for missed in std::mem::take(&mut front.missed_rows) {
            whole.record_miss(missed);
        }
        if whole.has_no_front() {
            continue;
        }
        if front.status == Status::Partial {
            let is_bounded =
                |own: &Front| own.status != Status::Partial || own.gap == Some(0.0) || !own.lower_bound.is_empty();
            if is_bounded(&whole) && is_bounded(&front) {
                whole.lower_bound.append(&mut front.lower_bound);
            } else {
                whole.lower_bound.clear();
            }
            let new: Vec<_> = front.excluded.drain(..).filter(|region| !whole.excluded.contains(region)).collect();
            whole.excluded.extend(new);
            whole.status = Status::Partial;
            // The whole has its gap only if every shard has.
            whole.stop_cause = whole.stop_cause.filter(|cause| *cause != StopCause::Gap).or(front.stop_cause.take());
            whole.gap = Some(front.gap.unwrap_or(1.0).max(whole.gap.unwrap_or(0.0)));
        }
        starts.push(whole.solutions.len());
        whole.take_solutions_of(&mut front);
        whole.pieces.append(&mut front.pieces);
    }
    whole.shard = None;
    let shard_of = |piece: &Piece| {
        let solution = piece.vertices[piece.vertices.len() - 1].solution;
        starts.partition_point(|&start| start <= solution)
    };
    if whole.objectives.len() > 2 {
        // The pieces of one shard fit together, unless it was stopped; and then the whole may have to do better.
        let may_stay_uncarved = whole.may_be_uncarved();
        let group = |piece: &Piece| Some(shard_of(piece)).filter(|&shard| may_stay_uncarved || !uncarved[shard]);
        let groups: Vec<Option<usize>> = whole.pieces.iter().map(group).collect();
        whole.carve(&groups).ok_or_else(malformed)?;
        whole.sort_pieces();
    } else {
        whole.sort_pieces();
        let Scales { axes, noise } = Scales::of(&[&whole]);
        let noise: Vec<f64> = axes.iter().map(|axis| 16.0 * noise * axis.1.abs()).collect();
        for piece in std::mem::take(&mut whole.pieces) {
            let is_at_cut = whole.pieces.last().map(shard_of) != Some(shard_of(&piece));
            whole.append(piece, &noise, is_at_cut);
        }
    }
    whole.drop_unused_solutions();
    whole.absolute_gap = absolute_gap.filter(|_| !whole.pieces.is_empty());
    whole.measure_absolute_gap();
    Ok(whole)
}

/// The results rise by their shard's index.
fn check(results: &[(String, Front)]) -> Result<(), String> {
    let mut parts: Vec<(&String, &ShardPart)> = Vec::new();
    let (first_name, first) = results.first().ok_or("there is no result to merge")?;
    for (name, front) in results {
        front.validate().map_err(|error| format!("{name}: {error}"))?;
        let part = front.shard.as_ref().ok_or(format!("{name} is not the result of a shard"))?;
        let differences = [
            (front.fingerprint != first.fingerprint || front.variables != first.variables, "is of another model than"),
            (front.objectives != first.objectives, "has other ranges than"),
            (front.tracked != first.tracked, "tracks other values than"),
            (front.tolerance != first.tolerance, "has another tolerance than"),
            (front.feasibility_tolerance != first.feasibility_tolerance, "has another feasibility tolerance than"),
            (
                parts.first().is_some_and(|first| first.1.shard.count() != part.shard.count()),
                "counts other shards than",
            ),
        ];
        if let Some((_, difference)) = differences.into_iter().find(|difference| difference.0) {
            return Err(format!("{name} {difference} {first_name}"));
        }
        let has_front = |own: &&(String, Front)| own.1.status == Status::Complete;
        if let Some((other, _)) = results.iter().find(has_front).filter(|_| front.has_no_front()) {
            return Err(format!("{name} says that the model is {}, and {other} has a front", front.status.name()));
        }
        if let Some((other, _)) = parts.last().filter(|last| last.1.shard == part.shard) {
            return Err(format!("shard {} is repeated: {other} and {name}", part.shard));
        }
        parts.push((name, part));
    }
    let count = parts[0].1.shard.count();
    let is_missing = |index: &u32| parts.binary_search_by_key(index, |part| part.1.shard.index()).is_err();
    let missing: Vec<String> =
        (1..=count).filter(is_missing).take(20).map(|index| format!("{index}/{count}")).collect();
    if !missing.is_empty() {
        return Err(format!("{} of {count} shards are missing: {}", count as usize - parts.len(), missing.join(", ")));
    }
    for pair in parts.windows(2) {
        if let (Some(a), Some(b)) = (pair[0].1.span, pair[1].1.span)
            && (a.0 != b.0 || (a.2 != b.1 && a.1 != b.2))
        {
            let a = pair[0].0;
            let b = pair[1].0;
            return Err(format!(
                "{a} and {b} cut the front in different places; solve both with one algorithm, backend and gap"
            ));
        }
    }
    Ok(())
}

impl Front {
    /// Adds the pieces of a front of two objectives that lies right of this one. Values within `noise` are equal.
    pub(crate) fn extend_right(&mut self, mut next: Self, noise: [f64; 2]) {
        self.take_solutions_of(&mut next);
        // Only the first pieces can meet what is here. The others are finer than this noise.
        let mut pieces = next.pieces.into_iter();
        for piece in pieces.by_ref() {
            let end = piece.vertices.last().cloned();
            self.append(piece, &noise, true);
            if self.pieces.last().and_then(|last| last.vertices.last()) == end.as_ref() {
                break;
            }
        }
        self.pieces.extend(pieces);
        self.drop_unused_solutions();
    }

    /// Keeps the largest miss of each row, and the largest of all first.
    pub(crate) fn record_miss(&mut self, missed: crate::front::MissedRow) {
        match self.missed_rows.iter_mut().find(|known| known.row == missed.row) {
            Some(known) => known.amount = known.amount.max(missed.amount),
            None => self.missed_rows.push(missed),
        }
        self.missed_rows.sort_by(|a, b| b.amount.total_cmp(&a.amount));
    }

    fn sort_pieces(&mut self) {
        let mut pieces = std::mem::take(&mut self.pieces);
        let start = |piece: &Piece| self.minimised(&piece.vertices[0]);
        pieces.sort_by(|a, b| start(a).partial_cmp(&start(b)).unwrap_or(std::cmp::Ordering::Equal));
        self.pieces = pieces;
    }

    fn minimised(&self, vertex: &Vertex) -> Vec<f64> {
        vertex.z.iter().zip(&self.objectives).map(|(value, axis)| axis.sense.sign() * value).collect()
    }

    /// Adds a piece of the plane after all others. Across a cut it may repeat the last one or go on with it; and
    /// if it is not proven, another shard may dominate it.
    fn append(&mut self, mut piece: Piece, noise: &[f64], is_at_cut: bool) {
        let Some(last) = self.pieces.last().cloned() else { return self.pieces.push(piece) };
        let [end, start] =
            [&last.vertices[last.vertices.len() - 1], &piece.vertices[0]].map(|vertex| self.minimised(vertex));
        let touches = is_at_cut && (0..2).all(|k| (end[k] - start[k]).abs() <= noise[k]);
        let covers = |other: &Piece| self.minimised(&other.vertices[0]).iter().zip(&start).all(|(a, b)| a <= b);
        match (&last.vertices[..], &mut piece.vertices[..]) {
            (_, [_]) if start == end || (touches && last.vertices.len() == 2) => return,
            (_, [_]) if start[1] >= end[1] => return,
            (_, [_]) if !piece.proven && self.pieces.iter().any(covers) => return,
            ([_], [_, _]) if touches => _ = self.pieces.pop(),
            ([from, joint], [own, to]) if touches => {
                own.z.clone_from(&joint.z);
                if last.proven == piece.proven && self.is_needless_joint(from, joint, to, noise) {
                    *own = from.clone();
                    self.pieces.pop();
                }
            }
            ([_, _], [_, _]) if start == end => {}
            (before, _) if is_at_cut && start[0] <= end[0] + noise[0] && start[1] < end[1] => {
                self.pieces.pop();
                if let [from, to] = before {
                    let vertices = vec![from.clone(), Vertex { open: true, ..to.clone() }];
                    self.pieces.push(Piece { vertices, ..last.clone() });
                }
            }
            (_, [from, _]) if from.open && (start[1] - end[1]).abs() <= noise[1] => {
                from.z[1] = self.objectives[1].sense.sign() * end[1];
            }
            (_, [from, to]) if start[1] >= end[1] => {
                let share = (start[1] - end[1]) / (start[1] - self.minimised(to)[1]);
                if !(0.0..1.0).contains(&share) {
                    return;
                }
                let z = vec![from.z[0] + share * (to.z[0] - from.z[0]), self.objectives[1].sense.sign() * end[1]];
                let mix = [(&self.solutions[from.solution], 1.0 - share), (&self.solutions[to.solution], share)];
                self.solutions.push(Solution::mix(&mix));
                *from = Vertex::new(z, true, self.solutions.len() - 1);
            }
            _ => {}
        }
        self.pieces.push(piece);
    }

    fn is_needless_joint(&self, from: &Vertex, joint: &Vertex, to: &Vertex, noise: &[f64]) -> bool {
        let [before, after] = [from, to].map(|end| [0, 1].map(|k| (end.z[k] - joint.z[k]) / noise[k]));
        let length = (after[0] - before[0]).hypot(after[1] - before[1]);
        (before[0] * after[1] - before[1] * after[0]).abs() <= length
            && !self.has_general_constraints
            && self.integer_values(&self.solutions[from.solution]) == self.integer_values(&self.solutions[to.solution])
    }

    pub(super) fn drop_unused_solutions(&mut self) {
        let all = std::mem::take(&mut self.solutions);
        let mut places = std::collections::HashMap::new();
        for vertex in self.pieces.iter_mut().flat_map(|piece| &mut piece.vertices) {
            vertex.solution = *places.entry(vertex.solution).or_insert_with(|| {
                self.solutions.push(all[vertex.solution].clone());
                self.solutions.len() - 1
            });
        }
    }
}
