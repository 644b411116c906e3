"""
Times beside another built copy of the package: ``python benchmarks/beside.py FOLDER [arithmetic|counts|series]``.

Both copies run this file, in turns, so it uses only what every release has.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from itertools import permutations
from math import prod
from pathlib import Path
from time import process_time
from timeit import Timer
from typing import Any

_TURNS = 3


def _arithmetic() -> dict[str, Callable[[], Any]]:
    from sage_toric_short import LinearSystem, ShortRationalFunctionRing, short_generating_function

    # isort: split
    from sage.rings.rational_field import QQ

    R = ShortRationalFunctionRing(QQ, "x,y,z")
    x, y, z = R.gens()
    corner = [[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]
    f, g = (short_generating_function(LinearSystem([*corner, [10**20, -a, -1009, -313]]), R) for a in (571, 877))
    small, third, p = (1 + x) / (1 - y), QQ(1) / 3, sum(QQ["x,y,z"].gens()) ** 5
    return {
        "x + y": lambda: x + y,
        "x * y": lambda: x * y,
        "1 - x": lambda: 1 - x,
        "-x": lambda: -x,
        "x == y": lambda: x == y,
        "x^1000": lambda: x**1000,
        "a scalar multiple": lambda: third * small,
        "1/(1 - x*y)": lambda: 1 / (1 - x * y),
        "1/(1 + x + x^2)": lambda: 1 / (1 + x + x**2),
        "plus a polynomial": lambda: x + p,
        "a sum of 200 powers": lambda: sum(x**k for k in range(200)),
        "30 dice": lambda: ((x - x**7) / (1 - x)) ** 30,
        "12 denominators": lambda: prod(1 / (1 - x**k * y) for k in range(12)),
        "sum of two polytopes": lambda: f + g,
        "their product": lambda: f * g,
        "their comparison": lambda: f == g,
        "a comparison with 1": lambda: small == 1,
        "a derivative": lambda: small.derivative(y),
        "a hash": lambda: hash(small),
        "a coefficient": lambda: small.coefficient([1, 5, 0]),
        "a value": lambda: small(2, 3, 5),
    }


def _counts() -> dict[str, Callable[[], Any]]:
    from sage_toric_short import examples, integral_points_count

    systems = {
        "a small knapsack": examples.knapsack([2, 3, 5, 7], 2000),
        "knapsack, 6 weights": examples.knapsack([12137, 24269, 36405, 36407, 48545, 60683], 10**9),
        "knapsack, 7 weights": examples.knapsack([1013, 2039, 3011, 4603, 5501, 7013, 9001], 10**8),
        "knapsack, 9 weights": examples.knapsack([101, 157, 211, 307, 401, 503, 601, 709, 811], 10**7),
        "5×5 tables": examples.contingency_tables([101, 233, 389, 557, 769], [149, 277, 401, 541, 681]),
        "5×5 semi-magic squares": 1000 * examples.semi_magic_squares(5),
        "semi-magic cubes, sum 18": 18 * examples.semi_magic_cubes(3),
        "flows on 8 nodes": examples.flows([5003, 4001, 307, -1009, 2003, -4507, 701, -6499]),
        "5×5 genotype tables": examples.genotype_tables([205, 600, 61, 17, 153]),
        "6×6 genotype tables": examples.genotype_tables([205, 600, 61, 17, 11, 152]),
        "7×7 genotype tables": examples.genotype_tables(),
    }
    return {name: partial(integral_points_count, system, threads=1) for name, system in systems.items()}


def _series() -> dict[str, Callable[[], Any]]:
    from sage_toric_short import LinearSystem, ehrhart_series, examples

    def simplex(size: int, total: int, more: list[list[int]]) -> Any:
        return LinearSystem(
            [[0, *(int(i == k) for i in range(size))] for k in range(size)] + more, [[-total, *[1] * size]]
        )

    rankings = list(permutations(range(4)))
    leads = [[0, *(1 if r.index(0) < r.index(b) else -1 for r in rankings)] for b in (1, 2, 3)]
    leads += [[0, *((r[0] == 0) - (r[0] == b) for r in rankings)] for b in (1, 2, 3)]
    systems = {
        "5×5 magic squares": examples.magic_squares(5),
        "3×3×3×3 magic cubes": examples.magic_cubes(3, 4),
        "an election": simplex(24, 1, leads),
        "hypersimplex, 8 of 16": simplex(16, 8, [[1, *(-int(i == k) for i in range(16))] for k in range(16)]),
        "6×6 Birkhoff polytope": examples.semi_magic_squares(6),
    }
    return {name: partial(ehrhart_series, system, threads=1) for name, system in systems.items()}


_PARTS = {"arithmetic": _arithmetic, "counts": _counts, "series": _series}


def _seconds(call: Callable[[], Any]) -> float:
    timer = Timer(call, timer=process_time)
    if (first := timer.timeit(1)) > 1:
        return first
    number = max(1, int(0.02 / max(timer.timeit(1), 1e-6)))
    return min(timer.repeat(4, number)) / number


def _run_in(folder: Path, part: str) -> dict[str, float]:
    environment = {**os.environ, "PYTHONPATH": str(folder)}
    return json.loads(subprocess.check_output([sys.executable, __file__, "--alone", part], env=environment))


def compare(other: Path, part: str) -> None:
    turns = [(_run_in(other, part), _run_in(Path(__file__).resolve().parent.parent, part)) for _ in range(_TURNS)]
    print(f"{'CPU time in µs':26}{'theirs':>12}{'ours':>12}{'ratio':>7}")
    for name in turns[0][0]:
        theirs, ours = (min(turn[side][name] for turn in turns) for side in range(2))
        print(f"{name:26}{theirs * 1e6:12.1f}{ours * 1e6:12.1f}{ours / theirs:7.3f}")


if __name__ == "__main__":
    if sys.argv[1] == "--alone":
        print(json.dumps({name: _seconds(call) for name, call in _PARTS[sys.argv[2]]().items()}))
    else:
        for name in sys.argv[2:] or _PARTS:
            compare(Path(sys.argv[1]).resolve(), name)
