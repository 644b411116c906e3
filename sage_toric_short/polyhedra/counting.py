"""Counting the lattice points of a polyhedron."""

from __future__ import annotations

from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer

from .. import kernel
from ..inputs import thread_count
from .linear_system import as_piece


def sage_count(size: int | None) -> Any:
    return Infinity if size is None else Integer(size)


def integral_points_count(P: Any, *, threads: int | None = None) -> Any:
    r"""
    Return the number of lattice points of a polyhedron, or ``+Infinity``.

    INPUT:

    - ``P`` -- a :class:`LinearSystem`, a ``Polyhedron`` over ``ZZ`` or ``QQ``, a ``LatticePolytope`` or a ``Cone``
    - ``threads`` -- how many threads to use; by default one for each core

    EXAMPLES::

        sage: integral_points_count(Polyhedron([(0, 0), (10^20, 0), (0, 10^20)]))
        5000000000000000000150000000000000000001
        sage: integral_points_count(Cone([(1, 0), (1, 2)]))
        +Infinity

    An unbounded strip can miss the lattice::

        sage: integral_points_count(LinearSystem([[-1, 3, -3], [2, -3, 3]]))
        0
    """
    return sage_count(kernel.count(as_piece(P), thread_count(threads)))
