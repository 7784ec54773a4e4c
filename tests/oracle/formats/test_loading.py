"""Encodings, broken and random input, and the commands."""

import contextlib
import io
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings, strategies as st

from zxgoi import InvalidInput, evaluate
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.loading import load, read, read_json

EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"
NAMES = (
    "cnot.json",
    "teleport.qasm",
    "rotation.qasm",
    "gadget.zxg",
    "gadget.qgraph",
    "gadget.tikz",
)
SAMPLES = {name: (EXAMPLES / name).read_text("utf-8") for name in NAMES}
SAMPLES["proof"] = json.dumps(
    {
        "initial_graph": json.loads(SAMPLES["gadget.zxg"]),
        "proof_steps": [{"rule": "r", "graph": SAMPLES["gadget.qgraph"], "grouped_rewrites": None}],
    }
)
SAVED = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "spacing": lambda text: ("\n \t" + text.replace("\n", " \t\n\n\u00a0") + "\x1a").encode(),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("name", SAMPLES)
def test_however_it_is_saved(name, saved):
    assert read(SAVED[saved](SAMPLES[name])).diagrams == read(SAMPLES[name].encode()).diagrams


def test_the_three_gadgets_are_one_map():
    maps = [evaluate(load(EXAMPLES / name)) for name in NAMES if name.startswith("gadget")]
    assert maps[0] == maps[1] == maps[2]


@pytest.mark.parametrize("page", ["cp1253", "cp437", "cp936", "cp932"])
def test_a_code_page_that_has_pi(on_a_wire, page):
    text = json.dumps(on_a_wire({"phase": "3π/4"}), ensure_ascii=False)
    document = read(text.encode(page))
    assert document.diagrams == read(text.encode()).diagrams
    assert page in document.notes[0]


def test_a_code_page_in_comments_and_in_names(on_a_wire):
    text = "// Benoît’s\n" + SAMPLES["teleport.qasm"]
    assert load(text.encode("cp1252")) == load(text.encode())
    named = json.dumps(on_a_wire({}, name="表示"), ensure_ascii=False)
    assert load(named.encode("cp932")) == load(named.encode())
    data = json.dumps(on_a_wire({"phase": "α"}), ensure_ascii=False).encode("cp1253")
    with pytest.raises(InvalidInput, match="--encoding"):
        read(data)
    assert read(data, encoding="cp1253").variables == {"α"}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "it is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0", "this is not a text file"),
        (b"\xff\xfe{\0\0", "byte 5 is not valid utf-16-le"),
        (
            b"\n  hello",
            "line 2, column 3: expected a JSON diagram, OpenQASM, a .qc, .real or Quipper",
        ),
        (b'{"zxgoi": 1,\n "inputs": [,]}', "line 2, column 13: broken JSON: expecting value"),
        (b'{"a": [1, ]}', "line 1, column 11: broken JSON: a comma stands before"),
        (b"// mine\n{}", "line 1, column 1: broken JSON: it cannot hold comments"),
        (b'{"a": [{"b": 1, "b": 2}]}', '$.a[0]: "b" occurs twice'),
        (b'{"name": "x"}', "$: this JSON is no diagram"),
        (b"[1]", "$: expected an object, found a list"),
        (b"[" * 100_000, "too large: the limit is 100 levels of nesting"),
        (b'{"a": ' + b"9" * 5000 + b"}", "too large: the limit is 2,400 digits"),
    ],
    ids=lambda value: ascii(value[:16]),
)
def test_a_broken_file_is_named(tmp_path, data, message):
    path = tmp_path / "broken.zxg"
    path.write_bytes(data)
    with pytest.raises(InvalidInput) as caught:
        read(path)
    assert str(caught.value).startswith(f"{path}: {message}")


def test_sources_that_are_no_files(tmp_path, monkeypatch):
    for source, cause in [
        (tmp_path / "absent", "absent: there is no such file"),
        (tmp_path, "this is a folder"),
        (SAMPLES["teleport.qasm"], "io.StringIO"),
        (3, "cannot read a int"),
    ]:
        with pytest.raises(InvalidInput, match=cause):
            read(source)
    with pytest.raises(TypeError, match="unitry"):
        read(b"", unitry=True)
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 10)
    for source in (EXAMPLES / "cnot.json", io.BytesIO(b" " * 11)):
        with pytest.raises(InvalidInput, match="the limit is 10 bytes"):
            read_json(source)


WORDS = sorted({word for text in SAMPLES.values() for word in re.findall(r"\w+|\S", text)})
WORDS += [
    "",
    "9" * 30,
    "1e999",
    "-",
    "^",
    "/0",
    "$1",
    "~",
    "\\",
    "²",
    "٣",
    "\ud800",
    "/*",
    "let",
    "@",
]
SCALARS = [
    None,
    True,
    0,
    -1,
    3,
    99,
    10**400,
    0.1,
    float("nan"),
    "",
    "π",
    "a/0",
    "{",
    "true",
    [],
    {},
]


