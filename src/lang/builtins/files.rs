//! The built-ins for reading scripts and tables, and writing sessions and values.
//!
//! Each `Builtin` in `ALL` declares one function, and its `run` reads the arguments from a `Call` by the names of their
//! parameters (`interpreter/arguments.rs`). `call.blame` puts an argument's place on an error. The mathematics is in
//! the layers below.

use crate::error::ErrorKind;
use crate::lang::export::save;
use crate::lang::export::systems::System;
use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::interpreter::{Builtin, Call};
use crate::lang::render;
use crate::lang::{Format, Source, Value, tables};
use crate::runtime::file;
use std::path::{Path, PathBuf};

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "load",
        parameters: &["path"],
        help: "Runs a script, or sets the variables of a saved session and no others. In a script, the path is relative to that script's folder.",
        example: "a = 5\nsave(\"five.agm\")\na = 6\nload(\"five.agm\")\na  #> 5",
        paper: "",
        run: |call| {
            let path = to_read(call)?;
            let source = Source::open(&path).or_else(|error| unreadable(call, &path, &error))?;
            call.interpreter.run(&source).map(|_| Value::Nothing)
        },
    },
    Builtin {
        name: "read_table",
        parameters: &["path", "separator?"],
        help: "The table in a file, whose path is read as load reads it: CSV or TSV from a spreadsheet or pandas, or a \
               table or sequence that agm wrote in any format. The separator is a tab, a comma, a semicolon or a bar, and \
               the encoding UTF-8, UTF-16 or Windows-1252. A title above the header and blank rows are passed over. A \
               decimal or 0x integer of any length becomes an integer, and so does 101.0; an empty cell or NaN becomes \
               nothing, and any other cell a string, which K(text) converts. A rounded number such as 1.23457E+20 is \
               an error.",
        example: "export(table([[2, 2^70]], headers = [\"p\", \"n\"]), \"t.csv\")\nread_table(\"t.csv\").n  #> [1180591620717411303424]",
        paper: "",
        run: read_table,
    },
    Builtin {
        name: "save",
        parameters: &["path", "overwrite?"],
        help: "Writes a script that rebuilds every variable and function with the value that it has now, random ones \
               included, and the embeddings of finite fields. It is loaded on trial first. A file that exists is kept, unless overwrite = true.",
        example: "a = random(GF(3^6))\nsave(\"work.agm\")\nforget(\"a\")\nload(\"work.agm\")\na^729 == a  #> true",
        paper: "",
        run: save,
    },
    Builtin {
        name: "export",
        parameters: &["value", "path?", "format?", "overwrite?"],
        help: "Writes a value to a file as \"table\", \"json\", \"csv\", \"markdown\" or \"latex\"; or a ring K, \
               and a curve E or an element v over it, as input for \"gp\", \"sage\" or \"magma\". By default \
               the format follows the extension: txt, json, csv, md, tex, gp, sage or m. Without a path it \
               prints. A file that exists is kept, unless overwrite = true.",
        example: "E = curve(GF(7), [1, 3])\nexport(E, \"curve.gp\")\n\
                  export(E, format = \"sage\")  #> E = EllipticCurve(K, [0, 0, 0, 1, 3])",
        paper: "",
        run: export,
    },
];

/// The path, with `~/` for the home folder.
fn expanded(path: &str) -> PathBuf {
    path.strip_prefix("~/").and_then(|rest| Some(dirs::home_dir()?.join(rest))).unwrap_or(path.into())
}

/// The path in the first argument: beside the running script, unless the file is only in the working folder.
fn to_read(call: &Call) -> Outcome<PathBuf> {
    let given = expanded(call.text(0)?);
    let folder = call.interpreter.source().path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
    Ok(Some(folder.join(&given)).filter(|beside| beside.exists() || !given.exists()).unwrap_or(given))
}

/// The failure to read the file that the argument `path` names.
fn unreadable<T>(call: &Call, path: &Path, error: &std::io::Error) -> Outcome<T> {
    call.blame("path", fail(format!("cannot read {}: {error}", path.display())).of_kind(ErrorKind::Io))
}

fn read_table(call: &mut Call) -> Outcome<Value> {
    let separator = match call.optional("separator", Call::text)?.map(str::as_bytes) {
        Some(&[byte]) if !b"\"\n\r".contains(&byte) => Some(byte),
        Some(_) => {
            return call.blame("separator", fail("a separator is one character of ASCII, and no quote or line end"));
        }
        None => None,
    };
    let path = to_read(call)?;
    let text = crate::lang::source::read_data(&path).or_else(|error| unreadable(call, &path, &error))?;
    let reading = call.blame("path", tables::read(&text, separator))?;
    for note in &reading.notes {
        call.interpreter.host.note(&format!("{}: {note}", path.display()));
    }
    Ok(Value::Table(reading.table.into()))
}

/// The path in an argument, unless it has a file that must be kept.
fn to_write(call: &Call, k: usize, overwrite: bool) -> Outcome<PathBuf> {
    let path = expanded(call.text(k)?);
    if !overwrite && file::is_taken(&path) {
        return call
            .blame(k, fail(format!("{} already exists", path.display())))
            .hint("add overwrite = true to replace it");
    }
    Ok(path)
}

fn write(call: &Call, k: usize, text: &str, overwrite: bool) -> Outcome<Value> {
    let path = to_write(call, k, overwrite)?;
    match if overwrite { file::replace(&path, text) } else { file::create(&path, text) } {
        Ok(()) => Ok(Value::Nothing),
        Err(error) => call.blame(k, fail(format!("cannot write {}: {error}", path.display())).of_kind(ErrorKind::Io)),
    }
}

fn save(call: &mut Call) -> Outcome<Value> {
    let overwrite = call.flag("overwrite")?;
    let path = to_write(call, 0, overwrite)?;
    let variables = call.interpreter.state().variables();
    let seed = call.interpreter.state().rng.state();
    let session = Source::with_path(&path.to_string_lossy(), save::script(&variables, seed)?, None);
    call.interpreter.try_restore(&session).amend(|mut failure| {
        failure.0.message = format!("the session is not saved, since it would not load: {}", failure.0.message);
        failure.0.trail.clear();
        failure
    })?;
    write(call, 0, &session.text, overwrite)
}

fn export(call: &mut Call) -> Outcome<Value> {
    let value = call.value("value");
    let path = call.optional("path", Call::text)?;
    let extension = path.and_then(|path| Path::new(path).extension()?.to_str());
    let wanted = call.optional("format", Call::text)?.or(extension).unwrap_or_default().to_lowercase();
    let is_wanted = |name: &str, extension: &str| wanted == name || wanted == extension;
    let text = if let Some(format) = Format::ALL.iter().find(|format| is_wanted(format.name(), format.extension())) {
        render::document(value, *format)?
    } else if let Some(system) = System::ALL.iter().find(|system| is_wanted(system.name(), system.extension())) {
        system.input(value)?
    } else {
        let formats = Format::ALL.iter().map(|format| format.name());
        let names: Vec<_> = formats.chain(System::ALL.map(System::name)).collect();
        return fail(format!("there is no format {wanted:?}")).hint(format!("format is one of {}", names.join(", ")));
    };
    match path {
        Some(_) => write(call, 1, &text, call.flag("overwrite")?),
        None if call.has("overwrite") => call.unused("overwrite"),
        None => call.interpreter.host.print(text.trim_end()).map(|()| Value::Nothing),
    }
}
