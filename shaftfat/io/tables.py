"""Any table of a file, with its columns found by name."""

from __future__ import annotations

import csv
import os
import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from shaftfat.arrays import Array
from shaftfat.errors import ShaftfatError, suggestion
from shaftfat.io.decoding import decode_text
from shaftfat.io.examples import locate
from shaftfat.io.files import read_bytes


def _key(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.lower())


@dataclass(frozen=True)
class RawTable:
    name: str
    headers: tuple[str, ...]
    rows: list[list[str]]
    has_header: bool = True
    understood: str = ""
    warnings: tuple[str, ...] = ()
    simulated: bool = False

    def __len__(self) -> int:
        return len(self.rows)

    def find(self, *aliases: str) -> str | None:
        return next((h for a in aliases for h in self.headers if _key(h) == _key(a)), None)

    def column(self, name: str) -> str:
        if (header := self.find(name)) is None:
            raise ShaftfatError(
                f"{self.name}: no column '{name}'. {suggestion(name, self.headers)}"
            )
        return header

    def texts(self, header: str) -> list[str]:
        return [row[self.headers.index(header)] for row in self.rows]

    def numbers(self, header: str) -> Array:
        try:
            return np.array(self.texts(header), dtype=float)
        except ValueError as error:
            raise ShaftfatError(f"{self.name}: {error}") from None

    def place(self, index: int) -> str:
        return f"{self.name}, row {index + 2}"

    def stress_unit(self, header: str) -> float | None:
        return 1.0 if "mpa" in header.lower() else None

    def cycles(self, header: str) -> Array:
        return self.numbers(header)

    def runouts(self, header: str) -> Array:
        return np.array([t.lower() in ("1", "true", "ro", "yes") for t in self.texts(header)])


def read_table(source: Any, *, sheet: str | None = None, encoding: str | None = None) -> RawTable:
    if hasattr(source, "to_csv"):
        name, text = "table", source.to_csv(index=False)
    else:
        name = os.fspath(source)
        text, _ = decode_text(read_bytes(locate(source)), name, encoding)
    rows = list(csv.reader(t for t in text.splitlines() if t and not t.startswith("#")))
    return RawTable(name, tuple(rows[0]), rows[1:], simulated="simulated" in text[:200].lower())
