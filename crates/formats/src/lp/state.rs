//! What the LP reader knows as it goes. The files that read each kind of section add its methods.

use super::dialect::Dialect;
use super::lexer::Lexer;
use super::odd_names::OddNames;
use crate::builder::Builder;

pub(super) struct Reader<'a> {
    pub lexer: Lexer<'a>,
    pub builder: Builder<'a>,
    pub dialect: Dialect,
    pub odd_names: &'a OddNames<'a>,
    pub pending: Pending,
    pub in_objectives: bool,
    /// Where the last section of objectives began, and the last objective's sum, as the bytes that were left.
    pub section_start: Option<usize>,
    pub sum_start: Option<usize>,
}

/// Columns, each with its line, that a later line may still change.
#[derive(Default)]
pub(super) struct Pending {
    pub binaries: Vec<(usize, usize)>,
    pub negative_uppers: Vec<(usize, usize)>,
}
