"""
A shortcut: recognising a set that was typed as terms as a union of polyhedra.

A Hadamard product multiplies the numbers of terms, so a chain of them grows exponentially, while polyhedra do not.
The walls of a set are likely among the facets of its terms' cones. Space is cut by those until the series is 0 or 1
on each cell. Every verdict is an identity of rational functions, so a wrong guess only wastes the budget.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ

from .. import kernel
from ..inputs import cleared_vector
from ..kernel import TermSum
from ..polyhedra.piece import Piece
from ..polyhedra.region import Region
from ..vectors import Matrix, Vector, dot, identity, image, leading_sign, plus, primitive, violation
from .directions import fits
from .identity import is_zero
from .terms import Term, minus, unpacked

_MOST_TERMS = 600
_MOST_CELLS = 64


def _lattice(variables: int, terms: list[Term]) -> Piece:
    """Return the affine lattice that the exponents of all the terms' series span."""
    origin = terms[0].exponent
    generators = {plus(term.exponent, origin, -1) for term in terms} | {ray for term in terms for ray in term.rays}
    basis: Matrix = ()
    for generator in sorted(generators):
        spanning = (*basis, generator)
        columns = tuple(zip(*spanning))
        basis = tuple(image(columns, factors) for factors in kernel.split_lattice(columns, len(spanning))[1])
    return Piece(len(basis), (), (), tuple((origin[k], *(row[k] for row in basis)) for k in range(variables)))


def _facets(term: Term) -> Iterator[Vector]:
    size = len(term.exponent)
    rays = sorted(set(term.rays))
    across = kernel.split_lattice(rays, size)[0] if rays else identity(size)
    if len(rays) + len(across) != size:
        return
    normals = matrix(QQ, [*rays, *across]).inverse().columns()[: len(rays)]
    for normal in (primitive(cleared_vector(column, "a normal")) for column in normals):
        yield (-dot(normal, term.exponent), *normal)
    for normal in across:
        yield (-dot(normal, term.exponent), *normal)
        yield (-dot(normal, term.exponent) - 1, *normal)


def _walls(terms: list[Term]) -> list[Vector]:
    """Return the terms' facets, each once, the most frequent first."""
    facets = (facet for term in terms for facet in _facets(term))
    return [wall for wall, _ in Counter(f if leading_sign(f[1:]) > 0 else violation(f) for f in facets).most_common()]


def _fills(terms: TermSum, direction: Matrix, cell: Piece) -> bool:
    if not fits(direction, tuple(kernel.recession_generators(cell))):
        return False
    whole = kernel.generating_function(terms.variables, [cell], 1, 20 * _MOST_TERMS, None)
    return whole is not None and is_zero(minus(terms, whole))


def recognized(terms: TermSum, direction: Matrix) -> Region | None:
    """Return the region whose indicator is the series; ``None`` if there is none, or the budget runs out."""
    if not terms.common_denominator():
        is_set = all(term.coefficient == 1 for term in unpacked(terms))
        return Region(terms.variables, (Piece.at(term.exponent) for term in unpacked(terms))) if is_set else None
    if len(terms) > _MOST_TERMS:
        return None
    listed = list(unpacked(terms, direction))
    pieces = []
    pending = [(_lattice(terms.variables, listed), terms, _walls(listed))]
    budget = 3 * len(pending[0][2]) + 4_000 // len(terms)
    for _ in range(_MOST_CELLS):
        cell, part, walls = pending.pop()
        crossing, is_full = [], _fills(part, direction, cell)
        for wall in walls:
            if is_full:
                break
            sides = [wall, violation(wall)]
            if any(cell.restricted([side]).is_empty() for side in sides):
                continue
            if (budget := budget - 1) < 0:
                return None
            vacant = next((side for side in sides if is_zero(part.restricted(direction, [side]))), None)
            if vacant is None:
                crossing.append(wall)
            else:
                cell = cell.restricted([violation(vacant)])
                is_full = _fills(part, direction, cell)
        if is_full:
            pieces.append(cell.simplified())
        elif crossing:
            for side in crossing[0], violation(crossing[0]):
                pending.append((cell.restricted([side]), part.restricted(direction, [side]), crossing[1:]))
        elif not is_zero(part):
            return None
        if not pending:
            return Region(terms.variables, (piece for piece in pieces if piece is not None))
    return None
