"""A set answers without its terms: counts, membership, iteration by each method, and uniform draws."""

from collections import Counter
from itertools import islice, product
from math import comb
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import box, encodes, image, ints, polytopes
from sage.misc.misc_c import prod
from sage.misc.randstate import set_random_seed
from sage.rings.rational_field import QQ
from sparse_systems import sparse_systems, tables

from sage_toric_short import ConvexHull, LinearSystem, ShortRationalFunctionRing, examples, kernel
from sage_toric_short import short_generating_function as generating_function
from sage_toric_short.polyhedra import points, sampling
from sage_toric_short.polyhedra.piece import Piece


def piece_of(ieqs, eqns):
    return Piece.of(len(ieqs[0]) - 1, map(tuple, ieqs), map(tuple, eqns))


def is_point(ieqs, eqns, a):
    return min(image(ieqs, (1, *ints(a)))) >= 0 and not any(image(eqns, (1, *ints(a))))


@given(st.one_of(sparse_systems(), polytopes()))
def test_ranks_and_the_descent_give_each_point_once(system):
    ieqs, eqns, expected = system
    size = len(ieqs[0]) - 1
    shear = [(k, *(int(j >= k) for j in range(size))) for k in range(size)]
    piece, images = piece_of(ieqs, eqns).mapped(shear), sorted(image(shear, (1, *a)) for a in expected)
    ranks = kernel.unranker(piece, 1e7)
    assert ranks.size == len(expected) and sorted(ranks.points(0, len(expected) + 1)) == images
    descent = kernel.descent(piece)
    found = descent.points(len(expected) + 1)
    assert len(set(found)) == len(found) and set(found) <= set(images)
    assert not descent.is_finished() or len(found) == len(images)
    assert sorted(points.points_of(piece)) == images
    assert points.some_point(piece) in (images or [None])


@given(sparse_systems(), st.randoms())
def test_membership(system, random):
    ieqs, eqns, expected = system
    size = len(ieqs[0]) - 1
    # More variables make it a large piece, and a shift hides that its map is the identity.
    padded = [[row + [0] * 9 for row in rows] for rows in (ieqs, eqns)]
    padded[0] += [row[:1] + [0] * size + row[1:] for row in box([0] * 9, [1] * 9)]
    plain = piece_of(*padded)
    shifted = plain.mapped((5, *row[1:]) for row in plain.coordinates)
    for inner in random.sample(sorted(expected), min(3, len(expected))) or [(0,) * size]:
        for a in inner, (inner[0] + 1, *inner[1:]), (*inner[:-1], inner[-1] - 1):
            assert points.contains(plain, a + (1,) * 9) == (a in expected)
            assert points.contains(shifted, tuple(entry + 5 for entry in a + (1,) * 9)) == (a in expected)


