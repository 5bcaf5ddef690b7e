//! The progress bar, on standard error when that is a terminal.

use std::io::{IsTerminal, Write};
use std::sync::Arc;
use std::time::Duration;

use crate::{Observer, Progress};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle, WeakProgressBar};
use parking_lot::Mutex;

const STEPS: u64 = 1000;

static LATEST_BAR: Mutex<Option<WeakProgressBar>> = Mutex::new(None);

/// The bar clears itself when the observer is dropped.
pub fn observer(quiet: bool, label: String) -> Option<Observer> {
    if quiet || !has_room() {
        return None;
    }
    let style = ProgressStyle::with_template("{prefix}{elapsed:>4} [{bar:32}] {percent:>3}% proven, {msg}").ok()?;
    let bar = ProgressBar::new(STEPS).with_style(style.progress_chars("=> ")).with_finish(ProgressFinish::AndClear);
    bar.set_prefix(nondom_formats::printable(&label));
    bar.set_message("searching for the first piece");
    bar.enable_steady_tick(Duration::from_millis(100));
    *LATEST_BAR.lock() = Some(bar.downgrade());
    Some(Arc::new(move |progress: Progress| {
        bar.set_position((progress.proven * STEPS as f64) as u64);
        let gap = progress.gap.map_or(String::new(), |gap| format!(", gap {}", crate::command::text::percentage(gap)));
        bar.set_message(crate::command::text::counted(progress.pieces, "piece") + &gap);
    }))
}

/// For work whose length is not known. It clears itself when it is dropped.
pub fn spinner(quiet: bool, message: &'static str) -> ProgressBar {
    let style = ProgressStyle::with_template("{elapsed:>4} {spinner} {msg}").ok().filter(|_| !quiet && has_room());
    let Some(style) = style else { return ProgressBar::hidden() };
    let bar = ProgressBar::new_spinner().with_style(style).with_message(message).with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(100));
    *LATEST_BAR.lock() = Some(bar.downgrade());
    bar
}

/// Log lines would tear a bar.
fn has_room() -> bool {
    !tracing::enabled!(tracing::Level::INFO) && std::io::stderr().is_terminal()
}

/// Frees the bar's line for a message, if a bar is showing. It is drawn again on the next line.
pub fn erase_bar() {
    if LATEST_BAR.lock().as_ref().and_then(WeakProgressBar::upgrade).is_some() {
        drop(std::io::stderr().write_all(b"\r\x1b[K"));
    }
}
