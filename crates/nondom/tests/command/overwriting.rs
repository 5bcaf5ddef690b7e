//! No command costs the user a model, a checkpoint or a better result.

use std::collections::BTreeMap;
use std::fs::File;

use crate::{Folder, MODEL, Run};

const MOF: &str = r#"{"version": {"major": 1, "minor": 7}, "variables": [{"name": "x"}], "constraints": [],
                      "objective": {"sense": "min", "function": {"type": "Variable", "name": "x"}}}"#;

fn contents(folder: &Folder) -> BTreeMap<String, Vec<u8>> {
    let entries = folder.0.path().read_dir().unwrap().map(Result::unwrap);
    entries.map(|own| (own.file_name().into_string().unwrap(), std::fs::read(own.path()).unwrap_or_default())).collect()
}

#[track_caller]
fn assert_refused(folder: &Folder, cases: &[(&str, &str)]) {
    let before = contents(folder);
    for (words, cause) in cases {
        folder.run(words).expect(2, cause);
        assert!(contents(folder) == before, "{words}");
    }
}

fn with_every_kind_of_file() -> Folder {
    let folder = Folder::with(MODEL);
    for name in ["lp.json", "lp.csv", "lp.sol", "lp_log"] {
        folder.write(name, MODEL);
    }
    folder.write("jump.json", MOF);
    folder.write("broken.mof.json", "{\"variables\": [");
    for flags in ["-o front.json --checkpoint run.json", "--shard 1/2 -o 1.json", "--shard 2/2 -o 2.json"] {
        folder.run(&format!("solve model.lp {flags}")).expect(0, "");
    }
    folder
}

#[test]
fn no_output_replaces_an_input() {
    let folder = with_every_kind_of_file();
    let cases = [
        ("solve lp.json -o lp.json", "would replace the model"),
        ("nadir model.lp --checkpoint ./model.lp", "the checkpoint would replace the model"),
        ("extreme lp_log --pamilo lp", "would replace the model"),
        ("convert model.lp ./model.lp", "would replace the model"),
        ("compare lp.csv -o lp.csv", "would replace the model"),
        ("report front.json -o front.json", "would replace the result that is read"),
        ("merge 1.json 2.json -o 2.json", "would replace a shard"),
        ("merge 1.json 2.json --model lp.json -o lp.json", "would replace the model"),
        ("pick front.json --model lp.sol -o lp.sol", "would replace the model"),
    ];
    assert_refused(&folder, &cases);
    let piped = folder.command("convert - model.lp").stdin(File::open(folder.path("model.lp")).unwrap()).output();
    Run::from(piped.unwrap()).expect(2, "would replace the model");
}

#[test]
fn no_output_replaces_a_file_of_another_kind() {
    let cases = [
        ("solve model.lp -o jump.json", "would replace the model"),
        ("solve model.lp -o broken.mof.json", "would replace the model"),
        ("solve model.lp -o run.json", "would replace the checkpoint"),
        ("report front.json -o lp.csv", "would replace the model"),
        ("pick front.json -o jump.json", "would replace the model"),
        ("pick front.json -o run.json", "would replace the checkpoint"),
        ("extreme model.lp --pamilo lp", "would replace the model"),
        ("compare model.lp -o lp.csv", "would replace the model"),
        ("convert model.lp front.json --to lp", "would replace the whole front"),
        ("generate knapsack --size 3 --to lp -o run.json", "would replace the checkpoint"),
        ("extreme model.lp --pamilo new -o new_sol.json", "cannot be both"),
    ];
    assert_refused(&with_every_kind_of_file(), &cases);
}

