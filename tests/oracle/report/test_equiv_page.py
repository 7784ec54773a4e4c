"""The page of `zxgoi equiv --html`."""

import json
import random
from pathlib import Path

import pytest

from zxgoi import Diagram, InvalidInput, x, z
from zxgoi_oracle import equiv, equiv_page, equiv_steps, read

EXAMPLES = Path(__file__).parents[3] / "docs/examples"
QFT, COMPILED, FAULTY = (EXAMPLES / f"qft{end}.qasm" for end in ("", "-compiled", "-faulty"))
ROUTED = {"up_to": "phase", "layout": "auto"}


def page_of(a, b, **settings):
    return equiv_page(equiv(a, b, **settings), a, b, **settings)


def qasm(statements, width=8):
    """Statement k stands on line k + 4."""
    head = ["OPENQASM 2.0;", 'include "qelib1.inc";', f"qreg q[{width}];"]
    return "\n".join([*head, *statements, ""]).encode()


def layers(count, width=8):
    rng, statements = random.Random(1), []
    for _ in range(count):
        k, angles = rng.randrange(width - 1), [rng.uniform(0.2, 3) for _ in range(2)]
        statements += [f"ry({angles[0]}) q[{k}];", f"rx({angles[1]}) q[{k + 1}];"]
        statements += [f"cx q[{k}],q[{k + 1}];"]
    return statements


def chain(count, wrong=None):
    """A path of spiders. One of them may have another phase."""
    phases = ["1/2" if k == wrong else "1/4" if abs(k - 10) < 2 else 1 for k in range(count)]
    spiders = [(z, x)[k % 2](f"e{k}", f"e{k + 1}", phase) for k, phase in enumerate(phases)]
    return Diagram(["e0"], [f"e{count}"], spiders)


def titles(page, side, selector):
    found = page.locator(".side").nth(side).locator(f"{selector} > title")
    return found.all_text_contents()


@pytest.mark.parametrize(("width", "scheme"), [(1200, "light"), (340, "dark")])
def test_the_page_of_a_faulty_circuit_has_what_the_json_has(
    visit, run_zxgoi, tmp_path, overflow, width, scheme
):
    path, options = tmp_path / "fault.html", ["--up-to", "phase", "--layout", "auto"]
    done = run_zxgoi("equiv", QFT, FAULTY, *options, "--tolerance", 1e-6, "--json", "--html", path)
    printed = json.loads(done.stdout)
    page = visit(path.read_text(encoding="utf-8"), width=width, color_scheme=scheme)
    assert page.locator(".verdict.bad h1").inner_text() == printed["message"].partition("\n")[0]
    repair = printed["repair"]
    assert page.locator(".repair .removed").inner_text().split() == [
        "25",
        "−",
        *repair["old"].split(),
    ]
    assert page.locator(".repair .added td").last.inner_text() == repair["text"]
    assert titles(page, 0, ".marked") == ["line 7: cu1(pi/8) q[3],q[0];"]
    assert titles(page, 1, ".marked") == [f"line {repair['line']}: {repair['old']}"]
    frame = page.locator(".frame").last.bounding_box()
    assert 0 < frame["x"] < width - frame["width"]
    least, most, tolerance = map(float, page.locator(".distance dd").all_inner_texts())
    assert least <= printed["distance"]["at_least"] <= printed["distance"]["at_most"] <= most
    assert (tolerance, most < 1.2 * least) == (1e-6, True)
    orders = [*enumerate(printed["input_order"]), *enumerate(printed["output_order"])]
    assert page.locator(".links li").all_inner_texts() == [f"q[{a}] → q[{b}]" for a, b in orders]
    assert overflow(page) == 0


def test_a_long_circuit_is_drawn_only_around_its_missing_gate(visit):
    good = layers(100)
    bad = good[:152] + good[153:]
    result = equiv(a := qasm(good), b := qasm(bad), up_to="phase")
    page = visit(text := equiv_page(result, a, b, up_to="phase"))
    assert titles(page, 0, ".marked").count(f"line 156: {good[152]}") == 1
    drawn = titles(page, 1, ".gate")
    lines = [int(title.split()[1][:-1]) for title in drawn if title != "missing"]
    gap = drawn.index("missing")
    assert lines[gap - 1] <= result.repair.line < lines[gap]
    wires = good[152].removeprefix("cx ")[:-1].split(",")
    between = range(lines[0], lines[-1] + 1)
    assert lines == [k for k in between if any(wire in bad[k - 4] for wire in wires)]
    assert (len(lines) < 30, len(text) < 100_000) == (True, True)


def test_several_faults_are_each_marked(visit):
    good = [f"{gate} q[{k}],q[{k + 1}];" for gate in ("cx", "cz") * 8 for k in range(0, 16, 2)]
    bad = ["t q[0];", "ch q[4],q[5];", "ch q[8],q[9];", *good]
    page = visit(page_of(qasm(good, 16), qasm(bad, 16), up_to="phase"))
    assert not page.locator(".repair").count()
    assert {"line 4: t q[0];", "line 6: ch q[8],q[9];"} <= {*titles(page, 1, ".marked")}


