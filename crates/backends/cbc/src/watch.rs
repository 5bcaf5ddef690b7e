//! Ends a solve of CBC's from within, through the handlers in `watch.cpp`.
#![allow(unsafe_code, reason = "no crate binds CBC's event handlers")]

use std::cell::{Cell, OnceCell};
use std::ffi::c_void;
use std::time::{Duration, Instant};

use coin_cbc::raw::Model;
use nondom_core::oracle::Limits;

/// How long CBC may take past the limits to hand over its incumbent.
const GRACE: Duration = Duration::from_millis(200);

type Question = extern "C" fn(watch: *const c_void) -> bool;

unsafe extern "C" {
    fn nondom_cbc_watch(model: *mut c_void, must_stop: Question, must_abort: Question, watch: *const c_void);
}

/// What the limits did to a solve.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    Undisturbed,
    /// The search ended as at its time limit, so its incumbent and its bound hold.
    Stopped,
    /// Linear programs were cut short. CBC may take those for infeasible, so nothing that it says holds.
    Aborted,
}

pub(crate) struct Watch<'a> {
    limits: &'a Limits,
    reached_at: OnceCell<Instant>,
    ending: Cell<Ending>,
}

impl<'a> Watch<'a> {
    /// Solves a model under the limits, and hands it to `read`.
    pub fn solve<T>(mut model: Model, limits: &'a Limits, read: impl FnOnce(&Model, Ending) -> T) -> T {
        let watch = Self { limits, reached_at: OnceCell::new(), ending: Cell::new(Ending::Undisturbed) };
        const { assert!(size_of::<Model>() == size_of::<*mut c_void>()) };
        // SAFETY: a `Model` is nothing but the pointer to its `Cbc_Model`, which the crate does not give out.
        // The handlers go with the model, which is dropped before the watch, and CBC calls them on this thread.
        unsafe {
            nondom_cbc_watch(std::mem::transmute_copy(&model), must_stop, must_abort, (&raw const watch).cast());
        }
        model.solve();
        let answer = read(&model, watch.ending.get());
        drop(model);
        answer
    }

    /// The time since the limits were first seen to be reached.
    fn overtime(&self) -> Option<Duration> {
        let is_over = self.reached_at.get().is_some() || self.limits.are_reached();
        is_over.then(|| self.reached_at.get_or_init(Instant::now).elapsed())
    }
}

extern "C" fn must_stop(watch: *const c_void) -> bool {
    // SAFETY: it is the pointer that `Watch::solve` gave, and that call has not ended.
    let watch = unsafe { &*watch.cast::<Watch<'_>>() };
    if watch.overtime().is_some() && watch.ending.get() == Ending::Undisturbed {
        watch.ending.set(Ending::Stopped);
    }
    watch.ending.get() != Ending::Undisturbed
}

extern "C" fn must_abort(watch: *const c_void) -> bool {
    // SAFETY: as in `must_stop`.
    let watch = unsafe { &*watch.cast::<Watch<'_>>() };
    if watch.overtime().is_some_and(|overtime| overtime > GRACE) {
        watch.ending.set(Ending::Aborted);
    }
    watch.ending.get() == Ending::Aborted
}
