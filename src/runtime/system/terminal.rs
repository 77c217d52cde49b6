//! The terminal's handling of what is typed while no prompt reads it.

/// While this lives, the terminal of standard input passes on all that is typed, byte for byte.
///
/// By default the terminal gathers whole lines, which cuts a line of more than 4096 bytes short and turns Ctrl-D into
/// nothing.
pub struct TypeAhead {
    #[cfg(unix)]
    original: libc::termios,
}

#[cfg(unix)]
impl TypeAhead {
    /// Switches the terminal to that mode. It returns `None` unless standard input is a terminal.
    pub fn keep() -> Option<Self> {
        // SAFETY: zeros are a valid `termios`, and each call reads or writes only that one.
        unsafe {
            let mut original: libc::termios = std::mem::zeroed();
            if libc::tcgetattr(libc::STDIN_FILENO, &mut original) != 0 {
                return None;
            }
            let mut settings = original;
            settings.c_lflag &= !libc::ICANON;
            settings.c_cc[libc::VMIN] = 1;
            settings.c_cc[libc::VTIME] = 0;
            (libc::tcsetattr(libc::STDIN_FILENO, libc::TCSANOW, &settings) == 0).then_some(Self { original })
        }
    }

    /// Drops what has been typed and not read.
    pub fn discard(&self) {
        // SAFETY: the call takes two integers.
        unsafe { libc::tcflush(libc::STDIN_FILENO, libc::TCIFLUSH) };
    }
}

#[cfg(unix)]
impl Drop for TypeAhead {
    fn drop(&mut self) {
        // SAFETY: the call reads one `termios`.
        unsafe { libc::tcsetattr(libc::STDIN_FILENO, libc::TCSANOW, &self.original) };
    }
}

#[cfg(not(unix))]
impl TypeAhead {
    /// The console keeps what is typed by itself.
    pub fn keep() -> Option<Self> {
        None
    }

    /// Nothing is kept here.
    pub fn discard(&self) {}
}
