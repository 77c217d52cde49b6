//! The built-ins for output, help and the state of the shell.
//!
//! Each `Builtin` in `ALL` declares one function, and its `run` reads the arguments from a `Call` by the names of their
//! parameters (`interpreter/arguments.rs`). `call.blame` puts an argument's place on an error. The mathematics is in
//! the layers below.

use crate::error::ErrorKind;
use crate::lang::failure::Outcome;
use crate::lang::help;
use crate::lang::help::examples::{self, EXAMPLES};
use crate::lang::interpreter::{Builtin, Call};
use crate::lang::{Failure, Signal, Table, Value};
use crate::runtime::Rng;
use rug::Integer;
use std::sync::LazyLock;
use std::time::Instant;

static START: LazyLock<Instant> = LazyLock::new(Instant::now);

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "print",
        parameters: &["values..."],
        help: "Writes the values on one line, with a space between them and strings without quotes.",
        example: "print(\"trace:\", -38)  #> trace: -38",
        paper: "",
        run: print,
    },
    Builtin {
        name: "assert",
        parameters: &["condition", "message?"],
        help: "Stops with an error unless the condition is true.",
        example: "assert(2^10 == 1024)\nprint(\"passed\")  #> passed",
        paper: "",
        run: assert,
    },
    Builtin {
        name: "help",
        parameters: &["topic?"],
        help: "Lists the built-ins, or explains one. ?name is the same as help(name).",
        example: "help(abs)  #> abs(r)",
        paper: "",
        run: |call| say(call, &help::about(call.interpreter.library, call.has("topic").then(|| call.value("topic")))?),
    },
    Builtin {
        name: "examples",
        parameters: &[],
        help: "Lists the examples that are built in.",
        example: "examples().name[1]  #> \"section6\"",
        paper: "Sections 1 to 6",
        run: |call| {
            call.interpreter.host.note("example(\"name\") runs one, and show_example(\"name\") prints it");
            let row = |(name, text): &(&str, &str)| {
                vec![(*name).into(), text.lines().next().unwrap_or_default().trim_start_matches("# ").into()]
            };
            Ok(Value::Table(Table::new(&["name", "subject"], EXAMPLES.iter().map(row))?.into()))
        },
    },
    Builtin {
        name: "example",
        parameters: &["name"],
        help: "Runs an example that is built in. Its variables stay for you to use.",
        example: "example(\"section6\")\ntrace(E)  #> -38",
        paper: "Sections 1 to 6",
        run: |call| {
            let source = call.blame("name", examples::find(call.text("name")?))?;
            call.interpreter.run(&source).map(|_| Value::Nothing)
        },
    },
    Builtin {
        name: "show_example",
        parameters: &["name"],
        help: "Prints the script of an example that is built in.",
        example: "show_example(\"section6\")  #> S = agm_sequence(E, 17)",
        paper: "Sections 1 to 6",
        run: |call| say(call, call.blame("name", examples::find(call.text("name")?))?.text.trim_end()),
    },
    Builtin {
        name: "vars",
        parameters: &[],
        help: "The variables, as a table.",
        example: "a = 1; b = [2]\nvars().name  #> [\"a\", \"b\"]",
        paper: "",
        run: |call| {
            let variables = call.interpreter.state().variables().into_iter().filter(|variable| &*variable.0 != "_");
            let rows = variables
                .map(|(name, value)| vec![(&name).into(), value.type_name().into(), value.brief().as_str().into()]);
            Ok(Value::Table(Table::new(&["name", "type", "value"], rows)?.into()))
        },
    },
    Builtin {
        name: "forget",
        parameters: &["names..."],
        help: "Removes the variables that the strings name.",
        example: "a = 1; b = 2\nforget(\"a\")\nvars().name  #> [\"b\"]",
        paper: "",
        run: |call| {
            for k in 0..call.given.len() {
                let name = call.text(k)?.into();
                call.interpreter.state().replace(&name, None);
            }
            Ok(Value::Nothing)
        },
    },
    Builtin {
        name: "timer",
        parameters: &["on?"],
        help: "Switches the report of each statement's time on or off. It goes to standard error.",
        example: "timer(true)\n2^10  #> 1024",
        paper: "",
        run: |call| {
            let on = call.optional("on", Call::flag)?.unwrap_or_else(|| !call.interpreter.state().timer);
            call.interpreter.state().timer = on;
            call.interpreter.host.note(if on { "the timer is on" } else { "the timer is off" });
            Ok(Value::Nothing)
        },
    },
    Builtin {
        name: "clock",
        parameters: &[],
        help: "The microseconds since its first call.",
        example: "start = clock()\nclock() - start >= 0  #> true",
        paper: "",
        run: |_| Ok(Integer::from(START.elapsed().as_micros()).into()),
    },
    Builtin {
        name: "set_seed",
        parameters: &["n"],
        help: "Restarts the random numbers, as --seed does.",
        example: "set_seed(1); a = random(10^9)\nset_seed(1); a == random(10^9)  #> true",
        paper: "",
        run: |call| {
            call.interpreter.state().rng = Rng::new(call.integer("n")?.to_u64_wrapping());
            Ok(Value::Nothing)
        },
    },
    Builtin {
        name: "quit",
        parameters: &["status?"],
        help: "Ends agm, with the status 0 or a given one.",
        example: "print(1)  #> 1\nquit",
        paper: "",
        run: quit,
    },
    Builtin {
        name: "exit",
        parameters: &["status?"],
        help: "The same as quit.",
        example: "print(1)  #> 1\nexit",
        paper: "",
        run: quit,
    },
];

fn say(call: &Call, text: &str) -> Outcome<Value> {
    call.interpreter.host.print(text).map(|()| Value::Nothing)
}

fn print(call: &mut Call) -> Outcome<Value> {
    match &call.values()[..] {
        [single] if !matches!(single, Value::Text(_)) => call.interpreter.host.show(single).map(|()| Value::Nothing),
        values => say(call, &values.iter().map(Value::plain).collect::<Vec<_>>().join(" ")),
    }
}

fn quit(call: &mut Call) -> Outcome<Value> {
    Err(Signal::Quit(call.optional("status", |call, k| call.size(k, 255))?.unwrap_or(0) as u8))
}

fn assert(call: &mut Call) -> Outcome<Value> {
    let own_words = call.optional("message", |call, k| Ok(call.value(k).clone()))?;
    if call.flag("condition")? {
        return Ok(Value::Nothing);
    }
    let message =
        own_words.map_or("assertion failed".to_owned(), |words| format!("assertion failed: {}", words.plain()));
    let sides = call
        .interpreter
        .mismatch
        .take()
        .filter(|_| call.given[0].as_ref().is_some_and(|given| given.is_comparison) && !call.has("message"));
    let hints = sides.iter().flat_map(|[left, right]| {
        [format!("the left side is  {}", left.value().brief()), format!("the right side is {}", right.value().brief())]
    });
    call.blame("condition", Err(hints.fold(Failure::new(message).of_kind(ErrorKind::Assertion), Failure::hint)))
}
