//! The command line.

use super::runner::{self, Invocation, WRONG_CALL};
use super::{editor, terminal};
use crate::{Format, Script, Session};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser};
use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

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
    let named = |name: String| *Format::ALL.iter().find(|format| format.name() == name).unwrap_or(&Format::Table);
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name())).map(named)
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
fn scripts(options: &Options, matches: &ArgMatches) -> Result<Vec<Script>, String> {
    let places = |id| matches.indices_of(id).into_iter().flatten();
    let mut all = Vec::new();
    for (place, code) in places("eval").zip(&options.eval) {
        all.push((place, Script::new("<-e>", code)));
    }
    for (place, path) in places("files").zip(&options.files) {
        all.push((place, runner::read_script(path)?));
    }
    if all.is_empty() && !options.interactive && !io::stdin().is_terminal() {
        all.push((0, runner::read_script(Path::new("-"))?));
    }
    all.sort_by_key(|(place, _)| *place);
    Ok(all.into_iter().map(|(_, script)| script).collect())
}

fn serve(arguments: Vec<OsString>) -> Result<u8, clap::Error> {
    let matches = Options::command().try_get_matches_from(arguments)?;
    let options = Options::from_arg_matches(&matches)?;
    if options.reference {
        return Ok(runner::show(&Session::reference()));
    }
    let scripts = match scripts(&options, &matches) {
        Ok(scripts) => scripts,
        Err(message) => {
            terminal::complain(&message);
            return Ok(WRONG_CALL);
        }
    };
    let invocation = Invocation {
        is_interactive: options.interactive || scripts.is_empty(),
        scripts,
        format: options.format,
        seed: options.seed,
        threads: options.threads.map(usize::from),
        memory_limit: options.memory,
    };
    Ok(runner::serve(&invocation, editor::prompt))
}

/// Runs the program, and gives its exit status.
pub fn status(arguments: Vec<OsString>) -> u8 {
    serve(arguments).unwrap_or_else(|error| {
        // The help and the version come as errors too. Only a terminal gets them in colour.
        if !error.use_stderr() && !io::stdout().is_terminal() {
            return runner::show(&error.to_string());
        }
        drop(error.print());
        if error.use_stderr() { WRONG_CALL } else { 0 }
    })
}
