"""Random expressions, built once in the short rings and once in Sage's fraction field, which is the oracle."""

from operator import add, mul, sub

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.laurent_series_ring import LaurentSeriesRing
from sage.rings.number_field.number_field import CyclotomicField
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_toric_short import ShortRationalFunction, ShortRationalFunctionRing
from sage_toric_short.ring import expansion

NAMES = "q", "x", "y", "z"
FLAT = PolynomialRing(QQ, NAMES)
FIELD = FLAT.fraction_field()
K = QQ["q"]
PLAIN = [ShortRationalFunctionRing(QQ, names) for names in ("x,y", "x", "x,y,z", "x,z")]
WITH_PARAMETER = [ShortRationalFunctionRing(base, "x,y") for base in (K, K.fraction_field())]
SAGES = [QQ["x,y"], ZZ["x"], QQ["y,x"], QQ["x,y,z"], QQ["x"]["y"], LaurentPolynomialRing(QQ, "x,y")]
ZETA = CyclotomicField(6).gen()


def flat(value):
    """Return anything of Sage's as an element of the one fraction field, without the package's help."""
    if isinstance(value, ShortRationalFunction):
        names = value.parent().variable_names()
        parts = (flat(c) * power(names, u) / FIELD.prod(1 - power(names, b) for b in bs) for c, u, bs in value.terms())
        return sum(parts, FIELD.zero())
    ring = value.parent()
    if ring in (ZZ, QQ):
        return FIELD(value)
    if ring.is_field():
        return flat(value.numerator()) / flat(value.denominator())
    monomials = ((a if hasattr(a, "__len__") else [a], c) for a, c in value.dict().items())
    return sum((flat(c) * power(ring.variable_names(), a) for a, c in monomials), FIELD.zero())


def power(names, exponent):
    return FIELD.prod(FIELD(FLAT(name)) ** k for name, k in zip(names, exponent))


@st.composite
def leaves(draw, ring):
    """One term, or a small polytope; in one of Sage's rings, a monomial."""
    size, base = len(ring.variable_names()), ring.base_ring()
    is_short = isinstance(ring, ShortRationalFunctionRing)

    def monomial(low):
        exponent = draw(st.tuples(*[st.integers(low, 2)] * size))
        return ring.prod(x**k for x, k in zip(ring.gens(), exponent))

    if is_short and draw(st.integers(0, 4)) == 0:
        return ring(Polyhedron(draw(st.lists(st.tuples(*[st.integers(-1, 2)] * size), min_size=1, max_size=3))))
    scalars = [1, -1, 2]
    if is_short:
        q = base.gen()
        scalars += [QQ(1) / 2, q, 1 + q, *([1 / (1 + q), q / (q - 2)] if base.is_field() else [])]
    value = draw(st.sampled_from(scalars)) * monomial(-1 if is_short else 0)
    for _ in range(draw(st.integers(0, 2 * is_short))):
        if (m := monomial(-1)) != 1:
            value = value / (1 + draw(st.sampled_from([-1, -1, 1])) * m)
    return value


@st.composite
def twins(draw, rings, others=()):
    """A short function, and the same from Sage's arithmetic."""
    f = draw(leaves(draw(st.sampled_from(rings))))
    F = flat(f)
    for _ in range(draw(st.integers(0, 2))):
        g, operation = draw(leaves(draw(st.sampled_from([*rings, *others])))), draw(st.sampled_from([add, sub, mul]))
        f, F = (
            (operation(f, g), operation(F, flat(g)))
            if draw(st.booleans())
            else (operation(g, f), operation(flat(g), F))
        )
    if draw(st.booleans()):  # a pole that cancels
        binomial = 1 - f.parent().gen(0) ** 2
        f = f / binomial * (1 - f.parent().gen(0)) * (1 + f.parent().gen(0))
    assert isinstance(f, ShortRationalFunction)
    return f, F


mixed = twins(PLAIN + WITH_PARAMETER, SAGES)
in_two_variables = st.one_of(twins(PLAIN[:1]), twins(WITH_PARAMETER))
in_one_variable = st.one_of(twins(PLAIN[1:2]), twins([ShortRationalFunctionRing(K.fraction_field(), "x")]))


def value_of(F, values):
    """Return the value of a fraction in lowest terms; ``None`` at a pole."""
    above, below = (part(*values) for part in (F.numerator(), F.denominator()))
    return above / below if below else None


@given(mixed, mixed)
def test_arithmetic_and_equality(first, second):
    (f, F), (g, G) = first, second
    assert flat(f) == F and (f == F, f != F, f != F + 1) == (True, False, True)
    assert (f == g) == (F == G) == (g == f) and bool(f) == bool(F)
    assert hash(f + g - g) == hash(f) and f + g - g == f
    assert flat(f**2 - f * g) == F**2 - F * G
    if G:
        assert flat(f / g) == F / G
        assert g.is_unit() == ((~g).parent() is g.parent())


