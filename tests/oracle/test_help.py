import re

import pytest
from click.testing import CliRunner

from zxgoi_oracle.cli import COMMANDS, zxgoi


def shown(*arguments):
    done = CliRunner().invoke(zxgoi, [*arguments, "--help"], catch_exceptions=False)
    assert done.exit_code == 0
    return done.stdout


@pytest.mark.parametrize("name", COMMANDS)
def test_help_lists_each_option_once(name):
    flags = [
        next(flag for flag in option.opts if flag.startswith("--"))
        for option in zxgoi.get_command(None, name).params
        if option.param_type_name == "option" and not option.hidden
    ]
    listed = re.findall(r"^  (?:-\w, )?(--[\w-]+)", shown(name).split("Example")[-1], re.M)
    assert sorted(listed) == sorted([*flags, "--help"])
    assert re.search(rf"^  {name} ", shown(), re.M)


@pytest.mark.parametrize("name", COMMANDS)
def test_a_long_list_of_options_is_grouped(name):
    first = re.search(r"^(\w[\w ]*):$", shown(name), re.M)[1]
    assert first == "Common options" or len(zxgoi.get_command(None, name).params) < 8


def test_the_common_options_come_first_and_those_for_reading_apart():
    headings = re.findall(r"^(\w[\w ]*):$", text := shown("convert"), re.M)
    assert headings == ["Common options", "Reading files", "Other options"]
    assert text.index("Reading files") < text.index("--encoding") < text.index("Other options")
