//! A stand-in for the C entry points that the `gurobi` backend calls, for tests. nondom's own backends do its solving.
//! It holds nothing of Gurobi's. A test also solves on it through the crate `grb`, whose authors read the manual for themselves.
//!
//! These variables give it orders:
//!
//! | Variable | Order |
//! |---|---|
//! | `STAND_IN_VERSION` | Its major version. Default: 13 |
//! | `STAND_IN_SEATS` | The environments that may be started at once. Default: any number |
//! | `STAND_IN_QUEUE` | If set, a start waits for a seat, as on a Compute Server, and is not refused |
//! | `STAND_IN_STATUS` | The status of every mixed-integer solve |
//! | `STAND_IN_LOG` | A file that gets a line for each start and end of an environment, and for each solve |
#![allow(unsafe_code, reason = "it is a C library")]

mod entry_points;
mod environment;
mod program;

use std::io::Write;
use std::str::FromStr;

/// One of Gurobi's error codes, and a message.
type Refusal = (i32, String);

fn order<T: FromStr>(name: &str) -> Option<T> {
    std::env::var(format!("STAND_IN_{name}")).ok()?.parse().ok()
}

fn version() -> i32 {
    order("VERSION").unwrap_or(13)
}

fn log(event: &str) {
    if let Some(path) = order::<String>("LOG") {
        let mut file =
            std::fs::File::options().create(true).append(true).open(path).expect("a log that can be written");
        file.write_all(format!("{event}\n").as_bytes()).expect("a log that can be written");
    }
}
