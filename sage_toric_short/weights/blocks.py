"""A weight on a product of polyhedra is a sum of products of weights on its blocks."""

from __future__ import annotations

from collections.abc import Sequence
from hashlib import sha256
from itertools import compress
from math import prod
from typing import Any, NamedTuple

from .. import kernel
from ..vectors import Matrix, Vector
from ..work.run import Run
from .equal_columns import merged
from .weight import Lettered, Terms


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


class Shares(NamedTuple):
    """The weight is ``scale`` times the sum over the ``products`` of one polynomial from each share."""

    shares: list[Share]
    products: list[Vector]
    scale: Any

    def combined(self, answers: Sequence[Sequence[Any]]) -> Any:
        return self.scale * sum(prod(values[k] for values, k in zip(answers, choice)) for choice in self.products)

    def presolved(self, run: Run, question: str) -> Shares:
        """Merge equal columns where that pays, unless the user has named an engine."""
        shares, scale = list(self.shares), self.scale
        for number, share in enumerate(shares if run.chooses_engine else ()):
            if smaller := merged(share.block, share.letters, share.polynomials, question):
                shares[number] = Share(smaller.block, smaller.letters, smaller.polynomials, share.block)
                scale /= smaller.denominator
        return Shares(shares, self.products, scale)


def shared_out(weight: Lettered, blocks: list[kernel.Block], polyhedron: Any, question: str) -> Shares:
    """A letter that links blocks makes one block of them all. Hidden variables may be missing from the letters."""
    block_of = {k: number for number, block in enumerate(blocks) for k in block.variables}
    homes = [{block_of[k] for k, entry in enumerate(letter[1:]) if entry} or {0} for letter in weight.letters]
    if any(len(home) > 1 for home in homes):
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

    def letters(block: kernel.Block, place: list[int]) -> Matrix:
        rows, columns = (weight.letters[i] for i in place), [0, *(k + 1 for k in block.variables)]
        return tuple(tuple(row[k] if k < len(row) else 0 for k in columns) for row in rows)

    shares = [Share(block, letters(block, place), tuple(known)) for block, place, known in zip(blocks, places, wanted)]
    return Shares(shares, products, weight.scale)
