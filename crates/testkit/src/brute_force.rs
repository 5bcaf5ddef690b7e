//! The exact front of a small model with two objectives, from every one of its slices.

use std::collections::BTreeSet;

use dashu_ratio::RBig;
use nondom_core::Model;

use crate::exact_lp::{Polyhedron, Tableau, dense, dot, exact};
use crate::shape::{Segment, Shape};

type Z = [RBig; 2];

/// What a model truly has.
#[derive(Clone, Debug)]
pub enum Truth {
    /// No solution.
    Infeasible,
    /// Whether each objective is unbounded in its good direction.
    Unbounded([bool; 2]),
    /// The front, with both objectives minimised.
    Front(Shape),
}

/// A nonempty slice, with each objective's costs on the continuous variables and its fixed part, to minimise.
pub struct Slice {
    /// A value for every variable; 0 for the continuous ones.
    pub assignment: Vec<RBig>,
    /// Its rows.
    pub polyhedron: Polyhedron,
    /// A feasible basis.
    pub tableau: Tableau,
    /// One for each objective.
    pub objectives: Vec<(Vec<RBig>, RBig)>,
}

/// Every nonempty slice. The integer variables must have finite bounds.
pub fn slices(model: &Model) -> Vec<Slice> {
    let whole = Polyhedron::of(model);
    let mut assignments = vec![Vec::new()];
    for variable in &model.variables {
        let values =
            if variable.integer { variable.lower.ceil() as i32..=variable.upper.floor() as i32 } else { 0..=0 };
        let longer = |head: &Vec<RBig>| {
            values.clone().map(|value| [head.clone(), vec![value.into()]].concat()).collect::<Vec<_>>()
        };
        assignments = assignments.iter().flat_map(longer).collect();
    }
    let continuous = |all: &[RBig]| -> Vec<RBig> {
        all.iter()
            .zip(&model.variables)
            .filter(|(_, variable)| !variable.integer)
            .map(|(value, _)| value.clone())
            .collect()
    };
    let slice = |assignment: &Vec<RBig>| {
        let mut rows: Vec<_> =
            whole.rows.iter().map(|(terms, limit)| (continuous(terms), limit - dot(terms, assignment))).collect();
        rows.retain(|(terms, limit)| *limit < RBig::ZERO || terms.iter().any(|value| !value.is_zero()));
        let polyhedron = Polyhedron { variables: continuous(assignment).len(), rows };
        let tableau = polyhedron.tableau()?;
        let objectives = model.objectives.iter().map(|objective| {
            let sign = exact(objective.sense.sign());
            let costs: Vec<RBig> =
                dense(&objective.terms, whole.variables).into_iter().map(|cost| cost * &sign).collect();
            (continuous(&costs), dot(&costs, assignment) + sign * exact(objective.constant))
        });
        Some(Slice { assignment: assignment.clone(), polyhedron, tableau, objectives: objectives.collect() })
    };
    assignments.iter().filter_map(slice).collect()
}

impl Slice {
    /// The image of a point that minimises a weighted sum, and then the objectives in order.
    fn best(&mut self, weights: [RBig; 2]) -> Option<Z> {
        let [(first, _), (second, _)] = &self.objectives[..] else { panic!("two objectives") };
        let sum: Vec<RBig> = first.iter().zip(second).map(|(a, b)| a * &weights[0] + b * &weights[1]).collect();
        let values = self.tableau.minimize(&[&sum, first, second])?;
        Some([0, 1].map(|k| dot(&self.objectives[k].0, &values) + &self.objectives[k].1))
    }

    /// The slice's own front, by halving.
    fn edges(&mut self) -> Vec<[Z; 2]> {
        let ends =
            [[RBig::ONE, RBig::ZERO], [RBig::ZERO, RBig::ONE]].map(|weights| self.best(weights).expect("bounded"));
        let (mut open, mut edges) = (vec![ends], Vec::new());
        while let Some([left, right]) = open.pop() {
            let normal = [&left[1] - &right[1], &right[0] - &left[0]];
            let middle = self.best(normal.clone()).expect("bounded");
            if dot(&normal, &middle) < dot(&normal, &left) {
                open.extend([[left, middle.clone()], [middle, right]]);
            } else {
                edges.push([left, right]);
            }
        }
        edges
    }
}

