"""
The set that Normaliz's blocks describe together.

A homogeneous file is first read as a cone whose vertex is the origin, and then cut by its grading, if it has one.
"""

from __future__ import annotations

from collections.abc import Collection

from ...vectors import Vector, identity, scaled, unit
from ..numbers import Row, cleared
from ..outline import Outline
from . import cones
from .blocks import Block, Contents
from .keywords import GOALS_OF_A_GRADING

_CONES = {"cone", "integral_closure", "cone_and_lattice", "normalization", "polytope", "rees_algebra", "polyhedron"}
_LATTICES = {"lattice", "saturation", "cone_and_lattice", "normalization", "generated_lattice"}
_LINES = {"subspace", "maximal_subspace"}
_GENERATORS = _CONES | _LINES | {"vertices", "extreme_rays"}
_INEQUALITIES = {"inequalities", "inhom_inequalities", "strict_inequalities", "signs", "strict_signs"}
_EXCLUDED = {"excluded_faces", "inhom_excluded_faces"}
_WITH_CONSTANT = {"vertices", "polyhedron", "inhom_inequalities", "inhom_equations", "inhom_excluded_faces"}
_INHOMOGENEOUS = _WITH_CONSTANT | {"inhom_congruences", "strict_inequalities", "strict_signs", "offset"}
_PRECOMPUTED = {"extreme_rays", "support_hyperplanes", "maximal_subspace", "generated_lattice"}

# Normaliz refuses a block of the first set beside a different one of the second.
_CLASHES = (
    (_CONES, _CONES),
    (_LATTICES, _LATTICES),
    ({"polytope"}, {"grading", "subspace"}),
    ({"polytope", "rees_algebra", "dehomogenization"}, _INHOMOGENEOUS | {"dehomogenization"}),
    (_PRECOMPUTED, (_GENERATORS | _LATTICES | _INEQUALITIES | _EXCLUDED | _INHOMOGENEOUS) - _PRECOMPUTED),
)


def _counts(block: Block) -> bool:
    """Normaliz takes the saturation of zero for no block."""
    return any(map(any, block.rows)) if block.name == "saturation" else bool(block.rows)


