"""Which rings coerce into a short ring, and where two rings meet. Variables match by name."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.categories.pushout import ConstructionFunctor, pushout
from sage.categories.rings import Rings
from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring import PowerSeriesRing_generic
from sage.rings.rational_field import QQ
from sage.structure.coerce_exceptions import CoercionException
from sage.structure.element import parent
from sage.structure.parent import Parent

from ..vectors import Matrix, identity, image
from .coefficients import (
    PLAIN_POLYNOMIAL_RINGS,
    POLYNOMIAL_RINGS,
    as_base_ring,
    ground_ring,
    parameter_names,
    tower,
    tower_names,
    without_fractions,
)
from .directions import canonical


class ShortRing(Parent):
    """What the layers below the parent know of it."""

    _direction: Matrix

    @staticmethod
    def _make(base: Any, names: Sequence[str], direction: Matrix) -> Any:
        raise NotImplementedError

    def _with_names(self, names: Sequence[str]) -> Any:
        """Return the ring in other variables, whose direction is this one's as far as they are shared."""
        return self._make(self.base_ring(), names, carried_direction(self, names) if self._direction else ())


def renaming(old: Sequence[str], new: Sequence[str]) -> Matrix:
    """Return the map of exponents that keeps the shared names and drops the others."""
    return tuple(tuple(int(a == b) for a in old) for b in new)


def carried_direction(ring: ShortRing, names: Sequence[str]) -> Matrix:
    """Return a direction in other variables that orders the shared ones as the ring does."""
    matrix = renaming(ring.variable_names(), names)
    return canonical(tuple(image(matrix, row) for row in ring._direction + identity(ring.ngens())))


def all_names(ring: Any) -> tuple[str, ...]:
    """Return the names of the variables at every level."""
    ground = ground_ring(ring)
    below = ground.variable_names() + parameter_names(ground.base_ring()) if isinstance(ground, ShortRing) else ()
    return tower_names(ring) + below


def _directions_agree(source: ShortRing, target: ShortRing) -> bool:
    """Without a direction, the order of the names is no obstacle: only a series that it would change is refused."""
    if not source._direction and not target._direction:
        return True
    return carried_direction(target, source.variable_names()) == source._direction


def holds_scalars(source: Any, base: Any) -> bool:
    """Return whether a ring coerces into a base ring. Sage's fraction fields say so of any Laurent ring."""
    return base.has_coerce_map_from(source) and set(all_names(source)) <= set(parameter_names(base))


def coerces(source: Any, target: ShortRing) -> bool:
    base = target.base_ring()
    if holds_scalars(source, base):
        return True
    if not isinstance(source, (ShortRing, *POLYNOMIAL_RINGS)):
        return False
    names = set(source.variable_names())
    if names & set(all_names(source.base_ring())) or not coerces(source.base_ring(), target):
        return False
    if isinstance(source, ShortRing):
        return names <= set(target.variable_names()) and _directions_agree(source, target)
    may_be_parameters = isinstance(source, PLAIN_POLYNOMIAL_RINGS) or base.is_field()
    return names <= {*target.variable_names(), *(parameter_names(base) if may_be_parameters else ())}


def _merged(ours: Sequence[str], theirs: Sequence[str]) -> tuple[str, ...]:
    if set(ours) < set(theirs):
        return tuple(theirs)
    return (*ours, *(name for name in theirs if name not in ours))


def _common_base(bases: Sequence[Any], variables: Sequence[str]) -> Any:
    """Return a base ring for the parameters of some towers, but for those that are variables; ``None`` if none is."""
    floors = [floor for base in bases for floor in tower(base)]
    inverted = {name for floor in floors if isinstance(floor, FractionField_generic) for name in tower_names(floor)}
    names: tuple[str, ...] = ()
    for floor in floors:
        names = _merged(names, [name for name in floor.variable_names() if name not in variables])
    if inverted & set(variables):
        return None
    if not names:
        return QQ
    known = (as_base_ring(floor) for floor in floors if floor.variable_names() == names)
    base = next((ring for ring in known if ring is not None), None) or PolynomialRing(QQ, names)
    is_field = any(not isinstance(floor, PLAIN_POLYNOMIAL_RINGS) for floor in floors)
    return base.fraction_field() if is_field else base


