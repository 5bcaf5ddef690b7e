//! A time limit or a signal ends a run with its partial front.

#[cfg(unix)]
use std::{
    io::{BufRead, BufReader, Read},
    process::Stdio,
    time::Duration,
};

use nondom::{Status, StopCause};

use crate::Folder;
use crate::backends::solving_backends;

/// Its front takes far longer than any test waits.
fn long_run() -> Folder {
    let folder = Folder::with("");
    folder.run("generate mavrotas-diakoulaki --size 1000 -o model.lp").expect(0, "");
    folder
}

#[test]
fn a_time_limit_writes_the_partial_front() {
    let folder = long_run();
    folder.write("front.json", "earlier");
    let run = folder
        .run("solve model.lp --backend builtin --time-limit 0.5 -o front.json")
        .expect(5, "the time limit was reached");
    assert!(run.out.starts_with("Partial front"));
    let front = folder.front("front.json");
    assert_eq!((front.status, front.stop_cause), (Status::Partial, Some(StopCause::TimeLimit)));
    assert!((0.0..=1.0).contains(&front.gap.unwrap()));
}

/// Sends the signal a while after the log gives the cue.
#[cfg(unix)]
fn assert_stops(folder: &Folder, words: &str, cue: &str, delay: Duration, signal: &str) {
    let mut command = folder.command(&format!("solve {words} -v"));
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut log, mut text) = (BufReader::new(child.stderr.take().unwrap()), String::new());
    while !text.contains(cue) {
        assert!(log.read_line(&mut text).unwrap() > 0, "{text}");
    }
    std::thread::sleep(delay);
    crate::send(signal, &child);
    log.read_to_string(&mut text).unwrap();
    assert!(child.wait().unwrap().code() == Some(5) && text.contains("interrupted"), "{words}: {text}");
}

#[cfg(unix)]
#[test]
fn a_signal_writes_the_partial_front() {
    let folder = long_run();
    folder.run("generate mavrotas-diakoulaki --size 200 -o small.lp").expect(0, "");
    let sweeps = ["INT", "TERM"].map(|signal| (signal, "model.lp --backend builtin".to_owned()));
    let others = solving_backends().map(|name| ("INT", format!("small.lp --algorithm segment-test --backend {name}")));
    for (signal, words) in sweeps.into_iter().chain(others) {
        assert_stops(&folder, &format!("{words} -o {signal}.json"), "found both ends", Duration::ZERO, signal);
        let front = folder.front(&format!("{signal}.json"));
        assert!(front.stop_cause == Some(StopCause::Interrupted) && front.pieces.len() >= 2);
    }
}

/// CBC has a handler of its own while it solves a root LP, which is much of its time on this model.
#[cfg(all(unix, feature = "cbc"))]
#[test]
fn cbc_never_swallows_ctrl_c() {
    let folder = Folder::with("");
    folder.run("generate assignment --size 50 -o model.lp").expect(0, "");
    for step in 0..24 {
        let delay = Duration::from_millis(7 * step);
        assert_stops(&folder, "model.lp --backend cbc --time-limit 60", "found the ideal point", delay, "INT");
    }
}

#[test]
fn a_hard_model_gets_advice_only_in_a_build_with_no_other_backend() {
    let folder = Folder::with(&nondom_testkit::as_text(&nondom_testkit::contract::endless_model()));
    let run = folder.run("solve model.lp --backend builtin --time-limit 1.5").expect(5, "");
    let has_others = solving_backends().count() > 1 || cfg!(feature = "gurobi");
    assert_eq!(run.log.contains("--features highs"), !has_others, "{}", run.log);
}
