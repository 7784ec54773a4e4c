"""Which graphs `check_rewrite` gives to a rewrite, and when it stops."""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial

from zxgoi.errors import InvalidInput
from zxgoi_oracle.conformance.matches.neighbours import colour_changed
from zxgoi_oracle.conformance.matches.patterns import PATTERNS, patterns_with, require_patterns
from zxgoi_oracle.conformance.matches.search import Origin, Search
from zxgoi_oracle.conformance.protocol.messages import Promise
from zxgoi_oracle.equivalence.steps.shrinking import shrunk_trial
from zxgoi_oracle.equivalence.steps.trial import TIMEOUT, Keeps, Rewrite, RewriteTimedOut, Trial
from zxgoi_oracle.formats.graphs.graph import Type
from zxgoi_oracle.formats.pyzx.open_graph import OpenGraph

Exceptions = type[Exception] | tuple[type[Exception], ...]

EXAMPLES = 1500
SECONDS = 15.0

_FALLBACKS = ("boxes", "multigraph", "booleans")  # tried in turn, until the rewrite fires
_PROBES = 800  # graphs, of which the rewrite must change _FIRING to count as firing
_FIRING = 5
_TRIES_PER_EXAMPLE = 8
_SYMBOLIC_SHARE = 0.2  # of the weight of other graphs, as variables slow the comparison
_SHRINKING_SECONDS = 3.0
_FEATURE_WORDS = {
    "variables": "symbolic phases",
    "booleans": "Boolean phases",
    "multigraph": "parallel edges",
}


@dataclass
class RewriteCheck:
    """What `check_rewrite` tested."""

    tried: int = 0
    changed: int = 0
    undecided: int = 0  # of the changed graphs, those whose maps zxgoi could not compare
    declined: int = 0
    features: tuple[str, ...] = ()  # those that the graphs could have
    patterns: Counter[str] = field(default_factory=Counter)  # the changed graphs, by pattern

    def __str__(self) -> str:
        others = {"declined": self.declined, "undecided": self.undecided}
        more = "".join(f", {count:,} {word}" for word, count in others.items() if count)
        kinds = ", ".join(_FEATURE_WORDS.get(feature, feature) for feature in self.features)
        features = f"; some could have {kinds}" if kinds else ""
        return f"{self.tried:,} graphs tried, {self.changed:,} changed{more}{features}"


