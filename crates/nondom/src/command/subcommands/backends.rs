//! `nondom backends`.

use crate::BackendKind;

use crate::command::exit::Failure;
use crate::command::output;
use crate::command::text::aligned;

pub fn run() -> Result<(), Failure> {
    let mut table = vec![["backend", "version", "state"].map(String::from).to_vec()];
    let mut has_default = false;
    for kind in BackendKind::ALL {
        let (version, state) = match kind.compiled() {
            Ok(backend) => match backend.probe() {
                Ok(()) if std::mem::replace(&mut has_default, true) => (backend.version(), "usable".into()),
                Ok(()) => (backend.version(), "usable; the default".into()),
                Err(error) => (backend.version(), format!("unusable: {error}")),
            },
            Err(step) => (None, step.to_string()),
        };
        table.push(vec![kind.name().into(), version.unwrap_or("-".into()), state]);
    }
    output::print(aligned(&table, 0..0) + "\n")
}
