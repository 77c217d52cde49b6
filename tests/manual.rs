//! Every example in the README, the docs, the help and scripts/.

mod common;
use common::{AGM, agm, feed, output, project_file};
use std::fs::read_to_string;
use std::path::{Path, PathBuf};

fn files(folder: &str) -> Vec<PathBuf> {
    project_file(folder).read_dir().unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// The fenced blocks of a language.
fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

fn run_in_empty_folder(script: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    feed(agm(&[]).current_dir(folder.path()), script).success()
}

/// Runs a script, whose `#>` comments must be lines of its output, in their order.
fn check_example(script: &str) -> usize {
    let printed = run_in_empty_folder(script);
    let (mut lines, expected): (_, Vec<_>) =
        (printed.lines(), script.lines().filter_map(|line| line.split_once("#> ")).collect());
    for (_, wanted) in &expected {
        assert!(lines.any(|line| line == *wanted), "{script}\nshould print {wanted}, and prints\n{printed}");
    }
    expected.len()
}

/// Runs the lines that begin with `agm`, as a shell does.
fn check_commands<'a>(lines: impl Iterator<Item = &'a str>) {
    let path = format!("{}:{}", Path::new(AGM).parent().unwrap().display(), std::env::var("PATH").unwrap());
    for line in lines.map(str::trim).filter(|line| line.starts_with("agm -") && cfg!(unix)) {
        let folder = tempfile::tempdir().unwrap();
        feed(std::process::Command::new("sh").args(["-c", line]).env("PATH", &path).current_dir(folder.path()), "")
            .success();
    }
}

#[test]
fn the_reference_is_current_and_its_examples_hold() {
    let page = read_to_string(project_file("docs/reference.md")).unwrap();
    assert!(feed(&mut agm(&["--reference"]), "").out == page, "run: agm --reference > docs/reference.md");
    let failed = blocks(&page, "agm")
        .into_iter()
        .filter(|script| std::panic::catch_unwind(|| check_example(script)).unwrap_or(0) == 0);
    assert_eq!(failed.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_pages_hold() {
    for path in
        files("docs").into_iter().filter(|path| !path.ends_with("reference.md")).chain([project_file("README.md")])
    {
        let page = read_to_string(&path).unwrap();
        check_example(&blocks(&page, "agm").concat());
        check_commands(blocks(&page, "sh").iter().flat_map(|block| block.lines()));
        for session in blocks(&page, "console") {
            let typed: Vec<_> = session.lines().filter_map(|line| line.strip_prefix("agm> ")).collect();
            let shown: Vec<_> = session.lines().filter(|line| !line.starts_with("agm> ")).collect();
            assert_eq!(run_in_empty_folder(&typed.join("\n")), shown.join("\n"));
        }
    }
}

#[test]
fn the_help_holds() {
    let overview = output("help");
    let suggested = overview.split("\n\n").nth(1).unwrap();
    assert!(run_in_empty_folder(suggested).contains("j_n"));
    assert_eq!(output("?count"), output("help(count)"));
    check_commands(feed(&mut agm(&["--help"]), "").success().lines());
}

#[test]
fn each_script_is_built_in_and_asserts_its_results() {
    for path in files("scripts") {
        let (text, name) = (read_to_string(&path).unwrap(), path.file_stem().unwrap().to_str().unwrap());
        assert!(text.contains("assert("), "{name}");
        assert_eq!(output(format!("show_example(\"{name}\")")), text.trim_end());
        assert!(!run_in_empty_folder(&format!("example(\"{name}\")")).is_empty());
    }
}
