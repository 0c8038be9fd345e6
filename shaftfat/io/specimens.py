"""From a table to specimens."""

from pathlib import Path
from typing import Any

import numpy as np

from shaftfat.io.tables import read_table
from shaftfat.series.specimens import Series, Specimens


def read_specimens(
    source: Any,
    *,
    columns: dict[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    runout_at: float | None = None,
) -> Specimens:
    table = read_table(source, sheet=sheet, encoding=encoding)
    stress, cycles = (table.numbers(table.column(role)) for role in ("stress", "cycles"))
    runout = table.runouts("runout") if table.find("runout") else np.zeros(len(table), bool)
    if runout_at:
        runout |= cycles >= runout_at
    ratio = table.numbers("ratio") if table.find("ratio") else None
    level = table.numbers("level") if table.find("level") else None
    stem, label = Path(table.name.removeprefix("example:")).stem, table.find("series", "ratio")
    names = np.array(table.texts(label) if label else [stem] * len(table))
    series = []
    for name in np.unique(names):
        rows = names == name
        x = None if ratio is None else float(ratio[rows][0])
        groups = None if level is None else level[rows]
        series.append(Series(str(name), x, stress[rows], cycles[rows], runout[rows], groups))
    series.sort(key=lambda one: one.ratio or 0)
    return Specimens(tuple(series), stem, f"Read {table.name}.", (), table.simulated)
