"""Private: the C++ kernel. Plain integers go in and come out; it knows nothing of Sage. See ``_native.pyi``."""

from ._native import *  # noqa: F403
