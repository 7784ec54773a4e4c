"""`audit --tikz`: a folder with a figure of each step, the run in LaTeX, and their styles."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput, counted
from zxgoi.run import Step
from zxgoi.tokens import State, Term, Token
from zxgoi_oracle.report.drawing.tokens import coefficient_text
from zxgoi_oracle.report.latex.figures import Figures
from zxgoi_oracle.report.latex.notation import number_latex, token_latex
from zxgoi_oracle.report.resources import asset
from zxgoi_oracle.support.files import make_folder, write_text

if TYPE_CHECKING:
    from zxgoi_checks.auditor import Audit

MAX_STATES = 200
MAX_TERMS = 32  # of a state in run.tex
MAX_GENERATORS = 200  # a chain of many more is longer than TeX's largest length

_STYLE_FILES = ("zxgoi.sty", "zxgoi.tikzstyles")
_FIGURE = re.compile(r"step-[0-9]{3}(-run-[0-9]+)?\.tikz")
_LINE = 60  # characters of a state, as zxgoi prints it
_LONGEST_NUMBER = 200
_DOCUMENT = r"""% The run and all its figures. Compile it in this folder: pdflatex figures
\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{zxgoi}
\allowdisplaybreaks
% A figure under its title.
\newcommand{\stepfigure}[2]{%
  \par\bigskip\noindent\parbox{\linewidth}{\textbf{#1}\par\medskip\centering\zxfig{#2}}}
\begin{document}
\section*{The run}
\input{run}
FIGURES
\end{document}
"""


@dataclass
class _Frame:
    """The state after `steps` steps of all runs, with the rule that led to it and the next move."""

    run: int
    steps: int
    state: State
    rule: str | None = None
    moving: tuple[Term, Token] | None = None

    @property
    def name(self) -> str:
        later_start = f"-run-{self.run + 1}" if self.run and not self.rule else ""
        return f"step-{self.steps:03}{later_start}"

    @property
    def title(self) -> str:
        if self.rule:
            return f"Step {self.steps}: {self.rule}"
        return f"Start of run {self.run + 1}" if self.run else "Start"


class FigureRecorder:
    """Give `start` and `step` to `audit`, as `on_start` and `on_step`, and then call `write`."""

    def __init__(self) -> None:
        self._frames: list[_Frame] = []

    def start(self, run: int, state: State) -> None:
        if len(self._frames) < MAX_STATES:
            self._frames.append(_Frame(run, self._frames[-1].steps if run else 0, state))

    def step(self, run: int, step: Step) -> None:
        if len(self._frames) < MAX_STATES:
            last = self._frames[-1]
            last.moving = step.term, step.token
            kept = (
                (c, t) for t, c in last.state.items() if t != step.term and t not in step.others
            )
            state = sum(step.others.values(), State(kept) + step.produced)
            self._frames.append(_Frame(run, last.steps + 1, state, step.rule))

    def write(self, diagram: Diagram, report: Audit, folder: str | os.PathLike[str]) -> list[str]:
        """Write the files for the audit of `diagram`. Return notes on what they leave out."""
        path, frames = make_folder(folder), self._frames
        notes = write_styles(path)
        if frames and frames[-1].steps < report.steps:
            notes.append(f"{path} has only the first {frames[-1].steps} of {report.steps:,} steps")
        write_text(path / "run.tex", "".join(_equations(frames)))
        if len(report.diagram.generators) > MAX_GENERATORS:
            notes.append(f"no figure is drawn of a diagram with over {MAX_GENERATORS} generators")
            frames = []
        else:
            figures = Figures(report.diagram, diagram, mixed=report.mixed)
            for frame in frames:
                write_text(path / f"{frame.name}.tikz", figures.figure(frame.state, frame.moving))
        listed = "\n".join(rf"\stepfigure{{{frame.title}}}{{{frame.name}}}" for frame in frames)
        write_text(path / "figures.tex", _DOCUMENT.replace("FIGURES", listed))
        present = {file.stem for file in path.iterdir() if _FIGURE.fullmatch(file.name)}
        if stale := present - {frame.name for frame in frames}:
            older = counted(len(stale), "figure")
            notes.append(f"{path} also has {older} of an earlier run, from {min(stale)}.tikz on")
        return notes


def require_folder(folder: str, others: Iterable[str | None]) -> None:
    """Asked before a run: the folder can be made, and none of the `others` would be overwritten."""
    path = above = os.path.realpath(folder)
    while not os.path.exists(above):
        above = os.path.dirname(above)
    if not folder or not os.path.isdir(above) or not os.access(above, os.W_OK):
        raise InvalidInput(f"cannot write in the folder {folder!r}")
    for other in filter(None, others):
        parent, name = os.path.split(real := os.path.realpath(other))
        ours = name in ("run.tex", "figures.tex", *_STYLE_FILES) or _FIGURE.fullmatch(name)
        if real == path or (parent == path and ours):
            raise InvalidInput(f"{other} would be overwritten by the figures in {folder}")


def write_styles(folder: str | os.PathLike[str]) -> list[str]:
    """Write the style files. One that the user has changed is kept, and gets a note."""
    notes = []
    for name in _STYLE_FILES:
        path = make_folder(folder) / name
        if not path.is_file():
            write_text(path, asset(name))
        elif path.read_bytes() != asset(name).encode():
            notes.append(f"{path} differs from zxgoi's own and is kept; delete it to get that one")
    return notes


def _equations(frames: list[_Frame]) -> Iterator[str]:
    """An `align*` for each run. The token that moves next is underlined, as in the paper."""
    for run in dict.fromkeys(frame.run for frame in frames):
        rows = [
            (r"\zxstep{} & " if frame.rule and not k else r"& \quad " if k else "& ") + line
            for frame in frames
            if frame.run == run
            for k, line in enumerate(_lines(frame))
        ]
        yield "\\begin{align*}\n" + " \\\\\n".join(rows) + "\n\\end{align*}\n"


def _lines(frame: _Frame) -> Iterator[str]:
    line, length = r"\textstyle ", 0
    for latex, size in _pieces(frame):
        if length and length + size > _LINE:
            yield line
            line, length = r"\textstyle ", 0
        line, length = line + latex, length + size
    yield line


def _pieces(frame: _Frame) -> Iterator[tuple[str, int]]:
    """What a line should not break within, with its length: a term, or a part of a long term."""
    terms = sorted(frame.state)[:MAX_TERMS]
    for term in terms:
        text = coefficient_text(frame.state[term], term, first=term is terms[0])
        text = text if len(text) <= _LONGEST_NUMBER else "+…"
        parts = [("{}" * text.startswith("+") + number_latex(text), len(text))]
        for k, token in enumerate(term):
            moves = frame.moving == (term, token) and term.index(token) == k
            latex = rf"\zxmoves{{{token_latex(token)}}}" if moves else token_latex(token)
            parts.append((latex, len(repr(token))))
        size = sum(size for _, size in parts)
        yield from parts if size > _LINE else [("".join(latex for latex, _ in parts), size)]
    if len(frame.state) > MAX_TERMS:
        yield rf"{{}}+\text{{{counted(len(frame.state) - MAX_TERMS, 'more term')}}}", 16
    if not frame.state:
        yield "0", 1
