"""The maps between a short ring and Sage's own parents, for the conversions that no method of an element can offer."""

from __future__ import annotations

import sys
from collections.abc import Callable
from operator import mul
from typing import Any

from sage.categories.action import Action
from sage.categories.homset import Hom
from sage.categories.map import Map
from sage.categories.morphism import Morphism, SetMorphism
from sage.categories.rings import Rings
from sage.categories.sets_with_partial_maps import SetsWithPartialMaps
from sage.geometry.polyhedron.parent import Polyhedra
from sage.rings.integer_ring import ZZ
from sage.rings.laurent_series_ring import LaurentSeriesRing
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ
from sage.structure.element import get_coercion_model

from . import reading
from .element import ShortRationalFunction


class _Conversion(Map):
    """A partial map, by a function of the element, the target and the further arguments of the call."""

    def __init__(self, ring: Any, target: Any, convert: Callable[..., Any]) -> None:
        super().__init__(Hom(ring, target, SetsWithPartialMaps()))
        self._convert = convert

    def _call_(self, f: Any) -> Any:
        return self._convert(f, self.codomain())

    def _call_with_args(self, f: Any, args: Any = (), kwds: Any = None) -> Any:
        return self._convert(f, self.codomain(), *args, **(kwds or {}))


def _as_polynomial(f: Any, target: Any) -> Any:
    return f._polynomial_(target)


class FromPolynomials(Morphism):
    """The coercion. Sage converts back by its section, which unlike ``_polynomial_`` also serves Laurent rings."""

    def __init__(self, polynomials: Any, ring: Any) -> None:
        super().__init__(Hom(polynomials, ring, Rings()))

    def _repr_type(self) -> str:
        return "Coercion"

    def _call_(self, p: Any) -> Any:
        return reading.from_polynomial(self.codomain(), p)

    def section(self) -> Any:
        return _Conversion(self.codomain(), self.domain(), _as_polynomial)


class Multiplication(Action):
    """The product in the common ring, for a ring whose elements Sage would take for scalars."""

    def __init__(self, other: Any, ring: Any, is_left: bool) -> None:
        super().__init__(other, ring, is_left, mul)

    def _act_(self, p: Any, f: Any) -> Any:
        return mul(*get_coercion_model().canonical_coercion(f, p))


def _as_polyhedron(f: Any, target: Any) -> Any:
    return target(f.polyhedron())


def _as_series(f: Any, target: Any, prec: Any = None) -> Any:
    if prec is None and f.is_finite():
        series = LaurentSeriesRing(target.base_ring(), target.variable_name())(f.laurent_polynomial())
    else:
        series = f.series(target.default_prec() if prec is None else prec)
    if series.valuation() < 0 and not target.gen().is_unit():
        raise ValueError("the function has a pole at 0, so it is not a power series")
    return target(series)


def _as_expression(f: Any, target: Any) -> Any:
    return f._symbolic_(target)


def register_ways_out(ring: Any) -> list[Any]:
    """Register the conversions from a new ring. It must keep their targets, which Sage caches only weakly."""
    ring.register_embedding(
        SetMorphism(Hom(ring, ring.fraction_field(), Rings()), ShortRationalFunction.rational_function)
    )
    ways: list[tuple[Any, Callable[..., Any]]] = [(Polyhedra(base, ring.ngens()), _as_polyhedron) for base in (ZZ, QQ)]
    if ring.ngens() == 1:
        ways += [
            (make(ring.base_ring(), ring.variable_name()), _as_series) for make in (PowerSeriesRing, LaurentSeriesRing)
        ]
    if symbolic := sys.modules.get("sage.symbolic.ring"):
        ways.append((symbolic.SR, _as_expression))  # or it would go through the fraction field, and expand
    for target, convert in ways:
        conversion = _Conversion(ring, target, convert)
        target.register_conversion(conversion)
        conversion._make_weak_references()  # or the target would keep every ring alive
    return [target for target, _ in ways]
