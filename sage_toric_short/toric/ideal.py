"""The toric ideal of an integer matrix."""

from __future__ import annotations

from math import comb
from typing import Any

from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.schemes.toric.ideal import ToricIdeal
from sage.structure.element import Matrix as SageMatrix

from .. import kernel
from ..inputs import (
    cleared_vector,
    integer_vector,
    matrix_rows,
    natural_number,
    require_dimension,
    require_listable,
    sage_vector,
    work_options,
)
from ..orders import independent_rows
from ..polyhedra.description import POLYHEDRON_TYPES, as_piece
from ..polyhedra.region import Region
from ..ring.boolean import require_set
from ..ring.directions import fitting
from ..ring.element import ShortRationalFunction
from ..ring.expansion import univariate_fraction
from ..ring.images import substituted
from ..ring.parent import element_of_region
from ..ring.queries import greatest_value
from ..ring.sage_ideal import matrix_for_sage, sage_toric_ideal_in
from ..series.graded_cone import series_field
from ..stored_form import Reduction, reads, stored
from ..vectors import Matrix, Vector, at_most, combination, dot, identity, scaled, transposed
from ..work.run import Options
from . import bases
from .binomial_ideal import BinomialIdeal, chosen_ring
from .binomial_set import BinomialSet
from .division import Division
from .lattice import Lattice
from .polynomials import Matching


def _matrix_of(A: Any) -> Any:
    """Return the matrix that an ideal, a set or a polytope stands for; anything else as it is."""
    if isinstance(A, (ToricIdeal, ShortToricIdeal)):
        return A.A()
    if isinstance(A, POLYHEDRON_TYPES):
        piece = as_piece(A)
        region = Region(len(piece.coordinates), [piece])
        if region.growth:
            raise ValueError("the polyhedron has infinitely many lattice points")
        require_dimension(region.count() or 0)
        return transposed([(1, *point) for point in sorted(region)], region.variables + 1)
    if isinstance(A, ShortRationalFunction):
        if A.is_finite():
            require_set(A._series, "a matrix of points")
            require_dimension(A.count())
        return A._matrix_()
    return A


def graded_series(monomials: Region, degrees: Vector, options: Options) -> Any:
    """Return the fraction in `t` that counts them by their degree."""
    terms = kernel.generating_function(1, monomials.mapped((degrees,)).pieces, options.threads, None, None)
    assert terms is not None
    return univariate_fraction(terms, series_field())


