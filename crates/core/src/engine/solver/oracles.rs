//! One program, loaded into the backend and into the kernel that checks it.

use super::scaled::ScaledOracle;
use crate::engine::Run;
use crate::instance::Conditioning;
use crate::model::Model;
use crate::oracle::builtin::KernelOracle;
use crate::oracle::{Oracle, OracleError};

pub(super) struct Oracles {
    pub backend: Box<dyn Oracle>,
    /// `None` if the backend is the kernel.
    pub kernel: Option<KernelOracle>,
}

impl Oracles {
    pub fn load(run: &Run<'_>, program: &Model) -> Result<Self, OracleError> {
        let options = run.solver_options;
        if run.backend.capabilities().is_kernel {
            return Ok(Self { backend: run.backend.load(program, options)?, kernel: None });
        }
        let backend = match run.trust.conditioning {
            Conditioning::Wide => Box::new(ScaledOracle::load(run.backend, program, options)?),
            Conditioning::Tame | Conditioning::RoundedData => run.backend.load(program, options)?,
        };
        Ok(Self { backend, kernel: Some(KernelOracle::new(program)) })
    }

    /// Makes the same change to both.
    pub fn change(&mut self, change: impl Fn(&mut dyn Oracle) -> Result<(), OracleError>) -> Result<(), OracleError> {
        if let Some(kernel) = &mut self.kernel {
            change(kernel)?;
        }
        change(self.backend.as_mut())
    }
}
