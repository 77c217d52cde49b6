//! Flags, output formats, files, and surroundings that go wrong.

mod common;
use common::{AGM, Run, agm, feed, output, project_file};
use std::fs;
use std::path::Path;
use std::process::Command;

fn in_folder(folder: &Path, arguments: &[&str]) -> Run {
    feed(agm(arguments).current_dir(folder), "")
}

fn formatted(format: &str, code: &str) -> String {
    feed(&mut agm(&["--format", format, "-e", code]), "").success()
}

#[test]
fn exit_statuses() {
    let status = |arguments: &[&str]| feed(&mut agm(arguments), "").status.unwrap();
    assert_eq!([&["-e", "-1"][..], &["-e", "1/0"], &["-e", "quit(7)"], &["--help"]].map(status), [0, 1, 7, 0]);
    for wrong in [
        &["--format", "xml"][..],
        &["--threads", "0"],
        &["--memory", "lots"],
        &["--nothing"],
        &["missing.agm"],
        &["."],
        &[AGM],
    ] {
        assert_eq!(status(wrong), 2, "{wrong:?}");
    }
}

#[test]
fn a_seed_repeats_a_run() {
    let random = |seed| feed(&mut agm(&["--seed", seed]), "random(GF(3^40))").success();
    assert!(random("5") == random("5") && random("5") != random("6"));
}

#[test]
fn the_shell_goes_on_with_its_variables() {
    let lines = "z = 5; a = 1\nK = GF(3)[z]/(z^2 - 1)\nfor n in 1..3 { a = 2; 1/0 }\n[z,\na]\nn";
    let run = feed(&mut agm(&["-i"]), lines);
    assert!(run.err.contains("reducible") && run.err.contains("unknown name `n`"));
    assert_eq!(run.success(), "[5, 1]");
}

#[test]
fn json_has_one_document_a_line() {
    let printed =
        formatted("json", "2^70; [true, \"a\\n\"]; GF(7)(9); print(1, 2); table([[1, 1/2]], headers = [\"n\", \"r\"])");
    let expected = [
        r#"{"type":"integer","value":"1180591620717411303424"}"#,
        r#"{"type":"list","items":[{"type":"boolean","value":true},{"type":"string","value":"a\n"}]}"#,
        r#"{"type":"element","value":"2","ring":"GF(7)"}"#,
        r#"{"type":"text","value":"1 2"}"#,
        r#"{"type":"table","columns":["n","r"],"rows":[["1","1/2"]]}"#,
    ];
    assert_eq!(printed.lines().collect::<Vec<_>>(), expected);
    for line in
        formatted("json", "example(\"section6\"); example(\"proposition_4_4\"); frobenius_lift(E); help").lines()
    {
        assert!(serde_json::from_str::<serde_json::Value>(line).unwrap()["type"].is_string());
    }
}

