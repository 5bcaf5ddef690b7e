//! A basis in a byte for each variable, to carry it to a like problem or to keep it in little memory.

use super::{Lp, State};
use crate::halt::Halt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Basic,
    Low,
    High,
}

/// A basis to start from. It may come from a problem with other numbers, and with more or fewer rows at the end.
#[derive(Clone, Debug)]
pub struct Basis {
    pub(crate) columns: Vec<Status>,
    pub(crate) rows: Vec<Status>,
}

const LETTERS: [(Status, u8); 3] = [(Status::Basic, b'B'), (Status::Low, b'L'), (Status::High, b'H')];

impl Basis {
    /// One for each column, and then for each row: `B` if it is basic, and else `L` or `H` for its bound.
    pub fn letters(&self) -> Vec<u8> {
        self.columns.iter().chain(&self.rows).map(|&status| LETTERS[status as usize].1).collect()
    }
}

impl Lp {
    /// `None` unless there is one of [`Basis::letters`] for each column and row.
    pub(crate) fn basis_from(&self, letters: &[u8]) -> Option<Basis> {
        let status = |letter: &u8| LETTERS.iter().find(|own| own.1 == *letter).map(|own| own.0);
        let mut columns: Vec<Status> = letters.iter().map(status).collect::<Option<_>>()?;
        let count = self.matrix.variable_of.len();
        let rows =
            (columns.len() == count + self.matrix.size() - self.matrix.width).then(|| columns.split_off(count))?;
        Some(Basis { columns, rows })
    }

    /// The basis of a state, which may be from before the last rows were added.
    pub(crate) fn basis_of(&self, state: &State) -> Basis {
        let status = |variable: usize| match state.basis.is_basic(variable) {
            true => Status::Basic,
            false if state.value[variable] >= state.upper[variable] => Status::High,
            false => Status::Low,
        };
        Basis {
            columns: self.matrix.variable_of.iter().copied().map(status).collect(),
            rows: (self.matrix.width..state.value.len()).map(status).collect(),
        }
    }

    /// Makes the next solve begin at a basis.
    pub(crate) fn resume(&mut self, start: &Basis) -> Result<(), Halt> {
        let basic = self.place_as_in(start);
        self.rebuild_basis(&basic)
    }

    /// Puts each variable at its bound in a basis, and returns which are basic.
    pub(super) fn place_as_in(&mut self, start: &Basis) -> Vec<bool> {
        let matrix = self.matrix.clone();
        let mut basic: Vec<bool> = (0..matrix.size()).map(|variable| variable >= matrix.width).collect();
        let columns = matrix.variable_of.iter().copied().zip(&start.columns);
        for (variable, &status) in columns.chain((matrix.width..matrix.size()).zip(&start.rows)) {
            let bound = self.state.bound_towards(variable, if status == Status::High { 1.0 } else { -1.0 });
            // A row that has lost its bound has nothing to be tight at.
            basic[variable] = status == Status::Basic || (basic[variable] && bound.is_infinite());
            self.state.value[variable] = if bound.is_finite() { bound } else { 0.0 };
        }
        self.state.weight.fill(1.0);
        basic
    }
}
