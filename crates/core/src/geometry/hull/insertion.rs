//! One step of the double description method: a point replaces the facets that it is under.
//!
//! Rounding can make the tests of a point against the planes contradict each other, and the usual test for a ridge may then
//! leave a hole. So picture any triangulation of the boundary, with the corners of each simplex among the generators of one
//! facet. The new simplices stand on ridges of d - 1 generators that a cut facet shares with one that stays. Every such pair
//! gives a facet here, unless another through the point has all its generators. So each simplex keeps a plane, and the
//! surface stays closed.

use std::collections::HashSet;

use super::incidences::Incidences;
use super::{Hull, Plane, PlaneId, Slot};

/// It asks whether it must stop after every so many facets.
const FACETS_BETWEEN_CHECKS: usize = 64;

/// Up to this dimension, facets that share d - 1 generators always meet in a ridge.
const LAST_PLAIN_DIMENSION: usize = 3;

/// In a very degenerate hull, most facets pass through each new point, and few are cut. So if more than this many do, and
/// this share of all, a look at every facet costs less than lists of neighbours.
const MANY_TOUCHED: usize = 64;
const TOUCHED_ONE_IN: usize = 4;

/// What a point sees of the hull. Facets are named by their slots.
#[derive(Default)]
struct View {
    /// The facets that it is under, and those that it is on, which grow to hold it.
    cut: Vec<usize>,
    touched: Vec<usize>,
    /// Those that it is above, and that may border on a cut one.
    rim: Vec<usize>,
    /// Pairs of a facet of the rim and a cut one. Each gives a new facet.
    horizon: Vec<[usize; 2]>,
}

impl Hull {
    /// Adds a point that is under a plane by more than the noise. Returns the planes that are new.
    ///
    /// In many dimensions that can take seconds. If `must_stop` ends it, it gives `None`, and the hull is as it was.
    pub fn insert(&mut self, point: &[f64], under: PlaneId, must_stop: &dyn Fn() -> bool) -> Option<Vec<PlaneId>> {
        self.bits.resize(self.dimension + self.points.len() + 1, None);
        let mut view = self.view_from(point, under.slot);
        let is_plain = self.dimension <= LAST_PLAIN_DIMENSION;
        if !is_plain {
            view.horizon = self.horizon_of(&view, must_stop)?;
        }
        let View { cut, touched, rim, horizon } = view;
        let apex = (self.dimension + self.points.len()) as u32;
        let grown = touched.iter().map(|&slot| self.slots[slot].generators.clone());
        let mut generators: Vec<Vec<u32>> = grown.chain(horizon.iter().map(|&pair| self.shared_by(pair))).collect();
        generators.iter_mut().for_each(|own| own.push(apex));

        // The facets whose neighbours are to be found: those through the point, or all if there are no lists yet.
        let is_degenerate = !is_plain && touched.len() > MANY_TOUCHED.max(self.slots.len() / TOUCHED_ONE_IN);
        let scans = if is_degenerate { 0 } else { self.scans_without_lists.unwrap_or(0) + cut.len() };
        let keeps_lists = !is_degenerate && (self.scans_without_lists.is_none() || scans > self.slots.len());
        let rim = if is_plain || !keeps_lists { Vec::new() } else { rim };
        let changed = generators.len() + if self.scans_without_lists.is_some() { rim.len() } else { 0 };
        let pairs = if keeps_lists { self.pairs_among(&generators, &rim, changed, must_stop)? } else { Vec::new() };

        self.points.push(point.into());
        let mut slots = touched.clone();
        for &[kept, gone] in &horizon {
            let [above, under] = [kept, gone].map(|slot| &self.slots[slot].plane);
            slots.push(self.add_facet(Plane::between(above, above.slack(point), under, -under.slack(point))));
        }
        let made = slots[touched.len()..].iter().map(|&slot| PlaneId { birth: self.points.len(), slot }).collect();
        self.remove_facets(&cut);
        for (&slot, own) in slots.iter().zip(generators) {
            self.entries += own.len() - self.slots[slot].generators.len();
            self.slots[slot].generators = own;
        }
        if is_plain {
            slots[touched.len()..].iter().zip(&horizon).for_each(|(&slot, pair)| self.join(slot, pair[0]));
        }
        slots.extend(rim);
        pairs.into_iter().for_each(|[a, b]| self.join(slots[a as usize], slots[b as usize]));
        if !keeps_lists && self.scans_without_lists.is_none() {
            self.slots.iter_mut().for_each(|own| self.entries -= std::mem::take(&mut own.neighbours).len());
        }
        self.scans_without_lists = (!keeps_lists).then_some(scans);
        Some(made)
    }

    /// The facets that a point is under are connected, and each that it is on is a neighbour of one of them.
    fn view_from(&mut self, point: &[f64], first: usize) -> View {
        self.looks += 1;
        self.slots[first].last_look = self.looks;
        let mut view = View { cut: vec![first], ..View::default() };
        if self.scans_without_lists.is_some() {
            (0..self.slots.len()).for_each(|slot| _ = self.classify(slot, point, &mut view));
            return view;
        }
        let mut next = 0;
        while let Some(&gone) = view.cut.get(next) {
            next += 1;
            for place in 0..self.slots[gone].neighbours.len() {
                let slot = self.slots[gone].neighbours[place] as usize;
                if self.classify(slot, point, &mut view) && slot != first {
                    view.horizon.push([slot, gone]);
                }
            }
        }
        view
    }

