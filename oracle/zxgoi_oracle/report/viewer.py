"""What the template of the run viewer needs: the picture, the plots, and what was left out."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from markupsafe import Markup

from zxgoi.diagram import Diagram
from zxgoi.errors import counted
from zxgoi.generators import Kind
from zxgoi_checks.invariants import Violation
from zxgoi_oracle.report.recording import Recorder
from zxgoi_oracle.report.script_data import script_data
from zxgoi_oracle.report.svg import names_fit, stage_svg
from zxgoi_oracle.support.files import spec_folder

MAX_DRAWN = 5_000  # generators


@dataclass(frozen=True)
class Plot:
    """`line` is an SVG path in a box that is `Viewer.last_tick` wide and `peak` high."""

    name: str
    peak: int
    line: str


@dataclass(frozen=True)
class Viewer:
    picture: Markup | None
    data: dict[str, Any]
    last_tick: int
    plots: tuple[Plot, ...]
    left_out: tuple[str, ...]
    named: bool
    has_red: bool
    has_cut: bool
    has_dimensions: bool


def viewer(
    source: Diagram,
    diagram: Diagram,
    recorder: Recorder,
    violations: Sequence[Violation],
    *,
    mixed: bool,
) -> Viewer:
    """`diagram` is what the machine made of `source`."""
    data = script_data(diagram, recorder.frames, violations)
    used = {frame["move"]["rule"] for frame in data["frames"] if frame["move"]}
    data["rules"] = {name: text for name, text in rule_texts(mixed).items() if name in used}
    left_out = _left_out(data["frames"], recorder)
    picture = None
    if len(diagram.generators) <= MAX_DRAWN and len(diagram.edges) <= 3 * MAX_DRAWN:
        picture = Markup(stage_svg(diagram, source))
        data["ends"] = [[diagram.top[edge], diagram.bottom[edge]] for edge in diagram.edges]
    else:
        left_out.append(
            f"The diagram is too large to draw here: it has {len(diagram.generators):,} "
            f"generators and {len(diagram.edges):,} edges. “zxgoi convert --to svg” draws it."
        )
    return Viewer(
        picture,
        data,
        max(recorder.ticks - 1, 0),
        tuple(_plot(name, k, recorder) for k, name in enumerate(("terms", "tokens"))),
        tuple(left_out),
        named=names_fit(source),
        has_red=any(g.kind is Kind.X for g in source.generators),
        has_cut=len(diagram.inputs) > len(source.inputs),
        has_dimensions=bool(source.dimensions),
    )


@cache
def rule_texts(mixed: bool) -> dict[str, str]:
    """Each rule as the specification's tables write it."""
    page = (spec_folder() / "machine.md").read_text(encoding="utf-8")
    machine = "mixed" if mixed else "pure"
    table = page.partition(f"{machine.capitalize()} machine:\n\n")[2].partition("\n\n")[0]
    rules = dict(re.findall(r"^\| `([\w-]+)` \| (.+) \|$", table, re.MULTILINE))
    box = re.search(rf"^\| {machine} \| (.+) \|$", page, re.MULTILINE)
    return rules | ({"box": box[1]} if box else {})


def _plot(name: str, column: int, recorder: Recorder) -> Plot:
    values = [peaks[column] for peaks in recorder.peaks]
    peak = max(values, default=0)
    line = "".join(
        f"H{k * recorder.span - 0.5}V{peak - value}"
        for k, value in enumerate(values)
        if k and value != values[k - 1]
    )
    return Plot(name, peak, f"M0 {peak - sum(values[:1])}{line}H{max(recorder.ticks - 1, 1)}")


def _left_out(frames: list[dict[str, Any]], recorder: Recorder) -> list[str]:
    notes = []
    if len(frames) < recorder.ticks:
        first = [f for k, f in enumerate(frames) if f["tick"] == k][-1]["step"]
        last = [f for k, f in enumerate(frames, recorder.ticks - len(frames)) if f["tick"] == k]
        kept = sum(frame["move"] is not None for frame in frames)
        notes.append(
            f"Of the {counted(recorder.steps, 'step')}, this page has {kept:,}: all up to step "
            f"{first:,} and from step {last[0]['step']:,}, and a sample of those between. "
            "“--trace” saves them all."
        )
    if cut := [frame for frame in frames if len(frame["entries"]) < frame["terms"]]:
        notes.append(f"A large state shows only its {len(cut[0]['entries'])} newest terms.")
    if recorder.span > 1:
        notes.append(f"The plots show the peak of every {recorder.span:,} steps.")
    return notes
