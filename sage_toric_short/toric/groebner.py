"""Reduced Groebner bases of toric ideals: the paper's Theorem 1."""

from __future__ import annotations

import reprlib
from collections.abc import Callable
from numbers import Number
from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..inputs import integer, integer_vector, sage_vector
from ..orders import independent_rows, sage_term_order, total_order
from ..polyhedra.region import Region
from ..ring.element import ShortRationalFunction
from ..ring.parent import element_of_region
from ..ring.sage_ideal import matrix_for_sage, sage_toric_ideal_in
from ..stored_form import Reduction, reads, stored
from ..vectors import Matrix, Vector
from .binomial_set import BinomialSet, as_basis, paired_ring
from .division import Division
from .lattice import Lattice
from .pictures import plot_staircase
from .polynomials import ELEMENT_TYPES, Matching, Split


class GroebnerBasis(BinomialSet):
    r"""
    What :meth:`ShortToricIdeal.groebner_basis` returns: a :class:`BinomialSet` in which `u` leads.

    Where a method takes a ``monomial``, that is an exponent vector, a monomial of a polynomial ring, or one of a
    :class:`ShortRationalFunctionRing`, whose exponents have any size. The result is of the same kind. Variables match
    by name; those of a ring with other names, by position.

    EXAMPLES::

        sage: m = 10^30
        sage: ShortToricIdeal([[m, m-1, 1, 0], [0, 1, m-1, m]]).groebner_basis('lex')
        Reduced Gröbner basis of 1000000000000000000000000000000 binomials in 4 variables
    """

    def __init__(self, names: tuple[str, ...], division: Division, ring: Any = None) -> None:
        super().__init__("Reduced Gröbner basis", names, division.basis, ring)
        self._division = division

    def __reduce__(self) -> Reduction:
        lattice, fields = self._division.lattice, (self._division.order, self._region.to_data(), *self._stored_ring())
        if lattice.is_saturated:
            return stored("groebner basis", self._names, lattice.matrix, *fields)
        return stored("groebner basis of a lattice", self._names, lattice.generators, *fields)

    def ring(self) -> Any:
        """
        Return the ring of :meth:`binomials`: the ideal's, with the order of this basis.

        EXAMPLES::

            sage: ShortToricIdeal([[2, 3]]).groebner_basis('lex').ring().term_order()
            Lexicographic term order
        """
        ring, order = self._ring_of_ideal(), self._division.order
        if independent_rows(total_order(ring.term_order(), self._size)) == order:
            return ring
        return PolynomialRing(ring.base_ring(), self._size, self._names, order=sage_term_order(order))

    def _toric_matrix(self) -> Matrix:
        if not self._division.lattice.is_saturated:
            raise ValueError("the lattice is not saturated, so its ideal is not toric; ideal() gives Sage's ideal")
        return self._division.lattice.matrix

    def _matrix_(self, R: Any = None) -> Any:
        """Return the ideal's matrix, as ``ToricIdeal(G)`` asks, unless Sage's constructor would go wrong on it."""
        return matrix_for_sage(self._toric_matrix(), self._size, R)

    def toric_ideal(self, **options: Any) -> Any:
        """
        Return Sage's ``ToricIdeal``, as :meth:`ShortToricIdeal.toric_ideal` does.

        EXAMPLES::

            sage: ShortToricIdeal([[1, -1]]).groebner_basis().toric_ideal()
            Ideal (z0*z1 - 1) of Multivariate Polynomial Ring in z0, z1 over Rational Field
        """
        rows = self._toric_matrix()
        return sage_toric_ideal_in(self._ring_of_ideal(), matrix(ZZ, len(rows), self._size, rows), **options)

    def _read(self, monomial: Any) -> tuple[Vector, Callable[[Vector], Any]]:
        """Return the exponent, and the way back from an exponent to the kind of the argument."""
        if not isinstance(monomial, ELEMENT_TYPES):
            exponent = integer_vector(monomial, "the exponent vector", self._size)
            if any(entry < 0 for entry in exponent):
                raise ValueError("the monomial has a negative exponent")
            return exponent, sage_vector
        matching = Matching(self._names, monomial.parent())
        if isinstance(monomial, ShortRationalFunction):
            monomial = monomial.parent().monomial(monomial.exponent())
        if (terms := matching.terms(monomial)) is None:
            raise ValueError("the monomial has a negative exponent")
        if list(terms.values()) != [1]:
            raise ValueError(f"{reprlib.repr(monomial)} is not a monomial; reduce() takes any polynomial")
        ((exponent, others),) = terms
        return exponent, lambda a: matching.written({(a, others): 1})

    def is_normal(self, monomial: Any) -> bool:
        """
        Return whether no leading term of this basis divides ``monomial``.

        EXAMPLES::

            sage: G = ShortToricIdeal([[1, 1, 1], [0, 1, 2]]).groebner_basis('lex')
            sage: G.is_normal([0, 2, 0]), G.is_normal([1, 0, 1])
            (True, False)
        """
        return self._division.reducers(self._read(monomial)[0]).some_point() is None

    def number_of_reducers(self, monomial: Any) -> Integer:
        """
        Return how many leading terms of this basis divide ``monomial``.

        EXAMPLES::

            sage: m = 10^30
            sage: ShortToricIdeal([[m, m-1, 1, 0], [0, 1, m-1, m]]).groebner_basis('lex').number_of_reducers([m] * 4)
            1000000000000000000000000000000
        """
        return Integer(self._division.reducers(self._read(monomial)[0]).count())

    def reduce_once(self, monomial: Any) -> Any:
        """
        Return the result of one step of division; ``monomial`` itself if it is normal.

        EXAMPLES::

            sage: ShortToricIdeal([[1, 1, 1], [0, 1, 2]]).groebner_basis('lex').reduce_once([5, 0, 5])
            (4, 2, 4)
        """
        exponent, back = self._read(monomial)
        return back(self._division.reduced_once(exponent))

    def normal_form(self, monomial: Any) -> Any:
        """
        Return the normal form of ``monomial``, in time polynomial in its digits however long division would take.

        EXAMPLES::

            sage: G = ShortToricIdeal([[1, 1, 1], [0, 1, 2]]).groebner_basis('lex')
            sage: G.normal_form([10^20, 0, 10^20])
            (0, 200000000000000000000, 0)
            sage: R.<a, b, c> = QQ[]
            sage: G.normal_form(a^3 * c)
            a^2*b^2
        """
        exponent, back = self._read(monomial)
        return back(self._division.normal_form(exponent))

    def reduce(self, p: Any) -> Any:
        """
        Return the normal form of a polynomial, in its own ring.

        EXAMPLES::

            sage: R.<a, b, c> = QQ[]
            sage: ShortToricIdeal([[1, 1, 1], [0, 1, 2]]).groebner_basis('lex').reduce(a*c + 2*b^2 - a)
            3*b^2 - a
        """
        if not isinstance(p, ELEMENT_TYPES):
            return p if isinstance(p, Number) else self.normal_form(p)
        matching = Matching(self._names, p.parent())
        if (terms := matching.terms(p)) is None:
            raise ValueError("only a polynomial can be reduced, but this has a denominator or a negative exponent")
        total: dict[Split, Any] = {}
        for (exponent, others), coefficient in terms.items():
            normal = self._division.normal_form(exponent), others
            total[normal] = total.get(normal, 0) + coefficient
        return matching.written({exponent: c for exponent, c in total.items() if c})

    def standard_monomials(self) -> ShortRationalFunction:
        """
        Return the generating function of the monomials that no leading term divides.

        EXAMPLES::

            sage: ShortToricIdeal([[1, 1]]).groebner_basis('lex').standard_monomials()
            1/(1 - x1)
        """
        return element_of_region(self._division.standard)

    def nonstandard_monomials(self) -> ShortRationalFunction:
        """
        Return the generating function of the initial ideal.

        EXAMPLES::

            sage: ShortToricIdeal([[1, 1]]).groebner_basis('lex').nonstandard_monomials()
            x0/((1 - x0)*(1 - x1))
        """
        return element_of_region(self._division.nonstandard)

    def normal_form_function(self) -> ShortRationalFunction:
        r"""
        Return `\sum_a x^a y^{\mathrm{normal\ form}(a)}` over all `a \geq 0`, the standard monomials included.

        EXAMPLES::

            sage: H = ShortToricIdeal([[1, 1]]).groebner_basis('lex').normal_form_function()
            sage: x0, x1, y0, y1 = H.parent().gens()
            sage: H == 1 / (1 - x0*y1) / (1 - x1*y1)
            True
        """
        return element_of_region(self._division.normal_form_pairs(), paired_ring(self._size))

    def _position(self, variable: Any) -> int:
        if str(variable) in self._names:
            return self._names.index(str(variable))
        if isinstance(variable, Number) and 0 <= (position := integer(variable, "the variable")) < self._size:
            return position
        raise ValueError(f"a variable is a number below {self._size}, or one of {', '.join(self._names)}")

    def plot_staircase(self, across: Any = 0, up: Any = 1, others: Any = None) -> Any:
        """
        Return a picture of the initial ideal in two variables. Dots mark its corners, where they are few.

        INPUT:

        - ``across``, ``up`` -- the variables, by number or by name
        - ``others`` -- a monomial that gives the exponents of the other variables; by default they are 0

        EXAMPLES::

            sage: ShortToricIdeal([[9, 8, 1, 0], [0, 1, 8, 9]]).groebner_basis('lex').plot_staircase(0, 2)
            Graphics object consisting of 2 graphics primitives
        """
        positions = self._position(across), self._position(up)
        if positions[0] == positions[1]:
            raise ValueError("the staircase needs two different variables")
        exponents = (0,) * self._size if others is None else self._read(others)[0]
        return plot_staircase(self._region, self._names, *positions, exponents)


@reads("groebner basis")
def _restore(names: tuple[str, ...], rows: Matrix, order: Matrix, region: Any, ring: Any = None) -> GroebnerBasis:
    return GroebnerBasis(names, Division(Lattice(rows, len(names)), order, as_basis(Region.from_data(region))), ring)


@reads("groebner basis of a lattice")
def _restore_of_lattice(
    names: tuple[str, ...], rows: Matrix, order: Matrix, region: Any, ring: Any = None
) -> GroebnerBasis:
    lattice = Lattice.spanned_by(rows, len(names))
    return GroebnerBasis(names, Division(lattice, order, as_basis(Region.from_data(region))), ring)
