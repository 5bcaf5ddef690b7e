//! Reads the pieces off an upper bound set: no slivers, no dominated parts, no needless joints, and each end open or closed.

use super::Noise;
use super::edge::nearest;
use super::stretch::{End, Stretch};
use super::upper_set::UpperBoundSet;

/// The nondominated part of an upper bound set, from left to right.
pub(crate) fn stretches<'a>(upper_set: &'a UpperBoundSet, noise: &Noise) -> Vec<Stretch<'a>> {
    let mut chain = Chain { stretches: Vec::new(), noise };
    for (cell, end) in upper_set.cells() {
        let [left, right] = [cell.start, end].map(|x| End::closed(cell.edge.point_at(x), &cell.edge));
        chain.push(Stretch { left, right, bend: 0.0 });
    }
    let mut stretches = chain.stretches;
    for index in 1..stretches.len() {
        let [.., before, after] = &mut stretches[..=index] else { continue };
        settle_ends(before, after, noise);
    }
    stretches
}

struct Chain<'a, 'n> {
    stretches: Vec<Stretch<'a>>,
    noise: &'n Noise,
}

impl<'a> Chain<'a, '_> {
    fn push(&mut self, mut new: Stretch<'a>) {
        let noise = self.noise.at(new.left.z);
        if new.right.z[0] - new.left.z[0] <= noise[0] {
            new.left = new.right;
        } else if new.left.z[1] - new.right.z[1] <= noise[1] {
            new.right = new.left;
        }
        while let Some(&last) = self.stretches.last() {
            let noise = self.noise.at(last.right.z);
            if new.right.z[1] >= last.right.z[1] - noise[1] {
                return;
            }
            let dominated = last.left.z[0] >= new.left.z[0] - noise[0] && last.right.z[1] >= new.left.z[1] - noise[1];
            if !dominated {
                match merged(last, new, self.noise) {
                    Some(both) => new = both,
                    None => break,
                }
            }
            self.stretches.pop();
        }
        self.stretches.push(new);
    }
}

/// One stretch for two, if they are in line and one assignment reaches all of both.
fn merged<'a>(before: Stretch<'a>, after: Stretch<'a>, noise: &Noise) -> Option<Stretch<'a>> {
    let touch = before.right.reaches(after.left.z, noise) || after.left.reaches(before.right.z, noise);
    if !touch {
        return None;
    }
    let (left, right) = if before.right.edge.assignment() == after.left.edge.assignment() {
        (before.left, after.right)
    } else if before.right.reaches(after.right.z, noise) {
        (before.left, End::closed(after.right.z, before.right.edge))
    } else if after.left.reaches(before.left.z, noise) {
        (End::closed(before.left.z, after.left.edge), after.right)
    } else {
        return None;
    };
    let off_line = |z: [f64; 2]| nearest(left.z, right.z, z, noise.at(z)).1;
    let bend = before.bend.max(after.bend) + off_line(before.right.z).max(off_line(after.left.z));
    (bend <= 1.0).then_some(Stretch { left, right, bend })
}

/// Makes what two neighbours share exactly equal, and opens an end that the other's dominates.
fn settle_ends(before: &mut Stretch<'_>, after: &mut Stretch<'_>, noise: &Noise) {
    let end = before.right.z;
    let start = after.left.z;
    let same_x = start[0] - end[0] <= noise.at(end)[0];
    let same_y = end[1] - start[1] <= noise.at(start)[1];
    if !same_x && !same_y {
        return;
    }
    // On a steep or a shallow edge, noise in one coordinate is a long way in the other: ask the edges.
    if !after.is_point() && after.left.reaches(end, noise) && end[0] < after.right.z[0] {
        after.left.z = end;
    } else if !before.is_point() && (before.right.reaches(start, noise) || (same_x && same_y)) {
        before.right.z = start;
    } else if same_x && !before.is_point() {
        before.right.z[0] = start[0];
        before.right.open = true;
    } else if same_y && !after.is_point() {
        after.left.z[1] = end[1];
        after.left.open = true;
    }
}
