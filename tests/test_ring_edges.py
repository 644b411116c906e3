"""The ring at its edges: huge exponents, mixed rings, parameters, text, units and signs."""

import pickle
from itertools import product
from math import lcm, prod
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import retyped
from sage.categories.commutative_algebras import CommutativeAlgebras
from sage.categories.integral_domains import IntegralDomains
from sage.geometry.lattice_polytope import LatticePolytope
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.geometry.polyhedron.parent import Polyhedra
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.misc.sage_unittest import TestSuite as Suite
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ
from sage.version import version

from sage_toric_short import ShortRationalFunctionRing, ShortToricIdeal, short_generating_function
from sage_toric_short.ring import division, identity

Short = ShortRationalFunctionRing
K = QQ["q"]
R, U, S, F = Short(QQ, "x,y"), Short(QQ, "t"), Short(K, "x,y"), Short(K.fraction_field(), "x,y")
(x, y), t, q = R.gens(), U.gen(), K.gen()
(X, Y), T = QQ["x,y"].gens(), QQ["t"].gen()
N = 10**20
TRIANGLE = Polyhedron([(0, 0), (3, 0), (0, 2)])
BIG, SIZE = R(N * TRIANGLE), 3 * N * N + 3 * N + 1


def test_the_ways_to_name_a_ring():
    for ring in QQ["x,y"], ZZ["x,y"].fraction_field(), LaurentPolynomialRing(ZZ, "x,y"), R:
        assert Short(ring) is Short(ring, names=("x", "y")) is R
    assert Short(K["x,y"]) is Short(ZZ["q"], ["x", "y"]) is R.change_ring(K) is S
    assert Short(QQ, 2, "x") is Short(QQ, "x", 2) is Short(QQ, 2, names=("x0", "x1")) is Short(QQ, "x0,x1")
    assert Short(QQ, 2, "x", [1, -1]) is Short(QQ, "x0,x1", direction=[1, -1])


@pytest.mark.parametrize("ring", [S, F, Short(QQ["q,r"], "t", [-1])], ids=str)
def test_sages_own_checks_with_parameters(ring):
    functor, polynomials = ring.construction()
    assert functor(polynomials) is ring and ring in IntegralDomains() and ring in CommutativeAlgebras(ring.base_ring())
    Suite(ring).run(raise_on_failure=True)
    Suite(ring.some_elements()[-1]).run(raise_on_failure=True)


@pytest.mark.parametrize(
    ("other", "ring"),
    [
        (ZZ["y,x"].gen(), R),
        (QQ["x,y,z"].gen(2), Short(QQ, "x,y,z")),
        (Short(QQ, "y,z").gen(1), Short(QQ, "x,y,z")),
        (~LaurentPolynomialRing(QQ, "x,z").gen(1), Short(QQ, "x,y,z")),
        (q * K["x"].gen(), S),
        (K.fraction_field()["x"](1 / q), F),
        (q * Short(K, "x,z").gen(), Short(K, "x,y,z")),
        (q, R["q"]),
    ],
    ids=str,
)
def test_mixing_rings_stays_short(other, ring):
    for result in BIG + other, other + BIG, BIG * other, other * BIG:
        assert result.parent() is ring
    assert BIG + other - other == BIG


def test_a_laurent_polynomial_is_no_scalar():
    for laurent in LaurentPolynomialRing(QQ, "x").gen(), LaurentPolynomialRing(QQ, "x,y").gen():
        assert F(y) * laurent == laurent * F(y) == x * y and F(y) + laurent == x + y


def test_the_order_of_the_names_never_changes_a_series():
    swapped = Short(QQ, "y,x")
    assert (swapped(y) + BIG).coefficient(x**N * y) == 1 and swapped(1 / (1 - x * y)).coefficient(x * y) == 1
    assert swapped("1/(1 - x/y)") == 1 / (1 - x / y)
    with pytest.raises(ValueError, match="mixed directions"):
        swapped(1 / (1 - x / y))


def test_equality_across_rings_does_not_expand():
    for ring in Short(QQ, "y,z,x"), Short(QQ, "x,y", [-1, 1]), S, F:
        assert ring(BIG) == BIG != ring(BIG) + 1 and hash(ring(BIG)) == hash(BIG)
    assert BIG != 1 / (1 - 2 * X) and (1 - x**N) / (1 - x) + x**N / (1 - x) == 1 / (1 - ZZ["x"].gen())
    assert F(BIG) / (1 - q) == Short(QQ, "q,x,y")("1/(1 - q)") * BIG


