"""PolyLib's and barvinok's files: a matrix of constraints, one for the parameters alone, and the parameters' names."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from .numbers import Row, is_number, written
from .outline import Outline, from_constraints
from .source import Source

_USE_ISL = "write the set in isl's notation"


class Problem(NamedTuple):
    """The parameters are the outline's last coordinates. Their names are the words that stand where PolyLib looks."""

    outline: Outline
    parameters: int
    names: tuple[str, ...]


def _are_numbers(words: list[str]) -> bool:
    return bool(words) and all(map(is_number, words))


def _finds_header(source: Source) -> bool:
    """Pass over text, as PolyLib does, up to a line that begins with a number."""
    while words := source.peek_line():
        if words[0] in ("e", "p") and _are_numbers(words[1:2]):
            raise source.error(f"the lines E and P, for existential variables, are not read; {_USE_ISL}")
        if _are_numbers(words[:2]):
            return True
        source.skip_line()
    return False


def _header(source: Source) -> tuple[int, int]:
    words = source.peek_line()
    if len(words) == 1:
        raise source.error(f"expected the numbers of rows and columns. For a union, {_USE_ISL}")
    if _are_numbers(words[2:]):
        raise source.error("expected only the numbers of rows and columns; is a row too many, or the header isl's?")
    count, columns = source.size("the number of rows"), source.size("the number of columns")
    if columns < 2:
        raise source.error("a matrix needs at least two columns: the flag and the constant")
    source.require_shape(count, columns)
    source.skip_line()
    return count, columns


def _rows(source: Source, count: int, columns: int) -> list[Row]:
    """Each row has a line of its own, on which text may follow."""
    rows = []
    for k in range(count):
        name, words = f"row {k + 1} of {count}", source.peek_line()
        if words and (len(words) < columns or _are_numbers(words[columns:])):
            raise source.error(f"{name} does not have {columns} entries")
        rows.append(source.row(columns, name))
        if rows[-1][0] not in (0, 1):
            raise source.error(f"{name} must begin with 1 for an inequality, or 0 for an equation")
        source.skip_line()
    return rows


def read_problem(path: Path, text: str) -> Problem:
    source = Source(path, text)
    _finds_header(source)
    count, columns = _header(source)
    rows = _rows(source, count, columns)
    parameters, names = 0, []
    if _finds_header(source):
        more, width = _header(source)
        if width > columns:
            raise source.error(f"the context has {width - 2} parameters, but there are {columns - 2} coordinates")
        source.require_shape(count + more, columns)
        parameters = width - 2
        rows += [[row[0], *[0] * (columns - width), *row[1:]] for row in _rows(source, more, width)]
        if _are_numbers(words := source.peek_line()) and len(words) == width:
            raise source.error("the context has more rows than its header says")
        if words:  # the source has them in lower case
            line = source.rest()[0]
            names = text.split("\n", line)[line - 1].split()[: len(words)]
    equations = {k for k, row in enumerate(rows) if not row[0]}
    outline = from_constraints(columns - 1, [[row[-1], *row[1:-1]] for row in rows], equations)
    return Problem(outline, parameters, tuple(names))


def read(path: Path, text: str) -> Outline:
    return read_problem(path, text).outline


def write(P: Outline) -> str:
    P.require_closed("PolyLib")
    P = P.by_constraints()
    rows = [(flag, *row[1:], row[0]) for flag, kind in ((1, P.inequalities), (0, P.equations)) for row in kind]
    return written([(len(rows), P.dimension + 2), *rows, (), (0, 2)])
