"""What a SOURCE may be: specimens, published curves, or a saved system."""

from __future__ import annotations

import os
from typing import Any

from shaftfat.errors import ShaftfatError
from shaftfat.io.specimens import read_specimens
from shaftfat.io.tables import read_table
from shaftfat.series.specimens import ParameterTable, PublishedSeries, Specimens


def read_source(source: Any, **reading: Any) -> Any:
    if not isinstance(source, str | os.PathLike) and not hasattr(source, "to_csv"):
        return source
    if not hasattr(source, "to_csv") and os.fspath(source).endswith(".json"):
        from shaftfat.io.saved import load_system

        return load_system(source)
    table = read_table(source)
    if "s_lgNr" not in table.headers:
        return read_specimens(source, **reading)
    keys = [h for h in table.headers if h not in ("series", "name")]
    rows = [{k: float(table.texts(k)[i]) for k in keys} for i in range(len(table))]
    return ParameterTable(tuple(PublishedSeries(f"{row['ratio']:g}", **row) for row in rows))


def specimens_from(source: Any, **reading: Any) -> Specimens:
    found = read_source(source, **reading)
    found = getattr(found, "source", found)
    if not isinstance(found, Specimens):
        raise ShaftfatError(f"{found.name}: this holds curves, not specimens.")
    return found


def system_from(source: Any, **reading: Any) -> Any:
    from shaftfat.system.building import build_system

    found = read_source(source, **reading)
    return build_system(found) if isinstance(found, Specimens | ParameterTable) else found
