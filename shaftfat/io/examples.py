"""The data sets and worked examples that ship with the package, named as example:NAME."""

import os
from pathlib import Path

from shaftfat.errors import ShaftfatError, suggestion
from shaftfat.io.files import PathLike

PREFIX = "example:"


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
