//! Rows or columns, in a linked list for each count of entries.

use crate::factor::constants::NOWHERE;

pub(super) struct Buckets {
    first: Vec<u32>,
    next: Vec<u32>,
    previous: Vec<u32>,
    /// The list that each item is in.
    count: Vec<u32>,
}

impl Buckets {
    pub fn new(items: usize, largest_count: usize) -> Self {
        let nowhere = vec![NOWHERE; items];
        Self {
            first: vec![NOWHERE; largest_count + 1],
            next: nowhere.clone(),
            previous: nowhere.clone(),
            count: nowhere,
        }
    }

    /// Moves an item to the list for a count. The count 0 has none.
    #[inline]
    pub fn set(&mut self, item: usize, count: usize) {
        if self.count[item] != NOWHERE {
            let (previous, next) = (self.previous[item], self.next[item]);
            match previous {
                NOWHERE => self.first[self.count[item] as usize] = next,
                _ => self.next[previous as usize] = next,
            }
            if next != NOWHERE {
                self.previous[next as usize] = previous;
            }
            self.count[item] = NOWHERE;
        }
        if count > 0 {
            let next = std::mem::replace(&mut self.first[count], item as u32);
            if next != NOWHERE {
                self.previous[next as usize] = item as u32;
            }
            self.next[item] = next;
            self.previous[item] = NOWHERE;
            self.count[item] = count as u32;
        }
    }

    #[inline]
    pub fn with(&self, count: usize) -> impl Iterator<Item = usize> {
        let item = |index: u32| (index != NOWHERE).then_some(index as usize);
        std::iter::successors(self.first.get(count).copied().and_then(item), move |&last| item(self.next[last]))
    }
}
