"""Pictures of chambers, and of the values of a function of one parameter."""

from __future__ import annotations

from collections.abc import Sequence
from colorsys import hsv_to_rgb
from typing import Any

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.geometry.polyhedron.plot import cyclic_sort_vertices_2d
from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ

from ..inputs import matrix_rows, rational_vector, sage_rational
from ..polyhedra.linear_system import LinearSystem
from ..vectors import Matrix, box
from .printing import latex_names

Chambers = Sequence[tuple[LinearSystem, Any]]

_MOST_POINTS = 20_000
_LONGEST_LABEL = 40
_REACH = {1: 30, 2: 10, 3: 10}


def require_drawable(names: Sequence[str]) -> None:
    if not 1 <= len(names) <= 3:
        raise ValueError(f"a picture needs one, two or three parameters, not {len(names)}")


def _window(window: Any, shapes: Sequence[Any], size: int) -> Matrix:
    """By default: all vertices, and a margin in the directions in which some chamber goes on."""
    if window is not None:
        ranges = matrix_rows(window, "the window", 2)
        if len(ranges) != size or any(low > high for low, high in ranges):
            raise ValueError(f"the window must be {size} pairs (low, high)")
        return ranges
    corners = [vertex for shape in shapes for vertex in shape.vertices_list()] or [[QQ(0)] * size]
    rays = [ray for shape in shapes for ray in shape.rays_list()]
    rays += [[sign * c for c in line] for shape in shapes for line in shape.lines_list() for sign in (1, -1)]
    spans = [(int(min(column).floor()), int(max(column).ceil())) for column in zip(*corners)]
    reach = max(_REACH[size], *((high - low) // 2 for low, high in spans))
    return tuple(
        (low - reach * any(ray[k] < 0 for ray in rays), high + reach * any(ray[k] > 0 for ray in rays))
        for k, (low, high) in enumerate(spans)
    )


def _colour(number: int, value: float = 0.95) -> tuple[float, float, float]:
    return hsv_to_rgb((0.58 + 0.381966 * number) % 1, 0.4, value)


def _label(number: int, q: Any) -> str:
    text = repr(q)
    return text if len(text) <= _LONGEST_LABEL else str(number)


def _values(chambers: Chambers, low: int, high: int) -> Any:
    from sage.plot.graphics import Graphics
    from sage.plot.point import point2d

    if high - low >= _MOST_POINTS:
        raise ValueError(f"the window is too wide to draw each value: the limit is {_MOST_POINTS} points")
    drawing = Graphics()
    for number, (domain, q) in enumerate(chambers):
        values = ((n, q(n)) for n in range(low, high + 1) if [n] in domain)
        if points := [(n, QQ(value)) for n, value in values if value is not Infinity]:
            drawing += point2d(points, size=25, color=_colour(number, 0.6))
    return drawing


def _flat(shapes: Sequence[Any], texts: Sequence[str], axes: Sequence[int]) -> Any:
    from sage.plot.graphics import Graphics
    from sage.plot.line import line2d
    from sage.plot.point import point2d
    from sage.plot.polygon import polygon2d
    from sage.plot.text import text

    drawing = Graphics()
    for number, shape in enumerate(shapes):
        if shape.is_empty():
            continue
        flat = Polyhedron([[vertex[k] for k in axes] for vertex in shape.vertices_list()], base_ring=QQ)
        if flat.dim() == 2:
            corners = [list(vertex) for vertex in cyclic_sort_vertices_2d(flat.vertices())]
            drawing += polygon2d(corners, color=_colour(number), edgecolor="black", thickness=1, zorder=1)
        elif flat.dim() == 1:
            drawing += line2d(flat.vertices_list(), color=_colour(number, 0.6), thickness=3, zorder=2)
        else:
            drawing += point2d(flat.vertices_list(), color=_colour(number, 0.6), size=40, zorder=3)
        if texts:
            drawing += text(texts[number], flat.center(), color="black", fontsize=9, zorder=4)
    return drawing


def _solid(shapes: Sequence[Any], texts: Sequence[str]) -> Any:
    from sage.plot.plot3d.base import Graphics3d
    from sage.plot.plot3d.shapes2 import text3d

    drawing = Graphics3d()
    for number, shape in enumerate(shapes):
        if shape.is_empty():
            continue
        dots = {"color": _colour(number, 0.6)} if shape.dim() == 0 else False
        drawing += shape.plot(point=dots, line={"color": "black"}, polygon={"color": _colour(number), "opacity": 0.45})
        if texts:
            drawing += text3d(texts[number], shape.center())
    return drawing


def picture(
    chambers: Chambers, names: Sequence[str], window: Any, labels: bool = True, section: Any = None, **options: Any
) -> Any:
    require_drawable(names)
    size = len(names)
    axes, plane = list(range(size)), []
    if section is not None:
        plane.append([sage_rational(entry) for entry in rational_vector(section, "the section", size + 1)])
        if size != 3 or not any(plane[0][1:]):
            raise ValueError("a section must be a plane in three parameters")
        axes.remove(max(k for k in axes if plane[0][k + 1]))
    shapes = [domain.polyhedron() for domain, _ in chambers]
    if plane:
        shapes = [shape & Polyhedron(eqns=plane, base_ring=QQ) for shape in shapes]
    low, high = zip(*_window(window, shapes, size))
    if size == 1:
        drawing = _values(chambers, low[0], high[0])
    else:
        frame = Polyhedron(ieqs=box(low, high), base_ring=QQ)
        shapes = [shape & frame for shape in shapes]
        texts = [_label(number, q) for number, (_, q) in enumerate(chambers)] if labels else []
        drawing = _flat(shapes, texts, axes) if len(axes) == 2 else _solid(shapes, texts)
    if len(axes) == 3:
        drawing._extra_kwds = {**(drawing._extra_kwds or {}), "axes_labels": list(names), **options}
    else:
        titles = [f"${latex_names(names)[k]}$" for k in axes] + [""] * (size == 1)
        drawing._set_extra_kwds({"frame": True, "axes": False, "axes_labels": titles, "axes_labels_size": 1, **options})
    return drawing
