"""The command line. It parses its arguments before Sage starts, so that ``--help`` is quick."""

from __future__ import annotations

import argparse
import os
import sys
from importlib import import_module
from pathlib import Path

_EPILOG = """\
commands:
  count      the number of lattice points of a polyhedron
  ehrhart    the Ehrhart series of a polytope
  volume     its exact volume
  parametric its count as a function of parameters, in isl's notation
  groebner   the reduced Groebner basis of a matrix's or a lattice's ideal
  graver     its Graver basis
  markov     a Markov basis: a minimal one, if the fibres are finite
  hilbert    the Hilbert basis of a cone

A polyhedron is a file of LattE, cdd (.ine, .ext), Normaliz (.in) or PolyLib
(.polylib, and the default for parametric). count and parametric also take a set
in isl's notation (.isl).
A basis is of a 4ti2 project, given by its name or any of its files: NAME.mat or
NAME.lat, with NAME.cost and NAME.sign. Ties of a cost are broken by lex, or with
--order 4ti2 as 4ti2 breaks them. hilbert also takes NAME.rel, or a cone's file.
A basis is printed in 4ti2's format or, beyond 10^6 elements, as its size and its
short rational function.

examples:
  toric-short count magic.latte --checkpoint magic.state
  toric-short volume election.in --measure induced_lattice
  toric-short parametric loops.polylib --names n,m
  toric-short groebner curve.mat --order lex > curve.gro
  toric-short groebner knapsack --order 4ti2
"""

# The commands that each option is for.
_SERVED = {
    "order": ["groebner"],
    "format": ["count", "ehrhart", "volume", "parametric", "hilbert"],
    "checkpoint": ["count", "ehrhart", "volume"],
    "measure": ["volume"],
    "parameters": ["parametric"],
    "names": ["parametric"],
}


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        print(parser.prog, import_module("sage_toric_short").__version__)
        parser.exit()


def _arguments(words: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="toric-short",
        description="Count lattice points, and find bases of toric ideals, exactly.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    commands = ["count", "ehrhart", "volume", "parametric", "groebner", "graver", "markov", "hilbert"]
    parser.add_argument("command", choices=commands, metavar="COMMAND", help=", ".join(commands))
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument(
        "--order", help="for groebner: lex, deglex or degrevlex (the default), which override a .cost; or 4ti2"
    )
    parser.add_argument(
        "--format", help="latte, latte-vrep, cdd, normaliz, polylib or isl, if the file's name does not tell"
    )
    parser.add_argument(
        "--measure", help="for volume: ambient (the default), induced, induced_rational or induced_lattice"
    )
    parser.add_argument("--parameters", type=int, metavar="K", help="for parametric: the last K coordinates are fixed")
    parser.add_argument("--names", help="for parametric: the names of the parameters, with commas")
    parser.add_argument("--threads", type=int, metavar="N", help="by default one for each core")
    parser.add_argument(
        "--checkpoint", type=Path, metavar="PATH", help="record a count, a series or a volume here, and resume it"
    )
    parser.add_argument("--json", action="store_true", help="print JSON, with every integer as a decimal string")
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version")
    arguments = parser.parse_args(words)
    for option, served in _SERVED.items():
        if getattr(arguments, option) is not None and arguments.command not in served:
            parser.error(f"--{option} is for {' and '.join(served)} only")
    return arguments


def main(words: list[str] | None = None) -> int:
    arguments = _arguments(words)
    try:
        from . import _sage  # noqa: F401
        from .formats.commands import output_of

        sys.stdout.write(output_of(arguments))
        sys.stdout.flush()
        return 0
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python reports it again as it exits
        return 141
    except KeyboardInterrupt:
        status, cause = 130, "interrupted"
    except MemoryError:
        status, cause = 1, "out of memory"
    except OSError as error:
        status, cause = 1, f"{error.filename}: {error.strerror}" if error.filename else str(error)
    except (ImportError, TypeError, ValueError) as error:
        status, cause = 1, str(error)
    print(f"toric-short: {cause}", file=sys.stderr)
    return status


if __name__ == "__main__":
    sys.exit(main())
