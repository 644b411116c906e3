"""Counts as functions of parameters, against listing the points."""

import os
import pickle
import re
import signal
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import combinations, product
from math import comb, prod
from pathlib import Path

import islpy as isl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import box, image, matrices, points_of, polytopes, retyped, series_coefficients, vectors
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.misc.persist import dumps, loads
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_toric_short import (
    ConvexHull,
    LinearSystem,
    ShortRationalFunctionRing,
    ShortToricIdeal,
    examples,
    integral_points_count,
    parametric_count,
    short_generating_function,
    vector_partition_function,
)
from sage_toric_short.parametric import family
from sage_toric_short.parametric.effort import OutOfTime
from sage_toric_short.polyhedra import isl_sets

TRIANGLE = LinearSystem([[0, 1, 0, 0], [0, -1, 1, 0], [0, 0, -1, 1]])


def grid(size, radius):
    return list(product(range(-radius, radius + 1), repeat=size))


def roots(rank):
    return [[int(i <= k < j) for i in range(rank) for j in range(i + 1, rank + 1)] for k in range(rank)]


def isl_value(formula, p):
    point = isl.Point.zero(formula.get_domain_space())
    for k, entry in enumerate(p):
        point = point.set_coordinate_val(isl.dim_type.param, k, isl.Val(str(entry)))
    value = formula.eval(point)
    return Infinity if value.is_infty() else QQ(str(value))


def check(C, expected):
    """Every way to a value: the call, the listed chambers, one chamber alone, the polynomials, and isl's reading."""
    alone, chambers, formula = loads(dumps(C)), C.chambers(), isl.PwQPolynomial(C.isl())
    for p, value in expected.items():
        assert C(*p) == value == isl_value(formula, p), p
        found = [(domain, q) for domain, q in chambers if p in domain]
        if not found:
            assert value == 0, p
            with pytest.raises(ValueError, match="outside"):
                alone.chamber(p)
            continue
        [(domain, q)] = found
        assert alone.chamber(p) == (domain, q) and q(*p) == value, p
        if "Infinity" not in q.formula():
            assert q.polynomial(p)(*p) == value if p else q.polynomial(p) == value, p


@st.composite
def families(draw, most_variables=3, slope=3):
    """A box of variables, cut by rows that have the parameters too: often degenerate, flat, or on a sublattice."""
    d, k = draw(st.integers(0, most_variables)), draw(st.integers(1, 2))
    cuts = draw(matrices(draw(st.integers(1, 3)), d + k + 1, -slope, slope))
    eqns = draw(matrices(draw(st.sampled_from([0, 0, 0, 1, 1, 2])), d + k + 1, -3, 3))
    if draw(st.integers(0, 7)) == 3:
        cuts.append([-entry for entry in cuts[0]])
    return [row + [0] * k for row in box([-2] * d, [2] * d)] + cuts, eqns, d, k


def sums(ieqs, eqns, d, k, weight=lambda a: 1):
    totals = dict.fromkeys(grid(k, 3), 0)
    for a in points_of(ieqs, eqns, d + k, 3):
        totals[a[d:]] += weight(a)
    return totals


@given(families())
def test_counts(drawn):
    ieqs, eqns, d, k = drawn
    check(parametric_count(LinearSystem(ieqs, eqns), k), sums(*drawn))


@given(families(2, slope=40))
def test_long_periods(drawn):
    ieqs, eqns, d, k = drawn
    check(parametric_count(LinearSystem(ieqs, eqns), k), sums(*drawn))


@given(st.one_of(families(), families(2, slope=25)), st.data())
def test_weights(drawn, data):
    ieqs, eqns, d, k = drawn
    ring = PolynomialRing(QQ, d + k, "x")
    monomials = st.lists(st.sampled_from(ring.gens()), max_size=3).map(prod)
    terms = data.draw(st.lists(st.tuples(st.integers(-5, 5), st.integers(1, 4), monomials), max_size=3))
    weight = ring(sum(QQ((a, b)) * monomial for a, b, monomial in terms))
    check(parametric_count(LinearSystem(ieqs, eqns), k, weight), sums(*drawn, lambda a: weight(*a)))


