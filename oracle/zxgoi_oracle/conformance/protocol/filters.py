"""An ordinary rewriter, which knows no protocol: one process for each file."""

from __future__ import annotations

import shlex
from collections.abc import Sequence

from zxgoi.errors import InvalidInput
from zxgoi_oracle.conformance.protocol.client import Client, Reply
from zxgoi_oracle.conformance.protocol.messages import REWRITES, Hello, Message, Promise
from zxgoi_oracle.conformance.protocol.process import NoAnswer, Process, TimedOut, ending

UNSUPPORTED = 77  # the exit status of a skipped test, in Automake and Meson


class Filter(Client):
    def __init__(self, command: Sequence[str], timeout: float, format: str) -> None:
        if isinstance(command, str):
            raise InvalidInput("a filter needs a command, as in --filter qasm -- ./optimise")
        super().__init__(command, timeout)
        self.hello = Hello(shlex.join(self._command), levels=(REWRITES,), rewrites=Promise(format))
        self.has_answered = False  # whether it has given a result for any source

    def connect(self) -> None:
        """There is no handshake."""

    def ask(self, request: Message) -> Reply:
        self._process = Process(self._command, self._guardian)
        try:
            output, status = self._process.pipe(request["source"].encode(), self.timeout)
        except NoAnswer as error:
            return Reply(None, str(error), isinstance(error, TimedOut), self._end())
        errors = self._end()
        if not status and not output.strip():
            return Reply({"error": "it printed nothing on standard output"}, stderr=errors)
        if not status:
            self.has_answered = True
            return Reply({"result": output.decode("utf-8-sig", errors="replace")}, stderr=errors)
        said = errors.strip().splitlines()[-1:]
        reason = f"{said[0]} ({ending(status)})" if said else ending(status)
        return Reply({"unsupported" if status == UNSUPPORTED else "error": reason}, stderr=errors)
