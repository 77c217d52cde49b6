//! The library's control over a computation.

use crate::runtime::parallel;
use crate::runtime::watch::{DEFAULT_MEMORY, Stop, Watch};
use std::fmt;
use std::sync::Arc;

/// The limits of some computations, and a way to cancel them from another thread.
///
/// ```
/// use agm::{Control, Curve, ErrorKind, Field};
///
/// let field = Field::with_degree(3, 40)?;
/// let zero = field.element([0]);
/// let one = field.element([1]);
/// let z = field.element([0, 1]);
/// let curve = Curve::new([&one, &zero, &zero, &zero, &z])?;
/// let control = Control::new().memory_limit(200 << 20).threads(1);
/// assert_eq!(control.run(|| curve.count())?, curve.count()?);
/// control.cancel();
/// assert_eq!(control.run(|| curve.count()).unwrap_err().kind(), ErrorKind::Cancelled);
/// # Ok::<(), agm::Error>(())
/// ```
#[derive(Clone)]
pub struct Control {
    watch: Arc<Watch>,
    threads: usize,
}

impl Control {
    /// The default limits: 1.5 GB, and a thread for each core.
    pub fn new() -> Self {
        Self { watch: Watch::new(DEFAULT_MEMORY, |_, _| {}), threads: 0 }
    }

    /// Refuses work whose estimated memory is above that many bytes. Earlier clones do not cancel this control.
    #[must_use]
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { watch: Watch::new(bytes, |_, _| {}), ..self }
    }

    /// Uses at most that many threads. Zero means one for each core.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Runs `work` on this thread. The calls into agm that it makes keep the limits.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        parallel::with_threads(self.threads, || self.watch.run(work))
    }

    /// Makes what runs under this control or its clones, now or later, fail with [`ErrorKind::Cancelled`].
    ///
    /// [`ErrorKind::Cancelled`]: crate::ErrorKind::Cancelled
    pub fn cancel(&self) {
        self.watch.stop(Stop::Interrupt);
    }
}

impl Default for Control {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Control").field("threads", &self.threads).finish_non_exhaustive()
    }
}
