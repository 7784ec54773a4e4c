"""Building the elements of an SVG picture. Text stays text."""

from __future__ import annotations

from xml.etree.ElementTree import Element, SubElement

from zxgoi_oracle.support.text import printable


def coordinate(value: float) -> str:
    return f"{round(value, 1) + 0.0:.1f}".removesuffix(".0")


def add(parent: Element, tag: str, style: str = "", text: str = "", **more: str | float) -> Element:
    element = SubElement(parent, tag, {"class": style} if style else {})
    element.text = printable(text)
    for key, value in more.items():
        element.set(key.replace("_", "-"), value if isinstance(value, str) else coordinate(value))
    return element
