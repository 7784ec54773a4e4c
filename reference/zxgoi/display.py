"""Pictures for Jupyter. The trusted base draws nothing: it asks whatever is installed to."""

from __future__ import annotations


def mimebundle(value: object) -> dict[str, str]:
    """Empty if nothing is installed under `zxgoi.display`. Jupyter then shows the `repr`."""
    from importlib.metadata import entry_points  # slow to load, and only notebooks need it

    painters = entry_points(group="zxgoi.display")
    return {kind: data for painter in painters for kind, data in painter.load()(value).items()}
