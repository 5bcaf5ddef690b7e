//! The program, as a user runs it.

mod alternatives;
mod anytime;
mod backends;
mod compare;
mod deciding;
mod discrete;
#[cfg(unix)]
mod docs;
mod edges;
mod extreme;
mod failures;
mod gurobi;
mod large_models;
mod long_runs;
mod messages;
mod model_files;
mod numbers;
mod overwriting;
#[cfg(unix)]
mod prices;
mod quadratic;
mod reading;
mod shards;
mod solve;
mod starts;
mod stopping;
mod utilities;

use std::path::PathBuf;
use std::process::{Child, Command, Output};

use nondom::Front;
use tempfile::TempDir;

/// A segment that a point cuts short.
const MODEL: &str = "Minimize\n cost: 4 flow + 4 b\n co2: - 4 flow + 10 a + 4 b\n\
                     Subject To\n one: a + b = 1\n link: flow - a <= 0\nBinaries\n a b\nEnd\n";
const FRONT: &str = "piece,open,cost,co2\n0,0,0,10\n0,1,4,6\n1,0,4,4\n";

fn repository(path: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "../..", path].iter().collect()
}

fn send(signal: &str, child: &Child) {
    assert!(Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap().success());
}

/// A folder to work in, which starts with `model.lp`.
struct Folder(TempDir);

struct Run {
    code: Option<i32>,
    out: String,
    log: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { code: output.status.code(), out: text(&output.stdout), log: text(&output.stderr) }
    }
}

impl Run {
    /// The run must have ended with this code, and logged this.
    #[track_caller]
    fn expect(self, code: i32, logged: &str) -> Self {
        assert!(self.code == Some(code) && self.log.contains(logged), "{:?}\n{}\n{}", self.code, self.log, self.out);
        self
    }
}

impl Folder {
    fn with(model: &str) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("model.lp", model);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn front(&self, name: &str) -> Front {
        nondom_formats::read_json(self.read(name).as_bytes(), name).unwrap()
    }

    fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_nondom"));
        command.current_dir(self.0.path()).args(words.split_whitespace());
        command
    }

    fn run(&self, words: &str) -> Run {
        self.command(words).output().unwrap().into()
    }

    /// The CSV that `solve` writes with these arguments.
    #[track_caller]
    fn csv(&self, words: &str) -> String {
        self.run(&format!("solve {words} -o out.csv")).expect(0, "");
        self.read("out.csv")
    }
}
