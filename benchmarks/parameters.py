"""Counts as functions of parameters, against barvinok. These times are of the processor, for both."""

from __future__ import annotations

import json
import subprocess
from collections.abc import Iterable, Iterator
from pathlib import Path
from random import Random
from statistics import geometric_mean
from typing import Any, NamedTuple

from sage.modules.free_module_element import vector
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_toric_short import LinearSystem, examples, integral_points_count, parametric_count, vector_partition_function

from .measure import FAILED, Measurement, figure, on_the_processor, print_table, ratio, require_agreement
from .peers import Peers, isl_constraints

PEER_LIMIT = 100
BARVINOK = """
import json, sys, time, islpy as isl
text, weight, points = json.load(sys.stdin)
domain, times = isl.Set(text), []
while len(times) < 7 and sum(times) < 1:
    summand = weight and isl.PwQPolynomial(weight).intersect_domain(domain)
    began = time.process_time()
    formula = summand.sum() if weight else domain.card()
    length = len(str(formula))
    times.append(time.process_time() - began)
values = []
for p in points:
    point = isl.Point.zero(formula.get_domain_space())
    for k, entry in enumerate(p):
        point = point.set_coordinate_val(isl.dim_type.param, k, isl.Val(str(entry)))
    values.append(str(formula.eval(point)))
print(json.dumps([values, length, sorted(times)[len(times) // 2]]))
"""


class Case(NamedTuple):
    """The answers are compared at the points."""

    name: str
    given: Any  # a system, or a set in isl's notation
    parameters: int
    points: list[list[int]]
    weight: Any = None
    has_peer: bool = True


def partitions(name: str, A: Any, has_peer: bool = True) -> Case:
    rows, random = [list(map(int, row)) for row in A], Random(0)
    k, n = len(rows), len(rows[0])
    ieqs = [[int(j == i + 1) for j in range(n + k + 1)] for i in range(n)]
    eqns = [[0, *row, *(-(j == i) for j in range(k))] for i, row in enumerate(rows)]
    solutions = [[random.randrange(1000) for _ in range(n)] for _ in range(3)]
    points = [[sum(a * b for a, b in zip(row, u)) for row in rows] for u in solutions]
    return Case(name, LinearSystem(ieqs, eqns), k, points, None, has_peer)


def roots(rank: int) -> list[list[int]]:
    return [[int(i <= k < j) for i in range(rank) for j in range(i + 1, rank + 1)] for k in range(rank)]


def _families() -> Iterator[Case]:
    yield partitions("Kostant's function of A4", roots(4))
    yield partitions("Kostant's function of A5", roots(5), has_peer=False)
    yield partitions("3×3 tables", examples.table_matrix(3, 3))
    yield partitions("a monomial curve, 6 columns", examples.monomial_curve([0, 1, 4, 6, 9, 11]))
    yield partitions("6 coins, up to 100", [[1, 5, 10, 25, 50, 100]])
    yield partitions("4 coins of 4 digits", [[1013, 2039, 3011, 4603]])
    i, j, k, n, m = PolynomialRing(QQ, 5, "x").gens()
    nest = [[0, 1, 0, 0, 0, 0], [0, -1, 2, 0, 0, 0], [0, 0, -1, 3, 0, 0], [0, -1, 0, -2, 1, 0], [0, 0, -3, -1, 0, 1]]
    points = [[100, 77], [5, 1000], [1000, 31]]
    yield Case("a loop nest, with a cubic weight", LinearSystem(nest), 2, points, i * j * k + n * j - m)
    for name, text in {
        "a triangular loop": "[i, j] : 0 <= i < n and i <= j < m",
        "a block-cyclic loop": "[i, j] : 0 <= j <= i < n and floor(i / 4) mod 8 = m mod 8",
        "cache lines": "[line] : exists i, j : 0 <= i < n and 0 <= j < m and line = floor((3i + 7j) / 4)",
        "a skewed and tiled stencil": "[T, I, t, i] : 0 <= t < n and 0 < i < m"
        " and 8T <= t < 8T + 8 and 8I <= i + 2t < 8I + 8",
        "a union of six triangles": "[i, j] : "
        + " or ".join(f"({k} <= i < n + {k} and {2 * k} <= j < m + i - {k})" for k in range(6)),
    }.items():
        yield Case(name, f"[n, m] -> {{ {text} }}", 2, points)


