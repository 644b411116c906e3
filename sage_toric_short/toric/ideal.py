"""The toric ideal of an integer matrix."""

from __future__ import annotations

from math import comb
from typing import Any

from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.schemes.toric.ideal import ToricIdeal
from sage.structure.element import Matrix as SageMatrix
from sage.structure.sage_object import SageObject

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
from ..orders import independent_rows, term_order
from ..polyhedra.region import Region
from ..ring.directions import fitting
from ..ring.element import ShortRationalFunction
from ..ring.expansion import univariate_fraction
from ..ring.parent import element_of_region
from ..ring.sage_ideal import sage_toric_ideal
from ..series.graded_cone import series_field
from ..storage import Reduction, reads, stored
from ..vectors import Matrix, at_most, combination, dot, identity, transposed
from . import bases, markov
from .binomial_set import BinomialSet
from .division import Division
from .groebner import GroebnerBasis
from .lattice import Lattice


class ShortToricIdeal(SageObject):
    r"""
    The ideal spanned by the binomials `x^u - x^v` with `Au = Av`. Nothing is computed until it is asked for.

    INPUT:

    - ``A`` -- any integer matrix, or Sage's ``ToricIdeal``

    The three bases take these keywords:

    - ``algorithm`` -- ``'short'`` is polynomial in the digits, and practical where the kernel of `A` has rank up to 4;
      ``'listed'`` is completion, for many variables and small entries; ``None`` runs both and takes the first answer
    - ``threads``, ``progress`` -- as for :func:`integral_points_count`; with one thread the two methods take turns

    EXAMPLES::

        sage: ShortToricIdeal([[1, 1, 1, 1], [0, 1, 2, 3]])
        Toric ideal of a 2 x 4 matrix whose kernel has rank 2
    """

    def __init__(self, A: Any) -> None:
        names = A.ring().variable_names() if isinstance(A, ToricIdeal) else None
        A = A.A() if isinstance(A, ToricIdeal) else A
        rows = matrix_rows(A, "the matrix")
        size = A.ncols() if isinstance(A, SageMatrix) else len(rows[0]) if rows else 0
        if not size:
            raise ValueError("the matrix needs at least one column")
        require_dimension(size)
        self._names = names or tuple(f"z{k}" for k in range(size))
        self._lattice = Lattice(rows, size)

    def __reduce__(self) -> Reduction:
        return stored("toric ideal", self._names, self._lattice.matrix)

    def _repr_(self) -> str:
        lattice = self._lattice
        return f"Toric ideal of a {len(lattice.matrix)} x {lattice.size} matrix whose kernel has rank {lattice.rank}"

    def _latex_(self) -> str:
        return rf"I_A, \quad A = {latex(self.A())}"

    def __eq__(self, other: object) -> bool:
        """Return whether the matrices are the same."""
        return isinstance(other, ShortToricIdeal) and self.A() == other.A()

    def __hash__(self) -> int:
        return hash(self._lattice.matrix)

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
        Return Sage's ``ToricIdeal``, which lists its generators. The options are passed on to it.

        EXAMPLES::

            sage: ShortToricIdeal([[2, 3]]).toric_ideal()
            Ideal (z0^3 - z1^2) of Multivariate Polynomial Ring in z0, z1 over Rational Field
        """
        named = {} if "polynomial_ring" in options else {"names": list(self._names)}
        return sage_toric_ideal(self.A(), **{**named, **options})

    def groebner_basis(
        self,
        order: Any = "degrevlex",
        algorithm: str | None = None,
        *,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> GroebnerBasis:
        """
        Return the reduced Gröbner basis.

        INPUT:

        - ``order`` -- the name of a term order, a ``TermOrder``, or a matrix whose ties lex breaks

        EXAMPLES::

            sage: m = 10^6
            sage: ShortToricIdeal([[1, 1, 1, 1, 1], [0, 1, 2, m-1, m]]).groebner_basis('lex').cardinality()
            249999500004
        """
        rows = independent_rows(term_order(order, self._lattice.size))
        basis = bases.groebner(self._lattice, rows, algorithm, work_options(threads, progress))
        return GroebnerBasis(self._names, Division(self._lattice, rows, basis))

    def graver_basis(
        self, algorithm: str | None = None, *, threads: int | None = None, progress: bool | None = None
    ) -> BinomialSet:
        """
        Return the Graver basis. Of each pair of opposite elements it has the one with `u` lexicographically larger.

        EXAMPLES::

            sage: ShortToricIdeal([[1, 2, 3]]).graver_basis().binomials()
            [z1^3 - z2^2, -z1^2 + z0*z2, z0*z1 - z2, z0^2 - z1, z0^3 - z2]
        """
        basis = bases.graver(self._lattice, algorithm, work_options(threads, progress))
        return BinomialSet("Graver basis", self._names, basis)

    def markov_basis(
        self,
        minimal: bool = False,
        algorithm: str | None = None,
        *,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> BinomialSet:
        """
        Return a generating set, which as moves connects every fibre. It does not depend on the algorithm.

        INPUT:

        - ``minimal`` -- whether no element may be needless; then the fibres of `A` must be finite

        EXAMPLES::

            sage: ShortToricIdeal([[1, 2, 3]]).markov_basis(minimal=True).cardinality()
            2
        """
        lattice = self._lattice
        if minimal and lattice.grading is None:
            raise ValueError("a minimal Markov basis needs a pointed matrix: some nonzero u >= 0 has A u = 0")
        order = self._cheap_order()
        basis = bases.groebner(lattice, order, algorithm, work_options(threads, progress))
        if minimal:
            return BinomialSet("Minimal Markov basis", self._names, markov.minimal(lattice, order, basis))
        return BinomialSet("Markov basis", self._names, basis)

    def _cheap_order(self) -> Matrix:
        """Return reverse lex, after a grading of the ideal if it has one: its bases tend to be the smallest."""
        ones, *reverse = term_order("degrevlex", self._lattice.size)
        return independent_rows((self._lattice.grading or ones, *reverse))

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
        pairs = BinomialSet("Set", self._names, Region(2 * size, [self._lattice.pairs().restricted(rows)]))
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
        order = self._cheap_order()
        standard = Division(lattice, order, bases.groebner(lattice, order, None, options)).standard
        if grading is None:
            return element_of_region(standard.mapped(lattice.matrix))
        graded = standard.mapped((combination(weights, lattice.matrix, lattice.size),))
        terms = kernel.generating_function(1, graded.pieces, options.threads, None, None)
        assert terms is not None
        return univariate_fraction(terms, series_field())


@reads("toric ideal")
def _restore(names: tuple[str, ...], rows: Matrix) -> ShortToricIdeal:
    ideal = ShortToricIdeal(matrix(ZZ, len(rows), len(names), rows))
    ideal._names = names
    return ideal
