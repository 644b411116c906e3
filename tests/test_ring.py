"""Arithmetic, series and values."""

from fractions import Fraction
from itertools import product
from math import prod

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import image, matrices, polytopes, retyped, series_coefficients, vectors
from sage.misc.latex import latex
from sage.misc.sage_unittest import TestSuite as Suite
from sage.rings.infinity import Infinity
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.rational_field import QQ

from sage_toric_short import LinearSystem, ShortRationalFunctionRing, short_generating_function
from sage_toric_short.ring.knowledge import has_pole_along

R = ShortRationalFunctionRing(QQ, "x,y")
x, y = R.gens()
X, Y = QQ["x,y"].gens()
N = 10**25
WEIGHT = (3, 1)  # positive on the rays below, as the default direction is

rays = st.sampled_from([(0, 1), (0, 2), (1, 0), (1, 1), (1, -1), (2, -2), (1, -2), (2, 1)])
terms = st.tuples(st.fractions(-3, 3, max_denominator=2), vectors(2, -2, 2), st.lists(rays, max_size=3))
sums = st.lists(terms, max_size=3)


def as_fraction(listed):
    field = X.parent().fraction_field()

    def power(a):
        return field(X) ** a[0] * field(Y) ** a[1]

    return sum((QQ(c) * power(u) / field.prod(1 - power(b) for b in below) for c, u, below in listed), field(0))


@pytest.mark.parametrize("names", ["x", "x,y", []])
@pytest.mark.parametrize("sign", [1, -1])
def test_sages_own_checks(names, sign):
    size = len(names.split(",")) if names else 0
    ring = ShortRationalFunctionRing(QQ, names, [[sign] * size])
    Suite(ring).run(raise_on_failure=True)
    Suite(ring.an_element()).run(raise_on_failure=True)


def test_coercions():
    other = ShortRationalFunctionRing(QQ, "x,y", [-1, 0])
    assert (x + Y).parent() is R and (x + LaurentPolynomialRing(QQ, "y").gen() ** -1) == x + 1 / y
    assert (x + 1 / (1 - 2 * X)).parent() is X.parent().fraction_field()
    assert not R.has_coerce_map_from(other) and not R.has_coerce_map_from(QQ["z"])
    assert R(other(1 + x)) == 1 + x
    assert other([(1, (0, 0), [(-1, 0)])]) & (1 + x) == 1
    with pytest.raises(ValueError, match="mixed directions"):
        other([(1, (0, 0), [(-1, 0)])]) & (1 / (1 - x))


@given(sums, sums)
def test_arithmetic_is_that_of_fractions(a, b):
    f, g, p, q = R(a), R(b), as_fraction(a), as_fraction(b)
    assert (f * g - 2 * g).rational_function() == p * q - 2 * q
    assert f.derivative(y).rational_function() == p.derivative(Y)
    assert (f == g) == (p == q) and bool(f) == bool(p)
    assert R(p) == f and hash(R(p)) == hash(f)
    assert f.is_finite() == (len(p.denominator().monomials()) == 1)


@given(sums, sums)
def test_coefficients_and_hadamard_product(a, b):
    first, second = (series_coefficients(listed, WEIGHT, 16) for listed in (a, b))
    f, h = R(a), R(a).hadamard_product(R(b))
    for point in product(range(-2, 4), range(-3, 4, 2)):
        assert f.coefficient(point) == QQ(first[point]) and h.coefficient(point) == QQ(first[point] * second[point])


@given(sums, st.tuples(*[st.sampled_from([0, 1, -1, 2, Fraction(1, 2)])] * 2))
def test_values_and_true_poles(a, point):
    q, exact = as_fraction(a), tuple(map(QQ, point))
    if q.denominator()(*exact):
        assert R(a)(*point) == q(*exact)
    else:
        with pytest.raises(ZeroDivisionError):
            R(a)(*point)


@given(polytopes(dimension=2), st.integers(0, 11), st.integers(0, 11))
def test_values_at_roots_of_unity(polytope, i, j):
    z = QQ.extension(QQ["z"].cyclotomic_polynomial(12), "z").gen()
    f = retyped(short_generating_function(LinearSystem(*polytope[:2])))
    assert f(z**i, z**j) == sum(z ** (i * a + j * b) for a, b in polytope[2])


