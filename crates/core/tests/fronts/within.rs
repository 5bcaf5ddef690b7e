//! `within` gives the part of the true front that is close to some best values, and a gap that refers to that part.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use fastrand::Rng;
use nondom_core::oracle::{Answer, Backend, Bounds, Capabilities, Oracle, OracleError, Request, Verdict};
use nondom_core::{
    Allowance, Builtin, Checkpoint, Constraint, Front, Model, ObjectiveRange, Settings, Status, StopCause, merge,
    nadir, solve, verify,
};
use nondom_families::{knapsack, lot_sizing};
use nondom_testkit::brute_force::{Truth, truth};
use nondom_testkit::checks::fault;
use nondom_testkit::random::Recipe;
use nondom_testkit::shape::Shape;
use nondom_testkit::space::Space;
use nondom_testkit::{discrete, seeds};

use crate::absolute_gap::stages;
use crate::anytime::{discrete_gap, false_claim, small_case};
use crate::auto::trapped_knapsack;
use crate::ranges::cut;
use crate::{ALGORITHMS, as_text, assert_same, generated, lp, solve_with};

/// An allowance on some objectives, and the cap of each when it is minimised.
fn allowances(random: &mut Rng, model: &Model, best: &[f64]) -> (Vec<Allowance>, Vec<(usize, f64)>) {
    let first = random.usize(..best.len());
    let chosen: Vec<usize> = (0..best.len()).filter(|&k| k == first || random.u8(..4) == 0).collect();
    let allowance = |k: usize| {
        let (name, size) = (&model.objectives[k].name, [0.0, 0.25, 0.5, 1.0, 2.0][random.usize(..5)]);
        match random.bool() {
            true => (Allowance::share(name, size), (k, best[k] + size * best[k].abs())),
            false => (Allowance::amount(name, 12.0 * size), (k, best[k] + 12.0 * size)),
        }
    };
    chosen.into_iter().map(allowance).unzip()
}

fn in_the_plane(seed: u64, model: &Model, whole: &Shape) -> (Vec<Allowance>, Shape) {
    let best = [0, 1].map(|k| whole.points().map(|z| z[k]).fold(f64::MAX, f64::min));
    let (within, caps) = allowances(&mut Rng::with_seed(!seed), model, &best);
    (within, caps.iter().fold(whole.clone(), |shape, &(k, cap)| cut(&shape, k, -1.0, cap)))
}

fn in_the_lattice(seed: u64, model: &Model) -> Option<(Vec<Allowance>, Vec<Vec<i64>>)> {
    let mut points = discrete::front(model);
    let value = |z: &Vec<i64>, k: usize| model.objectives[k].sense.sign() * z[k] as f64 / 100.0;
    let best = (0..model.objectives.len()).map(|k| points.iter().map(|z| value(z, k)).reduce(f64::min));
    let (within, caps) = allowances(&mut Rng::with_seed(!seed), model, &best.collect::<Option<Vec<f64>>>()?);
    points.retain(|z| caps.iter().all(|&(k, cap)| value(z, k) <= cap + 1e-9));
    Some((within, points))
}

#[track_caller]
fn assert_is_part(model: &Model, front: &Front, part: &Shape, seed: u64) {
    let difference = Shape::of(front).difference(part, part.ranges().map(|range| 1e-7 * range.max(1.0)));
    let found = (front.status, difference, fault(model, front));
    assert_eq!(found, (Status::Complete, None, None), "seed {seed} {front:?}\n{}", as_text(model));
}

#[test]
fn with_two_objectives_it_is_a_cut_of_the_exact_front() {
    let mut shortened = 0;
    for seed in seeds(500) {
        let model = if seed % 2 == 0 { Recipe::MIXED } else { Recipe::TIES }.model(&mut Rng::with_seed(seed));
        let Truth::Front(whole) = truth(&model) else { continue };
        let (within, part) = in_the_plane(seed, &model, &whole);
        let algorithm = ALGORITHMS.get(seed as usize % 11).copied().unwrap_or_default();
        let front = solve_with(&model, |settings| (settings.within, settings.algorithm) = (within, algorithm));
        assert_is_part(&model, &front, &part, seed);
        shortened += usize::from(part != whole && !part.0.is_empty());
    }
    assert!(shortened > 100 || seeds(2).count() == 1, "{shortened}");
}

