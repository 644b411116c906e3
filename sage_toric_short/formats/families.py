"""The files that ``toric-short parametric`` takes: PolyLib's, sets in isl's notation, and any other polyhedron."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from ..parametric.counts import parametric_count
from ..parametric.piecewise import PiecewiseQuasipolynomial
from ..parametric.printing import is_isl_name
from . import cdd, normaliz, polylib
from .files import named_format, parsed_polyhedron
from .source import read_text

_FIRST_STATEMENT = re.compile(r"(?m)^[ \t]*([^#\s].*)")


def is_named_isl(path: Path, format: str | None) -> bool:
    return path.suffix.lower() == ".isl" if format is None else format.lower() == "isl"


def _format(path: Path, text: str, format: str | None) -> str:
    """PolyLib's own examples end in ``.in``, as Normaliz's do."""
    first = _FIRST_STATEMENT.search(text)
    if is_named_isl(path, format) or format is None and first and first[1][0] in "[{":
        return "isl"
    if (named := named_format(path, format)) and (format is not None or named != "normaliz"):
        return named
    return "normaliz" if normaliz.recognises(text) else "cdd" if cdd.BEGIN.search(text) else "polylib"


def read_function(
    path: Path, format: str | None, parameters: int | None, names: Any, **options: Any
) -> PiecewiseQuasipolynomial:
    text = read_text(path)
    given: Any = text
    if (format := _format(path, text, format)) == "polylib":
        outline, count, words = polylib.read_problem(path, text)
        if count and parameters not in (None, count):
            raise ValueError(f"{path}: the context has {count} parameters, not {parameters}")
        given, parameters = outline.polyhedron(), count or parameters or 0
        if names is None and len(own := set(words[:parameters])) == parameters and all(map(is_isl_name, own)):
            names = words[:parameters]
    elif format != "isl":
        if parameters is None:
            raise ValueError(f"{path}: a {format} file does not tell its parameters; give their number by --parameters")
        given = parsed_polyhedron(path, text, format, lazy=True)
    try:
        return parametric_count(given, parameters, names=names, **options)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
