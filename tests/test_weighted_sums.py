"""Sums of a weight over lattice points, over dilations, and over elements of the ring."""

from itertools import accumulate
from math import comb, prod

import pytest
from hypothesis import given, reject
from hypothesis import strategies as st
from oracles import box, image, polytopes, retyped, unimodular, vectors
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.factorization import Factorization
from weight_oracles import expanded, expansion, points_in, pure_powers, ring, total, weights

from sage_toric_short import (
    ConvexHull,
    LinearSystem,
    ShortRationalFunctionRing,
    ShortToricIdeal,
    ehrhart_quasipolynomial,
    ehrhart_series,
    examples,
    integral_points_count,
    integral_points_sum,
    polytope_integral,
    short_generating_function,
)

SQUARE = LinearSystem(box([0, 0], [1, 1]))
x, y = ring(2).gens()


@pytest.mark.parametrize("algorithm", [None, "cones", "triangulation", "enumeration", "recursion"])
@given(polytopes(), st.data())
def test_sums_against_a_list(algorithm, polytope, data):
    ieqs, eqns, points = polytope
    f = data.draw(weights(len(ieqs[0]) - 1))
    if algorithm == "recursion":  # it takes a weight of few terms in the variables themselves
        f = sum(expanded(f).parent().monomial(*a) * c for a, c in list(expanded(f).dict().items())[:5])
    assert integral_points_sum(LinearSystem(ieqs, eqns), f, algorithm=algorithm) == total(f, points)


@given(polytopes(3, radius=2, slope=40), unimodular(3, 40), st.data())
def test_huge_coordinates_and_steep_rows(polytope, U, data):
    ieqs, eqns, points = polytope
    f, shift = data.draw(weights(3, 2)), data.draw(vectors(3, -(2**70), 2**70))
    # The point a is U z + shift.
    moved = [[[image([r], (1, *shift))[0], *image(list(zip(*U)), r[1:])] for r in rows] for rows in (ieqs, eqns)]
    g = expanded(f)(*(c + form for c, form in zip(shift, image(U, ring(3).gens()))))
    assert integral_points_sum(LinearSystem(*moved), g) == total(f, points)


@given(polytopes(2), polytopes(1), st.integers(1, 3), st.data())
def test_products_and_congruences(first, second, modulus, data):
    rows = [[[*r, 0] for r in a] + [[r[0], 0, 0, r[1]] for r in b] for a, b in zip(first[:2], second[:2])]
    points = [(*a, *b) for a in first[2] for b in second[2] if (a[0] + 2 * a[1] + 1) % modulus == 0]
    f = data.draw(weights(3))
    assert integral_points_sum(LinearSystem(*rows, congruences=[[1, 1, 2, 0, modulus]]), f) == total(f, points)


@given(polytopes(2), polytopes(1), polytopes(1), st.data())
def test_letters_that_link_blocks(first, second, third, data):
    rows = [
        [[*r, 0, 0] for r in a] + [[r[0], 0, 0, r[1], 0] for r in b] + [[r[0], 0, 0, 0, r[1]] for r in c]
        for a, b, c in zip(first[:2], second[:2], third[:2])
    ]
    S, f = LinearSystem(*rows), data.draw(weights(4, 2))
    points = [(*a, *b, *c) for a in first[2] for b in second[2] for c in third[2]]
    integral = polytope_integral(S, f, "induced_rational")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("sage_toric_short.weights.weight._EASILY_EXPANDED", 0)
        patch.setattr("sage_toric_short.weights.blocks._moments_are_cheaper", lambda *_: True)
        assert integral_points_sum(S, f) == total(f, points)
        assert polytope_integral(S, f, "induced_rational") == integral


def test_a_moment_of_the_total_of_many_dice():
    dice, t = LinearSystem(box([1] * 40, [6] * 40)), PolynomialRing(QQ, "t").gen()
    ways = sum(t**k for k in range(1, 7)) ** 40
    f = Factorization([(sum(ring(40).gens()) - 140, 30)])
    assert integral_points_sum(dice, f) == sum(c * (k - 140) ** 30 for k, c in enumerate(ways))


def test_few_points_are_listed_whatever_the_degree():
    ieqs, f = (
        [*box([0] * 3, [4] * 3), [9, -5, -2, -3], [1, 3, -2, 7]],
        prod(ring(3).gens()) ** 300 + ring(3).gen() ** 1000,
    )
    assert integral_points_sum(LinearSystem(ieqs), f) == total(f, points_in(ieqs, [], [], [range(5)] * 3))


@given(st.lists(vectors(3, -4, 4), min_size=1, max_size=7), st.integers(1, 3), weights(3))
def test_hulls(corners, denominator, f):
    H = ConvexHull([[QQ((a, denominator)) for a in corner] for corner in corners])
    assert integral_points_sum(H, f) == total(f, H.polyhedron().integral_points())


