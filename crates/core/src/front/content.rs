//! What a result holds beside its pieces, for each question that can be asked.

/// What the pieces of a result are.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Content {
    /// The nondominated set.
    #[default]
    Front,
    /// The nondominated point that is best for some weights, if one was found.
    Optimum(Optimum),
    /// The lexicographic optimum for these levels, if one was found.
    Lexicographic(Vec<Level>),
    /// The ideal point, then the nadir point. As a rule no solution reaches either. With p objectives, solution k has
    /// the ideal value of objective k, and solution p + k is nondominated and has its nadir value.
    IdealAndNadir,
    /// The vertices of the convex hull of all that the solutions reach or dominate.
    ExtremePoints(ConvexHull),
    /// The vertices of the convex hull of some quantities, over the solutions that are near the optimum. The first objective
    /// is the model's, and the others are the quantities. With two of those, the vertices go around their polygon.
    Alternatives(Space),
    /// Solutions near the optimum of the first objective, whose integer decisions are far apart. The best comes first.
    DistinctPlans(DistinctPlans),
}

impl Content {
    /// Whether the pieces are near the optimum of one objective, so that dominance has no meaning for them.
    pub fn is_near_optimal(&self) -> bool {
        matches!(self, Self::Alternatives(_) | Self::DistinctPlans(_))
    }
}

/// What is known of the near-optimal space.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Space {
    /// The least and the greatest value of each quantity. An end is infinite if the run was stopped before it had that one.
    pub ranges: Vec<(f64, f64)>,
    /// Those of the vertices' hull. The coefficient of the first objective is 0.
    pub facets: Vec<HalfSpace>,
    /// Whether a solution reaches every point of the hull. With integers or general constraints, some may have none.
    pub is_reachable: bool,
}

/// What is known of some distinct plans.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct DistinctPlans {
    /// For each plan, the number of decisions in which it differs from the nearest earlier one; 0 for the first.
    pub distances: Vec<usize>,
    /// Whether no other values of the decisions are within the slack.
    pub is_all: bool,
}

/// What is known of the hull whose vertices are the pieces of a result.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ConvexHull {
    /// The error that was allowed; 0 for the exact hull.
    pub epsilon: f64,
    /// No solution lies further beyond the facets than this share of each objective's range.
    pub error: f64,
    /// The unbounded ones too. The magnitudes of each one's coefficients are weights that add up to 1.
    pub facets: Vec<HalfSpace>,
    /// One for each piece.
    pub supports: Vec<Support>,
}

/// The weights under which an extreme point is best. Each applies to an objective in its good direction.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Support {
    /// Positive weights for which it alone is best.
    pub weights: Vec<f64>,
    /// Indices into [`ConvexHull::facets`]. The point is best for just the mixes of their weights.
    pub facets: Vec<usize>,
}

impl Support {
    /// A support from its parts.
    pub fn new(weights: Vec<f64>, facets: Vec<usize>) -> Self {
        Self { weights, facets }
    }
}

/// The greatest weighted sum of the objectives over a front.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Optimum {
    /// One for each objective, on its value as the model states it.
    pub weights: Vec<f64>,
    /// The sum at the point given; negative infinity if there is none.
    pub lower: f64,
    /// No nondominated point has a greater sum. It may be infinite in a partial result.
    pub upper: f64,
    /// False if the point is an open end: nondominated points come as close to it as one likes, but it is dominated.
    pub attained: bool,
}

impl Optimum {
    /// With nothing known.
    pub fn new(weights: Vec<f64>) -> Self {
        Self { weights, lower: f64::NEG_INFINITY, upper: f64::INFINITY, attained: true }
    }
}

/// One step of a lexicographic optimum: a sum of the objectives, and how much of its optimum later steps may give up.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Level {
    /// One for each objective, in its good direction. None is negative.
    pub weights: Vec<f64>,
    /// What may be given up, at least.
    pub amount: f64,
    /// The same, as a share of the optimum's size.
    pub share: f64,
}

impl Level {
    /// A level from its parts.
    pub fn new(weights: Vec<f64>, amount: f64, share: f64) -> Self {
        Self { weights, amount, share }
    }
}

/// The points with `a · z >= b`, or `>` if it is strict.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct HalfSpace {
    /// A coefficient for each objective, on its value as the model states it.
    pub a: Vec<f64>,
    /// The right-hand side.
    pub b: f64,
    /// Whether the plane itself is left out.
    pub strict: bool,
}

impl HalfSpace {
    /// A half-space from its parts.
    pub fn new(a: Vec<f64>, b: f64, strict: bool) -> Self {
        Self { a, b, strict }
    }

    /// The least closed one in this direction that holds some points, as they are written.
    pub(crate) fn through<'a>(direction: &[f64], points: impl Iterator<Item = &'a [f64]>) -> Self {
        let largest = direction.iter().fold(f64::MIN_POSITIVE, |largest, value| value.abs().max(largest));
        let a: Vec<f64> = direction.iter().map(|value| value / largest + 0.0).collect();
        let b = points.map(|z| crate::numerics::dot(&a, z)).fold(f64::MAX, f64::min);
        Self::new(a, b, false)
    }
}
