"""Ideals of lattices that need not be saturated, against Sage's engine and brute force."""

import pickle
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import divides, halves, image, matrices, pairs, vectors
from sage.matrix.constructor import matrix
from sage.misc.persist import dumps, loads
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.schemes.toric.ideal import ToricIdeal

from sage_toric_short import ShortLatticeIdeal, ShortToricIdeal
from sage_toric_short.toric import four_ti_two

lattices = st.integers(1, 3).flatmap(lambda rows: matrices(rows, 3, -3, 3))


def by_singular(rows, order):
    ring = PolynomialRing(QQ, len(rows[0]), "z")
    ideal = ring.ideal([ring.monomial(*u) - ring.monomial(*v) for u, v in map(halves, rows)])
    for variable in ring.gens():
        ideal = ideal.saturation(ring.ideal(variable))[0]
    return ideal.change_ring(ring.change_ring(order=order))


def by_every_route(basis):
    found = [pairs(basis(algorithm)) for algorithm in ("short", "listed", None)]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(four_ti_two, "programs", lambda: None)
        assert found == [pairs(basis("listed"))] * 3
    return found[0]


@given(lattices, st.sampled_from(["lex", "degrevlex"]), vectors(3, 0, 9))
def test_groebner_basis(rows, order, exponent):
    I, J = ShortLatticeIdeal(rows), by_singular(rows, order)
    expected = sorted((tuple(g.lm().degrees()), tuple((g.lm() - g).degrees())) for g in J.groebner_basis() if g)
    assert by_every_route(lambda algorithm: I.groebner_basis(order, algorithm)) == expected
    G = loads(dumps(I.groebner_basis(order)))
    assert tuple(G.normal_form(exponent)) == tuple(J.reduce(J.ring().monomial(*exponent)).degrees())
    assert I == J


@given(st.integers(1, 2).flatmap(lambda rows: matrices(rows, 2, -3, 3)))
def test_graver_basis(rows):
    sums = {image(list(zip(*rows)), factors) for factors in product(range(-6, 7), repeat=len(rows))}
    least = []
    for move in sorted(filter(any, sums), key=lambda move: sum(map(abs, move))):
        if not any(divides(u + v, sum(halves(move), ())) for u, v in least):
            least.append(halves(move))
    assert by_every_route(ShortLatticeIdeal(rows).graver_basis) == sorted((u, v) for u, v in least if u > v)


@given(lattices)
def test_a_minimal_markov_basis(rows):
    rows = [[*row, -sum(row)] for row in rows]
    J, basis = by_singular(rows, "degrevlex"), ShortLatticeIdeal(rows).markov_basis(minimal=True).binomials()
    assert J.ring().ideal(basis or [0]) == J
    assert all(p not in J.ring().ideal([q for q in basis if q != p] or [0]) for p in basis)


@given(lattices, vectors(3, 0, 4), vectors(3, 0, 4))
def test_membership(rows, u, v):
    ring = (I := ShortLatticeIdeal(rows)).ring()
    assert (ring.monomial(*u) - ring.monomial(*v) in I) == (vector(u) - vector(v) in (ZZ**3).span(rows))


def test_a_long_basis_is_short():
    m = 10**30
    moves = matrix([[m, m - 1, 1, 0], [0, 1, m - 1, m]]).right_kernel_matrix()
    assert ShortLatticeIdeal(3 * moves).groebner_basis("lex").cardinality() == m


def test_it_is_toric_only_if_saturated():
    conic, doubled = ShortLatticeIdeal((ZZ**3).span([[1, -2, 1]])), ShortLatticeIdeal([[2, -4, 2]])
    assert conic == ShortLatticeIdeal([[2, -4, 2], [3, -6, 3]]) != doubled
    assert conic == ShortToricIdeal([[1, 1, 1], [0, 1, 2]]) == conic.groebner_basis().toric_ideal()
    for convert in ToricIdeal, lambda G: G.toric_ideal():
        with pytest.raises(ValueError, match="not saturated"):
            convert(doubled.groebner_basis())


@pytest.mark.parametrize("basis", [[], [[]], [[1, 2], [1]], [[0.5]], QQ**2, "12"])
def test_bad_input(basis):
    with pytest.raises((TypeError, ValueError), match="basis|lattice"):
        ShortLatticeIdeal(basis)


def stored_objects():
    I = ShortLatticeIdeal([[2, 0], [1, 3]], names="x,y")
    return I, I.groebner_basis("lex"), ShortLatticeIdeal(matrix(ZZ, 0, 2), base_ring=ZZ)


def test_what_was_stored_opens():
    old = pickle.loads((Path(__file__).parent / "stored" / "lattice-ideal-1.pickle").read_bytes())
    assert old == stored_objects() == loads(dumps(old))
    assert [thing.ring() for thing in old] == [thing.ring() for thing in stored_objects()]
    assert tuple(old[1].normal_form([3, 4])) == (0, 1)
