"""
The state of a job in a file.

The first line is ``sage_toric_short checkpoint <format version> <SHA-256 of the rest>``. The rest is JSON, with
integers as hexadecimal strings. It holds the fingerprint of the problem as the user gave it, and all that decides what
a unit contributes: the system, the root of the walk, the primes and the generic form. So any later release can go on.
"""

from __future__ import annotations

import json
import os
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

from ..kernel import Job
from .state import State

FORMAT_VERSION = 1
_TITLE = b"sage_toric_short checkpoint "


def _encoded(value: Any) -> Any:
    if isinstance(value, int):
        return hex(value)
    return value if isinstance(value, str) else [_encoded(entry) for entry in value]


def _decoded(value: Any) -> Any:
    if isinstance(value, str):
        return int(value, 16) if "0x" in value else value
    return [_decoded(entry) for entry in value]


class Checkpoint:
    def __init__(self, path: Path, problem: Any) -> None:
        self._path = path
        self._fingerprint = sha256(json.dumps(_encoded(problem)).encode()).hexdigest()

    def _refusal(self, cause: str) -> ValueError:
        return ValueError(f"the checkpoint {self._path} {cause}; it is left as it is")

    def _checked_body(self) -> bytes:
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
        if version != b"%d" % FORMAT_VERSION or digest != sha256(body).hexdigest().encode():
            raise self._refusal("is damaged")
        return body

    def load(self) -> State | None:
        """Return the saved state, if there is one. A path that cannot be written is found out now."""
        if not self._path.exists():
            self.save(None)
            return None
        body = self._checked_body()
        try:
            record = json.loads(body)
            is_ours = record["problem"] == self._fingerprint
            if is_ours and record["state"] is not None:
                fields, attempt, totals, units, cones = _decoded(record["state"])
                job = Job(*fields)
                return State(job, attempt, job.sum({}, dict(totals)), units, cones)
        except (ValueError, TypeError, KeyError, RuntimeError) as error:
            raise self._refusal("is damaged") from error
        if not is_ours:
            raise self._refusal("belongs to another problem")
        return None

    def save(self, state: State | None) -> None:
        fields = state and _encoded((state.job.fields(), state.attempt, state.totals.items(), state.units, state.cones))
        body = json.dumps({"problem": self._fingerprint, "state": fields}, separators=(",", ":")).encode()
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
