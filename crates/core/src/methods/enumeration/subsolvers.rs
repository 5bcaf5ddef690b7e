//! The enumerations as subsolvers. They can join any search, because the whole front answers every question.

use std::cell::LazyCell;
use std::sync::Arc;

use super::listing::Listing;
use super::output::{checked, points_so_far, write_partial, write_whole};
use super::program::BinaryProgram;
use super::workers::Setback;
use super::{diagram, packing};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Termination, Work};
use crate::front::{Content, Front, Solution};
use crate::instance::Point;
use crate::methods::cones::ConeSearch;
use crate::portfolio::{Method, Portfolio, Report, Search, State, Subsolver, schedule};

/// Runs a search, and beside it the portfolio's enumerations of the part of the front within `ranges`, and any solves in cones.
pub(crate) fn beside(
    (search, cones): (impl Search, Option<&ConeSearch<'_>>),
    portfolio: &Portfolio,
    solver: &mut Solver<'_>,
    ranges: &[(f64, f64)],
    front: &mut Front,
) -> Result<Termination, Abort> {
    let (run, is_named) = (solver.run, portfolio.algorithm.is_direct());
    let program = LazyCell::new(|| BinaryProgram::new(&run, ranges));
    let mut enumerations = Vec::new();
    for method in [Method::Diagram, Method::Packing].into_iter().filter(|&method| portfolio.has(method)) {
        let begin = |program: &BinaryProgram| match method {
            Method::Packing => packing::begin(&run, program),
            _ => Ok(diagram::begin(&run, program.clone())),
        };
        match program.as_ref().map_err(String::clone).and_then(begin) {
            Ok(listing) => enumerations.push(Enumeration { method, listing: Some(listing), is_named, front: None }),
            Err(reason) if is_named => return Err(Abort::Unsupported(format!("{} {reason}", portfolio.algorithm))),
            Err(_) => {}
        }
    }
    let mut free: Vec<&mut Enumeration<'_>> = enumerations.iter_mut().collect();
    let end = schedule(portfolio, solver, |method| match free.iter().position(|own| own.method == method) {
        Some(place) => Some(Box::new(free.remove(place))),
        None => search.subsolver(method).or_else(|| cones?.subsolver(method)),
    });
    if let Some((listing, points)) = enumerations.iter_mut().find_map(|own| own.listing.as_ref().zip(own.front.take()))
    {
        front.stats.algorithm = listing.algorithm().name().into();
        return write_whole(solver, points, ranges, front).map(|()| Termination::Enumerated);
    }
    let end = search.write(cones.map_or(end.clone(), |cones| cones.end_of_others(end)), front);
    let takes_points = front.content == Content::Front && front.solutions.iter().all(Solution::is_whole);
    let has_failed = matches!(end, Err(Abort::Failed(_))) && (is_named || cones.is_some());
    if takes_points && (end == Err(Abort::Stopped) || has_failed) {
        let listings = enumerations.iter().filter_map(|own| own.listing.as_ref()).filter(|own| own.progress().1 > 0);
        // A point that misses a widened row only leaves its listing out.
        let listed = listings.flat_map(|listing| points_so_far(&run, listing.as_ref()).unwrap_or_default());
        let more: Vec<Arc<Point>> = listed.chain(cones.map_or_else(Vec::new, ConeSearch::points)).collect();
        if !more.is_empty() {
            write_partial(&run, more, cones.map_or(ranges, ConeSearch::given), front)?;
        }
    }
    end
}

struct Enumeration<'a> {
    method: Method,
    /// `None` once it has given up, which frees its memory.
    listing: Option<Box<dyn Listing + 'a>>,
    /// Whether the caller asked for it, so that it may not give up.
    is_named: bool,
    front: Option<Vec<Arc<Point>>>,
}

impl Subsolver for &mut Enumeration<'_> {
    fn take_turn(&mut self, solver: &mut Solver<'_>, work: Work) -> Result<Report, Abort> {
        let (run, listing) = (solver.run, self.listing.as_mut().ok_or(Abort::Stopped)?);
        let before = listing.work();
        let spent = |listing: &dyn Listing| 1e-9 * (listing.work() - before) as f64;
        let state = loop {
            match listing.advance() {
                // A row with no step was widened, and that may have let in a solution that misses it.
                Ok(true) => match checked(&run, listing.solutions()) {
                    Ok(points) => {
                        self.front = Some(points);
                        break State::Finished;
                    }
                    Err(abort) if self.is_named => return Err(abort),
                    Err(_) => break State::Retired,
                },
                Ok(false) if !self.is_named && listing.is_hopeless() => break State::Retired,
                Ok(false) if spent(listing.as_ref()) >= work => break State::Paused,
                Ok(false) => {}
                Err(Setback::Stopped) => return Err(Abort::Stopped),
                Err(Setback::OutOfMemory) if !self.is_named => break State::Retired,
                Err(Setback::OutOfMemory) => {
                    return Err(Abort::failed(format!(
                        "the decision diagram outgrew {} MB; --diagram-memory allows it more, and auto falls back on another method",
                        run.settings.diagram_memory
                    )));
                }
            }
            let (proven, pieces) = listing.progress();
            if self.is_named {
                run.report(proven, pieces);
            }
        };
        let work = spent(listing.as_ref());
        if state == State::Retired {
            tracing::info!(work = listing.work(), "{} was given up", listing.algorithm());
            self.listing = None;
        }
        Ok(Report { work, gain: 0.0, state })
    }
}
