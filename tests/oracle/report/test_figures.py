"""Figures of token states: `audit --tikz`, and `diagram_to_svg` with a state."""

import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from zxgoi import (
    Diagram,
    InvalidInput,
    State,
    Tensor,
    box,
    cap,
    cup,
    fourier,
    ground,
    h,
    parse_amplitude,
    parse_state,
    single,
    x,
    z,
)
from zxgoi_checks import audit
from zxgoi_oracle import FigureRecorder, diagram_to_svg, dumps, load
from zxgoi_oracle.cli import zxgoi
from zxgoi_oracle.report.latex import folder
from zxgoi_oracle.report.latex.notation import number_latex

FILE = Path(__file__).parents[3] / "docs" / "examples" / "cnot.json"
NAMES = [r"\stop", "}$%&#", "a_b^c~", "^^5cstop", "é α 字", "x\ny", "?`--"]
ODD = Diagram(
    [NAMES[0], "q"],
    [NAMES[1], "r"],
    [
        z(NAMES[0], [NAMES[2], NAMES[3], "loop"], r'"\\stop}" + theta/2'),
        ground(NAMES[2]),
        cap(NAMES[4], NAMES[5]),
        cup(NAMES[3], NAMES[4]),
        box(NAMES[5], NAMES[6], Tensor.h_box(2, parse_amplitude("e^(iπ/3)/√2"))),
        z([NAMES[6], "loop", "self"], [NAMES[1], "self"], "1e-7rad"),
        fourier("q", "r", 3),
    ],
)

RED = Diagram(
    ["a"],
    ["b", "c"],
    [z("a", ["l", "r"], "1/4"), x("l", ["b", "m"], "1/2"), z(["m", "r"], "c", "alpha")],
)

needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


def invoke(*arguments):
    return CliRunner().invoke(zxgoi, list(map(str, arguments)), catch_exceptions=False)


def written(path, diagram, **options):
    figures = FigureRecorder()
    report = audit(diagram, on_start=figures.start, on_step=figures.step, **options)
    return figures.write(diagram, report, path)


def assert_compiles(path, name="figures"):
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", name]
    done = subprocess.run(command, cwd=path, capture_output=True, timeout=300, check=False)
    assert done.returncode == 0, done.stdout[-1500:]
    assert b"Missing character" not in (path / f"{name}.log").read_bytes()


@pytest.fixture(scope="module")
def cnot(tmp_path_factory):
    path = tmp_path_factory.mktemp("cnot") / "new" / "figures"
    done = invoke("audit", FILE, "--input", 10, "--moves", "a1,a2,e3,e1,e4", "--tikz", path)
    assert (done.exit_code, done.stderr) == (0, "")
    return path


def nodes(figure, style):
    found = re.findall(rf"style={style}\] \(\d+\) at \((.*), (.*)\) \{{\$(.*)\$\}};", figure)
    return [(complex(float(x), float(y)), label) for x, y, label in found]


def test_each_step_has_a_figure_with_its_tokens_on_their_edges(cnot):
    assert sorted(p.stem for p in cnot.glob("*.tikz")) == [f"step-00{k}" for k in range(9)]
    figure = (cnot / "step-005.tikz").read_text()
    inner = [name for name in nodes(figure, "text label") if name[1].startswith("e")]

    def beside(style):
        return [
            (name, bits)
            for at, bits in nodes(figure, style)
            for place, name in inner
            if abs(place - at) < 1.1
        ]

    assert beside("next token") == [("e_{1}", r"{\downarrow\!1}")]
    assert beside("token") == [
        ("e_{2}", r"{\uparrow\!1}"),
        ("e_{4}", r"{\downarrow\!1}"),
        ("e_{4}", r"{\downarrow\!0}"),
    ]
    assert [c for _, c in nodes(figure, "coefficient")] == [r"\frac{1}{\sqrt{2}}", r"+\frac{1}{2}"]


def test_the_run_is_in_the_notation_of_the_paper(cnot):
    lines = (cnot / "run.tex").read_text().splitlines()
    assert lines[7] == (
        r"\zxstep{} & \textstyle \frac{1}{2}(b_{1}\downarrow 1)\zxmoves{(e_{4}\downarrow 0)}"
        r"-\frac{1}{2}(b_{1}\downarrow 1)(e_{4}\downarrow 1) \\"
    )
    assert lines[-2].endswith(r"\frac{1}{\sqrt{2}}(b_{1}\downarrow 1)(b_{2}\downarrow 1)")


@needs_latex
def test_the_figures_of_the_cnot_run_compile(cnot):
    assert_compiles(cnot)


@needs_latex
def test_a_large_figure_fits_the_page_of_a_paper(tmp_path):
    written(tmp_path, RED, input="1")
    figures = "\n\n".join(rf"\noindent\zxfig{{{f.stem}}}" for f in tmp_path.glob("step-*.tikz"))
    page = r"\documentclass{article}\usepackage{zxgoi}\begin{document}FIGURES\end{document}"
    (tmp_path / "page.tex").write_text(page.replace("FIGURES", figures))
    assert_compiles(tmp_path, "page")
    assert b"Overfull" not in (tmp_path / "page.log").read_bytes()


