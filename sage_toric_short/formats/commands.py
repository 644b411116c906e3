"""What each command of the command line prints."""

from __future__ import annotations

import json
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer

from ..inputs import MOST_LISTED, matrix_rows
from ..polyhedra.counting import integral_points_count
from ..ring.printing import Formatter
from ..series.ehrhart import ehrhart_series
from ..toric.binomial_set import BinomialSet
from ..toric.ideal import ShortToricIdeal
from ..vectors import plus
from .files import read_matrix, read_polyhedron
from .source import written

Result = tuple[str, dict[str, Any]]

# With these beside the matrix, 4ti2 would solve another problem.
_UNSUPPORTED = (".sign", ".rel", ".lb", ".ub", ".weights")


def _count(P: Any, **options: Any) -> Result:
    count = integral_points_count(P, **options)
    text = "infinity" if count is Infinity else str(count)
    return text + "\n", {"count": text}


def _ehrhart(P: Any, **options: Any) -> Result:
    series = ehrhart_series(P, **options)
    top, bottom = (part / series.denominator()[0] for part in (series.numerator(), series.denominator()))
    return f"({top})/({bottom})\n", {"numerator": top.list(), "denominator": bottom.list()}


def _order(arguments: Namespace, cost_path: Path, ideal: ShortToricIdeal) -> Any:
    if arguments.order is not None or not cost_path.exists():
        return arguments.order or "degrevlex"
    cost, grading = read_matrix(cost_path), ideal._lattice.grading
    if cost.ncols() != ideal.A().ncols():
        raise ValueError(f"{cost_path}: it has {cost.ncols()} columns, but the matrix has {ideal.A().ncols()}")
    # A grading is constant on each fibre, and makes a term order of costs of any sign.
    return ([] if grading is None else [grading]) + list(matrix_rows(cost, "the cost"))


def _basis(arguments: Namespace, **options: Any) -> BinomialSet:
    named = Path(f"{arguments.file}.mat")
    path = named if named.exists() and not arguments.file.is_file() else arguments.file
    ideal = ShortToricIdeal(read_matrix(path))
    for beside in map(path.with_suffix, _UNSUPPORTED):
        if beside.exists():
            raise ValueError(f"{beside}: this kind of file is not supported; move it away to go on without it")
    if arguments.command == "groebner":
        return ideal.groebner_basis(_order(arguments, path.with_suffix(".cost"), ideal), **options)
    if arguments.command == "graver":
        return ideal.graver_basis(**options)
    return ideal.markov_basis(minimal=ideal._lattice.grading is not None, **options)


def _described(basis: BinomialSet, **options: Any) -> Result:
    size, columns = basis.cardinality(), basis._size
    if size <= MOST_LISTED:
        moves = sorted(plus(pair[:columns], pair[columns:], -1) for pair in basis._region)
        return written([(size, columns), *moves]), {"size": size, "basis": moves}
    f = basis.generating_function(**options)
    names = f.parent().variable_names()
    terms = [{"coefficient": c, "exponent": u, "denominator": rays} for c, u, rays in f.terms()]
    text = f"{size}\n{Formatter(names, latex=False).in_full(f._series)}\n"
    print("toric-short: too long to list; here are the size, and the sum of x^u*y^v", file=sys.stderr)
    return text, {"size": size, "variables": names, "terms": terms}


def _as_strings(value: Any) -> Any:
    """Many readers of JSON would round a long integer."""
    if isinstance(value, dict):
        return {key: _as_strings(entry) for key, entry in value.items()}
    if hasattr(value, "__len__") and not isinstance(value, str):
        return list(map(_as_strings, value))
    return str(Integer(value) if isinstance(value, int) else value)


def output_of(arguments: Namespace) -> str:
    options = {"threads": arguments.threads, "progress": sys.stderr.isatty()}
    if arguments.command in ("count", "ehrhart"):
        command = _count if arguments.command == "count" else _ehrhart
        text, record = command(
            read_polyhedron(arguments.file, arguments.format), checkpoint=arguments.checkpoint, **options
        )
    else:
        text, record = _described(_basis(arguments, **options), **options)
    return json.dumps(_as_strings(record)) + "\n" if arguments.json else text
