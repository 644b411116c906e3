"""Listed bases from the program 4ti2, in its arbitrary precision."""

from __future__ import annotations

import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import chain
from pathlib import Path
from shutil import which
from tempfile import TemporaryDirectory

from sage.features import FeatureNotPresentError
from sage.features.four_ti_2 import FourTi2Executable
from sage.rings.integer import Integer

from ..vectors import Matrix
from .child import child_process
from .lattice import Lattice
from .race import Pause

_TURN_SECONDS = 0.02


class Failure(Exception):
    """4ti2 gave no basis."""


def _places_of_zsolve() -> Iterator[str | None]:
    feature = FourTi2Executable("zsolve")
    with suppress(FeatureNotPresentError):
        yield feature.absolute_filename() if hasattr(feature, "absolute_filename") else which(feature.executable)
    for name in "zsolve", "4ti2-zsolve", "4ti2_zsolve":
        yield which(name, path=Path(sys.executable).parent) or which(name)


def _groebner_beside(zsolve: Path) -> str | None:
    """Distributions hide ``4ti2gmp`` in a folder of 4ti2's own, under ``libexec`` or ``lib``."""
    prefix = zsolve.parent.parent
    folders = chain([zsolve.parent], prefix.glob("libexec/*/4ti2/bin"), prefix.glob("lib*/4ti2/bin"))
    names = zsolve.name.replace("zsolve", "4ti2gmp"), "4ti2gmp"
    return next(filter(None, (which(name, path=folder) for folder in folders for name in names)), None)


@cache
def programs() -> tuple[str, str] | None:
    """Return the paths of ``4ti2gmp`` and ``zsolve``. The scripts around them cost more than a small basis does."""
    for zsolve in filter(None, _places_of_zsolve()):
        if groebner := _groebner_beside(Path(zsolve)) or _groebner_beside(Path(zsolve).resolve()):
            return groebner, zsolve
    return None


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
        given = (
            (".mat", lattice.matrix or ((0,) * lattice.size,)) if lattice.is_saturated else (".lat", lattice.generators)
        )
        for extension, rows in given, (".cost", cost):
            if rows:
                lines = [(len(rows), lattice.size), *rows]
                project.with_suffix(extension).write_text(
                    "".join(" ".join(str(Integer(a)) for a in row) + "\n" for row in lines)
                )
        with child_process([*command, "-q", project.name], folder) as process:
            complaint = _wait(process, pause)
        if process.returncode or not project.with_suffix(suffix).exists():
            raise Failure(complaint.decode(errors="replace"))
        header, *body = project.with_suffix(suffix).read_text().splitlines()
    moves = tuple(tuple(int(a if len(a) < 600 else Integer(a)) for a in line.split()) for line in body if line.strip())
    if len(moves) != int(header.split()[0]) or moves and moves[-1] not in lattice:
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
