"""The text of formulas and of piecewise functions: for people, for LaTeX and for isl."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sage.misc.latex import latex as sage_latex
from sage.misc.latex import latex_variable_name

from .cells import Cell
from .domains import relation_text, shifted
from .function import Formulas

Pieces = Sequence[tuple[Cell, Formulas]]

# With no more different floors than these, isl reads a plain sum at once.
_MOST_FLAT_FLOORS = 6
_ISL_WORDS = frozenset(
    [
        "and",
        "ceil",
        "ceild",
        "exists",
        "false",
        "floor",
        "floord",
        "implies",
        "infinity",
        "infty",
        "max",
        "min",
        "mod",
        "nan",
        "not",
        "or",
        "rat",
        "true",
    ]
)


def latex_names(names: Sequence[str]) -> tuple[str, ...]:
    return tuple(map(latex_variable_name, names))


def _finite_text(formulas: Formulas, names: Sequence[str], latex: bool) -> str:
    own = [names[k] for k in formulas.variables]
    texts = []
    for scalar, formula in formulas.parts:
        text = formula.text(own, latex)
        if scalar is not None and scalar != 1:
            text = rf"\left({sage_latex(scalar)}\right) \left({text}\right)" if latex else f"({scalar})*({text})"
        texts.append(text)
    return " + ".join(texts) or "0"


def formula_text(formulas: Formulas, names: Sequence[str], latex: bool = False) -> str:
    infinity = r"+\infty" if latex else "+Infinity"
    if formulas.is_infinite:
        return infinity
    finite = _finite_text(formulas, names, latex)
    if not formulas.witnesses:
        return finite
    own = [names[k] for k in formulas.variables]
    condition = (r" \text{ or } " if latex else " or ").join(f"{w.text(own, latex)} > 0" for w in formulas.witnesses)
    if latex:
        return rf"\left({infinity} \text{{ if }} {condition} \text{{, else }} {finite}\right)"
    return f"({infinity} if {condition} else {finite})"


def piecewise_text(pieces: Pieces, names: tuple[str, ...]) -> str:
    lines = [(formula_text(formulas, names), cell.domain.tightened().text(names)) for cell, formulas in pieces]
    head = f"({', '.join(names)}) |-->"
    if not lines or not lines[0][1]:
        return f"{head} {lines[0][0] if lines else 0}"
    return "\n  ".join([head, *(f"{formula}  if {domain}" for formula, domain in lines), "0  otherwise"])


def piecewise_latex(pieces: Pieces, names: tuple[str, ...]) -> str:
    names = latex_names(names)
    lines = [
        (formula_text(formulas, names, True), cell.domain.tightened().text(names, True)) for cell, formulas in pieces
    ]
    head = rf"\left({', '.join(names)}\right) \mapsto"
    if not lines or not lines[0][1]:
        return f"{head} {lines[0][0] if lines else 0}"
    cases = "".join(rf"{formula} & \text{{if }} {domain} \\ " for formula, domain in lines)
    return rf"{head} \begin{{cases}} {cases}0 & \text{{otherwise}} \end{{cases}}"


def is_isl_name(name: str) -> bool:
    return name.isascii() and name.isidentifier() and name.lower() not in _ISL_WORDS


def require_isl_names(names: Sequence[str]) -> None:
    for name in names:
        if not is_isl_name(name):
            raise ValueError(f"isl cannot read the name {name!r}; give the parameters other names")


def _where_infinite(cell: Cell, names: tuple[str, ...]) -> str:
    """Return the condition that an unbounded summand has a lattice point."""
    prefix = "e" * (1 + max(map(len, names), default=0))
    conditions = []
    for (family, _, shift, _), _ in cell.members:
        if family.is_unbounded:
            rows = shifted(family.bounded_rows(), shift)
            hidden = tuple(f"{prefix}{k}" for k in range(max(map(len, rows), default=0) - len(names) - 1))
            parts = [relation_text(row, ">=", names + hidden) for row in rows]
            text = " and ".join(filter(None, [*parts, family.support.text(names)])) or "true"
            conditions.append(f"(exists {', '.join(hidden)} : {text})" if hidden else f"({text})")
    return f"({' or '.join(conditions)})"


def _isl_formula(formulas: Formulas, names: tuple[str, ...]) -> str:
    if formulas.floor_count <= _MOST_FLAT_FLOORS:
        return f"({_finite_text(formulas, names, False)})"
    [(_, formula)] = formulas.parts
    return formula.nested_text([names[k] for k in formulas.variables])


def isl_text(pieces: Pieces, names: tuple[str, ...], pause: Callable[[], None]) -> str:
    parts = []

    def add(formula: str, *conditions: str) -> None:
        domain = " and ".join(filter(None, conditions))
        parts.append(f"{formula} : {domain}" if domain else formula)

    for cell, formulas in pieces:
        pause()
        domain, finite = cell.domain.tightened().text(names), _isl_formula(formulas, names)
        if formulas.is_infinite:
            add("infty", domain)
        elif formulas.witnesses:
            condition = _where_infinite(cell, names)
            add("infty", domain, condition)
            if formulas.parts:
                add(finite, domain, f"not {condition}")
        else:
            add(finite, domain)
    return (f"[{', '.join(names)}] -> " if names else "") + f"{{ {'; '.join(parts) or 0} }}"
