//! Refuses a command line on which one file has two jobs, under whatever names.

use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::command::exit::Failure;
use crate::command::input::is_stdin;
use crate::files::resolved;

/// The files of one command, each with what messages call it.
#[derive(Default)]
#[must_use]
pub struct Files<'a> {
    read: Vec<(&'static str, &'a Path)>,
    written: Vec<(&'static str, &'a Path)>,
}

impl<'a> Files<'a> {
    pub fn reading(mut self, role: &'static str, paths: impl IntoIterator<Item = &'a PathBuf>) -> Self {
        self.read.extend(paths.into_iter().map(|path| (role, path.as_path())));
        self
    }

    pub fn writing(mut self, role: &'static str, paths: impl IntoIterator<Item = &'a PathBuf>) -> Self {
        self.written.extend(paths.into_iter().map(|path| (role, path.as_path())));
        self
    }

    pub fn check(&self) -> Result<(), Failure> {
        for (index, &(role, path)) in self.written.iter().enumerate() {
            let refuse = |cause| Err(Failure::bad_input(format!("{}{cause}; name another file", path.display())));
            if let Some((input, _)) = self.read.iter().find(|input| is_input(input.1, path)) {
                return refuse(format!(": {role} would replace {input}"));
            }
            // The same output twice loses nothing.
            let mut others = self.written[..index].iter().filter(|&&other| other != (role, path));
            match others.find(|other| is_same(other.1, path)) {
                Some(&(other, name)) if other == role => return refuse(format!(" is the file {}", name.display())),
                Some((other, _)) => return refuse(format!(" cannot be both {other} and {role}")),
                None => {}
            }
        }
        Ok(())
    }
}

fn is_input(input: &Path, output: &Path) -> bool {
    // Writing replaces no pipe or device, and opening a pipe would wait for its writer.
    if !output.is_file() {
        return false;
    }
    if is_stdin(input) {
        return Handle::from_path(output).is_ok_and(|own| Handle::stdin().is_ok_and(|stdin| stdin == own));
    }
    is_same(input, output)
}

fn is_same(a: &Path, b: &Path) -> bool {
    if a.is_file() && b.is_file() {
        return same_file::is_same_file(a, b).unwrap_or(false);
    }
    !a.exists() && resolved(a) == resolved(b)
}
