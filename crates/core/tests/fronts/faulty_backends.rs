//! A backend that goes wrong after any number of solves never yields a wrong front marked complete.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;
use nondom_core::Builtin;
use nondom_core::oracle::{Answer, Backend, Bounds, Capabilities, Oracle, OracleError, Request, Verdict};
use nondom_core::{Algorithm, Constraint, Front, Model, Status, solve};
use nondom_testkit::brute_force::{Truth, truth};
use nondom_testkit::checks::{disagreement, fault};
use nondom_testkit::discrete;
use nondom_testkit::random::{Recipe, add_big_m_rows};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fault {
    Fails,
    Says(Verdict),
    NotANumber,
    TooFewValues,
    /// Moves the values off the rows.
    Garbles,
    /// Gives the last answer again.
    Stale,
    /// Calls the worst solution optimal.
    Maximizes,
    /// Calls its start optimal, with a bound to match.
    Lazy,
    /// Lets a big-M row slip, as an integrality tolerance does.
    Slips,
    /// The same, and passes for the kernel, so that nothing gives a second opinion.
    SlipsUnchecked,
}

#[derive(Clone)]
struct Faulty {
    fault: Fault,
    /// The solves that go wrong, counted over all oracles.
    when: std::ops::Range<usize>,
    solves: Arc<AtomicUsize>,
    slipping_rows: Vec<usize>,
}

impl Backend for Faulty {
    fn name(&self) -> &'static str {
        "faulty"
    }

    fn version(&self) -> Option<String> {
        None
    }

    fn capabilities(&self) -> Capabilities {
        let mut capabilities = Capabilities::CONCURRENT;
        capabilities.is_kernel = self.fault == Fault::SlipsUnchecked;
        capabilities
    }

    fn load(&self, program: &Model, options: &[(String, String)]) -> Result<Box<dyn Oracle>, OracleError> {
        let mut program = program.clone();
        if program.variables.iter().any(|variable| variable.integer) {
            self.slipping_rows.iter().for_each(|&row| program.constraints[row].upper += 0.25);
        }
        let inner = crate::auto::Presolving.load(&program, options)?;
        Ok(Box::new(FaultyOracle {
            plan: self.clone(),
            inner,
            costs: Vec::new(),
            last: Answer::new(Verdict::Infeasible),
        }))
    }
}

struct FaultyOracle {
    plan: Faulty,
    inner: Box<dyn Oracle>,
    costs: Vec<f64>,
    last: Answer,
}

impl FaultyOracle {
    fn claim(&self, values: Vec<f64>) -> Answer {
        let objective = self.costs.iter().zip(&values).map(|(cost, value)| cost * value).sum();
        Answer::optimal(values, objective)
    }
}

impl Oracle for FaultyOracle {
    fn set_objective(&mut self, costs: &[f64]) -> Result<(), OracleError> {
        self.costs = costs.to_vec();
        self.inner.set_objective(costs)
    }

    fn set_column_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.inner.set_column_bounds(bounds)
    }

    fn set_row_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.inner.set_row_bounds(bounds)
    }

    fn add_row(&mut self, row: &Constraint) -> Result<(), OracleError> {
        self.inner.add_row(row)
    }

    fn truncate_rows(&mut self, count: usize) -> Result<(), OracleError> {
        self.inner.truncate_rows(count)
    }

    fn solve(&mut self, request: &Request<'_>) -> Result<Answer, OracleError> {
        let honest = self.inner.solve(request)?;
        let last = std::mem::replace(&mut self.last, honest.clone());
        if !self.plan.when.contains(&self.plan.solves.fetch_add(1, Ordering::Relaxed)) {
            return Ok(honest);
        }
        Ok(match self.plan.fault {
            Fault::Fails => return Err(OracleError::Failed("planned".into())),
            Fault::Says(verdict) => Answer::new(verdict),
            Fault::NotANumber => self.claim(vec![f64::NAN; self.costs.len()]),
            Fault::TooFewValues => self.claim(vec![0.0]),
            Fault::Garbles => self.claim(
                honest.values.iter().zip(&self.costs).map(|(value, cost)| value - 0.3 * cost.signum()).collect(),
            ),
            Fault::Stale => last,
            Fault::Maximizes => {
                self.inner.set_objective(&self.costs.iter().map(|cost| -cost).collect::<Vec<f64>>())?;
                let worst = self.inner.solve(&Request::default())?;
                if worst.verdict == Verdict::Optimal { self.claim(worst.values) } else { worst }
            }
            Fault::Lazy => request.start.map_or(honest, |start| self.claim(start.to_vec())),
            Fault::Slips | Fault::SlipsUnchecked => honest,
        })
    }
}

