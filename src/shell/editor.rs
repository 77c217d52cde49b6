//! The prompt.

use super::colour::has_colour;
use super::complete::{self, Completion};
use super::highlight::{Colour, highlight, paint};
use super::runner::{Ending, Runner};
use super::{diagnostic, history};
use crate::lang::{Source, State, is_incomplete};
use crate::runtime::system::terminal::TypeAhead;
use crate::runtime::watch::lock;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::history::MemHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{ColorMode, CompletionType, Config, Context, Editor};
use std::borrow::Cow;
use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex};

const PROMPT: &str = "agm> ";

/// The entries that the arrow keys and Ctrl-R reach.
const HISTORY_ENTRIES: usize = 10_000;

struct Helper {
    state: Arc<Mutex<State>>,
    /// Whether the line has been entered, so that no bracket stays marked.
    is_final: Cell<bool>,
}

/// A hint that is read, and never inserted.
struct Signature(String);

impl Hint for Signature {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl rustyline::Helper for Helper {}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let pair = |word: String| Pair { display: word.trim_end_matches('"').to_owned(), replacement: word };
        match complete::complete(&line[..cursor], &lock(&self.state)) {
            _ if line[..cursor].rsplit('\n').next().is_some_and(|start| start.trim().is_empty()) => {
                Ok((cursor, vec![pair("    ".into())]))
            }
            Completion::Words(start, words) => Ok((start, words.into_iter().map(pair).collect())),
            Completion::Path => FilenameCompleter::new().complete_path(line, cursor),
        }
    }
}

impl Hinter for Helper {
    type Hint = Signature;

    fn hint(&self, line: &str, cursor: usize, _: &Context) -> Option<Signature> {
        let is_at_end = cursor == line.len() && !line.ends_with('\n');
        is_at_end
            .then(|| complete::signature(line, &lock(&self.state)))?
            .map(|signature| Signature(format!("    # {signature}")))
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        highlight(line, (!self.is_final.get()).then_some(cursor)).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        paint(prompt, Colour::Strong).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        paint(hint, Colour::Faint).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.is_final.set(kind == CmdKind::ForcedRefresh);
        true
    }
}

impl Validator for Helper {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(if is_incomplete(context.input()) { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

/// An editor that has read nothing ahead, with some entries in its history.
fn editor(entries: impl IntoIterator<Item = String>) -> rustyline::Result<Editor<Helper, MemHistory>> {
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
    Ok(editor)
}

fn read_and_run(runner: &mut Runner, type_ahead: Option<&TypeAhead>) -> rustyline::Result<Ending> {
    let is_terminal = io::stdin().is_terminal();
    let mut keeps_history = is_terminal;
    let mut entries = Vec::new();
    if is_terminal {
        let version = env!("CARGO_PKG_VERSION");
        writeln!(io::stderr(), "agm {version}. Type help to begin, examples for the paper's examples, quit to leave.")?;
        entries = history::load().unwrap_or_default();
    }
    let mut editor = editor(entries)?;
    for number in 1u64.. {
        // Ctrl-C drops the lines that wait: those in the terminal, and those that the editor has read ahead.
        if runner.take_interrupt() {
            type_ahead.into_iter().for_each(TypeAhead::discard);
            editor = self::editor(editor.history().into_iter().cloned())?;
        }
        editor.set_helper(Some(Helper { state: runner.state(), is_final: Cell::new(false) }));
        let line = match editor.readline(if is_terminal { PROMPT } else { "" }) {
            Ok(line) => line,
            Err(ReadlineError::Eof) => break,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                diagnostic::complain("the input is not UTF-8");
                continue;
            }
            Err(error) => return Err(error),
        };
        if editor.add_history_entry(line.trim_end())?
            && keeps_history
            && let Err(error) = history::append(line.trim_end())
        {
            diagnostic::note(&format!("the history cannot be saved: {error}"));
            keeps_history = false;
        }
        if let ending @ Ending::Quit(_) = runner.run(&Source::new(&format!("<input {number}>"), &line)) {
            return Ok(ending);
        }
    }
    Ok(Ending::Done)
}

/// Runs what the user enters, until they leave.
pub fn prompt(runner: &mut Runner, type_ahead: Option<&TypeAhead>) -> Ending {
    read_and_run(runner, type_ahead).unwrap_or_else(|error| {
        diagnostic::complain(&format!("cannot read the terminal: {error}"));
        Ending::Failed
    })
}
