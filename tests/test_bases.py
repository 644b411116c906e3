"""Groebner, Graver and Markov bases, by every route, against Sage's engine and brute force."""

from itertools import islice, product

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from oracles import (
    divides,
    encodes,
    fibre,
    halves,
    image,
    ints,
    matrices,
    pairs,
    pointed_matrices,
    toric_matrices,
    vectors,
)
from sage.matrix.constructor import matrix
from sage.rings.infinity import Infinity
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder
from sage.rings.rational_field import QQ

from sage_toric_short import ShortToricIdeal, examples, kernel
from sage_toric_short.polyhedra.projection import signed_parts
from sage_toric_short.polyhedra.region import Region
from sage_toric_short.toric import four_ti_two, listed, markov, short
from sage_toric_short.toric.parts import Parts

CUBIC = examples.monomial_curve(range(4))


def five(m):
    return examples.monomial_curve([0, 1, 2, m - 1, m])


def six(m):
    return examples.monomial_curve([0, 1, 2, m - 2, m - 1, m])


def refined_graver(I):
    return set(
        Parts.from_kernel(2 * I._lattice.size, *kernel.graver_parts(I._lattice.basis, I._lattice.rank, False, None))
    )


def without_4ti2(call):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(four_ti_two, "programs", lambda: None)
        return call()


@st.composite
def orders(draw, size):
    choices = [TermOrder(name, size) for name in ("lex", "deglex", "degrevlex", "invlex")]
    choices += [TermOrder(name, tuple(draw(vectors(size, 1, 5)))) for name in ("wdegrevlex", "wdeglex")]
    if size > 2:
        choices.append(TermOrder("degrevlex", 2) + TermOrder("deglex", size - 2))
    return draw(st.sampled_from(choices))


def by_singular(A, order):
    """Saturate the ideal of a lattice basis, and ask Sage's engine."""
    ring = PolynomialRing(QQ, len(A[0]), "z")
    moves = matrix(A).right_kernel_matrix().LLL()
    ideal = ring.ideal([ring.monomial(*u) - ring.monomial(*v) for u, v in map(halves, moves)] or [0])
    for variable in ring.gens():
        ideal = ideal.saturation(ring.ideal(variable))[0]
    basis = ideal.change_ring(ring.change_ring(order=order)).groebner_basis()
    return sorted((tuple(g.lm().degrees()), tuple((g.lm() - g).degrees())) for g in basis if g)


@given(st.data(), toric_matrices())
def test_groebner_basis(data, A):
    order, I = data.draw(orders(len(A[0]))), ShortToricIdeal(A)
    expected = by_singular(A, order)
    for algorithm in "short", "listed", None:
        assert pairs(I.groebner_basis(order, algorithm)) == expected
    assert pairs(without_4ti2(lambda: I.groebner_basis(order, "listed"))) == expected
    assert encodes(I.groebner_basis(order).generating_function(), [u + v for u, v in expected])


