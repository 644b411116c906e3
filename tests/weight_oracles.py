"""Weights to test with, and their sums and integrals found the slow way."""

from itertools import product
from math import factorial, prod

from hypothesis import strategies as st
from oracles import image, vectors
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.factorization import Factorization

fractions = st.tuples(st.integers(-9, 9), st.sampled_from([1, 1, 2, 3])).map(QQ)


def ring(d):
    return PolynomialRing(QQ, d, "x")


@st.composite
def weights(draw, d, high=3):
    """Sparse, dense, or a product of linear forms that is expanded or not."""
    R, kind = ring(d), draw(st.sampled_from(["sparse", "sparse", "dense", "product", "factored"]))

    def form():
        return draw(fractions) + sum(a * x for a, x in zip(draw(vectors(d, -3, 3)), R.gens()))

    if kind == "sparse":
        terms = draw(st.lists(st.tuples(fractions, vectors(d, 0, high)), min_size=1, max_size=4))
        return sum(c * R.monomial(*a) for c, a in terms)
    if kind == "dense":
        return form() ** (high + 1) + form() ** high
    factors = [(form(), draw(st.integers(1, high))) for _ in range(draw(st.integers(1, 3)))]
    return Factorization(factors, sort=False, simplify=False) if kind == "factored" else prod(g**e for g, e in factors)


@st.composite
def pure_powers(draw, d, degree):
    """A power of one form; or a sum of powers of single variables."""
    xs = ring(d).gens()
    if draw(st.booleans()):
        form = draw(fractions) + sum(a * x for a, x in zip(draw(vectors(d, -2, 2)), xs))
        return Factorization([(form, degree)], sort=False, simplify=False)
    terms = draw(st.lists(st.tuples(fractions, st.sampled_from(xs), st.integers(0, degree)), max_size=3))
    return draw(st.sampled_from(xs)) ** degree + sum(c * x**m for c, x, m in terms)


def expanded(f):
    return f.value() if isinstance(f, Factorization) else f


def total(f, points):
    f = expanded(f)
    return sum(f(*a) for a in points) if f else 0


def points_in(ieqs, eqns, strict, ranges, n=1):
    """Of the dilation by n."""

    def holds(a):
        values = [image(rows, (n, *a)) for rows in (ieqs, eqns, strict)]
        return min(values[0], default=0) >= 0 and not any(values[1]) and min(values[2], default=1) > 0

    return list(filter(holds, product(*ranges)))


def expansion(series, length):
    top, bottom = series.numerator(), series.denominator()
    return (top * bottom.inverse_series_trunc(length)).truncate(length).padded_list(length)


def simplices(P):
    """The pulling triangulation."""
    apex = tuple(P.vertices()[0])
    if not P.dim():
        return [[apex]]
    facets = (
        Polyhedron([v for v in P.vertices() if not row.eval(v)])
        for row in P.inequalities()
        if row.eval(P.vertices()[0])
    )
    return [[apex, *rest] for facet in facets for rest in simplices(facet)]


def integral(P, f):
    """In the measure of the lattice that is parallel to the affine hull, by Dirichlet's formula on each simplex."""
    if P.is_empty():
        return 0
    k, result = P.dim(), 0
    shares = PolynomialRing(QQ, k + 1, "s").gens()
    for simplex in simplices(P):
        edges = matrix(QQ, k, P.ambient_dim(), [[a - b for a, b in zip(v, simplex[0])] for v in simplex[1:]])
        size = edges.minors(k)[0].parent().zero()
        for minor in edges.minors(k):
            size = size.gcd(minor)
        pulled = shares[0].parent()(
            expanded(f)(*(sum(s * a for s, a in zip(shares, column)) for column in zip(*simplex)))
        )
        result += size * sum(c * prod(map(factorial, a)) / factorial(k + sum(a)) for a, c in pulled.dict().items())
    return result
