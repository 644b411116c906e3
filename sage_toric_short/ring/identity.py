"""
Whether a sum of terms is zero, and a hash that depends on the function alone.

Both evaluate at a random point modulo a random prime. Cleared of denominators, a nonzero sum is a polynomial whose
degree is below `2^{b + 64}`, where `b` is the length of the longest exponent. With a prime of at least `b + 192` bits,
the point is a root with probability below `2^{-127}`, and the prime divides a given coefficient (of fewer than
`2^{64}` bits) with probability below `2^{-110}`. A composite passes for a prime with probability below `2^{-110}`.
So a nonzero sum is taken for zero with probability below `2^{-100}`. A zero sum is never taken for nonzero.
"""

from __future__ import annotations

from functools import cache
from random import SystemRandom

from sage.rings.integer import Integer

from ..kernel import TermSum
from ..vectors import Vector

# Not Sage's generator: set_random_seed must neither steer these choices nor be disturbed by them.
_random = SystemRandom()


def _passes_miller_rabin(candidate: Integer) -> bool:
    twos, odd = (candidate - 1).val_unit(2)
    x = Integer(_random.randrange(2, int(candidate) - 1)).powermod(odd, candidate)
    return x == 1 or any(x.powermod(2**k, candidate) == candidate - 1 for k in range(twos))


@cache
def _prime(bits: int) -> int:
    while True:
        candidate = Integer(_random.getrandbits(bits) | 1 << bits | 1)
        if candidate.trial_division(16 * bits) == candidate and all(_passes_miller_rabin(candidate) for _ in range(64)):
            return int(candidate)


@cache
def _coordinate(prime: int, point: int, variable: int) -> tuple[int, int]:
    value = _random.randrange(1, prime)
    return value, pow(value, -1, prime)


def _value(terms: TermSum, prime: int, point: int) -> int | None:
    pairs = [_coordinate(prime, point, variable) for variable in range(terms.variables)]
    values: Vector = tuple(value for value, _ in pairs)
    top, bottom = terms.modular_value(prime, values, tuple(inverse for _, inverse in pairs))
    return top * pow(bottom, -1, prime) % prime if bottom else None


def is_zero(terms: TermSum) -> bool:
    if len(terms) < 2 or not terms.common_denominator():
        return not terms
    # Primes are kept, so their sizes are rounded up to a few classes.
    bits = 256
    while bits < terms.exponent_bits() + 192:
        bits += bits // 2
    while (value := _value(terms, _prime(bits), 0)) is None:
        bits += 1
    return value == 0


def function_hash(terms: TermSum) -> int:
    """Return a hash that, for a constant of moderate size, is that of the number. It varies between processes."""
    prime = _prime(256)
    value = _value(terms, prime, 0) or 0
    if value == _value(terms, prime, 1):
        try:
            return hash(Integer(value).rational_reconstruction(Integer(prime)))
        except (ArithmeticError, ValueError):
            pass
    return hash(value)
