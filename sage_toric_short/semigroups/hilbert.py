"""The Hilbert basis of a cone, and whether some vectors hold it, by the method that was asked for or is faster."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from itertools import islice

from .. import kernel
from ..polyhedra.piece import Piece
from ..polyhedra.region import Region
from ..toric import four_ti_two, short
from ..toric.bases import FEW_ELEMENTS, require_algorithm
from ..toric.binomial_set import as_basis
from ..toric.race import Failure, Pause, Race
from ..vectors import Matrix, affine, identity, image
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


def _listed(cone: Cone, threads: int, pause: Pause) -> Matrix:
    """Normaliz has both methods and chooses well. But a small basis is done before another program has started."""
    if normaliz.folder_of_module() is not None:
        with suppress(_NotAtOnce):
            return _by_triangulation(cone, _give_up)
        with suppress(Failure):
            return normaliz.hilbert(cone, threads, pause)
    if four_ti_two.programs() is None:
        return _by_triangulation(cone, pause)
    # Completion suits few facets, and a cone that is given by generators seldom has few.
    odds = 1 if cone.generators is None else 4
    return Race(partial(_by_triangulation, cone), partial(_by_completion, cone), odds, pause).result()


def _listed_pieces(cone: Cone, threads: int, pause: Pause) -> list[Piece]:
    points = _listed(cone, threads, pause)
    if cone.embedding != identity(cone.rank):
        points = tuple(image(cone.embedding, point) for point in points)
    return list(map(Piece.at, sorted(points)))


def _short_pieces(cone: Cone, pause: Pause) -> list[Piece]:
    points, solids = kernel.hilbert_parts(cone.facets(pause), cone.rank, True, pause)
    embedded = [piece.mapped(affine(cone.embedding)) for piece in short.as_pieces((), solids)]
    return [*(Piece.at(image(cone.embedding, point)) for point in points), *embedded]


def hilbert_basis(cone: Cone, algorithm: str | None, options: Options) -> Region:
    require_algorithm(algorithm)
    listed, refined = partial(_listed_pieces, cone, options.threads), partial(_short_pieces, cone)
    with Progress("Hilbert basis", options.progress) as progress:
        if not cone.rank:
            pieces = []
        elif algorithm == "listed":
            pieces = listed(progress.tick)
        elif algorithm == "short" or cone.rank <= _CLOSED_FORM_RANK:
            pieces = refined(progress.tick)
        else:
            odds = None if options.threads > 1 else 2 if cone.rank == _CLOSED_FORM_RANK + 1 else 9
            pieces = Race(listed, refined, odds, progress.tick).result()
    region = Region(len(cone.embedding), pieces)
    first = list(islice(region, FEW_ELEMENTS + 1))
    return as_basis(region if len(first) > FEW_ELEMENTS else Region(region.variables, map(Piece.at, sorted(first))))


def is_generated(cone: Cone, options: Options) -> bool:
    """Return whether the cone's generators generate its lattice points."""
    generators = cone.generators or ()

    def by_cuts(pause: Pause) -> bool:
        return kernel.generates_cone(cone.facets(pause), cone.rank, generators, pause)

    def by_listing(pause: Pause) -> bool:
        return set(_listed(cone, options.threads, pause)) <= set(generators)

    with Progress("Normality", options.progress) as progress:
        return not cone.rank or Race(by_cuts, by_listing, None if options.threads > 1 else 1, progress.tick).result()
