//! Models whose numbers have misled a solver, on every backend. The right values are from exact enumeration.

use nondom::{Front, Status};

use crate::backends::solving_backends;
use crate::{Folder, repository};

fn sample(name: &str) -> Folder {
    Folder::with(
        &std::fs::read_to_string(repository(&format!("crates/nondom/tests/command/samples/numbers/{name}"))).unwrap(),
    )
}

/// The complete result of a command on each backend, which `verify` then passes. The log must hold `logged`.
#[track_caller]
pub fn on_each_backend(folder: &Folder, command: &str, logged: &str) -> Vec<Front> {
    let run = |backend: &str| {
        folder.run(&format!("{command} model.lp --backend {backend} --threads 1 -o out.json")).expect(0, logged);
        let front = folder.front("out.json");
        assert_eq!(front.status, Status::Complete);
        front
    };
    let fronts = solving_backends().map(run).collect();
    folder.run("verify model.lp out.json --checks all --backend builtin").expect(0, "");
    fronts
}

#[track_caller]
pub fn assert_vertices(front: &Front, expected: &[[f64; 2]], error: f64) {
    let mut found: Vec<&[f64]> = front.pieces.iter().flat_map(|piece| &piece.vertices).map(|own| &own.z[..]).collect();
    found.dedup();
    let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= error + 1e-15 * b.abs();
    let is_same =
        found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| a.iter().zip(b).all(is_close));
    assert!(is_same, "on {}: {found:?} is not {expected:?}", front.stats.backend);
}

#[track_caller]
fn check(name: &str, command: &str, expected: &[[f64; 2]]) {
    on_each_backend(&sample(name), command, "").iter().for_each(|front| assert_vertices(front, expected, 1e-5));
}

#[test]
fn a_cent_counts() {
    check("cent-over-budget.lp", "solve", &[[-5.0, -7.0]]);
    let points = [[-4e9, -5_000_000_002.77], [-3e9, -7e9], [-1e9, -7_000_000_002.77], [0.0, -8e9]];
    check("cents-lost-point.lp", "solve", &points);
    check("cents-lost-point.lp", "solve --algorithm sweep", &points);
}

#[test]
fn verify_refuses_a_plan_that_is_a_cent_over_budget() {
    for kind in ["Generals\n a b c\n", ""] {
        let text = |budget: &str| {
            format!(
                "Minimize\n f: - a\n g: - b\nSubject To\n budget: 20000000.01 a + 20000000 b + c <= {budget}\nBounds\n a <= 1\n b <= 1\n{kind}End\n"
            )
        };
        let folder = Folder::with(&text("40000000.01"));
        folder.run("solve model.lp -o out.json").expect(0, "");
        let mut front = folder.front("out.json");
        assert_vertices(&front, &[[-1.0, -1.0]], 1e-12);
        front.fingerprint.clear();
        nondom::save_front(&front, folder.path("out.json")).unwrap();
        folder.write("model.lp", &text("40000000"));
        let run = folder.run("verify model.lp out.json").expect(1, "");
        assert!(run.out.contains("violates the row `budget` by 1.0e-2"), "{}", run.out);
    }
}

#[test]
fn large_values_and_big_m_rows_lose_no_point() {
    for command in ["extreme", "solve --algorithm segment-test"] {
        check("watt-hours.lp", command, &[[0.0, 1800.0], [50.0, 888.0]]);
    }
    check("big-m.lp", "extreme", &[[991.955_556, 493.888_889], [1170.0, 413.0]]);
    check("infeasible-transport.lp", "solve", &[[92_310_470.63, 263_744_201.8]]);
}

#[test]
fn an_objective_that_a_row_defines_is_as_good_as_the_expression() {
    check("penalty-defined.lp", "extreme", &[[447.6, 1680.0], [8_400_000_447.6, 0.0]]);
    check("defined-cost.lp", "solve", &[[400_000_040.15, -5.5], [400_000_073.0, -10.0]]);
    check("gap-one.lp", "solve", &[[-289_876_831.71, -211_665_128.71], [-281_789_056.1, -236_827_027.89]]);
    check("nadir-capex.lp", "nadir", &[[4.29e9, 0.0], [7.29e9, 0.126]]);
}

