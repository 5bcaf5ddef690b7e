//! A program whose rows only forbid pairs, as a graph. Its solutions are the *packings*: the sets with no two neighbours.

use super::set::Set;
use crate::methods::enumeration::program::BinaryProgram;

/// Each item as a *choice* that takes up room in its rows: to take it or, if its coefficients are negative, to leave it.
pub(super) struct Choices {
    is_left: Vec<bool>,
    /// Whether the choice fits its rows, and improves some objective.
    is_useful: Vec<bool>,
    /// Each row's limit, and its useful choices with their sizes, the smallest first.
    rows: Vec<(i64, Vec<(i64, usize)>)>,
}

impl Choices {
    /// The error is a row that says more than which pairs are forbidden.
    pub fn new(program: &BinaryProgram) -> Result<Self, usize> {
        if let Some(row) = program.rows.iter().position(|row| row.is_equality) {
            return Err(row);
        }
        let mut rows: Vec<_> = program.rows.iter().map(|row| (row.limit - row.reach.0, Vec::new())).collect();
        let (mut is_left, mut is_useful) = (Vec::new(), Vec::new());
        for (index, item) in program.items.iter().enumerate() {
            let sign = item.terms.iter().map(|term| term.1.signum()).find(|&sign| sign != 0).unwrap_or(1);
            if let Some(&(row, _)) = item.terms.iter().find(|term| sign * term.1 < 0) {
                return Err(row);
            }
            let fits = item.terms.iter().all(|&(row, coefficient)| sign * coefficient <= rows[row].0);
            is_left.push(sign < 0);
            is_useful.push(fits && item.costs.iter().any(|cost| sign * cost < 0));
            for &(row, coefficient) in item.terms.iter().filter(|_| is_useful[index]) {
                rows[row].1.push((sign * coefficient, index));
            }
        }
        rows.iter_mut().for_each(|(_, sizes)| sizes.sort_unstable());
        match rows.iter().position(|(limit, sizes)| !forbids_only_pairs(*limit, sizes)) {
            Some(row) => Err(row),
            None => Ok(Self { is_left, is_useful, rows }),
        }
    }

    pub fn useful(&self) -> impl Iterator<Item = usize> {
        (0..self.is_useful.len()).filter(|&item| self.is_useful[item])
    }

    /// For each useful choice, the places of those that it rules out, among the useful ones.
    fn conflicts<const WORDS: usize>(&self) -> Vec<Set<WORDS>> {
        let mut place_of = vec![0; self.is_useful.len()];
        self.useful().enumerate().for_each(|(place, item)| place_of[item] = place);
        let mut conflicts = vec![Set::EMPTY; self.useful().count()];
        for (limit, sizes) in &self.rows {
            let (mut too_large, mut largest) = (Set::EMPTY, sizes.iter().rev().peekable());
            for &(size, item) in sizes {
                while let Some((_, other)) = largest.next_if(|other| size + other.0 > *limit) {
                    too_large.insert(place_of[*other]);
                }
                conflicts[place_of[item]] = conflicts[place_of[item]].or(&too_large);
            }
        }
        conflicts.iter_mut().enumerate().for_each(|(place, own)| own.remove(place));
        conflicts
    }
}

/// Whether each choice fits together with all the smaller ones that fit beside it singly.
fn forbids_only_pairs(limit: i64, sizes: &[(i64, usize)]) -> bool {
    let mut sums = vec![0];
    sizes.iter().enumerate().all(|(place, &(size, _))| {
        sums.push(sums[place] + size);
        size + sums[sizes[..place].partition_point(|other| size + other.0 <= limit)] <= limit
    })
}

/// It has a vertex for each useful choice.
pub(super) struct Graph<const WORDS: usize> {
    pub neighbours: Vec<Set<WORDS>>,
    /// What each vertex adds to each objective.
    pub costs: Vec<Vec<i64>>,
    /// The objectives of the empty packing.
    pub base: Vec<i64>,
    items: Vec<usize>,
    is_left: Vec<bool>,
}

impl<const WORDS: usize> Graph<WORDS> {
    pub fn new(program: &BinaryProgram, choices: Choices) -> Self {
        let (conflicts, useful): (_, Vec<usize>) = (choices.conflicts::<WORDS>(), choices.useful().collect());
        let order = most_neighbours_last(&conflicts);
        let mut vertex_of = vec![0; order.len()];
        order.iter().enumerate().for_each(|(vertex, &place)| vertex_of[place] = vertex);
        let neighbours_of = |&place: &usize| conflicts[place].vertices().map(|other| vertex_of[other]).collect();
        let items: Vec<usize> = order.iter().map(|&place| useful[place]).collect();
        let is_left = choices.is_left;
        let costs_of = |&item: &usize| {
            program.items[item].costs.iter().map(|&cost| if is_left[item] { -cost } else { cost }).collect()
        };
        let taken = || program.items.iter().zip(&is_left).filter(|own| *own.1).map(|own| own.0);
        Self {
            neighbours: order.iter().map(neighbours_of).collect(),
            costs: items.iter().map(costs_of).collect(),
            base: (0..program.caps.len()).map(|k| taken().map(|item| item.costs[k]).sum()).collect(),
            items,
            is_left,
        }
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// What a packing adds to each objective.
    pub fn costs_of(&self, packing: Set<WORDS>) -> Vec<i64> {
        let mut sums = vec![0; self.base.len()];
        for vertex in packing.vertices() {
            sums.iter_mut().zip(&self.costs[vertex]).for_each(|(sum, cost)| *sum += cost);
        }
        sums
    }

    /// The items that a packing takes.
    pub fn items_of(&self, packing: Set<WORDS>) -> impl Iterator<Item = usize> {
        let mut is_taken = self.is_left.clone();
        packing.vertices().for_each(|vertex| is_taken[self.items[vertex]] ^= true);
        (0..is_taken.len()).filter(move |&item| is_taken[item])
    }
}

/// Each vertex has the most neighbours among itself and those before. The tree branches on the last, which leave the fewest.
fn most_neighbours_last<const WORDS: usize>(neighbours: &[Set<WORDS>]) -> Vec<usize> {
    let mut degrees: Vec<usize> = neighbours.iter().map(Set::len).collect();
    let mut order: Vec<usize> = (0..neighbours.len()).collect();
    for last in (0..order.len()).rev() {
        let most = (0..=last).max_by_key(|&place| degrees[order[place]]).unwrap_or(last);
        order.swap(most, last);
        neighbours[order[last]].vertices().for_each(|other| degrees[other] -= 1);
    }
    order
}
