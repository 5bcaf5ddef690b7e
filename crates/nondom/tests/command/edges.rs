//! Data that meet a bound, and huge ranges, on every backend. The right values are worked out by hand.
//!
//! Beside each model is the wrong result that release 0.1.1 wrote for it. Those must never be edited.

use nondom::Front;

use crate::backends::solving_backends;
use crate::numbers::{assert_vertices, on_each_backend};
use crate::{Folder, repository};

fn file(name: &str) -> String {
    std::fs::read_to_string(repository(&format!("crates/nondom/tests/command/samples/edge/{name}"))).unwrap()
}

/// By the default method, and by one that rests on the backend.
#[track_caller]
fn fronts(name: &str, logged: &str) -> Vec<Front> {
    let folder = Folder::with(&file(&format!("{name}.lp")));
    ["solve", "solve --algorithm segment-test"].iter().flat_map(|own| on_each_backend(&folder, own, logged)).collect()
}

#[track_caller]
fn check(name: &str, expected: &[[f64; 2]]) {
    fronts(name, "").iter().for_each(|front| assert_vertices(front, expected, 1e-9));
}

/// The objectives of the plan that `pick` gives for a front.
#[track_caller]
fn picked(front: &Front, words: &str) -> serde_json::Value {
    let folder = Folder::with("");
    nondom::save_front(front, folder.path("out.json")).unwrap();
    serde_json::from_str(&folder.run(&format!("pick out.json --json {words}")).expect(0, "").out).unwrap()
}

#[test]
fn a_bound_that_is_met_exactly_loses_no_plan() {
    check("budget-met-exactly", &[[72_597.07, 0.0], [72_676.28, -100.0]]);
    check("constant-on-left", &[[0.0, 0.0], [1.0, -100.0]]);
    check("tight-at-bound", &[[30_000.0, 30_000.0], [30_005.0, 29_995.0]]);
    check("equality-at-bound", &[[2034.0, 2034.0], [2039.0, 2029.0]]);
    for front in fronts("rounded-at-bound", "the row `need` cannot be met exactly") {
        assert_vertices(&front, &[[0.333_333_33, 0.333_333_33], [5.333_333_33, -4.666_666_67]], 1e-9);
    }
}

#[test]
fn a_miss_in_the_last_digits_gets_no_warning() {
    let folder = Folder::with(&file("rounded-at-bound.lp").replace("0.33333333", "0.3333333333"));
    assert_eq!(folder.run("solve model.lp --backend builtin").expect(0, "").log, "");
}

#[test]
fn a_penalty_of_1e14_loses_no_segment() {
    for front in fronts("penalty-hole", "") {
        let vertices = [[1470.0, 420.0], [1530.0, 390.0], [5e15 + 1440.0, 340.0], [5e15 + 1440.0, 160.0]];
        assert_vertices(&front, &[&vertices[..], &[[1.8e16 + 270.0, 30.0], [2.1e16, 0.0]]].concat(), 1e-6);
        for (budget, co2) in [("1500", 405.0), ("2500000000001305", 365.0)] {
            let plan = picked(&front, &format!("--where cost<={budget} --best co2"));
            assert!((plan["objectives"]["co2"].as_f64().unwrap() - co2).abs() < 1e-6, "{plan}");
        }
    }
}

#[test]
fn a_loose_bound_that_is_reached_blurs_nothing() {
    for front in fronts("loose-bound", "") {
        assert_vertices(&front, &[[-1e12 - 20.0, 2e12 + 30.0], [-20.0, 30.0], [-19.0, 28.5], [21.0, -1.5]], 1e-9);
        assert_eq!(picked(&front, "--where z0<=0 --best z1")["objectives"]["z1"], 14.25);
    }
}

#[test]
fn a_penalty_blurs_nothing_with_three_objectives() {
    for front in on_each_backend(&Folder::with(&file("penalty-in-space.lp")), "solve", "") {
        let points: Vec<&[f64]> = front.pieces.iter().map(|piece| &piece.vertices[0].z[..]).collect();
        assert_eq!(points, [[100.0, 10.0, 10.0], [104.0, 9.0, 1.0], [108.0, 7.0, 7.0], [1e11, 0.0, 0.0]]);
    }
}

#[test]
fn a_tiny_coefficient_counts_on_a_huge_variable() {
    check("tiny-coefficient", &[[0.0, 1.0], [1e13, 0.0]]);
}

#[test]
fn a_jump_has_only_its_ends() {
    for front in fronts("jump", "") {
        assert_vertices(&front, &[[0.0, 0.0], [2.0, -2.0]], 0.0);
        assert_eq!(front.pieces.len(), 2);
    }
}