#[test]
fn strings_stay_text() {
    let table = r#"table([["=1+1", -1], ["a|*b* <i> 5% \\input{x}, \"q\"", 2]], headers = ["@h", "x_1"])"#;
    assert_eq!(formatted("csv", table), "'@h,x_1\n'=1+1,-1\n\"a|*b* <i> 5% \\input{x}, \"\"q\"\"\",2");
    assert!(formatted("markdown", table).contains(r#"| a\|\*b\* &lt;i&gt; 5% \\input{x}, "q" | 2 |"#));
    let latex = formatted("latex", table);
    assert!(latex.contains(r"5\% \textbackslash{}input\{x\}") && latex.contains(r"\text{x\_1}"));
}

#[test]
fn latex_is_a_document_with_the_papers_tables() {
    let latex = formatted("latex", "example(\"section6\"); newton_polygon(division_polynomial(E, 3))");
    assert!(
        latex.starts_with("\\documentclass")
            && latex.ends_with("\\end{document}")
            && latex.contains("\\begin{tikzpicture}")
    );
    assert!(latex.contains("1 & -219543x^{5} - 174456x^{4} + 242538x^{3} + 50793x^{2} + 73503x - 114671 \\\\ \\hline"));
    assert_eq!(latex.matches("\\begin{").count(), latex.matches("\\end{").count());
}

#[test]
fn a_curve_is_exported_for_other_systems() {
    let export = |system| output(format!("K<z> = GF(9); export(curve([z, 1]), format = \"{system}\")"));
    assert!(
        export("gp").contains("z = ffgen(K0*(z^2 + 2*z + 2), 'z);")
            && export("gp").ends_with("E = ellinit(K*[0, 0, 0, z, 1]);")
    );
    assert!(export("sage").contains("K1 = K0.extension(z^2 + 2*z + 2, 'z')"));
    assert!(export("magma").ends_with("E := EllipticCurve([K | 0, 0, 0, z, 1]);"));
}

/// A session with a value of each kind. tests/data/session-1.agm is what format 1 saved of it.
const SESSION: &str = r#"
    set_seed(9); K<z> = GF(3^5); a = random(K); J = GF(5)[z]/(z^2 + 2); R<w> = Zq(K, 9); L = R[u]/(u^2 - 3w)
    c = random(L)/u; E = curve([1, 0, 0, 0, a]); P = random_point(E); zero = P - P; C = legendre(1, w); S = agm_sequence(C, 2)
    F = frobenius_lift(C); G = reduce(dual(F)*F); N = newton_polygon(F.kernel); T = QQ[i]/(i^2 + 1)[t]/(t^2 - i); f = F.y_map
    fn square(n) { n^2 }
    all = [square, abs, 1..10^20, "\" #\n", 1/2, infinity, table([[t, true]])]; curve = 5
"#;

/// Every variable with its ring, and the next random number.
const DUMP: &str = "a; ring(a); z; ring(z); J; R; L; w; c; E; P; zero; C; S; F; G; N; T; f; ring(f); \
                    all; curve; square(i); vars; random(10^9)";

#[test]
fn a_saved_session_is_rebuilt() {
    let folder = tempfile::tempdir().unwrap();
    let original = in_folder(folder.path(), &["-e", SESSION, "-e", "save(\"s.agm\")", "-e", DUMP]).success();
    assert_eq!(in_folder(folder.path(), &["s.agm", "-e", DUMP]).success(), original);
    let stored = project_file("tests/data/session-1.agm");
    assert_eq!(in_folder(folder.path(), &[stored.to_str().unwrap(), "-e", DUMP]).success(), original);
}

#[test]
fn no_file_is_overwritten_silently() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.csv");
    fs::write(&file, "mine").unwrap();
    for code in ["save(\"a.csv\")", "export(1, \"a.csv\")"] {
        assert!(in_folder(folder.path(), &["-e", code]).err.contains("already exists"));
        assert_eq!(fs::read_to_string(&file).unwrap(), "mine");
    }
    in_folder(folder.path(), &["-e", "export([1, 2], \"a.csv\", overwrite = true)"]).success();
    assert_eq!(fs::read_to_string(&file).unwrap(), "1,2\n");
}

#[test]
fn load_looks_beside_the_script() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("sub")).unwrap();
    for (name, text) in
        [("sub/a.agm", "load(\"b.agm\")"), ("sub/b.agm", "1"), ("b.agm", "2"), ("self.agm", "load(\"self.agm\")")]
    {
        fs::write(folder.path().join(name), text).unwrap();
    }
    assert_eq!(in_folder(folder.path(), &["-e", "0", "sub/a.agm", "-e", "3"]).success(), "0\n1\n3");
    assert!(in_folder(folder.path(), &["self.agm"]).err.contains("limit of 64"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_closed_pipe_and_a_full_disk_end_cleanly() {
    let shell = |line: &str| feed(Command::new("sh").args(["-c", line, AGM]), "");
    let piped = shell("\"$0\" -e 'for n in 1..10^12 { n }' | head -1");
    assert_eq!((piped.out.as_str(), piped.err.as_str()), ("1\n", ""));
    let redirected =
        ["-e 1", "--help", "-h", "--version", "--reference", "-i -e 1"].map(|rest| format!("{rest} > /dev/full"));
    for arguments in redirected.iter().map(String::as_str).chain(["-e 'save(\"/dev/full\", overwrite = true)'"]) {
        let full = shell(&format!("\"$0\" {arguments}"));
        assert!(full.status == Some(1) && full.err.contains("cannot write"), "{}", full.err);
    }
    assert_eq!(shell("\"$0\" -e 1/0 2> /dev/full").status, Some(1));
}

#[test]
fn the_version_names_the_instructions_in_use() {
    let printed = agm(&["--version"]).env("AGM_ISA", "integer").output().unwrap().stdout;
    assert_eq!(
        String::from_utf8(printed).unwrap(),
        format!("agm {}\ninstructions: integer\n", env!("CARGO_PKG_VERSION"))
    );
}
