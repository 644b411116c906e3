"""Groebner and Graver bases as regions of pairs ``(u, v)``, by the method that was asked for or is faster."""

from __future__ import annotations

from functools import partial
from itertools import islice

from .. import kernel
from ..polyhedra.piece import Piece
from ..polyhedra.projection import signed_parts
from ..polyhedra.region import Region
from ..vectors import Matrix, plus
from ..work.progress import Progress
from ..work.run import Options
from . import listed
from .lattice import Lattice
from .race import Method, Pause, Race

# A basis with so few elements is kept as its sorted list, and so is the same object whichever method found it.
_FEW_ELEMENTS = 64
# Up to this rank either method may win. Beyond it completion nearly always does, and gets most of the time.
_CONTESTED_RANK = 4


def _short_groebner(lattice: Lattice, order: Matrix, pause: Pause) -> list[Piece]:
    found = kernel.groebner_pieces(lattice.basis, lattice.forms(order), lattice.rank, True, pause)
    return signed_parts(lattice.basis, lattice.rank, found)


def _short_graver(lattice: Lattice, pause: Pause) -> list[Piece]:
    return signed_parts(lattice.basis, lattice.rank, kernel.graver_pieces(lattice.basis, lattice.rank, True, pause))


def _basis(
    title: str,
    lattice: Lattice,
    short: Method[list[Piece]],
    completion: Method[list[Piece]],
    algorithm: str | None,
    options: Options,
) -> Region:
    if algorithm not in (None, "short", "listed"):
        raise ValueError(f"algorithm must be 'short', 'listed' or None, not {algorithm!r}")
    size = lattice.size
    with Progress(title, options.progress) as progress:
        if not lattice.rank:
            pieces = []
        elif algorithm == "listed":
            pieces = completion(progress.tick)
        elif algorithm == "short" or lattice.rank <= 2:
            pieces = short(progress.tick)
        else:
            odds = None if options.threads > 1 else 1 if lattice.rank <= _CONTESTED_RANK else 9
            pieces = Race(completion, short, odds, progress.tick).result()
    region = Region(2 * size, pieces)
    first = list(islice(region, _FEW_ELEMENTS + 1)) if region.solids else None
    if first is None or len(first) > _FEW_ELEMENTS:
        return region
    return Region(2 * size, listed.as_pieces(sorted(plus(pair[:size], pair[size:], -1) for pair in first)))


def groebner(lattice: Lattice, order: Matrix, algorithm: str | None, options: Options) -> Region:
    short, completion = partial(_short_groebner, lattice, order), partial(listed.groebner, lattice, order)
    return _basis("Gröbner basis", lattice, short, completion, algorithm, options)


def graver(lattice: Lattice, algorithm: str | None, options: Options) -> Region:
    short, completion = partial(_short_graver, lattice), partial(listed.graver, lattice)
    return _basis("Graver basis", lattice, short, completion, algorithm, options)
