//! `cargo xtask conformance`: the release build against other people's instances and results.

mod checks;
pub mod many;
mod portfolios;
mod spaces;

use std::path::Path;

use anyhow::{Result, bail, ensure};
use nondom_testkit::shape::Shape;

use crate::fronts::check_listed;
use crate::nondom::Nondom;
use crate::reference::{Published, files, is_long, name_of, points, probes_of, rows};
pub use checks::probes;
use checks::{PROBE_SLACK, Tally, sound_front};

/// The models of real kinds that have probes and take seconds. `cargo xtask bench --only weak` checks the slower ones.
const PLANNING: [&str; 9] = [
    "planning/grid-lp-168",
    "planning/lots-3x12",
    "planning/grid-24",
    "planning/district-24",
    "planning/chain-4x10x40",
    "miplib/gen",
    "miplib/22433",
    "miplib/sp150x300d",
    "miplib/bent-1000",
];

/// The bytes of the largest Netlib file that is checked here.
const LARGEST_NETLIB: u64 = 50_000;

/// The counts in Table 2 of the PADMe paper by Amorosi and De Santis. See docs/benchmarks.md for instances 12 and 17.
fn published_end_points(instance: usize) -> Option<usize> {
    const FIRST: [usize; 15] = [27, 64, 43, 61, 31, 355, 112, 137, 192, 124, 1079, 719, 962, 960, 768];
    FIRST.get(instance - 1).copied().or((instance == 20).then_some(3144))
}

/// Where the paper's count is not confirmed, an independent one.
fn recounted_end_points(instance: usize) -> Option<usize> {
    [(12, 718), (17, 2987)].into_iter().find(|count| count.0 == instance).map(|count| count.1)
}

/// Published points that no solution reaches: the instance, the point, and Gurobi 13's least z2 at that z1.
const UNATTAINABLE: [(usize, [f64; 2], f64); 2] =
    [(2, [416.533985, -626.084711], -626.08457356142), (3, [-170.249971, -53.977041], -53.97461142316746)];

pub fn run(data: &Path) -> Result<()> {
    ensure!(data.is_dir(), "{} is not a folder", data.display());
    let nondom = Nondom::build()?;
    let mut tally = Tally::default();
    for instance in Published::all(data) {
        tally.record(&format!("C{} instance {}", instance.size, instance.number), published(&nondom, &instance, ""));
    }
    for path in files(&data.join("dialects"), "shifted-", "")? {
        tally.record(&name_of(&path), shifted(&nondom, &path, data));
    }
    let mut probed = files(&data.join("facility"), "", ".lp")?;
    probed.extend(PLANNING.map(|name| data.join(format!("{name}.lp.gz"))));
    for path in files(&data.join("netlib"), "", ".lp.gz")? {
        if std::fs::metadata(&path)?.len() <= LARGEST_NETLIB {
            probed.push(path);
        } else {
            println!("skipped  {}: `cargo xtask bench --only netlib` checks it", name_of(&path));
        }
    }
    for path in probed {
        let checked = sound_front(&nondom, &path, "").and_then(|front| probes(&front, &probes_of(&path)));
        tally.record(&name_of(&path), checked);
    }
    for path in files(&data.join("integer"), "", ".lp")? {
        if is_long(&path) {
            println!("skipped  {}: `cargo xtask bench --only long` checks it", name_of(&path));
        } else {
            for flags in ["", "--diagram-memory 0"] {
                let checked = listed(&nondom, &path, flags, rows(&path.with_extension("front.csv"))?);
                tally.record(format!("{} {flags}", name_of(&path)).trim_end(), checked);
            }
        }
    }
    let dialects = data.join("dialects");
    for (end, flags) in [(".mop", ""), ("AP05.lp", "--format aira")] {
        for path in files(&dialects, "", end)? {
            tally.record(&name_of(&path), listed(&nondom, &path, flags, rows(&path.with_extension("out"))?));
        }
    }
    let stored: Vec<serde_json::Value> = serde_json::from_slice(&std::fs::read(dialects.join("2KP50-11.json"))?)?;
    let expected = stored.iter().map(|point| serde_json::from_value(point["Y"].clone())).collect::<Result<_, _>>()?;
    tally.record("2KP50-11.mof.json", listed(&nondom, &dialects.join("2KP50-11.mof.json"), "", expected));
    tally.record(
        "biobjective.mof.json",
        spaces::ends_with(&nondom, "solve", &dialects.join("biobjective.mof.json"), 4, "unbounded"),
    );
    spaces::run(&nondom, data, &mut tally)?;
    many::run(&nondom, data, &mut tally);
    portfolios::run(&nondom, data, &mut tally);
    for instance in Published::all(data).filter(|instance| instance.size == 20) {
        tally.record(
            &format!("C20 instance {}, polytope", instance.number),
            published(&nondom, &instance, "--algorithm polytope"),
        );
    }
    let nondom = Nondom::build_for_tests()?;
    for instance in Published::all(data).filter(|instance| instance.size <= 40) {
        let on_all = ["builtin", "highs", "cbc", "cplex", "gurobipy"]
            .into_iter()
            .flat_map(|backend| [("chord-test", backend), ("segment-test", backend)]);
        let rivals = ["padme", "padme-all", "triangle", "epsilon-tabu"].into_iter();
        for (algorithm, backend) in
            rivals.flat_map(|algorithm| ["builtin", "cplex"].map(|backend| (algorithm, backend))).chain(on_all)
        {
            let checked = published(&nondom, &instance, &format!("--algorithm {algorithm} --backend {backend}"));
            tally
                .record(&format!("C{} instance {}, {algorithm} on {backend}", instance.size, instance.number), checked);
        }
    }
    println!("conformance: {} passed, {} failed", tally.passed, tally.failed);
    ensure!(tally.failed == 0, "some fronts disagree with the reference data");
    Ok(())
}

