//! `pick`, `verify` and `report`, on a saved front.

use serde_json::{Value, json};

use crate::backends::solving_backends;
use crate::{FRONT, Folder, MODEL};

fn solved() -> Folder {
    let folder = Folder::with(MODEL);
    folder.run("solve model.lp --backend builtin -o front.json").expect(0, "");
    folder
}

#[test]
fn a_pick_is_mixed_along_its_piece() {
    let folder = solved();
    let run = folder.run("pick front.json --where cost<=1 --best co2 -o plan.sol -o plan.json").expect(0, "");
    assert!(run.out.starts_with("Piece 0, mixed") && run.out.contains("flow       0.25"), "{}", run.out);
    assert_eq!(folder.read("plan.sol"), "# Objective cost = 1\n# Objective co2 = 9\nflow 0.25\nb 0\na 1\n");
    let expected = json!({
        "piece": 0, "attained": true, "proven": true,
        "objectives": {"cost": 1, "co2": 9}, "solution": {"flow": 0.25, "a": 1},
    });
    assert_eq!(serde_json::from_str::<Value>(&folder.read("plan.json")).unwrap(), expected);
    for (words, point) in [("--weights -1,-2", [4, 4]), ("--where co2>=8 --knee", [1, 9]), ("--where cost=2", [2, 8])] {
        let choice: Value =
            serde_json::from_str(&folder.run(&format!("pick front.json --json {words}")).expect(0, "").out).unwrap();
        assert_eq!(choice["objectives"], json!({"cost": point[0], "co2": point[1]}));
    }
}

#[test]
fn a_pick_that_cannot_be_made_says_why() {
    let folder = solved();
    folder.write("front.csv", FRONT);
    for (words, code, message) in [
        ("front.json --where co2<=3", 3, "no point of the front meets the bounds"),
        ("front.json --where co2<3", 2, "NAME<=VALUE"),
        ("front.json --where price<=3", 2, "the objectives are cost, co2"),
        ("front.json --best price", 2, "the objectives are cost, co2"),
        ("front.json --weights 1", 2, "2, not 1"),
        ("front.json --best co2 --knee", 2, "cannot be used with"),
        ("front.json -o plan.txt", 2, ".json or .sol"),
        ("front.json -o ./front.json", 2, "would replace the whole front"),
        ("front.csv", 2, "-o NAME.json"),
    ] {
        folder.run(&format!("pick {words}")).expect(code, message);
    }
}

#[test]
fn verify_says_what_it_proved_on_every_backend() {
    let folder = solved();
    for backend in solving_backends() {
        let run = folder.run(&format!("verify model.lp front.json --backend {backend}")).expect(0, "");
        assert!(run.out.contains(&format!("MILPs on {backend}")) && !run.out.contains("Not proven"), "{}", run.out);
    }
    assert!(folder.run("verify model.lp front.json --checks 2").expect(0, "").out.contains("Not proven"));
    assert!(folder.run("verify model.lp front.json --checks 0").expect(0, "").out.contains("not run"));
    folder.run("verify model.lp front.json --time-limit 0").expect(5, "time limit");
}

#[test]
fn a_tampered_result_fails_verify() {
    let folder = solved();
    let original: Value = serde_json::from_str(&folder.read("front.json")).unwrap();
    for (pointer, value, message) in [
        ("/solutions/1/flow", json!(1.5), "violates the row `link`"),
        ("/pieces/1/vertices/0/z/1", json!(3), "states 3 for `co2`"),
        ("/pieces", json!([original["pieces"][1]]), "are missing"),
    ] {
        let mut result = original.clone();
        *result.pointer_mut(pointer).unwrap() = value;
        folder.write("changed.json", &result.to_string());
        assert!(folder.run("verify model.lp changed.json").expect(1, "changed.json has").out.contains(message));
    }
    folder.write("other.lp", &MODEL.replace("10 a", "11 a"));
    folder.run("verify other.lp front.json").expect(1, "front.json: the result is of another model");
}

#[test]
fn a_report_is_what_the_run_would_have_written() {
    let folder = Folder::with(MODEL);
    folder.run("solve model.lp -o a.json -o a.html -o a.svg").expect(0, "");
    let run = folder.run("report a.json -o b.json -o b.html -o b.svg -o b.csv").expect(0, "");
    assert!(run.out.starts_with("Complete front: 1 segment and 1 point") && folder.read("b.csv") == FRONT);
    assert!(
        ["json", "html", "svg"]
            .iter()
            .all(|kind| folder.read(&format!("a.{kind}")) == folder.read(&format!("b.{kind}")))
    );
}

