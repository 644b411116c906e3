"""The elements of the ring: the interface to a :class:`Series`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from sage.geometry.lattice_polytope import LatticePolytope
from sage.geometry.toric_lattice import ToricLattice
from sage.matrix.constructor import matrix
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import CommutativeAlgebraElement
from sage.structure.element import Vector as SageVector
from sage.structure.richcmp import op_EQ, op_NE

from ..inputs import integer, integer_vector, matrix_or_row, rational, require_listable, sage_rational, sage_vector
from ..kernel import TermSum
from ..orders import total_order
from ..polyhedra.hull import convex_hull
from ..storage import Reduction, reads, stored
from ..vectors import Matrix, Vector, scaled
from . import boolean, division, expansion, images, pictures, queries
from .evaluation import value_at
from .identity import function_hash, is_zero
from .printing import Formatter
from .series import Series
from .terms import Term, TermSequence, minus, packed, unpacked

_MOST_PRODUCT_TERMS = 10**8
_LARGEST_POWER = 10**4


class ShortRationalFunction(CommutativeAlgebraElement):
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

    def __init__(self, parent: Any, series: Series) -> None:
        super().__init__(parent)
        self._series = series

    def _like(self, series: Series) -> ShortRationalFunction:
        return type(self)(self.parent(), series)

    def _from_terms(self, terms: TermSum, finite: bool) -> ShortRationalFunction:
        return self._like(Series(self._series.direction, terms, finite=finite))

    def __reduce__(self) -> Reduction:
        return stored("short rational function", self.parent(), *self._series.to_data())

    def _repr_(self) -> str:
        return Formatter(self.parent().variable_names(), latex=False).format(self._series)

    def _latex_(self) -> str:
        return Formatter(self.parent().latex_variable_names(), latex=True).format(self._series)

    def __hash__(self) -> int:
        return function_hash(self._series.terms)

    def __bool__(self) -> bool:
        return not self._series.is_zero()

    def _richcmp_(self, other: ShortRationalFunction, op: int) -> Any:
        if op not in (op_EQ, op_NE):
            return NotImplemented
        return is_zero(minus(self._series.terms, other._series.terms)) == (op == op_EQ)

    def _plus(self, other: ShortRationalFunction, sign: int) -> ShortRationalFunction:
        f, g = self._series, other._series
        return self._from_terms(f.terms.plus(g.terms, (sign, 1)), f.known_finite and g.known_finite)

    def _add_(self, other: ShortRationalFunction) -> ShortRationalFunction:
        return self._plus(other, 1)

    def _sub_(self, other: ShortRationalFunction) -> ShortRationalFunction:
        return self._plus(other, -1)

    def _neg_(self) -> ShortRationalFunction:
        return self._lmul_(-1)

    def _lmul_(self, scalar: Any) -> ShortRationalFunction:
        f, factor = self._series, rational(scalar, "the scalar")
        terms = packed(f.variables, ()).plus(f.terms, (factor.numerator, factor.denominator))
        return self._from_terms(terms, f.known_finite)

    _rmul_ = _lmul_

    def _mul_(self, other: ShortRationalFunction) -> ShortRationalFunction:
        f, g = self._series, other._series
        for factor, moved in (f, g), (g, f):
            if moved.region is not None and (step := factor.written_exponent()) is not None:
                return self._like(moved.translated(step))
        if (size := len(f.terms) * len(g.terms)) > _MOST_PRODUCT_TERMS:
            raise ValueError(f"the product is too long: it has {size} terms, and the limit is {_MOST_PRODUCT_TERMS}")
        return self._from_terms(f.terms.times(g.terms), f.known_finite and g.known_finite)

    def __invert__(self) -> Any:
        if not self:
            raise ZeroDivisionError("division by the zero function")
        terms = division.inverse(self._series.terms)
        if terms is None:
            return ~self.rational_function()
        return self._from_terms(terms, not terms.common_denominator())

    def _div_(self, other: ShortRationalFunction) -> Any:
        return self * ~other

    def __pow__(self, exponent: Any, modulus: None = None) -> Any:
        power = integer(exponent, "the exponent")
        if power < 0:
            return (~self) ** -power
        terms = self._series.terms
        if len(terms) == 1 and not terms.common_denominator():
            coefficient, u, _ = next(unpacked(terms))
            if abs(coefficient) == 1:
                monomial = Term(coefficient ** (power % 2), scaled(power, u))
                return self._from_terms(packed(terms.variables, [monomial]), True)
        if power > _LARGEST_POWER and terms:
            raise ValueError(f"only a monomial can be raised to a power beyond {_LARGEST_POWER}")
        if power < 2:
            return self if power else self.parent().one()
        half = self ** (power // 2)
        return half * half * self if power % 2 else half * half

    def is_unit(self) -> bool:
        """
        Return whether the function has an inverse in its ring.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: (x + y).is_unit(), (1 + x + y).is_unit()
            (True, False)
        """
        return bool(self) and division.inverse(self._series.terms) is not None

    def __call__(self, *point: Any) -> Any:
        if len(point) == 1 and isinstance(point[0], (list, tuple, SageVector)):
            point = tuple(point[0])
        if len(point) != self._series.variables:
            raise TypeError(f"the function has {self._series.variables} variables, but got {len(point)} values")
        return value_at(self._series, point)

    def terms(self) -> Sequence[Any]:
        r"""
        Return the sequence of the terms `c\, x^u / \prod_i (1 - x^{b_i})`, each as ``(c, u, (b1, ..., bk))``.

        Each `b_i` is positive in the ring's direction.

        EXAMPLES::

            sage: short_generating_function(Polyhedron([[0], [10]])).terms()
            [(1, (0), ((1),)), (-1, (11), ((1),))]
        """
        return TermSequence(self._series.terms, self._series.direction)

    def is_finite(self) -> bool:
        """
        Return whether the series is a Laurent polynomial.

        EXAMPLES::

            sage: R.<x> = ShortRationalFunctionRing(QQ)
            sage: ((1 - x^(10^30)) / (1 + x)).is_finite(), (1 / (1 + x)).is_finite()
            (True, False)
        """
        return self._series.is_finite()

    def count(self) -> Any:
        """
        Return the sum of the coefficients: for a set its size, which may be ``+Infinity``.

        EXAMPLES::

            sage: R.<x> = ShortRationalFunctionRing(QQ)
            sage: ((1 - x^(10^30)) / (1 - x)).count(), (1 / (1 - x)).count()
            (1000000000000000000000000000000, +Infinity)
        """
        total = queries.total(self._series)
        return Infinity if total is None else _number(total)

    def _exponent(self, exponent: Any) -> Vector:
        if self._series.variables == 1 and not hasattr(exponent, "__len__"):
            exponent = [exponent]
        return integer_vector(exponent, "the exponent", self._series.variables)

    def coefficient(self, exponent: Any) -> Any:
        """
        Return the coefficient of an exponent vector in the series.

        EXAMPLES::

            sage: R.<x> = ShortRationalFunctionRing(QQ)
            sage: (1 / (1 - x)^2).coefficient([10^20])
            100000000000000000001
        """
        return _number(self._series.coefficient(self._exponent(exponent)))

    def __contains__(self, exponent: Any) -> bool:
        return bool(self.coefficient(exponent))

    def __iter__(self) -> Iterator[Any]:
        queries.require_finite(self._series, "iteration")
        return map(sage_vector, expansion.support_of(self._series))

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
        return sage_vector(queries.leading_exponent(self._series, total_order(order, self._series.variables)))

    def exponent(self) -> Any:
        """
        Return `a` if the function is `x^a`, whatever its terms are.

        EXAMPLES::

            sage: R.<x> = ShortRationalFunctionRing(QQ)
            sage: (x^7/(1 - x) - x^8/(1 - x)).exponent()
            (7)
        """
        return sage_vector(queries.only_exponent(self._series))

    def derivative(self, variable: Any = None) -> ShortRationalFunction:
        """
        Return the partial derivative by a generator of the ring, which can be left out if there is only one.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: (1 / (1 - x*y)).derivative(x)
            y/(1 - x*y)^2
        """
        names = self.parent().variable_names()
        name = names[0] if variable is None and len(names) == 1 else str(variable)
        if name not in names:
            raise ValueError(f"cannot differentiate by {name}: the variables are {', '.join(names)}")
        return self._from_terms(self._series.terms.derivative(names.index(name)), self._series.known_finite)

    def _combined(self, other: Any, operation: Callable[[Series, Series], Series]) -> ShortRationalFunction:
        ring = self.parent()
        if isinstance(other, ShortRationalFunction) and other.parent() is not ring and not other.is_finite():
            ring = other.parent() if self.is_finite() else ring
        return ring.element_class(ring, operation(ring(self)._series, ring(other)._series))

    def hadamard_product(self, other: Any) -> ShortRationalFunction:
        """
        Return the series whose coefficients are the products of those of two series.

        EXAMPLES::

            sage: R.<x> = ShortRationalFunctionRing(QQ)
            sage: f = 1 / (1 - x)^2
            sage: f.hadamard_product(f) == (1 + x) / (1 - x)^3
            True
        """
        return self._combined(other, boolean.hadamard_product)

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

    def _image(self, M: Any, ring: Any, operation: Callable[[Series, Matrix, Matrix | None], Series]) -> Any:
        rows = matrix_or_row(M, "the matrix", self._series.variables)
        return self.parent()._wrap(ring, len(rows), lambda direction: operation(self._series, rows, direction))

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
        return self._image(M, ring, images.substituted)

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
        return self._image(M, ring, images.projected)

    def laurent_polynomial(self) -> Any:
        """
        Return a finite series as Sage's Laurent polynomial, unless it has more than `10^6` monomials.

        EXAMPLES::

            sage: R.<x> = ShortRationalFunctionRing(QQ)
            sage: ((x^-1 - x^2) / (1 - x)).laurent_polynomial()
            x^-1 + 1 + x
            sage: ((1 - x^(10^20)) / (1 - x)).laurent_polynomial()
            Traceback (most recent call last):
            ...
            ValueError: too long to list: the number of monomials is 100000000000000000000, and the limit is 1000000
        """
        monomials = expansion.monomials_of(self._series)
        return expansion.polynomial(LaurentPolynomialRing(QQ, self.parent().variable_names()), monomials)

    def rational_function(self) -> Any:
        """
        Return the function as an element of Sage's fraction field, unless that is too long to write out.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: (1/(1 - x) + 1/(1 - y)).rational_function()
            (-x - y + 2)/(x*y - x - y + 1)
        """
        return expansion.as_fraction(self._series, self.parent().fraction_field())

    def polyhedron(self, **options: Any) -> Any:
        """
        Return the convex hull of the exponents, found without listing them. ``Polyhedron(f)`` does the same.

        EXAMPLES::

            sage: f = short_generating_function(LinearSystem([[0, 1, 0], [0, 0, 1], [2*10^9 + 1, -2, -2]]))
            sage: f.polyhedron().vertices_list()
            [[0, 0], [0, 1000000000], [1000000000, 0]]
        """
        return convex_hull(self._series.variables, self._series.core.least, self._series.growth, **options)

    def lattice_polytope(self) -> Any:
        """
        Return the convex hull of a finite set as a ``LatticePolytope``, without listing the set.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: (1 + x + x^2 + y).lattice_polytope()
            2-d lattice polytope in 2-d lattice M
        """
        queries.require_finite(self._series, "lattice_polytope")
        return LatticePolytope(self.polyhedron().vertices_list(), lattice=ToricLattice(self._series.variables).dual())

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
        return pictures.plot_series(self._series, self.parent().variable_names(), window, **options)

    def plot_cones(self, window: Any = None) -> Any:
        """
        Return one picture for each term of a function of two variables: its cone and its sign, over the set in grey.

        EXAMPLES::

            sage: short_generating_function(Polyhedron([(0, 0), (5, 0), (0, 5)])).plot_cones()
            Graphics Array of size 1 x 3
        """
        return pictures.plot_cones(self._series, window)

    def _matrix_(self, R: Any = None) -> Any:
        """Return the matrix whose columns are the points; ``ToricIdeal(f)`` calls this."""
        queries.require_finite(self._series, "a matrix of points")
        boolean.require_set(self._series, "a matrix of points")
        require_listable(self.count(), "the number of points")
        points = sorted(self._series.core)
        return matrix(R or ZZ, len(points), self._series.variables, points).transpose()

    def toric_ideal(self, **options: Any) -> Any:
        """
        Return Sage's ``ToricIdeal`` of the matrix whose columns are the points of a finite set, in lex order.

        EXAMPLES::

            sage: R.<s, t> = ShortRationalFunctionRing(QQ)
            sage: (s + s*t + s*t^2).toric_ideal()
            Ideal (-z1^2 + z0*z2) of Multivariate Polynomial Ring in z0, z1, z2 over Rational Field
        """
        return expansion.sage_toric_ideal(self._matrix_(), **options)


def _number(value: int | Fraction) -> Any:
    return Integer(value.numerator) if value.denominator == 1 else sage_rational(value)


@reads("short rational function")
def _restore(ring: Any, *data: Any) -> Any:
    return ring.element_class(ring, Series.from_data(ring.ngens(), ring._direction, *data))
