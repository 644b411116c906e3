"""Hulls, strict rows and congruences, under each engine alone, against lists of their points."""

import logging
from fractions import Fraction
from itertools import product
from math import comb, factorial

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from oracles import box, encodes, image, matrices, unimodular, vectors
from sage.geometry.cone import Cone
from sage.geometry.lattice_polytope import LatticePolytope
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.numerical.mip import MixedIntegerLinearProgram
from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ

from sage_toric_short import (
    ConvexHull,
    LinearSystem,
    NormalSemigroup,
    ehrhart_polynomial,
    ehrhart_quasipolynomial,
    ehrhart_series,
    h_star_vector,
    integral_points_count,
    short_generating_function,
)
from sage_toric_short.polyhedra import description

t = QQ["t"].gen()
either_engine = pytest.mark.parametrize("engine", ["cones", "triangulation"])


def cross(d):
    return [[sign * (i == j) for j in range(d)] for i in range(d) for sign in (1, -1)]


def first_terms(series, length):
    return (series.numerator() * series.denominator().inverse_series_trunc(length)).truncate(length).padded_list(length)


def lattice_points(P, radius):
    rows = [list(map(int, row)) for row in P.inequalities_list()]
    equations = [list(map(int, row)) for row in P.equations_list()]
    cube = product(range(-radius, radius + 1), repeat=P.ambient_dim())
    return [a for a in cube if min(image(rows, (1, *a)), default=0) >= 0 and not any(image(equations, (1, *a)))]


@st.composite
def clouds(draw):
    """Rational points in [-2, 2]^d, some of them repeated, and sometimes in a hyperplane."""
    d = draw(st.integers(1, 4))
    entries = st.builds(Fraction, st.integers(-2, 2), st.sampled_from([1] if d == 4 else [1, 1, 2, 3]))
    points = draw(st.lists(st.lists(entries, min_size=d, max_size=d), min_size=1, max_size=9))
    if d > 1 and draw(st.booleans()):
        points = [[*point[:-1], point[0] / 2 + Fraction(1, 3)] for point in points]
    return [list(map(QQ, map(str, point))) for point in points]


@either_engine
@given(clouds())
def test_a_hull_and_its_rows_count_their_points(engine, points):
    P = Polyhedron(points, base_ring=QQ)
    counts = [1] + [len(lattice_points(n * P, 2 * n)) for n in (1, 2)]
    for given_as in ConvexHull(points), P, LinearSystem(P.Hrepresentation(), ambient_dim=P.ambient_dim()):
        assert integral_points_count(given_as, algorithm=engine) == counts[1]
        assert first_terms(ehrhart_series(given_as, algorithm=engine), 3) == counts
    assert ConvexHull(points).polyhedron() == P


@given(clouds(), st.integers(1, 10**20), st.data())
def test_the_engines_agree_on_dilations(points, factor, data):
    H = ConvexHull(points)
    series = ehrhart_series(H, algorithm="cones")
    assert ehrhart_series(H, algorithm="triangulation") == series
    shift = data.draw(vectors(len(points[0]), -(10**20), 10**20))
    far = ConvexHull([[factor * a + b for a, b in zip(point, shift)] for point in points])
    expected = ehrhart_quasipolynomial(H)(factor)
    assert integral_points_count(far, algorithm="triangulation") == integral_points_count(factor * H) == expected
    assert ehrhart_series(6 * H, algorithm="triangulation") == ehrhart_series(6 * H, algorithm="cones")


@given(clouds())
def test_the_terms_and_the_members_of_a_hull(points):
    H, listed = ConvexHull(points), lattice_points(Polyhedron(points, base_ring=QQ), 2)
    assert encodes(short_generating_function(H), listed)
    assert [a for a in product(range(-2, 3), repeat=len(points[0])) if a in H] == listed


@given(matrices(7, 3, -2, 2), st.sampled_from([7, 14, 15, 16, 30, 31, 32, 70]), st.data())
def test_a_triangulation_survives_every_word_size(points, bits, data):
    moved = [image(change, point) for change in [data.draw(unimodular(3, bits))] for point in points]
    assert ehrhart_series(ConvexHull(moved), algorithm="triangulation") == ehrhart_series(ConvexHull(points))


@given(st.sampled_from([(2, 10**3), (2, 10**5), (2, 10**12), (3, 40), (3, 900), (4, 25)]), st.data())
def test_simplices_of_large_index_go_either_way(shape, data):
    H = ConvexHull(data.draw(matrices(shape[0] + 3, shape[0], -shape[1], shape[1])))
    assert ehrhart_series(H, algorithm="triangulation", threads=2) == ehrhart_series(H, algorithm="cones")


