//! The prompt.

use super::history;
use super::runner::{Ending, Runner};
use super::terminal::{self, has_colour};
use crate::{Completion, Script};
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::history::MemHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{ColorMode, CompletionType, Config, Context, Editor};
use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::io::{self, IsTerminal, Write};

const PROMPT: &str = "agm> ";

/// The entries that the arrow keys and Ctrl-R reach.
const HISTORY_ENTRIES: usize = 10_000;

/// Completes, hints and colours a line. It looks at the session only while no script runs.
struct Helper<'a> {
    runner: &'a RefCell<&'a mut Runner>,
    /// Whether the line has been entered, so that no bracket stays marked.
    is_final: Cell<bool>,
}

/// A hint that is read, and never inserted.
struct SignatureHint(String);

impl Hint for SignatureHint {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl rustyline::Helper for Helper<'_> {}

impl Completer for Helper<'_> {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let pair = |word: String| Pair { display: word.trim_end_matches('"').to_owned(), replacement: word };
        match self.runner.borrow().session.complete(&line[..cursor]) {
            _ if line[..cursor].rsplit('\n').next().is_some_and(|start| start.trim().is_empty()) => {
                Ok((cursor, vec![pair("    ".into())]))
            }
            Completion::Words { start, words } => Ok((start, words.into_iter().map(pair).collect())),
            Completion::Path => FilenameCompleter::new().complete_path(line, cursor),
        }
    }
}

impl Hinter for Helper<'_> {
    type Hint = SignatureHint;

    fn hint(&self, line: &str, cursor: usize, _: &Context) -> Option<SignatureHint> {
        let is_at_end = cursor == line.len() && !line.ends_with('\n');
        let signature = if is_at_end { self.runner.borrow().session.signature(line) } else { None };
        signature.map(|signature| SignatureHint(format!("    # {signature}")))
    }
}

impl Highlighter for Helper<'_> {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        Script::highlight(line, (!self.is_final.get()).then_some(cursor)).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        format!("\x1b[1m{prompt}\x1b[0m").into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        terminal::faint(hint).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.is_final.set(kind == CmdKind::ForcedRefresh);
        true
    }
}

impl Validator for Helper<'_> {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(if Script::is_incomplete(context.input()) {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}

/// An editor that has read nothing ahead, with some entries in its history.
fn new_editor<'a>(
    runner: &'a RefCell<&'a mut Runner>,
    entries: impl IntoIterator<Item = String>,
) -> rustyline::Result<Editor<Helper<'a>, MemHistory>> {
    let colours = if has_colour(&io::stdout()) { ColorMode::Enabled } else { ColorMode::Disabled };
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .color_mode(colours)
        .max_history_size(HISTORY_ENTRIES)?
        .build();
    let mut editor = Editor::with_history(config.clone(), MemHistory::with_config(&config))?;
    for entry in entries {
        editor.add_history_entry(entry)?;
    }
    editor.set_helper(Some(Helper { runner, is_final: Cell::new(false) }));
    Ok(editor)
}

fn read_and_run(runner: &mut Runner) -> rustyline::Result<Ending> {
    let is_terminal = io::stdin().is_terminal();
    let mut keeps_history = is_terminal;
    let mut entries = Vec::new();
    if is_terminal {
        let version = env!("CARGO_PKG_VERSION");
        writeln!(io::stderr(), "agm {version}. Type help to begin, examples for the paper's examples, quit to leave.")?;
        entries = history::load().unwrap_or_default();
    }
    let runner = RefCell::new(runner);
    let mut editor = new_editor(&runner, entries)?;
    for number in 1u64.. {
        // Ctrl-C drops the lines that wait, and so also those that the editor has read ahead.
        if runner.borrow().take_interrupt() {
            editor = new_editor(&runner, editor.history().into_iter().cloned())?;
        }
        editor.helper().iter().for_each(|helper| helper.is_final.set(false));
        let line = match editor.readline(if is_terminal { PROMPT } else { "" }) {
            Ok(line) => line,
            Err(ReadlineError::Eof) => break,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                terminal::complain("the input is not UTF-8");
                continue;
            }
            Err(error) => return Err(error),
        };
        if editor.add_history_entry(line.trim_end())?
            && keeps_history
            && let Err(error) = history::append(line.trim_end())
        {
            terminal::note(&format!("the history cannot be saved: {error}"));
            keeps_history = false;
        }
        if let ending @ Ending::Quit(_) = runner.borrow_mut().run(&Script::new(&format!("<input {number}>"), &line)) {
            return Ok(ending);
        }
    }
    Ok(Ending::Done)
}

/// Runs what the user enters, until they leave.
pub fn prompt(runner: &mut Runner) -> Ending {
    read_and_run(runner).unwrap_or_else(|error| {
        terminal::complain(&format!("cannot read the terminal: {error}"));
        Ending::Failed
    })
}
