"""One formatter for text and for LaTeX."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from sage.rings.integer import Integer

from ..vectors import Vector, scaled
from .series import Series
from .terms import Term, unpacked

_MOST_TERMS_SHOWN = 12


class Formatter:
    def __init__(self, names: Sequence[str], *, latex: bool) -> None:
        self._names, self._latex = names, latex
        self._times = " " if latex else "*"

    def _power(self, base: str, exponent: int) -> str:
        if exponent == 1:
            return base
        return f"{base}^{{{Integer(exponent)}}}" if self._latex else f"{base}^{Integer(exponent)}"

    def _factors(self, exponent: Vector) -> list[str]:
        return [self._power(name, power) for name, power in zip(self._names, exponent) if power]

    def monomial(self, exponent: Vector) -> str:
        return self._times.join(self._factors(exponent)) or "1"

    def _unsigned(self, term: Term) -> str:
        top, bottom = abs(term.coefficient.numerator), term.coefficient.denominator
        above = self._times.join([str(Integer(top))] * (top != 1) + self._factors(term.exponent)) or "1"
        binomials = [(f"1 - {self.monomial(ray)}", k) for ray, k in Counter(term.rays[::-1]).items()]
        below = [str(Integer(bottom))] * (bottom != 1) + [self._power(f"({text})", k) for text, k in binomials]
        if not below:
            return above
        if self._latex:
            is_alone = bottom == 1 and len(term.rays) == 1
            return rf"\frac{{{above}}}{{{binomials[0][0] if is_alone else ' '.join(below)}}}"
        return f"{above}/{below[0]}" if len(below) == 1 else f"{above}/({'*'.join(below)})"

    def _summary(self, size: str) -> str:
        names = self._names if len(self._names) <= 6 else [self._names[0], "...", self._names[-1]]
        words = f"Short rational function {size} in "
        return (rf"\text{{{words}}}" if self._latex else words) + ", ".join(names)

    def format(self, series: Series) -> str:
        terms = series.ready_terms
        if terms is None:
            return self._summary("of a union of polyhedra")
        if len(terms) > _MOST_TERMS_SHOWN:
            return self._summary(f"with {len(terms)} terms")
        return self.in_full(series)

    def in_full(self, series: Series) -> str:
        ordered = sorted(
            unpacked(series.terms, series.direction),
            key=lambda term: (len(term.rays), sum(term.exponent), scaled(-1, term.exponent), term.rays),
        )
        text = "".join((" - " if term.coefficient < 0 else " + ") + self._unsigned(term) for term in ordered)
        return "0" if not text else text[3:] if text.startswith(" +") else "-" + text[3:]
