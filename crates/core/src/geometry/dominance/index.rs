//! A set of vectors that changes: a few trees of very different sizes, of which the small ones are often built again.
//!
//! Reference: J. L. Bentley and J. B. Saxe, "Decomposable searching problems I: static-to-dynamic transformation",
//! Journal of Algorithms 1(4), 301–358, 1980.

use super::block::{LANES, vectorised};
use super::tree::{Corner, Tree};
use super::{is_at_most, just_above};

/// A tree is at least this many times the size of the next.
const SIZE_RATIO: usize = 4;

/// Vectors, each with an item. A query costs about what it finds, and not the size of the set.
pub(crate) struct DominanceIndex<Item> {
    dimension: usize,
    /// The largest first.
    parts: Vec<Part<Item>>,
    /// Too few for a tree.
    recent: Vec<(Box<[i64]>, Item)>,
}

struct Part<Item> {
    tree: Tree<i64>,
    /// By the tree's indices.
    items: Vec<Option<Item>>,
    live: usize,
}

impl<Item> DominanceIndex<Item> {
    pub fn new(dimension: usize) -> Self {
        Self { dimension, parts: Vec::new(), recent: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.recent.len() + self.parts.iter().map(|part| part.live).sum::<usize>()
    }

    pub fn insert(&mut self, vector: &[i64], item: Item) {
        self.recent.push((vector.into(), item));
        if self.recent.len() == LANES {
            self.gather();
        }
    }

    /// Makes one tree of the recent vectors, and of the trees that are not much larger or are half empty.
    fn gather(&mut self) {
        let mut vectors = Vec::new();
        let mut items = Vec::new();
        for (vector, item) in self.recent.drain(..) {
            vectors.extend(vector);
            items.push(Some(item));
        }
        let half_empty = self.parts.iter().position(|part| 2 * part.live < part.tree.len()).unwrap_or(usize::MAX);
        while self.parts.len() > half_empty
            || self.parts.last().is_some_and(|part| part.live < SIZE_RATIO * items.len())
        {
            let Some(mut part) = self.parts.pop() else { break };
            for place in 0..part.tree.len() {
                if let Some(item) = part.items[part.tree.index_at(place)].take() {
                    vectors.extend(part.tree.vector_at(place));
                    items.push(Some(item));
                }
            }
        }
        self.parts.push(Part { tree: Tree::new(&vectors, self.dimension), live: items.len(), items });
    }

    pub fn has_at_most(&self, limits: &[i64]) -> bool {
        self.find(Corner::Least, limits, |_| true)
    }

    pub fn has_at_least(&self, limits: &[i64]) -> bool {
        self.find(Corner::Greatest, limits, |_| true)
    }

    pub fn has_above(&self, vector: &[i64]) -> bool {
        !vector.contains(&i64::MAX) && self.has_at_least(&just_above(vector))
    }

    /// The items whose vectors are at most `limits`, in no order.
    pub fn at_most(&self, limits: &[i64]) -> Vec<&Item> {
        self.all(Corner::Least, limits)
    }

    pub fn at_least(&self, limits: &[i64]) -> Vec<&Item> {
        self.all(Corner::Greatest, limits)
    }

    pub fn remove_at_most(&mut self, limits: &[i64]) -> Vec<Box<[i64]>> {
        self.remove(Corner::Least, limits)
    }

    pub fn remove_at_least(&mut self, limits: &[i64]) -> Vec<Box<[i64]>> {
        self.remove(Corner::Greatest, limits)
    }

    pub fn into_items(self) -> impl Iterator<Item = Item> {
        let in_trees = self.parts.into_iter().flat_map(|part| part.items).flatten();
        in_trees.chain(self.recent.into_iter().map(|(_, item)| item))
    }

    fn all(&self, side: Corner, limits: &[i64]) -> Vec<&Item> {
        let mut found = Vec::new();
        self.find(side, limits, |item| {
            found.push(item);
            false
        });
        found
    }

    /// The newest come first.
    fn find<'a>(&'a self, side: Corner, limits: &[i64], mut is_wanted: impl FnMut(&'a Item) -> bool) -> bool {
        self.recent.iter().any(|(vector, item)| is_on_side(vector, side, limits) && is_wanted(item))
            || self.parts.iter().rev().any(|part| {
                part.find(side, limits, |place| {
                    part.items[part.tree.index_at(place)].as_ref().is_some_and(&mut is_wanted)
                })
            })
    }

    fn remove(&mut self, side: Corner, limits: &[i64]) -> Vec<Box<[i64]>> {
        let recent = self.recent.extract_if(.., |(vector, _)| is_on_side(vector, side, limits));
        let mut removed: Vec<Box<[i64]>> = recent.map(|(vector, _)| vector).collect();
        for part in &mut self.parts {
            let mut places = Vec::new();
            part.find(side, limits, |place| {
                places.push(place);
                false
            });
            for place in places {
                removed.push(part.tree.vector_at(place).collect());
                part.items[part.tree.index_at(place)] = None;
                part.tree.remove(place);
                part.live -= 1;
            }
        }
        removed
    }
}

impl<Item> Part<Item> {
    fn find(&self, side: Corner, limits: &[i64], is_wanted: impl FnMut(usize) -> bool) -> bool {
        let found = vectorised(
            #[inline(always)]
            || match side {
                Corner::Least => self.tree.find_at_most(limits, &mut 0, is_wanted),
                Corner::Greatest => self.tree.find_at_least(limits, is_wanted),
            },
        );
        found.is_some()
    }
}

fn is_on_side(vector: &[i64], side: Corner, limits: &[i64]) -> bool {
    match side {
        Corner::Least => is_at_most(vector, limits),
        Corner::Greatest => is_at_most(limits, vector),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_answers_as_a_scan_of_a_list_does() {
        for seed in 0..24 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let (dimension, values) = ([1, 2, 3, 5, 13, 30][seed as usize % 6], [3, 1000][seed as usize / 6 % 2]);
            let mut index = DominanceIndex::new(dimension);
            let mut list: Vec<(Vec<i64>, usize)> = Vec::new();
            for number in 0..1500 {
                let mut draw = || if random.u8(..20) == 0 { i64::MAX } else { random.i64(-values..values) };
                let vector: Vec<i64> = (0..dimension).map(|_| draw()).collect();
                // In many dimensions, only limits near a known vector find anything.
                let near = random.choice(&list).map_or(&vector, |own| &own.0);
                let [above, below] = [1, -1].map(|sign| -> Vec<i64> {
                    near.iter().map(|value| value.saturating_add(sign * random.i64(0..values))).collect()
                });
                let scan = |test: &dyn Fn(&[i64]) -> bool| -> Vec<usize> {
                    list.iter().filter(|own| test(&own.0)).map(|own| own.1).collect()
                };
                let sorted = |items: Vec<&usize>| {
                    Vec::from_iter(items.into_iter().copied().collect::<std::collections::BTreeSet<usize>>())
                };
                let (under, over) = (scan(&|own| is_at_most(own, &above)), scan(&|own| is_at_most(&below, own)));
                assert_eq!(
                    (sorted(index.at_most(&above)), sorted(index.at_least(&below))),
                    (under.clone(), over.clone())
                );
                assert_eq!(
                    (index.has_at_most(&above), index.has_at_least(&below)),
                    (!under.is_empty(), !over.is_empty())
                );
                if random.u16(..300) == 0 {
                    let (removed, gone) = match random.bool() {
                        true => (index.remove_at_most(&above), under),
                        false => (index.remove_at_least(&below), over),
                    };
                    assert_eq!(removed.len(), gone.len());
                    list.retain(|own| !gone.contains(&own.1));
                }
                index.insert(&vector, number);
                list.push((vector, number));
                assert_eq!(index.len(), list.len());
            }
            assert_eq!(index.into_items().count(), list.len());
        }
    }
}
