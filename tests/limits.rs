//! What is refused as too large, what works just below that, and input that no one would write.

mod common;
use common::{agm, check, feed, refuse};

#[test]
fn too_large_is_refused_by_name() {
    let curve = "E = legendre(Zp(5, 5), 1, 2);";
    refuse(&[
        ("2^(2^60)", "memory limit"),
        ("R = QQ[z]; z^(10^12)", "memory limit"),
        ("R = GF(3)[z]; z^1000000000000 + z + 1", "memory limit"),
        ("K = QQ[t]/(t^2 - 2); (1 + t)^(10^30)", "memory limit"),
        ("(1/Zp(3, 5)(3))^(10^30)", "memory limit"),
        ("10^30*point(curve([0, 0, 1, -1, 0]), 0, 0)", "memory limit"),
        ("GF(3^1000000000)", "limit"),
        ("GF(3, 10^9)", "limit of 100000"),
        ("Zp(3, 10^12)", "limit of 10000000 digits"),
        (&format!("{curve} division_polynomial(E, 10^9)"), "limit of 2000"),
        (&format!("{curve} agm_sequence(E, 10^12)"), "memory limit"),
        (&format!("{curve} count(E, degree = 10^12)"), "memory limit"),
        ("[n for n in 1..10^12]", "memory limit"),
        ("L = [1]; for n in 1..99 { L = [L, L] }", "memory limit"),
        ("L = [1]; for n in 1..10^6 { L = [L] }", "limit of 1000"),
        (&format!("{}1{}", "(".repeat(100_000), ")".repeat(100_000)), "limit of 1000"),
        (&"[".repeat(100_000), "limit of 1000"),
        (&format!("{}1", "-".repeat(100_000)), "limit of 1000"),
        (&format!("{}1", "1^".repeat(100_000)), "limit of 1000"),
        ("fn f(n) { f(n + 1) }; f(1)", "depth of recursion"),
        (&format!("fn f(n) {{ {}f(n){} }}; f(1)", "[".repeat(900), "]".repeat(900)), "depth of recursion"),
        ("count(curve(GF(next_prime(2^100)), [1, 3]), method = \"bsgs\")", "2^80"),
        ("K<z> = GF(7^200); count(curve([1, z]), method = \"sea\")", "a characteristic above the primes"),
    ]);
}

#[test]
fn a_flag_sets_the_memory_limit() {
    let script = "n = 2^(10^8); n % 7";
    assert!(feed(&mut agm(&["--memory", "64M"]), script).err.contains("memory limit"));
    assert_eq!(feed(&mut agm(&["--memory", "4G"]), script).success(), "2");
}

#[test]
fn large_input_works() {
    let sum: Vec<_> = (0..200_000).map(|k| format!("2*x^{k}")).collect();
    check(&[
        (&format!("R = ZZ[x]; f = {}; f(1)", sum.join(" + ")), "400000"),
        (&format!("a = 0\n{}a", "a = a + 1\n".repeat(100_000)), "100000"),
        (&format!("{}1{}", "(-".repeat(400), ")".repeat(400)), "1"),
        ("K<z> = GF(8); z^(10^100) == z^(10^100 % 7)", "true"),
        ("K = QQ[i]/(i^2 + 1); i^(10^100 + 2)", "-1"),
        ("for n in 1..10^30 { if n == 3 { break } }; n", "3"),
        ("L = []; for n in 1..100000 { L = L + [n] }; len(L)", "100000"),
        ("fn f(n) { if n == 0 { 0 } else { 1 + f(n - 1) } }; f(9000)", "9000"),
    ]);
}

/// A seeded choice among items. `FUZZ_SEED` and `FUZZ_CASES` widen the search.
struct Dice(u64);

impl Dice {
    fn new() -> Self {
        Self(setting("FUZZ_SEED", 1) as u64)
    }

    fn pick<'a>(&mut self, items: &[&'a str]) -> &'a str {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        items[(self.0 >> 33) as usize % items.len()]
    }
}