#[test]
fn verify_catches_the_wrong_fronts_of_a_release_on_every_backend() {
    let faults = [
        ("budget-met-exactly", "(72676.28, -100) are missing"),
        ("constant-on-left", "(1, -100) are missing"),
        ("tight-at-bound", "the model has a front"),
        ("rounded-at-bound", "the model has a front"),
        ("loose-bound", "(-20, 30) are missing"),
        ("penalty-in-space", "(100, 10, 10) are missing"),
        ("tiny-coefficient", "(10000000000000, 0) are missing"),
        ("jump", "violates the piecewise-linear constraint `p`"),
        ("penalty-hole", "are missing"),
    ];
    for ((name, fault), backend) in faults.iter().flat_map(|own| solving_backends().map(move |backend| (own, backend)))
    {
        let folder = Folder::with(&file(&format!("{name}.lp")));
        folder.write("old.json", &file(&format!("{name}.json")));
        let out = folder.run(&format!("verify model.lp old.json --backend {backend}")).expect(1, "").out;
        assert!(out.contains(fault), "{name} on {backend}: {out}");
        if *name == "penalty-hole" {
            let point = out.split("near (").nth(1).and_then(|rest| rest.split(')').next()).unwrap();
            let z: Vec<f64> = point.split(", ").map(|value| value.parse().unwrap()).collect();
            assert!((340.0..389.0).contains(&z[1]) && (z[0] / 1e14 + z[1] - 390.0).abs() < 1e-6, "{out}");
        }
    }
}

#[test]
fn verify_takes_another_solver_than_the_one_that_made_the_result() {
    let folder = Folder::with(&file("tight-at-bound.lp"));
    for backend in solving_backends() {
        folder.run(&format!("solve model.lp --backend {backend} --algorithm segment-test -o out.json")).expect(0, "");
        let out = folder.run("verify model.lp out.json").expect(0, "").out;
        assert_eq!(out.contains(&format!(" on {backend}\n")), solving_backends().count() == 1, "{out}");
    }
}

#[test]
fn integers_with_no_bounds_in_an_equality_have_their_front() {
    let fronts: [(&str, &[[f64; 2]]); 2] = [
        ("endless-integers", &[[0.0, 15.0], [5.0, 0.0]]),
        ("endless-integers-error", &[[1.0, 2.0], [2.0, 1.0], [3.0, 0.0]]),
    ];
    for ((name, expected), backend) in
        fronts.into_iter().flat_map(|own| solving_backends().map(move |name| (own, name)))
    {
        let folder = Folder::with(&file(&format!("{name}.lp")));
        folder.run(&format!("solve model.lp --backend {backend} -o out.json")).expect(0, "");
        assert_vertices(&folder.front("out.json"), expected, 1e-9);
        // The spot checks have no presolve, and would not end.
        folder.run("verify model.lp out.json --checks 0").expect(0, "");
    }
}

/// HiGHS and CBC give way to the built-in solver, unless they are named.
#[test]
fn switches_need_no_bounds_on_a_backend_that_has_ordered_sets() {
    let indicator = "Min\n cost: 2 coal + 5 wind + 3 open\n co2: 3 coal + wind\nst\n coal + wind >= 4\n\
                     shut: open = 0 -> coal <= 0\nBinaries\n open\nEnd\n";
    let cases: [(&str, &[[f64; 2]]); 2] = [
        (&file("unbounded-switch.lp"), &[[12.0, 18.0], [20.0, 4.0]]),
        (indicator, &[[11.0, 12.0], [20.0, 6.0], [20.0, 4.0]]),
    ];
    for (model, expected) in cases {
        let folder = Folder::with(model);
        for backend in solving_backends() {
            let run = folder.run(&format!("solve model.lp --backend {backend} --algorithm segment-test -o out.json"));
            if ["highs", "cbc"].contains(&backend) {
                run.expect(
                    2,
                    "needs an upper bound on `coal`, and none follows from the model; give it one, or choose",
                );
            } else {
                run.expect(0, "");
                assert_vertices(&folder.front("out.json"), expected, 1e-9);
            }
        }
        folder.run("solve model.lp -o out.json").expect(0, "");
        assert_vertices(&folder.front("out.json"), expected, 1e-9);
        folder.run("verify model.lp out.json --checks all").expect(0, "");
    }
}

/// The value is Gurobi's.
#[test]
fn long_ordered_sets_have_a_proven_optimum() {
    let folder = Folder::with(&file("sos2-no-points.lp"));
    folder.run("optimize model.lp --objective f2 --order f1,f2 --backend builtin -o out.json").expect(0, "");
    assert!((folder.front("out.json").pieces[0].vertices[0].z[0] - 0.440_138_741_5).abs() < 1e-9);
}
