//! Results and checkpoints that earlier releases wrote still open whole. README.md says how each was made.

mod checkpoints;
mod results;
mod samples;
