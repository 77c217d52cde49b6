//! The help and the function reference, both written from the declarations of the built-ins.

pub mod complete;
pub mod examples;

use super::failure::Outcome;
use super::interpreter::{Builtin, Library, suggest};
use super::{Failure, Value};

/// The width of the text.
const WIDTH: usize = 78;

const INTRODUCTION: &str = "\
agm computes Frobenius lifts, canonical lifts and point counts of elliptic
curves, after Carls, arXiv:0911.1883. Try:

    K<z> = GF(3^6)
    E = curve(y^2 + x*y = x^3 + z)
    count(E)
    agm_sequence(canonical_lift(E, 5), 2)

?count or help(count) explains a function, `examples` lists the paper's
examples, `vars` lists your variables, and `quit` or Ctrl-D leaves.
";

/// The words in lines of at most [`WIDTH`] characters, each after the first with an indent.
fn wrapped(text: &str, indent: &str) -> String {
    let whole_words = textwrap::Options::new(WIDTH).word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::fill(text, whole_words.break_words(false).subsequent_indent(indent))
}

fn entry(builtin: &Builtin) -> String {
    let example: Vec<_> = builtin.example.lines().map(|line| format!("    {line}")).collect();
    let paper = if builtin.paper.is_empty() { String::new() } else { format!("\n\nIn the paper: {}.", builtin.paper) };
    format!("{}\n\n{}\n\nExample:\n{}{paper}", builtin.signature(), wrapped(builtin.help, ""), example.join("\n"))
}

fn overview(library: &Library) -> String {
    let topic = |(title, all): &(&str, &[Builtin])| {
        wrapped(&format!("{title}: {}", all.iter().map(|builtin| builtin.name).collect::<Vec<_>>().join(" ")), "    ")
    };
    format!("{INTRODUCTION}\n{}", library.topics.iter().map(topic).collect::<Vec<_>>().join("\n"))
}

/// The text of docs/reference.md.
pub fn reference(library: &Library) -> String {
    let mut page = "# Function reference\n\n\
                    `agm --reference` writes this page from the declarations of the built-ins. Arguments in brackets\n\
                    are optional, and any argument can be given by name. In an example, `#>` marks a line of the output.\n"
        .to_owned();
    for (title, all) in library.topics {
        page += &format!("\n## {title}\n");
        for builtin in *all {
            let paper =
                if builtin.paper.is_empty() { String::new() } else { format!("\nIn the paper: {}.\n", builtin.paper) };
            let help = wrapped(&builtin.help.replace('*', "\\*").replace('<', "\\<"), "");
            page += &format!("\n### `{}`\n\n{help}\n{paper}\n```agm\n{}\n```\n", builtin.signature(), builtin.example);
        }
    }
    page
}

/// The help for a function or a name, or the overview.
pub fn about(library: &Library, topic: Option<&Value>) -> Outcome<String> {
    match topic {
        None => Ok(overview(library)),
        Some(Value::Builtin(builtin)) => about(library, Some(&(&builtin.name).into())),
        Some(Value::Text(name)) if matches!(&***name, "ZZ" | "QQ") => about(library, Some(&"ring".into())),
        Some(Value::Text(name)) => library.find(name).map(entry).ok_or_else(|| {
            let failure = Failure::new(format!("there is no built-in `{}`", crate::error::excerpt(name)));
            failure.hint(suggest::for_name(library, name, &[]).unwrap_or("`help` lists them".into())).into()
        }),
        Some(function @ Value::Function(_)) => Ok(function.to_string()),
        Some(value) => {
            let fields = value.field_names().join(", ");
            Ok(format!(
                "This is {}.{}",
                value.kind(),
                if fields.is_empty() { fields } else { format!(" Its fields are {fields}.") }
            ))
        }
    }
}
