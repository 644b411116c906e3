"""Private: starts Sage. Its modules import each other in circles, so the first import must be the right one."""

from importlib import import_module
from importlib.util import find_spec

if find_spec("sage") is None:
    raise ImportError(
        "sage_toric_short needs Sage: install it with `sage -pip install`, or with its [passagemath] extra"
    )
import_module("sage.structure.element" if find_spec("sage.all") is None else "sage.all")
