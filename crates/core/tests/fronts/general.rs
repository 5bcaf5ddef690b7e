//! General constraints, against the exact front of each of their cases.

use fastrand::Rng;
use nondom_core::Builtin;
use nondom_core::{
    Algorithm, Condition, Constraint, Front, Model, Objective, Preference, Rule, Sense, Settings, Shard, Solution,
    Solutions, Status, Variable, merge, recompute, reformulate, solve, verify,
};
use nondom_testkit::brute_force::{Truth, truth};
use nondom_testkit::shape::Shape;
use nondom_testkit::{as_text, seeds};

use crate::{lp, solve_with};

const NONE: f64 = f64::INFINITY;

fn row(lower: f64, terms: &[(usize, f64)], upper: f64) -> Constraint {
    Constraint::new("case", lower, terms.into(), upper)
}

fn fixed(column: usize, value: f64) -> Constraint {
    row(value, &[(column, 1.0)], value)
}

/// The polyhedra whose union a rule is. They need no bounds and no further variables.
fn cases(rule: &Rule) -> Vec<Vec<Constraint>> {
    let set = |members: &[usize], width: usize| -> Vec<Vec<Constraint>> {
        let outside = |first: usize| (0..members.len()).filter(move |place| !(first..first + width).contains(place));
        (0..members.len()).map(|first| outside(first).map(|place| fixed(members[place], 0.0)).collect()).collect()
    };
    let greatest = |result: (usize, f64), operands: Vec<(Vec<(usize, f64)>, f64)>| -> Vec<Vec<Constraint>> {
        let case = |chosen: usize| {
            let each = operands.iter().enumerate().map(|(place, (negated, constant))| {
                row(*constant, &[negated, &[result][..]].concat(), if place == chosen { *constant } else { NONE })
            });
            each.collect()
        };
        (0..operands.len()).map(case).collect()
    };
    let extremum = |sign: f64, result: usize, operands: &[usize], constant: Option<f64>| {
        let variables = operands.iter().map(|&column| (vec![(column, -sign)], 0.0));
        greatest((result, sign), variables.chain(constant.map(|value| (Vec::new(), sign * value))).collect())
    };
    let switch = |own: &Condition, value: bool| vec![fixed(own.switch, value.into())];
    match *rule {
        Rule::Sos1(ref members) => set(members, 1),
        Rule::Sos2(ref members) => set(members, 2),
        Rule::SemiContinuous { variable, lower, upper } => {
            vec![vec![fixed(variable, 0.0)], vec![row(lower, &[(variable, 1.0)], upper)]]
        }
        Rule::Indicator(ref own) => vec![switch(own, !own.value), vec![row(own.lower, &own.terms, own.upper)]],
        Rule::OnlyIf(ref own) => {
            let outside = [row(-NONE, &own.terms, own.lower - 1.0), row(own.upper + 1.0, &own.terms, NONE)];
            let possible = outside.into_iter().filter(|own| own.lower != own.upper).map(|own| vec![own]);
            possible.chain([switch(own, own.value)]).collect()
        }
        Rule::Max { result, ref operands, constant } => extremum(1.0, result, operands, constant),
        Rule::Min { result, ref operands, constant } => extremum(-1.0, result, operands, constant),
        Rule::Abs { result, argument } => {
            greatest((result, 1.0), [1.0, -1.0].map(|sign| (vec![(argument, sign)], 0.0)).into())
        }
        Rule::Piecewise { result, argument, ref points } => {
            let piece = |(index, pair): (usize, &[(f64, f64)])| {
                let [(x, y), (to_x, to_y)] = [pair[0], pair[1]];
                if x == to_x {
                    return [y, to_y].map(|end| vec![fixed(argument, x), fixed(result, end)]).to_vec();
                }
                let level = (to_x - x) * y - (to_y - y) * x;
                let (from, to) =
                    (if index == 0 { -NONE } else { x }, if index + 2 == points.len() { NONE } else { to_x });
                vec![vec![
                    row(level, &[(result, to_x - x), (argument, y - to_y)], level),
                    row(from, &[(argument, 1.0)], to),
                ]]
            };
            points.windows(2).enumerate().flat_map(piece).collect()
        }
        _ => unreachable!(),
    }
}

