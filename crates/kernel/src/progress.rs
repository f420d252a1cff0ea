//! Progress and cancellation, shared between long work and whoever watches it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// A handle on long work. Clones refer to the same work, so one thread can
/// watch or cancel what another is doing.
///
/// Work announces its steps as it learns of them, so the total can grow.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<State>);

#[derive(Debug, Default)]
struct State {
    done: AtomicU64,
    total: AtomicU64,
    cancelled: AtomicBool,
}

impl Progress {
    /// A handle with no steps, not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the work to stop. It then returns an error and changes nothing.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Relaxed)
    }

    /// Announces more steps to come.
    pub fn expect(&self, steps: u64) {
        self.0.total.fetch_add(steps, Relaxed);
    }

    /// Records finished steps.
    pub fn advance(&self, steps: u64) {
        self.0.done.fetch_add(steps, Relaxed);
    }

    /// The steps finished and the steps announced.
    pub fn steps(&self) -> (u64, u64) {
        let done = self.0.done.load(Relaxed);
        (done, self.0.total.load(Relaxed).max(done))
    }
}