/// The front, and the number of solves.
fn run(model: &Model, algorithm: Algorithm, fault: Fault, when: std::ops::Range<usize>) -> (Front, usize) {
    let slips = |row: &usize| {
        matches!(fault, Fault::Slips | Fault::SlipsUnchecked)
            && model.constraints[*row].terms.iter().any(|term| term.1.abs() == 1e6)
    };
    let slipping_rows = (0..model.constraints.len()).filter(slips).collect();
    let (backend, mut settings) =
        (Faulty { fault, when, solves: Arc::default(), slipping_rows }, nondom_testkit::without_diagram());
    (settings.algorithm, settings.threads) = (algorithm, Some(1));
    // The rows that slip are known by their places.
    settings.presolve = backend.slipping_rows.is_empty();
    (solve(model, &backend, &settings).unwrap(), backend.solves.load(Ordering::Relaxed))
}

/// Models with at least five pieces.
fn models(big_m: bool) -> impl Iterator<Item = (Model, Truth)> {
    let cases = (0..).map(move |seed| {
        let random = &mut Rng::with_seed(seed);
        let mut model = Recipe { unbounded: 0.0, ..Recipe::MIXED }.model(random);
        if big_m {
            add_big_m_rows(&mut model, random, 1e6);
        }
        let truth = truth(&model);
        (model, truth)
    });
    cases.filter(|(_, truth)| matches!(truth, Truth::Front(shape) if shape.0.len() >= 5))
}

