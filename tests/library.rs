//! The library's public items.

use agm::{Control, Curve, Error, ErrorKind, Field, Method};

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
