"""The options that say how a file is read, for every command that reads one."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any

import click

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi_oracle.cli.output import complain
from zxgoi_oracle.formats.loading import Document, read


@dataclass(frozen=True)
class Reader:
    """Reads files as the command line says, and tells the user what was assumed."""

    options: dict[str, Any]

    def documents(self, *files: str) -> list[Document]:
        documents = [read(file, **self.options) for file in files]
        for file, document in zip(files, documents, strict=True):
            for note in document.notes:
                complain(f"note: {file}: {note}")
        return documents

    def diagram(self, file: str) -> Diagram:
        return self.documents(file)[0].diagram


def reading(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options to a command, which gets them as one argument, `reader`."""

    @click.option("--set", "settings", multiple=True, metavar="NAME=PHASE", help="Set a variable.")
    @wraps(command)
    def with_reader(settings: tuple[str, ...], **others: Any) -> Any:
        values = {}
        for setting in settings:
            name, equals, value = setting.partition("=")
            if not equals:
                raise InvalidInput(f"--set takes NAME=PHASE, such as a=1/4, not {setting!r}")
            values[name.strip()] = value
        return command(reader=Reader({"values": values}), **others)

    return with_reader
