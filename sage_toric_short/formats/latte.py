"""LattE's files of inequalities and of vertices."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from .descriptions import constraints, from_constraints, from_generators, generators, nonnegativity
from .source import Source, written


def read(path: Path, text: str) -> Any:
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
    return from_constraints(columns, rows + nonnegativity(columns, variables), equations)


def read_vertices(path: Path, text: str) -> Any:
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


def write(P: Any) -> str:
    ieqs, eqns = constraints(P)
    return written([(len(ieqs + eqns), len(ieqs[0])), *ieqs, *eqns]) + linearity(len(ieqs), len(eqns))


def write_vertices(P: Any) -> str:
    columns, rows = generators(P)
    return written([(len(rows), columns), *rows])
