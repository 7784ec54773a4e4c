"""Ending a program under test with all that it started, even if zxgoi itself is killed.

The program runs in a session of its own, so no signal to zxgoi reaches it, and after SIGKILL zxgoi
can run no more code. So a guardian process reads a pipe from zxgoi. The system closes that pipe
however zxgoi ends, and the guardian then ends the program.

This file is also the guardian's script, so it imports only from the standard library.
"""

from __future__ import annotations

import os
import signal
import subprocess
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path


class Guardian:
    """Guards one program at a time. It needs process groups, so on Windows it does nothing."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        if self._process is None and hasattr(os, "killpg"):
            self._process = subprocess.Popen(
                [sys.executable, "-I", "-S", __file__],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )

    def guard(self, pid: int | None) -> None:
        """Name the program that is running now, or None once it has ended."""
        if self._process and self._process.stdin:
            with suppress(OSError):
                self._process.stdin.write(b"%d\n" % (pid or 0))

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            process.communicate()


def descendants(pid: int) -> Iterator[int]:
    """On Linux, this finds even those that have left the process group."""
    with suppress(OSError):
        for listing in Path(f"/proc/{pid}/task").glob("*/children"):
            for child in map(int, listing.read_text().split()):
                yield child
                yield from descendants(child)


def kill(group: int, others: Iterable[int]) -> None:
    """Kill a process group, and further processes."""
    if hasattr(os, "killpg"):
        for pid in (-group, *others):
            with suppress(ProcessLookupError, PermissionError):
                os.kill(pid, signal.SIGKILL)


if __name__ == "__main__":
    guarded = 0
    for line in sys.stdin:
        guarded = int(line)
    if guarded:
        kill(guarded, descendants(guarded))
