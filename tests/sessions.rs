//! What `save` writes, `load` reads.

mod common;
use common::{Run, agm, feed, feed_unchecked, project_file};
use std::path::Path;

fn run_in(folder: &Path, script: &str) -> Run {
    feed(agm(&["--seed", "1"]).current_dir(folder), script)
}

/// What `after` prints in a new process that has loaded the session which `before` saved.
#[track_caller]
fn reloaded(before: &str, after: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), &format!("{before}\nsave(\"s.agm\")")).success();
    run_in(folder.path(), &format!("load(\"s.agm\")\n{after}")).success()
}

#[test]
fn random_sessions_come_back_whole() {
    let values = std::fs::read_to_string(project_file("tests/properties/sessions.agm")).unwrap();
    for seed in 1..=8 {
        let folder = tempfile::tempdir().unwrap();
        let draw = format!("set_seed({seed})\nall = [some_value(2) for k in 1..40]");
        let report = "for v in all { print(describe(v)) }\nprint(vars().name, random(10^9))";
        let before = run_in(folder.path(), &format!("{values}\n{draw}\nsave(\"s.agm\")\n{report}")).success();
        let after = run_in(folder.path(), &format!("load(\"s.agm\")\n{report}")).success();
        assert!(before.lines().count() > 40);
        for (before, after) in before.lines().zip(after.lines()) {
            assert_eq!(before, after, "seed {seed}");
        }
    }
}

#[test]
fn names_may_hide_built_ins() {
    let values =
        "E = curve(GF(7), [1, 3]); P = point(E, 5, 0); T = table([[abs, QQ, nothing]]); R = Zp(5, 3); e = R(1)/5";
    let names = ["curve", "point", "table", "GF", "Zp", "O", "forget", "set_seed", "abs", "QQ", "nothing", "_saved1"];
    let expected = "[curve(GF(7), y^2 = x^3 + x + 3), [5, 0], [abs, QQ, nothing], 1/5 + O(5^2)]";
    for name in names {
        for definition in [format!("fn {name}(a) {{ 42 }}"), format!("{name} = ZZ[{name}](42)")] {
            let printed = reloaded(&format!("{values}\n{definition}"), &format!("[E, P, T[1], e]; {name}(0)"));
            assert_eq!(printed, format!("{expected}\n42"), "{definition}");
        }
    }
    // The names of the shell that loads it do not matter either.
    let folder = tempfile::tempdir().unwrap();
    let hidden: String = names.iter().map(|name| format!("fn {name}(a) {{ 42 }}\n")).collect();
    run_in(folder.path(), &format!("{values}; save(\"s.agm\")")).success();
    let printed = run_in(folder.path(), &format!("{hidden}load(\"s.agm\"); [E, P, T[1], e]; curve(0) + _saved1(0)"));
    assert_eq!(printed.success(), format!("{expected}\n84"));
}

#[test]
fn load_touches_only_the_names_that_were_saved() {
    let folder = tempfile::tempdir().unwrap();
    let script = "R = QQ[t]; fn f(a) { a }; g = f; forget(\"t\", \"f\"); save(\"k.agm\")\n\
                  t = 5; f = 6; load(\"k.agm\"); [t, f, g(7)]; vars().name";
    assert_eq!(run_in(folder.path(), script).success(), "[5, 6, 7]\n[\"R\", \"f\", \"g\", \"t\"]");

    let released = project_file("tests/data/session-1.agm");
    let script =
        format!("x = 1; y = 2; _saved1 = 3; fn legendre(a) {{ 4 }}; load({released:?}); [x, y, _saved1, legendre(0)]");
    assert_eq!(run_in(folder.path(), &script).success(), "[1, 2, 3, 4]");
}

#[test]
fn a_file_that_is_cut_off_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "K<z> = GF(9); a = z; save(\"s.agm\")").success();
    let text = std::fs::read_to_string(folder.path().join("s.agm")).unwrap();
    for end in [text.find("\n[").unwrap(), text.find("\n]").unwrap()] {
        std::fs::write(folder.path().join("cut.agm"), &text[..end]).unwrap();
        let run = feed(agm(&["-i"]).current_dir(&folder), "z = 1\nload(\"cut.agm\")\n[z, vars().name]");
        assert!(run.err.contains("cut off") || run.err.contains("never closed"), "{}", run.err);
        assert_eq!(run.success(), "[1, [\"z\"]]");
    }
}

