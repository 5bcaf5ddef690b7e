//! Shards of an earlier model are never merged into the front of a later one.

use crate::Folder;

/// The front runs from (demand, 3 demand) to (2 demand, demand), if `co2` is an objective.
fn model(demand: u32) -> String {
    format!("Min\n cost: coal + 2 wind\nst\n demand: coal + wind >= {demand}\n co2: 3 coal + wind <= 999\nEnd")
}

#[test]
fn merge_checks_shards_against_the_model() {
    let folder = Folder::with(&model(10));
    for index in 1..=2 {
        folder.run(&format!("solve model.lp --objective co2 --shard {index}/2 -o {index}.json")).expect(0, "");
    }
    let merge = |flags: &str| folder.run(&format!("merge 1.json 2.json -o front.json {flags}"));
    merge("--objective co2").expect(2, "need --model");
    merge("--model model.lp --objective co2:max").expect(2, "1.json is of another model");
    merge("--model model.lp --objective co2 --sense max,min").expect(2, "1.json is of another model");
    assert!(!folder.path("front.json").exists());
    merge("--model model.lp --objective co2 --format lp").expect(0, "");
    folder.write("model.lp", &model(11));
    merge("--model model.lp --objective co2").expect(2, "1.json is of another model");
}

#[test]
fn merge_finds_the_model_by_itself() {
    let folder = Folder::with(&model(10));
    std::fs::create_dir_all(folder.path("first/shards")).unwrap();
    std::fs::rename(folder.path("model.lp"), folder.path("first/model.lp")).unwrap();
    for index in 1..=2 {
        let flags = format!("--format lp --objective co2:max --sense min,min --shard {index}/2");
        folder.run(&format!("solve first/model.lp {flags} -o first/shards/{index}.json")).expect(0, "");
    }
    std::fs::rename(folder.path("first"), folder.path("moved")).unwrap();
    let merge = || folder.run("merge moved/shards/1.json moved/shards/2.json -o front.csv");
    for stale in [model(11), model(10).replace("co2", "carbon"), "broken".into()] {
        folder.write("moved/model.lp", &stale);
        merge().expect(2, "model.lp has changed since the shards were solved");
        assert!(!folder.path("front.csv").exists());
    }
    folder.write("moved/model.lp", &format!("\\ Only a comment is new.\n{}", model(10)));
    assert_eq!(merge().expect(0, "").log, "");
    assert_eq!(folder.read("front.csv"), "piece,open,cost,co2\n0,0,10,30\n0,0,20,10\n");
    std::fs::remove_file(folder.path("moved/model.lp")).unwrap();
    merge().expect(0, "add --model MODEL to check");
}

#[cfg(target_os = "linux")]
mod slurm {
    use std::os::unix::fs::PermissionsExt;
    use std::process::Command;

    use super::model;
    use crate::{Folder, Run, repository};

