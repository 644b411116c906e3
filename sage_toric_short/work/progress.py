"""A progress bar for a person who is waiting."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable
from time import monotonic
from typing import Any

_QUICK_SECONDS = 2.0
_STEPS = 10**6
_FORMAT = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"


def is_interactive() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if hasattr(shell, "kernel"):
        return True
    return (shell is not None or hasattr(sys, "ps1")) and sys.stderr is not None and sys.stderr.isatty()


def _kind_of_bar() -> Any:
    """A notebook gets the text bar if it has no widgets, or those of ipywidgets 6, on which tqdm fails."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        from tqdm import auto, std
    widgets = sys.modules.get("ipywidgets")
    return auto.tqdm if widgets and hasattr(widgets.FloatProgress, "style") else std.tqdm


class Progress:
    """With ``wanted=None``, it appears only at a prompt or in a notebook, once the call has proved slow."""

    def __init__(self, title: str, wanted: bool | None) -> None:
        self._title, self._wanted = title, wanted
        self._began = monotonic()
        self._bar: Any = None

    def __enter__(self) -> Progress:
        self.tick()
        return self

    def __exit__(self, *error: object) -> None:
        if self._bar is not None:
            self._bar.total = None  # or a notebook keeps a bar that ended below its estimate, in red
            self._bar.close()

    def _is_shown(self) -> bool:
        if self._wanted is None and monotonic() > self._began + _QUICK_SECONDS:
            self._wanted = is_interactive()
        if self._wanted and self._bar is None:
            self._bar = _kind_of_bar()(desc=self._title, leave=False, miniters=0, smoothing=0)
            self._bar.bar_format = "{desc}: {elapsed}"
            self._set_total(None)
        return self._bar is not None

    def _set_total(self, total: int | None) -> None:
        """A notebook's widget has a maximum of its own, which tqdm sets only once. With no total it is hidden."""
        self._bar.total = total
        if hasattr(self._bar, "container"):
            gauge = self._bar.container.children[1]
            gauge.max, gauge.bar_style = total or 1, ""
            gauge.layout.width, gauge.layout.display = None, None if total else "none"

    def tick(self) -> None:
        """Show the time, for work whose size is not known."""
        if self._is_shown():
            self._bar.update(0)

    def show(self, find_share: Callable[[], float | None]) -> None:
        """Show how much of the work is thought to be done. That takes time to find, so only a visible bar asks."""
        share = find_share() if self._is_shown() else None
        if share is None:
            return self.tick()
        steps = int(share * _STEPS)
        if self._bar.total is None:
            self._bar.n = self._bar.last_print_n = self._bar.initial = steps  # a resumed run has a head start
            self._bar.bar_format = _FORMAT
            self._set_total(_STEPS)
        self._bar.update(max(steps - self._bar.n, self._bar.initial - self._bar.n))
