"""The Hilbert basis of a cone, and whether some vectors hold it, by the method that was asked for or is faster."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from itertools import islice

from .. import kernel
from ..polyhedra.piece import Piece
from ..polyhedra.region import Region
from ..toric import four_ti_two
from ..toric.bases import FEW_ELEMENTS, require_algorithm
from ..toric.parts import Parts
from ..toric.race import Failure, Pause, Race
from ..vectors import Matrix, Vector, affine, identity, image
from ..work.progress import Progress
from ..work.run import Options
from . import normaliz
from .cone import Cone

_CLOSED_FORM_RANK = 3


class _NotAtOnce(Exception):
    pass


def _give_up() -> None:
    raise _NotAtOnce


def _by_triangulation(cone: Cone, pause: Pause) -> Matrix:
    return tuple(kernel.list_hilbert(*cone.facets_and_rays(pause), cone.rank, pause))


def _by_completion(cone: Cone, pause: Pause) -> Matrix:
    return four_ti_two.hilbert(cone.facets(pause), pause)


def _suits_triangulation(cone: Cone) -> bool:
    """On such random cones ours is 1.5 to 10 times as fast as Normaliz, which does better with many simplices."""
    if cone.generators is None:
        return cone.rank <= 4
    return cone.rank <= 5 or cone.rank <= 7 and len(cone.generators) <= 3 * cone.rank


def _listed(cone: Cone, threads: int, pause: Pause) -> Matrix:
    """Normaliz has both methods and chooses well. But a small basis is done before another program has started."""
    if normaliz.folder_of_module() is not None:
        if _suits_triangulation(cone):
            return Race(partial(_by_triangulation, cone), partial(normaliz.hilbert, cone, threads), 4, pause).result()
        with suppress(_NotAtOnce):
            return _by_triangulation(cone, _give_up)
        with suppress(Failure):
            return normaliz.hilbert(cone, threads, pause)
    if four_ti_two.programs() is None:
        return _by_triangulation(cone, pause)
    # Completion suits few facets, and a cone that is given by generators seldom has few.
    odds = 1 if cone.generators is None else 4
    return Race(partial(_by_triangulation, cone), partial(_by_completion, cone), odds, pause).result()


def _embedded(cone: Cone, points: Iterable[Vector], solids: Iterable[Piece] = ()) -> Parts:
    if cone.embedding != identity(cone.rank):
        points = (image(cone.embedding, point) for point in points)
        solids = (piece.mapped(affine(cone.embedding)) for piece in solids)
    return Parts(len(cone.embedding), sorted(points), solids)


def hilbert_basis(cone: Cone, algorithm: str | None, options: Options) -> Region:
    def listed(pause: Pause) -> Parts:
        return _embedded(cone, _listed(cone, options.threads, pause))

    def short(pause: Pause) -> Parts:
        parts = Parts.from_kernel(cone.rank, *kernel.hilbert_parts(cone.facets(pause), cone.rank, True, pause))
        return _embedded(cone, parts.points, parts.solids)

    require_algorithm(algorithm)
    with Progress("Hilbert basis", options.progress) as progress:
        if not cone.rank:
            region = _embedded(cone, ())
        elif algorithm == "listed":
            region = listed(progress.tick)
        elif algorithm == "short" or cone.rank <= _CLOSED_FORM_RANK:
            region = short(progress.tick)
        else:
            odds = None if options.threads > 1 else 2 if cone.rank == _CLOSED_FORM_RANK + 1 else 9
            region = Race(listed, short, odds, progress.tick).result()
    first = list(islice(region, FEW_ELEMENTS + 1))
    return region if len(first) > FEW_ELEMENTS else Parts(region.variables, sorted(first))


def is_generated(cone: Cone, options: Options) -> bool:
    """Return whether the cone's generators generate its lattice points."""
    generators = cone.generators or ()

    def by_cuts(pause: Pause) -> bool:
        return kernel.generates_cone(cone.facets(pause), cone.rank, generators, pause)

    def by_listing(pause: Pause) -> bool:
        return set(_listed(cone, options.threads, pause)) <= set(generators)

    with Progress("Normality", options.progress) as progress:
        return not cone.rank or Race(by_cuts, by_listing, None if options.threads > 1 else 1, progress.tick).result()
