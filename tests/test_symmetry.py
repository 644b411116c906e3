"""The cones by orbits, against brute force."""

import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path
from random import Random

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from oracles import box, image, unimodular, vectors
from test_kernel import ORBITS, first_counts, solved

from sage_toric_short import LinearSystem, ehrhart_series, examples, integral_points_count, kernel
from sage_toric_short.automorphisms import automorphisms
from sage_toric_short.polyhedra.description import described, identity_of
from sage_toric_short.work.checkpoint import WHOLE, Checkpoint

STORED = Path(__file__).parent / "stored"
SERIES = (10**5, True)
RADIUS = 2


def closure(row, maps):
    rows = [tuple(row)]
    for known in rows:
        rows += {(known[0], *(sign * known[1 + k] for k, sign in map_)) for map_ in maps} - set(rows)
    return rows


@st.composite
def symmetric_rows(draw, most_dimension=4):
    """Rows and strict rows of a cut cube that some signed permutations keep. Some rows are repeated or redundant."""
    d = draw(st.integers(2, most_dimension))
    signs = st.lists(st.sampled_from([1, -1]), min_size=d, max_size=d)
    maps = [list(zip([*range(1, d), 0], draw(signs)))]
    maps += [list(zip(draw(st.permutations(range(d))), draw(signs))) for _ in range(draw(st.integers(0, 1)))]
    cuts = [closure([draw(st.integers(1, 7)), *draw(vectors(d, -3, 3))], maps) for _ in range(3)]
    cuts = [orbit if len(orbit) <= 24 else [] for orbit in cuts]
    rows = box([-RADIUS] * d, [RADIUS] * d) + cuts[0] + cuts[1] * draw(st.integers(0, 2))
    return rows, cuts[2] if draw(st.booleans()) else []


def by_brute_force(rows, strict, n):
    cube = product(range(-RADIUS * n, RADIUS * n + 1), repeat=len(rows[0]) - 1)
    return sum(min(image(rows, (n, *a))) >= 0 and min(image(strict, (n, *a)), default=1) > 0 for a in cube)


def by_orbits(P, question, parameters=(), threads=1, seconds=60, group=automorphisms):
    """None where no symmetry is found."""
    try:
        return solved(described(P), question, ORBITS, parameters, threads, seconds, group)
    except ValueError as error:
        assert "does not apply" in str(error)
        return None


@given(symmetric_rows(), st.data(), st.sampled_from([1, 3]), st.sampled_from([0, 60]))
def test_counts_in_any_coordinates(system, data, threads, seconds):
    d = len(system[0][0]) - 1
    columns = list(zip(*data.draw(unimodular(d, data.draw(st.sampled_from([0, 40]))))))
    shift = data.draw(vectors(d, -9, 9))
    rows, strict = ([[image([row], (1, *shift))[0], *image(columns, row[1:])] for row in part] for part in system)
    count = by_orbits(LinearSystem(rows, strict=strict), "count", (), threads, seconds)
    assume(count is not None)
    assert count == by_brute_force(*system, 1)


@given(symmetric_rows(3), st.sampled_from([0, 60]))
def test_series(system, seconds):
    P = LinearSystem(system[0], strict=system[1])
    series = by_orbits(P, "series", SERIES, 2, seconds)
    assume(series is not None)
    counts = first_counts(series, 40)
    assert counts[1:3] == [by_brute_force(*system, n) for n in (1, 2)]
    assert counts == first_counts(solved(described(P), "series", "cones", SERIES), 40)


@given(symmetric_rows(), st.sampled_from([2, 3]))
def test_a_symmetry_that_does_not_keep_the_lattice_is_not_used(system, factor):
    rows, strict = ([[row[0], factor * row[1], *row[2:]] for row in part] for part in system)
    assert by_orbits(LinearSystem(rows, strict=strict), "count") in (None, by_brute_force(rows, strict, 1))


@given(symmetric_rows(), st.integers(0, 99))
def test_false_symmetries_are_not_believed(system, seed):
    def with_lies(cells, edges):
        size, random = sum(map(len, cells)), Random(seed)
        lies = [list(range(size)) for _ in range(3)]
        for lie in lies:
            i, j = random.sample(range(3), 2)
            lie[i], lie[j] = j, i
        return lies + automorphisms(cells, edges)

    count = by_orbits(LinearSystem(system[0], strict=system[1]), "count", group=with_lies)
    assume(count is not None)
    assert count == by_brute_force(*system, 1)


@pytest.mark.parametrize(
    "P",
    [
        examples.magic_squares(4),
        examples.semi_magic_squares(4),
        examples.semi_magic_cubes(3),
        examples.elections(3, [(0, 1), (1, 2), (2, 0)]),
    ],
)
def test_families_whose_eigenvectors_meet_poles_or_whose_vertices_are_degenerate(P):
    assert first_counts(by_orbits(P, "series", SERIES), 99) == first_counts(
        solved(described(P), "series", "cones", SERIES), 99
    )
    assert by_orbits(10**20 * P, "count") == solved(described(10**20 * P), "count", "cones")


def test_the_planner_finds_the_orbits_by_itself():
    series = ehrhart_series(examples.semi_magic_squares(6))
    assert series.denominator().degree() == 26
    assert abs(series.numerator()(1)) == 14666561365176  # Beck and Pixton's volume, normalized


CUBES = 1000 * examples.semi_magic_cubes(3)


def write_unfinished(path):
    contest = kernel.Contest(*kernel.blocks(described(CUBES), "count", True), "count", (), ORBITS, automorphisms)
    slices = []

    def worker(_, job, units, time):
        slices.append(kernel.run_units(job, units[-1:], 1, 0))
        return slices[-1:], units[:-1] + slices[-1][2]

    while len(slices) < 4:
        assert not contest.advance(0, 1, worker)
    assert contest.works()[0][1], "nothing has been added up"
    Checkpoint(path, lambda _: ("count", *identity_of(CUBES))).save({WHOLE: ("works", contest.works())})


def test_orbits_resume_and_use_an_executor(tmp_path):
    expected = solved(described(CUBES), "count", "cones")
    write_unfinished(tmp_path / "fresh")
    shutil.copy(STORED / "orbits-2.checkpoint", tmp_path / "stored")
    for name in "fresh", "stored":
        works = Checkpoint(tmp_path / name, lambda _: ("count", *identity_of(CUBES))).load()[WHOLE][1]
        contest = kernel.Contest(*kernel.blocks(described(CUBES), "count", True), "count", (), ORBITS)
        contest.resume(works)  # with no group to ask, it cannot begin again
        assert contest.advance(60, 2, None) and contest.answer() == expected
        with ThreadPoolExecutor(2) as pool:
            assert integral_points_count(CUBES, executor=pool, checkpoint=tmp_path / name) == expected


def test_a_stored_symmetry_is_verified(tmp_path):
    write_unfinished(tmp_path / "state")
    ((job, _, units, *_),) = Checkpoint(tmp_path / "state", lambda _: ("count", *identity_of(CUBES))).load()[WHOLE][1]
    swap = [1, 0, *range(2, len(job[1]))]
    with pytest.raises(ValueError, match="not a symmetry"):
        kernel.run_units([*job[:3], [swap], *job[4:]], units, 1, 1)


def test_sages_graphs_load_in_either_order():
    program = (
        "from sage_toric_short.automorphisms import automorphisms\n"
        "from sage_toric_short import examples\n"
        "print(automorphisms([[0, 1, 2]], [(0, 1), (1, 2)]))\n"
        "from sage.graphs.graph import Graph"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split("\n")[-2] == "[[2, 1, 0]]"
