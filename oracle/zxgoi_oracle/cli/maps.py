"""A linear map on the terminal."""

from __future__ import annotations

from itertools import islice

from zxgoi.linear_map import LinearMap
from zxgoi_oracle.formats.native.results import wires_text
from zxgoi_oracle.formats.native.versions import with_roots
from zxgoi_oracle.support.text import printable

MAX_SHOWN = 64


def print_map(result: LinearMap) -> None:
    count = len(result.entries)
    wires = wires_text(result.input_dimensions, result.output_dimensions)
    print(
        f"{'Mixed' if result.mixed else 'Pure'} map, {wires}, "
        f"{'exact' if result.exact else 'rounded (floating point)'}, "
        f"{count:,} non-zero {'entry' if count == 1 else 'entries'}"
    )
    shown = list(islice(result.entries.items(), MAX_SHOWN if count <= MAX_SHOWN else 16))
    if shown:
        rows = [("out", "in", "value")]
        rows += [(out or "-", into or "-", printable(with_roots(v))) for (out, into), v in shown]
        left, middle = (max(len(row[k]) for row in rows) for k in (0, 1))
        for out, into, value in rows:
            print(f"  {out:<{left}}  {into:<{middle}}  {value}")
    if count > len(shown):
        print(f"  … and {count - len(shown):,} more; --json has them all")
