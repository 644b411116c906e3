"""The kernel's routes, one at a time. Nothing here needs Sage, so the sanitizers can run it."""

from collections import namedtuple
from itertools import product
from math import comb, gcd

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import box, image, matrices, points_of, polytopes, unimodular, vectors

from sage_toric_short import kernel

PRIME = 288222504306937201
ORBITS = "cones by orbits"
Piece = namedtuple("Piece", "dimension inequalities equations coordinates")


def piece(ieqs, eqns=()):
    d = len(ieqs[0]) - 1
    return Piece(d, ieqs, eqns, [[0, *(int(i == j) for j in range(d))] for i in range(d)])


def solved(polyhedron, question, algorithm, parameters=(), threads=1, seconds=60, group=None):
    """The answer of one engine, whose units go to a worker and come back after so many seconds each time."""
    contest = kernel.Contest(*kernel.blocks(polyhedron, question, True), question, parameters, algorithm, group)

    def worker(_, job, units, time):
        outcome = kernel.run_units(job, units[-3:], threads, seconds)
        return [outcome], units[:-3] + outcome[2] if outcome[0] == "done" else ()

    while not contest.advance(0, threads, worker):
        pass
    return contest.answer()


def by_cones(system, threads=1, seconds=60):
    return solved(system, "count", "cones", (), threads, seconds)


def first_counts(series, length):
    counts = [*series[0], *[0] * length][:length]
    for k, e in series[1]:
        for _ in range(abs(e)):
            for n in range(k, length) if e > 0 else reversed(range(k, length)):
                counts[n] += counts[n - k] if e > 0 else -counts[n - k]
    return counts


def birkhoff(n, total):
    cells = list(product(range(n), repeat=2))
    lines = [[-total, *(int(cell[axis] == k) for cell in cells)] for axis in (0, 1) for k in range(n)]
    return piece([[0, *(int(c == d) for c in cells)] for d in cells], lines)


@pytest.mark.parametrize(("engine", "slope"), [("cones", 30), ("triangulation", 2), ("enumeration", 30)])
@given(st.data(), st.sampled_from([1, 3]), st.sampled_from([0, 60]))
def test_engines_agree_with_brute_force_however_they_are_sliced(engine, slope, data, threads, seconds):
    ieqs, eqns, points = data.draw(polytopes(slope=slope))
    assert solved(piece(ieqs, eqns), "count", engine, (), threads, seconds) == len(points)


@given(polytopes(slope=30))
def test_runs_are_the_points(polytope):
    ieqs, eqns, points = polytope
    runs = list(kernel.Runs(piece(ieqs, eqns)))
    listed = [tuple(a + k * b for a, b in zip(first, step)) for first, step, length in runs for k in range(length)]
    assert sorted(listed) == sorted(points)


@given(st.data(), st.sampled_from([15, 16, 31, 32, 62, 63, 64, 130]))
def test_counts_survive_every_word_size(data, bits):
    ieqs, eqns, points = data.draw(polytopes(dimension=3))
    columns, shift = list(zip(*data.draw(unimodular(3, bits)))), data.draw(vectors(3, -(2**bits), 2**bits))

    def moved(rows):
        return [[image([row], (1, *shift))[0], *image(columns, row[1:])] for row in rows]

    assert by_cones(piece(moved(ieqs), moved(eqns))) == kernel.count(piece(moved(ieqs), moved(eqns)), 1) == len(points)


@given(st.data(), st.integers(1, 2**200))
def test_triangles_obey_picks_theorem(data, size):
    corners = data.draw(matrices(3, 2, -size, size))
    edges = [(b[0] - a[0], b[1] - a[1]) for a, b in zip(corners, corners[1:] + corners[:1])]
    area = edges[0][0] * edges[1][1] - edges[0][1] * edges[1][0]
    if area:
        sign = 1 if area > 0 else -1
        rows = [[sign * (y * a[0] - x * a[1]), -sign * y, sign * x] for a, (x, y) in zip(corners, edges)]
        assert by_cones(piece(rows)) == (abs(area) + sum(gcd(*edge) for edge in edges)) // 2 + 1


@given(st.integers(2, 4).flatmap(lambda d: matrices(d + 1, d, -3, 3)), st.integers(1, 3))
def test_simplices_with_small_vertices_take_primal_cones(corners, denominator):
    d, rows = len(corners[0]), []
    for k, opposite in enumerate(corners):
        normals = kernel.split_lattice([(denominator, *c) for i, c in enumerate(corners) if i != k], d + 1)[0]
        side = image(normals, (denominator, *opposite))[0]
        if len(normals) > 1 or not side:
            return
        rows.append([a if side > 0 else -a for a in normals[0]])
    assert by_cones(piece(rows), seconds=0) == len(points_of(rows, [], d, 3))
    dilations = [[[n * row[0], *row[1:]] for row in rows] for n in range(9)]
    counts = [sum(run[2] for run in kernel.Runs(piece(rows))) for rows in dilations]
    for engine in "cones", "triangulation":
        assert first_counts(solved(piece(rows), "series", engine, (1000, True)), 9) == counts


