"""The pages can be read in the light, in the dark, and by brightness alone."""

import re

import pytest

from zxgoi import Diagram, x, z
from zxgoi_oracle.report.svg import diagram_to_svg

DIAGRAM = Diagram(["a"], ["d"], [z("a", ["b", "c"], 1), x(["b", "c"], "d", 1)])

TEXTS = """() => [...document.querySelectorAll("body *:not(svg *, script, noscript)")]
    .filter((e) => [...e.childNodes].some((n) => n.nodeType === 3 && n.data.trim()))
    .map((element) => {
        let under = element;
        while (getComputedStyle(under).backgroundColor.startsWith("rgba")) under = under.parentNode;
        return [getComputedStyle(element).color, getComputedStyle(under).backgroundColor];
    })"""


def luminance(colour):
    channels = [int(value) / 255 for value in re.findall(r"\d+", colour)]
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels]
    return sum(weight * c for weight, c in zip((0.2126, 0.7152, 0.0722), linear, strict=True))


def contrast(*colours):
    """As the Web Content Accessibility Guidelines define it."""
    dark, light = sorted(map(luminance, colours))
    return (light + 0.05) / (dark + 0.05)


def style(page, selector, name):
    return page.locator(selector).first.evaluate(f"(e) => getComputedStyle(e).{name}")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_text_wires_and_tokens_stand_out(visit, audited, scheme):
    page = visit(audited(DIAGRAM, "(b↓0)(a↑1)", max_steps=4), color_scheme=scheme)
    paper = style(page, ".viewer", "backgroundColor")
    assert (luminance(paper) < 0.1) == (scheme == "dark")
    assert min(contrast(*pair) for pair in page.evaluate(TEXTS)) >= 4.5
    assert contrast(style(page, ".canvas .wire", "stroke"), paper) >= 4.5
    assert contrast(style(page, ".canvas .name", "fill"), paper) >= 4.5
    for shape, text in [(f".token.{way} path", f".token.{way} text") for way in ("up", "down")] + [
        (".Z .shape", ".Z text")
    ]:
        assert contrast(style(page, shape, "fill"), style(page, text, "fill")) >= 4.5
    assert contrast(style(page, ".up path", "fill"), style(page, ".down path", "fill")) >= 4.5


def test_red_and_green_spiders_differ_in_brightness_and_in_outline(visit):
    page = visit(diagram_to_svg(DIAGRAM), suffix="svg")
    assert contrast(style(page, ".Z .shape", "fill"), style(page, ".X .shape", "fill")) >= 2
    assert style(page, ".Z .shape", "strokeWidth") != style(page, ".X .shape", "strokeWidth")
