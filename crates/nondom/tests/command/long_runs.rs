//! Checkpoints and shards, across processes.

use std::process::Stdio;
use std::time::Duration;

use nondom::Front;
use nondom_testkit::shape::Shape;

use crate::{Folder, MODEL, send};

fn with_model(recipe: &str) -> (Folder, Front) {
    let folder = Folder::with("");
    folder.run(&format!("generate {recipe} -o model.lp")).expect(0, "");
    folder.run("solve model.lp --backend builtin -o whole.json").expect(0, "");
    let whole = folder.front("whole.json");
    (folder, whole)
}

#[track_caller]
fn assert_same(front: &Front, whole: &Front) {
    assert_eq!((front.status, front.pieces.len()), (whole.status, whole.pieces.len()));
    assert!([front.lead_over(whole), whole.lead_over(front)].iter().all(|lead| lead.unwrap() < 1e-8));
    if front.objectives.len() == 2 {
        assert_eq!(
            Shape::of(front).difference(&Shape::of(whole), Shape::of(whole).ranges().map(|range| 1e-8 * range)),
            None
        );
    }
}

/// Sends the signal once the checkpoint has grown by this many bytes, unless the run ends first. Returns its code.
fn signalled(folder: &Folder, words: &str, signal: &str, growth: u64) -> Option<i32> {
    let size = || folder.path("run").metadata().map_or(0, |metadata| metadata.len());
    let (goal, mut child) =
        (size() + growth, folder.command(words).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap());
    while size() < goal {
        if let Some(status) = child.try_wait().unwrap() {
            return status.code();
        }
        std::thread::sleep(Duration::from_millis(1));
    }
    send(signal, &child);
    child.wait().unwrap().code()
}

/// After one slow write, the next save may come only at the end, too late for a signal. So a try that did not stop its
/// run is made again, from no checkpoint.
#[track_caller]
fn until_stopped(folder: &Folder, stops: impl Fn() -> bool) {
    for _ in 0..10 {
        if stops() {
            return;
        }
        std::fs::remove_file(folder.path("run")).unwrap();
    }
    panic!("no signal stopped a run");
}

const SAVING: &str =
    "solve --diagram-memory 0 model.lp --backend builtin --checkpoint run --checkpoint-interval 0 -o front.json";

#[test]
fn a_run_that_is_killed_again_and_again_ends_with_the_same_front() {
    for (recipe, growth) in [("md --size 260", 200_000), ("knapsack --size 60", 15_000)] {
        let (folder, whole) = with_model(recipe);
        until_stopped(&folder, || {
            let kills = (0..).take_while(|_| signalled(&folder, SAVING, "KILL", growth).is_none()).count();
            assert_same(&folder.front("front.json"), &whole);
            kills > 0
        });
    }
}

#[test]
fn a_signal_or_a_limit_saves_all_that_is_proven() {
    let (folder, whole) = with_model("md --size 300");
    let proven = || folder.front("front.json").pieces.iter().filter(|piece| piece.proven).count();
    until_stopped(&folder, || {
        let codes = ["TERM", "INT"].map(|signal| signalled(&folder, SAVING, signal, 100_000));
        assert!(codes.iter().all(|code| matches!(code, Some(0 | 5))), "{codes:?}");
        codes == [Some(5); 2]
    });
    let (before, rarely) = (proven(), SAVING.replace("interval 0", "interval 1000"));
    folder.run(&rarely).expect(0, "");
    assert!(before > 0 && folder.front("front.json").stats.pivots < whole.stats.pivots);
    assert_same(&folder.front("front.json"), &whole);
    folder.run(&rarely).expect(0, "");
    assert_eq!(folder.front("front.json").stats.nodes, 0);
}

#[test]
fn a_foreign_or_damaged_checkpoint_is_refused_by_name_and_kept() {
    let folder = Folder::with(MODEL);
    folder.run(SAVING).expect(0, "");
    let saved = std::fs::read(folder.path("run")).unwrap();
    folder.run(&format!("{SAVING} --sense min,max")).expect(2, "cannot go on from run: it belongs to another model");
    assert_eq!(std::fs::read(folder.path("run")).unwrap(), saved);
    let newer = [&saved[..18], &[9], &saved[19..]].concat();
    for (bytes, cause) in [
        (&saved[..saved.len() / 2], "it is damaged"),
        (MODEL.as_bytes(), "it is not a nondom checkpoint"),
        (&newer, "this release cannot read checkpoints of version 9"),
    ] {
        std::fs::write(folder.path("run"), bytes).unwrap();
        folder.run(SAVING).expect(2, &format!("cannot go on from run: {cause}"));
        assert_eq!(std::fs::read(folder.path("run")).unwrap(), bytes);
    }
}

#[test]
fn shards_from_different_backends_merge_to_the_whole_front() {
    for recipe in ["md --size 30", "knapsack --size 14"] {
        let (folder, whole) = with_model(recipe);
        let backends: Vec<_> = crate::backends::solving_backends().collect();
        for (index, backend) in (1..=5).zip(backends.iter().cycle()) {
            let run = folder
                .run(&format!("solve model.lp --backend {backend} --shard {index}/5 -o {index}.json"))
                .expect(0, "");
            assert!(run.out.starts_with(&format!("Complete front of shard {index}/5")));
        }
        folder.run("merge 3.json 1.json 5.json 2.json 4.json -o front.json").expect(0, "");
        assert_same(&folder.front("front.json"), &whole);
        folder.run("verify model.lp front.json --checks all --backend builtin").expect(0, "");
        folder.run("merge 1.json 2.json 4.json -o front.json").expect(2, "2 of 5 shards are missing: 3/5, 5/5");
        folder.run("merge 1.json 1.json -o front.json").expect(2, "shard 1/5 is repeated");
        folder.run("merge 1.json whole.json -o front.json").expect(2, "whole.json is not the result of a shard");
        folder.run("solve model.lp --shard 2/5 --time-limit 0 -o 2.json").expect(5, "");
        folder.run("merge 3.json 1.json 5.json 2.json 4.json -o front.json").expect(5, "2.json is partial");
    }
}
