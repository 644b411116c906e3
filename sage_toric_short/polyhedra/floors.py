"""Affine forms in some variables and in floors of such forms."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd

from ..vectors import Matrix, Vector

# Coefficients by symbol: 0 is the constant, then come the variables, then the floors in the order of their making.
Form = dict[int, int]


def form_of(row: Iterable[int]) -> Form:
    return {symbol: entry for symbol, entry in enumerate(row) if entry}


def added(form: Form, other: Form, factor: int = 1) -> Form:
    total = dict(form)
    for symbol, entry in other.items():
        total[symbol] = total.get(symbol, 0) + factor * entry
    return {symbol: entry for symbol, entry in total.items() if entry}


def violated(condition: Form) -> Form:
    return added({0: -1}, condition, -1)


class Floors:
    """The floors made so far, each kept once, and their values at one point."""

    def __init__(self, variables: int) -> None:
        self.variables = variables
        self._definitions: dict[int, tuple[Form, int]] = {}
        self._symbols: dict[tuple[frozenset[tuple[int, int]], int], int] = {}
        self._values: dict[int, int] = {}

    def floor(self, form: Form, denominator: int) -> Form:
        """Return a form equal to the floor of ``form / denominator``."""
        divisor = gcd(denominator, *(entry for symbol, entry in form.items() if symbol))
        denominator //= divisor
        form = {symbol: entry // divisor for symbol, entry in form.items()}
        half = denominator // 2
        whole = {symbol: (entry + (half if symbol else 0)) // denominator for symbol, entry in form.items()}
        if denominator == 1:
            return whole
        rest = added(form, whole, -denominator)
        key = frozenset(rest.items()), denominator
        symbol = self._symbols.setdefault(key, self.variables + 1 + len(self._symbols))
        self._definitions[symbol] = rest, denominator
        return added(whole, {symbol: 1})

    def move_to(self, point: Vector) -> None:
        self._values = dict(enumerate((1, *point)))

    def value(self, form: Form) -> int:
        for symbol in form.keys() - self._values.keys():
            numerator, denominator = self._definitions[symbol]
            self._values[symbol] = self.value(numerator) // denominator
        return sum(entry * self._values[symbol] for symbol, entry in form.items())

    def lifted(self, conditions: Sequence[Form]) -> tuple[int, Matrix]:
        """Return the number of floors that the conditions need, and inequalities in which these are variables."""
        forms, needed = list(conditions), set()
        for form in forms:
            for symbol in form:
                if symbol > self.variables and symbol not in needed:
                    needed.add(symbol)
                    numerator, denominator = self._definitions[symbol]
                    remainder = added(numerator, {symbol: -denominator})
                    forms += [remainder, added({0: denominator - 1}, remainder, -1)]
        symbols = [*range(self.variables + 1), *sorted(needed)]
        return len(needed), tuple(tuple(form.get(symbol, 0) for symbol in symbols) for form in forms)
