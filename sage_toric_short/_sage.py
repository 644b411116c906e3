"""Private: starts Sage. A monolithic Sage's modules cannot be imported before ``sage.all``; passagemath's can."""

from importlib import import_module
from importlib.util import find_spec

if find_spec("sage") is None:
    raise ImportError(
        "sage_toric_short needs Sage: install it with `sage -pip install`, or with its [passagemath] extra"
    )
if find_spec("sage.all") is not None:
    import_module("sage.all")
