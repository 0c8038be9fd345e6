"""The sheets of an xlsx, xls or ods workbook."""

import io
from bisect import bisect
from typing import Any

from shaftfat.errors import ShaftfatError, suggestion
from shaftfat.io.grids import Grid, Row, check_size, too_large
from shaftfat.io.numerals import Cell
from shaftfat.io.workbook_size import check_archive
from shaftfat.limits import MAX_CELLS, MAX_SHEETS


def read_sheets(data: bytes, name: str, sheet: str | None) -> list[Grid]:
    """The named sheet, or every visible one."""
    from python_calamine import CalamineWorkbook, PasswordError

    try:
        if data.startswith(b"PK"):
            check_archive(data, name)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        if len(book.sheet_names) > MAX_SHEETS:
            raise too_large(name, MAX_SHEETS, "sheets")
        grids, cells = [], 0
        for title in _chosen(book, name, sheet):
            page = book.get_sheet_by_name(title)
            check_size(name, page.height, page.width)
            cells += page.height * page.width
            if cells > MAX_CELLS:
                raise too_large(name, MAX_CELLS, "cells")
            place = f"{name}, sheet '{title}'" if len(book.sheet_names) > 1 else name
            grids.append(_grid(page, place))
    except (ShaftfatError, KeyboardInterrupt):
        raise
    except PasswordError:
        raise ShaftfatError(f"{name}: it has a password. Save a copy without one.") from None
    except BaseException:  # The library's Rust panics are no Exception.
        raise ShaftfatError(
            f"{name}: damaged, or not an xlsx, xls or ods workbook. Save it again, or as CSV."
        ) from None
    return grids


def _chosen(book: Any, name: str, sheet: str | None) -> list[str]:
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    titles = book.sheet_names
    if sheet is None:
        return [
            entry.name
            for entry in book.sheets_metadata
            if entry.visible == SheetVisibleEnum.Visible and entry.typ == SheetTypeEnum.WorkSheet
        ]
    wanted = str(sheet)
    known = {str(number): title for number, title in enumerate(titles, start=1)}
    known |= {title.strip().casefold(): title for title in titles} | {t: t for t in titles}
    if (title := known.get(wanted) or known.get(wanted.strip().casefold())) is None:
        raise ShaftfatError(f"{name}: no sheet '{wanted}'. {suggestion(wanted, titles)}")
    return [title]


def _grid(page: Any, place: str) -> Grid:
    top, left = page.start or (0, 0)
    cells = {
        number: [to_cell(value) for value in row]
        for number, row in enumerate(page.to_python(), start=top)
        if row.count("") < len(row)
    }
    numbers = list(cells)
    # A value merged down over several tests belongs to each of them.
    for (first, column), (last, _) in page.merged_cell_ranges or ():
        if first in cells and 0 <= column - left < page.width:
            for number in numbers[bisect(numbers, first) : bisect(numbers, last)]:
                cells[number][column - left] = cells[first][column - left]
    kept = [number for number, row in cells.items() if row.count("") < len(row)]
    rows: list[Row] = [tuple(cells[number]) for number in kept]
    return Grid(place, rows, [number + 1 for number in kept], sheet=page.name)


def to_cell(value: Any) -> Cell:
    if isinstance(value, float):
        return value if value == value else ""
    if isinstance(value, int) and not isinstance(value, bool) and abs(value) < 1e300:
        return float(value)
    return "" if value is None else str(value).strip()
