"""The ring of short rational functions as a Sage parent, and the way into it from a polyhedron."""

from __future__ import annotations

import numbers
import reprlib
from collections.abc import Callable, Sequence
from functools import cached_property
from operator import mul
from typing import Any

from sage.categories.commutative_algebras import CommutativeAlgebras
from sage.categories.integral_domains import IntegralDomains
from sage.matrix.constructor import matrix
from sage.misc.latex import latex, latex_variable_name
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.category_object import normalize_names
from sage.structure.unique_representation import UniqueRepresentation
from sage.version import version

from ..inputs import integer, integer_vector, matrix_or_row, require_dimension, work_options
from ..polyhedra.description import POLYHEDRON_TYPES, as_piece
from ..polyhedra.region import Region
from ..stored_form import Reduction, reads, stored
from ..vectors import Matrix, identity, unit
from ..work.run import Options
from . import coercion, maps, reading
from .coefficients import POLYNOMIAL_RINGS, checked_base_ring, parameter_names, without_fractions
from .combination import Function, mapped
from .directions import canonical
from .element import ShortRationalFunction
from .images import direction_for
from .series import Series
from .terms import Term, packed


class _Absent:
    """Hides an inherited attribute."""

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        raise AttributeError


def _base_and_names(base: Any, names: Any, number: Any) -> tuple[Any, tuple[str, ...]]:
    """Read them as ``PolynomialRing`` does; without other names, a ring of polynomials gives its own."""
    if number is not None:
        require_dimension(integer(number, "the number of variables") // 2)
        if number < 0:
            raise ValueError("the number of variables must not be negative")
    if names is not None:
        names = normalize_names(-1 if number is None else number, names)
    has_variables = isinstance(without_fractions(base), (ShortRationalFunctionRing, *POLYNOMIAL_RINGS))
    if has_variables and names in (None, base.variable_names()):
        base, names = base.base_ring(), base.variable_names()
    base = checked_base_ring(base)
    if names is None:
        raise TypeError("the variables need names, as in ShortRationalFunctionRing(QQ, 'x,y')")
    require_dimension(len(names) // 2)  # a set of binomials has two variables for each column
    for name in names:
        if not name.isidentifier():
            raise ValueError(f"the variable name {name!r} is not an identifier")
        if name in parameter_names(base):
            raise ValueError(f"the name {name} is taken by a variable of the base ring")
    return base, names


class ShortRationalFunctionRing(UniqueRepresentation, coercion.ShortRing):
    r"""
    The algebra of the sums of terms `c\, x^u / \prod_i (1 - x^{b_i})`, with a direction in which to expand them.

    INPUT:

    - ``base_ring`` -- ``QQ``, a polynomial ring over it, or that ring's fraction field; ``ZZ`` stands for ``QQ``
    - ``names`` -- the variables, as for ``PolynomialRing``. Without them, the first argument is a polynomial ring, a
      Laurent polynomial ring or a fraction field, and gives both its variables and its coefficients
    - ``direction`` -- a vector or a matrix `W`; `x^b` is small if the first nonzero entry of `(Wb, b)` is positive

    Variables match by name. Polynomials and Laurent polynomials coerce into the ring, and the ring into their fraction
    field. A fraction, a formula as text and a symbolic expression convert if the denominator divides a product of
    binomials `1 - x^b`. A polyhedron converts to its generating function, and a list of triples as from
    :meth:`~ShortRationalFunction.terms` to their sum. An element of a ring with another direction converts if its
    series is the same in both.

    EXAMPLES::

        sage: R.<x, y> = ShortRationalFunctionRing(QQ); R
        Ring of short rational functions in x, y over Rational Field
        sage: X, Y = QQ['x,y'].gens()
        sage: R(1 / (1 + X)) == (1 - x) / (1 - x^2)
        True
        sage: R(Polyhedron(rays=[(1, 0), (1, 1)]))
        1/((1 - x*y)*(1 - x))

    The coefficients may have parameters::

        sage: K.<q> = QQ[]
        sage: f = ShortRationalFunctionRing(K, 'x,y')('(1 + q*x) * (1 - y^100) / (1 - y)')
        sage: f.count()
        100*q + 100

    The direction decides which series a function stands for::

        sage: S.<z> = ShortRationalFunctionRing(QQ, direction=[-1])
        sage: 1 / (1 - z)
        -z^-1/(1 - z^-1)
    """

    Element = ShortRationalFunction

    @staticmethod
    def __classcall_private__(cls: Any, base_ring: Any, *others: Any, names: Any = None, direction: Any = None) -> Any:
        counts = [value for value in others[:2] if isinstance(value, numbers.Integral)]
        rest = [value for k, value in enumerate(others) if k > 1 or not isinstance(value, numbers.Integral)]
        if rest and (names is None or isinstance(rest[0], str)):
            given = rest.pop(0)
            if names is not None and normalize_names(len(names), given) != tuple(names):
                raise ValueError(f"the names are given twice, as {given!r} and as {names!r}")
            names = given
        if len(counts) > 1 or len(rest) > (direction is None):
            raise TypeError("the arguments are a base ring, the names with or without their number, and a direction")
        base_ring, names = _base_and_names(base_ring, names, counts[0] if counts else None)
        direction = rest[0] if rest else direction
        rows = (
            () if direction is None else matrix_or_row(direction, "the direction", len(names), clear_denominators=True)
        )
        return UniqueRepresentation.__classcall__(cls, base_ring, names, canonical(rows))

    def __init__(self, base_ring: Any, names: Any, direction: Any = None) -> None:
        self._direction: Matrix = direction
        category = CommutativeAlgebras(base_ring.category()) & IntegralDomains().Infinite()
        super().__init__(base=base_ring, names=names, normalize=False, category=category)
        self._unset_coercions_used()  # the category has just asked about the base ring
        self._targets = maps.register_ways_out(self)

    @cached_property
    def _number_class(self) -> Any:
        """Sage 9 takes whatever has ``_matrix_`` for a matrix, so there even 0 and 1 would be no scalars."""
        if not version.startswith("9."):
            return self.element_class
        return type("ShortRationalFunction", (self.element_class,), {"_matrix_": _Absent()})

    def __reduce__(self) -> Reduction:
        if self.base_ring() is QQ:
            return stored("ring", self.variable_names(), self._direction)
        return stored("ring with parameters", self.base_ring(), self.variable_names(), self._direction)

    def _repr_(self) -> str:
        rows = [list(map(Integer, row)) for row in self._direction]
        direction = f", expanded in the direction {rows}" if rows else ""
        names = ", ".join(self.variable_names())
        return f"Ring of short rational functions in {names} over {self.base_ring()}{direction}"

    def _latex_(self) -> str:
        names = ", ".join(map(latex_variable_name, self.variable_names()))
        return rf"{latex(self.base_ring())}[{names}]_{{\mathrm{{short}}}}"

    @staticmethod
    def _make(base: Any, names: Sequence[str], direction: Matrix) -> Any:
        return ShortRationalFunctionRing(base, list(names), direction)

    def _sum(self, terms: list[Term]) -> ShortRationalFunction:
        is_polynomial = not any(term.rays for term in terms)
        is_positive = is_polynomial and all(term.coefficient > 0 for term in terms)
        series = Series(self._direction, packed(self.ngens(), terms), finite=is_polynomial, nonnegative=is_positive)
        return self.element_class(self, series)

    def _coerce_map_from_(self, other: Any) -> Any:
        if not coercion.coerces(other, self):
            return None
        return maps.FromPolynomials(other, self) if isinstance(other, POLYNOMIAL_RINGS) else True

    def _get_action_(self, other: Any, op: Any, self_on_left: bool) -> Any:
        base = self.base_ring()
        if op is mul and base.has_coerce_map_from(other) and not coercion.holds_scalars(other, base):
            return maps.Multiplication(other, self, not self_on_left)
        return None

    def _pushout_(self, other: Any) -> Any:
        return coercion.common_ring(self, other)

    def construction(self) -> Any:
        """
        Return the functor that makes this ring, and the polynomial ring that it is applied to.

        EXAMPLES::

            sage: ShortRationalFunctionRing(QQ, 'x').construction()
            (ShortRationalFunctions, Univariate Polynomial Ring in x over Rational Field)
        """
        return (coercion.ShortFunctor(self), self._polynomials) if self.ngens() else None

    def _element_constructor_(self, x: Any = 0) -> Any:
        if isinstance(x, POLYHEDRON_TYPES):
            return short_generating_function(x, self)
        return reading.element(self, x)

    @staticmethod
    def _wrap(ring: Any, variables: int, make: Callable[[Matrix | None], Function], base: Any = QQ) -> Any:
        """Return the function that ``make`` gives for the ring's direction; with no ring, ``make`` chooses one."""
        if ring is None:
            function = make(None)
            ring = ShortRationalFunctionRing(base, [f"x{k}" for k in range(variables)], function.direction)
            return ring.element_class(ring, mapped(function, lambda f: f.redirected(ring._direction)))
        if not isinstance(ring, ShortRationalFunctionRing):
            raise TypeError(f"ring must be a ShortRationalFunctionRing, not {reprlib.repr(ring)}")
        if ring.ngens() != variables:
            raise ValueError(f"the ring has {ring.ngens()} variables, but {variables} are needed")
        function = make(ring._direction)
        if isinstance(function, Series):
            return ring.element_class(ring, function)
        over_base = ring.change_ring(base)
        return ring(over_base.element_class(over_base, function))

    def change_ring(self, base_ring: Any) -> Any:
        """
        Return the ring with the same variables and direction over another base ring.

        EXAMPLES::

            sage: ShortRationalFunctionRing(QQ, 'x').change_ring(QQ['q'])
            Ring of short rational functions in x over Univariate Polynomial Ring in q over Rational Field
        """
        return self._make(checked_base_ring(base_ring), self.variable_names(), self._direction)

    def monomial(self, *exponents: Any) -> ShortRationalFunction:
        """
        Return the monomial with these exponents, given one by one or as a vector.

        EXAMPLES::

            sage: ShortRationalFunctionRing(QQ, 'x,y').monomial(2, -10^20)
            x^2*y^-100000000000000000000
        """
        is_vector = len(exponents) == 1 and hasattr(exponents[0], "__len__")
        return self._sum(
            [Term(1, integer_vector(exponents[0] if is_vector else exponents, "the exponent", self.ngens()))]
        )

    def ngens(self) -> int:
        """
        Return the number of variables.

        EXAMPLES::

            sage: ShortRationalFunctionRing(QQ, 'x,y').ngens()
            2
        """
        return len(self.variable_names())

    def gen(self, position: int = 0) -> ShortRationalFunction:
        """
        Return one variable.

        EXAMPLES::

            sage: ShortRationalFunctionRing(QQ, 'x,y').gen(1)
            y
        """
        if not 0 <= position < self.ngens():
            raise ValueError(f"there is no variable number {position}")
        return self._sum([Term(1, unit(self.ngens(), int(position)))])

    def gens(self) -> tuple[ShortRationalFunction, ...]:
        """
        Return the variables.

        EXAMPLES::

            sage: ShortRationalFunctionRing(QQ, 'x,y').gens()
            (x, y)
        """
        return tuple(map(self.gen, range(self.ngens())))

    def direction(self) -> Any:
        """
        Return the matrix whose rows are compared before the coordinates, in a normal form.

        EXAMPLES::

            sage: ShortRationalFunctionRing(QQ, 'x,y', direction=[2, 4]).direction()
            [1 2]
        """
        return matrix(ZZ, len(self._direction), self.ngens(), self._direction)

    def fraction_field(self) -> Any:
        """
        Return the fraction field of the polynomial ring in the same names.

        EXAMPLES::

            sage: ShortRationalFunctionRing(QQ, 'x').fraction_field()
            Fraction Field of Univariate Polynomial Ring in x over Rational Field
        """
        return self._polynomials.fraction_field()

    @cached_property
    def _polynomials(self) -> Any:
        names = self.variable_names()
        return PolynomialRing(self.base_ring(), names) if names else PolynomialRing(self.base_ring(), 0, "x")

    def characteristic(self) -> Integer:
        """
        Return 0.

        EXAMPLES::

            sage: ShortRationalFunctionRing(QQ, 'x').characteristic()
            0
        """
        return Integer(0)

    def is_field(self, proof: bool = True) -> bool:
        """
        Return whether there are no variables, and the base ring is a field.

        EXAMPLES::

            sage: ShortRationalFunctionRing(QQ, 'x').is_field()
            False
        """
        return not self.ngens() and self.base_ring().is_field()

    def _an_element_(self) -> Any:
        return self._sum([Term(1, (0,) * self.ngens(), identity(self.ngens())[:1])])

    def some_elements(self) -> list[Any]:
        """
        Return a few elements, for Sage's ``TestSuite``.

        EXAMPLES::

            sage: ShortRationalFunctionRing(QQ, 'x').some_elements()
            [0, 1, 1/(1 - x), x, x^-1 + 3/2]
        """
        variables = self.gens()
        scalar = QQ(3) / 2 * self.base_ring().gen()
        return [self.zero(), self.one(), self.an_element(), *variables[:2], *(~x + scalar for x in variables[-1:])]


@reads("ring")
def _restore(names: tuple[str, ...], direction: Matrix) -> Any:
    return ShortRationalFunctionRing(QQ, names, direction)


@reads("ring with parameters")
def _restore_with_parameters(base: Any, names: tuple[str, ...], direction: Matrix) -> Any:
    return ShortRationalFunctionRing(base, names, direction)


def element_of_region(region: Region, ring: Any = None, options: Options | None = None) -> ShortRationalFunction:
    """Return the element for a region. Its terms are computed now if there are options, else when needed."""

    def make(wanted: Matrix | None) -> Series:
        direction = direction_for(region.growth, wanted, "the set holds a line, so it has no generating function")
        if options is None:
            return Series.of_region(direction, region)
        series = Series(direction, None, region)
        series.known.find_terms(options)
        return series

    return ShortRationalFunctionRing._wrap(ring, region.variables, make)


def short_generating_function(
    P: Any, ring: Any = None, *, threads: int | None = None, progress: bool | None = None
) -> ShortRationalFunction:
    r"""
    Return the sum of `x^a` over the lattice points `a` of a polyhedron, as a short rational function.

    It returns at once. The terms are found when something needs them, with this call's ``threads`` and ``progress``;
    counting, membership, iteration and sampling never do.

    INPUT:

    - ``P`` -- a :class:`LinearSystem`, a ``Polyhedron`` over ``ZZ`` or ``QQ``, a ``LatticePolytope`` or a ``Cone``
    - ``ring`` -- a :class:`ShortRationalFunctionRing`; by default one in ``x0, x1, ...`` with the default direction,
      or with one that fits if ``P`` is unbounded against that
    - ``threads``, ``progress`` -- as for :func:`integral_points_count`

    EXAMPLES::

        sage: short_generating_function(Polyhedron([[0], [10^20]]))
        1/(1 - x0) - x0^100000000000000000001/(1 - x0)
        sage: short_generating_function(LinearSystem(eqns=[[0, 1, -1]]))
        Traceback (most recent call last):
        ...
        ValueError: the set holds a line, so it has no generating function
    """
    piece = as_piece(P)
    return element_of_region(Region(len(piece.coordinates), [piece], options=work_options(threads, progress)), ring)
