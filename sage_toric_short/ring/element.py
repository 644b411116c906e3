"""The elements of the ring. Their methods are in ``methods/``; a :class:`Series` or a combination does the work."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.structure.richcmp import op_EQ, op_NE

from ..stored_form import Reduction, reads, stored
from . import comparison
from .combination import Combination, combined, merged_terms
from .identity import is_zero
from .methods.polynomial import PolynomialMethods
from .methods.written_out import WrittenOut
from .printing import Formatter
from .series import Series
from .terms import TermSequence, sage_term


class ShortRationalFunction(PolynomialMethods, WrittenOut):
    r"""
    A sum of terms `c\, x^u / \prod_i (1 - x^{b_i})`. Its *series* is its expansion in the direction of its ring.

    A series whose coefficients are 0 and 1 is a *set*. Elements come from :func:`short_generating_function`, or from
    arithmetic in a :class:`ShortRationalFunctionRing`.

    EXAMPLES::

        sage: R.<x> = ShortRationalFunctionRing(QQ)
        sage: f = (1 - x^11) / (1 - x); f
        1/(1 - x) - x^11/(1 - x)
        sage: latex(f)
        \frac{1}{1 - x} - \frac{x^{11}}{1 - x}
        sage: f == sum(x^k for k in range(11))
        True

    Calling a function gives its value, through removable poles::

        sage: f(1), f(-1), f(2), f(CyclotomicField(11).gen())
        (11, 1, 2047, 0)
        sage: (1 / (1 - x))(1)
        Traceback (most recent call last):
        ...
        ZeroDivisionError: the function has a pole at this point

    Membership and iteration are about the exponents of the series::

        sage: [10] in f, [11] in f
        (True, False)
        sage: sorted((1 - x^3) / (1 - x))
        [(0), (1), (2)]

    A quotient stays in the ring if the divisor is a monomial times products and quotients of binomials `1 - x^b`.
    Other quotients lie in the fraction field::

        sage: 1 / (1 + x)
        1/(1 - x^2) - x/(1 - x^2)
        sage: (1 / (1 - 2*x)).parent()
        Fraction Field of Univariate Polynomial Ring in x over Rational Field
    """

    def __reduce__(self) -> Reduction:
        f = self._function
        if isinstance(f, Combination):
            return stored("function with parameters", self.parent(), tuple((c, g.to_data()) for c, g in f.parts))
        return stored("short rational function", self.parent(), *f.to_data())

    def __copy__(self) -> ShortRationalFunction:
        return self._like(self._function)

    def _repr_(self) -> str:
        return Formatter(self.parent().variable_names(), latex=False).format(self._function)

    def _latex_(self) -> str:
        return Formatter(self.parent().latex_variable_names(), latex=True).format(self._function)

    def __hash__(self) -> int:
        return comparison.hash_of(self)

    def _richcmp_(self, other: ShortRationalFunction, op: int) -> Any:
        if op not in (op_EQ, op_NE):
            return NotImplemented
        return self._equals(other) == (op == op_EQ)

    def _equals(self, other: ShortRationalFunction) -> bool:
        f, g = self._function, other._function
        if isinstance(f, Series) and isinstance(g, Series):
            return f is g or is_zero(f.terms.plus(g.terms, (-1, 1)))
        return not self._plus(other, -1)

    def __eq__(self, other: object) -> Any:
        """Return whether the functions are the same, whichever rings hold them."""
        if type(other) is type(self) and other.parent() is self.parent():
            return self._equals(other)
        verdict = comparison.are_equal(self, other)
        return super().__eq__(other) if verdict is None else verdict

    def __ne__(self, other: object) -> Any:
        if type(other) is type(self) and other.parent() is self.parent():
            return not self._equals(other)
        verdict = comparison.are_equal(self, other)
        return super().__ne__(other) if verdict is None else not verdict

    def terms(self) -> Sequence[Any]:
        r"""
        Return the sequence of the terms `c\, x^u / \prod_i (1 - x^{b_i})`, each as ``(c, u, (b1, ..., bk))``.

        Each `b_i` is positive in the ring's direction.

        EXAMPLES::

            sage: short_generating_function(Polyhedron([[0], [10]])).terms()
            [(1, (0), ((1),)), (-1, (11), ((1),))]
        """
        f = self._function
        if isinstance(f, Combination):
            return list(map(sage_term, merged_terms(f)))
        return TermSequence(f.terms, f.direction, self.base_ring())


@reads("short rational function")
def _restore(ring: Any, *data: Any) -> Any:
    return ring.element_class(ring, Series.from_data(ring.ngens(), ring._direction, *data))


@reads("function with parameters")
def _restore_combination(ring: Any, parts: Any) -> Any:
    series = ((c, Series.from_data(ring.ngens(), ring._direction, *data)) for c, data in parts)
    return ring.element_class(ring, combined(ring.base_ring(), series))