    /// Adds a line to the file `queue` for each task, which runs it.
    const SBATCH: &str = r#"#!/usr/bin/env bash
count=1
while [[ $1 == --* ]]; do
  [[ $1 != --array=* ]] || count=${1#--array=1-}
  [[ $1 != --signal* ]] || { echo "this signal may come a minute early" >&2; exit 1; }
  shift
done
for ((index = 1; index <= count; index++)); do
  echo "SLURM_ARRAY_JOB_ID=7 SLURM_ARRAY_TASK_ID=$index bash $(printf '%q ' "$@")" >>queue
done
echo "7;cluster"
"#;

    /// Gives the task that asks the time in the file `left`.
    const SQUEUE: &str = r#"#!/usr/bin/env bash
[[ $* == "--noheader --format=%L --jobs=7_$SLURM_ARRAY_TASK_ID" ]] && cat left
"#;

    fn cluster() -> Folder {
        let folder = Folder::with(&model(10));
        add_program(&folder, "sbatch", SBATCH);
        add_program(&folder, "squeue", SQUEUE);
        folder.write("left", "1:00:00");
        folder
    }

    fn add_program(folder: &Folder, name: &str, script: &str) {
        folder.write(name, script);
        std::fs::set_permissions(folder.path(name), std::fs::Permissions::from_mode(0o755)).unwrap();
    }

    fn bash(folder: &Folder) -> Command {
        let mut command = Command::new("bash");
        let path = format!("{}:{}", folder.0.path().display(), std::env::var("PATH").unwrap());
        command.current_dir(folder.0.path()).env("PATH", path).env("NONDOM", env!("CARGO_BIN_EXE_nondom"));
        command
    }

    /// Returns the jobs: the tasks, and then the merge.
    fn submit(folder: &Folder, shards: u32, flags: &str) -> Vec<String> {
        folder.write("queue", "");
        let mut command = bash(folder);
        command.arg(repository("scripts/slurm-front.sh")).args(["model.lp", &shards.to_string(), "out dir"]);
        Run::from(command.args(flags.split(' ')).output().unwrap()).expect(0, "");
        folder.read("queue").lines().map(str::to_owned).collect()
    }

    /// Returns how the last one ended.
    fn run(folder: &Folder, jobs: &[String]) -> Run {
        bash(folder).args(["-c", &jobs.join("\n")]).output().unwrap().into()
    }

    /// The first and the last vertex of the complete front, if there is one.
    fn ends(folder: &Folder) -> Option<[i64; 4]> {
        let front = nondom::read_front(folder.path("out dir/front.json")).ok()?;
        let first = &front.pieces.first()?.vertices.first()?.z;
        let last = &front.pieces.last()?.vertices.last()?.z;
        let ends = [first[0], first[1], last[0], last[1]].map(|value| value.round() as i64);
        (front.status == nondom::Status::Complete).then_some(ends)
    }

    #[test]
    fn a_rerun_gives_the_front_of_what_was_submitted() {
        let folder = cluster();
        for (demand, shards, flags, expected) in [
            (10, 3, "--objective co2", [10, 30, 20, 10]),
            (20, 3, "--objective co2", [20, 60, 40, 20]),
            (20, 2, "--objective=co2", [20, 60, 40, 20]),
            (20, 2, "--objective coal", [20, 20, 40, 0]),
            (20, 2, "--objective coal --range cost=:30", [20, 20, 30, 10]),
            (20, 2, "--objective coal --tolerance 1e-6", [20, 20, 40, 0]),
        ] {
            folder.write("model.lp", &model(demand));
            let jobs = submit(&folder, shards, flags);
            assert_eq!(ends(&folder), None);
            run(&folder, &jobs).expect(0, "");
            assert_eq!(ends(&folder), Some(expected), "{flags}");
        }
    }

    #[test]
    fn a_mixed_front_with_three_objectives_is_stopped_resumed_and_verified() {
        let folder = cluster();
        folder.run("generate md --size 12 --objectives 3 -o space.lp").expect(0, "");
        folder.write("model.lp", &folder.read("space.lp"));
        run(&folder, &submit(&folder, 3, "--time-limit 0")).expect(5, "partial");
        run(&folder, &submit(&folder, 3, "--backend builtin")).expect(0, "");
        std::fs::rename(folder.path("out dir/front.json"), folder.path("front.json")).unwrap();
        assert_eq!(nondom::read_front(folder.path("front.json")).unwrap().status, nondom::Status::Complete);
        folder.run("verify model.lp front.json --checks all").expect(0, "");
    }

    #[test]
    fn a_task_solves_for_most_of_its_time_however_short() {
        let folder = cluster();
        add_program(&folder, "timeout", "#!/usr/bin/env bash\nprintf %s \"$3\" >seconds");
        let task = &submit(&folder, 1, "--objective co2")[..1];
        for (left, seconds) in
            [("0:59", "45"), ("2:00", "90"), ("08:09", "429"), ("1:00:00", "3540"), ("2-08:00:09", "201549")]
        {
            folder.write("left", left);
            run(&folder, task).expect(0, "");
            assert_eq!(folder.read("seconds"), seconds, "{left}");
        }
        folder.write("left", "UNLIMITED");
        assert_eq!(run(&folder, task).expect(0, "").log, "");
        assert_eq!(folder.read("seconds"), "0");
    }

    #[test]
    fn a_task_that_runs_out_of_time_saves_its_work() {
        let folder = cluster();
        folder.run("generate md --size 320 --objectives 3 -o large.lp").expect(0, "");
        folder.write("model.lp", &folder.read("large.lp"));
        folder.write("left", "0:03");
        run(&folder, &submit(&folder, 1, "--backend builtin --time-limit 60")[..1]).expect(5, "");
        let shard = format!("out dir/{}/shard-1.json", folder.read("out dir/latest").trim());
        assert_eq!(nondom::read_front(folder.path(&shard)).unwrap().stop_cause, Some(nondom::StopCause::Interrupted));
        assert!(folder.path("out dir/shard-1.checkpoint").exists());
    }

    #[test]
    fn a_task_solves_though_squeue_fails() {
        let folder = cluster();
        std::fs::remove_file(folder.path("left")).unwrap();
        run(&folder, &submit(&folder, 2, "--objective co2")).expect(0, "until Slurm stops it");
        assert_eq!(ends(&folder), Some([10, 30, 20, 10]));
    }

    #[test]
    fn the_same_problem_keeps_its_checkpoints() {
        let folder = cluster();
        run(&folder, &submit(&folder, 2, "--objective co2 --time-limit 0")).expect(5, "is partial");
        assert!(folder.path("out dir/front.json").exists() && ends(&folder).is_none());
        let jobs = submit(&folder, 2, "--objective co2");
        assert!(folder.path("out dir/shard-1.checkpoint").exists());
        run(&folder, &jobs).expect(0, "");
        assert_eq!(ends(&folder), Some([10, 30, 20, 10]));
    }

    #[test]
    fn earlier_shards_never_stand_in_for_missing_ones() {
        let folder = cluster();
        let earlier = submit(&folder, 2, "--objective co2");
        run(&folder, &earlier).expect(0, "");
        let jobs = submit(&folder, 2, "--objective co2 --range cost=:15");
        run(&folder, &jobs[2..]).expect(2, "cannot read");
        run(&folder, &jobs[1..]).expect(2, "1 of 2 shards are missing");
        run(&folder, &earlier).expect(1, "a later submission has taken over");
        assert!(!folder.path("out dir/front.json").exists() && folder.path("out dir/front.earlier.json").exists());
    }

    #[test]
    fn a_stopped_submission_costs_no_earlier_front() {
        let folder = cluster();
        run(&folder, &submit(&folder, 2, "--objective co2")).expect(0, "");
        let whole = folder.read("out dir/front.json");
        run(&folder, &submit(&folder, 3, "--objective co2 --time-limit 0")).expect(5, "");
        submit(&folder, 3, "--objective co2");
        assert_eq!(folder.read("out dir/front.earlier.json.~1~"), whole);
    }

    #[test]
    fn a_model_that_changes_before_the_merge_gets_no_front() {
        let folder = cluster();
        let jobs = submit(&folder, 2, "--objective co2");
        run(&folder, &jobs[..2]).expect(0, "");
        folder.write("model.lp", &model(20));
        run(&folder, &jobs[2..]).expect(2, "is of another model");
        assert!(!folder.path("out dir/front.json").exists());
    }
}
