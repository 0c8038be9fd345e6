"""Tables as CSV, Markdown, LaTeX and xlsx. Text stays text in each."""

import csv
import io
import math
import re
from collections.abc import Callable, Sequence

from shaftfat.io.files import PathLike, suffix_of, write_file
from shaftfat.report.table import Cell, Table, printable

_LATEX = {
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}",
    "*": "{*}", "–": "--", "−": "$-$", "×": r"$\times$", "·": r"$\cdot$", "²": "$^2$",
    "†": r"\dag{}", "σ": r"$\sigma$", "τ": r"$\tau$", "δ": r"$\delta$", "γ": r"$\gamma$",
    "β": r"$\beta$", "μ": r"$\mu$", "≥": r"$\geq$", "≤": r"$\leq$",
    **{mark: f"\\{mark}" for mark in "&%$#_{}"},
}  # fmt: skip


def save_tables(tables: Sequence[Table], path: PathLike) -> None:
    """Write tables in the format that the suffix names."""
    write_file(path, _WRITERS[suffix_of(path, TABLE_FORMATS)](tables))


def _csv(tables: Sequence[Table]) -> str:
    def guarded(text: str) -> str:
        # A spreadsheet runs a field that starts like a formula.
        return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text

    def field(cell: Cell) -> object:
        if _is_finite(cell):
            return cell.value
        return "" if cell.text == "–" and not isinstance(cell.value, str) else guarded(cell.text)

    buffer = io.StringIO()
    writer = csv.writer(buffer)
    for table in tables:
        if len(tables) > 1:
            writer.writerow([guarded(printable(table.title))])
        writer.writerow([guarded(printable(column)) for column in table.columns])
        writer.writerows([field(cell) for cell in row] for row in table.cells)
        if len(tables) > 1:
            writer.writerows([[guarded(printable(table.note))], []] if table.note else [[]])
    # Excel reads Greek letters only after a byte-order mark.
    return buffer.getvalue() if buffer.getvalue().isascii() else "\ufeff" + buffer.getvalue()


def _markdown(tables: Sequence[Table]) -> str:
    def escaped(text: str) -> str:
        text = re.sub(r"[\\`*\[\]|~$#]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", printable(text))
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")

    def row(texts: Sequence[str]) -> str:
        return "| " + " | ".join(texts) + " |"

    def field(cell: Cell) -> str:
        return f"**{escaped(cell.text)}**" if cell.shaded and cell.text else escaped(cell.text)

    parts = []
    for table in tables:
        lines = [
            row([escaped(column) for column in table.columns]),
            row(["---:" if numeric else "---" for numeric in table.numeric_columns]),
            *(row([field(cell) for cell in cells]) for cells in table.cells),
        ]
        parts += [f"### {escaped(table.title)}", "\n".join(lines), escaped(table.note)]
    return "\n\n".join(part for part in parts if part) + "\n"


def _latex(tables: Sequence[Table]) -> str:
    def escaped(text: str) -> str:
        return "".join(_LATEX.get(letter, letter) for letter in printable(text))

    def field(cell: Cell) -> str:
        text = escaped(cell.text)
        text = text.replace("-", "$-$") if cell.is_number and cell.text != "–" else text
        return rf"\cellcolor[gray]{{0.88}}{text}" if cell.shaded else text

    lines = [r"% Needs \usepackage{booktabs,longtable} and \usepackage[table]{xcolor}."]
    for table in tables:
        alignment = "".join("r" if numeric else "l" for numeric in table.numeric_columns)
        lines += [
            r"{\footnotesize\setlength{\tabcolsep}{3pt}",
            rf"\begin{{longtable}}{{{alignment}}}",
            rf"\caption{{{escaped(table.title)}}} \\",
            r"\toprule",
            " & ".join(escaped(column) for column in table.columns) + r" \\",
            r"\midrule\endhead",
            *(" & ".join(field(cell) for cell in cells) + r" \\" for cells in table.cells),
            r"\bottomrule",
            r"\end{longtable}",
            rf"\noindent {escaped(table.note)}\par}}",
            "",
        ]
    return "\n".join(lines)


def _xlsx(tables: Sequence[Table]) -> bytes:
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        bold, shade = book.add_format({"bold": True}), book.add_format({"bg_color": "#E0E0E0"})
        for number, table in enumerate(tables, start=1):
            name = re.sub(r"[\[\]:*?/\\']", " ", printable(f"{number} {table.title}"))
            sheet, rows = book.add_worksheet(name[:31].strip()), table.cells
            sheet.write_string(0, 0, printable(table.title), bold)
            for column, heading in enumerate(table.columns):
                sheet.write_string(1, column, printable(heading), bold)
                width = max([len(heading), *(len(row[column].text) for row in rows)])
                sheet.set_column(column, column, min(width + 3, 60))
            for line, cells in enumerate(rows, start=2):
                for column, cell in enumerate(cells):
                    style = shade if cell.shaded else None
                    if _is_finite(cell):
                        sheet.write_number(line, column, cell.value, style)
                    else:
                        sheet.write_string(line, column, cell.text, style)
            if table.note:
                sheet.write_string(len(rows) + 3, 0, printable(table.note))
            sheet.freeze_panes(2, 0)
    return buffer.getvalue()


def _is_finite(cell: Cell) -> bool:
    return cell.is_number and isinstance(cell.value, int | float) and math.isfinite(cell.value)


_WRITERS: dict[str, Callable[[Sequence[Table]], str | bytes]] = {
    "csv": _csv,
    "md": _markdown,
    "tex": _latex,
    "xlsx": _xlsx,
}
TABLE_FORMATS = tuple(_WRITERS)
