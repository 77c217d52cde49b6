//! Operators for the elements of any [`Ring`](super::Ring), so that a formula is written as a book prints it.

/// A formula in the ring `k`, with `+`, `-`, `*`, `^` and brackets.
///
/// ```text
/// let b8 = formula!(k: b2*a6 - a1*a3*a4 + a2*a3^2 - a4^2);
/// let slope = formula!(k: (q.y - p.y)/(q.x - p.x))?;
/// ```
///
/// The macro expands to the calls of `k.add`, `k.mul` and `k.square` that one would write by hand, from left to right,
/// and so it costs nothing at run time. No operand is cloned or moved.
///
/// - An operand is an element or a reference to one: a name, a field, an entry or a call. Any other expression goes in
///   braces.
/// - An exponent is 2, 3, 4 or 6.
/// - An integer may stand alone or begin a term. As a factor it is exact, so a p-adic value loses no digit by it.
/// - The whole formula may be a quotient of two names, integers or brackets. It is then a `Result`.
macro_rules! formula {
    ($k:ident: $above:tt / $below:literal) => {
        $k.unscale(&formula!(@operand $k [$above]), &rug::Integer::from($below))
    };
    ($k:ident: 1 / $below:tt) => { $k.inv(&formula!(@operand $k [$below])) };
    ($k:ident: $above:tt / $below:tt) => { $k.div(&formula!(@operand $k [$above]), &formula!(@operand $k [$below])) };
    ($k:ident: $($tokens:tt)+) => { formula!(@sum $k $($tokens)+) };

    // A sum. The state is the total so far, the sign of the next term, and the tokens of that term so far.
    (@sum $k:ident - $($rest:tt)+) => { formula!(@terms $k [] sub [] $($rest)+) };
    (@sum $k:ident $($rest:tt)+) => { formula!(@terms $k [] add [] $($rest)+) };
    (@terms $k:ident $total:tt $sign:ident $term:tt + $($rest:tt)+) => {
        formula!(@terms $k [formula!(@total $k $total $sign $term)] add [] $($rest)+)
    };
    (@terms $k:ident $total:tt $sign:ident $term:tt - $($rest:tt)+) => {
        formula!(@terms $k [formula!(@total $k $total $sign $term)] sub [] $($rest)+)
    };
    (@terms $k:ident $total:tt $sign:ident [$($term:tt)*] $next:tt $($rest:tt)*) => {
        formula!(@terms $k $total $sign [$($term)* $next] $($rest)*)
    };
    (@terms $k:ident $total:tt $sign:ident $term:tt) => { formula!(@total $k $total $sign $term) };
    (@total $k:ident [] add $term:tt) => { formula!(@term $k $term) };
    (@total $k:ident [] sub $term:tt) => { $k.neg(&formula!(@term $k $term)) };
    (@total $k:ident [$total:expr] $sign:ident $term:tt) => { $k.$sign(&$total, &formula!(@term $k $term)) };

    // A product. The state is the product so far, and the tokens of the next factor so far.
    (@term $k:ident [$n:literal * $($rest:tt)+]) => { $k.times($n, &formula!(@factors $k [] [] $($rest)+)) };
    (@term $k:ident [$($rest:tt)+]) => { formula!(@factors $k [] [] $($rest)+) };
    (@factors $k:ident $product:tt $factor:tt * $($rest:tt)+) => {
        formula!(@factors $k [formula!(@product $k $product $factor)] [] $($rest)+)
    };
    (@factors $k:ident $product:tt $base:tt ^ $exponent:tt $($rest:tt)*) => {
        formula!(@factors $k $product [{ formula!(@power $k $base $exponent) }] $($rest)*)
    };
    (@factors $k:ident $product:tt [$($factor:tt)*] $next:tt $($rest:tt)*) => {
        formula!(@factors $k $product [$($factor)* $next] $($rest)*)
    };
    (@factors $k:ident $product:tt $factor:tt) => { formula!(@product $k $product $factor) };
    (@product $k:ident [] $factor:tt) => { formula!(@operand $k $factor) };
    (@product $k:ident [$product:expr] $factor:tt) => { $k.mul(&$product, &formula!(@operand $k $factor)) };

    (@power $k:ident $base:tt 2) => { $k.square(&formula!(@operand $k $base)) };
    (@power $k:ident $base:tt 3) => { $k.cube(&formula!(@operand $k $base)) };
    (@power $k:ident $base:tt 4) => { $k.square(&formula!(@power $k $base 2)) };
    (@power $k:ident $base:tt 6) => { $k.square(&formula!(@power $k $base 3)) };

    (@operand $k:ident [$n:literal]) => { $k.int($n) };
    (@operand $k:ident [($($sum:tt)+)]) => { formula!(@sum $k $($sum)+) };
    (@operand $k:ident [{ $element:expr }]) => { $element };
    (@operand $k:ident [$element:expr]) => { $element };
}

#[cfg(test)]
mod tests {
    use crate::algebra::Ring;
    use crate::algebra::integer::Rationals;
    use rug::Rational;

    #[test]
    fn operators_bind_as_on_paper() {
        let k = Rationals;
        let x = k.int(5);
        let y = &k.int(-3);
        let list = [k.int(2), k.int(7)];
        assert_eq!(formula!(k: 3*x^2 - 2*x*y + 1), 75 + 30 + 1);
        assert_eq!(formula!(k: -x^2 - y - (x - y)^3*y), -25 + 3 + 512 * 3);
        assert_eq!(formula!(k: list[0]^6 - list[1]*k.int(2) + {k.int(1 + 1)}^4), 64 - 14 + 16);
        assert_eq!(formula!(k: (x + 1)/(2*y)), Ok(k.int(-1)));
        assert_eq!(formula!(k: (x*y)/2), Ok(Rational::from((-15, 2))));
        assert_eq!(formula!(k: 1/x), Ok(Rational::from((1, 5))));
        assert!(formula!(k: x/(y + 3)).is_err());
    }
}