/// Column 0 is binary, and 1 an integer. Some of the others are bounded only by rows, or by a general constraint.
fn random_model(random: &mut Rng) -> Model {
    let mut model = Model::default();
    let number = |random: &mut Rng| f64::from(random.i8(-8..=8)) / 2.0;
    model.variables.extend([Variable::binary("on"), Variable::integer("n", -1.0, 2.0)]);
    model.variables.extend((2..4).map(|j| Variable::continuous(format!("x{j}"), -NONE, NONE)));
    for sign in [1.0, -1.0] {
        model.constraints.push(row(-f64::from(random.u8(..5)), &[(2, 1.0), (3, sign)], f64::from(random.u8(1..6))));
    }
    if random.u8(..3) == 0 {
        model.constraints.push(fixed(0, random.bool().into()));
    }
    for _ in 0..random.usize(1..=3) {
        let mut columns: Vec<usize> = (0..model.variables.len()).collect();
        random.shuffle(&mut columns);
        columns.truncate(random.usize(1..=4));
        let (kind, result, argument) = (random.u8(..9), model.variables.len(), columns[0]);
        let (constant, side, value) = (random.bool().then(|| number(random)), number(random).round(), random.bool());
        let (lower, upper) = [(side, NONE), (-NONE, side), (side, side), (side, side + 1.0)][random.usize(..4)];
        if kind >= 4 {
            model.add_variable(Variable::continuous(format!("y{result}"), -NONE, NONE));
        }
        let rule = match kind {
            0 => Rule::Sos1(columns),
            1 => Rule::Sos2(columns),
            2 => {
                let terms = columns.iter().map(|&column| (column, number(random))).collect();
                Rule::Indicator(Condition::new(0, value, lower, terms, upper))
            }
            3 => Rule::OnlyIf(Condition::new(0, value, lower, vec![(1, 2.0)], upper)),
            4 => Rule::SemiContinuous { variable: result, lower: side, upper: side + 1.5 },
            5 => Rule::Max { result, operands: columns, constant },
            6 => Rule::Min { result, operands: columns, constant },
            7 => Rule::Abs { result, argument },
            _ => {
                let mut xs: Vec<f64> = (0..random.usize(2..6)).map(|_| f64::from(random.i8(-3..=3))).collect();
                xs.sort_by(f64::total_cmp);
                Rule::Piecewise { result, argument, points: xs.into_iter().map(|x| (x, number(random))).collect() }
            }
        };
        model.add_general(format!("g{}", model.general_constraints.len()), rule);
    }
    for name in ["f", "g"] {
        let terms = (0..model.variables.len()).map(|column| (column, number(random))).collect();
        model.objectives.push(Objective::new(name, Sense::Min, terms));
    }
    model
}

fn fronts_of_the_cases(model: &Model) -> Vec<Shape> {
    let mut plain = model.clone();
    let generals = std::mem::take(&mut plain.general_constraints);
    let all = generals.iter().fold(vec![plain], |models, general| {
        let with = |model: &Model, rows: Vec<Constraint>| {
            let mut model = model.clone();
            model.constraints.extend(rows);
            model
        };
        models.iter().flat_map(|model| cases(&general.rule).into_iter().map(move |rows| with(model, rows))).collect()
    });
    all.iter().filter_map(|case| if let Truth::Front(shape) = truth(case) { Some(shape) } else { None }).collect()
}

#[track_caller]
fn assert_verified(model: &Model, front: &Front) {
    let verification = verify(model, front, &Builtin, &Settings::default(), u64::MAX).unwrap();
    assert!(verification.faults().next().is_none() && verification.is_exhaustive, "{verification:?}\n{model:?}");
}

#[track_caller]
fn assert_best_of_the_cases(model: &Model, front: &Front, seed: u64) {
    let cases = fronts_of_the_cases(model);
    let context = format!("seed {seed}: {:?}\n{}", model.general_constraints, as_text(&reformulate(model).unwrap()));
    assert_eq!(front.status, if cases.is_empty() { Status::Infeasible } else { Status::Complete }, "{context}");
    assert!(front.variables.iter().eq(model.variables.iter().map(|own| &own.name)) && front.integers == [0, 1]);
    let own = Shape::of(front);
    let samples = |shape: &Shape| {
        let ends: Vec<[f64; 2]> = shape.points().collect();
        let middles = ends.chunks(2).map(|pair| [0, 1].map(|k| 0.4 * pair[0][k] + 0.6 * pair[1][k]));
        middles.chain(ends.iter().copied()).collect::<Vec<[f64; 2]>>()
    };
    assert!(cases.iter().flat_map(samples).all(|z| own.covers(z, [1e-6; 2])), "a point is missing: {context}");
    let is_reached = |z| cases.iter().any(|case| case.covers(z, [1e-6; 2]));
    assert!(samples(&own).into_iter().all(is_reached), "a point is too good: {context}");
    assert_verified(model, front);
}

