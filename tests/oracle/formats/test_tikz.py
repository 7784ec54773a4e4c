import pytest

from zxgoi import evaluate, parse_amplitude


def picture(
    style="Z dot", label="", edges=r"\draw (0.center) to (1); \draw (1) to (2.center);", more=""
):
    return rf"""\begin{{tikzpicture}}[tikzfig]
  \begin{{pgfonlayer}}{{nodelayer}}
    \node [style=none] (0) at (-1, 0) {{}};
    \node [style={style}] (1) at (0, 0) {{{label}}};
    \node [style=none] (2) at (1.5, 0) {{$B$}}; {more}
  \end{{pgfonlayer}}
  \begin{{pgfonlayer}}{{edgelayer}}
    {edges}
  \end{{pgfonlayer}}
\end{{tikzpicture}}
"""


def corner(document):
    return evaluate(document.diagram)["1", "1"]


@pytest.mark.parametrize(
    ("style", "label", "expected"),
    [
        ("Z phase dot", r"$\frac{3\pi}{4}$", "e^(3iπ/4)"),
        ("white dot", r"$-\frac\pi2$", "-i"),
        ("GREEN NODE", r"$\ \tfrac{\pi}{2}~$", "i"),
        ("Z", r"$1$", "-1"),
        ("Z", r"$\neg$", "-1"),
        ("Z", r"$\frac{\pi}{2}+2\alpha_{1}$", "e^(iπ(1/2+2alpha_1))"),
        ("Z", r"$\frac{\frac{\pi}{2}+{a}^{2}}{2}$", "e^(iπ(1/4+a^2/2))"),
        ("Z", r"$\left(a + b\right)\cdot\pi$", "e^(iπ(a+b))"),
        ("Z", r"$a\pi$", "e^(iπ·a)"),
        ("gray dot", r"$\frac{\pi}{2}$", "(1+i)/2"),
        ("hadamard", "", "-1"),
        ("hadamard", "$0$", "1"),
        ("hadamard", "$0j$", "0"),
        ("hadamard", "$2$", "2"),
        ("small hadamard", r"$\frac{\pi}{2}$", "i"),
        ("Z box", "", "1"),
        ("Z box", "$0$", "0"),
        ("Z box", "$(1+2j)$", "1+2i"),
        ("Z box", r"$\frac{5\pi}{2}$", "5/2"),
    ],
)
def test_label(parse, style, label, expected):
    assert corner(parse(picture(style, label))) == parse_amplitude(expected)


@pytest.mark.parametrize(
    ("edges", "expected"),
    [
        (r"\draw (0) to (1) -- (2);", "1"),
        (
            r"\draw [style=hadamard edge, bend left=45] (0) to (1); \draw[in=0,out=9](1)to(2);",
            "-1/√2",
        ),
        (
            r"\draw (0) to (1) to (2); \draw [hadamard edge, in=135, out=45, loop] (1) to ();",
            "-1/√2",
        ),
        ("\\draw (0) to (1) % \\draw (1) to (1);\n to [bend right] (2);", "1"),
    ],
)
def test_edges(parse, edges, expected):
    assert corner(parse(picture(edges=edges))) == parse_amplitude(expected)


def test_bends_and_text(parse):
    document = parse(picture("none", more=r"\node [style=none] (3) at (0, 2) {$\sqrt{2}^{3}$};"))
    assert corner(document) == 1
    assert "line 4: an unstyled node with two edges is a bend in a wire" in document.notes
    assert "line 5: text without edges is no part of the map, nor its scalar" in document.notes


def test_a_ground_dephases_its_wire(parse):
    entries = evaluate(parse(picture("ground", "")).diagram).entries
    assert {*entries} == {("0|0", "0|0"), ("1|1", "1|1")}


def test_the_users_own_styles(parse, refusal):
    text = picture(
        "gn",
        r"$\pi$",
        r"\draw [dashed] (0) to (1); \draw (1) to (2); \draw [style=brace] (0) to (2);",
    )
    assert refusal(text).startswith(
        "line 4: the style 'gn' is unknown; say what it is with --style"
    )
    assert "line 8, column 5: the style 'dashed'" in refusal(text, styles={"gn": "Z"})
    styles = {"gn": "z", "dashed": "hadamard-edge", "Brace": "ignore"}
    assert corner(parse(text, styles=styles)) == parse_amplitude("1/√2")
    assert "green is not one of" in refusal(text, styles={"gn": "green"})


def test_a_wire_that_only_looks_joined(parse, refusal):
    edges = r"\draw (0) to (3); \draw (1) to (2);"
    text = picture(label=r"$\pi$", edges=edges, more=r"\node [style=none] (3) at (0.0, 0) {};")
    assert "--overlap join or --overlap apart" in refusal(text)
    assert corner(parse(text, overlap="join")) == -1
    assert len(parse(text, overlap="apart").diagram.outputs) == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (picture(edges=r"\draw (0) to (7);"), "line 8, column 5: there is no node 7"),
        (picture(edges=r"\draw (0) to node {} (1);"), "line 8, column 15: expected 'to (name)'"),
        (picture(edges=r"\fill (0);"), r"line 8, column 5: expected \node, \draw or"),
        (picture(label=r"$\sqrt{2}$"), r"line 4: cannot read \sqrt in a label"),
        (picture(label=r"$\pi+$"), "line 4: cannot read the phase"),
        (picture(label="{"), "line 4, column 39: the label's { is never closed"),
        (picture(more=r"\node (1) at (3, 3) {};"), "line 5, column 47: there is already a node 1"),
        (picture() * 2, "line 11, column 1: a file may hold only one tikzpicture"),
        ("% pyzx-metadata: e30x\n" + picture(), "line 1, column 18: the pyzx-metadata comment is"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_is_named_and_placed(refusal, text, message):
    assert refusal(text).startswith(message)
