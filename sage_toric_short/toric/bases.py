"""Groebner and Graver bases as regions of pairs ``(u, v)``, by the method that was asked for or is faster."""

from __future__ import annotations

from functools import partial
from itertools import islice

from ..polyhedra.region import Region
from ..vectors import Matrix, plus
from ..work.progress import Progress
from ..work.run import Options
from . import listed, short
from .lattice import Lattice
from .parts import Parts
from .race import Method, Race

# A basis with so few elements is kept as its sorted list, and so is the same object whichever method found it.
FEW_ELEMENTS = 64
# Up to this rank the short method mostly wins, by 2 to 4 times on random Groebner bases.
# Beyond it completion nearly always does, and gets most of the time.
_LOW_RANK = 4
# With larger entries in the reduced basis, a Graver completion loses for two ranks more: by over ten times in rank 5.
_SMALL_ENTRY = 2


def require_algorithm(algorithm: str | None) -> None:
    if algorithm not in (None, "short", "listed"):
        raise ValueError(f"algorithm must be 'short', 'listed' or None, not {algorithm!r}")


def _basis(
    title: str,
    lattice: Lattice,
    refinement: Method[Parts],
    completion: Method[Parts],
    is_low: bool,
    algorithm: str | None,
    options: Options,
) -> Region:
    require_algorithm(algorithm)
    size = lattice.size
    with Progress(title, options.progress) as progress:
        if not lattice.rank:
            region = Parts(2 * size, ())
        elif algorithm == "listed":
            region = completion(progress.tick)
        elif algorithm == "short" or lattice.rank <= 2:
            region = refinement(progress.tick)
        else:
            favourite, rival, odds = (refinement, completion, 2) if is_low else (completion, refinement, 9)
            region = Race(favourite, rival, None if options.threads > 1 else odds, progress.tick).result()
    first = list(islice(region, FEW_ELEMENTS + 1)) if region.solids else None
    if first is None or len(first) > FEW_ELEMENTS:
        return region
    return Parts.of_moves(size, (plus(pair[:size], pair[size:], -1) for pair in first))


def groebner(lattice: Lattice, order: Matrix, algorithm: str | None, options: Options) -> Region:
    methods = partial(short.groebner, lattice, order), partial(listed.groebner, lattice, order)
    return _basis("Gröbner basis", lattice, *methods, lattice.rank <= _LOW_RANK, algorithm, options)


def graver(lattice: Lattice, algorithm: str | None, options: Options) -> Region:
    methods = partial(short.graver, lattice), partial(listed.graver, lattice)
    is_small = all(abs(entry) <= _SMALL_ENTRY for move in lattice.generators for entry in move)
    is_low = lattice.rank <= _LOW_RANK + (0 if is_small else 2)
    return _basis("Graver basis", lattice, *methods, is_low, algorithm, options)
