"""A text file as people save it, read word by word, with errors that name the file and the line."""

from __future__ import annotations

import codecs
import re
import reprlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from ..inputs import require_shape
from .numbers import Row, exact_value, is_decimal, is_number

MOST_BYTES = 200 * 10**6

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_TYPOGRAPHY = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2010": "-", "\u2011": "-", "\ufeff": None, "\x1a": None})
_COMMENT = re.compile(r"^\s*[*%].*|(?:#|//).*")


def error_at(path: Path, text: str, position: int, cause: str) -> ValueError:
    line = text.count("\n", 0, position) + 1
    return ValueError(f"{path}, line {line}: {cause}")


def _decoded(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    if b"\0" in data[:8]:
        return data.decode("utf-16-be" if data[:8:2].count(0) > data[1:8:2].count(0) else "utf-16-le")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Numbers and keywords are ASCII, so a wrong guess at the code page can only garble a comment.
        return data.decode("cp1252", errors="replace")


def _bytes_within_limit(path: Path) -> bytes:
    """Read in chunks, since a pipe does not tell its size."""
    data = bytearray()
    with path.open("rb") as file:
        while max(len(data), path.stat().st_size) <= MOST_BYTES:
            if not (chunk := file.read(2**20)):
                return bytes(data)
            data += chunk
    raise ValueError(f"{path}: the file is larger than the limit of {MOST_BYTES // 10**6} MB")


def read_text(path: Path) -> str:
    try:
        text = _decoded(_bytes_within_limit(path))
    except UnicodeDecodeError as error:
        sound = error.object[: error.start].decode(error.encoding, errors="replace")
        raise error_at(path, sound, len(sound), f"it is not a text file, or its {error.encoding} is damaged") from None
    text = text.translate(_TYPOGRAPHY).replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise error_at(path, text, text.index("\0"), "it is not a text file")
    return text


class Source:
    """Blank lines and comments are passed over. Keywords come in lower case."""

    def __init__(self, path: Path, text: str, first_line: int = 1) -> None:
        self._path = path
        self._lines: Iterator[tuple[int, re.Match[str]]] = enumerate(re.finditer(r"(?m)^.*$", text), first_line)
        self._words: list[str] = []  # what is left of the line, last word first
        self._line = first_line
        self._at_line_start = True

    def error(self, cause: str) -> ValueError:
        """Return an error at the word that was last read or looked at."""
        return ValueError(f"{self._path}, line {self._line}: {cause}")

    def peek(self) -> str | None:
        if not self._words:
            for number, line in self._lines:
                if words := _COMMENT.sub("", line[0]).lower().split():
                    self._line, self._words, self._at_line_start = number, words[::-1], True
                    break
        return self._words[-1] if self._words else None

    def peek_line(self) -> list[str]:
        self.peek()
        return self._words[::-1]

    def skip_line(self) -> None:
        self._words = []

    def rest(self) -> tuple[int, str]:
        """Return the number of this line, and all that is not read yet."""
        return self._line, "\n".join([" ".join(self._words[::-1]), *(line[0] for _, line in self._lines)])

    def word(self, expected: str) -> str:
        if self.peek() is None:
            raise self.error(f"the file ends where {expected} should follow")
        self._at_line_start = False
        return self._words.pop()

    def _value(self, word: str, expected: str) -> Any:
        if not is_number(word):
            raise self.error(f"expected {expected}, but found {reprlib.repr(word)}")
        try:
            return exact_value(word)
        except ValueError as error:
            raise self.error(str(error)) from None

    def number(self, expected: str = "a number") -> Any:
        """Read an integer or a fraction. Of decimals, only a whole number with a point is taken."""
        word = self.word(expected)
        value = self._value(word, expected)
        if is_decimal(word):
            if type(value) is not int or "e" in word:
                raise self.error(f"{reprlib.repr(word)} may be rounded; write it as a fraction, or in full")
            if word.endswith(".000"):
                raise self.error(f"{reprlib.repr(word)} is ambiguous; write it without the point")
        return value

    def real(self, expected: str) -> Any:
        """Read a number that its program takes as a double. A decimal must be one exactly."""
        word = self.word(expected)
        value = self._value(word, expected)
        if is_decimal(word) and (type(value) is not int or "e" in word):
            above, below = (value, 1) if type(value) is int else (value.numerator(), value.denominator())
            if below & (below - 1) or abs(above) >= 2**53:
                raise self.error(f"{reprlib.repr(word)} may be rounded; write it as a fraction")
        return value

    def integer(self, expected: str = "an integer") -> int:
        number = self.number(expected)
        if type(number) is not int:
            raise self.error(f"expected {expected}, but found a fraction")
        return number

    def size(self, expected: str) -> int:
        number = self.integer(expected)
        if not 0 <= number < 10**18:
            raise self.error(f"{expected} is negative, or beyond every limit")
        return number

    def require_shape(self, rows: int, columns: int) -> None:
        try:
            require_shape(rows, columns, "the matrix")
        except ValueError as error:
            raise self.error(str(error)) from None

    def row(self, columns: int, name: str, entry: Callable[[str], Any] | None = None) -> Row:
        """Read a row. It may be wrapped, or share its line with whole rows; anything else is a miscount."""
        self.peek()
        line, began_a_line = self._line, self._at_line_start
        expected = f"one of the {columns} entries of {name}"
        entries = [(entry or self.number)(expected) for _ in range(columns)]
        if self._line != line and (self._words or not began_a_line):
            self._line = line
            raise self.error(f"the rows do not have {columns} entries each, at {name}")
        return entries

    def rows(self, count: int, columns: int, entry: Callable[[str], Any] | None = None) -> list[Row]:
        self.require_shape(count, columns)
        return [self.row(columns, f"row {k + 1} of {count}", entry) for k in range(count)]

    def positions(self, keyword: str, most: int | None) -> list[int]:
        """Read ``k i1 ... ik``, counted from 1, and return the positions counted from 0."""
        positions = []
        for _ in range(self.size(f"the length of {keyword}")):
            positions.append(self.size(f"an entry of {keyword}") - 1)
            if positions[-1] < 0 or most is not None and positions[-1] >= most:
                raise self.error(f"{keyword} names {positions[-1] + 1}, which is not there; they count from 1")
        if self._words and is_number(self._words[-1]):
            raise self.error(f"{keyword} has more entries than the {len(positions)} that it announces")
        return positions

    def header(self) -> tuple[int, int]:
        """Read the numbers of rows and columns, below any title."""
        while (
            (words := self.peek_line()) and not all(map(is_number, words[:2])) and any(map(str.isalpha, "".join(words)))
        ):
            if (
                words[0] in ("linearity", "nonnegative", "begin", "amb_space")
                or is_number(words[0])
                and len(words) == 2
            ):
                break
            self.skip_line()
        rows, columns = self.size("the number of rows"), self.size("the number of columns")
        if not columns:
            raise self.error("a matrix needs at least one column")
        return rows, columns

    def require_end(self) -> None:
        word = self.peek()
        if word is not None:
            excess = "there are more entries than the header says"
            raise self.error(excess if is_number(word) else f"{reprlib.repr(word)} is not understood here")
