"""The portfolio: the methods take turns, with a larger budget in each round, until one decides."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from zxgoi.errors import LimitReached
from zxgoi_oracle.engine.limits import Interrupted, Limits, OutOfWork
from zxgoi_oracle.equivalence.methods.choice import methods_for
from zxgoi_oracle.equivalence.problem import Method, MoreWork, Outcome, Problem, Reduction
from zxgoi_oracle.equivalence.tolerance import judged
from zxgoi_oracle.equivalence.verdict import Verdict

BUDGETS = (1 << 16, 1 << 20, 1 << 24, 1 << 28, 1 << 32, math.inf)  # terms of work in each round
_HEAD_START = 3  # rounds, for a problem that replaces another


@dataclass(frozen=True)
class _Task:
    """A method on a problem. `lift` carries its verdict back to the problem that was asked."""

    problem: Problem
    method: Method
    lift: Callable[[Verdict], Verdict]
    most_work: float
    path: tuple[Method, ...] = ()  # the methods whose reductions led to the problem
    round: int = 0
    head_start: int = 0


def decide(
    problem: Problem,
    limits: Limits,
    methods: Sequence[Method] | None = None,
    wanted: Callable[[Verdict], bool] = lambda verdict: verdict.decided,
) -> Verdict:
    """The first verdict that is `wanted`. If there is none, all that was found, and the reason.

    No method gets a budget above `limits.work`.
    """
    tasks = [_Task(problem, m, lambda v: v, limits.work) for m in methods or methods_for(problem)]
    known = judged(problem, Verdict(reason="the maps are too large to compare"), Verdict())
    while tasks and not wanted(known):
        task = min(tasks, key=lambda task: task.round - task.head_start)
        try:
            outcome = _attempt(task, limits)
        except Interrupted as error:
            return judged(problem, Verdict(reason=str(error)), known)
        following: list[_Task] = []
        if isinstance(outcome, Verdict):
            names = tuple(method.__name__ for method in (*task.path, task.method))
            known = judged(problem, replace(task.lift(outcome), methods=names), known)
            tasks = _still_useful(tasks, task, outcome, asked=problem)
        elif isinstance(outcome, list):
            following = [new for reduction in outcome for new in _tasks_for(reduction, task)]
        elif outcome is MoreWork.NEEDED and BUDGETS[task.round] < task.most_work:
            following = [replace(task, round=task.round + 1)]
        place = tasks.index(task)
        tasks[place : place + 1] = following
    return known


def _attempt(task: _Task, limits: Limits) -> Outcome:
    budget = min(BUDGETS[task.round], task.most_work)
    try:
        return task.method(task.problem, replace(limits, work=budget))
    except OutOfWork:  # the engine's way to say so, from deep inside a computation
        return MoreWork.NEEDED
    except Interrupted:
        raise
    except LimitReached as error:
        return Verdict(reason=str(error))


def _still_useful(tasks: list[_Task], done: _Task, found: Verdict, asked: Problem) -> list[_Task]:
    """A simpler problem that is decided needs no other method. A listed one needs no more work."""
    others = [task for task in tasks if task.problem is done.problem and task is not done]
    if found.decided and done.problem is not asked:
        return [task for task in tasks if task not in others]
    if found.complete:
        return [replace(task, most_work=BUDGETS[0]) if task in others else task for task in tasks]
    return tasks


def _tasks_for(reduction: Reduction, parent: _Task) -> list[_Task]:
    def lift(verdict: Verdict) -> Verdict:
        return parent.lift(reduction.lift(verdict))

    problem, path = reduction.problem, (*parent.path, parent.method)
    methods = reduction.methods or methods_for(problem, path)
    most_work = min(parent.most_work, reduction.most_work)
    head_start = parent.head_start + _HEAD_START * reduction.replaces
    return [_Task(problem, method, lift, most_work, path, 0, head_start) for method in methods]
