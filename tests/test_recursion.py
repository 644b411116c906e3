"""The recursion engine against brute force and formulas, through counts and series."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, product
from math import comb, factorial, prod
from pathlib import Path
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import box, image, polytopes, vectors
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ
from sparse_systems import coefficients, differences, sparse_systems, tables

from sage_toric_short import ConvexHull, LinearSystem, ehrhart_series, examples, integral_points_count, kernel
from sage_toric_short.polyhedra.description import described, identity_of
from sage_toric_short.work.checkpoint import WHOLE, Checkpoint


def count(ieqs, eqns=(), **options):
    return integral_points_count(LinearSystem(ieqs, eqns), algorithm="recursion", **options)


@given(st.one_of(sparse_systems(), polytopes()))
def test_counts(system):
    ieqs, eqns, points = system
    assert count(ieqs, eqns) == len(points)


@given(sparse_systems(), st.data())
def test_far_from_the_origin(system, data):
    ieqs, eqns, points = system
    shift = data.draw(vectors(len(ieqs[0]) - 1, -(10**30), 10**30))
    moved = ([[row[0] - image([row[1:]], shift)[0], *row[1:]] for row in rows] for rows in (ieqs, eqns))
    assert count(*moved) == len(points)


@given(vectors(9, -(10**15), 10**15), vectors(9, 1, 2), st.integers(-(10**15), 10**15))
def test_few_states_far_apart(weights, bounds, total):
    weights[3], weights[6] = 1, 2
    expected = sum(value for degree, value in coefficients(weights, bounds).items() if degree >= total)
    assert count([*box([0] * 9, bounds), [-total, *weights]]) == expected


@pytest.mark.parametrize("threads", [1, 4])
def test_families_with_their_variables_shuffled(threads):
    def shuffled_count(ieqs, eqns):
        order = list(range(1, len(ieqs[0])))
        Random(len(order)).shuffle(order)
        return count(*([[row[k] for k in (0, *order)] for row in rows] for rows in (ieqs, eqns)), threads=threads)

    assert shuffled_count(*tables([1] * 14, [1] * 14)) == factorial(14)
    assert shuffled_count(*tables([12] * 5, [12] * 5)) == integral_points_count(
        examples.contingency_tables([12] * 5, [12] * 5), algorithm="cones"
    )
    # MacMahon's formula for the plane partitions in a box.
    cells = list(product(range(6), range(9)))
    steps = [
        (cells.index(p), cells.index(q)) for p, q in combinations(cells, 2) if abs(q[0] - p[0]) + abs(q[1] - p[1]) == 1
    ]
    expected = prod(i + j + 8 for i, j in cells) // prod(i + j + 1 for i, j in cells)
    assert shuffled_count(box([0] * 54, [7] * 54) + differences(54, steps), []) == expected
    # Zeilberger's value of Kostant's function, a product of Catalan numbers. Its rows are windows on a line.
    roots = list(combinations(range(7), 2))
    windows = [[-comb(k + 2, 2), *(int(i <= k < j) for i, j in roots)] for k in range(6)]
    assert shuffled_count(box([0] * 21, [21] * 21), windows) == prod(comb(2 * k, k) // (k + 1) for k in range(1, 7))


def dice(number, sides, total):
    """By inclusion and exclusion, for dice that show 0 to sides - 1."""
    reach = range(min(number, total // sides) + 1)
    return sum((-1) ** k * comb(number, k) * comb(total - k * sides + number - 1, number - 1) for k in reach)


@pytest.mark.parametrize(("number", "sides"), [(60, 10**9), (7, 10**40), (300, 6)])
def test_equal_columns_with_huge_bounds(number, sides):
    rows, total = box([0] * number, [sides - 1] * number), number * sides // 3 + 7
    assert count(rows, [[-total, *[1] * number]]) == dice(number, sides, total)


@given(st.data())
def test_a_sparse_numerator_against_the_cones(data):
    size = data.draw(st.integers(2, 5))
    weights = data.draw(vectors(size, -data.draw(st.sampled_from((3, 60))), 40))
    rows = box([0] * size, data.draw(vectors(size, 10**12, 10**13)))
    total, width = sum(weights) * 10**11 * 4, data.draw(st.sampled_from((0, 5, 10**12, 10**20)))
    rows += [[-total, *weights], [total + width, *(-a for a in weights)]]
    assert count(rows, threads=3) == integral_points_count(LinearSystem(rows), algorithm="cones")


def test_a_numerator_too_long_to_merge():
    """Two columns leave one row, here with 2^18 terms. The counts of a cut and of its complement add up to the box."""
    bounds = [Random(k).randrange(10**20) for k in range(18)]
    rows, total = box([0] * 18, bounds), sum(bounds) // 2
    under, over = (count([*rows, row]) for row in ([total - 1, *[-1] * 18], [-total - 1, *[1] * 18]))
    assert under + count(*tables(bounds, [total, sum(bounds) - total])) + over == prod(bound + 1 for bound in bounds)


def test_bounds_that_only_linear_programs_find():
    signs = list(product((1, -1), repeat=4))
    assert count([[5, *row] for row in signs]) == sum(2**k * comb(4, k) * comb(5, k) for k in range(5))
    hull = ConvexHull([[5 * sign * (i == j) for j in range(4)] for i in range(4) for sign in (1, -1)])
    assert integral_points_count(hull, algorithm="recursion") == 681


def test_a_table_too_large_for_memory_is_never_started():
    system = examples.contingency_tables([10**5] * 4, [10**5] * 4)
    with pytest.raises(ValueError, match="does not apply"):
        integral_points_count(system, algorithm="recursion")
    assert integral_points_count(system) == integral_points_count(system, algorithm="cones")


@st.composite
def dilatable(draw):
    """Systems whose period is proven in each way: by a graph in the rows or the columns, intervals, or the vertices."""
    size, kind = draw(st.integers(2, 4)), draw(st.sampled_from(("rows", "columns", "intervals", "one row", "any")))

    def edge(length):
        ends = draw(st.permutations(range(length)))[:2]
        return [draw(st.sampled_from((1, -1))) if k in ends else 0 for k in range(length)]

    if kind == "rows":
        forms = [edge(size) for _ in range(draw(st.integers(1, 4)))]
    elif kind == "columns":
        forms = list(zip(*(edge(3) for _ in range(size))))
    elif kind == "intervals":
        forms = [
            [-(min(ends) <= k <= max(ends)) for k in range(size)]
            for ends in draw(st.lists(vectors(2, 0, 3), max_size=3))
        ]
    else:
        forms = [draw(vectors(size, -2, 2)) for _ in range(1 if kind == "one row" else 2)]
    rows = {"ieqs": box([0] * size, [1] * size), "eqns": [], "strict": []}
    for form in forms:
        scale = draw(st.sampled_from((1, 1, 1, 2)))
        row = [draw(st.integers(-1, 3)), *(scale * a for a in form)]
        rows[draw(st.sampled_from(("ieqs", "ieqs", "ieqs", "eqns", "strict")))].append(row)
    return rows


@given(dilatable())
def test_series(rows):
    system = LinearSystem(**rows)
    series = ehrhart_series(system, algorithm="recursion")
    assert series == ehrhart_series(system, algorithm="cones")
    for n, value in enumerate(PowerSeriesRing(QQ, "t", default_prec=5)(series).padded_list(5)[1:], 1):
        dilation = n * system
        assert value == sum(a in dilation for a in product(range(n + 1), repeat=system.ambient_dim()))


def test_series_in_many_variables():
    t = QQ["t"].gen()
    # The volume of a hypersimplex is an Eulerian number, and that of a zigzag's order polytope an Euler number.
    hypersimplex = ehrhart_series(LinearSystem(box([0] * 20, [1] * 20), [[-9, *[1] * 20]]), algorithm="recursion")
    assert (hypersimplex * (1 - t) ** 20)(1) == sum((-1) ** j * comb(20, j) * (9 - j) ** 19 for j in range(9))
    zigzag = box([0] * 14, [1] * 14) + differences(14, [(k + k % 2, k + 1 - k % 2) for k in range(13)])
    assert (ehrhart_series(LinearSystem(zigzag), threads=4, algorithm="recursion") * (1 - t) ** 15)(1) == 199360981
    squares = examples.semi_magic_squares(5)
    assert ehrhart_series(squares, algorithm="recursion") == ehrhart_series(squares, algorithm="cones")


STORED = Path(__file__).parent / "stored"
UNFINISHED = {
    "count": (integral_points_count, LinearSystem(*tables([3, 4, 5, 6], [4, 4, 5, 5]))),
    "one-row": (
        integral_points_count,
        LinearSystem(box([0] * 6, [10**9 + 7**k for k in range(6)]), [[-4 * 10**9, 1, 1, 2, 2, 3, 1]]),
    ),
    "series": (ehrhart_series, examples.semi_magic_squares(4)),
}


def unfinished(kind):
    """The work of a contest after a few of its shortest slices."""
    function, system = UNFINISHED[kind]
    question, parameters = ("series", (10**6, 1)) if function is ehrhart_series else ("count", ())
    contest = kernel.Contest(*kernel.blocks(described(system), question, True), question, parameters, "recursion")
    while not contest.works():
        assert not contest.advance(0, 1, None)
    ((job, totals, units, *times),) = contest.works()
    for _ in range(5):
        _, more, rest, _ = kernel.run_units(job, units[-1:], 1, 0)
        # No two of these slices add something under one key.
        totals, units = totals + tuple(pair for pair in more if any(pair[1]) or pair[0]), units[:-1] + rest
    assert units
    return [(job, totals, units, *times)]


def checkpoint_of(kind, path):
    dimension, *rest = identity_of(UNFINISHED[kind][1])
    return Checkpoint(
        path, lambda _: ("ehrhart", dimension + 1, *rest) if kind == "series" else ("count", dimension, *rest)
    )


@pytest.mark.parametrize("kind", UNFINISHED)
def test_each_kind_of_job_resumes_and_uses_an_executor(kind, tmp_path):
    function, system = UNFINISHED[kind]
    works = unfinished(kind)
    assert [job[:2] for job, *_ in works] == [("recursion", kind.replace("-", " "))]
    checkpoint_of(kind, tmp_path / "fresh").save({WHOLE: ("works", works)})
    shutil.copy(STORED / f"recursion-{kind}-2.checkpoint", tmp_path / "stored")
    with ThreadPoolExecutor(2) as pool:
        for name in "fresh", "stored":
            found = function(system, algorithm="recursion", executor=pool, checkpoint=tmp_path / name)
            assert found == function(system, algorithm="cones")


def test_a_saved_table_is_used_unless_it_was_laid_out_otherwise(tmp_path):
    ((job, totals, ((number, done, fingerprint, table, *times),), *rest),) = unfinished("count")
    system, words = UNFINISHED["count"][1], memoryview(table).cast("Q")
    size = 8 * words[1] * words[2]
    emptied = table[:-size] + bytes(size)

    def resumed(fingerprint, table):
        unit = (number, done, fingerprint, table, *times)
        checkpoint_of("count", tmp_path / "state").save({WHOLE: ("works", [(job, totals, [unit], *rest)])})
        return integral_points_count(system, algorithm="recursion", checkpoint=tmp_path / "state")

    assert resumed(fingerprint, emptied) == 0
    assert resumed(fingerprint + 1, emptied) == integral_points_count(system, algorithm="cones")
    with pytest.raises(ValueError, match="malformed|damaged"):
        resumed(fingerprint, table[:-8])