#[test]
fn the_front_is_the_best_of_the_cases_and_has_no_helper() {
    let mut with_several_pieces = 0;
    for seed in seeds(250) {
        let model = random_model(&mut Rng::with_seed(seed));
        let front = solve_with(&model, |_| ());
        assert_best_of_the_cases(&model, &front, seed);
        with_several_pieces += u64::from(front.pieces.len() > 1);
    }
    assert!(with_several_pieces >= seeds(250).count() as u64 / 2);
}

/// Four flows with no upper bounds meet two demands. A small coefficient takes a flow past the first block, and a flow may
/// be free of charge in some objectives.
fn unbounded_model(random: &mut Rng, objectives: usize) -> Model {
    let mut model = Model::default();
    model.variables.extend([Variable::binary("on"), Variable::integer("n", 0.0, 2.0)]);
    model.variables.extend((2..6).map(|j| Variable::continuous(format!("x{j}"), 0.0, NONE)));
    let yields = [0.0, 0.015625, 0.5, 1.0, 1.0, 2.0, 3.0];
    for _ in 0..2 {
        let terms: Vec<(usize, f64)> = (1..6).map(|column| (column, yields[random.usize(..yields.len())])).collect();
        model.constraints.push(row(f64::from(random.u8(3..10)), &terms, NONE));
    }
    for number in 0..random.usize(1..=3) {
        let mut columns: Vec<usize> = (2..6).collect();
        random.shuffle(&mut columns);
        let (side, [a, b]) = (f64::from(random.u8(..6)), [columns[0], columns[1]]);
        let rule = match random.u8(..6) {
            0 => Rule::Sos1(columns[..random.usize(2..=4)].into()),
            1 => Rule::Sos2(columns),
            2 => Rule::Indicator(Condition::new(0, random.bool(), -NONE, vec![(a, 1.0), (b, 2.0)], side)),
            3 => Rule::Indicator(Condition::new(0, random.bool(), side - 2.0, vec![(a, 1.0), (b, -1.0)], side - 2.0)),
            4 => Rule::SemiContinuous { variable: a, lower: 2.0 * side, upper: NONE },
            _ => Rule::Max { result: a, operands: columns[1..3].into(), constant: None },
        };
        model.add_general(format!("g{number}"), rule);
    }
    for k in 0..objectives {
        let costs = (0..6).map(|column| (column, f64::from(random.i8(if column < 2 { -4 } else { 0 }..=6))));
        model.objectives.push(Objective::new(format!("f{k}"), Sense::Min, costs.collect()));
    }
    model
}

#[test]
fn variables_with_no_bounds_have_the_front_of_their_cases() {
    let (mut with_pairs, mut with_several_pieces) = (0, 0);
    for seed in seeds(400) {
        let model = unbounded_model(&mut Rng::with_seed(seed), 2);
        let front = solve_with(&model, |settings| {
            settings.without = crate::eager_if(seed % 4 < 2);
            settings.algorithm = [Algorithm::Auto, Algorithm::SegmentTest, Algorithm::ChordTest][seed as usize % 3];
        });
        assert_best_of_the_cases(&model, &front, seed);
        let gap = solve_with(&model, |settings| settings.gap = 0.05);
        if front.status == Status::Complete {
            let exact = Shape::of(&front);
            assert_eq!(crate::anytime::false_claim(&model, &gap, &exact, &exact), None, "seed {seed}");
        }
        with_pairs += u64::from(reformulate(&model).unwrap().exclusive_pairs().count() > 0);
        with_several_pieces += u64::from(front.pieces.len() > 1);
    }
    assert!(
        (with_pairs > 250 && with_several_pieces > 150) || seeds(2).count() == 1,
        "{with_pairs} {with_several_pieces}"
    );
}

