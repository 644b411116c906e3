"""Listed bases from the program 4ti2, in its arbitrary precision."""

from __future__ import annotations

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
from .child import run_child
from .lattice import Lattice
from .race import Failure, Pause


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


def _decimal(number: int) -> str:
    """Python refuses to print very long ints."""
    return str(number if number.bit_length() < 2000 else Integer(number))


def _run(command: list[str], files: dict[str, Matrix], suffix: str, pause: Pause) -> Matrix:
    with TemporaryDirectory(prefix="sage_toric_short-") as folder:
        project = Path(folder, "ideal")
        for extension, rows in files.items():
            lines = [(len(rows), len(rows[0])), *rows]
            project.with_suffix(extension).write_text("".join(" ".join(map(_decimal, row)) + "\n" for row in lines))
        run_child([*command, "-q", project.name], folder, pause)
        if not project.with_suffix(suffix).exists():
            raise Failure("it wrote no basis")
        text = project.with_suffix(suffix).read_text()
    header, *body = text.splitlines() or [""]
    moves = tuple(tuple(int(a if len(a) < 600 else Integer(a)) for a in line.split()) for line in body if line.strip())
    if not text.endswith("\n") or len(moves) != int(header.split()[0]):
        raise Failure("its output is incomplete")
    return moves


def _of_lattice(command: list[str], lattice: Lattice, more: dict[str, Matrix], suffix: str, pause: Pause) -> Matrix:
    given = {".mat": lattice.matrix or ((0,) * lattice.size,)} if lattice.is_saturated else {".lat": lattice.generators}
    moves = _run(command, {**given, **more}, suffix, pause)
    if moves and moves[-1] not in lattice:
        raise Failure("its output is incomplete")
    return moves


def _program(position: int) -> str:
    found = programs()
    if found is None:
        raise Failure("it is not installed")
    return found[position]


def groebner(lattice: Lattice, order: Matrix, pause: Pause) -> Matrix:
    return _of_lattice([_program(0), "groebner"], lattice, {".cost": order}, ".gro", pause)


def graver(lattice: Lattice, pause: Pause) -> Matrix:
    return _of_lattice([_program(1), "-G", "-p", "gmp"], lattice, {}, ".gra", pause)


def hilbert(facets: Matrix, pause: Pause) -> Matrix:
    """Return the Hilbert basis of the pointed cone on which the forms are not negative."""
    files = {".mat": facets, ".rel": ((1,) * len(facets),), ".sign": ((0,) * len(facets[0]),)}
    return _run([_program(1), "-H", "-p", "gmp"], files, ".hil", pause)