@given(mixed)
def test_conversions(pair):
    f, F = pair
    ring = f.parent()
    assert flat(f.rational_function()) == F == flat(f.numerator()) / flat(f.denominator())
    assert ring(F) == ring(f.rational_function()) == ring(f.terms()) == loads(dumps(f)) == f
    if len(f.terms()) <= 12 and "Short" not in repr(f):
        assert ring(repr(f)) == f
    below = flat(expansion.denominator_of(f._function, ring._polynomials)) / flat(f.denominator())
    assert set(map(str, below.numerator().variables() + below.denominator().variables())) <= {"q"}
    used = {str(x) for part in (F.numerator(), F.denominator()) for x in part.variables()}
    assert set(map(str, f.variables())) == used - {"q"} and f.is_constant() == (used <= {"q"})
    for target in QQ, ZZ, *SAGES[:5], K["x,y"], FLAT:
        names = set(target.gens_dict_recursive()) - {"1"}
        fits = F.denominator().is_constant() and used <= names
        if fits and ZZ in (target, target.base_ring()):
            fits = all(c in ZZ for c in FLAT(F).coefficients())
        assert (f in target) == fits, target
        assert not fits or flat(target(f)) == F
    for target in PLAIN + WITH_PARAMETER + [ShortRationalFunctionRing(QQ, NAMES)]:
        try:
            moved = target(f)
        except (TypeError, ValueError):
            assert not target.has_coerce_map_from(ring)
        else:
            assert moved.parent() is target and flat(moved) == F


@given(mixed, st.sampled_from(NAMES), st.sampled_from(NAMES))
def test_derivatives(pair, a, b):
    f, F = pair
    if {a, b} <= {*f.parent().variable_names(), *f.base_ring().gens_dict()}:
        assert flat(f.derivative(a, 2, b)) == F.derivative(FLAT(a), 2, FLAT(b))


VALUES = st.sampled_from(["x", "y", "0", "1", "-1", "2", "-x", "x*y", "1/y", "y^2", "-x/y", "2*x", "1+y"])


@given(in_two_variables, st.tuples(VALUES, VALUES))
def test_substitution(pair, texts):
    f, F = pair
    values = [f.parent()(text) for text in texts]
    expected = value_of(F, [FIELD.gen(0), *map(flat, values), FIELD.gen(3)])
    if expected is None:
        with pytest.raises(ZeroDivisionError):
            f(*values)
        return
    result = f.subs(x=values[0], y=values[1])
    assert flat(result) == expected
    assert isinstance(result, ShortRationalFunction) or not set(texts).isdisjoint(["2", "2*x", "1+y"])


@given(in_two_variables, st.dictionaries(st.sampled_from("qxy"), st.sampled_from([0, 1, -1, 2, QQ(1) / 2]), min_size=1))
def test_numbers_for_some_variables(pair, values):
    f, F = pair
    expected = value_of(F, [FIELD(values.get(name, FLAT(name))) for name in NAMES])
    if expected is None:
        with pytest.raises(ZeroDivisionError):
            f(**values)
    else:
        assert flat(f(**values)) == expected


@given(twins(PLAIN[:1]), st.sampled_from([ZETA, ZETA.parent()["s"](ZETA), GF(7)(3), GF(3)(2)]), st.data())
def test_values_in_other_rings(pair, root, data):
    f, F = pair
    ring = root.parent()
    point = [data.draw(st.sampled_from([0 * root, ring.gen(), *(root**k for k in range(6))])) for _ in range(2)]
    scale = (F.numerator().denominator() * F.denominator().denominator()) / F.denominator().content()
    above, below = (ZZ[NAMES](part * scale * scale.denominator()) for part in (F.numerator(), F.denominator()))
    common = above.content().gcd(below.content())
    above, below = ((part // common)(ring(0), *point, ring(0)) for part in (above, below))
    if below:
        assert f(*point) == above / below
    else:
        with pytest.raises(ZeroDivisionError):
            f(*point)


@given(in_one_variable, st.integers(-3, 9))
def test_series(pair, precision):
    f, F = pair
    ring = LaurentSeriesRing(K.fraction_field(), "x", default_prec=40)
    above, below = (part(ring(K.gen()), ring.gen(), 0, 0) for part in (F.numerator(), F.denominator()))
    expected, found = ring(above) / ring(below), f.series(precision)
    assert found.prec() == precision and f.valuation() == expected.valuation()
    assert all(found[k] == expected[k] == f[k] for k in range(min(found.valuation(), precision), precision))
    assert found.valuation() >= min(expected.valuation(), precision) and f[f.valuation() - 1 if f else 0] == 0


@given(in_two_variables)
def test_as_a_polynomial(pair):
    f, _ = pair
    ring = f.parent()
    p = f.numerator()
    g = ring(p) * (1 - ring.gen(1) ** 2) / (1 - ring.gen(1)) / (1 + ring.gen(1))
    for name in "degree", "total_degree", "monomials", "coefficients", "variables", "gradient":
        assert getattr(g, name)() == getattr(p, name)(), name
    for name in "is_constant", "constant_coefficient", "lm", "lc", "lt":
        assert getattr(g, name)() == getattr(p, name)(), name
    assert g.degrees() == tuple(p.degrees())
    assert g.exponents() == list(map(tuple, p.exponents())) and set(map(tuple, g)) == set(g.exponents())
    assert g.degree(ring.gen(1)) == p.degree(p.parent().gen(1)) and g.count() == p(1, 1)
    assert all(g.coefficient(m) == p.monomial_coefficient(m) and m in g for m in p.monomials())
    assert g.is_monomial() == (p.monomials() == [p]) and g.polyhedron() == Polyhedron(g.exponents(), ambient_dim=2)
    assert g.hadamard_product(g) == sum(c**2 * m for c, m in zip(p.coefficients(), p.monomials()))