@given(st.lists(st.tuples(st.integers(0, 2), st.sampled_from([3, 7])), min_size=2, max_size=3), st.data())
def test_products(shapes, data):
    """The factors' variables are shuffled, and a constant weight counts once."""
    k, d = data.draw(st.integers(1, 2)), sum(size for size, _ in shapes)
    places, ieqs, expected = data.draw(st.permutations(range(d))), [], dict.fromkeys(grid(k, 3), QQ((2, 3)))
    for size, slope in shapes:
        rows = [row + [0] * k for row in box([-2] * size, [2] * size)]
        rows += data.draw(matrices(data.draw(st.integers(1, 2)), size + k + 1, -slope, slope))
        own, places = places[:size], places[size:]
        ieqs += [[row[0], *(dict(zip(own, row[1:])).get(j, 0) for j in range(d)), *row[-k:]] for row in rows]
        expected = {p: expected[p] * count for p, count in sums(rows, [], size, k).items()}
    check(parametric_count(LinearSystem(ieqs), k, QQ((2, 3))), expected)


def test_a_product_has_the_vertices_of_its_factors_only():
    cube = [[0, *row[1:], int(min(row) < 0)] for row in box([0] * 40, [0] * 40)]
    q = parametric_count(LinearSystem(cube), 1).chamber([3])[1]
    assert q.polynomial() == (q.polynomial().parent().gen() + 1) ** 40


@given(st.integers(2, 3), st.integers(1, 3), st.data())
def test_weighted_products_in_some_of_the_parameters(d, k, data):
    """An equation may mix the coordinates, and confine the parameters to a sublattice."""
    ieqs = [row + [0] * k for row in box([-2] * d, [2] * d)]
    for j in range(d):
        slopes = data.draw(st.lists(st.sampled_from([0, 0, 0, 1, -1, 2]), min_size=k, max_size=k))
        ieqs.append(
            [data.draw(st.integers(0, 3)), *(data.draw(st.integers(-3, 3)) * (i == j) for i in range(d)), *slopes]
        )
    eqns = data.draw(matrices(data.draw(st.sampled_from([0, 0, 1])), d + k + 1, -2, 2))
    ring = PolynomialRing(QQ, d + k, "x")
    monomials = st.lists(st.sampled_from(ring.gens()), max_size=3).map(prod)
    weight = ring(sum(c * m for c, m in data.draw(st.lists(st.tuples(st.integers(-3, 3), monomials), max_size=4))))
    expected = dict.fromkeys(grid(k, 2), 0)
    for a in points_of(ieqs, eqns, d + k, 2):
        expected[a[d:]] += weight(*a)
    check(parametric_count(LinearSystem(ieqs, eqns), k, weight), expected)


def test_many_parameters_of_low_degree():
    def nest(size, low):
        return " and ".join(f"{low} <= i{k} < n{k}" for k in range(size))

    def loops(size, conditions):
        n, i = (", ".join(f"{letter}{k}" for k in range(size)) for letter in "ni")
        return f"[{n}] -> {{ [{i}] : {conditions} }}"

    point = range(3, 19)
    assert parametric_count(loops(16, nest(16, 0))).chamber(point)[1].formula() == "*".join(f"n{k}" for k in range(16))
    x = PolynomialRing(QQ, 20, "x").gens()
    q = parametric_count(loops(10, nest(10, 0)), weight=sum(x[:10])).chamber(point[:10])[1]
    assert 2 * q.polynomial() == prod(n := q.polynomial().parent().gens()) * (sum(n) - 10)
    union = parametric_count(loops(14, f"{nest(14, 0)} and (i0 < 2 or i1 < 2)")).chamber(point[:14])[1]
    assert union.polynomial(point[:14])(*point[:14]) == (3 * 4 - 1 * 2) * prod(point[2:14])