@pytest.mark.parametrize("most_states", [0, 1e7], ids=["by slices", "by tables"])
def test_iteration_goes_on_where_the_descent_gives_up(most_states, monkeypatch):
    weights, total = [1009, 1511, 1777, 2003, 2411], 60000
    piece = Piece.of(5, box([0] * 5, [60] * 5), [(-total, *weights)])
    descent = kernel.descent(piece)
    assert descent.points(10**6) and not descent.is_finished()
    monkeypatch.setattr(points, "_PROMPT_STATES", 0)
    monkeypatch.setattr(points, "affordable_states", lambda piece: most_states)
    tails = [(total, ())]
    for weight in weights[1:]:
        tails = [(rest - weight * x, (*a, x)) for rest, a in tails for x in range(rest // weight + 1)]
    expected = sorted((rest // weights[0], *a) for rest, a in tails if rest % weights[0] == 0)
    assert sorted(points.points_of(piece)) == expected


@pytest.mark.parametrize(
    "system",
    [
        tables([10**20 + k for k in range(12)], [10**20 + k for k in range(12)]),
        tables([500] * 9, [450] * 10),
        (box([1] * 200, [10**9] * 200), [[-(10**11) - 7, *[1] * 200]]),
        (box([-(10**30)] * 100, [10**30] * 100), []),
    ],
    ids=["huge margins", "margins", "dice", "box"],
)
def test_first_points_in_any_dimension(system):
    f = generating_function(LinearSystem(*system))
    first = list(islice(f, 20))
    assert len(set(first)) == 20 and all(is_point(*system, a) and a in f for a in first)
    assert len(repr(f)) < 200 and f._series.known.terms is None


def test_the_terms_wait_and_keep_the_calls_threads(monkeypatch):
    calls = []

    def record(name, position):
        original = getattr(kernel, name)
        monkeypatch.setattr(kernel, name, lambda *args: calls.append((name, args[position])) or original(*args))

    record("generating_function", 2)
    record("count", 1)
    f = generating_function(examples.contingency_tables([2, 3, 2], [3, 1, 3]), threads=7)
    listed = list(map(ints, f))
    assert f.random_exponent() in f and f.count() == len(listed) and set(calls) == {("count", 7)}
    assert encodes(f, listed) and calls[-1] == ("generating_function", 7)
    calls.clear()
    assert (f & f).count() == len(listed) and set(calls) == {("count", 7)}


def test_small_sets_print_as_formulas():
    assert repr(generating_function(LinearSystem([[0, 1], [9, -1]]))) == "1/(1 - x0) - x0^10/(1 - x0)"
    assert repr(generating_function(ConvexHull([[0], [9]]))) == "1/(1 - x0) - x0^10/(1 - x0)"
    assert repr(generating_function(LinearSystem(box([0] * 30, [0] * 29 + [1])))) == "1 + x29"
    assert repr(generating_function(LinearSystem(box([0] * 20, [0] * 20)[:20]))).startswith("1/((1 - x0)*(1 - x1)*")


def chi_square_accepts(draw, expected, each):
    """It rejects a uniform sampler less than once in 10^5, for 50 points or more."""
    random = Random(0)
    tally = Counter(draw(random) for _ in range(each * len(expected)))
    statistic = sum((tally[a] - each) ** 2 / each for a in expected)
    return set(tally) <= set(expected) and statistic < len(expected) + 6 * (2 * len(expected)) ** 0.5


def thin_sets():
    """Each fills less than a hundredth of its box."""
    simplex = [a for a in product(range(4), repeat=7) if sum(a) <= 3]
    yield Piece.of(7, [*box([0] * 7, [3] * 7), (3, *[-1] * 7)]), simplex
    weights = (2, 3, 5, 7, 8, 11, 13)
    knapsack = [a for a in product(*(range(27 // w + 1) for w in weights)) if image([weights], a) == (27,)]
    yield Piece.of(7, box([0] * 7, [27] * 7), [(-27, *weights)]), knapsack


class EagerHalving(sampling.Halving):
    """These sets are so small that rejection would otherwise start at once."""

    def __init__(self, polytope, size, threads):
        super().__init__(polytope, size, threads)
        self._fills_box = self._fills_box and size <= 6


@pytest.fixture(params=["tables", "halving", "rejection"])
def samplers(request, monkeypatch):
    """The method's name, and its sampler for each thin set, with the set's points."""
    if request.param == "halving":
        monkeypatch.setattr(sampling, "Halving", EagerHalving)
    if request.param == "tables":
        return request.param, [(sampling.from_tables(piece, 1e6), found) for piece, found in thin_sets()]
    return request.param, [(sampling.Halving(piece, len(found), 1).draw, found) for piece, found in thin_sets()]


def test_draws_are_uniform(samplers):
    for draw, expected in samplers[1]:
        assert len(expected) >= 50 and chi_square_accepts(draw, expected, 60)


class Skewed(Random):
    """One number in three is the lesser of two."""

    def randrange(self, stop):
        return min(super(Skewed, self).randrange(stop) for _ in range(1 + (self.random() < 0.33)))


def test_the_chi_square_test_catches_a_bias(samplers):
    method, cases = samplers
    for fair, expected in cases:
        skewed = Skewed(1)

        def biased(random, fair=fair, skewed=skewed):
            return (
                min(fair(random) for _ in range(1 + (random.random() < 0.33)))
                if method == "rejection"
                else fair(skewed)
            )

        assert not chi_square_accepts(biased, expected, 60)


def test_draws_from_a_set_too_large_for_a_word():
    """The number of ones among the first 40 of 120 bits, 60 of which are ones, is hypergeometric."""
    f = generating_function(LinearSystem(box([0] * 120, [1] * 120), [[-60, *[1] * 120]]))
    set_random_seed(0)
    draws = [ints(f.random_exponent()) for _ in range(3000)]
    assert f.count() == comb(120, 60) and all(sum(a) == 60 for a in draws)
    tally = Counter(sum(a[:40]) for a in draws)
    means = {k: 3000 * comb(40, k) * comb(80, 60 - k) / comb(120, 60) for k in range(15, 26)}
    assert sum((tally[k] - mean) ** 2 / mean for k, mean in means.items()) < 45  # exceeded less than once in 10^5


def test_seeded_draws_depend_on_nothing_else():
    def draws(f):
        set_random_seed(5)
        return [f.random_exponent() for _ in range(5)]

    for margins in [5, 6, 7, 8], [10**6] * 3:
        f, g = (generating_function(examples.contingency_tables(margins, margins), threads=k) for k in (1, 3))
        g.terms(), next(iter(g))
        assert draws(f) == draws(g) == draws(f)


def test_coefficients_of_long_products():
    x, y = ShortRationalFunctionRing(QQ, "x, y").gens()
    ways = Counter({(0, 0): 1})
    for k in range(1, 61):
        for total, parts in product(range(k, 61), range(1, 13)):
            ways[total, parts] += ways[total - k, parts - 1]
    assert prod(1 / (1 - x**k * y) for k in range(1, 61)).coefficient((60, 12)) == ways[60, 12]
    assert prod(1 / (1 - x**k) for k in range(1, 201)).coefficient((200, 0)) == 3972999029388