#[test]
fn with_discrete_objectives_it_is_a_part_of_the_enumeration_and_so_is_its_gap() {
    for seed in seeds(300) {
        let model = discrete::model(&mut Rng::with_seed(seed), 2 + seed as usize % 4);
        let Some((within, part)) = in_the_lattice(seed, &model) else { continue };
        let [exact, rough] = [0.0, 0.3].map(|gap| {
            solve_with(&model, |settings| {
                (settings.within, settings.gap, settings.diagram_memory) = (within.clone(), gap, seed % 3 / 2 * 100);
            })
        });
        assert_eq!((exact.status, &discrete::sorted_points(&exact)), (Status::Complete, &part), "seed {seed}");
        let gap = rough.gap.unwrap_or(0.0);
        assert!(gap <= 0.3 && discrete_gap(&model, &discrete::points(&rough), &part) <= gap + 1e-9, "seed {seed}");
    }
}

#[test]
fn with_three_mixed_objectives_it_is_the_front_of_the_capped_model() {
    for seed in seeds(60) {
        let random = &mut Rng::with_seed(seed);
        let model = Recipe::MIXED.model_with(random, 3);
        let whole = solve_with(&model, |_| ());
        let values = |k: usize| whole.pieces.iter().flat_map(|piece| &piece.vertices).map(move |vertex| vertex.z[k]);
        let (k, amount) = (random.usize(..3), f64::from(random.u8(1..12)));
        let (objective, sign) = (&model.objectives[k], model.objectives[k].sense.sign());
        let Some(best) = values(k).map(|value| sign * value).reduce(f64::min) else { continue };
        let mut capped = model.clone();
        let terms = objective.terms.iter().map(|&(column, value)| (column, sign * value)).collect();
        let upper = best + amount - sign * objective.constant;
        capped.constraints.push(Constraint::new("cap", f64::NEG_INFINITY, terms, upper));
        let front = solve_with(&model, |settings| settings.within = vec![Allowance::amount(&objective.name, amount)]);
        let disagreement = Space::of(&capped).unwrap().disagreement(&capped, &front, random);
        assert_eq!((front.status, disagreement), (Status::Complete, None), "seed {seed}\n{}", as_text(&capped));
    }
}

#[test]
fn at_every_stage_the_gap_is_a_share_of_the_ranges_of_the_part() {
    let mut bounded = 0;
    for (seed, (model, whole)) in seeds(150).filter_map(|seed| Some((seed, small_case(seed)?))) {
        let (within, part) = in_the_plane(seed, &model, &whole);
        let points = (seed % 5 == 0).then_some(3);
        for front in stages(&model, |settings| (settings.within, settings.points) = (within.clone(), points)) {
            assert_eq!(false_claim(&model, &front, &part, &part), None, "seed {seed}\n{}", as_text(&model));
            assert!(!front.pieces.is_empty() || within.len() > 1, "seed {seed}");
            bounded += usize::from(front.gap.is_some_and(|gap| gap < 1.0));
        }
    }
    assert!(bounded > 30 || seeds(2).count() == 1, "{bounded}");
}

/// Its first mixed-integer solve is stopped, with any solution at all.
#[derive(Default)]
struct Hasty(Arc<AtomicBool>);

struct HastyOracle {
    inner: Box<dyn Oracle>,
    costs: Vec<f64>,
    has_stopped: Arc<AtomicBool>,
}

impl Backend for Hasty {
    fn name(&self) -> &'static str {
        "hasty"
    }

    fn version(&self) -> Option<String> {
        None
    }

    fn capabilities(&self) -> Capabilities {
        Builtin.capabilities()
    }

    fn load(&self, program: &Model, options: &[(String, String)]) -> Result<Box<dyn Oracle>, OracleError> {
        Ok(Box::new(HastyOracle {
            inner: Builtin.load(program, options)?,
            costs: Vec::new(),
            has_stopped: self.0.clone(),
        }))
    }
}

