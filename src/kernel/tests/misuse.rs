//! Arguments that do not fit must cause a panic, and never a wrong result.

use super::*;

/// The message with which some work panics.
fn complaint<T>(work: impl FnOnce() -> T) -> &'static str {
    let panic = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).err().expect("the work should panic");
    panic.downcast_ref::<&str>().unwrap()
}

#[test]
fn a_plan_refuses_the_operands_of_another() {
    let short = Modulus::new(3.into());
    let [narrow, wide] = [100, 200].map(|e| Modulus::new(Integer::from(3).pow(e)));
    let cut = Modulus::new(Integer::from(1) << 900);
    // The modulus and the length of the plan that makes the operand, and of the one that is given it.
    for ((n, len), (other_n, other_len)) in [
        ((&narrow, 3), (&narrow, 200)),
        ((&narrow, 200), (&narrow, 3)),
        ((&short, 3), (&short, 40)),
        ((&narrow, 130), (&narrow, 200)),
        ((&narrow, 200), (&wide, 200)),
        ((&cut, 200), (&narrow, 200)),
    ] {
        let foreign = Plan::new(n, len, 2).operand(&n.pack_words(2, [1, 1]));
        let plan = Plan::new(other_n, other_len, 2);
        let own = plan.operand(&other_n.pack_words(2, [1, 1]));
        assert_eq!(plan.sum(other_n, &[(&own, &own)], 0..3), other_n.pack_words(3, [1, 2, 1]));
        for pair in [(&own, &foreign), (&foreign, &own)] {
            let words = complaint(|| plan.sum(other_n, &[(&own, &own), pair], 0..3));
            assert_eq!(words, "an operand was made for another plan");
        }
    }
}

#[test]
fn sizes_that_do_not_fit_are_refused() {
    let n = Modulus::new(Integer::from(3).pow(100));
    let plan = Plan::new(&n, 40, 20);
    let operand = plan.operand(&n.zeros(20));
    assert_eq!(complaint(|| plan.operand(&n.zeros(65))), "an operand is longer than its transform");
    assert_eq!(complaint(|| plan.sum(&n, &[(&operand, &operand)], 0..41)), "a range ends past its transform");
    assert_eq!(complaint(|| n.dot(&n.zeros(16), &n.zeros(8))), "the vectors differ in length");
    assert_eq!(complaint(|| Matrix::new(&n, 2, 8).set_row(0, &n.zeros(16))), "a row does not fit");
    assert_eq!(complaint(|| Matrix::new(&n, 2, 16).combine(&n, &n.zeros(3), 0..3)), "there are more scalars than rows");
    assert_eq!(complaint(|| Modulus::new(6.into())), "an even modulus must be a power of two");
}
