"""Listed Hilbert bases from Normaliz. It runs in a process of its own, which can rest and be killed."""

from __future__ import annotations

import marshal
import sys
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from ..toric.child import run_child
from ..toric.race import Failure, Pause
from ..vectors import Matrix
from .cone import Cone

_PROGRAM = """
import marshal, sys
sys.path.append(sys.argv[1])
import PyNormaliz_cpp as normaliz
with open("cone", "rb") as file:
    threads, blocks = marshal.load(file)
normaliz.NmzSetNumberOfNormalizThreads(threads)
basis = normaliz.NmzResult(normaliz.NmzCone(**blocks), "HilbertBasis")
with open("basis", "wb") as file:
    marshal.dump(tuple(map(tuple, basis)), file)
"""


@cache
def folder_of_module() -> str | None:
    """Return where PyNormaliz is installed. A Python that need not search for it starts sooner."""
    spec = find_spec("PyNormaliz_cpp")
    return None if spec is None or spec.origin is None or not sys.executable else str(Path(spec.origin).parent)


def hilbert(cone: Cone, threads: int, pause: Pause) -> Matrix:
    if (module := folder_of_module()) is None:
        raise Failure("it is not installed")
    kind, rows = ("inequalities", cone.inequalities) if cone.generators is None else ("cone", cone.generators)
    with TemporaryDirectory(prefix="sage_toric_short-") as folder:
        Path(folder, "cone").write_bytes(marshal.dumps((threads, {kind: list(map(list, rows or ()))})))
        run_child([sys.executable, "-I", "-S", "-c", _PROGRAM, module], folder, pause)
        return marshal.loads(Path(folder, "basis").read_bytes())
