//! Keeps the solver's log until Python takes it.

use std::sync::Once;
use std::sync::atomic::{AtomicU8, Ordering};

use parking_lot::Mutex;
use pyo3::prelude::*;
use tracing::subscriber::Interest;
use tracing::{Event, Level, Metadata, Subscriber};
use tracing_subscriber::fmt::FormatFields;
use tracing_subscriber::fmt::format::{DefaultFields, Writer};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};

use crate::errors::in_keywords;

/// Levels are the numbers of Python's `logging`.
static LEAST_LEVEL: AtomicU8 = AtomicU8::new(30);
static RECORDS: Mutex<Vec<(u8, String)>> = Mutex::new(Vec::new());

struct Keeper;

impl<S: Subscriber> Layer<S> for Keeper {
    /// The level can change, so no answer may be cached.
    fn register_callsite(&self, _: &'static Metadata<'static>) -> Interest {
        Interest::sometimes()
    }

    fn enabled(&self, metadata: &Metadata<'_>, _: Context<'_, S>) -> bool {
        number(*metadata.level()) >= LEAST_LEVEL.load(Ordering::Relaxed)
    }

    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        let mut text = String::new();
        if DefaultFields::new().format_fields(Writer::new(&mut text), event).is_ok() {
            RECORDS.lock().push((number(*event.metadata().level()), in_keywords(&text)));
        }
    }
}

fn number(level: Level) -> u8 {
    match level {
        Level::ERROR => 40,
        Level::WARN => 30,
        Level::INFO => 20,
        Level::DEBUG => 10,
        _ => 5,
    }
}

/// Keeps the records of this level and above from now on.
#[pyfunction]
pub fn set_log_level(level: i64) {
    static START: Once = Once::new();
    // If the command line has run in this process, its log stays.
    START.call_once(|| _ = tracing::subscriber::set_global_default(tracing_subscriber::registry().with(Keeper)));
    LEAST_LEVEL.store(level.clamp(0, u8::MAX.into()) as u8, Ordering::Relaxed);
}

/// The level and the text of each record since the last call.
#[pyfunction]
pub fn take_log() -> Vec<(u8, String)> {
    std::mem::take(&mut RECORDS.lock())
}