#[test]
fn statements_may_follow_a_saved_session() {
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "fn curve(a) { a + 1 }; save(\"s.agm\")").success();
    let text = std::fs::read_to_string(folder.path().join("s.agm")).unwrap();
    assert_eq!(run_in(folder.path(), &format!("{text}curve(1)")).success(), "2");
}

#[test]
fn deep_long_and_shared_values_load() {
    let nested = "L = [GF(7)(3)]; for k in 2..1000 { L = [L] }";
    assert_eq!(reloaded(nested, "for k in 1..1000 { L = L[1] }; L^6"), "1");
    let chain = "E = curve(GF(7), [1, 3]); v = multiplication(E, 2); for k in 1..3001 { v = multiplication(E, -1)*v }";
    assert_eq!(reloaded(chain, "v == multiplication(E, -2)"), "true");
    assert_eq!(reloaded("P = GF(5)[x]; f = (x + 1)^(5^6)", "f"), "x^15625 + 1");
    // One string of a megabyte, 10^5 times over.
    let shared = "s = \"x\"; for k in 1..20 { s += s }; L = [s for k in 1..10^5]";
    assert_eq!(reloaded(shared, "[len(L), len(L[77])]"), "[100000, 1048576]");
}

#[test]
fn a_session_may_be_larger_than_a_script() {
    let large = "s = \"x\"; for k in 1..22 { s += s }; L = [s + str(k) for k in 1..17]; forget(\"s\")";
    assert_eq!(reloaded(large, "sum([len(s) for s in L]) > 64*2^20"), "true");
}

#[test]
fn a_session_keeps_its_embeddings() {
    // In this order the embedding of A in B is the inverse of that of B in A, and not the default one.
    let fields = "A = GF(23)[i]/(i^2 + 1); B = GF(23^2); C = GF(23^4); T = A[t]/(t^2 - i - 2)";
    let before = format!("{fields}; a = A(z); b = B(i); c = C(t)");
    assert_eq!(reloaded(&before, "[B(i) == b, C(t) == c, A(z) == a, T(c) == t]"), "[true, true, true, true]");

    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), &format!("{before}; save(\"s.agm\")")).success();
    let run = run_in(folder.path(), &format!("{fields}; mine = B(i); load(\"s.agm\"); B(i) == mine"));
    assert!(run.err.contains("warning: the session was saved with another embedding"), "{}", run.err);
    assert_eq!(run.success(), "true");
}

#[test]
fn a_refused_save_keeps_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "a = 1; save(\"s.agm\")").success();
    let large = "L = [3^10000 + k for k in 1..8000]; save(\"s.agm\", overwrite = true)";
    let run = feed(agm(&["--memory", "50M"]).current_dir(&folder), large);
    assert!(run.status == Some(1) && run.err.contains("memory"), "{}", run.err);
    assert_eq!(run_in(folder.path(), "load(\"s.agm\"); a").success(), "1");
}

/// A bound on the size of files kills the process in the middle of its write.
#[test]
#[cfg(target_os = "linux")]
fn a_kill_while_writing_leaves_the_old_file_and_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let files = || std::fs::read_dir(&folder).unwrap().count();
    let killed = |call: &str| {
        let shell = ["-c", "ulimit -c 0; ulimit -f 8; exec \"$0\"", common::AGM];
        let script = format!("L = list(1..10^5); {call}");
        assert_eq!(
            feed_unchecked(std::process::Command::new("sh").args(shell).current_dir(&folder), script).status,
            None
        );
    };
    killed("save(\"s.agm\")");
    killed("export(L, \"s.csv\")");
    assert_eq!(files(), 0);
    run_in(folder.path(), "a = 1; save(\"s.agm\")").success();
    killed("save(\"s.agm\", overwrite = true)");
    assert_eq!(files(), 1);
    assert_eq!(run_in(folder.path(), "load(\"s.agm\"); vars().name").success(), "[\"a\"]");
}
