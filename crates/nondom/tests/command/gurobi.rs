//! Gurobi as its users have it: from pip, not set up, with few seats, or slow to start.
//! Where the C library has to solve, the stand-in does.
#![cfg(all(unix, feature = "gurobi"))]

use std::process::{Command, Stdio};

use nondom::StopCause;

use crate::{FRONT, Folder, MODEL, Run, repository, send};

/// Each order is for the stand-in, as in `SEATS=1`.
fn on_stand_in(folder: &Folder, orders: &str, words: &str) -> Command {
    std::fs::create_dir_all(folder.path("lib")).unwrap();
    std::os::unix::fs::symlink(nondom_testkit::gurobi_stand_in(), folder.path("lib/libgurobi130.so")).ok();
    folder.write("events", "");
    let mut command = folder.command(words);
    command.env("GUROBI_HOME", folder.path("")).env("STAND_IN_LOG", folder.path("events"));
    for (name, value) in orders.split_whitespace().filter_map(|order| order.split_once('=')) {
        command.env(format!("STAND_IN_{name}"), value);
    }
    command
}

fn run(command: &mut Command) -> Run {
    command.output().unwrap().into()
}

fn count(folder: &Folder, event: &str) -> usize {
    folder.read("events").lines().filter(|line| *line == event).count()
}

#[test]
fn the_c_library_is_the_default_in_each_version() {
    let folder = Folder::with(MODEL);
    for version in 11..=14 {
        let words = "solve model.lp --algorithm segment-test -o front.csv";
        let run = run(&mut on_stand_in(&folder, &format!("VERSION={version}"), words)).expect(0, "");
        assert!(run.out.contains(" on gurobi, ") && run.log.is_empty(), "{}{}", run.out, run.log);
        assert!(folder.read("front.csv") == FRONT && count(&folder, "solve") > 0);
    }
    run(&mut on_stand_in(&folder, "VERSION=10", "solve model.lp --backend gurobi")).expect(1, "needs 11 or later");
}

#[test]
fn without_a_licence_for_the_library_gurobipy_solves_and_that_is_said() {
    let folder = Folder::with(MODEL);
    let mut command = on_stand_in(&folder, "SEATS=0", "solve model.lp -o front.csv");
    let run = run(&mut command).expect(0, "going on without gurobi: Gurobi has no usable licence");
    let next = if cfg!(feature = "cplex") { " on cplex, " } else { " on gurobipy, " };
    assert!(run.out.contains(next) && folder.read("front.csv") == FRONT, "{}", run.out);
}

#[test]
fn without_set_up_the_first_message_names_its_command() {
    let folder = Folder::with(MODEL);
    for (flags, code) in [("", 0), ("--backend gurobi", 1)] {
        let mut command = folder.command(&format!("solve model.lp {flags}"));
        let log = run(command.env("GUROBI_HOME", folder.path(""))).expect(code, "").log;
        assert!(log.lines().next().unwrap().contains("run `cargo xtask setup gurobi`"), "{log}");
    }
}

#[test]
fn a_solver_that_is_kept_in_reserve_is_mentioned() {
    let folder = Folder::with("");
    folder.run("generate knapsack --size 8 --objectives 3 -o model.lp").expect(0, "");
    run(&mut on_stand_in(&folder, "", "solve model.lp"))
        .expect(0, "note: builtin goes first")
        .expect(0, "and gurobi gets");
}

#[test]
fn a_thread_takes_one_seat_at_most_and_one_seat_is_enough() {
    let folder = Folder::with("");
    std::fs::copy(repository("instances/heating.lp"), folder.path("model.lp")).unwrap();
    folder.run("generate knapsack --size 10 --objectives 3 -o three.lp").expect(0, "");
    let questions = [
        "solve model.lp --algorithm segment-test",
        "solve model.lp --points 4",
        "extreme model.lp",
        "solve three.lp --algorithm boxes",
        "optimize three.lp --algorithm jorge --weights=-1,1,2",
    ];
    for question in questions {
        folder.run(&format!("{question} --backend builtin -o right.json")).expect(0, "");
        for (orders, threads, most) in [("", 1, 1), ("", 4, 4), ("SEATS=1", 4, 1), ("SEATS=1 QUEUE=1", 4, 4)] {
            let words = format!("{question} --backend gurobi --threads {threads} -o front.json");
            run(&mut on_stand_in(&folder, orders, &words)).expect(0, "");
            assert_eq!(folder.front("front.json").pieces.len(), folder.front("right.json").pieces.len(), "{words}");
            let starts = count(&folder, "start");
            assert!((1..=most).contains(&starts), "{starts} starts for {orders} {words}");
            assert!(threads > 1 || count(&folder, "end") == 1, "the seat was not given back");
        }
    }
}

#[test]
fn a_wait_for_a_seat_or_for_python_ends_at_the_time_limit_and_at_a_signal() {
    let folder = Folder::with(MODEL);
    let install = "printf '#!/bin/sh\\necho > started; while read -r line; do :; done\\n' > python && chmod +x python";
    assert!(Command::new("sh").args(["-c", install]).current_dir(folder.path("")).status().unwrap().success());
    for backend in ["", "--backend gurobi", "--backend gurobipy"] {
        let mut command =
            on_stand_in(&folder, "SEATS=0 QUEUE=1", &format!("solve model.lp {backend} --time-limit 0.3"));
        run(command.env("NONDOM_PYTHON", folder.path("python"))).expect(5, "the time limit was reached");
    }
    folder.run("generate knapsack --size 8 --objectives 3 -o three.lp").expect(0, "");
    let words = "solve three.lp --solver-option MIPFocus=2 --time-limit 0.3";
    run(&mut on_stand_in(&folder, "SEATS=0 QUEUE=1", words)).expect(5, "the time limit was reached");
    std::fs::remove_file(folder.path("started")).unwrap();
    let mut command = folder.command("solve model.lp --backend gurobipy");
    let child = command.env("NONDOM_PYTHON", folder.path("python")).stderr(Stdio::piped()).spawn().unwrap();
    while !folder.path("started").exists() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    send("TERM", &child);
    Run::from(child.wait_with_output().unwrap()).expect(5, "interrupted");
}

#[test]
fn no_status_is_a_panic_or_a_proof() {
    let folder = Folder::with(MODEL);
    let own_limit = (5, "a limit of its own");
    let expected =
        [(1, (1, "status 1")), (6, (1, "cutoff")), (17, (1, "memory")), (18, (1, "local")), (19, (1, "local"))];
    for (status, (code, cause)) in expected.into_iter().chain([7, 8, 9, 10, 15, 16].map(|status| (status, own_limit))) {
        let words =
            "solve model.lp --backend gurobi --algorithm segment-test --solver-option WorkLimit=1 -o front.json";
        run(&mut on_stand_in(&folder, &format!("STATUS={status}"), words)).expect(code, cause);
    }
    assert_eq!(folder.front("front.json").stop_cause, Some(StopCause::SolverLimit));
}

#[test]
fn a_log_file_gets_the_log() {
    let folder = Folder::with(MODEL);
    let words = "solve model.lp --backend gurobipy --algorithm segment-test --solver-option LogFile=solver.log";
    assert_eq!(folder.run(words).expect(0, "").log, "");
    assert!(folder.read("solver.log").contains("Optimal solution found"), "{}", folder.read("solver.log"));
}
