"""The report on other tools blames them only for what they did."""

import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from reports.survey import findings, rewrite_findings, rewriters, rules
from reports.survey.tools import Tool
from zxgoi_oracle.conformance.rewriting.judge import Judgement
from zxgoi_oracle.conformance.suite import runner

REPORT = Path(__file__).parents[3] / "reports/conformance.md"

ECHO = """
import json, sys
hello = {"protocol": 1, "name": "echo", "version": "7", "levels": [6]}
hello["rewrites"] = {"format": "qasm", "up_to": "exact", "gates": ["h"]}
for r in map(json.loads, sys.stdin):
    print(json.dumps({"id": r.get("id"), "result": r.get("source"), **hello}), flush=True)
"""


@pytest.mark.parametrize(
    ("judgement", "explained", "unexplained"),
    [
        (Judgement(doubt="known"), False, False),
        (Judgement(fault="known"), True, False),
        (Judgement(fault="new"), False, True),
    ],
)
def test_every_failure_is_listed_and_no_undecided_pair(
    judgement, explained, unexplained, monkeypatch
):
    fault = rewrite_findings.Finding(
        "Fault", ("echo",), "Cause.", "print(6 * 7)", lambda case: case.message == "known"
    )
    monkeypatch.setattr(rewriters, "FINDINGS", [fault])
    monkeypatch.setattr(runner, "judged", lambda *_: judgement)
    tools = SimpleNamespace(rewriters=lambda: [Tool("echo", [sys.executable, "-S", "-c", ECHO])])
    text = "\n".join(rewriters.rewriters(tools, seconds=0))
    assert ("Fixed cases: none" not in text, "Unexplained" in text) == (explained, unexplained)
    assert "print(6 * 7)\n# 42\n" in text


def test_the_table_of_rules_tells_exact_from_scalar_and_from_wrong(monkeypatch):
    pyzx = pytest.importorskip("pyzx")
    rule = pyzx.simplify.id_simp
    table = {
        "right": rule,
        "scaled": lambda g: rule(g) and g.scalar.add_power(1),
        "zero": lambda g: rule(g) and g.scalar.add_node(1),
    }
    monkeypatch.setattr(rules, "pyzx_rules", lambda: table)
    monkeypatch.setattr(rules, "FINDINGS", ())
    text = "\n".join(rules.rules(examples=6))
    for name, word in {"right": "exact", "scaled": "**scalar**", "zero": "**wrong**"}.items():
        assert text.partition(f"| `{name}` | ")[2].split(" | ")[1].startswith(word)


def test_the_report_has_every_finding_with_its_script():
    text = REPORT.read_text(encoding="utf-8")
    for finding in (*findings.FINDINGS, *rewrite_findings.FINDINGS):
        assert f"### {finding.title}\n" in text
        assert f"```python\n{finding.script}\n# " in text