@pytest.mark.parametrize("algorithm", ["cones", "triangulation"])
@given(polytopes(), st.data())
def test_powers_that_may_meet_poles(algorithm, polytope, data):
    ieqs, eqns, points = polytope
    f = data.draw(pure_powers(len(ieqs[0]) - 1, 10))
    assert integral_points_sum(LinearSystem(ieqs, eqns), f, algorithm=algorithm) == total(f, points)


@given(st.integers(1, 4).flatmap(lambda d: polytopes(d, radius=2, slope=2)), st.data())
def test_nested_sums(polytope, data):
    ieqs, eqns, points = polytope
    S, f = LinearSystem(ieqs, eqns), data.draw(weights(len(ieqs[0]) - 1))
    try:
        small, large = (integral_points_sum(n * S, f, algorithm="nested") for n in (1, 10**20 + 1))
    except ValueError as error:
        assert "nested engine does not apply" in str(error)
        reject()
    assert small == total(f, points) and large == integral_points_sum((10**20 + 1) * S, f, algorithm="cones")


def test_a_degree_that_only_nested_sums_reach():
    # The chain 0 <= a <= b <= c <= d <= n, and a monomial of more than a million divisors.
    n, exponents = 50, (31, 33, 32, 30)
    chain = LinearSystem([[0, 1, 0, 0, 0], [0, -1, 1, 0, 0], [0, 0, -1, 1, 0], [0, 0, 0, -1, 1], [n, 0, 0, 0, -1]])
    sums = [1] * (n + 1)
    for m in exponents:
        sums = list(accumulate(value * k**m for k, value in enumerate(sums)))
    assert integral_points_sum(chain, ring(4).monomial(*exponents)) == sums[-1]


def test_a_sparse_weight_of_high_degree():
    n, f = 40, x**70 * y**3 - y**100
    points = [(a, b) for a in range(n) for b in range(n) if 2 * a + 3 * b < n]
    triangle = LinearSystem([[0, 1, 0], [0, 0, 1], [n - 1, -2, -3]])
    assert integral_points_sum(triangle, f, algorithm="cones") == total(f, points)


def test_a_product_of_linear_forms_in_many_variables():
    # Each form is constant on the tables, so the sum is a multiple of the count.
    rows, columns = [220, 215, 93, 64], [108, 286, 71, 127]
    tables, forms = examples.contingency_tables(rows, columns), image(examples.table_matrix(4, 4), ring(16).gens())
    f = Factorization([(forms[0], 9), (forms[5] - 1, 8), (forms[2] + forms[7], 7)])
    assert integral_points_sum(tables, f) == 220**9 * 285**8 * 220**7 * integral_points_count(tables)


def test_moments_in_many_variables():
    # 60 dice that show 210: each has the mean 7/2. And an entry of a square has the mean of its line.
    dice, faces = LinearSystem(box([1] * 60, [6] * 60), [[-210, *[1] * 60]]), ring(60).gens()
    assert integral_points_sum(dice, faces[7] * sum(faces)) == 735 * integral_points_count(dice)
    squares = 2 * examples.semi_magic_squares(7)
    assert integral_points_sum(squares, ring(49).gen(9)) == QQ(2) / 7 * integral_points_count(squares)


def test_long_runs_are_not_listed():
    strip = LinearSystem([*box([0, 0], [10**30, 2]), [10**30, -1, -7]])
    assert integral_points_sum(strip, x**9 * y, algorithm="enumeration") == integral_points_sum(
        strip, x**9 * y, algorithm="cones"
    )


def test_a_binomial_coefficient_counts_more_variables():
    n = 10**25
    f = prod(ring(3).gen(1) + k for k in range(1, 13)) / prod(range(1, 13))
    assert integral_points_sum(examples.knapsack([1, 1, 1], n), f) == comb(n + 14, 14)


@pytest.mark.parametrize("algorithm", [None, "cones", "triangulation"])
@given(st.integers(1, 3).flatmap(lambda d: polytopes(d, radius=1, slope=2)), st.booleans(), st.data())
def test_series_against_lists(algorithm, polytope, has_strict, data):
    ieqs, eqns, _ = polytope
    d = len(ieqs[0]) - 1
    strict = [ieqs.pop()] if has_strict and algorithm != "triangulation" else []
    S, f = LinearSystem(ieqs, eqns, strict=strict), data.draw(weights(d, 2))
    sums = [total(f, points_in(ieqs, eqns, strict, [range(-n, n + 1)] * d, n)) for n in range(5)]
    if not ehrhart_series(S):
        sums[0] = 0
    assert expansion(ehrhart_series(S, weight=f, algorithm=algorithm), 5) == sums
    q = ehrhart_quasipolynomial(S, weight=f, algorithm=algorithm)
    assert list(map(q, range(5))) == sums and q(10**9 + 1) == integral_points_sum((10**9 + 1) * S, f)
    assert loads(dumps(q)) == q and loads(dumps(q))(7) == q(7)


