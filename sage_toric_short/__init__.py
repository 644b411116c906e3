"""
Lattice points and toric ideals as short rational functions, for SageMath.

The public interface is the names in ``__all__``, of which ``examples`` is a module. Every other module is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._api import *  # noqa: F403

__all__ = [  # noqa: F405
    "AffineSemigroup",
    "BinomialSet",
    "ChamberFormula",
    "ConvexHull",
    "EhrhartQuasipolynomial",
    "GroebnerBasis",
    "LinearSystem",
    "NormalSemigroup",
    "PiecewiseQuasipolynomial",
    "ShortLatticeIdeal",
    "ShortRationalFunction",
    "ShortRationalFunctionRing",
    "ShortToricIdeal",
    "ehrhart_polynomial",
    "ehrhart_quasipolynomial",
    "ehrhart_series",
    "examples",
    "h_star_vector",
    "integral_points_count",
    "integral_points_sum",
    "parametric_count",
    "polytope_integral",
    "polytope_volume",
    "read_matrix",
    "read_polyhedron",
    "short_generating_function",
    "vector_partition_function",
    "write_matrix",
    "write_polyhedron",
]


def __getattr__(name: str) -> Any:
    # Sage is imported on first use, so that a cluster's workers can run the kernel without it.
    if name == "examples":
        return import_module(".examples", __name__)
    if name in __all__:
        return getattr(import_module("._api", __name__), name)
    if name == "__version__":
        return import_module("importlib.metadata").version("sage_toric_short")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