#[test]
fn rounded_data_are_solved_with_a_note() {
    for front in on_each_backend(&sample("rounded-thirds.lp"), "solve", "the row `whole` cannot be met exactly") {
        assert_vertices(&front, &[[2.0, 5.0 / 3.0], [6.0, -1.0 / 3.0]], 1e-7);
        assert!(matches!(&front.missed_rows[..], [only] if only.row == "whole" && (only.amount - 1e-8).abs() < 1e-12));
    }
    for front in on_each_backend(&sample("rounded-bound.lp"), "solve", "miss it by up to 3.3e-9") {
        assert!((front.pieces.last().unwrap().vertices[1].z[1] + 244.0).abs() < 1e-6);
    }
}

#[test]
fn the_feasibility_tolerance_is_the_same_in_solve_and_in_verify() {
    let folder = Folder::with(&sample("rounded-thirds.lp").read("model.lp").replace("0.33333333", "0.3333"));
    for backend in solving_backends() {
        folder.run(&format!("solve model.lp --backend {backend}")).expect(3, "infeasible");
    }
    on_each_backend(&folder, "solve --feasibility-tolerance 1e-3", "miss it by up to 1.0e-4");
    assert!(folder.run("verify model.lp out.json").expect(0, "").out.contains("`whole` is missed by 1.0e-4"));
    folder.run("verify model.lp out.json --feasibility-tolerance 1e-6").expect(1, "fault");
    folder.run("solve model.lp --feasibility-tolerance 1").expect(2, "from 0 to 0.01");
    sample("rounded-thirds.lp").run("solve model.lp --feasibility-tolerance 0").expect(3, "infeasible");
}

#[test]
fn a_row_of_integers_bends_only_if_the_model_has_no_exact_solution() {
    let text = |more: &str| {
        format!(
            "Minimize\n f: a + 2 b + 9 d\n g: - a - c\nSubject To\n whole: 0.33333333 a + 0.33333333 b + 0.33333333 c {more} >= 1\nBinaries\n a b c d\nEnd\n"
        )
    };
    for front in on_each_backend(&Folder::with(&text("")), "solve", "the row `whole` cannot be met exactly") {
        assert_vertices(&front, &[[3.0, -2.0]], 0.0);
    }
    for front in on_each_backend(&Folder::with(&text("+ d")), "solve", "") {
        assert_vertices(&front, &[[9.0, -1.0], [10.0, -2.0]], 0.0);
    }
}

#[test]
fn a_penalty_does_not_blur_the_plans_that_pay_none() {
    let folder = sample("penalty-coarse.lp");
    for front in on_each_backend(&folder, "solve", "") {
        nondom::save_front(&front, folder.path("out.json")).unwrap();
        folder.run("pick out.json --where f1<=1150 --best f0 -o plan.json").expect(0, "");
        let plan: serde_json::Value = serde_json::from_str(&folder.read("plan.json")).unwrap();
        assert!((plan["objectives"]["f0"].as_f64().unwrap() - 896.85).abs() < 0.005, "{plan}");
    }
    let hull = [[296.0, 1523.7], [902.8, 1146.3], [1781.3, 831.94]];
    for mut front in on_each_backend(&folder, "extreme", "") {
        front.pieces.retain(|piece| piece.vertices[0].z[0] < 1e6);
        assert_vertices(&front, &hull, 1e-5);
    }
    let ranged = on_each_backend(&folder, "solve --algorithm polytope --range f0=:902.8", "");
    ranged.iter().for_each(|front| assert_vertices(front, &hull[..2], 1e-5));
}

