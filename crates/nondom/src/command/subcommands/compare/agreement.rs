//! Whether the fronts of one model are the same set of points, however they are cut into pieces.

use crate::{Front, Status};

use super::table::Row;

/// Holds each front, with its row's index, against the first finished one. A partial front must only not lie beyond it.
pub fn judge(rows: &mut [Row], fronts: &[(usize, Front)]) {
    let Some((first, reference)) = fronts.iter().find(|(_, front)| front.status != Status::Partial) else { return };
    for (index, front) in fronts.iter().filter(|(index, _)| index != first) {
        let is_partial = front.status == Status::Partial;
        let ahead = front.lead_over(reference).unwrap_or(f64::INFINITY);
        let behind = if is_partial { 0.0 } else { reference.lead_over(front).unwrap_or(f64::INFINITY) };
        let same_status = is_partial || front.status == reference.status;
        // Each may be off the true front by its tolerance. What is known of an unbounded model has no front to pass.
        let is_close =
            ahead.max(behind) <= front.tolerance + reference.tolerance || reference.status == Status::Unbounded;
        rows[*index].is_fault = !(same_status && is_close);
        rows[*index].agreement = match (same_status, is_close) {
            (true, true) if is_partial => "so far".into(),
            (true, true) => "yes".into(),
            (true, false) => format!("NO, by {:.1e}", ahead.max(behind)),
            (false, _) => "NO".into(),
        };
        rows[*first].agreement = "reference".into();
    }
}

#[cfg(test)]
mod tests {
    use crate::{Algorithm, Axis, Piece, Sense, Vertex};

    use super::*;
    use crate::command::subcommands::compare::models::Entry;

    fn front(status: Status, points: &[[f64; 2]]) -> Front {
        let mut front = Front::new(status, vec![Axis::new("x", Sense::Min), Axis::new("y", Sense::Min)]);
        front.pieces.extend(points.iter().map(|z| Piece::new(vec![Vertex::new(z.to_vec(), false, 0)], true)));
        front
    }

    #[test]
    fn a_missing_or_an_extra_point_is_a_fault() {
        let (ends, all) = ([[0.0, 10.0], [10.0, 0.0]], [[0.0, 10.0], [9.0, 9.0], [10.0, 0.0]]);
        let fronts = [
            front(Status::Partial, &ends),
            front(Status::Complete, &all),
            front(Status::Complete, &all),
            front(Status::Complete, &ends),
            front(Status::Partial, &[[5.0, 5.0]]),
            front(Status::Infeasible, &[]),
        ];
        let mut rows: Vec<Row> =
            fronts.iter().map(|_| Row::new(&Entry::of_file("m".into()), "b", Algorithm::Sweep)).collect();
        judge(&mut rows, &(0..).zip(fronts).collect::<Vec<_>>());
        let verdicts: Vec<(&str, bool)> = rows.iter().map(|row| (row.agreement.as_str(), row.is_fault)).collect();
        let faults = [("NO, by 1.0e-1", true), ("NO, by 4.0e-1", true), ("NO", true)];
        assert_eq!(verdicts, [[("so far", false), ("reference", false), ("yes", false)], faults].concat());
    }
}