fn setting(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

/// Enters each line at the prompt, where an error does not end the run. None may be an internal error.
fn survive(setup: &str, lines: &[String]) {
    let script: String = lines.iter().map(|line| format!("{line}\n")).collect();
    let run = feed(&mut agm(&["--seed", "1", "-e", setup, "-i"]), script + ")]}\n\"alive\"\n");
    let crashes: Vec<_> = run.err.lines().filter(|line| line.contains("internal error")).collect();
    assert!(crashes.is_empty(), "{}", crashes.join("\n"));
    assert!(run.status == Some(0) && run.out.ends_with("\"alive\"\n") && !run.err.contains("<-e>"), "{:.500}", run.err);
}

#[test]
fn fuzzed_syntax() {
    let pieces: Vec<_> = "x f L 2 0 0x 1_ ( ) [ ] { } , ; = := += == < > .. . + - * / // % ^ ² ⁻ − · # ? ' \" \
         “ \\ \\cdot fn for in if else not and return break QQ GF O \u{a0} é \u{202e} K<z> _ \
         true"
        .split(' ')
        .chain([" "; 9])
        .collect();
    let mut dice = Dice::new();
    let lines: Vec<_> =
        (0..setting("FUZZ_CASES", 3000)).map(|n| (0..1 + n % 9).map(|_| dice.pick(&pieces)).collect()).collect();
    survive("R = QQ[x]; L = [1, 2]; fn f(a) { a }", &lines);
}

#[test]
fn fuzzed_calls() {
    let setup = "K<z> = GF(9); B<b> = GF(8); R = Zp(3, 5)[w]/(w^2 + 1); U = R[u]/(u^2 - 3)
                 N = QQ[i]/(i^2 + 1); T = N[t]/(t^2 - i)
                 D = GF(5)[d]/(d + 1); KK = K[k]/(k^2 - z); PR = R[X]; PK = K[Y]; PQ = QQ[x]; PP = PQ[y]
                 E = curve([1, 0, 0, 0, z])
                 C = legendre(1, w); F = frobenius_lift(C); S = agm_sequence(C, 2)
                 M = legendre(Zp(2, 9), 1, 81); P = random_point(E)";
    let values: Vec<_> = "0 1 2 3 -1 5 1/2 -2/3 z b w u i t d k X Y x y 1/x x*y K B R U N T D KK PR PK PQ PP \
         ZZ QQ GF(2) Zp(2,1) Zp(3,1) R(0) R(243) U(0) u^10/3 1/u w/9 O(3^0) O(3^-2) X^2+1 \
         3X+O(3^1) (X-1)/(X+w) X-X Y^3-z x^2-2 x^2-i K(0) Zp(2,4)(5) E C M F S P P-P \
         random_point(C) curve([1,1]) legendre(1,i) curve(B,[0,0,1,0,b]) curve([1,0,0,0,k]) \
         curve([x,1]) legendre(U,1,2) legendre(U,1,w) legendre(R,1,1/3) frobenius_lift(M) \
         reduce(F) dual(F) [] [1,2] [[1],[z]] [E,C] 1..3 3..1 \"\" \"agm\" \"z\" true nothing \
         infinity at_least(2) abs table([]) table(S) newton_polygon(X)"
        .split(' ')
        .collect();
    let reference = feed(&mut agm(&["--reference"]), "").success();
    let names = reference.lines().filter_map(|line| line.strip_prefix("### `")?.split('(').next());
    let harmless: Vec<_> =
        names.filter(|name| !["quit", "exit", "save", "export", "load", "forget"].contains(name)).collect();
    let mut dice = Dice::new();
    let line = |n: usize| {
        let [a, b, c] = [(); 3].map(|()| dice.pick(&values));
        match n % 8 {
            0 => format!("({a}) {} ({b})", dice.pick(&["+", "-", "*", "/", "//", "%", "^", "==", "<"])),
            1 => format!("v = {a}; v({b})"),
            2 => format!(
                "export({a}, format = \"{}\")",
                dice.pick(&["json", "csv", "markdown", "latex", "gp", "sage", "magma"])
            ),
            3 | 4 => format!("{}({a})", dice.pick(&harmless)),
            5 | 6 => format!("{}({a}, {b})", dice.pick(&harmless)),
            _ => format!("{}({a}, {b}, {c})", dice.pick(&harmless)),
        }
    };
    survive(setup, &(0..setting("FUZZ_CASES", 6000)).map(line).collect::<Vec<_>>());
}
