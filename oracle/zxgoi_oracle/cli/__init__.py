"""The `zxgoi` command. Each subcommand is `command` in the module of its name."""

from __future__ import annotations

import os
import sys
from importlib import import_module

import click

from zxgoi import __version__
from zxgoi.errors import InvalidInput, LimitReached
from zxgoi_oracle.cli.output import Status, complain, prepare_streams

_SECTIONS = {
    "Compare and compute": ("equiv", "eval", "replay", "convert"),
    "Study the token machine": ("audit", "prove"),
    "Test a ZX tool": ("fuzz", "conform", "serve"),
}
COMMANDS = tuple(name for names in _SECTIONS.values() for name in names)


class _LazyGroup(click.Group):
    """Loads only the command that runs, as some of them need z3 or Hypothesis."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"{__name__}.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for heading, names in _SECTIONS.items():
            commands = filter(None, (self.get_command(ctx, name) for name in names))
            with formatter.section(heading):
                formatter.write_dl([(str(c.name), c.get_short_help_str(200)) for c in commands])

    def invoke(self, ctx: click.Context) -> object:
        # Caught here, before click would print "Aborted!" or turn them into status 1.
        try:
            status = super().invoke(ctx)
            sys.stdout.flush()
        except InvalidInput as error:
            complain(f"error: {error}")
            status = Status.BAD_INPUT
        except (LimitReached, MemoryError) as error:
            complain(f"stopped: {str(error) or 'out of memory'}")
            status = Status.UNDECIDED
        except KeyboardInterrupt:
            status = Status.INTERRUPTED
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            status = Status.CLOSED_PIPE
        ctx.exit(int(status or Status.HOLDS))


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="zxgoi", message="%(prog)s %(version)s")
def zxgoi() -> None:
    """Compute and compare ZX-diagrams and circuits exactly, test ZX tools, run the token machine.

    Exit status: 0 equal or passed, 1 different or failed, 2 bad input, 3 undecided or past a limit.
    `zxgoi COMMAND --help` lists a command's options.

    \b
    Examples:
      zxgoi equiv source.qasm compiled.qasm --up-to phase
      zxgoi fuzz --filter qasm --up-to phase -- ./optimise
      zxgoi audit diagram.json --input 10
    """


def main() -> None:
    prepare_streams()
    zxgoi(prog_name="zxgoi")
