"""Sets in isl's notation, which isl itself reads."""

from __future__ import annotations

import pickle
import re
import reprlib
import sys
from collections.abc import Callable
from contextlib import suppress
from subprocess import PIPE, Popen, TimeoutExpired
from typing import Any

from . import isl_parts
from .description import Description
from .isl_parts import Part

# isl cannot be interrupted. What takes it longer than this, a fraction of a second, goes to a process that can be.
_QUICK_OPERATIONS = 300_000
_TYPESET = str.maketrans({"\u2264": "<=", "\u2265": ">=", "\u2260": "!=", "\u2212": "-"})
_ONE_UNION = re.compile(r"[^{}]*\{[^{}]*\}(\s*\+[^{}]*\{[^{}]*\})*[\s;]*")


def is_isl_set(given: Any) -> bool:
    """Return whether this is text, or an object of islpy's."""
    return isinstance(given, str) or type(given).__module__.split(".")[0] == "islpy"


def _islpy() -> Any:
    try:
        import islpy
    except ImportError as error:
        message = "a set in isl's notation needs islpy: pip install 'sage_toric_short[isl]', or pip install islpy"
        raise ImportError(message) from error
    return islpy


class IslSet:
    """A set or a union of sets. Its parameters are known at once, and its parts on request."""

    def __init__(self, given: Any) -> None:
        isl = _islpy()
        if not isinstance(given, (str, isl.BasicSet, isl.Set, isl.UnionSet)):
            raise TypeError(f"expected a set of isl's, not a {type(given).__name__}")
        self._text = re.sub(r"[^\S\n]", " ", str(given)).translate(_TYPESET)
        if not self._text.strip():
            raise ValueError("isl cannot read a set from empty text")
        try:
            whole = isl.UnionSet.read_from_str(isl.Context(), self._text)
        except (isl.Error, TypeError) as error:
            cause = "it is no set" if "obj.type" in str(error) else "it has a syntax error or an unknown name"
            raise ValueError(f"isl cannot read {reprlib.repr(self._text)}: {cause}") from None
        statements = re.sub("#.*", "", self._text)
        if "\0" in self._text or not _ONE_UNION.fullmatch(statements):
            raise ValueError(f"isl cannot read all of {reprlib.repr(self._text)}: text follows the set")
        if re.search(r"[{;]\s*rat\s*:", statements, re.IGNORECASE):
            raise ValueError("the set is marked rat:, and only a set of integers can be counted")
        self.names: tuple[str, ...] = tuple(whole.get_space().get_var_names(isl.dim_type.param))
        sets: list[Any] = []
        whole.foreach_set(sets.append)
        self.dimensions: set[int] = {points.dim(isl.dim_type.set) for points in sets}

    def parts(self, pause: Callable[[], None] = lambda: None) -> list[Part]:
        with suppress(_islpy().Error):
            return isl_parts.disjoint_parts(self._text, _QUICK_OPERATIONS)
        text: bytes | None = self._text.encode()
        with Popen([sys.executable, isl_parts.__file__], stdin=PIPE, stdout=PIPE, stderr=PIPE) as process:
            try:
                while True:
                    with suppress(TimeoutExpired):
                        answer, complaint = process.communicate(text, timeout=0.1)
                        break
                    text = None
                    pause()
            finally:
                process.kill()
        if process.returncode:
            cause = complaint.decode(errors="replace").strip().rpartition("\n")[2] or f"status {process.returncode}"
            raise ValueError(f"isl could not split the set into disjoint parts: {cause}")
        return pickle.loads(answer)

    def descriptions(self) -> list[Description]:
        """Return the disjoint parts of a set that has no parameters."""
        if self.names:
            raise ValueError(f"the set has the parameters {', '.join(self.names)}; parametric_count counts it")
        return [Description(size + floors, ieqs, eqns, hidden=floors) for size, floors, ieqs, eqns in self.parts()]
