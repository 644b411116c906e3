"""Sums beside barvinok, integrals beside LattE and volumes beside Normaliz, all by the processor's clock."""

from __future__ import annotations

import json
import resource
import signal
import subprocess
from collections.abc import Iterator
from functools import partial
from math import ceil
from pathlib import Path
from random import Random
from statistics import geometric_mean
from tempfile import TemporaryDirectory
from typing import Any

import PyNormaliz
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_toric_short import (
    ConvexHull,
    LinearSystem,
    examples,
    integral_points_sum,
    polytope_integral,
    polytope_volume,
    write_polyhedron,
)
from sage_toric_short.toric.four_ti_two import programs

from .measure import FAILED, Measurement, figure, measure, on_the_processor, print_table, ratio, require_agreement
from .peers import Peers, isl_constraints, isl_variables

Case = dict[str, Any]  # a name; points, or ieqs and eqns; and a weight, as its coefficients with their exponents

PEER_LIMIT, OWN_LIMIT = 60, 60
BARVINOK = """
import resource, sys, islpy
weight = islpy.PwQPolynomial(sys.stdin.read())
clock = lambda: sum(resource.getrusage(resource.RUSAGE_SELF)[:2])
began = clock()
total = weight.sum()
print(total.eval(islpy.Point.zero(total.get_domain_space())), clock() - began)
"""


def _program(command: list[Any], limit: int, **options: Any) -> Measurement:
    """Return its output. The processor's clock times it, and stops it."""

    def set_limits() -> None:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (limit, limit + 1))

    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=set_limits, **options)
    if done.returncode:
        return Measurement(None, limit) if done.returncode == -signal.SIGXCPU else FAILED
    return Measurement(done.stdout, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)


def _polytope(case: Case) -> Any:
    return ConvexHull(case["points"]) if "points" in case else LinearSystem(case["ieqs"], case["eqns"])


def _weight(case: Case) -> Any:
    ring = PolynomialRing(QQ, len(case["weight"][0][1]), "x")
    return sum(c * ring.monomial(*exponents) for c, exponents in case["weight"])


def _sums(peers: Peers, case: Case) -> tuple[Measurement, Measurement]:
    system, f = _polytope(case), _weight(case)
    terms = ("*".join([f"({c})", *(f"x{k}^{m}" for k, m in enumerate(a) if m)]) for c, a in case["weight"])
    text = f"{{ [{isl_variables(system)}] -> {' + '.join(terms)} : {isl_constraints(system)} }}"

    def barvinok() -> Measurement:
        done = _program([peers.barvinok_python, "-c", BARVINOK], PEER_LIMIT, input=text)
        return Measurement(QQ(done.value.split()[0]), float(done.value.split()[1])) if done.finished else done

    mine = on_the_processor(lambda: integral_points_sum(_polytope(case), f, threads=1), OWN_LIMIT)
    return measure(barvinok, patience=0.5, stops_itself=True), mine


def _integrals(_: Peers, case: Case) -> tuple[Measurement, Measurement]:
    """LattE has two methods, of which the faster counts."""
    f = _weight(case)

    def latte(method: str, limit: int) -> Measurement:
        command = [Path(programs()[1]).with_name("integrate"), "--valuation=integrate", method, "--monomials=f", "p"]
        done = _program(command, limit, cwd=folder)
        if not done.finished:
            return done
        _, found, rest = done.value.partition("Answer:")
        return Measurement(QQ(rest.split()[0]), done.seconds) if found else FAILED

    with TemporaryDirectory() as folder:
        write_polyhedron(_polytope(case), Path(folder, "p"), "latte")
        Path(folder, "f").write_text(json.dumps(case["weight"], separators=(",", ":")))
        first = measure(partial(latte, "--triangulate", PEER_LIMIT), patience=0.5, stops_itself=True)
        limit = ceil(min(PEER_LIMIT, first.seconds))
        second = measure(partial(latte, "--cone-decompose", limit), patience=0.5, stops_itself=True)
    mine = on_the_processor(lambda: polytope_integral(_polytope(case), f, threads=1), OWN_LIMIT)
    return second if second.finished and second.seconds < first.seconds else first, mine


def _volumes(_: Peers, case: Case) -> tuple[Measurement, Measurement]:
    def normaliz() -> Any:
        PyNormaliz.NmzSetNumberOfNormalizThreads(1)
        if "points" in case:
            cone = PyNormaliz.NmzCone(polytope=case["points"])
        else:
            blocks = {"inequalities": case["ieqs"], "equations": case["eqns"]}
            grading = [[1] + [0] * (len(case["ieqs"][0]) - 1)]
            cone = PyNormaliz.NmzCone(grading=grading, **{name: rows for name, rows in blocks.items() if rows})
        PyNormaliz.NmzCompute(cone, ["Volume", "NoGradingDenom"])
        return QQ(tuple(PyNormaliz.NmzResult(cone, "Volume")))

    mine = on_the_processor(lambda: polytope_volume(_polytope(case), "induced_lattice", threads=1), OWN_LIMIT)
    return on_the_processor(normaliz, PEER_LIMIT), mine


