"""The ideal of a lattice, saturated or not."""

from __future__ import annotations

from typing import Any

from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.modules.free_module import FreeModule_generic
from sage.rings.integer_ring import ZZ
from sage.structure.element import Matrix as SageMatrix

from ..inputs import matrix_rows, require_dimension
from ..stored_form import Reduction, reads, stored
from ..vectors import Matrix
from .binomial_ideal import BinomialIdeal, chosen_ring
from .lattice import Lattice


class ShortLatticeIdeal(BinomialIdeal):
    r"""
    The ideal spanned by the binomials `x^u - x^v` with `u - v` in a lattice. It is toric if the lattice is saturated.

    INPUT:

    - ``basis`` -- integer rows that span the lattice, dependent ones too; or a submodule of `\mathbb{Z}^n`
    - ``names``, ``base_ring``, ``polynomial_ring`` -- as for :class:`ShortToricIdeal`, whose three bases it has too

    EXAMPLES::

        sage: I = ShortLatticeIdeal([[2, 0], [1, 3]], names='x,y'); I
        Ideal of a lattice of rank 2 in dimension 2
        sage: I.groebner_basis('lex').binomials()
        [y^6 - 1, x - y^3]
        sage: x, y = I.ring().gens()
        sage: x^2 - 1 in I, x - 1 in I
        (True, False)
    """

    def __init__(self, basis: Any, names: Any = None, base_ring: Any = None, polynomial_ring: Any = None) -> None:
        if isinstance(basis, FreeModule_generic):
            if basis.base_ring() is not ZZ:
                raise TypeError(f"a lattice is a module over ZZ, not over {basis.base_ring()}")
            basis = basis.basis_matrix()
        rows = matrix_rows(basis, "the basis")
        size = int(basis.ncols()) if isinstance(basis, SageMatrix) else len(rows[0]) if rows else 0
        if not size:
            raise ValueError("the basis needs at least one column")
        require_dimension(size)
        super().__init__(Lattice.spanned_by(rows, size), chosen_ring(size, names, base_ring, polynomial_ring))

    def __reduce__(self) -> Reduction:
        return stored("lattice ideal", self._names, self._lattice.generators, self._chosen_ring)

    def _repr_(self) -> str:
        return f"Ideal of a lattice of rank {self._lattice.rank} in dimension {self._lattice.size}"

    def _latex_(self) -> str:
        return rf"I_L, \quad L = \mathbb{{Z}}^{{{self._lattice.rank}}} {latex(self.basis())}"

    def basis(self) -> Any:
        """
        Return the Hermite basis of the lattice, as the rows of a matrix.

        EXAMPLES::

            sage: ShortLatticeIdeal([[2, 0], [1, 3], [3, 3]]).basis()
            [1 3]
            [0 6]
        """
        return matrix(ZZ, self._lattice.rank, self._lattice.size, self._lattice.echelon)


@reads("lattice ideal")
def _restore(names: tuple[str, ...], rows: Matrix, ring: Any) -> ShortLatticeIdeal:
    basis = matrix(ZZ, len(rows), len(names), rows)
    return ShortLatticeIdeal(basis, names) if ring is None else ShortLatticeIdeal(basis, polynomial_ring=ring)
