"""Measure, and write the sections of reports/benchmarks.md. That page says what this needs.

A wrong answer of zxgoi's stops the run. Each section is written as soon as it is measured.
"""

import argparse
import importlib
import os
import platform
import re
from importlib.metadata import version
from pathlib import Path

from cells import CHECKOUT, CPU, ENOUGH, REPEATS

# By module: the heading, and the option that it cannot do without.
SECTIONS = {
    "pairs": ("Equality of circuits", "qcec"),
    "compiled": ("Compiled circuits", "qcec"),
    "repairs": ("Repairs", None),
    "certified": ("Certificates", None),
    "long_sums": ("Path sums of long circuits", None),
    "amplitudes": ("Amplitudes of wide circuits", "quizx"),
    "maps": ("Maps", None),
    "audits": ("Audits", None),
    "processes": ("Whole processes", None),
}
PREFACE = f"""\
# Benchmarks

This page is generated, on an idle machine that has `fork`. QCEC and QuiZX get environments of their
own, as QuiZX pins an old PyZX. `ZXGOI_CORPUS` names a folder with the circuits in `pairs/` and
`benchmarks/`; they are not part of this project.

```sh
pip install '.[bench]'
python -m venv ../qcec && ../qcec/bin/pip install mqt.qcec
python -m venv ../quizx && ../quizx/bin/pip install quizx==0.3.0
python tests/benchmarks/run.py --qcec ../qcec/bin/python --quizx ../quizx/bin/python
```

`--only NAME` measures one section again, and leaves the others as they are. A time is the best of
up to {REPEATS} runs, or of fewer once they have taken {ENOUGH} s. Unless a section says otherwise,
each run is a fresh fork of a process that has imported the tool and warmed it up, on one thread.
Memory is that fork's peak. A bold ratio in a table is one that zxgoi loses.
"""


def machine():
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text() if info.exists() else "")
    versions = ", ".join(f"{name} {version(name)}" for name in ("zxgoi", "numpy"))
    processor = named[1] if named else platform.processor()
    return f"{processor}, {os.cpu_count()} cores; Python {platform.python_version()}, {versions}"


def write(report, heading, body):
    old = re.split(r"^## (.*)\n", report.read_text("utf-8"), flags=re.M) if report.exists() else []
    bodies = dict(zip(old[1::2], old[2::2], strict=True)) | {heading: body}
    parts = (f"\n## {h}\n\n{bodies[h].strip()}\n" for h, _ in SECTIONS.values() if h in bodies)
    report.write_text(PREFACE + "".join(parts), "utf-8")


def arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--only", action="append", choices=SECTIONS, help="a section to measure; may be repeated")
    add("--qcec", metavar="PYTHON", help="an interpreter that has mqt.qcec")
    add("--quizx", metavar="PYTHON", help="an interpreter that has quizx")
    add("--seconds", type=float, default=10, help="after which PyZX and quimb are stopped")
    add("--report", type=Path, default=CHECKOUT / "reports" / "benchmarks.md", help="the page")
    add("--cpu", action="store_true", help="count CPU time, as on a busy machine")
    add("--every", type=int, default=1, metavar="N", help="take every Nth row, for a trial")
    options = parser.parse_args()
    options.only, options.rows = options.only or list(SECTIONS), slice(None, None, options.every)
    for name in options.only:
        if (needed := SECTIONS[name][1]) and not os.path.exists(getattr(options, needed) or ""):
            parser.error(f"the section {name} needs --{needed}, with a path that exists")
    if not Path(os.environ.get("ZXGOI_CORPUS", ""), "pairs").is_dir():
        parser.error("ZXGOI_CORPUS must name a folder that has pairs/ and benchmarks/")
    return options


def main():
    options = arguments()
    os.environ[CPU] = "1" if options.cpu else ""
    clock = "CPU" if options.cpu else "Wall-clock"
    for name in options.only:
        body = importlib.import_module(name).section(options)
        trial = f" --every {options.every}" * (options.every > 1)
        stamp = f"{clock} time by `--only {name}{trial}` on {machine()}."
        write(options.report, SECTIONS[name][0], f"{body}\n\n{stamp}")


if __name__ == "__main__":
    main()