def test_narrow_chambers_have_no_floors():
    rows = [[0, 1, 0, 0], [0, 0, 1, 0], [5, -7, -11, 9], [23, 5, -13, -2], [40, -17, 3, -5]]
    C = parametric_count(LinearSystem(rows), 1)
    narrow = [q for domain, q in C.chambers() if integral_points_count(domain) <= 4]
    assert len(narrow) > 1 and not any("floor" in q.formula() for q in narrow)
    tally = Counter(a[2] for a in points_of(rows, [], 3, 10))
    check(C, {(n,): tally[n] for n in range(-2, 11)})
    assert (
        parametric_count(LinearSystem([[0, 1, 0], [0, -3, 7], [-5, 0, 4], [9, 0, -4]]), 1).isl()
        == "[n] -> { (5) : n = 2 }"
    )


@given(families(2), st.data())
def test_strict_rows_and_congruences(drawn, data):
    ieqs, eqns, d, k = drawn
    congruence = [*data.draw(vectors(d + k + 1, -2, 2)), data.draw(st.integers(1, 4))]
    S = LinearSystem(ieqs[:-1], eqns, strict=ieqs[-1:], congruences=[congruence])
    weight = PolynomialRing(QQ, d + k, "x").gen(d + k - 1) + 2
    check(parametric_count(S, k, weight), sums(*drawn, lambda a: (a in S) * weight(*a)))


@given(st.integers(1, 2), st.integers(1, 2), st.data())
def test_unbounded_fibres(d, k, data):
    ieqs = data.draw(matrices(data.draw(st.integers(1, 3)), d + k + 1, -3, 3))
    if data.draw(st.booleans()):  # a strip, which may miss the lattice
        ieqs.append([data.draw(st.integers(0, 2)) - ieqs[0][0], *(-entry for entry in ieqs[0][1:])])

    def count(p):
        return integral_points_count(
            LinearSystem([[row[0] + image([row[d + 1 :]], p)[0], *row[1 : d + 1]] for row in ieqs])
        )

    check(parametric_count(LinearSystem(ieqs), k), {p: count(p) for p in grid(k, 2)})


@given(st.integers(1, 2), st.integers(1, 3), st.sampled_from([3, 12, 1000]), st.data())
def test_far_values_against_plain_counts(k, d, size, data):
    A = [data.draw(vectors(d + k, 1, size)), *data.draw(matrices(k - 1, d + k, -3, 3))]
    b = image(A, data.draw(vectors(d + k, 0, 10**25)))
    q = vector_partition_function(A, threads=2).chamber(b)[1]
    assert q(*b) == ShortToricIdeal(A).fiber(b).count()
    if size < 1000 or d < 3:
        assert q.polynomial(b)(*b) == q(*b)


@given(st.integers(2, 3), st.data())
def test_chambers_are_the_cells_of_the_complex(k, data):
    """A generic point's cell is the intersection of the simplicial cones that hold it."""
    A = matrix(ZZ, [data.draw(vectors(k + 2, 1, 2)), *data.draw(matrices(k - 1, k + 2, -2, 2))])
    cones = [Polyhedron(rays=rays) for rays in combinations(A.columns(), k) if matrix(rays).det()]
    cells = [domain.polyhedron() for domain, _ in vector_partition_function(A).chambers()]
    for cell in cells if cones else ():
        around = [row for cone in cones if cell.representative_point() in cone for row in cone.inequalities_list()]
        assert cell == Polyhedron(ieqs=around)


@pytest.mark.parametrize("rank, count", [(1, 1), (2, 2), (3, 7), (4, 48)])
def test_kostants_function(rank, count):
    C = vector_partition_function(roots(rank), threads=2)
    assert len(C.chambers()) == count and "floor" not in C.isl()
    tally = series_coefficients([(1, [0] * rank, list(zip(*roots(rank))))], [1] * rank, 3 * rank)
    for b in product(range(4), repeat=rank):
        assert C(*b) == C.chamber(b)[1].polynomial()(*b) == int(tally[b])


