//! The balance rows of a problem as a network: each column in them is an arc, from the row that it leaves to the one it enters.

use std::collections::VecDeque;

use super::variable_bounds::VariableBounds;
use crate::matrix::compressed::Compressed;
use crate::problem::{Problem, Row};

#[derive(Clone, Copy)]
pub(in crate::mip) struct NetworkNode {
    pub row: usize,
    /// Times this, the row says that inflow less outflow is `demand`.
    pub weight: f64,
    pub demand: f64,
}

#[derive(Clone, Copy)]
pub(in crate::mip) struct NetworkArc {
    pub column: usize,
    /// The node that it leaves, and the one that it enters. `None` is the outside.
    pub ends: [Option<usize>; 2],
}

#[derive(Clone, Default)]
pub(in crate::mip) struct Network {
    pub nodes: Vec<NetworkNode>,
    pub arcs: Vec<NetworkArc>,
    /// The arcs at each node.
    pub incident: Vec<Vec<usize>>,
}

impl Network {
    /// It is empty unless an integer bounds some arc between two nodes.
    pub fn of(problem: &Problem, by_column: &Compressed, variable_bounds: &VariableBounds) -> Self {
        let size_of = |row: &Row| {
            let size = row.terms.first()?.1.abs();
            let is_flow = |&(column, value): &(usize, f64)| value.abs() == size && problem.columns[column].lower == 0.0;
            (row.lower == row.upper && row.terms.iter().all(is_flow)).then_some(size)
        };
        let mut sizes: Vec<Option<f64>> = problem.rows.iter().map(size_of).collect();
        let mut network = Self::default();
        let mut ends = vec![[None; 2]; problem.columns.len()];
        for first in 0..problem.rows.len() {
            let mut queue = VecDeque::from([first]);
            while let Some(index) = queue.pop_front() {
                let (Some(size), row) = (sizes[index].take(), &problem.rows[index]) else { continue };
                let end = |weight: f64, value: f64| usize::from(weight * value > 0.0);
                let fits = |&weight: &f64| row.terms.iter().all(|term| ends[term.0][end(weight, term.1)].is_none());
                let Some(weight) = [1.0 / size, -1.0 / size].into_iter().find(fits) else { continue };
                for &(column, value) in &row.terms {
                    if ends[column] == [None; 2] {
                        queue.extend(by_column.line(column).iter().map(|entry| entry.0));
                    }
                    ends[column][end(weight, value)] = Some(network.nodes.len());
                }
                network.nodes.push(NetworkNode { row: index, weight, demand: weight * row.upper });
            }
        }
        let arcs = ends.into_iter().enumerate().filter(|(_, ends)| *ends != [None; 2]);
        network.arcs = arcs.map(|(column, ends)| NetworkArc { column, ends }).collect();
        network.incident = vec![Vec::new(); network.nodes.len()];
        for (index, arc) in network.arcs.iter().enumerate() {
            arc.ends.iter().flatten().for_each(|&node| network.incident[node].push(index));
        }
        let is_switched =
            |arc: &NetworkArc| !arc.ends.contains(&None) && !variable_bounds.of(arc.column, true).is_empty();
        if network.arcs.iter().any(is_switched) { network } else { Self::default() }
    }
}
