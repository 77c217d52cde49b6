//! `read_table` on what agm, spreadsheets and pandas write, and the text that the writers must keep.

mod common;
use common::{Run, agm, feed};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::{Value as Json, json};

const EXTENSIONS: [&str; 5] = ["txt", "json", "csv", "md", "tex"];

/// Runs a script in a folder that has the file `t` with these bytes.
fn beside(file: impl AsRef<[u8]>, arguments: &[&str], script: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("t"), file).unwrap();
    feed(agm(arguments).current_dir(folder.path()), script)
}

fn read(file: impl AsRef<[u8]>) -> Run {
    beside(file, &[], "str(read_table(\"t\"))")
}

/// The call of `table` that a file is read as.
#[track_caller]
fn call(file: impl AsRef<[u8]>) -> String {
    beside(file, &[], "print(str(read_table(\"t\")))").success()
}

/// Checks each file, with each kind of line end for its `/`, against its rows and headers.
#[track_caller]
fn check(cases: &[(&str, &str, &str)]) {
    for (file, rows, headers) in cases {
        for end in ["\n", "\r\n", "\r"] {
            assert_eq!(
                call(file.replace('/', end)),
                format!("table([{rows}], headers = [{headers}])"),
                "{file} {end:?}"
            );
        }
    }
}

#[track_caller]
fn refuse(cases: &[(&str, &str)]) {
    for (file, words) in cases {
        for end in ["\n", "\r\n", "\r"] {
            let run = read(file.replace('/', end));
            assert!(run.status == Some(1) && run.err.contains(words), "{file} {end:?}\n{}{}", run.out, run.err);
        }
    }
}

