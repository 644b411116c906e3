"""The ideal of a lattice, saturated or not."""

from __future__ import annotations

from .ideal import ShortToricIdeal
from .lattice import Lattice


def ideal_of(lattice: Lattice) -> ShortToricIdeal:
    """Return an ideal whose three bases are the lattice's."""
    ideal = ShortToricIdeal([(0,) * lattice.size])
    ideal._lattice = lattice
    return ideal
