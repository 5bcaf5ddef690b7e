//! The cuts that are not in the linear program, and wait until they are violated.

use std::collections::HashSet;
use std::sync::Arc;

use super::cut::{Cut, LEAST_EFFICACY};
use crate::mip::effort::TERM;

/// The pool forgets its oldest cuts beyond this many terms.
const MOST_TERMS: usize = 100_000;

/// Of two cuts whose angle has a larger cosine, one round takes only the better.
const MOST_PARALLEL: f64 = 0.9;

/// A round takes no cut that scores less than this share of its best.
const LEAST_SCORE: f64 = 0.02;

/// Terms cost time at each pivot. A cut of this length scores half of its efficacy.
const HALVING_LENGTH: f64 = 30.0;

#[derive(Clone)]
struct Waiting {
    cut: Arc<Cut>,
    /// The rounds since it was found or last in the linear program.
    age: u32,
}

#[derive(Clone, Default)]
pub(in crate::mip) struct Pool {
    waiting: Vec<Waiting>,
    /// Those of the cuts in the linear program too.
    keys: HashSet<u64>,
}

impl Pool {
    pub fn cuts(&self) -> impl Iterator<Item = &Cut> {
        self.waiting.iter().map(|waiting| &*waiting.cut)
    }

    pub fn add(&mut self, cuts: Vec<Cut>) {
        let new = cuts.into_iter().filter(|cut| self.keys.insert(cut.key));
        self.waiting.extend(new.map(|cut| Waiting { cut: Arc::new(cut), age: 0 }));
    }

    /// Takes cuts that have left the linear program.
    pub fn take_back(&mut self, cuts: impl Iterator<Item = Arc<Cut>>) {
        self.waiting.extend(cuts.map(|cut| Waiting { cut, age: 0 }));
    }

    /// Takes up to `most` violated cuts out of the pool: deep, short, and no two alike. None has over `longest` terms.
    /// Also returns the effort.
    pub fn select(&mut self, values: &[f64], units: &[f64], most: usize, longest: usize) -> (Vec<Arc<Cut>>, f64) {
        let mut work = 0;
        let mut violated = Vec::new();
        for (index, Waiting { cut, age }) in self.waiting.iter_mut().enumerate() {
            let efficacy = cut.violation(values) / cut.norm;
            work += 4 + cut.row.terms.len();
            *age += 1;
            if efficacy > LEAST_EFFICACY && cut.row.terms.len() <= longest {
                violated.push((index, efficacy / (1.0 + cut.row.terms.len() as f64 / HALVING_LENGTH)));
            }
        }
        violated.sort_by(|a, b| b.1.total_cmp(&a.1));
        let least = violated.first().map_or(0.0, |best| LEAST_SCORE * best.1);
        let mut chosen: Vec<Arc<Cut>> = Vec::new();
        let mut is_chosen = vec![false; self.waiting.len()];
        // The chosen cuts by column, as unit vectors.
        let mut by_column: Vec<Vec<(usize, f64)>> =
            vec![Vec::new(); if violated.is_empty() { 0 } else { values.len() }];
        let mut cosines = Vec::new();
        for (index, _) in violated.into_iter().take_while(|candidate| candidate.1 >= least) {
            let cut = &self.waiting[index].cut;
            let direction = cut.row.terms.iter().map(|&(column, value)| (column, value * units[column] / cut.norm));
            cosines.clear();
            cosines.resize(chosen.len(), 0.0);
            for (column, entry) in direction.clone() {
                work += 1 + by_column[column].len();
                by_column[column].iter().for_each(|&(other, own)| cosines[other] += own * entry);
            }
            if cosines.iter().all(|&cosine| cosine <= MOST_PARALLEL) {
                direction.for_each(|(column, entry)| by_column[column].push((chosen.len(), entry)));
                chosen.push(cut.clone());
                is_chosen[index] = true;
            }
            if chosen.len() >= most {
                break;
            }
        }
        let mut is_chosen = is_chosen.into_iter();
        self.waiting.retain(|_| is_chosen.next() == Some(false));
        self.forget_oldest();
        (chosen, TERM * work as f64)
    }

    /// A long cut ages faster.
    fn forget_oldest(&mut self) {
        let mut terms: usize = self.waiting.iter().map(|waiting| waiting.cut.row.terms.len()).sum();
        if terms <= MOST_TERMS {
            return;
        }
        self.waiting.sort_by_key(|waiting| waiting.age as usize * waiting.cut.row.terms.len());
        while let Some(oldest) = self.waiting.pop_if(|_| terms > MOST_TERMS * 3 / 4) {
            terms -= oldest.cut.row.terms.len();
            self.keys.remove(&oldest.cut.key);
        }
    }
}
