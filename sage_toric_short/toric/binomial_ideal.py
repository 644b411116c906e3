"""What the ideal of any lattice can do: its ring, its bases, membership, and comparison with Sage's ideals."""

from __future__ import annotations

import numbers
from collections import defaultdict
from collections.abc import Hashable
from math import gcd
from typing import Any

from sage.categories.commutative_rings import CommutativeRings
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from ..inputs import work_options
from ..orders import independent_rows, term_order
from ..ring.element import ShortRationalFunction
from ..vectors import Matrix
from . import bases, markov
from .binomial_set import BinomialSet, as_basis
from .division import Division
from .groebner import GroebnerBasis
from .lattice import Lattice
from .polynomials import ELEMENT_TYPES, Matching


def chosen_ring(size: int, names: Any, base_ring: Any, polynomial_ring: Any) -> Any:
    """Return the ring that these options of Sage's ``ToricIdeal`` describe; ``None`` if none is given."""
    if polynomial_ring is None:
        if names is None and base_ring is None:
            return None
        if base_ring is not None and base_ring not in CommutativeRings():
            raise TypeError(f"base_ring must be a commutative ring, not {base_ring!r}")
        try:
            return PolynomialRing(QQ if base_ring is None else base_ring, size, "z" if names is None else names)
        except IndexError:
            raise ValueError(f"the names must be one prefix, or {size} names") from None
    if names is not None or base_ring is not None:
        raise ValueError("give either a polynomial ring, or names and a base ring")
    if not isinstance(polynomial_ring, MPolynomialRing_base):
        raise TypeError(f"polynomial_ring must be a multivariate polynomial ring, not {polynomial_ring!r}")
    if polynomial_ring.ngens() != size:
        raise ValueError(f"the polynomial ring has {polynomial_ring.ngens()} variables, but {size} are needed")
    return polynomial_ring


