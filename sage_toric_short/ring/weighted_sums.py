"""The sum of a weight over a finite series of the ring."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.rings.rational_field import QQ

from .. import kernel
from ..weights.sums import sage_number, weighted_sum
from ..weights.weight import Weight
from ..work.progress import Progress
from ..work.run import Options, Run
from .series import Series


def series_sums(parts: Sequence[Series], weight: Weight, options: Options) -> list[Any]:
    """Return the sum for each. A set that knows its polyhedra is summed on those, and never needs its terms."""

    def problem(_: int) -> Any:
        return "sum of a set", weight.identity(), [() if f.region is None else f.region.to_data()[:2] for f in parts]

    run, lettered = Run("Summing", options, problem), weight.lettered()
    sums = []
    for number, f in enumerate(parts):
        if f.region is None:
            with Progress("Summing", options.progress) as progress:
                polynomials = "polynomials", lettered.letters, (lettered.terms,)
                total = lettered.scale * QQ(kernel.weighted_value(f.terms, polynomials, options.threads, progress.tick))
        else:
            total = lettered.total(f.region.points)
            for place, piece in enumerate(f.region.solids):
                blocks = kernel.blocks(piece, "sum", False)
                own = weight.lettered(apart=True) if len(blocks) > 1 else lettered
                own = own._replace(letters=piece.pulled_back(own.letters))
                total += weighted_sum(run, piece, blocks, own, f"piece {place} of {number}: ")
        sums.append(sage_number(total))
    return sums