/// No vertex of these models has a flow near the bound.
#[test]
fn with_three_objectives_a_far_bound_changes_nothing() {
    for seed in seeds(40) {
        let model = unbounded_model(&mut Rng::with_seed(seed), 3);
        let mut bounded = model.clone();
        bounded.variables[2..].iter_mut().for_each(|flow| flow.upper = 1e5);
        let mut front = solve_with(&model, |_| ());
        assert_ne!(front.status, Status::Partial, "seed {seed}");
        front.fingerprint = bounded.fingerprint();
        assert_verified(&bounded, &front);
    }
}

const START: &str = "Min\n f: x\n g: - y\nst\n";

#[test]
fn a_bound_may_follow_only_from_the_cases() {
    let bodies = [
        // As docplex writes `abs` and `max`.
        " up - down - x = 0\n up + down - y = 0\nBounds\n -1 <= x <= 3\nSOS\n S1:: up:1 down:2",
        " y - x >= 0\n y + x >= 0\n a + b + c = 1\n a = 1 -> y - x <= 0\n b = 1 -> y + x <= 0\n c = 1 -> y <= 0\n\
         Bounds\n -1 <= x <= 3\nBinaries\n a b c",
        // Only a linear program bounds x.
        " x + z <= 3\n x - z <= 3\n x + w >= -1\n x - w >= -1\n up - down - x = 0\n up + down - y = 0\n\
         Bounds\n x free\n z free\n w free\nSOS\n S1:: up:1 down:2",
    ];
    for body in bodies {
        let front = solve_with(&lp(&format!("{START}{body}\nEnd")), |_| ());
        let vertices = front.pieces.iter().flat_map(|piece| &piece.vertices).map(|own| (own.z.clone(), own.open));
        let expected = [(vec![-1.0, -1.0], false), (vec![1.0, -1.0], true), (vec![3.0, -3.0], false)];
        assert_eq!(vertices.collect::<Vec<_>>(), expected, "{body}");
    }
}

/// Without the constraint, an objective has no bound here. A piecewise-linear function needs one in any case.
#[test]
fn a_bound_that_does_not_follow_is_asked_for_by_name() {
    for (body, message) in [
        (" i: b = 1 -> y - x <= 0\nBounds\n x <= 1", "the indicator constraint `i` needs an upper bound on `y`"),
        ("Bounds\n -inf <= x <= 1\n y <= 1\nSOS\n s: S1:: x:1 y:2", "SOS1 constraint `s` needs a lower bound on `x`"),
        ("Bounds\n y >= 2\nSemi\n y", "needs an upper bound on `y`"),
        ("General Constraints\n m: y = MAX ( x , 1 )", "needs an upper bound on `x`"),
        ("General Constraints\n p: y = PWL ( x ) : (0, 0) (1, 1) (2, 1)", "needs an upper bound on `x`"),
    ] {
        let error = solve(&lp(&format!("{START}{body}\nEnd")), &Builtin, &Settings::default()).unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
    }
}

#[test]
fn a_semi_continuous_variable_may_go_down_without_end() {
    let mut model = lp("Min\n f: - x\n g: y\nst\n y - x >= 5\nBounds\n -inf <= x <= 0\nEnd");
    model.constraints[0] = row(5.0, &[(0, -0.01), (1, 1.0)], NONE);
    model.add_general("off or low", Rule::SemiContinuous { variable: 0, lower: -NONE, upper: -300.0 });
    let front = solve_with(&model, |_| ());
    let found: Vec<&[f64]> = front.pieces.iter().flat_map(|piece| &piece.vertices).map(|own| &own.z[..]).collect();
    assert_eq!(found, [[0.0, 5.0], [300.0, 2.0], [500.0, 0.0]]);
}

/// Its front is one line, but solutions on its two halves do not mix.
fn two_halves() -> Model {
    lp(&format!("{START} y - x = 0\nBounds\n -1 <= x <= 1\n y free\nGeneral Constraints\n size: s = ABS ( x )\nEnd"))
}