impl Oracle for HastyOracle {
    fn set_objective(&mut self, costs: &[f64]) -> Result<(), OracleError> {
        self.costs = costs.into();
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
        if request.relaxed || self.has_stopped.swap(true, Ordering::Relaxed) {
            return self.inner.solve(request);
        }
        self.inner.set_objective(&vec![0.0; self.costs.len()])?;
        let mut answer = Answer::new(Verdict::Stopped);
        answer.values = self.inner.solve(&Request::default())?.values;
        self.inner.set_objective(&self.costs)?;
        Ok(answer)
    }
}

fn hastily(model: &Model, change: impl FnOnce(&mut Settings)) -> Front {
    let mut settings = nondom_testkit::without_diagram();
    settings.threads = Some(1);
    change(&mut settings);
    solve(model, &Hasty::default(), &settings).unwrap()
}

#[test]
fn a_cap_from_a_poor_solution_is_corrected_before_the_front_is_complete() {
    for (seed, (model, whole)) in seeds(200).filter_map(|seed| Some((seed, small_case(seed)?))) {
        let (within, part) = in_the_plane(seed, &model, &whole);
        assert_is_part(&model, &hastily(&model, |settings| settings.within = within), &part, seed);
    }
}

#[test]
fn a_run_with_a_gap_or_a_checkpoint_moves_a_cap_that_it_has_far_passed() {
    let model = knapsack(30, 2, 1);
    let (within, checkpoint) = (vec![Allowance::share(&model.objectives[0].name, 0.1)], Checkpoint::default());
    let exact = solve_with(&model, |settings| settings.within = within.clone());
    let rough = hastily(&model, |settings| (settings.within, settings.gap) = (within.clone(), 0.1));
    assert_eq!(rough.objectives, exact.objectives);

    let stopped = hastily(&model, |settings| {
        (settings.within, settings.checkpoint) = (within.clone(), Some(checkpoint.clone()));
        crate::interrupt_after(settings, 3);
    });
    assert!(stopped.status == Status::Partial && !stopped.objectives[0].within.unwrap().proven);
    let resumed = solve_with(&model, |settings| {
        (settings.within, settings.checkpoint) = (within.clone(), Some(checkpoint.clone()));
        crate::interrupt_after(settings, 0);
    });
    assert_eq!(resumed.objectives, exact.objectives);
}

#[test]
fn a_run_with_a_time_limit_moves_a_poor_cap_after_a_trial() {
    let model = lot_sizing(12, 12, 1);
    let front = hastily(&model, |settings| {
        settings.within = vec![Allowance::share(&model.objectives[0].name, 0.1)];
        settings.time_limit = Some(Duration::from_secs(3));
    });
    let poor = hastily(&model, |settings| {
        settings.within = vec![Allowance::share(&model.objectives[0].name, 0.1)];
        crate::interrupt_after(settings, 0);
    });
    let [moved, first] = [&front, &poor].map(|own| own.objectives[0].range.1);
    assert_eq!((&front.stop_cause, fault(&model, &front)), (&Some(StopCause::TimeLimit), None));
    assert!(
        moved < first && front.pieces.iter().all(|piece| piece.vertices[0].z[0] <= moved + 1e-6),
        "{moved} {first}"
    );
}

#[test]
fn a_best_value_that_cannot_be_proven_takes_only_a_share_of_the_time() {
    let (model, started) = (trapped_knapsack(1), Instant::now());
    let front = solve_with(&model, |settings| {
        settings.within = vec![Allowance::share(&model.objectives[0].name, 0.5)];
        settings.time_limit = Some(Duration::from_millis(500));
    });
    assert_eq!((&front.stop_cause, fault(&model, &front)), (&Some(StopCause::TimeLimit), None));
    let within = front.objectives[0].within.unwrap();
    assert!(within.best.is_some() && !within.proven && !front.pieces.is_empty() && started.elapsed().as_secs() < 30);
}