def test_parameters_through_the_calculus():
    f = q * S(BIG) + S(TRIANGLE) / (1 + q)
    assert f.parent() is F and f.count() == q * SIZE + 7 / (1 + q) and f.polyhedron() == N * TRIANGLE
    assert f.substitute_monomials([[1, 1]]).coefficient(2) == 3 * q + 3 / (1 + q)
    assert f.subs(q=1).count() == SIZE + QQ(7) / 2 and f.derivative(q).coefficient(x) == 1 - 1 / (1 + q) ** 2
    assert S((1 + q) * f) == q * (1 + q) * S(BIG) + S(TRIANGLE)
    assert ((1 + q) * S(BIG) - q * S(BIG)) & S(TRIANGLE) == S(TRIANGLE)
    assert (F(x) / (q - 1) - q * F(x) / (q - 1)).subs(q=1) == -x
    assert (~((1 + q) * S(1 - x))).parent() is F and not S(1 + q).is_unit() and F(1 + q).is_unit()


def test_printing_with_parameters():
    f = F("-(q + 1)*x + q*y/(1 - x) + x^2/q")
    assert repr(f) == "-(q + 1)*x + (1/q)*x^2 + q*y/(1 - x)"
    assert latex(f) == r"-\left(q + 1\right) x + \frac{1}{q} x^{2} + \frac{q y}{1 - x}"


def test_habits_at_any_size():
    assert BIG.subs(x=-x, y=1).coefficient(x**3) == 1 - 2 * N and BIG.subs(x=y, y=x).degree(y) == 3 * N
    assert (BIG / y / (1 - x**2)).denominator() == Y * (X**2 - 1) and (BIG.lm(), BIG[N, 1]) == (x ** (3 * N), 1)
    assert (t**-N / (1 - t) - t**-N * (1 - t**N) / (1 - t)).series(3).list() == [1, 1, 1]
    assert ((1 - x**N) / (1 - x) * (1 + y)).subs(y=5).count() == 6 * N
    assert ((1 - t**2) / (1 - t) - 1) ** N == t**N


@pytest.mark.parametrize("prime", [2, 3, 7])
def test_values_in_a_finite_field_at_any_size(prime):
    n = 10 * prime * (prime - 1)
    square = R(Polyhedron(product([0, N * n + 4], repeat=2)))
    for a, b in product(GF(prime), repeat=2):
        assert square(a, b) == prod(sum(c**k for k in range(n + 5)) for c in (a, b))
        assert R(TRIANGLE)(a, b) == sum(a**i * b**j for i, j in TRIANGLE.integral_points())


def test_sages_constructors():
    assert LaurentPolynomialRing(ZZ, "y,x")(y / x).dict() == LaurentPolynomialRing(ZZ, "y,x")({(1, -1): 1}).dict()
    assert PowerSeriesRing(QQ, "t")((1 - t**N) / (1 - t**2), 5).list() == [1, 0, 1, 0, 1]
    assert Polyhedra(QQ, 2)(R(0)).is_empty() and Polyhedra(ZZ, 2)(BIG) == N * TRIANGLE
    assert R(short_generating_function(TRIANGLE)) == R(TRIANGLE) and QQ["u,v"](x**2 * y) == QQ["u,v"]("u^2*v")


def test_a_scalar_is_never_taken_for_its_matrix_of_points():
    M = matrix(R, [[1, -(x**N)], [-y, 1]])
    assert M.det() == 1 - x**N * y and (M + (x + y) * M.parent().one())[0, 0] == 1 + x + y
    with pytest.raises(TypeError, match="scalar matrix"):
        matrix(Short(QQ, "x,y,z"), 2, 2, x + y)
    if version.startswith("9."):
        with pytest.raises(TypeError):
            M + (x + y)
    else:
        assert (M + (x + y))[0, 0] == 1 + x + y and (M.adjugate() * ~M.det())[0, 0] == 1 / (1 - x**N * y)


def test_the_symbolic_ring():
    SR = pytest.importorskip("sage.symbolic.ring").SR
    ring = Short(QQ, "e,w")
    e, w = ring.gens()
    for f in w / (1 - e * w) + QQ(1) / 2, (1 - w**N) / (1 - w):
        assert ring(SR(f)) == f
    assert SR((1 - w**3) / (1 - w)).subs(w=1) == 3 and (e * w)(2, SR.var("a")) == 2 * SR.var("a")
    with pytest.raises(TypeError, match="not a rational function"):
        ring(SR(1).exp())


