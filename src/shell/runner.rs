//! The program's one session: its scripts, then its prompt, Ctrl-C, and the exit status.

use super::output::Output;
use super::terminal;
use crate::runtime::parallel;
use crate::runtime::system::process;
#[cfg(feature = "cli")]
use crate::runtime::system::terminal::TypeAhead;
use crate::{Document, Error, ErrorKind, Format, Script, Session, SessionOptions};
use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

/// The exit status for a command line that is wrong, or names a file that cannot be read.
pub const WRONG_CALL: u8 = 2;

/// Whether Ctrl-C has been pressed since the prompt last looked.
static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// How a script ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Done,
    Failed,
    Interrupted,
    Quit(u8),
}

impl Ending {
    /// Reports the error in a result, if there is one.
    pub fn of<T>(result: Result<T, Error>) -> Self {
        let Err(error) = result else { return Self::Done };
        if error.kind() == ErrorKind::Quit {
            return Self::Quit(error.exit_status().unwrap_or(0));
        }
        terminal::report(&error);
        if error.kind() == ErrorKind::Cancelled { Self::Interrupted } else { Self::Failed }
    }

    pub fn status(self) -> u8 {
        match self {
            Self::Done => 0,
            Self::Failed => 1,
            Self::Interrupted => 130,
            Self::Quit(status) => status,
        }
    }
}

/// What a command line asks for.
pub struct Invocation {
    pub scripts: Vec<Script>,
    /// Whether a prompt follows the scripts.
    pub is_interactive: bool,
    pub format: Format,
    pub seed: Option<u64>,
    pub threads: Option<usize>,
    pub memory_limit: Option<u64>,
}

/// The script in a file, or for `-` on standard input; or else why it cannot be read.
pub fn read_script(path: &Path) -> Result<Script, String> {
    if path.as_os_str() == "-" {
        return Script::read("<stdin>", io::stdin()).map_err(|error| format!("cannot read standard input: {error}"));
    }
    Script::open(path).map_err(|error| format!("cannot read {}: {error}", path.display()))
}

/// Writes a text that is the whole output, and gives the exit status.
#[cfg(feature = "cli")]
pub fn show(text: &str) -> u8 {
    Ending::of(Output::new(Document::new(Format::Table)).write(text)).status()
}

/// The session, with the streams that it writes to.
pub struct Runner {
    pub session: Session,
    output: Arc<Output>,
    #[cfg(feature = "cli")]
    type_ahead: Option<TypeAhead>,
}

impl Runner {
    fn new(invocation: &Invocation) -> Self {
        let mut document = Document::new(invocation.format);
        if !invocation.is_interactive {
            document = document.for_scripts(&invocation.scripts);
        }
        let output = Arc::new(Output::new(document));
        let defaults = SessionOptions::default();
        let session = Session::with_options(SessionOptions {
            seed: invocation.seed,
            memory_limit: invocation.memory_limit.unwrap_or(defaults.memory_limit),
            watches_process_memory: true,
            // Only a prompt wants the variables after an interrupt, and a second thread is a large part of a short run.
            has_own_thread: invocation.is_interactive,
            listener: output.clone(),
            ..defaults
        });
        Self {
            session,
            output,
            #[cfg(feature = "cli")]
            type_ahead: if invocation.is_interactive { TypeAhead::keep() } else { None },
        }
    }

    /// Makes Ctrl-C cancel the work if there is a prompt to return to, and otherwise end the program.
    fn handle_interrupts(&self, is_interactive: bool) {
        if process::ignores_interrupts() {
            // The caller's choice stands.
            return;
        }
        #[cfg(feature = "cli")]
        if is_interactive {
            let canceller = self.session.canceller();
            // Without the handler, Ctrl-C ends the program, which is the next best thing.
            drop(ctrlc::set_handler(move || {
                canceller.cancel();
                INTERRUPTED.store(true, Relaxed);
            }));
        }
        if !(is_interactive && cfg!(feature = "cli")) {
            process::exit_on_interrupt();
        }
    }

    /// Whether Ctrl-C has been pressed since this was last asked. If so, what waits in the terminal is dropped.
    #[cfg(feature = "cli")]
    pub fn take_interrupt(&self) -> bool {
        let was_interrupted = INTERRUPTED.swap(false, Relaxed);
        if was_interrupted {
            self.session.canceller().reset();
            self.type_ahead.iter().for_each(TypeAhead::discard);
        }
        was_interrupted
    }

    /// Runs a script, and reports its failure.
    pub fn run(&mut self, script: &Script) -> Ending {
        let result = self.session.run_script(script);
        self.output.end_progress(INTERRUPTED.load(Relaxed));
        Ending::of(result)
    }
}

/// Does what is asked, with a `prompt` that runs what the user enters, and gives the exit status.
pub fn serve(invocation: &Invocation, prompt: fn(&mut Runner) -> Ending) -> u8 {
    if let Err(message) = crate::kernel::check_isa() {
        terminal::complain(&message);
        return WRONG_CALL;
    }
    process::keep_freed_memory();
    parallel::set_threads(invocation.threads.unwrap_or(0));
    std::panic::set_hook(Box::new(|panic| terminal::note(&panic.to_string())));
    let mut runner = Runner::new(invocation);
    runner.handle_interrupts(invocation.is_interactive);

    let mut endings = invocation.scripts.iter().map(|script| runner.run(script));
    let mut ending = endings.find(|ending| *ending != Ending::Done).unwrap_or(Ending::Done);
    if invocation.is_interactive && !matches!(ending, Ending::Quit(_)) {
        ending = prompt(&mut runner);
    }
    let closing = Ending::of(runner.output.finish());
    ending.status().max(closing.status()).max(runner.output.has_failed().into())
}