@settings(max_examples=500)
@given(st.sampled_from(sorted(SAMPLES)), st.data())
def test_a_changed_word_is_read_or_refused(name, data):
    words = re.findall(r"\s*(?:\w+|\S)", SAMPLES[name])
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(0, len(words) - 1))
        words[at : at + data.draw(st.integers(0, 1))] = [data.draw(st.sampled_from(WORDS))]
    with contextlib.suppress(InvalidInput):
        assert read(io.StringIO("".join(words))).diagrams


@settings(max_examples=400)
@given(st.sampled_from(["cnot.json", "gadget.zxg", "gadget.qgraph", "proof"]), st.data())
def test_a_changed_json_value_is_read_or_refused(name, data):
    holder = root = json.loads(SAMPLES[name])
    while True:
        key = data.draw(
            st.sampled_from([*holder] if isinstance(holder, dict) else range(len(holder)))
        )
        if not (
            holder[key] and isinstance(holder[key], dict | list) and data.draw(st.integers(0, 4))
        ):
            break
        holder = holder[key]
    holder[key] = data.draw(st.sampled_from(SCALARS))
    with contextlib.suppress(InvalidInput):
        assert read(json.dumps(root).encode()).diagrams


@settings(max_examples=300)
@given(
    st.recursive(
        st.sampled_from(["pi", "0", "1", "2", "0.5", "1e300", "1e-300", "9999", "t"]),
        lambda inner: (
            st.builds("({}{}{})".format, inner, st.sampled_from(["+", "-", "*", "/", "**"]), inner)
            | st.builds(
                "{}({})".format,
                st.sampled_from(["sin", "tan", "exp", "ln", "sqrt", "acos", "-"]),
                inner,
            )
        ),
        max_leaves=6,
    )
)
def test_any_angle_is_read_or_refused(angle):
    with contextlib.suppress(InvalidInput):
        assert read(f"OPENQASM 3; input float t; qubit q; rx({angle}) q;".encode()).diagrams


@given(
    st.sampled_from([b"", b"{", b"OPENQASM 2;", b"\\begin{tikzpicture}", b"\xff\xfe"]), st.binary()
)
def test_any_bytes_are_read_or_refused(start, rest):
    with contextlib.suppress(InvalidInput):
        assert read(start + rest).diagrams


def test_reading_a_file_imports_no_peer_and_no_parser():
    script = (
        "import sys; from zxgoi_oracle.formats.loading import read; list(map(read, sys.argv[1:]));"
        "print({'pyzx', 'qiskit', 'lark'} & set(sys.modules))"
    )
    files = [EXAMPLES / name for name in NAMES]
    assert subprocess.check_output([sys.executable, "-c", script, *files], text=True) == "set()\n"


def test_convert_through_a_pipe_and_to_a_file(run_zxgoi, tmp_path):
    source, target = EXAMPLES / "teleport.qasm", tmp_path / "teleport.json"
    as_pyzx = run_zxgoi("convert", source, "--to", "pyzx").stdout
    assert run_zxgoi("convert", "-", "--to", "zxgoi", "-o", target, stdin=as_pyzx).returncode == 0
    assert evaluate(load(target), input="100") == evaluate(load(source), input="100")
    failed = run_zxgoi("convert", "-", "--to", "zxgoi", "-o", target, stdin="{")
    assert failed.returncode == 2
    assert failed.stderr.startswith("zxgoi: error: standard input: line 1, column 2: ")
    assert load(target).outputs
    assert run_zxgoi("convert", source, "--to", "svg").stdout.rstrip().endswith("</svg>")


def test_notes_go_to_standard_error(run_zxgoi):
    done = run_zxgoi("eval", EXAMPLES / "gadget.tikz", "--json")
    assert json.loads(done.stdout)["exact"]
    assert re.fullmatch(r"zxgoi: note: .*gadget.tikz: no inputs and outputs are .*\n", done.stderr)


def test_set(run_zxgoi):
    path = EXAMPLES / "rotation.qasm"
    done = run_zxgoi("eval", path, "--set", "theta = pi/2", "--unitary", "--input", "0", "--json")
    assert [entry["value"] for entry in json.loads(done.stdout)["entries"]] == ["1/√2", "1/√2"]
    for setting, cause in [
        ("teta=1", "--set teta: there is no such variable; the variables are theta"),
        ("theta", "--set takes NAME=PHASE"),
    ]:
        refused = run_zxgoi("eval", path, "--set", setting)
        assert (refused.returncode, refused.stdout) == (2, "")
        assert cause in refused.stderr
