//! The methods that a caller can name.

use std::str::FromStr;

use crate::error::SolveError;

/// A method for computing a front.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::Display, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Algorithm {
    /// The best method for the model.
    #[default]
    Auto,
    /// One parametric branch-and-bound search over the whole front; two objectives.
    Sweep,
    /// A mixed-integer program on the backend proves or improves each slice's whole run of segments; two objectives.
    ChordTest,
    /// A mixed-integer program on the backend proves or improves each segment; two objectives.
    SegmentTest,
    /// PADMe with its check of each slice's ideal point; two objectives, bounded integers.
    Padme,
    /// PADMe with a program for every extreme-inequality.
    PadmeAll,
    /// PADMe with programs only for extreme-inequalities that differ by [`eta`](crate::Settings::eta). It is not exact.
    PadmeSome,
    /// The triangle splitting method; two objectives.
    Triangle,
    /// The ε-tabu constraint method; two objectives, bounded integers.
    EpsilonTabu,
    /// A search of the boxes under local upper bounds; any number of objectives, all discrete.
    Boxes,
    /// For [`optimize`](crate::optimize): decomposition and search, on the weighted sum; discrete objectives.
    Dsa,
    /// The same, on the objective with the greatest weight.
    DsaM,
    /// For [`optimize`](crate::optimize): Jorge's method, with one growing program; discrete objectives.
    Jorge,
    /// The faces of the slices that matter, less what is dominated; any number of objectives of any kind.
    Polytope,
    /// For [`extreme`](crate::extreme), and for convex quadratic models: the dual variant of Benson's algorithm.
    DualBenson,
    /// Labels passed through a decision diagram, with no solver; any number of objectives, bounded integers alone.
    Diagram,
    /// Branch and bound on a graph of conflicts, with no solver; any number of objectives, rows that only forbid pairs.
    Packing,
    /// A parametric active set method, with branch and bound; one convex quadratic objective and one linear.
    CriticalLine,
}

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &[Self] = <Self as strum::VariantArray>::VARIANTS;

    /// Its name on the command line and in results.
    pub fn name(self) -> &'static str {
        self.into()
    }

    /// Whether it finds only the best point for some weights, and no front.
    pub(crate) fn only_optimizes(self) -> bool {
        matches!(self, Self::Dsa | Self::DsaM | Self::Jorge)
    }

    /// Whether it searches an integer model by itself, with no solver.
    pub(crate) fn is_direct(self) -> bool {
        matches!(self, Self::Diagram | Self::Packing)
    }

    /// Whether it finds linear fronts whose objectives have continuous variables.
    pub fn takes_continuous(self) -> bool {
        !matches!(self, Self::Boxes | Self::DualBenson | Self::CriticalLine)
            && !self.is_direct()
            && !self.only_optimizes()
    }

    /// Whether it gives a complete front, if no limit or failure stops it.
    pub fn is_exact(self) -> bool {
        self != Self::PadmeSome
    }
}

impl FromStr for Algorithm {
    type Err = SolveError;

    fn from_str(name: &str) -> Result<Self, SolveError> {
        Self::ALL.iter().copied().find(|algorithm| algorithm.name() == name).ok_or_else(|| {
            let names: Vec<&str> = Self::ALL.iter().map(|algorithm| algorithm.name()).collect();
            SolveError::Settings(format!("there is no algorithm `{name}`; choose from {}", names.join(", ")))
        })
    }
}