#[test]
fn what_pandas_saves() {
    check(&[
        (",p/0,101/1,103/2,107/", "[0, 101], [1, 103], [2, 107]", r#""", "p""#),
        (",p/0,/1,103.0/", "[0, nothing], [1, 103]", r#""", "p""#),
        (",0/0,101/1,103/", "[0, 101], [1, 103]", r#""", "0""#),
        (",name/a,x/b,y/", r#"["a", "x"], ["b", "y"]"#, r#""", "name""#),
        (",,name/,a,x/,b,y/", r#"["a", "x"], ["b", "y"]"#, r#""", "name""#),
        (",p/0,NaN/1,103/", "[0, nothing], [1, 103]", r#""", "p""#),
        (",p/0,none/1,103/", r#"[0, "none"], [1, 103]"#, r#""", "p""#),
        (",p/a,none/b,103/", r#"["a", "none"], ["b", 103]"#, r#""", "p""#),
        ("Primes/,p/0,101/", "[0, 101]", r#""", "p""#),
        ("Primes/,0,1/0,2,3/", "[0, 2, 3]", r#""", "0", "1""#),
        ("\tp/0\t101/", "[0, 101]", r#""", "p""#),
        ("p/101.0/\"\"/NaN/", "[101], [nothing], [nothing]", r#""p""#),
        ("note/a;b/plain/c|d/", r#"["a;b"], ["plain"], ["c|d"]"#, r#""note""#),
        ("p;r/101,0;2,5/", r#"[101, "2,5"]"#, r#""p", "r""#),
        ("\"\",\"p\"/\"0\",\"101.0\"/", "[0, 101]", r#""", "p""#),
        ("p/9007199254740991.0/", "[9007199254740991]", r#""p""#),
        ("|    |   p |/|---:|----:|/|  0 | 101 |/|  1 | nan |", "[0, 101], [1, nothing]", r#""", "p""#),
        (r#"{"p":{"0":101.0,"1":null}}"#, "[101], [nothing]", r#""p""#),
        (
            r#"[{"p":123456789012345678901234567890,"s":"7"}]"#,
            r#"[123456789012345678901234567890, "7"]"#,
            r#""p", "s""#,
        ),
        (r#"{"p":101}/{"p":103}/"#, "[101], [103]", r#""p""#),
        (r#"{"columns":["p"],"index":[0],"data":[[101]]}"#, "[101]", r#""p""#),
    ]);
}

#[test]
fn what_spreadsheets_save() {
    let headers = r#""p", "n""#;
    check(&[
        ("sep=;/p;n/7;−3/", "[7, -3]", headers),
        ("\u{feff}sep=,/p,n//0x7, \"8\"/", "[7, 8]", headers),
        ("Curves/p,n/7,8/", "[7, 8]", headers),
        ("Curves, of 2024;;/2024;;/;;/;p;n/;7;8/;;/;9;/", "[7, 8], [9, nothing]", headers),
        ("Curves/p|n/7|8/9/", "[7, 8], [9, nothing]", headers),
        (",Curves/p,n/7,8/", "[7, 8]", headers),
        ("```csv/p,n/7,8/```/", "[7, 8]", headers),
        ("```/| p | n |/|---|---|/| 7 | 8 |/```/", "[7, 8]", headers),
        ("Curves//p,n/", "", headers),
        ("Curves/p,2,3/5,1,1/", "[5, 1, 1]", r#""p", "2", "3""#),
        ("Primes//p/101/103/", "[101], [103]", r#""p""#),
        ("p,/101,x/103,y/", r#"[101, "x"], [103, "y"]"#, r#""p", """#),
        ("p,n/1.000,5\" disk/", r#"["1.000", "5\" disk"]"#, headers),
        ("s/a|b/'-z + 1/", r#"["a|b"], ["-z + 1"]"#, r#""s""#),
        ("s/a|b/c|d/", r#"["a|b"], ["c|d"]"#, r#""s""#),
    ]);
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        let wide: Vec<u8> = "\u{feff}sep=;\r\np;n\r\n7;−3\r\n".encode_utf16().flat_map(unit).collect();
        assert_eq!(call(wide), format!("table([[7, -3]], headers = [{headers}])"));
    }
    let title = b"Courbes, \xe9t\xe9;;\r\n;;\r\np;n;\r\n7;\"\xe9;b\";\r\n;;\r\n";
    assert_eq!(call(title), format!("table([[7, \"é;b\"]], headers = [{headers}])"));
}

#[test]
fn a_doubtful_file_is_refused_with_its_line() {
    refuse(&[
        ("p/101/103,y/107", "line 3 has 2 cells, and the header has 1"),
        ("p/101/103;y/107", "line 3 has 2 cells"),
        ("p/101,x/103,y", "line 2 has 2 cells"),
        ("p/101,x/103,7", "line 2 has 2 cells"),
        ("name/ann/bob,jr/cy", "line 3 has 2 cells"),
        ("p,n//7,1,000/", "line 3 has 3 cells"),
        ("p,n/\"a/b\",1/7,1,000/", "line 4 has 3 cells"),
        ("p,note/101,\"open/103,x/107,y", "line 2 opens a quote that is never closed"),
        ("p,note/101,\"open/103,\"x\"/107,y", "line 2 opens a quote that ends in the middle of a cell on line 3"),
        ("p,n;m/7,1;2/", "the separator could be ',' or ';', from line 1"),
        ("p,n/7,1.23457E+29/", "line 2 has 1.23457E+29, a number that a spreadsheet has rounded"),
        ("p;n/7;1,23457E+29/", "line 2 has 1,23457E+29"),
        ("p/1e+16/", "line 2 has 1e+16"),
        ("p/1/9007199254740992.0/", "line 3 has 9007199254740992.0"),
        (r#"[{"p":1.234567890e+20}]"#, "rounded"),
        ("[[1, 2]]", "have no headers"),
        ("┌───┐/│ p │/╞═══╡/│ 1 │/", "begins on line 1 has no end"),
        ("| p |/| --- |/| 1 | 2 |/", "line 3 has 2 cells"),
        ("| p |/| --- |/| 1 |//| q |/| --- |/", "a table on line 1 and another on line 5"),
        (r#"{"type":"integer","value":"1"}"#, "has no table"),
        ("\\begin{tabular}{lr}/p \\\\/", "LaTeX tabular"),
        ("/", "no row of headers"),
    ]);
}

#[test]
fn what_is_assumed_gets_a_note() {
    for (file, note) in [
        ("Curves\np,n\n7,8\n", "line 1 is passed over as a title: Curves"),
        ("p,n\n7,8\n,\n9,1\n", "line 3 is passed over"),
        ("Primes\np\n101\n", "if line 2 is, put a blank line above it"),
        ("101,5\n103,7\n", "line 1 is read as the header"),
        ("p\n\"1,009\"\n", "line 2 has 1,009, which stays a string"),
        ("p\n123456789012346000000\n", "may have rounded"),
    ] {
        let run = read(file);
        assert!(run.status == Some(0) && run.err.contains(note), "{file}\n{}", run.err);
    }
    assert_eq!(read("p,n\n7,100000000000000000000\n").err, "");
}

#[derive(Clone, Debug)]
enum Cell {
    Nothing,
    Integer(String),
    Text(String),
    /// A value that is written as it prints.
    Formula(String),
}

fn literal(text: &str) -> String {
    format!("\"{}\"", text.chars().flat_map(char::escape_unicode).collect::<String>())
}

fn is_integer(text: &str) -> bool {
    text.parse::<rug::Integer>().is_ok_and(|n| n.to_string() == text)
}

impl Cell {
    fn source(&self) -> String {
        match self {
            Self::Nothing => "nothing".to_owned(),
            Self::Integer(text) | Self::Formula(text) => text.clone(),
            Self::Text(text) => literal(text),
        }
    }

    /// The document of the cell, as docs/tables.md says that it comes back from a format.
    fn read_back(&self, extension: &str) -> Json {
        let tells_strings = ["json", "tex"].contains(&extension);
        let is_bare = |text: &str| !tells_strings && (extension == "txt" || !text.starts_with('-'));
        match self {
            Self::Nothing => json!({"type": "nothing", "value": "nothing"}),
            Self::Text(text) if text.is_empty() && !tells_strings => Self::Nothing.read_back(extension),
            Self::Text(text) if is_integer(text) && is_bare(text) => json!({"type": "integer", "value": text}),
            Self::Integer(text) => json!({"type": "integer", "value": text}),
            Self::Text(text) | Self::Formula(text) => json!({"type": "string", "value": text}),
        }
    }
}

/// Strings of the pieces that mean something in some format.
fn texts() -> impl Strategy<Value = String> {
    let words = r#"| , ; " ' ` - -- = + @ \ \\ n t u{41} { } [ ] U+41] $ & &lt; &#92; &#32; % # _ ^ ~ < > ! * : --- a_n p 0 7 007
        101.0 1E+20 NaN − . é α Ω ο ☃ 漢 │ ┆ ┌─┐ ╞═╡ └─┘ sep= \text{ \hline \begin{array}{|l|} \end{array} (1/2)*x"#;
    let blanks = [" ", " ", "\n", "\r", "\r\n", "\t", "\u{1b}", "\u{a0}", "\u{feff}", "\u{202e}", "\u{2028}"];
    let piece = prop::sample::select(words.split_ascii_whitespace().chain(blanks).collect::<Vec<_>>());
    let pieces = prop_oneof![9 => prop::collection::vec(piece.clone(), 0..4), 1 => prop::collection::vec(piece, 0..90)];
    pieces.prop_map(|pieces| pieces.concat())
}

fn cells() -> impl Strategy<Value = Cell> {
    let fixed = ["-3/4", "-x + 1", "(x + 1)*y^2 + 1/3*x^2*y", "(1/2*x^2 - 2*x)/(x^3 + 1)", "2*α + 1", "[1, [2, -3/4]]"];
    let long = "[1-9][0-9]{0,130}[13579]".prop_map(|n| format!("{n}/1024*x^12 - {n}*x^2 + {n}"));
    prop_oneof![
        2 => Just(Cell::Nothing),
        2 => "0|-?[1-9][0-9]{0,3}|-?[1-9][0-9]{0,150}".prop_map(Cell::Integer),
        8 => texts().prop_map(Cell::Text),
        1 => prop::sample::select(fixed.to_vec()).prop_map(|text| Cell::Formula(text.to_owned())),
        1 => long.prop_map(Cell::Formula),
    ]
}

/// Headers and rows. A few tables are too wide or too long for a page.
fn tables() -> impl Strategy<Value = (Vec<String>, Vec<Vec<Cell>>)> {
    let shapes = prop_oneof![20 => (1..4usize, 0..5usize), 1 => (5..14usize, 0..50usize)];
    shapes.prop_flat_map(|(width, height)| {
        (prop::collection::vec(texts(), width), prop::collection::vec(prop::collection::vec(cells(), width), height))
    })
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

/// `FUZZ_CASES` widens the search.
#[test]
fn random_tables_come_back_from_every_format() {
    let cases = std::env::var("FUZZ_CASES").map_or(300, |cases| cases.parse().unwrap());
    let mut runner = TestRunner::deterministic();
    let strategy = tables();
    for _ in 0..cases {
        let (headers, rows) = strategy.new_tree(&mut runner).unwrap().current();
        let row_list = list(rows.iter().map(|row| list(row.iter().map(Cell::source))));
        let header_list = list(headers.iter().map(|header| literal(header)));
        let script = format!(
            "R = QQ[x]; S = R[y]; K<α> = GF(9); T = table({row_list}, headers = {header_list})
            for end in {EXTENSIONS:?} {{ export(T, \"t.\" + end); U = read_table(\"t.\" + end); U; [U[k] for k in 1..len(U)] }}"
        );
        let run = beside("", &["--format", "json"], &script);
        let mut documents = run.out.lines().map(|line| serde_json::from_str::<Json>(line).unwrap());
        for extension in EXTENSIONS {
            let context = format!("{extension}: {headers:?} {rows:?}\n{}", run.err);
            assert_eq!(documents.next().expect(&context)["columns"], json!(headers), "{context}");
            let row = |row: &Vec<Cell>| json!({"type": "list", "items": row.iter().map(|cell| cell.read_back(extension)).collect::<Json>()});
            assert_eq!(documents.next().unwrap()["items"], rows.iter().map(row).collect::<Json>(), "{context}");
        }
    }
}

#[test]
fn a_sequence_is_one_table_in_every_format() {
    let script = format!(
        "K<z> = GF(3^6); R = Zq(K, 40); S = agm_sequence(curve(R, [1, 0, 0, 0, R(z)]), 12); T = table(S)
        texts = [[str(c) for c in T[k]] for k in 1..len(T)]
        for end in {EXTENSIONS:?} {{
            export(S, \"s.\" + end); U = read_table(\"s.\" + end)
            [[str(c) for c in U[k]] for k in 1..len(U)] == texts and U.shared == T.shared and R(U.j[5]) == T.j[5]
        }}"
    );
    assert_eq!(beside("", &[], &script).success(), ["true"; 5].join("\n"));
}

#[test]
fn a_table_is_found_in_redirected_output() {
    let script = "print(\"Powers | of two\"); table([[1, 2^300000], [2, 4]], headers = [\"k\", \"n\"])";
    for format in ["table", "json", "csv", "markdown", "latex"] {
        let printed = feed(&mut agm(&["--format", format]), script).success();
        assert_eq!(beside(printed, &[], "read_table(\"t\").n == [2^300000, 4]").success(), "true", "{format}");
    }
}

#[test]
fn a_long_title_and_many_rows_are_read() {
    let file = "title\n".repeat(100_000) + "p,n\n" + &"1,\"a\nb\"\n".repeat(100_000);
    assert_eq!(beside(file, &[], "len(read_table(\"t\"))").success(), "100000");
}

fn latex(script: &str) -> String {
    feed(&mut agm(&["--format", "latex"]), script).success()
}

#[test]
fn latex_makes_no_ligatures() {
    let expected = r"!\textasciigrave{} <{}< >{}> -{}-{}- ,{}, \textquotesingle{}\textquotesingle{}";
    assert!(latex("print(\"!` << >> --- ,, ''\")").contains(expected));
    assert!(latex("table([[\"a  b--c\"]])").contains(r"\text{a {} b-{}-c}"));
}

#[test]
fn only_a_polygon_loads_tikz() {
    let polygon = "R = Zp(5, 4)[x]; N = newton_polygon(x^2 + 5)";
    for script in ["1", "example(\"section6\")", "# newton_polygon\n1"] {
        assert!(!latex(script).contains("tikz"), "{script}");
    }
    for script in [&format!("1; {polygon}; N"), "example(\"proposition_4_4\")"] {
        assert!(latex(script).contains("{amsmath,tikz}"), "{script}");
    }
    let exported = |value| beside("", &[], &format!("{polygon}; export({value}, format = \"latex\")")).success();
    assert!(exported("N").contains("{amsmath,tikz}") && !exported("x").contains("tikz"));
}
