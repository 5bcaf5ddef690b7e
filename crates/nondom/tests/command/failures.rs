//! Each way of failing has its exit code and a plain sentence, and costs no earlier result.

use std::process::Command;

use nondom::Status;

use crate::{Folder, MODEL, Run};

const INFEASIBLE: &str = "Min\n f: n\n g: - n\nst\n 0.2 <= n <= 0.8\nGenerals\n n\nEnd";
const UNBOUNDED: &str = "Max\n f: - x\n profit: x\nEnd";

#[test]
fn a_failed_run_leaves_an_earlier_result_intact() {
    for (model, code, message) in [
        (
            "Min\n f: x\n g: y\nst\n c: x + <= 1\nEnd",
            2,
            "error: model.lp:5: expected a number or a variable, found `<=`",
        ),
        ("Min\n f: x\nEnd", 2, "--objective"),
        (INFEASIBLE, 3, "error: the model is infeasible"),
        (UNBOUNDED, 4, "error: the objective `profit` is unbounded: it can rise without limit"),
    ] {
        let folder = Folder::with(model);
        folder.write("front.csv", "earlier");
        folder.write("front.json", "earlier");
        folder.run("solve model.lp -o front.csv -o front.json").expect(code, message);
        assert_eq!([folder.read("front.csv"), folder.read("front.json")], ["earlier"; 2]);
    }
}

#[test]
fn a_new_result_records_that_there_is_no_front() {
    for (model, code, status) in [(INFEASIBLE, 3, Status::Infeasible), (UNBOUNDED, 4, Status::Unbounded)] {
        let folder = Folder::with(model);
        folder.run("solve model.lp -o front.json").expect(code, "");
        assert_eq!(folder.front("front.json").status, status);
    }
}

#[test]
fn bad_usage_names_its_cause() {
    let folder = Folder::with(MODEL);
    for (words, message) in [
        ("missing.lp", "cannot read missing.lp"),
        (".", "cannot read ."),
        ("model.lp -o front.xlsx", "must end in .json or .csv"),
        ("model.lp --algorithm magic", "sweep"),
        ("model.lp --backend magic", "builtin"),
        ("model.lp --format mps", "model.lp:1: expected a section"),
        ("model.lp --threads 0", "the number of threads must be at least 1"),
        ("model.lp --time-limit -1", "0 or more"),
        ("model.lp --time-limit nan", "0 or more"),
        ("model.lp --tolerance 0", "from 1e-10 to 0.1"),
        ("model.lp --eta -1", "0 or more"),
        ("model.lp --range cost", "NAME=LO:HI"),
        ("model.lp --range cost=a:", "`a` is not a number"),
        ("model.lp --range cost=3:1", "holds no value"),
        ("model.lp --range price=1:", "the objectives are cost, co2"),
        ("model.lp --shard 3/2", "runs from 1 to N"),
        ("model.lp --checkpoint a.json -o ./a.json", "both the checkpoint and a result"),
        ("model.lp --sense min", "2, not 1"),
        ("model.lp --sense up,down", "`min` or `max`"),
        ("model.lp --objective nothing", "no row or variable named `nothing`"),
        ("model.lp --objective cost", "already an objective"),
        ("model.lp --objective link --algorithm sweep", "takes two objectives"),
        ("model.lp --solver-option nonsense=0", "`nonsense`"),
    ] {
        folder.run(&format!("solve {words}")).expect(2, message);
    }
}

#[test]
fn an_unwritable_path_is_reported_before_the_model_is_read() {
    let folder = Folder::with("broken");
    std::fs::create_dir(folder.path("folder.csv")).unwrap();
    folder.run("solve model.lp -o no/such/front.csv").expect(1, "cannot write no/such/front.csv");
    folder.run("solve model.lp -o folder.csv").expect(1, "cannot write folder.csv");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported_before_the_model_is_read() {
    let folder = Folder::with("broken");
    std::os::unix::fs::symlink("/dev/full", folder.path("full.json")).unwrap();
    folder.run("solve model.lp -o full.json").expect(1, "cannot write full.json: No space left");
    with_size_limit(&folder, 0, "solve model.lp -o front.csv").expect(1, "cannot write front.csv: File too large");
    with_size_limit(&folder, 0, "solve model.lp --checkpoint run").expect(1, "cannot write run: File too large");
}

/// No file may grow beyond this many blocks.
fn with_size_limit(folder: &Folder, blocks: u32, words: &str) -> Run {
    let script = format!("ulimit -f {blocks}; exec \"$0\" {words}");
    Command::new("sh")
        .args(["-c", &script, env!("CARGO_BIN_EXE_nondom")])
        .current_dir(folder.path(""))
        .output()
        .unwrap()
        .into()
}

#[test]
fn a_disk_that_fills_costs_no_earlier_file_and_no_other_one() {
    let folder = Folder::with(MODEL);
    folder.write("front.html", "earlier");
    let mut run = with_size_limit(&folder, 8, "solve model.lp --backend builtin -o front.html -o front.csv");
    run = run.expect(1, "cannot write front.html: File too large");
    assert_eq!([folder.read("front.html"), folder.read("front.csv")], ["earlier", crate::FRONT]);
    let rescued = run.log.split_once("saved in ").unwrap().1.split_once(", which").unwrap().0;
    assert_eq!(folder.front(rescued).pieces.len(), 2);
    std::fs::remove_file(rescued).unwrap();
}

#[test]
fn a_huge_file_is_refused_unread() {
    let folder = Folder::with(MODEL);
    std::fs::File::create(folder.path("huge")).unwrap().set_len(17 << 30).unwrap();
    folder.run("solve huge").expect(2, "cannot read huge: it holds more than the limit of 1 GiB");
    folder.run("report huge").expect(2, "limit of 16 GiB");
}