def test_threads_give_the_same_formulas():
    A = examples.table_matrix(3, 3)
    assert vector_partition_function(A, threads=3).isl() == vector_partition_function(A, threads=1).isl()
    C, points = vector_partition_function(roots(4)), list(product(range(3), repeat=4))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(C, points)) == list(map(vector_partition_function(roots(4)), points))


def test_values_in_a_chamber_without_vector_instructions():
    """In even and odd dimensions, with and without floors."""
    cases = [([[1] * size], [10**30]) for size in (2, 5)] + [([[3, 5, 7, 11, 13][:size]], [10**30]) for size in (4, 5)]
    program = (
        f"from sage_toric_short import *; print(*(vector_partition_function(A).chamber(b)[1](b) for A, b in {cases}))"
    )
    environment = {**os.environ, "SAGE_TORIC_SHORT_INSTRUCTIONS": "portable"}
    found = subprocess.check_output([sys.executable, "-c", program], env=environment).split()
    assert list(map(int, found)) == [ShortToricIdeal(A).fiber(b).count() for A, b in cases]


@given(families())
def test_values_without_their_chamber(drawn):
    def too_slow(*_):
        raise OutOfTime

    ieqs, eqns, d, k = drawn
    x = PolynomialRing(QQ, d + k, "x").gens()
    weight = x[0] ** 2 * x[-1] / 2 - 3 * x[-1] + x[0]
    C, W = (parametric_count(LinearSystem(ieqs, eqns), k, f) for f in (None, weight))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(family.Family, "_value_by_chamber", too_slow)
        assert all(C(*p) == value for p, value in sums(*drawn).items())
        assert all(W(*p) == value for p, value in sums(*drawn, lambda a: weight(*a)).items())


def test_a_value_whose_chamber_has_too_many_vertices():
    cube = [[0, *row[1:], int(min(row) < 0)] for row in box([0] * 40, [0] * 40)]
    without_a_corner = LinearSystem([*cube, [-1, *[1] * 40, 0]])
    assert parametric_count(without_a_corner, 1)(10) == 11**40 - 1


def test_degenerate_families():
    check(parametric_count(LinearSystem([[-1, 0, 0]]), 1), {(0,): 0})
    check(parametric_count(LinearSystem(ambient_dim=2), 2), {(5, -3): 1})
    check(parametric_count(LinearSystem(ambient_dim=2), 1), {(5,): Infinity})
    check(parametric_count(LinearSystem([[0, 1], [7, -2]]), 0), {(): 4})
    check(parametric_count(LinearSystem(eqns=[[1, 2, 4]]), 1), {(0,): 0, (1,): 0})
    check(vector_partition_function([[1, 0]]), {(-1,): 0, (2,): Infinity})
    check(vector_partition_function([[2, -2]]), {(-1,): 0, (-2,): Infinity})
    check(vector_partition_function(matrix(ZZ, 2, 0)), {(0, 0): 1, (0, 1): 0})
    check(vector_partition_function(matrix(ZZ, 0, 2)), {(): Infinity})
    check(parametric_count(ConvexHull([[0, 0], [4, 4], [-4, 4]]), 1), {(n,): (2 * n + 1) * (n < 5) for n in range(7)})
    i, j, n = QQ["i,j,n"].gens()
    check(parametric_count(TRIANGLE, 1, (-2 * (i + n) * j**2).factor()), {(2,): -82})
    check(parametric_count(TRIANGLE, 1, 0), {(2,): 0})
    with pytest.raises(ValueError, match="infinitely many"):
        parametric_count(LinearSystem([[0, 1, 0]]), 1, 3)(0)


