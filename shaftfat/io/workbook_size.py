"""How large a zipped workbook would become, found in a stream before it is opened.

The spreadsheet library holds each sheet as a full rectangle, so a small file with one far cell,
or with rows declared as repeated, could otherwise take all memory.
"""

import io
import re
import zipfile
from xml.parsers import expat

from shaftfat.errors import ShaftfatError
from shaftfat.io.grids import check_size, too_large
from shaftfat.limits import MAX_CELLS, MAX_UNPACKED_BYTES

_REFERENCE = re.compile(r"\$?([A-Za-z]+)\$?(\d+)")


def check_archive(data: bytes, name: str) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            raise too_large(name, MAX_UNPACKED_BYTES, "bytes when unpacked")
        if "xl/workbook.bin" in archive.namelist():
            raise ShaftfatError(f"{name}: xlsb workbooks are not read. Save it as xlsx.")
        extent = _Extent(name)
        for member in sorted(members, key=lambda one: "sharedstrings" not in one.filename.lower()):
            if member.filename.lower().endswith((".xml", ".rels")) and member.file_size:
                parser = expat.ParserCreate()
                parser.buffer_text = True
                parser.StartElementHandler, parser.EndElementHandler = extent.start, extent.end
                parser.CharacterDataHandler = extent.text
                with archive.open(member) as stream:
                    while chunk := stream.read(1 << 20):
                        parser.Parse(chunk)


class _Extent:
    """Follows the cells of xlsx (row, c, v, si) and of ods (table-row, table-cell)."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.row = self.column = self.rows = self.columns = 0
        self.earlier_cells = self.characters = self.length = 0
        self.row_repeats = self.repeats = 1
        self.shared_lengths: list[int] = []
        self.shared = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            self.column += 1
            self.shared = attributes.get("t") == "s"
            if match := _REFERENCE.match(attributes.get("r", "")):
                self.row, self.column = int(match[2]), 0
                for letter in match[1].upper():
                    self.column = 26 * self.column + ord(letter) - 64
        elif tag in ("v", "is"):
            self._reach()
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
        elif tag == "si":
            self.length = 0
        elif tag == "table-row":
            self.row_repeats = max(1, int(attributes.get("table:number-rows-repeated", 1)))
            self.row, self.column = self.row + self.row_repeats, 0
        elif tag in ("table-cell", "covered-table-cell"):
            self.repeats = max(1, int(attributes.get("table:number-columns-repeated", 1)))
            self.column, self.length = self.column + self.repeats, 0
            if any(key.startswith("office:") for key in attributes):
                self._reach()
        elif tag == "s":
            self.length += int(attributes.get("text:c", 1))
        elif tag in ("sheetData", "table"):
            self.earlier_cells += self.rows * self.columns
            self.row = self.column = self.rows = self.columns = 0

    def text(self, text: str) -> None:
        self.length += len(text)
        if self.shared and text.isdecimal() and int(text) < len(self.shared_lengths):
            self._hold(self.shared_lengths[int(text)])

    def end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            self.shared = False
        elif tag == "si":
            self.shared_lengths.append(self.length)
        elif tag in ("table-cell", "covered-table-cell"):
            self._hold(self.length * self.repeats * self.row_repeats)

    def _reach(self) -> None:
        if self.row > self.rows or self.column > self.columns:
            self.rows, self.columns = max(self.rows, self.row), max(self.columns, self.column)
            check_size(self.name, self.rows, self.columns)
            if self.earlier_cells + self.rows * self.columns > MAX_CELLS:
                raise too_large(self.name, MAX_CELLS, "cells")

    def _hold(self, characters: int) -> None:
        self.characters += characters
        if self.characters > MAX_UNPACKED_BYTES:
            raise too_large(self.name, MAX_UNPACKED_BYTES, "bytes when unpacked")
