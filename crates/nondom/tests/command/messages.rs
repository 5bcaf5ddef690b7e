//! What reaches the terminal is harmless to it, and each warning comes once.

use crate::{Folder, MODEL};

/// It clears the screen twice over, rings, reverses what follows and forges a line.
const EVIL: &str = "a\u{1b}[2J\u{9b}2J\u{7}\u{7f}\u{202e}\nFORGED";
const SHOWN: &str = r"a\u001b[2J\u009b2J\u0007\u007f\u202e\u000aFORGED";

/// Three points, whose model and variable have that name.
fn evil_model() -> String {
    let term = |name: &str, value: i32| serde_json::json!({"coefficient": value, "variable": name});
    let row = |index: i32, term| serde_json::json!({"output_index": index, "scalar_term": term});
    let within = |name: &str, set| serde_json::json!({"function": {"type": "Variable", "name": name}, "set": set});
    let interval = serde_json::json!({"type": "Interval", "lower": 1, "upper": 3});
    let terms = [row(1, term(EVIL, 1)), row(2, term(EVIL, -1))];
    let model = serde_json::json!({
        "name": EVIL,
        "version": {"major": 1, "minor": 7},
        "variables": [{"name": EVIL}],
        "objective": {"sense": "min", "function": {"type": "VectorAffineFunction", "terms": terms, "constants": [0, 0]}},
        "constraints": [within(EVIL, interval), within(EVIL, serde_json::json!({"type": "Integer"}))],
    });
    model.to_string()
}

#[cfg(unix)]
#[test]
fn no_control_character_in_a_name_reaches_the_terminal() {
    let folder = Folder::with(MODEL);
    folder.write(&format!("{EVIL}.mof.json"), &evil_model());
    for (words, code) in [
        ("info @.mof.json", 0),
        ("solve @.mof.json --objective @ -o @.json -vvv", 0),
        ("optimize @.mof.json --objective @ --order @", 0),
        ("nadir @.mof.json --objective @", 0),
        ("extreme @.mof.json --objective @", 0),
        ("report @.json", 0),
        ("report @.json -o @.csv", 0),
        ("pick @.json -o @.sol", 0),
        ("pick @.json --where @>=9", 3),
        ("pick @.json --best nothing", 2),
        ("verify model.lp @.json", 1),
        ("merge @.json", 2),
        ("compare @.mof.json --backends builtin -v", 0),
        ("compare @.mof.json --backends builtin --table markdown", 0),
        ("solve @.mof.json --time-limit 0 -o @.json", 5),
        ("solve @.lp", 2),
        ("solve model.lp --objective @", 2),
        ("solve model.lp --solver-option @=1 --backend builtin", 2),
        ("info model.lp @", 2),
    ] {
        let mut command = folder.command("");
        // Without colours, the parser of the arguments strips escapes by itself.
        command.env("CLICOLOR_FORCE", "1").args(words.split(' ').map(|word| word.replace('@', EVIL)));
        let run = crate::Run::from(command.output().unwrap()).expect(code, "");
        let text = run.out + &run.log;
        let is_harmless = !text.contains(['\u{9b}', '\u{7}', '\u{7f}', '\u{202e}']) && !text.contains("\u{1b}[2J");
        assert!(is_harmless && !text.contains("\nFORGED") && text.contains(SHOWN), "{words}: {text:?}");
    }
}

#[test]
fn data_on_standard_output_is_harmless_and_keeps_its_meaning() {
    let folder = Folder::with(&evil_model());
    folder.run("solve model.lp -o front.json").expect(0, "");
    let outputs = ["pick front.json --json", "convert model.lp", "convert model.lp --to mps"];
    let [json, lp, mps] = outputs.map(|words| folder.run(words).expect(0, "").out);
    assert!(![&json, &lp, &mps].iter().any(|text| text.contains(|c: char| c.is_control() && c != '\n')));
    assert!(serde_json::from_str::<serde_json::Value>(&json).unwrap()["solution"][EVIL].is_number());
    for text in [lp, mps] {
        folder.write("again", &text);
        assert_eq!(folder.csv("again").lines().skip(1).collect::<Vec<_>>(), ["0,0,1,-1", "1,0,2,-2", "2,0,3,-3"]);
    }
}

#[test]
fn a_warning_is_said_once() {
    let folder = Folder::with(&format!("{MODEL}a remark"));
    let run = folder.run("compare model.lp model.lp --backends builtin").expect(0, "move it up, or delete it");
    assert_eq!(run.log.matches("warning").count(), 1, "{}", run.log);

    folder.write("model.lp", MODEL);
    folder.run("solve model.lp -o front.json -o front.csv").expect(0, "");
    folder.write("model.lp", "Min\n f: x\n g: - x\nst\n x <= -1\nEnd");
    let run =
        folder.run("solve model.lp --backend builtin -o front.json -o front.csv").expect(3, "in front.json, front.csv");
    assert_eq!(run.log.matches("warning").count(), 1, "{}", run.log);
}

#[test]
fn a_models_name_is_no_formula_in_a_comparison() {
    let folder = Folder::with("");
    folder.write("=1+1.lp", MODEL);
    assert!(folder.run("compare =1+1.lp --backends builtin --table csv").expect(0, "").out.contains(",'=1+1.lp,"));
}
