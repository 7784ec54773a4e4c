"""Running tasks in worker processes, where a task that crashes or hangs costs only its own result.

`concurrent.futures` cannot stop one task, and loses all of them when a process dies. Each worker
here is a new interpreter that exchanges pickles with its parent, so the caller's script is not
imported again and needs no `__main__` guard.
"""

from __future__ import annotations

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import IO, Any, TypeVar

_Result = TypeVar("_Result")

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_READY = b"zxgoi: ready\n"
_TICK = 0.2  # seconds between two looks at the clock


@dataclass(frozen=True)
class Lost:
    """Stands for the result of a task that gave none."""

    reason: str


def usable_cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return usable or 1


def completed(
    tasks: Sequence[Callable[[], _Result]], jobs: int, seconds: float
) -> Generator[tuple[int, _Result | Lost, float], None, None]:
    """Yield the index, the result and the duration of each task as it ends.

    A task that takes over `seconds` is killed. Closing the generator ends all workers.
    """
    waiting, answers = deque(enumerate(tasks)), _Answers()
    busy: list[_Worker] = []
    try:
        while waiting or busy:
            while waiting and len(busy) < jobs:
                busy.append(_Worker(answers))
                busy[-1].start(*waiting.popleft())
            with suppress(queue.Empty):
                worker, result = answers.get(timeout=_TICK)
                if worker not in busy:  # the last word of a worker that has been closed
                    continue
                ended = worker.index, result, time.monotonic() - worker.started
                if waiting and not (isinstance(result, Lost) or worker.overdue):
                    worker.start(*waiting.popleft())
                else:
                    worker.close()
                    busy.remove(worker)
                yield ended
            for worker in busy if answers.empty() else ():
                worker.kill_after(seconds)
    finally:
        for worker in busy:
            worker.close()


class _Answers(queue.Queue[tuple["_Worker", Any]]):
    """The results of all workers, in the order in which they arrive."""


class _Worker:
    """A process that runs one task at a time, and a thread that waits for its results."""

    def __init__(self, answers: _Answers) -> None:
        self.index, self.started, self.overdue = -1, time.monotonic(), False
        self._answers = answers
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, *map(os.fspath, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=_ONE_THREAD | dict(os.environ),
            start_new_session=True,  # Ctrl-C reaches only the parent, which then ends the workers
        )
        threading.Thread(target=self._listen, daemon=True).start()

    def start(self, index: int, task: Callable[[], Any]) -> None:
        assert self._process.stdin
        self.index, self.started = index, time.monotonic()
        with suppress(OSError):  # the process has died, which `_listen` reports
            _send(self._process.stdin, pickle.dumps(task))

    def kill_after(self, seconds: float) -> None:
        if time.monotonic() - self.started > seconds:
            self.overdue = True
            self._process.kill()

    def close(self) -> None:
        assert self._process.stdin
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            self._process.stdin.close()

    def _listen(self) -> None:
        assert self._process.stdout
        with self._process.stdout as stream:
            for line in stream:  # the interpreter's start-up scripts may print something first
                if line.endswith(_READY):
                    break
            while message := _received(stream):
                self._answers.put((self, _guarded(lambda: pickle.loads(message))))
        status = self._process.wait()
        how = f"by signal {-status}" if status < 0 else f"with status {status}"
        if self.overdue:
            reason = "its process did not stop at the time limit, and was killed"
        elif os.name == "posix" and status == -signal.SIGKILL:
            reason = "its process was killed, perhaps for lack of memory"
        else:
            reason = f"its process ended {how}"
        self._answers.put((self, Lost(reason)))


def serve() -> None:
    """The program of a worker. It ends as soon as its parent does, even within a task."""
    tasks = queue.Queue[bytes]()

    def listen() -> None:
        while message := _received(sys.stdin.buffer):
            tasks.put(message)
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=listen, daemon=True).start()
    with open(os.dup(1), "wb") as results:
        os.dup2(2, 1)  # whatever a task prints must not end up among the results
        results.write(_READY)
        while True:
            answer = _guarded(lambda: pickle.dumps(pickle.loads(tasks.get())()))
            try:
                _send(results, pickle.dumps(answer) if isinstance(answer, Lost) else answer)
            except OSError:
                os._exit(0)


def _guarded(work: Callable[[], _Result]) -> _Result | Lost:
    try:
        return work()
    except Exception as error:
        return Lost(f"zxgoi failed with {error!r}")


def _send(stream: IO[bytes], message: bytes) -> None:
    stream.write(len(message).to_bytes(8) + message)
    stream.flush()


def _received(stream: IO[bytes]) -> bytes | None:
    """The next message, or None if the stream ends before the whole of one has come."""
    length = int.from_bytes(header := stream.read(8))
    message = stream.read(length) if len(header) == 8 else b""
    return message if message and len(message) == length else None
