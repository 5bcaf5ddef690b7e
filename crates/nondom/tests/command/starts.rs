//! `solve --start`.

use crate::{FRONT, Folder, MODEL};

#[track_caller]
fn log_with(start: &str) -> String {
    let folder = Folder::with(MODEL);
    folder.write("plan.sol", start);
    let run = folder.run("solve model.lp --backend builtin --start plan.sol -o out.csv").expect(0, "");
    assert_eq!(folder.read("out.csv"), FRONT);
    run.log
}

#[test]
fn what_pick_saves_is_a_start() {
    let folder = Folder::with(MODEL);
    folder.run("solve model.lp -o front.json").expect(0, "");
    for file in ["plan.sol", "plan.json"] {
        folder.run(&format!("pick front.json --where cost<=2 --best co2 -o {file}")).expect(0, "");
    }
    assert_eq!(folder.run("solve model.lp --backend builtin --start plan.sol --start plan.json").expect(0, "").log, "");
    folder.run("solve model.lp --start front.json").expect(2, "front.json: this is not one solution");
    folder.run("solve model.lp --start plan.json -o plan.json").expect(2, "would replace a start");
}

#[test]
fn a_start_may_have_only_its_integers_and_be_saved_in_any_way() {
    for start in ["a 1\n", "\u{feff}# Objective = 2\r\n\r\na\t0.9999999\r\nflow   5e-1\r\n", "=obj= 4\nb 1"] {
        assert_eq!(log_with(start), "");
    }
}

#[test]
fn an_infeasible_start_gets_a_warning_that_names_a_row() {
    for (start, warning) in [
        ("a 1\nb 1\n", "the start plan.sol is left out: with its integer values, the row `one` cannot be met"),
        ("b 1\nflow 0.5\n", "the start plan.sol breaks the row `link`, so only its integer values are used"),
        ("a 0.5\n", "`a` is 0.5, which is not whole"),
        ("a 2\n", "`a` is 2, which is outside its bounds"),
    ] {
        assert!(log_with(start).contains(warning), "{start}");
    }
}

#[test]
fn a_start_that_breaks_an_indicator_is_told_its_name() {
    let folder = Folder::with(
        "Minimize\n cost: x + on\n co2: - x\nSubject To\n least: x >= 1\n off: on = 0 -> x <= 0\nBounds\n x <= 3\nBinaries\n on\nEnd\n",
    );
    folder.write("plan.sol", "on 0\n");
    let log = folder.run("solve model.lp --backend builtin --start plan.sol").expect(0, "is left out").log;
    assert!(log.contains("`off`") || log.contains("`least`"), "{log}");
}

#[test]
fn a_faulty_file_is_refused_with_its_line() {
    let folder = Folder::with(MODEL);
    for (start, cause) in [
        ("a 1\nc 1\n", "plan.sol:2: expected a variable of the model and its value, found `c 1`"),
        ("a one\n", "plan.sol:1: expected a number"),
        ("a 1\na 0\n", "plan.sol:2: `a` has a value already"),
        ("a inf\n", "not finite"),
        ("# nothing\n", "no value of any variable"),
    ] {
        folder.write("plan.sol", start);
        folder.run("solve model.lp --start plan.sol").expect(2, cause);
    }
    folder.run("solve model.lp --start missing.sol").expect(2, "cannot read missing.sol");
}