#[test]
fn redundant_equalities_and_penalties_at_breakpoints_are_survived() {
    check("redundant-small.lp", "solve", &[[602_827_203.139_857, 211_428_592.571_429], [603_038_631.732_429, 0.0]]);
    let ends = [[48_000_001_898.6, 451.82], [166_000_000_347.0, 181.0]];
    for mut front in on_each_backend(&sample("fail-breakpoint.lp"), "solve", "") {
        assert_eq!(front.pieces.len(), 3);
        front.pieces.remove(1);
        front.pieces[0].vertices.remove(1);
        front.pieces[1].vertices.remove(0);
        assert_vertices(&front, &ends, 1e-4);
    }
    assert!(on_each_backend(&sample("redundant-stall.lp"), "solve", "").iter().all(|front| front.pieces.len() == 93));
}

#[test]
fn verify_neither_passes_a_hole_nor_fails_a_right_front() {
    let folder = sample("verify-constant.lp");
    folder.write("holed.json", &sample("verify-constant-holed.json").read("model.lp"));
    for backend in solving_backends() {
        let run = folder.run(&format!("verify model.lp holed.json --checks all --backend {backend}")).expect(1, "");
        assert!(run.out.contains("(1000000002, 1000000002) are missing"), "{}", run.out);
    }
    let folder = sample("verify-rejects-right.lp");
    folder.run("solve model.lp --backend builtin -o out.json").expect(0, "");
    for backend in solving_backends() {
        let run = folder.run(&format!("verify model.lp out.json --checks all --backend {backend}")).expect(0, "");
        assert_eq!(run.out.contains("the same solver that made the result"), backend == "builtin", "{}", run.out);
    }
}

#[test]
fn a_range_bounds_an_endless_front() {
    let folder = sample("unbounded-range.lp");
    folder.run("solve model.lp").expect(4, "unbounded");
    folder.run("solve model.lp --range co2=50:").expect(4, "unbounded");
    for range in ["co2=:100", "profit=:150"] {
        check("unbounded-range.lp", &format!("solve --range {range}"), &[[150.0, 100.0], [3.0, 2.0]]);
    }
    check("unbounded-range.lp", "solve --range co2=:1", &[]);
}

#[test]
fn a_front_that_double_precision_cannot_hold_is_not_complete() {
    let text = "Minimize\n f: 1e13 y + 0.0001 a\n g: b\nSubject To\n built: y >= 1\n r: a + b = 1\nBinaries\n y\nEnd\n";
    let folder = Folder::with(text);
    for command in ["solve", "nadir"] {
        std::fs::remove_file(folder.path("out.json")).ok();
        folder
            .run(&format!("{command} model.lp --backend builtin -o out.json"))
            .expect(1, "double precision cannot tell");
        assert_eq!(folder.front("out.json").status, Status::Partial);
    }
    assert_eq!(folder.front("out.json").pieces[1].vertices[0].z[1], 1.0);
}

#[test]
fn no_gap_is_printed_unless_it_is_a_bound() {
    let folder = sample("gap-one.lp");
    let run = folder.run("solve model.lp --time-limit 0 -o out.json -o out.svg").expect(5, "");
    assert!(run.out.contains("No bound is known") && !run.out.contains('%'), "{}", run.out);
    assert_eq!(folder.front("out.json").gap, Some(1.0));
}

#[test]
fn a_pivot_that_makes_the_basis_singular_is_not_tried_for_ever() {
    let folder = sample("penalty-singular.lp");
    for front in on_each_backend(&folder, "solve --algorithm segment-test", "") {
        // With no plant open, all 90 units of demand pay the penalty.
        assert_eq!(front.pieces.last().unwrap().vertices.last().unwrap().z, [9e10, 0.0]);
    }
}

#[test]
fn a_missed_row_is_named_even_if_no_solution_is_kept() {
    let thirds = "Min\n f: a + 2 b + k\n g: 3 a + c - k\nst\n whole: a + b + c = 1\n\
                  Bounds\n a <= 0.33333333\n b <= 0.33333333\n c <= 0.33333333\n k <= 1\n";
    for integers in ["", "Binaries\n k\n"] {
        let folder = Folder::with(&format!("{thirds}{integers}End"));
        folder.run("solve model.lp --backend builtin --solutions none -o out.json").expect(0, "`whole` cannot be met");
        assert!(folder.front("out.json").solutions.iter().all(|solution| !solution.is_whole()));
    }
}
