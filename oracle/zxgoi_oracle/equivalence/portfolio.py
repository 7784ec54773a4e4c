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
_SHORT, _LAST_TRY = 3000, 1 << 20  # gates, and terms of work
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
    known = judged(problem, Verdict(reason="the maps are too large to compare"))
    while tasks and not wanted(known):
        place = min(range(len(tasks)), key=lambda k: tasks[k].round - tasks[k].head_start)
        task = tasks.pop(place)
        try:
            outcome = _attempt(task, limits)
        except Interrupted as error:
            return known if known.decided else replace(known, reason=str(error))
        for found in outcome if isinstance(outcome, list) else [outcome]:
            if isinstance(found, Verdict):
                names = tuple(method.__name__ for method in (*task.path, task.method))
                verdict = judged(problem, replace(task.lift(found), methods=names))
                known = known.joined(verdict)
                if verdict.decided:  # if it is not yet as wanted, more work may make it so
                    found = MoreWork.NEEDED
                elif found.decided:  # on a simpler problem, which has no more to tell
                    tasks = [other for other in tasks if other.problem is not task.problem]
                if verdict.complete:
                    tasks = _last_tries(problem, tasks)
            if isinstance(found, Reduction):
                tasks[place:place] = (new := _tasks_for(found, task))
                place += len(new)
            elif found is MoreWork.NEEDED and BUDGETS[task.round] < task.most_work:
                tasks.insert(place, replace(task, round=task.round + 1))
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


def _last_tries(problem: Problem, tasks: list[_Task]) -> list[_Task]:
    """Once more work can hardly tighten the bounds, only short circuits get one modest try."""
    if problem.size > _SHORT:
        return []
    return [replace(task, most_work=min(task.most_work, _LAST_TRY)) for task in tasks]


def _tasks_for(reduction: Reduction, parent: _Task) -> list[_Task]:
    def lift(verdict: Verdict) -> Verdict:
        return parent.lift(reduction.lift(verdict))

    problem, path = reduction.problem, (*parent.path, parent.method)
    methods = reduction.methods or methods_for(problem, path)
    most_work = min(parent.most_work, reduction.most_work)
    head_start = parent.head_start + _HEAD_START * reduction.replaces
    return [_Task(problem, method, lift, most_work, path, 0, head_start) for method in methods]