class BinomialIdeal(SageObject):
    def __init__(self, lattice: Lattice, ring: Any = None) -> None:
        """Without a ring, it is over the rationals in ``z0, z1, ...``."""
        self._lattice = lattice
        self._names: tuple[str, ...] = tuple(f"z{k}" for k in range(lattice.size))
        self._chosen_ring = None
        if ring is not None:
            self._names = ring.variable_names()
            # A ring that the names alone give back is not kept, so that a stored ideal holds none.
            self._chosen_ring = None if ring is self.ring() else ring

    def ring(self) -> Any:
        """
        Return Sage's polynomial ring that holds the ideal.

        EXAMPLES::

            sage: ShortToricIdeal([[1, 2, 3]], names='a,b,c', base_ring=GF(7)).ring()
            Multivariate Polynomial Ring in a, b, c over Finite Field of size 7
        """
        return PolynomialRing(QQ, len(self._names), self._names) if self._chosen_ring is None else self._chosen_ring

    def gens(self) -> Any:
        """
        Return generators in :meth:`ring`, unless they are too many to list. They are minimal if the fibres are finite.

        EXAMPLES::

            sage: ShortToricIdeal([[1, 1, 1], [0, 1, 2]]).gens()
            [z1^2 - z0*z2]
        """
        return self.markov_basis(minimal=self._lattice.grading is not None).ideal().gens()

    def _holds_short(self, f: ShortRationalFunction) -> bool:
        """Return whether the ideal holds a short function. This lists it."""
        return self._holds_terms(f)

    def _holds_terms(self, p: Any) -> bool:
        """A polynomial is in the ideal exactly if its coefficients add up to zero in each fibre."""
        terms = Matching(self._names, p.parent()).terms(p)
        if terms is None:
            return False
        totals: dict[Hashable, Any] = defaultdict(int)
        for (exponent, others), coefficient in terms.items():
            totals[self._lattice.residue(exponent), others] += coefficient
        return all(map(self._vanishes, totals.values()))

    def _vanishes(self, scalar: Any) -> bool:
        """Return whether a coefficient is zero, as it stands or over the ideal's base ring."""
        if not scalar or self._chosen_ring is None:
            return not scalar
        try:
            return not self._chosen_ring.base_ring()(scalar)
        except (ArithmeticError, TypeError, ValueError):
            return False

    def __contains__(self, p: Any) -> bool:
        if isinstance(p, ShortRationalFunction):
            return self._holds_short(p)
        if isinstance(p, ELEMENT_TYPES):
            return self._holds_terms(p)
        if isinstance(p, numbers.Number) or p in self.ring().base_ring():
            return self._vanishes(p)
        raise TypeError(f"an ideal holds polynomials, not a {type(p).__name__}")

    def __eq__(self, other: object) -> bool:
        """Return whether the lattices are the same; or whether one of Sage's ideals is this one."""
        if isinstance(other, MPolynomialIdeal):
            return self._equals_sages(other)
        if not isinstance(other, BinomialIdeal) or self._lattice.size != other._lattice.size:
            return False
        ours, theirs = self._lattice, other._lattice
        return all(move in theirs for move in ours.generators) and all(move in ours for move in theirs.generators)

    def __hash__(self) -> int:
        return hash((self._lattice.rank, tuple(gcd(*row) for row in self._lattice.basis)))

    def _equals_sages(self, J: MPolynomialIdeal) -> bool:
        ours, theirs = self.ring(), J.ring()
        if set(theirs.variable_names()) != set(self._names) or theirs.base_ring() != ours.base_ring():
            return False
        if not all(p in self for p in J.gens()) or (J.is_zero() and self._lattice.rank):
            return False
        return all(theirs(p) in J for p in self.gens() if p)

    def groebner_basis(
        self,
        order: Any = "degrevlex",
        algorithm: str | None = None,
        *,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> GroebnerBasis:
        """
        Return the reduced Gröbner basis.

        INPUT:

        - ``order`` -- the name of a term order, a ``TermOrder``, or a matrix whose ties lex breaks

        EXAMPLES::

            sage: m = 10^6
            sage: ShortToricIdeal([[1, 1, 1, 1, 1], [0, 1, 2, m-1, m]]).groebner_basis('lex').cardinality()
            249999500004
        """
        rows = independent_rows(term_order(order, self._lattice.size))
        basis = bases.groebner(self._lattice, rows, algorithm, work_options(threads, progress))
        return GroebnerBasis(self._names, Division(self._lattice, rows, basis), self._chosen_ring)

    def graver_basis(
        self, algorithm: str | None = None, *, threads: int | None = None, progress: bool | None = None
    ) -> BinomialSet:
        """
        Return the Graver basis. Of each pair of opposite elements it has the one with `u` lexicographically larger.

        EXAMPLES::

            sage: ShortToricIdeal([[1, 2, 3]]).graver_basis().binomials()
            [z1^3 - z2^2, -z1^2 + z0*z2, z0*z1 - z2, z0^2 - z1, z0^3 - z2]
        """
        basis = bases.graver(self._lattice, algorithm, work_options(threads, progress))
        return BinomialSet("Graver basis", self._names, basis, self._chosen_ring)

    def markov_basis(
        self,
        minimal: bool = False,
        algorithm: str | None = None,
        *,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> BinomialSet:
        """
        Return a generating set, which as moves connects every fibre. It does not depend on the algorithm.

        INPUT:

        - ``minimal`` -- whether no element may be needless; then the fibres must be finite

        EXAMPLES::

            sage: ShortToricIdeal([[1, 2, 3]]).markov_basis(minimal=True).cardinality()
            2
        """
        lattice = self._lattice
        if minimal and lattice.grading is None:
            raise ValueError("a minimal Markov basis needs a pointed matrix or lattice: some nonzero u >= 0 is a move")
        order = self._cheap_order()
        basis = bases.groebner(lattice, order, algorithm, work_options(threads, progress))
        if minimal:
            basis = markov.minimal(lattice, order, basis)
        title = "Minimal Markov basis" if minimal else "Markov basis"
        return BinomialSet(title, self._names, as_basis(basis), self._chosen_ring)

    def _cheap_order(self) -> Matrix:
        """Return reverse lex, after a grading of the ideal if it has one: its bases tend to be the smallest."""
        ones, *reverse = term_order("degrevlex", self._lattice.size)
        return independent_rows((self._lattice.grading or ones, *reverse))
