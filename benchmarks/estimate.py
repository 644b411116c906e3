"""Estimating the size of a job by sampling its units, after Knuth."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from time import process_time
from typing import Any

from sage_toric_short import kernel

Unit = Sequence[Any]
_Weighted = list[tuple[Unit, float]]


def _thinned(population: _Weighted, most: int, random: Random) -> _Weighted:
    """Keep so many units of each kind, with weights that leave every expected sum as it was."""
    kept: _Weighted = []
    for kind in sorted({unit[0] for unit, _ in population}):
        group = [member for member in population if member[0][0] == kind]
        if len(group) > most:
            units, weights = zip(*group)
            group = [(unit, sum(weights) / most) for unit in random.choices(units, weights, k=most)]
        kept += group
    return kept


def estimate(job: Any, units: Sequence[Unit], width: int, seconds: float, random: Random) -> float:
    """
    Return the expected processor time of the units of a job of the cones, which is given by its fields.

    In each round ``width`` units of each kind run for ``seconds``; what is left of them is the next round's to choose
    from. The estimate is unbiased, but more often too low than too high.
    """
    population, time = [(unit, 1.0) for unit in units], 0.0
    while population:
        chosen, population = _thinned(population, width, random), []
        for unit, weight in chosen:
            began = process_time()
            rest = kernel.run_units(job, [unit], 1, seconds)[2]
            time += weight * (process_time() - began)
            population += [(part, weight) for part in rest]
    return time