_CONTESTS = {"barvinok": _sums, "LattE": _integrals, "Normaliz": _volumes}


def _report(peers: Peers, title: str, peer: str, cases: list[Case]) -> None:
    pairs = {}

    def rows() -> Iterator[list[Any]]:
        for case in cases:
            theirs, mine = pairs[case["name"]] = _CONTESTS[peer](peers, case)
            require_agreement(case["name"], mine, theirs)
            yield [case["name"], theirs, mine, "" if theirs == FAILED else ratio(theirs, mine)]

    print_table(title, ["input", peer, "ours", "ratio"], rows())
    slow = [theirs.seconds / mine.seconds for theirs, mine in pairs.values() if 0.1 <= theirs.seconds < FAILED.seconds]
    shares = {name: mine.seconds / (2 * theirs.seconds + 0.005) for name, (theirs, mine) in pairs.items()}
    if slow:
        print(
            f"\nGeometric mean of the {len(slow)} ratios with {peer} at 0.1 s or more: {figure(geometric_mean(slow))}"
        )
    worst = max(shares, key=shares.__getitem__)
    print(f"Largest share of twice {peer}'s time plus 5 ms: {figure(shares[worst])}, on {worst}")


def _case(name: str, system: Any, *monomials: dict[int, int]) -> Case:
    """The rows are those of the closure."""
    ieqs, eqns = system.inequalities() + system.strict_inequalities(), system.equations()
    weight = [[1, [monomial.get(k, 0) for k in range(system.ambient_dim())]] for monomial in monomials]
    rows = {key: [list(map(int, row)) for row in block] for key, block in (("ieqs", ieqs), ("eqns", eqns))}
    return {"name": name, **rows, "weight": weight}


def _box(dimension: int, side: int, cuts: int = 0, equations: Any = (), rows: Any = ()) -> Any:
    random = Random(dimension)
    units = [[int(i == j) for j in range(dimension)] for i in range(dimension)]
    rows = [*rows] + [[0, *unit] for unit in units] + [[side, *(-a for a in unit)] for unit in units]
    rows += [[side * random.randint(2, 9), *(random.randint(-5, 5) for _ in units)] for _ in range(cuts)]
    return LinearSystem(rows, equations)


def _cloud(points: int, dimension: int, radius: int) -> Case:
    random = Random(points)
    cloud = [[random.randint(-radius, radius) for _ in range(dimension)] for _ in range(points)]
    return {"name": f"{points} points in [-{radius}, {radius}]^{dimension}", "points": cloud}


def sums(peers: Peers) -> None:
    cases = [
        _case("cut square, x^30 y^30", _box(2, 10**6, 3), {0: 30, 1: 30}),
        _case("cut cube, x^8 y^8 z^8", _box(3, 10**6, 3), {0: 8, 1: 8, 2: 8}),
        _case("cube with x + y ≥ z, x^20 y^20 z^20", _box(3, 10**6, rows=[[0, 1, 1, -1]]), {0: 20, 1: 20, 2: 20}),
        _case("cut box, dimension 4, degree 6", _box(4, 10**6, 3), {0: 2, 1: 1, 3: 3}, {2: 4}),
        _case("knapsack of 5 items, degree 3", examples.knapsack([14, 30, 36, 39, 54], 10**6), {0: 1, 1: 1, 4: 1}),
    ]
    _report(peers, "Sums of a polynomial", "barvinok", cases)


def integrals(peers: Peers) -> None:
    cases = [
        _case("cut square, x^100 y^100", _box(2, 1, 3), {0: 100, 1: 100}),
        _case("cut cube, x^300", _box(3, 1, 3), {0: 300}),
        _case("cut box, dimension 4, degree 20", _box(4, 1, 3), {0: 8, 1: 4, 3: 8}, {2: 5}),
        _case("cut box, dimension 6, degree 6", _box(6, 1, 3), {0: 2, 1: 1, 3: 3}, {2: 4}),
    ]
    _report(peers, "Integrals of a polynomial", "LattE", cases)


def volumes(peers: Peers) -> None:
    others = [(0, 1), (0, 2), (0, 3)]
    cases = [
        _cloud(40, 7, 100),
        _case("cut box, dimension 12", _box(12, 1, 3)),
        _case("hypersimplex (16, 6)", _box(16, 1, 0, [[-6, *[1] * 16]])),
        _case("5×5 magic squares", examples.magic_squares(5)),
        _case("4 candidates, a Condorcet winner who leads the poll", examples.elections(4, others, others)),
    ]
    _report(peers, "Volumes", "Normaliz", cases)


def everything(peers: Peers) -> None:
    for suite in sums, integrals, volumes:
        suite(peers)


def case_file(peers: Peers, path: Path) -> None:
    cases = json.loads(path.read_text())
    _report(peers, path.name, next(peer for peer in _CONTESTS if peer.lower() == cases[0]["peer"]), cases)
