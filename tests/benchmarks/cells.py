"""Measuring one tool on many jobs, under any interpreter. This file needs only Python.

A worker imports the tool and warms it up. It forks for each run, so no run finds another's caches.
"""

import importlib
import json
import os
import resource
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
MEMORY = 8 << 30
OUR_SECONDS = 300  # only so that a run ends
ONE_THREAD = {f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL", "NUMBA", "RAYON")}
REPEATS, ENOUGH = 5, 1  # runs, or fewer once they have taken so many seconds
CPU = "ZXGOI_BENCHMARK_CPU"


def environment(checkout=CHECKOUT):
    """As a user has it, with Python's bytecode cache on."""
    roots = os.pathsep.join(str(checkout / root) for root in ("reference", "checks", "oracle"))
    kept = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    return kept | ONE_THREAD | {"PYTHONPATH": roots}


def measure(module, tool, jobs, seconds=OUR_SECONDS, *, python=sys.executable, checkout=CHECKOUT):
    """A record for each job: what `module.prepare(tool)` makes of it, or a `failure`."""
    print(module, tool, end=" ", file=sys.stderr, flush=True)
    start = time.perf_counter()
    done = subprocess.run(
        [python, __file__, module, tool, str(seconds)],
        input=json.dumps(jobs),
        stdout=subprocess.PIPE,
        text=True,
        env=environment(checkout),
    )
    if done.returncode:
        sys.exit(f"{tool} failed")
    print(f"{time.perf_counter() - start:.0f} s", file=sys.stderr)
    return json.loads(done.stdout)


def version_under(python, package):
    if python == sys.executable:
        return version(package)
    program = f"from importlib.metadata import version; print(version({package!r}))"
    return subprocess.check_output([python, "-c", program], text=True).strip()


def now():
    """With `--cpu`, the CPU time of this process and of those that it has waited for."""
    if not os.environ.get(CPU):
        return time.perf_counter()
    return time.process_time() + sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


class Watch:
    """Times one run. The alarm has no handler, so it ends compiled code too."""

    def __init__(self, limit):
        self.limit, self.record = limit, {}

    @contextmanager
    def timing(self):
        timer = signal.ITIMER_PROF if os.environ.get(CPU) else signal.ITIMER_REAL
        signal.setitimer(timer, self.limit)
        start = now()
        try:
            yield
        finally:
            signal.setitimer(timer, 0)
        seconds = now() - start
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss << 10
        self.record = {"seconds": seconds, "peak": peak}


def best_of(run):
    """The least of what `run` returns, by its `seconds`."""
    records = [run()]
    while "seconds" in records[-1] and len(records) < REPEATS:
        if sum(record["seconds"] for record in records) > ENOUGH:
            break
        records.append(run())
    return min(records, key=lambda record: record.get("seconds", float("inf")))


def forked(work, job, seconds):
    reader, writer = os.pipe()
    if not (child := os.fork()):
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        watch = Watch(seconds)
        try:
            found = work(job, watch)
            with open(writer, "w") as pipe:
                json.dump(watch.record | found, pipe)
        except BaseException:
            sys.excepthook(*sys.exc_info())
            os._exit(1)
        os._exit(0)
    os.close(writer)
    with open(reader) as pipe:
        text = pipe.read()
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if -status in (signal.SIGALRM, signal.SIGPROF):
        return {"failure": f"over {seconds:g} s"}
    if status and seconds < OUR_SECONDS:  # a peer's crash is a result, and ours stops the run
        return {"failure": "crashed"}
    if status:
        sys.exit(f"the job {job} ended with status {status}")
    return json.loads(text)


def serve(name, tool, seconds):
    jobs, module = json.load(sys.stdin), importlib.import_module(name)
    work = module.prepare(tool)
    if zxgoi := sys.modules.get("zxgoi"):  # an installed copy must not stand in for the checkout
        assert zxgoi.__file__.startswith(os.environ["PYTHONPATH"].split(os.pathsep)[0])

    def cell(job):
        def run():
            return forked(work, job, float(seconds))

        return run() if getattr(module, "REPEATS_ITSELF", False) else best_of(run)

    print(json.dumps(list(map(cell, jobs))))


if __name__ == "__main__":
    serve(*sys.argv[1:])
