//! Seeded generators for benchmark families. A size and a seed give the same model on every machine.
#![forbid(unsafe_code)]

mod combinatorial;
mod energy;
mod facility;
mod line_balancing;
mod lot_sizing;
mod mavrotas_diakoulaki;
mod network;

pub use combinatorial::{assignment, knapsack};
pub use energy::energy_system;
pub use facility::facility_location;
pub use line_balancing::{Flexibility, line_balancing};
pub use lot_sizing::lot_sizing;
pub use mavrotas_diakoulaki::MavrotasDiakoulaki;
pub use network::fixed_charge_network;
