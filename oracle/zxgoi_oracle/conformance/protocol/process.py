"""Another program, spoken to in lines. It may hang, flood, or die, and is ended whole."""

from __future__ import annotations

import subprocess
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from queue import Empty, Full, Queue

from zxgoi.errors import InvalidInput
from zxgoi_oracle.conformance.protocol.guardian import Guardian, descendants, kill

MAX_LINE = 1 << 24
_KEPT_ERRORS = 2_000
_CHUNK = 1 << 16
_POLL = 0.1
_GRACE = 1.0


class NoAnswer(Exception):
    """The program gave no line that could be an answer, and is of no more use."""


class TimedOut(NoAnswer):
    pass


class Process:
    """Threads serve the three pipes, so that none of them can block the caller."""

    def __init__(self, command: Sequence[str], guardian: Guardian) -> None:
        pipe, self._guardian = subprocess.PIPE, guardian
        guardian.start()
        try:
            self._child = subprocess.Popen(
                command, bufsize=0, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
            )
        except OSError as error:
            raise InvalidInput(f"cannot run {command[0]}: {error.strerror or error}") from None
        guardian.guard(self._child.pid)
        self._outgoing: Queue[bytes] = Queue()
        self._incoming: Queue[bytes] = Queue(maxsize=16)  # a flood waits here, not in memory
        self._buffer = bytearray()
        self._errors = b""
        self._ended = False
        self._threads = [_started(job) for job in (self._write, self._read, self._read_errors)]

    def exchange(self, line: bytes, seconds: float) -> bytes:
        """Send a line, and return the next line that is not blank."""
        deadline = time.monotonic() + seconds
        self._outgoing.put(line)
        while True:
            self._buffer = self._buffer.lstrip()
            answer, newline, rest = self._buffer.partition(b"\n")
            if newline:
                self._buffer = rest
                return bytes(answer)
            while b"\n" not in (chunk := self._next_chunk(deadline, seconds)):
                if not chunk:
                    raise NoAnswer(self._how_it_ended())
                self._keep(chunk, " on one line")
            self._buffer += chunk

    def pipe(self, data: bytes, seconds: float) -> tuple[bytes, int]:
        """Send the whole of its input, and return the whole of its output and its exit status."""
        deadline = time.monotonic() + seconds
        self._outgoing.put(data)
        self._outgoing.put(b"")
        while chunk := self._next_chunk(deadline, seconds):
            self._keep(chunk)
        try:
            return bytes(self._buffer), self._child.wait(max(deadline - time.monotonic(), _POLL))
        except subprocess.TimeoutExpired:
            raise TimedOut(f"it did not end within {seconds:g} s") from None

    def errors(self) -> str:
        """The end of what has come on standard error since the last call."""
        text, self._errors = self._errors, b""
        return text.decode(errors="replace")

    def end(self, *, gently: bool = False) -> None:
        """End the program and all it started. `gently` first lets it see the end of its input."""
        family = list(descendants(self._child.pid)) if self._child.returncode is None else []
        try:
            self._outgoing.put(b"")
            if gently:
                with suppress(subprocess.TimeoutExpired):
                    self._child.wait(_GRACE)
        finally:
            kill(self._child.pid, family)
            self._child.kill()
            self._guardian.guard(None)
            self._child.wait()
            self._ended = True
        for thread in self._threads:
            thread.join(_GRACE)

    def _keep(self, chunk: bytes, where: str = "") -> None:
        self._buffer += chunk
        if len(self._buffer) > MAX_LINE:
            raise NoAnswer(f"it printed more than {MAX_LINE >> 20} MiB{where}")

    def _next_chunk(self, deadline: float, seconds: float) -> bytes:
        """Empty at the end of its output."""
        while (left := deadline - time.monotonic()) > 0:
            # Something that it started may hold the pipe open after it has died.
            dead = self._child.poll() is not None
            try:
                return self._incoming.get(timeout=min(left, _POLL))
            except Empty:
                if dead:
                    return b""
        raise TimedOut(f"no answer within {seconds:g} s")

    def _how_it_ended(self) -> str:
        try:
            return ending(self._child.wait(_GRACE))
        except subprocess.TimeoutExpired:
            return "it closed its standard output"

    def _write(self) -> None:
        assert self._child.stdin
        with suppress(OSError), self._child.stdin as pipe:
            while data := self._outgoing.get():
                while data:
                    data = data[pipe.write(data) :]

    def _read(self) -> None:
        assert self._child.stdout
        with self._child.stdout as pipe:
            while self._deliver(pipe.read(_CHUNK)):
                pass

    def _deliver(self, chunk: bytes) -> bool:
        while not self._ended:
            with suppress(Full):
                self._incoming.put(chunk, timeout=_POLL)
                return bool(chunk)
        return False

    def _read_errors(self) -> None:
        assert self._child.stderr
        with self._child.stderr as pipe:
            while chunk := pipe.read(_CHUNK):
                self._errors = (self._errors + chunk)[-_KEPT_ERRORS:]


def ending(status: int) -> str:
    return f"it was ended by signal {-status}" if status < 0 else f"it exited with status {status}"


def _started(job: Callable[[], None]) -> threading.Thread:
    thread = threading.Thread(target=job, daemon=True)
    thread.start()
    return thread
