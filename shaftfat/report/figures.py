"""What every plot shares: its look, safe labels, and saving. No pyplot, so no global state."""

import io
import warnings
from collections.abc import Mapping
from pathlib import Path

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from shaftfat.errors import ShaftfatError, check_choice
from shaftfat.io.files import PathLike, write_file
from shaftfat.report.table import printable

PLOT_FORMATS = ("png", "svg", "pdf")

# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#333333")


def new_figure(width: float = 7.5, height: float = 4.5) -> Figure:
    return Figure(figsize=(width, height), layout="constrained")


def dress(axes: Axes, xlabel: str, ylabel: str, title: str = "") -> None:
    axes.set_xlabel(label(xlabel))
    axes.set_ylabel(label(ylabel))
    axes.set_title(label(title), fontsize=10, loc="left")
    axes.grid(True, color="#e3e3e3", linewidth=0.6)
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def label(text: str) -> str:
    """Users' text for matplotlib, which reads $…$ as maths and hides a legend entry "_x"."""
    text = printable(text).replace("$", r"\$")
    return " " + text if text.startswith("_") else text


def render(figure: Figure, kind: str) -> bytes:
    """The figure as a file's bytes, the same on every run."""
    buffer = io.BytesIO()
    unstamped = {"svg": ["Date", "Creator", "Format", "Type"], "pdf": ["CreationDate"]}
    with (
        mpl.rc_context({"svg.hashsalt": "shaftfat", "svg.fonttype": "none"}),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(
            buffer, format=kind, dpi=150, metadata=dict.fromkeys(unstamped.get(kind, []))
        )
    return buffer.getvalue()


def save_figures(figures: Mapping[str, Figure], folder: PathLike, kind: str = "png") -> None:
    """Write each figure to folder/NAME.kind."""
    check_choice("plot format", kind, PLOT_FORMATS)
    files = {f"{name}.{kind}": render(figure, kind) for name, figure in figures.items()}
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ShaftfatError(f"{folder}: no folder can be made here ({error.strerror}).") from None
    for name, content in files.items():
        write_file(Path(folder) / name, content)
