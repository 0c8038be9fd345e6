"""A staircase from a table: counts at each level, or one row for each test in order."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from shaftfat.arrays import Array
from shaftfat.errors import ShaftfatError, check_choice
from shaftfat.forms.staircase import Staircase, from_counts, from_tests, miscounted
from shaftfat.io.tables import RawTable, read_table

_ALIASES = {
    "stress": ("stress", "stress amplitude", "amplitude", "sigma_a", "σa", "sigma", "σ", "Sa", "S",
               "stress level", "load", "level"),
    "failures": ("failures", "failed", "failure", "fractures", "broken", "Brüche"),
    "runouts": ("runouts", "runout", "survived", "survivals", "survivors", "unbroken",
                "non-failures", "Durchläufer"),
    "status": ("runout", "status", "result", "outcome", "failed", "failure", "fracture", "broken",
               "survived", "censored", "runouts", "failures", "comment"),
    "cycles": ("cycles", "N", "Nf", "life"),
}  # fmt: skip

# The marks of the usual staircase chart.
_CHART_MARKS = {"x": False, "×": False, "o": True, "○": True}


def evaluate_staircase(
    source: Any,
    *,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    runout_at: float | None = None,
) -> Staircase:
    """Dixon and Mood's mean and standard deviation from a file, an example or a DataFrame.

    The table has `stress`, and either the counts `failures` and `runouts`, or one row for each
    test in order, with a `status` column or with `cycles` and `runout_at`.
    """
    table = read_table(source, sheet=sheet, encoding=encoding)
    header = _headers(table, columns or {})
    stress = _checked(table, header["stress"], lambda values: values <= 0, "a stress above zero")
    stress = stress * (table.stress_unit(header["stress"]) or 1.0)
    if "failures" in header:
        roles = [header["failures"], header["runouts"]]
        counts = [_checked(table, role, miscounted, "a whole number of tests") for role in roles]
        evaluate = partial(from_counts, stress, *counts)
        read = f"counts, with failures from '{roles[0]}' and run-outs from '{roles[1]}'"
    else:
        survived, origin = _outcomes(table, header, runout_at)
        evaluate = partial(from_tests, stress, survived)
        read = f"tests in order, with outcomes from {origin}"
    try:
        result = evaluate()
    except ShaftfatError as error:
        raise ShaftfatError(f"{table.name}: {error}") from None
    return replace(
        result,
        name=table.name,
        simulated=table.simulated,
        understood=(
            f"{table.name}: stress from '{header['stress']}'; {read}. "
            f"Failures: {result.failures.sum()}, run-outs: {result.runouts.sum()}."
        ),
        warnings=(*table.warnings, *result.warnings),
    )


def _headers(table: RawTable, columns: Mapping[str, str]) -> dict[str, str]:
    """The header of each role that the table has. It has both counts or neither."""
    for role in columns:
        check_choice("column role", role, _ALIASES)
    found = {role: table.find(*aliases) for role, aliases in _ALIASES.items()}
    if not table.has_header and len(table.headers) == 2:
        found.update(zip(("stress", "status"), table.headers, strict=True))
    found.update({role: table.column(name) for role, name in columns.items()})
    header = {role: name for role, name in found.items() if name is not None}
    if "status" in columns or not {"failures", "runouts"} <= header.keys():
        header.pop("failures", None)
    if "stress" not in header or not header.keys() & {"failures", "status", "cycles"}:
        raise ShaftfatError(
            f"{table.name}: a staircase needs the columns stress, failures and runouts, or stress "
            f"and status. This table has {', '.join(table.headers)}. Name them with "
            "--column stress=NAME, and so on."
        )
    return header


def _checked(table: RawTable, header: str, wrong: Callable[[Array], Array], wanted: str) -> Array:
    values = table.numbers(header)
    for index in np.flatnonzero(wrong(values))[:1].tolist():
        raise ShaftfatError(
            f"{table.place(index)}: '{header}' must be {wanted}, not {values[index]:g}."
        )
    return values


def _outcomes(
    table: RawTable, header: Mapping[str, str], runout_at: float | None
) -> tuple[Array, str]:
    if runout_at is not None:
        if "cycles" not in header:
            raise ShaftfatError(f"{table.name}: --runout-at needs --column cycles=NAME.")
        return table.cycles(header["cycles"]) >= runout_at, f"lives of {runout_at:g} or more"
    if "status" not in header:
        raise ShaftfatError(
            f"{table.name}: no column says which tests are run-outs. Give --runout-at N, "
            "or --column status=NAME."
        )
    marks = [text.strip().lower() for text in table.texts(header["status"])]
    if set(marks) <= _CHART_MARKS.keys():
        return np.array([_CHART_MARKS[m] for m in marks]), f"'{header['status']}' (x broke, o not)"
    return table.runouts(header["status"]), f"'{header['status']}'"
