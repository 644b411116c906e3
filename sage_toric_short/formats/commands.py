"""What each command of the command line prints."""

from __future__ import annotations

import json
import sys
from argparse import Namespace
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from ..inputs import MOST_LISTED
from ..polyhedra.counting import integral_points_count
from ..ring.element import ShortRationalFunction
from ..ring.printing import Formatter
from ..semigroups.normal import NormalSemigroup
from ..series.ehrhart import ehrhart_series
from ..toric.binomial_ideal import BinomialIdeal
from ..toric.lattice import Lattice
from ..vectors import Matrix, plus
from ..weights.measures import polytope_volume
from .costs import cost_order
from .families import is_named_isl, read_function
from .files import read_cone, read_polyhedron
from .numbers import written
from .project import Project, names_project
from .signs import WithoutFreeVariables, with_signs
from .source import read_text

Result = tuple[str, dict[str, Any]]


def _count(P: Any, **options: Any) -> Result:
    count = integral_points_count(P, **options)
    text = "infinity" if count is Infinity else str(count)
    return text + "\n", {"count": text}


def _ehrhart(P: Any, **options: Any) -> Result:
    series = ehrhart_series(P, **options)
    top, bottom = (part / series.denominator()[0] for part in (series.numerator(), series.denominator()))
    return f"({top})/({bottom})\n", {"numerator": top.list(), "denominator": bottom.list()}


def _volume(P: Any, measure: str | None, **options: Any) -> Result:
    volume = polytope_volume(P, "ambient" if measure is None else measure, **options)
    text = "infinity" if volume is Infinity else str(volume) if volume in QQ else f"sqrt({QQ(volume**2)})"
    return text + "\n", {"volume": text}


def _parametric(arguments: Namespace, **options: Any) -> Result:
    function = read_function(arguments.file, arguments.format, arguments.parameters, arguments.names, **options)
    text = function.isl()
    return text + "\n", {"parameters": function.variable_names(), "isl": text}


def _order(named: str | None, project: Project, lattice: Lattice, costs: Matrix | None) -> Any:
    if named != "4ti2" and costs is None:
        return named or "degrevlex"
    order = cost_order(lattice, costs or (), named or "lex")
    if order is None:
        raise ValueError(f"{project.beside('.cost')}: the cost is not bounded below on the fibres")
    return order


def _basis(arguments: Namespace, **options: Any) -> Result:
    command, project = arguments.command, Project(arguments.file)
    lattice = project.lattice()
    project.refuse_what_changes(command)
    size, usual = lattice.size, 2 if command == "graver" else 1
    signs = project.signs(size, (-1, 0, 1, 2) if command == "graver" else (0, 1)) or (usual,) * size
    costs = project.rows(".cost", size) if command == "groebner" and arguments.order in (None, "4ti2") else None
    projection = None
    if 0 in signs:
        try:
            projection = WithoutFreeVariables(lattice, signs)
        except ValueError as error:
            raise ValueError(f"{project.beside('.sign')}: {error}") from None
        lattice, costs = projection.lattice, costs and projection.costs(costs)

    ideal = BinomialIdeal(lattice)
    if command == "groebner":
        basis = ideal.groebner_basis(_order(arguments.order, project, lattice, costs), **options)
    elif command == "graver":
        basis = ideal.graver_basis(**options)
    else:
        basis = ideal.markov_basis(minimal=lattice.grading is not None, **options)

    if basis.cardinality() > MOST_LISTED:
        if set(signs) != {usual}:
            raise ValueError(f"{project.beside('.sign')}: signs apply to a list, and this basis is too long to list")
        return _unlisted(basis.generating_function(**options), basis.cardinality(), "x^u*y^v")
    moves = [plus(pair[: lattice.size], pair[lattice.size :], -1) for pair in basis._region]
    moves = moves if projection is None else projection.lifted(moves)
    moves = sorted(with_signs(moves, signs) if command == "graver" and set(signs) != {usual} else moves)
    return written([(len(moves), size), *moves]), {"size": len(moves), "basis": moves}


def _hilbert(arguments: Namespace, **options: Any) -> Result:
    if arguments.format is None and names_project(arguments.file):
        project = Project(arguments.file)
        project.refuse_what_changes("hilbert")
        cone = project.cone()
    else:
        cone = read_cone(arguments.file, arguments.format)
    try:
        semigroup = NormalSemigroup(cone.polyhedron(lazy=True))
    except ValueError as error:
        raise ValueError(f"{arguments.file}: {error}") from None
    basis = semigroup.hilbert_basis(**options)
    if basis.count() > MOST_LISTED:
        return _unlisted(basis, basis.count(), "x^a")
    points = sorted(tuple(map(int, point)) for point in basis)
    return written([(len(points), cone.dimension), *points]), {"size": len(points), "basis": points}


def _unlisted(f: ShortRationalFunction, size: Any, summand: str) -> Result:
    names = f.parent().variable_names()
    terms = [{"coefficient": c, "exponent": u, "denominator": rays} for c, u, rays in f.terms()]
    text = f"{size}\n{Formatter(names, latex=False).in_full(f._series)}\n"
    print(f"toric-short: too long to list; here are the size, and the sum of {summand}", file=sys.stderr)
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
    if arguments.command == "parametric":
        text, record = _parametric(arguments, **options)
    elif is_named_isl(arguments.file, arguments.format):
        if arguments.command != "count":
            raise ValueError(f"{arguments.file}: only count and parametric take a set in isl's notation")
        text, record = _count(read_text(arguments.file), checkpoint=arguments.checkpoint, **options)
    elif arguments.command == "volume":
        P = read_polyhedron(arguments.file, arguments.format, lazy=True)
        text, record = _volume(P, arguments.measure, checkpoint=arguments.checkpoint, **options)
    elif arguments.command in ("count", "ehrhart"):
        command = _count if arguments.command == "count" else _ehrhart
        # A checkpoint of a hull may be from a release that knew it only by its facets.
        P = read_polyhedron(arguments.file, arguments.format, lazy=arguments.checkpoint is None)
        text, record = command(P, checkpoint=arguments.checkpoint, **options)
    elif arguments.command == "hilbert":
        text, record = _hilbert(arguments, **options)
    else:
        text, record = _basis(arguments, **options)
    return json.dumps(_as_strings(record)) + "\n" if arguments.json else text
