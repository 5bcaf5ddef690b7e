//! What `auto` does with any model, and what a named algorithm does.
//!
//! The question and the model give an algorithm, in [`default_algorithm`]. That gives the subsolvers, in [`Portfolio::new`].
//!
//! The kernel's subsolvers have fixed shares, and not ones that follow their gains, because an exact method gains
//! nothing until it ends.

use super::pace::do_cones_prevail;
use crate::engine::{Run, Work};
use crate::model::Model;
use crate::settings::Algorithm;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Question {
    Front,
    Nadir,
    Optimum,
    Lexicographic,
    ExtremePoints,
    Alternatives,
}

impl Question {
    /// Whether its answer is a convex hull.
    pub fn is_hull(self) -> bool {
        matches!(self, Self::ExtremePoints | Self::Alternatives)
    }
}

/// With a fine step, only a method that counts in whole steps can tell every value of an objective apart.
pub(crate) fn default_algorithm(question: Question, model: &Model, has_fine_step: bool) -> Algorithm {
    let is_discrete = model.continuous_objective().is_none();
    match (question, model.objectives.len()) {
        _ if question.is_hull() => Algorithm::DualBenson,
        (Question::Optimum, _) if is_discrete => Algorithm::Dsa,
        (_, 2) if !has_fine_step => Algorithm::Sweep,
        _ if is_discrete => Algorithm::Boxes,
        _ => Algorithm::Polytope,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    /// Two objectives and few slices, or none: the parametric simplex method. If it fits, it goes before all others.
    Walk,
    /// The walk's first linear program, on the backend.
    FirstLp,
    /// Gap-limited solves on the kernel, where the bound sets are farthest apart: in windows for two objectives, and in
    /// cones for more.
    GapLimited,
    /// The same on the backend.
    WeightedSums,
    /// Two objectives: the ends, and then the sweep with no gap.
    Sweep,
    /// The same on the backend, by the chord test.
    ChordTest,
    /// The algorithm's own programs, one after another.
    Programs,
    Diagram,
    Packing,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub method: Method,
    /// Its work for each unit that a subsolver with the share 1 does.
    pub share: f64,
    /// What it may do before the others begin; if negative, what they may do before it begins.
    pub head_start: Work,
    /// It retires after so much.
    pub most: Work,
    /// Whether it keeps to one thread, so that what it has found when it is stopped does not depend on their number.
    pub is_serial: bool,
}

pub(crate) struct Portfolio {
    pub algorithm: Algorithm,
    /// These take turns by their shares.
    pub own: Vec<Entry>,
    /// Whether their programs go to the kernel, whatever the backend.
    pub is_on_kernel: bool,
    /// The backend's subsolvers, which get time by what they gain.
    pub beside: Vec<Entry>,
    /// Whether the kernel may do the pivots of a large linear program, even beside a backend that is named.
    pub may_walk: bool,
}

/// What a portfolio depends on, beside the model and the settings.
#[derive(Clone, Copy)]
pub(crate) struct Case {
    pub question: Question,
    /// What the caller named, or `auto`.
    pub asked: Algorithm,
    pub algorithm: Algorithm,
    /// Whether the caller insists on this backend.
    pub is_backend_named: bool,
}

/// For two objectives, three, and so on: the diagram's head start, and its share. The programs that a point costs grow far
/// faster with the objectives than the diagram's labels do.
const DIAGRAM: [(Work, f64); 5] = [(0.01, 0.015), (0.03, 0.55), (0.2, 1.1), (1.0, 4.5), (2.0, 9.0)];

/// The same for a packing, which gives up early if its trees are too large.
const PACKING: (Work, f64) = (0.03, 2.0);

/// A gap speeds only the other methods. From this one on, it counts as one objective fewer for the diagram's share.
const TELLING_GAP: f64 = 0.01;

/// A head start takes at most this share of a time limit, so that a stopped run has points.
const MOST_OF_A_LIMIT: f64 = 0.25;

/// That of the gap-limited solves. They retire at a small gap.
const SHARE_BESIDE_BOXES: f64 = 32.0;

/// With three or more objectives, the gap-limited solves wait until an exact method has had this much.
const WAIT_OF_CONES: Work = 0.1;

/// Without effort limits they go first, so that the smallest model has them too.
const EAGER_START_OF_CONES: Work = 0.005;

/// A named diagram or packing has no gap until it ends. So after this much work, `boxes` gets so many steps to give it
/// one. With three or more objectives, gap-limited solves narrow that.
const WORK_BEFORE_A_GAP: Work = 0.2;
const STEPS_FOR_A_GAP: f64 = 20_000.0;

impl Portfolio {
    pub fn new(run: &Run<'_>, objectives: usize, case: Case) -> Self {
        use Method::{ChordTest, FirstLp, GapLimited, Programs, Sweep, Walk, WeightedSums};
        let is_auto = case.asked == Algorithm::Auto;
        // `verify` wants another solver's word, so it gives the kernel no program that it need not.
        let is_check = run.spot_check.is_some();
        let is_front = case.question == Question::Front;
        let wants_all = run.settings.shard.is_none() && run.settings.points.is_none() && !is_check;
        let has_fine_steps = is_front && wants_all && objectives == 2 && case.asked != Algorithm::Boxes;
        // Three or more objectives take many small programs, and the kernel starts those fastest.
        let is_linear = run.instance.is_linear();
        let suits_kernel = objectives > 2 && is_linear && is_auto && !case.is_backend_named && !is_check;
        let is_mixed_integer = is_linear && !run.instance.integers.is_empty();
        let may_stop_early = is_front && !is_check && objectives > 2 && is_mixed_integer;
        let has_cones = may_stop_early && (is_auto || case.algorithm.is_direct());

        let (own, beside): (&[Method], &[Method]) = match case.algorithm {
            Algorithm::Sweep if is_front && is_auto => {
                (&[Walk, GapLimited, Sweep], &[FirstLp, WeightedSums, ChordTest])
            }
            Algorithm::Sweep if is_front => (&[Walk, GapLimited, Sweep], &[]),
            // `boxes` lists a front from one end, so gap-limited solves span the range meanwhile.
            Algorithm::Boxes if has_fine_steps && is_auto => (&[GapLimited, Programs], &[WeightedSums, Programs]),
            Algorithm::Boxes if has_fine_steps => (&[GapLimited, Programs], &[]),
            _ if has_cones && suits_kernel => (&[Programs, GapLimited], &[WeightedSums, Programs]),
            _ if has_cones && is_auto && !run.is_on_kernel() => (&[Programs, GapLimited, WeightedSums], &[]),
            _ if has_cones => (&[Programs, GapLimited], &[]),
            _ if suits_kernel => (&[Programs], &[Programs]),
            _ => (&[Programs], &[]),
        };
        let mut own: Vec<Entry> = own.iter().copied().map(Entry::plain).collect();
        let mut beside: Vec<Entry> = beside.iter().copied().filter(|_| !run.is_on_kernel()).map(Entry::plain).collect();
        if has_cones {
            // An exact front that comes at once is better than any picture.
            let limit = run.settings.time_limit.map_or(Work::INFINITY, |limit| limit.as_secs_f64());
            let wait = if run.gap > 0.0 { WAIT_OF_CONES / 20.0 } else { WAIT_OF_CONES.min(limit / 20.0) };
            let head_start = if run.settings.kernel_options().is_eager { EAGER_START_OF_CONES } else { -wait };
            own.iter_mut().filter(|entry| entry.method != Programs).for_each(|entry| entry.head_start = head_start);
            own[0].is_serial = do_cones_prevail(run);
        } else if case.algorithm == Algorithm::Boxes {
            own.iter_mut()
                .chain(&mut beside)
                .filter(|entry| entry.method != Programs)
                .for_each(|entry| entry.share = SHARE_BESIDE_BOXES);
        }
        match case.algorithm {
            Algorithm::Diagram | Algorithm::Packing => {
                let method = if case.algorithm == Algorithm::Diagram { Method::Diagram } else { Method::Packing };
                own[0].most = STEPS_FOR_A_GAP * run.step_work();
                own.insert(0, Entry { head_start: WORK_BEFORE_A_GAP, ..Entry::plain(method) });
            }
            _ if is_auto && run.settings.diagram_memory > 0 => _ = own.splice(..0, enumerations(run, objectives)),
            _ => {}
        }
        let is_on_kernel = !beside.is_empty() || case.algorithm.is_direct();
        Self { algorithm: case.algorithm, own, is_on_kernel, beside, may_walk: is_auto && !is_check }
    }

    /// For the first linear program of a walk in weight space.
    pub fn for_first_lp(&self, run: &Run<'_>) -> Self {
        let beside = (!run.is_on_kernel()).then(|| Entry::plain(Method::FirstLp)).into_iter().collect();
        Self { own: vec![Entry::plain(Method::Walk)], is_on_kernel: true, beside, ..*self }
    }

    /// Whether the backend gets only what the kernel is slow at, so that a result need not name it.
    pub fn has_backend_in_reserve(&self) -> bool {
        self.beside.iter().any(|entry| entry.method == Method::Programs)
    }

    pub fn has(&self, method: Method) -> bool {
        self.own.iter().chain(&self.beside).any(|entry| entry.method == method)
    }
}

/// The methods that list integer solutions with no solver. Their cost cannot be foreseen, so each has a share.
fn enumerations(run: &Run<'_>, objectives: usize) -> [Entry; 2] {
    let terms_for = |objectives: usize| DIAGRAM[objectives.clamp(2, DIAGRAM.len() + 1) - 2];
    // In an equality no state dominates another, which also counts as one objective fewer.
    let telling = objectives - usize::from(run.program.constraints.iter().any(|row| row.lower == row.upper));
    let [if_exact, with_gap] = [telling, telling - 1].map(|count| terms_for(count).1);
    let diagram = (terms_for(objectives).0, if_exact + (run.gap / TELLING_GAP).min(1.0) * (with_gap - if_exact));
    let most = run.settings.time_limit.map_or(Work::INFINITY, |limit| MOST_OF_A_LIMIT * limit.as_secs_f64());
    [(Method::Diagram, diagram), (Method::Packing, PACKING)].map(|(method, (start, share))| Entry {
        share,
        head_start: start.min(most),
        ..Entry::plain(method)
    })
}

impl Entry {
    fn plain(method: Method) -> Self {
        Self { method, share: 1.0, head_start: 0.0, most: Work::INFINITY, is_serial: false }
    }
}
