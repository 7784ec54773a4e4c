"""How diagrams and states look in Jupyter. `zxgoi.display` finds this through an entry point."""

from __future__ import annotations

from zxgoi.diagram import Diagram
from zxgoi.tokens import State, term_text
from zxgoi_oracle.formats.native.versions import with_roots
from zxgoi_oracle.report.rendering import render
from zxgoi_oracle.report.svg import diagram_to_svg

MAX_DRAWN = 2_000  # generators
MAX_TERMS = 64


def mimebundle(value: Diagram | State) -> dict[str, str]:
    if isinstance(value, State):
        rows = [(with_roots(value[term]), term_text(term)) for term in sorted(value)[:MAX_TERMS]]
        return {"text/html": render("state.html", rows=rows, more=len(value) - len(rows))}
    if len(value.generators) > MAX_DRAWN:
        size = f"A diagram of {len(value.generators):,} generators"
        return {"text/plain": f"{size}, too large to show here; diagram_to_svg draws it."}
    return {"image/svg+xml": diagram_to_svg(value)}
