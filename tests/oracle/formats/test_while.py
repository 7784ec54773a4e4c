"""Loops that depend on a measurement, and that every run leaves."""

import pytest

from zxgoi_oracle import evaluate

HEAD = "OPENQASM 3; qubit[2] q; bit c;\n"


@pytest.mark.parametrize(
    ("loop", "unrolled"),
    [
        ("reset q[0]; x q[0]; c = measure q[0]; while (c == 0) { x q; }", "{}"),
        ("c = measure q[0]; while (c) { x q[0]; t q[1]; c = measure q[0]; }", "if (c) {}"),
        (
            "h q[0]; c = measure q[0]; while (c) { h q[0]; z q[0]; h q[0]; c = measure q[0]; }",
            "if (c) {}",
        ),
    ],
)
def test_a_loop_is_its_turns(parse, loop, unrolled):
    start, _, rest = loop.partition("while")
    plain = start + ("" if unrolled == "{}" else unrolled.format(rest[rest.index("{") :]))
    assert evaluate(parse(HEAD + loop).diagram) == evaluate(parse(HEAD + plain).diagram)


def test_a_loop_with_a_break_resets_its_qubit(parse):
    loop = parse(HEAD + "while (true) { c = measure q[0]; if (!c) break; x q[0]; }")
    assert evaluate(loop.diagram) == evaluate(parse(HEAD + "reset q[0]; c = measure q[0];").diagram)


def test_the_number_of_turns_is_stated(parse, refusal):
    tries = "uint[2] n = 0; while (!c && n < 3) { reset q[0]; h q[0]; c = measure q[0]; n += 1; }"
    result = evaluate(parse(HEAD + tries, turns=2).diagram, input="00")
    assert complex(result["000|000", "00|00"]) == 1 / 8
    assert "after 1 turn with probability 0.25" in refusal(HEAD + tries, turns=1)
    assert "turns is a whole number" in refusal(HEAD, turns=-1)


@pytest.mark.parametrize(
    ("loop", "cause"),
    [
        ("while (!c) { h q[0]; c = measure q[0]; }", "after 8 turns with probability 0.002"),
        ("c = measure q[0]; while (c) { h q[1]; }", "with probability 0.5"),
        # Only one input of the second qubit keeps a run in the loop.
        ("reset q[0]; cx q[1], q[0]; c = measure q[0]; while (c) { }", "with probability 0.5"),
        ("reset q[0]; rx(pi/2**40) q[0]; c = measure q[0]; while (c) { }", "still in it"),
        ("reset q[0]; rx(0.001) q[0]; c = measure q[0]; while (c) { }", "probability 2.5e-07"),
        ("input float a; reset q[0]; rx(a) q[0]; c = measure q[0]; while (c) { }", "some values"),
    ],
)
def test_a_loop_that_may_go_on_is_refused(refusal, loop, cause):
    message = refusal(HEAD + loop)
    assert message.startswith("line 2")
    assert cause in message
    assert "--turns" in message


def test_a_rounded_angle_ends_a_loop_with_a_note(parse, refusal):
    loop = HEAD + "c = measure q[0]; while (c) { rx(3.141592653589793) q[0]; c = measure q[0]; }"
    assert "with rounded angles" in parse(loop).notes[0]
    assert not parse(loop, snap_angles=True).notes
    assert "--unitary" in refusal(loop, unitary=True)
