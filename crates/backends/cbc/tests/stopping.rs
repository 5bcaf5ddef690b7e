//! A solve that is stopped is over, and the program's own Ctrl-C stays its own.
#![cfg(all(feature = "link", target_os = "linux"))]

use std::time::Duration;

use nondom_cbc::Cbc;
use nondom_core::Interrupt;
use nondom_core::oracle::{Answer, Backend, Limits, Request, Verdict};
use nondom_testkit::contract::endless_model;

fn solve(request: &Request<'_>) -> Answer {
    let model = endless_model();
    let mut oracle = Cbc.load(&model, &[]).unwrap();
    let costs: Vec<f64> = model.variables.iter().map(|variable| f64::from(!variable.integer)).collect();
    oracle.set_objective(&costs).unwrap();
    oracle.solve(request).unwrap()
}

fn catches_ctrl_c() -> bool {
    const SIGINT: u64 = 1 << 1;
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
    u64::from_str_radix(caught.trim(), 16).unwrap() & SIGINT != 0
}

/// One test, because it looks at the whole process.
#[test]
fn an_interrupted_solve_leaves_nothing_behind() {
    // With no time limit, a solve that was left behind would keep every later one waiting.
    for delay in [0, 1, 5, 20, 300] {
        let interrupt = Interrupt::default();
        let mut request = Request::default();
        request.limits = Limits::new(None, interrupt.clone());
        let answer = std::thread::scope(|scope| {
            let solving = scope.spawn(|| solve(&request));
            std::thread::sleep(Duration::from_millis(delay));
            interrupt.raise();
            solving.join().unwrap()
        });
        assert!(answer.verdict == Verdict::Stopped && answer.bound < 1.0, "{answer:?}");
    }

    let mut easy = Request::default();
    easy.gap = 200.0;
    std::thread::scope(|scope| {
        let solving = scope.spawn(|| [(); 30].map(|()| solve(&easy).verdict));
        while !solving.is_finished() {
            assert!(!catches_ctrl_c());
        }
        assert_eq!(solving.join().unwrap(), [Verdict::Optimal; 30]);
    });
}
