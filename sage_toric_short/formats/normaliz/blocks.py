"""The blocks and options of a Normaliz file, in either syntax. Rows are as Normaliz has them: the constant is last."""

from __future__ import annotations

import reprlib
from difflib import get_close_matches
from typing import NamedTuple

from ...inputs import MOST_DIMENSIONS, MOST_ROWS
from ...vectors import unit
from ..numbers import Row, is_number, is_whole
from . import rows as read_row
from .keywords import BLOCKS, OPTIONS, OPTIONS_OF_THE_SET, PARAMETERS, REFUSED
from .words import Words

_SHORTHANDS = {"total_degree": "grading", "nonnegative": "signs"}
_CONSTRAINTS = ("constraints", "hom_constraints")
_CHANGING = {*BLOCKS, *_SHORTHANDS, *_CONSTRAINTS, *REFUSED}


def _data_follow(words: Words) -> bool:
    return is_number(words.peek()) or words.peek() in ("[", "sparse", "transpose", "unit_vector", "unit_matrix")


class Block(NamedTuple):
    name: str
    rows: list[Row]
    position: int


class Contents:
    """What a file holds. ``options`` has the position of each."""

    def __init__(self, words: Words) -> None:
        self.error = words.error
        self.blocks: list[Block] = []
        self.options: dict[str, int] = {}
        self._words = words
        self._dimension: int | None = None
        self._rows = 0
        self._shorthands: dict[str, int] = {}  # they wait until the dimension is known

    @property
    def dimension(self) -> int:
        if self._dimension is None:
            raise self.error("amb_space auto needs a matrix or a vector in brackets first")
        return self._dimension

    def _set_dimension(self, dimension: int, name: str) -> None:
        if dimension < 0:
            raise self.error(f"the rows of {name} are too short")
        if self._dimension not in (None, dimension):
            extra = BLOCKS[name].extra_columns
            raise self.error(
                f"a row of {name} has {dimension + extra} entries, but {self.dimension + extra} are needed"
            )
        self._words.require_shape(0, dimension + 1)
        self._dimension = dimension

    def _reserve(self, count: int) -> None:
        """Check the limits before any row is made: a few words can stand for many."""
        self._rows += count
        self._words.require_shape(self._rows, self.dimension + 1)

    def _add(self, name: str, rows: list[Row], position: int) -> None:
        shape = BLOCKS[name]
        if not shape.takes_fractions and not all(map(is_whole, rows)):
            raise self.error(f"{name} takes only integers", position)
        if shape.is_vector and len(rows) > 1:
            raise self.error(f"{name} is one row, not {len(rows)}", position)
        self.blocks.append(Block(name, rows, position))

    def _columns(self, name: str) -> int:
        if (columns := self.dimension + BLOCKS[name].extra_columns) < 0:
            raise self.error(f"amb_space is too small for {name}")
        return columns

    def _vector(self, name: str) -> Row:
        words = self._words
        if words.peek() == "[":
            row = read_row.bracketed(words)
            self._set_dimension(len(row), name)
        elif words.takes("unit_vector"):
            if not 1 <= (position := words.size("a position")) <= self.dimension:
                raise self.error(f"the position of a unit_vector is from 1 to {self.dimension}")
            row = list(unit(self.dimension, position - 1))
        elif words.takes("sparse"):
            row = read_row.sparse(words, self.dimension)
        else:
            row = read_row.plain(words, self.dimension, name)
        self._reserve(self.dimension if name.endswith("signs") else 1)
        return row

    def _bracketed_matrix(self, name: str, is_transposed: bool) -> list[Row]:
        words, rows = self._words, list[Row]()
        while not read_row.ends_list(words, not rows):
            rows.append(read_row.bracketed(words, MOST_ROWS if is_transposed else MOST_DIMENSIONS + 2))
            if len(rows[-1]) != len(rows[0]):
                raise self.error(f"the rows of {name} have different lengths")
            count, columns = (len(rows[0]), len(rows)) if is_transposed else (len(rows), len(rows[0]))
            words.require_shape(count, columns - 1)
        rows = list(map(list, zip(*rows))) if is_transposed else rows
        if rows:
            self._set_dimension(len(rows[0]) - BLOCKS[name].extra_columns, name)
            self._reserve(len(rows))
        return rows

    def _matrix(self, name: str) -> list[Row]:
        words = self._words
        is_transposed = words.takes("transpose")
        if words.takes("["):
            return self._bracketed_matrix(name, is_transposed)
        if words.takes("unit_matrix"):
            self._reserve(columns := self._columns(name))
            return [list(unit(columns, k)) for k in range(columns)]
        count, columns = words.size(f"the number of rows of {name}"), self._columns(name)
        self._reserve(count)
        count, columns = (columns, count) if is_transposed else (count, columns)
        if words.takes("sparse"):
            rows = [read_row.sparse(words, columns) for _ in range(count)]
        else:
            rows = [read_row.plain(words, columns, f"row {k + 1} of {name}") for k in range(count)]
        return list(map(list, zip(*rows))) if is_transposed else rows

    def _read_constraints(self, is_homogeneous: bool) -> None:
        """Each goes to the block that Normaliz puts it in. For that, ``a x < b`` is ``a x <= b - 1``."""
        words, length = self._words, self.dimension - is_homogeneous
        self._reserve(count := words.size("the number of constraints"))
        if length < 0:
            raise self.error("amb_space is too small for hom_constraints")
        read = read_row.symbolic if words.takes("symbolic") else read_row.tabular
        for _ in range(count):
            left, relation, right, modulus = read(words, length)
            is_strict, sign = relation in ("<", ">"), -1 if "<" in relation else 1
            if is_strict and is_homogeneous:
                raise self.error("hom_constraints cannot be strict")
            is_affine = not is_homogeneous and (is_strict or right != 0)
            row = [sign * a for a in left] + [-sign * right - is_strict] * (is_affine or is_homogeneous)
            name = "inhom_" * is_affine + {"=": "equations", "~": "congruences"}.get(relation, "inequalities")
            self._add(name, [row if modulus is None else [*row, modulus]], words.position)

    def _unknown(self, word: str) -> ValueError:
        if word.lower() in REFUSED:
            return self.error(f"{word!r} {REFUSED[word.lower()]}")
        if is_number(word):
            return self.error("there are more entries than the block before announces")
        close = get_close_matches(word[:50].lower(), sorted({*_CHANGING, *OPTIONS, *PARAMETERS}), 1, 0.8)
        return self.error(
            f"{reprlib.repr(word)} is no block or goal that we know" + "".join(f"; is it {w}?" for w in close)
        )

    def _read_item(self) -> None:
        words = self._words
        word = words.take("a block")
        name, position = word.lower(), words.position
        # With a capital and no rows, Grading and Equations are goals.
        is_goal = word != name and not _data_follow(words)
        if name in OPTIONS and (is_goal or name not in BLOCKS):
            self.options.setdefault(name, position)
        elif name in BLOCKS:
            self._add(name, [self._vector(name)] if BLOCKS[name].is_vector else self._matrix(name), position)
        elif name in _SHORTHANDS:
            self._shorthands[name] = position
        elif name in _CONSTRAINTS:
            self._read_constraints(name == "hom_constraints")
        elif name in PARAMETERS:
            words.number(f"the value of {name}")
        elif name == "polynomial":
            words.formula("a polynomial")  # a weight for other goals than a count or a Hilbert series
        elif not (name in ("polynomial_equations", "polynomial_inequalities") and words.takes("0")):
            raise self._unknown(word)

    def _expand_shorthands(self) -> None:
        for name, position in self._shorthands.items():
            self._reserve(self.dimension if name == "nonnegative" else 1)
            self._add(_SHORTHANDS[name], [[1] * self.dimension], position)
        self._shorthands.clear()

    def read_named_blocks(self) -> None:
        if not self._words.takes("auto"):
            self._set_dimension(self._words.size("the dimension"), "amb_space")
        while self._words.peek():
            self._read_item()
            if self._dimension is not None or not self._words.peek():
                self._expand_shorthands()

    def read_older_syntax(self) -> None:
        """Normaliz stops, in silence, at the first thing that is no number of rows: a comment too."""
        words, comments = self._words, self._words.comments
        while is_number(words.peek()):
            is_ignored = words.comments > comments
            count, columns = words.size("the number of rows"), words.size("the number of columns")
            if is_ignored:
                raise self.error("in the older syntax, Normaliz ignores all that follows a comment; remove one of them")
            words.require_shape(self._rows + count, columns - 1)
            if count and not columns:
                raise self.error("a matrix needs at least one column")
            rows = [read_row.plain(words, columns, f"row {k + 1} of {count}") for k in range(count)]
            word = words.take("the type of the matrix (with no amb_space, this is the older syntax)")
            if (name := word.lower()) not in BLOCKS:
                raise self._unknown(word) if name not in _CHANGING - {*REFUSED} else self._needs_amb_space(word)
            if rows:
                self._set_dimension(columns - BLOCKS[name].extra_columns, name)
                self._reserve(self.dimension if name.endswith("signs") else count)
            self._add(name, rows, words.position)
        while words.peek():
            if (word := words.take("a word")).lower() in _CHANGING or word.lower() in (
                "amb_space",
                *OPTIONS_OF_THE_SET,
            ):
                raise self._needs_amb_space(word)

    def _needs_amb_space(self, word: str) -> ValueError:
        return self.error(f"amb_space must come first; in the older syntax, Normaliz does not read this {word!r}")


def read_blocks(words: Words) -> Contents:
    contents = Contents(words)
    while words.peek() not in ("", "amb_space") and not is_number(words.peek()):
        name = words.take("a title").lower()
        if name in _SHORTHANDS or name in _CHANGING and _data_follow(words):
            raise words.error(f"amb_space must come first, before {name}")
        words.skip_line()  # a title
    if is_number(words.peek()):
        contents.read_older_syntax()
    else:
        words.require("amb_space")
        contents.read_named_blocks()
    return contents
