"""LattE, barvinok, Normaliz and 4ti2, each on one core. Starting an interpreter and writing input are not timed."""

from __future__ import annotations

import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any

import PyNormaliz
from sage.rings.rational_field import QQ

from sage_toric_short import write_matrix, write_polyhedron
from sage_toric_short.toric.four_ti_two import programs

from .measure import FAILED, Measurement, measure

PRIMAL = ("--irrational-primal", "--maxdet=500", "--exponential")
BARVINOK = """
import sys, time, islpy
points = islpy.Set(sys.stdin.read())
began = time.perf_counter()
size = points.card()
print(size.eval(islpy.Point.zero(size.get_domain_space())), time.perf_counter() - began)
"""


def isl_constraints(system: Any) -> str:
    def form(row: Any) -> str:
        return " + ".join([str(row[0]), *(f"{entry}*x{k}" for k, entry in enumerate(row[1:]) if entry)])

    rows = [f"{form(row)} >= 0" for row in system.inequalities()] + [f"{form(row)} = 0" for row in system.equations()]
    return " and ".join(rows)


def isl_variables(system: Any) -> str:
    return ", ".join(f"x{k}" for k in range(system.ambient_dim()))


def _timed(command: list[Any], folder: str) -> tuple[bool, float]:
    began = perf_counter()
    status = subprocess.call(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    return status == 0, perf_counter() - began


def _normaliz_cone(system: Any) -> Any:
    PyNormaliz.NmzSetNumberOfNormalizThreads(1)
    blocks = {"inhom_inequalities": system.inequalities(), "inhom_equations": system.equations()}
    rows = {name: [[*map(int, row[1:]), int(row[0])] for row in block] for name, block in blocks.items() if block}
    return PyNormaliz.NmzCone(**{"signs": [[0] * system.ambient_dim()], **rows})


class Peers:
    def __init__(self, barvinok_python: str) -> None:
        self.barvinok_python = barvinok_python
        self._groebner, self._zsolve = programs()
        self._count = Path(self._zsolve).with_name("count")

    def latte(self, system: Any, limit: float, *options: str) -> Measurement:
        def run() -> Measurement:
            succeeded, seconds = _timed([self._count, *options, "p"], folder)
            answer = Path(folder, "p.rat" if "--ehrhart-series" in options else "numOfLatticePoints")
            if not succeeded or not answer.exists():
                return FAILED
            return Measurement(True if answer.suffix else int(answer.read_text()), seconds)

        with TemporaryDirectory() as folder:
            write_polyhedron(system, Path(folder, "p"), "latte")
            return measure(run, limit)

    def barvinok(self, text: str, limit: float) -> Measurement:
        def run() -> Measurement:
            done = subprocess.run([self.barvinok_python, "-c", BARVINOK], input=text, capture_output=True, text=True)
            return (
                FAILED if done.returncode else Measurement(int(done.stdout.split()[0]), float(done.stdout.split()[1]))
            )

        result = measure(run, limit + 0.5)
        return result if result.finished or result == FAILED else Measurement(None, limit)

    def barvinok_count(self, system: Any, limit: float) -> Measurement:
        return self.barvinok(f"{{ [{isl_variables(system)}] : {isl_constraints(system)} }}", limit)

    def normaliz_count(self, system: Any, limit: float) -> Measurement:
        return measure(lambda: PyNormaliz.NmzResult(_normaliz_cone(system), "NumberLatticePoints"), limit)

    def normaliz_series(self, system: Any, limit: float) -> Measurement:
        def run() -> Any:
            top, degrees, shift = PyNormaliz.NmzResult(_normaliz_cone(system), "EhrhartSeries")
            t = QQ["t"].gen()
            return QQ["t"](top) * t**shift / QQ["t"].prod(1 - t**degree for degree in degrees)

        return measure(run, limit)

    def four_ti_two(self, task: str, A: Any, cost: Any, limit: float) -> Measurement:
        """Return the size of a basis."""
        command = [self._zsolve, "-G", "-p", "gmp"] if task == "graver" else [self._groebner, task]

        def run() -> Measurement:
            succeeded, seconds = _timed([*command, "-q", "p"], folder)
            return (
                Measurement(int(Path(folder, f"p.{task[:3]}").read_text().split()[0]), seconds) if succeeded else FAILED
            )

        with TemporaryDirectory() as folder:
            write_matrix(A, Path(folder, "p.mat"))
            if cost is not None:
                write_matrix(cost, Path(folder, "p.cost"))
            return measure(run, limit)