fn published(nondom: &Nondom, instance: &Published, flags: &str) -> Result<String> {
    let front = sound_front(nondom, &instance.file("dat.txt"), flags)?;
    let details = probes(&front, &instance.file("probes.csv"))?;
    let shape = Shape::of(&front);
    // The triangle splitting method's points have six decimals.
    let slack = shape.ranges().map(|range| PROBE_SLACK * range + 0.5e-6);
    for point in points(&instance.file("out.txt"))? {
        let erratum = UNATTAINABLE.iter().find(|erratum| (erratum.0, erratum.1) == (instance.number, point));
        match erratum {
            Some(&(_, [x, _], y)) => ensure!(shape.agrees_with_probe([x, y], slack), "the least z2 at {x} is not {y}"),
            None => ensure!(shape.covers(point, slack), "the published point {point:?} lies beyond the front"),
        }
    }
    let (paper, recounted) = (published_end_points(instance.number), recounted_end_points(instance.number));
    let expected = recounted.or(paper);
    ensure!(expected.is_none_or(|count| count == front.end_point_count()), "{details}, not {expected:?}");
    Ok(paper.map_or(details.clone(), |count| format!("{details} (paper: {count})")))
}

/// Each of these files is the first instance, with constants added.
fn shifted(nondom: &Nondom, path: &Path, data: &Path) -> Result<String> {
    let original = sound_front(nondom, &data.join("mavrotas-diakoulaki/C20/1dat.txt"), "")?;
    let expected = Shape::of(&original).map(|[x, y]| [x + 100.0, y - 7.5]);
    let shape = Shape::of(&sound_front(nondom, path, "")?);
    match shape.difference(&expected, expected.ranges().map(|range| 1e-12 * range)) {
        Some(difference) => bail!(difference),
        None => Ok(format!("the same {} pieces as instance 1", shape.0.len())),
    }
}

fn listed(nondom: &Nondom, path: &Path, flags: &str, expected: Vec<Vec<f64>>) -> Result<String> {
    check_listed(&sound_front(nondom, path, flags)?, expected)
}
