"""
The ``.ine`` and ``.ext`` files of cdd and lrs.

Before ``begin``, cddlib knows neither titles nor comments: any word that starts with a keyword counts. After ``end``,
only the first word of a line does. A keyword that opens its line may be spelt more freely here than there.
"""

from __future__ import annotations

import re
import reprlib
from pathlib import Path

from sage.rings.integer import Integer

from .latte import linearity
from .numbers import Row, is_number, written
from .outline import Outline, from_constraints, from_generators, nonnegativity
from .source import Source, error_at

# Where lrs does not know the number of rows, it writes stars.
_SIZES = r"(?:[0-9]+|\*{5})\s+[0-9]+\s+(?i:integer|rational|real)"
BEGIN = re.compile(rf"(?m)^[^\S\n]*(?i:begin)(?=[^\S\n]*(?:$|[#0-9]|//))|(?<!\S)begin\S{{0,9}}(?=\s+{_SIZES})")

_LINEARITY = "linearity|equality|partial_enum"
_OPENING = rf"""
    (?: (?P<kind>[hv])[-_\ \t]?representation | (?P<hull>hull) | (?P<nonnegative>nonnegative) ) [^\S\n]*(?=$|\#|//)
    | (?P<linearity>{_LINEARITY})\S* | (?P<second>begin)(?!\S) | (?P<strict>strict_inequality)
    | (?!(?-i:[HV]-representation)) (?P<misspelt>[hv]-rep\S*|(?:linear|equal)[a-z]*(?=(?:[^\S\n]+[0-9]+){{2}}))
"""
_FIRST_WORD = rf"^[^\S\n]*(?i:{_OPENING})"
_ANY_WORD = rf"(?<!\S)(?:(?P<inner_kind>[HV])-representation|(?P<inner_linearity>{_LINEARITY})\S*)"
_BEFORE = re.compile(f"{_FIRST_WORD}|{_ANY_WORD}", re.MULTILINE | re.VERBOSE)
_AFTER = re.compile(_FIRST_WORD, re.MULTILINE | re.VERBOSE)
_POSITION = re.compile(r"[\s,]*([+-]?[0-9]+)(?![^\s,#])")
_ON_THIS_LINE = re.compile(r"(?:[^\S\n]|,)*[+-]?[0-9]")
_BAD_GENERATOR = "a row of a V-representation begins with 1 for a point, or 0 for a ray"


