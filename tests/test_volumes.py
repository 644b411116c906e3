"""Volumes and integrals."""

from math import factorial, prod

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import box, image, polytopes, vectors
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.infinity import Infinity
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.structure.factorization import Factorization
from weight_oracles import fractions, integral, pure_powers, ring, weights

from sage_toric_short import ConvexHull, LinearSystem, examples, kernel, polytope_integral, polytope_volume

MEASURES = "ambient", "induced", "induced_rational", "induced_lattice"


@pytest.mark.parametrize("algorithm", [None, "cones", "triangulation"])
@given(st.integers(1, 3).flatmap(polytopes), st.data())
def test_rows_against_simplices(algorithm, polytope, data):
    ieqs, eqns, _ = polytope
    d = len(ieqs[0]) - 1
    S, P, f = LinearSystem(ieqs, eqns), Polyhedron(ieqs=ieqs, eqns=eqns), data.draw(weights(d, 2))
    assert polytope_integral(S, f, "induced_rational", algorithm=algorithm) == integral(P, f)
    assert polytope_volume(S, "induced_rational", algorithm=algorithm) == integral(P, ring(d).one())


@pytest.mark.parametrize("algorithm", ["cones", "triangulation"])
@given(st.integers(1, 4), st.data())
def test_points_in_every_measure(algorithm, d, data):
    points = data.draw(st.lists(st.lists(fractions, min_size=d, max_size=d), min_size=1, max_size=7))
    P, f = Polyhedron(points), data.draw(weights(d, 1))
    size = integral(P, ring(d).one())
    euclidean = P.volume(measure="induced", engine="internal") if P.dim() else 1
    for Q in P, ConvexHull(points):
        found = [polytope_volume(Q, measure, algorithm=algorithm) for measure in MEASURES]
        assert found == [size * (P.dim() == d), euclidean, size, size * factorial(P.dim())]
    assert polytope_integral(ConvexHull(points), f, "induced_rational", algorithm=algorithm) == integral(P, f)


@given(
    st.integers(1, 3).flatmap(lambda d: polytopes(d, radius=1, slope=1)),
    st.integers(1, 2),
    st.sampled_from([1, 2, 10**9]),
)
def test_volumes_from_counts(polytope, denominator, factor):
    ieqs, eqns = ([[factor * row[0], *(denominator * a for a in row[1:])] for row in rows] for rows in polytope[:2])
    P = Polyhedron(ieqs=ieqs, eqns=eqns)
    for Q in P, LinearSystem(ieqs, eqns):
        assert polytope_volume(Q, "induced_rational", algorithm="recursion") == integral(P, ring(P.ambient_dim()).one())


def test_linear_extensions_of_a_grid():
    # By the hook length formula. The walk would take hours.
    cells = [(i, j) for i in range(5) for j in range(7)]
    covers = [(a, b) for a in cells for b in cells if (b[0] - a[0], b[1] - a[1]) in ((0, 1), (1, 0))]
    order = LinearSystem(box([0] * 35, [1] * 35) + [[0, *((c == b) - (c == a) for c in cells)] for a, b in covers])
    assert polytope_volume(order) == QQ((1, prod(i + j + 1 for i, j in cells)))


@pytest.mark.parametrize("algorithm", ["cones", "triangulation"])
@given(st.integers(1, 3).flatmap(polytopes), st.sampled_from([9, 17]), st.data())
def test_powers_of_forms_that_are_constant_on_edges(algorithm, polytope, degree, data):
    ieqs, eqns, _ = polytope
    f = data.draw(pure_powers(len(ieqs[0]) - 1, degree))
    found = polytope_integral(LinearSystem(ieqs, eqns), f, "induced_rational", algorithm=algorithm)
    assert found == integral(Polyhedron(ieqs=ieqs, eqns=eqns), f)


@pytest.mark.parametrize("algorithm", ["cones", "triangulation"])
def test_a_power_on_a_high_pole(algorithm):
    # The sum of the first three of seven shares has a beta distribution.
    simplex, xs = LinearSystem([*box([0] * 6, []), [1, *[-1] * 6]]), ring(6).gens()
    for k in 1, 3, 6:
        found = polytope_integral(simplex, Factorization([(sum(xs[:k]), 1000)]), algorithm=algorithm)
        assert found == QQ((prod(range(k, k + 1000)), factorial(1006)))


