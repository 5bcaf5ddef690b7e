//! `compare`.

use crate::backends::solving_backends;
use crate::{Folder, MODEL};

fn rows(csv: &str) -> Vec<csv::StringRecord> {
    csv::Reader::from_reader(csv.as_bytes()).records().map(Result::unwrap).collect()
}

#[test]
fn every_backend_and_algorithm_agrees_and_each_set_has_means() {
    let folder = Folder::with(MODEL);
    std::fs::create_dir(folder.path("set")).unwrap();
    for seed in [9, 10] {
        folder.run(&format!("generate md --size 12 --seed {seed} -o set/m{seed}.lp")).expect(0, "");
    }
    let backends: Vec<&str> = solving_backends().collect();
    let words = format!("compare set --backends {} --algorithms sweep,segment-test", backends.join(","));
    let out = folder.run(&format!("{words} -o table.csv -o table.md")).expect(0, "").out;
    let (rows, runs) = (rows(&folder.read("table.csv")), 2 * backends.len());
    let column = |index: usize| rows.iter().map(move |row| row[index].to_owned());
    assert!(column(1).eq(["m9.lp", "m10.lp", "mean"].into_iter().flat_map(|name| vec![name; runs])));
    assert!(column(12).enumerate().all(|(index, word)| word == if index % runs == 0 { "reference" } else { "yes" }));
    let milps: Vec<f64> = column(4).map(|count| count.parse().unwrap()).collect();
    assert!((0..runs).all(|run| milps[2 * runs + run] == f64::midpoint(milps[run], milps[runs + run])));
    assert_eq!((out.lines().count(), folder.read("table.md").lines().count()), (rows.len() + 1, rows.len() + 2));
}

#[test]
fn a_failed_run_is_a_row_and_the_rest_go_on() {
    let folder = Folder::with(MODEL);
    folder.write("broken.lp", "Min\n f: x +\n");
    let run = folder.run("compare broken.lp model.lp --backends builtin --table csv").expect(1, "1 run failed");
    let rows = rows(&run.out);
    assert!(rows[0][13].starts_with("failed: broken.lp:") && &rows[1][13] == "complete", "{}", run.out);
}

#[test]
fn the_time_limit_is_for_each_run_and_is_no_fault() {
    let folder = Folder::with(MODEL);
    folder.run("generate md --size 1000 -o long.lp").expect(0, "");
    let run = folder.run("compare long.lp model.lp --backends builtin --time-limit 1 --table csv").expect(0, "");
    let rows = rows(&run.out);
    assert!(rows[0][13].starts_with("time limit, gap") && &rows[1][13] == "complete", "{}", run.out);
}

#[test]
fn bad_usage_is_refused_before_any_run() {
    let folder = Folder::with(MODEL);
    std::fs::create_dir(folder.path("empty")).unwrap();
    folder.run("compare empty").expect(2, "holds no file");
    folder.run("compare model.lp -o table.xlsx").expect(2, ".csv or .md");
    folder.run("compare model.lp --algorithms sweep,magic").expect(2, "magic");
}

#[test]
fn the_defaults_take_three_objectives_and_use_each_backend() {
    let folder = Folder::with("");
    folder.run("generate knapsack --size 8 --objectives 3 -o model.lp").expect(0, "");
    folder.run("compare model.lp -o table.csv").expect(0, "");
    let mut table = csv::Reader::from_path(folder.path("table.csv")).unwrap();
    let column = table.headers().unwrap().iter().position(|name| name.to_lowercase().starts_with("milp")).unwrap();
    let counts: Vec<f64> = table.records().map(|row| row.unwrap()[column].parse().unwrap()).collect();
    assert!(counts.len() >= crate::backends::solving_backends().count() && counts.iter().all(|&count| count > 0.0));
}
