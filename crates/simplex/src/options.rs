//! The kernel's switches. None of them changes an optimum.

use enumset::{EnumSet, EnumSetType, enum_set};
use strum::{Display, EnumString, VariantNames};

/// The techniques in use. The default is the fastest that is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    /// How a basis is kept.
    pub basis_form: BasisForm,
    /// Begins the first solve on sparse factors at a triangular basis, not at all logicals.
    pub crash: bool,
    /// Perturbs costs and bounds in long solves and in stalls, and begins a long solve with wide tolerances.
    pub perturbation: bool,
    /// Lets the dual ratio test on sparse factors flip bounds.
    pub bound_flipping: bool,
    /// Rounds bounds and shrinks big-M coefficients before a search.
    pub tightening: bool,
    /// Narrows the bounds of nonbasic integers by their reduced costs.
    pub reduced_cost_fixing: bool,
    /// Learns from each branch. Without it, the most fractional integer is chosen.
    pub pseudo_costs: bool,
    /// The techniques of branch and cut.
    pub techniques: Techniques,
    /// Uses them from the first node, and whether they pay or not. Otherwise a small tree is searched without them.
    pub is_eager: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            basis_form: BasisForm::Auto,
            crash: true,
            perturbation: true,
            bound_flipping: true,
            tightening: true,
            reduced_cost_fixing: true,
            pseudo_costs: true,
            techniques: Techniques::all(),
            is_eager: false,
        }
    }
}

impl Options {
    /// The default, less the named techniques and groups: `cuts`, `heuristics` or `all`. The name `effort-limits` sets
    /// [`Options::is_eager`], and is in no group. The error is a sentence for the user.
    pub fn without(names: &[String]) -> Result<Self, String> {
        let mut options = Self::default();
        for name in names {
            if name == "effort-limits" {
                options.is_eager = true;
            } else {
                options.techniques -= techniques_named(name)?;
            }
        }
        Ok(options)
    }

    pub(crate) fn uses(&self, technique: Technique) -> bool {
        self.techniques.contains(technique)
    }
}

/// How a basis is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BasisForm {
    /// By the matrix's size and density.
    Auto,
    /// The inverse of the tight rows by the basic columns.
    DenseInverse,
    /// LU factors with updates.
    SparseFactors,
}

/// A technique of branch and cut. A variant's name is also its name for `--without`, and a new kind of cut or heuristic
/// joins its group too.
#[derive(Debug, Display, EnumSetType, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Technique {
    /// Complemented mixed-integer rounding of aggregated rows.
    MirCuts,
    /// Flow covers of aggregated rows.
    FlowCovers,
    /// Flow path inequalities.
    PathCuts,
    /// Dicut inequalities of fixed-charge networks.
    Dicuts,
    /// Lifted covers of knapsack rows.
    KnapsackCovers,
    /// Cliques of the conflict graph.
    CliqueCuts,
    /// Bounds that the value of a binary implies.
    ImpliedBounds,
    /// Gomory's mixed-integer cuts.
    GomoryCuts,
    /// Zero-half cuts of rows of whole numbers.
    ZeroHalfCuts,
    /// Probing, with the coefficients that it strengthens.
    Probing,
    /// Propagation of bounds at each node.
    Propagation,
    /// Learns from each node that propagation finds empty.
    Conflicts,
    /// Strong branching, until the pseudo-costs are reliable.
    ReliabilityBranching,
    /// Cuts an ordered set in two, where a branch on one member would do little.
    SetBranching,
    /// Goes on from the best bound now and then. Without it, the search is depth first.
    BestBound,
    /// Gives a node of a pure integer program a smaller program of its own, once most columns are fixed.
    Cores,
    /// Rounds the relaxation in the directions that no row minds.
    Rounding,
    /// Dives for a solution.
    Diving,
    /// Searches the assignments that agree with both the relaxation and a known solution.
    NeighbourhoodSearch,
    /// Improves the solutions of rough solves, a few nearby columns at a time.
    LocalSearch,
    /// Looks for a first solution by moving one column at a time, with no linear program.
    FeasibilityJump,
    /// Improves the solutions of a search that has run out of its budget, on presolved subproblems.
    LargeNeighbourhoods,
    /// With two objectives, narrows the gap by weighted sums whose trees go on from turn to turn.
    WeightedSums,
}

/// A set of techniques.
pub type Techniques = EnumSet<Technique>;

impl Technique {
    /// Every kind of cut.
    pub const CUTS: Techniques = enum_set!(
        Self::MirCuts
            | Self::FlowCovers
            | Self::PathCuts
            | Self::Dicuts
            | Self::KnapsackCovers
            | Self::CliqueCuts
            | Self::ImpliedBounds
            | Self::GomoryCuts
            | Self::ZeroHalfCuts
    );
    /// Those that work on a smaller problem, which has only rows.
    pub(crate) const ON_SUBPROBLEMS: Techniques =
        enum_set!(Self::Cores | Self::LocalSearch | Self::FeasibilityJump | Self::LargeNeighbourhoods);
    /// Every way to look for solutions.
    pub const HEURISTICS: Techniques = enum_set!(
        Self::Rounding
            | Self::Diving
            | Self::NeighbourhoodSearch
            | Self::LocalSearch
            | Self::FeasibilityJump
            | Self::LargeNeighbourhoods
    );
}

fn techniques_named(name: &str) -> Result<Techniques, String> {
    match name {
        "all" => Ok(Techniques::all()),
        "cuts" => Ok(Technique::CUTS),
        "heuristics" => Ok(Technique::HEURISTICS),
        _ => name.parse().map(Techniques::only).map_err(|_| {
            format!("`{name}` is no technique; there are all, cuts, heuristics, {}", Technique::VARIANTS.join(", "))
        }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn without(names: &[&str]) -> Result<Options, String> {
        Options::without(&names.iter().map(|name| name.to_string()).collect::<Vec<_>>())
    }

    #[test]
    fn names_turn_off_techniques_groups_and_the_effort_limits() {
        assert_eq!(without(&[]), Ok(Options::default()));
        assert_eq!(without(&["all"]), Ok(Options { techniques: Techniques::empty(), ..Options::default() }));
        assert_eq!(without(&["effort-limits"]), Ok(Options { is_eager: true, ..Options::default() }));
        let left =
            without(&["cuts", "heuristics", "best-bound", "reliability-branching", "set-branching", "weighted-sums"])
                .unwrap()
                .techniques;
        assert_eq!(left, Technique::Probing | Technique::Propagation | Technique::Conflicts | Technique::Cores);
        let error = without(&["cuts", "magic"]).unwrap_err();
        assert!(error.starts_with("`magic` is no technique; there are all, cuts, heuristics, mir-cuts, flow-covers, "));
    }
}
