//! Dicut inequalities of a fixed-charge network: some arc into a set of nodes with a demand must be open.
//!
//! A maximum flow under the values of the switches finds the set. The cut comes from the sum of its rows, so a wrong reading
//! of the network would only make it useless.
//!
//! Reference: F. Ortega and L. A. Wolsey, "A branch-and-cut algorithm for the single-commodity, uncapacitated, fixed-charge
//! network flow problem", Networks 41(3), 143–158, 2003.

use super::path::{cut_from_demand, switch_value};
use super::round::{Round, Separator};
use crate::lp::Lp;
use crate::mip::presolve::Network;
use crate::options::{Technique, Techniques};

/// A set is worth a cut if its switches are less open than this in all.
const ENOUGH: f64 = 0.99;

/// An arc with less room than this is full.
const FULL: f64 = 1e-6;

/// After each cut of one node, its arcs are opened and the next is looked for, so many times.
const NESTED_CUTS: usize = 4;

pub(super) struct Dicuts;

impl Separator for Dicuts {
    fn techniques(&self) -> Techniques {
        Technique::Dicuts.into()
    }

    /// It goes before the sums of rows, and uses what the separators before it have left.
    fn shares(&self) -> u64 {
        0
    }

    fn separate(&self, round: &mut Round<'_>, _: &mut Lp) {
        let (relaxed, network) = (round.relaxed, &round.relaxed.structure.network);
        let room: Vec<f64> = network.arcs.iter().map(|arc| switch_value(relaxed, arc.column).unwrap_or(1.0)).collect();
        let mut terminals: Vec<usize> =
            (0..network.nodes.len()).filter(|&node| network.nodes[node].demand != 0.0).collect();
        round.random.shuffle(&mut terminals);
        for terminal in terminals {
            if round.is_spent() {
                return;
            }
            let sign = network.nodes[terminal].demand.signum();
            let mut flow =
                Flow { network, terminal, sign, room: room.iter().map(|&room| [room, 0.0]).collect(), work: 0 };
            let mut total = 0.0;
            for _ in 0..NESTED_CUTS {
                let Some(set) = flow.least_cut(&mut total) else { break };
                round.sum.clear();
                for node in set.iter().map(|&node| network.nodes[node]) {
                    relaxed.add_row(&mut round.sum, node.row, node.weight);
                    round.work += relaxed.rows[node.row].terms.len() as u64;
                }
                cut_from_demand(round, sign, Technique::Dicuts);
            }
            round.work += (flow.work + room.len()) as u64 / 4;
        }
    }
}

/// From the nodes that supply a terminal, and from the outside, to that terminal. If that is a supply, all arcs are turned.
struct Flow<'a> {
    network: &'a Network,
    terminal: usize,
    sign: f64,
    /// For each arc, towards the terminal and back.
    room: Vec<[f64; 2]>,
    work: usize,
}

impl Flow<'_> {
    /// Raises `total` to the maximum flow. If that is not enough, it returns the nodes that can still reach the terminal,
    /// and opens the arcs into them.
    fn least_cut(&mut self, total: &mut f64) -> Option<Vec<usize>> {
        while *total < ENOUGH {
            match self.path() {
                Ok(path) => {
                    let amount = path.iter().map(|&(arc, way)| self.room[arc][way]).fold(1.0, f64::min);
                    for (arc, way) in path {
                        self.room[arc][way] -= amount;
                        self.room[arc][1 - way] += amount;
                    }
                    *total += amount;
                }
                Err(set) => {
                    for &node in &set {
                        let arcs = self.network.incident[node].iter().copied();
                        let entering: Vec<usize> = arcs.filter(|&arc| self.way_into(arc, node).0 == 0).collect();
                        entering.into_iter().for_each(|arc| self.room[arc][0] = 1.0);
                    }
                    return Some(set);
                }
            }
        }
        None
    }

    /// The way along an arc that leads into a node, and where that comes from.
    fn way_into(&self, arc: usize, node: usize) -> (usize, Option<usize>) {
        let [tail, head] = self.network.arcs[arc].ends;
        let enters = head == Some(node);
        (usize::from(enters != (self.sign > 0.0)), if enters { tail } else { head })
    }

    /// A shortest path with room, as arcs and their ways; or else all that the search has met.
    fn path(&mut self) -> Result<Vec<(usize, usize)>, Vec<usize>> {
        // For each node met, its step towards the terminal and the node that this leads to.
        let mut onwards = vec![None; self.network.nodes.len()];
        let (mut met, mut next) = (vec![self.terminal], 0);
        self.work += onwards.len() / 4;
        while let Some(&node) = met.get(next) {
            next += 1;
            self.work += self.network.incident[node].len();
            for &arc in &self.network.incident[node] {
                let (way, from) = self.way_into(arc, node);
                match from.filter(|&from| self.sign * self.network.nodes[from].demand >= 0.0) {
                    _ if self.room[arc][way] < FULL => {}
                    Some(from) if from == self.terminal || onwards[from].is_some() => {}
                    Some(from) => {
                        onwards[from] = Some(((arc, way), node));
                        met.push(from);
                    }
                    None => {
                        let steps = std::iter::successors(Some(((arc, way), node)), |&(_, node)| onwards[node]);
                        return Ok(steps.map(|(step, _)| step).collect());
                    }
                }
            }
        }
        Err(met)
    }
}
