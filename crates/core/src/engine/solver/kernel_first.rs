//! For a backend that follows the kernel: it gets only the programs that use up the kernel's budget of nodes.
//! Its answers are then checked like those of any backend.

use std::time::Instant;

use super::checked::{CheckedOracle, Posed, Source};
use crate::engine::Abort;
use crate::oracle::limits::Effort;
use crate::oracle::{Answer, OracleError, Request, Verdict};

impl CheckedOracle<'_> {
    pub(super) fn ask_kernel_first(&mut self, posed: &Posed<'_>, source: Source) -> Result<Answer, Abort> {
        let started = Instant::now();
        let most_nodes = Some(posed.request.most_nodes.unwrap_or(u64::MAX).min(self.kernel_nodes));
        let own = self.ask_kernel(posed, &Request { most_nodes, ..posed.request.clone() });
        let spent = started.elapsed();
        let own = own.unwrap_or_else(|_| Answer::new(Verdict::Unsure));
        self.count(posed.request.relaxed, &own, spent.as_secs_f64());
        self.limits.tell_rival(Effort::Program);
        if !matches!(own.verdict, Verdict::Stopped | Verdict::Unsure) || self.limits.are_reached() {
            self.is_confirmed = true;
            return Ok(own);
        }

        let start = Some(&own.values[..]).filter(|values| !values.is_empty()).or(posed.request.start);
        let handed_over = Posed { request: Request { start, ..posed.request.clone() }, ..*posed };
        match self.ask_backend(&handed_over, &handed_over.request) {
            Ok((answer, seconds)) => {
                // From now on the kernel may take about as long as the backend did.
                let ratio = (seconds / spent.as_secs_f64()).clamp(0.5, 4.0);
                self.kernel_nodes =
                    ((self.kernel_nodes as f64 * ratio) as u64).max(self.capabilities.after_kernel_nodes.unwrap_or(0));
                self.reviewed(&handed_over, source, answer, seconds)
            }
            Err(OracleError::SizeLimit(_) | OracleError::Unavailable(_)) if own.verdict == Verdict::Stopped => {
                (self.kernel_nodes, self.is_confirmed) = (u64::MAX, true);
                self.ask_kernel(posed, &handed_over.request)
            }
            Err(OracleError::Stopped) => Ok(own),
            Err(error) => Err(error.into()),
        }
    }

    pub fn follows_kernel(&self) -> bool {
        self.capabilities.after_kernel_nodes.is_some()
    }

    /// Whether no answer so far rests on a backend that needs checking.
    pub fn is_trusted(&self) -> bool {
        self.capabilities.is_trusted || (self.follows_kernel() && !self.has_asked_backend)
    }
}
