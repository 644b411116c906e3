"""Numbers as files spell them. Long ones go through GMP, since Python's own conversions are quadratic."""

from __future__ import annotations

import re
import reprlib
from collections.abc import Iterable, Sequence
from typing import Any

from sage.rings.integer import Integer

from ..vectors import Vector

# Each entry is an int, or a Rational of Sage's that is not whole.
Row = list[Any]

UNSIGNED = r"[0-9]+/[0-9]+|(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_NUMBER = re.compile(rf"[+-]?(?:{UNSIGNED})")
_MOST_EXPONENT = 1000


def is_number(word: str) -> bool:
    return _NUMBER.fullmatch(word) is not None


def is_decimal(number: str) -> bool:
    return "." in number or "e" in number or "E" in number


def _whole(digits: str) -> int:
    return int(digits) if len(digits) < 600 else int(Integer(digits, base=10))


def exact_value(number: str) -> Any:
    """Return what a word that :func:`is_number` stands for."""
    if "/" in number:
        above, below = map(_whole, number.split("/"))
        if not below:
            raise ValueError(f"{reprlib.repr(number)} divides by zero")
        value = Integer(above) / Integer(below)
    elif is_decimal(number):
        digits, _, written_exponent = number.lower().partition("e")
        before, _, after = digits.partition(".")
        exponent = _whole(written_exponent or "0")
        if abs(exponent) > _MOST_EXPONENT:
            raise ValueError(f"the exponent of {reprlib.repr(number)} is beyond the limit of {_MOST_EXPONENT}")
        value = Integer(_whole(before + after)) * Integer(10) ** (exponent - len(after))
    else:
        return _whole(number)
    return int(value) if value.denominator() == 1 else value


def is_whole(row: Iterable[Any]) -> bool:
    return all(type(entry) is int or entry.denominator() == 1 for entry in row)


def cleared(row: Sequence[Any]) -> Vector:
    """Return the row times the least common denominator of its entries."""
    fractions = [entry for entry in row if type(entry) is not int]
    if not fractions:
        return tuple(row)
    scale = Integer(1)
    for entry in fractions:
        scale = scale.lcm(entry.denominator())
    return tuple(int(entry * scale) for entry in row)


def written(rows: Iterable[Iterable[object]]) -> str:
    return "".join(" ".join(str(Integer(a) if isinstance(a, int) else a) for a in row) + "\n" for row in rows)
