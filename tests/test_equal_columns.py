"""The engine that makes one weighted variable of those with equal columns."""

from math import comb, factorial, prod

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import box, matrices, vectors
from sage.rings.rational_field import QQ
from weight_oracles import expansion, ring

from sage_toric_short import (
    LinearSystem,
    ehrhart_series,
    examples,
    integral_points_count,
    integral_points_sum,
    polytope_integral,
    polytope_volume,
)
from sage_toric_short.weights import equal_columns


@st.composite
def systems(draw, scale=1, nonnegative=False):
    """Each variable is its bound plus or minus an excess, and one row limits all the excesses."""
    kinds = draw(st.integers(1, 3))
    copies = [draw(st.integers(2, 3)), *draw(vectors(kinds - 1, 1, 3))]
    columns = [[-a, *rest] for a, rest in zip(draw(vectors(kinds, 1, 3)), draw(matrices(kinds, 2, -2, 2)))]
    columns = draw(st.permutations([column for column, times in zip(columns, copies) for _ in range(times)]))
    d, is_positive = len(columns), draw(st.sampled_from([False, False, True]))
    signs, bounds = draw(st.lists(st.sampled_from([1, -1]), min_size=d, max_size=d)), draw(vectors(d, -1, 1))
    if nonnegative:
        signs, bounds = [1] * d, [0] * d
    rows = {"ieqs": [], "eqns": [], "strict": []}
    for k in range(d):
        rows["strict" if is_positive else "ieqs"].append([bounds[k], *(signs[k] * (j == k) for j in range(d))])
    constants = [draw(st.integers(0, 9 * scale)), *draw(vectors(2, -scale, 4 * scale))]
    for constant, row in list(zip(constants, zip(*columns)))[: draw(st.integers(1, 3))]:
        shifted = constant + sum(a * b for a, b in zip(row, bounds))
        rows[draw(st.sampled_from(["ieqs", "ieqs", "eqns", "strict"]))].append(
            [shifted, *(a * sign for a, sign in zip(row, signs))]
        )
    return LinearSystem(**rows)


@given(st.one_of(systems(), systems(10**12)))
def test_counts_and_volumes(S):
    assert integral_points_count(S, algorithm="merged") == integral_points_count(S, algorithm="cones")
    for measure in "induced", "induced_lattice":
        assert polytope_volume(S, measure, algorithm="merged") == polytope_volume(S, measure, algorithm="cones")


@given(systems())
def test_series(S):
    assert ehrhart_series(S, algorithm="merged") == ehrhart_series(S, algorithm="cones")


@given(systems(nonnegative=True), st.data())
def test_weights_are_merged_too(S, data):
    d = S.ambient_dim()
    terms = st.tuples(st.integers(-3, 3), st.lists(st.integers(0, d - 1), max_size=3))
    f = sum(c * prod(map(ring(d).gen, letters)) for c, letters in data.draw(st.lists(terms, min_size=1, max_size=3)))
    with pytest.MonkeyPatch.context() as patch:
        for name, value in ("_FEW_FORMS", 0), ("_LEAST_GAIN", 0), ("_TERMS_PER_FORM", 10**6):
            patch.setattr(equal_columns, name, value)
        for call in (
            lambda **how: integral_points_sum(1000 * S, f, **how),
            lambda **how: polytope_integral(S, f, "induced", **how),
            lambda **how: ehrhart_series(S, weight=f, **how),
        ):
            assert call() == call(algorithm="cones")


def test_weights_that_only_merging_brings_within_the_limit(tmp_path):
    d, n = 40, 10**9
    simplex, xs = LinearSystem([*box([0] * d, []), [1, *[-1] * d]]), ring(d).gens()
    assert integral_points_sum(n * simplex, prod(xs)) == comb(n + d, 2 * d)
    assert polytope_integral(simplex, prod(xs) ** 3) == QQ((6**d, factorial(4 * d)))
    t = ehrhart_series(simplex).parent().gen()
    assert ehrhart_series(simplex, weight=prod(xs)) == t**d / (1 - t) ** (2 * d + 1)
    # Two blocks have the same merged weight, and must not share an entry of the checkpoint.
    both = LinearSystem([*box([0] * d, []), [50, *[-1] * 20, *[0] * 20], [60, *[0] * 20, *[-1] * 20]])
    assert integral_points_sum(both, prod(xs), checkpoint=tmp_path / "state") == comb(70, 40) * comb(80, 40)


def test_it_needs_equal_columns():
    with pytest.raises(ValueError, match="merged engine does not apply"):
        integral_points_count(examples.knapsack([2, 3, 5, 7], 1000), algorithm="merged")


def test_condorcet():
    def chance(candidates):
        winner = examples.elections(candidates, [(0, k) for k in range(1, candidates)])
        return candidates * polytope_volume(winner, "induced_lattice", algorithm="merged")

    assert [chance(3), chance(4)] == [QQ(15) / 16, QQ(1717) / 2048]
    winner = examples.elections(4, [(0, 1), (0, 2), (0, 3)])
    counts = [integral_points_count(n * winner, algorithm="recursion") for n in range(1, 8)]
    assert expansion(ehrhart_series(winner, algorithm="merged"), 8) == [0, *counts] and counts[0] == 6


def test_the_plurality_winner_is_condorcets():
    both = examples.elections(3, [(0, 1), (0, 2)], [(0, 1), (0, 2)])
    assert 3 * polytope_volume(both, "induced_lattice") / (QQ(15) / 16) == QQ(119) / 135


@pytest.mark.parametrize("arguments", [(0,), (7,), (10**30,), (3, [(0, 0)]), (3, [(0, 3)]), (3, (), [(0, 1, 2)])])
def test_bad_elections(arguments):
    with pytest.raises(ValueError, match="candidates|pluralities"):
        examples.elections(*arguments)
