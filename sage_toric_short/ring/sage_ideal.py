"""Sage's ``ToricIdeal`` of any matrix."""

from __future__ import annotations

from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.schemes.toric.ideal import ToricIdeal

from .. import kernel
from ..inputs import matrix_rows
from ..polyhedra.piece import Piece
from ..stored_form import Reduction, reads, stored
from ..vectors import Matrix, transposed
from .expansion import LARGEST_EXPONENT


class _SaturatedToricIdeal(ToricIdeal):
    """Sage's constructor works in a local order, where ``1 - x^u`` is a unit. This one saturates in a global one."""

    def _ideal_HostenSturmfels(self) -> Any:
        ring = PolynomialRing(QQ, self.nvariables(), self._init_ring("degrevlex").variable_names())
        ideal = self._naive_ideal(ring)
        for variable in ring.gens():
            ideal = ideal.saturation(ring.ideal(variable))[0]
        return ring.ideal(ideal.groebner_basis())

    def __reduce__(self) -> Reduction:
        return stored("Sage's toric ideal", matrix_rows(self.A(), "the matrix"), self.ring())


@reads("Sage's toric ideal")
def _restore(rows: Matrix, ring: Any) -> Any:
    return sage_toric_ideal(matrix(ZZ, len(rows), ring.ngens(), rows), polynomial_ring=ring)


def is_pointed(rows: Matrix, columns: int) -> bool:
    """Return whether no nonzero ``u >= 0`` has ``A u = 0``, which Sage's constructor needs."""
    return not Piece.of(len(rows), [(-1, *column) for column in transposed(rows, columns)]).is_empty()


def require_small_moves(rows: Matrix, columns: int) -> None:
    if any(abs(entry) > LARGEST_EXPONENT for move in kernel.split_lattice(rows, columns)[0] for entry in move):
        raise ValueError(f"Sage's ToricIdeal cannot hold this ideal: it needs exponents beyond {LARGEST_EXPONENT}")


def sage_toric_ideal(A: Any, **options: Any) -> Any:
    """Return Sage's ``ToricIdeal``, found by Sage's own engine, unless it is seen that its exponents would overflow."""
    rows = matrix_rows(A, "the matrix")
    require_small_moves(rows, A.ncols())
    return (ToricIdeal if is_pointed(rows, A.ncols()) else _SaturatedToricIdeal)(A, **options)


def sage_toric_ideal_in(ring: Any, A: Any, **options: Any) -> Any:
    """Return Sage's ``ToricIdeal`` in a ring, but for what the options change."""
    if "polynomial_ring" in options or options.keys().isdisjoint(("names", "base_ring")):
        return sage_toric_ideal(A, **{"polynomial_ring": ring, **options})
    return sage_toric_ideal(A, **{"names": list(ring.variable_names()), "base_ring": ring.base_ring(), **options})


def matrix_for_sage(rows: Matrix, columns: int, base: Any) -> Any:
    """Return the matrix that an ideal hands to Sage's constructor, which has no other hook."""
    if not is_pointed(rows, columns):
        raise ValueError(
            "Sage's ToricIdeal is wrong where some nonzero u >= 0 has A u = 0; the method toric_ideal() is right"
        )
    require_small_moves(rows, columns)
    return matrix(base or ZZ, len(rows), columns, rows)
