"""The public readers and writers, and the choice of a format."""

from __future__ import annotations

import os
import reprlib
from pathlib import Path
from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from ..inputs import matrix_rows
from . import cdd, latte, normaliz, polylib
from .numbers import written
from .outline import Outline, outlined
from .source import Source, read_text

_READERS = {
    "latte": latte.read,
    "latte-vrep": latte.read_vertices,
    "cdd": cdd.read,
    "normaliz": normaliz.read,
    "polylib": polylib.read,
}
_WRITERS = {
    "latte": latte.write,
    "latte-vrep": latte.write_vertices,
    "cdd": cdd.write,
    "normaliz": normaliz.write,
    "polylib": polylib.write,
}
_SUFFIXES = {
    ".latte": "latte",
    ".hrep": "latte",
    ".ine": "cdd",
    ".ext": "cdd",
    ".in": "normaliz",
    ".polylib": "polylib",
}


def _path(path: Any) -> Path:
    if not isinstance(path, (str, os.PathLike)):
        raise TypeError(f"expected the path of a file, not {reprlib.repr(path)}")
    return Path(path)


def named_format(path: Path, format: str | None) -> str | None:
    if format is not None:
        if not isinstance(format, str) or format.lower() not in _READERS:
            raise ValueError(f"format must be one of {', '.join(_READERS)}, not {reprlib.repr(format)}")
        return format.lower()
    by_suffix = _SUFFIXES.get(path.suffix.lower())
    return "latte-vrep" if ".vrep" in path.name.lower() and by_suffix in (None, "latte") else by_suffix


def _format_of_content(path: Path, text: str) -> str:
    if normaliz.recognises(text):
        return "normaliz"
    if cdd.BEGIN.search(text):
        return "cdd"
    if path.suffix.lower() == ".mat":
        raise ValueError(f"{path}: a .mat file holds a matrix; give the format if it is a polyhedron after all")
    return "latte"


def parsed_polyhedron(path: Path, text: str, format: str, lazy: bool) -> Any:
    return _READERS[format](path, text).polyhedron(lazy)


def read_cone(path: Path, format: str | None) -> Outline:
    """Here Normaliz's grading cuts nothing."""
    named, text = named_format(path, format), read_text(path)
    return {**_READERS, "normaliz": normaliz.read_cone}[named or _format_of_content(path, text)](path, text)


def read_polyhedron(path: Any, format: str | None = None, *, lazy: bool = False) -> Any:
    r"""
    Return the polyhedron in a file: a :class:`LinearSystem` for inequalities, a ``Polyhedron`` for vertices.

    INPUT:

    - ``format`` -- ``'latte'``, ``'latte-vrep'``, ``'cdd'``, ``'normaliz'`` or ``'polylib'``; by default the file's
      name decides, then its content. LattE's vertices and PolyLib's matrices look like LattE's inequalities, so they
      need the format, or a name with ``.vrep`` or ``.polylib``.
    - ``lazy`` -- whether vertices give a :class:`ConvexHull`, which unlike a ``Polyhedron`` computes no facets

    A graded cone of Normaliz's gives its polytope of degree 1, as a :class:`LinearSystem` or a :class:`ConvexHull`.
    The parameters of a PolyLib file are the last coordinates, and the rows of its context are included.

    EXAMPLES::

        sage: path = tmp_filename(ext='.latte')
        sage: with open(path, 'w') as file:
        ....:     _ = file.write('1 4\n10 -1 -1 -1\nlinearity 1 1\nnonnegative 3 1 2 3')
        sage: integral_points_count(read_polyhedron(path))
        66
    """
    path = _path(path)
    named, text = named_format(path, format), read_text(path)
    return parsed_polyhedron(path, text, named or _format_of_content(path, text), lazy)


def write_polyhedron(P: Any, path: Any, format: str | None = None) -> None:
    """
    Write a polyhedron in a format of :func:`read_polyhedron`; by default the file's name decides.

    A cdd file holds inequalities, unless its name ends in ``.ext``. Only Normaliz's format holds strict inequalities
    and congruences.

    EXAMPLES::

        sage: path = tmp_filename()
        sage: write_polyhedron(LinearSystem([[0, 1], [7/2, -1]]), path, 'normaliz')
        sage: with open(path) as file:
        ....:     print(file.read())
        amb_space 1
        inhom_inequalities 2
        1 0
        -2 7
    """
    path = _path(path)
    named = named_format(path, format)
    if named is None:
        raise ValueError(f"the name {path.name} tells no format; give one of {', '.join(_WRITERS)}")
    write = cdd.write_vertices if named == "cdd" and path.suffix.lower() == ".ext" else _WRITERS[named]
    path.write_text(write(outlined(P)))


def read_matrix(path: Any) -> Any:
    """
    Return the integer matrix in a file of 4ti2's format.

    EXAMPLES::

        sage: path = tmp_filename(ext='.mat')
        sage: write_matrix([[1, 1, 1], [0, 1, 10^20]], path)
        sage: read_matrix(path).rows()
        [(1, 1, 1), (0, 1, 100000000000000000000)]
    """
    source = Source(_path(path), read_text(_path(path)))
    count, columns = source.header()
    rows = source.rows(count, columns, source.integer)
    source.require_end()
    return matrix(ZZ, count, columns, rows)


def write_matrix(A: Any, path: Any) -> None:
    """
    Write an integer matrix in 4ti2's format.

    EXAMPLES::

        sage: path = tmp_filename(ext='.mat')
        sage: write_matrix(identity_matrix(2), path)
        sage: read_matrix(path) == 1
        True
    """
    rows = matrix_rows(A, "the matrix")
    columns = len(rows[0]) if rows else int(A.ncols()) if hasattr(A, "ncols") else 0
    if not columns:
        raise ValueError("the matrix needs at least one column")
    _path(path).write_text(written([(len(rows), columns), *rows]))
