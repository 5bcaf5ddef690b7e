//! A worker that is missing, dies, hangs or talks nonsense is an error. Shell scripts stand in for Python.
#![cfg(unix)]

use std::time::Duration;

use nondom_core::oracle::{Limits, Request, Verdict};
use nondom_core::{Algorithm, Backend, Front, Settings, Status, StopCause, solve};
use nondom_gurobipy::Gurobipy;
use nondom_testkit::contract::endless_model;
use tempfile::TempDir;

/// Greets, and takes models until it is asked to solve.
const LOADS: &str =
    r#"echo '{"version": "1.2.3"}'; while read -r line && [ -z "${line##*'"solutions":0'*}" ]; do echo '{}'; done"#;

fn with_script(script: &str, patience: Duration) -> (Gurobipy, TempDir) {
    let folder = TempDir::new().unwrap();
    // Another process writes it: a file that this one had open could still be busy in a child that another test forked.
    let install = "printf '#!/bin/sh\\n%s\\n' \"$1\" > python && chmod +x python";
    assert!(
        std::process::Command::new("sh")
            .args(["-c", install, "sh", script])
            .current_dir(&folder)
            .status()
            .unwrap()
            .success()
    );
    (Gurobipy::new(folder.path().join("python"), patience), folder)
}

fn run(script: &str, patience: f64, time_limit: Option<f64>) -> Front {
    let mut settings = Settings::default();
    (settings.algorithm, settings.time_limit) = (Algorithm::SegmentTest, time_limit.map(Duration::from_secs_f64));
    let (backend, _folder) = with_script(&format!("{LOADS}; {script}"), Duration::from_secs_f64(patience));
    let front = solve(&endless_model(), &backend, &settings).unwrap();
    assert_eq!(front.status, Status::Partial);
    front
}

#[test]
fn a_worker_that_cannot_start_says_what_to_install() {
    let missing = Gurobipy::new("/no/such/python", Duration::from_secs(60)).probe().unwrap_err().to_string();
    assert!(
        missing.contains("cannot run /no/such/python") && missing.contains("cargo xtask setup gurobipy"),
        "{missing}"
    );
    let (backend, _folder) = with_script("echo 'No module named gurobipy' >&2; exit 1", Duration::from_secs(60));
    let bare = backend.probe().unwrap_err().to_string();
    assert!(bare.contains("No module named gurobipy") && bare.contains("pip install gurobipy"), "{bare}");
}

#[test]
fn an_expired_licence_is_named_with_the_version() {
    let (backend, _folder) =
        with_script(r#"echo '{"version": "12.0.3", "error": [10009, "License expired"]}'"#, Duration::from_secs(60));
    assert!(
        backend.probe().unwrap_err().to_string().contains("(License expired); run `pip install --upgrade gurobipy`")
    );
    assert_eq!(backend.version().unwrap(), "12.0.3");
}

#[test]
fn a_worker_that_fails_in_a_solve_fails_the_run() {
    for (script, patience, cause) in [
        ("kill -KILL $$", 60.0, "died (signal: 9"),
        ("echo MemoryError >&2; exit 1", 60.0, "died (MemoryError)"),
        ("exec sleep 600", 2.0, "no sign of life"),
        ("echo hello; exec sleep 600", 60.0, "unreadable reply"),
        (r#"echo '{"report": {"duals": "00ff"}}'; exec sleep 600"#, 60.0, "ends within a number"),
        ("echo '{}'; exec sleep 600", 60.0, "no report"),
    ] {
        let stop_cause = run(script, patience, None).stop_cause;
        assert!(matches!(&stop_cause, Some(StopCause::Failed(message)) if message.contains(cause)), "{stop_cause:?}");
    }
}

#[test]
fn a_busy_worker_is_waited_for_until_the_time_limit() {
    assert_eq!(run("while echo; do sleep 0.1; done", 2.0, Some(3.0)).stop_cause, Some(StopCause::TimeLimit));
}

#[test]
fn a_reply_that_comes_after_its_limit_is_not_taken_for_the_next() {
    let report = |status: u8| {
        format!(r#"echo '{{"report": {{"status": {status}, "seconds": 0, "solutions": [], "duals": ""}}}}'"#)
    };
    let next_request = r#"while read -r line && [ -n "${line##'{'*}" ]; do :; done"#;
    let script = format!("{LOADS}; {next_request}; {}; {}; exec cat > /dev/null", report(2), report(3));
    let (backend, _folder) = with_script(&script, Duration::from_secs(60));
    let (mut oracle, mut hurried) = (backend.load(&endless_model(), &[]).unwrap(), Request::default());
    hurried.limits = Limits::new(Some(Duration::ZERO), Default::default());
    assert_eq!(oracle.solve(&hurried).unwrap().verdict, Verdict::Stopped);
    assert_eq!(oracle.solve(&Request::default()).unwrap().verdict, Verdict::Infeasible);
}
