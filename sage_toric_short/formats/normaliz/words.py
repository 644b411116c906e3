"""The words, numbers and marks of a Normaliz file. Lines mean nothing in it."""

from __future__ import annotations

import re
import reprlib
from pathlib import Path
from typing import Any

from ...inputs import require_shape
from ..numbers import exact_value, is_number
from ..source import error_at

_MARKS = r"\[\](),;:<>=~"
_WORD = re.compile(rf"[<>]=|[{_MARKS}]|(?:[^\s{_MARKS}#/]|/(?![*/]))+")
# Only the last kind of comment is Normaliz's own.
_GAP = re.compile(r"(?m)^[^\S\n]*[*%].*|[^\S\n]+|\n|(?:#|//).*|(/\*)")
_END_OF_TITLE = re.compile(r"\n|/\*")
_OCTAL = re.compile(r"(?<![0-9])0+(?:[89]|[1-9][0-9])")


class Words:
    """A cursor, which always stands before a word or at the end."""

    def __init__(self, path: Path, text: str) -> None:
        self._path, self._text = path, text
        self.position = 0  # of the word that was last read
        self.comments = 0  # how many were passed
        self._advance(0)

    def _advance(self, at: int) -> None:
        while gap := _GAP.match(self._text, at):
            at = gap.end()
            if gap[1]:
                self.comments += 1
                if (at := self._text.find("*/", at) + 2) == 1:
                    raise self.error("this comment is never closed", gap.start())
        self._at, self._next = at, _WORD.match(self._text, at)

    def error(self, cause: str, position: int | None = None) -> ValueError:
        return error_at(self._path, self._text, self.position if position is None else position, cause)

    def peek(self) -> str:
        """Return the next word in lower case; at the end it is empty."""
        return self._next[0].lower() if self._next else ""

    def take(self, expected: str) -> str:
        """Return the next word as it is spelt."""
        if self._next is None:
            raise self.error(f"the file ends where {expected} should follow")
        word, self.position = self._next[0], self._at
        self._advance(self._next.end())
        return word

    def takes(self, word: str) -> bool:
        return self.peek() == word and bool(self.take(word))

    def require(self, word: str) -> None:
        if (found := self.take(repr(word))).lower() != word:
            raise self.error(f"expected {word!r}, but found {reprlib.repr(found)}")

    def skip_line(self) -> None:
        """Pass over the rest of the line of the last word."""
        end = _END_OF_TITLE.search(self._text, self.position)
        self._advance(end.start() if end else len(self._text))

    def formula(self, expected: str) -> str:
        """Return the text up to the next semicolon."""
        self.position, end = self._at, self._text.find(";", self._at)
        if end < 0:
            raise self.error(f"expected {expected} that ends in a semicolon", len(self._text[: self._at + 1].rstrip()))
        self._advance(end + 1)
        return self._text[self.position : end]

    def value(self, number: str) -> Any:
        if _OCTAL.search(number) and not re.search("[.eE]", number):
            raise self.error(f"Normaliz takes {reprlib.repr(number)} as octal; write it without leading zeros")
        try:
            return exact_value(number)
        except ValueError as error:
            raise self.error(str(error)) from None

    def number(self, expected: str) -> Any:
        word = self.take(expected)
        if not is_number(word):
            raise self.error(f"expected {expected}, but found {reprlib.repr(word)}")
        return self.value(word)

    def size(self, expected: str) -> int:
        word = self.take(expected)
        if not re.fullmatch(r"\+?[0-9]{1,18}(?:\.0{0,2})?", word):
            raise self.error(f"expected {expected}, a natural number within limits, but found {reprlib.repr(word)}")
        return int(word.partition(".")[0])

    def require_shape(self, rows: int, columns: int) -> None:
        try:
            require_shape(rows, columns, "the input")
        except ValueError as error:
            raise self.error(str(error)) from None
