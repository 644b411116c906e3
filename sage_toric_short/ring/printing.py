"""One formatter for text and for LaTeX."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from ..vectors import Vector, scaled
from .coefficients import as_number
from .combination import Combination, Function, merged_terms, parts_of
from .terms import Term, unpacked

SUMMARY = "Short rational function"
_MOST_TERMS_SHOWN = 12


class Formatter:
    def __init__(self, names: Sequence[str], *, latex: bool) -> None:
        self._names, self._latex = names, latex
        self._times = " " if latex else "*"

    def _power(self, base: str, exponent: int) -> str:
        if exponent == 1:
            return base
        return f"{base}^{{{Integer(exponent)!s}}}" if self._latex else f"{base}^{Integer(exponent)!s}"

    def _factors(self, exponent: Vector) -> list[str]:
        return [self._power(name, power) for name, power in zip(self._names, exponent) if power]

    def monomial(self, exponent: Vector) -> str:
        return self._times.join(self._factors(exponent)) or "1"

    def _coefficient(self, coefficient: Any) -> tuple[bool, list[str], int]:
        """Return whether it is written with a minus sign, its factors above the line, and the integer below it."""
        number = coefficient if isinstance(coefficient, (int, Fraction)) else as_number(coefficient)
        if number is not None:
            return number < 0, [str(Integer(abs(number.numerator)))] * (abs(number.numerator) != 1), number.denominator
        is_negative = str(coefficient).startswith("-")
        unsigned = -coefficient if is_negative else coefficient
        text = str(latex(unsigned) if self._latex else unsigned)
        is_sum = unsigned.denominator() in QQ and " " in str(unsigned)
        if is_sum or ("/" in text and not self._latex):
            text = rf"\left({text}\right)" if self._latex else f"({text})"
        return is_negative, [text], 1

    def _signed(self, term: Term) -> str:
        is_negative, factors, bottom = self._coefficient(term.coefficient)
        return (" - " if is_negative else " + ") + self._quotient(factors, bottom, term)

    def _quotient(self, factors: list[str], bottom: int, term: Term) -> str:
        above = self._times.join(factors + self._factors(term.exponent)) or "1"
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
        words = f"{SUMMARY} {size} in "
        return (rf"\text{{{words}}}" if self._latex else words) + ", ".join(names)

    def format(self, f: Function) -> str:
        parts = [g.known.find_terms_if_few() for _, g in parts_of(f)]
        lengths = [len(terms) for terms in parts if terms is not None]
        if len(lengths) < len(parts):
            return self._summary("of a union of polyhedra")
        if isinstance(f, Combination) and max(lengths) > _MOST_TERMS_SHOWN:
            return self._summary(f"with at least {max(lengths)} terms")
        length = len(merged_terms(f)) if isinstance(f, Combination) else lengths[0]
        return self._summary(f"with {length} terms") if length > _MOST_TERMS_SHOWN else self.in_full(f)

    def in_full(self, f: Function) -> str:
        ordered = sorted(
            merged_terms(f) if isinstance(f, Combination) else unpacked(f.terms, f.direction),
            key=lambda term: (len(term.rays), sum(term.exponent), scaled(-1, term.exponent), term.rays),
        )
        text = "".join(map(self._signed, ordered))
        return "0" if not text else text[3:] if text.startswith(" +") else "-" + text[3:]
