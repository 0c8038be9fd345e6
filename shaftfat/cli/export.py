"""shaftfat export: fitted or predicted curves in pyLife's form."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import click

from shaftfat.cli.design_output import bootstrap_options
from shaftfat.cli.options import NUMBER, PROBABILITY, json_option
from shaftfat.cli.reading import reading_options
from shaftfat.cli.terminal import print_json, print_table, tell, warn
from shaftfat.io.files import suffix_of, write_file
from shaftfat.io.strict_json import strict_json
from shaftfat.probability import spell_survival
from shaftfat.report.table import Table

if TYPE_CHECKING:
    from shaftfat.series.curve import Curve


@click.command()
@click.argument("source")
@click.option(
    "--ratio",
    "ratios",
    type=NUMBER,
    multiple=True,
    help="Export the system's curve at this τ/σ, not the series' own. Repeatable.",
)
@click.option("--survival", type=PROBABILITY, default=0.5, show_default=True, help="Survival P.")
@click.option("--confidence", type=PROBABILITY, metavar="G", help="Export the lower bound.")
@click.option("--extrapolate", is_flag=True, help="Allow a ratio outside the tested range.")
@click.option("-o", "--output", metavar="FILE", help="Write .json, .csv, .xlsx, .md or .tex.")
@json_option
@bootstrap_options
@reading_options
def command(
    source: str,
    ratios: tuple[float, ...],
    survival: float,
    confidence: float | None,
    extrapolate: bool,
    output: str | None,
    as_json: bool,
    bootstrap: dict[str, Any],
    reading: dict[str, Any],
) -> None:
    """Curves in pyLife's form, with stress in MPa.

    Without --ratio, each series of SOURCE is fitted and exported.

    \b
    Example:
      shaftfat export example:shaft-smooth --ratio 0.7 --survival 0.99 -o curve.json
    """
    from shaftfat.design.pylife_export import to_pylife
    from shaftfat.io.sources import read_source, system_from
    from shaftfat.report.table_files import TABLE_FORMATS, save_tables

    suffix = output and suffix_of(output, ("json", *TABLE_FORMATS))
    found, drawing = read_source(source, **reading), {"confidence": confidence, **bootstrap}
    tell(getattr(found, "source", found).understood)
    if ratios:
        found = system_from(found)
        predicted = found.curves(list(ratios), survival, extrapolate=extrapolate, **drawing)
        curves = [(f"ratio {x:g}", curve) for x, curve in zip(ratios, predicted, strict=True)]
    else:
        curves = _fitted(found, survival, drawing)
    forms = [to_pylife(curve) for _, curve in curves]
    warnings = [*found.warnings, *(text for form in forms for text in form.attrs["warnings"])]
    warnings = list(dict.fromkeys(warnings))
    # pyLife takes an absent k_2 as infinite, which JSON cannot hold.
    entries = [
        {"name": name, "ratio": curve.ratio, "pylife": form[form < math.inf].to_dict()}
        for (name, curve), form in zip(curves, forms, strict=True)
    ]
    rows = [
        [name, curve.ratio, *(value if value < math.inf else "inf" for value in form)]
        for (name, curve), form in zip(curves, forms, strict=True)
    ]
    title = f"Curves for pyLife at {spell_survival(survival)}, in MPa"
    table = Table(title, ["name", "ratio", *forms[0].index], rows)
    result = {"survival": survival, "confidence": confidence, "curves": entries}
    if output is not None:
        if suffix == "json":
            write_file(output, strict_json({**result, "warnings": warnings}) + "\n")
        else:
            save_tables([table], output)
        tell(f"Wrote {output}.")
    if as_json:
        print_json(result, warnings)
    else:
        warn(warnings)
        print_table(table)


def _fitted(found: Any, survival: float, drawing: dict[str, Any]) -> list[tuple[str, Curve]]:
    from shaftfat.series.fitting import fit
    from shaftfat.series.published import published_fits
    from shaftfat.series.specimens import ParameterTable

    source = getattr(found, "source", found)
    fits = published_fits(source) if isinstance(source, ParameterTable) else fit(source)
    return [(one.name, one.curve(survival, **drawing)) for one in fits]
