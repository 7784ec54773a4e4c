"""The options that say how a file is read, for every command that reads one."""

from __future__ import annotations

from collections.abc import Callable, Container
from dataclasses import dataclass
from functools import wraps
from typing import Any, get_args

import click

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi.notation import parse_phase
from zxgoi_oracle.cli.output import complain
from zxgoi_oracle.formats.common.context import DEFAULT_TURNS, BareHBox, Dialect, Options, Overlap
from zxgoi_oracle.formats.common.document import FOLLOWED_BY_EQUIV
from zxgoi_oracle.formats.loading import Document, read, require_variables, source_name

_OPTIONS = (
    click.option(
        "--set",
        "values",
        multiple=True,
        metavar="NAME=PHASE",
        help="Give a variable a value, in units of π: a=1/4.",
    ),
    click.option(
        "--unitary", is_flag=True, help="Drop a circuit's final measurements and classical bits."
    ),
    click.option(
        "--snap-angles", is_flag=True, help="Read rounded angles such as 1.5707963268 as π/2."
    ),
    click.option(
        "--exact-decimals", is_flag=True, help="Take long decimals exactly as they are written."
    ),
    click.option(
        "--dialect",
        type=click.Choice(get_args(Dialect)),
        metavar="TOOL",
        help="Which tool to follow where tools read a file differently. A note names the choices.",
    ),
    click.option(
        "--turns",
        type=int,
        metavar="N",
        help=f"How often a loop on a measurement may repeat; {DEFAULT_TURNS} by default.",
    ),
    click.option(
        "--stage", type=int, metavar="N", help="Take diagram N of a ZXLive proof or rule, from 0."
    ),
    click.option(
        "--input-wires",
        metavar="IDS",
        help="The input vertices of a graph that stores none: 0,1,2.",
    ),
    click.option("--output-wires", metavar="IDS", help="The same for its outputs."),
    click.option(
        "--bare-hbox",
        type=click.Choice(get_args(BareHBox)),
        help="What an H-box without a value means.",
    ),
    click.option(
        "--style",
        "styles",
        multiple=True,
        metavar="NAME=KIND",
        help="What a TikZ style of your own means: gn=Z.",
    ),
    click.option(
        "--overlap",
        type=click.Choice(get_args(Overlap)),
        help="Whether a TikZ wire end joins a node that it lies on.",
    ),
    click.option("--encoding", metavar="NAME", help="The code page, if the file is not Unicode."),
)


@dataclass(frozen=True)
class Reader:
    """Reads files as the command line says, and tells the user what was assumed."""

    options: Options

    def documents(self, *files: str, but: Container[str] = ()) -> list[Document]:
        """The notes in `but` are not shown."""
        if files.count("-") > 1:
            raise InvalidInput("standard input (-) can be read only once")
        documents = [read(file, **self.options) for file in files]
        require_variables(self.options.get("values") or (), documents)
        for file, document in zip(files, documents, strict=True):
            for note in document.notes:
                if note not in but:
                    complain(f"note: {source_name(file)}: {note}")
        return documents

    def to_compare(self, *files: str) -> list[Document]:
        """What `equiv` takes: two diagrams, or one proof or rule."""
        documents = self.documents(*files, but=FOLLOWED_BY_EQUIV)
        for file, document in zip(files, documents, strict=True):
            if (document.kind == "diagram") != (len(files) == 2):
                raise InvalidInput(
                    f"{source_name(file)} holds a {document.kind}; "
                    "equiv takes two diagrams, or one proof or rule, or two folders"
                )
        return documents

    def diagram(self, file: str) -> Diagram:
        (document,) = self.documents(file)
        try:
            return document.diagram
        except InvalidInput as error:
            raise InvalidInput(f"{source_name(file)}: {error}") from None


def reading(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options to a command, which gets them as one argument, `reader`."""

    @wraps(command)
    def with_reader(**arguments: Any) -> Any:
        given: Any = {name: arguments.pop(name) for name in Options.__annotations__}
        settings = _pairs(given["values"], "--set takes NAME=PHASE, such as a=1/4")
        given["values"] = {name: parse_phase(value) for name, value in settings.items()}
        given["styles"] = _pairs(given["styles"], "--style takes NAME=KIND, such as gn=Z")
        for side in ("input_wires", "output_wires"):
            if given[side] is not None:
                given[side] = [key.strip() for key in given[side].split(",") if key.strip()]
        return command(reader=Reader(given), **arguments)

    for option in reversed(_OPTIONS):
        option(with_reader)
    return with_reader


def _pairs(settings: tuple[str, ...], usage: str) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for setting in settings:
        name, _, value = (part.strip() for part in setting.rpartition("="))
        if not name or not value:
            raise InvalidInput(f"{usage}, not {setting!r}")
        if pairs.setdefault(name, value) != value:
            raise InvalidInput(f"{name} is given twice, as {pairs[name]} and as {value}")
    return pairs
