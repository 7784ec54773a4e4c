"""`check_rewrite`: test a rewrite on the graphs that it changes."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from zxgoi.errors import InvalidInput
from zxgoi_oracle.equivalence.result import Equivalence
from zxgoi_oracle.equivalence.steps.trial import (
    TIMEOUT,
    Keeps,
    Result,
    Rewrite,
    RewriteTimedOut,
    Trial,
)
from zxgoi_oracle.equivalence.verdict import UpTo
from zxgoi_oracle.testing.plan import EXAMPLES, SECONDS, Exceptions, Plan, RewriteCheck
from zxgoi_oracle.testing.rules import at_one_match, is_by_hand
from zxgoi_oracle.testing.scripts import script

_HEADLINES = {
    Result.FACTOR: "The rewrite multiplies the map by a factor",
    Result.MAP: "The rewrite changes the map",
    Result.MALFORMED: "The rewrite leaves a malformed graph",
    Result.ERROR: "The rewrite raises an exception",
}


class RewriteError(AssertionError):
    """A failure of `check_rewrite`. `script` is None if too few graphs were changed."""

    def __init__(self, message: str, tested: RewriteCheck, script: str | None = None) -> None:
        super().__init__(message)
        self.tested, self.script = tested, script

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (str(self), self.tested, self.script)


def check_rewrite(
    rewrite: Rewrite,
    up_to: UpTo = "exact",
    *,
    tolerance: float | None = None,
    declines: Exceptions = (),
    graph_like: bool = False,
    variables: bool | None = None,
    booleans: bool | None = None,
    boxes: bool | None = None,
    multigraph: bool | None = None,
    patterns: Collection[str] = (),
    examples: int = EXAMPLES,
    min_changed: int = 20,
    seconds: float = SECONDS,
    timeout: float = TIMEOUT,
    seed: int = 0,
) -> RewriteCheck:
    """Assert that a rewrite keeps the map of every graph that it changes, and changes some.

    `rewrite` takes a PyZX graph, and changes it or returns another. It is called until it has
    changed `examples` graphs, or `seconds` of CPU time have passed. It may raise one of `declines`
    to refuse a graph. Any other exception is a failure, as is a call of over `timeout` seconds.
    `up_to` and `tolerance` are those of `equiv`.

    The graphs have Z and X spiders, and some have real variables. Boolean variables, boxes and
    multigraphs are added only if the rewrite hardly changes those graphs. Each of the four
    keywords forces its feature on or off. Unless `variables` is set, any exception on a graph with
    real variables counts as declining. `graph_like` allows only Z spiders and Hadamard edges.

    Raises RewriteError, an AssertionError, with a shrunk graph and a script that shows the fault.
    Raises it too if fewer than `min_changed` graphs were changed.
    """
    __tracebackhide__ = True  # pytest then points at the caller
    if not callable(rewrite):
        raise InvalidInput(
            f"a rewrite is a function of a PyZX graph, not a {type(rewrite).__name__}"
        )
    rewrite = at_one_match(rewrite) if is_by_hand(rewrite) else rewrite
    features = {
        "variables": variables,
        "booleans": booleans,
        "boxes": boxes,
        "multigraph": multigraph,
    }
    keeps = Keeps(up_to, tolerance)
    plan = Plan(keeps, declines, graph_like, features, patterns, examples, seconds, timeout, seed)
    tested = RewriteCheck()
    for trial in plan.trials(rewrite, tested):
        if trial.wrong:
            trial = plan.shrunk(rewrite, trial)
            text = script(trial, rewrite)
            raise RewriteError(_failure(trial, tested, text), tested, text)
        tested.undecided += trial.changed and trial.result is Result.UNDECIDED
    if tested.changed - tested.undecided < min(min_changed, examples):
        raise RewriteError(_too_few(tested, min(min_changed, examples)), tested)
    return tested


def _failure(trial: Trial, tested: RewriteCheck, text: str) -> str:
    timed_out = isinstance(trial.error, RewriteTimedOut)
    headline = "The rewrite does not end" if timed_out else _HEADLINES[trial.result]
    lines = [f"{headline} ({tested}).", str(trial), *_advice(trial)]
    return "\n".join([*lines, "", "This script shows it without zxgoi:", "", text])


def _advice(trial: Trial) -> Iterator[str]:
    """Name the options that apply if the rewrite was never meant for this graph."""
    graph = trial.before
    if isinstance(trial.error, RewriteTimedOut):
        yield "For a rule of PyZX that cannot run on a whole graph, test at_one_match(rule)."
    elif trial.error is not None:
        yield f"If the rewrite declines graphs so, pass declines={type(trial.error).__name__}."
    elif trial.result is Result.FACTOR:
        yield 'If the rewrite need not keep the scalar, pass up_to="phase" or up_to="scalar".'
    if trial.error is None and not trial.keeps.tolerance and _is_rounded(trial):
        yield "Its result has rounded numbers. If they may be further off, pass a tolerance."
    features = {
        "variables": any(not variable.boolean for variable in graph.variables),
        "booleans": any(variable.boolean for variable in graph.variables),
        "boxes": graph.has_boxes,
        "multigraph": graph.multigraph,
    }
    options = [f"{name}=False" for name, present in features.items() if present]
    if options:
        yield f"Only if the rewrite is not meant for such graphs, pass {' or '.join(options)}."
    if not graph.is_graph_like and not graph.has_boxes:
        yield (
            "This graph has an X spider, or a plain or parallel edge between spiders. Only if the "
            "rewrite is documented to need graph-like diagrams, which have none, pass "
            "graph_like=True. Otherwise that option would hide this fault."
        )


def _is_rounded(trial: Trial) -> bool:
    return isinstance(trial.verdict, Equivalence) and trial.verdict.tolerance is not None


def _too_few(tested: RewriteCheck, needed: int) -> str:
    if not tested.changed:
        return f"The rewrite changed no graph, so nothing was tested ({tested})."
    return (
        f"The rewrite changed too few graphs to be tested: {needed:,} must be changed and "
        f"compared ({tested}). Give it more `seconds`, or name its `patterns`."
    )
