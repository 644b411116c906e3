"""Series of polytopes with few vertices or many facets, beside Normaliz. Both are timed by the processor's clock."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import partial
from itertools import combinations, product
from math import lcm
from pathlib import Path
from random import Random
from statistics import geometric_mean
from typing import Any

import PyNormaliz
from sage.combinat.posets.poset_examples import posets
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.geometry.polyhedron.library import polytopes
from sage.graphs.digraph_generators import digraphs
from sage.graphs.graph_generators import graphs
from sage.matroids.constructor import Matroid
from sage.rings.rational_field import QQ

from sage_toric_short import ConvexHull, LinearSystem, ehrhart_series, integral_points_count

from .measure import Measurement, figure, on_the_processor, print_table, ratio, require_agreement
from .peers import Peers

PEER_LIMIT, OWN_LIMIT = 30, 120
HUNT_LIMIT = 4


def _polytope(case: dict[str, Any]) -> Any:
    return ConvexHull(case["points"]) if "points" in case else LinearSystem(case["ieqs"], case["eqns"])


def _normaliz(case: dict[str, Any]) -> Any:
    PyNormaliz.NmzSetNumberOfNormalizThreads(1)
    if "points" in case:
        top, degrees, shift = PyNormaliz.NmzResult(PyNormaliz.NmzCone(polytope=case["points"]), "HilbertSeries")
    else:
        blocks = {"inhom_inequalities": case["ieqs"], "inhom_equations": case["eqns"]}
        rows = {name: [[*row[1:], row[0]] for row in block] for name, block in blocks.items() if block}
        top, degrees, shift = PyNormaliz.NmzResult(PyNormaliz.NmzCone(**rows), "EhrhartSeries")
    t = QQ["t"].gen()
    return QQ["t"](top) * t**shift / QQ["t"].prod(1 - t**degree for degree in degrees)


def _ours(case: dict[str, Any]) -> Measurement:
    return on_the_processor(lambda: ehrhart_series(_polytope(case), threads=1), OWN_LIMIT)


def _compared(case: dict[str, Any], limit: float) -> tuple[Measurement, Measurement]:
    """Both programs start from the same lists."""
    mine = _ours(case)
    theirs = on_the_processor(partial(_normaliz, case), limit)
    require_agreement(case["name"], mine, theirs)
    return theirs, mine


def _share(theirs: Measurement, mine: Measurement) -> float:
    return mine.seconds / (2 * theirs.seconds + 0.005)


def _report(title: str, cases: list[dict[str, Any]]) -> None:
    pairs = {}

    def rows() -> Iterator[list[Any]]:
        for case in cases:
            theirs, mine = pairs[case["name"]] = _compared(case, PEER_LIMIT)
            yield [case["name"], theirs, mine, ratio(theirs, mine), mine.megabytes]

    print_table(title, ["polytope", "Normaliz", "ours", "ratio", "MB"], rows())
    slow = [theirs.seconds / mine.seconds for theirs, mine in pairs.values() if theirs.seconds >= 0.1]
    print(f"\nGeometric mean of the {len(slow)} ratios with Normaliz at 0.1 s or more: {figure(geometric_mean(slow))}")
    worst = max(pairs, key=lambda name: _share(*pairs[name]))
    print(f"Largest share of twice Normaliz's time plus 5 ms: {figure(_share(*pairs[worst]))}, on {worst}")


def _cloud(points: int, dimension: int, low: int, high: int) -> list[list[int]]:
    random = Random(points)
    return [[random.randint(low, high) for _ in range(dimension)] for _ in range(points)]


def _cross(dimension: int) -> list[list[int]]:
    return [[sign * (i == j) for j in range(dimension)] for i in range(dimension) for sign in (1, -1)]


def families(peers: Peers) -> None:
    cuts = [[int(side[i] != side[j]) for i, j in combinations(range(5), 2)] for side in product((0, 1), repeat=5)]
    by_points = {
        "cross-polytope, dimension 9": _cross(9),
        "cross-polytope, dimension 14": _cross(14),
        "cuts of 5 nodes": cuts,
        "cyclic polytope, 12 points in dimension 4": [[t**k for k in range(1, 5)] for t in range(12)],
        "16 points in [-3, 3]^6": _cloud(16, 6, -3, 3),
        "40 points in [-3, 3]^7": _cloud(40, 7, -3, 3),
        "12 points in [-200, 200]^4": _cloud(12, 4, -200, 200),
        "5000 points in [-30, 30]^3": _cloud(5000, 3, -30, 30),
        "40 points in {0, 1}^12": _cloud(40, 12, 0, 1),
    }
    facets = [[1, *signs] for signs in product((1, -1), repeat=10)]
    by_rows = {"name": "cross-polytope, by its 1024 facets", "ieqs": facets, "eqns": []}
    _report("Ehrhart series of hulls", [*({"name": k, "points": v} for k, v in by_points.items()), by_rows])
    print_table("Memory of a triangulation", ["polytope", "simplices", "series", "MB", "count", "MB"], _memory())


def _memory() -> Iterator[list[Any]]:
    """Each simplex of a cross-polytope, triangulated by its vertices, has twice the least volume."""
    for dimension in 12, 16, 20, 24:
        hull = ConvexHull(_cross(dimension))
        row = [f"cross-polytope, dimension {dimension}", 2 ** (dimension - 1)]
        for question, polytope in (ehrhart_series, hull), (integral_points_count, 10**6 * hull):
            mine = on_the_processor(partial(question, polytope, threads=1, algorithm="triangulation"), OWN_LIMIT)
            row += [mine, mine.megabytes]
        yield row


def _sages_polytopes() -> Iterator[tuple[str, Any]]:
    for name in "twenty_four_cell", "cuboctahedron", "Gosset_3_21", "Kirkman_icosahedron", "rhombic_dodecahedron":
        yield name, getattr(polytopes, name)()
    for name, sizes in (
        ("cross_polytope", [[4], [7], [10]]),
        ("hypercube", [[4], [6], [8]]),
        ("simplex", [[5], [20], [50]]),
        ("cyclic_polytope", [[2, 100], [3, 30], [4, 10], [5, 8]]),
        ("permutahedron", [[4], [5], [6]]),
        ("hypersimplex", [[6, 3], [9, 4], [14, 2]]),
        ("Birkhoff_polytope", [[3], [4]]),
    ):
        for size in sizes:
            yield f"{name}({', '.join(map(str, size))})", getattr(polytopes, name)(*size)
    for count in 5, 8:
        yield f"zonotope of {count} vectors", polytopes.parallelotope(_cloud(count, 4, -2, 2))
    nets = {
        "K5": graphs.CompleteGraph(5),
        "K8": graphs.CompleteGraph(8),
        "C11": graphs.CycleGraph(11),
        "Petersen": graphs.PetersenGraph(),
        "K4,5": graphs.CompleteBipartiteGraph(4, 5),
        "3×4 grid": graphs.Grid2dGraph(3, 4),
    }
    for name, graph in nets.items():
        yield f"edge polytope, {name}", polytopes.edge_polytope(graph)
        yield f"symmetric edge polytope, {name}", polytopes.symmetric_edge_polytope(graph)
    for nodes in 5, 7:
        yield f"flow polytope, {nodes} nodes", digraphs.TransitiveTournament(nodes).flow_polytope()
    orders = {
        "Boolean lattice 3": posets.BooleanLattice(3),
        "3×4 grid": posets.ProductOfChains([3, 4]),
        "crown 5": posets.Crown(5),
        "divisors of 120": posets.DivisorLattice(120),
    }
    for name, order in orders.items():
        yield f"order polytope, {name}", order.order_polytope()
        yield f"chain polytope, {name}", order.chain_polytope()
    for name, graph in (
        ("K4", graphs.CompleteGraph(4)),
        ("K3,3", graphs.CompleteBipartiteGraph(3, 3)),
        ("K5", nets["K5"]),
    ):
        matroid = Matroid(graph)
        yield f"matroid polytope, {name}", matroid.matroid_polytope()
        yield f"independence polytope, {name}", matroid.independence_matroid_polytope()
    yield "60 points in [-4, 4]^5", Polyhedron(_cloud(60, 5, -4, 4))


def _integers(rows: Any) -> list[list[int]]:
    return [list(map(int, row)) for row in rows]


def hunt(peers: Peers) -> None:
    """Look for losses among Sage's own polytopes: as Sage has them, by their vertices alone and by their rows alone."""
    results = {}

    def rows() -> Iterator[list[Any]]:
        for name, P in _sages_polytopes():
            P = lcm(*(int(entry.denominator()) for vertex in P.vertices() for entry in vertex)) * P
            vertices = _integers(P.vertices_list())
            by_points = {"name": name, "points": vertices}
            by_rows = {"name": name, "ieqs": _integers(P.inequalities_list()), "eqns": _integers(P.equations_list())}
            theirs, mine = _compared(by_points, HUNT_LIMIT)
            direct = on_the_processor(partial(ehrhart_series, P, threads=1), OWN_LIMIT)
            require_agreement(name, direct, mine)
            pairs = (theirs, direct), (theirs, mine), _compared(by_rows, HUNT_LIMIT)
            results.update({f"{name}, {how}": pair for how, pair in zip(("Sage's", "vertices", "rows"), pairs)})
            yield [name, theirs, direct, mine, *pairs[2], max(_share(*pair) for pair in pairs)]

    header = [
        "polytope",
        "Normaliz, vertices",
        "ours, Sage's",
        "ours, vertices",
        "Normaliz, rows",
        "ours, rows",
        "share",
    ]
    print_table("Sage's polytopes", header, rows())
    slowdowns = {name: mine.seconds / theirs.seconds for name, (theirs, mine) in results.items()}
    worst, fullest = max(slowdowns, key=slowdowns.get), max(results, key=lambda name: _share(*results[name]))
    print(f"\nSlower on {sum(value > 1 for value in slowdowns.values())} of {len(results)}")
    print(f"Worst ratio: {figure(slowdowns[worst])} times Normaliz's {results[worst][0]} s, on {worst}")
    print(f"Largest share of twice Normaliz's time plus 5 ms: {figure(_share(*results[fullest]))}, on {fullest}")
    print(f"Geometric mean of the ratios: {figure(1 / geometric_mean(slowdowns.values()))}")


def case_file(peers: Peers, path: Path) -> None:
    """Series, beside Normaliz if they have a peer; or counts of hulls, beside its series before the dilation."""
    cases = json.loads(path.read_text())
    if "count" not in cases[0]:
        _report(path.name, [case for case in cases if case.get("peer")])
        alone = ([case["name"], _ours(case)] for case in cases if not case.get("peer"))
        return print_table("With no peer", ["polytope", "ours"], alone)

    def rows() -> Iterator[list[Any]]:
        for case in (case for case in cases if "points" in case):
            mine = on_the_processor(lambda case=case: integral_points_count(_polytope(case), threads=1), OWN_LIMIT)
            require_agreement(case["name"], mine, Measurement(case["count"], 0))
            if "factor" not in case:
                yield [case["name"], "", mine, ""]
                continue
            small = {"points": [[entry // case["factor"] for entry in point] for point in case["points"]]}
            theirs = on_the_processor(partial(_normaliz, small), PEER_LIMIT)
            yield [case["name"], theirs, mine, _share(theirs, mine)]

    print_table(path.name, ["hull", "Normaliz's series", "our count", "share"], rows())
