"""The ring of short rational functions as a Sage parent, and the way into it from a polyhedron."""

from __future__ import annotations

import reprlib
from collections.abc import Callable
from typing import Any

from sage.categories.commutative_algebras import CommutativeAlgebras
from sage.categories.homset import Hom
from sage.categories.morphism import SetMorphism
from sage.categories.rings import Rings
from sage.matrix.constructor import matrix
from sage.misc.latex import latex_variable_name
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.category_object import normalize_names
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from ..inputs import integer_vector, matrix_or_row, matrix_rows, rational, require_dimension, work_options
from ..polyhedra.linear_system import POLYHEDRON_TYPES, as_piece
from ..polyhedra.region import Region
from ..storage import Reduction, reads, stored
from ..vectors import Matrix, identity, unit
from ..work.run import Options
from .directions import canonical, fits
from .element import ShortRationalFunction
from .images import direction_for
from .series import Series
from .terms import Term, TermSequence, packed

POLYNOMIAL_TYPES = (Polynomial, MPolynomial, LaurentPolynomial)


class ShortRationalFunctionRing(UniqueRepresentation, Parent):
    r"""
    The algebra of the sums of terms `c\, x^u / \prod_i (1 - x^{b_i})`, with a direction in which to expand them.

    INPUT:

    - ``base_ring`` -- ``QQ``
    - ``names`` -- the names of the variables
    - ``direction`` -- a vector or a matrix `W`; `x^b` is small if the first nonzero entry of `(Wb, b)` is positive

    Polynomials and Laurent polynomials in the same names coerce into the ring, and the ring into their fraction field.
    A fraction converts if its denominator divides a product of binomials `1 - x^b`. A polyhedron converts to its
    generating function, and a list of triples as from :meth:`~ShortRationalFunction.terms` to their sum. An element
    of a ring with another direction converts if its series is the same in both.

    EXAMPLES::

        sage: R.<x, y> = ShortRationalFunctionRing(QQ); R
        Ring of short rational functions in x, y over Rational Field
        sage: X, Y = QQ['x,y'].gens()
        sage: R(1 / (1 + X)) == (1 - x) / (1 - x^2)
        True
        sage: R(Polyhedron(rays=[(1, 0), (1, 1)]))
        1/((1 - x*y)*(1 - x))

    The direction decides which series a function stands for::

        sage: S.<z> = ShortRationalFunctionRing(QQ, direction=[-1])
        sage: 1 / (1 - z)
        -z^-1/(1 - z^-1)
    """

    Element = ShortRationalFunction

    @staticmethod
    def __classcall_private__(cls: Any, base_ring: Any, names: Any, direction: Any = None) -> Any:
        if base_ring is not QQ:
            raise TypeError(f"the base ring must be QQ, not {reprlib.repr(base_ring)}")
        names = normalize_names(-1, names)
        require_dimension(len(names) // 2)  # a set of binomials has two variables for each column
        for name in names:
            if not name.isidentifier():
                raise ValueError(f"the variable name {name!r} is not an identifier")
        rows = (
            () if direction is None else matrix_or_row(direction, "the direction", len(names), clear_denominators=True)
        )
        return UniqueRepresentation.__classcall__(cls, base_ring, names, canonical(rows))

    def __init__(self, base_ring: Any, names: Any, direction: Any = None) -> None:
        self._direction: Matrix = direction
        Parent.__init__(self, base=base_ring, names=names, normalize=False, category=CommutativeAlgebras(QQ))
        homset = Hom(self, self.fraction_field(), Rings())
        self._unset_coercions_used()  # the category has just asked about the base ring
        self.register_embedding(SetMorphism(homset, ShortRationalFunction.rational_function))

    def __reduce__(self) -> Reduction:
        return stored("ring", self.variable_names(), self._direction)

    def _repr_(self) -> str:
        direction = f", expanded in the direction {list(map(list, self._direction))}" if self._direction else ""
        return f"Ring of short rational functions in {', '.join(self.variable_names())} over Rational Field{direction}"

    def _latex_(self) -> str:
        return rf"\Bold{{Q}}[{', '.join(map(latex_variable_name, self.variable_names()))}]_{{\mathrm{{short}}}}"

    def _sum(self, terms: list[Term]) -> ShortRationalFunction:
        series = Series(self._direction, packed(self.ngens(), terms), finite=not any(term.rays for term in terms))
        return self.element_class(self, series)

    def _coerce_map_from_(self, other: Any) -> bool | None:
        if QQ.has_coerce_map_from(other):
            return True
        is_polynomial_ring = (
            isinstance(other, Parent) and other in Rings() and isinstance(other.one(), POLYNOMIAL_TYPES)
        )
        if is_polynomial_ring and QQ.has_coerce_map_from(other.base_ring()):
            return set(other.variable_names()) <= set(self.variable_names())
        return None

    def _from_polynomial(self, polynomial: Any) -> ShortRationalFunction:
        terms = []
        for key, coefficient in polynomial.dict().items():
            powers = dict(zip(polynomial.parent().variable_names(), key if hasattr(key, "__len__") else [key]))
            exponent = tuple(int(powers.pop(name, 0)) for name in self.variable_names())
            if any(powers.values()):
                raise TypeError(f"{reprlib.repr(polynomial)} has variables that {self} has not")
            terms.append(Term(rational(coefficient, "the polynomial"), exponent))
        return self._sum(terms)

    def _from_fraction(self, fraction: Any) -> ShortRationalFunction:
        denominator = self(fraction.denominator())
        if not denominator.is_unit():
            raise ValueError("the denominator does not divide a product of binomials 1 - x^b")
        return self(fraction.numerator()) / denominator

    def _from_other_ring(self, f: ShortRationalFunction) -> Any:
        if f.parent().variable_names() != self.variable_names():
            raise TypeError(f"the variables differ: {f.parent().variable_names()} and {self.variable_names()}")
        if not fits(self._direction, f._series.growth):
            raise ValueError("mixed directions: this infinite series has another expansion in the other ring")
        return self.element_class(self, f._series.redirected(self._direction))

    def _read_term(self, triple: Any) -> Term:
        if not isinstance(triple, (list, tuple)) or len(triple) != 3:
            raise TypeError(f"a term is a triple (c, u, (b1, ..., bk)), not {reprlib.repr(triple)}")
        return Term(
            rational(triple[0], "a coefficient"),
            integer_vector(triple[1], "an exponent", self.ngens()),
            matrix_rows(triple[2], "a denominator", self.ngens()),
        )

    def _element_constructor_(self, x: Any = 0) -> Any:
        if isinstance(x, ShortRationalFunction):
            return self._from_other_ring(x)
        if isinstance(x, POLYNOMIAL_TYPES):
            return self._from_polynomial(x)
        if isinstance(x, POLYHEDRON_TYPES):
            return short_generating_function(x, self)
        if isinstance(x, (list, tuple, TermSequence)):
            return self._sum(list(map(self._read_term, x)))
        if hasattr(x, "parent") and isinstance(x.parent(), FractionField_generic):
            return self._from_fraction(x)
        return self._sum([Term(rational(x, "the constant"), (0,) * self.ngens())])

    @staticmethod
    def _wrap(ring: Any, variables: int, make: Callable[[Matrix | None], Series]) -> Any:
        """Return the series that ``make`` gives for the ring's direction; with no ring, ``make`` chooses one."""
        if ring is None:
            series = make(None)
            ring = ShortRationalFunctionRing(QQ, [f"x{k}" for k in range(variables)], series.direction)
            return ring.element_class(ring, series.redirected(ring._direction))
        if not isinstance(ring, ShortRationalFunctionRing):
            raise TypeError(f"ring must be a ShortRationalFunctionRing, not {reprlib.repr(ring)}")
        if ring.ngens() != variables:
            raise ValueError(f"the ring has {ring.ngens()} variables, but {variables} are needed")
        return ring.element_class(ring, make(ring._direction))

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
        names = self.variable_names()
        return (PolynomialRing(QQ, names) if names else PolynomialRing(QQ, 0, "x")).fraction_field()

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
        Return whether there are no variables.

        EXAMPLES::

            sage: ShortRationalFunctionRing(QQ, 'x').is_field()
            False
        """
        return not self.ngens()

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
        return [self.zero(), self.one(), self.an_element(), *variables[:2], *(~x + QQ(3) / 2 for x in variables[-1:])]


@reads("ring")
def _restore(names: tuple[str, ...], direction: Matrix) -> Any:
    return ShortRationalFunctionRing(QQ, names, direction)


def element_of_region(region: Region, ring: Any = None, options: Options | None = None) -> ShortRationalFunction:
    """Return the element for a region. Its terms are computed now if there are options, else when needed."""

    def make(wanted: Matrix | None) -> Series:
        direction = direction_for(region.growth, wanted, "the set holds a line, so it has no generating function")
        if options is None:
            return Series.of_region(direction, region)
        series = Series(direction, None, region)
        series.computed_terms(options)
        return series

    return ShortRationalFunctionRing._wrap(ring, region.variables, make)


def short_generating_function(
    P: Any, ring: Any = None, *, threads: int | None = None, progress: bool | None = None
) -> ShortRationalFunction:
    r"""
    Return the sum of `x^a` over the lattice points `a` of a polyhedron, as a short rational function.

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
    return element_of_region(Region(piece.dimension, [piece]), ring, work_options(threads, progress))
