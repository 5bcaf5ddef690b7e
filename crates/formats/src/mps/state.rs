//! What the MPS reader knows as it goes. The files that read each kind of section add its methods.

use std::collections::{HashMap, HashSet};

use super::header::Header;
use crate::builder::Builder;
use crate::general::Function;

#[derive(Default)]
pub(super) struct Reader<'a> {
    pub builder: Builder<'a>,
    pub text: &'a str,
    /// The first word of each line, once that is needed.
    pub first_words: Option<HashSet<&'a str>>,
    pub line: usize,
    pub header: Header,
    pub maximize: bool,
    pub rows: HashMap<&'a str, Row>,
    pub sides: Vec<Sides>,
    pub in_integers: bool,
    pub pending: Pending<'a>,
    /// For each column, whether any bound was stated, and whether a lower one was.
    pub stated: Vec<(bool, bool)>,
    /// The name of the current section's set.
    pub set: Option<&'a str>,
    /// The objective that OBJNAME names.
    pub chosen: Option<&'a str>,
    /// The row that the current section's quadratic terms belong to, and their pairs so far.
    pub owner: Option<Row>,
    pub pairs: HashSet<(usize, usize)>,
}

#[derive(Clone, Copy)]
pub(super) enum Row {
    Objective(usize),
    Constraint(usize),
}

/// A row's bounds, as the file states them.
pub(super) struct Sides {
    pub kind: u8,
    pub right: f64,
    pub range: Option<f64>,
}

impl Sides {
    pub fn bounds(&self) -> (f64, f64) {
        let (right, width) = (self.right, self.range.map_or(f64::INFINITY, f64::abs));
        let side = |sign: f64| if width.is_infinite() { sign * width } else { right + sign * width };
        match (self.kind, self.range) {
            (b'E', None) => (right, right),
            (b'E', Some(range)) if range < 0.0 => (side(-1.0), right),
            (b'L', _) => (side(-1.0), right),
            _ => (right, side(1.0)),
        }
    }
}

/// What later lines complete.
#[derive(Default)]
pub(super) struct Pending<'a> {
    /// The constraint that the next entries belong to, with its name and its line.
    pub open: Option<(&'a str, usize, Open)>,
    pub indicators: Vec<Indicator>,
    /// CPLEX's piecewise-linear constraints, and their places by name.
    pub sloped: Vec<Sloped<'a>>,
    pub places: HashMap<&'a str, usize>,
}

pub(super) enum Open {
    Set(u8, Vec<(usize, f64)>),
    /// Its variables, its constants, and its points.
    Function(Function, Vec<usize>, Vec<f64>, Vec<(f64, f64)>),
}

pub(super) struct Indicator {
    pub line: usize,
    pub row: usize,
    pub switch: usize,
    pub value: bool,
    /// Whether the switch implies the row, and whether the row implies the switch.
    pub directions: [bool; 2],
}

pub(super) struct Sloped<'a> {
    pub name: &'a str,
    pub result: usize,
    pub argument: usize,
    pub slopes: [f64; 2],
    pub points: Vec<(f64, f64)>,
}
