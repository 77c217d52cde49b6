//! Starting threads where the system may refuse some.
//!
//! A pool of rayon's fails as a whole if one of its threads cannot start. So the threads are started first, as many as
//! the system allows, and a pool of that size is then built on them.

use crate::runtime::system::process;
use rayon::ThreadBuilder;
use std::io;
use std::sync::OnceLock;
use std::sync::mpsc::{self, SyncSender};
use std::thread::JoinHandle;

/// If the address space is bounded, one thread is allowed for each this many bytes of it. The stack and the free
/// buffers of a thread take up to a third of that amount.
const SPACE_PER_THREAD: u64 = 64 << 20;

/// The most threads that leave room for the work in the address space.
pub fn most_threads() -> usize {
    static MOST: OnceLock<usize> = OnceLock::new();
    *MOST.get_or_init(|| {
        let space = process::address_space().unwrap_or(u64::MAX);
        usize::try_from(space / SPACE_PER_THREAD).unwrap_or(usize::MAX).max(1)
    })
}

/// A thread that waits to be given a place in a pool.
pub struct SpareThread {
    place: SyncSender<ThreadBuilder>,
    thread: JoinHandle<()>,
}

impl SpareThread {
    /// Starts a thread, or returns the system's refusal.
    pub fn start() -> io::Result<Self> {
        let (place, given) = mpsc::sync_channel::<ThreadBuilder>(1);
        let thread = std::thread::Builder::new().spawn(move || {
            if let Ok(member) = given.recv() {
                member.run();
            }
        })?;
        Ok(Self { place, thread })
    }

    /// As many of the `wanted` threads as the system starts.
    pub fn several(wanted: usize) -> Vec<Self> {
        (0..wanted).map_while(|_| Self::start().ok()).collect()
    }

    /// Makes the thread a member of a pool.
    pub fn run_as(self, member: ThreadBuilder) -> io::Result<()> {
        self.place.send(member).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }

    /// Ends the thread, and waits for that.
    pub fn end(self) {
        drop(self.place);
        drop(self.thread.join());
    }
}
