"""A simulated campaign of five series with run-outs is written with 10,000 and with 100,000
specimens, as a clean CSV, as a German export (semicolons, decimal commas, grouped thousands,
cp1252) and as a workbook. Each figure divides the cost per specimen of the large file by that of
the small one, so 1 means proportional. Memory is the peak that Python and numpy hold.
"""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import xlsxwriter

import shaftfat
from benchmarks.harness import Result, peak_bytes, seconds

TITLE = "Reading and fitting large files"

SMALL, LARGE = 10_000, 100_000
HEADER = ("ratio", "stress", "cycles", "runout")


def campaign(size: int) -> list[tuple[float, float, int, int]]:
    rng = np.random.default_rng(size)
    ratio = rng.choice([0, 0.25, 0.5, 1, 1.5], size)
    limit = 270 - 40 * ratio
    stress = np.round(limit * rng.choice([0.95, 1.02, 1.1, 1.25, 1.4, 1.6], size), 1)
    cycles = 2e6 * (limit / stress) ** 8 * 10 ** rng.normal(0, 0.15, size)
    runout = (stress < limit * 10 ** rng.normal(0, 0.015, size)) | (cycles > 1e7)
    columns = ratio, stress, np.where(runout, 1e7, cycles).astype(int), runout.astype(int)
    return list(zip(*(column.tolist() for column in columns), strict=True))


def write_files(folder: Path, size: int) -> dict[str, Path]:
    rows = campaign(size)
    clean, german, book = (folder / f"{size}{end}" for end in (".csv", ".txt", ".xlsx"))
    clean.write_text("\n".join(",".join(map(str, row)) for row in [HEADER, *rows]))
    swapped = str.maketrans(",.", ".,")
    lines = [f"{x};{s};{n:,};{'DL' if r else 'Bruch'}".translate(swapped) for x, s, n, r in rows]
    head = "Verhältnis;Spannung [N/mm²];Lastspiele;Ergebnis"
    german.write_text("\n".join([head, *lines]), encoding="cp1252")
    with xlsxwriter.Workbook(book) as workbook:
        sheet = workbook.add_worksheet()
        for number, row in enumerate([HEADER, *rows]):
            sheet.write_row(number, 0, row)
    return {"clean CSV": clean, "German export": german, "workbook": book}


def read_and_fit(path: Path) -> object:
    return shaftfat.fit(shaftfat.read_specimens(path))


def measure() -> list[Result]:
    results, growth = [], LARGE / SMALL
    with tempfile.TemporaryDirectory() as folder:
        small, large = (write_files(Path(folder), size) for size in (SMALL, LARGE))
        for kind in small:
            few, many = (partial(read_and_fit, files[kind]) for files in (small, large))
            time = seconds(many, repeats=2)
            relative = time / seconds(few, repeats=3) / growth
            results += [
                Result(f"Time per specimen, 100,000 against 10,000, {kind}", relative, at_most=1.5),
                Result(f"Reading and fitting 100,000 specimens, {kind}", time, "s"),
            ]
        few_bytes, many_bytes = (
            peak_bytes(partial(read_and_fit, files["clean CSV"])) for files in (small, large)
        )
    relative = many_bytes / few_bytes / growth
    return [
        *results,
        Result("Memory per specimen, 100,000 against 10,000, clean CSV", relative, at_most=1.5),
        Result("Peak memory for 100,000 specimens, clean CSV", many_bytes / 1e6, "MB"),
    ]
