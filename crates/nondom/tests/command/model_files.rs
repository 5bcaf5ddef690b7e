//! Files as real tools write them, and the flags that find their objectives.

use crate::{Folder, repository};

/// A folder with this sample in it.
fn with_sample(name: &str) -> Folder {
    let folder = Folder::with("");
    std::fs::copy(repository("crates/nondom/tests/command/samples").join(name), folder.path(name)).unwrap();
    folder
}

/// The vertices of each piece, rounded so that backends agree.
fn pieces(folder: &Folder, words: &str) -> Vec<Vec<Vec<f64>>> {
    folder.run(&format!("{words} -o front.json")).expect(0, "");
    let rounded = |z: &[f64]| z.iter().map(|value| (value * 1e6).round() / 1e6).collect();
    let front = folder.front("front.json");
    front.pieces.iter().map(|piece| piece.vertices.iter().map(|vertex| rounded(&vertex.z)).collect()).collect()
}

#[test]
fn each_sample_has_its_segment() {
    for (name, flags, ends) in [
        ("star-rhs.mps", "", [[10, 30], [20, 10]]),
        ("digit-name.lp", "", [[0, 10], [10, 0]]),
        ("bracket-name.lp", "", [[0, 4], [4, 0]]),
        ("pulp-maximize.mps", "--objective co2", [[12, 8], [0, 0]]),
        ("pulp4-maximize.mps", "--objective co2", [[12, 508], [0, 500]]),
        ("pulp-dummy.lp", "--objective cost --objective co2", [[10, 30], [20, 10]]),
        ("bound-then-free.lp", "--objective co2", [[-12, 8], [6, -4]]),
        ("same-name.lp", "--objective co2", [[10, 30], [20, 10]]),
        ("defining-row.lp", "--objective total", [[10, 30], [20, 10]]),
        ("row-constant.lp", "--objective co2", [[10, 530], [20, 510]]),
        ("unused-column.mps", "", [[0, 0], [4, -4]]),
    ] {
        let found = pieces(&with_sample(name), &format!("solve {name} {flags}"));
        assert_eq!(found, [ends.map(|end| end.map(f64::from))], "{name}");
    }
}

#[test]
fn a_binary_may_be_named_gen() {
    let found = pieces(&with_sample("keyword-name.lp"), "solve keyword-name.lp --objective co2");
    assert_eq!(found, [[[5.0, 5.0]], [[3.0, 4.0]], [[2.0, 1.0]], [[0.0, 0.0]]]);
}

#[test]
fn a_box_in_mathoptformat_has_its_corner() {
    assert_eq!(pieces(&with_sample("box.mof.json"), "solve box.mof.json"), [[[0.0, 0.0]]]);
}

#[test]
fn a_quadratic_objective_in_mathoptformat_is_halved() {
    let folder = with_sample("quadratic.mof.json");
    let model = nondom::read_model(folder.path("quadratic.mof.json")).unwrap();
    assert_eq!(model.objectives[0].products, [(0, 0, 1.0)]);
    assert_eq!(model.objectives[1].terms, [(0, -1.0)]);
}

#[test]
fn a_doubt_or_a_refusal_names_its_cause() {
    for (name, flags, code, message) in [
        ("defining-row.lp", "--objective emissions", 2, "make `total` the objective"),
        ("defining-row.lp", "--objective emisions", 2, "did you mean `emissions`?"),
        ("same-name.lp", "--objective co2", 0, "a variable and the row that defines it"),
        ("bound-then-free.lp", "--objective co2", 0, "`trade` is free and keeps its upper bound"),
        ("lp-solve.lp", "", 2, "lp_solve's dialect"),
        ("huge.vlp", "", 2, "declares 10000000 rows and columns"),
    ] {
        for command in ["solve", "info"] {
            with_sample(name).run(&format!("{command} {name} {flags}")).expect(code, message);
        }
    }
}

#[test]
fn info_lists_what_looks_like_a_second_objective() {
    let info = |name: &str, flags: &str| with_sample(name).run(&format!("info {name} {flags}")).expect(0, "").out;
    assert!(info("defining-row.lp", "").contains("total  a variable that the row emissions defines"));
    assert!(info("row-constant.lp", "").contains("co2  a row with the name of a measure"));
    assert!(!info("row-constant.lp", "").contains("demand"));
    assert!(!info("pulp-dummy.lp", "--objective cost --objective x").contains("--objective"));
}

#[test]
fn convert_leaves_no_bare_constant_and_no_square_bracket_in_lp() {
    let folder = with_sample("constant.mps");
    let text = folder.run("convert constant.mps").expect(0, "a variable fixed at 1").out;
    assert!(text.contains("obj: x + 5 constant\n") && text.contains("constant = 1"), "{text}");
    folder.write("model.lp", "Minimize\n f: x[1] + e1\nEnd");
    assert!(folder.run("convert model.lp").expect(0, "`x[1]` to `x(1)`").out.contains("f: x(1) + _e1"));
    assert!(folder.run("convert model.lp --to mps").expect(0, "").out.contains("x[1]"));
}
