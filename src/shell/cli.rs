//! The command line.

use super::output::Output;
use super::runner::{Ending, Runner};
use super::{diagnostic, editor};
use crate::lang::{Format, Source, State, help};
use crate::runtime::parallel;
use crate::runtime::system::process;
use crate::runtime::system::terminal::TypeAhead;
use crate::runtime::watch::DEFAULT_MEMORY;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser};
use std::ffi::OsString;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

const WRONG_CALL: u8 = 2;

const AFTER_HELP: &str = "\
With no FILE and no -e, agm opens its shell on a terminal, and otherwise reads a
script from standard input. Results go to standard output; errors, notes and
progress go to standard error. NO_COLOR turns colour off.

Exit status: 0, 1 for an error in the script, 2 for a wrong call, and 130 after
an interrupt.

Examples:
  agm -e 'example(\"section6\")'
  agm -e 'K<z> = GF(2^163); count(curve(y^2 + x*y = x^3 + z))'
  agm -e help";

/// A shell for p-adic Frobenius lifts, canonical lifts and point counting on elliptic curves
#[derive(Parser)]
#[command(name = "agm", version = version(), after_help = AFTER_HELP)]
struct Options {
    /// Scripts to run, in order; - is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Run CODE; may be repeated, and mixed with files
    #[arg(short, long, value_name = "CODE", allow_hyphen_values = true)]
    eval: Vec<String>,
    /// Stay in the shell afterwards
    #[arg(short, long)]
    interactive: bool,
    /// How results are written
    #[arg(long, default_value = "table", value_parser = format_parser())]
    format: Format,
    /// Seed the random numbers, so that a run repeats
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Use N threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// The memory limit, such as 800M or 8G; a bare number is megabytes [default: 1536M]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory: Option<u64>,
    /// Print the function reference as Markdown
    #[arg(long)]
    reference: bool,
}

/// The version, and on a line of its own the instructions in use.
fn version() -> &'static str {
    format!("{}\ninstructions: {}", env!("CARGO_PKG_VERSION"), crate::kernel::isa_name()).leak()
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    let named =
        |name: String| Format::ALL.into_iter().find(|format| format.1 == name).map_or(Format::Table, |format| format.0);
    PossibleValuesParser::new(Format::ALL.map(|format| format.1)).map(named)
}

fn parse_size(text: &str) -> Result<u64, &'static str> {
    let (digits, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let unit: Option<u64> = match unit.trim().to_uppercase().as_str() {
        "B" => Some(1),
        "K" | "KB" | "KIB" => Some(1 << 10),
        "" | "M" | "MB" | "MIB" => Some(1 << 20),
        "G" | "GB" | "GIB" => Some(1 << 30),
        "T" | "TB" | "TIB" => Some(1 << 40),
        _ => None,
    };
    let bytes = unit.zip(digits.parse().ok()).and_then(|(unit, count)| unit.checked_mul(count));
    bytes.filter(|&bytes| bytes >= 16 << 20).ok_or("expected a size of at least 16M, such as 800M or 8G")
}

/// The scripts in the order of the command line, or why one cannot be read.
fn sources(options: &Options, matches: &ArgMatches) -> Result<Vec<Arc<Source>>, String> {
    let standard_input =
        || Source::read("<stdin>", io::stdin(), None).map_err(|error| format!("cannot read standard input: {error}"));
    let places = |id| matches.indices_of(id).into_iter().flatten();
    let mut all: Vec<_> = places("eval").zip(&options.eval).map(|(at, code)| (at, Source::new("<-e>", code))).collect();
    for (at, path) in places("files").zip(&options.files) {
        let open = || Source::open(path).map_err(|error| format!("cannot read {}: {error}", path.display()));
        all.push((at, if path.as_os_str() == "-" { standard_input() } else { open() }?));
    }
    if all.is_empty() && !options.interactive && !io::stdin().is_terminal() {
        all.push((0, standard_input()?));
    }
    all.sort_by_key(|source| source.0);
    Ok(all.into_iter().map(|source| source.1).collect())
}

/// Writes a text that is the whole output, and gives the exit status.
fn show(text: &str) -> u8 {
    Ending::of(Output::new(Format::Table).write(text)).status()
}

fn status(arguments: Vec<OsString>) -> Result<u8, clap::Error> {
    let matches = Options::command().try_get_matches_from(arguments)?;
    let options = Options::from_arg_matches(&matches)?;
    if options.reference {
        return Ok(show(&help::reference(&crate::lang::builtins::LIBRARY)));
    }
    let sources = match crate::kernel::check_isa().and_then(|()| sources(&options, &matches)) {
        Ok(sources) => sources,
        Err(message) => {
            diagnostic::complain(&message);
            return Ok(WRONG_CALL);
        }
    };
    process::keep_freed_memory();
    parallel::set_threads(options.threads.unwrap_or(0).into());
    let state = State::new(options.seed.unwrap_or_else(|| RandomState::new().hash_one(0)));
    let is_interactive = options.interactive || sources.is_empty();
    let type_ahead = is_interactive.then(TypeAhead::keep).flatten();
    let output = Arc::new(if is_interactive {
        Output::new(options.format)
    } else {
        Output::for_scripts(options.format, &sources)
    });
    let mut runner = Runner::new(state, output.clone(), options.memory.unwrap_or(DEFAULT_MEMORY), is_interactive);
    let mut ending =
        sources.iter().map(|source| runner.run(source)).find(|ending| *ending != Ending::Done).unwrap_or(Ending::Done);
    if is_interactive && !matches!(ending, Ending::Quit(_)) {
        ending = editor::prompt(&mut runner, type_ahead.as_ref());
    }
    let closing = Ending::of(output.finish());
    Ok(ending.status().max(closing.status()).max(output.has_failed().into()))
}

/// Runs the `agm` program on its command line, which begins with the program's name.
///
/// This takes over the process: it handles Ctrl-C and reports panics.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> ExitCode {
    ExitCode::from(status(arguments.into_iter().map(Into::into).collect()).unwrap_or_else(|error| {
        // The help and the version come as errors too. Only a terminal gets them in colour.
        if !error.use_stderr() && !io::stdout().is_terminal() {
            return show(&error.to_string());
        }
        drop(error.print());
        if error.use_stderr() { WRONG_CALL } else { 0 }
    }))
}
