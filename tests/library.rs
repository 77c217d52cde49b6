//! The library's public items.

use agm::{Completion, Control, Curve, Document, Error, ErrorKind, Field, Format, Method};
use agm::{Listener, Progress, Session, SessionOptions, Value};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex};

fn curve(field: &Field, a: [&[i32]; 5]) -> Result<Curve, Error> {
    Curve::new(a.map(|c| field.element(c.iter().copied())).each_ref())
}

#[test]
fn each_error_has_its_kind() {
    let field = Field::with_degree(7, 1).unwrap();
    let (ordinary, supersingular) =
        (curve(&field, [&[], &[], &[], &[1], &[3]]).unwrap(), curve(&field, [&[], &[], &[], &[1], &[]]).unwrap());
    let cases = [
        (Field::with_degree(6, 2).err(), ErrorKind::NotPrime),
        (Field::new(5, [1, 0, 1]).err(), ErrorKind::Reducible),
        (Field::with_degree(5, 0).err(), ErrorKind::InvalidInput),
        (Field::with_degree(5, 1 << 30).err(), ErrorKind::TooLarge),
        (curve(&field, [&[]; 5]).err(), ErrorKind::Singular),
        (supersingular.canonical_j(3).err(), ErrorKind::Supersingular),
        (ordinary.count_by(Method::Cm).err(), ErrorKind::WrongMethod),
        (Control::new().memory_limit(1 << 20).run(|| ordinary.canonical_j(1_000_000)).err(), ErrorKind::OutOfMemory),
    ];
    for (error, kind) in cases {
        assert_eq!(error.map(|error| error.kind()), Some(kind));
    }
}

#[test]
fn another_thread_cancels_a_long_count() {
    let field = Field::with_degree(3, 500).unwrap();
    let (curve, control) = (curve(&field, [&[1], &[], &[], &[], &[0, 1]]).unwrap(), Control::new().threads(2));
    let result = std::thread::scope(|scope| {
        let worker = scope.spawn(|| control.run(|| curve.count_by(Method::Agm)));
        std::thread::sleep(std::time::Duration::from_millis(50));
        control.cancel();
        worker.join().unwrap()
    });
    assert_eq!(result.unwrap_err().kind(), ErrorKind::Cancelled);
}

/// Keeps all that a session tells, and passes on each stage of its progress.
struct Recorder {
    events: Mutex<Vec<String>>,
    stages: Sender<&'static str>,
}

impl Listener for Recorder {
    fn result(&self, value: &Value) -> Result<(), Error> {
        self.events.lock().unwrap().push(format!("result {value}"));
        Ok(())
    }

    fn print(&self, text: &str) -> Result<(), Error> {
        self.events.lock().unwrap().push(format!("print {text}"));
        Ok(())
    }

    fn warning(&self, warning: &Error) {
        self.events.lock().unwrap().push(format!("warning at {}", warning.location().unwrap().column));
    }

    fn progress(&self, progress: &Progress) {
        let _ = self.stages.send(progress.stage);
    }
}

fn recorded_session(stages: Sender<&'static str>) -> (Session, Arc<Recorder>) {
    let recorder = Arc::new(Recorder { events: Mutex::default(), stages });
    let mut options = SessionOptions::default();
    options.listener = recorder.clone();
    (Session::with_options(options), recorder)
}

#[test]
fn a_session_keeps_variables_and_tells_its_output() {
    let (mut session, recorder) = recorded_session(channel().0);
    assert_eq!(session.run("a = 6").unwrap().type_name(), "nothing");
    assert_eq!(session.run("print(\"a is\", a); 1/3 % 7; a*7").unwrap().as_integer().unwrap(), &42);
    assert_eq!(*recorder.events.lock().unwrap(), ["print a is 6", "warning at 19", "result 1/3", "result 42"]);
    assert!(session.get("a").unwrap().equals(&Value::from(6)).unwrap());
    assert!(Session::new().get("a").is_none());
    assert_eq!(session.complete("is_ord"), Session::new().complete("is_ord"));
    assert!(
        matches!(session.complete("1 + is_ord"), Completion::Words { start: 4, words } if words == ["is_ordinary"])
    );
}

#[test]
fn built_ins_take_and_give_values() {
    let mut session = Session::new();
    session.run("fn count(E) { 0 }").unwrap();
    let field = session.call("GF", &[7.into()], &[]).unwrap();
    let coefficients = Value::list([1.into(), 3.into()]).unwrap();
    let curve = session.call("curve", &[field, coefficients], &[]).unwrap();
    assert_eq!(curve.field("a6").unwrap().to_string(), "3");

    // The trace is 2, so over GF(49) it is 2² − 14 = −10.
    let named = [("degree", 2.into()), ("method", "enumerate".into())];
    assert_eq!(session.call("count", std::slice::from_ref(&curve), &named).unwrap().as_integer().unwrap(), &60);
    let points = session.call("points", std::slice::from_ref(&curve), &[]).unwrap();
    assert_eq!(points.items().unwrap().len(), 6);
    let json = Document::new(Format::Json).value(&Value::from(true)).unwrap();
    assert_eq!(json, "{\"type\":\"boolean\",\"value\":true}\n");

    assert_eq!(session.call("cuont", &[], &[]).unwrap_err().kind(), ErrorKind::UnknownName);
    let error = session.call("count", &[curve], &[("dergee", 2.into())]).unwrap_err();
    assert!(error.location().is_none() && error.hints().iter().any(|hint| hint.contains("`degree`")));
    assert!(session.call("count", &[], &[]).unwrap_err().to_string().contains("is missing"));
}

#[test]
fn the_errors_of_a_session_have_kinds_and_places() {
    let mut session = Session::new();
    session.run("kept = 1").unwrap();
    for (code, kind, column) in [
        ("1 + * 2", ErrorKind::Syntax, 5),
        ("1 + nobody", ErrorKind::UnknownName, 5),
        ("for k in 1..2 { kept = 1/(k - 2) }", ErrorKind::DivisionByZero, 24),
        ("1/O(5)", ErrorKind::Precision, 1),
        ("assert(false)", ErrorKind::Assertion, 8),
        ("load(\"/no/such/file\")", ErrorKind::Io, 6),
        ("curve([0, 0])", ErrorKind::Singular, 1),
        ("fn f(n) { f(n) }; f(1)", ErrorKind::TooLarge, 11),
    ] {
        let error = session.run(code).unwrap_err();
        assert_eq!((error.kind(), error.location().unwrap().column), (kind, column), "{code}");
    }
    assert_eq!(session.run("quit(3)").unwrap_err().exit_status(), Some(3));
    assert_eq!(session.run("kept").unwrap().to_string(), "1");
}

#[test]
fn a_session_reports_progress_and_is_cancelled() {
    let (sender, stages) = channel();
    let (mut session, _) = recorded_session(sender);
    let canceller = session.canceller();
    let watcher = std::thread::spawn(move || {
        stages.iter().find(|stage| *stage == "factoring");
        canceller.cancel();
    });
    let endless = "for k in 1..2 { found = k; factor(next_prime(2^200)*next_prime(2^201), effort = 60) }";
    assert_eq!(session.run(endless).unwrap_err().kind(), ErrorKind::Cancelled);
    watcher.join().unwrap();
    assert_eq!(session.run("found").unwrap().to_string(), "1");
}