def test_formulas_are_short():
    def text(A):
        return repr(vector_partition_function(A).chamber([0])[1])

    assert text([[1, 10**30]]) == f"1 + floor(n/{10**30})"
    assert len(text([[10**9 + 7, 10**9 + 9]])) < 150
    # The vertices have the period 5, and the counts have none.
    collapsing = Polyhedron(rays=[[0, 0, 1], [5, 4, 5], [5, 0, 1]])
    assert repr(parametric_count(collapsing, 1).chamber([0])[1]) == "2*n^2 + 3*n + 1"
    assert repr(parametric_count(LinearSystem([[0, 1, 0], [0, -9, 1], [8, 0, -1]]), 1).chamber([0])[1]) == "1"
    C = parametric_count(TRIANGLE, 1, names="alpha")
    assert r"\frac{1}{2} \alpha^{2}" in latex(C) and r"\alpha \geq 0" in latex(C)
    assert repr(vector_partition_function(examples.table_matrix(3, 3))).startswith("Piecewise")


def test_a_formula_outside_its_chamber():
    q = vector_partition_function([[1, 1, 1, 2]]).chamber([0])[1]
    assert all(q(n) == q.polynomial([n])(n) == -q(-5 - n) for n in range(-9, 9))


@given(polytopes(2, radius=2), st.data())
def test_coefficients_of_finite_series(polytope, data):
    ieqs, eqns, points = polytope
    M = data.draw(matrices(data.draw(st.integers(1, 2)), 2, -1, 2))
    f = short_generating_function(LinearSystem(ieqs, eqns))
    tally = Counter(image(M, a) for a in points)
    check(f.coefficient_function(), {a: int(a in points) for a in grid(2, 3)})
    check(retyped(f.substitute_monomials(M)).coefficient_function(), {b: tally[b] for b in grid(len(M), 3)})
    check(f.project(M).coefficient_function(), {b: int(b in tally) for b in grid(len(M), 3)})


@given(st.integers(1, 2), st.data())
def test_coefficients_of_infinite_series(k, data):
    weight = [-1, 2][:k]
    rays = vectors(k, -3, 3).filter(lambda ray: image([weight], ray)[0] > 0)
    factors = st.sampled_from([1, -1, 2, Fraction(1, 3)])
    terms = data.draw(st.lists(st.tuples(factors, vectors(k, -2, 2), st.lists(rays, max_size=3)), max_size=3))
    ring = ShortRationalFunctionRing(QQ, ["x", "y"][:k], weight)
    tally = series_coefficients(terms, weight, 12)
    check(ring(terms).coefficient_function(), {a: QQ((tally[a].numerator, tally[a].denominator)) for a in grid(k, 4)})


def test_hilbert_functions():
    t = ShortRationalFunctionRing(QQ, "t").gen()
    cubic = ShortToricIdeal([[1, 1, 1, 1], [0, 1, 2, 3]])
    assert repr(t.parent()(cubic.hilbert_series([1, 0])).coefficient_function()).splitlines()[1:] == [
        "  3*n + 1  if n >= 0",
        "  0  otherwise",
    ]
    check(cubic.hilbert_series().coefficient_function(), {(a, b): int(0 <= b <= 3 * a) for a, b in grid(2, 5)})
    C = ((1 - t ** (10**20)) / (1 - t) ** 4).coefficient_function()
    assert C(10**21) == comb(10**21 + 3, 3) - comb(9 * 10**20 + 3, 3)


def test_coefficients_in_a_base_ring():
    q = QQ["q"].gen()
    x = ShortRationalFunctionRing(q.parent(), "x").gen()
    f = q / (1 - x) ** 2 + (1 + q**2) * x**3 / (1 - x**2)
    C = loads(dumps(f.coefficient_function()))
    for n in range(9):
        formula = C.chamber([n])[1]
        assert C(n) == formula(n) == formula.polynomial([n])(n) == f.coefficient([n])
    assert "q" in repr(C)
    with pytest.raises(ValueError, match="rational"):
        C.isl()


