"""Ehrhart and Hilbert series against direct counts, reciprocity and Stanley's symmetry."""

from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import image, ints, matrices, points_of, vectors
from sage.geometry.cone import Cone
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ

from sage_toric_short import (
    LinearSystem,
    NormalSemigroup,
    ehrhart_quasipolynomial,
    ehrhart_series,
    examples,
    integral_points_count,
    kernel,
)
from sage_toric_short.polyhedra.piece import Piece
from sage_toric_short.series.product import polynomials

t = QQ["t"].gen()


def coefficients(series, length):
    return (series.numerator() * series.denominator().inverse_series_trunc(length)).padded_list(length)


@st.composite
def rational_polytopes(draw):
    d = draw(st.integers(1, 3))
    entry = st.fractions(-1, 1, max_denominator=4).map(QQ)
    return Polyhedron(draw(st.lists(st.tuples(*[entry] * d), min_size=1, max_size=d + 2)), base_ring=QQ)


def dilated_points(P, n, margin=0):
    ieqs = [[n * row[0] - margin, *row[1:]] for row in P.inequalities_list()]
    return points_of(ieqs, [[n * row[0], *row[1:]] for row in P.equations_list()], P.ambient_dim(), n)


@given(rational_polytopes())
def test_series_counts_dilations_and_by_reciprocity_their_interiors(P):
    series = ehrhart_series(P)
    assert coefficients(series, 5) == [len(dilated_points(P, n)) for n in range(5)]
    interior = (-1) ** (P.dim() + 1) * series(1 / t)
    assert coefficients(interior, 5)[1:] == [len(dilated_points(P, n, QQ(1) / 1000)) for n in range(1, 5)]


