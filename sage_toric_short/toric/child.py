"""
A child process that cannot outlive us, even after ``kill -9``.

A guard reads a pipe that only we keep open. The child first writes its number there. If the pipe then closes, we are
dead, and the guard kills the child and removes its folder. This needs only a POSIX shell, and no fork of Python.
"""

from __future__ import annotations

import signal
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from subprocess import DEVNULL, PIPE, Popen, TimeoutExpired

from .race import Failure, Pause

_TURN_SECONDS = 0.02
_GUARD = 'if read -r child; then read -r nothing; kill -9 "$child"; fi; rm -rf -- "$1"'
_CHILD = 'echo $$ && exec "$@" >/dev/null'


@contextmanager
def child_process(command: Sequence[str], folder: str) -> Iterator[Popen[bytes]]:
    """Run the command in a temporary folder of the caller's, with its standard error as a pipe."""
    # In a session of its own, the guard is spared by a signal to our whole group.
    guard = Popen(
        ["/bin/sh", "-c", _GUARD, "guard", folder], stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL, start_new_session=True
    )
    with guard:
        try:
            arguments = ["/bin/sh", "-c", _CHILD, "child", *command]
            with Popen(arguments, cwd=folder, stdin=DEVNULL, stdout=guard.stdin, stderr=PIPE) as process:
                try:
                    yield process
                finally:
                    process.kill()
        finally:
            guard.kill()


def run_child(command: Sequence[str], folder: str, pause: Pause) -> None:
    """Run the command to its end. It rests while its caller is paused."""
    with child_process(command, folder) as process:
        while True:
            try:
                complaint = process.communicate(timeout=_TURN_SECONDS)[1]
                break
            except TimeoutExpired:
                process.send_signal(signal.SIGSTOP)
                pause()
                process.send_signal(signal.SIGCONT)
    if process.returncode:
        raise Failure(complaint.decode(errors="replace"))
