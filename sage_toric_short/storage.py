"""
Private: where a pickle enters the package. Every pickle names ``restore`` here, so this module must keep its place.

It may be the first thing to be imported, so it loads every class, and each registers its reader.
"""

from . import _api  # noqa: F401
from .stored_form import restore as restore