def _ours(case: Case) -> tuple[Measurement, int]:
    """Return the values with the time of the text, and its length."""

    def function() -> Any:
        return parametric_count(case.given, case.parameters, case.weight, threads=1)

    written = on_the_processor(lambda: len(function().isl()))
    C = function()
    return written._replace(value=written.value and [str(C(p)) for p in case.points]), written.value


def _barvinok(peers: Peers, case: Case) -> tuple[Measurement, int | str]:
    if not case.has_peer:
        return Measurement(None, 0), ""
    text, weight = case.given, None
    if not isinstance(text, str):
        names = [f"x{k}" for k in range(text.ambient_dim())]
        counted = len(names) - case.parameters
        space = f"[{', '.join(names[counted:])}] -> {{ [{', '.join(names[:counted])}]"
        text, weight = f"{space} : {isl_constraints(text)} }}", case.weight and f"{space} -> {case.weight} }}"
    command, question = [peers.barvinok_python, "-c", BARVINOK], json.dumps([text, weight, case.points])
    try:
        done = subprocess.run(command, input=question, capture_output=True, text=True, timeout=PEER_LIMIT)
    except subprocess.TimeoutExpired:
        return Measurement(None, PEER_LIMIT), ""
    if done.returncode:
        return FAILED, ""
    values, length, seconds = json.loads(done.stdout)
    return Measurement(values, seconds), length


def _compare(title: str, peers: Peers, cases: Iterable[Case]) -> None:
    ratios, shares = [], []

    def rows() -> Iterator[list[Any]]:
        for case in cases:
            (mine, length), (theirs, their_length) = _ours(case), _barvinok(peers, case)
            require_agreement(case.name, mine, theirs)
            if theirs.finished:
                shares.append((mine.seconds / (2 * theirs.seconds + 0.005), case.name))
                if theirs.seconds >= 0.1:
                    ratios.append(theirs.seconds / mine.seconds)
            peer, factor = (theirs, ratio(theirs, mine)) if case.has_peer else ("not run", "")
            yield [case.name, peer, mine, factor, mine.megabytes, their_length, length]

    print_table(title, ["function", "barvinok", "ours", "ratio", "MB", "its characters", "our characters"], rows())
    if ratios:
        mean = figure(geometric_mean(ratios))
        print(f"\nGeometric mean of the {len(ratios)} ratios where barvinok finishes in 0.1 s or more: {mean}")
    if shares:
        print(f"\nLargest share of twice barvinok's time plus 5 ms: {figure(max(shares)[0])}, on {max(shares)[1]}")


def _in_one_chamber() -> Iterator[list[Any]]:
    A, random = examples.table_matrix(4, 4), Random(0)
    for scale in 1, 10**6:
        centre = [scale * b for b in (2203, 2151, 937, 641, 1087, 2861, 713, 1271)]
        domain, points = vector_partition_function(A).chamber(centre)[0], []
        while len(points) < 1000:
            b = [int(entry) for entry in A * vector([random.randint(-3, 3) for _ in range(16)])]
            if (b := [p + q for p, q in zip(centre, b)]) in domain:
                points.append(b)
        tables = [examples.contingency_tables(b[:4], b[4:]) for b in points]
        counts = on_the_processor(lambda S=tables: [integral_points_count(T, threads=1) for T in S])
        values = on_the_processor(lambda B=points: list(map(vector_partition_function(A, threads=1), B)))
        require_agreement("4×4 tables", values, counts)
        yield [len(str(max(centre))), counts, values, ratio(counts, values)]


def one_chamber(_: Peers) -> None:
    header = ["digits of the margins", "1000 counts", "1000 values", "ratio"]
    print_table("4×4 tables in one chamber", header, _in_one_chamber())


def all_chambers(peers: Peers) -> None:
    _compare("All chambers, as isl's text", peers, _families())


def case_file(peers: Peers, path: Path) -> None:
    """A case has ``ieqs``, ``eqns``, ``parameters``, points ``at``, and may have a ``weight`` and a ``peer``."""

    def read(case: dict[str, Any]) -> Case:
        system = LinearSystem(case["ieqs"], case["eqns"])
        ring = PolynomialRing(QQ, system.ambient_dim(), "x")
        weight = ring({tuple(u): c for c, u in case["weight"]}) if case.get("weight") else None
        return Case(case["name"], system, case["parameters"], case["at"], weight, "peer" in case)

    _compare(path.name, peers, map(read, json.loads(path.read_text())))
