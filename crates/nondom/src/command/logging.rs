//! The log on standard error, in the style of a compiler's messages.

use std::collections::HashSet;
use std::{fmt, io};

use nondom_formats::printable;
use parking_lot::Mutex;
use tracing::field::Field;
use tracing::{Event, Level, Subscriber};
use tracing_subscriber::filter::Targets;
use tracing_subscriber::fmt::format::Writer;
use tracing_subscriber::fmt::{FmtContext, FormatEvent, FormatFields};
use tracing_subscriber::layer::SubscriberExt;
use tracing_subscriber::registry::LookupSpan;
use tracing_subscriber::util::SubscriberInitExt;

use crate::command::progress;
use crate::solver::NOTE;

pub fn start(verbose: u8, quiet: bool) {
    let level = match (quiet, verbose) {
        (true, _) => Level::ERROR,
        (_, 0) => Level::WARN,
        (_, 1) => Level::INFO,
        (_, 2) => Level::DEBUG,
        _ => Level::TRACE,
    };
    let shown = Targets::new().with_default(level).with_target(NOTE, if quiet { level } else { Level::INFO });
    // A failed write would be reported on standard error again, and that would panic.
    tracing_subscriber::fmt()
        .with_max_level(level.max(Level::INFO))
        .with_writer(io::stderr)
        .log_internal_errors(false)
        .event_format(Plain::default())
        .finish()
        .with(shown)
        .init();
}

#[derive(Default)]
struct Plain {
    /// The warnings and notes so far. A run that starts again, or on the next backend, would repeat them.
    said: Mutex<HashSet<String>>,
}

impl<S: Subscriber + for<'a> LookupSpan<'a>, N: for<'a> FormatFields<'a> + 'static> FormatEvent<S, N> for Plain {
    fn format_event(&self, _: &FmtContext<'_, S, N>, mut writer: Writer<'_>, event: &Event<'_>) -> fmt::Result {
        let label = match *event.metadata().level() {
            Level::ERROR => "error",
            Level::WARN => "warning",
            Level::INFO if event.metadata().target() == NOTE => "note",
            Level::INFO => "info",
            _ => "debug",
        };
        let mut message = String::new();
        event.record(&mut |field: &Field, value: &dyn fmt::Debug| match field.name() {
            "message" => message += &format!("{value:?}"),
            name => message += &format!(" {name}={value:?}"),
        });
        let is_repeat = || !self.said.lock().insert(message.clone());
        if matches!(label, "warning" | "note") && is_repeat() {
            return Ok(());
        }
        progress::erase_bar();
        writeln!(writer, "{label}: {}", printable(&message))
    }
}