def test_a_weighted_quasipolynomial_with_a_huge_period():
    m, a = 10**18, ring(1).gen()
    q = ehrhart_quasipolynomial(LinearSystem([[0, 1], [1, -m]]), weight=a)
    assert (q(100 * m + 5), q.period(), q.degree()) == (5050, m, 2)
    assert q == ehrhart_quasipolynomial(LinearSystem([[0, -1], [1, m]]), weight=-a)
    assert q != ehrhart_quasipolynomial(LinearSystem([[0, 1], [1, -m]]), weight=a**2)
    with pytest.raises(ValueError, match="too large"):
        ehrhart_series(LinearSystem([[0, 1], [1, -m]]), weight=a)


def test_a_weight_that_cancels():
    a, nothing = ring(1).gen(), ehrhart_quasipolynomial(LinearSystem([[-1, 0]]))
    for m in 3, 10**18:
        q = ehrhart_quasipolynomial(LinearSystem([[1, m], [1, -m]]), weight=a**3)
        assert q == nothing and hash(q) == hash(nothing) and q(10**30) == 0 and q.period() == 1
    assert ehrhart_series(SQUARE, weight=0) == 0 == ehrhart_series(SQUARE, weight=x - y)
    assert ehrhart_quasipolynomial(SQUARE, weight=1) == ehrhart_quasipolynomial(SQUARE)


@given(polytopes(2), polytopes(2), weights(2))
def test_elements(first, second, f):
    g, h = (short_generating_function(LinearSystem(*polytope[:2])) for polytope in (first, second))
    assert g.sum(f) == retyped(g).sum(f) == total(f, first[2])
    assert g.union(h).sum(f) == total(f, first[2] | second[2])
    assert (g / 3 - 2 * h).sum(f, threads=2) == total(f, first[2]) / QQ(3) - 2 * total(f, second[2])


def test_elements_with_parameters_and_in_other_directions():
    K = PolynomialRing(QQ, "q")
    q, t, a = K.gen(), ShortRationalFunctionRing(K, "t", [-1]).gen(), ring(1).gen()
    assert (q * (1 - t**100) / (1 - t) + t**-3).sum(a) == 4950 * q - 3
    assert t.parent().zero().sum(a).parent() is K


def test_a_basis_too_long_to_list():
    m = 10**20
    g = ShortToricIdeal(examples.paper_matrix(m)).groebner_basis("lex").generating_function()
    assert g.sum(sum(ring(8).gens()[:4])) == retyped(g).sum(sum(ring(8).gens()[:4])) == 2 + (m - 1) ** 2


def test_kinds_of_weights_and_of_answers():
    assert [integral_points_sum(SQUARE, f) for f in (0, 3, QQ(1) / 8, 2 * x / (x + x), x.parent()(5))] == [
        0,
        12,
        0.5,
        4,
        20,
    ]
    assert type(integral_points_sum(SQUARE, x / 2)) is Integer
    assert integral_points_sum(LinearSystem(box([0], [3])), PolynomialRing(Integer(0).parent(), "a").gen() ** 2) == 14
    assert integral_points_sum(LinearSystem(ambient_dim=0), 7) == 7
    assert integral_points_sum(LinearSystem([[-1, 3, -3], [2, -3, 3]]), x) == 0  # unbounded, with no lattice point


@pytest.mark.parametrize(
    ("f", "error", "cause"),
    [
        (1 / (1 + x), TypeError, "polynomial"),
        ("x", TypeError, "polynomial"),
        (0.1, TypeError, "weight"),
        (lambda a, b: a, TypeError, "polynomial"),
        (PolynomialRing(GF(5), "a,b").gen(), TypeError, "ZZ or QQ"),
        (Factorization([(x, -1)]), TypeError, "negative exponent"),
        (ring(3).gen(), ValueError, "3 variables"),
        (x**1001, ValueError, "limit is 1000"),
        (Factorization([(x + y, 10**30)]), ValueError, "limit is 1000"),
    ],
)
def test_bad_weights(f, error, cause):
    calls = (
        integral_points_sum,
        lambda P, f: ehrhart_series(P, weight=f),
        lambda P, f: short_generating_function(P).sum(f),
    )
    for call in calls:
        with pytest.raises(error, match=cause):
            call(SQUARE, f)


def test_infinite_sums():
    quadrant = LinearSystem([[0, 1, 0], [0, 0, 1]])
    for call in lambda: integral_points_sum(quadrant, x), lambda: short_generating_function(quadrant).sum(x):
        with pytest.raises(ValueError, match="infinite"):
            call()


def test_a_weight_of_too_many_powers_is_refused():
    with pytest.raises(ValueError, match="powers of linear forms"):
        integral_points_sum(examples.knapsack(range(1, 13), 10**9), prod(ring(12).gens()) ** 9)