    /// Lists a facet in the view, unless it is there. Returns whether the point is above it.
    fn classify(&mut self, slot: usize, point: &[f64], view: &mut View) -> bool {
        let (slack, noise) = (self.slots[slot].plane.slack(point), self.noise_on(slot));
        if std::mem::replace(&mut self.slots[slot].last_look, self.looks) != self.looks && self.slots[slot].is_live {
            match slack {
                _ if slack > noise => view.rim.push(slot),
                _ if slack < -noise => view.cut.push(slot),
                _ => view.touched.push(slot),
            }
        }
        slack > noise
    }

    /// The pairs whose shared generators are not all on a touched facet, nor all shared by another pair that is taken.
    fn horizon_of(&mut self, view: &View, must_stop: &dyn Fn() -> bool) -> Option<Vec<[usize; 2]>> {
        let slots = [&view.cut[..], &view.touched, &view.rim].concat();
        let facets = slots.iter().map(|&slot| &self.slots[slot].generators[..]);
        let mut incidences = Incidences::new(facets, self.dimension - 1, &mut self.bits);
        let touched = view.cut.len()..view.cut.len() + view.touched.len();
        let mut pairs = Vec::new();
        for gone in 0..view.cut.len() {
            if is_stopped_at(gone, must_stop) {
                return None;
            }
            let partners = incidences.best_partners_of(gone, touched.start).into_iter().map(|own| own as usize);
            pairs.extend(partners.filter(|kept| !touched.contains(kept)).map(|kept| [kept, gone]));
        }
        let mut sets: Vec<(Vec<u64>, [usize; 2])> =
            pairs.into_iter().map(|pair| (incidences.shared_by(pair), pair)).collect();
        let size = |set: &[u64]| set.iter().map(|word| word.count_ones()).sum::<u32>();
        sets.sort_by_cached_key(|own| std::cmp::Reverse(size(&own.0)));
        let mut seen = HashSet::new();
        let (mut taken, mut larger): (Vec<&[u64]>, usize) = (Vec::new(), 0);
        let mut horizon = Vec::new();
        for (index, (set, pair)) in sets.iter().enumerate() {
            if is_stopped_at(index, must_stop) {
                return None;
            }
            if taken.last().is_some_and(|last| size(last) > size(set)) {
                larger = taken.len();
            }
            let holds = |other: &&[u64]| set.iter().zip(*other).all(|(own, other)| own & !other == 0);
            if seen.insert(set) && !taken[..larger].iter().any(holds) {
                taken.push(set);
                horizon.push(pair.map(|index| slots[index]));
            }
        }
        Some(horizon)
    }

    /// The indices of the facets that share d - 1 generators, with one of each pair among the first `changed`.
    fn pairs_among(
        &mut self,
        cone: &[Vec<u32>],
        rim: &[usize],
        changed: usize,
        must_stop: &dyn Fn() -> bool,
    ) -> Option<Vec<[u32; 2]>> {
        let rim = rim.iter().map(|&slot| &self.slots[slot].generators);
        let facets: Vec<&[u32]> = cone.iter().chain(rim).map(Vec::as_slice).collect();
        let mut incidences = Incidences::new(facets.into_iter(), self.dimension - 1, &mut self.bits);
        let mut pairs = Vec::new();
        for facet in 0..changed {
            if is_stopped_at(facet, must_stop) {
                return None;
            }
            pairs.extend(incidences.partners_of(facet, facet + 1).iter().map(|&other| [facet as u32, other]));
        }
        Some(pairs)
    }

    fn shared_by(&self, pair: [usize; 2]) -> Vec<u32> {
        let [a, b] = pair.map(|slot| &self.slots[slot].generators);
        let (few, many) = if a.len() < b.len() { (a, b) } else { (b, a) };
        let mut shared = Vec::with_capacity(few.len());
        shared.extend(few.iter().filter(|generator| many.binary_search(generator).is_ok()));
        shared
    }

    fn add_facet(&mut self, plane: Plane) -> usize {
        let own = Slot::new(plane, self.points.len(), Vec::new(), Vec::with_capacity(self.dimension));
        let slot = self.free_slots.pop().unwrap_or(self.slots.len());
        match self.slots.get_mut(slot) {
            Some(old) => *old = own,
            None => self.slots.push(own),
        }
        slot
    }

    fn join(&mut self, a: usize, b: usize) {
        let (few, many) = if self.slots[a].neighbours.len() < self.slots[b].neighbours.len() { (a, b) } else { (b, a) };
        if !self.slots[few].neighbours.contains(&(many as u32)) {
            self.slots[a].neighbours.push(b as u32);
            self.slots[b].neighbours.push(a as u32);
            self.entries += 2;
        }
    }

    fn remove_facets(&mut self, cut: &[usize]) {
        let mut bereft = Vec::new();
        for &slot in cut {
            let own = &mut self.slots[slot];
            self.entries -= own.generators.len() + own.neighbours.len();
            own.generators = Vec::new();
            bereft.extend(std::mem::take(&mut own.neighbours));
            own.is_live = false;
        }
        self.looks += 1;
        for slot in bereft.into_iter().map(|slot| slot as usize) {
            if std::mem::replace(&mut self.slots[slot].last_look, self.looks) != self.looks {
                let mut neighbours = std::mem::take(&mut self.slots[slot].neighbours);
                self.entries -= neighbours.extract_if(.., |other| !self.slots[*other as usize].is_live).count();
                self.slots[slot].neighbours = neighbours;
            }
        }
        self.free_slots.extend(cut);
    }
}

fn is_stopped_at(step: usize, must_stop: &dyn Fn() -> bool) -> bool {
    (step + 1).is_multiple_of(FACETS_BETWEEN_CHECKS) && must_stop()
}
