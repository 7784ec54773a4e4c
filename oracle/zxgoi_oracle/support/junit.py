"""JUnit XML, the format in which CI services take the results of tests."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple
from xml.etree import ElementTree


class JUnitCase(NamedTuple):
    """The `tag` is "failure", "error" or "skipped", or None for a case that passed."""

    group: str
    name: str
    tag: str | None
    message: str
    details: str = ""
    seconds: float | None = None


def junit_document(title: str, cases: Iterable[JUnitCase]) -> str:
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(root, "testsuite", name=_legal(title))
    for case in cases:
        element = ElementTree.SubElement(
            suite, "testcase", classname=case.group, name=_legal(case.name)
        )
        if case.seconds is not None:
            element.set("time", f"{case.seconds:.3f}")
        if case.tag:
            outcome = ElementTree.SubElement(element, case.tag, message=_legal(case.message))
            outcome.text = _legal(case.details)
    totals = {"tests": "testcase", "failures": "*/failure", "errors": "*/error"}
    for attribute, path in (*totals.items(), ("skipped", "*/skipped")):
        for element in (root, suite):
            element.set(attribute, str(len(suite.findall(path))))
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{ElementTree.tostring(root, "unicode")}\n'


def _legal(text: str) -> str:
    """XML has no way to write most control characters."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)
