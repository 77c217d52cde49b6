//! What the arithmetic needs from the operating system.

/// Asks the allocator to keep freed memory. Products allocate and free large vectors in quick
/// succession, and by default glibc returns each to the system and faults it in again.
pub fn keep_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        unsafe extern "C" {
            fn mallopt(parameter: i32, value: i32) -> i32;
        }
        let (trim_threshold, top_pad, mmap_threshold, arena_max) = (-1, -2, -3, -8);
        let settings = [(trim_threshold, 64 << 20), (top_pad, 1 << 20), (mmap_threshold, 32 << 20), (arena_max, 1)];
        for (parameter, value) in settings {
            // SAFETY: `mallopt` takes two integers, and ignores those that it does not know.
            unsafe { mallopt(parameter, value) };
        }
    }
}

/// Makes Ctrl-C end the process at once, with a message and the status 130.
pub fn exit_on_interrupt() {
    #[cfg(unix)]
    {
        unsafe extern "C" {
            fn signal(number: i32, handler: extern "C" fn(i32)) -> usize;
            fn write(file: i32, bytes: *const u8, len: usize) -> isize;
            fn _exit(status: i32) -> !;
        }
        extern "C" fn leave(_: i32) {
            let message = b"\nerror: interrupted\n";
            // SAFETY: both calls are allowed in a signal handler, and the bytes are static.
            unsafe {
                write(2, message.as_ptr(), message.len());
                _exit(130)
            }
        }
        // SAFETY: 2 is SIGINT on every Unix, and the handler touches no state of the program.
        unsafe { signal(2, leave) };
    }
}

/// The bytes of memory that the process holds, where the system tells.
pub fn resident_bytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}
