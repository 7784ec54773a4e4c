"""The tools that the report runs, each with the Python of its environment."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from zxgoi.errors import InvalidInput
from zxgoi_oracle.conformance.protocol.client import Implementation
from zxgoi_oracle.conformance.protocol.implementations import PEERS
from zxgoi_oracle.conformance.suite.runner import Conformance, conform
from zxgoi_oracle.support.files import spec_folder

TIMEOUT = 120.0  # a slow machine must not show up as a fault


class Tool(NamedTuple):
    name: str
    implementation: Implementation
    python: str = sys.executable


class Environments(NamedTuple):
    """The paths of two more Pythons: one with QuiZX, and one with zxgoi and an older pytket."""

    quizx: str
    old_pytket: str

    def evaluators(self) -> list[Tool]:
        peers = (Tool(name, name) for name, peer in PEERS.items() if peer.entries)
        return [*peers, *self._quizx("decompose", "matrix")]

    def rewriters(self) -> list[Tool]:
        peers = (Tool(name, name) for name, peer in PEERS.items() if peer.rewrite)
        old = [self.old_pytket, "-m", "zxgoi_oracle", "serve", "--impl", "pytket-zx"]
        return [*peers, Tool("pytket-zx", old, old[0]), *self._quizx("simplify", "extract")]

    def _quizx(self, *jobs: str) -> Iterator[Tool]:
        adapter = str(spec_folder() / "examples/quizx_adapter.py")
        return (Tool(f"quizx-{job}", [self.quizx, adapter, job], self.quizx) for job in jobs)


def run(implementation: Implementation, levels: Iterable[int], **options: Any) -> Conformance:
    result = conform(implementation, levels=list(levels), timeout=TIMEOUT, **options)
    if result.stopped:
        raise InvalidInput(f"{result.hello.name}: {result.stopped}")
    return result


def shown(script: str, pythons: dict[str, str]) -> str:
    """Run a script with each version of a tool, and return it with its outputs as Markdown.

    `pythons` maps each version to the Python that has it.
    """
    outputs = {
        v: output([python, "-P", "-W", "ignore", "-c", script]) for v, python in pythons.items()
    }
    lines = (f"# {f'{v}: ' * (len(outputs) > 1)}{text}\n" for v, text in outputs.items())
    return f"```python\n{script}\n{''.join(lines)}```\n"


def output(command: list[str]) -> str:
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    return (done.stderr if done.returncode else done.stdout).strip().splitlines()[-1]