class _Options:
    """What stands outside ``begin`` and ``end``. Titles, and options that leave the set alone, are passed over."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self.kind = "h"
        self.linear: dict[int, int] = {}  # for each row, the line that names it
        self.nonnegative = False

    def error(self, line: int, cause: str) -> ValueError:
        return ValueError(f"{self._path}, line {line}: {cause}")

    def _rows(self, keyword: re.Match[str], line: int) -> tuple[list[int], int]:
        """Read ``k i1 ... ik``, and return the rows and where the list ends. A keyword alone names no row."""
        text, at = keyword.string, keyword.end()
        numbers: list[int] = []
        if keyword["linearity"] or _ON_THIS_LINE.match(text, at):
            while (not numbers or len(numbers) <= numbers[0]) and (entry := _POSITION.match(text, at)):
                if len(entry[1]) > 18:
                    raise self.error(line, "linearity holds a number beyond every limit")
                numbers.append(int(entry[1]))
                at = entry.end()
        if numbers and len(numbers) != numbers[0] + 1:
            raise self.error(line, f"linearity announces {numbers[0]} rows, but names {len(numbers) - 1}")
        if _ON_THIS_LINE.match(text, at) or re.search("[0-9]", keyword[0]):
            raise self.error(line, "linearity has more entries than it announces, or one that is no integer")
        return [number - 1 for number in numbers[1:]], at

    def read(self, keywords: re.Pattern[str], line: int, text: str) -> None:
        at = counted = 0
        while keyword := keywords.search(text, at):
            line, counted = line + text.count("\n", counted, keyword.start()), keyword.start()
            group, at = str(keyword.lastgroup), keyword.end()
            name, word = group.removeprefix("inner_"), keyword[group]
            if name == "linearity":
                rows, at = self._rows(keyword, line)
                if keywords is _BEFORE and not self.linear.keys() <= set(rows):
                    raise self.error(line, f"for cddlib, this {word!r} undoes the linearity above; keep one of them")
                self.linear.update(dict.fromkeys(rows, line))
            elif name == "kind" and keywords is _AFTER and word.lower() != self.kind:
                raise self.error(line, f"{word.upper()}-representation must stand before begin")
            elif name in ("kind", "hull"):
                self.kind = "v" if name == "hull" else word.lower()
            elif name == "nonnegative":
                self.nonnegative = True
            elif name == "second":
                raise self.error(line, "a second matrix begins here; a file holds one polyhedron")
            elif name == "strict":
                raise self.error(line, "the option strict_inequality is not supported")
            else:
                raise self.error(line, f"{reprlib.repr(word)} looks like a misspelt keyword")


def _matrix(source: Source, is_vertices: bool) -> tuple[int, list[Row]]:
    count = source.word("the number of rows") if source.peek() == "unknown" else source.size("the number of rows")
    columns = source.size("the number of columns")
    if not columns or (kind := source.word("the number type")) not in ("integer", "rational", "real"):
        raise source.error("expected a positive number of columns, and then integer, rational or real")
    source.require_shape(count if isinstance(count, int) else 0, columns)
    rows: list[Row] = []
    while len(rows) < count if isinstance(count, int) else source.peek() != "end":
        rows.append(source.row(columns, f"row {len(rows) + 1}", source.real if kind == "real" else None))
        source.require_shape(len(rows), columns)
        if is_vertices and rows[-1][0] < 0:
            raise source.error(_BAD_GENERATOR)
    if (last := source.word("end")) != "end":
        excess = f"after the {len(rows)} rows that the header says" if is_number(last) else f"for {reprlib.repr(last)}"
        raise source.error(f"expected end {excess}")
    return columns, rows


def read(path: Path, text: str) -> Outline:
    begin = BEGIN.search(text)
    if begin is None:
        raise error_at(path, text, len(text.rstrip()), "the file ends where begin should follow")
    options = _Options(path)
    options.read(_BEFORE, 1, text[: begin.start()])
    body = re.sub(r"(?i)(?<!\S)\*{5}(?=[ \t]+[0-9]+[ \t]+[a-z])", "unknown", text[begin.end() :], count=1)
    source = Source(path, body, text.count("\n", 0, begin.end()) + 1)
    columns, rows = _matrix(source, options.kind == "v")
    options.read(_AFTER, *source.rest())
    for row, line in options.linear.items():
        if not 0 <= row < len(rows):
            raise options.error(line, f"linearity names row {row + 1}, but there are {len(rows)}, counted from 1")
        if options.kind == "v" and rows[row][0]:
            raise options.error(line, "linearity names a point; only a ray can be a line")
    if options.kind == "v":
        if any(row[0] < 0 for row in rows):
            raise source.error(_BAD_GENERATOR)
        return from_generators(columns, rows, options.linear)
    signs = range(columns - 1 if options.nonnegative else 0)
    source.require_shape(len(rows) + len(signs), columns)
    return from_constraints(columns, rows + nonnegativity(columns, signs), options.linear)


def write(P: Outline) -> str:
    P.require_closed("cdd")
    P = P.by_constraints()
    rows = P.inequalities + P.equations
    matrix = written([(len(rows), P.dimension + 1, "integer"), *rows])
    return f"H-representation\n{linearity(len(P.inequalities), len(P.equations))}begin\n{matrix}end\n"


def write_vertices(P: Outline) -> str:
    P.require_closed("cdd")
    rows = [[Integer(entry) / (row[0] or 1) for entry in row] for row in P.by_generators()]
    return f"V-representation\nbegin\n{written([(len(rows), P.dimension + 1, 'rational'), *rows])}end\n"
