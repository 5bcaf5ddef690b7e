//! bensolve's examples, and the mixed models with three objectives.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use nondom_core::{Locator, Place};

use super::checks::{PROBE_SLACK, Tally, sound_front};
use crate::nondom::Nondom;
use crate::reference::{files, name_of};

pub fn run(nondom: &Nondom, data: &Path, tally: &mut Tally) -> Result<()> {
    let vertices = nondom.answer("extreme", &data.join("vlp/ex10.vlp")).map(|front| front.pieces.len());
    tally.record("ex10.vlp", vertices.and_then(|count| (count == 1368).then(|| "1368 vertices".into()).context(count)));
    for (name, code, message) in [
        ("ex01", 4, "unbounded"),
        ("ex02", 3, "infeasible"),
        ("ex04", 4, "unbounded"),
        ("ex05", 2, "cones"),
        ("ex11", 4, "unbounded"),
    ] {
        tally.record(
            &format!("{name}.vlp"),
            ends_with(nondom, "extreme", &data.join(format!("vlp/{name}.vlp")), code, message),
        );
    }
    for path in files(&data.join("three-objective-mixed"), "", ".lp")? {
        tally.record(&name_of(&path), three_objectives(nondom, &path));
    }
    Ok(())
}

pub fn ends_with(nondom: &Nondom, command: &str, model: &Path, code: i32, message: &str) -> Result<String> {
    let output = nondom.command(command).arg(model).output()?;
    let log = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.code() == Some(code) && log.contains(message), "{}: {log}", output.status);
    Ok(message.into())
}

/// The references are approximate, so a point may be dominated.
fn three_objectives(nondom: &Nondom, path: &Path) -> Result<String> {
    let mut front = sound_front(nondom, path, "")?;
    front.tolerance = PROBE_SLACK;
    let text = std::fs::read_to_string(path.with_extension("front.csv"))?;
    let mut rows = text.lines().map(|line| line.split(',').collect::<Vec<&str>>());
    let header = rows.next().context("no header")?;
    let columns =
        front.objectives.iter().map(|axis| header.iter().position(|name| *name == axis.name).context("no such column"));
    let (columns, locator, mut counts) =
        (columns.collect::<Result<Vec<usize>>>()?, Locator::new(&front).context("malformed")?, [0; 2]);
    for row in rows {
        let z = columns.iter().map(|&column| Ok(row[column].parse()?)).collect::<Result<Vec<f64>>>()?;
        let place = locator.locate(&z).context("a row lacks a value")?;
        ensure!(place != Place::Beyond, "the reference point {z:?} lies beyond the front");
        counts[usize::from(place == Place::Dominated)] += 1;
    }
    Ok(format!(
        "{} pieces; {} reference points are on them, and {} dominated",
        front.pieces.len(),
        counts[0],
        counts[1]
    ))
}
