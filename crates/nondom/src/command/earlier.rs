//! Keeps a run from costing the user an earlier result that was better.

use std::path::{Path, PathBuf};

use crate::{Content, Front, Locator, Piece, Place, Status};

use crate::command::exit::Failure;
use crate::command::summary::is_restricted;
use crate::files::write_front_for;

/// Copies each of these files that holds something which `new` lacks. `is_finished` is false for a run that was stopped.
pub fn keep_better(paths: &[PathBuf], new: &Front, is_finished: bool) -> Result<(), Failure> {
    let is_finished = is_finished && !new.pieces.is_empty();
    if is_finished && new.status == Status::Complete && is_of_whole_front(new) {
        return Ok(());
    }
    let files: Vec<&PathBuf> = paths.iter().filter(|path| has_content(path)).collect();
    let stored: Vec<Option<Front>> = files.iter().map(|path| crate::read_front(path).ok()).collect();
    let is_better = |(path, own): &(&PathBuf, &Option<Front>)| {
        // A table or a picture does not say how good it is, but the result that it was made from does.
        match own.as_ref().or_else(|| stored.iter().flatten().find(|front| shows(path, front))) {
            Some(earlier) => has_more(earlier, new, is_finished),
            None => !is_finished && !shows(path, new),
        }
    };
    let better: Vec<&PathBuf> = files.iter().copied().zip(&stored).filter(is_better).map(|pair| pair.0).collect();
    keep_copies(&better, paths)
}

/// The copies get one number, and no name that is in `taken` or in use.
pub fn keep_copies(files: &[&PathBuf], taken: &[PathBuf]) -> Result<(), Failure> {
    let copies = free_names(files, "earlier", taken);
    for (path, copy) in files.iter().zip(&copies) {
        if let Err(error) = std::fs::copy(path, copy) {
            drop(std::fs::remove_file(copy));
            let [path, copy] = [path, copy].map(|path| path.display());
            return Err(Failure::failed(format!("{path} is left as it was, for it cannot be kept in {copy}: {error}")));
        }
    }
    if !copies.is_empty() {
        tracing::warn!(
            "the earlier result may be the better one, and is kept in {}; delete it if not",
            listed(&copies)
        );
    }
    Ok(())
}

/// `front.partial.json` for `front.json`, or else `front.partial-2.json` and so on.
pub fn free_names(files: &[&PathBuf], word: &str, taken: &[PathBuf]) -> Vec<PathBuf> {
    let names = |number: u64| -> Vec<PathBuf> {
        let suffix = if number == 1 { String::new() } else { format!("-{number}") };
        let beside = |path: &&PathBuf| {
            path.with_extension(format!("{word}{suffix}.{}", path.extension().unwrap_or_default().to_string_lossy()))
        };
        files.iter().map(beside).collect()
    };
    let is_free = |name: &PathBuf| name.symlink_metadata().is_err() && !taken.contains(name);
    (1..).map(names).find(|names| names.iter().all(is_free)).unwrap_or_default()
}

pub fn listed(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> String {
    paths.into_iter().map(|path| path.as_ref().display().to_string()).collect::<Vec<String>>().join(", ")
}

pub fn has_content(path: &Path) -> bool {
    path.metadata().is_ok_and(|metadata| metadata.is_file() && metadata.len() > 0)
}

/// Whether a file is just what saving this front there would give.
fn shows(path: &Path, front: &Front) -> bool {
    let mut bytes = Vec::new();
    write_front_for(front, path, &mut bytes).is_ok() && std::fs::read(path).is_ok_and(|own| own == bytes)
}

fn has_more(earlier: &Front, new: &Front, is_finished: bool) -> bool {
    if earlier.pieces.is_empty() || new.pieces.is_empty() {
        return !earlier.pieces.is_empty();
    }
    if earlier.fingerprint != new.fingerprint {
        // The user has moved on to another model, and only a finished result is worth more than a stopped one.
        return !is_finished && Failure::of(earlier).is_none();
    }
    let scope = |front: &Front| (std::mem::discriminant(&front.content), front.shard.as_ref().map(|part| part.shard));
    if scope(earlier) != scope(new) || earlier.objectives != new.objectives {
        return !is_finished || is_of_whole_front(earlier);
    }
    match (earlier.status, new.status) {
        (_, Status::Complete) => gap(earlier) < gap(new),
        (Status::Complete, _) => true,
        _ => gap(earlier) < gap(new) || !(is_finished || covers(new, earlier)),
    }
}

fn is_of_whole_front(front: &Front) -> bool {
    front.content == Content::Front && front.shard.is_none() && !is_restricted(front)
}

fn gap(front: &Front) -> f64 {
    front.gap.unwrap_or(if front.status == Status::Complete { 0.0 } else { 1.0 })
}

/// Whether the new front is as good as each vertex of the earlier one, and as the middle of each of its pieces.
fn covers(new: &Front, earlier: &Front) -> bool {
    let Some(locator) = Locator::new(new) else { return false };
    let middle = |piece: &Piece| -> Vec<f64> {
        let sum = |k: usize| piece.vertices.iter().map(|vertex| vertex.z[k]).sum::<f64>();
        (0..earlier.objectives.len()).map(|k| sum(k) / piece.vertices.len() as f64).collect()
    };
    let is_covered = |z: &[f64]| locator.locate(z).is_some_and(|place| place != Place::Beyond);
    let is_whole_covered =
        |piece: &Piece| piece.vertices.iter().all(|vertex| is_covered(&vertex.z)) && is_covered(&middle(piece));
    earlier.pieces.iter().all(is_whole_covered)
}
