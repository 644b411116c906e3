"""The formula of one chamber."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.sage_object import SageObject

from ..polyhedra.linear_system import LinearSystem
from ..stored_form import Reduction, reads, stored
from ..vectors import Matrix, Vector, dot
from .arguments import parameter_names, parameter_values
from .cells import Cell
from .domains import Domain
from .effort import OutOfTime
from .function import Formulas
from .printing import formula_text, latex_names

if TYPE_CHECKING:
    from .piecewise import PiecewiseQuasipolynomial

# Printing gives a summary if the formula takes longer to find.
PRINTING_SECONDS = 3.0


class ChamberFormula(SageObject):
    r"""
    The formula of one chamber: a polynomial in the parameters and in floors of affine forms of them.

    It is written out only when it is printed; a value in its chamber does not need that. Outside the chamber it is
    still this formula, and no longer the count.

    EXAMPLES::

        sage: domain, q = vector_partition_function([[1, 1, 2]]).chamber([10]); q
        n + 1 + n*floor(n/2) - floor(n/2)^2
        sage: q(10), q(10^20)
        (36, 2500000000000000000100000000000000000001)
        sage: latex(vector_partition_function([[1, 10^9]]).chamber([0])[1])
        1 + \left\lfloor \frac{n}{1000000000} \right\rfloor
    """

    def __init__(self, whole: PiecewiseQuasipolynomial, cell: Cell) -> None:
        self._whole, self._function, self._cell = whole, whole._function, cell

    def _formulas(self) -> Formulas:
        with self._function.working("Formula") as effort:
            return self._function.formulas(self._cell, effort)

    @cached_property
    def _rows(self) -> Matrix:
        return self._cell.domain.rows()

    def _holds(self, point: Vector) -> bool:
        point = (1, *point)
        congruences = self._cell.domain.congruences
        return all(dot(row, point) >= 0 for row in self._rows) and not any(dot(r, point) % r[-1] for r in congruences)

    def __call__(self, /, *values: Any, **named: Any) -> Any:
        point = parameter_values(self._function.names, values, named)
        if self._holds(point):
            with self._function.working("Counting") as effort:
                return self._function.value_in(self._cell, point, effort)
        formulas = self._formulas()
        arguments = formulas.arguments(point)
        if any(witness.value(arguments)[0] > 0 for witness in formulas.witnesses):
            return Infinity
        return self._function.sage_value((c, Fraction(*formula.value(arguments))) for c, formula in formulas.parts)

    def domain(self) -> LinearSystem:
        """
        Return the chamber.

        EXAMPLES::

            sage: vector_partition_function([[1, 1, 2]]).chamber([10])[1].domain().inequalities()
            ((0, 1),)
        """
        return self._cell.domain.system()

    def polynomial(self, *point: Any) -> Any:
        """
        Return the polynomial that the formula is on the residue class of a point.

        A formula without floors needs no point.

        EXAMPLES::

            sage: q = vector_partition_function([[1, 1, 2]]).chamber([10])[1]
            sage: q.polynomial([0]), q.polynomial([1])
            (1/4*n^2 + n + 1, 1/4*n^2 + n + 3/4)
            sage: vector_partition_function([[1, 1, 1]]).chamber([10])[1].polynomial().factor()
            (1/2) * (n + 1) * (n + 2)
        """
        names = self._function.names
        values = parameter_values(names, point) if point else (0,) * len(names)
        formulas = self._formulas()
        if formulas.witnesses:
            raise ValueError("the count is infinite in this chamber, so it is no polynomial")
        if not point and any(formula.floor_count() for _, formula in formulas.parts):
            raise ValueError("the formula has floors, so its polynomial depends on a point")
        if not all(name[0].isalpha() for name in names):  # Sage's variables begin with a letter
            names = parameter_names(None, len(names), "p")
        # Multivariate even in one variable: the univariate kind cannot be called at a long Python int.
        ring = PolynomialRing(self._function.base, len(names), names)
        total = ring.zero()
        for scalar, formula in formulas.parts:
            terms, denominator = formula.constituent(formulas.arguments(values)).polynomial_terms()
            coefficients: dict[Any, Any] = {}
            for coefficient, own in terms:
                exponents = [0] * len(names)
                for k, exponent in zip(formulas.variables, own):
                    exponents[k] = exponent
                coefficients[tuple(exponents)] = Integer(coefficient)
            total += (
                ring(coefficients) * (1 / Integer(denominator)) * (1 if scalar is None else ring.base_ring()(scalar))
            )
        return total

    def formula(self) -> str:
        """
        Return the text of the formula, however long it is. Printing gives a summary of a long one.

        EXAMPLES::

            sage: vector_partition_function([[1, 7]]).chamber([10])[1].formula()
            '1 + floor(n/7)'
        """
        return formula_text(self._formulas(), self._function.names)

    def _text(self, latex: bool) -> str | None:
        names = self._function.names
        try:
            with self._function.working("Formula", PRINTING_SECONDS) as effort:
                formulas = self._function.formulas(self._cell, effort)
        except (OutOfTime, ValueError):
            return None
        return formula_text(formulas, latex_names(names) if latex else names, latex) if formulas.is_short else None

    def _summary(self) -> str:
        return f"Quasi-polynomial in ({', '.join(self._function.names)}); formula() writes it out"

    def _repr_(self) -> str:
        return self._text(False) or self._summary()

    def _latex_(self) -> str:
        return self._text(True) or r"\text{" + self._summary().replace("_", r"\_") + "}"

    def plot(self, window: Any = None, **options: Any) -> Any:
        """
        Draw the values in the chamber if there is one parameter, and the chamber if there are two or three.

        The arguments are those of :meth:`PiecewiseQuasipolynomial.plot`.

        EXAMPLES::

            sage: vector_partition_function([[1, 7]]).chamber([10])[1].plot([(0, 30)])
            Graphics object consisting of 1 graphics primitive
        """
        from .pictures import picture

        return picture([(self.domain(), self)], self._function.names, window, **options)

    def __eq__(self, other: object) -> bool:
        """Return whether it is the same chamber of the same function."""
        return isinstance(other, ChamberFormula) and (self._cell.domain, self._whole) == (
            other._cell.domain,
            other._whole,
        )

    def __hash__(self) -> int:
        return hash(self._cell.domain)

    def __reduce__(self) -> Reduction:
        return stored("chamber formula", self._whole, *self._cell.domain)


@reads("chamber formula")
def _restore(whole: PiecewiseQuasipolynomial, *fields: Any) -> ChamberFormula:
    domain = Domain(*fields)
    if (point := domain.some_point()) is not None:
        return whole.chamber(point)[1]
    return next(q for _, q in whole.chambers() if q._cell.domain == domain)