def test_a_long_simplex_is_shared_out():
    lecture_hall = [[k + 1 if k >= first else 0 for k in range(10)] for first in range(11)]
    assert ehrhart_polynomial(ConvexHull(lecture_hall), algorithm="triangulation", threads=3) == (t + 1) ** 10
    assert sum(h_star_vector(ConvexHull(lecture_hall))) == factorial(10)


def test_no_facets_are_found_unless_they_are_needed(monkeypatch):
    monkeypatch.setattr(description, "_rows_of", None)
    monkeypatch.setattr("sage_toric_short.semigroups.normal.Polyhedron", None)
    assert h_star_vector(ConvexHull(cross(16))) == [comb(16, k) for k in range(17)]
    assert integral_points_count(LatticePolytope(cross(5))) == 11
    cone = NormalSemigroup([[1, *point] for point in cross(9)])
    assert cone.hilbert_series([1] + [0] * 9) == (1 + t) ** 9 / (1 - t) ** 10 and cone.rank() == 10
    assert len(cone.generating_function().terms()) == 2**8 * 2
    assert encodes(short_generating_function(ConvexHull(cross(7))), [*cross(7), [0] * 7])


def test_many_facets_give_way_to_their_vertices():
    rows = LinearSystem([[1, *signs] for signs in product((1, -1), repeat=9)])
    assert ehrhart_series(rows) == (1 + t) ** 9 / (1 - t) ** 10
    assert encodes(short_generating_function(rows), [*cross(9), [0] * 9])


def test_inner_points_do_not_lengthen_a_series():
    points = [(0, 0), (1, 0), (0, 1), (Fraction(1, 10**9), Fraction(1, 10**9 + 7))]
    assert ehrhart_series(ConvexHull(points)) == 1 / (1 - t) ** 3 and h_star_vector(ConvexHull(points)) == [1]


def test_unbounded_and_empty_hulls():
    strip = ConvexHull([(Fraction(1, 3), 0), (Fraction(2, 3), 0)], rays=[(0, 1)])
    assert integral_points_count(strip) == 0 and integral_points_count(2 * strip) == Infinity
    assert integral_points_count(ConvexHull([], ambient_dim=2)) == ehrhart_series(ConvexHull([], [(1, 0)])) == 0
    with pytest.raises(ValueError, match="unbounded"):
        ehrhart_series(strip)
    rays = [(1, *point) for point in cross(4)]
    P = Polyhedron([(0, 0, 0, 0, 0), (0, 1, 0, 0, 0), (0, 0, Fraction(5, 2), 0, 0)], rays=rays, base_ring=QQ)
    assert short_generating_function(ConvexHull(P.Vrepresentation())) == short_generating_function(P)
    assert short_generating_function(Cone(rays)) == short_generating_function(Polyhedron(rays=rays))


@st.composite
def half_open_systems(draw):
    d = draw(st.integers(1, 3))
    rows = box([-1] * d, [1] * d) + draw(st.lists(vectors(d + 1, -3, 3), max_size=2))
    strict = draw(st.lists(vectors(d + 1, -3, 3) | st.sampled_from(rows), max_size=3))
    congruences = draw(st.lists(st.tuples(vectors(d + 1, 0, 4), st.integers(1, 4)), max_size=2))
    return rows, strict, [[*row, modulus] for row, modulus in congruences]


@given(half_open_systems())
@example((box([-1, -1], [1, 1]), [[2, -1, -1]], []))  # it takes one vertex away
@example((box([-1, -1], [1, 1]), [[1, 0, 0]], []))
def test_strict_rows_and_congruences(system):
    rows, strict, congruences = system
    S = LinearSystem(rows, strict=strict, congruences=congruences)

    def points(n):
        return [
            a
            for a in product(range(-n, n + 1), repeat=len(rows[0]) - 1)
            if min(image(rows, (n, *a))) >= 0
            and all(value > 0 for value in image(strict, (n, *a)))
            and not any(value % row[-1] for value, row in zip(image(congruences, (n, *a)), congruences))
        ]

    counts = [len(points(n)) * (not S.polyhedron().is_empty()) for n in range(6)]
    quasipolynomial = ehrhart_quasipolynomial(S)
    assert first_terms(ehrhart_series(S), 6) == [quasipolynomial(n) for n in range(6)] == counts
    assert ehrhart_series(S, algorithm="cones") == ehrhart_series(S)
    assert [integral_points_count(n * S) for n in range(6)] == counts
    assert quasipolynomial(10**12 + 1) == integral_points_count((10**12 + 1) * S)
    assert encodes(short_generating_function(3 * S), points(3))
    assert [a for a in product(range(-2, 3), repeat=len(rows[0]) - 1) if a in 2 * S] == points(2)


