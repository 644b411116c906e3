"""A weight on a product of polyhedra is a sum of products of weights on its blocks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from hashlib import sha256
from itertools import compress, product
from math import comb, factorial, prod
from operator import sub
from typing import Any, NamedTuple

from sage.rings.rational_field import QQ

from .. import kernel
from ..vectors import Matrix, Vector
from ..work.run import Run
from .equal_columns import merged
from .weight import Lettered, Terms

# A step of the product of moments takes 2 µs; a form on a cone takes half of that, and each block doubles the cones.
_MOST_STEPS = 10**6


def _spelled(data: Any) -> str:
    return (
        hex(data) if isinstance(data, int) else data if isinstance(data, str) else f"({','.join(map(_spelled, data))})"
    )


class Share(NamedTuple):
    """The polynomials that are wanted of one block."""

    block: kernel.Block
    letters: Matrix
    polynomials: tuple[Terms, ...]
    replaced: kernel.Block | None = None  # the block as it was before its equal columns were merged

    @property
    def parameters(self) -> tuple[Any, ...]:
        return "polynomials", self.letters, self.polynomials

    def answer(self, run: Run, question: str, *more: Any, label: str = "") -> Any:
        """A checkpoint files the work under these polynomials: a later release may write the weight in others."""
        if run.has_checkpoint:
            label += sha256(_spelled(self.parameters).encode()).hexdigest()[:32] + " "
            label += "" if self.replaced is None else f"merged from {self.replaced.variables[0]} "
        return run.answer(self.block, question, (self.parameters, *more) if more else self.parameters, label)

    @property
    def is_plain(self) -> bool:
        """Whether the weight is 1, for which there are more engines."""
        return self.polynomials == (((1, ()),),)


def _divisors(exponents: Vector) -> Iterator[Vector]:
    return product(*(range(m + 1) for m in exponents))


class Moments(NamedTuple):
    """Where a letter is a sum over blocks, the exponential series of its moments is the product of theirs."""

    terms: Terms
    monomials: list[list[Vector]]  # those that each block answers for

    def total(self, answers: Sequence[Sequence[Any]]) -> Any:
        scales = {a: prod(map(factorial, a)) for own in self.monomials for a in own}
        wanted = {b for _, a in self.terms for b in _divisors(a)}
        series, *others = (
            {a: QQ(value) / scales[a] for a, value in zip(own, values)} for own, values in zip(self.monomials, answers)
        )
        for other in others:
            series = {
                a: sum(other[b] * series.get(tuple(map(sub, a, b)), 0) for b in _divisors(a) if b in other)
                for a in wanted
            }
        return sum(c * prod(map(factorial, a)) * series[a] for c, a in self.terms)


class Shares(NamedTuple):
    """
    The weight is ``scale`` times the sum over the ``products`` of one polynomial from each share.

    Where letters link the blocks, the ``moments`` take the place of the products.
    """

    shares: list[Share]
    products: list[Vector]
    scale: Any
    moments: Moments | None = None

    def combined(self, answers: Sequence[Sequence[Any]]) -> Any:
        if self.moments:
            return self.scale * self.moments.total(answers)
        return self.scale * sum(prod(values[k] for values, k in zip(answers, choice)) for choice in self.products)

    def presolved(self, run: Run, question: str) -> Shares:
        """Merge equal columns where that pays, unless the user has named an engine."""
        shares, scale = list(self.shares), self.scale
        for number, share in enumerate(shares if run.chooses_engine else ()):
            if smaller := merged(share.block, share.letters, share.polynomials, question):
                shares[number] = Share(smaller.block, smaller.letters, smaller.polynomials, share.block)
                scale /= smaller.denominator
        return self._replace(shares=shares, scale=scale)


def _letters_in(block: kernel.Block, letters: Iterable[Vector]) -> Matrix:
    """Hidden variables may be missing from the letters."""
    columns = [0, *(k + 1 for k in block.variables)]
    return tuple(tuple(row[k] if k < len(row) else 0 for k in columns) for row in letters)


def _moments_are_cheaper(terms: Terms, blocks: int) -> bool:
    steps = sum(prod(comb(m + 2, 2) for m in a) for _, a in terms) * blocks
    forms = max(prod(m + 1 for m in a) for _, a in terms)
    return steps <= min(_MOST_STEPS, forms * 2**blocks)


def _by_moments(weight: Lettered, blocks: list[kernel.Block], homes: list[set[int]]) -> Shares:
    """A letter's constant goes to the first of its blocks."""
    wanted = sorted({b for _, a in weight.terms for b in _divisors(a)})
    shares, monomials = [], []
    for number, block in enumerate(blocks):
        mask = [number in home for home in homes]
        letters = ((row[0] * (number == min(home)), *row[1:]) for row, home in zip(weight.letters, homes))
        monomials.append([a for a in wanted if sum(compress(a, mask)) == sum(a)])
        polynomials = tuple(((1, tuple(compress(a, mask))),) for a in monomials[-1])
        shares.append(Share(block, _letters_in(block, compress(letters, mask)), polynomials))
    return Shares(shares, [], weight.scale, Moments(weight.terms, monomials))


def shared_out(weight: Lettered, blocks: list[kernel.Block], polyhedron: Any, question: str) -> Shares:
    """A letter that links blocks makes one block of them all, unless their moments are cheaper. A series has none."""
    block_of = {k: number for number, block in enumerate(blocks) for k in block.variables}
    homes = [{block_of[k] for k, entry in enumerate(letter[1:]) if entry} or {0} for letter in weight.letters]
    if any(len(home) > 1 for home in homes):
        if question != "series" and _moments_are_cheaper(weight.terms, len(blocks)):
            return _by_moments(weight, blocks, homes)
        blocks, homes = kernel.blocks(polyhedron, question, True), [{0}] * len(homes)
    places = [[i for i, home in enumerate(homes) if number in home] for number in range(len(blocks))]

    # The block with the most letters takes polynomials, and the others take monomials.
    main = max(range(len(blocks)), key=lambda number: len(places[number]))
    groups: dict[Matrix, list[tuple[int, Vector]]] = {}
    if len(blocks) == 1:
        groups[((),)] = list(weight.terms)
    else:
        masks = [[number in home for home in homes] for number in range(len(blocks))]
        for coefficient, exponents in weight.terms:
            parts = [tuple(compress(exponents, mask)) for mask in masks]
            groups.setdefault((*parts[:main], (), *parts[main + 1 :]), []).append((coefficient, parts[main]))
    wanted: list[dict[Terms, int]] = [{} for _ in blocks]
    products = []
    for monomials, terms in groups.items():
        polynomials = (tuple(terms) if number == main else ((1, a),) for number, a in enumerate(monomials))
        products.append(tuple(known.setdefault(p, len(known)) for known, p in zip(wanted, polynomials)))

    shares = [
        Share(block, _letters_in(block, (weight.letters[i] for i in place)), tuple(known))
        for block, place, known in zip(blocks, places, wanted)
    ]
    return Shares(shares, products, weight.scale)
