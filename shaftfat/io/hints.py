"""Signs in a table's notes and other columns that a stress is not what its header says."""

import math
import re

from shaftfat.io.headings import heading, stress_unit_in
from shaftfat.io.numerals import shown, tidy
from shaftfat.io.tables import RawTable
from shaftfat.io.vocabulary import role_of

_RANGE = "schwingbreite|размах|peak.to.peak|double amplitude"


def warn_of_unread_unit(table: RawTable, header: str, unit: str = "MPa", mpa: float = 1.0) -> None:
    """For a column that gives no unit and is read in `unit`, which is `mpa` MPa."""
    aside = heading(header).aside or "".join(re.findall(r"[,/] *(\S.*)", header))
    if aside and not role_of(aside) and aside.strip() != "2":
        table.warn(f"'{aside}' in '{header}' is no known unit, so {unit} is assumed.")
    for note in _notes(table):
        if (found := stress_unit_in(note)) and not math.isclose(found[2], mpa, rel_tol=1e-3):
            table.warn(
                f"a note speaks of {found[1]}, but '{header}' has no unit and is read as {unit}. "
                f"If that is wrong, head it '{header} [{found[1]}]'."
            )


def range_hint(table: RawTable) -> str:
    """The note or column that calls the stresses ranges, if any does."""
    if any(
        re.search(rf"stress(?:es)?\W+(?:\w+\W+){{0,3}}ranges?\b|{_RANGE}", n) for n in _notes(table)
    ):
        return "a note"
    for header in table.headers:
        texts = {shown(cell).casefold() for cell in table.cells(header)[:200]}
        if any(re.fullmatch(f"(?:stress )?range|{_RANGE}", text) for text in texts):
            return f"'{header}'"
    return ""


def _notes(table: RawTable) -> list[str]:
    return [tidy(note[:300]).casefold() for note in table.layout.notes]