@dataclass(frozen=True)
class Plan:
    """The options of `check_rewrite`. A feature is forced on or off, or else None or absent."""

    keeps: Keeps = field(default_factory=Keeps)
    declines: Exceptions = ()
    graph_like: bool = False
    features: Mapping[str, bool | None] = field(default_factory=dict)
    patterns: Collection[str] = ()
    examples: int = EXAMPLES
    seconds: float = SECONDS
    timeout: float = TIMEOUT
    seed: int = 0

    def __post_init__(self) -> None:
        Promise("pyzx", self.keeps.up_to, tolerance=self.keeps.tolerance)  # checks both
        for name in ("examples", "seconds", "timeout"):
            if not 0 < (value := getattr(self, name)) < 1e9:
                raise InvalidInput(f"{name} is a positive number, not {value}")
        classes = self.declines if isinstance(self.declines, tuple) else (self.declines,)
        if not all(isinstance(c, type) and issubclass(c, Exception) for c in classes):
            raise InvalidInput(f"declines is an exception class or a tuple of them: {classes[0]!r}")
        require_patterns(self.patterns)
        for name in self.patterns:
            for feature in PATTERNS[name].needs:
                if self.features.get(feature) is False:
                    raise InvalidInput(f"the pattern {name} needs {feature}, which is turned off")

    def trials(self, rewrite: Rewrite, tested: RewriteCheck) -> Iterator[Trial]:
        """Yield each call that changed its graph or raised, and keep the counts in `tested`.

        The maps are compared only when the caller asks a trial for its result.
        """
        # An exception is a fault only on a kind of graph that the rewrite turns out to be for.
        # But if the rewrite changes nothing at all, an exception is the likely reason.
        errors: list[Trial] = []
        yield from self._trials(rewrite, tested, errors)
        yield from () if tested.changed else errors[:1]

    def _trials(
        self, rewrite: Rewrite, tested: RewriteCheck, errors: list[Trial]
    ) -> Iterator[Trial]:
        deadline = time.process_time() + self.seconds
        for number, (features, fallback, probes) in enumerate(self._rounds()):
            tested.features = tuple(sorted({*tested.features, *features}))
            search = Search(self._origins(features, fallback), f"{self.seed} {number}")
            held: list[Trial] = []
            fired = draws = 0
            while draws < probes or fired >= _FIRING:
                is_done = tested.changed >= self.examples or time.process_time() > deadline
                if is_done or (draws := draws + 1) > _PROBES + _TRIES_PER_EXAMPLE * self.examples:
                    return
                graph, origin = search.draw()
                if self.graph_like and not (graph := _with_green_spiders(graph)).is_graph_like:
                    continue
                trial = Trial.of(rewrite, graph, self.keeps, self.timeout)
                tested.tried += 1
                if self._is_declined(trial):
                    tested.declined += 1
                elif trial.error is not None and fallback is not None:
                    held.append(trial)
                    errors.append(trial)
                elif trial.after != graph:
                    if trial.changed:
                        tested.changed, fired = tested.changed + 1, fired + 1
                        tested.patterns[origin.pattern] += 1
                        search.changed(trial.after)
                    yield trial
                while held and fired >= _FIRING:
                    yield held.pop(0)
            tested.declined += len(held)

    def shrunk(self, rewrite: Rewrite, trial: Trial) -> Trial:
        """Shrink a failure, and number its vertices from 0."""
        # Every try of a rewrite that loops takes the whole time-out, so the tries get a short one.
        hangs = isinstance(trial.error, RewriteTimedOut)
        again = partial(Trial.of, rewrite, keeps=self.keeps, timeout=self.timeout)
        quickly = partial(again, timeout=self.timeout / 20) if hangs else again
        small = shrunk_trial(trial, quickly, _SHRINKING_SECONDS).before
        final = (again(graph) for graph in (small.renumbered(sorted(small.nodes)), small))
        return next(filter(trial.is_like, final), trial)

    def _rounds(self) -> Iterator[tuple[set[str], str | None, float]]:
        """Yield the features of each round, the one that it is there to probe, and its length.

        A round in which the rewrite fires goes on to the end, so the later ones are not reached.
        """
        asked = {name for name, on in self.features.items() if on}
        asked.update(*(PATTERNS[name].needs for name in self.patterns))
        usual = asked | {"variables"} if self.features.get("variables") is None else asked
        yield usual, None, _PROBES
        for feature in _FALLBACKS:
            is_possible = feature == "booleans" or not self.graph_like
            if is_possible and self.features.get(feature) is None and feature not in asked:
                yield usual | {feature}, feature, _PROBES
        yield usual, None, math.inf

    def _is_declined(self, trial: Trial) -> bool:
        """Few rewrites are written for variables, so those may be refused unless asked for."""
        asked = self.features.get("variables") or self.features.get("booleans")
        unasked = not asked and any(not v.boolean for v in trial.before.variables)
        return isinstance(trial.error, Exception if unasked else self.declines)

    def _origins(self, features: set[str], required: str | None) -> dict[Origin, float]:
        """Each pattern with no feature, with each alone, and with all. Each has a weight."""
        base = {required} if required else set[str]()
        kinds = [base, *(base | {feature} for feature in sorted(features)), features]
        return {
            Origin(name, frozenset(kind)): _SYMBOLIC_SHARE if "variables" in kind else 1.0
            for kind in kinds
            for name in patterns_with(kind)
            if not self.patterns or name in self.patterns
        }


def _with_green_spiders(graph: OpenGraph) -> OpenGraph:
    for v in [v for v, node in graph.nodes.items() if node.type is Type.X]:
        graph = colour_changed(graph, v)
    return graph
