//! What the scheduler needs of an enumeration.

use super::workers::Setback;
use crate::settings::Algorithm;

/// A method that works a moment at a time.
pub(super) trait Listing: Send {
    fn algorithm(&self) -> Algorithm;

    /// Returns whether the front is whole.
    fn advance(&mut self) -> Result<bool, Setback>;

    /// In about nanoseconds.
    fn work(&self) -> u64;

    /// Whether it has shown that it will not finish.
    fn is_hopeless(&self) -> bool;

    /// A guess at the share of the work that is done, and the points so far.
    fn progress(&self) -> (f64, usize);

    /// For each point so far, the value of every column.
    fn solutions(&self) -> Box<dyn Iterator<Item = Vec<f64>> + '_>;
}
