//! The backends that exist.

/// A backend that exists, whether or not it is in this build. Each but the builtin one has a feature of its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum BackendKind {
    /// Gurobi's C library.
    Gurobi,
    /// CPLEX.
    Cplex,
    /// Gurobi's Python package, in a worker process.
    Gurobipy,
    /// HiGHS.
    Highs,
    /// CBC and Clp.
    Cbc,
    /// Branch and bound on nondom's own simplex. It is in every build.
    Builtin,
}

impl BackendKind {
    /// Every backend, the strongest first.
    pub const ALL: &[Self] = <Self as strum::VariantArray>::VARIANTS;

    /// Its name on the command line and in results.
    pub fn name(self) -> &'static str {
        self.into()
    }

    /// The names of [`ALL`](Self::ALL), in that order.
    pub fn names() -> Vec<&'static str> {
        Self::ALL.iter().map(|kind| kind.name()).collect()
    }
}
