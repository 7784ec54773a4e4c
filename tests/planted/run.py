"""Plant faults in spec/examples/machine.mjs, one at a time, and see which the suite catches.

    python tests/planted/run.py tests/planted/round3.json

A file lists faults as `{"name", "kind", "old", "new"}`. The text `old` stands once in the program,
and `new` replaces it. A fault with the member `harmless`, the reason why it changes nothing that
the specification fixes, is counted apart, and catching it is an error of the suite.
"""

import json
import resource
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from subprocess import DEVNULL, PIPE
from tempfile import TemporaryDirectory

import click

from zxgoi_oracle.conformance.fuzzing.search import fuzz
from zxgoi_oracle.conformance.protocol.client import Client
from zxgoi_oracle.conformance.protocol.messages import encode
from zxgoi_oracle.conformance.suite.judge import fault
from zxgoi_oracle.conformance.suite.vectors import read_vectors, suite
from zxgoi_oracle.support.files import spec_folder

MACHINE = spec_folder() / "examples" / "machine.mjs"
CPU_SECONDS = 20  # for all the vectors; by the clock, a busy computer would catch faults too


def planted(change, folder):
    """The command that runs a copy of the machine with that fault."""
    text = MACHINE.read_text(encoding="utf-8")
    if (count := text.count(change["old"])) != 1:
        raise click.ClickException(f"{change['name']}: the old text stands {count} times")
    path = Path(folder) / "machine.mjs"
    path.write_text(text.replace(change["old"], change["new"]), encoding="utf-8")
    return ["node", "--max-old-space-size=512", str(path)]


class Questions:
    """The vectors that the machine declares, the short ones first, in a file to be read at once."""

    def __init__(self, vectors, folder):
        with Client(["node", MACHINE]) as client:
            client.connect()
        declared = [vector for vector in vectors if not vector.lacking(client.hello)]
        self.vectors = sorted(declared, key=lambda v: len(str((v.request, v.expected))))
        self.right = {}  # judging an answer costs more than giving it
        self.path = Path(folder) / "requests"
        self.path.write_bytes(b"".join(encode({"id": 1, **v.request}) for v in self.vectors))

    def started(self, command):
        with self.path.open("rb") as requests:
            program = subprocess.Popen(command, stdin=requests, stdout=PIPE, stderr=DEVNULL)
        resource.prlimit(program.pid, resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
        return program

    def first_failure(self, command):
        with self.started(command) as program:
            try:
                return next(filter(None, (self.failure(v, program) for v in self.vectors)), None)
            finally:
                program.kill()

    def failure(self, vector, program):
        if not (line := program.stdout.readline()).endswith(b"\n"):
            return f"{vector.name}, by a crash or an endless run"
        if line != self.right.get(vector.name):
            answer = json.loads(line)
            if answer.get("id") != 1:
                return f"{vector.name}, by its id"
            if "unsupported" not in answer and fault(vector, answer, exact=False):
                return vector.name
            self.right.setdefault(vector.name, line)
        return None


def found_by_fuzz(command, diagrams, seed):
    result = fuzz(command, seed=seed, seconds=120, max_diagrams=diagrams)
    return result.case and f"{result.case.vector.name} on diagram {result.tried}"


def print_shares(rows):
    """A row is a kind, and whether the suite and the fuzzer caught the fault."""
    kinds = defaultdict(list)
    for kind, *caught in rows:
        kinds[kind].append(caught)
    kinds["all"] = [caught for _, *caught in rows]
    print(f"\n{'kind':<14}{'faults':>8}{'suite':>8}{'share':>8}{'fuzz, of the rest':>20}")
    for kind, found in kinds.items():
        by_suite, by_fuzz = (sum(map(bool, column)) for column in zip(*found, strict=True))
        print(f"{kind:<14}{len(found):>8}{by_suite:>8}{by_suite / len(found):>8.1%}{by_fuzz:>20}")


@click.command(help=__doc__)
@click.argument("files", nargs=-1, required=True, type=click.File(encoding="utf-8"))
@click.option("--vectors", "others", multiple=True, help="These vectors, not the suite.")
@click.option("--no-suite", is_flag=True, help="Measure the fuzzer alone.")
@click.option("--diagrams", default=300, show_default=True, help="How many the fuzzer tries.")
@click.option("--seed", default=0, show_default=True)
@click.option("--only", multiple=True, metavar="NAME", help="Only this fault.")
def main(files, others, no_suite, diagrams, seed, only):
    changes = [c for file in files for c in json.load(file) if not only or c["name"] in only]
    vectors = [] if no_suite else read_vectors(*others) if others else suite()
    rows, unfair = [], []
    with TemporaryDirectory() as folder:
        questions = Questions(vectors, folder)
        if failure := questions.first_failure(["node", MACHINE]):
            raise click.ClickException(f"without a fault, the machine fails {failure}")
        for change in changes:
            command = planted(change, folder)
            failure = questions.first_failure(command)
            find = not failure and diagrams and found_by_fuzz(command, diagrams, seed)
            outcome = f"caught by {failure}" if failure else "MISSED"
            if "harmless" in change:
                outcome = f"{outcome if failure else 'harmless'}: {change['harmless']}"
                unfair += [change["name"]] * bool(failure or find)
            else:
                rows.append((change["kind"], failure, find))
            print(f"{change['name']}: {outcome}{f'; fuzz: {find}' if find else ''}", flush=True)
    if rows:
        print_shares(rows)
    if unfair:
        sys.exit(f"called harmless, but caught: {', '.join(unfair)}")


if __name__ == "__main__":
    main()
