"""Listed bases from the program 4ti2, in its arbitrary precision."""

from __future__ import annotations

import signal
import subprocess
from functools import cache
from pathlib import Path
from shutil import which
from tempfile import TemporaryDirectory

from sage.features import FeatureNotPresentError
from sage.features.four_ti_2 import FourTi2Executable
from sage.rings.integer import Integer

from ..vectors import Matrix, image
from .lattice import Lattice
from .race import Pause

_TURN_SECONDS = 0.02


class Failure(Exception):
    """4ti2 gave no basis."""


@cache
def programs() -> tuple[str, str] | None:
    """Return the paths of ``4ti2gmp`` and ``zsolve``. The scripts around them cost more than a small basis does."""
    feature = FourTi2Executable("zsolve")
    try:
        zsolve = feature.absolute_filename() if hasattr(feature, "absolute_filename") else which(feature.executable)
    except FeatureNotPresentError:
        return None
    if zsolve is None:
        return None
    groebner = which(Path(zsolve).name.replace("zsolve", "4ti2gmp"), path=Path(zsolve).parent)
    return None if groebner is None else (groebner, zsolve)


def _wait(process: subprocess.Popen[bytes], pause: Pause) -> bytes:
    while True:
        try:
            return process.communicate(timeout=_TURN_SECONDS)[1]
        except subprocess.TimeoutExpired:
            # It rests while its caller is paused.
            process.send_signal(signal.SIGSTOP)
            pause()
            process.send_signal(signal.SIGCONT)


def _run(command: list[str], lattice: Lattice, cost: Matrix, suffix: str, pause: Pause) -> Matrix:
    with TemporaryDirectory(prefix="sage_toric_short-") as folder:
        project = Path(folder, "ideal")
        for extension, rows in ((".mat", lattice.matrix or ((0,) * lattice.size,)), (".cost", cost)):
            if rows:
                lines = [(len(rows), lattice.size), *rows]
                project.with_suffix(extension).write_text(
                    "".join(" ".join(str(Integer(a)) for a in row) + "\n" for row in lines)
                )
        quiet = subprocess.DEVNULL
        with subprocess.Popen(
            [*command, "-q", project.name], cwd=folder, stdin=quiet, stdout=quiet, stderr=subprocess.PIPE
        ) as process:
            try:
                complaint = _wait(process, pause)
            finally:
                process.kill()
        if process.returncode or not project.with_suffix(suffix).exists():
            raise Failure(complaint.decode(errors="replace"))
        header, *body = project.with_suffix(suffix).read_text().splitlines()
    moves = tuple(tuple(int(a if len(a) < 600 else Integer(a)) for a in line.split()) for line in body if line.strip())
    if len(moves) != int(header.split()[0]) or moves and any(image(lattice.matrix, moves[-1])):
        raise Failure("its output is incomplete")
    return moves


def _program(position: int) -> str:
    found = programs()
    if found is None:
        raise Failure("it is not installed")
    return found[position]


def groebner(lattice: Lattice, order: Matrix, pause: Pause) -> Matrix:
    return _run([_program(0), "groebner"], lattice, order, ".gro", pause)


def graver(lattice: Lattice, pause: Pause) -> Matrix:
    return _run([_program(1), "-G", "-p", "gmp"], lattice, (), ".gra", pause)
