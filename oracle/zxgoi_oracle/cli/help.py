"""`--help` with the options grouped by purpose."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import click

from zxgoi_oracle.formats.common.context import Options

READING, OTHER = "Reading files", "Other options"


class GroupedCommand(click.Command):
    """A command whose help lists its options under headings, in the order of `sections`.

    `sections` maps each heading to its flags, such as `{"Limits": "--seconds --memory"}`. The
    options of `@reading` that it leaves out follow under a heading of their own, then the rest.
    """

    def __init__(self, *arguments: Any, sections: Mapping[str, str], **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.sections = sections

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        left = [option for option in self.get_params(ctx) if isinstance(option, click.Option)]
        by_flag = {flag: option for option in left for flag in option.opts}
        groups = {
            heading: [by_flag[flag] for flag in flags.split()]
            for heading, flags in self.sections.items()
        }
        listed = [option for group in groups.values() for option in group]
        for heading, reads in ((READING, True), (OTHER, False)):
            groups[heading] = groups.get(heading, []) + [
                option
                for option in left
                if option not in listed and (option.name in Options.__annotations__) == reads
            ]
        for heading, group in groups.items():
            if records := [record for option in group if (record := option.get_help_record(ctx))]:
                with formatter.section(heading):
                    formatter.write_dl(records)
