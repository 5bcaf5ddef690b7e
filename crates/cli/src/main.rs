//! The program `nondom` again, for `cargo run -p cli`.
#![forbid(unsafe_code)]

use std::process::ExitCode;

fn main() -> ExitCode {
    nondom::command::run(std::env::args_os()).into()
}