class _Reading:
    def __init__(self, contents: Contents) -> None:
        self._contents, self._error = contents, contents.error
        # An empty block has no rows, but can still make the file inhomogeneous, or stand for "no inequalities".
        self._named = {block.name: block.position for block in contents.blocks}
        self._blocks = [block for block in contents.blocks if _counts(block)]
        self._filled = {block.name for block in self._blocks}
        if not self._blocks and not self._named.keys() & _INEQUALITIES:
            raise self._error("there is no block with a row")
        self._check_combinations()
        self._is_polytope = "polytope" in self._filled
        self._size = contents.dimension - self._is_polytope

    def _check_combinations(self) -> None:
        for some, others in _CLASHES:
            for name in sorted(some & self._filled):
                for other in sorted(others & self._filled - {name}):
                    later = max(self._named[name], self._named[other])
                    raise self._error(f"{name} and {other} cannot stand in one file", later)
        if self._filled & _PRECOMPUTED and not {"extreme_rays", "support_hyperplanes"} <= self._named.keys():
            name = min(self._filled & _PRECOMPUTED)
            raise self._error(f"{name} needs both extreme_rays and support_hyperplanes", self._named[name])
        for name in "grading", "dehomogenization", "offset":
            if sum(block.name == name for block in self._blocks) > 1:
                raise self._error(f"there is more than one {name}", self._named[name])

    def _affine(self, name: str, row: Row) -> Vector:
        """Return the row with its constant first. The last coordinate of a ``polytope`` is that constant."""
        if name in ("polytope", "offset"):
            return cleared([1, *row])
        if name in _WITH_CONSTANT or name == "inhom_congruences" or self._is_polytope:
            return cleared([row[-1], *row[:-1]])
        return cleared([-(name in ("strict_inequalities", "strict_signs")), *row])

    def _rows_of(self, block: Block) -> list[Vector]:
        name, rows, position = block
        if name.endswith("congruences"):
            if not all(row[-1] for row in rows):
                raise self._error("a modulus is zero", position)
            return [(*self._affine(name, row[:-1]), abs(int(row[-1]))) for row in rows]
        if name.endswith("signs"):
            if not set(rows[0]) <= {-1, 0, 1}:
                raise self._error("a sign is -1, 0 or 1", position)
            rows = [[0] * k + [sign] + [0] * (len(rows[0]) - k - 1) for k, sign in enumerate(rows[0]) if sign]
        elif name == "rees_algebra":
            rows = [*map(list, identity(self._size)[:-1]), *([*row, 1] for row in rows)]
        elif name in ("vertices", "polyhedron") and any(
            row[-1] < 0 or name == "vertices" and not row[-1] for row in rows
        ):
            raise self._error("the last entry of a vertex, its denominator, must be positive", position)
        return [self._affine(name, row) for row in rows]

    def _rows(self, names: Collection[str]) -> list[Vector]:
        return [row for block in self._blocks if block.name in names for row in self._rows_of(block)]

    def _generators(self) -> list[Vector] | None:
        rows = self._rows(_GENERATORS) + [scaled(-1, line) for line in self._rows(_LINES)]
        if not rows and "extreme_rays" not in self._named:
            return None
        if not self._filled & {"vertices", "polyhedron", "polytope"}:
            return [*rows, unit(self._size + 1, 0)]
        return rows if any(row[0] for row in rows) else []

    def _restrict_to_lattice(self, P: Outline) -> None:
        if not self._filled & {*_LATTICES, "offset"}:
            return
        has_lines = self._filled & {"cone_and_lattice", "normalization"}
        rows = self._rows(_LATTICES | (_LINES if has_lines else set()))
        origin = [] if self._is_polytope else self._rows({"offset"}) or [unit(self._size + 1, 0)]
        equations, congruences = cones.lattice_constraints(rows + origin, self._size + 1)
        P.congruences += [] if "saturation" in self._filled else congruences
        P.equations += [row for row in equations if P.generators is None or not cones.vanishes(row, P.generators)]

    def _assumes_orthant(self, P: Outline) -> bool:
        if P.generators is not None or P.strict or self._named.keys() & _INEQUALITIES:
            return False
        if (position := self._contents.options.get("no_pos_orth_def")) is not None:
            cause = "Normaliz 3.11 assumes the orthant despite no_pos_orth_def; write inequalities 0, or nonnegative"
            raise self._error(cause, position)
        return True

    def _uncut(self) -> Outline:
        P = Outline(
            self._size,
            self._rows(_INEQUALITIES),
            self._rows({"equations", "inhom_equations"}),
            self._rows(_EXCLUDED),
            self._rows({"congruences", "inhom_congruences"}),
            self._generators(),
        )
        if self._assumes_orthant(P):
            P.inequalities += identity(self._size + 1)[1:]
        self._restrict_to_lattice(P)
        return P

    def _form(self, name: str) -> Vector:
        return self._rows({name})[0][1:]

    def outline(self) -> Outline:
        P, options = self._uncut(), self._contents.options
        if self._is_polytope or self._named.keys() & _INHOMOGENEOUS and "dehomogenization" not in self._filled:
            return P
        goals = sorted(options.keys() & GOALS_OF_A_GRADING, key=options.__getitem__)
        try:
            if "dehomogenization" in self._filled:
                position = self._named["dehomogenization"]
                return cones.dehomogenized(P, self._form("dehomogenization"))
            if "grading" in self._filled:
                position = self._named["grading"]
                return cones.of_degree_one(P, self._form("grading"), "nogradingdenom" not in options)
            if goals:
                position = options[goals[0]]
                if "nogradingdenom" in options and (P.congruences or P.generators and not P.is_hull()):
                    raise cones.Unfit("in a sublattice or a cut cone, NoGradingDenom needs the grading written out")
                return cones.of_degree_one(P, cones.implicit_grading(P), True)
        except cones.Unfit as error:
            raise self._error(str(error), position) from None
        return P

    def cone(self) -> Outline:
        """Return the set that no grading has cut; for a ``polytope``, the cone over it."""
        P = self._uncut()
        if "dehomogenization" in self._filled:
            raise self._error("a dehomogenized cone is a polyhedron", self._named["dehomogenization"])
        if not self._is_polytope:
            return P

        def raised(rows: list[Vector], kept: int = 0) -> list[Vector]:
            return [(0, *row[1 : len(row) - kept], row[0], *row[len(row) - kept :]) for row in rows]

        rays = [*raised(P.generators or []), unit(self._size + 2, 0)]
        ieqs, eqns, strict = map(raised, (P.inequalities, P.equations, P.strict))
        return Outline(self._size + 1, ieqs, eqns, strict, raised(P.congruences, 1), rays)


def cone_meant(contents: Contents) -> Outline:
    return _Reading(contents).cone()


def meaning(contents: Contents) -> Outline:
    return _Reading(contents).outline()
