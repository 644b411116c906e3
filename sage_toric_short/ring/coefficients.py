"""The base rings, and the way through Sage's towers of polynomial rings and fraction fields."""

from __future__ import annotations

import reprlib
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from ..inputs import rational
from ..vectors import Number, Vector

POLYNOMIAL_TYPES = (Polynomial, MPolynomial, LaurentPolynomial)
PLAIN_POLYNOMIAL_RINGS = (PolynomialRing_commutative, MPolynomialRing_base)
POLYNOMIAL_RINGS = (*PLAIN_POLYNOMIAL_RINGS, LaurentPolynomialRing_generic)


def without_fractions(ring: Any) -> Any:
    return ring.ring() if isinstance(ring, FractionField_generic) else ring


def as_base_ring(ring: Any) -> Any:
    """Return the base ring that a ring stands for; ``None`` if there is none."""
    if ring is QQ or ring is ZZ:
        return QQ
    polynomials = without_fractions(ring)
    if not isinstance(polynomials, PLAIN_POLYNOMIAL_RINGS) or polynomials.base_ring() not in (QQ, ZZ):
        return None
    if not polynomials.ngens():
        return QQ
    over_rationals = polynomials if polynomials.base_ring() is QQ else polynomials.change_ring(QQ)
    return over_rationals if polynomials is ring else over_rationals.fraction_field()


def checked_base_ring(ring: Any) -> Any:
    if (base := as_base_ring(ring)) is None:
        shown = repr(ring) if hasattr(ring, "base_ring") else reprlib.repr(ring)
        raise TypeError(f"the base ring must be QQ, a polynomial ring over QQ or its fraction field, not {shown}")
    return base


def parameter_names(base: Any) -> tuple[str, ...]:
    return () if base is QQ else base.variable_names()


def tower(ring: Any) -> Iterator[Any]:
    """Iterate over a ring and its base rings, as long as they are polynomial rings or their fraction fields."""
    while isinstance(without_fractions(ring), POLYNOMIAL_RINGS):
        yield ring
        ring = ring.base_ring()


def ground_ring(ring: Any) -> Any:
    """Return the ring under the tower."""
    floors = list(tower(ring))
    return floors[-1].base_ring() if floors else ring


def tower_names(ring: Any) -> tuple[str, ...]:
    return tuple(name for floor in tower(ring) for name in floor.variable_names())


def monomials_in(polynomial: Any) -> dict[Vector, Any]:
    """Return the coefficients of any of Sage's polynomials, by their exponent vectors."""
    return {tuple(map(int, a)) if hasattr(a, "__len__") else (int(a),): c for a, c in polynomial.dict().items()}


def as_number(scalar: Any) -> Number | None:
    """Return an element of a base ring as a rational number, if it is one."""
    if isinstance(scalar, Rational):
        return int(scalar) if scalar.is_integral() else Fraction(int(scalar.numerator()), int(scalar.denominator()))
    if isinstance(scalar.parent(), FractionField_generic):
        above, below = as_number(scalar.numerator()), as_number(scalar.denominator())
        return None if above is None or below is None else Fraction(above, below)
    if isinstance(scalar, POLYNOMIAL_TYPES):
        return rational(scalar.constant_coefficient(), "the scalar") if scalar.is_constant() else None
    return rational(scalar, "the scalar")
