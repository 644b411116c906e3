"""Sums, volumes and integrals on executors, in checkpoints and in pickles."""

import pickle
import shutil
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pytest
from oracles import box, retyped
from sage.rings.rational_field import QQ
from weight_oracles import ring

from sage_toric_short import (
    ConvexHull,
    LinearSystem,
    ehrhart_quasipolynomial,
    ehrhart_series,
    examples,
    integral_points_count,
    integral_points_sum,
    kernel,
    polytope_integral,
    polytope_volume,
    short_generating_function,
)
from sage_toric_short.work import run

STORED = Path(__file__).parent / "stored"
x, y, z = ring(3).gens()
F = x**3 * y - z / 2
CUT = LinearSystem([*box([0] * 3, [4] * 3), [9, -1, -2, -3], [1, 3, -2, 1]])
HULL = ConvexHull([[QQ((pow(7, 5 * i + k, 101), 1 + i % 3)) for k in range(3)] for i in range(9)])
WINNER = examples.elections(4, [(0, 1), (0, 2), (0, 3)])
CALLS = {
    "sum": partial(integral_points_sum, 10**9 * CUT, F, algorithm="cones"),
    "listed-sum": partial(integral_points_sum, 5 * CUT, F, algorithm="enumeration"),
    "moments": partial(integral_points_sum, 2 * CUT, F, algorithm="recursion"),
    "nested": partial(
        integral_points_sum, LinearSystem([*box([0] * 3, [10**9] * 3), [10**9, 1, -1, -3]]), F**5, algorithm="nested"
    ),
    "weighted-series": partial(ehrhart_series, CUT, weight=F, algorithm="cones"),
    "integral": partial(polytope_integral, CUT, F, algorithm="cones"),
    "volume": partial(polytope_volume, HULL, algorithm="triangulation"),
    "integral-of-powers": partial(polytope_integral, CUT, x**30 - y**9, algorithm="cones"),
    "volume-by-counts": partial(polytope_volume, examples.semi_magic_squares(4), "induced", algorithm="recursion"),
    "merged": partial(integral_points_count, 1001 * WINNER, algorithm="merged"),
}


def write_unfinished(path, name):
    """Interrupt the call after a few of its shortest slices."""
    slices = []

    class Workers:
        def __init__(self, *_):
            pass

        def __call__(self, _, job, units, time):
            if len(slices) == 2:
                raise KeyboardInterrupt
            slices.append(kernel.run_units(job, units[-1:], 1, 0))
            return slices[-1:], units[:-1] + slices[-1][2]

        def close(self):
            pass

    with pytest.MonkeyPatch.context() as patch, ThreadPoolExecutor(1) as pool, pytest.raises(KeyboardInterrupt):
        patch.setattr(run, "Workers", Workers)
        CALLS[name](executor=pool, checkpoint=path)


@pytest.mark.parametrize("name", CALLS)
def test_each_job_resumes_and_uses_an_executor(name, tmp_path):
    expected = CALLS[name](algorithm=None, threads=2)
    write_unfinished(tmp_path / "fresh", name)
    shutil.copy(STORED / f"{name}-2.checkpoint", tmp_path / "stored")
    with ThreadPoolExecutor(2) as pool:
        for path in tmp_path / "fresh", tmp_path / "stored":
            assert '"works"' in path.read_text()
            assert CALLS[name](executor=pool, checkpoint=path) == expected == CALLS[name](checkpoint=path)
            assert '"works"' not in path.read_text()


def test_a_checkpoint_is_of_one_weight(tmp_path):
    g = short_generating_function(CUT)
    calls = partial(integral_points_sum, CUT), partial(polytope_integral, CUT), g.sum
    for number, call in enumerate([*calls, lambda f, **options: ehrhart_series(CUT, weight=f, **options)]):
        path = tmp_path / str(number)
        assert call(F, checkpoint=path) == call(F, checkpoint=path) == call(F)
        with pytest.raises(ValueError, match="another problem"):
            call(2 * F, checkpoint=path)


def test_progress(capsys):
    g = retyped(short_generating_function(CUT))
    assert (
        g.sum(F, progress=True) == integral_points_sum(CUT, F, progress=True) and "Summing" in capsys.readouterr().err
    )
    assert polytope_volume(CUT, progress=True) and "Volume" in capsys.readouterr().err


def quasipolynomials():
    return [ehrhart_quasipolynomial(P, weight=F) for P in (CUT, examples.knapsack([1, 2, 10**18], 1))]


def test_stored_quasipolynomials():
    stored = pickle.loads((STORED / "weights-1.pickle").read_bytes())
    assert stored == quasipolynomials() and stored[0](7) == integral_points_sum(7 * CUT, F)