#[cfg(unix)]
#[test]
fn links_hide_no_clash() {
    let folder = with_every_kind_of_file();
    for (link, target) in [("model.csv", "model.lp"), ("new.csv", "new.json"), ("here", "."), ("old.csv", "front.json")]
    {
        std::os::unix::fs::symlink(target, folder.path(link)).unwrap();
    }
    std::fs::hard_link(folder.path("model.lp"), folder.path("twin.lp")).unwrap();
    let cases = [
        ("solve model.lp -o model.csv", "would replace the model"),
        ("solve lp.json -o model.csv", "would replace the model"),
        ("convert model.lp twin.lp", "would replace the model"),
        ("solve model.lp -o new.json -o new.csv", "new.csv is the file new.json"),
        ("solve model.lp -o front.json -o old.csv", "old.csv is the file front.json"),
        ("solve model.lp -o new.json --checkpoint here/new.json", "both the checkpoint and a result"),
        ("solve model.lp -o new.csv --checkpoint new.json", "both the checkpoint and a result"),
    ];
    assert_refused(&folder, &cases);
    folder.run("solve model.lp -o new.csv -o new.csv").expect(0, "");
    assert_eq!(folder.read("new.json"), crate::FRONT);
}

#[test]
fn an_empty_run_keeps_every_earlier_result_whatever_its_size() {
    let folder = Folder::with(MODEL);
    folder.run("generate md --size 20 -o large.lp").expect(0, "");
    for (model, copy) in [("large.lp", "earlier"), ("model.lp", "earlier-2")] {
        folder.run(&format!("solve {model} -o front.json -o front.csv")).expect(0, "");
        let whole = [folder.read("front.json"), folder.read("front.csv")];
        for _ in 0..2 {
            folder.run("solve model.lp --time-limit 0 -o front.json -o front.csv").expect(5, "");
        }
        assert_eq!(["json", "csv"].map(|kind| folder.read(&format!("front.{copy}.{kind}"))), whole);
    }
    assert_eq!(contents(&folder).len(), 8);
}

#[test]
fn a_result_is_kept_just_when_the_new_one_has_less() {
    for (first, second, is_kept) in [
        ("solve model.lp", "solve model.lp --gap 20%", true),
        ("solve model.lp", "solve model.lp --points 3", true),
        ("solve model.lp", "solve model.lp --range z1=1e9:", true),
        ("solve model.lp", "solve model.lp --shard 1/2", true),
        ("solve model.lp", "nadir model.lp", true),
        ("solve model.lp --points 9", "solve model.lp --points 2", true),
        ("solve model.lp", "solve other.lp --algorithm padme-some", true),
        ("solve model.lp", "report empty.json", true),
        ("extreme model.lp", "extreme model.lp --epsilon 0.2", true),
        ("solve model.lp --points 2", "solve model.lp --algorithm padme-some", false),
        ("solve model.lp --points 2", "solve model.lp", false),
        ("solve model.lp", "solve other.lp --gap 20%", false),
        ("nadir model.lp", "extreme model.lp", false),
    ] {
        let folder = Folder::with("");
        folder.run("generate md --size 30 -o model.lp").expect(0, "");
        folder.run("generate md --size 20 -o other.lp").expect(0, "");
        folder.run("solve model.lp --time-limit 0 -o empty.json").expect(5, "");
        folder.run(&format!("{first} -o front.json -o front.svg")).expect(0, "");
        let earlier = ["front.json", "front.svg"].map(|name| folder.read(name));
        let run = folder.run(&format!("{second} -o front.json -o front.svg"));
        assert!(matches!(run.code, Some(0 | 5)) && folder.read("front.json") != earlier[0], "{second}: {}", run.log);
        let copies =
            ["json", "svg"].map(|kind| std::fs::read_to_string(folder.path(&format!("front.earlier.{kind}"))).ok());
        assert!(copies == earlier.map(|text| is_kept.then_some(text)), "{first}, then {second}: {}", run.log);
    }
}

#[test]
fn a_stopped_run_keeps_a_table_that_it_cannot_judge() {
    let folder = Folder::with(MODEL);
    folder.run("solve model.lp -o front.csv").expect(0, "");
    folder.run("solve model.lp --time-limit 0 -o front.csv").expect(5, "is kept in front.earlier.csv");
    assert_eq!(folder.read("front.earlier.csv"), crate::FRONT);
}
