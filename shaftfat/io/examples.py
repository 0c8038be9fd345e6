"""The data sets and worked examples that ship with the package, named as example:NAME."""

import os
import re
from itertools import takewhile
from pathlib import Path

from shaftfat.errors import ShaftfatError, suggestion
from shaftfat.io.files import PathLike

PREFIX = "example:"

# The papers' tables are kept as plain CSV, with no comment to describe them.
_PRINTED = {
    "sc42": "Measured: cast steel SC42, 42 tests",
    "steel45_type1": "Measured: steel 45, specimen type I, 15 tests",
    "steel45_type2": "Measured: steel 45, specimen type II, 20 tests",
    "printed_pairs": "The 69 u–v pairs in the tables of Stakyan and Isakhanyan",
}


def examples() -> dict[str, Path]:
    package = Path(__file__).resolve().parents[1]
    # A wheel holds the data inside the package; a checkout holds it beside the package.
    folder = (
        package / "datasets" if (package / "datasets").is_dir() else package.parent / "datasets"
    )
    files = [*folder.glob("*/*.csv"), *folder.glob("*/*.toml")]
    return {file.stem.replace("_", "-"): file for file in sorted(files)}


def locate(source: PathLike) -> Path:
    """The file that a path or an example:NAME stands for."""
    text = os.fspath(source)
    if not text.startswith(PREFIX):
        return Path(text)
    name, known = text.removeprefix(PREFIX).replace("_", "-"), examples()
    if name not in known:
        raise ShaftfatError(f"There is no {text}. {suggestion(name, known)}")
    return known[name]


def describe(file: Path) -> str:
    """The first sentence of the comment that opens the file."""
    lines = file.read_text(encoding="utf-8").splitlines()
    comment = " ".join(line.strip("# ") for line in takewhile(lambda line: line[:1] == "#", lines))
    return _PRINTED.get(file.stem) or re.split(r"\. (?=[A-Z])", comment)[0].rstrip(".")


def companions(file: Path) -> list[Path]:
    """The files that a case names."""
    text = file.read_text(encoding="utf-8")
    return [other for other in sorted(file.parent.iterdir()) if f'"{other.name}"' in text]
