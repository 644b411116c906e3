"""Private: the C++ kernel. Plain integers go in and come out; it knows nothing of Sage."""

from ._native import (
    BoxedPolytope,
    Runs,
    TermSum,
    boxed,
    count,
    find_point,
    generating_function,
    graver_pieces,
    groebner_pieces,
    minimize,
    recession_generators,
    simplified,
    split_lattice,
)

__all__ = [
    "BoxedPolytope",
    "Runs",
    "TermSum",
    "boxed",
    "count",
    "find_point",
    "generating_function",
    "graver_pieces",
    "groebner_pieces",
    "minimize",
    "recession_generators",
    "simplified",
    "split_lattice",
]
