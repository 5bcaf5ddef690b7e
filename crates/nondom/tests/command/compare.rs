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
    folder.run("compare model.lp -o table.xlsx").expect(2, ".csv, .md, .html or .svg");
    folder.run("compare --generated C50").expect(2, "C320");
    folder.run("compare model.lp --runs model.lp").expect(2, "cannot keep the runs in model.lp");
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

#[test]
fn generated_sets_need_no_files_and_are_those_of_generate() {
    let folder = Folder::with("");
    let words = "compare --generated C20,C40 --backends builtin --table csv";
    let run = folder.run(words).expect(0, "10 of 10, C40-5 builtin chord-test: complete");
    let generated = rows(&run.out);
    assert!(generated.iter().map(|row| &row[0]).eq(["C20"; 6].into_iter().chain(["C40"; 6])));
    folder.run("generate md --size 40 --seed 5 -o model.lp").expect(0, "");
    let from_file = rows(&folder.run("compare model.lp --backends builtin --table csv -q").expect(0, "").out);
    assert_eq!(generated[10][8], from_file[0][8]);
}

#[test]
fn the_page_and_the_figure_have_a_line_for_each_solver_and_keep_names_as_text() {
    let folder = Folder::with(MODEL);
    folder.write("<b>&.lp", MODEL);
    let words = "compare model.lp <b>&.lp --backends builtin --algorithms sweep,chord-test -o times.html -o times.svg";
    folder.run(words).expect(0, "");
    let (page, figure) = (folder.read("times.html"), folder.read("times.svg"));
    assert!(page.contains(figure.trim()) && page.contains("<td>&lt;b&gt;&amp;.lp</td>") && !page.contains("<b>"));
    assert_eq!(page.matches("<tr>").count(), 1 + 4 + 2);
    for solver in ["builtin sweep", "builtin chord-test"] {
        assert_eq!(figure.matches(&format!(">{solver}</text>")).count(), 1);
    }
    assert!(figure.contains("Performance profile") && !figure.contains("NaN"));
    assert!(!folder.path("times.html.runs").exists());
}

#[test]
fn a_saved_run_is_made_again_only_if_its_model_or_its_options_have_changed() {
    let folder = Folder::with(MODEL);
    let saved = |flags: &str| {
        let run = folder.run(&format!("compare . --backends builtin --runs runs {flags}")).expect(0, "1 of 1");
        run.log.contains("as saved")
    };
    assert_eq!(
        [saved(""), saved("-o table.md"), saved("--threads 1"), saved("--threads 1")],
        [false, true, false, true]
    );
    folder.write("model.lp", &MODEL.replace("10 a", "11 a"));
    assert_eq!([saved(""), saved("")], [false, true]);
    for file in std::fs::read_dir(folder.path("runs")).unwrap() {
        std::fs::write(file.unwrap().path(), "{").unwrap();
    }
    assert_eq!([saved(""), saved("")], [false, true]);
}

#[cfg(unix)]
#[test]
fn an_interrupted_comparison_goes_on_with_the_rows_that_it_had() {
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    let folder = Folder::with(MODEL);
    folder.run("generate md --size 1000 -o long.lp").expect(0, "");
    let words = "compare model.lp long.lp --backends builtin --algorithms sweep,chord-test -o table.csv";
    let mut child = folder.command(words).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let mut log = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(log.any(|line| line.contains("2 of 4")));
    crate::send("INT", &child);
    assert!(log.any(|line| line.contains("the same command goes on")));
    assert_eq!(child.wait().unwrap().code(), Some(5));
    let before = rows(&folder.read("table.csv"));

    folder.write("long.lp", MODEL);
    let run = folder.run(words).expect(0, "4 of 4");
    let after = rows(&folder.read("table.csv"));
    assert_eq!((run.log.matches("as saved").count(), &after[..2]), (2, &before[..2]));
    assert!(&after[1][12] == "yes" && &after[3][13] == "complete" && !folder.path("table.csv.runs").exists());
}
