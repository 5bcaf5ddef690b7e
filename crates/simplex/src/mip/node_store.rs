//! Keeps the linear programs of the open nodes.
//!
//! A node is kept as its bound changes and basis changes from a *reference*, an earlier node that many share. While there
//! is room it keeps its whole state instead, which spares a factorisation.

use super::relaxation::Relaxation;
use crate::halt::Halt;
use crate::lp::{Basis, State, Status};

/// The room for whole states.
const LARGEST_WHOLE_BYTES: usize = 48 << 20;

/// A node whose changes would take more than this share of a reference's memory becomes the next reference.
const CHANGES_ONE_IN: usize = 16;

#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "the large one is the common one")]
pub(super) enum Saved {
    /// With the number of rows that the program had.
    Whole(State, usize),
    Changes(Changes),
}

#[derive(Clone)]
pub(super) struct Changes {
    reference: usize,
    /// Integers, each with its bounds.
    bounds: Box<[(u32, f64, f64)]>,
    /// Places among the columns and then the rows, each with its status.
    statuses: Box<[(u32, Status)]>,
    /// The length of its basis, which grows with the cuts.
    places: usize,
}

impl Changes {
    fn bytes(&self) -> usize {
        size_of_val(&*self.bounds) + size_of_val(&*self.statuses)
    }
}

/// The bounds of every integer, and the status of every column and then every row.
#[derive(Clone, Default)]
struct Snapshot {
    bounds: Vec<(f64, f64)>,
    statuses: Vec<Status>,
}

impl Snapshot {
    fn of(state: &State, relaxation: &Relaxation) -> Self {
        let unit = &relaxation.lp.matrix.unit;
        let bounds = relaxation.integers.iter().map(|&j| (state.lower[j] * unit[j], state.upper[j] * unit[j]));
        let Basis { columns, rows } = relaxation.lp.basis_of(state);
        Self { bounds: bounds.collect(), statuses: [columns, rows].concat() }
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.bounds[..]) + size_of_val(&self.statuses[..])
    }

    /// A row that the reference does not have counts as basic there.
    fn changes_from(&self, other: &Self, reference: usize) -> Changes {
        let bounds = (0..).zip(self.bounds.iter().zip(&other.bounds)).filter(|(_, (own, old))| own != old);
        let old_statuses = other.statuses.iter().chain(std::iter::repeat(&Status::Basic));
        let statuses = (0..).zip(self.statuses.iter().zip(old_statuses)).filter(|(_, (own, old))| own != old);
        Changes {
            reference,
            bounds: bounds.map(|(integer, (own, _))| (integer, own.0, own.1)).collect(),
            statuses: statuses.map(|(place, (&own, _))| (place, own)).collect(),
            places: self.statuses.len(),
        }
    }

    fn with(&self, changes: &Changes) -> Self {
        let mut changed = self.clone();
        changed.statuses.resize(changes.places, Status::Basic);
        changes.bounds.iter().for_each(|&(integer, lower, upper)| changed.bounds[integer as usize] = (lower, upper));
        changes.statuses.iter().for_each(|&(place, status)| changed.statuses[place as usize] = status);
        changed
    }

    fn load(mut self, Relaxation { lp, integers, .. }: &mut Relaxation) -> Result<(), Halt> {
        integers.iter().zip(self.bounds).for_each(|(&variable, (lower, upper))| lp.set_bounds(variable, lower, upper));
        let rows = self.statuses.split_off(lp.matrix.variable_of.len());
        lp.resume(&Basis { columns: self.statuses, rows })?;
        lp.refresh()
    }
}

/// Its users are counted here and not by an `Arc`, so that the memory that steers a search does not depend on its copies.
#[derive(Clone, Default)]
struct Reference {
    snapshot: Snapshot,
    users: usize,
}

