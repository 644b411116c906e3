"""
Asking isl for a set as disjoint polyhedra. It needs neither Sage nor this package, so it also runs as a program.

A part is ``(variables, floors, inequalities, equations)``. Its rows are in 1, the variables, the floors and then the
parameters; the variables and the parameters determine the floors.
"""

from __future__ import annotations

import pickle
import sys
from typing import Any

Rows = tuple[tuple[int, ...], ...]
Part = tuple[int, int, Rows, Rows]


def _part(isl: Any, basic: Any) -> Part:
    kind = isl.dim_type
    variables, floors, parameters = (basic.dim(k) for k in (kind.set, kind.div, kind.param))

    def rows(matrix: Any) -> list[tuple[int, ...]]:
        columns = range(matrix.cols())
        return [tuple(matrix.get_element_val(i, j).to_python() for j in columns) for i in range(matrix.rows())]

    order = kind.cst, kind.set, kind.div, kind.param
    inequalities = rows(basic.inequalities_matrix(*order))
    # isl may leave out the bounds that a floor has by its definition.
    for number in range(floors):
        quotient = basic.get_div(number)
        denominator = quotient.get_denominator_val()
        entries = [quotient.get_constant_val()]
        for k, count in (kind.in_, variables), (kind.div, floors), (kind.param, parameters):
            entries += [quotient.get_coefficient_val(k, i) for i in range(count)]
        remainder = [entry.mul(denominator).to_python() for entry in entries]
        remainder[1 + variables + number] -= denominator.to_python()
        inequalities += [tuple(remainder), (denominator.to_python() - 1 - remainder[0], *(-c for c in remainder[1:]))]
    return variables, floors, tuple(dict.fromkeys(inequalities)), tuple(rows(basic.equalities_matrix(*order)))


def disjoint_parts(text: str, most_operations: int = 0) -> list[Part]:
    """With a limit on its operations, isl gives up by raising its error."""
    import islpy as isl

    context = isl.Context()
    context.set_max_operations(most_operations)
    whole = isl.UnionSet.read_from_str(context, text)
    sets: list[Any] = []
    whole.foreach_set(sets.append)
    parts = []
    for points in sets:
        points = points.from_params() if points.is_params() else points
        disjoint = points.coalesce().compute_divs().make_disjoint()
        parts += [_part(isl, basic) for basic in disjoint.get_basic_sets()]
    return parts


if __name__ == "__main__":
    pickle.dump(disjoint_parts(sys.stdin.buffer.read().decode()), sys.stdout.buffer)
