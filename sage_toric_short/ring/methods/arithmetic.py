"""What an element holds, and the ring operations."""

from __future__ import annotations

from typing import Any

from sage.rings.rational_field import QQ
from sage.structure.element import CommutativeAlgebraElement

from ...inputs import integer
from ...vectors import scaled
from .. import division
from ..coefficients import as_number
from ..combination import Combination, Function, combined, paired, parts_of, support_of
from ..expansion import as_fraction
from ..queries import monomial_exponent
from ..series import Series
from ..terms import Term, packed, term_at

_LARGEST_POWER = 10**4


class Arithmetic(CommutativeAlgebraElement):
    def __init__(self, parent: Any, function: Function) -> None:
        CommutativeAlgebraElement.__init__(self, parent)
        self._function = function

    def _like(self, function: Function) -> Any:
        ring = self.parent()
        return ring.element_class(ring, function)

    @property
    def _rational_series(self) -> Series | None:
        """The function over the rationals; ``None`` if a coefficient holds a parameter."""
        f = self._function
        return f.rational if isinstance(f, Combination) else f

    @property
    def _series(self) -> Series:
        """The function over the rationals, for the operations that need a set."""
        if (series := self._rational_series) is None:
            raise ValueError("this is for sets, but the series has a coefficient that is not a number")
        return series

    @property
    def _support(self) -> Series:
        return support_of(self._function)

    def __bool__(self) -> bool:
        return not self._function.is_zero()

    def _plus(self, other: Arithmetic, sign: int) -> Any:
        f, g = self._function, other._function
        if isinstance(f, Series) and isinstance(g, Series):
            return self._like(f.plus(g, sign))
        return self._like(combined(self.base_ring(), [*parts_of(f), *((sign * c, h) for c, h in parts_of(g))]))

    def _add_(self, other: Arithmetic) -> Any:
        return self._plus(other, 1)

    def _sub_(self, other: Arithmetic) -> Any:
        return self._plus(other, -1)

    def _neg_(self) -> Any:
        f = self._function
        return self._like(f.scaled(-1)) if isinstance(f, Series) else self._lmul_(QQ(-1))

    def _lmul_(self, scalar: Any) -> Any:
        f = self._function
        if isinstance(f, Series) and (factor := as_number(scalar)) is not None:
            return self._like(f.scaled(factor))
        return self._like(combined(self.base_ring(), ((scalar * c, g) for c, g in parts_of(f))))

    _rmul_ = _lmul_

    def _mul_(self, other: Arithmetic) -> Any:
        f, g = self._function, other._function
        if isinstance(f, Series) and isinstance(g, Series):
            return self._like(f.times(g))
        return self._like(paired(self.base_ring(), f, g, Series.times))

    def _short_inverse(self) -> Any:
        """Return the inverse, over the base ring's fraction field if need be; ``None`` if it is not short."""
        f = self._function
        scalar, series = (None, f) if isinstance(f, Series) else division.as_multiple(f)
        terms = None if series is None else division.inverse(series.terms)
        if terms is None:
            return None
        is_polynomial, is_positive = not terms.common_denominator(), terms.has_positive_terms(f.direction)
        inverse = Series(f.direction, terms, finite=is_polynomial, nonnegative=is_positive)
        if scalar is None:
            return self._like(inverse)
        ring = self.parent() if scalar.is_unit() else self.parent().change_ring(self.base_ring().fraction_field())
        return ring.element_class(ring, combined(ring.base_ring(), [(~scalar, inverse)]))

    def __invert__(self) -> Any:
        if not self:
            raise ZeroDivisionError("division by the zero function")
        try:
            inverse = self._short_inverse()
        except division.Undecided:
            inverse = None
        return ~as_fraction(self._function, self.parent().fraction_field()) if inverse is None else inverse

    def _div_(self, other: Arithmetic) -> Any:
        return self * ~other

    def __pow__(self, exponent: Any, modulus: Any = None) -> Any:
        if modulus is not None:
            raise TypeError("a short rational function has no power with a modulus")
        power = integer(exponent, "the exponent")
        if power < 0:
            return (~self) ** -power
        f = self._function
        if isinstance(f, Series) and len(f.terms) == 1:
            coefficient, u, rays = term_at(f.terms, 0)
            if not rays and abs(coefficient) == 1:
                monomial = Term(coefficient ** (power % 2), scaled(power, u))
                terms = packed(f.variables, [monomial])
                return self._like(Series(f.direction, terms, finite=True, nonnegative=monomial.coefficient > 0))
        if power > _LARGEST_POWER:
            return self._huge_power(power)
        if power < 2:
            return self if power else self.parent().one()
        half = self ** (power // 2)
        return half * half * self if power % 2 else half * half

    def _huge_power(self, power: int) -> Any:
        """Whatever its terms are, the function may be 0 or a monomial."""
        if not self:
            return self
        for sign in 1, -1:
            if (exponent := monomial_exponent(self._lmul_(QQ(sign))._rational_series)) is not None:
                return (sign * self.parent().monomial(exponent)) ** power
        raise ValueError(f"only a monomial can be raised to a power beyond {_LARGEST_POWER}")

    def is_unit(self) -> bool:
        """
        Return whether the function has an inverse in its ring.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: (x + y).is_unit(), (1 + x + y).is_unit()
            (True, False)
        """
        inverse = self._short_inverse() if self else None
        return inverse is not None and inverse.parent() is self.parent()
