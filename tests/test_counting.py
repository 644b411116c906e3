from fractions import Fraction
from math import comb

import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import box, encodes, image, matrices, points_of, polytopes
from sage.geometry.cone import Cone
from sage.geometry.lattice_polytope import LatticePolytope
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RR

from sage_toric_short import LinearSystem, examples, integral_points_count, short_generating_function


@given(polytopes())
def test_count_and_function(polytope):
    ieqs, eqns, points = polytope
    for P in LinearSystem(ieqs, eqns), Polyhedron(ieqs=ieqs, eqns=eqns):
        assert integral_points_count(P) == len(points)
        assert encodes(short_generating_function(P), points)


@given(st.integers(2, 4).flatmap(lambda d: matrices(d + 2, d, -4, 4)))
def test_polytopes_given_by_vertices(vertices):
    P = Polyhedron(vertices)
    assert encodes(short_generating_function(P), [tuple(a) for a in P.integral_points()])


@given(st.lists(matrices(1, 3, -3, 3).map(lambda m: m[0]), min_size=1, max_size=3))
def test_unbounded_polyhedra(ieqs):
    near, far = (points_of(ieqs, [], 2, radius) for radius in (20, 30))
    assert integral_points_count(LinearSystem(ieqs)) == (len(near) if near == far else Infinity)


@given(matrices(3, 2, -3, 3))
def test_the_function_of_a_cone_expands_to_it(rays):
    C = Polyhedron(vertices=[[QQ(1) / 2, 0]], rays=[ray for ray in rays if any(ray)])
    if C.lines():
        with pytest.raises(ValueError, match="line"):
            short_generating_function(C + Polyhedron([[QQ(1) / 2, 0]]))
        return
    f = short_generating_function(C)
    f = f.parent()(list(f.terms()))
    assert all(f.coefficient(a) == C.contains(a) for a in points_of([], [], 2, 3))


@pytest.mark.parametrize(
    ("P", "count"),
    [
        (LinearSystem(), 1),
        (LinearSystem(ambient_dim=2), Infinity),
        (LinearSystem([[-1]]), 0),
        (LinearSystem(eqns=[[-1, 2]]), 0),
        (Polyhedron(ambient_dim=3), 0),
        (LatticePolytope([(0, 0), (3, 0), (0, 3)]), 10),
        (Cone([(1, 0)]), Infinity),
        (LinearSystem([[Fraction(7, 2), -1], [QQ(1) / 3, 1.0]]), 4),
        (LinearSystem(numpy.array([[0, 1], [2**62, -1]])), 2**62 + 1),
        (LinearSystem(box([0, 0], [10**5000, 1])), 2 * 10**5000 + 2),
        (QQ(-1) / 2 * LinearSystem(box([0], [9])), 5),
        (examples.genotype_tables(), 8813835312287964978894),
        (10**40 * examples.knapsack([1] * 12, 1), comb(10**40 + 11, 11)),
        (examples.semi_magic_squares(7), 5040),
    ],
    ids=lambda _: "",
)
def test_kinds_of_input(P, count):
    assert integral_points_count(P) == count
    assert count == Infinity or isinstance(integral_points_count(P), Integer)


def test_hundreds_of_rows():
    rows = [[k * k, -2 * k, 1] for k in range(-200, 201)] + [[40000, 0, -1]]
    assert integral_points_count(LinearSystem(rows)) == sum(40001 - x * x for x in range(-200, 201))


@pytest.mark.timeout(20)
def test_few_points_under_a_huge_index():
    d = 12
    rows = [[2 * 10**6, *((i * j + 3) ** 7 % 10**5 + 10**6 * (i == j) for j in range(d))] for i in range(d)]
    rows = [[row[0] // 20, *row[1:]] for row in rows] + [[10**6, *(-(10**6) + k for k in range(d))]]
    candidates = [(0,) * d] + [tuple(int(i == j) for i in range(d)) for j in range(d)]
    assert all(min(image(rows, (1, *a))) >= 0 for a in candidates)
    assert integral_points_count(LinearSystem(rows)) == len(candidates)


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: LinearSystem([[1, 2], [1, 2, 3]]), ValueError, "row 1 of ieqs has 3 entries"),
        (lambda: LinearSystem([[1, 2]], [[1]]), ValueError, "eqns"),
        (lambda: LinearSystem([[0.1, 1]]), TypeError, "inexact"),
        (lambda: LinearSystem([[1e30, 1]]), TypeError, "inexact"),
        (lambda: LinearSystem([[RR(2) ** 70, 1]]), TypeError, "inexact"),
        (lambda: LinearSystem([[float("nan"), 1]]), TypeError, "inexact"),
        (lambda: LinearSystem([["1", 1]]), TypeError, "not an integer"),
        (lambda: LinearSystem([1, 1]), TypeError, "list of numbers"),
        (lambda: LinearSystem([[0] * 5000]), ValueError, "limit"),
        (lambda: LinearSystem([range(10**30)]), ValueError, "more than"),
        (lambda: LinearSystem([[0] * 2000] + [None] * 10**4), ValueError, "limits"),
        (lambda: LinearSystem(ambient_dim=10**30), ValueError, "limit"),
        (lambda: examples.magic_cubes(10**6), ValueError, "limit"),
        (lambda: integral_points_count([[0, 1]]), TypeError, "expected a Polyhedron"),
        (lambda: integral_points_count(LinearSystem(), threads=0), ValueError, "threads"),
        (lambda: integral_points_count(LinearSystem(), executor=4), TypeError, "executor"),
        (lambda: integral_points_count(LinearSystem(), checkpoint=4), TypeError, "checkpoint"),
        (lambda: integral_points_count(LinearSystem(), progress="yes"), TypeError, "progress"),
    ],
)
def test_bad_input(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
