"""Making an edit in B, and comparing again."""

from __future__ import annotations

from dataclasses import replace

from zxgoi.errors import InvalidInput
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence.portfolio import decide
from zxgoi_oracle.equivalence.problem import Problem
from zxgoi_oracle.equivalence.repair.edits import Edit, Editor
from zxgoi_oracle.equivalence.repair.findings import Repair
from zxgoi_oracle.equivalence.repair.spelling import Call
from zxgoi_oracle.equivalence.side import Side
from zxgoi_oracle.formats.circuits.gate_list import Step
from zxgoi_oracle.formats.common.document import Document
from zxgoi_oracle.formats.loading import read

_MOST_WORK = 1 << 20  # terms, for the second comparison


class Mender:
    def __init__(self, problem: Problem, editor: Editor) -> None:
        self.problem, self.editor, self.dialect = problem, editor, editor.dialect
        self.source, self.steps = self.dialect.source, editor.steps

    def line(self, edit: Edit) -> int:
        """The line that is changed, or after which gates are added."""
        if (place := self._place(edit)) is None:
            return (self.source.text or "").rstrip().count("\n") + (1 if self.source.text else -1)
        if edit.where == "after" and self.source.text:
            return self.source.line_at(self.source.span(place)[1] - 1)
        return self.source.line(place) - (edit.where == "before")

    def confirmed(self, edit: Edit, limits: Limits) -> Repair | None:
        """The repair, if the edited B is equal to A."""
        text = "\n".join(map(self.dialect.text, edit.calls + edit.phase))
        mended = self.source.encoded(self._edited(edit, text)) if self.source.text else None
        try:
            document = self._read_again(edit, mended)
        except InvalidInput:
            return None
        a, b = self.problem.sides
        wires = {name: getattr(b, name) for name in ("inputs", "outputs", "discarded", "idle")}
        again = replace(self.problem, sides=(a, replace(Side.of(document), **wires)))
        if again.sides[1].shape != b.shape:
            return None
        if decide(again, replace(limits, work=_MOST_WORK)).word != "equal":
            return None
        old = self.editor.cuts.statements[edit.statement].steps if edit.where == "instead" else ()
        touched = [wire for call in edit.calls for wire in call.wires]
        touched += (wire for k in old for wire in self.steps[k].wires)
        return Repair(
            self.line(edit),
            tuple(dict.fromkeys(touched)),
            text,
            "".join(self._spelt(self.steps[k], edit) for k in old),
            "line" if self.source.text else "instruction",
            phase="\n".join(map(self.dialect.text, edit.phase)),
            mended=mended,
        )

    def _place(self, edit: Edit) -> int | None:
        statements = self.editor.cuts.statements
        return self.steps[statements[edit.statement].steps[0]].place if statements else None

    def _spelt(self, step: Step, edit: Edit) -> str:
        """A statement as it is written. An instruction of a live circuit is written as OpenQASM."""
        if self.source.text:
            return self.dialect.statement(step.place).strip()
        calls = self.editor.fitter.gates(self.editor.cuts.operator(edit.statement), 1e-9)
        same = next((call for call in calls if call.name == step.name), None)
        return self.dialect.text(Call(step.name or "", same.angles if same else (), step.wires))

    def _edited(self, edit: Edit, new: str) -> str:
        """B's text with the new statements, each on its own line and indented as its neighbour."""
        text = self.source.text or ""
        if (place := self._place(edit)) is None:
            return f"{text.rstrip()}\n{new}\n"
        start, end = self.source.span(place)
        start += len(text[start:end]) - len(text[start:end].lstrip())
        line_start, line_end = text.rfind("\n", 0, start) + 1, (text + "\n").find("\n", end)
        before, after = text[line_start:start], text[end:line_end]
        gap = "\n" + ("" if before.strip() else before)
        new = new.replace("\n", gap)
        if edit.where == "before":
            return text[:start] + new + gap + text[start:]
        if edit.where == "after":
            end = line_end if not after.strip() or after.lstrip().startswith("//") else end
            return text[:end] + gap + new + text[end:]
        if not (new or before.strip() or after.strip()):
            return text[:line_start] + text[line_end + 1 :]
        return text[:start] + new + text[end:]

    def _read_again(self, edit: Edit, mended: bytes | None) -> Document:
        document = self.problem.sides[1].document
        if mended is not None:
            try:
                return read(mended, **document.options)
            except InvalidInput as error:
                if "cannot include" not in str(error):  # a text alone has no folder to include from
                    raise
        statements, steps = self.editor.cuts.statements, [*self.steps]
        own = statements[edit.statement].steps if statements else range(0)
        start = own.stop if edit.where == "after" else own.start
        new = [
            Step("gate", c.wires, self.dialect.body(c.name, c.angles))
            for c in edit.calls + edit.phase
        ]
        steps[start : own.stop if edit.where == "instead" else start] = new
        rounding = document.rounding + sum(step.body.rounding for step in new)
        diagrams = replace(self.dialect.circuit, steps=steps).document().diagrams
        return replace(document, diagrams=diagrams, rounding=rounding)