def test_text():
    assert R("-x^2 + 2^-1*x**(10^20) + 010") == 10 - x**2 + x**N / 2 and R("(1 - 4*x^2)/(1 - 2*x)") == 1 + 2 * x
    f = prod(1 / (1 - x ** (2**k) * y) for k in range(60))
    assert R(repr(f)) == f


def test_thousands_of_digits():
    n = 10**5000
    f = R(n * TRIANGLE)
    assert f * (1 - x**2) / (1 - x) / (1 + x) == f != f + x**n - x ** (n + 1)
    assert R(repr(x**n / n)) == x**n / n and f.count() == 3 * n * n + 3 * n + 1
    with pytest.raises(ValueError, match="too long to list"):
        list(f)


@given(st.lists(st.tuples(st.integers(-2, 2), st.integers(0, 5), st.lists(st.integers(1, 3), max_size=2)), max_size=4))
def test_the_zero_test_at_roots_of_unity(listed):
    f = U([(c, [u], [[b] for b in rays]) for c, u, rays in listed])
    for g in f, f - U(f.rational_function()):
        assert identity._vanishes(g._series.terms, 256, at_roots_of_unity=True) == (not g.rational_function())


def test_exponents_that_the_kernels_primes_divide():
    first, step = 288222504306937201, lcm(*range(1, 31))  # its primes lie in this progression
    nearby = [p for p in range(first - 60 * step, first + 60 * step, step) if ZZ(p).is_prime()]
    for p in first, prod(nearby):
        assert ((1 - t ** (3 * p)) / (1 - t**p)).count() == 3
        assert ((1 - (x * y) ** (3 * p)) / (1 - (x * y) ** p) * (1 - y**5) / (1 - y)).count() == 15


@given(st.lists(st.integers(1, 40), max_size=3), st.lists(st.integers(-2, 2), max_size=3), st.sampled_from([1, N]))
def test_units(orders, half, step):
    p = prod(map(QQ["t"].cyclotomic_polynomial, orders), start=QQ["t"]([1, *half, *half[-2::-1], 1]))
    f = R([(c, (k * step, -k), []) for k, c in p.dict().items()])
    is_unit = all(factor.is_cyclotomic() for factor, _ in p.factor())
    assert f.is_unit() == is_unit and (not is_unit or f * ~f == 1)
    monomials = list(division.unpacked(f._series.terms))
    if len(monomials) > 1:
        assert (division._by_factoring(monomials) is not None) == is_unit
        assert not (is_unit and division._has_foreign_norm(monomials))


