"""The one error that shaftfat raises for input it cannot answer."""

from collections.abc import Iterable
from difflib import get_close_matches


class ShaftfatError(ValueError):
    """Bad input, or a question that the data cannot answer. The message says what to mend."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """The mend for a misspelt name: the nearest known one, or else all of them."""
    names = list(known)
    nearest = get_close_matches(word, names, n=1)
    return f"Did you mean '{nearest[0]}'?" if nearest else f"Use one of: {', '.join(names)}."


def check_choice(name: str, value: str, known: Iterable[str]) -> None:
    names = list(known)
    if value not in names:
        raise ShaftfatError(f"Unknown {name} '{value}'. {suggestion(str(value), names)}")