@given(st.lists(vectors(3, -(10**25), 10**25), min_size=4, max_size=6), vectors(6, 1, 10**20), weights(3, 1))
def test_huge_denominators(points, denominators, f):
    P = Polyhedron([[QQ((a, q)) for a in point] for point, q in zip(points, denominators)])
    rows = LinearSystem(P.inequalities_list(), P.equations_list())
    assert (
        polytope_integral(P, f, "induced_rational") == polytope_integral(rows, f, "induced_rational") == integral(P, f)
    )


def test_denominators_that_the_first_vertices_do_not_show():
    # The cube has thousands of vertices, and only those at one corner are fractions.
    d, q = 12, 2**89 - 1
    for signs in [1] * d, [-1] * d, [1, -1] * (d // 2):
        corner = [q * signs.count(1) - 1, *(-q * sign for sign in signs)]
        cut = LinearSystem([*box([0] * d, [1] * d), corner])
        assert polytope_volume(cut, algorithm="cones") == 1 - QQ((1, q**d * factorial(d)))


def test_a_denominator_that_is_one_of_the_primes():
    contest = kernel.Contest(
        *kernel.blocks(ConvexHull([(0, 0), (1, 0), (0, 1)])._description, "volume", True), "volume", (), "cones"
    )
    jobs = []
    for_primes = lambda _, job, units, time: jobs.append(job) or ([kernel.run_units(job, units, 1, 1)], ())  # noqa: E731
    while not contest.advance(0, 1, for_primes):
        pass
    p = jobs[0][-1][3][0]
    triangle = ConvexHull([(0, 0), (QQ((1, p)), 0), (1, 1)])
    assert {polytope_volume(triangle, algorithm=name) for name in ("cones", "triangulation")} == {QQ((1, 2 * p))}


def test_known_volumes():
    assert polytope_volume(examples.semi_magic_squares(4), "induced_lattice") == 352
    assert polytope_volume(examples.semi_magic_squares(3), "induced") == QQ(9) / 8
    assert polytope_volume(LinearSystem(box([0] * 12, [1] * 12), [[-5, *[1] * 12]]), "induced_lattice") == 9738114
    assert polytope_volume(LinearSystem(box([0] * 200, [2] * 200))) == 2**200
    assert polytope_volume(ConvexHull([(0, 0), (1, 1)]), "induced") == AA(2).sqrt()


def test_high_degrees_and_products_of_forms():
    d = 20
    simplex, xs = LinearSystem([*box([0] * d, []), [1, *[-1] * d]]), ring(d).gens()
    assert polytope_integral(simplex, xs[0] ** 100 * xs[7] ** 4) == QQ((factorial(100) * factorial(4), factorial(124)))
    f = Factorization([(1 - sum(xs), 30), (sum(xs[:10]), 20)])
    assert polytope_integral(simplex, f) == QQ((factorial(30) * prod(range(10, 30)), factorial(70)))


def test_strict_rows_and_congruences():
    assert polytope_volume(LinearSystem(strict=box([0, 0], [2, 3]))) == 6
    assert polytope_volume(LinearSystem(box([0, 0], [2, 0]), strict=[[0, 0, 1]]), "induced") == 0
    even = LinearSystem(box([0, 0], [2, 3]), congruences=[[1, 1, 1, 2]])
    assert [polytope_volume(even, measure) for measure in MEASURES] == [6, 6, 3, 6]
    assert polytope_integral(even, image([[1, 1]], ring(2).gens())[0]) == 15


def test_empty_and_unbounded():
    x, _ = ring(2).gens()
    empty = LinearSystem([[-1, 1, 0], [0, -1, 0]])
    ray, quadrant = ConvexHull([(0, 0)], [(1, 1)]), LinearSystem([[0, 1, 0], [0, 0, 1]])
    for measure in MEASURES:
        assert polytope_volume(empty, measure) == 0 == polytope_integral(empty, x, measure)
        assert polytope_volume(quadrant, measure) is Infinity
        assert polytope_volume(ray, measure) == (0 if measure == "ambient" else Infinity)
        with pytest.raises(ValueError, match="unbounded"):
            polytope_integral(ray, x, measure)
    for measure in "euclid", None, 3:
        with pytest.raises(ValueError, match="measure must be one of"):
            polytope_volume(quadrant, measure)
