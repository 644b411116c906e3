"""Sets of binomials, of any size."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Iterator
from itertools import count, permutations
from typing import Any

from sage.misc.latex import latex_variable_name
from sage.misc.randstate import current_randstate
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from ..inputs import integer_vector, require_listable, sage_vector, work_options
from ..orders import positive_cones, term_order
from ..polyhedra.counting import sage_count
from ..polyhedra.region import Region
from ..ring.element import ShortRationalFunction
from ..ring.expansion import polynomial
from ..ring.parent import ShortRationalFunctionRing, element_of_region
from ..ring.printing import Formatter
from ..stored_form import Reduction, reads, stored
from ..vectors import Vector, identity, scaled
from .parts import MOST_FROM_COMPLETION, Parts
from .polynomials import ELEMENT_TYPES, Matching

_MOST_SHOWN = 12


def paired_ring(size: int) -> Any:
    return ShortRationalFunctionRing(QQ, [f"{letter}{k}" for letter in "xy" for k in range(size)])


def as_basis(region: Region) -> Region:
    """Return a basis whose seeded draws do not depend on the algorithm. A longer one only one algorithm can find."""
    return region if isinstance(region, Parts) else Region(region.variables, region.pieces, MOST_FROM_COMPLETION)


class BinomialSet(SageObject):
    r"""
    A set of binomials `x^u - x^v`, held as a few polyhedra however many there are.

    The methods of :class:`ShortToricIdeal` return these. Iteration is lazy, and gives the pairs `(u, v)`. ``in`` takes
    a pair or a binomial, and ``==`` also compares with a list of Sage's polynomials, in any order.

    EXAMPLES::

        sage: B = ShortToricIdeal([[1, 2, 3]]).graver_basis(); B
        Graver basis of 5 binomials in 3 variables
        sage: next(iter(B))
        ((0, 3, 0), (0, 0, 2))
        sage: ([1, 1, 0], [0, 0, 1]) in B
        True
        sage: z0, z1, z2 = B.ring().gens()
        sage: z0*z1 - z2 in B, z2 - z0*z1 in B
        (True, False)
    """

    def __init__(self, title: str, names: tuple[str, ...], region: Region, ring: Any = None) -> None:
        self._title, self._names, self._region, self._chosen_ring = title, names, region, ring
        self._size = len(names)
        self._function: ShortRationalFunction | None = None

    def __reduce__(self) -> Reduction:
        return stored("binomial set", self._title, self._names, self._region.to_data(), *self._stored_ring())

    def _stored_ring(self) -> tuple[Any, ...]:
        return () if self._chosen_ring is None else (self._chosen_ring,)

    def _repr_(self) -> str:
        size = self._region.known_count()
        binomials = "binomials" if size is None else f"{sage_count(size)!s} binomial{'s' * (size != 1)}"
        return f"{self._title} of {binomials} in {self._size} variable{'s' * (self._size != 1)}"

    def _latex_(self) -> str:
        if self._region.solids or len(self._region.points) > _MOST_SHOWN:
            return rf"\text{{{self._repr_()}}}".replace("ö", r"}\ddot{\text{o}}\text{")
        monomial = Formatter(list(map(latex_variable_name, self._names)), latex=True).monomial
        binomials = (f"{monomial(pair[: self._size])} - {monomial(pair[self._size :])}" for pair in self._region)
        return rf"\left\{{{', '.join(binomials)}\right\}}"

    def __eq__(self, other: object) -> bool:
        """Return whether the pairs are the same; or whether a list holds these binomials, and no other but 0."""
        if isinstance(other, (list, tuple, set, frozenset)):
            return self._equals_listed(other)
        if not isinstance(other, BinomialSet) or self._size != other._size:
            return False
        if not self._region.solids and not other._region.solids:
            return self._region.points == other._region.points
        return self._region.pieces == other._region.pieces or self.generating_function() == other.generating_function()

    def _equals_listed(self, polynomials: Iterable[Any]) -> bool:
        found: set[Vector] = set()
        for p in polynomials:
            if isinstance(p, ELEMENT_TYPES) and p:
                try:
                    pairs = self._pairs_of(p)
                except ValueError:  # other variables, or too long for a binomial
                    return False
                if not pairs:
                    return False
                found.update(pairs)
            elif p != 0:
                return False
        size = self._region.count()
        return size is not None and size - (self._zeros().count() or 0) == len(found)

    def _zeros(self) -> Region:
        """Return the pairs with ``u = v``."""
        return self._region.restricted((), tuple((0, *row, *scaled(-1, row)) for row in identity(self._size)))

    def _pairs_of(self, p: Any) -> list[Vector]:
        """Return the pairs in the set that are this nonzero polynomial: at most one, but in characteristic 2."""
        terms = Matching(self._names, p.parent()).terms(p)
        if terms is None or len(terms) != 2 or any(any(others) for _, others in terms):
            return []
        pairs = (u + v for ((u, _), a), ((v, _), b) in permutations(terms.items()) if a == 1 and b == -1)
        return [pair for pair in pairs if pair in self._region]

    def __hash__(self) -> int:
        return hash((self._size, self._region.count()))

    def __bool__(self) -> bool:
        return self._region.some_point() is not None

    def _pair(self, point: Vector) -> tuple[Any, Any]:
        return sage_vector(point[: self._size]), sage_vector(point[self._size :])

    def _by_degree(self) -> Iterator[Vector]:
        ones = (1,) * 2 * self._size
        for power in count():
            yield from self._region.restricted(((1 - 2**power, *ones), (2 ** (power + 1) - 2, *scaled(-1, ones))))

    def __iter__(self) -> Iterator[tuple[Any, Any]]:
        return map(self._pair, self._region if self._region.is_finite() else self._by_degree())

    def __contains__(self, pair: Any) -> bool:
        if isinstance(pair, (numbers.Number, *ELEMENT_TYPES)):
            if not pair:
                return self._zeros().some_point() is not None
            return isinstance(pair, ELEMENT_TYPES) and bool(self._pairs_of(pair))
        if not isinstance(pair, (list, tuple)) or len(pair) != 2:
            raise TypeError("a binomial is given as a polynomial, or as a pair (u, v) of exponent vectors")
        u, v = (integer_vector(part, "an exponent vector", self._size) for part in pair)
        return u + v in self._region

    def cardinality(self) -> Any:
        """
        Return the number of binomials, or ``+Infinity``.

        EXAMPLES::

            sage: m = 10^30
            sage: ShortToricIdeal([[m, m-1, 1, 0], [0, 1, m-1, m]]).graver_basis().cardinality()
            1000000000000000000000000000002
        """
        return sage_count(self._region.count())

    def generating_function(self, *, threads: int | None = None, progress: bool | None = None) -> ShortRationalFunction:
        r"""
        Return `\sum x^u y^v` as a short rational function in ``x0, x1, ..., y0, y1, ...``.

        EXAMPLES::

            sage: ShortToricIdeal([[2, 3]]).graver_basis().generating_function()
            x0^3*y1^2
        """
        options = work_options(threads, progress)
        if self._function is None:
            self._function = element_of_region(self._region, paired_ring(self._size), options)
        return self._function

    def random_element(self) -> tuple[Any, Any]:
        """
        Return an exactly uniform pair `(u, v)` of a finite set. It follows ``set_random_seed``.

        EXAMPLES::

            sage: B = ShortToricIdeal([[1, 1, 1]]).binomials(bound=10^20)
            sage: B.random_element() in B
            True
        """
        if not self._region.count():
            raise ValueError(f"an {'infinite' if self else 'empty'} set has no random element")
        return self._pair(self._region.random_point(current_randstate().python_random()))

    def oriented(self, order: Any) -> BinomialSet:
        r"""
        Return the pairs with `u \succ v` in a term order, given as for :meth:`ShortToricIdeal.groebner_basis`.

        EXAMPLES::

            sage: ShortToricIdeal([[1, 1]]).binomials(degree=2).oriented('lex').binomials()
            [z0 - z1, z0*z1 - z1^2, z0^2 - z1^2, z0^2 - z0*z1]
        """
        cones = positive_cones(term_order(order, self._size))
        parts = (self._region.restricted(tuple(row + scaled(-1, row[1:]) for row in cone)) for cone in cones)
        region = self._region.with_pieces(piece for part in parts for piece in part.pieces)
        return BinomialSet("Set", self._names, region, self._chosen_ring)

    def _ring_of_ideal(self) -> Any:
        return PolynomialRing(QQ, self._size, self._names) if self._chosen_ring is None else self._chosen_ring

    def ring(self) -> Any:
        """
        Return the ring of :meth:`binomials`: the ideal's, and for a Gröbner basis with the basis's order.

        EXAMPLES::

            sage: ShortToricIdeal([[2, 3]], names='a,b').groebner_basis('lex').ring().term_order()
            Lexicographic term order
        """
        return self._ring_of_ideal()

    def binomials(self) -> list[Any]:
        """
        Return the list of Sage's polynomials, unless it is too long or their exponents too large.

        EXAMPLES::

            sage: ShortToricIdeal([[1, 1, 1, 1], [0, 1, 2, 3]]).groebner_basis('lex').binomials()
            [z1*z3 - z2^2, z0*z3 - z1*z2, z0*z2 - z1^2]
        """
        require_listable(self.cardinality(), "the number of binomials")
        ring, size = self.ring(), self._size
        return [polynomial(ring, {p[:size]: 1}) - polynomial(ring, {p[size:]: 1}) for p in sorted(self._region)]

    def ideal(self) -> Any:
        """
        Return Sage's ideal of :meth:`binomials`. For a Gröbner basis, its ring has the basis's order.

        EXAMPLES::

            sage: ShortToricIdeal([[2, 3]]).groebner_basis().ideal()
            Ideal (z0^3 - z1^2) of Multivariate Polynomial Ring in z0, z1 over Rational Field
        """
        return self.ring().ideal(self.binomials())


@reads("binomial set")
def _restore(title: str, names: tuple[str, ...], data: Any, ring: Any = None) -> BinomialSet:
    region = Region.from_data(data)
    return BinomialSet(title, names, region if title == "Set" else as_basis(region), ring)
