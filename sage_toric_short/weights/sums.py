"""The sum of a weight over lattice points."""

from __future__ import annotations

from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from .. import kernel
from ..inputs import work_options
from ..polyhedra.description import described, identity_of
from ..work.run import Run
from .blocks import shared_out
from .weight import Lettered, Weight


def sage_number(value: Any) -> Any:
    """Return an ``Integer`` if the rational number is whole."""
    value = QQ(value)
    return Integer(value) if value.is_integral() else value


def weighted_sum(run: Run, polyhedron: Any, blocks: list[kernel.Block], weight: Lettered, label: str = "") -> Any:
    """The polyhedron is a ``Piece`` or a ``Description``, and the letters are in its variables."""
    kinds = {block.kind() for block in blocks}
    if "empty" in kinds:
        return QQ.zero()
    if "unbounded" in kinds:
        if all(run.answer(block, "count", (), label + "count ") for block in blocks):
            raise ValueError("the polyhedron has infinitely many lattice points, so a sum over them is infinite")
        return QQ.zero()
    if not weight.terms:
        return QQ.zero()
    split = shared_out(weight, blocks, polyhedron, "sum").presolved(run, "sum")
    answers: list[Any] = []
    for share in split.shares:
        if share.is_plain:
            answers.append([run.answer(share.block, "count", (), label + "count ")])
        else:
            answers.append(share.answer(run, "sum", label=label))
        if answers[-1] == "empty" or not any(answers[-1]):
            return QQ.zero()
    return split.combined(answers)


def integral_points_sum(
    P: Any,
    f: Any,
    *,
    algorithm: str | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    executor: Any = None,
    checkpoint: Any = None,
) -> Any:
    r"""
    Return the sum of ``f`` over the lattice points of a polyhedron, which must be finitely many.

    INPUT:

    - ``P`` -- a polyhedron, as for :func:`integral_points_count`, whose other arguments it takes too
    - ``f`` -- a rational number; a polynomial over ``ZZ`` or ``QQ`` with one variable for each coordinate, matched by
      position; or a ``Factorization`` of such, which need not be expanded

    EXAMPLES::

        sage: R.<x, y> = QQ[]
        sage: triangle = Polyhedron([(0, 0), (1, 0), (0, 1)])
        sage: integral_points_sum(3 * triangle, x * y)
        5
        sage: integral_points_sum(10^9 * triangle, x^2 / 7 - y)
        11904761785714285273809523500000000
    """
    options = work_options(threads, progress, executor, checkpoint)
    polyhedron = described(P, need_rows=algorithm == "recursion")
    weight = Weight(f, polyhedron.dimension - polyhedron.hidden)
    run = Run("Summing", options, lambda _: ("sum", weight.identity(), *identity_of(P)), algorithm)
    blocks = run.blocks(polyhedron, "sum")
    return sage_number(weighted_sum(run, polyhedron, blocks, weight.lettered(apart=len(blocks) > 1)))
