"""Set algebra: its growth with the digits, its counts against barvinok, and the memory of a term."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from math import gcd
from random import Random
from time import perf_counter
from typing import Any

from sage_toric_short import LinearSystem, ShortToricIdeal, examples, short_generating_function
from sage_toric_short.vectors import Matrix, affine, identity

from .measure import Measurement, figure, measure, print_table, ratio, require_agreement
from .peers import Peers, isl_constraints, isl_variables

OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "intersection": lambda f, g: f & g,
    "union": lambda f, g: f | g,
    "difference": lambda f, g: f.difference(g),
    "substitution": lambda f, g: f.substitute_monomials(_map(f)),
    "projection": lambda f, g: f.project(_map(f)),
}


def _map(f: Any) -> Matrix:
    """Forget the last coordinate."""
    return identity(f.parent().ngens())[:-1]


def simplex(dimension: int, digits: int, size_digits: int, seed: int) -> LinearSystem:
    """Return a simplex around the origin, whose normals have so many digits."""
    random, scale = Random(f"{dimension} {digits} {seed}"), 10**digits
    normals = [[random.randrange(scale) + 2 * scale * (i == j) for j in range(dimension)] for i in range(dimension)]
    normals.append([-random.randrange(scale, 2 * scale) for _ in range(dimension)])
    sign = (-1) ** seed
    return LinearSystem(
        [[random.randrange(scale, 2 * scale) * 10**size_digits, *(sign * a for a in row)] for row in normals]
    )


def _whole(operation: Callable[[Any, Any], Any], P: Any, Q: Any) -> int:
    return len(operation(short_generating_function(P), short_generating_function(Q)).terms())


def _growth() -> Iterator[list[Any]]:
    for dimension, grows, digits in (
        (2, "size", 10),
        (3, "size", 10),
        (2, "size and slopes", 10),
        (3, "size and slopes", 1),
        (3, "size and slopes", 3),
    ):
        for name, operation in OPERATIONS.items():
            pairs = [
                [simplex(dimension, 2 if grows == "size" else d, d, seed) for seed in (0, 1)]
                for d in (digits, 10 * digits)
            ]
            short, long = (measure(partial(_whole, operation, *pair), 120) for pair in pairs)
            yield [name, dimension, grows, digits, short, long, ratio(long, short)]


def _against_barvinok(peers: Peers) -> Iterator[list[Any]]:
    for name, dimension, digits in (
        ("intersection", 4, 1),
        ("intersection", 3, 6),
        ("union", 4, 1),
        ("union", 3, 6),
        ("projection", 4, 1),
        ("projection", 3, 4),
    ):
        P, Q = (simplex(dimension, digits, 6, seed) for seed in (0, 1))
        variables, first, second = isl_variables(P), isl_constraints(P), isl_constraints(Q)
        kept, _, last = variables.rpartition(", ")
        text = {
            "intersection": f"[{variables}] : {first} and {second}",
            "union": f"[{variables}] : ({first}) or ({second})",
            "projection": f"[{kept}] : exists {last} : {first}",
        }[name]
        theirs = peers.barvinok(f"{{ {text} }}", 60)
        mine = measure(lambda P=P, Q=Q, name=name: OPERATIONS[name](*map(short_generating_function, (P, Q))).count())
        require_agreement(name, mine, theirs)
        yield [name, dimension, digits, theirs, mine, ratio(theirs, mine)]


def _apery_count(generators: list[int]) -> int:
    orthant = short_generating_function(LinearSystem(affine(identity(len(generators)))))
    semigroup = orthant.project([generators])
    return int(semigroup.difference(semigroup.parent().gen() ** generators[0] * semigroup).count())


def _apery_sets() -> Iterator[list[Any]]:
    for size, digits in (3, 7), (3, 30), (4, 7), (5, 4):
        random = Random(f"{size} {digits}")
        generators = [random.randrange(10 ** (digits - 1), 10**digits) for _ in range(size)]
        mine = measure(partial(_apery_count, generators), 60)
        require_agreement("an Apéry set", mine, Measurement(generators[0] // gcd(*generators), 0))
        yield [size, digits, mine]


def _million_terms() -> tuple[int, float]:
    """Count, from its terms alone, the function of the cube of side 2 in dimension 20."""
    cube = LinearSystem([[1, *(sign * (i == j) for j in range(20))] for i in range(20) for sign in (1, -1)])
    terms = short_generating_function(cube)._series.terms
    began = perf_counter()
    require_agreement("the cube", Measurement(terms.value_at_one(), 0), Measurement((3**20, 1), 0))
    return len(terms), perf_counter() - began


def _tables() -> int:
    fibre = ShortToricIdeal(examples.table_matrix(4, 4)).fiber([220, 215, 93, 64, 108, 286, 71, 127])
    return len({fibre.random_exponent() for _ in range(1000)})


def everything(peers: Peers) -> None:
    print_table(
        "Ten times the digits",
        ["operation", "dimension", "what grows", "digits", "time", "at ten times", "factor"],
        _growth(),
    )
    print_table("Counting sets", ["set", "dimension", "digits", "barvinok", "ours", "ratio"], _against_barvinok(peers))
    print_table("Counting an Apéry set", ["generators", "digits", "time"], _apery_sets())
    large = measure(_million_terms)
    terms, seconds = large.value
    each = figure(large.megabytes * 2**20 / terms)
    print(f"\n{terms} terms in dimension 20: {each} bytes each at the peak, counted in {figure(seconds)} s")
    print(f"1000 uniform 4×4 tables: {measure(_tables)} s")