def test_divisibility():
    assert (1 + x).divides(y) and (1 + 2 * x).divides((1 - 4 * x**2) / (1 - y)) and not (1 + 2 * x).divides(y)
    assert S(q).divides(q * S(BIG)) and not S(q).divides(S(x)) and R(0).divides(0) and not R(0).divides(1)
    assert ((1 - t**5) // (1 - t**2), (1 - t**5) % (1 - t**2)) == (1 - T**5).quo_rem(1 - T**2)


def test_long_units_and_long_others():
    assert ((1 + t) * prod(1 / (1 - t**k) for k in range(3, 40))).is_unit()
    assert (1 / prod(1 - t ** (N * 2**k + 1) for k in range(12))).parent() is U
    hexagon = Polyhedron([(1, 0), (1, 1), (0, 1), (-1, 0), (-1, -1), (0, -1)])
    assert not BIG.is_unit() and not R(N * hexagon).is_unit()


@given(st.lists(st.integers(-3, 4), min_size=1, max_size=5), st.lists(st.integers(1, 3), min_size=1, max_size=3))
def test_only_a_series_without_negative_coefficients_counts_as_infinite(above, below):
    f = U(QQ["t"](above)) * prod(1 / (1 - t**b) for b in below)
    series = PowerSeriesRing(QQ, "t", default_prec=600)
    is_signed = min((series(above) / prod(1 - series.gen() ** b for b in below)).list(), default=0) < 0
    if not f.is_finite() and is_signed:
        for g in f, f(x) / (1 - y):
            with pytest.raises(ValueError, match="negative"):
                g.count()
    elif not f.is_finite():
        assert f.count() == Infinity


def test_signs_in_several_variables():
    cone = R(Polyhedron(rays=[(1, 2), (5, 1)]))
    for f in 2 * cone, cone**2, cone.derivative(x), 1 / ((1 - x) * (1 - y)) ** 2 - 1 / (1 - x) / (1 - y):
        assert f.count() == Infinity
    other = retyped(R(Polyhedron(rays=[(1, 1), (1, 5)])))
    for f in cone**2 - cone, retyped(cone) + other, retyped(cone) * other, 2 * other - 1:
        assert f.count() == Infinity
    for f in (
        1 / (1 - x) + y - x**2 * y,
        -cone,
        cone - 2,
        N / (1 - x) / (1 - y) - 1 / (1 - x) ** 2 / (1 - y),
        N / (1 - t) - 1 / (1 - t) ** 2,
    ):
        with pytest.raises(ValueError, match="negative"):
            f.count()


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: Short(GF(5), "x"), TypeError, "base ring"),
        (lambda: Short(GF(5)["x"]), TypeError, "base ring"),
        (lambda: Short(QQ), TypeError, "names"),
        (lambda: Short(K, "q,x"), ValueError, "taken"),
        (lambda: x + t, TypeError, "unsupported"),
        (lambda: x + Short(QQ, "x,y", [-1, 1]).gen(), TypeError, "unsupported"),
        (lambda: R(q * S(x)), TypeError, "variable q"),
        (lambda: S(F(x) / q), ValueError, "denominator q"),
        (lambda: x.hadamard_product(QQ["q,r"].gen()), TypeError, "variable q"),
        (lambda: pow(x, 2, 3), TypeError, "modulus"),
        (lambda: U(x), TypeError, "depends on x"),
        (lambda: QQ(x), TypeError, "constant"),
        (lambda: QQ["x,y"](1 / x), ValueError, "negative exponent"),
        (lambda: (q * S(x)) | y, ValueError, "for sets"),
        (lambda: (q * S(1 / (1 - x))).count(), ValueError, "no count"),
        (lambda: (5 + x / y)(0, 0), ZeroDivisionError, "pole"),
        (lambda: (x / (1 - y)).subs(x=0, y=1), ZeroDivisionError, "pole"),
        (lambda: (1 / (1 - x / y)).subs(x=y), ZeroDivisionError, "pole"),
        (lambda: x.subs({x * y: 1}), ValueError, "only a variable"),
        (lambda: x.subs(x=0.5), TypeError, "inexact"),
        (lambda: x.series(3), ValueError, "one variable"),
        (lambda: (1 / (1 - t)).series(10**7), ValueError, "too long"),
        (lambda: Short(QQ, "t", [-1])("1/(1 - t)").series(3), ValueError, "direction"),
        (lambda: x.coefficient(x + y), ValueError, "monomial"),
        (lambda: (1 / (1 - x)).degree(), ValueError, "finite"),
        (lambda: list(BIG), ValueError, str(SIZE)),
        (lambda: list(2 * BIG), ValueError, "too long"),
        (lambda: LatticePolytope(BIG), (TypeError, ValueError), None),
        (lambda: BIG.subs(y=2), ValueError, "too long"),
        (lambda: BIG.factor(), ValueError, "too long"),
        (lambda: R("x^"), ValueError, "position 2"),
        (lambda: R("2x"), ValueError, "operator"),
        (lambda: R("1.5"), ValueError, "operator"),
        (lambda: R("x^y"), ValueError, "exponent"),
        (lambda: R("print(x)"), ValueError, "not a variable"),
        (lambda: R("10^10^10"), ValueError, "bits"),
        (lambda: R("(" * 500 + "x" + ")" * 500), ValueError, "nested"),
        (lambda: R("1/(1 - 2*x)"), ValueError, "denominator"),
        (lambda: R("1/(1/(x - x))"), ZeroDivisionError, "zero"),
        (lambda: R(repr((1 + x) ** 20)), ValueError, "summary"),
    ],
)
def test_errors_name_their_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def stored_objects():
    ideal = ShortToricIdeal([[1, 1, 1, 1], [0, 1, 2, 3]], names="a,b,c,d", base_ring=GF(7))
    return {
        "ring": Short(QQ["q,r"], "t", [-1]),
        "function": q * S(BIG) + F(x) / (1 + q),
        "ideal": ideal,
        "basis": ideal.groebner_basis("lex"),
        "set": ideal.graver_basis().oriented("degrevlex"),
        "Sage's ideal": ShortToricIdeal([[1, -1]]).toric_ideal(),
    }


def test_pickles_that_hold_one_of_sages_rings():
    old = pickle.loads((Path(__file__).parent / "stored" / "base-rings-1.pickle").read_bytes())
    assert old == stored_objects() == pickle.loads(pickle.dumps(old))
    assert all(old[name].ring().base_ring().order() == 7 for name in ("ideal", "basis", "set"))
