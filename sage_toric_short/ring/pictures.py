"""Pictures of a series, and of the signed cones that its terms are."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import ceil, prod
from typing import Any

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.geometry.polyhedron.plot import cyclic_sort_vertices_2d
from sage.rings.integer import Integer

from ..inputs import matrix_rows, sage_rational
from ..vectors import Number, Vector, box, identity, plus
from .expansion import monomials_of
from .series import Series
from .terms import Term, packed, unpacked

Window = tuple[Vector, Vector]

BLUE, RED, GREY = "#1f5fa8", "#c8402f", "#b0b0b0"
_MOST_POINTS = 20_000
_MOST_CONES = 24
_REACH = {1: 30, 2: 15, 3: 5}
_LARGEST_COORDINATE = 10**6  # beyond it the axes are shifted, or floats would merge the points


def settings(**options: Any) -> Any:
    """Return an empty picture that gives a frame with whole ticks, and these options, to any that it is added to."""
    from matplotlib.ticker import MaxNLocator
    from sage.plot.graphics import Graphics

    ticks = [MaxNLocator(6, integer=True, min_n_ticks=1) for _ in range(2)]
    picture = Graphics()
    picture._set_extra_kwds({"frame": True, "axes": False, "axes_labels_size": 1, "ticks": ticks, **options})
    return picture


def read_window(window: Any, variables: int) -> Window:
    ranges = matrix_rows(window, "the window", 2)
    if len(ranges) != variables or any(low > high for low, high in ranges):
        raise ValueError(f"the window must be {variables} pairs (low, high)")
    low, high = zip(*ranges)
    return low, high


def _volume(window: Window) -> int:
    return prod(high - low + 1 for low, high in zip(*window))


def _part(f: Series, window: Window) -> Mapping[Vector, Number]:
    if f.region is None:
        if _volume(window) > _MOST_POINTS:
            raise ValueError(
                f"the window has room for {Integer(_volume(window))!s} points; the limit is {_MOST_POINTS}"
            )
        return monomials_of(Series(f.direction, f.terms.restricted(f.direction, box(*window)), finite=True))
    region = f.region.restricted(box(*window))
    if (count := region.count() or 0) > _MOST_POINTS:
        raise ValueError(f"the window holds {Integer(count)!s} points; the limit is {_MOST_POINTS}")
    return dict.fromkeys(region, 1)


def _default_part(f: Series) -> tuple[Mapping[Vector, Number], Window | None]:
    """Return all of a small series; of any other, a window around its first point."""
    region = f.described()
    if f.is_finite() and (_volume(f.window()) if region is None else region.count() or 0) <= _MOST_POINTS // 4:
        return monomials_of(f), None
    corner = f.core.least(f.direction + identity(f.variables))
    if corner is None:
        return {}, None
    reach = (_REACH[f.variables],) * f.variables
    window = plus(corner, reach, -1), plus(corner, reach)
    return _part(f, window), window


def plot_series(f: Series, names: Sequence[str], window: Any, **options: Any) -> Any:
    from sage.plot.graphics import Graphics
    from sage.plot.point import point

    if f.variables not in _REACH:
        raise ValueError(f"a plot needs 1, 2 or 3 variables, not {f.variables}; project the set first")
    shown = None if window is None else read_window(window, f.variables)
    part, shown = _default_part(f) if shown is None else (_part(f, shown), shown)
    origin = [low if abs(low) > _LARGEST_COORDINATE else 0 for low in map(min, zip(*part))] or [0] * f.variables
    labels = [
        f"{name} {'-' if at > 0 else '+'} {Integer(abs(at))!s}" if at else name for name, at in zip(names, origin)
    ]
    if any(abs(entry) > 10**300 for a in part for entry in plus(a, origin, -1)):
        raise ValueError("the points are too far apart for one picture; give a window")
    style = {"size": 8} if f.variables == 3 else {"size": max(4, min(40, 9000 // (len(part) + 1))), "zorder": 3}
    picture = Graphics()
    for sign, colour in (1, BLUE), (-1, RED):
        points = [(*map(float, plus(a, origin, -1)), 0)[: max(2, f.variables)] for a, c in part.items() if c * sign > 0]
        if points:
            picture += point(points, **{"color": colour, **style, **options})
    if f.variables < 3:
        shape = {"figsize": (6.4, 1.3), "ymin": -0.5, "ymax": 0.5} if f.variables == 1 else {}
        picture += settings(
            axes_labels=[*labels, ""][:2], title=None if shown is None else "a window on the set", **shape
        )
    return picture


def _cone_panel(term: Term, f: Series, window: Window, support: Sequence[Vector]) -> Any:
    from sage.plot.line import line2d
    from sage.plot.point import point2d
    from sage.plot.polygon import polygon2d

    colour = BLUE if term.coefficient > 0 else RED
    cone = Polyhedron([term.exponent], rays=term.rays) & Polyhedron(ieqs=box(*window))
    corners = [
        tuple(map(float, vertex))
        for vertex in (cyclic_sort_vertices_2d(cone.vertices()) if cone.dim() == 2 else cone.vertices())
    ]
    panel = polygon2d(corners, color=colour, alpha=0.2) if cone.dim() == 2 else line2d(corners, color=colour, alpha=0.4)
    if support:
        panel += point2d(support, color=GREY, size=45, zorder=2)
        own = _part(Series(f.direction, packed(2, [term])), window)
        panel += point2d(list(own), color=colour, size=8, zorder=3)
    panel += point2d([tuple(map(float, term.exponent))], color=colour, size=45, zorder=4)
    (left, bottom), (right, top) = window
    sign = f"{'+' if term.coefficient > 0 else ''}{sage_rational(term.coefficient)}"
    limits = {"xmin": left, "xmax": right, "ymin": bottom, "ymax": top}
    return panel + settings(**limits, title=sign, fontsize=7)


def plot_cones(f: Series, window: Any) -> Any:
    from sage.plot.plot import graphics_array

    if f.variables != 2:
        raise ValueError(f"a plot of cones needs 2 variables, not {f.variables}")
    if not 0 < len(f.terms) <= _MOST_CONES:
        raise ValueError(f"there are {len(f.terms)} cones; a plot shows between 1 and {_MOST_CONES}")
    terms = list(unpacked(f.terms, f.direction))
    if window is None:
        low, high = (tuple(map(end, zip(*(term.exponent for term in terms)))) for end in (min, max))
        margin = tuple(3 + (top - bottom) // 4 for bottom, top in zip(low, high))
        shown = plus(low, margin, -1), plus(high, margin)
    else:
        shown = read_window(window, 2)
    if max(map(abs, shown[0] + shown[1])) > 10**300:
        raise ValueError("the cones are too far from the origin for a picture")
    support = list(_part(f, shown)) if _volume(shown) <= 2000 else []
    panels = [_cone_panel(term, f, shown, support) for term in terms]
    columns = min(len(panels), 3 if len(panels) <= 9 else 4)
    return graphics_array(panels, ceil(len(panels) / columns), columns)
