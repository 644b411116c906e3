"""Reading the names and the values of parameters."""

from __future__ import annotations

import numbers
import reprlib
from collections.abc import Mapping, Sequence
from typing import Any

from sage.rings.integer import Integer
from sage.structure.element import Element, Expression, RingElement

from ..inputs import integer_vector
from ..vectors import Vector

_INTEGERS = {int, Integer}


def parameter_names(names: Any, count: int, letter: str) -> tuple[str, ...]:
    """By default one parameter is ``n``, and more are numbered. Sage's variables stand for their names."""
    if names is None:
        return ("n",) if count == 1 else tuple(f"{letter}{k}" for k in range(count))
    if isinstance(names, str):
        names = [name.strip() for name in names.split(",")] if names.strip() else []
    elif not isinstance(names, Sequence):
        if not isinstance(names, (RingElement, Expression)):
            raise TypeError(f"names must be a string or a list of strings, not {reprlib.repr(names)}")
        names = [names]
    read = tuple(str(name) if isinstance(name, Element) else name for name in names)
    for name in read:
        if not isinstance(name, str) or not name.isidentifier():
            raise ValueError(f"the name {reprlib.repr(name)} is not an identifier")
    if len(read) != count:
        raise ValueError(f"there are {len(read)} names for {count} parameters")
    if len(set(read)) < count:
        raise ValueError(f"the name {next(name for name in read if read.count(name) > 1)!r} is given twice")
    return read


def _is_vector(value: Any) -> bool:
    return hasattr(value, "__len__") and not isinstance(value, numbers.Number)


def parameter_values(names: Sequence[str], values: Sequence[Any], named: Mapping[str, Any] | None = None) -> Vector:
    """Read integers that are given one by one, as one vector, or by name."""
    if len(values) == 1 and (type(values[0]) in (list, tuple) or _is_vector(values[0])):
        values = values[0]
    if not named and len(values) == len(names) and type(values) in (list, tuple) and {*map(type, values)} <= _INTEGERS:
        return tuple(map(int, values))
    if named:
        rest = names[len(values) :]
        if set(named) != set(rest):
            raise ValueError(f"the parameters still to give are ({', '.join(rest)}), not ({', '.join(named)})")
        values = [*values, *(named[name] for name in rest)]
    point = integer_vector(values, "the point")
    if len(point) != len(names):
        raise ValueError(f"the function has {len(names)} parameters, but {len(point)} values are given")
    return point
