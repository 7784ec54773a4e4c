"""Mutation testing of the trusted base. docs/mutation.md has the method and the figures."""

import argparse
import json
import math
import os
import sys
from collections import Counter
from pathlib import Path

import pytest
from changes import ROOT, SCRATCH, SOURCES, mutants_of
from trials import Trials

HERE = Path(__file__).resolve().parent
TESTS = [
    "tests/reference",
    *(f"tests/checks/test_{name}.py" for name in ("invariants", "auditor", "soundness")),
]


def arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("modules", nargs="*", help="such as zxgoi.machine; by default, all")
    parser.add_argument(
        "--survivors",
        action="store_true",
        help="only the mutants that are new, or that survived last time and are not listed",
    )
    parser.add_argument(
        "--budget",
        type=float,
        default=math.inf,
        metavar="SECONDS",
        help="for a quick look: let a mutant survive once its tests have taken this long",
    )
    return parser.parse_args()


def listed_survivors():
    """For each change in equivalent.txt, the heading that it stands under."""
    listed = {}
    for line in (HERE / "equivalent.txt").read_text("utf-8").splitlines():
        if line.startswith("["):
            heading = line.strip("[]")
        elif line and not line.startswith("#"):
            listed[line] = heading
    return listed


def main():
    options = arguments()
    if unknown := set(options.modules) - set(SOURCES):
        sys.exit(f"there is no module {min(unknown)}; choose from {', '.join(SOURCES)}")
    os.chdir(ROOT)
    mutants = [mutant for module in options.modules or SOURCES for mutant in mutants_of(module)]
    listed = listed_survivors()
    log = SCRATCH / "outcomes.jsonl"
    log.touch()
    past = {entry["id"]: entry for entry in map(json.loads, log.read_text().splitlines())}
    if options.survivors:
        settled = {
            key
            for key, entry in past.items()
            if entry["outcome"] in ("killed", "timed out") or entry["change"] in listed
        }
        mutants = [mutant for mutant in mutants if mutant.id not in settled]
    totals = Counter(dict.fromkeys(["killed", "timed out", *listed.values(), "left"], 0))
    needless = set() if options.modules or options.survivors else set(listed)

    def report(mutant, outcome, test):
        change = None if outcome == "killed" else mutant.change
        entry = {"id": mutant.id, "outcome": outcome, "test": test, "change": change}
        with log.open("a") as file:
            print(json.dumps(entry), file=file)
        if outcome in ("survived", "timed out") and change in listed:  # slower ones may time out
            outcome = listed[change]
            needless.discard(change)
        totals[outcome if outcome in totals else "left"] += 1
        if outcome != "killed":
            print(f"{outcome}: {change}", flush=True)

    trials = Trials(mutants, {key: e["test"] for key, e in past.items()}, report, options.budget)
    doctests = map(str, SOURCES.values())
    quiet = ["-qq", "-s", "--tb=no", "--disable-warnings", "-p", "no:cacheprovider"]
    pytest.main([*quiet, *TESTS, *doctests], [trials])
    for change in sorted(needless):
        print(f"listed, but no survivor: {change}")
    print(f"{len(mutants):,} mutants:", ", ".join(f"{n:,} {what}" for what, n in totals.items()))
    return bool(totals["left"] or needless or totals.total() != len(mutants))


if __name__ == "__main__":
    sys.exit(main())
