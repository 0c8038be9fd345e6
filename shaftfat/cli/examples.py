"""shaftfat examples"""

from pathlib import Path

import click

from shaftfat.cli.options import json_option
from shaftfat.cli.terminal import print_json, print_table, tell
from shaftfat.errors import ShaftfatError
from shaftfat.io.examples import PREFIX, companions, describe, examples, locate
from shaftfat.io.files import read_bytes, write_file
from shaftfat.report.table import Table


@click.command("examples")
@click.argument("name", required=False)
@json_option
def command(name: str | None, as_json: bool) -> None:
    """List the bundled data and cases, or copy one here to edit.

    \b
    Example:
      shaftfat examples design-gearbox
    """
    listed = examples()
    if name is not None:
        file = locate(PREFIX + name.removeprefix(PREFIX))
        _copy([file, *companions(file)])
        listed = {key: path for key, path in listed.items() if path == file}
    rows = [(PREFIX + key, describe(path)) for key, path in listed.items()]
    if as_json:
        print_json({"examples": [{"name": key, "about": about} for key, about in rows]}, [])
    elif name is None:
        print_table(Table("", ["use as", "what it is"], rows))


def _copy(files: list[Path]) -> None:
    for file in files:
        if Path(file.name).exists() and read_bytes(file.name) != read_bytes(file):
            raise ShaftfatError(f"{file.name} is here already, and differs. Move it away first.")
    for file in files:
        if not Path(file.name).exists():
            write_file(file.name, read_bytes(file))
        tell(f"Copied {file.name}.")
