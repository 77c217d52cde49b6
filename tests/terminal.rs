//! The prompt, in a pseudo-terminal whose screen is read as a user sees it.
#![cfg(target_os = "linux")]

mod common;
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, SlavePty, native_pty_system};
use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

const ROWS: u16 = 200;
const EARLIER: &str = "\x10";

/// No test is timed: this only ends one that would hang.
const PATIENCE: Duration = Duration::from_secs(120);

struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    screen: vt100::Parser,
    _master: Box<dyn MasterPty + Send>,
    /// Kept open, since the last output of a program can be lost when its side closes.
    _slave: Box<dyn SlavePty + Send>,
}

impl Terminal {
    fn start(home: &Path, columns: u16, no_colour: &str, arguments: &[&str]) -> Self {
        let pair = native_pty_system().openpty(PtySize { rows: ROWS, cols: columns, ..PtySize::default() }).unwrap();
        let mut command = CommandBuilder::new(common::AGM);
        command.args(arguments);
        command.cwd(common::project_file(""));
        command.env("XDG_DATA_HOME", home);
        command.env("TERM", "xterm");
        command.env("NO_COLOR", no_colour);
        let (child, mut reader) = (pair.slave.spawn_command(command).unwrap(), pair.master.try_clone_reader().unwrap());
        let (sender, output) = channel();
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while reader.read(&mut bytes).is_ok_and(|len| len > 0 && sender.send(bytes[..len].to_vec()).is_ok()) {}
        });
        let keys = pair.master.take_writer().unwrap();
        Self {
            child,
            keys,
            output,
            screen: vt100::Parser::new(ROWS.try_into().unwrap(), columns.try_into().unwrap(), 0),
            _master: pair.master,
            _slave: pair.slave,
        }
    }

    fn new(home: &Path, columns: u16) -> Self {
        let mut terminal = Self::start(home, columns, "", &[]);
        terminal.until(|text| text.contains("Type help") && text.ends_with("agm>"));
        terminal
    }

    #[track_caller]
    fn until(&mut self, is_there: impl Fn(&str) -> bool) -> String {
        loop {
            let text = self.screen.screen().contents();
            assert_eq!(common::crash_report(&text), None);
            if is_there(text.trim_end()) {
                return text;
            }
            let bytes = self.output.recv_timeout(PATIENCE).unwrap_or_else(|_| panic!("the screen stays as:\n{text}"));
            self.screen.process(&bytes);
        }
    }

    #[track_caller]
    fn press(&mut self, keys: &str, expected: &str) -> String {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self.until(|text| text.contains(expected))
    }

    /// Enters a line, and waits for some text and then for the prompt.
    #[track_caller]
    fn enter(&mut self, keys: &str, expected: &str) -> String {
        self.press(&format!("{keys}\r"), expected);
        self.until(|text| text.ends_with("agm>"))
    }

    /// The text that is in colour or in reverse.
    fn styled(&self) -> [String; 2] {
        let screen = self.screen.screen();
        let cells =
            || (0..ROWS).flat_map(|row| (0..screen.size().1.get()).filter_map(move |column| screen.cell(row, column)));
        [
            cells()
                .filter(|cell| cell.fgcolor() != vt100::Color::Default || cell.bold())
                .map(|cell| cell.contents())
                .collect(),
            cells().filter(|cell| cell.inverse()).map(|cell| cell.contents()).collect(),
        ]
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        drop(self.child.kill());
    }
}

#[test]
fn completion_hints_and_colour() {
    let home = tempfile::tempdir().unwrap();
    let mut shell = Terminal::new(home.path(), 100);
    shell.enter("lifted = frobenius_l\t(legendre(Zp(5, 3), 1, 2)); 6*7", "\n42");
    shell.enter("reduce(lifte\t.codo\t).b", "reduce(lifted.codomain).b\n2");
    shell.press("count(lifted.domain, ", "# count(E, [degree], [method], [p])");
    shell.enter("me\t\"ag\t)", "method = \"agm\")\n8");
    shell.enter("load(\"scripts/class_p\t\")", "x^3 + 3491750*x^2");
    shell.press("abs((1)", "abs((1)");
    shell.press(" + 2)", "abs((1) + 2)");
    while shell.styled()[1] != "()" {
        shell.screen.process(&shell.output.recv_timeout(PATIENCE).unwrap());
    }
    assert!(shell.styled()[0].ends_with("abs12"));
}

#[test]
fn several_lines_and_a_paste() {
    let home = tempfile::tempdir().unwrap();
    let mut shell = Terminal::new(home.path(), 80);
    shell.enter("fn f(a) {\r a *\r 1000\r}; f(3)", "\n3000");
    shell.enter("\x1b[200~s = 100\n  + 20\n  + 3\ns\x1b[201~", "\n123");
    shell.enter("1/0", "division by zero");
    shell.enter("_ + s", "\n246");
    shell.keys.write_all(b"quit\r").unwrap();
    assert!(shell.child.wait().unwrap().success());
}

