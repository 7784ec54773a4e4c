"""Run the tests against each mutant, in a fork of one pytest session."""

import gc
import importlib
import multiprocessing
import os
import resource
import signal
import sys
import time
from collections import defaultdict
from functools import cached_property
from multiprocessing.connection import wait

from _pytest.runner import runtestprotocol
from changes import SOURCES
from coverage import Coverage
from hypothesis import Phase, given, settings, strategies

CORES = os.cpu_count()
MEMORY = 3 << 30
FORK = multiprocessing.get_context("fork")


class Trials:
    """A pytest plugin. It calls `report(mutant, outcome, test)` as each mutant is decided."""

    def __init__(self, mutants, killers, report, budget):
        self.mutants, self.report, self.budget = mutants, report, budget
        self.killers = killers  # by mutant, the test that killed it last time
        self.likely = defaultdict(set)  # by function, the tests that have killed its mutants

    def pytest_collection(self):
        phases = [Phase.explicit, Phase.generate]
        settings.register_profile("unshrunk", settings(), phases=phases, report_multiple_bugs=False)
        settings.load_profile("unshrunk")

    def pytest_runtestloop(self, session):
        if session.testsfailed:
            return None
        self.tests = {item.nodeid: item for item in session.items}
        given(strategies.integers())(lambda _: None)()  # Hypothesis starts up once, not per fork
        _forget()
        gc.freeze()
        self.seconds, self.reached = {}, defaultdict(set)
        for pipe, _ in [_start(self.survey, list(self.tests)[k::CORES]) for k in range(CORES)]:
            for test, (self.seconds[test], lines) in pipe.recv().items():
                for line in lines:
                    self.reached[line].add(test)
        waiting, running = self.mutants[::-1], {}
        while waiting or running:
            while waiting and len(running) < CORES:
                mutant = waiting.pop()
                pipe, process = _start(self.trial, mutant)
                running[pipe] = mutant, process
            for pipe in wait(list(running)):
                self.conclude(pipe, *running.pop(pipe))
        return True

    def survey(self, tests):
        """How long each test takes without a mutant, and which lines it reaches."""
        modules = {str(path): module for module, path in SOURCES.items()}
        found = {}
        for test in tests:
            _forget()
            coverage = Coverage(data_file=None, config_file=False, include=list(modules))
            coverage.set_option("run:disable_warnings", ["no-data-collected"])
            start = time.process_time()
            with coverage.collect():
                if self.fails(test):
                    sys.exit(f"{test} fails without a mutant")
            seconds, data = time.process_time() - start, coverage.get_data()
            lines = [(modules[path], n) for path in data.measured_files() for n in data.lines(path)]
            found[test] = seconds, lines
        return found

    def trial(self, mutant):
        tests = set().union(*(self.reached[mutant.module, line] for line in mutant.lines))
        last, likely = self.killers.get(mutant.id), self.likely[mutant.name]

        def promise(test):
            return test != last, self.seconds[test] / (20 if test in likely else 1)

        mutant.install()
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        for test in sorted(tests, key=promise):
            if time.process_time() > self.budget:
                break
            signal.setitimer(signal.ITIMER_PROF, 2 + 5 * self.seconds[test])
            if self.fails(test):
                return "killed", test
        return "survived", None

    def fails(self, test):
        return any(report.failed for report in runtestprotocol(self.tests[test], log=False))

    def conclude(self, pipe, mutant, process):
        process.join()
        if process.exitcode == 0:
            outcome, test = pipe.recv()
        else:
            outcome, test = "timed out" if process.exitcode == -signal.SIGPROF else "crashed", None
        self.likely[mutant.name].add(test)
        self.report(mutant, outcome, test)


def _start(work, *arguments):
    receiver, sender = FORK.Pipe(duplex=False)
    process = FORK.Process(target=lambda: sender.send(work(*arguments)), daemon=True)
    process.start()
    sender.close()
    return receiver, process


def _forget():
    """Empty the caches, as an answer that was kept would hide the mutant."""
    for module in SOURCES:
        for value in vars(importlib.import_module(module)).values():
            if hasattr(value, "cache_clear"):
                value.cache_clear()
    for value in gc.get_objects():
        if str(type(value).__module__).startswith("zxgoi"):
            for name, member in vars(type(value)).items():
                if isinstance(member, cached_property):
                    vars(value).pop(name, None)