#[test]
fn verify_holds_solutions_and_their_mixes_against_the_constraints_as_stated() {
    let (model, settings) = (two_halves(), Settings::default());
    let faults = |front: &Front| verify(&model, front, &Builtin, &settings, 0).unwrap().infeasible.join("; ");
    let mut joined = solve_with(&model, |_| ());
    let mut wrong = joined.clone();
    joined.pieces[0].vertices[1] = joined.pieces.remove(1).vertices.remove(1);
    assert_eq!(faults(&joined), "the middle of piece 0 violates the abs constraint `size`");
    wrong.solutions[0] = Solution::new([(0, -1.0), (1, -1.0), (2, 2.0)]);
    assert!(faults(&wrong).starts_with("solution 0 violates the abs constraint `size`"));
}

#[test]
fn shards_and_solutions_that_were_not_kept_need_no_helpers() {
    let model = two_halves();
    let shard = |index: u32| solve_with(&model, |settings| settings.shard = Some(Shard::new(index, 2).unwrap()));
    assert_verified(&model, &merge([1, 2].map(|index| (index.to_string(), shard(index))).into()).unwrap());
    let bare = solve_with(&model, |settings| settings.solutions = Some(Solutions::None));
    assert_verified(&model, &bare);
    let choice = bare.pick(&[], &Preference::Best("f".into())).unwrap().unwrap();
    let choice = recompute(&model, &bare, &choice, &Builtin, &Settings::default()).unwrap();
    assert_eq!(choice.solution, Solution::new([(0, -1.0), (1, -1.0), (2, 1.0)]));
}

#[test]
fn a_loose_bound_takes_no_digits_from_a_front() {
    let with_bound = |bound: f64| {
        lp(&format!(
            "Min\n f: y + 0.1 s\n g: short\nst\n short + x + s >= 5\n i: b = 0 -> x <= 1.7\n b + s <= 1.9\n\
             Bounds\n -{bound} <= x <= {bound}\n y free\n 0.3 <= s <= {bound}\nSemi\n s\n\
             General Constraints\n y = PWL ( x ) : (-1, 2) (0, 0) (1.3, 3) (2, 3.5) (4, 9)\nEnd"
        ))
    };
    let expected = solve_with(&with_bound(100.0), |_| ());
    assert!(expected.pieces.len() > 3);
    for bound in [1e6, 1e9, 1e12] {
        crate::assert_same(&solve_with(&with_bound(bound), |_| ()), &expected, &format!("{bound:e}"));
    }
}

fn vertices(text: &str) -> Vec<Vec<f64>> {
    let front = solve_with(&lp(&format!("Max\n f: x\n g: y\nst\n{text}\nEnd")), |_| ());
    assert_eq!(front.status, Status::Complete, "{text}");
    front.pieces.into_iter().flat_map(|piece| piece.vertices).map(|vertex| vertex.z).collect()
}

#[test]
fn an_indicator_holds_even_where_it_gives_its_own_bound() {
    assert_eq!(vertices(" x + y <= 10\n b >= 1\n b = 1 -> x <= 4"), [[4.0, 6.0], [0.0, 10.0]]);
    assert_eq!(vertices(" y <= 10\n b = 1 -> x <= 4\n b = 0 -> x <= 4"), [[4.0, 10.0]]);
}

#[test]
fn bounds_that_cross_by_rounding_are_no_proof_that_there_is_no_solution() {
    let text = " x + y <= 10\n x - y <= 4\n y - x <= 4\n x + y >= -10\nBounds\n x free\n y free\n\
                0.30000000000000004 <= u <= 0.3\nGeneral Constraints\n z = MAX ( x , y )";
    let found = vertices(text);
    assert_eq!([&found[0], &found[found.len() - 1]], [&[7.0, 3.0], &[3.0, 7.0]]);
}

#[test]
fn a_loose_bound_takes_no_digits_from_an_indicator() {
    for bound in [1e2, 1e9, 1e12, 1e17] {
        let found = vertices(&format!(
            " y + x - p + n <= 10\n p - n <= 0\n b = 1 -> x <= 4.3\n b = 0 -> y <= 2.7\n\
             Bounds\n x <= {bound}\n y <= {bound}\n p <= {bound}"
        ));
        let expected = [10.0, 0.0, 7.3, 2.7, 4.3, 5.7, 0.0, 10.0];
        let is_right = found.len() == 4 && found.concat().iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-11);
        assert!(is_right, "{bound:e}: {found:?}");
    }
}
