//! What the two arcs of an item do to a label: leave the item, or take it.

use crate::geometry::dominance::Coordinate;
use crate::methods::enumeration::program::{BinaryProgram, Item};

/// The rows that one end of the diagram has opened, and what its remaining items could still add.
pub(super) struct Outlook {
    /// Rising rows. The sums of the equalities are a node's state; those of the others follow the costs in each label.
    pub equalities: Vec<usize>,
    pub inequalities: Vec<usize>,
    /// The least and the greatest sum of the remaining items, for each row.
    reach: Vec<(i64, i64)>,
    least_costs: Vec<i64>,
}

/// One number of the next state or label.
struct Sum<T> {
    /// Its place in the last one, unless its row opens here.
    from: Option<usize>,
    coefficient: T,
    /// Outside these, no completion meets the row.
    least: T,
    most: T,
    /// At or below this, every completion does. Raising it to this merges such states.
    never_binding: T,
}

pub(super) struct Arcs<T> {
    kept: Vec<Sum<T>>,
    /// Those of the rows that close here.
    closed: Vec<Sum<T>>,
}

pub(super) struct Step<T> {
    pub of_states: Arcs<T>,
    pub of_labels: Arcs<T>,
    /// Whether labels that pass along the same arc can come to dominate each other.
    pub may_merge_labels: bool,
}

impl Outlook {
    pub fn new(program: &BinaryProgram) -> Self {
        Self {
            equalities: Vec::new(),
            inequalities: Vec::new(),
            reach: program.rows.iter().map(|row| row.reach).collect(),
            least_costs: (0..program.caps.len()).map(|objective| program.reach_of_objective(objective).0).collect(),
        }
    }

    pub fn pass<T: Coordinate>(&mut self, program: &BinaryProgram, item: &Item) -> Step<T> {
        for &(row, coefficient) in &item.terms {
            self.reach[row].0 -= coefficient.min(0);
            self.reach[row].1 -= coefficient.max(0);
        }
        let mut costs = Vec::new();
        for (objective, (&cost, least)) in item.costs.iter().zip(&mut self.least_costs).enumerate() {
            *least -= cost.min(0);
            let most = T::nearest(program.caps[objective] - *least);
            costs.push(Sum {
                from: Some(objective),
                coefficient: T::nearest(cost),
                least: T::MIN,
                most,
                never_binding: T::MIN,
            });
        }
        Step {
            of_states: self.arcs(program, item, true, Vec::new()),
            of_labels: self.arcs(program, item, false, costs),
            may_merge_labels: item.terms.iter().any(|term| !program.rows[term.0].is_equality),
        }
    }

    fn arcs<T: Coordinate>(
        &mut self,
        program: &BinaryProgram,
        item: &Item,
        is_equality: bool,
        mut kept: Vec<Sum<T>>,
    ) -> Arcs<T> {
        let open = if is_equality { &mut self.equalities } else { &mut self.inequalities };
        let before = std::mem::take(open);
        let touched = item.terms.iter().map(|term| term.0).filter(|&row| program.rows[row].is_equality == is_equality);
        let mut rows: Vec<usize> = before.iter().copied().chain(touched).collect();
        rows.sort();
        rows.dedup();
        let offset = kept.len();
        let mut closed = Vec::new();
        for row in rows {
            let (limit, reach) = (program.rows[row].limit, self.reach[row]);
            let place = item.terms.binary_search_by_key(&row, |term| term.0);
            let never_binding = T::nearest(limit - reach.1);
            let sum = Sum {
                from: before.binary_search(&row).ok().map(|place| offset + place),
                coefficient: T::nearest(place.map_or(0, |place| item.terms[place].1)),
                least: if is_equality { never_binding } else { T::MIN },
                most: T::nearest(limit - reach.0),
                never_binding,
            };
            if reach == (0, 0) {
                closed.push(sum);
            } else {
                open.push(row);
                kept.push(sum);
            }
        }
        Arcs { kept, closed }
    }
}

impl<T: Coordinate> Sum<T> {
    #[inline]
    fn after(&self, old: &[T], is_taken: bool) -> T {
        self.from.map_or(T::default(), |from| old[from]) + if is_taken { self.coefficient } else { T::default() }
    }

    #[inline]
    fn admits(&self, value: T) -> bool {
        self.least <= value && value <= self.most
    }
}

impl<T: Coordinate> Arcs<T> {
    /// The numbers in what it leads to.
    pub fn width(&self) -> usize {
        self.kept.len()
    }

    /// Appends what an arc leads to, unless that has no completion. Returns whether it did.
    #[inline]
    pub fn follow(&self, old: &[T], is_taken: bool, new: &mut Vec<T>) -> bool {
        let start = new.len();
        let mut has_completion = self.closed.iter().all(|sum| sum.admits(sum.after(old, is_taken)));
        if has_completion {
            new.extend(self.kept.iter().map(|sum| {
                let value = sum.after(old, is_taken);
                has_completion &= sum.admits(value);
                value.max(sum.never_binding)
            }));
        }
        if !has_completion {
            new.truncate(start);
        }
        has_completion
    }
}