ISL_SETS = [
    "[n, m] -> { [i, j] : 0 <= i < n and i <= j < m and (i + 2j) mod 3 = 1 }",
    "[m, n] -> { [i] : exists j : 0 <= j < n and 0 <= i <= m and 3j <= 2i <= 3j + 1 }",
    "[n, m] -> { [a] : exists i, j : 0 <= i < n and 0 <= j < m and a = 2i + 3j }",
    "[n, m] -> { [i] : 0 <= i < n or (m <= i <= 2m and i mod 2 = 0) or (i = 7 and n mod 3 = 1) }",
    "[n, m] -> { [i, j] : 0 <= i <= n and j = floor((floor(i / 2) + m) / 3) and j != 1 }",
    "[n, m] -> { S[i] : 0 <= i < n; T[i, j] : 0 <= i <= j < m and n = 2m }",
    "[n, m] -> { [s, t, u, i] : 0 <= i < n and 2s <= t < 2s + 2 and 3t <= i + m < 3t + 3 and 4u <= i < 4u + 3 }",
    "[n, m] -> { [i] : 1 = 0 }",
]


@pytest.mark.parametrize("text", ISL_SETS)
def test_sets_in_isls_notation(text):
    whole = isl.UnionSet(text)
    names = whole.get_space().get_var_names(isl.dim_type.param)

    def count(a, b):
        points = []
        fixed = isl.Set(f"[n, m] -> {{ : {names[0]} = {a} and {names[1]} = {b} }}")
        whole.intersect_params(fixed).foreach_point(points.append)
        return len(points)

    C = parametric_count(text)
    assert list(C.variable_names()) == names
    check(C, {p: count(*p) for p in product(range(-1, 8), repeat=2)})
    assert parametric_count(whole)(7, 5) == count(7, 5)


@pytest.mark.timeout(120)
def test_isl_gets_few_floors():
    """It would need hours for the hundred single floors of the shortest form."""
    C = vector_partition_function([[3, 5, 7, 101]])
    t = ShortRationalFunctionRing(QQ, "t").gen()
    shifted = ((1 + t**3) / ((1 - t) * (1 - t**2) * (1 - t**3) * (1 - t**101))).coefficient_function()
    for function in C, shifted:
        assert len(set(re.findall(r"floor\(.*?/\d+\)", function.isl()))) <= 20
        check(function, {(n,): function(n) for n in (-1, 0, 2, 3, 100, 101, 10**20)})


def test_more_of_isl(monkeypatch, tmp_path):
    mixed = "[n] -> { [i] : 0 <= i < n or (i < 0 and n mod 3 = 0) }"
    check(parametric_count(mixed), {(n,): max(n, 0) if n % 3 else Infinity for n in range(-4, 7)})
    check(parametric_count("[n] -> { : n mod 2 = 0 }"), {(3,): 0, (4,): 1})
    i, n = QQ["i,n"].gens()
    assert parametric_count("[n] -> { [i] : 0 <= i < n and i mod 3 < 2 }", weight=i * n)(7) == 7 * 14
    union = "{ S[i, j] : 0 <= i < j < 30 and (i + j) mod 7 = 0; T[i] : 0 <= i < 9 or 5 < i < 20 }"
    expected = sum((i + j) % 7 == 0 for i, j in combinations(range(30), 2)) + 20
    for _ in range(2):
        assert integral_points_count(union, checkpoint=tmp_path / "state") == expected
    assert integral_points_count("{ [i] : 0 < i < 5 or i < -3 }") is Infinity
    assert integral_points_count("{\xa0[i] : \u22122 \u2264 i and 5 \u2265 i and i \u2260 0 }") == 7
    assert integral_points_count("{ [i] : 0 < 2i < 2 }") == 0
    monkeypatch.setattr(isl_sets, "_QUICK_OPERATIONS", 1)
    assert parametric_count(isl.Set(ISL_SETS[2]))(4, 3) == 11


