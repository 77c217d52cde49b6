//! Seeded properties, written in agm: each script asserts, and ends by printing how many cases it has checked.

mod common;
use common::{output, project_file};

fn checked_cases(name: &str) -> usize {
    output(std::fs::read(project_file("tests/properties").join(name)).unwrap()).parse().unwrap()
}

#[test]
fn every_method_agrees_with_enumeration_up_to_64() {
    assert!(checked_cases("small_fields.agm") > 5000);
}

#[test]
fn shown_digits_do_not_depend_on_unknown_ones() {
    assert!(checked_cases("precision.agm") > 3000);
}

#[test]
fn lifts_are_isogenies_over_each_kind_of_ring() {
    assert!(checked_cases("isogenies.agm") >= 17);
}

#[test]
fn large_fields_agree_with_their_subfields() {
    assert_eq!(checked_cases("large_fields.agm"), 4);
}

#[test]
fn the_absolute_frobenius_lifts_to_an_endomorphism() {
    assert!(checked_cases("absolute.agm") > 50);
}

#[test]
fn embeddings_commute_on_random_lattices() {
    assert!(checked_cases("embeddings.agm") > 700);
}