class ShortToricIdeal(BinomialIdeal):
    r"""
    The ideal spanned by the binomials `x^u - x^v` with `Au = Av`. Nothing is computed until it is asked for.

    INPUT:

    - ``A`` -- any integer matrix; Sage's ``ToricIdeal``, whose ring is kept; a finite set, whose points are the
      columns; or a polytope, whose lattice points are the columns under a row of ones. Points come in lex order
    - ``names``, ``base_ring``, ``polynomial_ring`` -- as for Sage's ``ToricIdeal``

    ``p in I`` needs no basis, and ``I == J`` also compares with Sage's ideals.

    The three bases take these keywords:

    - ``algorithm`` -- ``'short'`` is polynomial in the digits, and practical where the kernel of `A` has rank up to 4;
      ``'listed'`` is completion, for many variables and small entries; ``None`` runs both and takes the first answer
    - ``threads``, ``progress`` -- as for :func:`integral_points_count`; with one thread the two methods take turns

    EXAMPLES::

        sage: ShortToricIdeal([[1, 1, 1, 1], [0, 1, 2, 3]])
        Toric ideal of a 2 x 4 matrix whose kernel has rank 2
        sage: I = ShortToricIdeal(Polyhedron([(0, 0), (0, 1), (1, 0), (1, 1)]), names='a,b,c,d')
        sage: a, b, c, d = I.ring().gens()
        sage: a^2*d - a*b*c in I, I == I.ring().ideal(a*d - b*c)
        (True, True)
    """

    def __init__(self, A: Any, names: Any = None, base_ring: Any = None, polynomial_ring: Any = None) -> None:
        if isinstance(A, (ToricIdeal, ShortToricIdeal)) and polynomial_ring is None:
            polynomial_ring = A.ring()
            if names is not None or base_ring is not None:
                names = polynomial_ring.variable_names() if names is None else names
                base_ring, polynomial_ring = base_ring or polynomial_ring.base_ring(), None
        A = _matrix_of(A)
        rows = matrix_rows(A, "the matrix")
        size = A.ncols() if isinstance(A, SageMatrix) else len(rows[0]) if rows else 0
        if not size:
            raise ValueError("the matrix needs at least one column")
        require_dimension(size)
        super().__init__(Lattice(rows, size), chosen_ring(size, names, base_ring, polynomial_ring))

    def __reduce__(self) -> Reduction:
        if self._chosen_ring is None:
            return stored("toric ideal", self._names, self._lattice.matrix)
        return stored("toric ideal in a ring", self._chosen_ring, self._lattice.matrix)

    def _repr_(self) -> str:
        lattice = self._lattice
        return f"Toric ideal of a {len(lattice.matrix)} x {lattice.size} matrix whose kernel has rank {lattice.rank}"

    def _latex_(self) -> str:
        return rf"I_A, \quad A = {latex(self.A())}"

    def _holds_short(self, f: ShortRationalFunction) -> bool:
        """The ideal is the kernel of the substitution by the matrix, so a polynomial of any length is not listed."""
        if self._chosen_ring is not None and self._chosen_ring.characteristic():
            return self._holds_terms(f)
        size, support = self._lattice.size, f._support
        rows = Matching(self._names, f.parent()).embedding()
        if not f or not f.is_finite():
            return not f
        if any(greatest_value(support, scaled(-1, row)) > 0 for row in identity(support.variables)):
            return False
        to_fibres = tuple(combination(row, rows[:size], support.variables) for row in self._lattice.matrix)
        return substituted(f._function, to_fibres + rows[size:], None).is_zero()

    def _matrix_(self, R: Any = None) -> Any:
        """Return the matrix, as ``ToricIdeal(I)`` asks, unless Sage's constructor would go wrong on it."""
        return matrix_for_sage(self._lattice.matrix, self._lattice.size, R)

    def A(self) -> Any:
        """
        Return the matrix.

        EXAMPLES::

            sage: ShortToricIdeal([[2, 3]]).A()
            [2 3]
        """
        return matrix(ZZ, len(self._lattice.matrix), self._lattice.size, self._lattice.matrix)

    def toric_ideal(self, **options: Any) -> Any:
        """
        Return Sage's ``ToricIdeal``, in :meth:`ring`. Sage's own engine lists its generators.

        It is right for every matrix, also where Sage's constructor is not. The options are those of that constructor.

        EXAMPLES::

            sage: ShortToricIdeal([[2, 3]]).toric_ideal()
            Ideal (z0^3 - z1^2) of Multivariate Polynomial Ring in z0, z1 over Rational Field
        """
        return sage_toric_ideal_in(self.ring(), self.A(), **options)

    def binomials(self, bound: Any = None, degree: Any = None, order: Any = None) -> BinomialSet:
        r"""
        Return all pairs `(u, v) \geq 0` with `Au = Av`, those with `u = v` included.

        INPUT:

        - ``bound`` -- the most that any exponent may be
        - ``degree`` -- the most that `|u|` and `|v|` may be
        - ``order`` -- a term order, to keep only `u \succ v`

        EXAMPLES::

            sage: ShortToricIdeal([[1, 1, 1, 1], [0, 1, 2, 3]]).binomials(bound=10000).cardinality()
            195281738790588958143425
        """
        size = self._lattice.size
        rows = () if bound is None else at_most((natural_number(bound, "bound"),) * 2 * size)
        if degree is not None:
            most, side, other = natural_number(degree, "degree"), (-1,) * size, (0,) * size
            rows += ((most, *side, *other), (most, *other, *side))
        pairs = BinomialSet(
            "Set", self._names, Region(2 * size, [self._lattice.pairs().restricted(rows)]), self._chosen_ring
        )
        return pairs if order is None else pairs.oriented(order)

    def universal_groebner_basis(self) -> BinomialSet:
        """
        Return the paper's universal basis: all binomials whose exponents are at most `(d + 1)(n - d) D`.

        Here `d` is the rank of `A`, and `D` the largest `d`-minor of `d` independent rows. The :meth:`graver_basis` is
        universal too, and far smaller.

        EXAMPLES::

            sage: I = ShortToricIdeal([[1, 1, 1, 1], [0, 1, 2, 3]])
            sage: I.universal_groebner_basis().cardinality() == I.binomials(bound=18).cardinality()
            True
        """
        size, rows = self._lattice.size, independent_rows(self._lattice.matrix)
        require_listable(comb(size, len(rows)), "the number of minors in the bound")
        largest = max(map(abs, matrix(ZZ, rows).minors(len(rows)))) if rows else 1
        return self.binomials(bound=(len(rows) + 1) * (size - len(rows)) * largest)

    def _right_side(self, b: Any) -> tuple[int, ...]:
        return integer_vector(b, "the right-hand side", len(self._lattice.matrix))

    def fiber(self, b: Any) -> ShortRationalFunction:
        r"""
        Return the set `\{u \geq 0 : Au = b\}`. Counting it and drawing from it need none of its terms.

        EXAMPLES::

            sage: tables = ShortToricIdeal([[1, 1, 0, 0], [0, 0, 1, 1], [1, 0, 1, 0]]).fiber([5, 7, 4])
            sage: tables.count(), tables.random_exponent() in tables
            (5, True)
        """
        return element_of_region(Region(self._lattice.size, [self._lattice.fibre(self._right_side(b))]))

    def minimize(self, cost: Any, b: Any) -> Any:
        r"""
        Return the point `u \geq 0` with `Au = b` of least cost; on ties, the lexicographically least.

        EXAMPLES::

            sage: I = ShortToricIdeal([[6, 10, 15]])
            sage: I.minimize([1, 1, 1], [10^20 + 1])
            (1, 2, 6666666666666666665)
            sage: I.minimize([1, 1, 1], [29])
            Traceback (most recent call last):
            ...
            ValueError: the integer program is infeasible
        """
        size = self._lattice.size
        costs = (cleared_vector(cost, "the cost", size), *identity(size))
        status, point = kernel.minimize(self._lattice.fibre(self._right_side(b)), costs)
        if status != "attained":
            raise ValueError(f"the integer program is {status}")
        return sage_vector(point)

    def hilbert_series(self, grading: Any = None, *, threads: int | None = None, progress: bool | None = None) -> Any:
        r"""
        Return the Hilbert series of the semigroup that the columns of `A` generate, normal or not.

        INPUT:

        - ``grading`` -- a vector that is positive on the nonzero columns, for a fraction in `t`; by default the result
          is the semigroup itself, as a short rational function

        EXAMPLES::

            sage: quartic = ShortToricIdeal([[1, 1, 1, 1], [0, 1, 3, 4]])
            sage: quartic.hilbert_series([1, 0])
            (-t^3 + 2*t^2 + 2*t + 1)/(t^2 - 2*t + 1)
            sage: [1, 2] in quartic.hilbert_series()
            False
        """
        lattice, options = self._lattice, work_options(threads, progress)
        columns = tuple(filter(any, transposed(lattice.matrix, lattice.size)))
        if grading is not None:
            weights = integer_vector(grading, "the grading", len(lattice.matrix))
            if any(dot(weights, column) <= 0 for column in columns):
                raise ValueError("the grading is not positive on the columns of the matrix")
        elif fitting(columns) is None:
            raise ValueError("the semigroup holds a line, so it has no Hilbert series")
        if grading is None:
            return element_of_region(self._standard(options).mapped(lattice.matrix))
        return graded_series(self._standard(options), combination(weights, lattice.matrix, lattice.size), options)

    def _standard(self, options: Options) -> Region:
        """Return one monomial of each fibre."""
        order = self._cheap_order()
        return Division(self._lattice, order, bases.groebner(self._lattice, order, None, options)).standard


@reads("toric ideal")
def _restore(names: tuple[str, ...], rows: Matrix) -> ShortToricIdeal:
    ideal = ShortToricIdeal(matrix(ZZ, len(rows), len(names), rows))
    ideal._names = names
    return ideal


@reads("toric ideal in a ring")
def _restore_in_ring(ring: Any, rows: Matrix) -> ShortToricIdeal:
    return ShortToricIdeal(matrix(ZZ, len(rows), ring.ngens(), rows), polynomial_ring=ring)
