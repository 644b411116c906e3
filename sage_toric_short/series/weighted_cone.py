"""The lattice points of the cone over a polytope, each with the value of a polynomial, by their degree."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from sage.rings.rational_field import QQ

from .. import kernel
from ..polyhedra.description import Description
from ..ring.identity import is_zero
from ..ring.terms import Term, packed
from ..vectors import affine, unit
from ..weights.blocks import shared_out
from ..weights.sums import weighted_sum
from ..weights.weight import Lettered
from ..work.run import Options, Run
from .graded_cone import GradedCone, TooLong, series_field


class WeightedCone(GradedCone):
    """The weight is not zero, and its letters have no constants."""

    def __init__(
        self, polytope: Description, step: int, weight: Lettered, blocks: list[kernel.Block] | None = None
    ) -> None:
        super().__init__(polytope, step, blocks)
        self.weight = weight
        self.degree += weight.degree

    def count(self, n: int, threads: int = 1) -> Any:
        if not n:
            return QQ.zero() if self.polytope.strict else self.weight.total([(0,) * self.polytope.dimension])
        dilation, run = self.polytope.dilated(n), Run("Summing", Options(threads))
        return weighted_sum(run, dilation, run.blocks(dilation, "sum"), self.weight)

    def series(self, run: Run, most_degree: int, *, thorough: bool = True) -> Any:
        split = shared_out(self.weight, self.blocks, self.polytope, "series").presolved(run, "series")
        try:
            answers = [
                [run.answer(share.block, "series", (most_degree, thorough))]
                if share.is_plain
                else share.answer(run, "weighted series", most_degree, thorough)
                for share in split.shares
            ]
            products = ([series[k] for series, k in zip(answers, choice)] for choice in split.products)
            return split.scale * sum((self._fraction(p, most_degree) for p in products), series_field().zero())
        except kernel.TooLong:
            raise TooLong(most_degree) from None

    def _short_series(self, most_cones: int | None) -> kernel.TermSum | None:
        """With a variable ``u`` for each letter, the operator ``u d/du`` multiplies each point by its letter."""
        cone, size = self._cone, len(self.weight.letters) + 1
        letters = tuple(row + (0,) * (cone.dimension - len(row)) for row in self.weight.letters)
        piece = replace(cone, coordinates=cone.coordinates + affine(letters))
        points = kernel.generating_function(size, [piece], 1, most_cones, None)
        if points is None:
            return None
        total = kernel.TermSum(1, ())
        for coefficient, exponents in self.weight.terms:
            terms = points
            for k, exponent in enumerate(exponents, 1):
                for _ in range(exponent):
                    terms = terms.derivative(k).times(packed(size, [Term(1, unit(size, k))]))
                    if most_cones is not None and len(terms) > most_cones:
                        return None
            factor = coefficient * self.weight.scale
            total = total.plus(terms.substitute([unit(size, 0)]), (int(factor.numerator()), int(factor.denominator())))
        return total

    def vanishes(self) -> bool:
        terms = self._short_series(None)
        assert terms is not None
        return is_zero(terms)
