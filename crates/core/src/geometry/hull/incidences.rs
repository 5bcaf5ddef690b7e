//! The generators of some facets as bits, to find the *partners* of one: those that share enough with it for a ridge.

use crate::geometry::dominance::vectorised;

pub(super) struct Incidences {
    /// For each 64 generators, that word of every facet.
    words: Vec<Vec<u64>>,
    /// The generators that partners share, at least.
    least: u32,
    /// For each facet, how many it shares with the last one that was asked about.
    shared: Vec<u32>,
    partners: Vec<u32>,
}

impl Incidences {
    /// Each facet lists its generators. `bits` has an entry for every generator, and is all `None` before and after.
    pub fn new<'a>(facets: impl ExactSizeIterator<Item = &'a [u32]>, least: usize, bits: &mut [Option<u32>]) -> Self {
        let count = facets.len();
        let (mut words, mut numbered) = (Vec::<Vec<u64>>::new(), Vec::with_capacity(64));
        for (facet, generators) in facets.enumerate() {
            for &generator in generators {
                let bit = *bits[generator as usize].get_or_insert_with(|| {
                    numbered.push(generator);
                    words.resize_with(numbered.len().div_ceil(64), || vec![0; count]);
                    numbered.len() as u32 - 1
                });
                words[bit as usize / 64][facet] |= 1 << (bit % 64);
            }
        }
        numbered.into_iter().for_each(|generator| bits[generator as usize] = None);
        Self { words, least: least as u32, shared: vec![0; count], partners: Vec::new() }
    }

    pub fn shared_by(&self, [a, b]: [usize; 2]) -> Vec<u64> {
        self.words.iter().map(|words| words[a] & words[b]).collect()
    }

    /// Those from the `first` on, which is after the facet.
    pub fn partners_of(&mut self, facet: usize, first: usize) -> &[u32] {
        let shared = &mut self.shared[first..];
        shared.fill(0);
        vectorised(
            #[inline(always)]
            || {
                for words in self.words.iter().filter(|words| words[facet] != 0) {
                    let own = words[facet];
                    shared
                        .iter_mut()
                        .zip(&words[first..])
                        .for_each(|(count, other)| *count += (own & other).count_ones());
                }
            },
        );
        self.partners.clear();
        self.partners.extend((first as u32..).zip(&*shared).filter(|own| *own.1 >= self.least).map(|own| own.0));
        &self.partners
    }

    /// The same, less each that shares only what another does which shares more, or as much and comes before it.
    pub fn best_partners_of(&mut self, facet: usize, first: usize) -> Vec<u32> {
        self.partners_of(facet, first);
        let mut best = Vec::new();
        // Each partner after its rank, so that the least is the next to take.
        let rank = |other: u32| u64::from(!self.shared[other as usize]) << 32 | u64::from(other);
        let mut left: Vec<u64> = self.partners.iter().map(|&other| rank(other)).collect();
        left.sort_unstable();
        let common = |words: &Vec<u64>| left.iter().map(|&other| words[facet] & words[other as u32 as usize]).collect();
        let mut common: Vec<Vec<u64>> = self.words.iter().map(common).collect();
        let mut beyond = Vec::new();
        while let Some(&next) = left.first() {
            best.push(next as u32);
            beyond.clear();
            beyond.resize(left.len(), 0);
            for words in &common {
                let lacking = !words[0];
                beyond.iter_mut().zip(words).for_each(|(beyond, own)| *beyond |= own & lacking);
            }
            common.iter_mut().chain([&mut left]).for_each(|list| retain_where(list, &beyond));
        }
        best
    }
}

/// With no branch, for which items stay is hard to predict.
fn retain_where(items: &mut Vec<u64>, marks: &[u64]) {
    let mut kept = 0;
    for (index, &mark) in marks.iter().enumerate() {
        items[kept] = items[index];
        kept += usize::from(mark != 0);
    }
    items.truncate(kept);
}