@given(rational_polytopes(), st.integers(0, 10**30))
def test_quasipolynomial(P, n):
    q = ehrhart_quasipolynomial(P)
    parts, period = q.constituents(), q.period()
    assert q(n) == parts[n % period](QQ(n)) == integral_points_count(n * P) and len(parts) == period
    assert all(parts != parts[: period // p] * p for p in period.prime_divisors())
    assert q._cone.least_period() * q._cone.step == period


def test_magic_squares():
    series = ehrhart_series(examples.magic_squares(5))
    assert coefficients(series, 5) == [1, 20, 449, 6792, 67063] and series(1 / t) == -(t**5) * series


def test_primes_that_were_guessed_too_few_are_added():
    P = Polyhedron([(0, 0, 0), (10**4, 0, 0), (0, 10**4, 0), (0, 0, QQ(10**7) / 997)])
    rows = tuple(tuple(map(int, row)) for row in P.inequalities_list())
    tally = "series", [288222504306937201], (3, 10**5 + 3, 10**11 + 3), 0, rows, (), 10**6, 1, 0
    contest = kernel.Contest(*kernel.blocks(Piece.of(3, rows), "series", True), "series", (10**6, 1), "cones")
    contest.resume([(("cones", rows, (0, 1, 2), 4, 0, tally), (), [("basis", (0, 1, 2))], 0, 0)])
    assert contest.advance(60, 1, None)
    numerator, denominator = polynomials(contest.answer())
    expected = ehrhart_series(P)
    assert numerator / denominator == expected and coefficients(expected, 3000)[-1] == integral_points_count(2999 * P)


@pytest.mark.timeout(20)
def test_huge_denominators():
    a, b = 10**9 + 7, 10**9 + 9
    triangle = LinearSystem([[0, 1, 0], [0, 0, 1], [1, -a, -b]])
    q = ehrhart_quasipolynomial(triangle)
    assert q(a * b) == ((a + 1) * (b + 1) + 2) // 2 and q.period() == a * b
    for call in q.constituents, lambda: ehrhart_series(triangle), lambda: ehrhart_series(LinearSystem(eqns=[[1, a]])):
        with pytest.raises(ValueError, match="too l"):
            call()


def test_huge_denominators_that_collapse():
    D = 10**18
    P = Polyhedron([(0, 0), (1, QQ(D - 1) / D), (D, 0)])
    same = Polyhedron([(1, 0), (1, 1), (D, 0)])  # McAllister and Woods
    assert ehrhart_series(P) == ehrhart_series(same) and ehrhart_quasipolynomial(P).period() == 1
    assert ehrhart_quasipolynomial(P) == ehrhart_quasipolynomial(same) != ehrhart_quasipolynomial(2 * same)


def test_empty_and_unbounded():
    for empty in Polyhedron(ambient_dim=2), LinearSystem([[-1, 1, 0], [0, -1, 0]]):
        assert ehrhart_series(empty) == 0 and ehrhart_quasipolynomial(empty)(0) == 0
    assert ehrhart_series(LinearSystem()) == 1 / (1 - t)
    for unbounded in LinearSystem([[0, 1]]), LinearSystem(eqns=[[1, 2, 0]]), LinearSystem(ambient_dim=1):
        with pytest.raises(ValueError, match="unbounded"):
            ehrhart_series(unbounded)


generators = (
    st.integers(1, 2)
    .flatmap(lambda d: matrices(3, d, -2, 2))
    .flatmap(lambda rows: vectors(3, 1, 3).map(lambda heights: [[h, *row] for h, row in zip(heights, rows)]))
)


@given(generators, st.sampled_from(["ambient", "generated"]), st.integers(1, 2))
def test_normal_semigroups(rows, lattice, scale):
    S, d = NormalSemigroup(rows, lattice), len(rows[0])
    cone, span, grading = Polyhedron(rays=rows), matrix(rows).row_module(), [scale] + [0] * (d - 1)
    window = [(h, *a) for h in range(4) for a in product(range(-2 * h, 2 * h + 1), repeat=d - 1)]
    points = [a for a in window if cone.contains(a) and (lattice == "ambient" or matrix([a])[0] in span)]
    series, f = S.hilbert_series(grading), S.generating_function()
    assert coefficients(series, 4) == [sum(scale * a[0] == n for a in points) for n in range(4)]
    assert [a for a in window[::3] if a in f] == [a for a in window[::3] if a in points]
    symmetry = (-1) ** S.rank() * series(1 / t) / series
    assert S.is_gorenstein() == (symmetry == t ** symmetry.numerator().degree())
    if S.is_gorenstein():
        assert symmetry == t ** image([grading], ints(S.gorenstein_point()))[0]


def test_cones_of_every_kind():
    S = NormalSemigroup([[1, 0], [1, 1], [2, 4]])
    assert (
        S
        == NormalSemigroup(Cone([(1, 0), (1, 2)]))
        == NormalSemigroup(LinearSystem([[0, 0, 3], [0, 2, -1], [5, 1, 0]]))
    )
    assert NormalSemigroup(Cone([(1, 0), (1, 2)]), "generated") != S
    assert NormalSemigroup([[0, 0]]).hilbert_series([1, 1]) == 1 and NormalSemigroup([[0, 0]]).is_gorenstein()
    assert PowerSeriesRing(QQ, "t")(NormalSemigroup([[2]], "generated").hilbert_series([QQ(1) / 2]))[1] == 1


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: NormalSemigroup([[1, 0], [-1, 0]]), "line"),
        (lambda: NormalSemigroup(LinearSystem([[1, 1]])), "not a cone"),
        (lambda: NormalSemigroup([[1]], "dual"), "lattice"),
        (lambda: NormalSemigroup([[1, 0], [0, 1]]).hilbert_series([1, 0]), "not positive"),
        (lambda: NormalSemigroup([[1]]).hilbert_series([-1]), "not positive"),
        (lambda: NormalSemigroup([[1]]).hilbert_series([10**30]), "too large"),
        (lambda: ehrhart_quasipolynomial(LinearSystem())(-1), "negative"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
