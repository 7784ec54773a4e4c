"""A recorded run as the JSON that the viewer's script reads.

The script computes nothing about the machine: it shows what is written here. Tokens, terms and
texts are listed once, and frames refer to them by number.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import cache
from typing import Any, Generic, TypeVar

from zxgoi.diagram import Diagram
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.tokens import Term, Token, edge_text
from zxgoi_checks.invariants import Violation
from zxgoi_checks.polarities import polarity
from zxgoi_oracle.formats.native.versions import with_roots
from zxgoi_oracle.report.recording import Frame, Move
from zxgoi_oracle.report.wording import clipped

MAX_CHARACTERS = 1_500_000

_MAX_MADE = 8
_FEWEST_TERMS = 4
_FEWEST_FRAMES = 32

Key = TypeVar("Key", bound=Hashable)


def script_data(
    diagram: Diagram, frames: Sequence[Frame], violations: Sequence[Violation]
) -> dict[str, Any]:
    """As much as fits in `MAX_CHARACTERS`: first the frames lose terms, then the run frames."""
    most = max((len(frame.entries) for frame in frames), default=0)
    text = cache(lambda value: clipped(with_roots(value)))
    steps = {violation.step for violation in violations}
    while True:
        writer, written = _Writer(diagram, text), []
        for frame in frames:
            written.append(writer.frame(frame, most))
            if writer.size > MAX_CHARACTERS and len(frames) > _FEWEST_FRAMES:
                break
        else:
            return {
                "frames": written,
                "violations": [writer.violation(violation) for violation in violations],
                "tokens": writer.tokens.rows,
                "terms": writer.terms.rows,
                "texts": writer.texts.rows,
            }
        if most > _FEWEST_TERMS:
            most //= 2
        else:
            frames = _thinned(frames, steps)


def _thinned(frames: Sequence[Frame], steps: set[int]) -> list[Frame]:
    """Drop every other frame, but none near the two ends and none of `steps`."""
    ends = len(frames) // 8
    return [
        frame
        for k, frame in enumerate(frames)
        if k % 2 == 0
        or not ends <= k < len(frames) - ends
        or (frame.number in steps and frame.move)
    ]


class _Table(Generic[Key]):
    def __init__(self, row: Callable[[Key], Any]) -> None:
        self.rows: list[Any] = []
        self.size = 0
        self._row = row
        self._numbers: dict[Key, int] = {}

    def __call__(self, key: Key) -> int:
        if key not in self._numbers:
            self._numbers[key] = len(self.rows)
            self.rows.append(self._row(key))
            self.size += len(str(self.rows[-1]))
        return self._numbers[key]


class _Writer:
    def __init__(self, diagram: Diagram, text: Callable[[Amplitude], str]) -> None:
        self._diagram, self._text = diagram, text
        self._edges = {edge: number for number, edge in enumerate(diagram.edges)}
        self._in_frames = 0
        self.texts: _Table[str] = _Table(str)
        self.tokens: _Table[Token] = _Table(self._token)
        self.terms: _Table[Term] = _Table(lambda term: list(map(self.tokens, term)))

    @property
    def size(self) -> int:
        return self._in_frames + self.texts.size + self.tokens.size + self.terms.size

    def frame(self, frame: Frame, most: int) -> dict[str, Any]:
        made = {term for term, _, _ in frame.move.made} if frame.move else set()
        entries = sorted(frame.entries[:most], key=lambda e: (e.term not in made, e.term))
        written = {
            "tick": frame.tick,
            "run": frame.run,
            "step": frame.number,
            "terms": frame.terms,
            "tokens": frame.tokens,
            "entries": [[*self._entry(*entry), int(entry.term in made)] for entry in entries],
            "move": frame.move and self._move(frame.move),
        }
        self._in_frames += len(str(written))
        return written

    def violation(self, violation: Violation) -> dict[str, Any]:
        path, term = violation.path or violation.cycle or (), violation.term
        return {
            "invariant": violation.invariant,
            "message": violation.message,
            "step": violation.step,
            "term": None if term is None else self.terms(term),
            "path": [[self._edges[edge], direction] for edge, direction in path],
            "polarity": violation.polarity,
            "signs": [polarity(path, (token,)) for token in term or ()],
            "edge": None if violation.edge is None else self._edges[violation.edge],
            "generator": violation.generator,
        }

    def _token(self, token: Token) -> list[Any]:
        bits = ",".join(map(str, token.bits))
        return [self._edges[token.edge], int(token.direction), bits, repr(token)]

    def _entry(self, term: Term, coefficient: Amplitude, visited: int) -> list[int]:
        return [self.terms(term), self.texts(self._text(coefficient)), self.texts(f"{visited:x}")]

    def _move(self, move: Move) -> dict[str, Any]:
        step, made = move.step, sorted(move.made, key=lambda one: one[0])[:_MAX_MADE]
        return {
            "rule": step.rule,
            "generator": step.generator,
            "at": self.texts(str(self._diagram.generators[step.generator])),
            "token": self.tokens(step.token),
            "from": self._entry(step.term, step.coefficient, move.visited),
            "made": [[self.terms(t), self.texts(self._text(c)), fate] for t, c, fate in made],
            "more": move.made_count - len(made),
            "collisions": [[self._edges[e], self.texts(edge_text(e))] for e in step.collisions],
            "others": move.others,
        }
