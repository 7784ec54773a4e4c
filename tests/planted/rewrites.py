"""Plant faults in peephole.py, one at a time, and see which `conform` and `fuzz` catch.

    python tests/planted/rewrites.py tests/planted/peephole2.json

A file lists faults as `{"name", "kind", "old", "new"}`. The text `old` stands once in the program,
and `new` replaces it.
"""

import json
import sys
from contextlib import suppress
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import click

from zxgoi_oracle import conform, fuzz

OPTIMISER = Path(__file__).with_name("peephole.py")
FILTER = {"filter": "qasm", "up_to": "phase"}


class Caught(Exception):
    pass


def planted(change, folder):
    """The command that runs a copy of the optimiser with that fault."""
    text = OPTIMISER.read_text(encoding="utf-8")
    assert text.count(change["old"]) == 1, change["name"]
    path = Path(folder) / OPTIMISER.name
    path.write_text(text.replace(change["old"], change["new"]), encoding="utf-8")
    return [sys.executable, "-S", str(path)]


def fails_conform(command):
    def on_case(done, total, case):
        if case.wrong:
            raise Caught

    with suppress(Caught):
        conform(command, on_case=on_case, **FILTER)
        return False
    return True


@click.command(help=__doc__)
@click.argument("file", type=click.File(encoding="utf-8"))
@click.option("--diagrams", default=500, show_default=True, help="How many the fuzzer tries.")
@click.option("--seed", default=0, show_default=True)
@click.option("--only", multiple=True, metavar="NAME", help="Only this fault.")
def main(file, diagrams, seed, only):
    changes = [change for change in json.load(file) if not only or change["name"] in only]
    fixed, fuzzed, sizes = set(), set(), []
    with TemporaryDirectory() as folder:
        for change in changes:
            name, command = change["name"], planted(change, folder)
            fixed |= {name} if fails_conform(command) else set()
            found = fuzz(command, seed=seed, seconds=600, max_diagrams=diagrams, **FILTER)
            outcome = "MISSED"
            if found.case:
                fuzzed.add(name)
                sizes.append(found.case.vector.request["source"].count("\n") - 3)
                outcome = f"on circuit {found.tried}, shrunk to {sizes[-1]} gates"
            caught = "caught" if name in fixed else "MISSED"
            print(f"{name}: conform {caught}; fuzz {outcome}", flush=True)
    print(
        f"Of {len(changes)}: conform {len(fixed)}, fuzz {len(fuzzed)}, either", len(fixed | fuzzed)
    )
    if sizes:
        print(f"Gates after shrinking: median {median(sizes):g}, at most {max(sizes)}")


if __name__ == "__main__":
    main()
