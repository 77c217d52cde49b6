\\ Writes an agm script that checks random inputs against PARI's results. tools/compare runs it.

Rounds = eval(getenv("ROUNDS"));
setrand(eval(getenv("SEED")));
[x, z, i];

pick(v) = v[1 + random(#v)];
say(format, arguments[..]) = print(call(strprintf, [format, arguments]));
check(kind, got, wanted) = say("check(\"%s\", %s, %s)", kind, got, wanted);
irreducible(p, d) = my(f); until(polisirreducible(Mod(f, p)), f = z^d + Pol(vector(d, k, random(p)), z)); f;
field(p, d) = my(f = irreducible(p, d)); say("K = GF(%d)[z]/(%s)", p, f); ffgen(Mod(f, p), 'z);
unit(g) = my(a); until(a != 0, a = random(g)); a;
random_curve(g) = my(E); until(#E, E = ellinit(vector(5, k, random(g)), g)); E;
disguised(E, g) = ellinit(ellchangecurve(E, [unit(g), random(g), random(g), random(g)])[1..5], g);
twisted(E, g) = disguised(if(random(2), E, ellinit(elltwist(E)[1..5], g)), g);
with_j(j, g) = twisted(ellinit(ellfromj(j), g), g);
Small = [2, 2, 2, 3, 3, 3, 5, 5, 7, 7, 11, 13, 17, 19, 23, 29, 31, 37, 53, 101];
degree_for(p, bits) = 1 + random(max(1, bits \ log(p) * 2 \ 3));

\\ Counts a curve by each method that applies and is quick.
count(kind, E, g) =
{
  my(p = g.p, d = g.f, q = p^d, N = alarm(5, ellcard(E)), special = E.j == 0 || E.j == 1728, methods = ["auto"]);
  if(type(N) == "t_ERROR", return);
  my(ordinary = (q + 1 - N) % p != 0, add = (name, applies) -> if(applies, [name], []));
  methods = concat([methods, add("enumerate", q < 3000), add("bsgs", q > 49 && q < 2^44), add("cm", special),
    add("supersingular", !ordinary), add("subfield", !special && poldegree(minpoly(E.j)) < d),
    add("lift", ordinary && !special && p < 2^14), add("agm", ordinary && p*d^2 < 700 && p < 40),
    add("sea", p > 3 && !special && (q < 2^32 || p > 200) && q < 2^140)]);
  say("E = curve(K, %s)", E[1..5]);
  foreach(methods, m, check(Str("count ", kind), strprintf("count(E, method = \"%s\")", m), N));
  check("is_ordinary", "is_ordinary(E)", if(ordinary, "true", "false"));
  my(h = pick([1, 2, 4, N/vecmax(concat(1, factor(N, 2^10)[, 1]))]));
  check("has_prime_order", strprintf("has_prime_order(curve(K, %s), %d)", E[1..5], h), if(N % h == 0 && isprime(N/h), "true", "false"));
  if(q < 2^40, my(P = random(E)); check("order", strprintf("order(point(E, %s))", P), ellorder(E, P, N)));
}

extra(kind, g) =
{
  my(p = g.p, E = []);
  until(#E, E = ellinit(if(p == 2, [0, 0, unit(g), random(g), random(g)], p == 3, [unit(g), random(g)],
    kind == "j-0", [0, unit(g)], [unit(g), 0]), g));
  count(kind, disguised(E, g), g);
}

counts() =
{
  my(p, g, d, h);
  p = pick([2, 2, 3, 3, 5, 7, 11, 13]); g = field(p, degree_for(p, 9)); count("tiny", random_curve(g), g);
  for(k = 1, 2, p = pick(Small); g = field(p, degree_for(p, pick([24, 50, 110]))); count("general", random_curve(g), g));
  p = randomprime(2^pick([8, 11, 14, 17, 21, 31, 62])); g = field(p, degree_for(p, 64)); count("large-p", random_curve(g), g);
  foreach(["j-0", "j-1728"], kind, p = pick([pick(Small), pick(Small), randomprime(2^20), randomprime(2^255)]);
    extra(kind, field(p, if(p > 2^21, 1 + random(2), degree_for(p, 90)))));
  \\ A root of the class polynomial of a discriminant that is inert at p is supersingular.
  p = randomprime([13, 2^pick([6, 10, 16, 30])]); g = field(p, 2 + 2*random(if(p < 2^10, 3, 1)));
  until(isfundamental(d) && kronecker(d, p) == -1, d = -7 - random(200));
  count("supersingular", with_j(pick(polrootsmod(polclass(d)*g^0)), g), g);
  p = pick(Small); d = degree_for(p, 24); g = field(p, d*(2 + random(3)));
  count("subfield", with_j(unit(g)^((p^g.f - 1)/(p^d - 1)), g), g);
}

\\ A curve with the discriminant D over a prime field of about that many bits, with the trace t if that is not 0.
with_cm(kind, D, bits, t) =
{
  my(p, g);
  until(type(p) == "t_INT" && isprime(p), p = (if(t, t, random(2^(bits\2)))^2 - D*random(2^(bits\2 - 2))^2)/4);
  g = field(p, 1); count(kind, with_j(pick(polrootsmod(polclass(D)*g^0)), g), g);
}

\\ The curves on which SEA degenerates.
large_counts() =
{
  my(bits = pick([56, 64, 65, 80, 110]), d = pick([2, 3, 4, 5]), g = field(randomprime(2^bits), 1), u = random(g), D);
  count("large", random_curve(g), g);
  count("torsion", disguised(ellinit(pick([[1 - u, -u, -u, 0, 0], [1 + u - u^2, u^2 - u^3, u^2 - u^3, 0, 0], [0, -1 - u, 0, u, 0]]), g), g), g);
  until(isfundamental(D) && kronecker(D, g.p) == -1 && #polrootsmod(polclass(D), g.p), D = -7 - random(400));
  count("trace 0", with_j(pick(polrootsmod(polclass(D)*g^0)), g), g);
  D = 2; until(D % 4 < 2, D = -7 - random(pick([20, 300]))); with_cm("small discriminant", D, bits, 0);
  with_cm("isogenous to j = 0 or 1728", pick([-3, -4])*pick([2, 3, 5, 7, 11, 13])^2, bits, 0);
  with_cm("trace 1 or -1", pick([-11, -19, -35, -43, -67, -163, -235]), bits, 1);
  g = field(randomprime([2^(bits\d - 1), 2^(bits\d)]), d);
  count("large extension", random_curve(g), g);
  count("large subfield", with_j(random(g.p)*g^0, g), g);
}

\\ Groups, logarithms, pairings and Vélu's isogenies, on curves that often have a group that is not cyclic.
groups() =
{
  my(p = pick([2, 3, 5, 7, 13, 31, 631, randomprime(2^20)]), g = field(p, degree_for(p, pick([7, 12, 26]))), E = random_curve(g));
  for(k = 1, 10, if(#ellgroup(E) < 2, E = random_curve(g)));
  my(G = ellgroup(E), n = if(#G, G[1], 1), P = random(E), Q = pick([random(E), random(E), ellmul(E, P, random(n)), P]));
  my(o = ellorder(E, P), r = gcd(n, p^g.f - 1), R = ellmul(E, P, o/gcd(o, r)), a = unit(g), b = a^random(10^9), k = random(o));
  say("E = curve(K, %s); P = point(E, %s); Q = point(E, %s); R = point(E, %s)", E[1..5], P, Q, R);
  check("group_structure", "[group_structure(E), [order(G) for G in generators(E)]]", [G, G]);
  check("discrete_log", strprintf("[discrete_log(%d*P, P), discrete_log(K(%s), K(%s)), order(K(%s))]", k, b, a, a), [k, fflog(b, a, fforder(a)), fforder(a)]);
  check("pairings", strprintf("[weil_pairing(P, Q, %d), tate_pairing(R, Q, %d)]", n, r), [ellweilpairing(E, P, Q, n), elltatepairing(E, R, Q, r)^((p^g.f - 1)/r)]);
  if(ellap(E)^2 < 4*p^g.f, check("cm_discriminant", "cm_discriminant(E)", coredisc(ellap(E)^2 - 4*p^g.f)));
  k = pick(select(d -> d < 60, divisors(o))); R = ellmul(E, P, o/k);
  my([image, f] = ellisogeny(E, R));
  my(l = pick([2, 3, 5, 7, 11]), S = pick([E, ellinit(ellfromj(0*g), g), ellinit(ellfromj(1728*g^0), g)]), t = ellap(S), q = p^g.f);
  if(l != p && (t^2 - 4*q) % l, check("isogenies of a degree", strprintf("len(isogenies(curve(K, %s), %d))", S[1..5], l), #polrootsmod(x^2 - t*x + q, l)));
  say("F = isogeny(E, point(E, %s))", R);
  check("isogeny", "[coefficients(F.codomain), F(Q), isogeny(E, F.kernel) == F]", strprintf("[%s, point(F.codomain, %s), true]", image[1..5], ellisogenyapply(f, Q)));
}

\\ The pairs of a monic factor and its exponent.
pairs(F) = vector(#F~, k, [liftall(F[k, 1]/pollead(F[k, 1])), F[k, 2]]);
same_set(kind, got, wanted) = check(kind, strprintf("same_set(%s, %s)", got, wanted), "true");
poly(d, coefficient) = x^d + Pol(vector(d, k, coefficient()));

finite_fields() =
{
  my(p = pick([pick(Small), pick(Small), randomprime(2^31), randomprime(2^52), randomprime(2^130)]));
  my(g = field(p, 1 + random(if(p < 200, 40, 5))), a = random(g), b = unit(g), n = random(2^70) - 2^69, E = random_curve(g));
  say("a = K(%s); b = K(%s); P = K[x]", a, b);
  check("finite field", strprintf("[a*b - a, a/b, b^(%d), frobenius(a, 2), norm(a), trace(a), is_square(a)]", n),
    [a*b - a, a/b, b^n, a^(p^2), lift(norm(a)), lift(trace(a)), if(issquare(a), 'true, 'false)]);
  check("finite field", "[minimal_polynomial(a), sqrt(a^2)^2]", [lift(minpoly(a)), a^2]);
  n = 1 + random(9);
  check("division polynomial", strprintf("division_polynomial(curve(K, %s), %d)", E[1..5], n), liftall(elldivpol(E, n)));
  if(p^g.f < 2^70, my(f = prod(k = 1, 3, poly(1 + random(4), () -> random(g))^(1 + random(3))));
    same_set("factor", strprintf("factor(P(%s))", f), pairs(factor(f)));
    same_set("roots", strprintf("roots(P(%s))", f), Vec(polrootsmod(f))));
}

exact() =
{
  my(small = () -> (random(41) - 20)/(1 + random(3)), f, g, h, E, n = 1 + random(8));
  f = prod(k = 1, 3, poly(1 + random(6), small)^(1 + random(2))); g = poly(4, small);
  say("P = QQ[x]; f = P(%s); g = P(%s)", f, g);
  same_set("factor", "factor(f)", pairs(factor(f)));
  check("resultant", "resultant(f, g)", polresultant(f, g));
  until(#E, E = ellinit(vector(5, k, small())));
  check("division polynomial", strprintf("division_polynomial(curve(%s), %d)", E[1..5], n), liftall(elldivpol(E, n)));
  n = 1 + random(2^60); check("factor", strprintf("factor(%d)", n), vector(omega(n), k, factor(n)[k, ]));
  until(polisirreducible(h), h = subst(poly(2 + random(2), () -> random(11) - 5), x, i));
  f = prod(k = 1, 2, poly(1 + random(2), () -> Mod(small()*i + small(), h)))*subst(h, i, x);
  say("K = QQ[i]/(%s); P = K[x]", h);
  same_set("factor", strprintf("factor(P(%s))", lift(f)), pairs(nffactor(h, f)));
}

\\ PARI works with many more digits, so every digit that agm shows is checked.
padics() =
{
  my(p = pick(Small), m = 4 + random(40), wide = O(p^(9*m + 60)), d = 1 + random(5), f, u, a, b, t = "p-adic");
  my(number = () -> (1 + random(p - 1) + p*random(p^m))*p^(random(4) - 1), text = v -> apply(truncate, lift(v)));
  a = number(); b = number(); u = if(p == 2, 4, p)*random(p^m);
  say("R = Zp(%d, %d); a = R(%s); b = R(%s)", p, m, a, b);
  check(t, strprintf("[a + b, a*b, a/b, log(a), exp(R(%d)), teichmuller(R(%d))]", u, 1 + 2*p + (p > 2)),
    [a + b, a*b, a/b, truncate(log(a + wide)), truncate(exp(u + wide)), truncate(teichmuller(1 + 2*p + (p > 2) + wide))]);
  f = if(random(2), irreducible(p, d), z^(d + 1) + p*(z*Pol(vector(d, k, random(p^2)), z) + 1));
  [a, b] = vector(2, k, Mod(Pol(vector(poldegree(f), k, number()), z), f));
  say("R = Zp(%d, %d)[z]/(%s); a = R(%s); b = R(%s)", p, m + 8, f, lift(a), lift(b));
  check(t, "[a*b, a/b, norm(a), trace(b)]", [lift(a*b), lift(a/b), norm(a), trace(b)]);
  until(poldisc(f) && valuation(poldisc(f), p) < 8, f = (1 + random(p^2))*x^5 + poly(4, () -> random(p^2)));
  say("P = QQ[x]");
  same_set("p-adic roots", strprintf("roots(%s, Zp(%d, 60))", f, p), Vec(apply(truncate, polrootspadic(f, p, 200))));
}


\\ Points over finite fields, and over Z_p against the exact multiple.
points() =
{
  my(p = pick([pick(Small), randomprime(2^31), randomprime(2^130)]), g = field(p, degree_for(p, 60)));
  my(E = random_curve(g), P = random(E), Q = random(E), n = random(2^90) - 2^89, m = 1 + random(20), R, A);
  say("E = curve(K, %s); P = point(E, %s); Q = point(E, %s)", E[1..5], P, Q);
  check("points", strprintf("[P + Q, P - Q, (%d)*P]", n), [elladd(E, P, Q), ellsub(E, P, Q), ellmul(E, P, n)]);
  p = pick(Small[1..14]); P = [random(9), random(9)];
  until(#E && E.disc % p, A = vector(4, k, random(19) - 9);
    E = ellinit(concat(A, P[2]^2 + A[1]*P[1]*P[2] + A[3]*P[2] - P[1]^3 - A[2]*P[1]^2 - A[4]*P[1])));
  n = 1 + random(60); R = ellmul(E, P, n);
  say("P = point(curve(Zp(%d, %d), %s), %s); R = %d*P", p, m, E[1..5], P, n);
  if(#R == 2 && valuation(R[1], p) >= 0, check("p-adic points", "[R, precision(R)]", [R, m]),
    check("p-adic points", "reduce(R)", [0]));
  check("order over QQ", strprintf("order(point(curve(%s), %s))", E[1..5], P), if(n = ellorder(E, P), n, "infinity"));
  A = ellinit(ellchangecurve(E, [1/p^random(3)/(1 + random(6)), random(9)/p, random(9), random(9)/2])[1..5]);
  check("minimal model", strprintf("[coefficients(minimal_model(curve(%s))), trace(curve(%s), p = %d)]", A[1..5], A[1..5], p),
    [ellminimalmodel(A)[1..5], ellap(E, p)]);
}

\\ The traces of the twists are those of all the curves with that j.
twists() =
{
  my(p = pick([2, 2, 3, 3, 5, 7, 11, 13]), g = field(p, 1 + random(if(p < 5, 5, 2))), j = pick([0, 1728, random(g)])*g^0);
  my(E = with_j(j, g), traces = List(), C);
  for(k = 1, 600, C = if(j != 0 && j != 1728, twisted(E, g), ellinit(if(p == 2, [0, 0, random(g), random(g), random(g)],
    p == 3, [random(g), random(g)], j == 0, [0, random(g)], [random(g), 0]), g)); if(#C, listput(traces, ellap(C))));
  say("E = curve(K, %s)", E[1..5]);
  check("twists", "distinct([trace(T) for T in twists(E)])", Set(traces));
  if(p > 3 || j != 0, check("twists", "trace(twist(E))", -ellap(E)));
}

\\ Multiplications as rational maps, and the lift of Frobenius against the isogeny with its kernel.
isogenies() =
{
  my(p = pick(Small), g = field(p, degree_for(p, 30)), E = random_curve(g), P = random(E), n = pick([-4, -3, -2, 2, 3, 4, 5, 6]));
  my(R = ellmul(E, P, n), V, F);
  say("E = curve(K, %s); P = point(E, %s); F = dual(multiplication(E, %d))", E[1..5], P, n);
  if(#R == 2, check("isogenies", "[F.x_map(P.x), F.y_map(P.x, P.y)]", R));
  p = pick([3, 5, 7]);
  until(#E && E.disc % p && ellap(E, p) % p, E = ellinit(vector(5, k, random(19) - 9)));
  \\ The kernel has the roots that are not integral.
  V = [truncate(f/pollead(f)) | f <- factorpadic(elldivpol(E, p), p, 200)[, 1], valuation(f, p) < valuation(pollead(f), p)];
  F = ellinit(ellisogeny(E, vecprod(V), 1));
  check("isogenies", strprintf("j_invariant(frobenius_lift(curve(Zp(%d, 20), %s)).codomain)", p, E[1..5]), truncate(F.j + O(p^20)));
}

\\ Class polynomials, formal logarithms, and the lifts of supersingular curves, whose j is a root of a class polynomial.
lifts() =
{
  my(D = -4*(1 + random(600)) + random(2), p = pick(Small), m = 2 + random(60), E, n);
  check("class polynomials", strprintf("class_polynomial(%d)", D), polclass(D));
  until(#E && E.disc % p && !ellorder(E, [0, 0]), E = ellinit(concat(vector(4, k, random(19) - 9), 0)));
  n = ellcard(E, p);
  check("formal logarithms", strprintf("formal_log(%d*point(curve(Zp(%d, %d), %s), 0, 0))", n, p, m, E[1..5]),
    truncate(ellpadiclog(E, p, m + 20, ellmul(E, [0, 0], n))));
  until(#E && ellap(E) % p == 0, E = ellinit(vector(5, k, random(p)), p));
  D = ellap(E)^2 - 4*p;
  say("H = ZZ[x](%s)", polclass(D)*if(D % 16 == 4, polclass(D/4), 1));
  check("absolute Frobenius", strprintf("H(j_invariant(absolute_frobenius_lift(curve(GF(%d), %s), %d).domain))", p, lift(E[1..5]), m), 0);
}

\\ Traces at each prime of a number field.
places() =
{
  my(h, N, E, p = pick(Small[1..14]), w);
  until(polisirreducible(h), h = subst(poly(2 + random(3), () -> (random(11) - 5)*p^random(3)), x, i));
  N = nfinit(h); w = (() -> Mod(Pol(vector(poldegree(h), k, random(7) - 3), i), h));
  until(#E, E = ellinit(vector(5, k, w()*p^random(2)), N));
  say("K = QQ[i]/(%s); E = curve(K, %s)", h, lift(E[1..5]));
  foreach(idealprimedec(N, p), P, if(elllocalred(E, P)[1] == 0,
    check("primes of number fields", strprintf("trace(E, p = [%d, %s])", p, lift(nfbasistoalg(N, P.gen[2]))), ellap(E, P))));
}

{
  print("fn distinct(L) { L = sort(L); [L[k] for k in 1..len(L) if k == 1 or L[k] != L[k - 1]] }");
  print("fn check(kind, got, wanted) { if got == wanted { print(kind) } else { print(\"WRONG\", kind, got, wanted, K) } }");
  print("fn same_set(a, b) { len(a) == len(b) and len([v for v in b if contains(a, v)]) == len(b) }");
  for(round = 1, Rounds, counts(); groups(); if(round % 4 == 1, large_counts()); if(round % 2, finite_fields(); exact(); padics(); lifts(), points(); twists(); isogenies(); places()));
  print("print(\"complete\")");
}
