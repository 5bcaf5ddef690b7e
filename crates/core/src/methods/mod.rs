//! The methods, by the kind of front that they find.

pub(crate) mod benson;
pub(crate) mod biobjective;
pub(crate) mod cones;
pub(crate) mod discrete;
pub(crate) mod enumeration;
pub(crate) mod fine_steps;
pub(crate) mod mixed;
pub(crate) mod quadratic;
pub(crate) mod restarted;
pub(crate) mod shards;
pub(crate) mod spread;