#[test]
fn bash_completes_commands_and_flags() {
    let folder = Folder::with("");
    folder.write("script", &folder.run("completions bash").expect(0, "").out);
    let script =
        ". ./script; COMP_WORDS=(nondom solve --sha); COMP_CWORD=2; _nondom nondom --sha solve; echo $COMPREPLY";
    let output = std::process::Command::new("bash").args(["-c", script]).current_dir(folder.path("")).output().unwrap();
    assert_eq!(output.stdout, b"--shard\n");
}

#[test]
fn pick_says_when_a_result_is_not_the_whole_front() {
    let folder = Folder::with(MODEL);
    for (command, part) in [
        ("extreme model.lp", "the extreme points"),
        ("optimize model.lp --weights=-1,-1", "the best point for some weights"),
        ("solve model.lp --range cost=:2", "the range that was asked for"),
    ] {
        folder.run(&format!("{command} -o part.json")).expect(0, "");
        folder.run("pick part.json").expect(0, &format!("holds only {part}"));
    }
    folder.run("solve model.lp --range cost=90: -o part.json").expect(0, "");
    folder.run("pick part.json").expect(3, "no point lies in the range");
    let nadir = folder.run("nadir model.lp --range cost=90:").expect(0, "").out;
    assert!(nadir.starts_with("No nondominated point was found in the range."), "{nadir}");
}

#[test]
fn a_model_or_a_front_is_not_lost_to_a_slip() {
    let folder = Folder::with(MODEL);
    folder.write("model.json", MODEL);
    folder.run("solve model.json -o ./model.json").expect(2, "would replace the model");
    folder.run("solve model.json -o front.json -o other.json").expect(0, "");
    let whole = folder.front("front.json");
    folder.run("pick other.json -o front.json").expect(2, "would replace the whole front");
    for message in ["is kept in front.earlier.json", ""] {
        folder.run("solve model.lp --time-limit 0 -o front.json").expect(5, message);
        assert_eq!(folder.front("front.earlier.json"), whole);
        assert!(folder.front("front.json").pieces.is_empty());
    }
}

#[test]
fn verify_explains_the_wrong_arguments() {
    let folder = Folder::with(MODEL);
    folder.run("solve model.lp --sense max,min -o front.json").expect(0, "");
    folder.run("verify front.json model.lp").expect(2, "this is a result of nondom");
    folder.run("verify model.lp front.json").expect(1, "(max cost, min co2) than the model (min cost, min co2)");
}

#[test]
fn a_range_is_exact_beside_a_large_step_and_verify_holds_a_result_to_it() {
    let folder = Folder::with("Min\n cost: 1000000 x\n b: - x\n c: y\nst\n x + y <= 2\nBinaries\n x y\nEnd");
    for (range, costs) in [(":999999", &[0.0][..]), ("1:", &[1e6]), ("0:1000000", &[0.0, 1e6])] {
        folder.run(&format!("solve model.lp --range cost={range} -o front.json")).expect(0, "");
        let found: Vec<f64> = folder.front("front.json").pieces.iter().map(|piece| piece.vertices[0].z[0]).collect();
        assert_eq!(found, costs);
    }
    let (mut front, mut text) = (folder.front("front.json"), Vec::new());
    front.objectives[0].range.1 = 999_999.0;
    nondom_formats::write_json(&front, &mut text).unwrap();
    folder.write("front.json", &String::from_utf8(text).unwrap());
    assert!(folder.run("verify model.lp front.json").expect(1, "1 fault").out.contains("outside the range"));
}

#[test]
fn a_pick_from_a_partial_front_has_a_bound_and_can_be_made_exact() {
    let folder = Folder::with(MODEL);
    folder.run("solve model.lp --points 2 -o front.json").expect(0, "");
    let pick = |words: &str| folder.run(&format!("pick front.json --where cost<=1 --best co2 {words}"));
    let [rough, exact] = ["--json", "--json --model model.lp --exact"]
        .map(|words| serde_json::from_str::<Value>(&pick(words).expect(0, "").out).unwrap());
    assert!(rough["objectives"]["co2"] == 10 && rough["bound"].as_f64().unwrap() <= 9.0, "{rough}");
    assert_eq!((&exact["objectives"], &exact["bound"]), (&json!({"cost": 1, "co2": 9}), &json!(9)));
    assert!(pick("").expect(0, "--exact").out.contains("No solution that meets the bounds has a better co2 than"));
    pick("--exact").expect(2, "--model");
    pick("--model model.lp --exact --where co2<=3").expect(3, "no point");
    pick("--model model.lp --exact --time-limit 0 -o plan.sol").expect(5, "the point may not be the best");
    assert!(folder.read("plan.sol").contains("co2 = 10"));
}
