//! How the kernel and a backend share the time: by what each has lately gained for a second of it.

use crate::engine::Work;

/// The kernel has so many seconds to itself, and most models need no more.
const KERNEL_ALONE: Work = 1.0;

/// The backend's seconds for each of the kernel's: at least, before its first turn, and at most.
const LEAST_SHARE: f64 = 1.0 / 32.0;
const FIRST_SHARE: f64 = 1.0 / 8.0;
const MOST_SHARE: f64 = 4.0;

/// The kernel keeps its cuts and trees, so its work pays later too. A backend must gain so many times as fast for as much time.
const HANDICAP: f64 = 3.0;

/// Gains come in jumps, so a side's rate counts as at least this share of its rate over all its time.
const LEAST_OF_ITS_MEAN: f64 = 0.25;

/// Whatever its last turn took, a backend waits at most so many times as long as the kernel has worked.
const LONGEST_WAIT: f64 = 4.0;

/// Beside the kernel, a backend takes only half of the threads, so its share counts for so many times as much.
const BONUS_IF_BESIDE: f64 = 8.0;

#[derive(Default)]
pub(super) struct Sharing {
    is_concurrent: bool,
    kernel: History,
    backend: History,
    /// The kernel's seconds for which the backend has not had its share.
    unmatched: Work,
}

/// The seconds and the gain so far, after each turn.
#[derive(Default)]
struct History(Vec<(Work, f64)>);

impl Sharing {
    pub fn new(is_concurrent: bool) -> Self {
        Self { is_concurrent, unmatched: -KERNEL_ALONE, ..Self::default() }
    }

    pub fn record_kernel(&mut self, seconds: Work, gain: f64) {
        self.kernel.record(seconds, gain);
        self.unmatched += seconds;
    }

    pub fn record_backend(&mut self, seconds: Work, gain: f64) {
        self.backend.record(seconds, gain);
        self.unmatched = (self.unmatched - seconds / self.share()).max(-LONGEST_WAIT * self.kernel.total().0);
    }

    /// The seconds that the backend should work now.
    pub fn due(&self) -> Option<Work> {
        let is_continuous = self.is_concurrent && self.share() >= 1.0 && self.kernel.total().0 > KERNEL_ALONE;
        if is_continuous { Some(KERNEL_ALONE) } else { (self.unmatched > 0.0).then(|| self.unmatched * self.share()) }
    }

    /// The work of a kernel's turn, after which the shares should be looked at again.
    pub fn kernel_turn(&self) -> Work {
        KERNEL_ALONE.max(self.kernel.total().0 / 2.0)
    }

    fn share(&self) -> f64 {
        let share = match self.kernel.rate() {
            0.0 => MOST_SHARE,
            _ if self.backend.0.is_empty() => FIRST_SHARE,
            rate => (self.backend.rate() / (HANDICAP * rate)).powi(2).clamp(LEAST_SHARE, MOST_SHARE),
        };
        if self.is_concurrent { (BONUS_IF_BESIDE * share).min(1.0) } else { share }
    }
}

impl History {
    fn total(&self) -> (Work, f64) {
        self.0.last().copied().unwrap_or_default()
    }

    /// A gap can seem to rise when the ranges turn out smaller.
    fn record(&mut self, seconds: Work, gain: f64) {
        let total = self.total();
        self.0.push((total.0 + seconds, total.1 + gain.max(0.0)));
    }

    /// Over the later half of its time, because the first gains are the cheapest.
    fn rate(&self) -> f64 {
        let (seconds, gain) = self.total();
        let half = self.0.iter().rfind(|earlier| earlier.0 <= seconds / 2.0).copied().unwrap_or_default();
        let over = |gain: f64, seconds: Work| gain / seconds.max(Work::EPSILON);
        over(gain - half.1, seconds - half.0).max(LEAST_OF_ITS_MEAN * over(gain, seconds))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The backend's share of a minute, where each side gains so much in a second.
    fn share_of_a_minute(kernel: f64, backend: f64) -> f64 {
        let mut sharing = Sharing::new(false);
        while sharing.kernel.total().0 + sharing.backend.total().0 < 60.0 {
            match sharing.due() {
                Some(_) => sharing.record_backend(0.25, 0.25 * backend),
                None => sharing.record_kernel(0.25, 0.25 * kernel),
            }
        }
        sharing.backend.total().0 / 60.0
    }

    #[test]
    fn the_side_that_gains_gets_the_time_and_neither_starves() {
        assert!((0.02..0.05).contains(&share_of_a_minute(1.0, 0.0)));
        assert!((0.08..0.12).contains(&share_of_a_minute(1.0, 1.0)));
        assert!((0.45..0.55).contains(&share_of_a_minute(1.0, 3.0)));
        assert!((0.75..0.85).contains(&share_of_a_minute(0.0, 1.0)));
    }
}
