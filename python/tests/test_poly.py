"""Poly, against python-flint and Python's int."""

import copy
import math
import operator
import pickle

import flint
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exact_ntt import Poly

PRIMES = [101, 998244353, 2**64 - 59, 2**64 + 13, 2**255 - 19]
MODULI = [None, 1, 2, 12, 2**64 - 1, 2**64, 10**30, *PRIMES]
X = Poly("x")

edges = st.sampled_from([0, 1, -1, 2**63 - 1, 2**63, -(2**63), 2**64 - 1, 2**64])
integers = edges | st.integers(-(2**300), 2**300) | st.integers(-9, 9)
lists = st.lists(integers, max_size=30)
short = st.lists(integers, max_size=7)
moduli, primes, counts = st.sampled_from(MODULI), st.sampled_from(PRIMES), st.integers(0, 40)


def ours(theirs, modulus=None):
    return Poly(map(int, theirs.coeffs()), modulus)


def in_field(terms, prime):
    return flint.fmpz_mod_poly_ctx(prime)(terms)


@given(lists, moduli)
def test_terms_in_and_out(terms, modulus):
    f, expected = Poly(terms, modulus), [term % modulus if modulus else term for term in terms]
    assert f.to_terms(len(terms) + 1) == [*expected, 0]
    while expected and not expected[-1]:
        expected.pop()
    assert f.coefficients == list(f) == list(reversed(f))[::-1] == expected
    assert (f.modulus, len(f), bool(f)) == (modulus, len(expected), bool(expected))
    assert f.degree() == (len(expected) - 1 if expected else None)
    assert [f[k] for k in range(-len(f), len(f) + 1)] == [*expected, *expected, 0]
    assert f[10**30] == f.coefficient(10**30) == 0
    assert f[-2::-3] == expected[-2::-3]
    copies = [Poly(str(f), modulus), eval(repr(f)), copy.deepcopy(f), +f]
    copies += [Poly(form, modulus) for form in (iter(terms), np.array(terms, object), Poly(terms))]
    copies += [pickle.loads(pickle.dumps(f, protocol)) for protocol in range(6)]
    assert all(g == f and hash(g) == hash(f) for g in copies)


@given(lists, lists, integers, moduli)
def test_ring_operations(a, b, scalar, modulus):
    f, g, p, q = Poly(a, modulus), Poly(b, modulus), flint.fmpz_poly(a), flint.fmpz_poly(b)
    for operation in (operator.add, operator.sub, operator.mul):
        assert operation(f, g) == ours(operation(p, q), modulus)
        assert operation(f, scalar) == ours(operation(p, scalar), modulus)
        assert operation(scalar, f) == ours(operation(scalar, p), modulus)
    assert -f == ours(-p, modulus)
    assert f.derivative() == ours(p.derivative(), modulus)
    assert Poly.product(iter([scalar, f, g])) == ours(scalar * p * q, modulus)
    assert f.taylor_shift(scalar) == ours(p(flint.fmpz_poly([scalar, 1])), modulus)
    values = [int(p(x)) % modulus if modulus else int(p(x)) for x in [scalar, *b]]
    assert [f(scalar), *f.evaluate_many(b)] == values


@given(short, short, st.integers(0, 9), counts, moduli)
def test_powers_and_composition(a, b, exponent, terms, modulus):
    f, g, p, q = Poly(a, modulus), Poly(b, modulus), flint.fmpz_poly(a), flint.fmpz_poly(b)
    for whole, series, expected in [
        (f**exponent, f.pow_series(exponent, terms), p**exponent),
        (f(g), f.compose_series(g, terms), p(q)),
        (f * g, f.mul_series(g, terms), p * q),
        (Poly.product([f, g, g]), Poly.product_series([f, g, g], terms), p * q * q),
    ]:
        assert whole == ours(expected, modulus)
        assert series == whole.truncated(terms) == Poly(whole[:terms], modulus)


