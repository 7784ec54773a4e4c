"""`zxgoi serve`"""

from __future__ import annotations

import click


@click.command("serve")
@click.option(
    "--engine",
    "--impl",
    "name",
    default="reference",
    show_default=True,
    metavar="NAME",
    help="Who answers: any name that `conform --impl` takes.",
)
def command(name: str) -> None:
    """Answer the protocol on standard input and output, one line of JSON for each request.

    \b
    Example:
      echo '{"op": "hello", "protocol": 1}' | zxgoi serve --engine fast
    """
    from zxgoi_oracle.conformance.protocol.implementations import serve

    serve(name)
