"""The ``.ine`` and ``.ext`` files of cdd and lrs."""

from __future__ import annotations

import re
import reprlib
from pathlib import Path
from typing import Any

from sage.rings.integer import Integer

from .descriptions import constraints, from_constraints, from_generators, generators, nonnegativity
from .latte import linearity
from .source import Row, Source, is_number, written

_LINEARITY = ("linearity", "equality", "partial_enum")


class _Options:
    """What stands outside ``begin`` and ``end``. Titles, and options that leave the set alone, are passed over."""

    def __init__(self) -> None:
        self.kind: str | None = None
        self.linear: set[int] = set()
        self.nonnegative = False

    def read_until_begin(self, source: Source, rows: int | None) -> None:
        while (words := source.peek_line()) and words[0] != "begin":
            kind = re.fullmatch(r"([hv])[-_ ]?representation", " ".join(words)) or re.fullmatch("(h)ull", words[0])
            if words[0] in _LINEARITY and (len(words) == 1 or is_number(words[1])):
                self.linear.update(source.positions(source.word("a keyword"), rows))
                continue
            if kind:
                letter = "v" if words == ["hull"] else kind[1]
                if self.kind not in (None, letter):
                    raise source.error("the file claims to be both an H- and a V-representation")
                self.kind = letter
            elif (
                words[0].startswith("linear")
                and len(words) > 1
                and all(map(is_number, words[1:]))
                or "-rep" in words[0]
            ):
                raise source.error(f"{reprlib.repr(words[0])} looks like a misspelt keyword")
            self.nonnegative |= words == ["nonnegative"]
            source.skip_line()


def _matrix(source: Source, is_vertices: bool) -> tuple[int, list[Row]]:
    count = source.word("the number of rows") if source.peek() == "unknown" else source.size("the number of rows")
    columns = source.size("the number of columns")
    if not columns or source.word("the number type") not in ("integer", "rational", "real"):
        raise source.error("expected a positive number of columns, and then integer, rational or real")
    source.require_shape(count if isinstance(count, int) else 0, columns)
    rows: list[Row] = []
    while len(rows) < count if isinstance(count, int) else source.peek() != "end":
        rows.append(source.row(columns, f"row {len(rows) + 1}"))
        source.require_shape(len(rows), columns)
        if is_vertices and rows[-1][0] not in (0, 1):
            raise source.error("a row of a V-representation begins with 1 for a point, or 0 for a ray")
    if source.word("end") != "end":
        raise source.error(f"expected end after the {len(rows)} rows that the header says")
    return columns, rows


def read(path: Path, text: str) -> Any:
    # Where lrs does not know the number of rows it writes stars, which would be a comment.
    source = Source(path, re.sub(r"(?im)^[ \t]*\*{5}(?=[ \t]+[0-9]+[ \t]+[a-z]+[ \t]*$)", "unknown", text))
    options = _Options()
    options.read_until_begin(source, None)
    source.word("begin")
    default = "v" if path.suffix.lower() == ".ext" else "h"
    columns, rows = _matrix(source, (options.kind or default) == "v")
    options.read_until_begin(source, len(rows))
    if source.peek() is not None:
        raise source.error("a second matrix begins here; a file holds one polyhedron")
    if max(options.linear, default=-1) >= len(rows):
        raise source.error(f"linearity names row {max(options.linear) + 1}, but there are {len(rows)}")
    if (options.kind or default) == "h":
        return from_constraints(
            columns, rows + nonnegativity(columns, range((columns - 1) * options.nonnegative)), options.linear
        )
    if any(rows[k][0] for k in options.linear):
        raise source.error("linearity names a point; only a ray can be a line")
    return from_generators(columns, rows, options.linear)


def write(P: Any) -> str:
    ieqs, eqns = constraints(P)
    matrix = written([(len(ieqs + eqns), len(ieqs[0]), "integer"), *ieqs, *eqns])
    return f"H-representation\n{linearity(len(ieqs), len(eqns))}begin\n{matrix}end\n"


def write_vertices(P: Any) -> str:
    columns, rows = generators(P)
    points = [[Integer(entry) / (row[0] or 1) for entry in row] for row in rows]
    return f"V-representation\nbegin\n{written([(len(rows), columns, 'rational'), *points])}end\n"
