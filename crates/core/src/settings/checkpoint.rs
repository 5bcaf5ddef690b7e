//! What a run has found and proven, in a form that a later run can go on from.
//!
//! It holds facts about the model, not the state of a method. So the later run may use another backend, algorithm,
//! range or number of threads.

use std::sync::Arc;

use parking_lot::{Mutex, MutexGuard};

use crate::error::SolveError;
use crate::model::Fnv1a;

const MAGIC: &[u8] = b"nondom-checkpoint\n";
const VERSION: u8 = 2;

/// The progress of a run. Clones share it, so another thread can save it while the run goes on.
///
/// Put an empty one in [`Settings::checkpoint`](crate::Settings::checkpoint) to record a run, or a saved one to resume.
#[derive(Clone, Default)]
pub struct Checkpoint(Arc<Mutex<Vec<u8>>>);

impl Checkpoint {
    /// Opens what [`Checkpoint::to_bytes`] gave, in this or an earlier release.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, SolveError> {
        let refusal = |cause: String| Err(SolveError::Checkpoint(cause));
        let body = match bytes.strip_prefix(MAGIC).map(<[u8]>::split_first) {
            None if !MAGIC.starts_with(bytes) => return refusal("it is not a nondom checkpoint".into()),
            Some(Some((1..=VERSION, rest))) => rest.split_last_chunk::<16>(),
            Some(Some((version, _))) => {
                return refusal(format!("this release cannot read checkpoints of version {version}"));
            }
            _ => None,
        };
        match body.filter(|(records, sum)| **sum == checksum(records)) {
            Some((records, _)) => Ok(Self(Arc::new(Mutex::new(records.into())))),
            None => Err(damaged()),
        }
    }

    /// All that has been recorded so far.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = [MAGIC, &[VERSION], &self.records()].concat();
        bytes.extend(checksum(&bytes[MAGIC.len() + 1..]));
        bytes
    }

    /// A number that grows whenever there is something new to save.
    pub fn revision(&self) -> u64 {
        self.records().len() as u64
    }

    pub(crate) fn records(&self) -> MutexGuard<'_, Vec<u8>> {
        self.0.lock()
    }
}

fn checksum(bytes: &[u8]) -> [u8; 16] {
    let mut hash = Fnv1a::new();
    hash.bytes(bytes);
    hash.0.to_le_bytes()
}

pub(crate) fn damaged() -> SolveError {
    SolveError::Checkpoint("it is damaged: cut short, or changed since it was saved".into())
}
