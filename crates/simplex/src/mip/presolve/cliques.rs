//! The conflict graph: sets of values of binaries, of which at most one can hold.

use crate::mip::domain::Domain;
use crate::problem::Problem;

/// A binary, and one of its two values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::mip) struct Literal(u32);

impl Literal {
    pub fn new(column: usize, value: bool) -> Self {
        Self(2 * column as u32 + u32::from(value))
    }

    pub fn column(self) -> usize {
        self.index() / 2
    }

    pub fn value(self) -> bool {
        self.0 % 2 == 1
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// How far it holds at a relaxed solution.
    pub fn share(self, values: &[f64]) -> f64 {
        if self.value() { values[self.column()] } else { 1.0 - values[self.column()] }
    }
}

#[derive(Clone)]
pub(in crate::mip) struct Cliques {
    cliques: Vec<Vec<Literal>>,
    /// For each literal, the cliques that have it, and the literals that probing found in conflict with it.
    memberships: Vec<Vec<u32>>,
    conflicts: Vec<Vec<Literal>>,
}

impl Cliques {
    /// From each side of each row, the binaries of which any two together would break it.
    pub fn of_rows(problem: &Problem, domain: &Domain) -> Self {
        let literals = 2 * problem.columns.len();
        let mut graph = Self {
            cliques: Vec::new(),
            memberships: vec![Vec::new(); literals],
            conflicts: vec![Vec::new(); literals],
        };
        let is_binary = |j: usize| domain.is_integer(j) && (domain.lower[j], domain.upper[j]) == (0.0, 1.0);
        for (row, sign) in problem.rows.iter().flat_map(|row| [(row, 1.0), (row, -1.0)]) {
            let limit = if sign > 0.0 { row.upper } else { -row.lower };
            let least = row
                .terms
                .iter()
                .map(|&(j, value)| (sign * value * domain.lower[j]).min(sign * value * domain.upper[j]));
            let margin = row.tolerance.unwrap_or(0.0) + 1e-9 * (limit.abs() + least.clone().map(f64::abs).sum::<f64>());
            let room = limit - least.sum::<f64>() + margin;
            if !room.is_finite() {
                continue;
            }
            let mut terms: Vec<(usize, f64)> = row.terms.iter().copied().filter(|term| is_binary(term.0)).collect();
            terms.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
            let pairs = terms.windows(2).take_while(|pair| pair[0].1.abs() + pair[1].1.abs() > room).count();
            if pairs > 0 {
                graph.add_clique(
                    terms[..=pairs].iter().map(|&(j, value)| Literal::new(j, sign * value > 0.0)).collect(),
                );
            }
        }
        graph
    }

    fn add_clique(&mut self, clique: Vec<Literal>) {
        clique.iter().for_each(|literal| self.memberships[literal.index()].push(self.cliques.len() as u32));
        self.cliques.push(clique);
    }

    pub fn add_conflict(&mut self, first: Literal, second: Literal) {
        let [own, other] = [first, second].map(|literal| &self.memberships[literal.index()]);
        let is_known = own.iter().any(|clique| other.binary_search(clique).is_ok())
            || self.conflicts[first.index()].contains(&second);
        if !is_known {
            self.conflicts[first.index()].push(second);
            self.conflicts[second.index()].push(first);
        }
    }

    /// The literals that cannot hold with this one. Some may come twice.
    pub fn neighbours(&self, literal: Literal) -> impl Iterator<Item = Literal> {
        let members = self.memberships[literal.index()].iter().flat_map(|&clique| &self.cliques[clique as usize]);
        members.chain(&self.conflicts[literal.index()]).copied().filter(move |&other| other != literal)
    }
}