@given(matrices(5, 3, -30, 30))
def test_the_interior_obeys_reciprocity(points):
    P = Polyhedron(points)
    interior = LinearSystem(eqns=P.equations_list(), strict=P.inequalities_list() or [[1, 0, 0, 0]])
    assert ehrhart_series(interior) == (-1) ** (P.dim() + 1) * ehrhart_series(P)(1 / t)


@given(st.lists(st.tuples(st.integers(0, 5), st.integers(1, 6), st.booleans()), min_size=2, max_size=4))
def test_a_product_is_answered_by_its_factors(segments):
    d = len(segments)
    rows = [([top, *(-bottom * (j == k) for j in range(d))], kind) for k, (top, bottom, kind) in enumerate(segments)]
    closed, strict = ([row for row, kind in rows if kind == side] for side in (False, True))
    S = LinearSystem(box([0] * d, []) + closed, strict=strict)
    counts = [QQ.prod(max(0, (n * top - kind) // bottom + 1) for top, bottom, kind in segments) for n in range(150)]
    assert first_terms(ehrhart_series(S), 150) == counts and integral_points_count(149 * S) == counts[-1]


def test_large_products():
    assert ehrhart_polynomial(LinearSystem(box([0] * 60, range(1, 61)))) == QQ["t"].prod(
        k * t + 1 for k in range(1, 61)
    )
    assert integral_points_count(LinearSystem([[0, 1, 0], [-1, 0, 3], [2, 0, -3]])) == 0


def test_a_series_within_the_stated_limit():
    assert ehrhart_series(LinearSystem([[0, 1], [1, -500009]])) == 1 / (1 - t) / (1 - t**500009)
    square = LinearSystem([*box([0, 0, 0], [1, 1, 1]), [1, -400009, -1, -1]])
    assert ehrhart_series(square).denominator().degree() == 400012
    with pytest.raises(ValueError, match="too large"):
        ehrhart_series(LinearSystem([[0, 1], [1, -1000001]]))


def test_only_integral_vertices_have_a_polynomial():
    collapsing = [(0, 0), (1, QQ(2) / 3), (3, 0)]
    for P in ConvexHull(collapsing), Polyhedron(collapsing), LinearSystem(eqns=[[1, -2]]):
        for function in ehrhart_polynomial, h_star_vector:
            with pytest.raises(ValueError, match="vertex"):
                function(P)
    assert h_star_vector(ConvexHull([(0, 0, 0), (1, 0, 0), (0, 1, 0), (1, 1, 10**30)])) == [1, 0, 10**30 - 1]
    assert h_star_vector(ConvexHull([], ambient_dim=1)) == [] and ehrhart_polynomial(ConvexHull([(3, 4)])) == 1


def test_sages_other_descriptions():
    flat = Polyhedron([(3, 0, 0), (0, 3, 0), (0, 0, 3)])
    assert integral_points_count(LinearSystem(flat.Hrepresentation())) == 10
    assert integral_points_count(LinearSystem(flat.Hrep_generator())) == 10
    program = MixedIntegerLinearProgram(solver="PPL")
    x = program.new_variable(integer=True, nonnegative=True)
    program.add_constraint(x[0] / 2 + x[1], min=1, max=QQ(5) / 2)
    assert integral_points_count(program) == 10
    program.add_constraint(program.new_variable(real=True)[0] <= 1)
    with pytest.raises(ValueError, match="variable 2 .* real"):
        integral_points_count(program)


@pytest.mark.parametrize("engine", ["cones", "triangulation", "enumeration"])
def test_the_log_names_the_engine(engine, caplog):
    with caplog.at_level(logging.INFO, "sage_toric_short"):
        assert integral_points_count(3 * ConvexHull(cross(3)), algorithm=engine) == 63
    assert caplog.messages[-1].endswith(f"answered by {engine}")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: integral_points_count(ConvexHull(cross(2)), algorithm="guess"), "'triangulation'.*not 'guess'"),
        (lambda: ehrhart_series(ConvexHull(cross(2)), algorithm="enumeration"), "enumeration engine does not apply"),
        (lambda: ConvexHull([(0, 0), (1, 2, 3)]), "point 1 has 3 entries"),
        (lambda: ConvexHull([(0, 0)], rays=[(1,)]), "rays has 1 entries"),
        (lambda: LinearSystem(congruences=[[0, 1, 0]]), "modulus"),
        (lambda: LinearSystem([[0, 1]], congruences=[[0, 1, -2]]), "modulus"),
        (lambda: LinearSystem([[0, 1]], strict=[[0, 1, 2]]), "strict has 3 entries"),
        (lambda: NormalSemigroup(LinearSystem(strict=[[0, 1]])), "strict"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