@given(sums, matrices(1, 2, 0, 4))
def test_substitution_in_series(a, M):
    f = R(a)
    weights = [image(M, ray)[0] for _, _, below in a for ray in below]
    if min(weights, default=1) > 0:
        expected = series_coefficients([(c, image(M, u), [image(M, b) for b in below]) for c, u, below in a], (1,), 6)
        g = f.substitute_monomials(M)
        assert all(g.coefficient([n]) == QQ(expected[n,]) for n in range(-6, 7))


def test_huge_exponents_are_never_expanded():
    f = (1 - x ** (2 * N)) / (1 - x)
    assert f == (1 + x**N) * (1 - x**N) / (1 - x) and f != f + x**N - x ** (N + 1)
    assert f(-1, 5) == 0 and f.count() == 2 * N and f.derivative(x).count() == N * (2 * N - 1)
    assert (1 / (1 - x) ** 3).coefficient([N, 0]) == (N + 1) * (N + 2) // 2 and (1 / (1 - x)).count() == Infinity


def test_printing():
    assert repr(-(x**2) / (2 * (1 - x / y) ** 2)) == "-x^2/(2*(1 - x*y^-1)^2)"
    assert latex(3 + x / (1 - y)) == r"3 + \frac{x}{1 - y}"
    assert repr((1 + x) ** 20) == "Short rational function with 21 terms in x, y"


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: (1 / (1 - x)).substitute_monomials([[0, 1]]), ValueError, "infinite sum"),
        (lambda: (1 / (1 - x) / (1 - y)).substitute_monomials([[1, -1]]), ValueError, "infinite sum"),
        (lambda: (2 * x) | y, ValueError, "for sets"),
        (lambda: (1 / (1 - x) ** 2) & y, ValueError, "for sets"),
        (lambda: ((1 - x**N) / (1 - x)).laurent_polynomial(), ValueError, str(N)),
        (lambda: (x**N).rational_function(), ValueError, "exponents"),
        (lambda: (1 / (1 - x**N)).rational_function(), ValueError, "exponents|too long"),
        (lambda: (1 + x) ** N, ValueError, "power"),
        (lambda: (x**N)(2, 2), ValueError, "too large"),
        (lambda: R(1 / (1 - 2 * X)), ValueError, "denominator"),
        (lambda: R([(1, (0, 0), [(0, 0)])]), ValueError, "nonzero"),
        (lambda: R(0.5), TypeError, "inexact"),
        (lambda: R(None), TypeError, "not an integer"),
        (lambda: x / (x - x), ZeroDivisionError, "zero"),
        (lambda: next(iter(1 / (1 - x))), ValueError, "finite"),
        (lambda: R(0).random_exponent(), ValueError, "empty"),
        (lambda: ShortRationalFunctionRing(QQ, ["a}b"]), ValueError, "name"),
        (lambda: ShortRationalFunctionRing(QQ, ["a b"]), ValueError, "name"),
        (lambda: ShortRationalFunctionRing(QQ, ["a²"]), ValueError, "name"),
        (lambda: ShortRationalFunctionRing(QQ, "x,y", [1]), ValueError, "direction"),
    ],
)
def test_what_has_no_meaning_says_so(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


@given(st.lists(st.integers(1, 12), max_size=4), st.lists(st.integers(1, 24), max_size=4), st.booleans())
def test_poles_at_roots_of_unity(below, above, has_long_numerator):
    ring, t = ShortRationalFunctionRing(QQ, "x,y"), QQ["t"].gen()
    top = prod((1 - t**k for k in above), start=t**0)
    f = ring([(c, (2 * k, -k), [(2 * b, -b) for b in below]) for k, c in top.dict().items()])
    if has_long_numerator:
        f *= ring([(1, (0, 0), [(k, 3**k)]) for k in range(14)])
    assert has_pole_along(f._series.terms, (2, -1)) == bool(top % prod((1 - t**b for b in below), start=t**0))
