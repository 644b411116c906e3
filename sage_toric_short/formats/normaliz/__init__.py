"""Normaliz's ``.in`` files, read in three steps: ``words``, ``blocks`` and ``meaning``."""

from __future__ import annotations

import re
from pathlib import Path

from ..numbers import written
from ..outline import Outline
from .blocks import read_blocks
from .keywords import BLOCKS
from .meaning import cone_meant, meaning
from .words import Words


def recognises(text: str) -> bool:
    """In the older syntax, the name of a block comes last."""
    ending = text.rsplit(maxsplit=1)[-1:]
    return re.search(r"(?i)\bamb_space\b", text) is not None or any(word.lower() in BLOCKS for word in ending)


def read(path: Path, text: str) -> Outline:
    return meaning(read_blocks(Words(path, text)))


def read_cone(path: Path, text: str) -> Outline:
    return cone_meant(read_blocks(Words(path, text)))


def write(P: Outline) -> str:
    if P.is_hull() and P.generators:
        blocks = {
            "vertices": [(*row[1:], row[0]) for row in P.generators if row[0]],
            "cone": [row[1:] for row in P.generators if not row[0]],
        }
    else:
        P = P.by_constraints()
        kinds = {"inequalities": P.inequalities, "equations": P.equations, "excluded_faces": P.strict}
        blocks = {f"inhom_{name}": [(*row[1:], row[0]) for row in rows] for name, rows in kinds.items()}
        blocks["inhom_congruences"] = [(*row[1:-1], row[0], row[-1]) for row in P.congruences]
    parts = [written([(name, len(rows)), *rows]) for name, rows in blocks.items() if rows]
    return "".join([f"amb_space {P.dimension}\n", *parts])
