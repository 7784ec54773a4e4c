import json
import subprocess
import sys

from zxgoi import Diagram, State, down, h, parse_state, single
from zxgoi_oracle.report.svg import diagram_to_svg


def test_importing_zxgoi_is_enough_and_loads_no_more_until_something_is_shown():
    program = """
import json, sys, zxgoi
loaded = "zxgoi_oracle" in sys.modules
shown = zxgoi.single(zxgoi.h("a", "b"))._repr_mimebundle_(include=None, exclude=None)
print(json.dumps([loaded, shown]))
"""
    printed = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True)
    picture = diagram_to_svg(single(h("a", "b")))
    assert json.loads(printed.stdout) == [False, {"image/svg+xml": picture}]


def test_a_state_is_a_table_of_its_terms(visit, hostile):
    state = parse_state("1/√2 (a↓0) + i") + State.of(down(hostile, 1))
    page = visit('<meta charset="utf-8">' + state._repr_mimebundle_()["text/html"])
    rows = [row.locator("td").all_inner_texts() for row in page.locator("tr").all()]
    assert rows == [["", "i", ""], ["+", "1", f"({json.dumps(hostile)}↓1)"], ["+", "1/√2", "(a↓0)"]]


def test_large_and_empty_values_say_what_they_are():
    state = parse_state("".join(f"((e{k}↓0) + (e{k}↓1))" for k in range(7)))
    assert "64 more terms" in state._repr_mimebundle_()["text/html"]
    assert "<td>0</td>" in State()._repr_mimebundle_()["text/html"]
    chain = Diagram(["0"], ["2001"], [h(str(k), str(k + 1)) for k in range(2_001)])
    assert "2,001 generators" in chain._repr_mimebundle_()["text/plain"]
