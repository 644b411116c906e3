"""
Arithmetic over the rationals, beside another built copy of the package: ``python benchmarks/arithmetic.py FOLDER``.

Both copies run this file, in turns, so it uses only what every release has.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
from collections.abc import Callable
from math import prod
from pathlib import Path
from time import process_time
from timeit import Timer
from typing import Any

_TURNS = 3


def _cases() -> dict[str, Callable[[], Any]]:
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


def _seconds(call: Callable[[], Any]) -> float:
    timer = Timer(call, timer=process_time)
    timer.timeit(1)
    number = max(1, int(0.02 / max(timer.timeit(3) / 3, 1e-6)))
    return min(timer.repeat(5, number)) / number


def _run_in(folder: Path) -> dict[str, float]:
    environment = {**os.environ, "PYTHONPATH": str(folder)}
    return json.loads(subprocess.check_output([sys.executable, __file__], env=environment))


def compare(other: Path) -> None:
    turns = [(_run_in(other), _run_in(Path(__file__).resolve().parent.parent)) for _ in range(_TURNS)]
    print(f"{'CPU time in µs':24}{'theirs':>10}{'ours':>10}{'ratio':>7}")
    for name in turns[0][0]:
        theirs, ours = (min(turn[side][name] for turn in turns) for side in range(2))
        print(f"{name:24}{theirs * 1e6:10.1f}{ours * 1e6:10.1f}{ours / theirs:7.2f}")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        compare(Path(sys.argv[1]).resolve())
    else:
        print(json.dumps({name: _seconds(call) for name, call in _cases().items()}))
