"""The recursion's tables in every form, against brute force. It needs no Sage, so the sanitizers can run it."""

from itertools import product
from math import comb
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import box, image, polytopes, vectors
from sparse_systems import coefficients, sparse_systems

from sage_toric_short import kernel
from sage_toric_short.polyhedra.piece import Piece

FORMS = ("dense", "sparse", "alternate")


def counts_in_every_form(ieqs, eqns, order):
    piece = Piece.of(len(order), ieqs, eqns)
    return {kernel.count_in_form(piece, order, form, parts) for form in FORMS for parts in (1, 3)}


@given(st.one_of(sparse_systems(), polytopes()), st.randoms())
def test_every_form_of_table_in_any_order(system, random):
    ieqs, eqns, points = system
    size = len(ieqs[0]) - 1
    assert counts_in_every_form(ieqs, eqns, random.sample(range(size), size)) == {len(points)}


@given(polytopes(dimension=3, radius=6, slope=5), st.permutations(range(3)))
def test_long_lines_with_several_slopes(system, order):
    ieqs, eqns, points = system
    assert counts_in_every_form(ieqs, eqns, order) == {len(points)}


@pytest.mark.parametrize("seed", range(4))
def test_counts_of_many_words(seed):
    random = Random(seed)
    weights = [random.choice((-1, 1)) * random.randint(1, 9) for _ in range(90)]
    bounds = [random.randint(1, 7) for _ in weights]
    ways, rows, order = coefficients(weights, bounds), box([0] * 90, bounds), list(range(90))
    total = random.randint(-50, 50)
    assert ways[total] > 2**128
    assert counts_in_every_form(rows, [[-total, *weights]], order) == {ways[total]}
    above = sum(value for degree, value in ways.items() if degree >= total)
    assert counts_in_every_form([*rows, [-total, *weights]], [], order) == {above}


@pytest.mark.parametrize("digits", [3, 9, 12, 14])
def test_a_last_variable_with_a_long_range(digits):
    """Each count is then multiplied by a long number, for which the digits must leave room."""
    size, most = 70, 10**digits
    rows = [*box([0] * (size + 1), [1] * size + [most]), [0, *[-1] * size, 1]]
    expected = sum(comb(size, k) * (most - k + 1) for k in range(size + 1))
    assert counts_in_every_form(rows, [], list(range(size + 1))) == {expected}


@given(st.data())
def test_coefficients_at_the_edge_of_a_word(data):
    """A plan may be declined, but none may overflow."""
    size, bits = data.draw(st.integers(3, 6)), data.draw(st.sampled_from((20, 30, 54, 56, 57, 58, 62)))
    entries = st.one_of(st.integers(-2, 2), st.integers(2 ** (bits - 1), 2**bits), st.just(-(2**bits)))
    forms = data.draw(st.lists(st.lists(entries, min_size=size, max_size=size), min_size=1, max_size=3))
    inner = data.draw(vectors(size, 0, 2))
    rows = [[-value, *form] for value, form in zip(image(forms, inner), forms)]
    split = data.draw(st.integers(0, 1))
    ieqs, eqns = box([0] * size, [2] * size) + rows[split:], rows[:split]
    cube = product(range(3), repeat=size)
    points = [a for a in cube if min(image(ieqs, (1, *a))) >= 0 and not any(image(eqns, (1, *a)))]
    assert counts_in_every_form(ieqs, eqns, data.draw(st.permutations(range(size)))) <= {len(points), None}
    piece = Piece.of(size, ieqs, eqns)
    ranks = kernel.unranker(piece, 1e6)
    assert ranks is None or sorted(ranks.points(0, 1000)) == points
    assert sorted(kernel.descent(piece).points(1000)) == points and kernel.count(piece, 2) == len(points)