def test_controls_and_targets_are_on_their_own_wires(visit):
    circuit = qasm(["cx q[2],q[0];", "cswap q[1],q[2],q[0];", "cu1(pi/4) q[0],q[1];"], 3)
    page = visit(page_of(circuit, circuit))
    side = page.locator(".side").first
    heights = [wire.get_attribute("y1") for wire in side.locator(".wire").all()]
    rows = {
        sign: [heights.index(dot.get_attribute("cy")) for dot in side.locator(f".{sign}").all()]
        for sign in ("control", "target")
    }
    assert rows == {"control": [2, 1, 0], "target": [0]}
    assert side.locator(".angles").all_text_contents() == ["π/4"]


@pytest.mark.parametrize(("count", "whole"), [(21, True), (301, False)])
def test_a_diagram_has_its_unmatched_generators_framed(visit, count, whole):
    a, b = chain(count), chain(count, wrong=10)
    page = visit(page_of(a, b))
    second = page.locator(".side").nth(1)
    assert second.locator(".frame").count() == len(equiv(a, b).uncancelled[1].places) > 0
    assert (second.locator(".Z, .X").count() == count) == whole
    assert second.locator("text", has_text="π/2").count() == 1


@pytest.mark.parametrize(
    ("b", "settings", "tone", "words"),
    [
        (COMPILED, ROUTED, "good", "The two sides"),
        (COMPILED, {"seconds": 1e-9}, "open", "no result after"),
        (EXAMPLES / "teleport.qasm", {}, "bad", "A has 4 → 4 wires"),
        (EXAMPLES / "hopf.json", {}, "bad", "generators"),
    ],
)
def test_the_page_says_no_more_than_the_verdict(b, settings, tone, words):
    page = page_of(QFT, b, **settings)
    assert (f'class="verdict {tone}"' in page, words in page) == (True, True)
    assert not [part for part in ("Where they differ", "The repair", '"frame"') if part in page]


def test_ancillas_and_discards_are_listed():
    a, b = EXAMPLES / "toffoli.qasm", EXAMPLES / "toffoli-ancilla.qasm"
    page = page_of(read(a), read(b), ancillas=[3], discard=[3])
    assert ('<li class="ancilla">(idle) → ' in page, "Discarded in B" in page) == (True, True)


def test_a_live_circuit_is_marked_by_its_instructions(visit):
    qiskit = pytest.importorskip("qiskit")
    a, b = qiskit.QuantumCircuit(2, global_phase=0.5), qiskit.QuantumCircuit(2, global_phase=0.5)
    for circuit, angle in ((a, 0.3), (b, 0.4)):
        circuit.h(0), circuit.cx(0, 1), circuit.rz(angle, 1), circuit.h(1), circuit.measure_all()
    page = visit(page_of(a, b))
    assert titles(page, 1, ".marked") == ["instruction 2: rz q[1]"]
    assert page.locator(".marked .angles").all_text_contents() == ["0.3", "0.4"]


def test_a_proof_has_a_row_for_each_step_and_a_picture_of_the_wrong_one(visit, run_zxgoi, tmp_path):
    path = tmp_path / "proof.html"
    run_zxgoi("equiv", EXAMPLES / "wrong-proof.zxp", "--up-to", "scalar", "--html", path)
    page = visit(path.read_text(encoding="utf-8"))
    assert page.locator("#rows .status").all_inner_texts() == ["equal", "different"]
    assert page.locator(".entry > header h2").all_inner_texts() == ["step 2 (push π through)"]
    assert page.locator(".entry .zx").count() == 2


def test_a_list_of_stages_is_drawn_too():
    stages = [chain(3), chain(3), chain(3, wrong=1)]
    assert equiv_page(equiv_steps(stages), stages).count('class="zx"') == 2
    with pytest.raises(InvalidInput, match="one for a proof"):
        equiv_page(equiv_steps(stages), *stages)


def test_a_folder_has_a_table_and_what_users_wrote_stays_text(
    visit, run_zxgoi, tmp_path, hostile, overflow
):
    name, good = hostile.replace("/", "").replace('"', ""), layers(3, 2)
    files = {"same": good, name: [f"{line} // {hostile}" for line in good[1:]], "bad": [hostile]}
    for folder in "ab":
        (tmp_path / folder).mkdir()
        for own, statements in files.items():
            text = qasm(statements if folder == "b" else good, 2)
            (tmp_path / folder / f"{own}.qasm").write_bytes(text)
    done = run_zxgoi("equiv", "a", "b", "--up-to", "phase", "--html", "all.html", cwd=tmp_path)
    page = visit((tmp_path / "all.html").read_text(encoding="utf-8"), width=340)
    assert page.locator("h1").inner_text() == done.stdout.splitlines()[-1]
    assert page.locator("#rows tbody th").all_inner_texts() == ["bad", name, "same"]
    assert page.locator("#rows .status").all_inner_texts() == ["error", "different", "equal"]
    page.locator("#rows a").last.click()
    assert hostile in page.locator(".entry:target .repair .listing").inner_text()
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 1)
    assert overflow(page) == 0


def test_the_names_of_wires_stay_text(visit, hostile):
    a = Diagram([hostile, "b"], ["c", "b"], [z(hostile, "c", 1)])
    settings = {"permute_outputs": [1, 0]}
    page = visit(equiv_page(equiv(a, a, **settings), a, a, names=[hostile] * 2, **settings))
    assert page.title() == f"{hostile} against {hostile} · zxgoi"
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 1)
