"""
The state of a call in a file.

The first line is ``sage_toric_short checkpoint <format version> <SHA-256 of the rest>``. The rest is JSON, with
integers as hexadecimal strings and bytes in base 64. It holds the fingerprint of the problem as the user gave it, and
for each block that was begun its answer, or else the work of each engine: the job's fields, the totals so far, and the
units that are left. The fields are all that decides what a unit contributes, so any later release can go on.

Format 1 held one job of the cones on the whole problem, and is migrated when it is read.
"""

from __future__ import annotations

import json
import os
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

FORMAT_VERSION = 2
WHOLE = "whole"
_TITLE = b"sage_toric_short checkpoint "

# By the block's variables: ("answer", the answer) or ("works", what kernel.Contest.works gives).
Blocks = dict[str, tuple[str, Any]]


def _encoded(value: Any) -> Any:
    if isinstance(value, int):
        return hex(value)
    if isinstance(value, bytes):
        return {"bytes": b64encode(value).decode()}
    return value if isinstance(value, str) else [_encoded(entry) for entry in value]


def _decoded(value: Any) -> Any:
    if isinstance(value, str):
        return int(value, 16) if "0x" in value else value
    return b64decode(value["bytes"]) if isinstance(value, dict) else tuple(map(_decoded, value))


def _from_format_1(state: Any) -> Blocks:
    if state is None:
        return {}
    (rows, root, primes, form, most_residues), attempt, totals, units, cones = _decoded(state)
    tally: tuple[Any, ...] = ("count", primes, form, attempt)
    if most_residues:
        tally = ("series", *tally[1:], rows, (), most_residues * (len(form) + 1), True, False)
    flat = [((period,), [entry for table in tables for entry in table]) for period, tables in totals]
    nanoseconds = 2000 * cones
    return {WHOLE: ("works", [(("cones", rows, root, len(rows), 0, tally), flat, units, nanoseconds, nanoseconds)])}


class Checkpoint:
    def __init__(self, path: Path, problem: Callable[[int], Any]) -> None:
        self._path, self._problem = path, problem
        self._fingerprint = self._fingerprint_in(FORMAT_VERSION)

    def _fingerprint_in(self, version: int) -> str:
        return sha256(json.dumps(_encoded(self._problem(version))).encode()).hexdigest()

    def _refusal(self, cause: str) -> ValueError:
        return ValueError(f"the checkpoint {self._path} {cause}; it is left as it is")

    def _checked_body(self) -> tuple[int, bytes]:
        if not self._path.is_file():
            raise self._refusal("is not a file")
        with self._path.open("rb") as file:
            header = file.readline(200)
            if not header.startswith(_TITLE):
                raise self._refusal("is damaged, or is some other kind of file")
            body = file.read()
        version, _, digest = header.removeprefix(_TITLE).strip().partition(b" ")
        if version.isdigit() and int(version) > FORMAT_VERSION:
            raise self._refusal(f"was written by a later release (format {int(version)})")
        if version not in (b"1", b"2") or digest != sha256(body).hexdigest().encode():
            raise self._refusal("is damaged")
        return int(version), body

    @contextmanager
    def refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except (ValueError, TypeError, KeyError, AttributeError, RuntimeError) as error:
            raise self._refusal("is damaged") from error

    def load(self) -> Blocks:
        """Return what was saved. A path that cannot be written is found out now."""
        if not self._path.exists():
            self.save({})
            return {}
        version, body = self._checked_body()
        fingerprint = self._fingerprint if version == FORMAT_VERSION else self._fingerprint_in(version)
        with self.refusing_damage():
            record = json.loads(body)
            if record["problem"] == fingerprint:
                if version == 1:
                    return _from_format_1(record["state"])
                return {key: (kind, _decoded(data)) for key, (kind, data) in record["blocks"].items()}
        raise self._refusal("belongs to another problem")

    def save(self, blocks: Blocks) -> None:
        record = {"problem": self._fingerprint, "blocks": {key: _encoded(entry) for key, entry in blocks.items()}}
        body = json.dumps(record, separators=(",", ":")).encode()
        target = self._path.resolve()
        partial = target.with_name(f"{target.name}.{os.getpid()}.partial")
        try:
            with partial.open("wb") as file:
                file.write(b"%s%d %s\n%s" % (_TITLE, FORMAT_VERSION, sha256(body).hexdigest().encode(), body))
                file.flush()
                os.fsync(file.fileno())
            partial.replace(target)
        except OSError as error:
            raise ValueError(f"the checkpoint {self._path} cannot be written: {error.strerror}") from error
        finally:
            with suppress(OSError):
                partial.unlink()
