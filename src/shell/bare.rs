//! The program without the feature `cli`: scripts, `-e`, `-i` and a prompt that has no line editor.

use super::runner::{self, Ending, Invocation, Runner, WRONG_CALL};
use super::terminal;
use crate::{Format, Script};
use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;

/// What to type for the whole shell.
const ADVICE: &str = "this build has no line editor and takes only FILE, -e CODE and -i; \
                      for the whole shell, add `--features cli` to the command that installed it";

fn invocation(arguments: Vec<OsString>) -> Result<Invocation, String> {
    let mut scripts = Vec::new();
    let mut is_interactive = false;
    let mut arguments = arguments.into_iter().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.to_str() {
            Some("-i" | "--interactive") => is_interactive = true,
            Some("-e" | "--eval") => {
                let code = arguments.next().ok_or("-e needs the code to run")?;
                scripts.push(Script::new("<-e>", &code.to_string_lossy()));
            }
            Some(flag) if flag.starts_with('-') && flag != "-" => return Err(ADVICE.to_owned()),
            _ => scripts.push(runner::read_script(Path::new(&argument))?),
        }
    }
    if scripts.is_empty() && !is_interactive && !io::stdin().is_terminal() {
        scripts.push(runner::read_script(Path::new("-"))?);
    }
    is_interactive |= scripts.is_empty();
    Ok(Invocation { scripts, is_interactive, format: Format::Table, seed: None, threads: None, memory_limit: None })
}

/// The lines of the next statement, unless the input has ended.
fn read_input(is_terminal: bool) -> Option<String> {
    if is_terminal {
        terminal::write_message("agm> ");
    }
    let mut input = String::new();
    while io::stdin().read_line(&mut input).ok()? > 0 && Script::is_incomplete(&input) {}
    (!input.is_empty()).then_some(input)
}

fn prompt(runner: &mut Runner) -> Ending {
    let is_terminal = io::stdin().is_terminal();
    if is_terminal {
        let version = env!("CARGO_PKG_VERSION");
        terminal::note(&format!("agm {version}, with {} instructions: {ADVICE}.", crate::kernel::isa_name()));
    }
    let inputs = std::iter::from_fn(|| read_input(is_terminal));
    for (number, input) in (1u64..).zip(inputs) {
        if let ending @ Ending::Quit(_) = runner.run(&Script::new(&format!("<input {number}>"), &input)) {
            return ending;
        }
    }
    Ending::Done
}

/// Runs the program, and gives its exit status.
pub fn status(arguments: Vec<OsString>) -> u8 {
    match invocation(arguments) {
        Ok(invocation) => runner::serve(&invocation, prompt),
        Err(message) => {
            terminal::complain(&message);
            WRONG_CALL
        }
    }
}