@pytest.mark.parametrize("dimension", [2, 9, 70, 130])
def test_simplices_of_any_dimension(dimension):
    rows = [*box([0] * dimension, [])[:dimension], [10**9, *[-1] * dimension]]
    assert by_cones(piece(rows)) == comb(10**9 + dimension, dimension)


def test_threads_share_a_long_walk():
    assert by_cones(birkhoff(5, 10), threads=4, seconds=0.01) == 79315936751


def test_threads_share_the_orbits():
    cells = list(product(range(5), repeat=2))
    maps = [lambda i, j: (j, i), lambda i, j: ((i + 1) % 5, j), lambda i, j: (1 - i if i < 2 else i, j)]

    def group(*_):
        return [[cells.index(map_(*cell)) for cell in cells] for map_ in maps]

    assert solved(birkhoff(5, 10), "count", ORBITS, (), 4, 0.001, group) == 79315936751
    series = solved(birkhoff(5, 1), "series", ORBITS, (1000, True), 4, 0.001, group)
    assert first_counts(series, 11)[10] == 79315936751


@given(st.data(), st.sampled_from([0, 59, 61, 64]), st.sampled_from([0, 60]))
def test_walks_that_are_unimodular_in_part(data, bits, seconds):
    """Rows of 0 and ±1 start the walk in bits, which must hand over where a minor or a constant outgrows it."""
    d = data.draw(st.integers(2, 5))
    cuts = [[data.draw(st.integers(0, 4)), *row] for row in data.draw(matrices(data.draw(st.integers(1, 6)), d, -1, 1))]
    rows = box([0] * d, [2] * d) + cuts
    assert by_cones(piece(rows), seconds=seconds) == len(points_of(rows, [], d, 2))
    dilated = piece([[row[0] << bits, *row[1:]] for row in rows])
    assert by_cones(dilated, seconds=seconds) == solved(dilated, "count", "triangulation")


def square_job(form):
    return "cones", box([0, 0], [5, 5]), (0, 1), 4, 0, ("count", [PRIME], form, 0)


def test_a_form_that_meets_a_pole_is_replaced():
    job, units = square_job((0, 1)), [("basis", (0, 1))]
    assert kernel.run_units(job, units, 1, 1) == ("again",)
    contest = kernel.Contest(*kernel.blocks(piece(job[1]), "count", True), "count", (), "cones")
    contest.resume([(job, (), units, 0, 0)])
    assert contest.advance(60, 1, None) and contest.answer() == 36


@given(polytopes(dimension=3), matrices(2, 3, -9, 9))
def test_minimize(polytope, costs):
    ieqs, eqns, points = polytope
    status, point = kernel.minimize(piece(ieqs, eqns), costs)
    assert status == ("attained" if points else "infeasible")
    assert not points or point in points and image(costs, point) == min(image(costs, a) for a in points)


@given(polytopes(dimension=2), polytopes(dimension=2), st.integers(1, 3))
def test_terms(first, second, threads):
    f, g = (kernel.generating_function(2, [piece(*p[:2])], threads, None, None) for p in (first, second))
    assert f.hadamard_product(g, ()).value_at_one() == (len(first[2] & second[2]), 1)
    assert f.times(g).substitute([[1, -1]]).value_at_one() == (len(first[2]) * len(second[2]), 1)
    assert f.derivative(0).value_at_one() == (sum(a for a, _ in first[2]), 1)


@given(st.lists(st.integers(1, 10**20), min_size=1, max_size=3), st.integers(2, 10**20))
def test_a_product_of_progressions_has_no_pole(steps, length):
    f = kernel.TermSum(1, [((1, 1), [0], [[step] for step in steps])])
    for step in steps:
        assert any(f.pole_obstructions((1,)))
        f = f.times_binomial((step * length * max(steps),))
    assert not any(f.pole_obstructions((1,))) and not f.short_numerator().common_denominator()
    assert f.value_at_one() == ((length * max(steps)) ** len(steps), 1)


@given(matrices(1, 4, -9, 30))
def test_refinement_and_completion_agree(A):
    generators = kernel.split_lattice(A, 4)[0]
    basis, rank = list(zip(*generators)), len(generators)
    points, solids = kernel.graver_parts(basis, rank, False, None)
    size = len(points) + sum(kernel.count(piece(rows), 1) for _, rows, _ in solids)
    assert size == len(kernel.complete_graver(generators, None))


@pytest.mark.parametrize("unit", [("basis", [0, 0]), ("basis", [0, 9]), ("basis", [0]), ("basis", [0, 2])])
def test_a_malformed_unit_is_refused(unit):
    with pytest.raises(ValueError, match="basis"):
        kernel.run_units(square_job((3, 1)), [unit], 1, 1)
