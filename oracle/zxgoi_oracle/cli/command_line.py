"""The command line that a page shows, so that its reader can run it again."""

from __future__ import annotations

import shlex
from collections.abc import Container, Mapping

import click
from click.core import ParameterSource


def as_typed(left_out: Container[str], replaced: Mapping[str, str | None]) -> str:
    """The running command, less the parameters in `left_out`, and with some values `replaced`."""
    context = click.get_current_context()
    words = ["zxgoi", str(context.command.name)]
    for parameter in context.command.params:
        name = parameter.name or ""
        flag = parameter.opts[:1] if isinstance(parameter, click.Option) else []
        typed = context.get_parameter_source(name) is ParameterSource.COMMANDLINE
        if name in replaced:
            words += [*flag, value] if (value := replaced[name]) else []
        elif typed and name not in left_out:
            for value in context.params[name] if parameter.multiple else [context.params[name]]:
                words += flag if value is True else [*flag, str(value)]
    return shlex.join(words)