@given(lists, short, st.integers(0, 20), moduli)
def test_division_by_a_monic_polynomial(a, b, exponent, modulus):
    if modulus == 1:
        return
    f, g = Poly(a, modulus), Poly([*b, 1], modulus)
    p, q = flint.fmpz_poly(a), flint.fmpz_poly([*b, 1])
    expected = ours(p // q, modulus), ours(p % q, modulus)
    assert divmod(f, g) == f.div_rem(g) == (f // g, f % g) == expected
    assert f * g / g == f
    assert pow(f.truncated(4), exponent, g) == ours(flint.fmpz_poly(a[:4]) ** exponent % q, modulus)


@given(short, short, counts, moduli)
def test_series_with_a_unit(a, b, terms, modulus):
    f, g, x = Poly([1, *a], modulus), Poly(b, modulus), Poly("x", modulus)
    assert (f * f.inverse_series(terms)).truncated(terms) == (f**0).truncated(terms)
    assert (f * g.div_series(f, terms)).truncated(terms) == g.truncated(terms)
    assert f.pow_series(-3, terms) == (f**3).inverse_series(terms)
    assert (x * f).compose_series((x * f).revert_series(terms), terms) == x.truncated(terms)
    if modulus is None or (modulus > 1 and modulus % 2):
        assert (f * f).sqrt_series(terms) == f.truncated(terms)


@given(short, counts, primes)
def test_logarithm_and_exponential(a, terms, prime):
    f = Poly([1, *a], prime)
    logarithm = f.log_series(terms + 1)
    assert logarithm.derivative() == f.derivative().div_series(f, terms)
    assert logarithm.exp_series(terms) == f.truncated(terms)


@given(lists, lists, short, primes, st.integers(-(2**200), 2**200))
def test_euclid_in_a_field(a, b, shared, prime, exponent):
    p, q = (
        in_field([*terms, 1], prime) * in_field([*shared[:1], 1], prime) + len(shared) % 2
        for terms in (a, b)
    )
    f, g = ours(p, prime), ours(q, prime)
    divisor, s, t = f.extended_gcd(g)
    assert f.gcd(g) == divisor == s * f + t * g == ours(p.gcd(q), prime)
    assert f.resultant(g) == int(p.resultant(q))
    rest, s, t = f.partial_gcd(g, 3)
    assert rest == s * f + t * g
    assert len(rest) <= 3
    if divisor != 1:
        assert f.inverse_mod(g) is None
    elif g.degree():
        assert f.inverse_mod(g) * f % g == 1
        base = p if exponent >= 0 else p.inverse_mod(q)
        assert pow(f, exponent, g) == ours(base.pow_mod(abs(exponent), q), prime)


@given(short, short, primes)
def test_factors_and_roots(a, b, prime):
    p = in_field([*a, 1], prime) * in_field([*b, 1], prime) ** 2
    f = ours(p, prime)
    assert dict(f.factor()) == {ours(factor, prime): power for factor, power in p.factor()[1]}
    assert f.roots() == sorted(int(root) for root, _ in p.roots())
    assert f.is_irreducible() == (p.degree() > 0 and p.is_irreducible())


@given(
    st.lists(st.tuples(st.integers(-50, 50), integers), unique_by=lambda point: point[0]), primes
)
def test_interpolation(points, prime):
    xs, ys = [x for x, _ in points], [y for _, y in points]
    f, denominator = Poly.interpolate(xs, ys)
    assert [f(x) for x in xs] == [denominator * y for y in ys]
    assert len(f) <= len(xs)
    assert math.gcd(denominator, *f) == 1
    assert Poly.interpolate(xs, ys, prime) * denominator == Poly(f, prime)


@pytest.mark.parametrize("exponent", [2**64 - 1, 2**64, 2**64 + 1, 3**200])
def test_exponents_past_a_word(exponent):
    assert Poly([-1]) ** exponent == (-1) ** (exponent % 2)
    assert Poly([3], 10**30) ** exponent == pow(3, exponent, 10**30)
    assert list((1 + X).pow_series(exponent, 4)) == [math.comb(exponent, k) for k in range(4)]
    assert pow(X, exponent, X**5 - 1) == X ** (exponent % 5)


def test_integers_on_the_left():
    assert (7 // X, 7 % X, divmod(7, X), 6 / Poly([3])) == (0, 7, (0, 7), 2)
    assert (np.int8(2) * X, True + X, sum([X, X])) == (Poly([0, 2]), Poly([1, 1]), Poly([0, 2]))


def test_what_is_equal():
    assert {Poly([-1]), -1, Poly(), 0, Poly([2**70]), 2**70} == {-1, 0, 2**70}
    assert Poly([10], 7) == 3
    for other in (10, X, Poly([3]), Poly([3], 5), [3], "3", None):
        assert Poly([10], 7) != other


def test_text():
    assert str(Poly("(1 - 2t)^3")) == "-8x^3 + 12x^2 - 6x + 1"
    assert repr(Poly("(x - 1)/2 + 2^10^30", 7)) == "Poly([5, 4], modulus=7)"
    assert repr(Poly([10**5000])) == f"Poly([1{'0' * 5000}])"


def test_the_stored_form():
    stored = b"cexact_ntt\nPoly\np0\n((lp1\nI6\naI0\naI1\naI7\ntp2\nRp3\n."
    assert pickle.dumps(Poly("x^2 - 1", 7), 0) == stored
    assert pickle.loads(stored) == Poly("x^2 - 1", 7)
    assert pickle.loads(b"cexact_ntt\nPoly\n((lI-1\naI2\naNtR.") == 2 * X - 1


def test_it_is_immutable():
    f = g = Poly([1, 2])
    g += 1
    f.coefficients.clear()
    with pytest.raises(AttributeError):
        f.modulus = 7
    with pytest.raises(TypeError):
        f[0] = 7
    assert list(f) == [1, 2]


@pytest.mark.parametrize(
    ("call", "exception", "cause"),
    [
        ("Poly([1.0])", TypeError, "float"),
        ("Poly(np.ones(2))", TypeError, "float64"),
        ("Poly(7)", TypeError, "not iterable"),
        ("Poly(None)", TypeError, "not iterable"),
        ("Poly([[1]])", TypeError, "one dimension"),
        ("Poly({1, 2})", TypeError, "set"),
        ("Poly({0: 1})", TypeError, "dict"),
        ("Poly(b'x')", TypeError, "bytes"),
        ("Poly([1], 0)", ValueError, "positive"),
        ("Poly('x + y')", ValueError, "y"),
        ("Poly('1/0')", ZeroDivisionError, "zero"),
        ("Poly('9^9^9^9')", MemoryError, "limit"),
        ("X + 0.5", TypeError, "unsupported operand"),
        ("X < X", TypeError, "not supported"),
        ("2**X", TypeError, "unsupported operand"),
        ("X(0.5)", TypeError, "float"),
        ("X.mul_series([1], 2)", TypeError, "list"),
        ("X + Poly('x', 7)", ValueError, "moduli differ"),
        ("Poly('x', 5) * Poly('x', 7)", ValueError, "modul"),
        ("Poly('x', 2**70)(Poly('x', 2**71))", ValueError, "modul"),
        ("Poly.product([X], 7)", ValueError, "moduli differ"),
        ("X // 0", ZeroDivisionError, "zero"),
        ("pow(Poly('x', 7), 2, 0)", ZeroDivisionError, "zero"),
        ("X // 2", ValueError, "fraction"),
        ("(X + 1) / X", ValueError, "remainder"),
        ("Poly('x', 6) % Poly('2x', 6)", ValueError, "inverse"),
        ("X**-1", ValueError, "negative"),
        ("pow(X, -1, X + 1)", ValueError, "negative"),
        ("pow(Poly('x', 7), -1, Poly('x^2', 7))", ValueError, "not invertible"),
        ("X.inverse_series(3)", ValueError, "constant term"),
        ("X.truncated(-1)", ValueError, "negative"),
        ("X.gcd(X)", ValueError, "needs a modulus"),
        ("X.exp_series(2)", ValueError, "needs a modulus"),
        ("Poly('x', 6).roots()", ValueError, "prime"),
        ("Poly.interpolate([1, 1], [2, 3])", ValueError, "point"),
        ("X[-3]", IndexError, "before"),
        ("X[-(10**30)]", IndexError, "before"),
        ("X['0']", TypeError, "str"),
        ("X ** 10**30", MemoryError, ""),
        ("Poly('x + 1', 7) ** 2**62", MemoryError, ""),
        ("X.to_terms(10**30)", MemoryError, ""),
        ("Poly('1 - x', 7).inverse_series(10**30)", MemoryError, ""),
        ("(X**10**6)(1 << 10**8)", MemoryError, ""),
        ("Poly([-1] * 10**6, 1 << 10**8)", MemoryError, ""),
    ],
)
def test_bad_input(call, exception, cause):
    with pytest.raises(exception, match=cause or None):
        eval(call)


@pytest.mark.parametrize("terms", [2**20, 2**20 + 3])
def test_lists_on_both_sides_of_one_stage(terms):
    a, b = np.arange(1, terms + 1), np.arange(terms, 0, -1) * 3
    assert (Poly(a) - Poly(b)).coefficients == (a - b).tolist()
    assert (Poly([2**70, *a]) + Poly([1, *b])).coefficients == [2**70 + 1, *(a + b).tolist()]
    product = Poly(np.convolve(a, [1, 2, 1]), 998244353)
    assert divmod(product, Poly([1, 2, 1], 998244353)) == (Poly(a, 998244353), 0)
