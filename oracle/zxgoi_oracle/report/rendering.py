"""Filling in a template. Whatever is not `Markup` is escaped, so users' names stay text."""

from __future__ import annotations

import base64
import hashlib
from functools import cache
from typing import Any

import jinja2
from markupsafe import Markup

from zxgoi import __version__
from zxgoi.errors import counted
from zxgoi_oracle.report.resources import asset
from zxgoi_oracle.report.wording import clipped
from zxgoi_oracle.support.text import printable


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(values)


def _joined(*names: str) -> Markup:
    return Markup("\n".join(map(asset, names)))


def _digest(script: str) -> str:
    return base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()


def _visible(value: Any) -> Any:
    return printable(value) if type(value) is str else value


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_visible,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.globals.update(version=__version__, assets=_joined, counted=counted)
    environment.filters.update(digest=_digest, clipped=clipped, thousands="{:,}".format)
    return environment
