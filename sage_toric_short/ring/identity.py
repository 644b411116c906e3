"""
Whether a sum of terms is zero, and a hash that depends on the function alone.

Both evaluate at a random point modulo a random prime. Cleared of denominators, a nonzero sum is a polynomial whose
degree is below `2^{b + 64}`, where `b` is the length of the longest exponent. With a prime of at least `b + 192` bits,
the point is a root with probability below `2^{-127}`, and the prime divides a given coefficient (of fewer than
`2^{64}` bits) with probability below `2^{-110}`. A composite passes for a prime with probability below `2^{-110}`.
So a nonzero sum is taken for zero with probability below `2^{-100}`. A zero sum is never taken for nonzero.

A prime of thousands of digits takes too long to find. But with `k` factors in the denominator the polynomial has fewer
than `2^{k + 64}` monomials. Take a random prime `q` of `k + 256` bits, and random `q`-th roots of unity for the
variables. The leading monomial meets another with probability below `2^{-120}`; if not, the value is a nonzero
algebraic integer, whose norm has fewer than `2^{64} q` bits. It is taken modulo a random prime `p = 1 + rq`, with `r`
of 256 bits. That `p` was found shows that such primes are not scarce, so the value vanishes there with probability
below `2^{-110}`.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cache, lru_cache
from random import SystemRandom

from sage.rings.integer import Integer

from ..kernel import TermSum
from ..vectors import Vector

Point = tuple[Vector, Vector]

# Not Sage's generator: set_random_seed must neither steer these choices nor be disturbed by them.
_random = SystemRandom()

_SMALL = 256
_QUICKLY_FOUND = 1000  # the bits of a prime


def _passes_miller_rabin(candidate: Integer) -> bool:
    twos, odd = (candidate - 1).val_unit(2)
    x = Integer(_random.randrange(2, int(candidate) - 1)).powermod(odd, candidate)
    return x == 1 or any(x.powermod(2**k, candidate) == candidate - 1 for k in range(twos))


@cache
def _prime(bits: int, order: int = 1) -> int:
    """Return a prime ``1 + r * order``, for an ``r`` of so many bits."""
    while True:
        candidate = Integer(1 + order * ((_random.getrandbits(bits) | 1 << bits) & -2))
        if candidate.trial_division(16 * bits) == candidate and all(_passes_miller_rabin(candidate) for _ in range(64)):
            return int(candidate)


@cache
def _coordinate(prime: int, cofactor: int, label: Hashable) -> int:
    return pow(_random.randrange(1, prime), cofactor, prime)


@lru_cache(maxsize=256)
def _point(prime: int, labels: Sequence[Hashable], number: int = 0, cofactor: int = 1) -> Point:
    """Return one of the random points, and its inverse. A coordinate depends on its label, and not on its place."""
    values = tuple(_coordinate(prime, cofactor, (number, label)) for label in labels)
    return values, tuple(pow(value, -1, prime) for value in values)


def _value(terms: TermSum, prime: int, point: Point) -> int | None:
    top, bottom = terms.modular_value(prime, *point)
    return top * pow(bottom, -1, prime) % prime if bottom else None


def _size_class(least: int) -> int:
    """Primes are kept, so their sizes are rounded up to a few classes."""
    bits = _SMALL
    while bits < least:
        bits += bits // 2
    return bits


def _vanishes(terms: TermSum, bits: int, *, at_roots_of_unity: bool = False) -> bool:
    while True:
        prime = _prime(_SMALL, _prime(bits)) if at_roots_of_unity else _prime(bits)
        cofactor = (prime - 1) // _prime(bits) if at_roots_of_unity else 1
        top, bottom = terms.modular_value(prime, *_point(prime, range(terms.variables), 0, cofactor))
        if bottom:
            return top == 0
        bits += 1


def is_zero(terms: TermSum) -> bool:
    if len(terms) < 2 or not (denominator := terms.common_denominator()):
        return not terms
    by_degree = _size_class(terms.exponent_bits() + 192)
    if by_degree <= _QUICKLY_FOUND:
        return _vanishes(terms, by_degree)
    if not _vanishes(terms, _SMALL):
        return False
    by_monomials = _size_class(sum(times for _, times in denominator) + _SMALL)
    if by_monomials + _SMALL < by_degree:
        return _vanishes(terms, by_monomials, at_roots_of_unity=True)
    return _vanishes(terms, by_degree)


def may_be_reciprocal(terms: TermSum) -> bool:
    """Return ``False`` only if ``f(x) / f(1/x)`` is no signed monomial, whose square would be its value at ``x^2``."""
    prime = _prime(_SMALL)
    x, inverse = _point(prime, range(terms.variables))
    square, inverse_square = (tuple(value * value % prime for value in point) for point in (x, inverse))
    points = (x, inverse), (inverse, x), (square, inverse_square), (inverse_square, square)
    a, b, c, d = (_value(terms, prime, point) for point in points)
    if a is None or b is None or c is None or d is None:
        return True
    return any((c * b * b + sign * d * a * a) % prime == 0 for sign in (1, -1))


def may_be_proportional(first: TermSum, second: TermSum) -> bool:
    """Return ``False`` only if the quotient is no constant."""
    prime = _prime(_SMALL)
    points = [_point(prime, range(first.variables), number) for number in range(2)]
    a, b, c, d = (_value(terms, prime, point) for terms in (first, second) for point in points)
    return a is None or b is None or c is None or d is None or (a * d - b * c) % prime == 0


def function_hash(above: TermSum, below: TermSum | None, names: Sequence[str]) -> int:
    """Return a hash of a quotient; for a constant of moderate size, that of the number. It varies between processes."""
    prime = _prime(_SMALL)
    values = []
    for number in range(2):
        point = _point(prime, names, number)
        value = _value(above, prime, point) or 0
        values.append(value if below is None else value * pow(_value(below, prime, point) or 1, -1, prime) % prime)
    if values[0] == values[1]:
        try:
            return hash(Integer(values[0]).rational_reconstruction(Integer(prime)))
        except (ArithmeticError, ValueError):
            pass
    return hash(values[0])
