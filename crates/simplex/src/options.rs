//! The kernel's switches. None of them changes an optimum.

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
            techniques: Techniques::ALL,
            is_eager: false,
        }
    }
}

impl Options {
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

/// A technique of branch and cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Technique {
    /// Complemented mixed-integer rounding of aggregated rows.
    MirCuts,
    /// Flow covers of aggregated rows.
    FlowCovers,
    /// Flow path inequalities.
    PathCuts,
    /// Lifted covers of knapsack rows.
    KnapsackCovers,
    /// Cliques of the conflict graph.
    CliqueCuts,
    /// Bounds that the value of a binary implies.
    ImpliedBounds,
    /// Gomory's mixed-integer cuts.
    GomoryCuts,
    /// Probing, with the coefficients that it strengthens.
    Probing,
    /// Propagation of bounds at each node.
    Propagation,
    /// Strong branching, until the pseudo-costs are reliable.
    ReliabilityBranching,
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
}

impl Technique {
    /// Every one, with its name.
    pub const NAMED: [(Self, &str); 16] = [
        (Self::MirCuts, "mir-cuts"),
        (Self::FlowCovers, "flow-covers"),
        (Self::PathCuts, "path-cuts"),
        (Self::KnapsackCovers, "knapsack-covers"),
        (Self::CliqueCuts, "clique-cuts"),
        (Self::ImpliedBounds, "implied-bounds"),
        (Self::GomoryCuts, "gomory-cuts"),
        (Self::Probing, "probing"),
        (Self::Propagation, "propagation"),
        (Self::ReliabilityBranching, "reliability-branching"),
        (Self::BestBound, "best-bound"),
        (Self::Cores, "cores"),
        (Self::Rounding, "rounding"),
        (Self::Diving, "diving"),
        (Self::NeighbourhoodSearch, "neighbourhood-search"),
        (Self::LocalSearch, "local-search"),
    ];
}

/// A set of techniques.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Techniques(u32);

impl Techniques {
    /// Every technique.
    pub const ALL: Self = Self((1 << Technique::NAMED.len()) - 1);
    /// Plain branch and bound.
    pub const NONE: Self = Self(0);
    /// Every kind of cut.
    pub const CUTS: Self = Self((1 << Technique::Probing as u32) - 1);
    const HEURISTICS: Self = Self(Self::ALL.0 & !((1 << Technique::Rounding as u32) - 1));

    /// One technique by its name, or `cuts`, `heuristics` or `all`.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "all" => Some(Self::ALL),
            "cuts" => Some(Self::CUTS),
            "heuristics" => Some(Self::HEURISTICS),
            _ => Technique::NAMED.iter().find(|named| named.1 == name).map(|named| named.0.into()),
        }
    }

    /// Whether it has this one.
    pub fn contains(self, technique: Technique) -> bool {
        self.meets(technique.into())
    }

    /// Whether it has any of these.
    pub fn meets(self, others: Self) -> bool {
        self.0 & others.0 != 0
    }

    /// It, and these.
    #[must_use]
    pub fn with(self, others: impl Into<Self>) -> Self {
        Self(self.0 | others.into().0)
    }

    /// It, but for these.
    #[must_use]
    pub fn without(self, others: impl Into<Self>) -> Self {
        Self(self.0 & !others.into().0)
    }
}

impl From<Technique> for Techniques {
    fn from(technique: Technique) -> Self {
        Self(1 << technique as u32)
    }
}
