"""
Private: the stored form of every public object.

A pickle is a call ``restore(version, kind, *fields)`` whose fields are plain data or other stored objects. So it names
no class, and no module but ``storage``, which loads them all.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

FORMAT_VERSION = 1

Reader = TypeVar("Reader", bound=Callable[..., Any])
Reduction = tuple[Callable[..., Any], tuple[Any, ...]]

_READERS: dict[str, Callable[..., Any]] = {}


def reads(kind: str) -> Callable[[Reader], Reader]:
    """Register the function that rebuilds an object of this kind from its fields."""

    def register(reader: Reader) -> Reader:
        _READERS[kind] = reader
        return reader

    return register


def stored(kind: str, *fields: Any) -> Reduction:
    """Return the value of ``__reduce__``."""
    return restore, (FORMAT_VERSION, kind, *fields)


def restore(version: int, kind: str, *fields: Any) -> Any:
    if version != FORMAT_VERSION or kind not in _READERS:
        raise ValueError(f"this {kind} was saved by a later sage_toric_short (format {version}); upgrade to load it")
    return _READERS[kind](*fields)


restore.__module__ = "sage_toric_short.storage"  # the name that pickles hold