def test_without_islpy(monkeypatch):
    monkeypatch.setitem(sys.modules, "islpy", None)
    with pytest.raises(ImportError, match=r"sage_toric_short\[isl\]"):
        parametric_count("{ [i] : 0 <= i < 3 }")


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: parametric_count(TRIANGLE, 4), "has 3 coordinates"),
        (lambda: parametric_count(TRIANGLE, -1), "negative"),
        (lambda: parametric_count(TRIANGLE, 1, names="n; m"), "not an identifier"),
        (lambda: parametric_count(TRIANGLE, 1, names=[3]), "not an identifier"),
        (lambda: parametric_count(TRIANGLE, 1, names="n,m"), "2 names for 1"),
        (lambda: parametric_count(TRIANGLE, 2, names="n,n"), "twice"),
        (lambda: parametric_count(TRIANGLE, 1, QQ["x,y"].gen()), "variables"),
        (lambda: parametric_count(TRIANGLE, 1, QQ["x,y,z"].gen() ** 500), "limit"),
        (lambda: parametric_count(TRIANGLE, 1)(1, 2), "1 parameters, but 2"),
        (lambda: parametric_count(TRIANGLE, 1)(QQ((1, 2))), "not an integer"),
        (lambda: parametric_count(TRIANGLE, 1)(m=2), "still to give"),
        (lambda: parametric_count(TRIANGLE, 1, names="floor").isl(), "cannot read the name"),
        (lambda: parametric_count("[n] -> { [i] : i < }"), "syntax"),
        (lambda: parametric_count(" \n"), "empty"),
        (lambda: parametric_count("[n] -> { rat: [i] : 0 < i < n }"), "rat"),
        (lambda: parametric_count("{ [i] -> [j] }"), "no set"),
        (lambda: parametric_count("{ [i] : 0 < i < 9 } * { [3] }"), "text follows"),
        (lambda: parametric_count("[n] -> { [i] : 0 < i < n }", 2), "of its own"),
        (lambda: vector_partition_function([[1, 2], [3]]), "entries"),
        (lambda: vector_partition_function(roots(4)).plot(), "not 4"),
        (lambda: vector_partition_function([[1, 2]]).chamber([1])[1].polynomial(), "depends on a point"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def test_an_interrupt_leaves_the_function_sound():
    C = vector_partition_function(examples.table_matrix(4, 4), threads=2)
    b = [220, 215, 93, 64, 108, 286, 71, 127]
    for call in C.chambers, vector_partition_function([[k**9 + 1 for k in range(2, 12)]]).isl:
        before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
        try:
            with pytest.raises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_VIRTUAL, 0.3)
                call()
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
            signal.signal(signal.SIGVTALRM, before)
    assert C.chamber(b)[1](*b) == 1225914276768514


def test_pictures(tmp_path):
    C = vector_partition_function(roots(3))
    flat = C.plot(section=[-1, 1, 1, 1], labels=False)
    assert len(flat) == 7 and len(C.plot().all) >= 7
    values = vector_partition_function([[1, 2]]).plot([(-3, 4)])
    assert list(values[0]) == [(n, n // 2 + 1) for n in range(5)]
    for picture in flat, values, parametric_count(ISL_SETS[3]).plot():
        picture.save(tmp_path / "picture.png")


def stored_objects():
    q = QQ["q"].gen()
    x = ShortRationalFunctionRing(q.parent(), "x").gen()
    i, j, n = QQ["i,j,n"].gens()
    return {
        "partition function": vector_partition_function([[2, 4, 10**20]]),
        "weighted count": parametric_count(TRIANGLE, 1, i * j / 3),
        "chamber formula": vector_partition_function(roots(3), names="a,b,c").chamber([3, 5, 4])[1],
        "coefficient function": (q * x / (1 - x) ** 2).coefficient_function(),
    }


def test_pickles():
    path = Path(__file__).parent / "stored" / "parameters-1.pickle"
    old = pickle.loads(path.read_bytes())
    for name, thing in stored_objects().items():
        for copy in old[name], loads(dumps(thing)):
            assert copy == thing and hash(copy) == hash(thing) and latex(copy) == latex(thing), name
    assert old["partition function"](10) == 3 and old["weighted count"](2) == QQ((7, 3))
    program = f"import pickle; print(pickle.load(open({str(path)!r}, 'rb'))['chamber formula'](3, 5, 4))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == f"{old['chamber formula'](3, 5, 4)}\n"