#[test]
fn ctrl_c_stops_work_and_keeps_the_variables() {
    let home = tempfile::tempdir().unwrap();
    let mut shell = Terminal::new(home.path(), 80);
    shell.press("kept = 77; while true { found = 88 }\r", "working (Ctrl-C stops)");
    shell.press("\x03", "interrupted");
    shell.until(|text| text.ends_with("agm>"));
    shell.press("factor(next_prime(2^200)*next_prime(2^201), effort = 60)\r", "factoring (Ctrl-C stops)");
    shell.keys.write_all(b"\x03").unwrap();
    shell.until(|text| text.matches("interrupted").count() == 2 && text.ends_with("agm>"));
    assert!(!shell.enter("kept + found", "\n165").contains("Ctrl-C stops"));

    let mut script = Terminal::start(home.path(), 80, "", &["-e", "while true { }"]);
    script.press("", "Ctrl-C stops");
    script.press("\x03", "interrupted");
    assert_eq!(script.child.wait().unwrap().exit_code(), 130);
}

#[test]
fn tables_fit_and_break_between_terms() {
    let home = tempfile::tempdir().unwrap();
    let whole = "-181949*x^5 + 191925*x^4 + 123820*x^3 - 92832*x^2 + 68256*x - 32042";
    for columns in [60, 80, 200] {
        let mut shell = Terminal::start(home.path(), columns, "1", &["scripts/section6.agm"]);
        let text = shell.press("", "Frobenius: -38");
        assert!(text.lines().all(|line| line.chars().count() <= columns.into()));
        assert!(whole.split(' ').all(|term| text.contains(term)) && text.contains(whole) == (columns == 200));
        assert_eq!(shell.styled(), ["", ""]);
    }
}

#[test]
fn shells_share_the_history_even_if_killed() {
    let home = tempfile::tempdir().unwrap();
    std::fs::create_dir(home.path().join("agm")).unwrap();
    std::fs::copy(common::project_file("tests/data/history-1"), home.path().join("agm/history")).unwrap();
    let mut shells = [(); 2].map(|()| Terminal::new(home.path(), 80));
    shells[0].enter("11*11", "121");
    shells[1].enter("12*12", "144");
    drop(shells);
    let mut next = Terminal::new(home.path(), 80);
    for entry in ["12*12", "11*11", "fn f(a) {\n    str(a, \"\\n\")\n}", "K<z> = GF(3^6)"] {
        next.press(EARLIER, entry);
    }
}

#[test]
fn a_home_that_cannot_be_written_is_no_obstacle() {
    let mut shell = Terminal::new(Path::new("/dev/null/home"), 80);
    assert!(shell.enter("6*7", "\n42").contains("the history cannot be saved"));
}

#[test]
fn lines_that_are_typed_ahead_or_pasted_all_run_in_order() {
    let home = tempfile::tempdir().unwrap();
    let mut shell = Terminal::new(home.path(), 80);
    // A paste without brackets, with tabs, and longer than the editor's buffer.
    let lines: String = (1..=60).map(|k| format!("L += [{k},\t\t0]  # a line with a comment\r")).collect();
    shell.enter(&format!("L = []\r{lines}print(\"in order:\", L == sum([[k, 0] for k in 1..60]))"), "in order: true");

    // While work runs, with a line longer than a terminal would gather.
    shell.press("start = clock(); while clock() < start + 1500000 { }\r", "Ctrl-C stops");
    shell.enter(&format!("a = 5\rn = {}\rprint(\"typed:\", a, len(str(n)))", "7".repeat(4200)), "typed: 5 4200");
}

#[test]
fn ctrl_c_drops_the_lines_that_wait() {
    let home = tempfile::tempdir().unwrap();
    let mut shell = Terminal::new(home.path(), 80);
    shell.press("a = 1\rwhile true { }\ra = 2\r", "Ctrl-C stops");
    shell.press("a = 3\r", "a = 3");
    shell.press("\x03", "interrupted");
    shell.until(|text| text.ends_with("agm>"));
    shell.enter("print(\"a is\", a)", "a is 1");
    shell.press(&EARLIER.repeat(2), "agm> while true { }");
}

#[test]
fn ctrl_c_keeps_what_a_loop_has_assigned_wherever_it_falls() {
    let home = tempfile::tempdir().unwrap();
    let mut shell = Terminal::new(home.path(), 120);
    // These spend their time in one call of GMP, or in work that looks at the clock.
    let endless = ["is_prime(2^44497 - 1)", "[power_mod(3, 3^200000, 5^200000)]", "[0 for k in 1..10^15 if false]"];
    for (round, work) in endless.iter().enumerate() {
        let body = format!("found[1] += [k]; if k == 3 {{ found[1] += [{work}] }}");
        let line = format!("found = [[]]; if true {{ for k in 1..5 {{ {body} }} }}\r");
        shell.keys.write_all(line.as_bytes()).unwrap();
        shell.until(|text| text.ends_with("(Ctrl-C stops)"));
        shell.keys.write_all(b"\x03").unwrap();
        shell.until(|text| text.matches("interrupted").count() == round + 1 && text.ends_with("agm>"));
        shell.enter(&format!("print(\"round\", {round}, found)"), &format!("round {round} [[1, 2, 3]]"));
    }
}
