//! The files of a front, and of one solution picked from it.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;

use nondom_core::{Choice, Front, Model, Start};
use nondom_formats::{LARGEST_MODEL, LARGEST_RESULT, read_json_from, write_choice, write_csv, write_json, write_sol};
use nondom_report::{write_html, write_svg};

use super::atomic::{check_writable, write_atomically};
use super::bytes::{open_file, read_file};
use super::occupants::{Kind, check_vacant};
use crate::error::{Error, Result};
use crate::values::Values;

type FrontWriter = fn(&Front, &mut dyn Write) -> io::Result<()>;
type ChoiceWriter = fn(&Front, &Choice, &mut dyn Write) -> io::Result<()>;

const FRONT_WRITERS: [(&str, FrontWriter); 4] =
    [(".json", write_json), (".csv", write_csv), (".html", write_html), (".svg", write_svg)];
const CHOICE_WRITERS: [(&str, ChoiceWriter); 2] = [(".json", write_choice), (".sol", write_sol)];

/// Reads a `.json` result, plain or gzipped, that this or an earlier release saved.
pub fn read_front(path: impl AsRef<Path>) -> Result<Front> {
    let path = path.as_ref();
    let (file, size) = open_file(path, LARGEST_RESULT)?;
    parse_front(file, size, &path.display().to_string())
}

/// The same as [`read_front`], from a stream. Messages cite `name`.
pub fn read_front_from(stream: impl Read, name: &str) -> Result<Front> {
    parse_front(stream, 0, name)
}

/// Reads a known solution of a model: a `.sol` file, or the `.json` that [`save_choice`] writes.
pub fn read_start(path: impl AsRef<Path>, model: &Model) -> Result<Start> {
    let path = path.as_ref();
    Ok(nondom_formats::read_start(&read_file(path, LARGEST_MODEL)?, &path.display().to_string(), model)?)
}

/// Reads a table of points for [`Front::score`]. Its columns are the front's objectives: by name in a header, or else in
/// their order.
pub fn read_points(path: impl AsRef<Path>, front: &Front) -> Result<Vec<Vec<f64>>> {
    let (path, names) = (path.as_ref(), front.objectives.iter().map(|axis| axis.name.as_str()).collect::<Vec<_>>());
    Ok(nondom_formats::read_points(&read_file(path, LARGEST_MODEL)?, &path.display().to_string(), &names)?)
}

/// A stream or a pipe has no size, so it gets a model's limit.
fn parse_front(stream: impl Read, known_size: u64, name: &str) -> Result<Front> {
    let mut stream = BufReader::new(stream);
    let head = stream.fill_buf().map_err(|source| Error::Read { name: name.into(), source })?;
    let may_be_json = head.iter().take(64).any(|&byte| byte == b'{') || nondom_formats::is_gzip(head);
    let front = match read_json_from(stream, known_size.max(LARGEST_MODEL), name) {
        Ok(front) => front,
        Err(error) if may_be_json => return Err(Error::Parse(error)),
        Err(error) => return Err(Error::NotAResult(error)),
    };
    front.validate().map_err(|source| Error::MalformedResult { name: name.into(), source })?;
    Ok(front)
}

/// Saves a front, whole or not at all, and never over a model or a checkpoint. The file's extension says how.
///
/// | Extension | Holds |
/// |---|---|
/// | `.json` | Everything, with a solution for every vertex; [`read_front`] gives it back |
/// | `.csv` | The objectives' values at the vertices |
/// | `.html` | A page on which to explore it |
/// | `.svg` | A figure |
pub fn save_front(front: &Front, path: impl AsRef<Path>) -> Result<()> {
    let path = path.as_ref();
    writer_for(path, &FRONT_WRITERS)?;
    check_vacant(path, Kind::Front)?;
    write_atomically(path, |out| write_front_for(front, path, out))
}

/// Writes what [`save_front`] puts in a file of this name.
pub(crate) fn write_front_for(front: &Front, path: &Path, out: &mut dyn Write) -> io::Result<()> {
    let writer = writer_for(path, &FRONT_WRITERS).map_err(io::Error::other)?;
    // A front's fields are public, and the writers trust its indices.
    front.validate().map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))?;
    writer(front, out)
}

/// Saves a solution that [`Front::pick`] chose from this front, as `.json` or `.sol`, whole or not at all.
///
/// It never replaces a model, a front or a checkpoint.
pub fn save_choice(front: &Front, choice: &Choice, path: impl AsRef<Path>) -> Result<()> {
    let path = path.as_ref();
    let writer = writer_for(path, &CHOICE_WRITERS)?;
    // The writers trust that the choice fits the front.
    Values::of_choice(front, choice)?;
    check_vacant(path, Kind::Other)?;
    write_atomically(path, |out| writer(front, choice, out))
}

/// Checks, before a long run, that [`save_front`] knows this file's extension and can write it.
pub fn check_front_path(path: impl AsRef<Path>) -> Result<()> {
    writer_for(path.as_ref(), &FRONT_WRITERS)?;
    check_vacant(path.as_ref(), Kind::Front)?;
    check_writable(path)
}

/// Checks that [`save_choice`] knows this file's extension and can write it.
#[cfg(feature = "command")]
pub(crate) fn check_choice_path(path: impl AsRef<Path>) -> Result<()> {
    writer_for(path.as_ref(), &CHOICE_WRITERS)?;
    check_other_path(path.as_ref())
}

/// Checks that a file can be written, and holds no model, result or checkpoint.
#[cfg(feature = "command")]
pub(crate) fn check_other_path(path: &Path) -> Result<()> {
    check_vacant(path, Kind::Other)?;
    check_writable(path)
}

fn writer_for<Writer: Copy>(path: &Path, writers: &[(&'static str, Writer)]) -> Result<Writer> {
    match writers.iter().find(|(ending, _)| has_ending(path, ending)) {
        Some(&(_, writer)) => Ok(writer),
        None => {
            let endings = writers.iter().map(|&(ending, _)| ending).collect();
            Err(Error::UnknownExtension { path: path.into(), endings })
        }
    }
}

pub(crate) fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(ending.trim_start_matches('.')))
}
