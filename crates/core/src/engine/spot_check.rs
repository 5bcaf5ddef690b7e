//! What makes a run the test of a stored result.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use parking_lot::Mutex;

use crate::analysis::Resolution;
use crate::settings::Record;

/// The run starts from that result's solutions, and may solve only so many mixed-integer programs.
pub(crate) struct SpotCheck {
    pub known: Arc<[Record]>,
    programs_left: AtomicU64,
    /// What the run says of its own accuracy, which is what the result is held to.
    pub resolutions: Mutex<Vec<Resolution>>,
}

impl SpotCheck {
    pub fn new(known: Vec<Record>, programs: u64) -> Self {
        Self { known: known.into(), programs_left: programs.into(), resolutions: Mutex::default() }
    }

    /// Whether another program may begin. If it may, it is counted.
    pub fn admits_a_program(&self) -> bool {
        self.programs_left.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(1)).is_ok()
    }

    pub fn is_spent(&self) -> bool {
        self.programs_left.load(Ordering::Relaxed) == 0
    }
}
