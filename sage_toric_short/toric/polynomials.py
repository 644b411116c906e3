"""Sage's polynomials and short functions, read in the variables of an ideal and written back."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..ring.coefficients import (
    PLAIN_POLYNOMIAL_RINGS,
    POLYNOMIAL_TYPES,
    monomials_in,
    tower,
    tower_names,
    without_fractions,
)
from ..ring.coercion import renaming
from ..ring.element import ShortRationalFunction
from ..ring.expansion import coefficients_of, polynomial
from ..vectors import Matrix, Vector

ELEMENT_TYPES = (*POLYNOMIAL_TYPES, ShortRationalFunction, FractionFieldElement)

Split = tuple[Vector, Vector]  # the exponents of the ideal's variables, and of the others


class Matching:
    """As in Sage, variables match by name; by position only if they are as many and the names are not the same."""

    def __init__(self, names: Sequence[str], ring: Any) -> None:
        self._tower = None
        if not set(tower_names(ring.base_ring())).isdisjoint(names):
            if not all(isinstance(floor, PLAIN_POLYNOMIAL_RINGS) for floor in (ring, *tower(ring))):
                raise ValueError("a variable of the ideal is among the coefficients of this function's ring")
            self._tower, ring = ring, ring.flattening_morphism().codomain()
        theirs = ring.variable_names()
        if len(theirs) != len(names) and set(theirs).isdisjoint(names):
            raise ValueError(f"the polynomial's ring has {len(theirs)} variables, but {len(names)} are needed")
        self._ring = ring
        self._names = theirs if len(theirs) == len(names) and set(theirs) != set(names) else tuple(names)
        self._others = tuple(name for name in theirs if name not in self._names)

    def embedding(self) -> Matrix:
        """Return the map from the ring's exponents to the ideal's, followed by the others."""
        return renaming(self._ring.variable_names(), self._names + self._others)

    def split(self, exponent: Sequence[int]) -> Split:
        powers = dict(zip(self._ring.variable_names(), map(int, exponent)))
        return tuple(powers.get(name, 0) for name in self._names), tuple(powers[name] for name in self._others)

    def terms(self, p: Any) -> dict[Split, Any] | None:
        """Return the coefficients; ``None`` if it is no polynomial."""
        if self._tower is not None:
            p = self._tower.flattening_morphism()(p)
        if isinstance(p, FractionFieldElement):
            above, below = p.numerator(), p.denominator()
            return self.terms(above / below.constant_coefficient()) if below.is_constant() else None
        if isinstance(p, ShortRationalFunction) and not p.is_finite():
            return None
        listed = coefficients_of(p._function) if isinstance(p, ShortRationalFunction) else monomials_in(p)
        if any(entry < 0 for exponent in listed for entry in exponent):
            return None
        return {self.split(exponent): c for exponent, c in listed.items()}

    def written(self, terms: Mapping[Split, Any]) -> Any:
        """Return a polynomial in the ring that was matched, or in a larger one if that lacks a variable."""
        ring, names = self._ring, self._names + self._others
        is_short = isinstance(ring.one(), ShortRationalFunction)
        needed = {name for ours, _ in terms for name, power in zip(self._names, ours) if power}
        if not needed <= set(ring.variable_names()):
            ring = ring._with_names(names) if is_short else PolynomialRing(ring.base_ring(), len(names), names)
        places = [names.index(name) for name in ring.variable_names()]
        monomials = {tuple((ours + others)[k] for k in places): c for (ours, others), c in terms.items()}
        if is_short:
            return ring([(c, exponent, ()) for exponent, c in monomials.items()])
        p = ring(polynomial(without_fractions(ring), monomials))
        return self._tower.flattening_morphism().section()(p) if self._tower is not None and ring is self._ring else p
