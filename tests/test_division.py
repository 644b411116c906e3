"""Normal forms, standard monomials, fibres and integer programs."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import by_division, divides, fibre, image, ints, pairs, pointed_matrices, toric_matrices, vectors
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ

from sage_toric_short import ShortRationalFunctionRing, ShortToricIdeal, examples, kernel

orders = st.sampled_from(["lex", "degrevlex"])


def check_division(G, a):
    basis = pairs(G)
    reducers, normal = [(u, v) for u, v in basis if divides(u, a)], by_division(basis, a)
    assert ints(G.normal_form(a)) == normal and G.number_of_reducers(a) == len(reducers)
    assert ints(G.reduce_once(a)) in ([tuple(p - q + r for p, q, r in zip(a, *pair)) for pair in reducers] or [a])
    assert G.is_normal(a) == (a in G.standard_monomials()) == (a not in G.nonstandard_monomials()) == (not reducers)
    H = G.normal_form_function()
    assert a + normal in H and (a + a in H) == (not reducers)


@given(st.data(), toric_matrices(), orders)
def test_division_by_listed_bases(data, A, order):
    check_division(ShortToricIdeal(A).groebner_basis(order), tuple(data.draw(vectors(len(A[0]), 0, 6))))


@pytest.fixture(params=[[0, 1, 99, 100], [0, 1, 2, 29, 30]], ids=["rank 2", "rank 3"])
def short_basis(either_way_to_divide, request):
    return ShortToricIdeal(examples.monomial_curve(request.param)).groebner_basis("lex", "short")


@given(st.data())
def test_division_by_short_bases(short_basis, data):
    exponents = st.sampled_from([0, 0, 1, 2, 13, 14, 15, 28, 50, 98, 99])
    check_division(short_basis, tuple(data.draw(exponents) for _ in short_basis._names))


@given(st.data(), toric_matrices(), orders)
def test_division_by_digits_is_the_integer_program(data, A, order):
    G, a = ShortToricIdeal(A).groebner_basis(order), tuple(data.draw(vectors(len(A[0]), 0, 2**130)))
    assert ints(G.normal_form(a)) == kernel.minimize(G._division.lattice.fibre_through(a), G._division.order)[1]


def test_kinds_of_monomial():
    G = ShortToricIdeal([[1, 1, 1], [0, 1, 2]]).groebner_basis("lex")
    a, b, c = PolynomialRing(QQ, "a,b,c").gens()
    x, y, z = ShortRationalFunctionRing(QQ, "x,y,z").gens()
    assert G.normal_form(a**2 * c) == a * b**2 and G.reduce(a * c - b**2) == 0 and G.reduce(7) == 7
    assert G.normal_form((x * z) ** 10**30) == y ** (2 * 10**30)
    for bad, cause in (a + b, "not a monomial"), ((a * c) ** 20000, "exponents"), ([1, -1, 0], "negative"):
        with pytest.raises(ValueError, match=cause):
            G.normal_form(bad)


@given(st.data(), pointed_matrices())
def test_fibres_and_integer_programs(data, A):
    size, I = len(A[0]), ShortToricIdeal(A)
    b = image(A, data.draw(vectors(size, 0, 1)))
    b, cost = (b[0] + data.draw(st.integers(0, 1)), *b[1:]), data.draw(vectors(size, -5, 5))
    points = fibre(A, b)
    assert set(map(ints, I.fiber(b))) == points and (b in I.hilbert_series()) == bool(points)
    if points:
        assert ints(I.minimize(cost, b)) == min(points, key=lambda u: (image([cost], u), u))
    else:
        with pytest.raises(ValueError, match="infeasible"):
            I.minimize(cost, b)


def test_infinite_fibres():
    I = ShortToricIdeal([[2, -4]])
    assert ints(I.minimize([0, 0], [6])) == (3, 0) and (7, 2) in I.fiber([6])
    for b, verdict in ([6], "unbounded"), ([5], "infeasible"):
        with pytest.raises(ValueError, match=verdict):
            I.minimize([-1, 0], b)
    with pytest.raises(ValueError, match="line"):
        I.hilbert_series()


@given(pointed_matrices(most_columns=5, high=4))
def test_graded_hilbert_series(either_way_to_divide, A):
    reached = {(0,) * len(A)}
    for _ in range(10):
        reached |= {tuple(map(sum, zip(b, column))) for b in reached for column in zip(*A) if b[0] < 10}
    series = ShortToricIdeal([[0, *row] for row in A]).hilbert_series([1, 0][: len(A)])
    expansion = PowerSeriesRing(QQ, "t", default_prec=10)(series)
    assert [expansion[n] for n in range(10)] == [sum(b[0] == n for b in reached) for n in range(10)]
