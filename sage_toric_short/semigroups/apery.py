"""
The Apery set of a numerical semigroup: its least element in each class modulo one of its elements.

Shortest paths on the residues find it in time proportional to the modulus. It is also the image of the standard
monomials of a lattice ideal, whose moves keep the residue and whose order compares the sums first.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from operator import mul

from .. import kernel
from ..inputs import MOST_LISTED
from ..orders import independent_rows
from ..polyhedra.piece import Piece
from ..polyhedra.region import Region
from ..toric import bases, listed, short
from ..toric.division import Division
from ..toric.lattice import Lattice
from ..toric.parts import Parts
from ..toric.race import Pause, Race
from ..vectors import Matrix, Vector, dot, identity, scaled
from ..work.progress import Progress
from ..work.run import Options
from .membership import is_sum

MOST_RESIDUES = 10**8  # 400 MB with generators of up to 9 digits, and twice that with 18
# A generator takes 1 to 10 ns for each residue, and the least that a staircase takes is about a millisecond.
_PROMPT_STEPS = 5 * 10**5
# Each further generator makes a staircase about eight times as slow; with more than so many, the residues tend to win.
_FEW_GENERATORS = 8
_MANY_GENERATORS = 30  # beyond so many, even to reduce the lattice's basis takes as long as the residues do
_CONTESTED_RANK = 5  # beyond it, to cut along a family is seldom quicker than to list it


class Apery(ABC):
    """The generators are positive and increasing, and have no factor in common with the modulus."""

    largest: int
    total: int

    def __init__(self, modulus: int, generators: Vector) -> None:
        self.modulus, self.generators = modulus, generators

    @abstractmethod
    def least(self, residue: int) -> int: ...

    @abstractmethod
    def __iter__(self) -> Iterator[int]: ...

    @property
    @abstractmethod
    def region(self) -> Region: ...

    @property
    def terms(self) -> kernel.TermSum | None:
        """The generating function, if the pieces of the gaps would take long to give theirs."""
        return None

    def holds(self, number: int) -> bool:
        """Return whether the semigroup does."""
        return number >= 0 and (number > self.largest - self.modulus or number >= self.least(number % self.modulus))

    @property
    def genus(self) -> int:
        return (self.total - self.modulus * (self.modulus - 1) // 2) // self.modulus


class Table(Apery):
    def __init__(self, modulus: int, generators: Vector, pause: Pause) -> None:
        super().__init__(modulus, generators)
        self._residues = kernel.Residues(modulus, generators, pause)
        self.largest, self.total, self.needed = self._residues.summary()

    def least(self, residue: int) -> int:
        return self._residues.least(residue)

    def __iter__(self) -> Iterator[int]:
        return map(self._residues.least, range(self.modulus))

    @cached_property
    def region(self) -> Region:
        if self.modulus > MOST_LISTED:
            return Staircase.by_any_basis(self.modulus, self.needed, Options(1)).region
        return Region(1, (Piece.at((number,)) for number in self))


def _needed(modulus: int, generators: Vector) -> Vector:
    """Drop the sums of others: each would raise the rank, and can bring a long family."""
    needed = [(modulus,)]
    for number in generators:
        if not is_sum((number,), needed, (1,)):
            needed.append((number,))
    return tuple(number for (number,) in needed[1:])


def _lattice_and_order(modulus: int, generators: Vector) -> tuple[Lattice, Matrix]:
    size = len(generators)
    moves = [move[:size] for move in kernel.split_lattice([(*generators, modulus)], size + 1)[0]]
    # A basis that is short in the order's weights is close to the Groebner basis.
    scales = [number // generators[0] for number in generators]
    reduced = kernel.reduced_basis([(*map(mul, scales, move), *move) for move in moves], 2 * size, size)
    reverse = (scaled(-1, row) for row in reversed(identity(size)))
    return Lattice((), size, tuple(row[size:] for row in reduced)), independent_rows((generators, *reverse))


def _completed(lattice: Lattice, order: Matrix, pause: Pause) -> Parts:
    return Parts.of_moves(lattice.size, listed.own_groebner(lattice, order, pause)[0])


class Staircase(Apery):
    def __init__(self, modulus: int, generators: Vector, division: Division, pause: Pause) -> None:
        super().__init__(modulus, generators)
        self._division = division
        if division.basis.solids:
            (self.largest,) = self.region.least(((-1,),)) or (0,)
        else:
            heads = [pair[: len(generators)] for pair in division.basis.points]
            self.largest, self.total = kernel.standard_degrees(heads, generators, pause)

    @cached_property
    def total(self) -> int:  # type: ignore[override]
        """With long families, this costs far more than the largest element does."""
        return self.terms.derivative(0).value_at_one()[0]

    @staticmethod
    def by_completion(modulus: int, generators: Vector, pause: Pause) -> Staircase:
        lattice, order = _lattice_and_order(modulus, generators)
        return Staircase(modulus, generators, Division(lattice, order, _completed(lattice, order, pause)), pause)

    @staticmethod
    def by_any_basis(modulus: int, generators: Vector, options: Options) -> Staircase:
        with Progress("Apéry set", options.progress) as progress:
            lattice, order = _lattice_and_order(modulus, generators)
            if lattice.rank <= 2:
                basis = bases.groebner(lattice, order, "short", Options(1, False))
            else:
                odds = None if options.threads > 1 else 1 if lattice.rank <= _CONTESTED_RANK else 9
                methods = partial(_completed, lattice, order), partial(short.groebner, lattice, order)
                basis = Race(*methods, odds, progress.tick).result()
            return Staircase(modulus, generators, Division(lattice, order, basis), progress.tick)

    @cached_property
    def _of_one(self) -> Vector:
        """Exponents whose sum has the residue 1."""
        row = (*self.generators, self.modulus)
        factors = kernel.split_lattice([row], len(row))[1][0]
        return scaled(dot(factors, row), factors[:-1])

    def least(self, residue: int) -> int:
        exponents = tuple(residue * entry % self.modulus for entry in self._of_one)
        return dot(self.generators, self._division.normal_form(exponents))

    def __iter__(self) -> Iterator[int]:
        return (number for (number,) in self.region)

    @cached_property
    def region(self) -> Region:
        return self._division.standard.mapped((self.generators,))

    @cached_property
    def terms(self) -> kernel.TermSum:
        terms = kernel.generating_function(1, self.region.pieces, 1, None, None)
        assert terms is not None
        return terms


def apery_set(modulus: int, generators: Sequence[int], options: Options) -> Apery:
    least_of_class = {number % modulus: number for number in sorted(generators, reverse=True) if number % modulus}
    useful = tuple(sorted(least_of_class.values()))
    if modulus > MOST_RESIDUES:
        return Staircase.by_any_basis(modulus, _needed(modulus, useful), options)
    with Progress("Apéry set", options.progress) as progress:
        if modulus * len(useful) <= _PROMPT_STEPS or len(useful) > _MANY_GENERATORS:
            return Table(modulus, useful, progress.tick)
        methods = partial(Staircase.by_completion, modulus, useful), partial(Table, modulus, useful)
        favourite, rival = methods if len(useful) < _FEW_GENERATORS else methods[::-1]
        return Race[Apery](favourite, rival, None if options.threads > 1 else 2, progress.tick).result()
