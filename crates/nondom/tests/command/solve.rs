//! `solve`, when all goes well.

use serde_json::{Value, json};

use crate::{FRONT, Folder, MODEL, Run, repository};

#[test]
fn both_result_files_have_the_documented_fields() {
    let folder = Folder::with(MODEL);
    let run = folder.run("solve model.lp --backend builtin -o front.csv -o front.JSON").expect(0, "");
    assert!(run.log.is_empty() && run.out.contains("Wrote front.csv"));
    assert_eq!(folder.read("front.csv"), FRONT);
    let result: Value = serde_json::from_str(&folder.read("front.JSON")).unwrap();
    let expected = json!({
        "format": "nondom-front", "version": 2, "status": "complete", "tolerance": 1e-8,
        "objectives": [{"name": "cost", "sense": "min"}, {"name": "co2", "sense": "min"}],
        "pieces": [
            {"vertices": [{"z": [0, 10], "open": false, "solution": 0}, {"z": [4, 6], "open": true, "solution": 1}]},
            {"vertices": [{"z": [4, 4], "open": false, "solution": 2}]}
        ],
        "solutions": [{"a": 1}, {"a": 1, "flow": 1}, {"b": 1}],
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&result[key], value);
    }
    assert_eq!((&result["stats"]["backend"], &result["stats"]["algorithm"]), (&json!("builtin"), &json!("sweep")));
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 3, "no temporary file is left");
}

#[test]
fn the_docs_show_the_real_summary() {
    let run = Run::from(
        Folder::with("").command("solve --backend builtin").arg(repository("instances/heating.lp")).output().unwrap(),
    )
    .expect(0, "");
    let (summary, _timing) = run.out.split_once("\nsweep on builtin").unwrap();
    assert!(std::fs::read_to_string(repository("docs/commands.md")).unwrap().contains(summary), "{summary}");
}

#[test]
fn a_model_may_be_gzipped_or_come_from_standard_input() {
    let folder = Folder::with(MODEL);
    folder.run("convert model.lp model.mps.gz").expect(0, "");
    assert_eq!(folder.csv("model.mps.gz"), FRONT);
    let output = folder
        .command("solve - -q -o piped.csv")
        .stdin(std::fs::File::open(folder.path("model.mps.gz")).unwrap())
        .output();
    assert_eq!(Run::from(output.unwrap()).expect(0, "").out, "");
    assert_eq!(folder.read("piped.csv"), FRONT);
}

#[test]
fn rows_and_variables_become_objectives() {
    let folder =
        Folder::with("Minimize\n cost: 3 n\nSubject To\n output: 2 n <= 1\nBounds\n n <= 2\nGenerals\n n\nEnd");
    assert_eq!(folder.csv("model.lp --objective output:max"), "piece,open,cost,output\n0,0,0,0\n1,0,3,2\n2,0,6,4\n");
    assert_eq!(folder.csv("model.lp --objective n:max"), "piece,open,cost,n\n0,0,0,0\n");
    assert_eq!(
        folder.csv("model.lp --objective output --sense max,min"),
        "piece,open,cost,output\n0,0,6,4\n1,0,3,2\n2,0,0,0\n"
    );
    folder.write("rows.lp", "Minimize 0\nSubject To\n f: x <= 0\n g: 2 x <= 0\nBounds\n x <= 1\nEnd");
    assert_eq!(folder.csv("rows.lp --objective f --objective g:max"), "piece,open,f,g\n0,0,0,0\n0,0,1,2\n");
}

#[test]
fn a_range_cuts_the_whole_models_front() {
    let folder = Folder::with(MODEL);
    assert_eq!(folder.csv("model.lp --range cost=1:3"), "piece,open,cost,co2\n0,0,1,9\n0,0,3,7\n");
    // The point that dominates this open end is outside the range.
    assert_eq!(folder.csv("model.lp --range co2=5: --range cost=2:"), "piece,open,cost,co2\n0,0,2,8\n0,1,4,6\n");
    assert_eq!(folder.csv("model.lp --range cost=:-1"), "piece,open,cost,co2\n");
}

#[test]
fn ignored_priorities_are_mentioned_once() {
    let folder = Folder::with(&MODEL.replace("cost:", "cost: Priority=2\n").replace("co2:", "co2: Priority=1\n"));
    assert_eq!(folder.run("solve model.lp --backend builtin").expect(0, "ignored").log.lines().count(), 1);
    assert_eq!(folder.run("solve model.lp -q").expect(0, "").log, "");
}

#[cfg(unix)]
#[test]
fn a_result_keeps_its_link_and_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(MODEL);
    folder.write("real.csv", "old");
    std::fs::set_permissions(folder.path("real.csv"), std::fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.csv", folder.path("out.csv")).unwrap();
    folder.csv("model.lp");
    assert_eq!(
        (folder.read("real.csv").as_str(), folder.path("real.csv").metadata().unwrap().permissions().mode() & 0o777),
        (FRONT, 0o640)
    );
}

#[test]
fn padme_some_is_always_partial() {
    let folder = Folder::with(MODEL);
    folder.run("solve model.lp --algorithm padme-some --eta 0.2 -o front.json -o front.csv").expect(5, "not exact");
    assert_eq!(
        (folder.read("front.csv").as_str(), folder.front("front.json").stop_cause),
        (FRONT, Some(nondom::StopCause::Inexact))
    );
}