def test_a_variable_counts_in_units_of_pi_on_its_spider_as_in_the_coefficients(tmp_path):
    written(tmp_path, single(z("a", "b", "alpha")), input="1")
    figure = (tmp_path / "step-001.tikz").read_text()
    assert [label for _, label in nodes(figure, "Z phase dot")] == [r"\pi \cdot \alpha "]
    assert [label for _, label in nodes(figure, "coefficient")] == [r"e^{i\pi \cdot \alpha }"]


@needs_latex
def test_odd_names_stay_text_and_every_kind_of_generator_compiles(tmp_path):
    written(tmp_path, ODD, max_steps=4)
    text = "".join(file.read_text("ascii") for file in tmp_path.iterdir())
    assert r"\stop" not in text
    assert "^^" not in text
    assert_compiles(tmp_path)


@needs_latex
def test_a_converted_diagram_compiles(tmp_path):
    generators = [x(["a", "l"], ["b", "c", "l"], "alpha_1/2"), h("b", "d"), ground("c")]
    generators.append(box("d", "e", [[1, "1/3"], ["i", 0.5]]))
    source = dumps(Diagram(["a"], ["e"], generators, parse_amplitude("i/4")))
    (tmp_path / "d.json").write_text(source, "utf-8")
    options = "--to", "tikz", "-o", tmp_path / "d.tikz", "--tikz-styles", tmp_path
    assert invoke("convert", tmp_path / "d.json", *options).exit_code == 0
    page = r"\documentclass{article}\usepackage{zxgoi}\begin{document}\zxfig{d}\end{document}"
    (tmp_path / "page.tex").write_text(page)
    assert_compiles(tmp_path, "page")


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("(1+i)/2", r"\frac{1+i}{2}"),
        ("1/√2·e^(iπ(a-b/2))", r"\frac{1}{\sqrt{2}}\cdot e^{i\pi \left(a-\frac{b}{2}\right)}"),
        ("-1/(3·2^21)", r"-\frac{1}{3\cdot 2^{21}}"),
        ("~1.5e-07-0.318309886i", r"{\approx}1.5{\cdot}10^{-7}-0.3183i"),
        ("2e^(iπ/3)", r"2e^{\frac{i\pi }{3}}"),
        ("alpha+3π/4", r"\alpha +\frac{3\pi }{4}"),
    ],
)
def test_numbers_in_latex(text, latex):
    assert number_latex(text) == latex


def test_a_second_run_has_its_own_start(tmp_path):
    written(tmp_path, Diagram(["a", "c"], ["b", "d"], [z("a", "b"), z("c", "d")]))
    names = re.findall(r"\{(step-.*)\}", (tmp_path / "figures.tex").read_text())
    assert names == ["step-000", "step-001", "step-002", "step-002-run-2", "step-003", "step-004"]


def test_what_is_left_out_or_kept_gets_a_note(tmp_path, monkeypatch):
    assert written(tmp_path, load(FILE), input="10") == []
    (tmp_path / "zxgoi.tikzstyles").write_text("% mine")
    monkeypatch.setattr(folder, "MAX_STATES", 3)
    kept, first, stale = written(tmp_path, load(FILE), input="10")
    assert "is kept" in kept
    assert "only the first 2 of 10 steps" in first
    assert "8 figures of an earlier run, from step-003.tikz on" in stale
    assert (tmp_path / "zxgoi.tikzstyles").read_text() == "% mine"


def test_the_figures_overwrite_no_input(tmp_path):
    (source := tmp_path / "step-000.tikz").write_text(text := dumps(load(FILE), "tikz"))
    for target in (tmp_path, source, source / "below", ""):
        assert invoke("audit", source, "--tikz", target).exit_code == 2
    assert [file.read_text() for file in tmp_path.iterdir()] == [text]


def shown(svg, style):
    return [e for e in ElementTree.fromstring(svg).iter() if e.get("class") == style]


def test_an_svg_has_a_copy_of_the_diagram_for_each_term():
    svg = diagram_to_svg(load(FILE), parse_state("(b1↓1)((e4↓0) - (1+i)(e2↑1)(e2↓1))"))
    assert [c.text for c in shown(svg, "coefficient")] == ["(-1-i)", "+"]
    assert [held[0].text for held in shown(svg, "held")] == [
        *["(b1↓1)", "(e2↓1)", "(e2↑1)"],
        *["(b1↓1)", "(e4↓0)"],
    ]
    assert len({held.get("transform") for held in shown(svg, "held")}) == 4
    assert len(shown(svg, "wires")) == 2


def test_an_svg_takes_the_states_of_the_machine_and_no_others():
    red = single(x("a", "b"))
    assert not shown(diagram_to_svg(red, parse_state("(a↓0,1)")), "H")
    assert len(shown(diagram_to_svg(red, parse_state("(a.in↓0)")), "H")) == 2
    assert shown(diagram_to_svg(red, State()), "coefficient")[0].text == "0"
    with pytest.raises(InvalidInput, match="no edge c"):
        diagram_to_svg(red, parse_state("(c↓0)"))
