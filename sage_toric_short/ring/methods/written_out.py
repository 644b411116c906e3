"""The habits of Sage's polynomials and fractions that need the function written out, and so may refuse a long one."""

from __future__ import annotations

from collections.abc import Callable
from operator import floordiv, mod
from typing import TYPE_CHECKING, Any

from sage.rings.integer import Integer

from ...orders import total_order
from ...vectors import image
from .. import expansion
from .conversions import Conversions

if TYPE_CHECKING:
    from ..element import ShortRationalFunction


class WrittenOut(Conversions):
    def numerator(self) -> Any:
        """
        Return the numerator in lowest terms, as Sage's polynomial, unless it is too long to write out.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: ((1 - x^3) / (1 - x) / y).numerator()
            x^2 + x + 1
        """
        return self.rational_function().numerator()

    def denominator(self) -> Any:
        """
        Return the denominator that goes with :meth:`numerator`. It is found even if that is too long.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: ((1 - x^(10^30)) / (1 - x) / (y - y^2)).denominator()
            y^2 - y
        """
        try:
            return self.rational_function().denominator()
        except ValueError:
            return expansion.denominator_of(self._function, self.parent()._polynomials)

    def factor(self) -> Any:
        """
        Return Sage's factorisation of :meth:`rational_function`.

        EXAMPLES::

            sage: R.<t> = ShortRationalFunctionRing(QQ)
            sage: ((1 - t^4) / (1 - t)^2).factor()
            (-1) * (t - 1)^-1 * (t + 1) * (t^2 + 1)
        """
        return self.rational_function().factor()

    def _listed(self) -> list[tuple[Any, Any]]:
        """Return the exponents and the coefficients, from the greatest in Sage's default order down."""
        order = total_order("degrevlex", self._function.variables)
        return sorted(expansion.coefficients_of(self._function).items(), key=lambda item: image(order, item[0]))[::-1]

    def monomials(self) -> list[ShortRationalFunction]:
        """
        Return the monomials of a finite series in Sage's order, unless they are too many to list.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: ((1 - x^2) / (1 - x) + 5 * y^2).monomials()
            [y^2, x, 1]
        """
        return [self.parent().monomial(exponent) for exponent, _ in self._listed()]

    def coefficients(self) -> list[Any]:
        """
        Return the nonzero coefficients in Sage's order: that of :meth:`monomials`, but in one variable the reverse.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: ((1 - x^2) / (1 - x) + 5 * y^2).coefficients()
            [5, 1, 1]
        """
        return [self.base_ring()(c) for _, c in self._listed()][:: -1 if self._function.variables == 1 else 1]

    def exponents(self) -> list[Any]:
        """
        Return the exponents that go with :meth:`coefficients`: as in Sage, integers if there is one variable.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: ((1 - x^2) / (1 - x) + 5 * y^2).exponents()
            [(0, 2), (1, 0), (0, 0)]
        """
        if self._function.variables == 1:
            return [Integer(power) for (power,), _ in reversed(self._listed())]
        return [tuple(map(Integer, exponent)) for exponent, _ in self._listed()]

    def partial_fraction_decomposition(self) -> Any:
        """
        Return Sage's partial fractions of :meth:`rational_function`.

        EXAMPLES::

            sage: R.<t> = ShortRationalFunctionRing(QQ)
            sage: (2 / (1 - t^2)).partial_fraction_decomposition()
            (0, [-1/(t - 1), 1/(t + 1)])
        """
        return self.rational_function().partial_fraction_decomposition()

    def _as_polynomials(self, operation: Callable[[Any, Any], Any], other: Any) -> Any:
        ring = self.parent()
        return ring(operation(*(f._polynomial_(ring._polynomials) for f in (self, other))))

    def _floordiv_(self, other: Any) -> Any:
        return self._as_polynomials(floordiv, other)

    def _mod_(self, other: Any) -> Any:
        return self._as_polynomials(mod, other)

    def gcd(self, other: Any) -> ShortRationalFunction:
        """
        Return the greatest common divisor of the numerators, as Sage's polynomials have it.

        EXAMPLES::

            sage: R.<t> = ShortRationalFunctionRing(QQ)
            sage: gcd(1 - t^4, 1 - t^6), (1 - t^4) // (1 - t^2), t^5 % (1 - t^2)
            (-1 + t^2, 1 + t^2, t)
        """
        f, g = self._in_one_ring(other)
        return f.parent()(f.numerator().gcd(g.numerator()))

    def divides(self, other: Any) -> bool:
        """
        Return whether the other function is this one times an element of the ring.

        EXAMPLES::

            sage: R.<t> = ShortRationalFunctionRing(QQ)
            sage: (1 + t).divides(1), (1 + 2*t).divides(1), (1 + 2*t).divides(1 - 4*t^2)
            (True, False, True)
        """
        f, g = self._in_one_ring(other)
        if not f or not g:
            return not g
        quotient, ring = g / f, f.parent()
        if quotient.parent() is ring.fraction_field():
            wide = ring.change_ring(ring.base_ring().fraction_field())
            if not wide(quotient.denominator()).is_unit():
                return False
            quotient = wide(quotient)
        return quotient in ring
