"""Volumes and integrals."""

from __future__ import annotations

import reprlib
from math import factorial, prod
from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from .. import kernel
from ..inputs import work_options
from ..polyhedra.description import Description, described, identity_of
from ..work.run import Options, Run
from .blocks import Share, shared_out
from .sums import sage_number
from .weight import Weight

MEASURES = ("ambient", "induced", "induced_rational", "induced_lattice")


def _integrals(run: Run, share: Share) -> list[Any]:
    """In the measure of the block's own lattice. The kernel's polytope is ``step`` times ours."""
    step, dimension = share.block.step(), share.block.dimension()
    if share.is_plain:
        return [QQ(run.answer(share.block, "volume")) / step**dimension]
    degree = max(sum(a) for terms in share.polynomials for _, a in terms)
    polynomials = tuple(tuple((c * step ** (degree - sum(a)), a) for c, a in terms) for terms in share.polynomials)
    fractions = share._replace(polynomials=polynomials).answer(run, "integral")
    return [QQ(fraction) / step ** (dimension + degree) for fraction in fractions]


def _squared_covolume(block: kernel.Block, visible: int) -> Any:
    variables, dimension = block.variables, block.dimension()
    if dimension == len(variables):
        return ZZ.one()
    rows = [row[1:] for k, row in zip(variables, block.coordinates()[1:]) if k < visible]
    basis = matrix(ZZ, len(rows), dimension, rows)
    return (basis.transpose() * basis).determinant()


def _in_measure(value: Any, measure: str, blocks: list[kernel.Block], visible: int) -> Any:
    if measure == "induced_lattice":
        value *= factorial(sum(block.dimension() for block in blocks))
    if measure in ("induced_lattice", "induced_rational") or not value:
        return sage_number(value)
    square = prod(_squared_covolume(block, visible) for block in blocks)
    if ZZ(square).is_square():
        return sage_number(value * ZZ(square).isqrt())
    from sage.rings.qqbar import AA

    return value * AA(square).sqrt()


def _is_empty(blocks: list[kernel.Block]) -> bool:
    return any(block.kind() == "empty" for block in blocks)


def _closure(polyhedron: Description) -> Description | None:
    if not polyhedron.strict:
        return polyhedron
    if _is_empty(kernel.blocks(polyhedron, "volume", False)):
        return None
    return polyhedron._replace(inequalities=(polyhedron.inequalities or ()) + polyhedron.strict, strict=())


def _integral(P: Any, f: Any, measure: Any, options: Options, algorithm: Any, *, is_volume: bool) -> Any:
    if not (isinstance(measure, str) and measure in MEASURES):
        raise ValueError(f"the measure must be one of {', '.join(map(repr, MEASURES))}, not {reprlib.repr(measure)}")
    given = described(P, need_rows=algorithm in ("merged", "recursion"))
    visible = given.dimension - given.hidden
    weight = Weight(f, visible)
    title = "Volume" if is_volume else "Integral"
    run = Run(title, options, lambda _: ("integral", weight.identity(), *identity_of(P)), algorithm)
    polyhedron = _closure(given)
    if polyhedron is None or _is_empty(blocks := run.blocks(polyhedron, "integral")):
        return ZZ.zero()
    is_null = measure == "ambient" and sum(block.dimension() for block in blocks) < visible
    if any(block.kind() == "unbounded" for block in blocks):
        if not is_volume:
            raise ValueError("the polyhedron is unbounded, so it has no integral")
        return ZZ.zero() if is_null else Infinity
    if is_null or not (lettered := weight.lettered(apart=len(blocks) > 1)).terms:
        return ZZ.zero()
    split = shared_out(lettered, blocks, polyhedron, "integral")
    smaller = split.presolved(run, "integral")
    value = smaller.combined([_integrals(run, share) for share in smaller.shares])
    return _in_measure(value, measure, [share.block for share in split.shares], visible)


def polytope_volume(
    P: Any,
    measure: str = "ambient",
    *,
    algorithm: str | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    executor: Any = None,
    checkpoint: Any = None,
) -> Any:
    r"""
    Return the exact volume of a polyhedron: a rational number, an element of ``AA``, or ``+Infinity``.

    INPUT:

    - ``P`` -- a polyhedron, as for :func:`integral_points_count`, whose other arguments it takes too
    - ``measure`` -- as for Sage's ``Polyhedron.volume``:

      - ``'ambient'`` -- that of the whole space, so a flat polyhedron has volume 0
      - ``'induced'`` -- the Euclidean measure of the affine hull
      - ``'induced_rational'`` -- that of the affine hull in which a cell of its lattice has volume 1
      - ``'induced_lattice'`` -- that in which the least lattice simplex has volume 1

    EXAMPLES::

        sage: polytope_volume(ConvexHull([(0, 0), (3, 0), (0, 1/2)]))
        3/4
        sage: triangle = LinearSystem([[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]], [[-2, 1, 1, 1]])
        sage: [polytope_volume(triangle, m) for m in ('ambient', 'induced', 'induced_rational', 'induced_lattice')]
        [0, 3.464101615137755?, 2, 4]
        sage: polytope_volume(examples.semi_magic_squares(5), 'induced_lattice')
        4718075
    """
    return _integral(P, 1, measure, work_options(threads, progress, executor, checkpoint), algorithm, is_volume=True)


def polytope_integral(
    P: Any,
    f: Any,
    measure: str = "ambient",
    *,
    algorithm: str | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    executor: Any = None,
    checkpoint: Any = None,
) -> Any:
    r"""
    Return the exact integral of a polynomial over a bounded polyhedron.

    ``f`` is a weight, as for :func:`integral_points_sum`. The other arguments are those of :func:`polytope_volume`.

    EXAMPLES::

        sage: R.<x, y> = QQ[]
        sage: polytope_integral(ConvexHull([(0, 0), (1, 0), (0, 1)]), x^10 * y^10)
        1/85357272
        sage: polytope_integral(ConvexHull([(0, 0), (3, 4)]), x * y, 'induced')
        20
    """
    return _integral(P, f, measure, work_options(threads, progress, executor, checkpoint), algorithm, is_volume=False)
