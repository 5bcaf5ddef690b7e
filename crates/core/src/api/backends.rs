//! The backends that a run may use.

use crate::oracle::{Backend, Builtin};

/// One backend, which any `&dyn Backend` converts to; or several to choose from.
#[derive(Clone)]
pub struct Backends<'a> {
    /// There is at least one.
    pub(super) in_order: Vec<&'a dyn Backend>,
    pub(super) is_named: bool,
    pub(super) options_for: Option<&'a OptionsFor>,
}

type OptionsFor = dyn Fn(&dyn Backend) -> Vec<(String, String)> + Send + Sync;

impl<'a> Backends<'a> {
    /// A run takes the first of these that starts and takes the model, or else the builtin one.
    pub fn first_of(candidates: impl IntoIterator<Item = &'a dyn Backend>) -> Self {
        let stronger = candidates.into_iter().take_while(|backend| !backend.capabilities().is_kernel);
        Self { in_order: stronger.chain([&Builtin as &dyn Backend]).collect(), is_named: false, options_for: None }
    }

    /// Each backend also gets the options that this gives for it.
    #[must_use]
    pub fn with_options(self, options_for: &'a OptionsFor) -> Self {
        Self { options_for: Some(options_for), ..self }
    }
}

impl<'a> From<&'a (dyn Backend + 'a)> for Backends<'a> {
    fn from(backend: &'a (dyn Backend + 'a)) -> Self {
        Self { in_order: vec![backend], is_named: true, options_for: None }
    }
}

impl<'a, B: Backend> From<&'a B> for Backends<'a> {
    fn from(backend: &'a B) -> Self {
        Self::from(backend as &dyn Backend)
    }
}
