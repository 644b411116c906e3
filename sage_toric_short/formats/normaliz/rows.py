"""The ways to write a row: plain, sparse, in brackets, or as a constraint."""

from __future__ import annotations

import re
import reprlib
from typing import Any, NamedTuple

from ...inputs import MOST_DIMENSIONS
from ..numbers import UNSIGNED, Row
from .words import Words

_RELATIONS = (">=", "<=", ">", "<", "=", "~")
_RANGE = re.compile(r"([0-9]{1,9})(?:\.\.([0-9]{1,9}))?")
_TERM = re.compile(rf"([+-]?)(?:({UNSIGNED})|\(([+-]?(?:{UNSIGNED}))\))?(?:\*?[xX]\[([0-9]{{1,9}})\])?")
_MODULUS = re.compile(r"\(([0-9]+)\)$")


class Constraint(NamedTuple):
    left: Row
    relation: str
    right: Any
    modulus: Any = None


def plain(words: Words, length: int, name: str) -> Row:
    expected = f"one of the {length} entries of {name}"
    return [words.number(expected) for _ in range(length)]


def sparse(words: Words, length: int) -> Row:
    """Read ``2:5 4..6:-1;``."""
    row: Row = [0] * length
    while not words.takes(";"):
        place = words.take("a position or a semicolon")
        while (
            words.peek() not in (":", "")
            and (words.peek().startswith("..") or place.endswith(".."))
            and len(place) < 20
        ):
            place += words.take("a position")
        match = _RANGE.fullmatch(place)
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
        if not 1 <= first <= last <= length:
            raise words.error(
                f"expected a position from 1 to {length}, or a semicolon, but found {reprlib.repr(place)}"
            )
        words.require(":")
        row[first - 1 : last] = [words.number("an entry")] * (last - first + 1)
    return row


def ends_list(words: Words, is_first: bool) -> bool:
    """Read what stands before an item of a list in brackets, or the closing bracket."""
    return not (not is_first and (words.takes(",") or words.takes(";"))) and words.takes("]")


def bracketed(words: Words, most: int = MOST_DIMENSIONS + 2) -> Row:
    row: Row = []
    words.require("[")
    while not ends_list(words, not row):
        row.append(words.number("a number"))
        if len(row) > most:
            raise words.error(f"the row has more entries than the limit of {most}")
    return row


def tabular(words: Words, length: int) -> Constraint:
    """Read ``2 1 <= 7``, or ``2 1 ~ 1 (3)``."""
    left, relation = plain(words, length, "a constraint"), words.take("a relation")
    if relation not in _RELATIONS:
        raise words.error(f"expected one of {' '.join(_RELATIONS)}, but found {reprlib.repr(relation)}")
    right = words.number("the right-hand side")
    if relation != "~":
        return Constraint(left, relation, right)
    words.require("(")
    modulus = words.number("a modulus")
    words.require(")")
    return Constraint(left, relation, right, modulus)


def _linear_form(words: Words, text: str, length: int) -> Row:
    """Return the constant and the coefficients."""
    form: Row = [0] * (length + 1)
    at = 0
    while at < len(text) or not at:
        term = _TERM.match(text, at)
        if term is None or not any(term.groups()[1:]) or at and not term[1]:
            raise words.error(f"expected a term such as -2x[1], but found {reprlib.repr(text[at:])}")
        sign, number, enclosed, variable = term.groups()
        if variable and not 1 <= int(variable) <= length:
            raise words.error(f"there is no x[{variable}]; the variables are x[1] to x[{length}]")
        form[int(variable or 0)] += words.value(number or enclosed or "1") * (-1 if sign == "-" else 1)
        at = term.end()
    return form


def symbolic(words: Words, length: int) -> Constraint:
    """Read ``2x[1] + 1 <= x[2];``, or ``x[1] ~ 1 (3);``."""
    text = words.formula("a constraint")
    if re.search(r"[0-9.]\s+[0-9.]", text):
        raise words.error("two numbers stand side by side; is a sign or a semicolon missing?")
    left, *others = re.split("([<>]=?|=|~)", "".join(text.split()), maxsplit=2)
    if len(others) != 2:
        raise words.error(f"a constraint has exactly one of {' '.join(_RELATIONS)}, and ends in a semicolon")
    (relation, right), modulus = others, None
    if relation == "~":
        if (match := _MODULUS.search(right)) is None:
            raise words.error("a congruence ends in its modulus, such as (3)")
        right, modulus = right[: match.start()] or "0", words.value(match[1])
    constant, *row = (a - b for a, b in zip(_linear_form(words, left, length), _linear_form(words, right, length)))
    return Constraint(row, relation, -constant, modulus)
