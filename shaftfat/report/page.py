"""One self-contained HTML page, built from plain blocks. The template escapes all text."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from shaftfat import __version__
from shaftfat.report.table import Table, printable

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Plot:
    figure: Figure
    caption: str


@dataclass(frozen=True)
class Step:
    """One line of a calculation: the formula, the formula with its numbers, and the result."""

    name: str
    formula: str
    numbers: str
    result: str


@dataclass(frozen=True)
class Steps:
    title: str
    steps: Sequence[Step]


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


# A str is a paragraph; Markup is HTML from one of our own templates.
Block = str | Markup | Table | Plot | Steps | Bullets


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Page:
    """A page opens with its answer and its warnings. `passed` colours a verdict."""

    title: str
    answer: Sequence[Block]
    warnings: Sequence[str]
    sections: Sequence[Section]
    subtitle: str = ""
    passed: bool | None = None

    def html(self) -> str:
        return str(fill("page.html", page=self, version=__version__))


def fill(template: str, **values: Any) -> Markup:
    return Markup(_environment().get_template(template).render(**values))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("shaftfat.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(kind=lambda block: type(block).__name__, svg=_svg, text=printable)
    return environment


def _svg(figure: Figure) -> Markup:
    from shaftfat.report.figures import render

    drawing = render(figure, "svg").decode()
    drawing = drawing[drawing.index("<svg") :]
    # HTML needs no namespaces, and matplotlib's style sheet would apply to the whole page.
    drawing = re.sub(r' xmlns(:xlink)?="[^"]*"', "", drawing, count=2)
    return Markup(re.sub(r"<style.*?</style>", "", drawing, count=1, flags=re.DOTALL))