@given(st.data(), st.sampled_from([(1, 4, 90), (2, 4, 60), (2, 5, 14), (1, 5, 25), (2, 6, 4)]))
def test_short_and_listed_agree_on_longer_bases(data, shape):
    rows, columns, high = shape
    I = ShortToricIdeal(data.draw(matrices(rows, columns, -high // 4, high)))
    order = data.draw(st.one_of(st.just("lex"), st.just("degrevlex"), matrices(1, columns, 0, 9)))
    assert pairs(I.groebner_basis(order, "short")) == pairs(I.groebner_basis(order, "listed"))
    assert pairs(I.graver_basis("short")) == pairs(I.graver_basis("listed"))


@given(vectors(3, 1, 9), st.integers(20, 60), st.sampled_from(["lex", "degrevlex"]))
def test_short_and_listed_agree_on_long_families(offsets, m, order):
    I = ShortToricIdeal(examples.monomial_curve([0, offsets[0], offsets[1], m - offsets[2], m]))
    assert pairs(I.groebner_basis(order, "short")) == pairs(I.groebner_basis(order, "listed"))


@given(st.data(), st.sampled_from([(1, 4, 900), (2, 5, 200), (2, 6, 9)]), st.integers(1, 40))
def test_refinement_mends_an_unfinished_completion(data, shape, budget):
    rows, columns, high = shape
    I = ShortToricIdeal(data.draw(matrices(rows, columns, -high // 9, high)))
    order = data.draw(st.sampled_from(["lex", "degrevlex"]))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(short, "_budget", lambda lattice: budget)
        patch.setattr(short, "_FEW_SEEDS", data.draw(st.sampled_from([0, budget])))
        assert pairs(I.groebner_basis(order, "short")) == pairs(I.groebner_basis(order, "listed"))


@pytest.mark.parametrize("exponents", [[0, 1, 2, 16, 17, 18], [0, 2, 5, 37, 39, 40], [0, 1, 16, 17, 48, 50]])
def test_sliding_witnesses(exponents, monkeypatch):
    monkeypatch.setattr(short, "_budget", lambda lattice: 1)
    I = ShortToricIdeal(examples.monomial_curve(exponents))
    assert refined_graver(I) == set(I.graver_basis("short")._region) == set(I.graver_basis("listed")._region)
    assert pairs(I.groebner_basis("lex", "short")) == pairs(I.groebner_basis("lex", "listed"))


@given(st.data(), st.sampled_from([(1, 5, 60), (2, 6, 5), (3, 7, 2), (1, 6, 9), (2, 7, 1)]))
def test_triangulated_cells(data, shape):
    rows, columns, high = shape
    I = ShortToricIdeal(data.draw(matrices(rows, columns, -high, high)))
    assert sorted(I.graver_basis("short")._region) == sorted(refined_graver(I))


def test_a_completion_that_leaps(monkeypatch):
    I = ShortToricIdeal(examples.monomial_curve([0, 1, 3999, 4000, 123456789]))
    assert not listed.own_groebner(I._lattice, I._cheap_order(), None, 10**6)[1]
    monkeypatch.setattr(short, "_budget", lambda lattice: 1)
    refined = set(I.markov_basis(algorithm="short")._region)
    monkeypatch.setattr(short, "_budget", lambda lattice: 10**6)
    monkeypatch.setattr(short, "_FEW_SEEDS", 0)
    assert set(I.markov_basis(algorithm="short")._region) == refined


@given(st.integers(20, 60), st.integers(1, 10**5), st.integers(1, 10**5), st.sampled_from(["lex", "degrevlex"]))
def test_entries_of_several_scales(m, a, b, order):
    I = ShortToricIdeal([[1, 1, 1, 1, a], [0, 1, m - 1, m, b]])
    completed = I.groebner_basis(order, "short")
    assume(completed.cardinality() < 2000)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(short, "_budget", lambda lattice: 1)
        refined = I.groebner_basis(order, "short")
    assert set(refined._region) == set(completed._region) == set(I.groebner_basis(order, "listed")._region)


def test_long_families_among_isolated_elements():
    m = 10**12
    I = ShortToricIdeal([[1, 1, 1, 1, 3045941234567891], [0, 1, m - 1, m, 8620981234567893]])
    G = I.groebner_basis("lex", "short")
    assert G.cardinality() > m and len(G._region.pieces) < 3000
    for piece in G._region.pieces[::10]:
        pair = Region(10, [piece]).some_point()
        assert ints(G.normal_form(pair[:5])) == pair[5:] and G.number_of_reducers(pair[:5]) == 1


def test_the_pieces_of_a_graver_basis_do_not_grow():
    bases = [ShortToricIdeal(six(m)).graver_basis("short") for m in (1000, 10**12, 10**40)]
    assert bases[0].cardinality() == 166668515 and all(len(B._region.pieces) < 100 for B in bases)


@given(matrices(2, 4, -(10**9), 10**9), st.sampled_from(["lex", "degrevlex"]))
def test_the_closed_form_is_the_general_method(A, order):
    G = ShortToricIdeal(A).groebner_basis(order, "short")
    lattice = G._division.lattice
    found = kernel.groebner_pieces(lattice.basis, lattice.forms(G._division.order), lattice.rank, False, None)
    general = type(G).__base__("Set", G._names, Region(8, signed_parts(lattice.basis, lattice.rank, found)))
    assert general.generating_function() == G.generating_function()


@given(toric_matrices(low=-2, high=3))
def test_graver_basis(A):
    I, size = ShortToricIdeal(A), len(A[0])
    found = pairs(I.graver_basis("short"))
    assert found == pairs(I.graver_basis()) == pairs(without_4ti2(lambda: I.graver_basis("listed")))
    moves = [sum(halves(v), ()) for v in product(range(-3, 4), repeat=size) if any(v) and not any(image(A, v))]
    minimal = [w for w in moves if w[:size] > w[size:] and sum(divides(other, w) for other in moves) == 1]
    assert sorted(minimal) == [u + v for u, v in found if max(u + v) <= 3]


def components(points):
    """The number of classes of monomials that are joined by shared variables."""
    classes = []
    for point in points:
        support = {i for i, entry in enumerate(point) if entry}
        classes = [c for c in classes if not c & support] + [support.union(*(c for c in classes if c & support))]
    return len(classes)


@given(pointed_matrices(most_columns=5))
def test_minimal_markov_basis(A):
    I = ShortToricIdeal(A)
    G, minimal = I.markov_basis(), I.markov_basis(minimal=True)
    degrees = {image(A, u) for u, _ in pairs(G)}
    assert minimal.ideal() == G.ideal() == G.ideal().ring().ideal(I.groebner_basis().binomials())
    if max((b[0] for b in degrees), default=0) < 25:
        assert minimal.cardinality() == sum(components(fibre(A, b)) - 1 for b in degrees)
    assert set(markov.minimal_by_chains(I._lattice, I._cheap_order(), G._region)) == set(minimal._region)


@pytest.mark.parametrize(
    "exponents", [[0, 1, 199, 200], [0, 1, 2, 299, 300], [0, 3, 7, 995, 1000], [1, 0, 2, 400, 399]]
)
def test_chains_on_long_families(exponents):
    I = ShortToricIdeal(examples.monomial_curve(exponents))
    by_chains = markov.minimal_by_chains(I._lattice, I._cheap_order(), I.markov_basis(algorithm="short")._region)
    assert set(by_chains) == set(I.markov_basis(minimal=True)._region)


def test_bases_too_long_to_list():
    m = 10**30
    curve = ShortToricIdeal(examples.paper_matrix(m))
    assert curve.groebner_basis("lex").cardinality() == curve.markov_basis(minimal=True).cardinality() == m
    assert len(curve.groebner_basis("lex").generating_function().terms()) < 10
    assert len(set(islice(curve.graver_basis(), 100))) == 100
    for threads in 1, 2:
        assert ShortToricIdeal(five(m)).groebner_basis("lex", threads=threads).cardinality() == m * m // 4 - m // 2 + 4
    assert ShortToricIdeal(five(m)).graver_basis().cardinality() == m * m // 2 + m // 2 + 6


def test_tables_of_high_rank():
    I = ShortToricIdeal(examples.table_matrix(3, 3, 3))
    assert I.markov_basis(minimal=True).cardinality() == 81
    assert without_4ti2(lambda: I.markov_basis(minimal=True, threads=1)) == I.markov_basis(minimal=True)


@given(toric_matrices(most_rank=2, low=-2, high=3), st.integers(0, 2), st.integers(0, 4))
def test_all_binomials(A, bound, degree):
    I, monomials = ShortToricIdeal(A), list(product(range(bound + 1), repeat=len(A[0])))
    every = [(u, v) for u in monomials for v in monomials if image(A, u) == image(A, v)]
    assert pairs(I.binomials(bound)) == every
    assert pairs(I.binomials(bound, degree, "lex")) == [
        (u, v) for u, v in every if u > v and max(sum(u), sum(v)) <= degree
    ]


def test_all_binomials_with_no_bound():
    B = ShortToricIdeal([[1, 2]]).binomials(order="lex")
    assert B.cardinality() == Infinity
    assert ((2, 0), (0, 1)) in pairs(islice(B, 10)) and len(set(islice(B, 50))) == 50


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ShortToricIdeal([[1, 2], [3]]), "row 1"),
        (lambda: ShortToricIdeal([]), "column"),
        (lambda: ShortToricIdeal(CUBIC).groebner_basis("neglex"), "not a term order"),
        (lambda: ShortToricIdeal(CUBIC).groebner_basis("alphabetical"), "order"),
        (lambda: ShortToricIdeal(CUBIC).groebner_basis(TermOrder("lex", 3)), "3 variables"),
        (lambda: ShortToricIdeal(CUBIC).groebner_basis(algorithm="fast"), "algorithm"),
        (lambda: ShortToricIdeal(CUBIC).binomials(bound=-1), "negative"),
        (lambda: ShortToricIdeal(CUBIC).binomials().random_element(), "infinite"),
        (lambda: ShortToricIdeal([[1, -1]]).markov_basis(minimal=True), "pointed"),
        (lambda: ShortToricIdeal([[1, 2**16 + 1]]).groebner_basis().binomials(), "exponents"),
        (lambda: ShortToricIdeal([[1, 2**16 + 1]]).toric_ideal(), "exponents"),
        (lambda: ShortToricIdeal(examples.paper_matrix(10**9)).graver_basis().ideal(), "1000000002"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
