"""Options that override what the reader detects."""

import click

from shaftfat.cli.options import POSITIVE, option_group, pairs

_FILE_OPTIONS = {
    "sheet": click.option("--sheet", help="The sheet of a workbook to read."),
    "encoding": click.option("--encoding", help="The text encoding, such as cp1251."),
    "decimal": click.option(
        "--decimal",
        type=click.Choice(["point", "comma"]),
        help="The decimal mark, where 1,200 or 1.200 could be read two ways.",
    ),
}

# For any table: keyword arguments of read_table.
table_options = option_group("reading", **_FILE_OPTIONS)

# For specimens: keyword arguments of read_specimens and read_source.
reading_options = option_group(
    "reading",
    columns=click.option(
        "--column",
        "columns",
        multiple=True,
        metavar="ROLE=NAME",
        callback=pairs,
        help="The column, by name or number, that holds a quantity, such as stress=Sa. Roles "
        "include stress, range, cycles, runout, failure, series, ratio and tau. Repeatable.",
    ),
    runout_at=click.option(
        "--runout-at", type=POSITIVE, metavar="N", help="Lives of N or more are run-outs."
    ),
    **_FILE_OPTIONS,
)
