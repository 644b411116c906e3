"""The scheduler, and what executors and checkpoints do for each engine."""

import pickle
import shutil
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import box

from sage_toric_short import (
    ConvexHull,
    LinearSystem,
    ehrhart_quasipolynomial,
    ehrhart_series,
    examples,
    integral_points_count,
    kernel,
)
from sage_toric_short.polyhedra.description import described, identity_of
from sage_toric_short.work.checkpoint import WHOLE, Checkpoint

STORED = Path(__file__).parent / "stored"
# Its simplices are of each kind: summed at once, summed in parts, and decomposed.
CLOUD = ConvexHull([[pow(7, 5 * i + k, 1009) // (1 + 9 * (i % 3)) for k in range(3)] for i in range(12)])
KNAPSACK = examples.knapsack([11, 13, 17, 19, 23], 600)
UNFINISHED = {
    "cones": LinearSystem(box([0] * 3, []), strict=[[90, -7, -11, -13], [1, 3, -2, 5]]),
    "triangulation": CLOUD,
    "enumeration": KNAPSACK,
}


@given(st.lists(st.floats(1e-3, 100), min_size=2, max_size=4), st.data())
def test_a_wrong_estimate_costs_a_factor(needs, data):
    claims = [[0.0, data.draw(st.floats(1e-9, 1e30))] for _ in needs]
    while all(spent < need for (spent, _), need in zip(claims, needs)):
        who, seconds = kernel.next_turn(list(map(tuple, claims)))
        claims[who][0] += min(seconds, needs[who] - claims[who][0])
    assert sum(spent for spent, _ in claims) <= 200 * len(needs) * min(needs)


def test_a_right_estimate_costs_little():
    claims = [[0.0, 1.0], [0.0, 1e3], [0.0, 1e9]]
    while claims[0][0] < 10:
        who, seconds = kernel.next_turn(list(map(tuple, claims)))
        claims[who][0] += seconds
    assert 0 < claims[1][0] + claims[2][0] < 0.05 * claims[0][0]


def write_unfinished(path, engine):
    """Stop an engine after a few of its shortest slices."""
    P = UNFINISHED[engine]
    contest = kernel.Contest(*kernel.blocks(described(P), "count", True), "count", (), engine)
    slices = []

    def worker(_, job, units, time):
        slices.append(kernel.run_units(job, units[-1:], 1, 0))
        return slices[-1:], units[:-1] + slices[-1][2]

    while len(slices) < 3:
        assert not contest.advance(0, 1, worker)
    Checkpoint(path, lambda _: ("count", *identity_of(P))).save({WHOLE: ("works", contest.works())})


@pytest.mark.parametrize("engine", UNFINISHED)
def test_each_engine_resumes_and_uses_an_executor(engine, tmp_path):
    P = UNFINISHED[engine]
    expected = integral_points_count(P, algorithm="cones")
    write_unfinished(tmp_path / "fresh", engine)
    shutil.copy(STORED / f"{engine}-2.checkpoint", tmp_path / "stored")
    with ThreadPoolExecutor(2) as pool:
        for name in "fresh", "stored":
            assert integral_points_count(P, algorithm=engine, executor=pool, checkpoint=tmp_path / name) == expected
            assert integral_points_count(P, checkpoint=tmp_path / name) == expected


def test_a_resumed_job_is_not_begun_again(tmp_path):
    """Totals that are changed in the file show in the answer."""
    write_unfinished(tmp_path / "state", "enumeration")
    checkpoint = Checkpoint(tmp_path / "state", lambda _: ("count", *identity_of(KNAPSACK)))
    ((job, (((), (count,)),), *rest),) = checkpoint.load()[WHOLE][1]
    checkpoint.save({WHOLE: ("works", [(job, [((), [count + 1])], *rest)])})
    resumed = integral_points_count(KNAPSACK, algorithm="enumeration", checkpoint=tmp_path / "state")
    assert resumed == integral_points_count(KNAPSACK) + 1


def test_another_engines_work_is_kept(tmp_path):
    write_unfinished(tmp_path / "state", "enumeration")
    works = Checkpoint(tmp_path / "state", lambda _: ("count", *identity_of(KNAPSACK))).load()[WHOLE][1]
    contest = kernel.Contest(*kernel.blocks(described(KNAPSACK), "count", True), "count", (), "cones")
    contest.resume(works)
    assert contest.works() == works


def test_each_block_has_its_place_in_a_checkpoint(tmp_path):
    triangles = LinearSystem([*box([0] * 4, []), [1, -1, -2, 0, 0], [1, 0, 0, -1, -3]])
    first = ehrhart_series(triangles, checkpoint=tmp_path / "state")
    assert '"0 1"' in (tmp_path / "state").read_text() and '"2 3"' in (tmp_path / "state").read_text()
    assert first == ehrhart_series(triangles, checkpoint=tmp_path / "state") == ehrhart_series(triangles)


def planners_objects():
    hull = ConvexHull([(0, 0), (Fraction(7, 2), 1), (1, 10**20)])
    system = LinearSystem([[0, 1, 0], [0, 0, 1]], strict=[[5, -1, -2]], congruences=[[1, 1, 1, 3]])
    return [hull, ConvexHull([(0, 0)], [(1, 2)]), system, *map(ehrhart_quasipolynomial, (hull, system))]


def test_stored_hulls_and_systems():
    stored = pickle.loads((STORED / "hulls-1.pickle").read_bytes())
    assert stored == planners_objects() == pickle.loads(pickle.dumps(stored))
    assert stored[4](7) == integral_points_count(7 * stored[2]) and stored[0].points()[1][0] * 2 == 7


@pytest.mark.timeout(60)
def test_a_sample_of_a_very_degenerate_walk_hands_its_turn_back():
    """Each of these vertices is on a thousand facets, so one path down the tree of bases takes minutes."""
    random = Random(1)
    cloud = ConvexHull([[random.randint(-3, 3) for _ in range(8)] for _ in range(36)])
    contest = kernel.Contest(*kernel.blocks(described(cloud), "count", True), "count", (), "cones")
    while not contest.works():
        assert not contest.advance(0, 1, None)
    assert not contest.advance(0, 1, None)


def test_the_share_done_follows_the_work_where_the_bases_are_few():
    P = examples.knapsack(Random(0).sample(range(10**6, 10**7), 8), 10**15)
    contest = kernel.Contest(*kernel.blocks(described(P), "count", True), "count", (), "cones")
    wholes, effort = [], 0

    def worker(_, job, units, time):
        slice_ = kernel.run_units(job, units, 1, 0.01)
        return [slice_], slice_[2]

    while not contest.advance(0, 1, worker):
        if share := contest.share_done():
            effort = contest.works()[0][4]
            wholes.append(effort / share)
    # The estimate is at least the work done. It is unbiased, so by Markov's bound this errs once in 1000 at most.
    assert effort / 10 < sorted(wholes)[len(wholes) // 2] < 1000 * effort
