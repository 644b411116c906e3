"""An element as one of Sage's own objects."""

from __future__ import annotations

from math import prod
from typing import Any

from sage.geometry.lattice_polytope import LatticePolytope
from sage.geometry.toric_lattice import ToricLattice
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.rational_field import QQ

from ...inputs import require_listable
from ...polyhedra.hull import convex_hull
from ...vectors import Vector
from .. import boolean, expansion, queries
from ..coefficients import tower_names
from ..sage_ideal import sage_toric_ideal
from .sets import SetMethods

_MOST_SYMBOLIC_MONOMIALS = 1000


class Conversions(SetMethods):
    def _constant(self) -> Any:
        """Return the function as an element of the base ring."""
        if not self.is_constant():
            raise TypeError("the function is not a constant")
        return self.coefficient((0,) * self._function.variables)

    def _rational_(self) -> Any:
        return QQ(self._constant())

    def _integer_(self, ring: Any = None) -> Any:
        return ZZ(self._rational_())

    def __int__(self) -> int:
        return int(self._rational_())

    def __float__(self) -> float:
        return float(self._rational_())

    def _polynomial_(self, ring: Any) -> Any:
        """Return the function in a polynomial or Laurent polynomial ring. Sage's constructors call this."""
        ours, theirs = self.parent().variable_names(), ring.variable_names()
        if ring.base_ring().has_coerce_map_from(self.parent()):
            return expansion.polynomial(ring, {(0,) * ring.ngens(): ring.base_ring()(self)})
        if set(ours) & set(tower_names(ring.base_ring())) or set(tower_names(self.base_ring())) & set(theirs):
            return expansion.regrouped(self._function, self.parent(), ring)
        f = self.parent()._with_names(theirs)(self)
        return expansion.checked_polynomial(ring, expansion.coefficients_of(f._function))

    def _symbolic_(self, ring: Any) -> Any:
        """Return a small function in lowest terms, and any other as the sum of its terms."""
        if expansion.is_small(self._function, _MOST_SYMBOLIC_MONOMIALS):
            return ring(self.rational_function())
        variables = [ring.var(name) for name in self.parent().variable_names()]

        def power(exponent: Vector) -> Any:
            return prod((x**k for x, k in zip(variables, exponent)), start=ring.one())

        return ring.sum([ring(c) * power(u) / prod(1 - power(b) for b in rays) for c, u, rays in self.terms()])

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
        ring = LaurentPolynomialRing(self.base_ring(), self.parent().variable_names())
        return expansion.polynomial(ring, expansion.coefficients_of(self._function))

    def rational_function(self) -> Any:
        """
        Return the function as an element of Sage's fraction field, unless that is too long to write out.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: (1/(1 - x) + 1/(1 - y)).rational_function()
            (-x - y + 2)/(x*y - x - y + 1)
        """
        return expansion.as_fraction(self._function, self.parent().fraction_field())

    def polyhedron(self, **options: Any) -> Any:
        """
        Return the convex hull of the exponents, found without listing them. ``Polyhedron(f)`` does the same.

        EXAMPLES::

            sage: f = short_generating_function(LinearSystem([[0, 1, 0], [0, 0, 1], [2*10^9 + 1, -2, -2]]))
            sage: f.polyhedron().vertices_list()
            [[0, 0], [0, 1000000000], [1000000000, 0]]
        """
        support = self._support
        return convex_hull(support.variables, support.core.least, support.growth, **options)

    def lattice_polytope(self) -> Any:
        """
        Return the convex hull of a finite set as a ``LatticePolytope``, without listing the set.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: (1 + x + x^2 + y).lattice_polytope()
            2-d lattice polytope in 2-d lattice M
        """
        queries.require_finite(self._support, "lattice_polytope")
        return LatticePolytope(self.polyhedron().vertices_list(), lattice=ToricLattice(self._function.variables).dual())

    def _matrix_(self, R: Any = None) -> Any:
        """Return the matrix whose columns are the points; ``ToricIdeal(f)`` calls this."""
        if R is not None and R.has_coerce_map_from(self.parent()):
            # A scalar matrix is meant, whose size Sage does not pass on.
            raise TypeError("Sage cannot make this function a scalar matrix; use diagonal_matrix([f] * n) or apply_map")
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
        return sage_toric_ideal(self._matrix_(), **options)