/// Solves a model with two objectives.
pub fn truth(model: &Model) -> Truth {
    let mut slices = slices(model);
    let unbounded =
        [0, 1].map(|k| slices.iter_mut().any(|slice| slice.tableau.minimize(&[&slice.objectives[k].0]).is_none()));
    if slices.is_empty() {
        return Truth::Infeasible;
    } else if unbounded != [false; 2] {
        return Truth::Unbounded(unbounded);
    }
    let edges: BTreeSet<[Z; 2]> = slices.iter_mut().flat_map(Slice::edges).collect();
    let beats = |z: &Z, [left, right]: &[Z; 2]| z[0] < left[0] && z[1] < right[1];
    let edges: Vec<[Z; 2]> =
        edges.iter().filter(|edge| !edges.iter().flatten().any(|z| beats(z, edge))).cloned().collect();
    Truth::Front(nondominated(&edges))
}

fn slope([left, right]: &[Z; 2]) -> RBig {
    if left == right { RBig::ZERO } else { (&right[1] - &left[1]) / (&right[0] - &left[0]) }
}

/// With f(x) the least y at or left of x, the front is where f has just fallen.
fn nondominated(edges: &[[Z; 2]]) -> Shape {
    let f = |x: &RBig| {
        let reached = edges.iter().filter(|edge| edge[0][0] <= *x);
        reached
            .map(|edge| &edge[0][1] + (x.min(&edge[1][0]) - &edge[0][0]) * slope(edge))
            .min()
            .expect("an edge at or left of x")
    };
    // f is straight between the ends of edges, their crossings, and their crossings with the levels of right ends.
    let mut xs: BTreeSet<RBig> = edges.iter().flatten().map(|z| z[0].clone()).collect();
    for edge in edges {
        for (through, other_slope) in
            edges.iter().flat_map(|other| [(&other[1], slope(other)), (&other[1], RBig::ZERO)])
        {
            if slope(edge) != other_slope {
                let above = &edge[0][1] - &through[1] - (&edge[0][0] - &through[0]) * &other_slope;
                let x = &edge[0][0] + above / (other_slope - slope(edge));
                xs.extend((edge[0][0] < x && x < edge[1][0]).then_some(x));
            }
        }
    }
    let xs: Vec<RBig> = xs.into_iter().collect();
    let mut pieces: Vec<([Z; 2], [bool; 2])> = Vec::new();
    let mut level_before = None;
    for (index, x) in xs.iter().enumerate() {
        let here = [x.clone(), f(x)];
        let dominated = level_before.take().is_some_and(|level| level == here[1]);
        let end =
            xs.get(index + 1).map(|next| [next.clone(), f(&((x + next) / RBig::from(2))) * RBig::from(2) - &here[1]]);
        let previous = pieces.last_mut().filter(|(ends, _)| ends[1] == here);
        match end.filter(|end| end[1] < here[1]) {
            Some(end) => {
                let jumps = f(&end[0]) < end[1];
                match previous.filter(|(ends, _)| slope(ends) == slope(&[here.clone(), end.clone()])) {
                    Some((ends, open)) => (ends[1], open[1]) = (end, jumps),
                    None => pieces.push(([here, end], [dominated, jumps])),
                }
            }
            None => {
                if previous.is_none() && !dominated {
                    pieces.push(([here.clone(), here.clone()], [false; 2]));
                }
                level_before = Some(here[1].clone());
            }
        }
    }
    let segments = pieces
        .into_iter()
        .map(|(ends, open)| Segment { ends: ends.map(|z| z.map(|value| value.to_f64().value())), open });
    Shape(segments.collect())
}
