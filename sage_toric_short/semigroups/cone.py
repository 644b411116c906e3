"""A pointed cone in the coordinates of a lattice that it spans."""

from __future__ import annotations

from .. import kernel
from ..toric.race import Pause
from ..vectors import Matrix, primitive


class Cone:
    """It is given by generators or by inequalities. The kernel finds the others on request, and can pause at that."""

    def __init__(self, rank: int, embedding: Matrix, generators: Matrix | None, inequalities: Matrix | None) -> None:
        """The ``embedding`` has a row for each ambient coordinate."""
        self.rank, self.embedding = rank, embedding
        self.generators, self.inequalities = generators, inequalities
        self._described: tuple[Matrix, Matrix] | None = None

    def facets_and_rays(self, pause: Pause) -> tuple[Matrix, Matrix]:
        if self._described is None:
            rows = dict.fromkeys(map(primitive, self.generators or self.inequalities or ()))
            found, needed = kernel.dual_cone(tuple(rows), self.rank, pause)
            self._described = (found, needed) if self.generators else (needed, found)
        return self._described

    def facets(self, pause: Pause) -> Matrix:
        return self.facets_and_rays(pause)[0] if self.inequalities is None else self.inequalities