#[test]
fn no_fault_gives_a_wrong_complete_front() {
    let verdicts =
        [Verdict::Stopped, Verdict::Infeasible, Verdict::UnboundedIfFeasible, Verdict::Unsure, Verdict::Optimal];
    let others = [
        Fault::Fails,
        Fault::NotANumber,
        Fault::TooFewValues,
        Fault::Garbles,
        Fault::Stale,
        Fault::Maximizes,
        Fault::Lazy,
    ];
    let (mut wrong, mut recovered, mut refused) = (Vec::new(), 0, 0);
    for (index, (model, truth)) in models(false).take(4).enumerate() {
        for algorithm in crate::ALGORITHMS {
            let (_, solves) = run(&model, algorithm, Fault::Fails, 0..0);
            let faults = verdicts.map(Fault::Says).into_iter().chain(others);
            for planned in faults {
                // One false optimum with a bound to match, among true ones, takes a second solver to expose.
                let is_exposed = planned != Fault::Lazy || algorithm == Algorithm::Sweep;
                let once = (0..solves).filter(|_| is_exposed).map(|first| first..first + 1);
                for when in once.chain((0..solves).map(|first| first..usize::MAX)) {
                    let (front, _) = run(&model, algorithm, planned, when.clone());
                    let is_complete = front.status == Status::Complete;
                    *if is_complete { &mut recovered } else { &mut refused } += 1;
                    let flaw = if is_complete { disagreement(&model, &front, &truth) } else { fault(&model, &front) };
                    wrong.extend(
                        flaw.map(|flaw| format!("model {index}, {algorithm}, {planned:?} at {when:?}: {flaw}")),
                    );
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{} faults:\n{}", wrong.len(), wrong[..wrong.len().min(20)].join("\n"));
    assert!(recovered > 1000 && refused > 1000, "{recovered} {refused}");
}

#[test]
fn one_false_infeasibility_is_overcome() {
    let (model, truth) = models(false).next().unwrap();
    for algorithm in crate::ALGORITHMS {
        for first in 0..run(&model, algorithm, Fault::Fails, 0..0).1 {
            let (front, _) = run(&model, algorithm, Fault::Says(Verdict::Infeasible), first..first + 1);
            assert_eq!(disagreement(&model, &front, &truth), None, "{algorithm}, solve {first}");
        }
    }
}

#[test]
fn a_backend_that_is_wrong_for_good_is_overruled_and_the_run_goes_on() {
    let (model, truth) = models(false).next().unwrap();
    for algorithm in crate::ALGORITHMS {
        let solves = run(&model, algorithm, Fault::Fails, 0..0).1;
        for planned in
            [Fault::Says(Verdict::Unsure), Fault::Says(Verdict::Infeasible), Fault::NotANumber, Fault::Maximizes]
        {
            let (front, _) = run(&model, algorithm, planned, solves / 2..usize::MAX);
            assert_eq!(disagreement(&model, &front, &truth), None, "{algorithm}, {planned:?}");
            assert!(
                front.stats.corrections > 0 || planned == Fault::Says(Verdict::Infeasible),
                "{algorithm}, {planned:?}"
            );
        }
    }
}

#[test]
fn slips_in_big_m_rows_are_branched_around() {
    let mut extra_solves = 0;
    for (model, truth) in models(true).take(15) {
        let [checked, (front, solves)] =
            [Fault::Slips, Fault::SlipsUnchecked].map(|fault| run(&model, Algorithm::SegmentTest, fault, 0..0));
        let by_chords = run(&model, Algorithm::ChordTest, Fault::SlipsUnchecked, 0..0).0;
        for front in [checked.0, front, by_chords] {
            assert_eq!(disagreement(&model, &front, &truth), None, "{}", crate::as_text(&model));
        }
        extra_solves += solves.saturating_sub(run(&model, Algorithm::SegmentTest, Fault::Fails, 0..0).1);
    }
    assert!(extra_solves > 100);
}

#[test]
fn no_lasting_fault_gives_a_wrong_discrete_front_or_best_point_or_nadir() {
    let model = nondom_families::knapsack(9, 3, 1);
    let ask = |question: usize, fault: Fault, when: std::ops::Range<usize>| {
        let (backend, mut settings) = (
            Faulty { fault, when, solves: Arc::default(), slipping_rows: Vec::new() },
            nondom_testkit::without_diagram(),
        );
        settings.threads = Some(1);
        settings.algorithm =
            [Algorithm::Boxes, Algorithm::Boxes, Algorithm::Dsa, Algorithm::DsaM, Algorithm::Jorge][question];
        let front = match question {
            0 => solve(&model, &backend, &settings),
            1 => nondom_core::nadir(&model, &backend, &settings),
            _ => nondom_core::optimize(&model, &backend, &settings, &[-3.0, 1.0, -7.0]),
        };
        let front = front.unwrap();
        (front.status, nondom_testkit::discrete::points(&front), backend.solves.load(Ordering::Relaxed))
    };
    let verdicts = [Verdict::Stopped, Verdict::Infeasible, Verdict::UnboundedIfFeasible].map(Fault::Says);
    for question in 0..5 {
        let (_, right, solves) = ask(question, Fault::Fails, 0..0);
        for planned in
            verdicts.into_iter().chain([Fault::Fails, Fault::Garbles, Fault::Stale, Fault::Maximizes, Fault::Lazy])
        {
            for first in 0..solves {
                let (status, points, _) = ask(question, planned, first..usize::MAX);
                assert!(
                    status != Status::Complete || points == right,
                    "question {question}, {planned:?} from {first}: {points:?}"
                );
            }
        }
    }
}

#[test]
fn the_proofs_of_a_run_that_failed_are_not_resumed() {
    let (model, mut failures) = (crate::generated(16, 1), 0);
    let exact = crate::solve_with(&model, |_| ());
    for first in (10..200).step_by(10) {
        let mut settings = nondom_testkit::without_diagram();
        (settings.algorithm, settings.threads) = (Algorithm::SegmentTest, Some(1));
        settings.checkpoint = Some(nondom_core::Checkpoint::default());
        let backend =
            Faulty { fault: Fault::Lazy, when: first..usize::MAX, solves: Arc::default(), slipping_rows: Vec::new() };
        // The run fails, and then goes on from its own checkpoint with every answer checked.
        let recovered = solve(&model, &backend, &settings).unwrap();
        crate::assert_same(&recovered, &exact, &first.to_string());
        failures += usize::from(recovered.stats.corrections > 0);
        crate::assert_same(&solve(&model, &Builtin, &settings).unwrap(), &exact, &first.to_string());
    }
    assert!(failures > 3);
}

/// The kernel cannot finish these programs, so the liar gets its turns, long after it was loaded.
#[test]
fn a_backend_beside_the_kernel_is_checked_like_any_other() {
    let cases = [
        (Fault::Says(Verdict::Infeasible), 0, 1),
        (Fault::Garbles, 3, 2),
        (Fault::Maximizes, 1, 2),
        (Fault::Lazy, 5, 1),
    ];
    std::thread::scope(|scope| {
        for (fault, first, threads) in cases {
            scope.spawn(move || {
                let liar = Faulty { fault, when: first..usize::MAX, solves: Arc::default(), slipping_rows: Vec::new() };
                let mut settings = nondom_testkit::without_diagram();
                settings.threads = Some(threads);
                let (interrupt, solves) = (settings.interrupt.clone(), liar.solves.clone());
                let (model, truth) =
                    (crate::auto::trapped_knapsack(1), discrete::front(&nondom_families::knapsack(8, 3, 1)));
                // Once it is overruled, the kernel is left with what it cannot finish.
                let watch = scope.spawn(move || {
                    while solves.load(Ordering::Relaxed) <= first {
                        std::thread::sleep(std::time::Duration::from_millis(10));
                    }
                    std::thread::sleep(std::time::Duration::from_secs(1));
                    interrupt.raise();
                });
                let front = solve(&model, nondom_core::Backends::first_of([&liar as _]), &settings).unwrap();
                watch.join().unwrap();
                assert!(front.status != Status::Complete || discrete::sorted_points(&front) == truth, "{fault:?}");
            });
        }
    });
}
