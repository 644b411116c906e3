"""Run Sage's doctester on the files that are named. This module is also the namespace that the examples see."""

import sys
from importlib import import_module
from importlib.util import find_spec

_sage = import_module("sage.all" if find_spec("sage.all") else "sage.all__sagemath_polyhedra")
globals().update({name: value for name, value in vars(_sage).items() if not name.startswith("_")})

from sage_toric_short import *  # noqa: E402, F403

if __name__ == "__main__":
    from sage.doctest.control import DocTestController, DocTestDefaults

    # With force_lib, a module's private names do not leak into its examples.
    options = DocTestDefaults(environment="tests.doctests", force_lib=True, nthreads=2, optional={"sage"})
    sys.exit(DocTestController(options, sys.argv[1:]).run())
