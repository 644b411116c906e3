"""An element as a series: its coefficients, its support, and the calculus of sets."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, RingElement

from ...inputs import integer_vector, matrix_or_row, sage_rational, sage_vector, work_options
from ...orders import total_order
from ...parametric.piecewise import PiecewiseQuasipolynomial
from ...vectors import Matrix, Number, Vector
from ...weights.weight import Weight
from .. import boolean, expansion, images, pictures, queries, reading
from ..coefficient_function import coefficient_function
from ..coercion import ring_for_both
from ..combination import Function, evaluated, paired, parts_of
from ..positivity import require_infinite_count
from ..series import Series
from ..weighted_sums import series_sums
from .arithmetic import Arithmetic

if TYPE_CHECKING:
    from ..element import ShortRationalFunction


class SetMethods(Arithmetic):
    def _value_of(self, functional: Callable[[Series], Number]) -> Any:
        """Return the value of a linear functional in the base ring; over the rationals, a whole one as an integer."""
        if isinstance(self._function, Series) and self.base_ring() is QQ:
            value = functional(self._function)
            return Integer(value.numerator) if value.denominator == 1 else sage_rational(value)
        return evaluated(self.base_ring(), self._function, functional)

    def is_finite(self) -> bool:
        """
        Return whether the series is a Laurent polynomial.

        EXAMPLES::

            sage: R.<x> = ShortRationalFunctionRing(QQ)
            sage: ((1 - x^(10^30)) / (1 + x)).is_finite(), (1 / (1 + x)).is_finite()
            (True, False)
        """
        return self._function.is_finite()

    def count(self) -> Any:
        """
        Return the sum of the coefficients: for a set its size, which may be ``+Infinity``.

        An infinite series in which a negative coefficient is found has no count.

        EXAMPLES::

            sage: R.<x> = ShortRationalFunctionRing(QQ)
            sage: ((1 - x^(10^30)) / (1 - x)).count(), (1 / (1 - x)).count()
            (1000000000000000000000000000000, +Infinity)
        """
        if self.is_finite():
            return self._value_of(lambda f: queries.total(f) or 0)
        if (series := self._rational_series) is None:
            raise ValueError("the series is infinite and its coefficients are not numbers, so it has no count")
        require_infinite_count(series)
        return Infinity

    def sum(
        self,
        f: Any,
        *,
        threads: int | None = None,
        progress: bool | None = None,
        executor: Any = None,
        checkpoint: Any = None,
    ) -> Any:
        """
        Return the sum of each coefficient times the value of ``f`` at its exponent. The series must be finite.

        The arguments are those of :func:`integral_points_sum`. An executor and a checkpoint serve for a set that was
        made from polyhedra; an element that is known by its terms alone is summed in this process.

        EXAMPLES::

            sage: R.<x> = ShortRationalFunctionRing(QQ)
            sage: a = polygen(QQ, 'a')
            sage: ((1 - x^(10^10)) / (1 - x)).sum(a), (x^-2 - 3*x^5).sum(a^2)
            (49999999995000000000, -71)
        """
        options = work_options(threads, progress, executor, checkpoint)
        weight = Weight(f, self._function.variables)
        if not self.is_finite():
            raise ValueError("the series is infinite, so a sum over it is infinite")
        factors, parts = zip(*parts_of(self._function))
        sums = series_sums(parts, weight, options)
        if self.base_ring() is QQ:
            return sums[0]
        return sum((c * value for c, value in zip(factors, sums)), self.base_ring().zero())

    def _exponent(self, exponent: Any) -> Vector:
        """Read an exponent vector or a monomial. In one variable, an integer is an exponent."""
        variables = self._function.variables
        if isinstance(exponent, (list, tuple)):
            return integer_vector(exponent, "the exponent", variables)
        if isinstance(exponent, (int, Integer)) and exponent == 1 and variables != 1:
            return (0,) * variables
        if isinstance(exponent, RingElement) and not isinstance(exponent, numbers.Number):
            is_symbolic_number = isinstance(exponent, Expression) and exponent.is_numeric()
            if not is_symbolic_number:
                return tuple(map(int, self.parent()(exponent).exponent()))
        if variables == 1 and not hasattr(exponent, "__len__"):
            exponent = [exponent]
        return integer_vector(exponent, "the exponent", variables)

    def coefficient(self, exponent: Any) -> Any:
        """
        Return the coefficient of an exponent vector, or of a monomial, in the series.

        EXAMPLES::

            sage: R.<x> = ShortRationalFunctionRing(QQ)
            sage: (1 / (1 - x)^2).coefficient([10^20])
            100000000000000000001
            sage: (1 / (1 - x)^2).coefficient(x^4)
            5
        """
        point = self._exponent(exponent)
        return self._value_of(lambda f: f.coefficient(point))

    def coefficient_function(
        self, *, names: Any = None, threads: int | None = None, progress: bool | None = None
    ) -> PiecewiseQuasipolynomial:
        """
        Return the coefficients of the series as a function of the exponent: of a Hilbert series, the Hilbert function.

        The arguments are those of :func:`parametric_count`.

        EXAMPLES::

            sage: R.<t> = ShortRationalFunctionRing(QQ)
            sage: ((1 + 2*t) / (1 - t)^2).coefficient_function()
            (n) |-->
              3*n + 1  if n >= 0
              0  otherwise
        """
        return coefficient_function(self._function, self.base_ring(), names, work_options(threads, progress))

    def __contains__(self, exponent: Any) -> bool:
        return bool(self.coefficient(exponent))

    def __iter__(self) -> Iterator[Any]:
        queries.require_finite(self._support, "iteration")
        return map(sage_vector, expansion.exponents_of(self._support))

    def __length_hint__(self) -> Any:
        """``list(f)`` asks this first, and so is refused at once if the set is too long."""
        queries.require_finite(self._support, "iteration")
        expansion.require_few_monomials(self._support)
        return NotImplemented

    def random_exponent(self) -> Any:
        """
        Return an exactly uniform point of a finite set. It follows ``set_random_seed``; draws share their preparation.

        EXAMPLES::

            sage: f = short_generating_function(Polyhedron([(0, 0), (10^30, 1), (7, 10^30)]))
            sage: f.random_exponent() in f
            True
        """
        return sage_vector(queries.random_exponent(self._series))

    def leading_exponent(self, order: Any = "lex") -> Any:
        """
        Return the greatest exponent of a finite series.

        INPUT:

        - ``order`` -- the name of an order, a ``TermOrder``, or a matrix whose ties lex breaks

        EXAMPLES::

            sage: f = short_generating_function(Polyhedron([(0, 0), (5, 0), (0, 9)]))
            sage: f.leading_exponent('lex'), f.leading_exponent('deglex')
            ((5, 0), (0, 9))
        """
        return sage_vector(queries.leading_exponent(self._support, total_order(order, self._function.variables)))

    def exponent(self) -> Any:
        """
        Return `a` if the function is `x^a`, whatever its terms are.

        EXAMPLES::

            sage: R.<x> = ShortRationalFunctionRing(QQ)
            sage: (x^7/(1 - x) - x^8/(1 - x)).exponent()
            (7)
        """
        if (exponent := queries.monomial_exponent(self._rational_series)) is None:
            raise ValueError("the function is not a single monomial with coefficient 1")
        return sage_vector(exponent)

    def _in_one_ring(self, other: Any) -> tuple[Any, Any]:
        ring = ring_for_both(self, other)
        by_name = isinstance(other, RingElement) and other.parent() is not ring
        return ring(self), reading.element(ring, other, by_position=False) if by_name else ring(other)

    def _combined(self, other: Any, operation: Callable[[Series, Series], Series]) -> ShortRationalFunction:
        f, g = self._in_one_ring(other)
        return f._like(operation(f._series, g._series))

    def hadamard_product(self, other: Any) -> ShortRationalFunction:
        """
        Return the series whose coefficients are the products of those of two series.

        EXAMPLES::

            sage: R.<x> = ShortRationalFunctionRing(QQ)
            sage: f = 1 / (1 - x)^2
            sage: f.hadamard_product(f) == (1 + x) / (1 - x)^3
            True
        """
        f, g = self._in_one_ring(other)
        return f._like(paired(f.base_ring(), f._function, g._function, boolean.hadamard_product))

    def intersection(self, other: Any) -> ShortRationalFunction:
        """
        Return the intersection of two sets, also written ``f & g``.

        EXAMPLES::

            sage: R.<x> = ShortRationalFunctionRing(QQ)
            sage: (1 / (1 - x^6)) & (1 / (1 - x^10))
            1/(1 - x^30)
        """
        return self._combined(other, boolean.intersection)

    def union(self, other: Any) -> ShortRationalFunction:
        """
        Return the union of two sets, also written ``f | g``.

        EXAMPLES::

            sage: R.<x> = ShortRationalFunctionRing(QQ)
            sage: (1 + x) | (x + x^2)
            1 + x + x^2
        """
        return self._combined(other, boolean.union)

    def difference(self, other: Any) -> ShortRationalFunction:
        """
        Return the points of this set that are not in another.

        EXAMPLES::

            sage: R.<x> = ShortRationalFunctionRing(QQ)
            sage: (1 / (1 - x)).difference(1 / (1 - x^2)) == x / (1 - x^2)
            True
        """
        return self._combined(other, boolean.difference)

    __and__ = __rand__ = intersection
    __or__ = __ror__ = union

    def _image(self, M: Any, ring: Any, operation: Callable[[Matrix, Matrix | None], Function]) -> Any:
        rows = matrix_or_row(M, "the matrix", self._function.variables)
        return self.parent()._wrap(ring, len(rows), lambda direction: operation(rows, direction), self.base_ring())

    def substitute_monomials(self, M: Any, ring: Any = None) -> ShortRationalFunction:
        r"""
        Return the result of `x^a \mapsto z^{Ma}`, with multiplicities. Removable poles are no obstacle.

        INPUT:

        - ``M`` -- an integer matrix with one column for each variable
        - ``ring`` -- the ring of the result; by default as for :func:`short_generating_function`

        EXAMPLES::

            sage: square = short_generating_function(Polyhedron([(0, 0), (0, 2), (2, 0), (2, 2)]))
            sage: square.substitute_monomials([[1, 1]]).laurent_polynomial()
            1 + 2*x0 + 3*x0^2 + 2*x0^3 + x0^4
        """
        return self._image(M, ring, partial(images.substituted, self._function))

    def project(self, M: Any, ring: Any = None) -> ShortRationalFunction:
        r"""
        Return the set `\{Ma\}` of the images of this set's points, each once.

        The arguments are those of :meth:`substitute_monomials`.

        EXAMPLES::

            sage: orthant = short_generating_function(Cone([(1, 0, 0), (0, 1, 0), (0, 0, 1)]))
            sage: semigroup = orthant.project([[6, 9, 20]])
            sage: [43] in semigroup, [44] in semigroup
            (False, True)
        """
        return self._image(M, ring, partial(images.projected, self._series))

    def plot(self, window: Any = None, **options: Any) -> Any:
        """
        Return a picture of the exponents, in up to three variables. Negative coefficients are red.

        INPUT:

        - ``window`` -- a pair ``(low, high)`` for each variable; by default all of a small set, and the first corner of
          a huge or infinite one
        - ``options`` -- passed on to Sage's ``point``

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: (1 / (1 - x*y^2) / (1 - x^3*y)).plot([(0, 20), (0, 20)])
            Graphics object consisting of 1 graphics primitive
        """
        return pictures.plot_series(
            self._rational_series or self._support, self.parent().variable_names(), window, **options
        )

    def plot_cones(self, window: Any = None) -> Any:
        """
        Return one picture for each term of a function of two variables: its cone and its sign, over the set in grey.

        EXAMPLES::

            sage: short_generating_function(Polyhedron([(0, 0), (5, 0), (0, 5)])).plot_cones()
            Graphics Array of size 1 x 3
        """
        return pictures.plot_cones(self._series, window)
