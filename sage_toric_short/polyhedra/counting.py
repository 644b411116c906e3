"""Counting the lattice points of a polyhedron."""

from __future__ import annotations

from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer

from ..inputs import work_options
from ..work.run import Run
from .description import Description, described, identity_of
from .isl_sets import IslSet, is_isl_set


def sage_count(size: int | None) -> Any:
    return Infinity if size is None else Integer(size)


def count_in(run: Run, polyhedron: Description, label: str = "") -> Any:
    """Labels tell the polyhedra of one run apart."""
    product, is_infinite = 1, False
    for block in run.blocks(polyhedron, "count"):
        factor = run.answer(block, "count", label=label)
        if factor == "infinite":
            is_infinite = True
        elif not (product := product * factor):
            return Integer(0)
    return sage_count(None if is_infinite else product)


def integral_points_count(
    P: Any,
    *,
    algorithm: str | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    executor: Any = None,
    checkpoint: Any = None,
) -> Any:
    r"""
    Return the number of lattice points of a polyhedron, or ``+Infinity``.

    INPUT:

    - ``P`` -- a :class:`LinearSystem`, a :class:`ConvexHull`, a ``Polyhedron`` over ``ZZ`` or ``QQ``, a
      ``LatticePolytope``, a ``Cone``, or a ``MixedIntegerLinearProgram`` whose variables are all integers; or, with the
      extra ``[isl]``, a set in isl's notation that has no parameters
    - ``algorithm`` -- the name of an engine that must then answer; by default a planner chooses. See :doc:`engines`
    - ``threads`` -- how many threads to use; by default one for each core, or one in each task of an executor
    - ``progress`` -- whether to show a progress bar; by default at a prompt or in a notebook, once the call is slow
    - ``executor`` -- a ``concurrent.futures.Executor`` or a Dask ``Client`` to share the work among
    - ``checkpoint`` -- the path of a file that records the work every few seconds; the same call goes on from it

    EXAMPLES::

        sage: integral_points_count(Polyhedron([(0, 0), (10^20, 0), (0, 10^20)]))
        5000000000000000000150000000000000000001
        sage: integral_points_count(Cone([(1, 0), (1, 2)]))
        +Infinity

    An unbounded strip can miss the lattice::

        sage: integral_points_count(LinearSystem([[-1, 3, -3], [2, -3, 3]]))
        0
    """
    options = work_options(threads, progress, executor, checkpoint)
    if is_isl_set(P):
        parts = IslSet(P).descriptions()
        run = Run("Counting", options, lambda _: ("count", "union", *(part[:3] for part in parts)), algorithm)
        return sum((count_in(run, part, f"part {k}: ") for k, part in enumerate(parts)), Integer(0))
    run = Run("Counting", options, lambda _: ("count", *identity_of(P)), algorithm)
    return count_in(run, described(P, need_rows=run.needs_rows))
