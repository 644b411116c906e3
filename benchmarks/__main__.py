"""Run the benchmarks and print their tables, in reStructuredText."""

import argparse
import sys
from pathlib import Path

from . import (
    bases,
    calculus,
    counting,
    frontier,
    hulls,
    many_variables,
    parameters,
    progress,
    scaling,
    semigroups,
    series,
    weights,
)
from .peers import Peers

SUITES = {
    "counting": counting.families,
    "bases": bases.against_4ti2,
    "ranks": bases.by_rank,
    "random-bases": bases.on_random_matrices,
    "hilbert": semigroups.hilbert_bases,
    "frobenius": semigroups.frobenius_numbers,
    "calculus": calculus.everything,
    "series": series.against_normaliz,
    "hulls": hulls.families,
    "hunt": hulls.hunt,
    "variables": many_variables.everything,
    "parameters": parameters.all_chambers,
    "chamber": parameters.one_chamber,
    "weights": weights.everything,
    "progress": progress.errors,
    "scaling": scaling.everything,
}
ON_CASES = {
    "cases": counting.case_file,
    "hull-cases": hulls.case_file,
    "parameter-cases": parameters.case_file,
    "weight-cases": weights.case_file,
}
ON_REQUEST = {**ON_CASES, "frontier": frontier.estimates}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("suites", nargs="*", help=f"of {', '.join(SUITES)} (the default), {', '.join(ON_REQUEST)}")
    parser.add_argument("--barvinok", default=sys.executable, help="a Python that has islpy-barvinok")
    parser.add_argument("--cases", type=Path, help="a JSON list of polytopes, each with its name and its answer")
    options = parser.parse_args()
    for name in options.suites or SUITES:
        suite = {**SUITES, **ON_REQUEST}.get(name) or parser.error(f"there is no suite {name}")
        if name in ON_CASES:
            suite(Peers(options.barvinok), options.cases or parser.error(f"{name} needs --cases"))
        else:
            suite(Peers(options.barvinok))


if __name__ == "__main__":
    main()
