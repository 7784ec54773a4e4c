import importlib.metadata
from importlib.metadata import EntryPoint, EntryPoints

import pytest

from zxgoi import parse_state, swap


def paint(value):
    return {"text/html": f"<p>{value}</p>"}


@pytest.mark.parametrize("value", [swap(), parse_state("(a↓0)")])
@pytest.mark.parametrize("group", ["zxgoi.display", "another.group"])
def test_jupyter_gets_what_the_installed_painters_give(monkeypatch, value, group):
    installed = EntryPoints([EntryPoint("painter", f"{__name__}:paint", group)])
    monkeypatch.setattr(importlib.metadata, "entry_points", installed.select)
    expected = paint(value) if group == "zxgoi.display" else {}
    assert value._repr_mimebundle_(include=None, exclude=None) == expected
