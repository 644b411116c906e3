"""Normaliz's ``.in`` files. There the constant comes last, and with no inequalities the orthant is assumed."""

from __future__ import annotations

import reprlib
from pathlib import Path
from typing import Any

from ..polyhedra.linear_system import LinearSystem
from ..vectors import unit
from .descriptions import constraints, from_generators, nonnegativity
from .source import Row, Source, is_number, written

# For each block: what its rows are, and their constant; with None, that is their last entry.
_MATRICES = {
    "inequalities": ("ieqs", 0),
    "strict_inequalities": ("ieqs", -1),
    "inhom_inequalities": ("ieqs", None),
    "equations": ("eqns", 0),
    "inhom_equations": ("eqns", None),
    "cone": ("generators", 0),
    "vertices": ("generators", None),
}
# For each relation of a x to b: the sign of a x - b, and by how much a strict one is missed.
_RELATIONS = {">=": (1, 0), ">": (1, 1), "<=": (-1, 0), "<": (-1, 1), "=": (1, 0)}
# They say what Normaliz should compute, or how, and leave the set alone.
_GOALS = """
    affinedim approximate automorphisms bigint bottomdecomposition classgroup defaultmode deg1elements descent dualmode
    ehrhartquasipolynomial ehrhartseries euclideanvolume extremerays facelattice fvector hilbertbasis
    hilbertquasipolynomial hilbertseries hsop incidence integerhull isgorenstein isintegrallyclosed ispointed keeporder
    latticepoints modulegenerators multiplicity nobottomdec nodescent noprojection nosigneddec nosymmetrization
    numberlatticepoints primalmode projection projectionfloat rank signeddec stanleydec supporthyperplanes symmetrize
    triangulation triangulationsize verticesofpolyhedron volume
"""


def _without_comments(path: Path, text: str) -> str:
    kept, position = [], 0
    while (begin := text.find("/*", position)) >= 0:
        end = text.find("*/", begin + 2)
        if end < 0:
            raise ValueError(f"{path}, line {text.count(chr(10), 0, begin) + 1}: this comment is never closed")
        kept += [text[position:begin], " " + "\n" * text.count("\n", begin, end)]
        position = end + 2
    return "".join(kept) + text[position:]


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._blocks: dict[str, list[Row]] = {}
        while (words := source.peek_line()) and words[0] != "amb_space":
            if is_number(words[0]) or words[0] in (*_MATRICES, "signs", "nonnegative", "constraints", "polytope"):
                raise source.error("amb_space must come first")
            source.skip_line()
        source.word("amb_space")
        self._size = source.size("the dimension")
        source.require_shape(0, self._size + 1)

    def _add(self, kind: str, rows: list[Row]) -> None:
        self._blocks.setdefault(kind, []).extend(rows)
        self._source.require_shape(len(self._blocks[kind]), self._size + 1)

    def _matrix(self, name: str, columns: int) -> list[Row]:
        source = self._source
        is_transposed = source.peek() == "transpose" and source.word("transpose")
        count = source.size(f"the number of rows of {name}")
        source.require_shape(count, columns)
        return list(map(list, zip(*source.rows(columns, count)))) if is_transposed else source.rows(count, columns)

    def _read_constraints(self) -> None:
        source = self._source
        for _ in range(source.size("the number of constraints")):
            left = [source.number("a coefficient") for _ in range(self._size)]
            relation = source.word("a relation")
            if relation not in _RELATIONS:
                raise source.error(f"the relation {reprlib.repr(relation)} is not supported")
            (sign, margin), right = _RELATIONS[relation], source.number("the right-hand side")
            if margin and any(entry.denominator != 1 for entry in (*left, right)):
                raise source.error("a strict inequality needs integer entries")
            self._add("eqns" if relation == "=" else "ieqs", [[-sign * right - margin, *(sign * a for a in left)]])

    def _read_signs(self, name: str) -> None:
        signs = self._source.row(self._size, name)
        if not set(signs) <= {-1, 0, 1}:
            raise self._source.error("a sign is -1, 0 or 1")
        constant = -(name == "strict_signs")
        self._add("ieqs", [[constant, *(s * a for a in unit(self._size, k))] for k, s in enumerate(signs) if s])

    def _read_block(self, name: str) -> None:
        if name in _MATRICES:
            kind, constant = _MATRICES[name]
            rows = self._matrix(name, self._size + (constant is None))
            if name == "vertices" and any(row[-1] <= 0 for row in rows):
                raise self._source.error("the last entry of a vertex, its denominator, must be positive")
            self._add(kind, [[row[-1], *row[:-1]] if constant is None else [constant, *row] for row in rows])
        elif name == "polytope" and self._size:
            self._add(name, [[1, *row] for row in self._matrix(name, self._size - 1)])
        elif name == "constraints":
            self._read_constraints()
        elif name in ("signs", "strict_signs"):
            self._read_signs(name)
        elif name == "nonnegative":
            self._add("ieqs", nonnegativity(self._size + 1, range(self._size)))
        elif is_number(name):
            raise self._source.error("there are more entries than the block before announces")
        elif name not in _GOALS.split():
            raise self._source.error(f"the block {reprlib.repr(name)} is not supported")

    def polyhedron(self) -> Any:
        blocks, size = self._blocks, self._size
        while self._source.peek() is not None:
            self._read_block(self._source.word("a block"))
        if not blocks:
            raise self._source.error("there is no block after amb_space")
        if "polytope" in blocks:
            if len(blocks) > 1:
                raise self._source.error("polytope together with other blocks is not supported")
            return from_generators(size, blocks["polytope"])
        if "generators" not in blocks:
            return LinearSystem(blocks.get("ieqs", nonnegativity(size + 1, range(size))), blocks.get("eqns", ()), size)
        hull = from_generators(size + 1, blocks["generators"] or [list(unit(size + 1, 0))])
        if len(blocks) == 1:
            return hull
        ieqs, eqns = constraints(hull)
        return LinearSystem([*ieqs, *blocks.get("ieqs", ())], [*eqns, *blocks.get("eqns", ())], size)


def read(path: Path, text: str) -> Any:
    return _Reader(Source(path, _without_comments(path, text), exact_decimals=True)).polyhedron()


def write(P: Any) -> str:
    ieqs, eqns = constraints(P)
    lines: list[tuple[object, ...]] = [("amb_space", len(ieqs[0]) - 1)]
    for name, rows in ("inhom_inequalities", ieqs), ("inhom_equations", eqns):
        lines += [(name, len(rows)), *((*row[1:], row[0]) for row in rows)] if rows else []
    return written(lines)
