//! What the process needs from the operating system: a heap that suits long vectors, signals, its limits, and a cheap
//! clock.
//!
//! Where a system lacks one of these, the function does nothing or says that it does not know.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The address up to which large pages have been requested for the heap. It is zero if agm is a library in another
/// program, whose heap it leaves alone.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
static ADVISED: AtomicUsize = AtomicUsize::new(0);

/// The end of the heap.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn heap_end() -> usize {
    // SAFETY: an increment of zero only reads the address.
    unsafe { libc::sbrk(0) }.addr()
}

/// Leaks the free heap below the next boundary of a large page (2 MB). That memory is in small pages, whose faults take
/// a tenth of the time of a short point count.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn skip_to_large_page() {
    let allocate = |bytes: usize| std::hint::black_box(Vec::<u8>::with_capacity(bytes));
    // No gap in a young heap holds 128 kB, so this allocation comes from the top of the heap, and shows where the top
    // is.
    let probe = allocate(1 << 17);
    let top = probe.as_ptr().addr();
    drop(probe);
    std::mem::forget(allocate(top.next_multiple_of(2 << 20) - top));
}

/// Asks for large pages where the heap has grown. Faults on small pages can take a third of the time of a long product.
pub fn use_large_pages() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if ADVISED.load(Relaxed) != 0 {
        let end = heap_end();
        let start = ADVISED.swap(end, Relaxed).next_multiple_of(1 << 16);
        if start < end {
            // SAFETY: the advice changes no contents, and fails on a range that is not mapped.
            unsafe { libc::madvise(std::ptr::without_provenance_mut(start), end - start, libc::MADV_HUGEPAGE) };
            static FIRST: std::sync::Once = std::sync::Once::new();
            FIRST.call_once(skip_to_large_page);
        }
    }
}

/// Asks the allocator to keep freed memory. Products allocate and free large vectors in quick
/// succession, and by default glibc returns each to the system and faults it in again.
pub fn keep_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    for (parameter, value) in [
        (libc::M_TRIM_THRESHOLD, 256 << 20),
        (libc::M_TOP_PAD, 16 << 20),
        (libc::M_MMAP_THRESHOLD, 32 << 20),
        // Only the first heap gets large pages, and each other one would hold freed memory of its own.
        (libc::M_ARENA_MAX, 1),
    ] {
        // SAFETY: `mallopt` takes two integers, and ignores those that it does not know.
        unsafe { libc::mallopt(parameter, value) };
    }
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    ADVISED.store(heap_end(), Relaxed);
}

/// Whether the caller has set interrupts to be ignored, as a shell does for a job in the background.
pub fn ignores_interrupts() -> bool {
    #[cfg(unix)]
    // SAFETY: zeros are a valid `sigaction`, and without a new action the call only reads the old one.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGINT, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
    #[cfg(not(unix))]
    false
}

/// Makes Ctrl-C end the process at once, with a message and the status 130.
pub fn exit_on_interrupt() {
    #[cfg(unix)]
    {
        extern "C" fn leave(_: libc::c_int) {
            let message = b"\nerror: interrupted\n";
            // SAFETY: both calls are allowed in a signal handler, and the bytes are static.
            unsafe {
                libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
                libc::_exit(130)
            }
        }
        // SAFETY: the handler has the signature that `signal` expects, and touches no state of the program.
        unsafe { libc::signal(libc::SIGINT, leave as extern "C" fn(libc::c_int) as libc::sighandler_t) };
    }
}

/// A limit, unless it is infinite. Its type is signed on FreeBSD, and has 32 bits on some Linux systems.
#[cfg(any(unix, test))]
fn finite<Limit: PartialEq + TryInto<u64>>(limit: Limit, infinity: Limit) -> Option<u64> {
    if limit == infinity { None } else { limit.try_into().ok() }
}

/// The bytes that the process may map, if `ulimit -v` or `ulimit -d` bounds them.
pub fn address_space() -> Option<u64> {
    #[cfg(unix)]
    {
        let bound = |resource| {
            let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
            // SAFETY: the call writes one `rlimit`.
            let is_known = unsafe { libc::getrlimit(resource, &mut limit) } == 0;
            if is_known { finite(limit.rlim_cur, libc::RLIM_INFINITY) } else { None }
        };
        [libc::RLIMIT_AS, libc::RLIMIT_DATA].into_iter().filter_map(bound).min()
    }
    #[cfg(not(unix))]
    None
}

/// The bytes of memory that the process holds, where the system tells.
fn resident_bytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}

/// Whether the process holds more than `bytes` of memory, even after it has given back what is free.
pub fn holds_more_than(bytes: u64) -> bool {
    let is_above = || resident_bytes().is_some_and(|held| held > bytes);
    if !is_above() {
        return false;
    }
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: the call frees only what the allocator holds in reserve.
    unsafe {
        libc::malloc_trim(0)
    };
    is_above()
}

/// The time since some moment in the past, to a few milliseconds. Loops read it, so it must be cheap.
pub fn coarse_clock() -> std::time::Duration {
    #[cfg(target_os = "linux")]
    {
        // SAFETY: zeros are a valid `timespec`. Some 32-bit systems give it private padding, so no literal can make
        // one.
        let mut time: libc::timespec = unsafe { std::mem::zeroed() };
        // SAFETY: the call writes one `timespec`.
        unsafe { libc::clock_gettime(libc::CLOCK_MONOTONIC_COARSE, &mut time) };
        std::time::Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
    }
    #[cfg(not(target_os = "linux"))]
    {
        static START: std::sync::OnceLock<std::time::Instant> = std::sync::OnceLock::new();
        START.get_or_init(std::time::Instant::now).elapsed()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_limit_is_read_in_the_type_of_each_system() {
        assert_eq!(finite(5 << 30, u64::MAX), Some(5 << 30));
        assert_eq!(finite(5 << 30, i64::MAX), Some(5 << 30));
        assert_eq!(finite(3 << 30, u32::MAX), Some(3 << 30));
        assert_eq!([finite(u64::MAX, u64::MAX), finite(i64::MAX, i64::MAX), finite(u32::MAX, u32::MAX)], [None; 3]);
    }
}