#[test]
fn ranges_checkpoints_shards_and_verify_keep_to_the_part() {
    for model in [generated(30, 1), lot_sizing(2, 5, 1), knapsack(20, 3, 1)] {
        let whole = solve_with(&model, |_| ());
        let values = whole.pieces.iter().flat_map(|piece| &piece.vertices).map(|vertex| vertex.z[1]);
        let (low, high) = (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max));
        let name = &model.objectives[1].name;
        let part_with = |change: &dyn Fn(&mut Settings)| {
            solve_with(&model, |settings| {
                settings.within = vec![Allowance::amount(name, 0.61 * (high - low))];
                change(settings);
            })
        };
        let part = part_with(&|_| ());
        let in_range = |(lower, upper): (f64, f64)| vec![ObjectiveRange::new(name, lower, upper)];
        assert_same(&part, &solve_with(&model, |settings| settings.ranges = in_range(part.objectives[1].range)), "");
        let inner =
            part_with(&|settings| settings.ranges = in_range((low + 0.1 * (high - low), high - 0.1 * (high - low))));
        assert_same(&inner, &solve_with(&model, |settings| settings.ranges = in_range(inner.objectives[1].range)), "");

        let checkpoint = Checkpoint::default();
        let kept = |settings: &mut Settings| settings.checkpoint = Some(checkpoint.clone());
        let [first, again] = [(); 2].map(|()| part_with(&kept));
        assert_same(&again, &part, "resumed");
        assert!(again.stats.nodes + again.stats.milp_solves < (first.stats.nodes + first.stats.milp_solves) / 2);
        assert_same(&solve_with(&model, kept), &whole, "the proofs of a part are not those of the whole");

        let shard = |name: &str, is_stopped: bool| {
            let limit = is_stopped.then_some(Duration::ZERO);
            (name.to_owned(), part_with(&|settings| (settings.shard, settings.time_limit) = (name.parse().ok(), limit)))
        };
        let [merged, halved] =
            [true, false].map(|is_whole| merge(vec![shard("1/2", !is_whole), shard("2/2", false)]).unwrap());
        assert_same(&merged, &part, "merged");
        assert_eq!((halved.status, &halved.objectives), (Status::Partial, &part.objectives));

        let faults =
            |front: &Front| verify(&model, front, &Builtin, &Settings::default(), u64::MAX).unwrap().faults().count();
        let mut boastful = part_with(&|settings| settings.points = Some(2));
        assert_eq!([&part, &boastful].map(faults), [0, 0]);
        boastful.gap = Some(1e-3);
        assert_eq!(faults(&boastful), 1);
    }
}

#[test]
fn a_bad_allowance_is_refused_and_only_its_own_objective_must_be_bounded() {
    let model = lp("Min\n cost: x + 10\n co2: - x\nEnd");
    let settings = |texts: &[&str]| {
        let mut settings = Settings::default();
        settings.within = texts.iter().map(|text| text.parse().unwrap()).collect();
        settings
    };
    let front = solve(&model, &Builtin, &settings(&["cost:50%"])).unwrap();
    assert_eq!((front.status, &front.pieces[0].vertices[1].z), (Status::Complete, &vec![15.0, -5.0]));
    assert_eq!(solve(&model, &Builtin, &settings(&["co2:5"])).unwrap().unbounded_objective, Some(1));
    let mut apart = settings(&["cost:1"]);
    apart.ranges = vec![ObjectiveRange::new("cost", 12.0, 13.0)];
    for (settings, cause) in [
        (settings(&["price:5"]), "the objectives are cost, co2"),
        (settings(&["cost:5", "cost:1%"]), "names `cost` twice"),
        (settings(&["cost:-5%"]), "within -5% of its best"),
        (settings(&["cost:nan"]), "must be 0 or more"),
        (apart, "run from 10 to 11"),
    ] {
        let error = solve(&model, &Builtin, &settings).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert!(nadir(&model, &Builtin, &settings(&["cost:1"])).unwrap_err().to_string().contains("only `solve`"));
    assert!(["cost", ":5", "cost:", "cost:much"].iter().all(|text| text.parse::<Allowance>().is_err()));
}
