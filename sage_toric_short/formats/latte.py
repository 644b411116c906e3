"""LattE's files of inequalities and of vertices."""

from __future__ import annotations

from pathlib import Path

from .numbers import written
from .outline import Outline, from_constraints, from_generators, nonnegativity
from .source import Source


def read(path: Path, text: str) -> Outline:
    source = Source(path, text)
    count, columns = source.header()
    rows = source.rows(count, columns)
    equations, variables = set(), set()
    while source.peek() in ("linearity", "nonnegative"):
        if source.word("a keyword") == "linearity":
            equations.update(source.positions("linearity", count))
        else:
            variables.update(source.positions("nonnegative", columns - 1))
    source.require_end()
    source.require_shape(count + len(variables), columns)
    return from_constraints(columns, rows + nonnegativity(columns, variables), equations)


def read_vertices(path: Path, text: str) -> Outline:
    source = Source(path, text)
    count, columns = source.header()
    source.require_shape(count, columns)
    rows = []
    for k in range(count):
        rows.append(source.row(columns, f"row {k + 1} of {count}"))
        if rows[-1][0] < 0:
            raise source.error("a vertex has a negative denominator; is this a file of inequalities?")
    source.require_end()
    return from_generators(columns, rows)


def linearity(inequalities: int, equations: int) -> str:
    return written(
        [("linearity", equations, *range(inequalities + 1, inequalities + equations + 1))] if equations else []
    )


def write(P: Outline) -> str:
    P.require_closed("LattE")
    P = P.by_constraints()
    rows = P.inequalities + P.equations
    return written([(len(rows), P.dimension + 1), *rows]) + linearity(len(P.inequalities), len(P.equations))


def write_vertices(P: Outline) -> str:
    P.require_closed("LattE")
    rows = P.by_generators()
    return written([(len(rows), P.dimension + 1), *rows])