#[derive(Clone, Default)]
pub(super) struct NodeStore {
    references: Vec<Reference>,
    /// The places of those that have no users left.
    free: Vec<usize>,
    /// That of the node that was last saved or loaded. The next is likely to be near it.
    nearest: usize,
    spare: Vec<State>,
    whole_bytes: usize,
    change_bytes: usize,
}

impl NodeStore {
    pub fn bytes(&self) -> usize {
        self.whole_bytes + self.change_bytes
    }

    /// Saves the node that is loaded.
    pub fn save(&mut self, relaxation: &Relaxation) -> Saved {
        if self.whole_bytes > LARGEST_WHOLE_BYTES {
            return Saved::Changes(self.keep_changes(Snapshot::of(&relaxation.lp.state, relaxation)));
        }
        let mut state = self.spare.pop().unwrap_or_default();
        state.copy_from(&relaxation.lp.state);
        self.whole_bytes += state.bytes();
        Saved::Whole(state, relaxation.lp.rows())
    }

    /// For a node that may wait long. Half of the room for whole states is left to the next plunge.
    pub fn shrink(&mut self, saved: &mut Saved, relaxation: &Relaxation) {
        if let Saved::Whole(state, _) = saved
            && self.whole_bytes > LARGEST_WHOLE_BYTES / 2
        {
            let changes = self.keep_changes(Snapshot::of(state, relaxation));
            self.discard(std::mem::replace(saved, Saved::Changes(changes)));
        }
    }

    fn keep_changes(&mut self, snapshot: Snapshot) -> Changes {
        let nearest = self.references.get(self.nearest).filter(|reference| reference.users > 0);
        let changes = nearest.map(|reference| snapshot.changes_from(&reference.snapshot, self.nearest));
        let small = changes.filter(|changes| CHANGES_ONE_IN * changes.bytes() <= snapshot.bytes());
        let changes = small.unwrap_or_else(|| self.add_reference(snapshot));
        self.references[changes.reference].users += 1;
        self.change_bytes += changes.bytes();
        changes
    }

    fn add_reference(&mut self, snapshot: Snapshot) -> Changes {
        self.nearest = self.free.pop().unwrap_or_else(|| {
            self.references.push(Reference::default());
            self.references.len() - 1
        });
        let places = snapshot.statuses.len();
        self.change_bytes += snapshot.bytes();
        self.references[self.nearest].snapshot = snapshot;
        Changes { reference: self.nearest, bounds: Box::default(), statuses: Box::default(), places }
    }

    pub fn load(&mut self, saved: Saved, relaxation: &mut Relaxation) -> Result<(), Halt> {
        let snapshot = match saved {
            Saved::Whole(state, rows) if rows == relaxation.lp.rows() => {
                self.whole_bytes -= state.bytes();
                self.spare.push(std::mem::replace(&mut relaxation.lp.state, state));
                return Ok(());
            }
            Saved::Whole(state, _) => {
                self.whole_bytes -= state.bytes();
                Snapshot::of(&state, relaxation)
            }
            Saved::Changes(changes) => {
                let snapshot = self.references[changes.reference].snapshot.with(&changes);
                self.nearest = changes.reference;
                self.discard(Saved::Changes(changes));
                snapshot
            }
        };
        snapshot.load(relaxation)
    }

    pub fn discard(&mut self, saved: Saved) {
        match saved {
            Saved::Whole(state, _) => {
                self.whole_bytes -= state.bytes();
                self.spare.push(state);
            }
            Saved::Changes(changes) => {
                self.change_bytes -= changes.bytes();
                let reference = &mut self.references[changes.reference];
                reference.users -= 1;
                if reference.users == 0 {
                    self.change_bytes -= std::mem::take(&mut reference.snapshot).bytes();
                    self.free.push(changes.reference);
                }
            }
        }
    }

    pub fn drop_spares(&mut self) {
        self.spare = Vec::new();
    }

    /// When every node has been dropped.
    pub fn clear(&mut self) {
        *self = Self { spare: std::mem::take(&mut self.spare), ..Self::default() };
    }
}
