"""Ideals and bases beside Sage's, and seeded draws."""

# ruff: noqa: SIM300  (which side of == an object stands on is part of the test)

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import halves, ints, matrices, polytopes, vectors
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.misc.persist import dumps, loads
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.schemes.toric.ideal import ToricIdeal

from sage_toric_short import LinearSystem, ShortRationalFunctionRing, ShortToricIdeal, examples
from sage_toric_short.polyhedra import ranking
from sage_toric_short.polyhedra.description import as_piece
from sage_toric_short.polyhedra.region import Region

CUBIC = [[1, 1, 1, 1], [0, 1, 2, 3]]
N = 10**20


def saturated(A, ring):
    moves = [ring.monomial(*u) - ring.monomial(*v) for u, v in map(halves, matrix(ZZ, A).right_kernel().basis())]
    return ring.ideal(ring.ideal(moves).saturation(ring.ideal(ring.prod(ring.gens())))[0].gens())


@given(
    matrices(2, 4, -2, 2),
    st.sampled_from([QQ, GF(2), GF(7)]),
    st.sampled_from(["lex", "degrevlex"]),
    st.lists(st.tuples(st.integers(-2, 2), vectors(4, 0, 3)), max_size=3),
)
def test_any_matrix(A, field, order, terms):
    ring = PolynomialRing(field, "a,b,c,d", order=order)
    I, J = ShortToricIdeal(A, polynomial_ring=ring), saturated(A, ring)
    G = I.groebner_basis(order)
    assert I.ring() is G.ring() is I.toric_ideal().ring() is ring
    assert I == J and J == I and I.toric_ideal() == G.toric_ideal() == ring.ideal(I.gens()) == J
    basis = list(J.groebner_basis())
    assert G == basis[::-1] and J.groebner_basis() == G and G != [*basis, ring.gen()]
    assert I != J + ring.ideal(ring.gen())
    if not J.is_zero():
        assert G != basis[1:] and I != ring.ideal([ring.gen() * p for p in basis])
        assert all(p in G and ring.gen() * p not in G for p in basis)
    p = sum((c * ring.monomial(*a) for c, a in terms), ring.zero())
    assert (p in I) == (p in J) and p - J.reduce(p) in I and G.reduce(p) == J.reduce(p)


@pytest.mark.parametrize(
    "ring",
    [QQ["z1,z0,z3,z2"], QQ["w,z3,z2,z1,z0"], QQ["z0,z1"]["z2,z3"], ShortRationalFunctionRing(QQ, "z3,z1,z0,z2")],
    ids=str,
)
def test_variables_match_by_name(ring):
    I = ShortToricIdeal(CUBIC)
    G = I.groebner_basis()
    assert G.reduce(ring("z1^2 + 3*z2^2")) == ring("z0*z2 + 3*z1*z3") and G.reduce(ring("z1")).parent() is ring
    assert G.normal_form(ring("z1^2")) == ring("z0*z2") and not G.is_normal(ring("z1*z2"))
    assert ring("z1^2 - z0*z2") in G and ring("z0*z2 - z1^2") not in G
    assert ring("z3*z1^2 - z0*z2*z3") in I and ring("z0^2 - z1*z2") not in I


def test_a_ring_that_lacks_variables():
    G = ShortToricIdeal(CUBIC).groebner_basis()
    assert G.reduce(QQ["z1"]("z1^2")) == G.ring()("z0*z2")


def test_membership_of_a_polynomial_too_long_to_list():
    I, (a, b, c, d) = ShortToricIdeal(CUBIC), ShortRationalFunctionRing(QQ, 4, "z").gens()
    long = (1 - d**N) / (1 - d)
    assert long * (b ** (2 * N) - (a * c) ** N) in I and long * (b - a) not in I
    assert b**2 / a - c not in I and (b**2 - a * c) / (1 - d) not in I


def test_what_an_ideal_is_made_from():
    R, square = ShortRationalFunctionRing(QQ, "x,y"), Polyhedron([(0, 0), (0, 1), (1, 0), (1, 1)])
    assert ShortToricIdeal(R(square)).A() == matrix([[0, 0, 1, 1], [0, 1, 0, 1]])
    assert ShortToricIdeal(square).A() == matrix([[1, 1, 1, 1], [0, 0, 1, 1], [0, 1, 0, 1]])
    assert R(square).toric_ideal() == ShortToricIdeal(R(square)) != ShortToricIdeal(square)
    J = ToricIdeal(matrix(CUBIC), names="w", base_ring=GF(5))
    assert ShortToricIdeal(J).ring() is ShortToricIdeal(CUBIC, "w", GF(5)).ring() is J.ring()
    assert ShortToricIdeal(CUBIC) != J and ToricIdeal(ShortToricIdeal(CUBIC).groebner_basis()) == ShortToricIdeal(CUBIC)
    assert ShortToricIdeal([[1, 2]]) == ShortToricIdeal([[2, 4], [-1, -2]]) != ShortToricIdeal([[2, 1]])


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: ToricIdeal(ShortToricIdeal([[1, -1]])), ValueError, "toric_ideal"),
        (lambda: ToricIdeal(ShortToricIdeal(examples.paper_matrix(N))), ValueError, "exponents"),
        (lambda: ShortToricIdeal(examples.paper_matrix(N)).gens(), ValueError, "too long"),
        (lambda: ShortToricIdeal(N * Polyhedron([[0], [1]])), ValueError, "limit"),
        (lambda: ShortToricIdeal(Polyhedron(rays=[[1]])), ValueError, "infinitely"),
        (lambda: ShortToricIdeal(CUBIC, names="a,b"), ValueError, "4 names"),
        (lambda: ShortToricIdeal(CUBIC, polynomial_ring=QQ["a,b"]), ValueError, "4 are needed"),
        (lambda: ShortToricIdeal(CUBIC, "w", polynomial_ring=QQ["a,b,c,d"]), ValueError, "either"),
        (lambda: "z0" in ShortToricIdeal(CUBIC), TypeError, "polynomials"),
    ],
)
def test_errors_name_their_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


@given(polytopes(dimension=2), polytopes(dimension=2))
def test_the_point_of_each_rank(first, second):
    regions = [Region(2, [as_piece(LinearSystem(ieqs, eqns))]) for ieqs, eqns, _ in (first, second)]
    union = regions[0].union(regions[1])
    solids = [(piece, size) for piece in union.solids if (size := Region(2, [piece]).count())]
    points = sorted({*first[2], *second[2]} | {(0, 99), (-99, 0)})
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ranking, "_LISTED_FOR_EACH_PIECE", 1)
        tree = ranking.Ranking(sorted([*union.points, (0, 99), (-99, 0)]), solids)
        assert [tree.point(rank) for rank in range(len(points))] == points


def test_seeded_draws_do_not_depend_on_the_algorithm():
    def draws(algorithm):
        I = ShortToricIdeal([[1] * 5, [0, 1, 2, 49, 50]])
        G = I.groebner_basis("lex", algorithm)
        sets = G, loads(dumps(G)), G.oriented("degrevlex"), I.markov_basis(algorithm=algorithm)
        functions = G.generating_function(), loads(dumps(G.generating_function()))
        set_random_seed(0)
        found = [tuple(map(ints, B.random_element())) for B in sets for _ in range(5)]
        return found + [ints(f.random_exponent()) for f in functions for _ in range(5)]

    assert draws("short") == draws("listed")
