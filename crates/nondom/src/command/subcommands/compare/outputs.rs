//! The files of a comparison.

use std::path::{Path, PathBuf};

use nondom_report::{comparison_page, comparison_svg};

use super::table::{NUMBERS, Row, Style, cells, timings};
use crate::command::exit::Failure;
use crate::files::{check_other_path, has_ending, write_atomically};

type Render = fn(&[Row]) -> String;

const KINDS: [(&str, Render); 4] = [
    (".csv", |rows| Style::Csv.render(rows)),
    (".md", |rows| Style::Markdown.render(rows)),
    (".html", |rows| comparison_page(&timings(rows), &cells(rows), NUMBERS)),
    (".svg", |rows| comparison_svg(&timings(rows))),
];

pub struct Outputs<'a>(Vec<(&'a Path, Render)>);

impl<'a> Outputs<'a> {
    /// Checks, before any run, that each file has a known kind and can be written.
    pub fn prepare(paths: &'a [PathBuf]) -> Result<Self, Failure> {
        let prepare = |path: &'a PathBuf| {
            let Some(&(_, render)) = KINDS.iter().find(|(ending, _)| has_ending(path, ending)) else {
                let path = path.display();
                return Err(Failure::bad_input(format!("-o {path}: the name must end in .csv, .md, .html or .svg")));
            };
            check_other_path(path)?;
            Ok((path.as_path(), render))
        };
        paths.iter().map(prepare).collect::<Result<_, _>>().map(Self)
    }

    pub fn write(&self, rows: &[Row]) -> Result<(), Failure> {
        for (path, render) in self.0.iter().filter(|_| !rows.is_empty()) {
            write_atomically(path, |out| out.write_all(render(rows).as_bytes()))?;
        }
        Ok(())
    }
}
