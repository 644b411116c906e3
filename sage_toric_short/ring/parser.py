"""
Formulas as text: integers, names, ``+ - * /``, powers by ``^`` or ``**``, and brackets. Nothing in them is run.

A product stays a list of factors until it is added to something. So ``1/((1 - x)*(1 - y))`` inverts two binomials, and
never multiplies them out.
"""

from __future__ import annotations

import re
import reprlib
from typing import Any

from sage.misc.misc_c import balanced_sum
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from .coefficients import parameter_names
from .printing import SUMMARY

_NAME = r"[^\W\d]\w*"
_TOKEN = re.compile(rf"[0-9]+|{_NAME}|\*\*|\S")
_DEEPEST = 100
_MOST_BITS = 10**8

Product = list[tuple[Any, int]]  # bases and their exponents


def names_in(text: str) -> set[str]:
    return set(re.findall(_NAME, text))


def _power(base: Any, exponent: int) -> Any:
    if exponent < 0 and not base:
        raise ZeroDivisionError("the formula divides by zero")
    if not isinstance(base, Rational):
        return base if exponent == 1 else base**exponent
    if base.height() <= 1:
        return base ** (exponent and 2 - exponent % 2)
    if base.height().nbits() * abs(exponent) > _MOST_BITS:
        raise ValueError(f"the formula holds a number of more than {_MOST_BITS} bits")
    return base**exponent


def _value(product: Product) -> Any:
    result = _power(*product[0])
    for factor in product[1:]:
        result *= _power(*factor)
    return result


class _Parser:
    def __init__(self, ring: Any, text: str) -> None:
        self._ring, self._text = ring, text
        self._tokens, self._position, self._depth = list(_TOKEN.finditer(text)), 0, 0

    def _fault(self, what: str) -> ValueError:
        at = self._tokens[self._position].start() if self._position < len(self._tokens) else len(self._text)
        return ValueError(f"cannot read {reprlib.repr(self._text)}: {what}, at position {at}")

    def _peek(self) -> str:
        return self._tokens[self._position].group() if self._position < len(self._tokens) else ""

    def _take(self, *tokens: str) -> str:
        """Pass the next token and return it, if it is one of these."""
        if (token := self._peek()) not in tokens:
            return ""
        self._position += 1
        return token

    def whole(self) -> Any:
        product = self._sum()
        if self._peek():
            raise self._fault(f"expected an operator, not {reprlib.repr(self._peek())}")
        return _value(product)

    def _sum(self) -> Product:
        summands = [self._product()]
        while sign := self._take("+", "-"):
            summands.append(self._product() + [(QQ(-1), 1)] * (sign == "-"))
        return summands[0] if len(summands) == 1 else [(balanced_sum(list(map(_value, summands))), 1)]

    def _product(self) -> Product:
        factors = self._signed()
        while operator := self._take("*", "/"):
            factors += self._raised(self._signed(), 1 if operator == "*" else -1)
        return factors

    @staticmethod
    def _raised(product: Product, power: int) -> Product:
        if any(exponent < 0 and not base for base, exponent in product):
            raise ZeroDivisionError("the formula divides by zero")
        return [(base, exponent * power) for base, exponent in product]

    def _signed(self) -> Product:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise self._fault(f"it is nested more than {_DEEPEST} deep")
        if sign := self._take("+", "-"):
            product = self._signed() + [(QQ(-1), 1)] * (sign == "-")
        else:
            product = self._atom()
            if self._take("^", "**"):
                exponent = _value(self._signed())
                if not isinstance(exponent, Rational) or not exponent.is_integral():
                    raise self._fault("an exponent must be an integer")
                product = self._raised(product, int(exponent))
        self._depth -= 1
        return product

    def _atom(self) -> Product:
        if self._take("("):
            product = self._sum()
            if not self._take(")"):
                raise self._fault("expected ')'")
            return product
        token, ring = self._peek(), self._ring
        if token.isascii() and token.isdigit():
            value = QQ(Integer(token, 10))
        elif token in ring.variable_names():
            value = ring.gen(ring.variable_names().index(token))
        elif token in (parameters := parameter_names(ring.base_ring())):
            value = ring(ring.base_ring().gen(parameters.index(token)))
        elif token.isidentifier():
            raise self._fault(f"{reprlib.repr(token)} is not a variable of the ring")
        else:
            raise self._fault("expected a number, a variable or '('")
        self._position += 1
        return [(value, 1)]


def parsed(ring: Any, text: str) -> Any:
    if text.startswith(SUMMARY):
        raise ValueError("cannot read the summary that a long function prints; pass the function's terms() instead")
    return ring(_Parser(ring, text).whole())
