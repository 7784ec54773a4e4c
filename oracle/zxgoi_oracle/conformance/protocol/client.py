"""The asking side of the protocol: the handshake, requests, and a restart when one is needed."""

from __future__ import annotations

import shlex
import sys
from collections.abc import Sequence
from contextlib import AbstractContextManager, closing
from dataclasses import dataclass
from itertools import count

from zxgoi.errors import InvalidInput
from zxgoi_oracle.conformance.protocol import messages
from zxgoi_oracle.conformance.protocol.guardian import Guardian
from zxgoi_oracle.conformance.protocol.implementations import require_implementation
from zxgoi_oracle.conformance.protocol.messages import Hello, Message
from zxgoi_oracle.conformance.protocol.process import NoAnswer, Process, TimedOut
from zxgoi_oracle.formats.common.json_tree import Node

TIMEOUT = 10.0

# The name of a built-in implementation, or the words of a command.
Implementation = str | Sequence[str]

_BUILT_IN_START = 120.0  # some peers take long to import


class NoHandshake(Exception):
    """The program does not speak the protocol."""


@dataclass(frozen=True)
class Reply:
    """An answer, or else the `trouble` that came in its place."""

    answer: Message | None
    trouble: str = ""
    timed_out: bool = False
    stderr: str = ""


class Client(AbstractContextManager["Client"]):
    def __init__(self, implementation: Implementation, timeout: float = TIMEOUT) -> None:
        if not 0 < timeout < 1e9:
            raise InvalidInput(f"a time-out is a positive number of seconds, not {timeout}")
        if isinstance(implementation, str):
            require_implementation(implementation)
            # -P: a folder named like a peer, in the working directory, must not stand in for it.
            self._command = [sys.executable, "-P", "-m", "zxgoi_oracle", "serve"]
            self._command += ["--impl", implementation]
            self._start = _BUILT_IN_START
            self.arguments = shlex.join(["--impl", implementation])
        elif implementation:
            self._command = list(map(str, implementation))
            self._start = max(3 * timeout, 3.0)
            self.arguments = shlex.join(["--", *self._command])
        else:
            raise InvalidInput("the command is empty")
        self.timeout = timeout
        self.hello = Hello(self.arguments.split(" ", 1)[1])
        self._process: Process | None = None
        self._guardian = Guardian()
        self._ids = count(1)

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        with closing(self._guardian):
            self._end(gently=kind is None)

    def connect(self) -> None:
        """Start the program and shake hands, unless it is running."""
        if self._process is None:
            self._process = Process(self._command, self._guardian)
            greeting = messages.encode({"op": "hello", "protocol": messages.VERSION})
            try:
                line = self._process.exchange(greeting, self._start)
                hello = Hello.from_json(Node(messages.decode(line)))
            except (NoAnswer, InvalidInput) as error:
                last = self._end().strip().splitlines()[-1:]
                said = f"; its last words were {last[0][:200]!r}" if last else ""
                said += "; does it flush its output?" if isinstance(error, TimedOut) else ""
                raise NoHandshake(f"the handshake failed: {error}{said}") from None
            # After a restart, what the user has set in place of its promise still holds.
            self.hello = self.hello if self.hello.levels else hello

    def ask(self, request: Message) -> Reply:
        self.connect()
        process, number = self._process, next(self._ids)
        assert process is not None
        try:
            line = process.exchange(messages.encode({"id": number, **request}), self.timeout)
            answer = messages.decode(line)
            if answer.pop("id", None) != number:
                raise NoAnswer(f'its answer does not have the "id" of the request, {number}')
        except (NoAnswer, InvalidInput) as error:
            # What it prints next could be taken for the next answer, so it starts afresh.
            return Reply(None, str(error), isinstance(error, TimedOut), self._end())
        return Reply(answer, stderr=process.errors())

    def _end(self, *, gently: bool = False) -> str:
        process, self._process = self._process, None
        if process is None:
            return ""
        process.end(gently=gently)
        return process.errors()
