"""A project of 4ti2's: a matrix or a lattice, and the files beside it that change the problem."""

from __future__ import annotations

import reprlib
from pathlib import Path

from ..inputs import matrix_rows, require_dimension
from ..toric.lattice import Lattice
from ..vectors import Matrix, Vector, affine, identity, image, scaled
from .files import read_matrix
from .normaliz.cones import lattice_constraints
from .outline import Outline
from .source import Source, read_text

_SIDE_FILES = (".cost", ".sign", ".rel", ".rhs", ".lb", ".ub", ".zsol", ".weights", ".weights.max")
_RESULTS = (".mar", ".gro", ".gra", ".hil", ".zfree", ".zhom", ".zinhom")
_ENDINGS = (".mat", ".lat", *_SIDE_FILES, *_RESULTS)

_NOT_A_LATTICE = dict.fromkeys((".rel", ".rhs"), "a basis is of a lattice, which has no relations or right-hand side")
_BOUNDS = dict.fromkeys((".lb", ".ub"), "bounds on the variables are not supported")
_TRUNCATIONS = dict.fromkeys((".zsol", ".weights"), "a truncated basis is not supported")
_REFUSED = {
    "groebner": {**_NOT_A_LATTICE, **_BOUNDS, **_TRUNCATIONS},
    "markov": {**_NOT_A_LATTICE, **_BOUNDS, **_TRUNCATIONS},
    "graver": {**_NOT_A_LATTICE, **_BOUNDS},
    "hilbert": {".rhs": "a Hilbert basis is of a cone, which has no right-hand side", **_BOUNDS},
}

_RELATIONS = {"<": -1, "-1": -1, "=": 0, "0": 0, ">": 1, "1": 1}
_SIGNS = {"-": -1, "-1": -1, "f": 0, "0": 0, "+": 1, "h": 1, "1": 1}


def names_project(given: Path) -> bool:
    """Return whether this is the name of a project, or by its ending one of its files."""
    return not given.exists() or given.is_dir() or given.name.lower().endswith(_ENDINGS)


class Project:
    """It is given by its name, by any of its files, or as one matrix in a file of any name."""

    def __init__(self, given: Path) -> None:
        is_file = given.exists() and not given.is_dir()  # a pipe too
        known = _ENDINGS if is_file else ()
        suffix = next((suffix for suffix in known if given.name.lower().endswith(suffix)), "")
        self._names = [str(given)[: -len(suffix) or None]]
        self._matrix = given if is_file and suffix in ("", ".mat") else self.beside(".mat")
        self._basis = given if suffix == ".lat" else self.beside(".lat")
        if self._matrix is None and self._basis is None:
            if suffix in _SIDE_FILES:
                raise ValueError(f"{given}: its project has neither a .mat nor a .lat")
            self._matrix = given
        if is_file and not suffix:
            self._names.append(str(given.with_suffix("")))  # a.cost also belongs to a.txt

    def beside(self, suffix: str) -> Path | None:
        return next(filter(Path.is_file, (Path(name + suffix) for name in self._names)), None)

    def refuse_what_changes(self, command: str) -> None:
        for suffix, reason in _REFUSED[command].items():
            if path := self.beside(suffix):
                raise ValueError(f"{path}: {reason}; move it away to go on without it")

    def lattice(self) -> Lattice:
        """With both files, the lattice is the ``.lat``, and the ``.mat`` must agree with it."""
        if self._basis is None:
            assert self._matrix is not None
            return Lattice(*_rows(self._matrix))
        lattice = Lattice.spanned_by(*_rows(self._basis))
        if self._matrix is not None:
            rows, size = _rows(self._matrix)
            is_inside = size == lattice.size and not any(any(image(rows, move)) for move in lattice.generators)
            if not is_inside or Lattice(rows, size).rank != lattice.rank:
                raise ValueError(f"{self._basis}: it does not span the kernel of {self._matrix}; move one of them away")
        return lattice

    def rows(self, suffix: str, size: int) -> Matrix | None:
        if (path := self.beside(suffix)) is None:
            return None
        rows, columns = _rows(path)
        if columns != size:
            raise ValueError(f"{path}: it has {columns} columns, but the project has {size} variables")
        return rows

    def signs(self, size: int, allowed: tuple[int, ...]) -> Vector | None:
        rows = self.rows(".sign", size)
        if rows is not None and (len(rows) != 1 or not set(rows[0]) <= set(allowed)):
            choices = ", ".join(map(str, allowed))
            raise ValueError(f"{self.beside('.sign')}: for this basis it is one row, whose entries are among {choices}")
        return None if rows is None else rows[0]

    def _symbols(self, suffix: str, size: int, meanings: dict[str, int], usual: int) -> Vector:
        if (path := self.beside(suffix)) is None:
            return (usual,) * size
        source, choices = Source(path, read_text(path)), f"one of {' '.join(meanings)}"
        if source.header() != (1, size):
            raise source.error(f"it must be one row of {size} entries")
        values = []
        for _ in range(size):
            if (word := source.word(choices)) not in meanings:
                raise source.error(f"expected {choices}, but found {reprlib.repr(word)}")
            values.append(meanings[word])
        source.require_end()
        return tuple(values)

    def cone(self) -> Outline:
        """By default the rows are equations, and the variables are not negative."""
        if self._basis is None:
            assert self._matrix is not None
            rows, size = _rows(self._matrix)
            relations = self._symbols(".rel", len(rows), _RELATIONS, 0)
            cone = Outline(size, [(0, *scaled(sign, row)) for sign, row in zip(relations, rows) if sign])
            cone.equations += [(0, *row) for sign, row in zip(relations, rows) if not sign]
        elif path := self.beside(".rel"):
            raise ValueError(f"{path}: a lattice has no relations; move it or {self._basis} away")
        else:
            lattice = self.lattice()
            size = lattice.size
            equations, congruences = lattice_constraints(lattice.generators, size)
            cone = Outline(size, equations=list(affine(equations)), congruences=list(affine(congruences)))
        signs = self._symbols(".sign", size, _SIGNS, 1)
        cone.inequalities += [(0, *scaled(sign, row)) for sign, row in zip(signs, identity(size)) if sign]
        return cone


def _rows(path: Path) -> tuple[Matrix, int]:
    A = read_matrix(path)
    try:
        require_dimension(A.ncols())
    except ValueError as error:
        raise ValueError(f"{path}, line 1: {error}") from None
    return matrix_rows(A, "the matrix"), int(A.ncols())
