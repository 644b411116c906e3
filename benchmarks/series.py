"""Ehrhart series against Normaliz and LattE."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage_toric_short import ehrhart_series, examples

from .measure import measure, print_table, ratio, require_agreement
from .peers import Peers

LEADS = [(0, 1), (0, 2), (0, 3)]  # the winner by plurality also beats each other candidate


def against_normaliz(peers: Peers) -> None:
    def rows() -> Iterator[list[Any]]:
        for name, system, limit in (
            ("5×5 magic squares", examples.magic_squares(5), 400),
            ("5×5 Birkhoff polytope", examples.semi_magic_squares(5), 400),
            ("3×3×3×3 magic cubes", examples.magic_cubes(3, 4), 400),
            ("an election with four candidates", examples.elections(4, LEADS, LEADS), 0),
            ("6×6 Birkhoff polytope", examples.semi_magic_squares(6), 0),
            ("6×6 magic squares", examples.magic_squares(6), 0),
            ("7×7 Birkhoff polytope", examples.semi_magic_squares(7), 0),
        ):
            mine = measure(lambda system=system: ehrhart_series(system, threads=1))
            if not limit:
                yield [name, "not run", "not run", mine, "", mine.megabytes]
                continue
            theirs = peers.normaliz_series(system, limit)
            require_agreement(name, mine, theirs)
            yield [name, peers.latte(system, 30, "--ehrhart-series"), theirs, mine, ratio(theirs, mine), mine.megabytes]

    print_table("Ehrhart series", ["polytope", "LattE", "Normaliz", "ours", "ratio", "MB"], rows())