def joined(ring: ShortRing, other: Any) -> Any:
    """Return a short ring that holds a short ring, and another or a ring of polynomials; ``None`` if there is none."""
    if isinstance(other, ShortRing):
        theirs, other_base = other.variable_names(), other.base_ring()
    elif set(tower_names(other)) & set(ring.variable_names()):
        floors = [floor for floor in tower(other) if set(tower_names(floor)) & set(ring.variable_names())]
        if any(isinstance(floor, FractionField_generic) for floor in floors):
            return None
        named = (name for floor in reversed(floors) for name in floor.variable_names())
        theirs = tuple(name for name in named if name not in parameter_names(ring.base_ring()))
        other_base = floors[-1].base_ring()
    else:
        theirs, other_base = (), other
    names = _merged(ring.variable_names(), theirs)
    base = _common_base([ring.base_ring(), other_base], names)
    if base is None or not QQ.has_coerce_map_from(ground_ring(other_base)):
        return None
    rings = [source for source in (ring, other) if isinstance(source, ShortRing)]
    for direction in [carried_direction(source, names) for source in rings if source._direction] or [()]:
        result = ring._make(base, names, direction)
        if all(_directions_agree(source, result) for source in rings):
            return result
    return None


def common_ring(ring: ShortRing, other: Any) -> Any:
    """Return the pushout; ``None`` leaves it to the construction functors."""
    if isinstance(other, ShortRing):
        if set(all_names(ring)).isdisjoint(all_names(other)) and ring.ngens() and other.ngens():
            raise CoercionException("the rings have no variable in common")
        if (result := joined(ring, other)) is None:
            raise CoercionException(
                "the rings have different directions, or a variable of one is inverted in the other"
            )
        return result
    if not isinstance(without_fractions(other), (PowerSeriesRing_generic, *POLYNOMIAL_RINGS)):
        return None
    if set(all_names(ring)).isdisjoint((*other.variable_names(), *all_names(other))):
        is_extension = other is without_fractions(other) and ring.has_coerce_map_from(other.base_ring())
        return other.change_ring(ring) if is_extension else None
    if isinstance(other, PowerSeriesRing_generic):
        return None
    return joined(ring, other) or pushout(ring.fraction_field(), other)


def ring_for_both(f: Any, g: Any) -> Any:
    """Return the ring for an operation on two series. A finite one gives way to the other's direction."""
    ring, other = f.parent(), parent(g)
    if other is ring or not isinstance(other, (ShortRing, *POLYNOMIAL_RINGS)):
        return ring
    if not isinstance(other, ShortRing):
        return (joined(ring, other) if set(all_names(ring)) & set(all_names(other)) else None) or ring
    if set(ring.variable_names()).isdisjoint(other.variable_names()):
        raise TypeError(f"the variables differ: {ring.variable_names()} and {other.variable_names()}")
    leader, follower = (other, ring) if f.is_finite() and not g.is_finite() else (ring, other)
    names = _merged(leader.variable_names(), follower.variable_names())
    base = _common_base([ring.base_ring(), other.base_ring()], names)
    if base is None:
        raise TypeError("a variable of one ring is inverted in the other's base ring")
    return ring._make(base, names, carried_direction(leader, names) if leader._direction else ())


class ShortFunctor(ConstructionFunctor):
    """
    Inverts the monomials and the binomials `1 - x^b` of a polynomial ring.

    Over exact coefficients that a short ring cannot have, it gives the fraction field.
    """

    rank = 9.7  # after the polynomials, before vectors and matrices

    def __init__(self, model: ShortRing) -> None:
        super().__init__(Rings(), Rings())
        self._model = model

    def _apply_functor(self, ring: Any) -> Any:
        if not ground_ring(ring.base_ring()).is_exact():
            raise TypeError("the coefficients must be exact")
        if not isinstance(ring, POLYNOMIAL_RINGS) or as_base_ring(ring.base_ring()) is None:
            return ring.fraction_field()
        names = ring.variable_names()
        direction = carried_direction(self._model, names) if self._model._direction else ()
        return self._model._make(ring.base_ring(), names, direction)

    def _key(self) -> Any:
        return self._model._direction and (self._model.variable_names(), self._model._direction)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ShortFunctor) and self._key() == other._key()

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._key())

    def _repr_(self) -> str:
        return "ShortRationalFunctions"
